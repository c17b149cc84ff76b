//! The types that can be the keys of a map.

use alloc::{borrow::Cow, string::String};
use core::borrow::Borrow;
use core::num::NonZero;

use crate::encode::{Prepended, Prepender};
use crate::error::Excerpt;
use crate::wire::magic;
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.encode(out)
    }

    #[doc(hidden)]
    #[inline]
    fn encode_key_backward<'e>(&self, out: Prepender<'e>, _: Internal) -> Prepended<'e> {
        out.give_up()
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

macro_rules! text_keys {
    ($($ty:ty)*) => {$(
        impl EncodeKey for $ty {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode_key_backward<'e>(&self, out: Prepender<'e>, _: Internal) -> Prepended<'e> {
                self.encode_backward(out)
            }
        }
    )*};
}

text_keys!(str String char);
owned_text_key!(String);
impl DecodeKey<'_> for char {}
impl<'de: 'a, 'a> DecodeKey<'de> for &'a str {}
impl<'de: 'a, 'a> DecodeKey<'de> for Cow<'a, str> {}

macro_rules! integer_keys {
    ($($ty:ident)*) => {$(
        impl EncodeKey for $ty {
            #[inline]
            fn encode_key<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                let mut text = [0; _];
                let magnitude = self.abs_diff(0) as u128;
                out.string(decimal(self.cmp(&0).is_lt(), magnitude, &mut text))
            }

            #[inline]
            fn encode_key_backward<'e>(&self, out: Prepender<'e>, _: Internal) -> Prepended<'e> {
                let mut text = [0; _];
                let magnitude = self.abs_diff(0) as u128;
                out.sized(magic::STRING, decimal(self.cmp(&0).is_lt(), magnitude, &mut text))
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

/// Spells an integer at the end of `text`, which has room for 39 digits in eights, and a sign.
#[inline(always)]
fn decimal(is_negative: bool, mut magnitude: u128, text: &mut [u8; 41]) -> &[u8] {
    const EIGHT_DIGITS: u64 = 100_000_000;

    let mut start = text.len();
    loop {
        // Dividing 128 bits is a call.
        let (higher, lowest) = match u64::try_from(magnitude) {
            Ok(word) => ((word / EIGHT_DIGITS).into(), word % EIGHT_DIGITS),
            Err(_) => {
                let higher = magnitude / u128::from(EIGHT_DIGITS);
                (
                    higher,
                    (magnitude - higher * u128::from(EIGHT_DIGITS)) as u64,
                )
            }
        };
        let digits = digit_bytes(lowest);
        start -= 8;
        text[start..][..8].copy_from_slice(&(digits | u64::from_ne_bytes([b'0'; 8])).to_le_bytes());
        if higher == 0 {
            // Leading zeros go, but for the last digit.
            start += (digits | 1 << 56).trailing_zeros() as usize / 8;
            text[start - 1] = b'-';
            return &text[start - usize::from(is_negative)..];
        }
        magnitude = higher;
    }
}

/// The eight digits of `number` in the bytes of a word, the first in the lowest. Each step halves
/// every group of digits at once, and divides by multiplying.
#[inline(always)]
fn digit_bytes(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

#[inline]
fn parse_key<T: core::str::FromStr>(input: Decoder<'_, '_>, target: &str) -> Result<T, Error> {
    let text = input.string()?;
    text.parse()
        .map_err(|_| Error::out_of_range(format_args!("the key {}", Excerpt(text)), target))
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::decimal;

    #[test]
    fn integers_are_spelled_as_by_display() {
        let every_group = (0..10_000).flat_map(|group| [group, group * 10_000 + (9_999 - group)]);
        let edges = (0..39).flat_map(|digits| [0, 1].map(|less| 10u128.pow(digits) - less));
        let words = [u64::MAX.into(), 1 << 64, u128::MAX];
        for number in every_group.chain(edges).chain(words) {
            let spelled = format!("-{number}").into_bytes();
            assert_eq!(decimal(true, number, &mut [0; _]), spelled);
            assert_eq!(decimal(false, number, &mut [0; _]), &spelled[1..]);
        }
    }
}
