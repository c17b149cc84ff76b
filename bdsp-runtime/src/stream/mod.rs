//! Record streams over `std::io`: roots laid end to end, with nothing between them.
//!
//! ```
//! use bdsp_runtime::stream::{Reader, Writer};
//!
//! let mut writer = Writer::new(Vec::new());
//! writer.write(&("north", 21.5))?;
//! writer.write(&("south", 19.0))?;
//! let file = writer.into_inner();
//!
//! let mut reader = Reader::new(&file[..]);
//! while let Some((sensor, degrees)) = reader.read::<(&str, f64)>()? {
//!     println!("{sensor}: {degrees}");
//! }
//! # Ok::<(), bdsp_runtime::Error>(())
//! ```

#[cfg(feature = "tokio")]
mod codec;
mod framing;
mod reader;
mod writer;

#[cfg(feature = "tokio")]
pub use self::codec::{Codec, RecoveringCodec};
pub use self::reader::Reader;
pub use self::writer::Writer;
