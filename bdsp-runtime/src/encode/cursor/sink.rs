//! Placing the cursor's window, and handing what it wrote to the target. The invariants are those
//! of the parent module.

use core::mem::MaybeUninit;
use core::{ptr, slice};

use super::{MAX_DEPTH, WINDOW};
use crate::Error;
use crate::encode::target::{Open, Target};
use crate::wire::NARROW;

/// The bytes that a scratch window keeps from before it. Each open document may shrink by a byte
/// as it closes, which moves `at` back.
const LOOK_BACK: usize = 3 + NARROW + MAX_DEPTH;

pub(crate) type Scratch = [MaybeUninit<u8>; 2 * WINDOW];

/// What the cursor needs only on its slow paths.
pub(crate) struct Sink<'e> {
    pub(super) target: Target<'e>,
    scratch: &'e mut Scratch,
    in_scratch: bool,
    pub(super) floor: usize,
    pub(super) limit: usize,
    /// How many documents are set aside for a flattened part.
    pub(super) suspended: u32,
    /// How many smart pointers lead to the value being written.
    pub(super) pointers: u32,
    open: [MaybeUninit<Open>; MAX_DEPTH],
}

/// A position, and the `base` of a window that has `WINDOW` bytes after it. Fits two registers.
pub(super) struct Placement(pub(super) *mut u8, pub(super) usize);

impl<'e> Sink<'e> {
    #[inline(always)]
    pub(crate) fn new(target: Target<'e>, scratch: &'e mut Scratch) -> Self {
        Self {
            target,
            scratch,
            in_scratch: false,
            floor: 0,
            limit: 0,
            suspended: 0,
            pointers: 0,
            open: [MaybeUninit::uninit(); MAX_DEPTH],
        }
    }

    /// Opens a window at the end of the target.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place(&mut self) -> Placement {
        let at = self.target.len();
        let (base, capacity) = match &mut self.target {
            Target::Vec { vec, start, .. } => (
                vec.as_mut_ptr().wrapping_add(*start),
                vec.capacity() - *start,
            ),
            Target::Slice { slice, .. } => (slice.as_mut_ptr(), slice.len()),
            Target::Count { .. } => (ptr::null_mut(), at),
        };
        self.in_scratch = capacity - at < WINDOW;
        if !self.in_scratch {
            (self.floor, self.limit) = (0, capacity - WINDOW);
            return Placement(base, at);
        }
        self.place_in_scratch(at)
    }

    #[inline(never)]
    fn place_in_scratch(&mut self, at: usize) -> Placement {
        assert!(at <= isize::MAX as usize, "capacity overflow");
        self.floor = at.saturating_sub(LOOK_BACK);
        self.limit = self.floor + self.scratch.len() - WINDOW;
        if let Some(bytes) = self.target.bytes() {
            for (slot, byte) in self.scratch.iter_mut().zip(&bytes[self.floor..]) {
                slot.write(*byte);
            }
        }
        Placement(
            self.scratch
                .as_mut_ptr()
                .cast::<u8>()
                .wrapping_sub(self.floor),
            at,
        )
    }

    /// Makes the target hold all that was written up to `at`, the position of this sink's cursor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settle(&mut self, at: usize) {
        match &mut self.target {
            _ if self.in_scratch => self.settle_from_scratch(at),
            // SAFETY: the window is the vector's own buffer, so by invariants 1 and 2 `at` is
            // within its capacity and all before it is initialised.
            Target::Vec { vec, start, .. } => unsafe { vec.set_len(*start + at) },
            Target::Slice { len, .. } | Target::Count { len } => *len = at,
        }
    }

    #[inline(never)]
    fn settle_from_scratch(&mut self, at: usize) {
        if let Target::Count { len } = &mut self.target {
            *len = at;
            return;
        }
        let written = &self.scratch[..at - self.floor];
        // SAFETY: these bytes are initialised, by invariant 2.
        let written = unsafe { slice::from_raw_parts(written.as_ptr().cast(), written.len()) };
        self.target.truncate(self.floor);
        self.target.extend(written);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn refill(&mut self, at: usize) -> *mut u8 {
        self.settle(at);
        self.place().0
    }

    /// Runs safe code on the whole output and the open documents, then opens a new window.
    #[cold]
    #[inline(never)]
    pub(super) fn edit(
        &mut self,
        at: usize,
        nesting: Nesting,
        edit: impl FnOnce(&mut Target<'e>, &mut [Open]) -> Result<(), Error>,
    ) -> Result<Placement, Error> {
        self.settle(at);
        let open = &mut self.open[nesting.fixed..nesting.level];
        // SAFETY: these slots are initialised, by invariant 4.
        let open = unsafe { slice::from_raw_parts_mut(open.as_mut_ptr().cast(), open.len()) };
        edit(&mut self.target, open)?;
        Ok(self.place())
    }

    /// Closes the innermost document, which is tracked and is not narrow. The usual one needs two
    /// bytes of size and lies in a document that has them, which is settled within the window.
    #[cold]
    #[inline(never)]
    pub(super) fn close_wide(
        &mut self,
        Placement(base, at): Placement,
        nesting: Nesting,
        magic: u8,
    ) -> Result<Placement, Error> {
        if let Some(own) = self.innermost(nesting.level)
            && let Ok(len @ 0x100..) = u16::try_from(at - own.body())
            && let Some(growth) = 1u8.checked_sub(own.class()).map(usize::from)
            && self
                .innermost(nesting.level - 1)
                .is_none_or(|outer| outer.class() > 0)
            && own.body() + growth >= self.floor + 3
            && at < self.limit
        {
            let ([low, high], body) = (len.to_le_bytes(), base.wrapping_add(own.body()));
            // SAFETY: the new header begins at or after `floor`, and the body ends by `limit`, so
            // both are in the window, which has `WINDOW` bytes after them still. Every byte up to
            // the new position is written or copied.
            unsafe {
                if growth != 0 {
                    ptr::copy(body, body.add(growth), len.into());
                }
                body.add(growth)
                    .sub(3)
                    .cast::<[u8; 3]>()
                    .write([magic | 1, low, high]);
            }
            return Ok(Placement(base, at + growth));
        }
        // A header from before a scratch window is in the target, so the window can stay.
        if let Some(own) = self.innermost(nesting.level)
            && self.in_scratch
            && own.body() <= self.floor
            && at <= self.limit
            && self.target.write_size(own, at - own.body())
        {
            return Ok(Placement(base, at));
        }
        self.edit(at, nesting, Target::close)
    }

    /// Notes the document that opens when `level` others are tracked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn track(&mut self, level: usize, open: Open) {
        self.open[level % MAX_DEPTH].write(open);
    }

    /// The innermost of `level` tracked documents, which is at most the cursor's level.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn innermost(&self, level: usize) -> Option<Open> {
        let slot = level.checked_sub(1)? % MAX_DEPTH;
        // SAFETY: the slots below the cursor's level are initialised, by invariant 4.
        Some(unsafe { self.open[slot].assume_init() })
    }
}

/// Which tracked documents an edit may widen: those from `fixed` up to `level`.
#[derive(Clone, Copy)]
pub(super) struct Nesting {
    pub(super) fixed: usize,
    pub(super) level: usize,
}
