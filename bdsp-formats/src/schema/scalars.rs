//! Values with no parts.

use bdsp_schema::{Integer, Type};

use super::conform::{Spelling, expected, mismatch};
use crate::{Error, ErrorKind, Node, text};

pub(super) fn scalar(node: &Node, ty: &Type, from: Spelling, to: Spelling) -> Result<Node, Error> {
    match (ty, node) {
        (Type::Unit, Node::Null)
        | (Type::Bool, Node::Bool(_))
        | (Type::String, Node::String(_)) => Ok(node.clone()),
        (Type::Integer(width), _) => integer(node, *width).map(Node::Integer),
        (Type::F64, Node::F64(_)) | (Type::F32, Node::F32(_)) => Ok(node.clone()),
        (Type::F64, Node::F32(value)) => Ok(Node::F64(f64::from(*value))),
        (Type::F64, Node::Integer(value)) => Ok(Node::F64(*value as f64)),
        (Type::F32, Node::Integer(value)) => Ok(Node::F32(*value as f32)),
        (Type::F32, Node::F64(value)) => match *value as f32 {
            single if single.is_infinite() && value.is_finite() => {
                Err(mismatch(format!("{value:?} does not fit f32")))
            }
            single => Ok(Node::F32(single)),
        },
        (Type::DateTime, Node::DateTime(_)) => Ok(spell(node.clone(), to)),
        (Type::DateTime, Node::String(text)) if from == Spelling::Plain => {
            text::parse_datetime(text)
                .map(|instant| spell(Node::DateTime(instant), to))
                .map_err(as_mismatch)
        }
        (Type::Unit, _) => Err(expected("null", node)),
        (Type::Bool, _) => Err(expected("a boolean", node)),
        (Type::String, _) => Err(expected("a string", node)),
        (Type::F32 | Type::F64, _) => Err(expected("a number", node)),
        (Type::DateTime, _) => Err(expected("a datetime", node)),
        _ => Err(expected(&format!("`{ty}`"), node)),
    }
}

pub(super) fn integer(node: &Node, width: Integer) -> Result<i128, Error> {
    let whole = |value: f64| (value.fract() == 0.0).then_some(value as i128);
    let value = match node {
        Node::Integer(value) => Some(*value),
        Node::F32(value) => whole(f64::from(*value)),
        Node::F64(value) => whole(*value),
        _ => return Err(expected("an integer", node)),
    };
    value
        .filter(|value| width.range().contains(value))
        .ok_or_else(|| {
            mismatch(format!(
                "{} does not fit {}",
                node.to_text().unwrap_or_default(),
                width.name()
            ))
        })
}

pub(super) fn bytes(node: &Node, from: Spelling) -> Result<Vec<u8>, Error> {
    match node {
        Node::Binary(bytes) => Ok(bytes.clone()),
        Node::String(base64) if from == Spelling::Plain => {
            text::parse_base64(base64).map_err(as_mismatch)
        }
        Node::List(items) => {
            let byte = |(index, item)| match integer(item, Integer::U8) {
                Ok(byte) => Ok(byte as u8),
                Err(error) => Err(error.in_index(index)),
            };
            items.iter().enumerate().map(byte).collect()
        }
        _ => Err(expected("bytes", node)),
    }
}

/// Bytes or a datetime as `to` spells them. A year that RFC 3339 lacks stays a datetime.
pub(super) fn spell(node: Node, to: Spelling) -> Node {
    let plain = match (&node, to) {
        (_, Spelling::Wire) => None,
        (Node::DateTime(instant), Spelling::Plain) => text::format_datetime(*instant),
        (_, Spelling::Plain) => node.to_text(),
    };
    plain.map_or(node, Node::String)
}

pub(super) fn any(node: &Node) -> Result<Node, Error> {
    match node {
        Node::Int128(_) | Node::UInt128(_) | Node::Decimal(_) | Node::ItemId(_) | Node::Png(_) => {
            Err(not_in_bdsp(node))
        }
        _ => Ok(node.clone()),
    }
}

pub(super) fn key_text(key: &Node) -> Result<&str, Error> {
    key.as_str()
        .ok_or_else(|| expected("a string as the key", key).in_entry(key))
}

pub(super) fn not_in_bdsp(node: &Node) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("no schema type holds {}", node.type_name()),
    )
}

fn as_mismatch(error: Error) -> Error {
    mismatch(error.message())
}
