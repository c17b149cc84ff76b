//! Placing the cursor's window, and handing what it wrote to the target. The invariants are those
//! of the parent module.

use core::mem::MaybeUninit;
use core::ops::Range;
use core::{ptr, slice};

use super::nesting::{Indirections, Nesting};
use crate::Error;
use crate::encode::target::{Open, Target};
use crate::limits::WRITE_DEPTH;
use crate::wire::NARROW;

/// The bytes that one capacity check secures.
pub(crate) const WINDOW: usize = 2048;

/// The bytes that a scratch window keeps from before it. Each open document may shrink by a byte
/// as it closes, which moves `at` back.
const LOOK_BACK: usize = 3 + NARROW + WRITE_DEPTH;

/// The most bytes from one [`Sink::checkpoint`] to the next.
const CHECKPOINT_DISTANCE: usize = 16 << 10;

pub(crate) type Scratch = [MaybeUninit<u8>; 2 * WINDOW];

/// What the cursor needs only on its slow paths.
pub(crate) struct Sink<'e> {
    pub(super) target: Target<'e>,
    scratch: &'e mut Scratch,
    in_scratch: bool,
    pub(super) floor: usize,
    pub(super) limit: usize,
    /// Never past `limit`, so comparing with it checks the capacity too.
    pub(super) next_checkpoint: usize,
    /// The flattened parts around the value being written.
    pub(super) parts: Indirections,
    /// The smart pointers that lead to the value being written.
    pub(super) pointers: Indirections,
    open: [MaybeUninit<Open>; WRITE_DEPTH],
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
            next_checkpoint: CHECKPOINT_DISTANCE,
            parts: Indirections::default(),
            pointers: Indirections::default(),
            open: [MaybeUninit::uninit(); WRITE_DEPTH],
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
            self.next_checkpoint = self.next_checkpoint.min(self.limit);
            return Placement(base, at);
        }
        self.place_in_scratch(at)
    }

    #[inline(never)]
    fn place_in_scratch(&mut self, at: usize) -> Placement {
        // A checkpoint refuses an output of half this length.
        assert!(
            at <= usize::MAX - 2 * self.scratch.len(),
            "capacity overflow"
        );
        self.floor = at.saturating_sub(LOOK_BACK);
        self.limit = self.floor + self.scratch.len() - WINDOW;
        self.next_checkpoint = self.next_checkpoint.min(self.limit);
        let kept = &mut self.scratch[..at - self.floor];
        match self.target.bytes() {
            Some(bytes) => {
                for (slot, byte) in kept.iter_mut().zip(&bytes[self.floor..]) {
                    slot.write(*byte);
                }
            }
            None => kept.fill(MaybeUninit::new(0)),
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
    pub(super) fn commit(&mut self, at: usize) {
        match &mut self.target {
            _ if self.in_scratch => self.commit_from_scratch(at),
            // SAFETY: the window is the vector's own buffer, so by invariants 1 and 2 `at` is
            // within its capacity and all before it is initialised.
            Target::Vec { vec, start, .. } => unsafe { vec.set_len(*start + at) },
            Target::Slice { len, .. } | Target::Count { len } => *len = at,
        }
    }

    #[inline(never)]
    fn commit_from_scratch(&mut self, at: usize) {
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
        self.commit(at);
        self.place().0
    }

    /// Opens a new window, after seeing to what no single write can: documents that have grown long
    /// get their widest header while little has to move, and an output too long to address is refused.
    #[cold]
    #[inline(never)]
    pub(super) fn checkpoint(&mut self, at: usize, nesting: Nesting) -> Result<Placement, Error> {
        self.next_checkpoint = at.saturating_add(CHECKPOINT_DISTANCE);
        self.edit(at, nesting.movable(), Target::widen_long_documents)
    }

    /// Runs safe code on the whole output and some tracked `documents`, then opens a new window.
    #[cold]
    #[inline(never)]
    pub(super) fn edit(
        &mut self,
        at: usize,
        documents: Range<usize>,
        edit: impl FnOnce(&mut Target<'e>, &mut [Open]) -> Result<(), Error>,
    ) -> Result<Placement, Error> {
        self.commit(at);
        edit(&mut self.target, initialised(&mut self.open[documents]))?;
        Ok(self.place())
    }

    /// Some of the tracked documents, as the cursor's `Nesting` gives them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn documents(&mut self, documents: Range<usize>) -> &mut [Open] {
        initialised(&mut self.open[documents])
    }

    /// Notes a document that opens at the `outer` nesting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn track(&mut self, outer: Nesting, document: Open) {
        self.open[outer.tracked() % WRITE_DEPTH].write(document);
    }

    /// The innermost tracked document at the cursor's `nesting`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn innermost(&self, nesting: Nesting) -> Option<Open> {
        let slot = nesting.outside_tracked()?.tracked() % WRITE_DEPTH;
        // SAFETY: the slot is below the count of tracked documents, so invariant 4 covers it.
        Some(unsafe { self.open[slot].assume_init() })
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn initialised(tracked: &mut [MaybeUninit<Open>]) -> &mut [Open] {
    // SAFETY: both callers pass slots of tracked documents, which invariant 4 covers.
    unsafe { slice::from_raw_parts_mut(tracked.as_mut_ptr().cast(), tracked.len()) }
}
