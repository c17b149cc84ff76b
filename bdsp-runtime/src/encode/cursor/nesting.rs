//! Counting the documents that are open, and recursion that opens none.

use core::ops::Range;

use crate::Error;
use crate::limits::{INDIRECTIONS_PER_LEVEL, WRITE_DEPTH};

/// How many documents are open, and how many of those are tracked. Both fit one register.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Nesting(usize);

impl Nesting {
    pub(super) const ROOT: Self = Self(0);
    /// The count of tracked documents is the byte below this.
    const ONE_LEVEL: usize = 1 << 8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn depth(self) -> usize {
        self.0 / Self::ONE_LEVEL
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tracked(self) -> usize {
        self.0 % Self::ONE_LEVEL
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn inside_bounded(self) -> Result<Self, Error> {
        if self.0 >= WRITE_DEPTH * Self::ONE_LEVEL {
            return Err(Error::too_deep(WRITE_DEPTH));
        }
        Ok(Self(self.0 + Self::ONE_LEVEL))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn inside_tracked(self) -> Result<Self, Error> {
        Ok(Self(self.inside_bounded()?.0 + 1))
    }

    /// If no document is open, the depth wraps, and no other can be opened.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn outside_bounded(self) -> Self {
        Self(self.0.wrapping_sub(Self::ONE_LEVEL))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn outside_tracked(self) -> Option<Self> {
        (self.tracked() > 0).then(|| Self(self.0 - 1).outside_bounded())
    }

    /// The tracked documents whose headers may widen. A bounded document remembers where it starts,
    /// so while one is open, none may.
    #[inline]
    pub(super) fn movable(self) -> Range<usize> {
        match self.tracked() {
            tracked if tracked == self.depth() => 0..tracked,
            tracked => tracked..tracked,
        }
    }

    /// Like `movable`, but always with the innermost document, which is tracked.
    #[inline]
    pub(super) fn movable_with_innermost(self) -> Range<usize> {
        let movable = self.movable();
        movable.start.min(movable.end.saturating_sub(1))..movable.end
    }
}

/// How often writing has recursed in one way that opens no document, which depth does not limit.
#[derive(Default)]
pub(super) struct Indirections(u32);

impl Indirections {
    #[inline]
    pub(super) fn enter(&mut self) -> Result<(), Error> {
        if self.0 as usize >= INDIRECTIONS_PER_LEVEL * WRITE_DEPTH {
            return Err(Error::too_deep(WRITE_DEPTH));
        }
        self.0 += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.0 -= 1;
    }
}
