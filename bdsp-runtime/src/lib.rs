//! Reads and writes BDSP, a compact, self-describing binary form of JSON-like documents.
//!
//! ```
//! use bdsp_runtime::{Bdsp, Value};
//!
//! #[derive(Bdsp, Debug, PartialEq)]
//! struct File<'a> {
//!     id: u64,
//!     title: &'a str,
//!     tag: Option<String>,
//! }
//!
//! let file = File { id: 13, title: "test", tag: None };
//! let bytes = bdsp_runtime::to_vec(&file)?;
//! assert_eq!(bdsp_runtime::from_slice::<File>(&bytes)?, file);
//!
//! // The bytes describe themselves.
//! let value: Value = bdsp_runtime::from_slice(&bytes)?;
//! assert_eq!(value["title"].as_str(), Some("test"));
//! # Ok::<(), bdsp_runtime::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Encode | [`to_vec`], [`Buffer`], [`append`], [`to_slice`], [`encoded_len`] |
//! | Decode | [`from_slice`], [`from_slice_into`], [`from_prefix`], and their forms that take [`Limits`] |
//! | Hold a document of any shape | [`Value`] |
//! | Read one value out of many | [`View`] |
//! | Read or write many records | the module `stream` |
//! | Use a type that only knows serde | the module `serde`, with the feature of that name |
//! | Write an impl by hand | [`Encode`], [`Decode`] |
//!
//! The crate is `no_std` with `alloc` when its default feature `std` is off.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod cold;
mod datetime;
mod decode;
mod encode;
mod error;
mod kind;
mod limits;
mod path;
mod path_parser;
#[cfg(feature = "schema")]
pub mod schema;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(feature = "std")]
pub mod stream;
mod types;
#[doc(hidden)]
pub mod v1;
mod value;
mod view;
#[cfg(all(feature = "schema", feature = "std"))]
#[doc(hidden)]
pub mod wide_integers;
mod wire;

#[cfg(feature = "derive")]
pub use bdsp_derive::Bdsp;
#[cfg(all(feature = "derive", feature = "schema"))]
pub use bdsp_derive::BdspSchema;

pub use datetime::DateTime;
pub use decode::{Decode, Decoder, DictDecoder, ListDecoder};
pub use decode::{from_prefix, from_prefix_with, from_slice, from_slice_with};
pub use decode::{from_slice_into, from_slice_into_with};
pub use encode::{Buffer, append, encoded_len, to_slice, to_vec};
pub use encode::{DictEncoder, Encode, Encoded, Encoder, ListEncoder, Size};
pub use error::{Error, ErrorKind};
pub use kind::Kind;
pub use limits::Limits;
pub use path::{Path, Segment};
#[cfg(feature = "schema")]
pub use schema::BdspSchema;
pub use types::{DecodeKey, EncodeKey};
pub use value::{Dict, DictIntoIter, DictIter, Value};
pub use view::View;
pub use wire::Head;

use internal::Internal;

mod internal {
    /// An argument that keeps a trait's method from being called or overridden in other crates.
    pub struct Internal;
}

/// Includes the code that `build.rs` generated from `NAME.bdspschema`.
///
/// ```ignore
/// bdsp_runtime::include_schema!("file");
/// ```
///
/// If this crate has another name where it is used, tell `bdsp_codegen::Builder::runtime`.
#[macro_export]
macro_rules! include_schema {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
