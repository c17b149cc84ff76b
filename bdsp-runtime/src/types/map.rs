//! Maps, and the types that can be their keys.

use alloc::{borrow::Cow, collections::BTreeMap, format, string::String};
use core::num::NonZero;

use super::COLLECTION;
use crate::encode::{Document, Shape, Size};
use crate::error::Excerpt;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, ErrorKind};

/// A type that can be written as the key of a map. Keys are strings, so an integer is written in
/// decimal.
///
/// The derive implements this for enums of unit variants and for newtypes of keys. For a type of
/// your own that is written as a string, the impl is empty.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the key of a map in BDSP",
    label = "keys are strings, integers, enums of unit variants, or newtypes of those",
    note = "for other keys, use a `Vec` of pairs"
)]
pub trait EncodeKey: Encode {
    /// Writes this key as a string. Writing anything else makes the map fail.
    #[inline]
    fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.encode(out)
    }
}

/// A type that can be read from the key of a map. See [`EncodeKey`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the key of a map in BDSP",
    label = "keys are strings, integers, enums of unit variants, or newtypes of those",
    note = "for other keys, use a `Vec` of pairs"
)]
pub trait DecodeKey<'de>: Decode<'de> {
    /// Reads this key from a string.
    #[inline]
    fn decode_key(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        Self::decode(input)
    }
}

impl EncodeKey for str {}
impl EncodeKey for String {}
impl EncodeKey for char {}
impl DecodeKey<'_> for String {}
impl DecodeKey<'_> for char {}
impl<'de: 'a, 'a> DecodeKey<'de> for &'a str {}
impl<'de: 'a, 'a> DecodeKey<'de> for Cow<'a, str> {}

macro_rules! integer_keys {
    ($($ty:ident)*) => {$(
        impl EncodeKey for $ty {
            #[inline]
            fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                // Room for the 39 digits of a 128-bit integer, and a sign.
                let mut text = [b'-'; 40];
                let (mut start, mut magnitude) = (text.len(), self.abs_diff(0));
                while start == text.len() || magnitude != 0 {
                    start -= 1;
                    text[start] = b'0' + (magnitude % 10) as u8;
                    magnitude /= 10;
                }
                out.string(&text[start - usize::from(self.cmp(&0).is_lt())..])
            }
        }

        impl EncodeKey for NonZero<$ty> {
            fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                self.get().encode_key(out)
            }
        }

        impl<'de> DecodeKey<'de> for $ty {
            fn decode_key(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                parse_key(input, stringify!($ty))
            }
        }

        impl<'de> DecodeKey<'de> for NonZero<$ty> {
            fn decode_key(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                parse_key(input, concat!("NonZero<", stringify!($ty), ">"))
            }
        }
    )*};
}

integer_keys!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[inline]
fn parse_key<T: core::str::FromStr>(input: Decoder<'_, '_>, target: &str) -> Result<T, Error> {
    let text = input.string()?;
    text.parse()
        .map_err(|_| Error::out_of_range(format_args!("the key {}", Excerpt(text)), target))
}

pub(crate) fn encode_map<'a, 'e, K: EncodeKey + 'a, V: Encode + 'a>(
    entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
    out: Encoder<'e>,
) -> Result<Encoded<'e>, Error> {
    let min_body = entries
        .len()
        .saturating_mul(V::SIZE.min().saturating_add(2));
    let mut dict = Document::growing(out, Shape::Dict, min_body)?;
    for (key, value) in entries {
        dict = dict.checked().write(|out| Key(key).encode(out))?;
        dict = dict
            .write(|out| value.encode(out))
            .map_err(|error| in_key(error, key))?;
    }
    dict.end()
}

/// Writes a key, and refuses one that is not a string.
struct Key<'a, K>(&'a K);

impl<K: EncodeKey> Encode for Key<'_, K> {
    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        let done = self.0.encode_key(out)?;
        if matches!(done.shape(), Shape::String | Shape::Name) {
            return Ok(done);
        }
        let message = format!(
            "a key of type `{}` is not a string",
            core::any::type_name::<K>()
        );
        Err(Error::new(ErrorKind::TypeMismatch, message))
    }
}

/// Adds `key` to the path. Its text is only known by writing it.
#[cold]
fn in_key<K: EncodeKey>(error: Error, key: &K) -> Error {
    let bytes = crate::to_vec(&[Key(key)]).unwrap_or_default();
    match crate::from_slice::<[&str; 1]>(&bytes) {
        Ok([text]) => error.in_key(text),
        Err(_) => error,
    }
}

/// Reads each entry into a new map with `insert`, which gives the value that the key had before.
pub(crate) fn decode_map<'de, M: Default, K: DecodeKey<'de>, V: Decode<'de>>(
    input: Decoder<'_, 'de>,
    insert: impl Fn(&mut M, K, V) -> Option<V>,
) -> Result<M, Error> {
    let (mut dict, mut map) = (input.dict()?, M::default());
    while let Some(key) = dict.key_with(K::decode_key)? {
        if insert(&mut map, key, dict.value()?).is_some() {
            return Err(dict.repeated_key());
        }
    }
    Ok(map)
}

impl<K: EncodeKey, V: Encode> Encode for BTreeMap<K, V> {
    const SIZE: Size = COLLECTION;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode_map(self.iter(), out)
    }
}

impl<'de, K: DecodeKey<'de> + Ord, V: Decode<'de>> Decode<'de> for BTreeMap<K, V> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        decode_map(input, Self::insert)
    }
}

#[cfg(feature = "std")]
impl<K: EncodeKey, V: Encode, S> Encode for std::collections::HashMap<K, V, S> {
    const SIZE: Size = COLLECTION;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode_map(self.iter(), out)
    }
}

#[cfg(feature = "std")]
impl<'de, K, V, S> Decode<'de> for std::collections::HashMap<K, V, S>
where
    K: DecodeKey<'de> + Eq + core::hash::Hash,
    V: Decode<'de>,
    S: core::hash::BuildHasher + Default,
{
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        decode_map(input, Self::insert)
    }
}
