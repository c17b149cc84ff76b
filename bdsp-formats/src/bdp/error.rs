//! The errors that several parts of BDP share.

use std::io;
use std::path::Path;

use crate::{Error, ErrorKind};

/// The most of an entry's name that a message shows.
const SHOWN: usize = 256;

/// The error for `what`, at `offset`, when it takes `len` bytes and only `left` remain.
pub(super) fn truncated(what: &str, len: u64, left: u64, offset: u64) -> Error {
    let message = format!("the input ends after {left} of the {len} bytes of {what}");
    Error::new(ErrorKind::Truncated, message).at_offset(offset.try_into().unwrap_or(usize::MAX))
}

/// Makes an entry's name the path of an error.
pub(super) fn in_entry(name: &[u8]) -> impl FnOnce(Error) -> Error {
    move |error| {
        let shown = String::from_utf8_lossy(&name[..name.len().min(SHOWN)]);
        error.in_key(&if name.len() > SHOWN {
            shown + "..."
        } else {
            shown
        })
    }
}

/// Names the file that an operation failed on.
pub(super) fn on_file(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| {
        let reason = crate::error::reason(&cause);
        io::Error::new(cause.kind(), format!("{}: {reason}", path.display())).into()
    }
}
