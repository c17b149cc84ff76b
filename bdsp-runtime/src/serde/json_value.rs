//! `Encode` and `Decode` for serde_json's `Value`, `Map` and `Number`.
//!
//! They write and read just what they do through the serde bridge, which also takes the rare cases.
//! Any crate in a build can turn on serde_json's features, so nothing here depends on which are on.

use alloc::{collections::BTreeMap, string::String, vec::Vec};
use core::mem::needs_drop;

use serde_json::{Map, Number, Value};

use super::de::decode;
use super::ser::encode;
use crate::encode::{Key, KeyClaim, Size};
use crate::types::COLLECTION;
use crate::types::key::Lookup;
use crate::types::map::{Order, decode_map_into, encode_map, insert_all, sorted_map};
use crate::wire::{self, magic};
use crate::{Decode, Decoder, DictDecoder, Encode, Encoded, Encoder, Error, Internal, Kind};

type Object = Map<String, Value>;

/// Under `arbitrary_precision` a number owns its text.
const NUMBER_IS_TEXT: bool = needs_drop::<Number>();

/// Under `preserve_order` a map is an `IndexMap`, which is larger than a `BTreeMap`.
const ORDER: Order = match size_of::<Object>() == size_of::<BTreeMap<String, Value>>() {
    true => Order::Own,
    false => Order::Insertion,
};

impl Encode for Number {
    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        if !NUMBER_IS_TEXT {
            if let Some(unsigned) = self.as_u64() {
                return unsigned.encode(out);
            } else if let Some(negative) = self.as_i64() {
                return negative.encode(out);
            } else if let Some(float) = self.as_f64() {
                return float.encode(out);
            }
        }
        out.out_of_line(|out| encode(self, out))
    }
}

impl Encode for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match self {
            Self::Null => ().encode(out),
            Self::Bool(value) => value.encode(out),
            Self::Number(number) => number.encode(out),
            Self::String(text) => text.encode(out),
            Self::Array(items) if items.is_empty() => out.empty_list(),
            Self::Array(items) => out.out_of_line(|out| encode_array(items, out)),
            Self::Object(map) => out.out_of_line(|out| map.encode(out)),
        }
    }

    fn key_claim(_: Option<&Self>, _: Key<'_>) -> KeyClaim {
        KeyClaim::TakesAll
    }

    fn is_undefined(&self, _: Internal) -> bool {
        self.is_null()
    }
}

#[inline(never)]
fn encode_array<'e>(items: &[Value], out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
    out.sequence(items.iter())
}

impl Encode for Object {
    const SIZE: Size = COLLECTION;

    #[inline(never)]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode_map(self.iter(), out)
    }

    fn key_claim(_: Option<&Self>, _: Key<'_>) -> KeyClaim {
        KeyClaim::TakesAll
    }
}

impl<'de> Decode<'de> for Number {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        match input.kind()? {
            Kind::Integer => integer(input),
            _ => decode(input),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn integer(input: Decoder<'_, '_>) -> Result<Number, Error> {
    match input.rest() {
        [..magic::SIGNED, ..] => input.decode::<u64>().map(Number::from),
        _ => input.decode::<i64>().map(Number::from),
    }
}

impl<'de> Decode<'de> for Value {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        match input.kind()? {
            Kind::Undefined => input.decode().map(|()| Self::Null),
            Kind::Bool => input.decode().map(Self::Bool),
            Kind::Integer => integer(input).map(Self::Number),
            Kind::Float => input.decode::<f64>().map(Self::from),
            Kind::String => input.decode().map(Self::String),
            Kind::List => input.out_of_line(decode_array),
            Kind::Dict if !has_private_key(input.rest()) => {
                input.out_of_line(Object::decode).map(Self::Object)
            }
            Kind::Dict | Kind::Binary | Kind::DateTime => input.out_of_line(through_bridge),
        }
    }

    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        match (input.kind()?, place) {
            (Kind::String, Self::String(text)) => Decode::decode_into(input, text),
            (Kind::List, Self::Array(items)) => Decode::decode_into(input, items),
            (Kind::Dict, Self::Object(map)) if !has_private_key(input.rest()) => {
                Decode::decode_into(input, map)
            }
            (_, place) => Self::decode(input).map(|value| *place = value),
        }
    }
}

#[inline(never)]
fn decode_array(input: Decoder<'_, '_>) -> Result<Value, Error> {
    let push = |input: Decoder<'_, '_>, items: &mut Vec<Value>| {
        input.decode().map(|item| items.push(item))
    };
    input.list()?.fill(push).map(Value::Array)
}

#[cold]
fn through_bridge(input: Decoder<'_, '_>) -> Result<Value, Error> {
    decode(input)
}

/// Whether the first key of `dict` is one by which serde_json may know a number or a raw value.
#[inline]
fn has_private_key(dict: &[u8]) -> bool {
    fn after_header(value: &[u8]) -> Option<&[u8]> {
        value.get(wire::header_len(value.first()? & magic::WIDTH)..)
    }

    let text = after_header(dict).and_then(after_header);
    text.is_some_and(|text| text.starts_with(b"$serde_json::private::"))
}

impl<'de> Decode<'de> for Object {
    #[inline(never)]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        read_object(input.dict()?)
    }

    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        decode_map_into(input, place, ORDER, read_object)
    }
}

fn read_object(dict: DictDecoder<'_, '_>) -> Result<Object, Error> {
    match ORDER {
        Order::Own => sorted_map(dict, Object::insert),
        Order::Insertion => insert_all(dict, Object::new(), Object::insert),
    }
}

impl Lookup<String> for Object {
    type Value = Value;

    fn count(&self) -> usize {
        self.len()
    }

    fn by_key(&mut self, key: &String) -> Option<&mut Value> {
        self.get_mut(key)
    }

    fn by_text(&mut self, text: &str) -> Option<&mut Value> {
        self.get_mut(text)
    }
}
