//! BDSF 0.4, the Binary Data Storage Format: documents of typed, big-endian values.
//!
//! - [`File`] and [`Value`] hold a file with every type as it is on the wire.
//! - [`Archive`] opens one document of many by name, without reading the rest.
//! - [`Reader`] reads documents laid end to end, as they come over a network.
//! - [`to_vec`] and [`from_slice`] serve derived and generated types.
//! - [`to_node`] and [`from_node`] lead to and from the other formats.

mod archive;
mod chunk;
mod containers;
mod convert;
mod end_finder;
pub(crate) mod file;
pub(crate) mod from_bdsp;
mod index;
pub(crate) mod infer;
mod key;
mod nul;
mod png;
pub(crate) mod read;
mod reader;
mod shared_code;
pub(crate) mod to_bdsp;
pub(crate) mod typed;
mod types;
mod value;
mod write;

use std::io::Cursor;

use bdsp_runtime::{Limits, Path};

pub use archive::{Archive, get_from};
pub use file::{File, Layout, inspect};
pub use png::Png;
pub use reader::Reader;
pub use typed::{from_slice, from_slice_with, to_vec};
pub use types::Type;
pub use value::{Dictionary, TypedArray, TypedDictionary, Value};

use crate::{Error, Fidelity, Node};

/// Reads a file. One of several documents gives a dictionary from each name to its document.
pub fn to_node(bytes: &[u8], limits: Limits) -> Result<Node, Error> {
    File::from_slice_with(bytes, limits)?.try_into()
}

/// Writes a dictionary as a file of one document, each value in its narrowest type. See also [`File::from_node`].
pub fn from_node(node: &Node, fidelity: Fidelity) -> Result<Vec<u8>, Error> {
    infer::write_node(node, Layout::Single, fidelity)
}

/// The value at `path`. In a file of several documents the path begins with a name, and no other document is parsed.
pub fn get(bytes: &[u8], path: &Path, limits: Limits) -> Result<Node, Error> {
    get_from(
        Cursor::new(bytes),
        path,
        limits.with_record_len(bytes.len()),
    )
}

/// Whether a file that begins with `start` could be BDSF. The format has no signature, so this is weak evidence.
pub fn sniff(start: &[u8]) -> bool {
    match start {
        [0, 0, 0] | [1] => true,
        [0, 0, key_type, _, ..] | [1, key_type, _, ..] => {
            Type::from_code(*key_type).is_some_and(Type::is_scalar)
        }
        _ => false,
    }
}
