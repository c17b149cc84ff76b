//! BDP, the Binary Data Package: names and values of arbitrary bytes.
//!
//! - [`Package`] reads one in memory, without copying, and [`from_entries`] writes one.
//! - [`Reader`] and [`Writer`] stream values that are larger than memory.
//! - [`Manifest`] packs files and folders, and [`unpack`] writes them out again.
//! - [`to_vec`] and [`from_slice`] serve derived and generated types.
//! - [`to_node`] and [`from_node`] lead to and from the other formats.

mod convert;
mod error;
mod file_name;
mod pack;
mod package;
mod package_type;
mod reader;
pub(crate) mod typed;
mod unpack;
mod writer;

pub use convert::{from_node, get, get_from, to_node};
pub use pack::Manifest;
pub use package::{Entries, Package, inspect};
pub use package_type::{PackageType, Width};
pub use reader::{Entry, Reader};
pub use typed::{from_slice, to_vec};
pub use unpack::{Existing, unpack};
pub use writer::{Writer, from_entries};

/// Whether a file that begins with `start` could be BDP. A large BDSP file from bdspack can begin the same way.
pub fn sniff(start: &[u8]) -> bool {
    PackageType::from_header(start).is_ok()
}
