//! Defaults, evaluated.

/// A value of a known type, with nothing left unsaid. Aliases and newtypes leave no trace in it.
///
/// Each value has one form, and floats are compared by their bits, so two values of a type are
/// equal exactly when they are the same value.
#[derive(Debug, Clone)]
pub enum Value {
    /// `()`, or an `any` that is undefined.
    Undefined,
    /// An optional value that is none.
    None,
    /// An optional value that is there.
    Some(Box<Value>),
    /// A boolean.
    Bool(bool),
    /// An integer of any width.
    Integer(i128),
    /// An `f32`.
    F32(f32),
    /// An `f64`, or a float in an `any`.
    F64(f64),
    /// A string.
    String(String),
    /// Whatever is written as binary.
    Bytes(Vec<u8>),
    /// Milliseconds since 1970.
    DateTime(i64),
    /// The items of a list, a tuple, a set in its order, or an array whose items differ.
    List(Vec<Value>),
    /// An array that holds one value, this many times and at least once.
    Repeat(Box<Value>, usize),
    /// The entries of a map or of a dictionary in an `any`, in the order they are written.
    Map(Vec<(Value, Value)>),
    /// A value for each field of a struct, flattened ones too, in declared order.
    Struct(Vec<Value>),
    /// The variant at this position. It holds nothing.
    Variant(usize),
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match self {
            Self::Undefined => matches!(other, Self::Undefined),
            Self::None => matches!(other, Self::None),
            Self::Some(a) => matches!(other, Self::Some(b) if a == b),
            Self::Bool(a) => matches!(other, Self::Bool(b) if a == b),
            Self::Integer(a) => matches!(other, Self::Integer(b) if a == b),
            Self::F32(a) => matches!(other, Self::F32(b) if a.to_bits() == b.to_bits()),
            Self::F64(a) => matches!(other, Self::F64(b) if a.to_bits() == b.to_bits()),
            Self::String(a) => matches!(other, Self::String(b) if a == b),
            Self::Bytes(a) => matches!(other, Self::Bytes(b) if a == b),
            Self::DateTime(a) => matches!(other, Self::DateTime(b) if a == b),
            Self::List(a) => matches!(other, Self::List(b) if a == b),
            Self::Repeat(a, m) => matches!(other, Self::Repeat(b, n) if (a, m) == (b, n)),
            Self::Map(a) => matches!(other, Self::Map(b) if a == b),
            Self::Struct(a) => matches!(other, Self::Struct(b) if a == b),
            Self::Variant(a) => matches!(other, Self::Variant(b) if a == b),
        }
    }
}

impl Eq for Value {}
