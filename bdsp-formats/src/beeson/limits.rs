//! The bounds on nesting, and on the counts that a table holds.

use bdsp_runtime::Limits;

use crate::{Error, ErrorKind};

/// How many containers a walk has entered.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    entered: usize,
    limit: usize,
}

impl Depth {
    pub(super) fn root(limits: Limits) -> Self {
        Self {
            entered: 0,
            limit: limits.depth(),
        }
    }

    pub(super) fn enter(mut self) -> Result<Self, Error> {
        if self.entered >= self.limit {
            return Err(Error::too_deep(Limits::DEFAULT.with_depth(self.limit)));
        }
        self.entered += 1;
        Ok(self)
    }

    pub(super) fn entered(self) -> usize {
        self.entered
    }
}

/// Refuses a container that no table can describe, before memory is spent on its items.
#[inline]
pub(super) fn check_item_count(count: usize) -> Result<(), Error> {
    to_u16(count, "items").map(drop)
}

/// A count of `what` as a table holds it.
#[inline]
pub(super) fn to_u16(count: usize, what: &str) -> Result<u16, Error> {
    u16::try_from(count).map_err(|_| {
        let message =
            format!("a BeeSon container has at most 65535 {what}, and this one has {count}");
        Error::new(ErrorKind::Limit, message)
    })
}

/// A count of segments as a table holds it.
#[inline]
pub(super) fn segment_count(segments: u64) -> Result<u32, Error> {
    u32::try_from(segments).map_err(|_| {
        let limit = u32::MAX;
        let message = format!("a BeeSon item has at most {limit} segments, not {segments}");
        Error::new(ErrorKind::Limit, message)
    })
}
