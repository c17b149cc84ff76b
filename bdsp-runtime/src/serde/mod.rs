//! BDSP for types that implement serde's traits, with the bytes that the derive gives.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
//! struct File<'a> {
//!     title: &'a str,
//!     payload: Vec<u8>,
//! }
//!
//! let file = File { title: "test", payload: vec![1, 2, 3] };
//! let bytes = bdsp_runtime::serde::to_vec(&file)?;
//! assert_eq!(bdsp_runtime::serde::from_slice::<File>(&bytes)?, file);
//! # Ok::<(), bdsp_runtime::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Encode or decode a whole document | [`to_vec`], [`from_slice`] |
//! | Use streams, `View`, `Limits` or any other part of this crate | the wrapper [`Serde`] |
//! | Put a serde type in a derived one | `#[bdsp(with = "bdsp_runtime::serde")]` on the field |
//! | Write an instant in a serde type as a datetime | [`datetime`] |
//!
//! Serde does not show a format everything about a type, so a few shapes differ from the derive's.
//! `docs/features.md` lists them.

mod bytes;
pub mod datetime;
mod de;
mod error;
mod json;
#[cfg(feature = "serde_json")]
mod json_value;
mod scalar;
mod ser;
mod value;

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

pub use self::de::{Deserializer, decode};
pub use self::ser::{Serializer, encode};
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error};

/// The name that serde gives `PhantomData`, a unit struct that is written as undefined.
const PHANTOM_DATA: &str = "PhantomData";

/// Encodes `value` into a new vector.
///
/// # Errors
///
/// Those of [`crate::to_vec`], and a map key that is not a string, an integer or a unit variant.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    crate::to_vec(&Serde(value))
}

/// Decodes the one document in `bytes`. The result may borrow strings and binaries from it.
///
/// # Errors
///
/// Those of [`crate::from_slice`].
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T, Error> {
    crate::from_slice(bytes).map(|Serde(value)| value)
}

/// Gives [`Encode`] and [`Decode`] to a type that has serde's traits.
///
/// ```
/// use bdsp_runtime::serde::Serde;
/// use bdsp_runtime::stream::{Reader, Writer};
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Reading { degrees: f64 }
///
/// let mut writer = Writer::new(Vec::new());
/// writer.write(&Serde(&Reading { degrees: 21.5 }))?;
///
/// let file = writer.into_inner();
/// let Serde(reading): Serde<Reading> = Reader::new(&file[..]).read()?.unwrap();
/// assert_eq!(reading.degrees, 21.5);
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Serde<T>(pub T);

impl<T: Serialize> Encode for Serde<T> {
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        encode(&self.0, out)
    }
}

impl<'de, T: Deserialize<'de>> Decode<'de> for Serde<T> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        decode(input).map(Self)
    }
}
