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

/// The width class of an integer, and the length of its whole value.
#[derive(Clone, Copy)]
struct Form {
    class: u8,
    len: u8,
}

impl Form {
    /// The narrowest form that has room for `bits`, of which only the low `N` bytes may be set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of<const N: usize>(bits: u64) -> Self {
        /// By the lowest bit that is set once the bytes are reversed.
        const FORMS: &[Form; 64] = &{
            let mut table = [Form { class: 0, len: 0 }; 64];
            let mut lowest = 0;
            while lowest < 64 {
                let class = wire::class((1u64 << lowest).swap_bytes());
                let len = wire::header_len(class) as u8;
                table[lowest] = Form { class, len };
                lowest += 1;
            }
            table
        };

        const { assert!(matches!(N, 1 | 2 | 4 | 8)) };
        if N <= 2 {
            let class = wire::class(bits);
            let len = 2 + class;
            return Self { class, len };
        }
        // A look-up takes fewer steps than three compares. Counting from the top would need no
        // reversal, but the instruction that all x86 processors have for it is slow on AMD's.
        FORMS[(bits | 1).swap_bytes().trailing_zeros() as usize]
    }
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
        let form = Form::of::<N>(wire::word(&payload));
        Self {
            magic: family | form.class,
            payload,
            len: form.len.into(),
        }
    }

    /// An integer in two's complement, which is written as unsigned unless it is negative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn signed(payload: [u8; N]) -> Self {
        let (bits, sign) = (wire::word(&payload), payload[N - 1] & magic::SIGNED);
        // A negative number needs room for the bits that differ from its sign, and for the sign.
        let needed = select_unpredictable(sign == 0, bits, !(bits << 1) & u64::MAX >> (64 - 8 * N));
        let form = Form::of::<N>(needed);
        Self {
            magic: magic::INTEGER | sign | form.class,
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
