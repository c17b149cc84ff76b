//! What the typed paths of BDP, BDSF and BeeSon share, for Rust types and for `--schema` alike.
//!
//! The derive emits nothing for these formats. A value goes by way of BDSP, which is quick to write and to read:
//!
//! ```text
//! writing   value ─> BDSP ─> one pass, led by the plan ─> format
//! reading   format ─> one pass ─> BDSP ─> value
//! ```
//!
//! Reading needs the plan only for values that the format stores as another type, such as a datetime, which is an
//! integer in BeeSon. Only a type with such values pays for a second pass, [`Intermediate::rewrite`].

mod declared;
mod intermediate;
mod plan;
mod raw;

pub(crate) use declared::{Declared, DeclaredEntries, DeclaredItems};
pub(crate) use intermediate::Intermediate;
pub(crate) use plan::Plan;
pub(crate) use raw::Raw;
