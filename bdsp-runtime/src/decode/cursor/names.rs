//! Telling which of a few constant names a string is. A position past the last means none of them.

use core::hint::select_unpredictable;

use crate::wire::magic;

/// The input from the magic of a string with a one-byte size.
type Window = [u8; 16];

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fit_window<const N: usize>(names: &[&str; N]) -> bool {
    names
        .iter()
        .all(|name| 2 + name.len() <= size_of::<Window>())
}

/// Compares with every name, since the variants in a list follow no pattern that a processor could
/// learn. The names must fit the window.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn position_in_window<const N: usize>(names: &[&str; N], window: &Window) -> usize {
    let (window, mut found) = (u128::from_le_bytes(*window), N);
    for (position, name) in names.iter().enumerate() {
        let mut spelled: Window = [0; _];
        spelled[..2].copy_from_slice(&[magic::STRING, name.len() as u8]);
        spelled[2..][..name.len()].copy_from_slice(name.as_bytes());
        let unused_bits = 8 * (size_of::<Window>() - 2 - name.len());
        let is_same = (window ^ u128::from_le_bytes(spelled)) << unused_bits == 0;
        found = select_unpredictable(is_same, position, found);
    }
    found
}

/// For long names, and for a string near the end of the input.
#[inline(never)]
pub(super) fn position(names: &[&str], text: &[u8]) -> usize {
    let is_same = |name: &&str| name.as_bytes() == text;
    names.iter().position(is_same).unwrap_or(names.len())
}
