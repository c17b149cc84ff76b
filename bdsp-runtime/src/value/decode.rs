//! Reading values of any shape.
//!
//! A value is built in its slot. Copying its 32 bytes there just after writing a few of them would
//! stall the processor. As in writing, the loops over small documents are inlined for one level.

use alloc::vec::Vec;

use super::dict::Key;
use super::{Dict, Value};
use crate::wire::magic;
use crate::{Decode, Decoder, Error, Kind};

impl<'de> Decode<'de> for Value {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let mut value = Self::Undefined;
        Plain::read(input, &mut value)?;
        Ok(value)
    }

    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        match (input.kind()?, place) {
            (Kind::String, Self::String(text)) => Decode::decode_into(input, text),
            (Kind::Binary, Self::Binary(bytes)) => Decode::decode_into(input, bytes),
            (Kind::List, Self::List(items)) => Decode::decode_into(input, items),
            (Kind::Dict, Self::Dict(dict)) => Decode::decode_into(input, dict),
            (_, place) => Self::decode(input).map(|value| *place = value),
        }
    }
}

impl<'de> Decode<'de> for Dict {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        dict::<Inner>(input)
    }

    fn decode_into(input: Decoder<'_, 'de>, Self(entries): &mut Self) -> Result<(), Error> {
        let (mut dict, mut len) = (input.dict()?, 0);
        while let Some(key) = dict.key()? {
            match entries.get_mut(len) {
                Some((own_key, value)) => {
                    if own_key.as_bytes() != key.as_bytes() {
                        *own_key = Key::new(key);
                    }
                    dict.value_with(|input| Value::decode_into(input, value))?;
                }
                None => entries.push((Key::new(key), dict.value()?)),
            }
            len += 1;
        }
        entries.truncate(len);
        Ok(())
    }
}

/// A way to read a value into a slot that is undefined.
trait Reader {
    fn read(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error>;
}

/// Reads a document by a call, unless it is an empty list.
struct Plain;

/// Reads a document with no call if its size takes one byte.
struct Inner;

impl Reader for Plain {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
        let rest = input.rest();
        match input.kind()? {
            Kind::Undefined => input.decode()?,
            Kind::Bool => set(slot, Value::Bool(input.decode()?)),
            Kind::Integer => set(slot, Value::Integer(input.decode()?)),
            Kind::Float if rest.first() == Some(&magic::F32) => {
                set(slot, Value::F32(input.decode()?))
            }
            Kind::Float => set(slot, Value::F64(input.decode()?)),
            Kind::String => set(slot, Value::String(input.string()?.into())),
            Kind::Binary => set(slot, Value::Binary(input.binary()?.into())),
            Kind::DateTime => set(slot, Value::DateTime(input.decode()?)),
            Kind::List if rest.starts_with(&[magic::LIST, 0]) => {
                input.list()?;
                set(slot, Value::List(Vec::new()));
            }
            Kind::List => input.out_of_line(|input| outer_list(input, slot))?,
            Kind::Dict => input.out_of_line(|input| outer_dict(input, slot))?,
        }
        Ok(())
    }
}

impl Reader for Inner {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
        match input.rest() {
            [magic::LIST, 1..=u8::MAX, ..] => set(slot, Value::List(list::<Plain>(input)?)),
            [magic::DICT, ..] => set(slot, Value::Dict(dict::<Plain>(input)?)),
            _ => Plain::read(input, slot)?,
        }
        Ok(())
    }
}

#[inline(never)]
fn outer_list(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
    set(slot, Value::List(list::<Inner>(input)?));
    Ok(())
}

#[inline(never)]
fn outer_dict(input: Decoder<'_, '_>, slot: &mut Value) -> Result<(), Error> {
    set(slot, Value::Dict(dict::<Inner>(input)?));
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn list<R: Reader>(input: Decoder<'_, '_>) -> Result<Vec<Value>, Error> {
    input.list()?.fill(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |input, items| R::read(input, last(items, Value::Undefined)),
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn dict<R: Reader>(input: Decoder<'_, '_>) -> Result<Dict, Error> {
    let entries = input.dict()?.fill(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |key, input, entries| {
            let entry = last(entries, (Key::EMPTY, Value::Undefined));
            entry.0.set(key);
            R::read(input, &mut entry.1)
        },
    );
    entries.map(Dict)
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
