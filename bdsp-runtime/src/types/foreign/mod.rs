//! `Encode` and `Decode` for the types of other crates, a feature and a file each.

#[cfg(feature = "bytes")]
mod bytes;
#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "hashbrown")]
mod hashbrown;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "smallvec")]
mod smallvec;
#[cfg(feature = "time")]
mod time;
#[cfg(feature = "uuid")]
mod uuid;

/// Writes and reads each type as a datetime, and converts it to and from [`crate::DateTime`].
///
/// The first function rounds down to milliseconds. The second gives `None` past the type's range.
#[cfg(any(feature = "jiff", feature = "time"))]
macro_rules! as_datetime {
    ($($ty:ty: $to_millis:expr, $from_millis:expr;)*) => {$(
        /// Rounds down to a millisecond.
        impl From<$ty> for $crate::DateTime {
            fn from(instant: $ty) -> Self {
                let to_millis: fn($ty) -> i64 = $to_millis;
                Self::from_millis(to_millis(instant))
            }
        }

        impl TryFrom<$crate::DateTime> for $ty {
            type Error = $crate::Error;

            fn try_from(instant: $crate::DateTime) -> $crate::v1::Result<Self> {
                let from_millis: fn(i64) -> Option<Self> = $from_millis;
                let millis = instant.millis();
                from_millis(millis).ok_or_else(|| {
                    $crate::Error::out_of_range(format_args!("{millis} ms"), stringify!($ty))
                })
            }
        }

        impl $crate::Encode for $ty {
            const SIZE: $crate::v1::Size = <$crate::DateTime as $crate::Encode>::SIZE;

            #[inline]
            fn encode<'e>(
                &self,
                out: $crate::Encoder<'e>,
            ) -> $crate::v1::Result<$crate::Encoded<'e>> {
                $crate::Encode::encode(&$crate::DateTime::from(*self), out)
            }

            backward!(|&instant, out| $crate::DateTime::from(instant).encode_backward(out));
        }

        impl<'de> $crate::Decode<'de> for $ty {
            #[inline]
            fn decode(input: $crate::Decoder<'_, 'de>) -> $crate::v1::Result<Self> {
                input.decode::<$crate::DateTime>()?.try_into()
            }
        }
    )*};
}

#[cfg(any(feature = "jiff", feature = "time"))]
use as_datetime;
