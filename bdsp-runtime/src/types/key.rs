//! The types that can be the keys of a map.

use alloc::{borrow::Cow, string::String};
use core::borrow::Borrow;
use core::num::NonZero;

use crate::error::Excerpt;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, Internal};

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

    /// Reads a key, and finds its value in `map`.
    #[doc(hidden)]
    #[inline]
    fn look_up<'m, M: Lookup<Self>>(
        input: Decoder<'_, 'de>,
        map: &'m mut M,
        _: Internal,
    ) -> Result<Option<&'m mut M::Value>, Error> {
        Ok(map.by_key(&Self::decode_key(input)?))
    }
}

/// A map in which a string finds its value without being allocated.
pub trait Lookup<K> {
    type Value;

    fn count(&self) -> usize;

    fn by_key(&mut self, key: &K) -> Option<&mut Self::Value>;

    fn by_text(&mut self, text: &str) -> Option<&mut Self::Value>
    where
        K: Borrow<str>;
}

/// Implements `DecodeKey` for a type that owns its text.
macro_rules! owned_text_key {
    ($ty:ty) => {
        impl<'de> $crate::DecodeKey<'de> for $ty {
            #[inline]
            fn look_up<'m, M: $crate::types::key::Lookup<Self>>(
                input: Decoder<'_, 'de>,
                map: &'m mut M,
                _: Internal,
            ) -> Result<Option<&'m mut M::Value>, Error> {
                Ok(map.by_text(input.string()?))
            }
        }
    };
}

pub(super) use owned_text_key;

impl EncodeKey for str {}
impl EncodeKey for String {}
impl EncodeKey for char {}
owned_text_key!(String);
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
