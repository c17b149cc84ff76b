//! Derived and generated types as documents, each value in the type that its schema declares.

use bdsp_runtime::{BdspSchema, Decode, Dict, Encode, Limits, Value as Bdsp};
use bdsp_schema::{Integer, Schema, Type};

use super::write::unsupported;
use super::{Dictionary, File, Value, infer};
use crate::schema::{Declared, declare};
use crate::{Error, ErrorKind, Fidelity, Node, derived};

/// Writes a struct, map or enum as a file of one document.
///
/// Each value takes its declared type: an `i16` is an `Int16` whatever it holds, a datetime is a `Timestamp64`, and the
/// keys of a `map<u32, _>` are `UInt32`. What BDSF cannot hold is an error, such as a datetime off a whole second;
/// [`Dictionary::encode`] can write stand-ins instead.
///
/// ```
/// use bdsp_formats::bdsf;
/// use bdsp_runtime::{Bdsp, BdspSchema};
///
/// #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
/// struct Reading { t: i16 }
///
/// let bytes = bdsf::to_vec(&Reading { t: 7 })?;
/// assert_eq!(bytes, b"\x00\x00\x0ft\x00\x03\x00\x07\x00");
/// assert_eq!(bdsf::from_slice::<Reading>(&bytes)?, Reading { t: 7 });
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn to_vec<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    File::Single(Dictionary::encode(value, Fidelity::Exact)?).to_vec()
}

/// Reads a file as a `T`. One of several documents reads as a dictionary from each name to its document.
///
/// An integer of any width is read if its value fits. A `Decimal` reads as a string or a float; an `ItemID` and a PNG read as bytes.
pub fn from_slice<T: for<'de> Decode<'de> + BdspSchema>(bytes: &[u8]) -> Result<T, Error> {
    from_slice_with(bytes, Limits::DEFAULT)
}

/// [`from_slice`] under tighter limits.
///
/// ```
/// use std::collections::BTreeMap;
///
/// use bdsp_formats::bdsf;
/// use bdsp_runtime::Limits;
///
/// type Scores = BTreeMap<String, Vec<u32>>;
///
/// let bytes = bdsf::to_vec(&Scores::from([("ada".into(), vec![7])]))?;
/// assert!(bdsf::from_slice_with::<Scores>(&bytes, Limits::DEFAULT.with_depth(2)).is_ok());
/// assert!(bdsf::from_slice_with::<Scores>(&bytes, Limits::DEFAULT.with_depth(1)).is_err());
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn from_slice_with<T: for<'de> Decode<'de> + BdspSchema>(
    bytes: &[u8],
    limits: Limits,
) -> Result<T, Error> {
    decode(&super::to_node(bytes, limits)?)
}

impl Dictionary {
    /// `value` as a document, typed as by [`to_vec`]. [`File::from_node`] lists the losses that `fidelity` decides on.
    pub fn encode<T: Encode + BdspSchema + ?Sized>(
        value: &T,
        fidelity: Fidelity,
    ) -> Result<Self, Error> {
        let (schema, root) = derived::schema_of::<T>();
        Self::declared(&derived::to_node(value)?, &schema, &root, fidelity)
    }

    /// `node`, which is of the type `root`, as a document.
    pub(crate) fn declared(
        node: &Node,
        schema: &Schema,
        root: &Type,
        fidelity: Fidelity,
    ) -> Result<Self, Error> {
        let Node::Dict(entries) = node else {
            return Err(unsupported(format!(
                "a BDSF document is a dictionary, not {}",
                node.type_name()
            )));
        };
        Typer { schema, fidelity }.entries(entries, &declare(node, schema, root))
    }

    /// Reads this document as a `T`, as [`from_slice`] does.
    pub fn decode<T: for<'de> Decode<'de> + BdspSchema>(self) -> Result<T, Error> {
        decode(&Value::Dictionary(self).try_into()?)
    }
}

struct Typer<'a> {
    schema: &'a Schema,
    fidelity: Fidelity,
}

impl Typer<'_> {
    fn value(&self, declared: &Declared<'_>) -> Result<Value, Error> {
        match (declared.node, declared.ty) {
            (Node::List(_), _) => each_item(declared, |item| self.value(item)).map(Value::array),
            (Node::Dict(entries), _) => self.entries(entries, declared).map(Value::dictionary),
            (Node::Integer(value), Type::Integer(ty)) => integer(*value, *ty),
            (node, ty) => infer::leaf(node, self.fidelity).map(|value| match value {
                Value::Timestamp(seconds) if *ty == Type::DateTime => {
                    Value::Timestamp64(seconds.into())
                }
                other => other,
            }),
        }
    }

    fn entries(
        &self,
        entries: &[(Node, Node)],
        declared: &Declared<'_>,
    ) -> Result<Dictionary, Error> {
        let key_type = match declared.ty {
            Type::Map(key, _) => self.schema.resolve(key),
            _ => &Type::String,
        };
        let mut dictionary = Dictionary::new();
        for ((key, _), value) in entries.iter().zip(&declared.children) {
            let within = |error: Error| error.in_entry(key);
            dictionary.push(
                self.key(key, key_type).map_err(within)?,
                self.value(value).map_err(within)?,
            );
        }
        Ok(dictionary)
    }

    /// BDSP spells an integer key as text, where BDSF can keep its type.
    fn key(&self, key: &Node, ty: &Type) -> Result<Value, Error> {
        match (key.as_str().map(str::parse), ty) {
            (Some(Ok(value)), Type::Integer(ty)) => integer(value, *ty),
            _ => infer::leaf(key, self.fidelity),
        }
    }
}

fn integer(value: i128, ty: Integer) -> Result<Value, Error> {
    let typed = match ty {
        Integer::U8 => value.try_into().map(Value::UInt8),
        Integer::U16 => value.try_into().map(Value::UInt16),
        Integer::U32 => value.try_into().map(Value::UInt32),
        Integer::U64 => value.try_into().map(Value::UInt64),
        Integer::I8 => value.try_into().map(Value::Byte),
        Integer::I16 => value.try_into().map(Value::Int16),
        Integer::I32 => value.try_into().map(Value::Int32),
        Integer::I64 => value.try_into().map(Value::Int64),
        _ => Ok(Value::Int128(value)),
    };
    typed.map_err(|_| {
        Error::new(
            ErrorKind::Mismatch,
            format!("{value} does not fit its declared type, {}", ty.name()),
        )
    })
}

fn decode<T: for<'de> Decode<'de> + BdspSchema>(node: &Node) -> Result<T, Error> {
    let (schema, root) = derived::schema_of::<T>();
    derived::from_value(&to_bdsp(&declare(node, &schema, &root))?)
}

/// The BDSP value that the declared type would read. Where it declares nothing, what BDSP lacks becomes text or
/// binary, so that such a value under an unknown key is skipped like any other.
pub(crate) fn to_bdsp(declared: &Declared<'_>) -> Result<Bdsp, Error> {
    match declared.node {
        Node::List(items) => match (*declared.ty == Type::Bytes)
            .then(|| as_bytes(items))
            .flatten()
        {
            Some(bytes) => Ok(Bdsp::Binary(bytes)),
            None => each_item(declared, to_bdsp).map(Bdsp::List),
        },
        Node::Dict(entries) => {
            let mut dict = Dict::new();
            for ((key, _), value) in entries.iter().zip(&declared.children) {
                dict.push(
                    key.to_text().unwrap_or_default(),
                    to_bdsp(value).map_err(|error| error.in_entry(key))?,
                );
            }
            Ok(Bdsp::Dict(dict))
        }
        Node::Null => Ok(Bdsp::Undefined),
        Node::Bool(value) => Ok(Bdsp::Bool(*value)),
        Node::Integer(value) => Ok(Bdsp::Integer(*value)),
        Node::F32(value) => Ok(Bdsp::F32(*value)),
        Node::F64(value) => Ok(Bdsp::F64(*value)),
        Node::String(text) => Ok(Bdsp::String(text.clone())),
        Node::DateTime(instant) => Ok(Bdsp::DateTime(*instant)),
        Node::Binary(bytes) | Node::Png(bytes) => Ok(Bdsp::Binary(bytes.clone())),
        Node::ItemId(bytes) => Ok(Bdsp::Binary(bytes.to_vec())),
        Node::Int128(_) | Node::UInt128(_) | Node::Decimal(_) => {
            wide_number(declared.node, declared.ty)
        }
    }
}

fn wide_number(node: &Node, ty: &Type) -> Result<Bdsp, Error> {
    let text = node.to_text().unwrap_or_default();
    let integer = text
        .parse()
        .ok()
        .filter(|value| Integer::I128.range().contains(value));
    // A float past its range parses as infinity, which only the word may stand for.
    let is_kept = |value: f64| !value.is_infinite() || text.ends_with("Infinity");
    let number = match (node, ty) {
        (_, Type::Integer(_)) => integer.map(Bdsp::Integer),
        (_, Type::F32) => text
            .parse()
            .ok()
            .filter(|&value: &f32| is_kept(value.into()))
            .map(Bdsp::F32),
        (_, Type::F64) => text
            .parse()
            .ok()
            .filter(|&value| is_kept(value))
            .map(Bdsp::F64),
        (Node::Decimal(_), _) => return Ok(Bdsp::String(text)),
        _ => return Ok(integer.map_or(Bdsp::String(text), Bdsp::Integer)),
    };
    number.ok_or_else(|| {
        Error::new(
            ErrorKind::Mismatch,
            format!("{text} cannot be read as {ty}"),
        )
    })
}

fn as_bytes(items: &[Node]) -> Option<Vec<u8>> {
    let byte = |item: &Node| match item {
        Node::Integer(value) => u8::try_from(*value).ok(),
        _ => None,
    };
    items.iter().map(byte).collect()
}

fn each_item<T>(
    list: &Declared<'_>,
    convert: impl Fn(&Declared<'_>) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let mut items = Vec::with_capacity(list.children.len());
    for (index, item) in list.children.iter().enumerate() {
        items.push(convert(item).map_err(|error| error.in_index(index))?);
    }
    Ok(items)
}
