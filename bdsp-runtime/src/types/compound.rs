//! Structs and enums of the standard library, written as the derive would write them.

use core::convert::Infallible;
use core::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo};
use core::time::Duration;

use crate::v1::{Index, Key, KeyClaim, Keys, RecordReader, RecordWriter, Size, VariantReader};
use crate::v1::{unit_variant, variant};
use crate::wire::magic;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, ErrorKind};

/// The whole string value of a short name, which is how records and variants take it.
macro_rules! wire_name {
    ($name:ident) => {
        &const { string_value::<{ 2 + stringify!($name).len() }>(stringify!($name)) }
    };
}

const fn string_value<const N: usize>(text: &str) -> [u8; N] {
    let mut value = [magic::STRING; N];
    value[1] = text.len() as u8;
    value.split_at_mut(2).1.copy_from_slice(text.as_bytes());
    value
}

/// Implements both traits for a dictionary, given how to get each field and to join them again.
macro_rules! record {
    (
        $ty:ident $(<$parameter:ident>)?,
        |$this:ident| { $($key:ident: $field:ty = $get:expr),* } => $join:expr
    ) => {
        impl$(<$parameter: Encode>)? Encode for $ty$(<$parameter>)? {
            const SIZE: Size = Size::EMPTY$(.field::<$field>(stringify!($key)))*.document();

            fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                let $this = self;
                RecordWriter::open(out, Self::SIZE)?$(.field(wire_name!($key), $get)?)*.end()
            }

            fn key_claim(_: Option<&Self>, key: Key<'_>) -> KeyClaim {
                KeyClaim::of_record(&[$(stringify!($key)),*], key)
            }
        }

        impl<'de $(, $parameter: Decode<'de>)?> Decode<'de> for $ty$(<$parameter>)? {
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                let index = Index::new(|| const { &Keys::new(&[$(stringify!($key)),*]) });
                let mut record = RecordReader::open(input, &index)?;
                $(let $key: $field = record.field(wire_name!($key))?;)*
                record.end()?;
                $join
            }
        }
    };
}

record!(Range<T>, |range| { start: T = &range.start, end: T = &range.end } => Ok(start..end));
record! {
    RangeInclusive<T>,
    |range| { start: T = range.start(), end: T = range.end() } => Ok(start..=end)
}
record!(RangeFrom<T>, |range| { start: T = &range.start } => Ok(start..));
record!(RangeTo<T>, |range| { end: T = &range.end } => Ok(..end));
record! {
    Duration,
    |span| { secs: u64 = &span.as_secs(), nanos: u32 = &span.subsec_nanos() }
        => duration(secs, nanos)
}

fn duration(secs: u64, nanos: u32) -> Result<Duration, Error> {
    let too_long = || Error::out_of_range(format_args!("{secs} s and {nanos} ns"), "Duration");
    Duration::from_secs(secs)
        .checked_add(Duration::from_nanos(nanos.into()))
        .ok_or_else(too_long)
}

impl<T: Encode, E: Encode> Encode for Result<T, E> {
    const SIZE: Size = Size::ENUM.variant("Ok", T::SIZE).variant("Err", E::SIZE);

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match self {
            Ok(value) => variant(out, Self::SIZE, wire_name!(Ok), |out| value.encode(out)),
            Err(error) => variant(out, Self::SIZE, wire_name!(Err), |out| error.encode(out)),
        }
    }

    fn key_claim(value: Option<&Self>, key: Key<'_>) -> KeyClaim {
        KeyClaim::of_enum(&["Ok", "Err"], value.is_some(), key)
    }
}

impl<'de, T: Decode<'de>, E: Decode<'de>> Decode<'de> for Result<T, E> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let variant = VariantReader::open(input, &["Ok", "Err"])?;
        match variant.name() {
            "Ok" => variant.payload(T::decode).map(Ok),
            "Err" => variant.payload(E::decode).map(Err),
            _ => Err(variant.unknown()),
        }
    }

    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        let variant = VariantReader::open(input, &["Ok", "Err"])?;
        match (variant.name(), place) {
            ("Ok", Ok(value)) => variant.payload(|input| T::decode_into(input, value)),
            ("Err", Err(error)) => variant.payload(|input| E::decode_into(input, error)),
            (_, place) => variant.replace(place),
        }
    }
}

impl<T: Encode> Encode for Bound<T> {
    const SIZE: Size = Size::ENUM
        .unit("Unbounded")
        .variant("Included", T::SIZE)
        .variant("Excluded", T::SIZE);

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        let (name, value) = match self {
            Self::Unbounded => return unit_variant(out, wire_name!(Unbounded)),
            Self::Included(value) => (wire_name!(Included), value),
            Self::Excluded(value) => (wire_name!(Excluded), value),
        };
        variant(out, Self::SIZE, name, |out| value.encode(out))
    }

    fn key_claim(value: Option<&Self>, key: Key<'_>) -> KeyClaim {
        KeyClaim::of_enum(&["Unbounded", "Included", "Excluded"], value.is_some(), key)
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Bound<T> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let variant = VariantReader::open(input, &["Unbounded", "Included", "Excluded"])?;
        match variant.name() {
            "Unbounded" => variant.unit(Self::Unbounded),
            "Included" => variant.payload(T::decode).map(Self::Included),
            "Excluded" => variant.payload(T::decode).map(Self::Excluded),
            _ => Err(variant.unknown()),
        }
    }
}

impl Encode for Infallible {
    const SIZE: Size = Size::ENUM;

    fn encode<'e>(&self, _: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match *self {}
    }
}

impl<'de> Decode<'de> for Infallible {
    fn decode(_: Decoder<'_, 'de>) -> Result<Self, Error> {
        let message = "no value is an `Infallible`";
        Err(Error::new(ErrorKind::UnknownVariant, message))
    }
}
