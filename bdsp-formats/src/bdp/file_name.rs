//! Between the names of entries and the names of files.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use bdsp_runtime::Limits;

use crate::{Error, ErrorKind};

/// The most bytes in a path that any common system takes.
const MAX_LEN: usize = 32 * 1024;

/// The path that `name` gives inside a folder. Fails for every name that would lead out of it.
pub(super) fn to_relative_path(name: &[u8]) -> Result<PathBuf, Error> {
    let refuse = |why: &str| {
        Error::new(
            ErrorKind::Unsupported,
            format!("cannot unpack a name that {why}"),
        )
    };
    if name.len() > MAX_LEN {
        return Err(refuse("is too long for a path"));
    }
    if name.starts_with(b"/") {
        return Err(refuse("is an absolute path"));
    }
    let mut path = PathBuf::new();
    for part in name
        .split(|&byte| byte == b'/')
        .filter(|part| !matches!(*part, b"" | b"."))
    {
        if part == b".." {
            return Err(refuse("has `..` among its parts"));
        }
        path.push(plain_part(part).ok_or_else(|| refuse("this system does not allow for a file"))?);
    }
    check_depth(path.components().count())?;
    if path.as_os_str().is_empty() && !name.ends_with(b"/") {
        return Err(refuse("names no file"));
    }
    Ok(path)
}

pub(super) fn check_depth(parts: usize) -> Result<(), Error> {
    if parts > Limits::DEFAULT.depth() {
        return Err(Error::too_deep(Limits::DEFAULT));
    }
    Ok(())
}

/// `part`, if this system takes it for the name of one file and nothing more.
fn plain_part(part: &[u8]) -> Option<&OsStr> {
    let name = from_bytes(part)?;
    let is_plain = !part.contains(&0) && Path::new(name).components().eq([Component::Normal(name)]);
    (is_plain && !(cfg!(windows) && is_special_on_windows(part))).then_some(name)
}

/// Windows takes a colon for a drive or a stream, drops a last dot or space, and keeps some names for devices.
fn is_special_on_windows(part: &[u8]) -> bool {
    let stem = part
        .split(|&byte| byte == b'.')
        .next()
        .unwrap_or(part)
        .trim_ascii_end()
        .to_ascii_uppercase();
    let is_device = matches!(
        &stem[..],
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | b"CONIN$"
            | b"CONOUT$"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    );
    is_device || part.contains(&b':') || matches!(part.last(), Some(b'.' | b' '))
}

#[cfg(unix)]
fn from_bytes(bytes: &[u8]) -> Option<&OsStr> {
    Some(std::os::unix::ffi::OsStrExt::from_bytes(bytes))
}

#[cfg(not(unix))]
fn from_bytes(bytes: &[u8]) -> Option<&OsStr> {
    str::from_utf8(bytes).ok().map(OsStr::new)
}

/// A file's name as it stands in a package: its own bytes on Unix, UTF-8 elsewhere.
pub(super) fn to_bytes(name: &OsStr) -> Result<Vec<u8>, Error> {
    let bytes = name.as_encoded_bytes();
    let not_unicode = || {
        Error::new(
            ErrorKind::Unsupported,
            format!("the name {} is not Unicode", name.display()),
        )
    };
    from_bytes(bytes)
        .map(|_| bytes.to_vec())
        .ok_or_else(not_unicode)
}

#[cfg(test)]
mod tests {
    use super::is_special_on_windows;

    #[test]
    fn names_that_windows_reads_otherwise_are_known() {
        for name in [
            "C:",
            "a:stream",
            "nul",
            "Con.txt",
            "COM1",
            "lpt9 .log",
            ".. ",
            "a.",
        ] {
            assert!(is_special_on_windows(name.as_bytes()), "{name}");
        }
        for name in ["null", "console.txt", ".profile", "com10"] {
            assert!(!is_special_on_windows(name.as_bytes()), "{name}");
        }
    }
}
