//! Why no code was generated.

use std::path::PathBuf;
use std::{fmt, io};

use bdsp_schema::Color;

/// Why no code was generated.
///
/// `Debug` reads as well as `Display`, because it is what Cargo shows when `build.rs` returns it.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A schema has mistakes, or cannot be read.
    #[error(transparent)]
    Schema(#[from] bdsp_schema::Error),
    /// An option of the [`Builder`](crate::Builder) is malformed, or does not suit the schemas.
    #[error("{0}")]
    Option(String),
    /// The source given to [`expand`](crate::expand) is not Rust, or the derive refuses an item.
    #[error("{0}")]
    Rust(String),
    /// An output file cannot be written. Any older one is left whole.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl Error {
    /// The report for a terminal, each message starting with `error:`.
    pub fn render(&self, color: Color) -> String {
        match self {
            Self::Schema(error) => error.render(color),
            _ => format!("error: {self}"),
        }
    }

    /// What the derive refuses in the type called `name`.
    pub(super) fn in_type(name: &syn::Ident, error: syn::Error) -> Self {
        Self::rust(&format!("`{name}`"), error)
    }

    /// Every message in `error`, which arose in `what`.
    pub(super) fn rust(what: &str, error: syn::Error) -> Self {
        let messages: Vec<String> = error
            .into_iter()
            .map(|error| format!("{what}: {error}"))
            .collect();
        Self::Rust(messages.join("\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Schema(error) => fmt::Debug::fmt(error, f),
            _ => fmt::Display::fmt(self, f),
        }
    }
}
