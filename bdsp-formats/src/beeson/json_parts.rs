//! Taking apart and putting together the JSON of type specifications and proofs.

use bdsp_runtime::Limits;

use crate::{Error, ErrorKind, Node, json};

/// A type specification takes three levels of JSON for each container.
const LIMITS: Limits = Limits::DEFAULT.with_depth(3 * Limits::DEFAULT.depth() + 1);

pub(super) fn parse<T>(
    text: &[u8],
    read: impl FnOnce(&Node) -> Result<T, Error>,
) -> Result<T, Error> {
    json::read_one(text, LIMITS, |node| read(&node))
}

pub(super) fn to_string_with(node: &Node, layout: json::Layout) -> Result<String, Error> {
    json::to_string_with(node, layout, LIMITS)
}

/// An object of the members that are present.
pub(super) fn object<const N: usize>(members: [(&str, Option<Node>); N]) -> Node {
    Node::Dict(
        members
            .into_iter()
            .filter_map(|(name, value)| Some((name.into(), value?)))
            .collect(),
    )
}

/// One member that an object may have.
pub(super) struct Member<'a> {
    name: &'a str,
    value: Option<&'a Node>,
}

impl<'a> Member<'a> {
    /// Finds each of `names` in an object that has no other members.
    pub(super) fn split<const N: usize>(
        node: &'a Node,
        names: [&'a str; N],
    ) -> Result<[Self; N], Error> {
        let mut members = names.map(|name| Self { name, value: None });
        for (key, value) in entries(node)? {
            let Some(member) = members
                .iter_mut()
                .find(|member| key.as_str() == Some(member.name))
            else {
                return Err(
                    invalid(format!("unknown key; expected one of {}", names.join(", ")))
                        .in_entry(key),
                );
            };
            if member.value.replace(value).is_some() {
                return Err(invalid("the key is repeated").in_entry(key));
            }
        }
        Ok(members)
    }

    pub(super) fn optional<T>(
        &self,
        read: impl FnOnce(&'a Node) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.value
            .map(read)
            .transpose()
            .map_err(|error| error.in_key(self.name))
    }

    pub(super) fn required<T>(
        &self,
        read: impl FnOnce(&'a Node) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.optional(read)?
            .ok_or_else(|| invalid("the key is missing").in_key(self.name))
    }
}

pub(super) fn entries(node: &Node) -> Result<&[(Node, Node)], Error> {
    match node {
        Node::Dict(entries) => Ok(entries),
        other => Err(expected("an object", other)),
    }
}

pub(super) fn list<T>(
    node: &Node,
    read: impl Fn(&Node) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let Node::List(nodes) = node else {
        return Err(expected("a list", node));
    };
    let mut items = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        items.push(read(node).map_err(|error| error.in_index(index))?);
    }
    Ok(items)
}

pub(super) fn string(node: &Node) -> Result<&str, Error> {
    node.as_str().ok_or_else(|| expected("a string", node))
}

pub(super) fn boolean(node: &Node) -> Result<bool, Error> {
    match node {
        Node::Bool(value) => Ok(*value),
        other => Err(expected("a boolean", other)),
    }
}

pub(super) fn integer<T: TryFrom<i128>>(node: &Node) -> Result<T, Error> {
    match node {
        Node::Integer(value) => {
            T::try_from(*value).map_err(|_| invalid(format!("{value} is out of range")))
        }
        other => Err(expected("an integer", other)),
    }
}

pub(super) fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, message)
}

fn expected(what: &str, found: &Node) -> Error {
    invalid(format!("expected {what}, found {}", found.type_name()))
}
