//! Writing: the [`Encode`] trait and the encoders that it is given.

mod cursor;
mod document;
#[cfg(feature = "serde")]
pub(crate) mod foreign;
mod record;
mod root;
mod size;
mod target;

use self::cursor::Cursor;
pub(crate) use self::document::Document;
pub use self::document::{DictEncoder, ListEncoder};
pub use self::record::{
    RecordWriter, TupleWriter, other_variant, padded_variant, unit_variant, variant,
};
pub use self::root::{append, encoded_len, to_slice, to_vec};
pub use self::size::Size;
use crate::wire::magic;
use crate::{Error, Internal};

/// A type that can be written as one BDSP value.
///
/// [`Bdsp`](crate::Bdsp) derives this. By hand, pass the encoder on to another value, or open a
/// list or a dictionary. The encoder is used up by exactly one value, so the output is always well
/// formed.
///
/// ```
/// use bdsp_runtime::{Encode, Encoded, Encoder, Error};
///
/// struct Rgb(u32);
///
/// impl Encode for Rgb {
///     fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
///         let [_, r, g, b] = self.0.to_be_bytes();
///         out.dict()?.entry("r", &r)?.entry("g", &g)?.entry("b", &b)?.end()
///     }
/// }
///
/// assert_eq!(bdsp_runtime::to_vec(&Rgb(0xff8000))?.len(), 17);
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as BDSP",
    label = "this type does not implement `Encode`",
    note = "add `#[derive(Bdsp)]` to the type, or mark the field `#[bdsp(with = \"module\")]` or `#[bdsp(skip)]`"
)]
pub trait Encode {
    /// Bounds on the encoded length, which let a record around this value be written faster.
    /// The default is always right.
    const SIZE: Size = Size::ANY;

    /// Writes this value.
    ///
    /// # Errors
    ///
    /// If BDSP cannot hold the value, or it nests too deep.
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error>;

    // The rest is how `Option` and `u8` are found by trait. No other crate can name `Internal`.

    #[doc(hidden)]
    #[inline(always)]
    fn is_option(_: Internal) -> bool {
        false
    }

    /// Whether this is written as undefined.
    #[doc(hidden)]
    #[inline(always)]
    fn is_undefined(&self, _: Internal) -> bool {
        false
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_option<'e>(
        option: &Option<Self>,
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error>
    where
        Self: Sized,
    {
        crate::types::encode_option(option.as_ref(), out)
    }

    /// Whether a field with this value has no key: the outer `None` of two options.
    #[doc(hidden)]
    #[inline(always)]
    fn is_absent(&self, _: Internal) -> bool {
        false
    }

    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_field<'e>(
        &self,
        key: &[u8],
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error> {
        self.encode(out.key(key)?)
    }

    #[doc(hidden)]
    #[inline]
    fn encode_slice<'e>(items: &[Self], out: Encoder<'e>, _: Internal) -> Result<Encoded<'e>, Error>
    where
        Self: Sized,
    {
        out.sequence(items.iter())
    }

    #[doc(hidden)]
    #[inline]
    fn encode_array<'e, const N: usize>(
        items: &[Self; N],
        out: Encoder<'e>,
        _: Internal,
    ) -> Result<Encoded<'e>, Error>
    where
        Self: Sized,
    {
        let mut list = Document::list(out, <[Self; N]>::SIZE)?;
        for item in items {
            list = list.item(item)?;
        }
        list.end()
    }
}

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
pub struct Encoder<'e>(Cursor<'e>);

/// The proof that a value was written, which [`Encode::encode`] returns.
#[must_use]
pub struct Encoded<'e> {
    cursor: Cursor<'e>,
    shape: Shape,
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
}

impl Encoded<'_> {
    #[inline(always)]
    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }
}

impl<'e> Encoder<'e> {
    /// Begins a list.
    ///
    /// ```
    /// use bdsp_runtime::{Encode, Encoded, Encoder, Error, to_vec};
    ///
    /// struct Countdown(u16);
    ///
    /// impl Encode for Countdown {
    ///     fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
    ///         let mut list = out.list()?;
    ///         for number in (1..=self.0).rev() {
    ///             list = list.item(&number)?;
    ///         }
    ///         list.end()
    ///     }
    /// }
    ///
    /// assert_eq!(to_vec(&Countdown(3))?, to_vec(&[3, 2, 1])?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If 128 documents are open already.
    #[inline]
    pub fn list(self) -> Result<ListEncoder<'e>, Error> {
        Document::growing(self, Shape::List, 0).map(ListEncoder)
    }

    /// Begins a dictionary.
    ///
    /// # Errors
    ///
    /// If 128 documents are open already.
    #[inline]
    pub fn dict(self) -> Result<DictEncoder<'e>, Error> {
        Document::growing(self, Shape::Dict, 0).map(DictEncoder)
    }

    /// Writes a list of `items`, whose count gives the header its width ahead of them.
    #[inline]
    pub(crate) fn sequence<'a, T: Encode + 'a>(
        self,
        items: impl ExactSizeIterator<Item = &'a T>,
    ) -> Result<Encoded<'e>, Error> {
        let min_body = items.len().saturating_mul(T::SIZE.min());
        let mut list = ListEncoder(Document::growing(self, Shape::List, min_body)?);
        for item in items {
            list = list.item(item)?;
        }
        list.end()
    }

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
    pub(crate) fn number<const N: usize>(
        mut self,
        magic: u8,
        magnitude: u64,
        bits: [u8; N],
    ) -> Encoded<'e> {
        self.0.number(magic, magnitude, bits);
        self.done(Shape::Scalar)
    }

    /// Writes `number`, and then takes it back for undefined if `is_undefined`, without a jump. It
    /// must be a primitive number, as `Cursor::retract` relies on how those are written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unless_undefined(
        mut self,
        is_undefined: bool,
        number: &impl Encode,
    ) -> Result<Encoded<'e>, Error> {
        let start = self.0.position();
        self = Self(number.encode(self)?.cursor);
        self.0.retract(start, is_undefined);
        Ok(self.done(if is_undefined {
            Shape::Undefined
        } else {
            Shape::Scalar
        }))
    }

    /// Runs `encode`, which is a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn apart(
        self,
        encode: impl FnOnce(Self) -> Result<Encoded<'e>, Error>,
    ) -> Result<Encoded<'e>, Error> {
        let (cursor, shape) = self
            .0
            .apart(|cursor| encode(Self(cursor)).map(|done| (done.cursor, done.shape)))?;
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
    pub(crate) fn key(mut self, key: &[u8]) -> Result<Self, Error> {
        self.0.constant(key)?;
        Ok(self)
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
    pub(crate) fn string(mut self, text: &[u8]) -> Result<Encoded<'e>, Error> {
        self.0.sized(magic::STRING, text)?;
        Ok(self.done(Shape::String))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn binary(mut self, bytes: &[u8]) -> Result<Encoded<'e>, Error> {
        self.0.sized(magic::BINARY, bytes)?;
        Ok(self.done(Shape::Scalar))
    }

    /// `name` is a whole string value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn name(mut self, name: &[u8]) -> Result<Encoded<'e>, Error> {
        self.0.constant(name)?;
        Ok(self.done(Shape::Name))
    }

    /// Like `name`, for one that is known only when running.
    pub(crate) fn dynamic_name(self, name: &str) -> Result<Encoded<'e>, Error> {
        Ok(Self(self.string(name.as_bytes())?.cursor).done(Shape::Name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn done(self, shape: Shape) -> Encoded<'e> {
        let cursor = self.0;
        Encoded { cursor, shape }
    }
}
