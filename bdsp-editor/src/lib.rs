//! The formatter and the language server for `.bdspschema` files.
//!
//! This crate is internal. Use `bdsp fmt` and `bdsp lsp`; what is here may change in any release.

mod files;
mod format;
mod outline;
mod project;
mod server;

#[doc(hidden)]
pub use {
    format::{Formatted, format},
    project::Project,
    server::serve,
};
