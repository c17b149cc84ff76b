//! The root of a format whose documents are dictionaries.

use std::borrow::Cow;

use crate::{Error, ErrorKind, Fidelity, Node};

/// The keys and values of a document in `format`. A list stands in as a dictionary keyed by index.
pub(crate) fn entries<'a>(
    node: &'a Node,
    format: &str,
    fidelity: Fidelity,
) -> Result<Vec<(Cow<'a, Node>, &'a Node)>, Error> {
    let describe = || {
        format!(
            "a {format} document is a dictionary, not {}",
            node.type_name()
        )
    };
    match node {
        Node::Dict(entries) => Ok(entries
            .iter()
            .map(|(key, value)| (Cow::Borrowed(key), value))
            .collect()),
        Node::List(items) => {
            fidelity.permit_loss(describe)?;
            Ok((0..)
                .map(|index| Cow::Owned(Node::Integer(index)))
                .zip(items)
                .collect())
        }
        _ => Err(Error::new(ErrorKind::Unsupported, describe())),
    }
}
