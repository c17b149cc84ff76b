//! Generates BDSP encoders and decoders from Rust items and schemas.
//!
//! | To | Use |
//! |---|---|
//! | Turn schemas into Rust, in `build.rs` | `compile`, or a `Builder` for options |
//! | Turn schemas into TypeScript | `Builder::language` |
//! | See the code that `#[derive(Bdsp)]` gives | `expand` |
//!
//! All of this is behind the default feature `schema`, so that a user of the derive
//! compiles neither the schema parser nor the formatter.

// For `bdsp-derive` alone, and no part of the stable API: its signatures follow syn's version.
#[doc(hidden)]
pub mod derive;
#[cfg(feature = "schema")]
mod generate;
#[cfg(feature = "schema")]
mod typescript;

#[cfg(feature = "schema")]
pub use generate::{Builder, Color, Error, Language, compile, expand};
#[cfg(feature = "schema")]
pub use typescript::Int64;
