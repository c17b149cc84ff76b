//! Checking that strings are UTF-8, quickly when they are ASCII.

use crate::wire;

/// Checks a string that is long, is not ASCII, or is near the end of the input.
#[inline(never)]
pub(super) fn utf8(bytes: &[u8]) -> Option<&str> {
    if !wire::is_ascii(bytes) {
        return simdutf8::basic::from_utf8(bytes).ok();
    }
    // SAFETY: all bytes are ASCII.
    Some(unsafe { str::from_utf8_unchecked(bytes) })
}

pub(super) const ASCII_WINDOW: usize = 48;

/// How many bytes at the start of `window` are ASCII.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn ascii_prefix(window: &[u8; ASCII_WINDOW]) -> usize {
    use core::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};

    // SAFETY: SSE2 is enabled, and each unaligned load of 16 bytes lies inside `window`.
    let high_bits = |offset: usize| unsafe {
        (_mm_movemask_epi8(_mm_loadu_si128(window.as_ptr().add(offset).cast())) as u64) << offset
    };
    (high_bits(0) | high_bits(16) | high_bits(32) | 1 << ASCII_WINDOW).trailing_zeros() as usize
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use portable_ascii_prefix as ascii_prefix;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline]
pub(super) fn portable_ascii_prefix(window: &[u8; ASCII_WINDOW]) -> usize {
    for (index, word) in window.as_chunks::<8>().0.iter().enumerate() {
        let high_bits = u64::from_le_bytes(*word) & wire::HIGH_BITS;
        if high_bits != 0 {
            return 8 * index + high_bits.trailing_zeros() as usize / 8;
        }
    }
    ASCII_WINDOW
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_path_agrees_with_the_portable_one() {
        for first in 0..=ASCII_WINDOW {
            for second in first..=ASCII_WINDOW {
                let byte = |at| {
                    if at == first || at == second {
                        0x80
                    } else {
                        0x7f
                    }
                };
                let window = core::array::from_fn(byte);
                assert_eq!(ascii_prefix(&window), first);
                assert_eq!(portable_ascii_prefix(&window), first);
            }
        }
    }

    #[test]
    fn a_stray_high_byte_is_found_anywhere_in_a_string() {
        for len in 0..70 {
            assert_eq!(utf8(&[b'a'; 70][..len]).map(str::len), Some(len));
            for stray in 0..len {
                let mut bytes = [b'a'; 70];
                bytes[stray] = 0x80;
                assert_eq!(utf8(&bytes[..len]), None);
            }
        }
    }
}
