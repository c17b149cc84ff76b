//! Lists and dictionaries while they are being written.

use alloc::format;

use super::cursor::{Cursor, Frame};
use super::{Encode, Encoded, Encoder, Shape, Size};
use crate::wire::{self, magic};
use crate::{Error, ErrorKind, Internal};

/// An open list or dictionary. Each step takes it by value, so that an error drops the cursor.
pub(crate) struct Document<'e> {
    cursor: Cursor<'e>,
    frame: Frame,
    items: usize,
}

impl<'e> Document<'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list(Encoder(mut cursor): Encoder<'e>, size: Size) -> Result<Self, Error> {
        let frame = cursor.open(magic::LIST, size)?;
        Ok(Self::new(cursor, frame))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn dict(Encoder(mut cursor): Encoder<'e>, size: Size) -> Result<Self, Error> {
        let frame = cursor.open(magic::DICT, size)?;
        Ok(Self::new(cursor, frame))
    }

    /// A document with no upper bound.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn growing(
        Encoder(mut cursor): Encoder<'e>,
        shape: Shape,
        min_body: usize,
    ) -> Result<Self, Error> {
        let magic = if shape == Shape::List {
            magic::LIST
        } else {
            magic::DICT
        };
        let frame = cursor.open_tracked(magic, min_body)?;
        Ok(Self::new(cursor, frame))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(cursor: Cursor<'e>, frame: Frame) -> Self {
        Self {
            cursor,
            frame,
            items: 0,
        }
    }

    /// Checks the capacity, so that the credit is a constant on each turn of a loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn checked(mut self) -> Self {
        self.cursor.check();
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn item<T: Encode + ?Sized>(mut self, item: &T) -> Result<Self, Error> {
        match item.encode(Encoder(self.cursor)) {
            Ok(done) => self.cursor = done.cursor,
            Err(error) => return Err(error.in_index(self.items)),
        }
        self.cursor.recover(T::SIZE);
        self.items += 1;
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn item_with(
        mut self,
        encode: impl FnOnce(Encoder<'e>) -> Result<Encoded<'e>, Error>,
    ) -> Result<Self, Error> {
        match encode(Encoder(self.cursor)) {
            Ok(done) => self.cursor = done.cursor,
            Err(error) => return Err(error.in_index(self.items)),
        }
        self.items += 1;
        Ok(self)
    }

    /// Writes a field. `key` is a whole string value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn field<T: Encode + ?Sized>(
        mut self,
        key: &[u8],
        value: &T,
    ) -> Result<Self, Error> {
        if value.is_absent(Internal) {
            return Ok(self);
        }
        match value.encode_field(key, Encoder(self.cursor), Internal) {
            Ok(done) => self.cursor = done.cursor,
            Err(error) => return Err(error.in_wire_key(key)),
        }
        self.cursor.recover(T::SIZE);
        Ok(self)
    }

    /// Writes whole values that are known when compiling.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn constant(mut self, bytes: &[u8]) -> Result<Self, Error> {
        self.cursor.constant(bytes)?;
        Ok(self)
    }

    /// Writes a key or a value of a dictionary. The caller adds the path to an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write(
        mut self,
        encode: impl FnOnce(Encoder<'e>) -> Result<Encoded<'e>, Error>,
    ) -> Result<Self, Error> {
        self.cursor = encode(Encoder(self.cursor))?.cursor;
        Ok(self)
    }

    /// Writes the entries of another dictionary into this one: the value is written as usual, and
    /// then loses its header. Gives whether it was a dictionary with no entries.
    pub(crate) fn merge(
        mut self,
        encode: impl FnOnce(Encoder<'e>) -> Result<Encoded<'e>, Error>,
    ) -> Result<(Self, bool), Error> {
        let suspended = self.cursor.suspend(&self.frame)?;
        let Encoded { mut cursor, shape } = encode(Encoder(self.cursor))?;
        let len = cursor.resume(suspended)?;
        let header = match (shape, len) {
            (Shape::Name, _) => {
                cursor.fixed(magic::UNDEFINED, []);
                0
            }
            (Shape::Undefined, _) => 1,
            // Headers are canonical, so the whole length gives theirs.
            (Shape::Dict, ..=0x101) => 2,
            (Shape::Dict, ..=0x1_0002) => 3,
            (Shape::Dict, _) => 5,
            _ => {
                let message =
                    "a flattened field, or the payload under a `tag`, must be a dictionary";
                return Err(Error::new(ErrorKind::TypeMismatch, message));
            }
        };
        cursor.edit(|target| {
            let start = target.len() - len;
            target.remove(start..start + header);
            Ok(())
        })?;
        self.cursor = cursor;
        Ok((self, shape == Shape::Dict && len == header))
    }

    /// Refuses a key that merged parts wrote twice, since no reader would accept it.
    pub(crate) fn distinct(mut self) -> Result<Self, Error> {
        let len = self.cursor.body_len();
        self.cursor.edit(|target| {
            let body = target.bytes().map(|bytes| &bytes[bytes.len() - len..]);
            match body.and_then(wire::repeated_key) {
                Some(key) => {
                    let error = Error::repeated_key(&wire::text_of(key));
                    let message = format!("{}: a flattened part has it too", error.message());
                    Err(error.reworded(message))
                }
                None => Ok(()),
            }
        })?;
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(mut self) -> Result<Encoded<'e>, Error> {
        let shape = if self.frame.magic() == magic::LIST {
            Shape::List
        } else {
            Shape::Dict
        };
        self.cursor.close(self.frame)?;
        Ok(Encoder(self.cursor).done(shape))
    }
}

/// A list that is being written, from [`Encoder::list`].
///
/// Each method gives the encoder back, so a loop reads `list = list.item(&x)?`. An error is that of
/// the item, with its index added to the path.
#[must_use = "a list is finished by `end`"]
pub struct ListEncoder<'e>(pub(super) Document<'e>);

impl<'e> ListEncoder<'e> {
    /// Adds an item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item<T: Encode + ?Sized>(self, item: &T) -> Result<Self, Error> {
        self.item_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |out| item.encode(out),
        )
    }

    /// Adds the item that `encode` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item_with(
        self,
        encode: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
    ) -> Result<Self, Error> {
        self.0.checked().item_with(encode).map(Self)
    }

    /// Finishes the list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self) -> Result<Encoded<'e>, Error> {
        self.0.end()
    }
}

/// A dictionary that is being written, from [`Encoder::dict`].
///
/// Each method gives the encoder back, so a loop reads `dict = dict.entry(key, &x)?`. An error is
/// that of the value, with its key added to the path. Keys are not checked for repeats.
#[must_use = "a dictionary is finished by `end`"]
pub struct DictEncoder<'e>(pub(super) Document<'e>);

impl<'e> DictEncoder<'e> {
    /// Adds an entry.
    #[inline]
    pub fn entry<T: Encode + ?Sized>(self, key: &str, value: &T) -> Result<Self, Error> {
        self.entry_with(key, |out| value.encode(out))
    }

    /// Adds an entry whose value `encode` writes.
    #[inline]
    pub fn entry_with(
        self,
        key: &str,
        encode: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
    ) -> Result<Self, Error> {
        let dict = self.0.checked().write(|out| key.encode(out))?;
        dict.write(encode)
            .map(Self)
            .map_err(|error| error.in_key(key))
    }

    /// Finishes the dictionary.
    #[inline]
    pub fn end(self) -> Result<Encoded<'e>, Error> {
        self.0.end()
    }
}
