//! What `#[derive(Bdsp)]` accepts, the documents that it writes, and its errors in reading.

mod by_hand;
mod conversions;
mod decoding;
mod depth;
mod discriminants;
mod enums;
mod flatten;
mod generics;
mod hygiene;
pub mod lints;
mod plain;
mod properties;
mod spellings;
mod structs;
mod support;
mod types;
mod wide;
