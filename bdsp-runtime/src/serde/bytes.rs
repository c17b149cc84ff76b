//! Tells runs of bytes from other sequences, which serde's data model does not.
//!
//! It goes by the Rust type and never by the items, so an empty `Vec<u8>` is binary too, and
//! `(u8, u8)` is not. Where the type is hidden, bytes are written as a list, which they also read.

use alloc::{boxed::Box, vec::Vec};
use core::any::TypeId;

use serde::Serialize;

use super::scalar::{Capture, Scalar};
use crate::{Error, ErrorKind};

/// Whether `I`, which serde gave to `collect_seq`, is a slice or a vector of bytes.
#[inline]
pub(super) fn is_slice<I>() -> bool {
    let id = typeid::of::<I>();
    id == TypeId::of::<&[u8]>() || id == TypeId::of::<&Vec<u8>>()
}

/// Whether the type `id`, which began a tuple of `len` items, is an array of bytes.
#[inline]
pub(super) fn is_array(id: TypeId, len: usize) -> bool {
    macro_rules! by_len {
        ($($len:literal)*) => {
            match len {
                $($len => points_to::<[u8; $len]>(id),)*
                _ => false,
            }
        };
    }

    // Serde has no impls for longer ones.
    by_len!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
}

/// A collection gives its items by reference, which adds one to whatever they are.
#[inline]
fn points_to<T: 'static>(id: TypeId) -> bool {
    id == TypeId::of::<T>()
        || id == TypeId::of::<&T>()
        || id == TypeId::of::<&&T>()
        || id == TypeId::of::<Box<T>>()
        || id == TypeId::of::<&Box<T>>()
}

/// The value of an item of a type that these functions accepted.
#[inline]
pub(super) fn byte<T: Serialize + ?Sized>(item: &T) -> Result<u8, Error> {
    item.serialize(Capture(|scalar: Scalar<'_>| match scalar {
        Scalar::Integer(byte) => Ok(byte as u8),
        _ => Err(Error::new(ErrorKind::TypeMismatch, "expected a byte")),
    }))
}
