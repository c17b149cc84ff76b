//! Strings, which end with a NUL. Most are short, so this takes them by words and makes no call.

/// Where the first NUL is.
#[inline(always)]
pub(super) fn find(bytes: &[u8]) -> Option<usize> {
    let (words, tail) = bytes.as_chunks();
    for (index, word) in words.iter().enumerate() {
        let marks = mark_zeros(*word);
        if marks != 0 {
            return Some(8 * index + marks.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * words.len() + tail.iter().position(|&byte| byte == 0)?)
}

/// Appends `code`, `text` and a NUL, unless `text` has a NUL of its own.
#[inline(always)]
pub(super) fn append_string(out: &mut Vec<u8>, code: u8, text: &[u8]) -> Option<()> {
    match text.len() {
        8..=16 => append_by_ends::<8>(out, code, text),
        4..8 => append_by_ends::<4>(out, code, text),
        17..=32 => append_by_ends::<16>(out, code, text),
        2..4 => append_by_ends::<2>(out, code, text),
        1 => append_by_ends::<1>(out, code, text),
        _ => append_any(out, code, text),
    }
}

/// For a text of `N` to `2 * N` bytes, which its first `N` and its last `N` cover.
#[inline(always)]
fn append_by_ends<const N: usize>(out: &mut Vec<u8>, code: u8, text: &[u8]) -> Option<()> {
    let (first, last) = (*text.first_chunk::<N>()?, *text.last_chunk::<N>()?);
    if has_zero(first) | has_zero(last) {
        return None;
    }
    let start = out.len();
    out.extend_from_slice(&[0; 2 + 32][..2 + 2 * N]);
    let slot = &mut out[start..][..2 + 2 * N];
    slot[0] = code;
    slot[1..][..N].copy_from_slice(&first);
    slot[1 + text.len() - N..][..N].copy_from_slice(&last);
    out.truncate(start + 2 + text.len());
    Some(())
}

#[inline(never)]
fn append_any(out: &mut Vec<u8>, code: u8, text: &[u8]) -> Option<()> {
    // With no early exit, the compiler takes the chunks as vectors.
    let chunks = text.as_chunks::<16>().0.iter().chain(text.last_chunk());
    let is_short_with_nul = text.len() < 16 && text.contains(&0);
    if chunks.fold(is_short_with_nul, |found, chunk| found | has_zero(*chunk)) {
        return None;
    }
    out.push(code);
    out.extend_from_slice(text);
    out.push(0);
    Some(())
}

#[inline(always)]
fn has_zero<const N: usize>(bytes: [u8; N]) -> bool {
    if N > 8 {
        return bytes.iter().fold(false, |found, &byte| found | (byte == 0));
    }
    let mut word = [1; 8];
    word[..N].copy_from_slice(&bytes);
    mark_zeros(word) != 0
}

/// Sets the top bit of the first zero byte, and no bit of a byte before it.
#[inline(always)]
fn mark_zeros(word: [u8; 8]) -> u64 {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let word = u64::from_le_bytes(word);
    word.wrapping_sub(ONES) & !word & (ONES << 7)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_nul_is_found_wherever_it_is() {
        for len in 0..70 {
            for at in 0..=len {
                let byte = |index| {
                    if index == at {
                        0
                    } else {
                        [1, 0x80, 0xff][index % 3]
                    }
                };
                let bytes: Vec<u8> = (0..len).map(byte).collect();
                assert_eq!(super::find(&bytes), (at < len).then_some(at));

                let mut out = vec![7];
                let string = [&[7, 9], &bytes[..], &[0]].concat();
                let appended = super::append_string(&mut out, 9, &bytes);
                assert_eq!(appended.is_none(), at < len);
                assert_eq!(out, if at < len { vec![7] } else { string });
            }
        }
    }
}
