//! The numbers of a `repr` enum.

use alloc::format;

use crate::encode::{Prepended, Prepender};
use crate::{Encode, Error, ErrorKind};

/// The discriminant of a variant, worked out from the enum's source.
///
/// A cast would be shorter, but it wraps a large `u128`, and an enum that implements `Drop` allows
/// none.
#[derive(Clone, Copy)]
pub struct Discriminant {
    bits: i128,
    is_unsigned: bool,
}

macro_rules! constructors {
    ($($ty:ident)*) => {$(
        #[doc = concat!("The number as written in an enum with `#[repr(", stringify!($ty), ")]`.")]
        #[inline]
        pub const fn $ty(written: $ty) -> Self {
            Self { bits: written as i128, is_unsigned: $ty::MIN == 0 }
        }
    )*};
}

impl Discriminant {
    constructors!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

    /// The discriminant of the variant that stands `steps` further on, with no number in between.
    #[inline]
    pub const fn plus(mut self, steps: u32) -> Self {
        self.bits = self.bits.wrapping_add(steps as i128);
        self
    }

    /// Writes the number back to front.
    #[inline]
    pub fn encode_backward(self, out: Prepender<'_>) -> Prepended<'_> {
        match self.is_too_large() {
            true => out.give_up(),
            false => self.bits.encode_backward(out),
        }
    }

    /// The number to write, or an error for one above `i128::MAX`.
    #[inline]
    pub fn get(self) -> Result<i128, Error> {
        if self.is_too_large() {
            let target = "the 64 bits of a BDSP integer";
            return Err(Error::out_of_range(self.bits.cast_unsigned(), target));
        }
        Ok(self.bits)
    }

    /// Whether a `number` that was read stands for this variant.
    #[inline]
    pub const fn is(self, number: i128) -> bool {
        !self.is_too_large() && self.bits == number
    }

    /// The number for a schema, whose checks refuse any that is out of range.
    pub fn saturated(self) -> i128 {
        self.get().unwrap_or(i128::MAX)
    }

    #[inline]
    const fn is_too_large(self) -> bool {
        self.is_unsigned && self.bits < 0
    }
}

/// The error for a number that no variant of a `repr` enum has.
#[cold]
pub fn unknown_discriminant(found: i128) -> Error {
    let message = format!("no variant has the discriminant {found}");
    Error::new(ErrorKind::UnknownVariant, message)
}
