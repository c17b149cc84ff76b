//! Chooses the traits that write a field.

use core::ops::Deref;

use serde::Serialize;

use super::native::{Native, Part};
use crate::encode::Size;
use crate::{Encode, Encoded, Encoder, Error, serde as bridge};

/// Gives what to encode for a field. A method call finds the first that applies of this type,
/// `SerdeWriter` and `OwnWriter`, since each dereferences to the next.
pub struct Writer<'a, T: ?Sized>(SerdeWriter<'a, T>);

/// Writes a value through the bridge.
pub struct SerdeWriter<'a, T: ?Sized>(OwnWriter<'a, T>);

/// For a value that serde cannot write.
pub struct OwnWriter<'a, T: ?Sized>(&'a T);

impl<'a, T: ?Sized> Writer<'a, T> {
    /// The writer of `value`.
    #[inline(always)]
    pub fn new(value: &'a T) -> Self {
        Self(SerdeWriter(OwnWriter(value)))
    }
}

/// The constants of a [`Writer`] that has none of its own by the same name.
pub trait WriterDefaults {
    /// Nothing is known.
    const SIZE: Size = Size::ANY;
    /// It has not.
    const HAS_SERDE: bool = false;
}

impl<T: ?Sized> WriterDefaults for Writer<'_, T> {}

impl<T: Serialize + ?Sized> Writer<'_, T> {
    /// Whether the type has `Serialize`.
    pub const HAS_SERDE: bool = true;
}

impl<'a, T: Native + Encode + ?Sized> Writer<'a, T> {
    /// The size of what is written.
    pub const SIZE: Size = T::SIZE;

    /// The value, as a field or an item.
    #[inline(always)]
    pub fn field(&self) -> &'a T {
        self.0.0.0
    }

    /// The value, where serde hands it the serializer of the type around it.
    #[inline(always)]
    pub fn content(&self) -> &'a T {
        self.0.0.0
    }
}

impl<'a, T: Native<Kind: Part> + Encode + ?Sized> Writer<'a, T> {
    /// The value, as a flattened field or the payload under a tag.
    #[inline(always)]
    pub fn part(&self) -> &'a T {
        self.0.0.0
    }
}

impl<T: Serialize + ?Sized> SerdeWriter<'_, T> {
    /// See [`Writer::field`].
    #[inline(always)]
    pub fn field(&self) -> &Self {
        self
    }

    /// Writes the value through the bridge, even if it is [`Native`].
    #[inline]
    pub fn by_serde<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.encode(out)
    }

    /// See [`Writer::content`]. The bridge is not told the value's type there.
    #[inline(always)]
    pub fn content(&self) -> &impl Encode {
        &self.0
    }

    /// See [`Writer::part`].
    #[inline(always)]
    pub fn part(&self) -> &Self {
        self
    }
}

impl<'a, T: ?Sized> OwnWriter<'a, T> {
    /// Stands in for [`SerdeWriter::by_serde`] where `HAS_SERDE` keeps it from being called.
    pub fn by_serde<'e>(&self, _: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        Err(Error::custom("the type has no `Serialize`"))
    }

    /// See [`Writer::field`].
    #[inline(always)]
    pub fn field(&self) -> &'a T {
        self.0
    }

    /// See [`Writer::content`].
    #[inline(always)]
    pub fn content(&self) -> &'a T {
        self.0
    }

    /// See [`Writer::part`].
    #[inline(always)]
    pub fn part(&self) -> &'a T {
        self.0
    }
}

impl<T: Serialize + ?Sized> Encode for SerdeWriter<'_, T> {
    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        bridge::encode(self.0.0, out)
    }
}

/// For [`SerdeWriter::content`].
impl<T: Serialize + ?Sized> Encode for OwnWriter<'_, T> {
    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.0.serialize(bridge::Serializer::new(out))
    }
}

impl<'a, T: ?Sized> Deref for Writer<'a, T> {
    type Target = SerdeWriter<'a, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Deref for SerdeWriter<'a, T> {
    type Target = OwnWriter<'a, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
