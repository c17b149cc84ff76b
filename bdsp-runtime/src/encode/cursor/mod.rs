//! The write cursor. This folder has the only code that writes through a raw pointer, and all that
//! it shows the rest of the crate is safe for any caller. `backward` is a second, smaller cursor with
//! invariants of its own.
//!
//! # One capacity check for many writes
//!
//! A capacity check secures [`WINDOW`] bytes, which the cursor holds as its `budget`. Every write
//! takes its worst case from the budget, and checks again if too little is left. After inlining, the
//! budget is a constant at each write, so the compiler removes nearly all checks. Safety never rests
//! on `Encode::SIZE`, so a hand-written impl that misstates it does no harm.
//!
//! # Invariants
//!
//! The cursor writes to a window: a part of the target or, if that has too little room left, of a
//! scratch buffer. Position `p` of the output is at address `base + p`.
//!
//! 1. `sink.floor..sink.limit + WINDOW` is in the window, and so is `at..at + budget`.
//! 2. `sink.floor..at` is initialised. A vector's length may lag behind `at` or pass it, so nothing
//!    reads the vector until `Sink::commit` has set it.
//! 3. A header that begins at most `3 + NARROW` bytes before `at` is at or after `sink.floor`.
//! 4. `sink.open[..nesting.tracked()]` is initialised, with positions that follow a header.
//!
//! The cursor is passed by value and is not `Copy`, so a panic or an error destroys it: no stale
//! copy can outlive a move of the window. A method that fails may leave it stale, so those that can
//! fail take it by value too.
#![allow(unsafe_code)]

mod backward;
mod copy;
mod headers;
mod nesting;
mod number;
mod sink;
mod wide;

use core::ptr;

pub(super) use self::backward::{MARGIN, prepend_root};
pub use self::backward::{Prepended, Prepender, Reversed};
use self::copy::{Direction, copy_short, prefetch};
pub(super) use self::headers::{Frame, Suspended};
use self::nesting::Nesting;
pub(crate) use self::number::Number;
use self::sink::Placement;
pub(super) use self::sink::{Scratch, Sink, WINDOW};
use super::Size;
use super::target::Target;
use crate::Error;
use crate::wire::{self, NARROW};

/// Each field is a word: across a call, a wider load of narrower stores would stall.
pub(super) struct Cursor<'e> {
    sink: &'e mut Sink<'e>,
    base: *mut u8,
    at: usize,
    budget: usize,
    nesting: Nesting,
}

impl<'e> Cursor<'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(sink: &'e mut Sink<'e>) -> Self {
        let Placement(base, at) = sink.place();
        Self {
            sink,
            base,
            at,
            budget: WINDOW,
            nesting: Nesting::ROOT,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish(self) -> &'e mut Target<'e> {
        self.sink.commit(self.at);
        &mut self.sink.target
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_root(&self) -> bool {
        self.nesting.depth() == 0
    }

    /// Lends a copy of this cursor to `call`, which writes whole values. Only the copy needs an address,
    /// and the compiler can tell that the nesting is as before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn out_of_line<T>(
        self,
        call: impl FnOnce(Self) -> Result<(Self, T), Error>,
    ) -> Result<(Self, T), Error> {
        // With no field changed, the compiler would make the copy and the original one value.
        let (nesting, budget) = (self.nesting, 0);
        let (after, result) = call(Self { budget, ..self })?;
        if after.nesting != nesting {
            return Err(left_open());
        }
        Ok((
            Self {
                budget,
                nesting,
                ..after
            },
            result,
        ))
    }

    /// Writes a magic and a payload of a fixed length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fixed<const N: usize>(&mut self, magic: u8, payload: [u8; N]) {
        let to = self.reserve(1 + N);
        // SAFETY: `reserve` secured `1 + N` bytes.
        unsafe {
            to.write(magic);
            to.add(1).cast::<[u8; N]>().write(payload);
        }
        self.at += 1 + N;
    }

    /// Writes all bytes of a number and keeps those that count, so no jump depends on its width.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number<const N: usize>(&mut self, number: Number<N>) {
        let start = self.at;
        self.fixed(number.magic(), number.payload());
        // A `Number` is at most `1 + N` bytes long, so this only moves back over written bytes.
        self.at = start + number.len();
    }

    /// Writes bytes that the caller knows when compiling, so that they become immediate stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn constant(mut self, bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > WINDOW {
            return self.edit(move |target| {
                target.extend(bytes);
                Ok(())
            });
        }
        let to = self.reserve(bytes.len().next_multiple_of(8));
        // SAFETY: `reserve` secured the bytes rounded up to a word, in memory that the cursor
        // borrows uniquely.
        unsafe {
            // Padding makes the last bytes one store, into which a magic that follows is merged.
            let (words, last) = bytes.as_chunks::<8>();
            ptr::copy_nonoverlapping(bytes.as_ptr(), to, 8 * words.len());
            let to = to.add(8 * words.len());
            match last.len() {
                0 => {}
                1..=4 => to
                    .cast::<u32>()
                    .write_unaligned((wire::word(last) as u32).to_le()),
                _ => to.cast::<u64>().write_unaligned(wire::word(last).to_le()),
            }
        }
        self.at += bytes.len();
        Ok(self)
    }

    /// Writes a string or a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sized(mut self, magic: u8, body: &[u8]) -> Result<Self, Error> {
        if self.sized_narrow(magic, body).is_none() {
            let here = self.placement();
            let placed = self.sink.write_wide(here, self.nesting, magic, body)?;
            return Ok(self.moved_to(placed));
        }
        Ok(self)
    }

    /// Writes a string or a binary, if one byte of size will do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sized_narrow(&mut self, magic: u8, body: &[u8]) -> Option<()> {
        let to = self.reserve(2 + NARROW);
        // SAFETY: `reserve` secured the header and `NARROW` bytes, in memory that the cursor
        // borrows uniquely.
        unsafe {
            // Apart from the size, so that the compiler can join the magic to the store of a key.
            to.write(magic);
            to.add(1).write(body.len() as u8);
            copy_short(body, to.add(2))?;
        }
        prefetch(self.base.wrapping_add(self.at), Direction::Forward);
        self.at += 2 + body.len();
        Some(())
    }

    /// Writes a string of the first `len` of `bytes` by copying all of them, which are a known few.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn padded(&mut self, len: u8, bytes: &[u8]) {
        let to = self.reserve(2 + bytes.len());
        // SAFETY: `reserve` secured the header and the bytes, in memory that the cursor borrows
        // uniquely.
        unsafe {
            to.cast::<[u8; 2]>().write([wire::magic::STRING, len]);
            ptr::copy_nonoverlapping(bytes.as_ptr(), to.add(2), bytes.len());
        }
        self.at += 2 + bytes.len().min(len.into());
    }

    /// Checks the capacity at the top of a loop, so that the budget is the same constant for each
    /// item. Now and then it also looks after the output as a whole: see [`Sink::checkpoint`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item(mut self) -> Result<Self, Error> {
        if self.at > self.sink.next_checkpoint {
            let placed = self.sink.checkpoint(self.at, self.nesting)?;
            self = self.moved_to(placed);
        }
        self.budget = WINDOW;
        prefetch(self.base.wrapping_add(self.at), Direction::Forward);
        Ok(self)
    }

    /// Like `next_item`, unless a checkpoint is due.
    #[cfg(feature = "serde")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item_in_place(&mut self) -> Option<()> {
        (self.at <= self.sink.next_checkpoint).then(|| self.budget = WINDOW)
    }

    /// Gives up the budget, which makes it a constant again after code that the compiler cannot see
    /// through. The next write checks the capacity.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn clear_budget(&mut self) {
        self.budget = 0;
    }

    /// Keeps the budget known to the compiler after a value of this size, which may have been a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after_value(&mut self, size: Size) {
        match size.is_nested() {
            true if size.max() > WINDOW => self.clear_budget(),
            true => self.top_up(WINDOW / 2),
            false => {}
        }
    }

    /// Runs safe code on all that has been written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edit(
        self,
        edit: impl FnOnce(&mut Target<'e>) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let placed = self
            .sink
            .edit(self.at, 0..0, move |target, _| edit(target))?;
        Ok(self.moved_to(placed))
    }

    /// Counts a smart pointer that is being followed, until `leave_pointer`.
    #[inline]
    pub(super) fn enter_pointer(&mut self) -> Result<(), Error> {
        self.sink.pointers.enter()
    }

    #[inline]
    pub(super) fn leave_pointer(&mut self) {
        self.sink.pointers.leave();
    }

    /// The address of `at`, where `most` bytes may be written. `at` may advance by as many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, most: usize) -> *mut u8 {
        assert!(most <= WINDOW);
        self.top_up(most);
        self.budget -= most;
        debug_assert!(self.sink.floor <= self.at && self.at + most <= self.sink.limit + WINDOW);
        self.base.wrapping_add(self.at)
    }

    /// Checks the capacity, unless the budget is at least `least`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn top_up(&mut self, least: usize) {
        if self.budget < least {
            if self.at > self.sink.limit {
                self.base = self.sink.refill(self.at);
            }
            self.budget = WINDOW;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn placement(&self) -> Placement {
        Placement(self.base, self.at)
    }

    /// Every placement from the sink has `WINDOW` bytes after it, so the budget still holds. Leaving
    /// that as it is keeps it a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn moved_to(self, Placement(base, at): Placement) -> Self {
        Self { base, at, ..self }
    }
}

#[cold]
fn left_open() -> Error {
    Error::custom("a value left a list or a dictionary open")
}
