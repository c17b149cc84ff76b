//! The deserializer.

use core::any::TypeId;

use serde::de::value::SeqDeserializer;
use serde::de::{DeserializeSeed, Visitor};

use super::access::{Entries, Items, NoItems, Variant};
use super::{PHANTOM_DATA, datetime, json};
use crate::wire::magic;
use crate::{DateTime, Decoder, Error, Kind, Value};

/// A serde deserializer that reads one value, for tools that take one, such as a seed.
///
/// It is human-readable in serde's sense, so types with two forms choose their text.
pub struct Deserializer<'a, 'de>(Decoder<'a, 'de>);

/// Reads one whole value with `seed`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read<'de, S: DeserializeSeed<'de>>(
    seed: S,
    input: Decoder<'_, 'de>,
) -> Result<S::Value, Error> {
    seed.deserialize(Deserializer(input))
}

impl<'a, 'de> Deserializer<'a, 'de> {
    /// Reads from `input`, which a [`Decode`](crate::Decode) impl is given.
    pub fn new(input: Decoder<'a, 'de>) -> Self {
        Self(input)
    }

    /// Visits a dictionary, whose keys may repeat.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dict<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_map(Entries(self.0.dict()?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        Items::visit(self.0.list()?, visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_binary(&self) -> bool {
        matches!(self.0.rest(), [first, ..] if first & !magic::WIDTH == magic::BINARY)
    }

    /// Visits binary as the sequence of integers that `Vec<u8>` and `[u8; N]` ask for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes_one_by_one<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        #[inline(never)]
        fn visit<'de, V: Visitor<'de>>(bytes: &[u8], visitor: V) -> Result<V::Value, Error> {
            let bytes = SeqDeserializer::new(bytes.iter().copied());
            serde::Deserializer::deserialize_any(bytes, visitor)
        }

        visit(self.0.binary()?, visitor)
    }

    /// Visits the dictionary that a `RawValue` is written as.
    fn raw_json<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.kind()? {
            Kind::Dict => self.dict(visitor),
            _ => Err(self.0.refuse("JSON text that a `RawValue` wrote")),
        }
    }

    #[inline]
    fn integer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.decode::<i128>()? {
            negative @ ..0 => visitor.visit_i64(negative as i64),
            other => visitor.visit_u64(other as u64),
        }
    }
}

/// Whether `T` holds all that BDSP does: binary as such, and keys that repeat.
fn is_exact<T>() -> bool {
    typeid::of::<T>() == TypeId::of::<Value>()
}

macro_rules! scalars {
    ($($method:ident $visit:ident)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            visitor.$visit(self.0.decode()?)
        }
    )*};
}

type Name = &'static str;

impl<'de> serde::Deserializer<'de> for Deserializer<'_, 'de> {
    type Error = Error;

    /// Binary is given as a sequence. Serde buffers what it is given here for `tag`, `untagged` and
    /// `flatten`, and would not let a `Vec<u8>` read buffered bytes.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.kind()? {
            Kind::Undefined => self.deserialize_unit(visitor),
            Kind::Bool => self.deserialize_bool(visitor),
            Kind::Integer => self.integer(visitor),
            Kind::Float if self.0.rest().first() == Some(&magic::F32) => {
                self.deserialize_f32(visitor)
            }
            Kind::Float => self.deserialize_f64(visitor),
            Kind::String => self.deserialize_string(visitor),
            Kind::Binary if is_exact::<V::Value>() => self.deserialize_bytes(visitor),
            Kind::Binary => self.bytes_one_by_one(visitor),
            Kind::DateTime => datetime::visit(self.0.decode()?, visitor),
            Kind::List => self.list(visitor),
            Kind::Dict => self.deserialize_map(visitor),
        }
    }

    scalars! {
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_bool visit_bool deserialize_f32 visit_f32 deserialize_f64 visit_f64
        deserialize_char visit_char deserialize_string visit_borrowed_str
        deserialize_identifier visit_borrowed_str
    }

    /// A type that asks for text may know its binary form too, as a UUID does.
    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.kind()? {
            Kind::Binary if typeid::of::<V::Value>() != TypeId::of::<&str>() => {
                self.deserialize_bytes(visitor)
            }
            _ => self.deserialize_string(visitor),
        }
    }

    #[inline]
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.kind()? {
            Kind::List => self.list(visitor),
            _ => visitor.visit_borrowed_bytes(self.0.binary()?),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_bytes(visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        if self.0.cursor().undefined() {
            return visitor.visit_none();
        }
        self.0
            .guard_recursion(|input| visitor.visit_some(Deserializer(input)))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.0.decode::<()>()?;
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: Name,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if name == PHANTOM_DATA {
            return self.deserialize_unit(visitor);
        }
        let mut dict = self.0.dict()?;
        while dict.key()?.is_some() {}
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: Name,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match name {
            json::RAW_VALUE => self.raw_json(visitor),
            datetime::NAME => visitor.visit_i64(self.0.decode::<DateTime>()?.millis()),
            _ => self
                .0
                .guard_recursion(|input| visitor.visit_newtype_struct(Deserializer(input))),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_binary() {
            return self.bytes_one_by_one(visitor);
        }
        match self.0.list()? {
            list if list.is_empty() => visitor.visit_seq(NoItems),
            list => Items::visit(list, visitor),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        match self.is_binary() {
            true => self.bytes_one_by_one(visitor),
            false => self.list(visitor),
        }
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: Name,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.list(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if !is_exact::<V::Value>() {
            self.0.check_distinct_keys()?;
        }
        self.dict(visitor)
    }

    /// A struct checks its own keys for repeats.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: Name,
        _: &'static [Name],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.dict(visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: Name,
        known: &'static [Name],
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_enum(Variant::open(self.0, known)?)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.0.skip()?;
        visitor.visit_unit()
    }
}
