//! Schemas to Rust: each definition becomes the item that a person would write, the derive's
//! emitter gives its impls, and both are printed.
//!
//! | Stage | Modules |
//! |---|---|
//! | Options, and which file gets what | `builder`, `settings`, `extras`, `outputs`, `extern_schemas` |
//! | What is known of the whole schema | `context`, `names` |
//! | Parts of an item | `types`, `values`, `helpers`, `comparison`, `conversion`, `docs` |
//! | What options add to an item | `defaults`, `serde` |
//! | Items, and the text of a file | `items`, `constants`, `code`, `print` |

mod builder;
mod code;
mod comparison;
mod constants;
mod context;
mod conversion;
mod defaults;
mod docs;
mod error;
mod expand;
mod extern_schemas;
mod extras;
mod helpers;
mod items;
mod names;
mod outputs;
mod print;
mod serde;
mod settings;
mod types;
mod values;

pub use bdsp_schema::Color;
pub use builder::{Builder, compile};
pub use error::Error;
pub use expand::expand;
pub use settings::Language;
