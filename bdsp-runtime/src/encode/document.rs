//! Lists and dictionaries while they are being written.

use super::cursor::{Cursor, Frame};
use super::{Encode, Encoded, Encoder, Shape, Size};
use crate::wire::magic;
use crate::{Error, Internal};

/// An open list or dictionary. Each step takes it by value, so that an error drops the cursor.
pub(crate) struct Document<'e> {
    pub(super) cursor: Cursor<'e>,
    pub(super) frame: Frame,
    items: usize,
}

impl<'e> Document<'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list(out: Encoder<'e>, size: Size) -> Result<Self, Error> {
        Ok(Self::new(out.0.open(magic::LIST, size)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn dict(out: Encoder<'e>, size: Size) -> Result<Self, Error> {
        Ok(Self::new(out.0.open(magic::DICT, size)?))
    }

    /// A list whose body takes at least `min_body` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unbounded_list(out: Encoder<'e>, min_body: usize) -> Result<Self, Error> {
        Ok(Self::new(out.0.open_tracked(magic::LIST, min_body)?))
    }

    /// A dictionary whose body takes at least `min_body` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unbounded_dict(out: Encoder<'e>, min_body: usize) -> Result<Self, Error> {
        Ok(Self::new(out.0.open_tracked(magic::DICT, min_body)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new((cursor, frame): (Cursor<'e>, Frame)) -> Self {
        Self {
            cursor,
            frame,
            items: 0,
        }
    }

    /// To be called at the top of a loop over items or entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_item(mut self) -> Result<Self, Error> {
        self.cursor = self.cursor.next_item()?;
        Ok(self)
    }

    /// To be called after a value of which nothing is known.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after_any_value(mut self) -> Self {
        self.cursor.after_value(Size::ANY);
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn item<T: Encode + ?Sized>(mut self, item: &T) -> Result<Self, Error> {
        match item.encode(Encoder(self.cursor)) {
            Ok(done) => self.cursor = done.cursor,
            Err(error) => return Err(error.in_index(self.items)),
        }
        self.cursor.after_value(T::SIZE);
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
        self.cursor.after_value(T::SIZE);
        Ok(self)
    }

    /// Writes whole values that are known when compiling.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn constant(mut self, bytes: &[u8]) -> Result<Self, Error> {
        self.cursor = self.cursor.constant(bytes)?;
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(self) -> Result<Encoded<'e>, Error> {
        let shape = if self.frame.magic() == magic::LIST {
            Shape::List
        } else {
            Shape::Dict
        };
        Ok(Encoder(self.cursor.close(self.frame)?).done(shape))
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
        Document::unbounded_list(self, 0).map(ListEncoder)
    }

    /// Begins a dictionary.
    ///
    /// # Errors
    ///
    /// If 128 documents are open already.
    #[inline]
    pub fn dict(self) -> Result<DictEncoder<'e>, Error> {
        Document::unbounded_dict(self, 0).map(DictEncoder)
    }

    /// Writes a list of `items`, whose count gives the header its width ahead of them.
    #[inline]
    pub(crate) fn sequence<'a, T: Encode + 'a>(
        self,
        items: impl ExactSizeIterator<Item = &'a T>,
    ) -> Result<Encoded<'e>, Error> {
        let min_body = items.len().saturating_mul(T::SIZE.min());
        let mut list = ListEncoder(Document::unbounded_list(self, min_body)?);
        for item in items {
            list = list.item(item)?;
        }
        list.end()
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
        self.0.next_item()?.item_with(encode).map(Self)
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
        let dict = self.0.next_item()?.write(|out| key.encode(out))?;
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
