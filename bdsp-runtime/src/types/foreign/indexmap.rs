//! `IndexMap` and `IndexSet`, in their order.

use core::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use crate::encode::Size;
use crate::types::COLLECTION;
use crate::types::map::{decode_map, encode_map};
use crate::{Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error};

impl<K: EncodeKey, V: Encode, S> Encode for IndexMap<K, V, S> {
    const SIZE: Size = COLLECTION;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode_map(self.iter(), out)
    }
}

impl<'de, K, V, S> Decode<'de> for IndexMap<K, V, S>
where
    K: DecodeKey<'de> + Eq + Hash,
    V: Decode<'de>,
    S: BuildHasher + Default,
{
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        decode_map(input, Self::insert)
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
