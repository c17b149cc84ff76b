//! JSON, BDP, BDSF and BeeSon for the bdsp toolkit.
//!
//! Each format is a module behind a feature of the same name. They convert into one another through [`Node`], a tree
//! that can hold whatever any of them can, and they all report an [`Error`].

#[cfg(feature = "bdp")]
pub mod bdp;
#[cfg(feature = "bdsf")]
pub mod bdsf;
pub mod bdsp;
#[cfg(feature = "beeson")]
pub mod beeson;
#[cfg(feature = "convert")]
pub mod convert;
mod decimal;
mod error;
mod fidelity;
#[cfg(feature = "json")]
pub mod json;
mod node;
#[cfg(any(feature = "bdp", feature = "bdsf"))]
mod root;
#[cfg(feature = "schema")]
pub mod schema;
mod span;
mod text;
#[cfg(any(feature = "bdp", feature = "bdsf", feature = "beeson"))]
#[cfg_attr(
    not(feature = "convert"),
    allow(dead_code, unused_imports, reason = "no one format uses all of it")
)]
mod typed;

#[doc(inline)]
pub use bdsp_fs::AtomicFile;
pub use decimal::{Decimal, ParseDecimalError};
pub use error::{Error, ErrorKind};
pub use fidelity::Fidelity;
pub use node::Node;
pub use span::Span;
