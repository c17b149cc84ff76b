//! Writing and reading values of any shape.

use alloc::vec::Vec;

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
            Self::List(items) => out.apart(|out| encode_list(items, out)),
            Self::Dict(dict) => out.apart(|out| dict.encode(out)),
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
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let mut value = Self::Undefined;
        read(input, &mut value)?;
        Ok(value)
    }
}

impl<'de> Decode<'de> for Dict {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let entries = input.dict()?.fill(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |key, input, entries| {
                let entry = last(entries, (Key::EMPTY, Value::Undefined));
                entry.0.set(key);
                read(input, &mut entry.1)
            },
        );
        entries.map(Self)
    }
}

/// Reads a value into `slot`, which is undefined. Building it in place saves copying its 32 bytes
/// just after writing a few of them, which would stall the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
    match input.kind()? {
        Kind::Undefined => input.decode()?,
        Kind::Bool => set(slot, Value::Bool(input.decode()?)),
        Kind::Integer => set(slot, Value::Integer(input.decode()?)),
        Kind::Float if input.rest().first() == Some(&magic::F32) => {
            set(slot, Value::F32(input.decode()?))
        }
        Kind::Float => set(slot, Value::F64(input.decode()?)),
        Kind::String => set(slot, Value::String(input.string()?.into())),
        Kind::Binary => set(slot, Value::Binary(input.binary()?.into())),
        Kind::DateTime => set(slot, Value::DateTime(input.decode()?)),
        Kind::List => input.apart(|input| read_list(input, slot))?,
        Kind::Dict => input.apart(|input| read_dict(input, slot))?,
    }
    Ok(())
}

#[inline(never)]
fn read_list(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
    let items = input.list()?.fill(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |input, items| read(input, last(items, Value::Undefined)),
    )?;
    set(slot, Value::List(items));
    Ok(())
}

#[inline(never)]
fn read_dict(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
    set(slot, Value::Dict(input.decode()?));
    Ok(())
}

/// Overwrites an undefined value, without the call that dropping any value would be.
#[inline(always)]
fn set(slot: &mut Value, value: Value) {
    core::mem::forget(core::mem::replace(slot, value));
}

#[inline(always)]
fn last<T>(items: &mut Vec<T>, item: T) -> &mut T {
    items.push(item);
    items.last_mut().expect("an item was just pushed")
}
