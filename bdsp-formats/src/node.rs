//! The tree that every format converts through.

use bdsp_runtime::{DateTime, Path, Segment, Value};

use crate::{Decimal, Error, text};

/// Any value of any format here.
///
/// Floats compare by their bits, so a node equals another exactly when a conversion has kept all of it.
///
/// ```
/// use bdsp_formats::Node;
///
/// let order = Node::Dict(vec![("prices".into(), Node::List(vec![Node::F64(9.5)]))]);
/// assert_eq!(order.find(&"prices[0]".parse()?)?, &Node::F64(9.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Node {
    /// JSON's `null`, and BDSP's undefined.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// An integer from `i64::MIN` to `u64::MAX`, whatever width it was stored in.
    Integer(i128),
    /// BDSF's `Int128`.
    Int128(i128),
    /// BDSF's `UInt128`.
    UInt128(u128),
    /// A single-precision float.
    F32(f32),
    /// A double-precision float.
    F64(f64),
    /// BDSF's `Decimal`.
    Decimal(Decimal),
    /// Text.
    String(String),
    /// Bytes.
    Binary(Vec<u8>),
    /// An instant, to the millisecond.
    DateTime(DateTime),
    /// BDSF's `ItemID`.
    ItemId([u8; 16]),
    /// A whole PNG file, from its signature to `IEND`.
    Png(Vec<u8>),
    /// Items in order.
    List(Vec<Node>),
    /// Keys and values in order. A key is any scalar, and may repeat.
    Dict(Vec<(Node, Node)>),
}

impl Node {
    /// The type of this value as a message names it, such as `a string`.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::Int128(_) | Self::UInt128(_) => "a 128-bit integer",
            Self::F32(_) | Self::F64(_) => "a float",
            Self::Decimal(_) => "a decimal",
            Self::String(_) => "a string",
            Self::Binary(_) => "binary",
            Self::DateTime(_) => "a datetime",
            Self::ItemId(_) => "an ItemID",
            Self::Png(_) => "a PNG image",
            Self::List(_) => "a list",
            Self::Dict(_) => "a dictionary",
        }
    }

    /// The text of a string.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// A scalar as plain text: digits, RFC 3339, base64, or hex for an ItemID. `None` for a list or a dictionary.
    ///
    /// A lossy conversion writes this where its target lacks the type.
    pub fn to_text(&self) -> Option<String> {
        Some(match self {
            Self::Null => "null".to_owned(),
            Self::Bool(value) => value.to_string(),
            Self::Integer(value) | Self::Int128(value) => value.to_string(),
            Self::UInt128(value) => value.to_string(),
            Self::F32(value) => format!("{value:?}"),
            Self::F64(value) => format!("{value:?}"),
            Self::Decimal(value) => value.to_string(),
            Self::String(text) => text.clone(),
            Self::Binary(bytes) | Self::Png(bytes) => data_encoding::BASE64.encode(bytes),
            Self::DateTime(instant) => {
                text::format_datetime(*instant).unwrap_or_else(|| instant.millis().to_string())
            }
            Self::ItemId(bytes) => data_encoding::HEXLOWER.encode(bytes),
            Self::List(_) | Self::Dict(_) => return None,
        })
    }

    /// The value at `path`. A key that is not a string goes by its [text](Self::to_text); of repeated keys, the first counts.
    pub fn find(&self, path: &Path) -> Result<&Self, Error> {
        let mut node = self;
        for segment in path.segments() {
            node = node.child(segment).ok_or_else(|| Error::not_found(path))?;
        }
        Ok(node)
    }

    fn child(&self, segment: &Segment) -> Option<&Self> {
        match (self, segment) {
            (Self::List(items), Segment::Index(index)) => items.get(*index),
            (Self::Dict(entries), Segment::Key(name)) => entries
                .iter()
                .find(|(key, _)| key.as_str() == Some(name))
                .or_else(|| {
                    entries
                        .iter()
                        .find(|(key, _)| key.to_text().as_ref() == Some(name))
                })
                .map(|(_, value)| value),
            _ => None,
        }
    }
}

impl Error {
    /// Puts a dictionary key of any type in front of the path.
    #[must_use]
    pub(crate) fn in_entry(self, key: &Node) -> Self {
        self.in_key(&key.to_text().unwrap_or_else(|| key.type_name().to_owned()))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Integer(a), Self::Integer(b)) | (Self::Int128(a), Self::Int128(b)) => a == b,
            (Self::UInt128(a), Self::UInt128(b)) => a == b,
            (Self::F32(a), Self::F32(b)) => a.to_bits() == b.to_bits(),
            (Self::F64(a), Self::F64(b)) => a.to_bits() == b.to_bits(),
            (Self::Decimal(a), Self::Decimal(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Binary(a), Self::Binary(b)) | (Self::Png(a), Self::Png(b)) => a == b,
            (Self::DateTime(a), Self::DateTime(b)) => a == b,
            (Self::ItemId(a), Self::ItemId(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Dict(a), Self::Dict(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Node {}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<String> for Node {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}

impl From<Value> for Node {
    fn from(value: Value) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(value),
            Value::Integer(value) => Self::Integer(value),
            Value::F32(value) => Self::F32(value),
            Value::F64(value) => Self::F64(value),
            Value::String(text) => Self::String(text),
            Value::Binary(bytes) => Self::Binary(bytes),
            Value::DateTime(instant) => Self::DateTime(instant),
            Value::List(items) => Self::List(items.into_iter().map(Self::from).collect()),
            Value::Dict(entries) => Self::Dict(
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into(), value.into()))
                    .collect(),
            ),
            _ => Self::Null,
        }
    }
}
