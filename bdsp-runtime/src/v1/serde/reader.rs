//! Chooses the traits that read a field.

use core::marker::PhantomData;
use core::ops::Deref;

use serde::Deserialize;

use super::flatten::{Absent, flattened, unless_optional};
use super::native::{Native, Part};
use crate::decode::{Parts, Taken};
use crate::{Decode, Decoder, Error, serde as bridge};

/// Says by its methods' types what to decode for a field of type `T`. A method call finds the first
/// that applies of this type, `SerdeReader` and `OwnReader`, since each dereferences to the next.
pub struct Reader<'de, T>(SerdeReader<'de, T>);

/// For a value that is read through the bridge.
pub struct SerdeReader<'de, T>(OwnReader<T>, PhantomData<&'de ()>);

/// For a value that serde cannot read.
pub struct OwnReader<T>(PhantomData<fn() -> T>);

/// A value that is read through the bridge, and may be missing where serde lets it.
pub struct Bridged<T>(pub T);

impl<'de, T: Deserialize<'de>> Decode<'de> for Bridged<T> {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        bridge::decode(input).map(Self)
    }

    #[inline]
    fn missing() -> Option<Self> {
        T::deserialize(Absent).ok().map(Self)
    }
}

impl<T> Reader<'_, T> {
    /// The reader.
    pub const NEW: Self = Self(SerdeReader(OwnReader(PhantomData), PhantomData));
}

/// The constants of a [`Reader`] that has none of its own by the same name.
pub trait ReaderDefaults {
    /// It has not.
    const HAS_SERDE: bool = false;
}

impl<T> ReaderDefaults for Reader<'_, T> {}

impl<'de, T: Deserialize<'de>> Reader<'de, T> {
    /// Whether the type has `Deserialize`.
    pub const HAS_SERDE: bool = true;
}

/// The methods that convert between `T` and the type that is `$read` in its place.
macro_rules! conversions {
    ($read:ty, |$value:ident| $put:expr, |$pattern:pat_param| $take:expr, |$place:pat_param| $reusable:expr) => {
        /// The field's value, from what was read.
        #[inline(always)]
        pub fn take(&self, $pattern: $read) -> T {
            $take
        }

        /// A default, as if it had been read.
        #[inline(always)]
        pub fn put(&self, $value: T) -> $read {
            $put
        }

        /// The field, if it can be read in place.
        #[inline(always)]
        pub fn reusable<'p>(&self, $place: &'p mut T) -> Option<&'p mut $read> {
            $reusable
        }
    };
}

impl<'de, T: Native + Decode<'de>> Reader<'de, T> {
    conversions!(T, |value| value, |read| read, |place| Some(place));
}

impl<'de, T: Native<Kind: Part> + Decode<'de>> Reader<'de, T> {
    /// Reads the payload under a tag, or a field that `#[bdsp]` flattens.
    #[inline]
    pub fn part(&self, parts: &Parts<'_, 'de>) -> Result<T, Error> {
        parts.part()
    }

    /// Reads a field that serde's attribute flattens.
    #[inline]
    pub fn flattened(&self, parts: &Parts<'_, 'de>) -> Result<T, Error> {
        let taken = || match T::Kind::HIDES_KEYS {
            true => Taken::Claimed,
            false => Taken::Nothing,
        };
        unless_optional(parts.shared_part(T::decode, taken), T::missing)
    }
}

impl<'de, T: Deserialize<'de>> SerdeReader<'de, T> {
    conversions!(
        Bridged<T>,
        |value| Bridged(value),
        |Bridged(read)| read,
        |_| None
    );

    /// Reads the value through the bridge, even if it is [`Native`].
    #[inline]
    pub fn by_serde(&self, input: Decoder<'_, 'de>) -> Result<T, Error> {
        bridge::decode(input)
    }

    /// The value if its key is missing, by serde's rule.
    #[inline]
    pub fn missing_by_serde(&self) -> Option<T> {
        Bridged::missing().map(|Bridged(value)| value)
    }

    /// See [`Reader::part`].
    #[inline]
    pub fn part(&self, parts: &Parts<'_, 'de>) -> Result<T, Error> {
        parts.part().map(|Bridged(value)| value)
    }

    /// See [`Reader::flattened`].
    #[inline]
    pub fn flattened(&self, parts: &Parts<'_, 'de>) -> Result<T, Error> {
        flattened(parts, |part| T::deserialize(part), T::deserialize)
    }
}

impl<T> OwnReader<T> {
    conversions!(T, |value| value, |read| read, |place| Some(place));

    /// Stands in for [`SerdeReader::by_serde`] where `HAS_SERDE` keeps it from being called.
    pub fn by_serde(&self, _: Decoder<'_, '_>) -> Result<T, Error> {
        Err(Error::custom("the type has no `Deserialize`"))
    }

    /// Nothing.
    pub fn missing_by_serde(&self) -> Option<T> {
        None
    }

    /// See [`Reader::part`].
    #[inline]
    pub fn part<'de>(&self, parts: &Parts<'_, 'de>) -> Result<T, Error>
    where
        T: Decode<'de>,
    {
        parts.part()
    }

    /// See [`Reader::flattened`].
    #[inline]
    pub fn flattened<'de>(&self, parts: &Parts<'_, 'de>) -> Result<T, Error>
    where
        T: Decode<'de>,
    {
        parts.part()
    }
}

impl<'de, T> Deref for Reader<'de, T> {
    type Target = SerdeReader<'de, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> Deref for SerdeReader<'_, T> {
    type Target = OwnReader<T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
