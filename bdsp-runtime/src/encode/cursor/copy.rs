//! Copies that take the same steps whatever their length.

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::ptr;

use crate::wire::NARROW;

/// Copies up to `NARROW` bytes. The lengths of names and words follow no pattern that a processor
/// could learn, so all from 1 to 16 take the same steps, and so do all from there to 64.
///
/// # Safety
///
/// `from.len()` bytes at `to`, and at least four, must be writable and must not overlap `from`.
#[inline(never)]
pub(super) unsafe fn copy_short(from: &[u8], to: *mut u8) {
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
    // SAFETY: each copy reads `len` bytes of `from`, or else the four of `filler`, and writes no
    // more than that. What is copied from `filler` is overwritten, or lies past the string.
    unsafe {
        if (1..=16).contains(&len) {
            let filler = const { &[0u8; 4] }.as_ptr();
            chunks::<4>(select_unpredictable(len >= 4, from, filler), to, len.max(4));
            for offset in [0, len / 2, len - 1] {
                to.add(offset).write(from.add(offset).read());
            }
        } else if (17..=64).contains(&len) {
            chunks::<16>(from, to, len);
        } else {
            ptr::copy_nonoverlapping(from, to, len);
        }
    }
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
