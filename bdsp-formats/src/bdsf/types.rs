//! The 24 types and their codes.

use std::fmt;

/// A BDSF type. Its discriminant is its code on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u8)]
pub enum Type {
    /// A signed 8-bit integer.
    Byte = 0x01,
    /// An unsigned 8-bit integer.
    UInt8 = 0x02,
    /// A signed 16-bit integer.
    Int16 = 0x03,
    /// An unsigned 16-bit integer.
    UInt16 = 0x04,
    /// A signed 32-bit integer.
    Int32 = 0x05,
    /// An unsigned 32-bit integer.
    UInt32 = 0x06,
    /// A signed 64-bit integer.
    Int64 = 0x07,
    /// An unsigned 64-bit integer.
    UInt64 = 0x08,
    /// A signed 128-bit integer.
    Int128 = 0x09,
    /// An unsigned 128-bit integer.
    UInt128 = 0x0a,
    /// IEEE 754 binary32.
    Float = 0x0b,
    /// IEEE 754 binary64.
    Double = 0x0c,
    /// IEEE 754 decimal128.
    Decimal = 0x0d,
    /// `true` or `false`.
    Boolean = 0x0e,
    /// UTF-8 without NUL.
    String = 0x0f,
    /// Items that each carry their type.
    Array = 0x10,
    /// Entries whose values each carry their type.
    Dictionary = 0x11,
    /// Seconds since 1970, in 31 bits.
    Timestamp = 0x12,
    /// Seconds since 1970, in 63 bits.
    Timestamp64 = 0x13,
    /// `Array[Type]`: items of one type, given once.
    TypedArray = 0x14,
    /// `Dictionary[Type]`: entries with values of one type, given once.
    TypedDictionary = 0x15,
    /// No value.
    Null = 0x16,
    /// Sixteen opaque bytes.
    ItemId = 0x17,
    /// A PNG image.
    Png = 0x18,
}

/// Every type with its name in the specification, in the order of their codes.
const TYPES: [(Type, &str); 24] = [
    (Type::Byte, "Byte"),
    (Type::UInt8, "UInt8"),
    (Type::Int16, "Int16"),
    (Type::UInt16, "UInt16"),
    (Type::Int32, "Int32"),
    (Type::UInt32, "UInt32"),
    (Type::Int64, "Int64"),
    (Type::UInt64, "UInt64"),
    (Type::Int128, "Int128"),
    (Type::UInt128, "UInt128"),
    (Type::Float, "Float"),
    (Type::Double, "Double"),
    (Type::Decimal, "Decimal"),
    (Type::Boolean, "Boolean"),
    (Type::String, "String"),
    (Type::Array, "Array"),
    (Type::Dictionary, "Dictionary"),
    (Type::Timestamp, "Timestamp"),
    (Type::Timestamp64, "Timestamp64"),
    (Type::TypedArray, "Array[Type]"),
    (Type::TypedDictionary, "Dictionary[Type]"),
    (Type::Null, "Null"),
    (Type::ItemId, "ItemID"),
    (Type::Png, "PNG Image"),
];

/// Ends a string or a container, and stands at both edges of a document. No type has this code.
pub(super) const END: u8 = 0;

impl Type {
    /// The type that has this code.
    #[inline]
    pub fn from_code(code: u8) -> Option<Self> {
        TYPES
            .get(usize::from(code.checked_sub(1)?))
            .map(|&(ty, _)| ty)
    }

    /// The byte that stands for this type.
    pub fn code(self) -> u8 {
        self as u8
    }

    /// Whether a value of this type holds no others, and so can be a key.
    pub fn is_scalar(self) -> bool {
        !matches!(
            self,
            Self::Array | Self::Dictionary | Self::TypedArray | Self::TypedDictionary
        )
    }

    pub(super) fn name(self) -> &'static str {
        TYPES[usize::from(self.code() - 1)].1
    }

    /// The size of every value of this type, where they are all alike.
    #[inline]
    pub(super) fn width(self) -> Option<usize> {
        match self {
            Self::Null => Some(0),
            Self::Byte | Self::UInt8 | Self::Boolean => Some(1),
            Self::Int16 | Self::UInt16 => Some(2),
            Self::Int32 | Self::UInt32 | Self::Float | Self::Timestamp => Some(4),
            Self::Int64 | Self::UInt64 | Self::Double | Self::Timestamp64 => Some(8),
            Self::Int128 | Self::UInt128 | Self::Decimal | Self::ItemId => Some(16),
            Self::String | Self::Png => None,
            Self::Array | Self::Dictionary | Self::TypedArray | Self::TypedDictionary => None,
        }
    }
}

/// The type for an array to declare, if it can, given each item's type and whether it would be taken for the end.
#[inline]
pub(super) fn item_type(mut items: impl Iterator<Item = (Type, bool)>) -> Option<Type> {
    let first @ (ty, looks_like_end) = items.next()?;
    (!looks_like_end && items.all(|item| item == first)).then_some(ty)
}

/// The type for an array of these bytes to declare, if it can.
pub(super) fn bytes_type(bytes: &[u8]) -> Option<Type> {
    item_type(bytes.iter().map(|&byte| (Type::UInt8, byte == END)))
}

/// The type for a dictionary to declare, if it can and that makes it shorter, given the types of each key and value.
pub(super) fn value_type(mut entries: impl Iterator<Item = (Type, Type)> + Clone) -> Option<Type> {
    let mut values = entries.clone().map(|(_, value)| value);
    // Declaring the type of a single value would save nothing.
    let ty = values.next()?;
    if values.next()? != ty || values.any(|other| other != ty) {
        return None;
    }
    // With no type between them, an image under an image key would read as more of the key's chunks.
    entries
        .all(|entry| entry != (Type::Png, Type::Png))
        .then_some(ty)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
