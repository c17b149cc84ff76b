//! A bit for each item of a nullable container.

use super::layout::{expect_zeros, malformed};
use crate::Error;

/// Appends the bits, the first in the lowest place, up to a whole byte.
pub(super) fn write(bits: impl Iterator<Item = bool>, out: &mut Vec<u8>) {
    let start = out.len();
    for (index, bit) in bits.enumerate() {
        if index % 8 == 0 {
            out.push(0);
        }
        out[start + index / 8] |= u8::from(bit) << (index % 8);
    }
}

/// Reads `count` bits from bytes that start at `offset` in the file. The rest of `bytes` is padding.
pub(super) fn read(bytes: &[u8], count: usize, offset: usize) -> Result<Vec<bool>, Error> {
    let (used, padding) = bytes.split_at(count.div_ceil(8));
    let bit = |index: usize| used[index / 8] & (1 << (index % 8)) != 0;
    if let Some(index) = (count..used.len() * 8).find(|index| bit(*index)) {
        return Err(malformed(
            format!("bit {index} is set in a container of {count} items"),
            offset + index / 8,
        ));
    }
    expect_zeros(padding, offset + used.len())?;
    Ok((0..count).map(bit).collect())
}
