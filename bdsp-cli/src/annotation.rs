//! Findings as workflow commands, which GitHub Actions shows on the lines of a pull request.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::screen::escape_lines;

#[derive(Clone, Copy)]
pub(crate) enum Severity {
    Error,
    Warning,
}

/// A place in a file. Lines and columns count from one.
#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) path: PathBuf,
    pub(crate) line: usize,
    pub(crate) column: Option<usize>,
}

impl Place {
    pub(crate) fn line(path: &Path, line: usize) -> Self {
        Self {
            path: path.to_owned(),
            line,
            column: None,
        }
    }
}

pub(crate) fn is_wanted() -> bool {
    env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true")
}

/// Writes to standard error, which the runner also reads, so that standard output stays what it is elsewhere.
pub(crate) fn annotate(severity: Severity, place: Option<&Place>, message: &str) {
    if !is_wanted() {
        return;
    }
    let command = match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    };
    let properties = place.map_or_else(String::new, |place| {
        let file = quote(&in_repository(&place.path));
        let file = file.replace(':', "%3A").replace(',', "%2C");
        let column = (place.column).map_or_else(String::new, |column| format!(",col={column}"));
        format!(" file={file},line={}{column}", place.line)
    });
    let _ = writeln!(io::stderr(), "::{command}{properties}::{}", quote(message));
}

/// `path` from the root of the checkout, wherever the command runs.
fn in_repository(path: &Path) -> String {
    let relative = || {
        let root = Path::new(&env::var_os("GITHUB_WORKSPACE")?)
            .canonicalize()
            .ok()?;
        Some(
            path.canonicalize()
                .ok()?
                .strip_prefix(root)
                .ok()?
                .to_owned(),
        )
    };
    let path = relative().unwrap_or_else(|| path.strip_prefix(".").unwrap_or(path).to_owned());
    path.to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

fn quote(text: &str) -> String {
    escape_lines(text).replace('%', "%25").replace('\n', "%0A")
}
