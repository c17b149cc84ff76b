//! `Option`, and the three states of a field that is two of them.

use crate::encode::{Key, KeyClaim, Prepended, Prepender, Shape, Size};
use crate::wire::magic;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, ErrorKind, Internal};

impl<T: Encode> Encode for Option<T> {
    const SIZE: Size = T::SIZE.optional();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        T::encode_option(self, out, Internal)
    }

    backward!(|option, out| T::encode_option_backward(option, out, Internal));

    fn key_claim(value: Option<&Self>, key: Key<'_>) -> KeyClaim {
        T::key_claim(value.and_then(Option::as_ref), key)
    }

    #[inline(always)]
    fn is_option(_: Internal) -> bool {
        true
    }

    #[inline(always)]
    fn is_undefined(&self, _: Internal) -> bool {
        self.is_none()
    }

    #[inline(always)]
    fn is_absent(&self, _: Internal) -> bool {
        T::is_option(Internal) && self.is_none()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_field<'e>(
        &self,
        key: &[u8],
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error> {
        let out = out.key(key)?;
        match self {
            Some(inner) if T::is_option(Internal) => inner.encode(out),
            _ => self.encode(out),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_option<'e, T: Encode>(
    option: Option<&T>,
    out: Encoder<'e>,
) -> Result<Encoded<'e>, Error> {
    let Some(value) = option else {
        return Ok(out.undefined());
    };
    let done = value.encode(out)?;
    if done.shape() == Shape::Undefined {
        Err(ambiguous_some())
    } else {
        Ok(done)
    }
}

#[cold]
pub(crate) fn ambiguous_some() -> Error {
    let message = "this `Some` is written as undefined, so it would be read back as `None`";
    Error::new(ErrorKind::AmbiguousOption, message)
}

/// Gives up on two options, which differ between a field and anywhere else, and on an ambiguous `Some`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_option_backward<'e, T: Encode>(
    option: Option<&T>,
    out: Prepender<'e>,
) -> Prepended<'e> {
    match option {
        _ if T::is_option(Internal) => out.give_up(),
        None => out.byte(magic::UNDEFINED),
        Some(value) if T::SIZE.min() > 1 => value.encode_backward(out),
        Some(value) => out.defined(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |out| value.encode_backward(out),
        ),
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Option<T> {
    #[inline(always)]
    fn always_reads(_: Internal) -> bool {
        T::always_reads(Internal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
        if input.cursor().undefined() {
            return Ok(None);
        }
        Ok(Some(T::decode(input)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(mut input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        if input.cursor().undefined() {
            *place = None;
            return Ok(());
        }
        some_into(input, place)
    }

    #[inline(always)]
    fn missing() -> Option<Self> {
        Some(None)
    }

    #[inline(always)]
    fn is_option(_: Internal) -> bool {
        true
    }

    // Two options differ between a field and anywhere else, which `quick` is not told.
    quick!(T::QUICK, |input| if T::is_option(Internal) {
        None
    } else {
        T::quick_option(input, Internal)
    });

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_field(mut input: Decoder<'_, 'de>, _: Internal) -> Result<Self, Error> {
        if !T::is_option(Internal) && input.cursor().undefined() {
            return Ok(None);
        }
        Ok(Some(T::decode(input)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_field_into(
        input: Decoder<'_, 'de>,
        place: &mut Self,
        _: Internal,
    ) -> Result<(), Error> {
        match T::is_option(Internal) {
            true => some_into(input, place),
            false => Self::decode_into(input, place),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn some_into<'de, T: Decode<'de>>(
    input: Decoder<'_, 'de>,
    place: &mut Option<T>,
) -> Result<(), Error> {
    match place {
        Some(value) => T::decode_into(input, value)?,
        None => *place = Some(T::decode(input)?),
    }
    Ok(())
}
