//! A value and its containers, with the exact types that they have on the wire.

use super::types::{item_type, value_type};
use super::{Png, Type};
use crate::{Decimal, Error, ErrorKind};

/// A BDSF value: one variant for each [`Type`], so that what was read is written back byte for byte.
///
/// `From` keeps a Rust number's type. [`integer`](Self::integer), [`array`](Self::array) and
/// [`dictionary`](Self::dictionary) choose the type that takes the least room.
///
/// ```
/// use bdsp_formats::bdsf::{Type, Value};
///
/// assert_eq!(Value::from(7_i32).ty(), Type::Int32);
/// assert_eq!(Value::integer(7).ty(), Type::UInt8);
/// assert_eq!(Value::array(vec!["a".into(), "b".into()]).ty(), Type::TypedArray);
/// assert_eq!(Value::array(vec!["a".into(), true.into()]).ty(), Type::Array);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A signed 8-bit integer.
    Byte(i8),
    /// An unsigned 8-bit integer.
    UInt8(u8),
    /// A signed 16-bit integer.
    Int16(i16),
    /// An unsigned 16-bit integer.
    UInt16(u16),
    /// A signed 32-bit integer.
    Int32(i32),
    /// An unsigned 32-bit integer.
    UInt32(u32),
    /// A signed 64-bit integer.
    Int64(i64),
    /// An unsigned 64-bit integer.
    UInt64(u64),
    /// A signed 128-bit integer.
    Int128(i128),
    /// An unsigned 128-bit integer.
    UInt128(u128),
    /// A single-precision float.
    Float(f32),
    /// A double-precision float.
    Double(f64),
    /// A decimal128.
    Decimal(Decimal),
    /// `true` or `false`.
    Boolean(bool),
    /// Text. One that holds a NUL cannot be written.
    String(String),
    /// Items of any types.
    Array(Vec<Value>),
    /// Entries with values of any types.
    Dictionary(Dictionary),
    /// Seconds since 1970 UTC. A negative count cannot be written.
    Timestamp(i32),
    /// Seconds since 1970 UTC. A negative count cannot be written.
    Timestamp64(i64),
    /// Items of one type.
    TypedArray(TypedArray),
    /// Entries with values of one type.
    TypedDictionary(TypedDictionary),
    /// No value.
    Null,
    /// Sixteen opaque bytes.
    ItemId([u8; 16]),
    /// An image.
    Png(Png),
}

/// Keys and values in order: a dictionary, or a whole document. A key is any scalar, and may repeat.
///
/// ```
/// use bdsp_formats::bdsf::{Dictionary, Value};
///
/// let mut ports = Dictionary::new();
/// ports.push(443_u16, "https");
/// ports.push("other", Value::Null);
/// assert_eq!(ports.get(443).and_then(Value::as_str), Some("https"));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dictionary(pub(super) Vec<(Value, Value)>);

/// An `Array[Type]`: items of one type, none of which begins with the `00` that ends the array.
///
/// [`Value::array`] builds one where it can, and a plain array where it cannot.
#[derive(Clone, Debug, PartialEq)]
pub struct TypedArray {
    pub(super) item_type: Type,
    // Boxed, here and in a typed dictionary, to keep a `Value` at 32 bytes.
    pub(super) items: Box<[Value]>,
}

/// A `Dictionary[Type]`: entries whose values have one type.
#[derive(Clone, Debug, PartialEq)]
pub struct TypedDictionary {
    pub(super) value_type: Type,
    pub(super) entries: Box<Dictionary>,
}

impl Value {
    /// An integer in the narrowest type that holds it, signed only when it is negative.
    pub fn integer(value: i128) -> Self {
        let narrow = if value < 0 {
            (i8::try_from(value).map(Self::Byte))
                .or_else(|_| value.try_into().map(Self::Int16))
                .or_else(|_| value.try_into().map(Self::Int32))
                .or_else(|_| value.try_into().map(Self::Int64))
        } else {
            (u8::try_from(value).map(Self::UInt8))
                .or_else(|_| value.try_into().map(Self::UInt16))
                .or_else(|_| value.try_into().map(Self::UInt32))
                .or_else(|_| value.try_into().map(Self::UInt64))
                .or_else(|_| value.try_into().map(Self::UInt128))
        };
        narrow.unwrap_or(Self::Int128(value))
    }

    /// An `Array[Type]` if there are items and it can hold them, else a plain `Array`.
    pub fn array(items: Vec<Self>) -> Self {
        let declared = item_type(items.iter().map(|item| (item.ty(), item.looks_like_end())));
        Self::trusted_array(declared, items)
    }

    /// A `Dictionary[Type]` if that is shorter, as it is for two or more values of one type, else a plain `Dictionary`.
    pub fn dictionary(entries: Dictionary) -> Self {
        let declared = value_type(entries.0.iter().map(|(key, value)| (key.ty(), value.ty())));
        Self::trusted_dictionary(declared, entries)
    }

    /// For items that are known to suit the `declared` type.
    pub(super) fn trusted_array(declared: Option<Type>, items: Vec<Self>) -> Self {
        match declared {
            Some(ty) => Self::TypedArray(TypedArray {
                item_type: ty,
                items: items.into(),
            }),
            None => Self::Array(items),
        }
    }

    /// For values that are known to have the `declared` type.
    pub(super) fn trusted_dictionary(declared: Option<Type>, entries: Dictionary) -> Self {
        match declared {
            Some(ty) => Self::TypedDictionary(TypedDictionary {
                value_type: ty,
                entries: entries.into(),
            }),
            None => Self::Dictionary(entries),
        }
    }

    /// Bytes, as an [array](Self::array) of `UInt8`. BDSF has no type for them.
    pub fn bytes(bytes: &[u8]) -> Self {
        Self::array(bytes.iter().copied().map(Self::UInt8).collect())
    }

    /// The type that this value is written as.
    pub fn ty(&self) -> Type {
        match self {
            Self::Byte(_) => Type::Byte,
            Self::UInt8(_) => Type::UInt8,
            Self::Int16(_) => Type::Int16,
            Self::UInt16(_) => Type::UInt16,
            Self::Int32(_) => Type::Int32,
            Self::UInt32(_) => Type::UInt32,
            Self::Int64(_) => Type::Int64,
            Self::UInt64(_) => Type::UInt64,
            Self::Int128(_) => Type::Int128,
            Self::UInt128(_) => Type::UInt128,
            Self::Float(_) => Type::Float,
            Self::Double(_) => Type::Double,
            Self::Decimal(_) => Type::Decimal,
            Self::Boolean(_) => Type::Boolean,
            Self::String(_) => Type::String,
            Self::Array(_) => Type::Array,
            Self::Dictionary(_) => Type::Dictionary,
            Self::Timestamp(_) => Type::Timestamp,
            Self::Timestamp64(_) => Type::Timestamp64,
            Self::TypedArray(_) => Type::TypedArray,
            Self::TypedDictionary(_) => Type::TypedDictionary,
            Self::Null => Type::Null,
            Self::ItemId(_) => Type::ItemId,
            Self::Png(_) => Type::Png,
        }
    }

    /// An integer of any type, unless it is a `UInt128` past `i128::MAX`.
    pub fn as_integer(&self) -> Option<i128> {
        match *self {
            Self::Byte(value) => Some(value.into()),
            Self::UInt8(value) => Some(value.into()),
            Self::Int16(value) => Some(value.into()),
            Self::UInt16(value) => Some(value.into()),
            Self::Int32(value) => Some(value.into()),
            Self::UInt32(value) => Some(value.into()),
            Self::Int64(value) => Some(value.into()),
            Self::UInt64(value) => Some(value.into()),
            Self::Int128(value) => Some(value),
            Self::UInt128(value) => value.try_into().ok(),
            _ => None,
        }
    }

    /// The text of a string.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// The items of an array, plain or typed.
    pub fn as_array(&self) -> Option<&[Self]> {
        match self {
            Self::Array(items) => Some(items),
            Self::TypedArray(array) => Some(&array.items),
            _ => None,
        }
    }

    /// The entries of a dictionary, plain or typed.
    pub fn as_dictionary(&self) -> Option<&Dictionary> {
        match self {
            Self::Dictionary(entries) => Some(entries),
            Self::TypedDictionary(dictionary) => Some(&dictionary.entries),
            _ => None,
        }
    }

    /// A value of fixed [width](Type::width), as the low bytes of a number.
    pub(super) fn to_bits(&self) -> Option<u128> {
        Some(match *self {
            Self::UInt128(value) => value,
            Self::Float(value) => value.to_bits().into(),
            Self::Double(value) => value.to_bits().into(),
            Self::Decimal(value) => value.to_bits(),
            Self::Boolean(value) => value.into(),
            Self::Timestamp(seconds) => seconds as u128,
            Self::Timestamp64(seconds) => seconds as u128,
            Self::Null => 0,
            Self::ItemId(bytes) => u128::from_be_bytes(bytes),
            _ => self.as_integer()? as u128,
        })
    }

    /// The reverse of [`to_bits`](Self::to_bits). `None` if no value of the type has these bits.
    pub(super) fn from_bits(ty: Type, bits: u128) -> Option<Self> {
        Some(match ty {
            Type::Byte => Self::Byte(bits as i8),
            Type::UInt8 => Self::UInt8(bits as u8),
            Type::Int16 => Self::Int16(bits as i16),
            Type::UInt16 => Self::UInt16(bits as u16),
            Type::Int32 => Self::Int32(bits as i32),
            Type::UInt32 => Self::UInt32(bits as u32),
            Type::Int64 => Self::Int64(bits as i64),
            Type::UInt64 => Self::UInt64(bits as u64),
            Type::Int128 => Self::Int128(bits as i128),
            Type::UInt128 => Self::UInt128(bits),
            Type::Float => Self::Float(f32::from_bits(bits as u32)),
            Type::Double => Self::Double(f64::from_bits(bits as u64)),
            Type::Decimal => Self::Decimal(Decimal::from_bits(bits)),
            Type::Boolean if bits <= 1 => Self::Boolean(bits == 1),
            Type::Timestamp => Self::Timestamp(bits.try_into().ok()?),
            Type::Timestamp64 => Self::Timestamp64(bits.try_into().ok()?),
            Type::Null => Self::Null,
            Type::ItemId => Self::ItemId(bits.to_be_bytes()),
            _ => return None,
        })
    }

    /// Whether the first byte after this value's type is `00`, or there is none.
    pub(super) fn looks_like_end(&self) -> bool {
        match (self, self.to_bits(), self.ty().width()) {
            (_, Some(bits), Some(width @ 1..)) => bits.to_be_bytes()[16 - width] == 0,
            (Self::String(text), ..) => text.is_empty(),
            (Self::Array(items), ..) => items.is_empty(),
            (Self::Dictionary(entries), ..) => entries.0.is_empty(),
            (Self::TypedArray(_) | Self::TypedDictionary(_), ..) => false,
            // Null has no bytes, and an image opens with the length of `IHDR`.
            _ => true,
        }
    }

    pub(super) fn expect_type(&self, expected: Type) -> Result<(), Error> {
        let found = self.ty();
        if found == expected {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Mismatch,
            format!("expected {expected}, found {found}"),
        ))
    }
}

macro_rules! from {
    ($($source:ty => $variant:ident,)*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from! {
    i8 => Byte,
    u8 => UInt8,
    i16 => Int16,
    u16 => UInt16,
    i32 => Int32,
    u32 => UInt32,
    i64 => Int64,
    u64 => UInt64,
    i128 => Int128,
    u128 => UInt128,
    f32 => Float,
    f64 => Double,
    Decimal => Decimal,
    bool => Boolean,
    &str => String,
    String => String,
    Vec<Value> => Array,
    Dictionary => Dictionary,
    TypedArray => TypedArray,
    TypedDictionary => TypedDictionary,
    Png => Png,
}
