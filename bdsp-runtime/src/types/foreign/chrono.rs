//! chrono's instants as datetimes, and its civil times as text.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeZone, Utc};

use crate::encode::Size;
use crate::types::text::as_text;
use crate::{DateTime, Decode, Decoder, Encode, Encoded, Encoder, Error};

/// Rounds down to a millisecond, and drops the zone. A datetime has no leap seconds, so one becomes
/// the last millisecond before it.
impl<Tz: TimeZone> From<chrono::DateTime<Tz>> for DateTime {
    fn from(instant: chrono::DateTime<Tz>) -> Self {
        Self::from_millis(
            instant.timestamp() * 1000 + i64::from(instant.timestamp_subsec_millis().min(999)),
        )
    }
}

/// For `Utc`, `Local`, and `FixedOffset`, which gets the offset zero.
impl<Tz: TimeZone> TryFrom<DateTime> for chrono::DateTime<Tz>
where
    Self: From<chrono::DateTime<Utc>>,
{
    type Error = Error;

    fn try_from(instant: DateTime) -> Result<Self, Error> {
        let millis = instant.millis();
        let too_far = || Error::out_of_range(format_args!("{millis} ms"), "chrono::DateTime");
        let utc = chrono::DateTime::from_timestamp_millis(millis).ok_or_else(too_far)?;
        Ok(utc.into())
    }
}

/// Writes the instant, rounded down to a millisecond. The zone is not kept.
impl<Tz: TimeZone> Encode for chrono::DateTime<Tz> {
    const SIZE: Size = DateTime::SIZE;

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        DateTime::from(self.clone()).encode(out)
    }

    backward!(|instant, out| DateTime::from(instant.clone()).encode_backward(out));
}

impl<'de, Tz: TimeZone> Decode<'de> for chrono::DateTime<Tz>
where
    Self: From<chrono::DateTime<Utc>>,
{
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.decode::<DateTime>()?.try_into()
    }
}

// `Debug` is the ISO 8601 form, and the one that `FromStr` reads.
as_text! {
    NaiveDate: "a date", |date| ("{date:?}"), str::parse;
    NaiveTime: "a time of day", |time| ("{time:?}"), str::parse;
    NaiveDateTime: "a date and a time of day", |civil| ("{civil:?}"), str::parse;
}
