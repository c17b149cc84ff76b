//! Writes an instant in a serde type as a datetime, which serde's data model lacks.
//!
//! It serves `SystemTime` and the instants of chrono, time and jiff. Other formats get the
//! milliseconds since 1970. A field of type [`DateTime`] needs no attribute.
//!
//! ```
//! use std::time::SystemTime;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Event {
//!     #[serde(with = "bdsp_runtime::serde::datetime")]
//!     at: SystemTime,
//! }
//!
//! let bytes = bdsp_runtime::serde::to_vec(&Event { at: SystemTime::now() })?;
//! let value: bdsp_runtime::Value = bdsp_runtime::from_slice(&bytes)?;
//! assert!(value["at"].as_datetime().is_some());
//! # Ok::<(), bdsp_runtime::Error>(())
//! ```

use core::fmt::{self, Display};

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{self, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::scalar::{Capture, Scalar};
use crate::{DateTime, Error, ErrorKind};

/// The newtype that this crate's serializer and deserializer take for a datetime.
pub(super) const NAME: &str = "$bdsp::DateTime";

/// The one key of the map that a datetime looks like to a type that takes anything. Its address
/// tells it from the same text in the input.
pub(super) static KEY: &str = match str::from_utf8(&KEY_BYTES) {
    Ok(key) => key,
    Err(_) => unreachable!(),
};

/// Unlike a literal, a static has one address, and shares it with nothing.
static KEY_BYTES: [u8; 9] = *b"$datetime";

/// Writes a field that is marked `#[serde(with = "bdsp_runtime::serde::datetime")]`.
pub fn serialize<T, S>(instant: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: Clone + TryInto<DateTime, Error: Display>,
    S: Serializer,
{
    let instant: DateTime = instant.clone().try_into().map_err(ser::Error::custom)?;
    instant.serialize(serializer)
}

/// Reads a field that is marked `#[serde(with = "bdsp_runtime::serde::datetime")]`.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: TryFrom<DateTime, Error: Display>,
    D: Deserializer<'de>,
{
    T::try_from(DateTime::deserialize(deserializer)?).map_err(de::Error::custom)
}

/// The instant inside the newtype [`NAME`].
pub(super) fn capture<T: Serialize + ?Sized>(millis: &T) -> Result<DateTime, Error> {
    millis.serialize(Capture(|scalar: Scalar<'_>| match scalar {
        Scalar::Integer(millis) => Ok(DateTime::from_millis(millis as i64)),
        _ => Err(Error::new(ErrorKind::TypeMismatch, "expected milliseconds")),
    }))
}

/// Shows `instant` to a visitor that takes anything.
pub(super) fn visit<'de, V: Visitor<'de>>(
    instant: DateTime,
    visitor: V,
) -> Result<V::Value, Error> {
    let entry = (BorrowedStrDeserializer::new(KEY), instant.millis());
    visitor.visit_map(MapDeserializer::new([entry].into_iter()))
}

/// A datetime in BDSP. In other formats, the milliseconds since 1970.
impl Serialize for DateTime {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(NAME, &self.millis())
    }
}

impl<'de> Deserialize<'de> for DateTime {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, DateTimeVisitor)
    }
}

struct DateTimeVisitor;

impl<'de> Visitor<'de> for DateTimeVisitor {
    type Value = DateTime;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a datetime")
    }

    fn visit_i64<E>(self, millis: i64) -> Result<DateTime, E> {
        Ok(DateTime::from_millis(millis))
    }

    fn visit_u64<E: de::Error>(self, millis: u64) -> Result<DateTime, E> {
        let too_far = |_| E::invalid_value(Unexpected::Unsigned(millis), &self);
        millis
            .try_into()
            .map(DateTime::from_millis)
            .map_err(too_far)
    }

    /// Serde's own buffer comes this way, and is human-readable. A format that is not may be unable
    /// to say what it holds.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<DateTime, D::Error> {
        if inner.is_human_readable() {
            inner.deserialize_any(self)
        } else {
            inner.deserialize_i64(self)
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<DateTime, A::Error> {
        match map.next_key::<alloc::string::String>()? {
            Some(key) if key == KEY => map.next_value().map(DateTime::from_millis),
            _ => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}
