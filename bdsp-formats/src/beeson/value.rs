//! A BeeSon value in memory, and its conversion to and from [`Node`].

use std::collections::HashSet;

use super::keys::{REPEATED_KEY, key_order};
use super::limits::{Depth, check_item_count};
use super::swarm::Codec;
use super::{Address, Type};
use crate::{Error, ErrorKind, Fidelity, Node};

/// Any BeeSon value, with the type that it has on the wire.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An item that is null, or a value of type null.
    Null,
    /// A `boolean`.
    Boolean(bool),
    /// A `float32`.
    Float32(f32),
    /// A `float64`.
    Float64(f64),
    /// A `string`.
    String(String),
    /// A `uint8`.
    Uint8(u8),
    /// An `int8`.
    Int8(i8),
    /// An `int16`.
    Int16(i16),
    /// An `int32`.
    Int32(i32),
    /// An `int64`.
    Int64(i64),
    /// An `array` or a `nullableArray`.
    Array(Vec<Value>),
    /// An `object` or a `nullableObject`. Writing sorts the keys, and refuses one that repeats.
    Object(Vec<(String, Value)>),
    /// A `swarmCac`, which is a manifest CID as text.
    SwarmCac(Address),
    /// A `swarmSoc`, which is a feed CID as text.
    SwarmSoc(Address),
}

impl Value {
    /// An object of these entries, in the order that a file keeps them in.
    pub fn object<K: Into<String>>(entries: impl IntoIterator<Item = (K, Value)>) -> Self {
        let mut entries: Vec<(String, Value)> = entries
            .into_iter()
            .map(|(key, value)| (key.into(), value))
            .collect();
        entries.sort_by(|(left, _), (right, _)| key_order(left, right));
        Self::Object(entries)
    }

    /// The type that inference gives this value. A container that holds a null is nullable.
    pub fn ty(&self) -> Type {
        match self {
            Self::Null => Type::Null,
            Self::Boolean(_) => Type::Boolean,
            Self::Float32(_) => Type::Float32,
            Self::Float64(_) => Type::Float64,
            Self::String(_) => Type::String,
            Self::Uint8(_) => Type::Uint8,
            Self::Int8(_) => Type::Int8,
            Self::Int16(_) => Type::Int16,
            Self::Int32(_) => Type::Int32,
            Self::Int64(_) => Type::Int64,
            Self::Array(items) if items.iter().any(Self::is_null) => Type::NullableArray,
            Self::Array(_) => Type::Array,
            Self::Object(entries) if entries.iter().any(|(_, value)| value.is_null()) => {
                Type::NullableObject
            }
            Self::Object(_) => Type::Object,
            Self::SwarmCac(_) => Type::SwarmCac,
            Self::SwarmSoc(_) => Type::SwarmSoc,
        }
    }

    pub(super) fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Gives untyped data its BeeSon types: int32 or else int64 for integers, and a Swarm type for a CID.
    pub(super) fn from_node(node: &Node, fidelity: Fidelity, depth: Depth) -> Result<Self, Error> {
        Ok(match node {
            Node::Null => Self::Null,
            Node::Bool(value) => Self::Boolean(*value),
            Node::F32(value) => Self::Float32(*value),
            Node::F64(value) => Self::Float64(*value),
            Node::Integer(value) => match (i32::try_from(*value), i64::try_from(*value)) {
                (Ok(value), _) => Self::Int32(value),
                (_, Ok(value)) => Self::Int64(value),
                _ => {
                    fidelity.permit_loss(|| {
                        format!("{value} is too large for int64, BeeSon's widest integer")
                    })?;
                    Self::String(value.to_string())
                }
            },
            Node::String(text) => Address::from_cid(text, Codec::Manifest)
                .map(Self::SwarmCac)
                .or_else(|| Address::from_cid(text, Codec::Feed).map(Self::SwarmSoc))
                .unwrap_or_else(|| Self::String(text.clone())),
            Node::List(items) => Self::from_list(items, fidelity, depth.enter()?)?,
            Node::Dict(entries) => Self::from_dict(entries, fidelity, depth.enter()?)?,
            other => {
                fidelity.permit_loss(|| format!("BeeSon cannot hold {}", other.type_name()))?;
                other.to_text().map_or(Self::Null, Self::String)
            }
        })
    }

    fn from_list(items: &[Node], fidelity: Fidelity, depth: Depth) -> Result<Self, Error> {
        check_item_count(items.len())?;
        let mut array = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            array.push(
                Self::from_node(item, fidelity, depth).map_err(|error| error.in_index(index))?,
            );
        }
        Ok(Self::Array(array))
    }

    fn from_dict(
        entries: &[(Node, Node)],
        fidelity: Fidelity,
        depth: Depth,
    ) -> Result<Self, Error> {
        check_item_count(entries.len())?;
        let mut object = Vec::with_capacity(entries.len());
        let mut seen = HashSet::new();
        for (key, node) in entries {
            let in_entry = |error: Error| error.in_entry(key);
            let not_a_string = || {
                format!(
                    "a BeeSon key is a string, and this one is {}",
                    key.type_name()
                )
            };
            if key.as_str().is_none() {
                fidelity.permit_loss(not_a_string).map_err(in_entry)?;
            }
            let text = key
                .to_text()
                .ok_or_else(|| Error::new(ErrorKind::Unsupported, not_a_string()))?;
            if seen.insert(text.clone()) {
                object.push((
                    text,
                    Self::from_node(node, fidelity, depth).map_err(in_entry)?,
                ));
            } else {
                fidelity.permit_loss(|| REPEATED_KEY).map_err(in_entry)?;
            }
        }
        Ok(Self::Object(object))
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Boolean(value) => Self::Bool(value),
            Value::Float32(value) => Self::F32(value),
            Value::Float64(value) => Self::F64(value),
            Value::String(text) => Self::String(text),
            Value::Uint8(value) => Self::Integer(value.into()),
            Value::Int8(value) => Self::Integer(value.into()),
            Value::Int16(value) => Self::Integer(value.into()),
            Value::Int32(value) => Self::Integer(value.into()),
            Value::Int64(value) => Self::Integer(value.into()),
            Value::Array(items) => Self::List(items.into_iter().map(Self::from).collect()),
            Value::Object(entries) => Self::Dict(
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into(), value.into()))
                    .collect(),
            ),
            Value::SwarmCac(address) => Self::String(address.to_cid(Codec::Manifest)),
            Value::SwarmSoc(address) => Self::String(address.to_cid(Codec::Feed)),
        }
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(
    bool => Boolean, f32 => Float32, f64 => Float64, &str => String, String => String,
    u8 => Uint8, i8 => Int8, i16 => Int16, i32 => Int32, i64 => Int64
);
