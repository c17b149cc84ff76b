//! All that generated code calls.
//!
//! Users commit generated code, so this module keeps working as it is in every later release. If
//! generated code comes to need something else, that goes in a `v2`. It is hidden from the
//! docs only because programs have no need of it.

mod checked;
mod discriminant;
mod errors;
mod owned;
#[cfg(feature = "serde")]
pub mod serde;
mod types;

pub use alloc::collections::{BTreeMap, BTreeSet};
pub use alloc::{boxed::Box, string::String, vec::Vec};
pub use core::convert::{From, Into, TryFrom};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, i128};
pub use core::result::Result::{Err, Ok};
pub use core::{clone::Clone, default::Default, marker::Copy};
pub use core::{cmp::Eq, cmp::Ord, hash::BuildHasher, hash::Hash};

use core::fmt::Display;
use core::marker::PhantomData;
use core::ops::Deref;

pub use self::checked::{Checked, compiles, has_decode, has_encode, reads, writes};
pub use self::discriminant::{Discriminant, unknown_discriminant};
pub use self::errors::{expecting, skipped_variant};
pub use self::owned::{Cows, Owned, Same, owned, owned_field};
pub use self::types::{is_default, prelude};
use crate::Error;
pub use crate::decode::{
    FieldError, Index, Keys, Parts, Quick, RecordReader, TupleReader, VariantReader,
    from_undefined, untagged,
};
pub use crate::encode::{
    Key, KeyClaim, Prepended, Prepender, RecordWriter, Reversed, Size, TupleWriter,
    check_other_name, check_other_tag, other_variant, padded_variant, unit_variant, variant,
};
pub use crate::{__v1_impls as impls, __v1_types as types};
pub use crate::{Decode, DecodeKey, Decoder, Encode, EncodeKey, Encoded, Encoder};

/// What a derived `BdspSchema` calls.
#[cfg(feature = "schema")]
pub mod schema {
    pub use crate::schema::derived::*;
}

/// The result of encoding or decoding.
pub type Result<T> = core::result::Result<T, Error>;

/// Reads the content of a newtype that holds itself, which could recurse without using up input.
pub fn recursive<'de, T>(
    input: Decoder<'_, 'de>,
    decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T>,
) -> Result<T> {
    input.guard_recursion(decode)
}

/// Runs the code of one variant in a stack frame of its own. An unoptimised function reserves room
/// for all its arms at once, and a recursive enum of many variants would run out of stack.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn apart<A, T>(argument: A, run: impl FnOnce(A) -> T) -> T {
    run(argument)
}

/// Reads a `Proxy` and converts it, for `try_from`.
#[inline]
pub fn try_from<'de, Proxy, T>(input: Decoder<'_, 'de>) -> Result<T>
where
    Proxy: Decode<'de>,
    T: TryFrom<Proxy, Error: Display>,
{
    convert::<Proxy, T>(input.decode()?)
}

/// Like [`try_from`], for the key of a map.
#[inline]
pub fn try_from_key<'de, Proxy, T>(input: Decoder<'_, 'de>) -> Result<T>
where
    Proxy: DecodeKey<'de>,
    T: TryFrom<Proxy, Error: Display>,
{
    convert(Proxy::decode_key(input)?)
}

/// Converts a `Proxy` that has been read.
#[inline]
pub fn convert<Proxy, T: TryFrom<Proxy, Error: Display>>(proxy: Proxy) -> Result<T> {
    T::try_from(proxy).map_err(Error::custom)
}

/// The value of a missing field, if its `Proxy` has one that converts.
#[inline]
pub fn try_from_missing<'de, Proxy: Decode<'de>, T: TryFrom<Proxy>>() -> Option<T> {
    T::try_from(Proxy::missing()?).ok()
}

/// Tells whether a field's type is an `Option`, when the field has `with` and so may lack the
/// traits. Its own methods exist only for options; other types reach those of [`Required`].
pub struct Probe<T: ?Sized>(Required<T>);

/// See [`Probe`].
pub struct Required<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    /// The probe.
    pub const NEW: Self = Self(Required(PhantomData));
}

impl<T> Probe<Option<T>> {
    /// The value of the field if its key is missing.
    pub fn missing(&self) -> Option<Option<T>> {
        Some(None)
    }

    /// Whether `omit_none` leaves the field out.
    pub fn is_none(&self, value: &Option<T>) -> bool {
        value.is_none()
    }
}

impl<T: ?Sized> Required<T> {
    /// Nothing: the key is required.
    pub fn missing(&self) -> Option<T>
    where
        T: Sized,
    {
        None
    }

    /// Never.
    pub fn is_none(&self, _: &T) -> bool {
        false
    }
}

impl<T: ?Sized> Deref for Probe<T> {
    type Target = Required<T>;

    fn deref(&self) -> &Required<T> {
        &self.0
    }
}
