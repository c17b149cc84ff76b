//! Schemas to TypeScript: one module, which imports only the package `bdsp`.
//!
//! | Stage | Modules |
//! |---|---|
//! | JavaScript's syntax | `syntax` |
//! | How a value looks in TypeScript | `context`, `enums`, `types`, `values` |
//! | The functions of each type | `read` and `write`, with `merged`. They gather what they share in `shared` |
//! | The text of the file | `module` |

mod context;
mod enums;
mod merged;
mod module;
mod read;
mod shared;
mod syntax;
mod types;
mod values;
mod write;

pub use context::Int64;
pub(crate) use module::generate;
