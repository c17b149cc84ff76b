//! Files whose format is known only at run time: detecting it, converting, picking out a value, and inspecting.
//!
//! JSON, BDSP and BDSF's files of one document may be laid end to end, and are read one at a time. The rest are read whole.
//!
//! ```
//! use bdsp_formats::convert::{Format, Source, Target};
//!
//! let mut bdsf = Vec::new();
//! Source::new(r#"{"a": 200}"#.as_bytes(), Format::Json).convert(&Target::new(Format::Bdsf), &mut bdsf)?;
//!
//! let source = Source::detect(bdsf.as_slice(), None)?;
//! assert_eq!(source.format(), Format::Bdsf);
//! let mut json = Vec::new();
//! source.convert(&Target::new(Format::Json), &mut json)?;
//! assert_eq!(json, b"{\"a\":200}\n");
//! # Ok::<(), bdsp_formats::Error>(())
//! ```

mod format;
mod inspect;
mod pipeline;
mod reading;
mod source;
mod target;

pub use format::Format;
pub use inspect::Finding;
pub use pipeline::Summary;
pub use source::Source;
pub use target::Target;
