//! The one style of a schema, which is the style that `bdsp-schema` prints.
//!
//! Only white space and trailing commas change. [`layout`] walks the tokens and decides where lines
//! break; [`writer`] puts each token down with the comments in the [`gap`] before it.

mod gap;
mod layout;
mod storage;
mod writer;

use std::collections::HashSet;
use std::path::Path;

use bdsp_schema::tooling::{Kind, LARGEST_FILE, Lexer, Loaded, Problem, Slot, Span, slots};
use bdsp_schema::{Error, Files};

use crate::files::{Detached, Overlay};
use storage::Storage;

/// A schema before and after formatting.
#[doc(hidden)]
pub struct Formatted {
    /// The text as it was, with `\n` for every line ending.
    pub before: String,
    /// The formatted text, likewise.
    pub after: String,
    /// The formatted text in the encoding and with the line endings that the file had.
    pub bytes: Vec<u8>,
}

/// Formats `content`, whose imports are relative to `path` if it has one.
///
/// A mistake in `content` is an error. An import that cannot be read, or has mistakes, is not.
pub fn format(path: Option<&Path>, content: &[u8]) -> Result<Formatted, Error> {
    let Some(path) = path else {
        return format_in(&Detached(content.into()), Detached::PATH.as_ref(), content);
    };
    let mut files = Overlay::default();
    files.insert(path, content.into());
    format_in(&files, path, content)
}

/// Like [`format`], for the `content` that `files` has at `path`.
pub(crate) fn format_in(
    files: &dyn Files,
    path: &Path,
    content: &[u8],
) -> Result<Formatted, Error> {
    let mut loaded = Loaded::new(files, path);
    let Some(source) = loaded.sources.first() else {
        return Err(loaded.into_error());
    };
    let imports = import_paths(&source.text);
    let is_own = |span: Span| span.file == 0 && !imports.contains(&(span.start, span.end));
    (loaded.report).retain(|problem| problem.span.is_none_or(is_own));
    if !loaded.report.problems().is_empty() {
        return Err(loaded.into_error());
    }
    let after = layout::lay_out(&source.text);
    let bytes = Storage::of(content).encode(&after);
    if bytes.len() as u64 > LARGEST_FILE {
        let message = format!(
            "cannot format {}: it would be larger than {} MiB",
            path.display(),
            LARGEST_FILE >> 20
        );
        loaded.report.add(Problem::new(None, message));
        return Err(loaded.into_error());
    }
    Ok(Formatted {
        before: loaded.sources.swap_remove(0).text,
        after,
        bytes,
    })
}

/// The start and end of each import's string. A problem just there is that it cannot be read.
fn import_paths(text: &str) -> HashSet<(usize, usize)> {
    let imports = slots(text).into_iter();
    imports
        .filter(|&(_, slot)| slot == Slot::ImportPath)
        .filter_map(|(start, _)| {
            let token = Lexer::new(&text[start..], 0).next_token();
            (token.kind == Kind::String).then_some((start, start + token.text.len()))
        })
        .collect()
}
