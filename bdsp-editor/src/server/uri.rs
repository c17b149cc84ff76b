//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// `None` for a document that is not a file, such as `untitled:Untitled-1`.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = percent_decode_str(uri.strip_prefix("file:")?)
        .decode_utf8()
        .ok()?;
    let local = (["//localhost/", "///"].iter()).find_map(|start| rest.strip_prefix(start));
    Some(match local {
        // It starts with the letter of a drive.
        Some(path) if cfg!(windows) => path.into(),
        Some(path) => Path::new("/").join(path),
        None => rest.as_ref().into(),
    })
}

pub(super) fn from_path(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = path
            .replace(r"\\?\UNC\", "//")
            .replace(r"\\?\", "/")
            .replace('\\', "/");
    }
    let authority = if path.starts_with("//") { "" } else { "//" };
    format!("file:{authority}{}", utf8_percent_encode(&path, ESCAPED))
}
