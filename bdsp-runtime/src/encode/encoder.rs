//! The right to write one value, and the proof that it was written.

use super::Encode;
use super::cursor::{Cursor, Number};
use crate::Error;
use crate::wire::magic;

/// The right to write one value.
///
/// Pass it to the [`Encode::encode`] of another value, or begin a [`list`](Self::list) or a
/// [`dict`](Self::dict). It cannot stand in for another encoder:
///
/// ```compile_fail
/// # use bdsp_runtime::{Encode, Encoded, Encoder, Error};
/// fn swap<'e>(list: Encoder<'e>, other: Encoder<'e>) -> Result<Encoded<'e>, Error> {
///     list.list()?.item_with(|_| true.encode(other))?.end()
/// }
/// ```
#[must_use]
pub struct Encoder<'e>(pub(super) Cursor<'e>);

/// The proof that a value was written, which [`Encode::encode`] returns.
#[must_use]
pub struct Encoded<'e> {
    pub(super) cursor: Cursor<'e>,
    pub(super) shape: Shape,
}

/// What was written, as far as the value around it cares.
#[derive(Clone, Copy, PartialEq)]
#[repr(usize)] // Leaves `Encoded` no padding to copy.
pub(crate) enum Shape {
    Undefined,
    /// The name of a unit variant.
    Name,
    String,
    Scalar,
    List,
    Dict,
    /// A dictionary whose keys its type names: a struct or a variant.
    Record,
}

impl Encoded<'_> {
    #[inline(always)]
    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    /// Marks a dictionary as one whose keys its type names.
    #[inline(always)]
    pub(crate) fn into_record(self) -> Self {
        let shape = Shape::Record;
        Self { shape, ..self }
    }
}

impl<'e> Encoder<'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_root(&self) -> bool {
        self.0.is_root()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn undefined(mut self) -> Encoded<'e> {
        self.0.fixed(magic::UNDEFINED, []);
        self.done(Shape::Undefined)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fixed<const N: usize>(mut self, magic: u8, payload: [u8; N]) -> Encoded<'e> {
        self.0.fixed(magic, payload);
        self.done(Shape::Scalar)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(mut self, number: Number<N>) -> Encoded<'e> {
        self.0.number(number);
        self.done(Shape::Scalar)
    }

    /// Writes `number`, or undefined if `is_undefined`, without a jump.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number_or_undefined<const N: usize>(
        mut self,
        number: Number<N>,
        is_undefined: bool,
    ) -> Encoded<'e> {
        self.0.number(number.or_undefined(is_undefined));
        self.done(if is_undefined {
            Shape::Undefined
        } else {
            Shape::Scalar
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn empty_list(self) -> Result<Encoded<'e>, Error> {
        self.0
            .empty_document(magic::LIST)
            .map(|cursor| Self(cursor).done(Shape::List))
    }

    /// Runs `encode`, which may be a call, on a new encoder. Only that one then needs an address, and
    /// the caller's other paths keep theirs in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn out_of_line(
        self,
        encode: impl FnOnce(Self) -> Result<Encoded<'e>, Error>,
    ) -> Result<Encoded<'e>, Error> {
        let (cursor, shape) = self.0.out_of_line(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |cursor| encode(Self(cursor)).map(|done| (done.cursor, done.shape)),
        )?;
        Ok(Encoded { cursor, shape })
    }

    /// Writes `target` under the guard for types that hold each other through smart pointers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn behind_pointer<T: Encode + ?Sized>(
        mut self,
        target: &T,
    ) -> Result<Encoded<'e>, Error> {
        // A string needs no guard, and a slice opens a document.
        if size_of::<&T>() > size_of::<usize>() {
            return target.encode(self);
        }
        self.0.enter_pointer()?;
        let mut done = target.encode(self)?;
        done.cursor.leave_pointer();
        Ok(done)
    }

    /// Writes the key that the value is to follow, a whole string value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn key(self, key: &[u8]) -> Result<Self, Error> {
        Ok(Self(self.0.constant(key)?))
    }

    /// `name` is a whole string value with a one-byte size, and then padding.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn padded_name<const N: usize>(mut self, name: &[u8; N]) -> Encoded<'e> {
        self.0.padded(name[1], &name[2..]);
        self.done(Shape::Name)
    }

    /// The first `len` bytes of `padded` are UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn padded_string(mut self, len: u8, padded: &[u8]) -> Encoded<'e> {
        self.0.padded(len, padded);
        self.done(Shape::String)
    }

    /// `text` is UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn string(self, text: &[u8]) -> Result<Encoded<'e>, Error> {
        Ok(Self(self.0.sized(magic::STRING, text)?).done(Shape::String))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn binary(self, bytes: &[u8]) -> Result<Encoded<'e>, Error> {
        Ok(Self(self.0.sized(magic::BINARY, bytes)?).done(Shape::Scalar))
    }

    /// `name` is a whole string value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn name(self, name: &[u8]) -> Result<Encoded<'e>, Error> {
        Ok(Self(self.0.constant(name)?).done(Shape::Name))
    }

    /// Like `name`, for one that is known only when running.
    pub(crate) fn dynamic_name(self, name: &str) -> Result<Encoded<'e>, Error> {
        Ok(Self(self.string(name.as_bytes())?.cursor).done(Shape::Name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn done(self, shape: Shape) -> Encoded<'e> {
        let cursor = self.0;
        Encoded { cursor, shape }
    }
}
