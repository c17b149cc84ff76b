//! Writing values of any shape.
//!
//! Most documents are small and at the bottom of the tree, where a call costs as much as their
//! content. So the loop over a document has those over its children inlined, for one level.

use super::dict::Key;
use super::{Dict, Value};
use crate::encode::{self, Document, KeyClaim, Size};
use crate::types::COLLECTION;
use crate::{Encode, Encoded, Encoder, Error, Internal};

impl Encode for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match self {
            Self::Undefined => ().encode(out),
            Self::Bool(value) => value.encode(out),
            Self::Integer(value) => value.encode(out),
            Self::F32(value) => value.encode(out),
            Self::F64(value) => value.encode(out),
            Self::String(value) => value.encode(out),
            Self::Binary(value) => value.encode(out),
            Self::DateTime(value) => value.encode(out),
            Self::List(items) if items.is_empty() => out.empty_list(),
            Self::List(items) => out.out_of_line(|out| outer_list(items, out)),
            Self::Dict(dict) => out.out_of_line(|out| dict.encode(out)),
        }
    }

    fn key_claim(_: Option<&Self>, _: encode::Key<'_>) -> KeyClaim {
        KeyClaim::TakesAll
    }

    fn is_undefined(&self, _: Internal) -> bool {
        self.is_undefined()
    }
}

impl Encode for Dict {
    const SIZE: Size = COLLECTION;

    #[inline(never)]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        dict(self, out, Inner)
    }

    fn key_claim(_: Option<&Self>, _: encode::Key<'_>) -> KeyClaim {
        KeyClaim::TakesAll
    }
}

#[inline(never)]
fn outer_list<'e>(items: &[Value], out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
    list(items, out, Inner)
}

/// A value that is written with no call unless it is a document that begins with another.
struct Inner<'a>(&'a Value);

impl Encode for Inner<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        let is_scalar = |value: &Value| !matches!(value, Value::List(_) | Value::Dict(_));
        match self.0 {
            Value::List(items) if items.first().is_some_and(is_scalar) => {
                list(items, out, |item| item)
            }
            Value::Dict(inner) if inner.0.first().is_none_or(|entry| is_scalar(&entry.1)) => {
                dict(inner, out, |value| value)
            }
            value => value.encode(out),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn list<'a, 'e, T: Encode>(
    items: &'a [Value],
    out: Encoder<'e>,
    wrap: impl Fn(&'a Value) -> T,
) -> Result<Encoded<'e>, Error> {
    let mut list = Document::unbounded_list(out, items.len())?;
    for item in items {
        list = list.next_item()?.item_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |out| wrap(item).encode(out),
        )?;
    }
    list.end()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn dict<'a, 'e, T: Encode>(
    Dict(entries): &'a Dict,
    out: Encoder<'e>,
    wrap: impl Fn(&'a Value) -> T,
) -> Result<Encoded<'e>, Error> {
    let mut dict = Document::unbounded_dict(out, 3 * entries.len())?;
    for (key, value) in entries {
        dict = dict.next_item()?.write(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |out| key.encode(out),
        )?;
        dict = dict
            .write(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |out| wrap(value).encode(out),
            )
            .map_err(|error| error.in_key(key.as_str()))?;
    }
    dict.end()
}

impl Encode for Key {
    #[inline(always)]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match self {
            Self::Short { len, bytes } => Ok(out.padded_string(*len, bytes)),
            Self::Long(text) => text.encode(out),
        }
    }
}
