//! Runs the examples of the pages on optional features.

#[cfg(doctest)]
#[doc = include_str!("../../docs/features.md")]
mod features {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/serde.md")]
mod serde {}
