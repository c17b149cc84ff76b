//! The bytes of everything that is not a container.

use super::layout::{SEGMENT_LEN, Segment, TERMINATOR, expect_zeros, malformed, padded};
use super::swarm::Codec;
use super::{Address, Type, Value};
use crate::{Error, ErrorKind};

/// Reads a scalar from all the segments that it reserves, which start at `offset` in the file.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn read(ty: Type, bytes: &[u8], offset: usize) -> Result<Value, Error> {
    match ty {
        Type::Null => return expect_zeros(bytes, offset).map(|()| Value::Null),
        Type::String => {
            return read_string(bytes, offset).map(|text| Value::String(text.to_owned()));
        }
        _ => {}
    }
    let Some((segment, padding)) = bytes.split_first_chunk::<SEGMENT_LEN>() else {
        return Err(malformed(format!("the {ty} has no segment"), offset));
    };
    let value = match ty {
        Type::Boolean => Value::Boolean(read_boolean(segment, offset)?),
        Type::Float32 => Value::Float32(f32::from_be_bytes(number(segment, offset)?)),
        Type::Float64 => Value::Float64(f64::from_be_bytes(number(segment, offset)?)),
        Type::Uint8 => Value::Uint8(u8::from_be_bytes(number(segment, offset)?)),
        Type::Int8 => Value::Int8(i8::from_be_bytes(number(segment, offset)?)),
        Type::Int16 => Value::Int16(i16::from_be_bytes(number(segment, offset)?)),
        Type::Int32 => Value::Int32(i32::from_be_bytes(number(segment, offset)?)),
        Type::Int64 => Value::Int64(i64::from_be_bytes(number(segment, offset)?)),
        Type::SwarmCac => Value::SwarmCac(Address::from(*segment)),
        Type::SwarmSoc => Value::SwarmSoc(Address::from(*segment)),
        _ => return Err(malformed(format!("expected a scalar, found {ty}"), offset)),
    };
    expect_zeros(padding, offset + SEGMENT_LEN)?;
    Ok(value)
}

/// Reads UTF-8, one terminator, then zeros.
pub(super) fn read_string(bytes: &[u8], offset: usize) -> Result<&str, Error> {
    let mut used = bytes;
    while let Some((rest, word)) = used.split_last_chunk()
        && u64::from_ne_bytes(*word) == 0
    {
        used = rest;
    }
    let end = used.iter().rposition(|byte| *byte != 0).unwrap_or(0);
    if bytes.get(end) != Some(&TERMINATOR) {
        return Err(malformed(
            "the text does not end in a quotation mark and zeros",
            offset + end,
        ));
    }
    simdutf8::compat::from_utf8(&bytes[..end])
        .map_err(|error| malformed("the text is not UTF-8", offset + error.valid_up_to()))
}

/// JavaScript writes the first byte and reads the last, so either counts.
fn read_boolean(segment: &Segment, offset: usize) -> Result<bool, Error> {
    let [first, padding @ .., last] = segment;
    expect_zeros(padding, offset + 1)?;
    match first | last {
        0 => Ok(false),
        1 => Ok(true),
        _ => Err(malformed(
            format!("a boolean is 0 or 1, not {}", first.max(last)),
            offset,
        )),
    }
}

#[inline(always)]
fn number<const N: usize>(segment: &Segment, offset: usize) -> Result<[u8; N], Error> {
    let (padding, number) = segment.split_at(SEGMENT_LEN - N);
    expect_zeros(padding, offset)?;
    Ok(std::array::from_fn(|index| number[index]))
}

/// Appends `value` as a `ty`, in whole segments. A number takes any numeric type that it fits.
pub(super) fn write(ty: Type, value: &Value, out: &mut Vec<u8>) -> Result<(), Error> {
    match (ty, value) {
        (Type::Null, Value::Null) => {}
        (Type::Boolean, Value::Boolean(value)) => {
            let mut segment = Segment::default();
            segment[0] = (*value).into();
            out.extend_from_slice(&segment);
        }
        (Type::String, Value::String(text)) => write_string(text.as_bytes(), out),
        (Type::String, Value::SwarmCac(address)) => {
            write_string(address.to_cid(Codec::Manifest).as_bytes(), out)
        }
        (Type::String, Value::SwarmSoc(address)) => {
            write_string(address.to_cid(Codec::Feed).as_bytes(), out)
        }
        (Type::SwarmCac, Value::SwarmCac(address)) | (Type::SwarmSoc, Value::SwarmSoc(address)) => {
            out.extend(Segment::from(*address));
        }
        (Type::SwarmCac, Value::String(text)) => out.extend(parse_cid(ty, text, Codec::Manifest)?),
        (Type::SwarmSoc, Value::String(text)) => out.extend(parse_cid(ty, text, Codec::Feed)?),
        (Type::Float32, Value::Float32(value)) => write_number(&value.to_be_bytes(), out),
        _ => Number::of(value)
            .ok_or_else(|| unexpected(ty, value))?
            .write(ty, value, out)?,
    }
    Ok(())
}

/// The error for a value that is not of its declared type.
pub(super) fn unexpected(ty: Type, value: &Value) -> Error {
    Error::new(
        ErrorKind::Mismatch,
        format!("expected {ty}, found {}", value.ty()),
    )
}

/// Appends UTF-8 text, in whole segments.
pub(super) fn write_string(text: &[u8], out: &mut Vec<u8>) {
    let end = padded(out.len() + text.len() + 1);
    out.extend_from_slice(text);
    out.push(TERMINATOR);
    out.extend_from_slice(&Segment::default());
    out.truncate(end);
}

fn parse_cid(ty: Type, text: &str, codec: Codec) -> Result<Segment, Error> {
    let address = Address::from_cid(text, codec);
    let message = || {
        format!(
            "expected {ty}, found a string that is not a CID of codec {:#x}",
            codec as u8
        )
    };
    address
        .map(Segment::from)
        .ok_or_else(|| Error::new(ErrorKind::Mismatch, message()))
}

#[inline]
fn write_number<const N: usize>(bytes: &[u8; N], out: &mut Vec<u8>) {
    let mut segment = Segment::default();
    segment[SEGMENT_LEN - N..].copy_from_slice(bytes);
    out.extend_from_slice(&segment);
}

#[derive(Clone, Copy)]
enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    fn of(value: &Value) -> Option<Self> {
        Some(match *value {
            Value::Uint8(value) => Self::Integer(value.into()),
            Value::Int8(value) => Self::Integer(value.into()),
            Value::Int16(value) => Self::Integer(value.into()),
            Value::Int32(value) => Self::Integer(value.into()),
            Value::Int64(value) => Self::Integer(value),
            Value::Float32(value) => Self::Float(value.into()),
            Value::Float64(value) => Self::Float(value),
            _ => return None,
        })
    }

    fn write(self, ty: Type, value: &Value, out: &mut Vec<u8>) -> Result<(), Error> {
        let written = match ty {
            Type::Uint8 => self
                .integer()
                .map(|value: u8| write_number(&value.to_be_bytes(), out)),
            Type::Int8 => self
                .integer()
                .map(|value: i8| write_number(&value.to_be_bytes(), out)),
            Type::Int16 => self
                .integer()
                .map(|value: i16| write_number(&value.to_be_bytes(), out)),
            Type::Int32 => self
                .integer()
                .map(|value: i32| write_number(&value.to_be_bytes(), out)),
            Type::Int64 => self
                .integer()
                .map(|value: i64| write_number(&value.to_be_bytes(), out)),
            Type::Float32 => self
                .single()
                .map(|value| write_number(&value.to_be_bytes(), out)),
            Type::Float64 => {
                write_number(&self.double().to_be_bytes(), out);
                Some(())
            }
            _ => return Err(unexpected(ty, value)),
        };
        written.ok_or_else(|| {
            let message = match self {
                Self::Integer(value) => format!("{value} does not fit {ty}"),
                Self::Float(value) => format!("{value:?} does not fit {ty}"),
            };
            Error::new(ErrorKind::Mismatch, message)
        })
    }

    fn integer<T: TryFrom<i128>>(self) -> Option<T> {
        let whole = match self {
            Self::Integer(value) => value.into(),
            // The cast saturates far outside every `T`.
            Self::Float(value) if value.fract() == 0.0 => value as i128,
            Self::Float(_) => return None,
        };
        T::try_from(whole).ok()
    }

    /// The nearest `f32`, unless that overflows.
    fn single(self) -> Option<f32> {
        match self {
            Self::Integer(value) => Some(value as f32),
            Self::Float(value) => {
                Some(value as f32).filter(|single| single.is_finite() == value.is_finite())
            }
        }
    }

    fn double(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}
