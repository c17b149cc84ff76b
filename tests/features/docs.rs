//! Runs the examples of the page on optional features.

#[cfg(doctest)]
#[doc = include_str!("../../docs/features.md")]
mod features {}
