//! `From` conversions that mirror how each Rust type is encoded.

use alloc::{borrow::Cow, string::String, vec::Vec};

use super::{Dict, Value};
use crate::DateTime;

macro_rules! from {
    ($($source:ty => |$value:pat_param| $converted:expr,)*) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                $converted
            }
        }

        impl From<Vec<$source>> for Value {
            fn from(items: Vec<$source>) -> Self {
                Self::from_iter(items)
            }
        }
    )*};
}

// Lists are spelled out for each type, since a blanket impl would take `Vec<u8>` too.
from! {
    () => |()| Self::Undefined,
    bool => |value| Self::Bool(value),
    u16 => |value| Self::Integer(value.into()),
    u32 => |value| Self::Integer(value.into()),
    u64 => |value| Self::Integer(value.into()),
    usize => |value| Self::Integer(value as i128),
    i8 => |value| Self::Integer(value.into()),
    i16 => |value| Self::Integer(value.into()),
    i32 => |value| Self::Integer(value.into()),
    i64 => |value| Self::Integer(value.into()),
    isize => |value| Self::Integer(value as i128),
    f32 => |value| Self::F32(value),
    f64 => |value| Self::F64(value),
    char => |value| Self::String(value.into()),
    &str => |value| Self::String(value.into()),
    Cow<'_, str> => |value| Self::String(value.into()),
    String => |value| Self::String(value),
    &[u8] => |value| Self::Binary(value.into()),
    Vec<u8> => |value| Self::Binary(value),
    DateTime => |value| Self::DateTime(value),
    Dict => |value| Self::Dict(value),
}

impl From<u8> for Value {
    fn from(value: u8) -> Self {
        Self::Integer(value.into())
    }
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Self {
        Self::List(items)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Undefined, T::into)
    }
}

/// Collects into a list.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(T::into).collect())
    }
}
