//! Datetimes and bytes as text.

#![cfg_attr(
    not(any(feature = "json", feature = "schema")),
    allow(dead_code, reason = "only those features parse text")
)]

use bdsp_runtime::DateTime;
use data_encoding::{BASE64_NOPAD, BASE64URL_NOPAD};
use jiff::fmt::temporal::Pieces;
use jiff::{SignedDuration, civil};

use crate::{Error, ErrorKind};

// Civil arithmetic reaches 9999-12-31, a common stand-in for "never", where `jiff::Timestamp` stops a day short.
const EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

/// RFC 3339 with milliseconds, or `None` outside the years 0 to 9999, which it cannot spell.
pub(crate) fn format_datetime(instant: DateTime) -> Option<String> {
    let utc = EPOCH
        .checked_add(SignedDuration::from_millis(instant.millis()))
        .ok()?;
    (utc.year() >= 0).then(|| format!("{utc:.3}Z"))
}

/// Reads RFC 3339. It needs an offset, and nothing finer than milliseconds.
pub(crate) fn parse_datetime(text: &str) -> Result<DateTime, Error> {
    let invalid = |why: &str| Error::new(ErrorKind::Malformed, format!("{} {why}", quote(text)));
    let pieces = Pieces::parse(text)
        .map_err(|_| invalid("is not a datetime like 2026-12-20T00:00:00.123Z"))?;
    let (Some(time), Some(offset)) = (pieces.time(), pieces.to_numeric_offset()) else {
        return Err(invalid(
            "needs a time and an offset, as in 2026-12-20T00:00:00Z",
        ));
    };
    if time.subsec_nanosecond() % 1_000_000 != 0 {
        return Err(invalid(
            "is finer than the milliseconds that a datetime holds",
        ));
    }
    // jiff would read a leap second as the second before it.
    if time.second() == 59 && text.contains(":60") {
        return Err(invalid("is a leap second, which a datetime cannot hold"));
    }
    let local = pieces.date().to_datetime(time).duration_since(EPOCH);
    let seconds = local.as_secs() - i64::from(offset.seconds());
    Ok(DateTime::from_millis(
        seconds * 1000 + i64::from(local.subsec_millis()),
    ))
}

/// Reads base64, standard or URL-safe, with or without padding.
pub(crate) fn parse_base64(text: &str) -> Result<Vec<u8>, Error> {
    let digits = text.trim_end_matches('=').as_bytes();
    BASE64_NOPAD
        .decode(digits)
        .or_else(|_| BASE64URL_NOPAD.decode(digits))
        .map_err(|_| {
            Error::new(
                ErrorKind::Malformed,
                format!("{} is not base64", quote(text)),
            )
        })
}

/// Text from the input, escaped and cut to a length that suits a message.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
