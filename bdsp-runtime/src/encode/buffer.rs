//! Encoding into reused memory, back to front where the value allows it.
//!
//! [`Encode::encode_backward`] is to `encode` what `Decode::quick` is to `decode`: it gives the same bytes
//! sooner, or gives up. Derived types, scalars, options, sequences and `BTreeMap` have it.

use alloc::vec::Vec;

use super::cursor::{MARGIN, Prepended, Prepender, Reversed, prepend_root};
use super::record::is_none;
use super::{Encode, Size, append};
use crate::wire::magic;
use crate::{Error, Internal};

/// Memory to encode into again and again, which is the fastest way to encode. Once it has grown to
/// fit, encoding allocates nothing.
///
/// ```
/// let mut buffer = bdsp_runtime::Buffer::new();
/// for reading in [[1.5, 2.0], [1.25, 2.5]] {
///     let bytes = buffer.encode(&reading)?;
///     assert_eq!(bytes, bdsp_runtime::to_vec(&reading)?);
/// }
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    /// How many more values to write forward, since one could not be written backward.
    forward_turns: u8,
}

impl Buffer {
    /// So many that the attempts which are given up cost next to nothing.
    const FORWARD_TURNS: u8 = 63;

    /// A buffer that has allocated nothing yet.
    pub const fn new() -> Self {
        Self {
            bytes: Vec::new(),
            forward_turns: 0,
        }
    }

    /// Encodes `value`, in place of what was encoded before.
    ///
    /// # Errors
    ///
    /// Those of [`to_vec`](crate::to_vec).
    #[inline]
    pub fn encode<T: Encode + ?Sized>(&mut self, value: &T) -> Result<&[u8], Error> {
        self.bytes.clear();
        let bytes = match self.forward_turns {
            0 => match prepend_root(&mut self.bytes, |out| value.encode_backward(out)) {
                Ok(encoded) => return Ok(encoded),
                Err(bytes) => bytes,
            },
            _ => &mut self.bytes,
        };
        let room = bytes.capacity();
        append(value, bytes)?;
        self.forward_turns = match self.forward_turns {
            0 if bytes.len() + MARGIN <= room => Self::FORWARD_TURNS,
            turns => turns.saturating_sub(1),
        };
        bytes.reserve(MARGIN);
        Ok(bytes)
    }
}

impl<'e> Prepender<'e> {
    /// Writes `{name: payload}` for an enum of this size. `name` is a whole string value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn variant(
        self,
        size: Size,
        name: &[u8],
        payload: impl for<'v> FnOnce(Prepender<'v>) -> Prepended<'v>,
    ) -> Prepended<'e> {
        self.document(size).field_with(name, payload).dict()
    }

    /// Writes a list of this size, or a binary if the items are bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slice<T: Encode>(self, items: &[T], size: Size) -> Prepended<'e> {
        match T::items_as_bytes(items, Internal) {
            Some(bytes) => self.sized(magic::BINARY, bytes),
            None if size.max() < usize::MAX => self.sequence(items.iter().rev(), size),
            None => self.list_or_empty(items.is_empty(), |out| {
                out.sequence(items.iter().rev(), size)
            }),
        }
    }

    /// Writes a list of this size.
    #[inline]
    pub(crate) fn sequence<'a, T: Encode + 'a>(
        self,
        last_first: impl Iterator<Item = &'a T>,
        size: Size,
    ) -> Prepended<'e> {
        let list = self.document(size).each(
            last_first,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |list, item| {
                list.value(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |out| item.encode_backward(out),
                )
            },
        );
        list.list()
    }
}

/// What generated code calls, for the last field first. A key is a whole string value.
impl<'e> Reversed<'e> {
    /// Adds an item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item<T: Encode + ?Sized>(self, value: &T) -> Self {
        self.value(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |out| value.encode_backward(out),
        )
        .after_value(T::SIZE)
    }

    /// Adds a field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Encode + ?Sized>(self, key: &[u8], value: &T) -> Self {
        self.item(value).constant(key)
    }

    /// Adds a field whose value `write` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with(
        self,
        key: &[u8],
        write: impl for<'v> FnOnce(Prepender<'v>) -> Prepended<'v>,
    ) -> Self {
        self.value(write).after_value(Size::ANY).constant(key)
    }

    /// Adds a field that has a default. That only matters to an `Option<Option<T>>`, which gives up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Encode>(self, key: &[u8], value: &T, _: impl FnOnce() -> T) -> Self {
        self.field(key, value)
    }

    /// Adds a field unless it is `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn some<T: Encode + ?Sized>(self, key: &[u8], value: &T) -> Self {
        if is_none(value) {
            self
        } else {
            self.field(key, value)
        }
    }

    /// Like [`some`](Self::some), but a `None` keeps its key if a reader would put a `Some` there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn some_or<T: Encode>(self, key: &[u8], value: &T, default: impl FnOnce() -> T) -> Self {
        let is_left_out = is_none(value) && is_none(&default());
        if is_left_out {
            self
        } else {
            self.field(key, value)
        }
    }

    /// Runs `write` unless `skip` is set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unless(self, skip: bool, write: impl FnOnce(Self) -> Self) -> Self {
        if skip { self } else { write(self) }
    }

    /// Adds the tag of an enum: its key and the variant's name, as two whole string values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tag(self, entry: &[u8]) -> Self {
        self.constant(entry)
    }

    /// Finishes a dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn dict(self) -> Prepended<'e> {
        self.close(magic::DICT)
    }

    /// Finishes a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list(self) -> Prepended<'e> {
        self.close(magic::LIST)
    }
}
