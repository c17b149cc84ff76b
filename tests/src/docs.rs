//! Runs the Rust examples in `docs/`.

#[cfg(doctest)]
#[doc = include_str!("../../docs/attributes.md")]
mod attributes {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/bdp.md")]
mod bdp {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/bdsf.md")]
mod bdsf {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/beeson.md")]
mod beeson {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/json.md")]
mod json {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/schema.md")]
mod schema {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/snapshots.md")]
mod snapshots {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/evolution.md")]
mod evolution {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/format.md")]
mod format {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/limits.md")]
mod limits {}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
