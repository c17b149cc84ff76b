//! Finding keys of any scalar type, and naming them in paths.

use bdsp_runtime::{Path, Segment};

use super::Value;
use crate::{Error, Node};

/// Where `wanted` first occurs. Integers match by value, since a writer is free to choose their width.
pub(super) fn position<T>(entries: &[(Value, T)], wanted: &Value) -> Option<usize> {
    let integer = wanted.as_integer();
    entries
        .iter()
        .position(|(key, _)| key == wanted || integer.is_some() && key.as_integer() == integer)
}

pub(super) fn lookup<'a, T>(entries: &'a [(Value, T)], wanted: &Value) -> Option<&'a T> {
    position(entries, wanted).map(|position| &entries[position].1)
}

/// The entry that a path means by `name`: the string of that text if there is one, else another scalar.
pub(super) fn named<'a, T>(entries: &'a [(Value, T)], name: &str) -> Option<&'a (Value, T)> {
    let string = entries.iter().find(|(key, _)| key.as_str() == Some(name));
    string.or_else(|| {
        entries
            .iter()
            .find(|(key, _)| text(key).as_deref() == Some(name))
    })
}

/// The key that a path begins with, and the rest of it.
pub(super) fn split_name(path: &Path) -> Option<(&str, &[Segment])> {
    match path.segments() {
        [Segment::Key(name), rest @ ..] => Some((name, rest)),
        _ => None,
    }
}

/// Puts `key` in front of an error's path.
pub(super) fn within(key: &Value) -> impl FnOnce(Error) -> Error {
    move |error| error.in_key(text(key).as_deref().unwrap_or(key.ty().name()))
}

fn text(key: &Value) -> Option<String> {
    let scalar = key.ty().is_scalar().then(|| key.clone())?;
    Node::try_from(scalar).ok()?.to_text()
}
