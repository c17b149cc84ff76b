//! Checking that strings are UTF-8, quickly when they are ASCII.

use crate::wire;

/// The first `len` bytes of `input`, for a string that is long, is not ASCII, or is near the end.
#[inline(never)]
pub(super) fn utf8(input: &[u8], len: usize) -> Option<&str> {
    let bytes = input.get(..len)?;
    // The caller has looked for ASCII already, unless the string is long or near the end.
    let may_be_ascii = len > ASCII_WINDOW || input.len() < ASCII_WINDOW;
    let is_valid = may_be_ascii && wire::is_ascii(bytes)
        || match is_short_utf8(input, len) {
            Some(is_valid) => is_valid,
            None => return simdutf8::basic::from_utf8(bytes).ok(),
        };
    // SAFETY: the bytes are ASCII, or were found to be UTF-8.
    is_valid.then(|| unsafe { str::from_utf8_unchecked(bytes) })
}

/// Whether the first `len` bytes of `input` are UTF-8, unless they are many or too few follow them.
///
/// simdutf8 leaves fewer than 64 bytes to the standard library, which takes a jump for each
/// character. This takes one for every 16 bytes.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline]
fn is_short_utf8(input: &[u8], len: usize) -> Option<bool> {
    use core::arch::x86_64::*;

    if len >= 64 || input.len() < len + 16 {
        return None;
    }
    // Each mask has a bit for each byte. `awaited` marks those that must continue a character.
    let (mut offset, mut inside, mut awaited, mut faults) = (0, (1u64 << len) - 1, 0, 0);
    while inside != 0 {
        // SAFETY: SSE2 is enabled. `offset` is less than `len`, so both loads end by `len + 16`.
        let [high, continuing, three, four, forbidden] = unsafe {
            let load = |at: usize| _mm_loadu_si128(input.as_ptr().add(at).cast());
            let (byte, next) = (load(offset), load(offset + 1));
            let all = |byte: u8| _mm_set1_epi8(byte as i8);
            let at_least = |least: u8| _mm_subs_epu8(byte, all(least - 0x80));
            // The comparison is signed, which orders the bytes that continue a character rightly.
            let next_above = |most: u8| _mm_cmpgt_epi8(next, all(most));
            // `low` starts an overlong form up to `split`, and `high` a surrogate or no character after it.
            let out_of_range = |low: u8, split: u8, high: u8| {
                let which = _mm_and_si128(next_above(split), all(low ^ high));
                _mm_cmpeq_epi8(_mm_xor_si128(byte, which), all(low))
            };
            let overlong_pair = _mm_cmpeq_epi8(_mm_and_si128(byte, all(0xfe)), all(0xc0));
            let forbidden = _mm_or_si128(
                _mm_or_si128(overlong_pair, at_least(0xf5)),
                _mm_or_si128(
                    out_of_range(0xe0, 0x9f, 0xed),
                    out_of_range(0xf0, 0x8f, 0xf4),
                ),
            );
            let continuing = _mm_cmplt_epi8(byte, all(0xc0));
            [byte, continuing, at_least(0xe0), at_least(0xf0), forbidden]
                .map(|bytes| _mm_movemask_epi8(bytes) as u64 & inside)
        };
        awaited |= (high ^ continuing) << 1 | three << 2 | four << 3;
        faults |= (awaited ^ continuing) & 0xffff | forbidden;
        (offset, inside, awaited) = (offset + 16, inside >> 16, awaited >> 16);
    }
    Some(faults | awaited == 0)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline]
fn is_short_utf8(_: &[u8], _: usize) -> Option<bool> {
    None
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

    /// Each byte at which a rule of UTF-8 changes, and its neighbours.
    const EDGES: [u8; 24] = [
        0x00, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xec,
        0xed, 0xee, 0xef, 0xf0, 0xf1, 0xf3, 0xf4, 0xf5, 0xff,
    ];

    fn assert_agrees(input: &[u8], len: usize) {
        let expected = str::from_utf8(&input[..len]).ok();
        assert_eq!(utf8(input, len), expected, "{len} of {input:02x?}");
    }

    #[test]
    fn any_four_bytes_are_judged_as_the_standard_library_does() {
        for number in 0..EDGES.len().pow(4) {
            let mut input = [b'a'; 40];
            // Across the edge of a block too, and with the string ending among the four.
            let start = [0, 13, 14, 15][number / 7 % 4];
            for place in 0..4 {
                input[start + place] = EDGES[number / EDGES.len().pow(place as u32) % EDGES.len()];
            }
            assert_agrees(&input, start + 4);
            assert_agrees(&input, start + number % 7);
        }
    }

    #[test]
    fn any_two_bytes_start_a_character_as_in_the_standard_library() {
        for [first, second] in (0..=u16::MAX).map(u16::to_le_bytes) {
            let mut input = [0x80; 20];
            input[..2].copy_from_slice(&[first, second]);
            (2..=4).for_each(|len| assert_agrees(&input, len));
        }
    }

    #[test]
    fn a_character_is_refused_wherever_it_is_cut() {
        for shift in 0..4 {
            let text = alloc::format!("{}{}", &"aaa"[..shift], "é語🦀".repeat(12));
            for len in 0..80 {
                (len..len + 20).for_each(|end| assert_agrees(&text.as_bytes()[..end], len));
            }
        }
    }

    #[test]
    fn a_stray_high_byte_is_found_anywhere_in_a_string() {
        for len in 0..70 {
            assert_eq!(utf8(&[b'a'; 70], len).map(str::len), Some(len));
            for stray in 0..len {
                let mut bytes = [b'a'; 70];
                bytes[stray] = 0x80;
                assert_eq!(utf8(&bytes, len), None);
            }
        }
    }
}
