//! Lists, dictionaries and variants while a serde visitor reads them.

use core::marker::PhantomData;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer as _, Visitor};

use super::de::{Deserializer, read};
use super::key::KeyDeserializer;
use crate::v1::VariantReader;
use crate::{Decoder, DictDecoder, Error, ErrorKind, Kind, ListDecoder};

/// Serde's own impl for a `&mut` access would put a call around each item, so this holds the references.
pub(super) struct Items<'i, 'a, 'de> {
    list: &'i mut ListDecoder<'a, 'de>,
    /// A visitor may drop an error to keep the items that it can read. Damage hides those after it.
    has_failed: &'i mut bool,
}

impl<'a, 'de> Items<'_, 'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit<V: Visitor<'de>>(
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
pub(super) struct NoItems;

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

pub(super) struct Entries<'a, 'de>(pub(super) DictDecoder<'a, 'de>);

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

pub(super) struct Variant<'a, 'de> {
    reader: VariantReader<'a, 'de>,
    /// Whether only `#[serde(other)]` can take this, and so must drop its payload.
    is_other: bool,
}

impl<'a, 'de> Variant<'a, 'de> {
    #[inline]
    pub(super) fn open(
        input: Decoder<'a, 'de>,
        known: &'static [&'static str],
    ) -> Result<Self, Error> {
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
            .payload(|input| Deserializer::new(input).deserialize_tuple_struct("", len, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.reader
            .payload(|input| Deserializer::new(input).deserialize_struct("", keys, visitor))
    }
}
