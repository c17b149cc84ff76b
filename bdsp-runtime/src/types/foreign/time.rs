//! time's instants as datetimes, and its civil times as text.

use core::fmt::{self, Display};

use time::macros::format_description;
use time::{Date, PlainDateTime, Time};

use super::as_datetime;
use crate::types::text::as_text;

as_datetime! {
    time::OffsetDateTime:
        |instant| to_millis(instant.unix_timestamp_nanos()),
        |millis| Self::from_unix_timestamp_nanos(to_nanos(millis)).ok();
    time::UtcDateTime:
        |instant| to_millis(instant.unix_timestamp_nanos()),
        |millis| Self::from_unix_timestamp_nanos(to_nanos(millis)).ok();
    time::Timestamp:
        |instant| to_millis(instant.as_nanoseconds()),
        |millis| Self::from_nanoseconds(to_nanos(millis)).ok();
}

/// A million years, the most that `time` holds, is far less than 64 bits of milliseconds.
fn to_millis(nanos: i128) -> i64 {
    nanos.div_euclid(1_000_000) as i64
}

fn to_nanos(millis: i64) -> i128 {
    i128::from(millis) * 1_000_000
}

// The forms of the crate's own `serde-human-readable`.
as_text! {
    Date: "a date", |date| ("{date}"),
        |text| Self::parse(text, format_description!("[year]-[month]-[day]"));
    Time: "a time of day", |time| ("{}", Clock(*time)),
        |text| Self::parse(text, format_description!("[hour]:[minute]:[second].[subsecond]"));
    PlainDateTime: "a date and a time of day", |civil| ("{} {}", civil.date(), Clock(civil.time())),
        |text| Self::parse(text, format_description!("[year]-[month]-[day] [hour]:[minute]:[second].[subsecond]"));
}

/// A time of day with two digits of hour, which its own `Display` does not give.
struct Clock(Time);

impl Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hour, minute, second, mut fraction) = self.0.as_hms_nano();
        let mut digits = 9;
        while digits > 1 && fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits - 1);
        }
        write!(f, "{hour:02}:{minute:02}:{second:02}.{fraction:0digits$}")
    }
}
