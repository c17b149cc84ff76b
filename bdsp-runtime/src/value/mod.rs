//! A tree that holds any document.

mod convert;
mod decode;
mod dict;
mod encode;

use alloc::{string::String, vec::Vec};
use core::ops::Index;

pub use dict::{Dict, DictIntoIter, DictIter};

use crate::{DateTime, Kind};

/// Any BDSP value. It keeps the order of keys, repeated keys and the width of floats.
///
/// Indexing never panics: a key or an item that is not there gives [`Value::Undefined`].
///
/// ```
/// use bdsp_runtime::{Dict, Value};
///
/// let order = Value::from(Dict::from_iter([("prices", vec![1.5, 2.25])]));
/// assert_eq!(order["prices"][1].as_f64(), Some(2.25));
/// assert!(order["discount"].is_undefined());
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[repr(u8)] // There is room for a plain tag, which is quicker to read than one hidden in a capacity.
pub enum Value {
    /// No value: JSON's `null`.
    #[default]
    Undefined,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number. The format holds those from `i64::MIN` to `u64::MAX`.
    Integer(i128),
    /// A single.
    F32(f32),
    /// A double.
    F64(f64),
    /// Text.
    String(String),
    /// Bytes.
    Binary(Vec<u8>),
    /// An instant.
    DateTime(DateTime),
    /// Values in order.
    List(Vec<Value>),
    /// Values under keys, in order.
    Dict(Dict),
}

/// Defines a method that gives the content of one variant, and `None` for the others.
macro_rules! accessors {
    ($(
        $(#[$doc:meta])*
        $name:ident($this:ty) -> $output:ty { $pattern:pat => $content:expr }
    )*) => {$(
        $(#[$doc])*
        pub fn $name(self: $this) -> Option<$output> {
            match self {
                $pattern => $content,
                _ => None,
            }
        }
    )*};
}

impl Value {
    /// The value's type on the wire.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Undefined => Kind::Undefined,
            Self::Bool(_) => Kind::Bool,
            Self::Integer(_) => Kind::Integer,
            Self::F32(_) | Self::F64(_) => Kind::Float,
            Self::String(_) => Kind::String,
            Self::Binary(_) => Kind::Binary,
            Self::DateTime(_) => Kind::DateTime,
            Self::List(_) => Kind::List,
            Self::Dict(_) => Kind::Dict,
        }
    }

    /// Whether this is [`Value::Undefined`].
    pub fn is_undefined(&self) -> bool {
        matches!(self, Self::Undefined)
    }

    /// The first value under `key`, if this is a dictionary that has one.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.as_dict()?.get(key)
    }

    /// Any number, rounded to the nearest double.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::F32(single) => Some(single.into()),
            Self::F64(double) => Some(double),
            _ => None,
        }
    }

    accessors! {
        /// The boolean, if this is one.
        as_bool(&Self) -> bool { Self::Bool(value) => Some(*value) }
        /// The integer, if this is one that fits.
        as_u64(&Self) -> u64 { Self::Integer(value) => (*value).try_into().ok() }
        /// The integer, if this is one that fits.
        as_i64(&Self) -> i64 { Self::Integer(value) => (*value).try_into().ok() }
        /// The text, if this is a string.
        as_str(&Self) -> &str { Self::String(text) => Some(text) }
        /// The bytes, if this is binary.
        as_bytes(&Self) -> &[u8] { Self::Binary(bytes) => Some(bytes) }
        /// The instant, if this is a datetime.
        as_datetime(&Self) -> DateTime { Self::DateTime(instant) => Some(*instant) }
        /// The items, if this is a list.
        as_list(&Self) -> &[Self] { Self::List(items) => Some(items) }
        /// The items to change, if this is a list.
        as_list_mut(&mut Self) -> &mut Vec<Self> { Self::List(items) => Some(items) }
        /// The entries, if this is a dictionary.
        as_dict(&Self) -> &Dict { Self::Dict(dict) => Some(dict) }
        /// The entries to change, if this is a dictionary.
        as_dict_mut(&mut Self) -> &mut Dict { Self::Dict(dict) => Some(dict) }
    }
}

static UNDEFINED: Value = Value::Undefined;

impl Index<&str> for Value {
    type Output = Self;

    fn index(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(&UNDEFINED)
    }
}

impl Index<usize> for Value {
    type Output = Self;

    fn index(&self, index: usize) -> &Self {
        let item = self.as_list().and_then(|items| items.get(index));
        item.unwrap_or(&UNDEFINED)
    }
}
