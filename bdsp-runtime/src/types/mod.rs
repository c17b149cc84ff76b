//! `Encode` and `Decode` for the types of the standard library.

/// The part of `Decode` for a type whose usual form `$read` takes from `$input`.
macro_rules! quick {
    (|$input:ident| $read:expr) => {
        quick!(true, |$input| $read);
    };
    ($is_quick:expr, |$input:ident| $read:expr) => {
        const QUICK: bool = $is_quick;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn quick($input: $crate::decode::Quick<'_, 'de>) -> Option<Self> {
            $read
        }
    };
}

/// The part of `Encode` for a type whose `$value` is written back to front as `$write`.
macro_rules! backward {
    (|$value:pat_param, $out:ident| $write:expr) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode_backward<'e>(
            &self,
            $out: $crate::encode::Prepender<'e>,
        ) -> $crate::encode::Prepended<'e> {
            let $value = self;
            $write
        }
    };
}

mod compound;
mod foreign;
pub(crate) mod key;
pub(crate) mod map;
mod number;
mod option;
mod pointer;
mod scalar;
mod sequence;
mod text;
mod wrapper;

pub use key::{DecodeKey, EncodeKey};
#[cfg(feature = "serde")]
pub(crate) use option::ambiguous_some;
pub(crate) use option::{encode_option, encode_option_backward};
pub(crate) use sequence::COLLECTION;
#[cfg(feature = "schema")]
pub(crate) use wrapper::each_atomic;
