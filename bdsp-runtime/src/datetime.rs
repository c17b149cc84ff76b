/// An instant, as BDSP stores it: whole milliseconds since 1970-01-01 00:00 UTC.
///
/// ```
/// let landing = bdsp_runtime::DateTime::from_millis(-14_182_940_000);
/// assert!(landing.millis() < 0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime(i64);

impl DateTime {
    /// The instant this many milliseconds after the start of 1970, or before it if negative.
    pub const fn from_millis(millis: i64) -> Self {
        Self(millis)
    }

    /// Milliseconds since the start of 1970.
    pub const fn millis(self) -> i64 {
        self.0
    }
}

#[cfg(feature = "std")]
mod system_time {
    use std::time::{Duration, SystemTime, UNIX_EPOCH};

    use super::DateTime;
    use crate::Error;

    /// Rounds down to a millisecond.
    impl TryFrom<SystemTime> for DateTime {
        type Error = Error;

        fn try_from(time: SystemTime) -> Result<Self, Error> {
            let millis = match time.duration_since(UNIX_EPOCH) {
                Ok(after) => after.as_millis() as i128,
                Err(before) => -(before.duration().as_nanos().div_ceil(1_000_000) as i128),
            };
            let too_far = |_| Error::out_of_range(format_args!("{millis} ms"), "a datetime");
            millis.try_into().map(Self).map_err(too_far)
        }
    }

    impl TryFrom<DateTime> for SystemTime {
        type Error = Error;

        fn try_from(DateTime(millis): DateTime) -> Result<Self, Error> {
            let distance = Duration::from_millis(millis.unsigned_abs());
            let time = match millis {
                0.. => UNIX_EPOCH.checked_add(distance),
                _ => UNIX_EPOCH.checked_sub(distance),
            };
            time.ok_or_else(|| Error::out_of_range(format_args!("{millis} ms"), "SystemTime"))
        }
    }
}
