//! Finding the bytes that a JSON string must escape.

/// How many bytes come before the first quote, backslash or control character: those that a string must escape.
#[inline]
pub(super) fn unescaped_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        // Subtracting sets the high bit of each byte that is below the bound. A borrow can mark later bytes only.
        let below = |word: u64, bound: u64| word.wrapping_sub(ONES * bound) & !word & (ONES << 7);
        let word = u64::from_le_bytes(*word);
        let found = below(word, 0x20)
            | below(word ^ (ONES * u64::from(b'"')), 1)
            | below(word ^ (ONES * u64::from(b'\\')), 1);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8
        + tail
            .iter()
            .take_while(|byte| !matches!(byte, ..0x20 | b'"' | b'\\'))
            .count()
}

#[cfg(test)]
mod tests {
    use super::unescaped_len;

    #[test]
    fn it_stops_at_exactly_the_bytes_that_need_escaping() {
        for byte in 0..=u8::MAX {
            for place in 0..20 {
                let mut bytes = [b'!'; 20];
                bytes[place] = byte;
                let needs_escape = byte < 0x20 || byte == b'"' || byte == b'\\';
                assert_eq!(
                    unescaped_len(&bytes),
                    if needs_escape { place } else { 20 },
                    "{byte:#x} at {place}"
                );
            }
        }
    }
}
