//! The types of value that the format has.

use core::fmt;

/// The type of a value on the wire. It prints as in a sentence: `a string`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// No value: JSON's `null`.
    Undefined,
    /// `true` or `false`.
    Bool,
    /// A whole number of up to 64 bits, signed or not.
    Integer,
    /// A single or a double.
    Float,
    /// UTF-8 text.
    String,
    /// Bytes.
    Binary,
    /// Milliseconds since 1970.
    DateTime,
    /// Values in order.
    List,
    /// Values under string keys.
    Dict,
}

impl Kind {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Bool => "a boolean",
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::String => "a string",
            Self::Binary => "binary",
            Self::DateTime => "a datetime",
            Self::List => "a list",
            Self::Dict => "a dictionary",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
