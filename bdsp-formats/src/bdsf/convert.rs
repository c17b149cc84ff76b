//! BDSF values as the nodes that all formats share.

use bdsp_runtime::DateTime;

use super::{Dictionary, Value};
use crate::{Error, ErrorKind, Node};

impl TryFrom<Value> for Node {
    type Error = Error;

    /// Forgets the widths of integers up to 64 bits, and which containers were typed. Fails only for a `Timestamp64`
    /// whose milliseconds pass 63 bits.
    fn try_from(value: Value) -> Result<Self, Error> {
        match value {
            Value::Array(items) => list(items),
            Value::TypedArray(array) => list(array.items.into()),
            Value::Dictionary(entries) => dict(entries),
            Value::TypedDictionary(typed) => dict(*typed.entries),
            Value::Timestamp(seconds) => datetime(seconds.into()),
            Value::Timestamp64(seconds) => datetime(seconds),
            Value::Int128(value) => Ok(Self::Int128(value)),
            Value::UInt128(value) => Ok(Self::UInt128(value)),
            Value::Float(value) => Ok(Self::F32(value)),
            Value::Double(value) => Ok(Self::F64(value)),
            Value::Decimal(value) => Ok(Self::Decimal(value)),
            Value::Boolean(value) => Ok(Self::Bool(value)),
            Value::String(text) => Ok(Self::String(text)),
            Value::ItemId(bytes) => Ok(Self::ItemId(bytes)),
            Value::Png(image) => Ok(Self::Png(image.into_bytes())),
            integer_or_null => Ok(integer_or_null
                .as_integer()
                .map_or(Self::Null, Self::Integer)),
        }
    }
}

fn list(items: Vec<Value>) -> Result<Node, Error> {
    let nodes = items
        .into_iter()
        .enumerate()
        .map(|(index, item)| Node::try_from(item).map_err(|error| error.in_index(index)));
    nodes.collect::<Result<_, _>>().map(Node::List)
}

fn dict(Dictionary(entries): Dictionary) -> Result<Node, Error> {
    let mut nodes = Vec::with_capacity(entries.len());
    for (key, value) in entries {
        let key = Node::try_from(key)?;
        let value = Node::try_from(value).map_err(|error| error.in_entry(&key))?;
        nodes.push((key, value));
    }
    Ok(Node::Dict(nodes))
}

fn datetime(seconds: i64) -> Result<Node, Error> {
    let millis = seconds.checked_mul(1000).ok_or_else(|| {
        Error::new(
            ErrorKind::Unsupported,
            format!("a timestamp of {seconds} seconds is past the range of a datetime"),
        )
    })?;
    Ok(Node::DateTime(DateTime::from_millis(millis)))
}
