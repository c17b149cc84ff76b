//! Reading a `Cow<'static, _>`, which cannot borrow from the input and so takes a copy.
//!
//! Impls cannot tell one lifetime from another, so the derive says where such a `Cow` stands in a
//! field's type. It does so with a shape: the type's outline, with [`Cows`] and [`Same`] as leaves.

use alloc::borrow::{Cow, ToOwned};
use alloc::{collections::BTreeMap, vec::Vec};

use crate::{Decode, DecodeKey, Decoder, Error, Internal};

/// The shape of a type that is read as it is.
pub struct Same;

/// The shape of a `Cow<'static, _>` whose owned form has the shape `S`.
pub struct Cows<S>(S);

/// A type that is read by way of one with owned values in place of its `Cow`s.
pub trait Owned<'de, Shape>: Sized {
    /// The type that is read in its place.
    type Read: Decode<'de>;

    /// Converts what was read.
    fn from_read(read: Self::Read) -> Self;
}

/// Reads a value of this shape.
pub fn owned<'de, Shape, T: Owned<'de, Shape>>(input: Decoder<'_, 'de>) -> Result<T, Error> {
    input.decode().map(T::from_read)
}

/// Like [`owned`], for a field with a key, which keeps two `Option`s apart.
pub fn owned_field<'de, Shape, T: Owned<'de, Shape>>(input: Decoder<'_, 'de>) -> Result<T, Error> {
    T::Read::decode_field(input, Internal).map(T::from_read)
}

impl<'de, T: Decode<'de>> Owned<'de, Same> for T {
    type Read = T;

    fn from_read(read: T) -> T {
        read
    }
}

impl<'de, S, T: ToOwned<Owned: Owned<'de, S>> + ?Sized> Owned<'de, Cows<S>> for Cow<'static, T> {
    type Read = <T::Owned as Owned<'de, S>>::Read;

    fn from_read(read: Self::Read) -> Self {
        Cow::Owned(Owned::from_read(read))
    }
}

impl<'de, S, T: Owned<'de, S>> Owned<'de, Option<S>> for Option<T> {
    type Read = Option<T::Read>;

    fn from_read(read: Self::Read) -> Self {
        read.map(T::from_read)
    }
}

impl<'de, SA, SB, A: Owned<'de, SA>, B: Owned<'de, SB>> Owned<'de, (SA, SB)> for (A, B) {
    type Read = (A::Read, B::Read);

    fn from_read((a, b): Self::Read) -> Self {
        (A::from_read(a), B::from_read(b))
    }
}

/// Any sequence or set.
impl<'de, S, C> Owned<'de, Vec<S>> for C
where
    C: IntoIterator<Item: Owned<'de, S>> + FromIterator<C::Item>,
{
    type Read = Vec<<C::Item as Owned<'de, S>>::Read>;

    fn from_read(read: Self::Read) -> Self {
        read.into_iter().map(Owned::from_read).collect()
    }
}

impl<'de, SK, SV, K, V> Owned<'de, BTreeMap<SK, SV>> for BTreeMap<K, V>
where
    K: Owned<'de, SK, Read: DecodeKey<'de> + Ord> + Ord,
    V: Owned<'de, SV>,
{
    type Read = BTreeMap<K::Read, V::Read>;

    fn from_read(read: Self::Read) -> Self {
        read.into_iter()
            .map(<(K, V) as Owned<(SK, SV)>>::from_read)
            .collect()
    }
}

#[cfg(feature = "std")]
impl<'de, SK, SV, K, V, H> Owned<'de, BTreeMap<SK, SV>> for std::collections::HashMap<K, V, H>
where
    K: Owned<'de, SK, Read: DecodeKey<'de> + Eq + core::hash::Hash> + Eq + core::hash::Hash,
    V: Owned<'de, SV>,
    H: core::hash::BuildHasher + Default,
{
    type Read = std::collections::HashMap<K::Read, V::Read, H>;

    fn from_read(read: Self::Read) -> Self {
        read.into_iter()
            .map(<(K, V) as Owned<(SK, SV)>>::from_read)
            .collect()
    }
}
