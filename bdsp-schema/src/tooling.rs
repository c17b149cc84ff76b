//! What the formatter and the language server see of a schema: its tokens, and what is left of it
//! when it has mistakes. For the other crates of this workspace alone.

use std::path::Path;

use crate::load::Loader;
use crate::{Error, Files, SchemaFile};

pub use crate::load::{Disk, LARGEST_FILE};
pub use crate::report::{Problem, Report, Source, Span};
pub use crate::syntax::{
    KNOWN, Kind, Known, Lexer, Place, Slot, Takes, Token, built_in_names, is_identifier, slots,
};
pub use crate::text::Encoding;

/// A file and its imports, read and checked as far as they could be.
pub struct Loaded {
    /// What a [`Span::file`] counts. The file asked for comes first, unless it cannot be read.
    pub sources: Vec<Source>,
    /// One for each of `sources`.
    pub files: Vec<SchemaFile>,
    pub report: Report,
}

impl Loaded {
    pub fn new(files: &dyn Files, path: &Path) -> Self {
        let (schema, sources, report) = Loader::read_all(files, [path]).check();
        Self {
            sources,
            files: schema.files,
            report,
        }
    }

    pub fn into_error(self) -> Error {
        Error::new(self.report, &self.sources)
    }
}
