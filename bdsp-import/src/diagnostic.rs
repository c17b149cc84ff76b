//! Errors and warnings.

use std::fmt::{self, Display, Formatter};

/// A message about a place in a source. It prints as `pet.json:12: #/properties/id: message`.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) file: String,
    pub(crate) line: Option<usize>,
    /// A JSON pointer, which is empty for the file as a whole.
    pub(crate) pointer: String,
    pub(crate) message: String,
}

impl Diagnostic {
    pub(crate) fn in_file(file: &str, line: Option<usize>, message: impl Display) -> Self {
        Self {
            file: file.to_owned(),
            line,
            pointer: String::new(),
            message: message.to_string(),
        }
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        if !self.pointer.is_empty() {
            write!(f, ": #{}", self.pointer)?;
        }
        write!(f, ": {}", self.message)
    }
}

impl std::error::Error for Diagnostic {}
