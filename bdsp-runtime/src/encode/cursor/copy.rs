//! Copies that take the same steps whatever their length, and a hint for the cache.

use core::mem::MaybeUninit;
use core::ptr;

use crate::wire::NARROW;

/// Copies `from`, unless it is longer than `NARROW`. The lengths of names and words follow no pattern that a processor
/// could learn, so all from 4 to 16 take the same steps, and so do all from there to 64.
///
/// # Safety
///
/// If it is not longer, `from.len()` bytes at `to` must be writable and must not overlap `from`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn copy_short(from: &[u8], to: *mut u8) -> Option<()> {
    /// Copies from `N` to `4 * N` bytes as four chunks that may overlap.
    #[inline(always)]
    unsafe fn chunks<const N: usize>(from: *const u8, to: *mut u8, len: usize) {
        let step = len / (2 * N) * N;
        for offset in [0, step, len - N - step, len - N] {
            // SAFETY: `step` is zero, `N` from `len == 2 * N` on, and `2 * N` at `len == 4 * N`. So
            // `N + step` is at most `len`, and each chunk ends by `len`.
            unsafe { ptr::copy_nonoverlapping(from.add(offset), to.add(offset), N) };
        }
    }

    let (len, from) = (from.len(), from.as_ptr());
    // SAFETY: each arm reads and writes within the first `len` bytes, which are at most `NARROW`.
    unsafe {
        if (4..=16).contains(&len) {
            chunks::<4>(from, to, len);
        } else if (17..=64).contains(&len) {
            chunks::<16>(from, to, len);
        } else if len > NARROW {
            return None;
        } else if len > 64 {
            ptr::copy_nonoverlapping(from, to, len);
        } else if len > 0 {
            for offset in [0, len / 2, len - 1] {
                to.add(offset).write(from.add(offset).read());
            }
        }
    }
    Some(())
}

/// Moves `NARROW + 1` bytes back by `distance`, in the same steps whether that is zero or not.
///
/// # Safety
///
/// The bytes from `from - distance` to `from + NARROW + 1` must be writable.
#[inline(never)]
pub(super) unsafe fn move_back(from: *mut u8, distance: usize) {
    type Chunk = MaybeUninit<[u8; 16]>;
    for offset in (0..=NARROW).step_by(size_of::<Chunk>()) {
        // SAFETY: both chunks lie in the caller's range, and a `Chunk` needs no alignment.
        unsafe {
            let chunk = from.add(offset).cast::<Chunk>().read();
            from.add(offset).sub(distance).cast::<Chunk>().write(chunk);
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward = 1,
    Backward = -1,
}

/// Asks for memory that a cursor at `at` is soon to write. Stores reach the cache in order, so one
/// that must wait for its line holds up all that follow.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn prefetch(at: *const u8, direction: Direction) {
    const DISTANCE: isize = 512;

    let _ahead = at.wrapping_offset(direction as isize * DISTANCE);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: SSE is enabled, and a prefetch accesses no memory.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_ahead.cast());
    }
}
