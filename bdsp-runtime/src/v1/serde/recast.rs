//! Serde's traits by way of `Encode` and `Decode`, for what serde's derives cannot say.

use alloc::format;
use alloc::string::{String, ToString};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::{Decode, Encode, Error, Path, Value, from_slice, to_vec};

/// Shows `serializer` what `value` writes.
pub fn serialize<T: Encode, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    let written: Value = recast(value).map_err(ser::Error::custom)?;
    written.serialize(serializer)
}

/// Reads any value, and then a `T` from that.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: for<'a> Decode<'a>,
    D: Deserializer<'de>,
{
    recast(&Value::deserialize(deserializer)?).map_err(de::Error::custom)
}

/// The value is put in a list, since a root must be a document.
fn recast<T: for<'a> Decode<'a>>(value: &impl Encode) -> Result<T, String> {
    let read = to_vec(&(value,)).and_then(|bytes| from_slice(&bytes));
    read.map(|(value,)| value).map_err(|error| describe(&error))
}

/// Leaves out that list, and the offset into bytes that nobody sees.
fn describe(error: &Error) -> String {
    let mut path = Path::default();
    (error.path().segments().iter().skip(1)).for_each(|segment| path.push(segment.clone()));
    match path.is_empty() {
        true => error.message().to_string(),
        false => format!("{path}: {}", error.message()),
    }
}
