//! The folder around a file, which is what a rename changes.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// What the system says went wrong, without its error number.
pub fn reason(cause: &io::Error) -> String {
    let mut text = cause.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}

/// Names `folder` in a refusal to `act` in it, which would otherwise seem to be about a file that is in order.
pub(crate) fn blame(act: &str, folder: &Path) -> impl FnOnce(io::Error) -> io::Error {
    move |cause| match cause.kind() {
        kind @ ErrorKind::PermissionDenied => {
            let (folder, reason) = (folder.display(), reason(&cause));
            io::Error::new(
                kind,
                format!("cannot {act} in the folder {folder}: {reason}"),
            )
        }
        _ => cause,
    }
}

/// Fails unless a file can be made in `folder`.
pub fn check_writable(folder: &Path) -> io::Result<()> {
    tempfile::tempfile_in(folder)
        .map(drop)
        .map_err(blame("make a file", folder))
}

/// Makes the renames in `folder` outlast a crash, where the system has a way.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    // Windows opens no folder, and neither does Unix one that may be written but not read.
    let Ok(opened) = File::open(folder) else {
        return Ok(());
    };
    opened.sync_all().or_else(|cause| match cause.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        kind => {
            let (folder, reason) = (folder.display(), reason(&cause));
            Err(io::Error::new(
                kind,
                format!("cannot sync the folder {folder}: {reason}"),
            ))
        }
    })
}
