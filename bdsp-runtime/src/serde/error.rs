//! Serde's errors, with the kinds and the words of the derive's.

use alloc::{format, string::String};
use core::fmt::Display;

use serde::de::{Expected, Unexpected};

use crate::error::{Excerpt, OneOf};
use crate::{Error, ErrorKind};

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::custom(message)
    }
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::custom(message)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(ErrorKind::TypeMismatch, unexpected(found, expected))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(ErrorKind::OutOfRange, unexpected(found, expected))
    }

    fn invalid_length(found: usize, expected: &dyn Expected) -> Self {
        let message = format!("expected {expected}, found a length of {found}");
        Self::new(ErrorKind::WrongLength, message)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(ErrorKind::UnknownVariant, unknown("variant", name, known))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::new(ErrorKind::UnknownKey, unknown("key", key, known))
    }

    fn missing_field(key: &'static str) -> Self {
        let message = format!("the key {} is missing", Excerpt(key));
        Self::new(ErrorKind::MissingKey, message)
    }

    fn duplicate_field(key: &'static str) -> Self {
        Self::repeated_key(key)
    }
}

fn unexpected(found: Unexpected<'_>, expected: &dyn Expected) -> String {
    match found {
        Unexpected::Str(text) => format!("expected {expected}, found the string {}", Excerpt(text)),
        Unexpected::Unit => format!("expected {expected}, found undefined"),
        _ => format!("expected {expected}, found {found}"),
    }
}

fn unknown(what: &str, name: &str, known: &[&str]) -> String {
    let (name, known) = (Excerpt(name), OneOf(known.iter().copied()));
    format!("unknown {what} {name}, expected {known}")
}
