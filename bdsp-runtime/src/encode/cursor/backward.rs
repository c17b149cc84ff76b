//! The cursor that writes back to front. A body is then written before its header, so a size is
//! never guessed or patched, and nothing moves.
//!
//! It has no errors. Where it meets one, runs out of room, or finds a type that it cannot write, it
//! gives up, and the value is encoded forward instead. To give up is to move below the `limit`,
//! where nothing that is written counts. So the code for a record has no exits: only loops and
//! pointers look whether to go on.
//!
//! # Invariants
//!
//! `at` is where the written bytes begin. As in the forward cursor, each write takes its worst case
//! from a `budget` that is a constant after inlining, so most checks of the room are compiled away.
//!
//! 1. The buffer has `budget` bytes before `at`, and `WINDOW + LEVELS` before the root's `limit`.
//! 2. A `limit` is the root's plus the depth, which is at most `WRITE_DEPTH`.
//! 3. `at` moves only down, or to below the root's `limit`. So while it is at or above that, the
//!    cursor has not given up, and all from `at` to the end of the buffer is initialised.
//! 4. A [`Prepended`] comes after a byte was written, or after giving up.
//!
//! The lifetime `'e` is invariant, which keeps the positions of two buffers from being mixed.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::{ptr, slice};

use super::copy::{Direction, copy_short, prefetch};
use super::number::Number;
use super::sink::WINDOW;
use crate::Kind;
use crate::cold::{likely, unlikely};
use crate::encode::Size;
use crate::limits::WRITE_DEPTH;
use crate::wire::{self, NARROW, magic};

/// The root's limit is a multiple of this, so that the low byte of any limit is its depth.
const LEVELS: usize = 256;
const _: () = assert!(WRITE_DEPTH < LEVELS);

/// The bytes that a buffer needs beyond those of the value.
pub(in crate::encode) const MARGIN: usize = WINDOW + 3 * LEVELS;

/// The budgets that code can count on in a new document and after a nested value. Each is low enough
/// that an item of a loop, and the first value in it, need no check of their own.
const AT_OPEN: usize = WINDOW - WINDOW / 4;
const AFTER_VALUE: usize = WINDOW / 2;

type Brand<'e> = PhantomData<fn(&'e ()) -> &'e ()>;

/// The right to write one value in front of what has been written.
#[must_use]
pub struct Prepender<'e> {
    at: *mut u8,
    budget: usize,
    /// The lowest address at which there is room to go on. Its low byte is also the depth.
    limit: usize,
    brand: Brand<'e>,
}

/// The proof that a value was written, or that it was given up. It is returned in two registers.
#[must_use]
pub struct Prepended<'e> {
    at: *mut u8,
    budget: usize,
    brand: Brand<'e>,
}

/// A list or a dictionary that is being written from its end to its start.
#[must_use]
pub struct Reversed<'e> {
    cursor: Prepender<'e>,
    end: usize,
    /// The most bytes that its type says it takes.
    most: usize,
}

/// Has `prepend` write a root at the end of the spare capacity of `vec`. Gives `vec` back if it gives up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::encode) fn prepend_root(
    vec: &mut Vec<u8>,
    prepend: impl for<'e> FnOnce(Prepender<'e>) -> Prepended<'e>,
) -> Result<&[u8], &mut Vec<u8>> {
    let spare = vec.spare_capacity_mut();
    if spare.len() < MARGIN {
        return Err(vec);
    }
    let spare = spare.as_mut_ptr_range();
    let limit = (spare.start.addr() + WINDOW + LEVELS).next_multiple_of(LEVELS);
    let (at, budget, brand) = (spare.end.cast(), WINDOW, PhantomData);
    let root = prepend(Prepender {
        at,
        budget,
        limit,
        brand,
    });
    if !matches!(
        root.magic(limit).and_then(Kind::of),
        Some(Kind::List | Kind::Dict)
    ) {
        return Err(vec);
    }
    // SAFETY: the root has a magic, so invariant 3 covers its bytes. `vec` stays borrowed with them.
    let bytes = unsafe { slice::from_raw_parts_mut(root.at, at.offset_from_unsigned(root.at)) };
    bytes[0] += magic::ROOT;
    Ok(bytes)
}

impl<'e> Prepender<'e> {
    /// Leaves the whole root to the forward encoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give_up(self) -> Prepended<'e> {
        self.below_limit().done()
    }

    /// Begins a list or a dictionary of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn document(self, size: Size) -> Reversed<'e> {
        let cursor = self.deeper().settle(size, AT_OPEN);
        let (end, most) = (cursor.at.addr(), size.max());
        Reversed { cursor, end, most }
    }

    /// Runs `prepend` one level deeper, for recursion that opens no document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested(self, prepend: impl FnOnce(Self) -> Prepended<'e>) -> Prepended<'e> {
        match self.deeper() {
            inner if inner.has_room() => prepend(inner),
            inner => inner.give_up(),
        }
    }

    /// Runs `prepend`, and gives up if that writes undefined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn defined(self, prepend: impl FnOnce(Self) -> Prepended<'e>) -> Prepended<'e> {
        let limit = self.limit;
        match prepend(self) {
            done if done.magic(limit) == Some(magic::UNDEFINED) => done.resume(limit).give_up(),
            done => done,
        }
    }

    /// Writes an empty list, or else has `prepend` write one. Both leave the same constant budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list_or_empty(
        self,
        is_empty: bool,
        prepend: impl FnOnce(Self) -> Prepended<'e>,
    ) -> Prepended<'e> {
        let limit = self.limit;
        let after = match is_empty {
            true => self
                .deeper()
                .fixed([magic::LIST, 0])
                .settle(Size::ANY, AFTER_VALUE),
            false => prepend(self).resume(limit).settle(Size::ANY, AFTER_VALUE),
        };
        after.done()
    }

    /// Writes a value that is only a magic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn byte(self, magic: u8) -> Prepended<'e> {
        self.fixed([magic]).done()
    }

    /// Writes a number with no jump on its width.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(mut self, number: Number<N>) -> Prepended<'e> {
        self.reserve(9);
        // SAFETY: `reserve` secured nine bytes.
        self.at = unsafe { store_number(self.at, number) };
        self.done()
    }

    /// Writes a string or a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sized(mut self, magic: u8, body: &[u8]) -> Prepended<'e> {
        self.reserve(2 + NARROW);
        let start = self.at.wrapping_sub(body.len());
        // SAFETY: `reserve` secured room for a narrow body and its header, and nothing is written for
        // any other. `wide` leaves more than this budget.
        self.at = unsafe {
            match copy_short(body, start) {
                Some(()) => store(start, [magic, body.len() as u8]),
                None => Self { budget: 0, ..self }.wide(magic, body).at,
            }
        };
        self.done()
    }

    /// Writes a string or a binary of any length, and leaves all but a header of a full budget.
    #[cold]
    #[inline(never)]
    fn wide(mut self, magic: u8, body: &[u8]) -> Prepended<'e> {
        if body.len() > self.at.addr().saturating_sub(self.limit) {
            return self.below_limit().refill().done();
        }
        // SAFETY: the body starts at or after `limit`, in memory that the cursor borrows uniquely.
        unsafe {
            self.at = self.at.sub(body.len());
            ptr::copy_nonoverlapping(body.as_ptr(), self.at, body.len());
        }
        self.refill().header(magic, body.len())
    }

    /// Writes a magic and the size `len`, with no jump on its width.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn header(self, magic: u8, len: usize) -> Prepended<'e> {
        let cursor = match u32::try_from(len) {
            Ok(_) => self,
            Err(_) => self.below_limit(),
        };
        cursor.number(Number::unsigned(magic, (len as u32).to_le_bytes()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fixed<const N: usize>(mut self, bytes: [u8; N]) -> Self {
        self.reserve(N);
        // SAFETY: `reserve` secured `N` bytes.
        self.at = unsafe { store(self.at, bytes) };
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_room(&self) -> bool {
        likely(self.at.addr() >= self.limit).is_some()
    }

    /// Gives up. By invariants 1 and 2, any budget holds in the new place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn below_limit(mut self) -> Self {
        unlikely();
        self.at = self.at.with_addr(self.limit - LEVELS);
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deeper(mut self) -> Self {
        if self.limit % LEVELS >= WRITE_DEPTH {
            return self.below_limit();
        }
        self.limit += 1;
        self
    }

    /// Checks the room, and so has a full budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(mut self) -> Self {
        self.budget = WINDOW;
        if self.has_room() {
            self
        } else {
            self.below_limit()
        }
    }

    /// Secures `most` bytes before `at`, which may then move down by as many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, most: usize) {
        assert!(most <= WINDOW);
        if self.budget < most {
            *self = Self { ..*self }.refill();
        }
        debug_assert!(
            self.at.addr() - self.budget >= self.limit - self.limit % LEVELS - LEVELS - WINDOW
        );
        self.budget -= most;
    }

    /// Resets the budget to a constant beside a value that may be a call, so that later checks fold away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(mut self, size: Size, budget: usize) -> Self {
        if size.is_nested() && self.budget < budget {
            self = self.refill();
        }
        if size.is_nested() && size.max() > WINDOW {
            self.budget = budget;
        }
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn done(self) -> Prepended<'e> {
        let Self {
            at, budget, brand, ..
        } = self;
        Prepended { at, budget, brand }
    }
}

impl<'e> Prepended<'e> {
    /// The first byte of the value, unless it is below `limit`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn magic(&self, limit: usize) -> Option<u8> {
        // SAFETY: invariants 3 and 4.
        (self.at.addr() >= limit - limit % LEVELS).then(|| unsafe { self.at.read() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume(self, limit: usize) -> Prepender<'e> {
        let Self { at, budget, brand } = self;
        Prepender {
            at,
            budget,
            limit,
            brand,
        }
    }
}

impl<'e> Reversed<'e> {
    /// Adds the value that `prepend` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value(mut self, prepend: impl FnOnce(Prepender<'e>) -> Prepended<'e>) -> Self {
        let limit = self.cursor.limit;
        self.cursor = prepend(self.cursor).resume(limit);
        self
    }

    /// Keeps the budget known to the compiler after a value of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after_value(mut self, size: Size) -> Self {
        self.cursor = self.cursor.settle(size, AFTER_VALUE);
        self
    }

    /// Adds bytes that the caller knows when compiling, so that they become immediate stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn constant(mut self, bytes: &[u8]) -> Self {
        if bytes.len() > WINDOW {
            self.cursor = self.cursor.below_limit();
            return self;
        }
        let (first, words) = bytes.as_rchunks::<8>();
        self.cursor.reserve(bytes.len().next_multiple_of(8));
        // SAFETY: `reserve` secured the bytes rounded up to a word.
        self.cursor.at = unsafe {
            let at = self.cursor.at.sub(8 * words.len());
            ptr::copy_nonoverlapping(words.as_ptr(), at.cast(), words.len());
            match first.len() {
                0 => at,
                len => store_low_bytes(at, wire::word(first), len),
            }
        };
        self
    }

    /// Has `add` add each of `items`. In a collection each starts with a full budget, and none is
    /// begun after giving up, which also ends any recursion through it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn each<T>(
        mut self,
        items: impl Iterator<Item = T>,
        add: impl Fn(Self, T) -> Self,
    ) -> Self {
        let is_collection = self.most > WINDOW;
        for item in items {
            if is_collection {
                if !self.cursor.has_room() {
                    self.cursor = self.cursor.below_limit();
                    break;
                }
                self.cursor.budget = WINDOW;
                prefetch(self.cursor.at, Direction::Backward);
            }
            self = add(self, item);
        }
        if is_collection {
            self.cursor.budget = 0;
        }
        self
    }

    /// Writes the header.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(self, magic: u8) -> Prepended<'e> {
        let Self {
            mut cursor,
            end,
            most,
        } = self;
        let len = end.wrapping_sub(cursor.at.addr());
        // Both forms then leave one constant budget, as neither has a check of its own.
        cursor.reserve(9);
        let budget = cursor.budget;
        cursor.budget += 9;
        // The numbers in a bounded document may decide the width, and no jump may depend on them.
        let is_unpredictable = (3 + NARROW..=WINDOW).contains(&most);
        let done = match !is_unpredictable && likely(len <= NARROW).is_some() {
            true => cursor.fixed([magic, len as u8]).done(),
            false => cursor.header(magic, len),
        };
        Prepended { budget, ..done }
    }
}

/// Writes `bytes` before `at`, and gives their start.
///
/// # Safety
///
/// `N` bytes before `at` must be writable.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn store<const N: usize>(at: *mut u8, bytes: [u8; N]) -> *mut u8 {
    // SAFETY: the caller's promise.
    unsafe {
        at.sub(N).cast::<[u8; N]>().write(bytes);
        at.sub(N)
    }
}

/// Writes the `len` low bytes of `word` before `at` by one store, and gives their start.
///
/// # Safety
///
/// Eight bytes before `at` must be writable, and `len` must be from one to eight.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn store_low_bytes(at: *mut u8, word: u64, len: usize) -> *mut u8 {
    // SAFETY: the caller's promise.
    unsafe {
        store(at, (word << (64 - 8 * len)).to_le_bytes());
        at.sub(len)
    }
}

/// # Safety
///
/// Nine bytes before `at` must be writable.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn store_number<const N: usize>(at: *mut u8, number: Number<N>) -> *mut u8 {
    let (magic, payload, len) = (number.magic(), wire::word(&number.payload()), number.len());
    // SAFETY: the caller's promise, as a `Number` takes from one to `1 + N` bytes, and `N` is at most eight.
    unsafe {
        if N < 8 {
            return store_low_bytes(at, payload << 8 | u64::from(magic), len);
        }
        // Undefined has no payload: the shift wraps to none, and the magic takes the last byte.
        store(at, payload.wrapping_shl(72 - 8 * len as u32).to_le_bytes());
        store(at.sub(len - 1), [magic])
    }
}
