//! The errors that attributes ask for.

use alloc::format;

use crate::{Error, ErrorKind};

/// The error for writing a variant that is marked `skip`.
#[cold]
pub fn skipped_variant(name: &str) -> Error {
    Error::custom(format_args!(
        "the variant `{name}` is skipped, so it cannot be written"
    ))
}

/// Adds the words of `expecting` to an error that is about the value as a whole.
#[cold]
pub fn expecting(error: Error, what: &str) -> Error {
    let is_whole = matches!(
        error.kind(),
        ErrorKind::TypeMismatch | ErrorKind::WrongLength
    );
    if !is_whole || !error.path().is_empty() {
        return error;
    }
    let message = format!("{} (expecting {what})", error.message());
    let reworded = Error::new(error.kind(), message);
    match error.offset() {
        Some(offset) => reworded.at(offset),
        None => reworded,
    }
}
