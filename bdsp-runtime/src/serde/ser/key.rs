//! The keys of maps, which are strings whatever their Rust type.

use alloc::{format, string::String};
use core::fmt::Write;

use serde::Serialize;

use crate::encode::bridge::Writer;
use crate::serde::scalar::{Capture, Scalar};
use crate::{EncodeKey, Error, ErrorKind};

/// A key that is being written.
#[derive(Clone, Copy)]
pub(super) enum Key<'a> {
    Text(&'a str),
    Integer(i128),
}

impl Key<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write(self, writer: &mut Writer<'_>) -> Result<(), Error> {
        match self {
            Self::Text(text) => writer.string(text),
            // Dividing 64 bits by ten is much the quicker.
            Self::Integer(wide) => writer
                .value_with(|out| match i64::try_from(wide) {
                    Ok(narrow) => narrow.encode_key(out),
                    Err(_) => wide.encode_key(out),
                })
                .map(drop),
        }
    }

    pub(super) fn append_to(self, text: &mut String) -> Result<(), Error> {
        match self {
            Self::Text(key) => text.write_str(key),
            Self::Integer(key) => write!(text, "{key}"),
        }
        .map_err(Error::custom)
    }
}

/// Shows `key` to `take`, unless it is of a type that no key can have.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn capture<K: Serialize + ?Sized>(
    key: &K,
    take: impl FnOnce(Key<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    key.serialize(Capture(|scalar: Scalar<'_>| {
        take(match scalar {
            Scalar::Text(text) => Key::Text(text),
            Scalar::Integer(integer) => Key::Integer(integer),
            Scalar::Other(what) => return Err(not_a_key(what)),
        })
    }))
}

#[cold]
fn not_a_key(what: &str) -> Error {
    let message = format!("a key is {what}, not a string, an integer or a unit variant");
    Error::new(ErrorKind::TypeMismatch, message)
}
