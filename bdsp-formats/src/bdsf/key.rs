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

/// How a key answers to a name in a path. The greater wins, and among equals the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum KeyMatch {
    /// A scalar of another type, whose text is the name.
    ByText,
    Exact,
}

pub(super) fn match_name(key: &Value, name: &str) -> Option<KeyMatch> {
    match key.as_str() {
        Some(string) => (string == name).then_some(KeyMatch::Exact),
        None => (text(key)? == name).then_some(KeyMatch::ByText),
    }
}

/// The entry that a path means by `name`.
pub(super) fn named<'a, T>(entries: &'a [(Value, T)], name: &str) -> Option<&'a (Value, T)> {
    [KeyMatch::Exact, KeyMatch::ByText]
        .into_iter()
        .find_map(|wanted| {
            entries
                .iter()
                .find(|(key, _)| match_name(key, name) == Some(wanted))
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
