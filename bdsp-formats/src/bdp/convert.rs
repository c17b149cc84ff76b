//! A package as a document: a dictionary whose values are strings or binary.

use std::borrow::Cow;
use std::io::{BufReader, Cursor, Read, Seek};

use bdsp_runtime::{Limits, Path, Segment};

use super::package::text_or_binary;
use super::writer::from_entries;
use super::{Package, PackageType, Reader};
use crate::{Error, Fidelity, Node, json, root};

/// Reads a package as a dictionary. Each name and value is a string if it is UTF-8, else binary.
pub fn to_node(bytes: &[u8], limits: Limits) -> Result<Node, Error> {
    if limits.depth() == 0 {
        return Err(Error::too_deep(limits));
    }
    let entries = Package::new(bytes)?.entries();
    Ok(Node::Dict(
        entries
            .map(|(name, value)| (text_or_binary(name), text_or_binary(value)))
            .collect(),
    ))
}

/// Writes a dictionary of strings and binary as a `BDP832` package, or a wider one if an entry needs that.
///
/// Any other value is a loss. Its stand-in is its bytes if it has any, else its text, or JSON for a container.
pub fn from_node(node: &Node, fidelity: Fidelity) -> Result<Vec<u8>, Error> {
    let document = root::entries(node, "BDP", fidelity)?;
    let mut entries = Vec::with_capacity(document.len());
    for (key, value) in &document {
        let entry = bytes_of(key, "name", fidelity)
            .and_then(|name| Ok((name, bytes_of(value, "value", fidelity)?)));
        entries.push(entry.map_err(|error| error.in_entry(key))?);
    }
    write_package(&entries)
}

/// A name and its value.
type Entry<'a> = (Cow<'a, [u8]>, Cow<'a, [u8]>);

/// A `BDP832` package of these names and values, or a wider one if an entry needs that.
pub(super) fn write_package(entries: &[Entry<'_>]) -> Result<Vec<u8>, Error> {
    let needed = PackageType::narrowest(
        entries
            .iter()
            .map(|(name, value)| (name.len() as u64, value.len() as u64)),
    );
    from_entries(
        entries.iter().map(|(name, value)| (name, value)),
        PackageType::default().widened_to(needed),
    )
}

/// The value at `path`, which for a package is one name. A name that is not UTF-8 goes by its base64, unless
/// another name is that text.
pub fn get(bytes: &[u8], path: &Path, limits: Limits) -> Result<Node, Error> {
    get_from(
        Cursor::new(bytes),
        path,
        limits.with_record_len(bytes.len()),
    )
}

/// Like [`get`], for the package that fills `source`. It seeks past the other values, and stops at the one it wants.
pub fn get_from(mut source: impl Read + Seek, path: &Path, limits: Limits) -> Result<Node, Error> {
    source.rewind()?;
    let mut reader = Reader::seekable(BufReader::new(source))?.with_limits(limits);
    let (mut entries, mut by_base64) = (Vec::new(), None);
    while let Some(entry) = reader.next_entry()? {
        let name = text_or_binary(entry.name());
        match path.segments() {
            [] => entries.push((name, text_or_binary(entry.into_vec()?))),
            [Segment::Key(wanted)] if name.as_str() == Some(wanted) => {
                return entry.into_vec().map(text_or_binary);
            }
            [Segment::Key(wanted)]
                if by_base64.is_none() && name.to_text().as_ref() == Some(wanted) =>
            {
                by_base64 = Some(text_or_binary(entry.into_vec()?));
            }
            _ => {}
        }
    }
    path.is_empty()
        .then_some(Node::Dict(entries))
        .or(by_base64)
        .ok_or_else(|| Error::not_found(path))
}

pub(super) fn bytes_of<'a>(
    node: &'a Node,
    part: &str,
    fidelity: Fidelity,
) -> Result<Cow<'a, [u8]>, Error> {
    if !matches!(node, Node::String(_) | Node::Binary(_)) {
        fidelity.permit_loss(|| {
            format!(
                "a BDP {part} is a string or binary, not {}",
                node.type_name()
            )
        })?;
    }
    Ok(match node {
        Node::String(text) => text.as_bytes().into(),
        Node::Binary(bytes) | Node::Png(bytes) => bytes.into(),
        Node::ItemId(bytes) => bytes.into(),
        other => other
            .to_text()
            .map_or_else(|| json::to_string(other), Ok)?
            .into_bytes()
            .into(),
    })
}
