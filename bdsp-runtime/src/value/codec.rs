//! Writing and reading values of any shape.

use super::dict::Key;
use super::{Dict, Value};
use crate::encode::{Document, Shape, Size};
use crate::types::COLLECTION;
use crate::wire::magic;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, Internal, Kind};

impl Encode for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match self {
            Self::Undefined => ().encode(out),
            Self::Bool(value) => value.encode(out),
            Self::Integer(value) => value.encode(out),
            Self::F32(value) => value.encode(out),
            Self::F64(value) => value.encode(out),
            Self::String(value) => value.encode(out),
            Self::Binary(value) => value.encode(out),
            Self::DateTime(value) => value.encode(out),
            Self::List(items) => encode_list(items, out),
            Self::Dict(dict) => dict.encode(out),
        }
    }

    fn is_undefined(&self, _: Internal) -> bool {
        self.is_undefined()
    }
}

// Recursion passes through documents only, so that scalars are handled inside their loops.
#[inline(never)]
fn encode_list<'e>(items: &[Value], out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
    out.sequence(items.iter())
}

impl Encode for Key {
    #[inline(always)]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        match self {
            Self::Short { len, bytes } => Ok(out.padded_string(*len, bytes)),
            Self::Long(text) => text.encode(out),
        }
    }
}

impl Encode for Dict {
    const SIZE: Size = COLLECTION;

    #[inline(never)]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        let mut dict = Document::growing(out, Shape::Dict, 3 * self.len())?;
        for (key, value) in &self.0 {
            dict = dict.checked().write(|out| key.encode(out))?;
            dict = dict
                .write(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |out| value.encode(out),
                )
                .map_err(|error| error.in_key(key.as_str()))?;
        }
        dict.end()
    }
}

impl<'de> Decode<'de> for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        match input.kind()? {
            Kind::Undefined => input.decode().map(|()| Self::Undefined),
            Kind::Bool => input.decode().map(Self::Bool),
            Kind::Integer => input.decode().map(Self::Integer),
            Kind::Float if input.rest().first() == Some(&magic::F32) => {
                input.decode().map(Self::F32)
            }
            Kind::Float => input.decode().map(Self::F64),
            Kind::String => input.decode().map(Self::String),
            Kind::Binary => input.decode().map(Self::Binary),
            Kind::DateTime => input.decode().map(Self::DateTime),
            Kind::List => decode_list(input).map(Self::List),
            Kind::Dict => input.decode().map(Self::Dict),
        }
    }
}

#[inline(never)]
fn decode_list(input: Decoder<'_, '_>) -> Result<alloc::vec::Vec<Value>, Error> {
    input.list()?.collect_mixed()
}

impl<'de> Decode<'de> for Dict {
    #[inline(never)]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let entries = input
            .dict()?
            .collect(|key, dict| Ok((Key::new(key), dict.value()?)));
        entries.map(Self)
    }
}
