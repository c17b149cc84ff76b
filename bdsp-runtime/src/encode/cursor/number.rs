//! Finding the narrowest form of a number, with no jump.

use core::hint::select_unpredictable;

use crate::wire::{self, magic};

/// A magic and `N` little-endian bytes, of which the first few count.
///
/// The cursor relies on `len` being at most `1 + N`.
#[derive(Clone, Copy)]
pub(crate) struct Number<const N: usize> {
    magic: u8,
    payload: [u8; N],
    len: usize,
}

impl<const N: usize> Number<N> {
    /// All of `payload` counts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fixed(magic: u8, payload: [u8; N]) -> Self {
        let len = 1 + N;
        Self {
            magic,
            payload,
            len,
        }
    }

    /// `family` is the narrowest magic of the type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unsigned(family: u8, payload: [u8; N]) -> Self {
        Self::of_class(family, wire::class(wire::word(&payload)), payload)
    }

    /// An integer in two's complement, which is written as unsigned unless it is negative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn signed(payload: [u8; N]) -> Self {
        let unused = 64 - 8 * N;
        let value = (wire::word(&payload) << unused) as i64 >> unused;
        // `bits` hold from the least signed number of that width to the greatest unsigned one.
        let needs_more_than = |bits: usize| {
            let half = 1u64 << (bits - 1);
            u8::from(bits < 8 * N && half.wrapping_add_signed(value) >= 3 * half)
        };
        let class = needs_more_than(8) + needs_more_than(16) + needs_more_than(32);
        Self::of_class(
            magic::INTEGER | payload[N - 1] & magic::SIGNED,
            class,
            payload,
        )
    }

    /// `class` is the narrowest that has room for `payload`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of_class(family: u8, class: u8, payload: [u8; N]) -> Self {
        const { assert!(matches!(N, 1 | 2 | 4 | 8)) };
        Self {
            magic: family | class,
            payload,
            len: wire::header_len(class),
        }
    }

    /// Undefined in place of this number, if `is_undefined`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn or_undefined(self, is_undefined: bool) -> Self {
        const { assert!(magic::UNDEFINED == u8::MAX) };
        Self {
            magic: self.magic | u8::from(is_undefined).wrapping_neg(),
            len: select_unpredictable(is_undefined, 1, self.len),
            ..self
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn magic(self) -> u8 {
        self.magic
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn payload(self) -> [u8; N] {
        self.payload
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn len(self) -> usize {
        debug_assert!(self.len <= 1 + N);
        self.len
    }
}
