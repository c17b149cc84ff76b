//! `Encode` and `Decode` for the types of the standard library.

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
