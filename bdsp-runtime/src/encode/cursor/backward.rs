//! The cursor that writes back to front. A body is then written before its header, so a size is
//! never guessed or patched, and nothing moves.
//!
//! It has no errors. Where it meets one, runs out of room, or finds a type that it cannot write, it
//! gives up, and the value is encoded forward instead.
//!
//! # Invariants
//!
//! `at` is where the written bytes begin. As in the forward cursor, each write takes its worst case
//! from a `budget` that is a constant after inlining, so most checks of the room are compiled away.
//!
//! 1. All from `at` to the end of the buffer is initialised, and a [`Prepended`] has a byte there.
//! 2. The buffer has `budget` bytes before `at`, and `WINDOW` bytes before `limit`.
//!
//! The lifetime `'e` is invariant, which keeps the positions of two buffers from being mixed.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::num::NonZero;
use core::{ptr, slice};

use super::copy::{Direction, copy_short, prefetch};
use super::number::Number;
use super::sink::WINDOW;
use crate::Kind;
use crate::cold::likely;
use crate::encode::Size;
use crate::limits::WRITE_DEPTH;
use crate::wire::{self, NARROW, magic};

/// The bytes that a buffer needs beyond those of the value.
pub(in crate::encode) const MARGIN: usize = WINDOW + 2 * Limit::LEVELS;

/// The budgets that code can count on in a new document and after a nested value. Each is low enough
/// that the first item of a loop, and the first value in it, need no check of their own.
const AT_OPEN: usize = WINDOW - WINDOW / 4;
const AFTER_VALUE: usize = WINDOW / 2;

/// The lowest address at which there is room to go on. Its low byte counts the open documents and
/// pointers, which saves a register.
#[derive(Clone, Copy)]
struct Limit(usize);

impl Limit {
    const LEVELS: usize = 256;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deeper(self) -> Option<Self> {
        likely(self.0 % Self::LEVELS < WRITE_DEPTH)?;
        Some(Self(self.0 + 1))
    }
}

#[derive(Clone, Copy)]
struct Position<'e> {
    at: *mut u8,
    /// Being a constant on each path, it is also the best place for an `Option` to keep its `None`.
    budget: NonZero<usize>,
    brand: PhantomData<fn(&'e ()) -> &'e ()>,
}

impl Position<'_> {
    const FULL: NonZero<usize> = NonZero::new(WINDOW).unwrap();

    /// Checks the room, and so has a full budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(self, limit: Limit) -> Option<Self> {
        likely(self.at.addr() >= limit.0)?;
        let budget = Self::FULL;
        Some(Self { budget, ..self })
    }

    /// Checks the room, unless the budget is more than `needed`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn top_up(self, needed: usize, limit: Limit) -> Option<Self> {
        match self.budget.get() > needed {
            true => Some(self),
            false => self.refill(limit).filter(|_| WINDOW > needed),
        }
    }

    /// Lets the compiler know of this much `budget` beside a value of this size, which may be a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn settle(self, size: Size, budget: usize, limit: Limit) -> Option<Self> {
        let budget = NonZero::new(budget)?;
        if !size.is_nested() {
            return Some(self);
        }
        let enough = self.top_up(budget.get() - 1, limit)?;
        Some(if size.max() > WINDOW {
            Self { budget, ..enough }
        } else {
            enough
        })
    }

    /// Has `write` store up to `most` bytes before `at`, and give the start of those that count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(
        self,
        most: usize,
        limit: Limit,
        write: impl FnOnce(*mut u8) -> *mut u8,
    ) -> Option<Self> {
        let Self { at, budget, brand } = self.top_up(most, limit)?;
        debug_assert!(at.addr() + WINDOW + Limit::LEVELS >= limit.0 + budget.get());
        let (at, budget) = (write(at), NonZero::new(budget.get() - most)?);
        Some(Self { at, budget, brand })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fixed<const N: usize>(self, bytes: [u8; N], limit: Limit) -> Option<Self> {
        // SAFETY: `write` secured `N` bytes.
        self.write(N, limit, |at| unsafe { store(at, bytes) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<const N: usize>(self, number: Number<N>, limit: Limit) -> Option<Self> {
        // SAFETY: `write` secured nine bytes.
        self.write(9, limit, |at| unsafe { store_number(at, number) })
    }

    /// Writes a magic and the size `len`, with no jump on its width.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn header(self, magic: u8, len: usize, limit: Limit) -> Option<Self> {
        let size = u32::try_from(len).ok()?.to_le_bytes();
        self.number(Number::unsigned(magic, size), limit)
    }

    /// Writes a string or a binary that is not narrow, and gives its start.
    #[cold]
    #[inline(never)]
    fn wide(mut self, magic: u8, body: &[u8], limit: Limit) -> Option<*mut u8> {
        likely(body.len() <= self.at.addr().checked_sub(limit.0)?)?;
        // SAFETY: the body starts at or after `limit`, in memory that the cursor borrows uniquely.
        unsafe {
            self.at = self.at.sub(body.len());
            ptr::copy_nonoverlapping(body.as_ptr(), self.at, body.len());
        }
        self.budget = Self::FULL;
        Some(self.header(magic, body.len(), limit)?.at)
    }
}

/// The right to write one value in front of what has been written.
#[must_use]
pub struct Prepender<'e>(Position<'e>, Limit);

/// The proof that a value was written, or that it was given up.
#[must_use]
pub struct Prepended<'e>(Option<Position<'e>>);

/// A list or a dictionary that is being written from its end to its start.
#[must_use]
pub struct Reversed<'e> {
    /// `None` once it has been given up.
    start: Option<Position<'e>>,
    end: *mut u8,
    limit: Limit,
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
    let (room, start) = (spare.len(), spare.as_mut_ptr().cast::<u8>());
    if room < MARGIN {
        return Err(vec);
    }
    let limit = Limit((start.addr() + WINDOW).next_multiple_of(Limit::LEVELS));
    // SAFETY: this is the end of the spare capacity, which has over `WINDOW` bytes.
    let (at, budget, brand) = (unsafe { start.add(room) }, Position::FULL, PhantomData);
    let done = prepend(Prepender(Position { at, budget, brand }, limit));
    let (Some(root), Some(Kind::List | Kind::Dict)) = (done.0, done.magic().and_then(Kind::of))
    else {
        return Err(vec);
    };
    // SAFETY: invariant 1 covers these bytes, and `vec` stays borrowed for as long as they are.
    let bytes = unsafe { slice::from_raw_parts_mut(root.at, at.offset_from_unsigned(root.at)) };
    bytes[0] += magic::ROOT;
    Ok(bytes)
}

impl<'e> Prepender<'e> {
    /// Leaves the whole root to the forward encoder.
    #[inline(always)]
    pub fn give_up(self) -> Prepended<'e> {
        Prepended(None)
    }

    /// Begins a list or a dictionary of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn document(self, size: Size) -> Reversed<'e> {
        let Self(position, outer) = self;
        Reversed {
            start: outer.deeper().and(position.settle(size, AT_OPEN, outer)),
            end: position.at,
            limit: Limit(outer.0 + 1),
            most: size.max(),
        }
    }

    /// Runs `prepend` one level deeper, for recursion that opens no document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested(self, prepend: impl FnOnce(Self) -> Prepended<'e>) -> Prepended<'e> {
        match self.1.deeper() {
            Some(limit) => prepend(Self(self.0, limit)),
            None => self.give_up(),
        }
    }

    /// Writes a value that is only a magic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn byte(self, magic: u8) -> Prepended<'e> {
        Prepended(self.0.fixed([magic], self.1))
    }

    /// Writes an empty list, or else has `items` write one. Both leave the same constant budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list_or_empty(
        self,
        is_empty: bool,
        items: impl FnOnce(Self) -> Prepended<'e>,
    ) -> Prepended<'e> {
        let Self(position, limit) = self;
        let settled = |done: Option<Position<'e>>| {
            Prepended(done.and_then(|done| done.settle(Size::ANY, AFTER_VALUE, limit)))
        };
        match is_empty {
            true => settled(
                limit
                    .deeper()
                    .and_then(|_| position.fixed([magic::LIST, 0], limit)),
            ),
            false => settled(items(Self(position, limit)).0),
        }
    }

    /// Writes a number with no jump on its width.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(self, number: Number<N>) -> Prepended<'e> {
        Prepended(self.0.number(number, self.1))
    }

    /// Writes a string or a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sized(self, magic: u8, body: &[u8]) -> Prepended<'e> {
        let Self(position, limit) = self;
        // SAFETY: `write` secured room for a narrow body and its header.
        let narrow = position.write(2 + NARROW, limit, |at| unsafe {
            if body.len() > NARROW {
                return at;
            }
            let at = at.sub(body.len());
            copy_short(body, at);
            store(at, [magic, body.len() as u8])
        });
        Prepended(match narrow {
            // A wide one leaves more than this budget, so both paths can have the same constant.
            Some(after) if body.len() > NARROW => after
                .wide(magic, body, limit)
                .map(|at| Position { at, ..after }),
            _ => narrow,
        })
    }
}

impl Prepended<'_> {
    /// The first byte of the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn magic(&self) -> Option<u8> {
        // SAFETY: invariant 1.
        self.0.map(|position| unsafe { position.at.read() })
    }

    /// Gives up after all.
    #[inline(always)]
    pub(crate) fn give_up(self) -> Self {
        Self(None)
    }
}

impl<'e> Reversed<'e> {
    /// To be called after a value of this size. See [`Position::settle`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after_value(mut self, size: Size) -> Self {
        if let Some(position) = self.start {
            self.start = position.settle(size, AFTER_VALUE, self.limit);
        }
        self
    }

    /// Adds bytes that the caller knows when compiling, so that they become immediate stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn constant(mut self, bytes: &[u8]) -> Self {
        let Some(position) = self.start else {
            return self;
        };
        let (first, words) = bytes.as_rchunks::<8>();
        self.start = position.write(
            bytes.len().next_multiple_of(8),
            self.limit,
            // SAFETY: `write` secured the bytes rounded up to a word.
            #[cfg_attr(not(debug_assertions), inline(always))]
            |at| unsafe {
                let at = at.sub(8 * words.len());
                ptr::copy_nonoverlapping(words.as_ptr(), at.cast(), words.len());
                match first.len() {
                    0 => at,
                    len => store_low_bytes(at, wire::word(first), len),
                }
            },
        );
        self
    }

    /// Has `add` add each of `items`. In a long loop, each starts with a full budget.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn each<T>(
        mut self,
        items: impl Iterator<Item = T>,
        add: impl Fn(Self, T) -> Self,
    ) -> Self {
        let is_long = self.most > WINDOW;
        for item in items {
            if let Some(position) = self.start.filter(|_| is_long) {
                prefetch(position.at, Direction::Backward);
                self.start = position.refill(self.limit);
            }
            if self.start.is_none() {
                break;
            }
            self = add(self, item);
        }
        if let Some(position) = self.start.filter(|_| is_long) {
            self.start = position.refill(self.limit);
        }
        self
    }

    /// Adds the value that `prepend` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value(mut self, prepend: impl FnOnce(Prepender<'e>) -> Prepended<'e>) -> Self {
        if let Some(position) = self.start {
            self.start = prepend(Prepender(position, self.limit)).0;
        }
        self
    }

    /// Writes the header.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(self, magic: u8) -> Prepended<'e> {
        let Some(position) = self.start else {
            return Prepended(None);
        };
        let len = self.end.addr() - position.at.addr();
        // The numbers in a bounded document may decide the width, and no jump may depend on them.
        let is_unpredictable = (3 + NARROW..=WINDOW).contains(&self.most);
        Prepended(match !is_unpredictable && likely(len <= NARROW).is_some() {
            // As much is taken as by any header, so that the budget stays one constant.
            // SAFETY: `write` secured more than the two bytes.
            true => position.write(9, self.limit, |at| unsafe { store(at, [magic, len as u8]) }),
            false => position.header(magic, len, self.limit),
        })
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
