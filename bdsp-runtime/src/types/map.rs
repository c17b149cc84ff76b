//! Maps, which are written as dictionaries.

use alloc::{collections::BTreeMap, format, vec::Vec};
use core::borrow::Borrow;
use core::ptr;

use super::COLLECTION;
use super::key::Lookup;
use crate::encode::{Document, Key, KeyClaim, Prepended, Prepender, Shape, Size};
use crate::{
    Decode, DecodeKey, Decoder, DictDecoder, Encode, EncodeKey, Encoded, Encoder, Error, ErrorKind,
    Internal, wire,
};

pub(crate) fn encode_map<'a, 'e, K: EncodeKey + 'a, V: Encode + 'a>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
    out: Encoder<'e>,
) -> Result<Encoded<'e>, Error> {
    let min_body = entries
        .len()
        .saturating_mul(V::SIZE.min().saturating_add(2));
    let mut dict = Document::unbounded_dict(out, min_body)?;
    for (key, value) in entries {
        dict = dict.next_item()?.write(|out| MapKey(key).encode(out))?;
        dict = dict
            .write(|out| value.encode(out))
            .map_err(|error| in_key(error, key))?;
    }
    dict.end()
}

#[inline]
pub(crate) fn encode_map_backward<'a, 'e, K: EncodeKey + 'a, V: Encode + 'a>(
    entries: impl DoubleEndedIterator<Item = (&'a K, &'a V)>,
    out: Prepender<'e>,
) -> Prepended<'e> {
    let dict = out.document(COLLECTION).each(
        entries.rev(),
        #[cfg_attr(not(debug_assertions), inline(always))]
        |dict, (key, value)| {
            dict.item(value)
                .value(|out| key.encode_key_backward(out, Internal))
        },
    );
    dict.dict()
}

/// Writes a key, and refuses one that is not a string.
struct MapKey<'a, K>(&'a K);

impl<K: EncodeKey> Encode for MapKey<'_, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        let done = self.0.encode_key(out)?;
        if matches!(done.shape(), Shape::String | Shape::Name) {
            return Ok(done);
        }
        Err(key_is_no_string(core::any::type_name::<K>()))
    }
}

#[cold]
fn key_is_no_string(key_type: &str) -> Error {
    let message = format!("a key of type `{key_type}` is not a string");
    Error::new(ErrorKind::TypeMismatch, message)
}

/// Adds `key` to the path. Its text is only known by writing it.
#[cold]
fn in_key<K: EncodeKey>(error: Error, key: &K) -> Error {
    let bytes = crate::to_vec(&[MapKey(key)]).unwrap_or_default();
    match crate::from_slice::<[&str; 1]>(&bytes) {
        Ok([text]) => error.in_key(text),
        Err(_) => error,
    }
}

/// Adds the entries left in `dict` to `map` with `insert`, which gives the value that a key had.
pub(crate) fn insert_all<'de, M, K: DecodeKey<'de>, V: Decode<'de>>(
    mut dict: DictDecoder<'_, 'de>,
    mut map: M,
    insert: impl Fn(&mut M, K, V) -> Option<V>,
) -> Result<M, Error> {
    while let Some(key) = dict.key_with(K::decode_key)? {
        if insert(&mut map, key, dict.value()?).is_some() {
            return Err(dict.repeated_key());
        }
    }
    Ok(map)
}

/// Builds a B-tree in one pass for as long as keys ascend, as they do if a B-tree wrote them.
pub(crate) fn sorted_map<'de, M, K, V>(
    mut dict: DictDecoder<'_, 'de>,
    insert: impl Fn(&mut M, K, V) -> Option<V>,
) -> Result<M, Error>
where
    M: Default + FromIterator<(K, V)>,
    K: DecodeKey<'de> + Ord,
    V: Decode<'de>,
{
    let mut ascending = Vec::<(K, V)>::new();
    // For a few entries, the vector would cost more than it saves.
    if dict.bytes_left() <= wire::NARROW {
        return insert_all(dict, M::default(), insert);
    }
    while let Some(key) = dict.key_with(K::decode_key)? {
        let value = dict.value()?;
        if ascending.last().is_some_and(|(last, _)| *last >= key) {
            let mut map = M::from_iter(ascending);
            if insert(&mut map, key, value).is_some() {
                return Err(dict.repeated_key());
            }
            return insert_all(dict, map, insert);
        }
        ascending.push((key, value));
    }
    Ok(M::from_iter(ascending))
}

/// Whether a map keeps the order in which its keys came.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Own,
    #[cfg(any(feature = "indexmap", feature = "serde_json"))]
    Insertion,
}

/// Reads each value into the one that `map` has, if its keys are just those of the input.
/// Otherwise it replaces the map with what `read` makes.
pub(crate) fn decode_map_into<'de, M: Lookup<K, Value: Decode<'de>>, K: DecodeKey<'de>>(
    input: Decoder<'_, 'de>,
    map: &mut M,
    order: Order,
    read: impl FnOnce(DictDecoder<'_, 'de>) -> Result<M, Error>,
) -> Result<(), Error> {
    let mut dict = input.dict()?;
    if map.count() == 0 || !has_same_keys(dict.fork(), map, order) {
        *map = read(dict)?;
        return Ok(());
    }
    while let Some(found) = dict.key_with(|input| K::look_up(input, map, Internal))? {
        let place = found.ok_or_else(|| Error::custom("a key was read as two different ones"))?;
        dict.value_with(|input| Decode::decode_into(input, place))?;
    }
    Ok(())
}

/// Whether each key of `map` is in `dict` once, and no other is. The address of a
/// value tells which key was found.
#[inline(never)]
fn has_same_keys<'de, M: Lookup<K>, K: DecodeKey<'de>>(
    mut dict: DictDecoder<'_, 'de>,
    map: &mut M,
    order: Order,
) -> bool {
    let len = map.count();
    let (mut few, mut many, mut most);
    let addresses = match len {
        ..=32 => {
            few = [0; 32];
            &mut few[..len]
        }
        33..=1024 => {
            many = [0; 1024];
            &mut many[..len]
        }
        _ => {
            most = alloc::vec![0; len];
            &mut most[..]
        }
    };
    for address in addresses.iter_mut() {
        let Ok(Some(Some(value))) = dict.key_with(|input| K::look_up(input, map, Internal)) else {
            return false;
        };
        *address = ptr::from_mut(value).addr();
    }
    if order == Order::Own {
        addresses.sort_unstable();
    }
    addresses.is_sorted_by(|a, b| a < b) && matches!(dict.key(), Ok(None))
}

impl<K: Ord, V> Lookup<K> for BTreeMap<K, V> {
    type Value = V;

    fn count(&self) -> usize {
        self.len()
    }

    fn by_key(&mut self, key: &K) -> Option<&mut V> {
        self.get_mut::<K>(key)
    }

    fn by_text(&mut self, text: &str) -> Option<&mut V>
    where
        K: Borrow<str>,
    {
        self.get_mut(text)
    }
}

impl<K: EncodeKey, V: Encode> Encode for BTreeMap<K, V> {
    const SIZE: Size = COLLECTION;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode_map(self.iter(), out)
    }

    backward!(|map, out| encode_map_backward(map.iter(), out));

    fn key_claim(_: Option<&Self>, _: Key<'_>) -> KeyClaim {
        KeyClaim::TakesAll
    }
}

impl<'de, K: DecodeKey<'de> + Ord, V: Decode<'de>> Decode<'de> for BTreeMap<K, V> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        sorted_map(input.dict()?, Self::insert)
    }

    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        decode_map_into(input, place, Order::Own, |dict| {
            sorted_map(dict, Self::insert)
        })
    }
}

/// Implements the traits for a `$map` of `K` to `V` that has the hasher `S`.
#[cfg(any(feature = "std", feature = "hashbrown", feature = "indexmap"))]
macro_rules! hash_map {
    ($map:ty, $order:expr) => {
        const _: () = {
            use core::borrow::Borrow;
            use core::hash::{BuildHasher, Hash};

            use $crate::encode::{Key, KeyClaim, Size};
            use $crate::types::map::{decode_map_into, encode_map, insert_all};
            use $crate::types::{COLLECTION, key::Lookup};
            use $crate::{Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder, Error};

            impl<K: Eq + Hash, V, S: BuildHasher> Lookup<K> for $map {
                type Value = V;

                fn count(&self) -> usize {
                    self.len()
                }

                fn by_key(&mut self, key: &K) -> Option<&mut V> {
                    self.get_mut::<K>(key)
                }

                fn by_text(&mut self, text: &str) -> Option<&mut V>
                where
                    K: Borrow<str>,
                {
                    self.get_mut(text)
                }
            }

            impl<K: EncodeKey, V: Encode, S> Encode for $map {
                const SIZE: Size = COLLECTION;

                fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                    encode_map(self.iter(), out)
                }

                fn key_claim(_: Option<&Self>, _: Key<'_>) -> KeyClaim {
                    KeyClaim::TakesAll
                }
            }

            impl<'de, K, V, S> Decode<'de> for $map
            where
                K: DecodeKey<'de> + Eq + Hash,
                V: Decode<'de>,
                S: BuildHasher + Default,
            {
                fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                    insert_all(input.dict()?, Self::default(), Self::insert)
                }

                fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
                    decode_map_into(input, place, $order, |dict| {
                        insert_all(dict, Self::default(), Self::insert)
                    })
                }
            }
        };
    };
}

#[cfg(any(feature = "hashbrown", feature = "indexmap"))]
pub(super) use hash_map;

#[cfg(feature = "std")]
hash_map!(std::collections::HashMap<K, V, S>, Order::Own);
