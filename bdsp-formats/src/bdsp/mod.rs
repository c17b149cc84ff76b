//! BDSP to and from [`Node`], and its annotated dump. The wire format itself is in `bdsp_runtime`.
//!
//! Each function here takes or gives one record.
//!
//! ```
//! use bdsp_formats::{Fidelity, Node, bdsp};
//! use bdsp_runtime::Limits;
//!
//! let list = Node::List(vec![Node::Integer(300)]);
//! let bytes = bdsp::from_node(&list, Fidelity::Exact)?;
//! assert_eq!(bytes, [0x54, 3, 0x05, 0x2c, 0x01]);
//! assert_eq!(bdsp::to_node(&bytes, Limits::DEFAULT)?, list);
//! # Ok::<(), bdsp_formats::Error>(())
//! ```

mod inspect;
mod record;
pub(crate) mod write;

use bdsp_runtime::{Kind, Limits, Path, Value, View};

pub use inspect::inspect;
pub(crate) use record::view;

use crate::{Error, Fidelity, Node};

/// Reads a record.
pub fn to_node(bytes: &[u8], limits: Limits) -> Result<Node, Error> {
    Ok(bdsp_runtime::from_slice_with::<Value>(bytes, limits)?.into())
}

/// Writes a list or a dictionary as a record.
///
/// What BDSP lacks is a loss. A PNG image or an ItemID then becomes binary; a decimal, an integer past 64 bits or a key
/// that is not a string becomes text; and a scalar at the root goes into a list.
pub fn from_node(node: &Node, fidelity: Fidelity) -> Result<Vec<u8>, Error> {
    if !matches!(node, Node::List(_) | Node::Dict(_)) {
        return match fidelity {
            Fidelity::Exact => Err(write::scalar_root(node)),
            Fidelity::Lossy => from_node(&Node::List(vec![node.clone()]), fidelity),
        };
    }
    let mut bytes = Vec::new();
    write::append(&mut bytes, |out, fault| {
        write::node(node, fidelity, out, fault)
    })?;
    Ok(bytes)
}

/// The value at `path`. Whatever lies beside the path is stepped over by its size.
///
/// ```
/// use bdsp_formats::{ErrorKind, Node, bdsp};
/// use bdsp_runtime::Limits;
///
/// let bytes = bdsp_runtime::to_vec(&[[true]])?;
/// let path = "[0]".parse()?;
/// assert_eq!(bdsp::get(&bytes, &path, Limits::DEFAULT)?, Node::List(vec![Node::Bool(true)]));
///
/// let error = bdsp::get(&bytes, &path, Limits::DEFAULT.with_depth(1)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn get(bytes: &[u8], path: &Path, limits: Limits) -> Result<Node, Error> {
    let found = view(bytes)?
        .find(&path.to_string())?
        .ok_or_else(|| Error::not_found(path))?;
    node_of(found, path.segments().len(), limits).map_err(|error| error.in_path(path))
}

/// A value that lies inside `depth` documents. [`View::decode`] would know neither that nor the limits.
fn node_of(view: View<'_>, depth: usize, limits: Limits) -> Result<Node, Error> {
    match view.kind() {
        Kind::List | Kind::Dict if depth >= limits.depth() => {
            Err(Error::too_deep(limits).at_offset(view.offset()))
        }
        Kind::List => {
            let mut items = Vec::new();
            for item in view.items()? {
                items.push(
                    node_of(item?, depth + 1, limits)
                        .map_err(|error| error.in_index(items.len()))?,
                );
            }
            Ok(Node::List(items))
        }
        Kind::Dict => {
            let mut entries = Vec::new();
            for entry in view.entries()? {
                let (key, value) = entry?;
                entries.push((
                    key.into(),
                    node_of(value, depth + 1, limits).map_err(|error| error.in_key(key))?,
                ));
            }
            Ok(Node::Dict(entries))
        }
        _ => Ok(view.decode::<Value>()?.into()),
    }
}
