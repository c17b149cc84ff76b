//! The file that is written beside a target, to be renamed over it.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;

use tempfile::TempPath;

use crate::folder::blame;

/// Makes a file in `folder`, with no name if the system allows that, so that a killed process leaves nothing behind.
///
/// `mode` is its permissions on Unix, before the umask.
pub(crate) fn create(folder: &Path, mode: u32) -> io::Result<(File, Option<TempPath>)> {
    if let Some(file) = nameless::create(folder, mode) {
        return Ok((file, None));
    }
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    with_unused_name(folder, |name| options.open(name)).map(|(file, name)| (file, Some(name)))
}

/// Gives a name in `folder` to a file that was made there with none.
pub(crate) fn name(file: &File, folder: &Path) -> io::Result<TempPath> {
    with_unused_name(folder, |name| nameless::link(file, name)).map(|((), name)| name)
}

fn with_unused_name<T>(
    folder: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let made = tempfile::Builder::new()
        .prefix(".bdsp-")
        .suffix(".tmp")
        .make_in(folder, create);
    Ok(made
        .map_err(blame("make a temporary file", folder))?
        .into_parts())
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(super) fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(
            CWD,
            handle(file),
            CWD,
            name,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path, _: u32) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
