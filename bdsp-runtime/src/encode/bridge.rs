//! What a serde `Serializer` needs beyond the public encoders.
//!
//! Serde gives a document in several calls, and lends its state to each. An [`Encoder`] moves by
//! value, so it would be copied into and out of every call. A [`Writer`] stays in one place.

use super::cursor::{Cursor, Number};
use super::{Encode, Encoded, Encoder, Shape};
use crate::wire::magic;
use crate::{Error, limits};

/// An encoder that is used through a reference. Its user must close each document that it opens,
/// and give each key one value.
pub(crate) struct Writer<'e> {
    /// Empty once an error has dropped it.
    out: Option<Encoder<'e>>,
    /// The options and newtypes around the value being written. They open no document, so the limit
    /// on depth would not stop a type that holds itself through them.
    wrappers: usize,
}

/// The error for using a writer after a failure.
#[cold]
#[inline(never)]
pub(crate) fn already_failed() -> Error {
    Error::custom("a `Serialize` impl carried on after an error")
}

impl<'e> Writer<'e> {
    #[inline]
    pub(crate) fn new(out: Encoder<'e>) -> Self {
        let (out, wrappers) = (Some(out), 0);
        Self { out, wrappers }
    }

    /// Ends the one value that was written, which has this shape.
    #[inline]
    pub(crate) fn finish(self, shape: Shape) -> Result<Encoded<'e>, Error> {
        Ok(self.out.ok_or_else(already_failed)?.done(shape))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value<T: Encode + ?Sized>(&mut self, value: &T) -> Result<Shape, Error> {
        self.value_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |out| value.encode(out),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value_with(
        &mut self,
        encode: impl FnOnce(Encoder<'e>) -> Result<Encoded<'e>, Error>,
    ) -> Result<Shape, Error> {
        let Encoded { cursor, shape } = encode(self.take()?)?;
        self.out = Some(Encoder(cursor));
        Ok(shape)
    }

    /// Writes a value that takes a few bytes and cannot fail, without moving the encoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fixed<const N: usize>(
        &mut self,
        magic: u8,
        payload: [u8; N],
    ) -> Result<(), Error> {
        self.cursor()?.fixed(magic, payload);
        Ok(())
    }

    /// Like `fixed`, for an integer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(&mut self, number: Number<N>) -> Result<(), Error> {
        self.cursor()?.number(number);
        Ok(())
    }

    /// Writes the name of a field. Once inlined it is a constant, and takes no copy of varying length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn field_name(&mut self, name: &'static str) -> Result<(), Error> {
        match u8::try_from(name.len()) {
            Ok(len) => self.cursor()?.padded(len, name.as_bytes()),
            Err(_) => self.string(name)?,
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn string(&mut self, text: &str) -> Result<(), Error> {
        match self.cursor()?.sized_narrow(magic::STRING, text.as_bytes()) {
            Some(()) => Ok(()),
            None => self.by_value(|cursor| cursor.sized(magic::STRING, text.as_bytes())),
        }
    }

    #[inline]
    pub(crate) fn is_root(&self) -> bool {
        self.out.as_ref().is_some_and(Encoder::is_root)
    }

    /// Opens a list or a dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open(&mut self, magic: u8) -> Result<(), Error> {
        self.cursor()?.open_narrow(magic)
    }

    /// Closes the innermost document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(&mut self) -> Result<(), Error> {
        match self.cursor()?.close_narrow() {
            Some(()) => Ok(()),
            None => self.by_value(Cursor::close_tracked),
        }
    }

    /// To be called before each item of a collection. See [`Cursor::next_item`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_item(&mut self) -> Result<(), Error> {
        match self.cursor()?.next_item_in_place() {
            Some(()) => Ok(()),
            None => self.by_value(Cursor::next_item),
        }
    }

    /// Refuses a key that the innermost document, a dictionary, has twice.
    pub(crate) fn check_distinct_keys(&mut self) -> Result<(), Error> {
        self.by_value(Cursor::check_distinct_keys)
    }

    /// Counts an option or a newtype, until `leave_wrapper`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn enter_wrapper(&mut self) -> Result<(), Error> {
        if self.wrappers / limits::INDIRECTIONS_PER_LEVEL > limits::WRITE_DEPTH {
            return Err(Error::too_deep(limits::WRITE_DEPTH));
        }
        self.wrappers += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leave_wrapper(&mut self) {
        self.wrappers -= 1;
    }

    /// Takes a rare step that may fail with the cursor in hand.
    #[cold]
    #[inline(never)]
    fn by_value(
        &mut self,
        step: impl FnOnce(Cursor<'e>) -> Result<Cursor<'e>, Error>,
    ) -> Result<(), Error> {
        self.out = Some(Encoder(step(self.take()?.0)?));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self) -> Result<Encoder<'e>, Error> {
        self.out.take().ok_or_else(already_failed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cursor(&mut self) -> Result<&mut Cursor<'e>, Error> {
        Ok(&mut self.out.as_mut().ok_or_else(already_failed)?.0)
    }
}
