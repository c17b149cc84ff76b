//! Shows serde a flattened field, or a missing one, as serde's own derive does.

use core::cell::Cell;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{DeserializeSeed, MapAccess, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use crate::decode::{Parts, Taken};
use crate::{Decoder, DictDecoder, Error, ErrorKind, serde as bridge};

type Name = &'static str;

/// Reads a flattened field with `read`. If that fails and the field is optional, `absent` gives it.
pub fn flattened<'de, T>(
    parts: &Parts<'_, 'de>,
    read: impl FnOnce(Flattened<'_, 'de>) -> Result<T, Error>,
    absent: impl FnOnce(Absent) -> Result<T, Error>,
) -> Result<T, Error> {
    let taken = &Cell::new(Taken::Nothing);
    let result = parts.shared_part(|input| read(Flattened { input, taken }), || taken.get());
    unless_optional(result, || absent(Absent).ok())
}

/// For serde, an optional part that does not fit is `None`. Damage and limits stay errors.
pub(super) fn unless_optional<T>(
    result: Result<T, Error>,
    missing: impl FnOnce() -> Option<T>,
) -> Result<T, Error> {
    use ErrorKind::{InvalidMagic, InvalidUtf8, TooDeep, TooLarge, Truncated};

    result.or_else(|error| match error.kind() {
        InvalidMagic | InvalidUtf8 | TooDeep | TooLarge | Truncated => Err(error),
        _ => missing().ok_or(error),
    })
}

/// The deserializer of a field whose key is missing. Only an option can be read from it.
pub struct Absent;

impl<'de> Deserializer<'de> for Absent {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::new(ErrorKind::MissingKey, "the key is missing"))
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_none()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// The deserializer of the entries that earlier parts left. What is asked of it tells which are taken.
pub struct Flattened<'a, 'de> {
    input: Decoder<'a, 'de>,
    taken: &'a Cell<Taken>,
}

impl<'de> Flattened<'_, 'de> {
    /// Goes on with the same entries, under the guard for recursion that enters no document.
    fn inner<T>(
        self,
        visit: impl FnOnce(Flattened<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let taken = self.taken;
        self.input
            .guard_recursion(|input| visit(Flattened { input, taken }))
    }
}

impl<'de> Deserializer<'de> for Flattened<'_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        bridge::Deserializer::new(self.input).deserialize_map(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: Name,
        keys: &'static [Name],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.taken.set(Taken::Keys(keys));
        let dict = self.input.dict()?;
        visitor.visit_map(OwnEntries { dict, keys })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: Name,
        variants: &'static [Name],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.taken.set(Taken::Claimed);
        bridge::Deserializer::new(self.input).deserialize_enum(name, variants, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.inner(|inner| visitor.visit_some(inner))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: Name,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.inner(|inner| visitor.visit_newtype_struct(inner))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: Name,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf seq tuple
        tuple_struct map identifier
    }
}

/// The entries that have one of a struct's keys.
struct OwnEntries<'a, 'de> {
    dict: DictDecoder<'a, 'de>,
    keys: &'static [Name],
}

impl<'de> MapAccess<'de> for OwnEntries<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        while let Some(key) = self.dict.key()? {
            if self.keys.contains(&key) {
                return seed
                    .deserialize(BorrowedStrDeserializer::new(key))
                    .map(Some);
            }
        }
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.dict
            .value_with(|input| seed.deserialize(bridge::Deserializer::new(input)))
    }
}
