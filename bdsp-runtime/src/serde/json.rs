//! The two structs that serde_json shows a format in place of a value.
//!
//! Cargo turns a feature on for a whole program, so any crate can make every `serde_json::Number`
//! arrive as a struct that holds its text.

use alloc::{format, string::String};

use serde::Serialize;

use super::scalar::{Capture, Scalar};
use crate::error::Excerpt;
use crate::{Error, ErrorKind, Value};

/// The name and the one key of a number, under the feature `arbitrary_precision`.
pub(super) const NUMBER: &str = "$serde_json::private::Number";

/// The name and the one key of a `RawValue`. It is written as that dictionary, which keeps its text
/// exactly, and which `serde_json::Value` reads as the JSON that it holds.
pub(super) const RAW_VALUE: &str = "$serde_json::private::RawValue";

/// The number in the one field of the struct [`NUMBER`].
pub(super) fn capture_number<T: Serialize + ?Sized>(text: &T) -> Result<Value, Error> {
    text.serialize(Capture(|scalar: Scalar<'_>| match scalar {
        Scalar::Text(text) => number(text),
        _ => Err(not_a_number()),
    }))
}

#[cold]
pub(super) fn not_a_number() -> Error {
    Error::new(ErrorKind::TypeMismatch, "expected a number")
}

/// A JSON number as serde_json gives it without that feature, unless that would lose digits.
pub(super) fn number(text: &str) -> Result<Value, Error> {
    let number = match (text.parse::<u64>(), text.parse::<i64>()) {
        (Ok(unsigned), _) => Some(unsigned.into()),
        (_, Ok(negative @ ..0)) => Some(negative.into()),
        _ if text == "-0" || text.contains(['.', 'e', 'E']) => double(text).map(Value::F64),
        _ => None,
    };
    number.ok_or_else(|| Error::out_of_range(Excerpt(text), "a BDSP integer or a double"))
}

/// The double that prints as `text`, in its shortest form or to as many digits as that has.
fn double(text: &str) -> Option<f64> {
    /// No double has more, and the formatter refuses a precision past 16 bits.
    const MOST_DIGITS: usize = 767;

    let double = text
        .parse()
        .ok()
        .filter(|double: &f64| double.is_finite())?;
    let wanted = significant_digits(text);
    let precision = wanted.len().clamp(1, MOST_DIGITS) - 1;
    let is_same = |printed: String| significant_digits(&printed) == wanted;
    (is_same(format!("{double:e}")) || is_same(format!("{double:.precision$e}"))).then_some(double)
}

fn significant_digits(number: &str) -> String {
    let mantissa = number.chars().take_while(|c| !matches!(c, 'e' | 'E'));
    let digits: String = mantissa.filter(char::is_ascii_digit).collect();
    digits.trim_matches('0').into()
}
