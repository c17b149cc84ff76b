//! The keys of maps, which are strings whatever their Rust type.

use alloc::{format, string::String};
use core::fmt::Write;

use serde::de::Visitor;
use serde::{Serialize, forward_to_deserialize_any};

use super::Deserializer;
use super::scalar::{Capture, Scalar};
use crate::encode::bridge::Writer;
use crate::error::Excerpt;
use crate::{DecodeKey, Decoder, EncodeKey, Error, ErrorKind, wire};

/// A key that is being written.
#[derive(Clone, Copy)]
pub(super) enum Key<'a> {
    Text(&'a str),
    Integer(i128),
}

impl Key<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write(self, writer: &mut Writer<'_>) -> Result<(), Error> {
        match self {
            Self::Text(text) => writer.string(text),
            // Dividing 64 bits by ten is much the quicker.
            Self::Integer(wide) => writer
                .value_with(|out| match i64::try_from(wide) {
                    Ok(narrow) => narrow.encode_key(out),
                    Err(_) => wide.encode_key(out),
                })
                .map(drop),
        }
    }

    pub(super) fn append_to(self, text: &mut String) -> Result<(), Error> {
        match self {
            Self::Text(key) => text.write_str(key),
            Self::Integer(key) => write!(text, "{key}"),
        }
        .map_err(Error::custom)
    }
}

/// Shows `key` to `take`, unless it is of a type that no key can have.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn capture<K: Serialize + ?Sized>(
    key: &K,
    take: impl FnOnce(Key<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    key.serialize(Capture(|scalar: Scalar<'_>| {
        take(match scalar {
            Scalar::Text(text) => Key::Text(text),
            Scalar::Integer(integer) => Key::Integer(integer),
            Scalar::Other(what) => return Err(not_a_key(what)),
        })
    }))
}

#[cold]
fn not_a_key(what: &str) -> Error {
    let message = format!("a key is {what}, not a string, an integer or a unit variant");
    Error::new(ErrorKind::TypeMismatch, message)
}

/// Reads a key, or the name of a field.
pub(super) struct KeyDeserializer<'a, 'de>(pub(super) Decoder<'a, 'de>);

impl<'de> KeyDeserializer<'_, 'de> {
    /// Takes only the one way to write each integer, or `"1"` and `"01"` would collide unseen.
    fn integer<T: DecodeKey<'de>>(self) -> Result<T, Error> {
        let text = wire::text_of(self.0.rest());
        if let [b'+', ..] | [b'0', _, ..] | [b'-', b'0', ..] = text.as_bytes() {
            let message = format!("the key {} is not a plain decimal number", Excerpt(&text));
            return Err(Error::new(ErrorKind::OutOfRange, message));
        }
        T::decode_key(self.0)
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            visitor.$visit(self.integer()?)
        }
    )*};
}

impl<'de> serde::Deserializer<'de> for KeyDeserializer<'_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_borrowed_str(self.0.string()?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_any(visitor)
    }

    integers! {
        deserialize_u8 visit_u8
        deserialize_u16 visit_u16
        deserialize_u32 visit_u32
        deserialize_u64 visit_u64
        deserialize_u128 visit_u128
        deserialize_i8 visit_i8
        deserialize_i16 visit_i16
        deserialize_i32 visit_i32
        deserialize_i64 visit_i64
        deserialize_i128 visit_i128
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.0
            .guard_recursion(|input| visitor.visit_newtype_struct(KeyDeserializer(input)))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        Deserializer::new(self.0).deserialize_enum(name, variants, visitor)
    }

    forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct
        map struct ignored_any
    }
}
