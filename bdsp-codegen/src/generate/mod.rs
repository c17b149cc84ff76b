//! Schemas to Rust: each definition becomes the item that a person would write, the derive's
//! emitter gives its impls, and both are printed.

mod builder;
mod docs;
mod error;
mod expand;
mod items;
mod outputs;
mod print;
mod settings;
mod types;
mod values;

pub use bdsp_schema::Color;
pub use builder::{Builder, compile};
pub use error::Error;
pub use expand::expand;
