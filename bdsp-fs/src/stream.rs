//! Outputs that cannot be replaced, only written: descriptors, pipes and devices.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use crate::folder::folder_of;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// `path`, and then where each symbolic link leads. Unlike `fs::canonicalize`, this works when nothing is there yet.
pub(crate) fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS + 1)
}

/// Whether `path` names a file itself, and not a descriptor that is open on one.
pub fn is_regular_file(path: &Path) -> bool {
    path.is_file() && Descriptor::named_by(path).is_none()
}

/// Opens `path` for writing, unless it is a regular file or nothing is there.
pub fn open_stream(path: &Path) -> io::Result<Option<File>> {
    match Descriptor::named_by(path) {
        Some(descriptor) => descriptor.open().map(Some),
        None if path.exists() && !path.is_file() => {
            OpenOptions::new().write(true).open(path).map(Some)
        }
        None => Ok(None),
    }
}

/// An entry of `/dev/fd` or `/proc/PID/fd`, which is where `/dev/stdout` leads.
///
/// It may look like a link to a file, but whoever opened that file goes on using it, at a position of their own.
struct Descriptor {
    path: PathBuf,
    /// `None` if it is another process's.
    own_number: Option<i32>,
}

impl Descriptor {
    fn named_by(path: &Path) -> Option<Self> {
        links(path).find_map(|path| {
            let number = path
                .file_name()?
                .to_str()?
                .parse()
                .ok()
                .filter(|&number| number >= 0)?;
            let folder = fs::canonicalize(folder_of(&path)).ok()?;
            let is_own = match folder.to_str()?.split('/').collect::<Vec<_>>()[..] {
                ["", "dev", "fd"] => true,
                ["", "proc", process, "fd"] | ["", "proc", process, "task", _, "fd"] => {
                    fs::read_link("/proc/self").is_ok_and(|own| own == Path::new(process))
                }
                _ => return None,
            };
            Some(Self {
                path,
                own_number: is_own.then_some(number),
            })
        })
    }

    fn open(&self) -> io::Result<File> {
        // The entry's own permissions tell how the descriptor was opened.
        if fs::symlink_metadata(&self.path)?.permissions().readonly() {
            let message = "the descriptor is open only for reading";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, message));
        }
        match self.own_number.and_then(duplicate) {
            Some(file) => Ok(file),
            // On Linux this gives a position apart from the descriptor's, so the end is the only safe place.
            None => OpenOptions::new().append(true).open(&self.path),
        }
    }
}

/// A copy of one of this process's descriptors, which shares its position.
#[cfg(target_os = "linux")]
fn duplicate(number: i32) -> Option<File> {
    use std::os::fd::AsFd;

    use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};

    let copy = match number {
        0 => io::stdin().as_fd().try_clone_to_owned().ok(),
        1 => io::stdout().as_fd().try_clone_to_owned().ok(),
        2 => io::stderr().as_fd().try_clone_to_owned().ok(),
        // `dup` of a bare number would take `unsafe`.
        _ => pidfd_open(getpid(), PidfdFlags::empty())
            .and_then(|process| pidfd_getfd(process, number, PidfdGetfdFlags::empty()))
            .ok(),
    };
    copy.map(File::from)
}

/// Elsewhere, opening the entry makes the copy.
#[cfg(not(target_os = "linux"))]
fn duplicate(_: i32) -> Option<File> {
    None
}
