//! The cursor that writes back to front. A body is then written before its header, so a size is
//! never guessed or patched, and nothing moves.
//!
//! It has no errors. Where it meets one, runs out of room, or finds a type that it cannot write, it
//! gives up, and the value is encoded forward instead.
//!
//! # Invariants
//!
//! `at` is where the written bytes begin, and `None` once the cursor has given up.
//!
//! 1. All from `at` to the end of the buffer is initialised, and a [`Prepended`] has a byte there.
//! 2. The buffer has `2 * STEP` bytes before the `limit` of the root, which is the lowest.
//! 3. In a [`Prepender`] and in a [`Reversed`], `at` is at most `STEP` before that limit. So a value may
//!    take `STEP` bytes unchecked, and the one check after it also covers its key.
//!
//! The lifetime `'e` is invariant, which keeps the positions of two buffers from being mixed.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ptr::NonNull;
use core::slice;

use super::copy::{Direction, copy_short, prefetch};
use super::number::Number;
use crate::Kind;
use crate::cold::{likely, unlikely};
use crate::encode::Size;
use crate::limits::WRITE_DEPTH;
use crate::wire::{self, MEDIUM, NARROW, magic};

/// The most that one write touches: a narrow string with its header, in whole words.
const STEP: usize = (2 + NARROW).next_multiple_of(8);

/// The bytes that a buffer needs beyond those of the value.
pub(in crate::encode) const MARGIN: usize = 2 * STEP + 2 * Limit::LEVELS;

type Brand<'e> = PhantomData<fn(&'e ()) -> &'e ()>;

/// The lowest address at which there is room to go on. Its low byte counts the open documents and
/// pointers, so that a cursor is passed in two registers.
#[derive(Clone, Copy)]
struct Limit(usize);

impl Limit {
    const LEVELS: usize = 256;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_nest(self) -> Option<()> {
        likely(self.0 % Self::LEVELS < WRITE_DEPTH)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deeper(self) -> Self {
        Self(self.0 + 1)
    }
}

/// The right to write one value in front of what has been written.
#[must_use]
pub struct Prepender<'e> {
    at: NonNull<u8>,
    limit: Limit,
    brand: Brand<'e>,
}

/// The proof that a value was written, or that it was given up.
#[must_use]
pub struct Prepended<'e>(Option<NonNull<u8>>, Brand<'e>);

/// A list or a dictionary that is being written from its end to its start.
#[must_use]
pub struct Reversed<'e> {
    at: Option<NonNull<u8>>,
    end: NonNull<u8>,
    limit: Limit,
    brand: Brand<'e>,
}

/// Has `prepend` write a root at the end of the spare capacity of `vec`. Gives `vec` back if it gives up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::encode) fn prepend_root(
    vec: &mut Vec<u8>,
    prepend: impl for<'e> FnOnce(Prepender<'e>) -> Prepended<'e>,
) -> Result<&[u8], &mut Vec<u8>> {
    let spare = vec.spare_capacity_mut();
    let (room, start) = (spare.len(), NonNull::from(spare).cast::<u8>());
    if room < MARGIN {
        return Err(vec);
    }
    let limit = Limit((start.addr().get() + 2 * STEP).next_multiple_of(Limit::LEVELS));
    // SAFETY: this is the end of the spare capacity. By `MARGIN`, it is past `limit`.
    let (at, brand) = (unsafe { start.add(room) }, PhantomData);
    let done = prepend(Prepender { at, limit, brand });
    let (Some(root), Some(Kind::List | Kind::Dict)) = (done.0, done.magic().and_then(Kind::of))
    else {
        return Err(vec);
    };
    // SAFETY: invariant 1 covers these bytes, and `vec` stays borrowed for as long as they are.
    let bytes = unsafe { slice::from_raw_parts_mut(root.as_ptr(), at.offset_from_unsigned(root)) };
    bytes[0] += magic::ROOT;
    Ok(bytes)
}

impl<'e> Prepender<'e> {
    /// Leaves the whole root to the forward encoder.
    #[inline(always)]
    pub fn give_up(self) -> Prepended<'e> {
        Prepended(None, self.brand)
    }

    /// Begins a list or a dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn document(self) -> Reversed<'e> {
        Reversed {
            at: self.limit.may_nest().map(|()| self.at),
            end: self.at,
            limit: self.limit.deeper(),
            brand: self.brand,
        }
    }

    /// Runs `prepend` one level deeper, for recursion that opens no document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested(self, prepend: impl FnOnce(Self) -> Prepended<'e>) -> Prepended<'e> {
        let limit = self.limit.deeper();
        match self.limit.may_nest() {
            Some(()) => prepend(Self { limit, ..self }),
            None => self.give_up(),
        }
    }

    /// Writes a value that is only a magic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn byte(self, magic: u8) -> Prepended<'e> {
        // SAFETY: by invariants 2 and 3, a `STEP` may be written.
        self.after(|at| unsafe { store(at, [magic]) })
    }

    /// Writes a number with no jump on its width.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(self, number: Number<N>) -> Prepended<'e> {
        // SAFETY: by invariants 2 and 3, a `STEP` may be written.
        self.after(|at| unsafe { store_number(at, number) })
    }

    /// Writes a string or a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sized(self, magic: u8, body: &[u8]) -> Prepended<'e> {
        if body.len() > NARROW {
            return self.wide(magic, body);
        }
        // SAFETY: by invariants 2 and 3, a `STEP` may be written, which holds the body and its header.
        self.after(|at| unsafe {
            let at = at.sub(body.len());
            copy_short(body, at.as_ptr());
            store(at, [magic, body.len() as u8])
        })
    }

    #[cold]
    #[inline(never)]
    fn wide(self, magic: u8, body: &[u8]) -> Prepended<'e> {
        let room = self.at.addr().get().saturating_sub(self.limit.0);
        let Some(len) = u32::try_from(body.len())
            .ok()
            .filter(|_| body.len() <= room)
        else {
            return self.give_up();
        };
        // SAFETY: the body starts at or after `limit`, and by invariant 2 a header fits before that.
        self.after(|at| unsafe {
            let at = at.sub(body.len());
            at.copy_from_nonoverlapping(NonNull::from(body).cast(), body.len());
            store_number(at, Number::unsigned(magic, len.to_le_bytes()))
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(self, write: impl FnOnce(NonNull<u8>) -> NonNull<u8>) -> Prepended<'e> {
        debug_assert!(self.at.addr().get() + STEP >= self.limit.0 - self.limit.0 % Limit::LEVELS);
        Prepended(Some(write(self.at)), self.brand)
    }
}

impl Prepended<'_> {
    /// The first byte of the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn magic(&self) -> Option<u8> {
        // SAFETY: invariant 1.
        self.0.map(|at| unsafe { at.read() })
    }

    /// Gives up after all.
    #[inline(always)]
    pub(crate) fn give_up(self) -> Self {
        Self(None, self.1)
    }
}

impl<'e> Reversed<'e> {
    /// Adds the value that `prepend` writes, and then `key` before it: whole values, or nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with(
        self,
        key: &[u8],
        prepend: impl for<'v> FnOnce(Prepender<'v>) -> Prepended<'v>,
    ) -> Self {
        let Self { limit, brand, .. } = self;
        let Some(at) = self.at else {
            return self;
        };
        let at = prepend(Prepender { at, limit, brand }).0;
        Self { at, ..self }.constant(key)
    }

    /// Adds bytes that the caller knows when compiling, and restores invariant 3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn constant(mut self, bytes: &[u8]) -> Self {
        let has_room = |at: &NonNull<u8>| at.addr().get() >= self.limit.0 && bytes.len() <= STEP;
        let Some(mut at) = self.at.filter(has_room) else {
            unlikely();
            return Self { at: None, ..self };
        };
        let (first, words) = bytes.as_rchunks::<8>();
        // SAFETY: `at` is at or after `limit`, so by invariant 2 a `STEP` may be written.
        unsafe {
            at = at.sub(8 * words.len());
            at.cast()
                .copy_from_nonoverlapping(NonNull::from(words).cast::<[u8; 8]>(), words.len());
            if !first.is_empty() {
                at = store_low_bytes(at, wire::word(first), first.len());
            }
        }
        self.at = Some(at);
        self
    }

    /// To be called before each item of a collection of this size. Tells whether to go on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_item(&self, size: Size) -> bool {
        if let (Some(at), MEDIUM..) = (self.at, size.max()) {
            prefetch(at.as_ptr(), Direction::Backward);
        }
        self.at.is_some()
    }

    /// Writes the header of a document of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(self, magic: u8, size: Size) -> Prepended<'e> {
        let Some(at) = self.at else {
            return Prepended(None, self.brand);
        };
        let len = self.end.addr().get() - at.addr().get();
        // The numbers in a bounded document may decide the width, and no jump may depend on them.
        let is_unpredictable = (3 + NARROW..=MEDIUM).contains(&size.max());
        if !is_unpredictable && likely(len <= NARROW).is_some() {
            // SAFETY: by invariants 2 and 3, a `STEP` may be written.
            return Prepended(Some(unsafe { store(at, [magic, len as u8]) }), self.brand);
        }
        let header = u32::try_from(len).map(|len| Number::unsigned(magic, len.to_le_bytes()));
        // SAFETY: as above.
        let at = header
            .ok()
            .map(|header| unsafe { store_number(at, header) });
        Prepended(at, self.brand)
    }
}

/// Writes `bytes` before `at`, and gives their start.
///
/// # Safety
///
/// `N` bytes before `at` must be writable.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn store<const N: usize>(at: NonNull<u8>, bytes: [u8; N]) -> NonNull<u8> {
    // SAFETY: the caller's promise.
    unsafe {
        at.sub(N).cast().write(bytes);
        at.sub(N)
    }
}

/// Writes the `len` low bytes of `word` before `at` by one store, and gives their start.
///
/// # Safety
///
/// Eight bytes before `at` must be writable, and `len` must be from one to eight.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn store_low_bytes(at: NonNull<u8>, word: u64, len: usize) -> NonNull<u8> {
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
unsafe fn store_number<const N: usize>(at: NonNull<u8>, number: Number<N>) -> NonNull<u8> {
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
