//! Reading a number with no jump on its width, its sign or whether it is there.

use super::Cursor;
use crate::cold::likely;
use crate::wire::{self, magic};

/// The magics that a type of number is usually written under.
#[derive(Clone, Copy)]
pub(crate) enum Family {
    /// An unsigned integer's, with any width.
    Unsigned,
    /// Either of an integer's, with any width.
    Signed,
    /// A datetime's, with any width.
    DateTime,
    /// That of the float of just the type's size.
    Float,
}

impl Cursor<'_> {
    /// The bits of a number that fits `N` bytes, behind `key`, which may be empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(&mut self, key: &[u8], family: Family) -> Option<u64> {
        self.number_or_undefined::<N, false>(key, family)?
    }

    /// Like `number`. If `OPTIONAL`, undefined takes the same steps and gives the inner `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number_or_undefined<const N: usize, const OPTIONAL: bool>(
        &mut self,
        key: &[u8],
        family: Family,
    ) -> Option<Option<u64>> {
        const { assert!(matches!(N, 1 | 2 | 4 | 8)) };
        let mut ahead = *self;
        // One check of the bounds serves the key and the magic.
        likely(key.len() < ahead.rest().len())?;
        ahead.key(key)?;
        let [byte] = ahead.peek()?;
        // All ones for a number, and zero for undefined.
        let mask = match OPTIONAL {
            true => opaque(usize::from(byte != magic::UNDEFINED).wrapping_neg()),
            false => usize::MAX,
        };
        let (class, widest) = match family {
            Family::Unsigned => (byte.wrapping_sub(magic::INTEGER), N.ilog2()),
            Family::DateTime => (byte.wrapping_sub(magic::DATETIME), N.ilog2()),
            Family::Signed => (
                (byte & !magic::SIGNED).wrapping_sub(magic::INTEGER),
                N.ilog2(),
            ),
            Family::Float => (byte ^ if N == 4 { magic::F32 } else { magic::F64 }, 0),
        };
        let class = class & mask as u8;
        likely(u32::from(class) <= widest)?;
        let width = match family {
            Family::Float => N,
            _ => 1 << class,
        };
        let value = ahead.take(1 + (width & mask))?;
        debug_assert!(wire::nested_form(byte).is_none());
        // SAFETY: `ahead` is just past `value`. The key comes before that and, as no number has the
        // magic of a root, so do two bytes of the input, by invariant 2.
        let top = unsafe { ahead.last_bytes::<N, OPTIONAL>(key.len().max(2), value.len() - 1) };
        let unused = 64 - 8 * width as u32;
        let bits = match family {
            // The magic of undefined reads as that of a signed number, which is never too large.
            Family::Signed => signed::<N>(top, unused, byte)?,
            _ => top >> unused,
        };
        *self = ahead;
        Some((mask != 0).then_some(bits))
    }

    /// The last `width` bytes that were read, in the top bits of a word.
    ///
    /// It loads the bytes that end with a payload rather than those that begin with it, so the last
    /// value of the input takes the same path as any other.
    ///
    /// # Safety
    ///
    /// `margin + 1 + width` bytes of the input must come before `at`. `margin` must be at least two,
    /// and `width` at most `N`, and not zero unless `MAY_BE_EMPTY`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn last_bytes<const N: usize, const MAY_BE_EMPTY: bool>(
        &self,
        margin: usize,
        width: usize,
    ) -> u64 {
        let surely_before = margin + 1 + usize::from(!MAY_BE_EMPTY);
        // SAFETY: no load starts further back than `surely_before`, which is at least three, but for
        // those that go to four if `width` is not zero, and to eight if it is eight.
        unsafe {
            let load = |distance: usize, len: usize| {
                wire::word(core::slice::from_raw_parts(self.at.sub(distance), len))
            };
            let four = |skipped: usize| match surely_before {
                4.. => load(skipped + 4, 4),
                _ => load(skipped + 2, 2) << 16 | load(skipped + 3 + width.min(1), 2),
            };
            match N {
                1 | 2 => load(N, N) << (64 - 8 * N),
                4 => four(0) << 32,
                _ if surely_before >= 8 => load(8, 8),
                _ => four(0) << 32 | four((width & 8) / 2),
            }
        }
    }
}

/// Hides where `word` came from. A compiler that knows it to be one of two values makes a jump of it.
#[inline(always)]
fn opaque(word: usize) -> usize {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    let word = {
        let mut word = word;
        // SAFETY: the assembly is only a comment, and leaves `word` as it is.
        unsafe {
            core::arch::asm!("/* {0} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags));
        }
        word
    };
    word
}

/// The integer in all but the `unused` low bits of `top`, if it fits a signed one of `N` bytes.
///
/// The compiler would turn a choice by the sign into a jump, so a table makes it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn signed<const N: usize>(top: u64, unused: u32, magic: u8) -> Option<u64> {
    /// By width class and then by sign: the bits that count, and one that means the number is too large.
    const fn masks(size: usize) -> [[u64; 8]; 2] {
        let (mut kept, mut too_large, mut class) = ([u64::MAX; 8], [0; 8], 0);
        while class < 4 {
            kept[2 * class] >>= 64 - (8 << class);
            too_large[2 * class] = 1 << (8 * size - 1);
            class += 1;
        }
        [kept, too_large]
    }

    let [kept, too_large] = const { &masks(N) };
    let form = usize::from(magic.rotate_left(1) % 8);
    let integer = (top as i64 >> unused) as u64 & kept[form];
    likely(integer & too_large[form] == 0)?;
    Some(integer)
}
