//! `Encode` and `Decode` for the types of the standard library.

/// The part of `Decode` for a scalar whose usual form `$read` takes from `$cursor`, after `$key`.
macro_rules! quick {
    (|$cursor:ident, $key:ident| $read:expr) => {
        #[inline(always)]
        fn is_quick(_: $crate::Internal) -> bool {
            true
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn quick(
            $cursor: &mut $crate::decode::Cursor<'de>,
            $key: &[u8],
            _: $crate::Internal,
        ) -> Option<Self> {
            $read
        }
    };
    (|$cursor:ident| $read:expr) => {
        quick!(|$cursor, key| {
            $cursor.key(key)?;
            $read
        });
    };
}

mod compound;
mod foreign;
mod map;
mod number;
mod option;
mod pointer;
mod scalar;
mod sequence;
mod text;
mod wrapper;

pub use map::{DecodeKey, EncodeKey};
pub(crate) use sequence::COLLECTION;
#[cfg(feature = "schema")]
pub(crate) use wrapper::each_atomic;
