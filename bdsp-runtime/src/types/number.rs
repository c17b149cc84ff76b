//! Integers and floats. Each has a branch-free path for the forms that it writes itself, and shares
//! a slow one for every other number.

use alloc::{borrow::Cow, vec::Vec};
use core::hint::{black_box, select_unpredictable};
use core::num::NonZero;

use crate::decode::{Borrowed, Family, Quick, Source};
use crate::encode::{Number, Prepended, Prepender, Size};
use crate::wire::magic;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, Internal, Kind};

#[derive(Clone, Copy)]
enum AnyNumber {
    Integer(i128),
    F32(f32),
    F64(f64),
}

/// The number at `rest`, in any form, and its length.
#[inline]
fn number(
    source: &Source<'_>,
    rest: &[u8],
    expected: &'static str,
) -> Result<(AnyNumber, usize), Error> {
    let (head, body) = source.value(rest)?;
    let bits = || {
        body.iter()
            .rfold(0, |bits, byte| bits << 8 | u64::from(*byte))
    };
    let number = match (head.kind(), rest[0]) {
        (Kind::Float, magic::F32) => AnyNumber::F32(f32::from_bits(bits() as u32)),
        (Kind::Float, _) => AnyNumber::F64(f64::from_bits(bits())),
        (Kind::Integer, ..magic::SIGNED) => AnyNumber::Integer(bits().into()),
        (Kind::Integer, _) => {
            let unused = 64 - 8 * body.len();
            AnyNumber::Integer(((bits() << unused) as i64 >> unused).into())
        }
        _ => return Err(source.refuse(rest, expected)),
    };
    Ok((number, head.len()))
}

#[inline(never)]
fn wide_integer(source: &Source<'_>, rest: &[u8], target: &str) -> Result<(i128, usize), Error> {
    let (float, len) = match number(source, rest, "an integer")? {
        (AnyNumber::Integer(integer), len) => return Ok((integer, len)),
        _ if source.has_exact_integers() => return Err(source.refuse(rest, "an integer")),
        (AnyNumber::F32(single), len) => (single.into(), len),
        (AnyNumber::F64(double), len) => (double, len),
    };
    // The cast saturates, and the nearest double to the saturated value is one too many.
    let whole = float as i128;
    if whole as f64 != float || whole == i128::MAX {
        return Err(Error::out_of_range(format_args!("{float:?}"), target).at(source.offset(rest)));
    }
    Ok((whole, len))
}

#[cold]
#[inline(never)]
fn any_integer<T>(source: &Source<'_>, rest: &[u8]) -> Result<(T, usize), Error>
where
    T: TryFrom<i128> + TryFrom<u128>,
{
    let target = core::any::type_name::<T>();
    #[cfg(all(feature = "schema", feature = "std"))]
    if let Some((wide, len)) = crate::wide_integers::stood_in_for(rest) {
        return Ok((wide.narrowed()?, len));
    }
    let (integer, len) = wide_integer(source, rest, target)?;
    match integer.try_into() {
        Ok(integer) => Ok((integer, len)),
        Err(_) => Err(Error::out_of_range(integer, target).at(source.offset(rest))),
    }
}

/// Lets `None` take the steps of a zero, so that no jump depends on which it is.
#[cfg_attr(not(debug_assertions), inline(always))]
fn or_zero<T: Copy>(option: &Option<T>, zero: &[T; 1]) -> T {
    // Unless the address is hidden, the compiler turns the choice into a jump around the load.
    *black_box(&select_unpredictable(option.is_some(), option.as_slice(), zero)[0])
}

/// The methods of `Encode` for a type whose little-endian `$bytes` are written as `$number`.
macro_rules! encode_number {
    (|$bytes:ident| $number:expr) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            let $bytes = self.to_le_bytes();
            Ok(out.number($number))
        }

        backward!(|value, out| {
            let $bytes = value.to_le_bytes();
            out.number($number)
        });

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode_option<'e>(
            option: &Option<Self>,
            out: Encoder<'e>,
            _: Internal,
        ) -> Result<Encoded<'e>, Error> {
            let $bytes = or_zero(option, const { &[0 as Self] }).to_le_bytes();
            Ok(out.number_or_undefined($number, option.is_none()))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode_option_backward<'e>(
            option: &Option<Self>,
            out: Prepender<'e>,
            _: Internal,
        ) -> Prepended<'e> {
            let $bytes = or_zero(option, const { &[0 as Self] }).to_le_bytes();
            out.number($number.or_undefined(option.is_none()))
        }

        // Loading the value first lets the compiler join the key and a constant magic in one store.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode_field<'e>(
            &self,
            key: &[u8],
            out: Encoder<'e>,
            _: Internal,
        ) -> Result<Encoded<'e>, Error> {
            let value = *self;
            value.encode(out.key(key)?)
        }
    };
}

/// The method of `Decode` that reads an `Option` of a type that is `$number` of its `$bits`.
macro_rules! optional_number {
    ($ty:ident, $family:expr, |$bits:ident| $number:expr) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn quick_option(input: Quick<'_, 'de>, _: Internal) -> Option<Option<Self>> {
            let option = input.optional_number::<{ size_of::<$ty>() }>($family)?;
            Some(option.map(|$bits| $number))
        }
    };
}

/// The methods of `Decode` for an integer.
macro_rules! decode_integer {
    ($ty:ident, $family:expr) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
            match input.cursor().number::<{ size_of::<$ty>() }>(&[], $family) {
                Some(bits) => Ok(bits as Self),
                None => input.slow_path(any_integer),
            }
        }

        quick!(|input| match (size_of::<Self>(), $family) {
            (1, Family::Unsigned) => input.fixed(magic::INTEGER).map(|[byte]| byte as Self),
            _ => Some(input.number::<{ size_of::<$ty>() }>($family)? as Self),
        });

        optional_number!($ty, $family, |bits| bits as Self);
    };
}

macro_rules! unsigned {
    ($($ty:ident $({ $($encode:item)* } { $($decode:item)* })?)*) => {$(
        impl Encode for $ty {
            const SIZE: Size = Size::scalar(2, 1 + size_of::<Self>());

            encode_number!(|bytes| Number::unsigned(magic::INTEGER, bytes));

            $($($encode)*)?
        }

        impl<'de> Decode<'de> for $ty {
            decode_integer!($ty, Family::Unsigned);

            $($($decode)*)?
        }
    )*};
}

unsigned! {
    u16 u32 u64 usize
    u8 {
        #[inline(always)]
        fn items_as_bytes(bytes: &[u8], _: Internal) -> Option<&[u8]> {
            Some(bytes)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode_slice<'e>(
            bytes: &[u8],
            out: Encoder<'e>,
            _: Internal,
        ) -> Result<Encoded<'e>, Error> {
            out.binary(bytes)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode_array<'e, const N: usize>(
            bytes: &[u8; N],
            out: Encoder<'e>,
            _: Internal,
        ) -> Result<Encoded<'e>, Error> {
            out.binary(bytes)
        }
    } {
        #[cfg(feature = "smallvec")]
        #[inline(always)]
        fn from_byte(_: Internal) -> Option<fn(u8) -> u8> {
            Some(core::convert::identity)
        }

        #[inline(always)]
        fn quick_len(_: Internal) -> Option<usize> {
            Some(2)
        }

        #[inline]
        fn decode_vec(input: Decoder<'_, 'de>, _: Internal) -> Result<Vec<u8>, Error> {
            super::sequence::bytes(input).map(Cow::into_owned)
        }

        #[inline]
        fn decode_vec_into(
            input: Decoder<'_, 'de>,
            place: &mut Vec<u8>,
            _: Internal,
        ) -> Result<(), Error> {
            super::sequence::bytes_into(input, place)
        }

        #[inline]
        fn decode_cow(input: Decoder<'_, 'de>, _: Internal) -> Result<Borrowed<'de, u8>, Error> {
            super::sequence::bytes(input).map(Into::into)
        }

        #[inline]
        fn decode_array<const N: usize>(
            input: Decoder<'_, 'de>,
            _: Internal,
        ) -> Result<[u8; N], Error> {
            super::sequence::byte_array(input)
        }
    }
}

macro_rules! signed {
    ($($ty:ident)*) => {$(
        impl Encode for $ty {
            const SIZE: Size = Size::scalar(2, 1 + size_of::<Self>());

            encode_number!(|bytes| Number::signed(bytes));
        }

        impl<'de> Decode<'de> for $ty {
            decode_integer!($ty, Family::Signed);
        }
    )*};
}

signed!(i8 i16 i32 i64 isize);

macro_rules! wide {
    ($($ty:ident)*) => {$(
        impl Encode for $ty {
            const SIZE: Size = u64::SIZE;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                match (i64::try_from(*self), u64::try_from(*self)) {
                    (Ok(signed), _) => signed.encode(out),
                    (_, Ok(unsigned)) => unsigned.encode(out),
                    _ => {
                        #[cfg(all(feature = "schema", feature = "std"))]
                        if let Some(stand_in) = crate::wide_integers::stand_in((*self).into()) {
                            return stand_in.encode(out);
                        }
                        Err(Error::out_of_range(self, "the 64 bits of a BDSP integer"))
                    }
                }
            }

            backward!(|&value, out| match i64::try_from(value) {
                Ok(signed) => signed.encode_backward(out),
                Err(_) => out.give_up(),
            });
        }

        impl<'de> Decode<'de> for $ty {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
                let mut ahead = *input.cursor();
                let bits = ahead.number::<8>(&[], Family::Signed);
                match bits.and_then(|bits| (bits as i64).try_into().ok()) {
                    Some(integer) => {
                        *input.cursor() = ahead;
                        Ok(integer)
                    }
                    None => input.slow_path(any_integer),
                }
            }
        }
    )*};
}

wide!(u128 i128);

macro_rules! non_zero {
    ($($ty:ident)*) => {$(
        impl Encode for NonZero<$ty> {
            const SIZE: Size = $ty::SIZE;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                self.get().encode(out)
            }

            backward!(|value, out| value.get().encode_backward(out));
        }

        impl<'de> Decode<'de> for NonZero<$ty> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                let zero = || Error::out_of_range(0, concat!("NonZero<", stringify!($ty), ">"));
                Self::new(input.decode()?).ok_or_else(zero)
            }
        }
    )*};
}

non_zero!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[cold]
#[inline(never)]
fn any_f32(source: &Source<'_>, rest: &[u8]) -> Result<(f32, usize), Error> {
    match number(source, rest, "a number")? {
        (AnyNumber::Integer(integer), len) => Ok((integer as f32, len)),
        (AnyNumber::F32(single), len) => Ok((single, len)),
        (AnyNumber::F64(double), _) if double.is_finite() && (double as f32).is_infinite() => {
            Err(Error::out_of_range(format_args!("{double:?}"), "f32").at(source.offset(rest)))
        }
        (AnyNumber::F64(double), len) => Ok((double as f32, len)),
    }
}

#[cold]
#[inline(never)]
fn any_f64(source: &Source<'_>, rest: &[u8]) -> Result<(f64, usize), Error> {
    match number(source, rest, "a number")? {
        (AnyNumber::Integer(integer), len) => Ok((integer as f64, len)),
        (AnyNumber::F32(single), len) => Ok((single.into(), len)),
        (AnyNumber::F64(double), len) => Ok((double, len)),
    }
}

macro_rules! float {
    ($($ty:ident $magic:ident $slow:ident)*) => {$(
        impl Encode for $ty {
            const SIZE: Size = Size::scalar(1 + size_of::<Self>(), 1 + size_of::<Self>());

            encode_number!(|bytes| Number::fixed(magic::$magic, bytes));
        }

        impl<'de> Decode<'de> for $ty {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
                match input.cursor().fixed(&[], magic::$magic) {
                    Some(bytes) => Ok(Self::from_le_bytes(bytes)),
                    None => input.slow_path($slow),
                }
            }

            quick!(|input| input.fixed(magic::$magic).map(Self::from_le_bytes));

            #[inline(always)]
            fn quick_len(_: Internal) -> Option<usize> {
                Some(1 + size_of::<Self>())
            }

            optional_number!($ty, Family::Float, |bits| Self::from_bits(bits as _));
        }
    )*};
}

float!(f32 F32 any_f32 f64 F64 any_f64);
