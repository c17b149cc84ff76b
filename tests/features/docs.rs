//! Runs the examples of the pages that need optional features.

#[cfg(doctest)]
#[doc = include_str!("../../docs/features.md")]
mod features {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/serde.md")]
mod serde {}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
