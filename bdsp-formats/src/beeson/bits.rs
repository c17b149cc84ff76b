//! A bit for each item of a nullable container.

use super::layout::{expect_zeros, malformed};
use crate::Error;

/// Sets the bit of the item at `index`. The first item has the lowest bit of the first byte.
#[inline]
pub(super) fn set(bits: &mut [u8], index: usize) {
    bits[index / 8] |= 1 << (index % 8);
}

/// The bit of the item at `index`. Where there are no bits, none is set.
#[inline]
pub(super) fn get(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8)
        .is_some_and(|byte| byte & (1 << (index % 8)) != 0)
}

/// Checks that all but the first `count` bits are padding. `bytes` start at `offset` in the file.
pub(super) fn check(bytes: &[u8], count: usize, offset: usize) -> Result<(), Error> {
    let (used, padding) = bytes.split_at(count.div_ceil(8));
    if let Some(index) = (count..used.len() * 8).find(|&index| get(used, index)) {
        let message = format!("bit {index} is set in a container of {count} items");
        return Err(malformed(message, offset + index / 8));
    }
    expect_zeros(padding, offset + used.len())
}
