//! BeeSon: typed JSON in 32-byte segments, so that one field can be proven against a file's Swarm address.
//!
//! Both [layouts](Layout) are read and written.
//!
//! | To | Use |
//! |---|---|
//! | Write and read a derived or generated type | [`to_vec`], [`from_slice`] |
//! | Write and read any value | [`encode`], [`decode`], [`Value`] |
//! | Declare types, or share them with JavaScript | [`TypeSpec`], [`Options::with_types`] |
//! | Read one field | [`Document::get`] |
//! | Keep tables out of the file (superBeeSon) | [`TypeSpec::super_beeson`], [`Store`] |
//! | Address a file and prove a field | [`Address`], [`Document::prove`], [`Proof::verify`] |
//! | Convert | [`from_node`], [`to_node`] |
//!
//! ```
//! use bdsp_formats::beeson::{self, Document, Options, Value};
//!
//! let ada = Value::object([("name", "Ada".into()), ("age", Value::Uint8(36))]);
//! let bytes = beeson::encode(&ada, &Options::new())?;
//!
//! let document = Document::open(&bytes, &Options::new())?;
//! let proof = document.prove(&"age".parse()?)?;
//! assert_eq!(proof.verify(&document.address())?, Value::Uint8(36));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod compiled;
mod document;
mod from_bdsp;
mod inspect;
mod json_parts;
mod keys;
mod layout;
mod limits;
mod options;
mod proof;
mod read;
mod scalar;
mod slot;
mod spec;
mod spec_json;
mod store;
mod swarm;
mod table;
mod table_layout;
mod to_bdsp;
pub(crate) mod typed;
mod value;
mod write;

use bdsp_runtime::Path;

pub use self::document::{Document, decode};
pub use self::inspect::inspect;
pub use self::layout::{Layout, Type};
pub use self::options::Options;
pub use self::proof::Proof;
pub use self::spec::{ItemSpec, TypeSpec};
pub use self::store::{FolderStore, MemoryStore, Store};
pub use self::swarm::{Address, AddressHasher, SegmentProof};
pub use self::typed::{from_slice, from_slice_with, to_vec, to_vec_with};
pub use self::value::Value;
pub use self::write::encode;
use crate::{Error, Fidelity, Node};

/// Writes `node` as a BeeSon file, with its keys sorted.
///
/// Unless `options` declares types, an integer is int32 or else int64, a float keeps its width, and a string that is a
/// Swarm CID is swarmCac or swarmSoc. Under [`Fidelity::Lossy`], what BeeSon lacks is written as
/// [text](Node::to_text), and the first of repeated keys is kept.
pub fn from_node(node: &Node, fidelity: Fidelity, options: &Options) -> Result<Vec<u8>, Error> {
    encode(&Value::from_node(node, fidelity, options.depth())?, options)
}

/// Reads a whole file of either layout as a [`Node`]. A Swarm reference becomes its CID.
pub fn to_node(bytes: &[u8], options: &Options) -> Result<Node, Error> {
    decode(bytes, options).map(Node::from)
}

/// Reads the value at `path` as a [`Node`], as [`Document::get`] finds it.
pub fn get(bytes: &[u8], path: &Path, options: &Options) -> Result<Node, Error> {
    Document::open(bytes, options)?.get(path).map(Node::from)
}

/// Whether a file that begins with these bytes is BeeSon. [`Layout::of`] tells which layout.
pub fn sniff(start: &[u8]) -> bool {
    Layout::of(start).is_some()
}
