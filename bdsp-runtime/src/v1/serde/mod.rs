//! What generated code calls where it meets serde.

#[cfg(feature = "schema")]
mod describer;
mod flatten;
pub mod native;
mod reader;
mod recast;
mod writer;

pub use serde::{Deserialize, Serialize};

#[cfg(feature = "schema")]
pub use self::describer::Describer;
pub use self::flatten::{Absent, flattened};
pub use self::native::Native;
pub use self::reader::{Reader, ReaderDefaults};
pub use self::recast::{deserialize, serialize};
pub use self::writer::{Writer, WriterDefaults};
pub use crate::decode::untagged_exactly as untagged;
pub use crate::serde::{Deserializer, Serializer, decode, encode};
