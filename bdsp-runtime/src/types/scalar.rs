//! Booleans, text, instants, and types with no content.

use alloc::{borrow::Cow, boxed::Box, format, string::String};
use core::marker::PhantomData;

use crate::decode::Family;
use crate::encode::{Number, Size};
use crate::error::Excerpt;
use crate::wire::magic;
use crate::{
    DateTime, Decode, Decoder, Encode, Encoded, Encoder, Error, ErrorKind, Internal, Kind,
};

impl Encode for bool {
    const SIZE: Size = Size::scalar(1, 1);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        Ok(out.fixed(u8::from(*self), []))
    }

    backward!(|&value, out| out.byte(value.into()));
}

impl<'de> Decode<'de> for bool {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
        match input.cursor().bool() {
            Some(value) => Ok(value),
            None => Err(input.refuse(Kind::Bool.name())),
        }
    }

    quick!(|input| input.scalar(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |cursor| cursor.bool()
    ));
}

impl Encode for () {
    const SIZE: Size = Size::scalar(1, 1);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        Ok(out.undefined())
    }

    backward!(|_, out| out.byte(magic::UNDEFINED));

    fn is_undefined(&self, _: Internal) -> bool {
        true
    }
}

impl<'de> Decode<'de> for () {
    #[inline]
    fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
        if input.cursor().undefined() {
            Ok(())
        } else {
            Err(input.refuse(Kind::Undefined.name()))
        }
    }
}

impl<T: ?Sized> Encode for PhantomData<T> {
    const SIZE: Size = <()>::SIZE;

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        ().encode(out)
    }

    backward!(|_, out| ().encode_backward(out));
}

impl<'de, T: ?Sized> Decode<'de> for PhantomData<T> {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.decode().map(|()| Self)
    }

    fn missing() -> Option<Self> {
        Some(Self)
    }
}

impl Encode for str {
    const SIZE: Size = Size::scalar(2, usize::MAX);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        out.string(self.as_bytes())
    }

    backward!(|text, out| out.sized(magic::STRING, text.as_bytes()));
}

impl<'de: 'a, 'a> Decode<'de> for &'a str {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.string()
    }

    quick!(|input| input.scalar(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |cursor| cursor.text()
    ));
}

impl Encode for String {
    const SIZE: Size = str::SIZE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.as_str().encode(out)
    }

    backward!(|text, out| text.as_str().encode_backward(out));

    // Loading the pointer first lets the compiler join the key and the magic in one store.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_field<'e>(
        &self,
        key: &[u8],
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error> {
        let text = self.as_str();
        text.encode(out.key(key)?)
    }
}

impl<'de> Decode<'de> for String {
    #[inline(always)]
    fn always_reads(_: Internal) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        /// A box comes back in registers, where a `String` would go through memory.
        #[inline(never)]
        fn boxed(text: &str) -> Box<str> {
            text.into()
        }

        // Unlike `into`, `into_string` is inlined.
        Ok(boxed(input.string()?).into_string())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        let text = input.string()?;
        place.clear();
        place.push_str(text);
        Ok(())
    }
}

impl<'de: 'a, 'a> Decode<'de> for Cow<'a, str> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        Ok(Cow::Borrowed(input.string()?))
    }
}

impl Encode for char {
    const SIZE: Size = Size::sized(1, 4);

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.encode_utf8(&mut [0; 4]).encode(out)
    }

    backward!(|value, out| value.encode_utf8(&mut [0; 4]).encode_backward(out));
}

impl<'de> Decode<'de> for char {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let text = input.string()?;
        text.parse().map_err(|_| {
            let message = format!("expected one character, found {}", Excerpt(text));
            Error::new(ErrorKind::OutOfRange, message)
        })
    }
}

/// Before 1970 the top bit is set, so all eight bytes are written.
#[cfg_attr(not(debug_assertions), inline(always))]
fn number_of(instant: DateTime) -> Number<8> {
    Number::unsigned(magic::DATETIME, instant.millis().to_le_bytes())
}

impl Encode for DateTime {
    const SIZE: Size = u64::SIZE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        Ok(out.number(number_of(*self)))
    }

    backward!(|&instant, out| out.number(number_of(instant)));
}

impl<'de> Decode<'de> for DateTime {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(mut input: Decoder<'_, 'de>) -> Result<Self, Error> {
        match input.cursor().number::<8>(&[], Family::DateTime) {
            Some(bits) => Ok(Self::from_millis(bits as i64)),
            None => Err(input.refuse(Kind::DateTime.name())),
        }
    }

    quick!(|input| {
        let bits = input.number::<8>(Family::DateTime)?;
        Some(Self::from_millis(bits as i64))
    });
}

#[cfg(feature = "std")]
impl Encode for std::time::SystemTime {
    const SIZE: Size = DateTime::SIZE;

    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        DateTime::try_from(*self)?.encode(out)
    }
}

#[cfg(feature = "std")]
impl<'de> Decode<'de> for std::time::SystemTime {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.decode::<DateTime>()?.try_into()
    }
}
