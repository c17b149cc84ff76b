//! Has a field whose type lacks a trait give one error, however often generated code uses it.
//!
//! A constant asks for the trait, and all other code names the type by way of that constant. If the
//! constant does not compile, the type is unknown to the compiler, which says nothing more about it.

use crate::{Decode, Encode};

/// `T`, once the constant `HAS_TRAIT` has compiled.
pub type Checked<T, const HAS_TRAIT: bool> = <T as Check<HAS_TRAIT>>::Same;

/// See [`Checked`].
pub trait Check<const HAS_TRAIT: bool> {
    /// `Self`.
    type Same: ?Sized;
}

impl<T: ?Sized> Check<true> for T {
    type Same = T;
}

/// Compiles if `T` can be written.
pub const fn has_encode<T: Encode + ?Sized>() -> bool {
    true
}

/// Compiles if `T` can be read.
pub const fn has_decode<T: Decode<'static>>() -> bool {
    true
}

/// Compiles if `uses` does. It is never called.
pub const fn compiles<T: ?Sized>(_uses: fn(&T)) -> bool {
    true
}

/// Compiles if the value can be written.
pub fn writes<T: Encode + ?Sized>(_: &T) {}

/// Compiles if what `take` takes can be read.
pub fn reads<T: Decode<'static>, U>(_take: impl Fn(T) -> U) {}
