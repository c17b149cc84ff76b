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

/// The low bits of a magic, and the length of the whole value.
#[derive(Clone, Copy)]
struct Form {
    magic: u8,
    len: u8,
}

impl Form {
    const fn of(family: u8, bits: usize) -> Self {
        let class = (bits > 8) as u8 + (bits > 16) as u8 + (bits > 32) as u8;
        Self {
            magic: family | class,
            len: wire::header_len(class) as u8,
        }
    }
}

/// By the position of the highest bit that is set. A look-up takes half the instructions of three
/// compares and a shift.
const UNSIGNED: &[Form; 64] = &{
    let mut table = [Form::of(0, 0); 64];
    let mut highest = 0;
    while highest < 64 {
        table[highest] = Form::of(0, highest + 1);
        highest += 1;
    }
    table
};

/// By how many bits differ from the sign, then by whether that is negative and so takes one more.
const SIGNED: &[[Form; 2]; 64] = &{
    let mut table = [[Form::of(0, 0); 2]; 64];
    let mut bits = 0;
    while bits < 64 {
        table[bits] = [
            Form::of(magic::INTEGER, bits),
            Form::of(magic::INTEGER | magic::SIGNED, bits + 1),
        ];
        bits += 1;
    }
    table
};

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
        const { assert!(matches!(N, 1 | 2 | 4 | 8)) };
        let value = wire::word(&payload);
        let form = match N {
            1 | 2 => Form {
                magic: wire::class(value),
                len: 2 + wire::class(value),
            },
            _ => UNSIGNED[(value | 1).ilog2() as usize],
        };
        Self {
            magic: family | form.magic,
            payload,
            len: form.len.into(),
        }
    }

    /// An integer in two's complement, which is written as unsigned unless it is negative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn signed(payload: [u8; N]) -> Self {
        const { assert!(matches!(N, 1 | 2 | 4 | 8)) };
        let unused = 64 - 8 * N;
        let value = ((wire::word(&payload) << unused) as i64 >> unused) as u64;
        if N == 1 {
            return Self::fixed(magic::INTEGER | value as u8 & magic::SIGNED, payload);
        }
        // The highest bit that differs from the one below it is the lowest copy of the sign.
        let bits = (value ^ value << 1 | 1).ilog2();
        let form = SIGNED[bits as usize][(value >> 63) as usize];
        Self {
            magic: form.magic,
            payload,
            len: form.len.into(),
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
