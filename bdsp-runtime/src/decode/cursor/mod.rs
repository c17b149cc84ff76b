//! The read cursor: the only code that reads through a raw pointer.
//!
//! Each reading method takes the usual form of one type, and otherwise gives `None` and stays where
//! it is. Safe code then reads the rarer forms from [`Cursor::rest`], or says what is wrong.
//!
//! # Invariants
//!
//! 1. `at <= end <= limit`, all within one input that is borrowed for `'de`.
//! 2. Unless `at == end`, `at` is on a root's magic or has two bytes of the input before it.
//!
//! Neither depends on `at` being between values, which a wrong key or a reused `Index` can undo.
#![allow(unsafe_code)]

mod names;
mod number;
mod text;

use core::marker::PhantomData;
use core::slice;

pub(crate) use self::number::Family;
use self::text::{ASCII_WINDOW, ascii_prefix, utf8};
use crate::cold::likely;
use crate::wire::{self, magic};

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'de> {
    at: *const u8,
    /// The end of the current document.
    end: *const u8,
    /// The end of the input.
    limit: *const u8,
    input: PhantomData<&'de [u8]>,
}

impl<'de> Cursor<'de> {
    /// A cursor on the root that `input` begins with.
    #[inline(always)]
    pub(crate) fn root(input: &'de [u8]) -> Option<Self> {
        wire::nested_form(*input.first()?)?;
        let range = input.as_ptr_range();
        Some(Self {
            at: range.start,
            end: range.end,
            limit: range.end,
            input: PhantomData,
        })
    }

    /// The bytes from here to the end of the document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rest(&self) -> &'de [u8] {
        // SAFETY: `at..end` is part of the input, by invariant 1.
        unsafe { slice::from_raw_parts(self.at, self.end.offset_from_unsigned(self.at)) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_empty(&self) -> bool {
        self.at == self.end
    }

    /// The bytes from here to the end of the input, which may lie past the document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest_of_input(&self) -> &'de [u8] {
        // SAFETY: `at..limit` is part of the input, by invariant 1.
        unsafe { slice::from_raw_parts(self.at, self.limit.offset_from_unsigned(self.at)) }
    }

    /// Moves to `tail`, which the caller cut from the end of `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn move_to(&mut self, tail: &'de [u8]) {
        self.at = self.at.with_addr(tail.as_ptr().addr());
    }

    /// Steps over the next `len` bytes, which are whole values, and gives them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, len: usize) -> Option<&'de [u8]> {
        likely(len <= self.rest().len())?;
        let (taken, tail) = self.rest().split_at(len);
        self.move_to(tail);
        Some(taken)
    }

    /// The next `N` bytes of the document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek<const N: usize>(&self) -> Option<[u8; N]> {
        likely(N <= self.rest().len())?;
        self.rest().first_chunk().copied()
    }

    /// Steps over `len` bytes, or to the end of the document if that comes first.
    #[inline]
    pub(crate) fn skip(&mut self, len: usize) {
        match (len, self.rest()) {
            // One byte into a root would break invariant 2, and no value ends there.
            (1, [first, ..]) if wire::nested_form(*first).is_some() => self.at = self.end,
            (_, rest) => self.move_to(&rest[len.min(rest.len())..]),
        }
    }

    /// Whether `other` is at the same byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_at(&self, other: &Self) -> bool {
        self.at == other.at
    }

    /// Moves to where `other` is, if that is in the same document. It changes only `at`, so the
    /// compiler can tell that the rest stays as it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn catch_up(&mut self, other: &Self) {
        let is_same = (other.end == self.end) & (other.limit == self.limit);
        self.at = if is_same { other.at } else { self.end };
    }

    /// This cursor, which is on a document, cut off where the `body` of that ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn up_to_end_of(mut self, body: &Self) -> Self {
        let len = body.end.addr().wrapping_sub(self.at.addr());
        self.end = self
            .at
            .with_addr(self.at.addr() + len.min(self.rest().len()));
        self
    }

    /// A cursor on `end - left..end - after`, if that is not empty and lies past the header of the
    /// document that this cursor is on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tail(self, left: usize, after: usize) -> Option<Self> {
        likely((after < left) & (left.saturating_add(2) <= self.rest().len()))?;
        let from_end = |distance: usize| self.at.with_addr(self.end.addr() - distance);
        let (at, end) = (from_end(left), from_end(after));
        Some(Self { at, end, ..self })
    }

    /// Steps over `key`, a whole string value or nothing, if it comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn key(&mut self, key: &[u8]) -> Option<()> {
        let mut ahead = *self;
        likely(key.len() != 1 && ahead.take(key.len())? == key)?;
        *self = ahead;
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn undefined(&mut self) -> bool {
        let [magic::UNDEFINED, tail @ ..] = self.rest() else {
            return false;
        };
        self.move_to(tail);
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn empty_list(&mut self) -> bool {
        let Some(([magic::LIST, 0], tail)) = self.rest().split_first_chunk() else {
            return false;
        };
        self.move_to(tail);
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bool(&mut self) -> Option<bool> {
        let [byte] = self.peek()?;
        likely(byte <= magic::TRUE)?;
        self.take(1)?;
        Some(byte != magic::FALSE)
    }

    /// The payload of a fixed length behind `key` and `magic`, with one check of the bounds and,
    /// for a short key, one compare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fixed<const N: usize>(&mut self, key: &[u8], magic: u8) -> Option<[u8; N]> {
        const { assert!(N > 0) };
        let mut ahead = *self;
        let entry = ahead.take(key.len() + 1 + N)?;
        let matches = match entry.first_chunk() {
            Some(&first) if (1..8).contains(&key.len()) => {
                let expected = wire::word(key) | u64::from(magic) << (8 * key.len());
                u64::from_le_bytes(first) & u64::MAX >> (56 - 8 * key.len()) == expected
            }
            _ => entry.starts_with(key) && entry[key.len()] == magic,
        };
        likely(matches)?;
        *self = ahead;
        entry.last_chunk().copied()
    }

    /// The body of a string or a binary with a one-byte size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn short(&mut self, magic: u8) -> Option<&'de [u8]> {
        let [found, len] = self.peek()?;
        likely(found == magic)?;
        Some(&self.take(2 + usize::from(len))?[2..])
    }

    /// A string with a one-byte size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn text(&mut self) -> Option<&'de str> {
        let mut ahead = *self;
        let body = ahead.short(magic::STRING)?;
        let text = match self.rest_of_input().first_chunk::<{ 2 + ASCII_WINDOW }>() {
            Some([_, _, window @ ..]) if likely(body.len() <= ascii_prefix(window)).is_some() => {
                // SAFETY: `window` begins where `body` does, so all of `body` is ASCII.
                unsafe { str::from_utf8_unchecked(body) }
            }
            _ => utf8(&self.rest_of_input()[2..], body.len())?,
        };
        *self = ahead;
        Some(text)
    }

    /// The position in `names` of the next string. For short names away from the end of the input,
    /// no jump depends on which one it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn one_of<const N: usize>(&mut self, names: &[&str; N]) -> Option<usize> {
        let (mut ahead, window) = (*self, self.rest_of_input().first_chunk());
        let text = ahead.short(magic::STRING)?;
        let position = match window {
            Some(window) if names::fit_window(names) => names::position_in_window(names, window),
            _ => names::position(names, text),
        };
        likely(position < N)?;
        *self = ahead;
        Some(position)
    }

    /// The body of a document with a size of one byte or, if its width is unpredictable, two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn document(&mut self, magic: u8, width: Width) -> Option<Self> {
        match width {
            Width::Exact(len) => {
                likely(self.peek()? == [magic, len])?;
                self.body(0, len.into())
            }
            Width::Likely => {
                let [found, len] = self.peek()?;
                likely(found == magic)?;
                self.body(0, len.into())
            }
            Width::Unpredictable => {
                let &[found, low, high] = self.rest_of_input().first_chunk()?;
                let class = found.wrapping_sub(magic);
                likely(class <= 1)?;
                let high = usize::from(high) << 8 & usize::from(class).wrapping_neg();
                self.body(class, high | usize::from(low))
            }
        }
    }

    /// The body of a document whose size has this width class, without a jump on the class.
    #[inline(always)]
    pub(super) fn any_document(&mut self, class: u8) -> Option<Self> {
        likely(class <= 2)?;
        let size = match self.rest() {
            &[_, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]),
            short => short
                .iter()
                .skip(1)
                .rfold(0, |size, byte| size << 8 | u32::from(*byte)),
        };
        self.body(class, (size & u32::MAX >> (32 - (8 << class))) as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn body(&mut self, class: u8, len: usize) -> Option<Self> {
        let header_len = wire::header_len(class);
        let mut body = *self;
        body.move_to(&self.take(len.checked_add(header_len)?)?[header_len..]);
        body.end = self.at;
        Some(body)
    }
}

/// How to tell the width of a document's size.
#[derive(Clone, Copy)]
pub(crate) enum Width {
    /// The size is this one byte, so every position in the body is a constant.
    Exact(u8),
    /// It is nearly always one byte, so a predicted jump beats waiting for the magic to load.
    Likely,
    /// The values in a record of numbers may decide it, so no jump depends on it.
    Unpredictable,
}

impl Width {
    /// For a record of this many fields, whose keys take `key_bytes`.
    #[inline(always)]
    pub(super) const fn of_record(fields: usize, key_bytes: usize) -> Self {
        const LONGEST_NUMBER: usize = 9;
        if key_bytes + fields * LONGEST_NUMBER > wire::NARROW {
            Self::Unpredictable
        } else {
            Self::Likely
        }
    }

    /// This, unless the whole document is known to take `len` bytes, and so has a narrow size.
    #[inline(always)]
    pub(super) fn or_exact(self, len: Option<usize>) -> Self {
        len.and_then(|len| u8::try_from(len - 2).ok())
            .map_or(self, Self::Exact)
    }
}
