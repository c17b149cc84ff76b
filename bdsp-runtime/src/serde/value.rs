//! Serde's traits for [`Value`] and [`Dict`]. Through this crate's serializer and deserializer they
//! lose nothing.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::any::TypeId;
use core::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{datetime, json};
use crate::{DateTime, Dict, Error, Value};

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Undefined => serializer.serialize_unit(),
            Self::Bool(value) => value.serialize(serializer),
            // Not every format takes 128 bits.
            Self::Integer(wide) => match (self.as_u64(), self.as_i64()) {
                (Some(unsigned), _) => unsigned.serialize(serializer),
                (_, Some(signed)) => signed.serialize(serializer),
                _ => wide.serialize(serializer),
            },
            Self::F32(value) => value.serialize(serializer),
            Self::F64(value) => value.serialize(serializer),
            Self::String(text) => text.serialize(serializer),
            Self::Binary(bytes) => serializer.serialize_bytes(bytes),
            Self::DateTime(instant) => instant.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Dict(dict) => dict.serialize(serializer),
        }
    }
}

impl Serialize for Dict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.len()))?;
        for (key, value) in self {
            map.serialize_entry(key, value)?;
        }
        map.end()
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

impl<'de> Deserialize<'de> for Dict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.deserialize_map(ValueVisitor)? {
            Value::Dict(dict) => Ok(dict),
            other => Err(de::Error::invalid_type(
                Unexpected::Other(other.kind().name()),
                &"a dictionary",
            )),
        }
    }
}

struct ValueVisitor;

macro_rules! scalars {
    ($($method:ident($ty:ty) $variant:ident)*) => {$(
        fn $method<E>(self, value: $ty) -> Result<Value, E> {
            Ok(Value::$variant(value.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a BDSP value")
    }

    scalars! {
        visit_bool(bool) Bool
        visit_u64(u64) Integer
        visit_i64(i64) Integer
        visit_i128(i128) Integer
        visit_f32(f32) F32
        visit_f64(f64) F64
        visit_str(&str) String
        visit_string(String) String
        visit_bytes(&[u8]) Binary
        visit_byte_buf(Vec<u8>) Binary
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Value, E> {
        value.try_into().map(Value::Integer).map_err(E::custom)
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Undefined)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Undefined)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        Value::deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut dict = Dict::new();
        while let Some(key) = map.next_key_seed(Key)? {
            if core::ptr::eq(&*key, datetime::KEY) {
                return Ok(Value::DateTime(DateTime::from_millis(map.next_value()?)));
            }
            let value = map.next_value::<Value>()?;
            // This crate's deserializer shows a dictionary only where the input has one.
            let is_foreign = typeid::of::<A::Error>() != TypeId::of::<Error>();
            if let Some(text) = value.as_str().filter(|_| is_foreign && key == json::NUMBER) {
                return json::number(text).map_err(de::Error::custom);
            }
            dict.push(key, value);
        }
        Ok(Value::Dict(dict))
    }
}

/// Reads a key without moving it, if the format lets it be borrowed.
struct Key;

impl<'de> DeserializeSeed<'de> for Key {
    type Value = Cow<'de, str>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for Key {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string as a key")
    }

    fn visit_borrowed_str<E>(self, key: &'de str) -> Result<Self::Value, E> {
        Ok(Cow::Borrowed(key))
    }

    fn visit_str<E>(self, key: &str) -> Result<Self::Value, E> {
        Ok(Cow::Owned(key.into()))
    }
}
