//! How much memory a collection reserves ahead of its items.

use alloc::vec::Vec;

use super::{Scope, cold_with, unlikely};

/// Reserves memory for a collection. Sizes count bytes, so the number of items is estimated from
/// those read so far.
///
/// An estimate is capped by a multiple of the bytes left, which halves with each enclosing
/// collection that made a large one. So all levels together reserve at most twice the outermost
/// cap, however the input lies. Past the cap, a collection doubles as its items arrive.
pub(super) struct ReserveBudget {
    body_len: usize,
    /// How many collections around this one have reserved more than is always allowed.
    large_reserves: u32,
}

impl ReserveBudget {
    /// Bytes of memory for each byte of input, at the outermost level.
    const FACTOR: usize = 4;
    /// Bytes that any collection may reserve.
    const ALWAYS_ALLOWED: usize = 1024;

    #[inline(always)]
    pub(super) fn new(scope: &Scope<'_>) -> Self {
        Self {
            body_len: scope.cursor.rest().len(),
            large_reserves: scope.large_reserves,
        }
    }

    /// Makes room in a full `items` for one more, and for those that seem to follow the `read` ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve<T>(&self, items: &mut Vec<T>, read: usize, scope: &mut Scope<'_>) {
        let left = scope.cursor.rest().len();
        let more = self.estimate(read, left, size_of::<T>());
        if more * size_of::<T>() > Self::ALWAYS_ALLOWED {
            scope.large_reserves = self.large_reserves + 1;
        }
        if items.is_empty() && more * size_of::<T>() <= Self::ALWAYS_ALLOWED {
            *items = Vec::with_capacity(1 + more);
        } else {
            *items = grown(core::mem::take(items), 1 + more);
        }
    }

    /// Adds an item that has just been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push<T>(&self, items: &mut Vec<T>, item: T, scope: &mut Scope<'_>) {
        if items.len() != items.capacity() {
            return items.push(item);
        }
        let (item, ()) = cold_with(
            item,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.reserve(items, items.len() + 1, scope),
        );
        items.push(item);
    }

    /// Sees to it that `items` has room for the item that is about to be read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reserve_one<T>(&self, items: &mut Vec<T>, scope: &mut Scope<'_>) {
        // A loop tells the compiler that a push after it cannot grow, so it builds the item in place.
        while items.len() == items.capacity() {
            unlikely();
            self.reserve(items, items.len(), scope);
            items.reserve(1);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn estimate(&self, read: usize, left: usize, item_size: usize) -> usize {
        // A document's size fits 32 bits, where division is quickest.
        let (bytes_read, bytes_left) = ((self.body_len - left) as u32, left as u32);
        let average = if read <= 1 {
            bytes_read
        } else {
            bytes_read / read as u32
        }
        .max(1);
        let even = (bytes_left / average) as usize;
        // Items of uneven size get a margin, since growing again costs more than it does.
        let likely = if bytes_left % average == 0 {
            even
        } else {
            even + even / 4 + 2
        };
        let allowance = left
            .saturating_mul(Self::FACTOR)
            .unbounded_shr(self.large_reserves);
        let capped = likely.min(allowance.max(Self::ALWAYS_ALLOWED) / item_size.max(1));
        // At least geometric growth, but never room for more items than there are bytes.
        let growth = if capped < likely { read } else { read / 2 };
        capped.max(growth.min(left))
    }
}

/// How many items `body` holds, counted up to a limit. That is exact for most documents, at less than
/// the cost of growing once. `after` steps over one.
#[inline(always)]
pub(super) fn count_at_most(mut body: &[u8], after: impl Fn(&[u8]) -> Option<&[u8]>) -> usize {
    const MOST: usize = 64;

    let mut count = 0;
    while count < MOST
        && let Some(rest) = after(body)
    {
        (body, count) = (rest, count + 1);
    }
    count
}

#[inline(never)]
fn grown<T>(mut items: Vec<T>, additional: usize) -> Vec<T> {
    // An estimate is no reason to abort: `push` takes what is really needed.
    let _ = items.try_reserve_exact(additional);
    items
}
