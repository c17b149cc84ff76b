//! `Encode` and `Decode` for the types of the standard library.

mod map;
mod number;
mod option;
mod pointer;
mod scalar;
mod sequence;

pub use map::{DecodeKey, EncodeKey};
pub(crate) use sequence::COLLECTION;
