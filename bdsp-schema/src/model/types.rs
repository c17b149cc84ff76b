//! Type expressions, and the literals that serve as defaults.

use std::ops::RangeInclusive;

/// The type of a field, an item or a payload.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Type {
    /// `()`, written as undefined.
    Unit,
    /// `bool`.
    Bool,
    /// `u8`, `i64` and the like.
    Integer(Integer),
    /// `f32`.
    F32,
    /// `f64`.
    F64,
    /// `string`.
    String,
    /// `bytes`.
    Bytes,
    /// `datetime`.
    DateTime,
    /// `any`.
    Any,
    /// `T?`. Only the type of a field may be optional twice over.
    Optional(Box<Type>),
    /// `list<T>`. Binary when `T` is `u8`.
    List(Box<Type>),
    /// `set<T>`: a list in the order of `T`, with no item twice. `T` is a type that can key a map.
    Set(Box<Type>),
    /// `map<K, V>`. `K` is a string, an integer or an enum of unit variants.
    Map(Box<Type>, Box<Type>),
    /// `[T; N]`. Binary when `T` is `u8`.
    Array(Box<Type>, usize),
    /// `(A, B)` or `(A,)`: a list of exactly these items, one to sixteen of them.
    Tuple(Vec<Type>),
    /// A type that the schema defines.
    Named(String),
}

impl Type {
    /// `name`.
    pub fn named(name: impl Into<String>) -> Self {
        Self::Named(name.into())
    }

    /// `inner?`.
    pub fn optional(inner: Self) -> Self {
        Self::Optional(Box::new(inner))
    }

    /// `list<item>`.
    pub fn list(item: Self) -> Self {
        Self::List(Box::new(item))
    }

    /// `set<item>`.
    pub fn set(item: Self) -> Self {
        Self::Set(Box::new(item))
    }

    /// `map<key, value>`.
    pub fn map(key: Self, value: Self) -> Self {
        Self::Map(Box::new(key), Box::new(value))
    }

    /// `[item; len]`.
    pub fn array(item: Self, len: usize) -> Self {
        Self::Array(Box::new(item), len)
    }
}

/// An integer type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Integer {
    /// `u8`.
    U8,
    /// `u16`.
    U16,
    /// `u32`.
    U32,
    /// `u64`.
    U64,
    /// `i8`.
    I8,
    /// `i16`.
    I16,
    /// `i32`.
    I32,
    /// `i64`.
    I64,
    /// `i128`: every integer that BDSP holds, from `i64::MIN` to `u64::MAX`.
    I128,
}

impl Integer {
    /// The name in a schema, which is also the name in Rust.
    pub fn name(self) -> &'static str {
        match self {
            Self::U8 => "u8",
            Self::U16 => "u16",
            Self::U32 => "u32",
            Self::U64 => "u64",
            Self::I8 => "i8",
            Self::I16 => "i16",
            Self::I32 => "i32",
            Self::I64 => "i64",
            Self::I128 => "i128",
        }
    }

    /// Whether `other` holds every value of this type.
    pub(crate) fn is_within(self, other: Self) -> bool {
        other.range().contains(self.range().start()) && other.range().contains(self.range().end())
    }

    /// The values that the type holds.
    pub fn range(self) -> RangeInclusive<i128> {
        match self {
            Self::U8 => 0..=u8::MAX.into(),
            Self::U16 => 0..=u16::MAX.into(),
            Self::U32 => 0..=u32::MAX.into(),
            Self::U64 => 0..=u64::MAX.into(),
            Self::I8 => i8::MIN.into()..=i8::MAX.into(),
            Self::I16 => i16::MIN.into()..=i16::MAX.into(),
            Self::I32 => i32::MIN.into()..=i32::MAX.into(),
            Self::I64 => i64::MIN.into()..=i64::MAX.into(),
            Self::I128 => i64::MIN.into()..=u64::MAX.into(),
        }
    }
}

/// The value of a field whose key is missing. The field's type says how to read it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Literal {
    /// `default`: false, zero, empty, none, undefined or the epoch. For a tuple or an array, that
    /// of each item; for a struct, each field's own default or else this; for an enum, its first
    /// unit variant.
    Default,
    /// `none`, for `T?`, `()` and `any`.
    None,
    /// `true` or `false`.
    Bool(bool),
    /// For an integer, a float, or a datetime in milliseconds since the epoch.
    Integer(i128),
    /// For a float.
    Float(f64),
    /// For a string, or for bytes as UTF-8.
    String(String),
    /// A unit variant, by its name. Before the checks it may also name a constant.
    Variant(String),
    /// `[a, b]`, for a list, a set, an array, a tuple or bytes.
    List(Vec<Literal>),
    /// `{ key: value }`, for a map or a struct of either layout. A field left out takes its own
    /// default, or none.
    Dict(Vec<(String, Literal)>),
}

/// `nan` equals `nan`, so that a schema equals itself.
impl PartialEq for Literal {
    fn eq(&self, other: &Self) -> bool {
        match self {
            Self::Default => matches!(other, Self::Default),
            Self::None => matches!(other, Self::None),
            Self::Bool(a) => matches!(other, Self::Bool(b) if a == b),
            Self::Integer(a) => matches!(other, Self::Integer(b) if a == b),
            Self::Float(a) => matches!(other, Self::Float(b) if a == b || a.is_nan() && b.is_nan()),
            Self::String(a) => matches!(other, Self::String(b) if a == b),
            Self::Variant(a) => matches!(other, Self::Variant(b) if a == b),
            Self::List(a) => matches!(other, Self::List(b) if a == b),
            Self::Dict(a) => matches!(other, Self::Dict(b) if a == b),
        }
    }
}
