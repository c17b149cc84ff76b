//! A bit for each item of a nullable container.

use super::layout::{expect_zeros, malformed};
use crate::Error;

/// Sets the bit of the item at `index`. The first item has the lowest bit of the first byte.
#[inline]
pub(super) fn set(bits: &mut [u8], index: usize) {
    bits[index / 8] |= 1 << (index % 8);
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
