//! The deserializer, and what it gives a visitor to read a list, a dictionary, a variant or a key.

use alloc::format;
use core::any::TypeId;
use core::marker::PhantomData;

use serde::de::value::{BorrowedStrDeserializer, SeqDeserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer as _, Visitor};
use serde::forward_to_deserialize_any;

use super::{PHANTOM_DATA, datetime, json};
use crate::error::Excerpt;
use crate::v1::VariantReader;
use crate::wire::{self, magic};
use crate::{
    DateTime, DecodeKey, Decoder, DictDecoder, Error, ErrorKind, Kind, ListDecoder, Value,
};

/// A serde deserializer that reads one value, for tools that take one, such as a seed.
///
/// It is human-readable in serde's sense, so types with two forms choose their text.
pub struct Deserializer<'a, 'de>(Decoder<'a, 'de>);

/// Reads a field that is marked `#[bdsp(with = "bdsp_runtime::serde")]`.
#[inline]
pub fn decode<'de, T: Deserialize<'de>>(input: Decoder<'_, 'de>) -> Result<T, Error> {
    read(PhantomData, input)
}

/// Reads one whole value with `seed`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read<'de, S: DeserializeSeed<'de>>(seed: S, input: Decoder<'_, 'de>) -> Result<S::Value, Error> {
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

/// Serde's own impl for a `&mut` access would put a call around each item, so this holds the references.
struct Items<'i, 'a, 'de> {
    list: &'i mut ListDecoder<'a, 'de>,
    /// A visitor may drop an error to keep the items that it can read. Damage hides those after it.
    has_failed: &'i mut bool,
}

impl<'a, 'de> Items<'_, 'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<V: Visitor<'de>>(
        mut list: ListDecoder<'a, 'de>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut has_failed = false;
        let value = visitor.visit_seq(Items {
            list: &mut list,
            has_failed: &mut has_failed,
        })?;
        if has_failed {
            list.check_extents()?;
        }
        list.end().map(|()| value)
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let item = self.list.item_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| read(seed, input),
        );
        if item.is_err() {
            *self.has_failed = true;
        }
        item
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Error> {
        self.next_element_seed(PhantomData)
    }

    /// A list states only its bytes, so its items are counted, if they are few.
    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.list.count_if_few()
    }
}

/// The items of an empty list. A visitor compiles to almost nothing for it.
struct NoItems;

impl<'de> de::SeqAccess<'de> for NoItems {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        _: S,
    ) -> Result<Option<S::Value>, Error> {
        Ok(None)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(0)
    }
}

struct Entries<'a, 'de>(DictDecoder<'a, 'de>);

impl<'de> de::MapAccess<'de> for Entries<'_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.0.key_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| seed.deserialize(KeyDeserializer(input)),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.0.value_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| read(seed, input),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>, Error> {
        self.next_key_seed(PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, Error> {
        self.next_value_seed(PhantomData)
    }
}

struct Variant<'a, 'de> {
    reader: VariantReader<'a, 'de>,
    /// Whether only `#[serde(other)]` can take this, and so must drop its payload.
    is_other: bool,
}

impl<'a, 'de> Variant<'a, 'de> {
    #[inline]
    fn open(input: Decoder<'a, 'de>, known: &'static [&'static str]) -> Result<Self, Error> {
        let has_payload = input.kind()? == Kind::Dict;
        let reader = VariantReader::open(input, known)?;
        let is_other = has_payload && !known.contains(&reader.name());
        Ok(Self { reader, is_other })
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        match seed.deserialize(BorrowedStrDeserializer::<Error>::new(self.reader.name())) {
            Ok(variant) => Ok((variant, self)),
            // The reader knows where the name is.
            Err(error) if error.kind() == ErrorKind::UnknownVariant => Err(self.reader.unknown()),
            Err(error) => Err(error),
        }
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, 'de> {
    type Error = Error;

    #[inline]
    fn unit_variant(self) -> Result<(), Error> {
        if self.is_other {
            return self.reader.payload(|input| input.skip());
        }
        self.reader.unit(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.reader.payload(|input| read(seed, input))
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Error> {
        self.reader
            .payload(|input| Deserializer(input).deserialize_tuple_struct("", len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.reader
            .payload(|input| Deserializer(input).deserialize_struct("", keys, visitor))
    }
}

/// Reads a key, or the name of a field.
struct KeyDeserializer<'a, 'de>(Decoder<'a, 'de>);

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
        Deserializer(self.0).deserialize_enum(name, variants, visitor)
    }

    forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf option unit unit_struct seq tuple tuple_struct
        map struct ignored_any
    }
}
