//! `IndexMap` and `IndexSet`, in their order.

use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use crate::encode::{Key, KeyClaim, Size};
use crate::types::COLLECTION;
use crate::types::key::Lookup;
use crate::types::map::{Order, decode_map_into, encode_map, insert_all, lookup};
use crate::{Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error};

lookup!(IndexMap<K, V, S>, <K, V, S> where K: Eq + Hash, S: BuildHasher);

impl<K: EncodeKey, V: Encode, S> Encode for IndexMap<K, V, S> {
    const SIZE: Size = COLLECTION;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode_map(self.iter(), out)
    }

    fn key_claim(_: Option<&Self>, _: Key<'_>) -> KeyClaim {
        KeyClaim::TakesAll
    }
}

impl<'de, K, V, S> Decode<'de> for IndexMap<K, V, S>
where
    K: DecodeKey<'de> + Eq + Hash,
    V: Decode<'de>,
    S: BuildHasher + Default,
{
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        insert_all(input.dict()?, Self::default(), Self::insert)
    }

    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        decode_map_into(input, place, Order::Insertion, |dict| {
            insert_all(dict, Self::default(), Self::insert)
        })
    }
}

impl<T: Encode, S> Encode for IndexSet<T, S> {
    const SIZE: Size = COLLECTION;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        out.sequence(self.iter())
    }
}

impl<'de, T: Decode<'de> + Eq + Hash, S: BuildHasher + Default> Decode<'de> for IndexSet<T, S> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        Ok(Self::from_iter(input.list()?.collect::<T>()?))
    }
}
