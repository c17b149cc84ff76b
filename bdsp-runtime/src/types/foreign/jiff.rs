//! jiff's `Timestamp` as a datetime, and its other types as text.

use jiff::{SignedDuration, Span, ZonedDateTime, civil};

use super::as_datetime;
use crate::types::text::as_text;

as_datetime! {
    // `as_millisecond` would round towards 1970.
    jiff::Timestamp:
        |instant| instant.as_nanosecond().div_euclid(1_000_000) as i64,
        |millis| Self::from_millisecond(millis).ok();
}

// A zone is the point of `ZonedDateTime`, and only its text keeps that.
as_text! {
    ZonedDateTime: "a date and a time of day with a zone", |zoned| ("{zoned}"), str::parse;
    civil::Date: "a date", |date| ("{date}"), str::parse;
    civil::Time: "a time of day", |time| ("{time}"), str::parse;
    civil::DateTime: "a date and a time of day", |civil| ("{civil}"), str::parse;
    SignedDuration: "a duration", |duration| ("{duration}"), str::parse;
    Span: "a span of time", |span| ("{span}"), str::parse;
}
