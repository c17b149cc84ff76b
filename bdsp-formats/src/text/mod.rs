//! Datetimes and bytes as text.

#[cfg(any(feature = "json", feature = "schema"))]
mod parse;

use bdsp_runtime::DateTime;
use jiff::{SignedDuration, civil};

#[cfg(any(feature = "json", feature = "schema"))]
pub(crate) use parse::{parse_base64, parse_datetime, quote};

// Civil arithmetic reaches 9999-12-31, a common stand-in for "never", where `jiff::Timestamp` stops a day short.
const EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

/// RFC 3339 with milliseconds, or `None` outside the years 0 to 9999, which it cannot spell.
pub(crate) fn format_datetime(instant: DateTime) -> Option<String> {
    let utc = EPOCH
        .checked_add(SignedDuration::from_millis(instant.millis()))
        .ok()?;
    (utc.year() >= 0).then(|| format!("{utc:.3}Z"))
}
