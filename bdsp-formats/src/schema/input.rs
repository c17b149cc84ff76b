//! The value that is being read: part of a tree, or BDSP that is looked into only on request.

use std::borrow::Cow;
use std::ptr;

use bdsp_runtime::{Kind, Value, View};

use super::messages::expected;
use super::scalars;
use crate::{Error, Node};

#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    Node(&'a Node),
    /// Generated code steps over what it skips by its size, damaged or not, and so does this.
    Stored(View<'a>),
}

/// Stands for a value that the input implies, such as the payload of a bare variant name.
pub(super) static UNDEFINED: Node = Node::Null;

type Items<'a> = Box<dyn Iterator<Item = Result<Input<'a>, Error>> + 'a>;

impl<'a> Input<'a> {
    /// A number that no other part of the input has.
    pub(super) fn address(self) -> usize {
        match self {
            Self::Node(node) => ptr::from_ref(node).addr(),
            Self::Stored(view) => view.as_bytes().as_ptr().addr(),
        }
    }

    pub(super) fn is_undefined(self) -> bool {
        match self {
            Self::Node(node) => matches!(node, Node::Null),
            Self::Stored(view) => view.kind() == Kind::Undefined,
        }
    }

    pub(super) fn is_dict(self) -> bool {
        match self {
            Self::Node(node) => matches!(node, Node::Dict(_)),
            Self::Stored(view) => view.kind() == Kind::Dict,
        }
    }

    /// The value if it is a scalar. Of a list or a dictionary, only the kind can be relied on.
    pub(super) fn shallow(self) -> Result<Cow<'a, Node>, Error> {
        Ok(match self {
            Self::Node(node) => Cow::Borrowed(node),
            Self::Stored(view) => Cow::Owned(match view.kind() {
                Kind::List => Node::List(Vec::new()),
                Kind::Dict => Node::Dict(Vec::new()),
                _ => view.decode::<Value>()?.into(),
            }),
        })
    }

    /// The text, if this is a string.
    pub(super) fn text(self) -> Result<Option<&'a str>, Error> {
        match self {
            Self::Node(node) => Ok(node.as_str()),
            Self::Stored(view) if view.kind() == Kind::String => Ok(Some(view.decode()?)),
            Self::Stored(_) => Ok(None),
        }
    }

    /// The items, if this is a list.
    pub(super) fn items(self) -> Option<Items<'a>> {
        match self {
            Self::Node(Node::List(items)) => Some(Box::new(items.iter().map(Self::Node).map(Ok))),
            Self::Stored(view) if view.kind() == Kind::List => {
                let items = view.items().ok()?;
                Some(Box::new(items.map(|item| Ok(Self::Stored(item?)))))
            }
            Self::Node(_) | Self::Stored(_) => None,
        }
    }

    /// The entries, if this is a dictionary.
    pub(super) fn entries(self) -> Result<Option<Vec<(&'a str, Self)>>, Error> {
        let entries: Result<_, Error> = match self {
            Self::Node(Node::Dict(entries)) => (entries.iter())
                .map(|(key, value)| Ok((scalars::key_text(key)?, Self::Node(value))))
                .collect(),
            Self::Stored(view) if view.kind() == Kind::Dict => (view.entries()?)
                .map(|entry| Ok(entry.map(|(key, value)| (key, Self::Stored(value)))?))
                .collect(),
            Self::Node(_) | Self::Stored(_) => return Ok(None),
        };
        entries.map(Some)
    }

    /// The error for finding this where `what` is wanted.
    pub(super) fn is_not(self, what: &str) -> Error {
        (self.shallow()).map_or_else(|damage| damage, |found| expected(what, &found))
    }
}
