//! Finding the NUL that ends a string. Most strings are short, so this takes them by words and makes no call.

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

/// Whether there is any NUL.
#[inline(always)]
pub(super) fn is_in(bytes: &[u8]) -> bool {
    let marks = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let middle = if bytes.len() > 16 {
            bytes[8..].as_chunks().0
        } else {
            &[]
        };
        middle
            .iter()
            .fold(mark_zeros(*first) | mark_zeros(*last), |marks, word| {
                marks | mark_zeros(*word)
            })
    } else if let (Some(&[a, b, c, d]), Some(&[e, f, g, h])) =
        (bytes.first_chunk(), bytes.last_chunk())
    {
        mark_zeros([a, b, c, d, e, f, g, h])
    } else {
        return find(bytes).is_some();
    };
    marks != 0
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
        for len in 0..40 {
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
                assert_eq!(super::is_in(&bytes), at < len);
            }
        }
    }
}
