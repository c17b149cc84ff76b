//! The JSON form: any [`Node`] as JSON, and back without loss.
//!
//! Integers keep all 64 bits, floats keep every bit and stay floats, and keys keep their order. What JSON lacks is an
//! object of one key, such as `{"$binary": "AQID"}` or `{"$datetime": "2026-12-20T00:00:00.123Z"}`. A dictionary that
//! an object cannot spell, as when a key repeats, is `{"$pairs": [[key, value], ...]}`.
//!
//! ```
//! use bdsp_formats::{Node, json};
//!
//! let node = json::from_str(r#"{"payload": {"$binary": "AQID"}, "size": 1.0}"#)?;
//! assert_eq!(node.find(&"payload".parse()?)?, &Node::Binary(vec![1, 2, 3]));
//! assert_eq!(json::to_string(&node)?, r#"{"payload":{"$binary":"AQID"},"size":1.0}"#);
//! # Ok::<(), bdsp_formats::Error>(())
//! ```

mod end_finder;
mod escapes;
#[cfg(feature = "convert")]
mod from_bdsf;
mod from_bdsp;
mod input;
mod parser;
mod reader;
mod scanner;
mod to_bdsp;
mod wrapper;
mod writer;

use bdsp_runtime::Limits;

pub use reader::Reader;
#[cfg(feature = "convert")]
pub(crate) use scanner::WholeFloats;
pub use writer::{Layout, Writer};

use crate::{Error, ErrorKind, Node};

/// Reads exactly one value.
pub fn from_str(text: &str) -> Result<Node, Error> {
    from_slice(text.as_bytes())
}

/// Reads exactly one value, from UTF-8 or UTF-16.
pub fn from_slice(bytes: &[u8]) -> Result<Node, Error> {
    read_one(bytes, Limits::DEFAULT.with_record_len(usize::MAX), Ok)
}

/// What `interpret` makes of the only value in `bytes`. Its errors gain the line that their path leads to.
pub(crate) fn read_one<T>(
    bytes: &[u8],
    limits: Limits,
    interpret: impl FnOnce(Node) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut reader = Reader::with_limits(bytes, limits);
    let node = reader.next().ok_or_else(no_value)??;
    let value = interpret(node).map_err(|error| reader.locate(error))?;
    match reader.next().transpose()? {
        Some(_) => Err(reader.locate(Error::new(
            ErrorKind::Malformed,
            "expected one value, found another",
        ))),
        None => Ok(value),
    }
}

/// Spells a value on one line.
pub fn to_string(node: &Node) -> Result<String, Error> {
    to_string_with(node, Layout::Compact, Limits::DEFAULT)
}

/// Spells a value with a line for each item.
pub fn to_string_pretty(node: &Node) -> Result<String, Error> {
    to_string_with(node, Layout::Pretty, Limits::DEFAULT)
}

pub(crate) fn to_string_with(node: &Node, layout: Layout, limits: Limits) -> Result<String, Error> {
    let mut line = Vec::new();
    Writer::with_limits(&mut line, layout, limits).write(node)?;
    Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
}

pub(crate) fn no_value() -> Error {
    Error::new(ErrorKind::Truncated, "the input is empty")
}

/// Whether a file that begins with `start` could be JSON, or a near miss such as JSON under a comment.
pub fn sniff(start: &[u8]) -> bool {
    let Some(encoding) = input::encoding_of(start) else {
        return true;
    };
    let text = encoding.decode_with_bom_removal(start).0;
    let opens_value = |symbol: char| symbol.is_ascii_digit() || "{[\"-tfn/#'`".contains(symbol);
    !start.is_empty()
        && text
            .trim_ascii_start()
            .chars()
            .next()
            .is_none_or(opens_value)
}
