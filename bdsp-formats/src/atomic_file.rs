//! Replacing a file all at once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that appears whole or not at all.
///
/// Writes are buffered, and go to a temporary file beside the target, which [`commit`](Self::commit) renames over it.
/// Until then the old file is untouched, whatever becomes of the disk or the process. The new file keeps the old one's
/// permissions, and a symbolic link to it stays a link. A device or a pipe cannot be replaced, and is written directly.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("greeting.txt");
/// let mut file = bdsp_formats::AtomicFile::create(&path)?;
/// file.write_all(b"hello")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"hello");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct AtomicFile {
    file: BufWriter<File>,
    /// `None` for a device or a pipe.
    replacement: Option<Replacement>,
}

#[derive(Debug)]
struct Replacement {
    target: PathBuf,
    /// `None` while the temporary file has no name.
    temporary: Option<TempPath>,
}

impl AtomicFile {
    /// Starts a file that will replace whatever is at `path`.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let old_permissions = match OpenOptions::new().write(true).open(path) {
            Ok(old) => {
                let metadata = old.metadata()?;
                if !metadata.is_file() {
                    return Ok(Self {
                        file: BufWriter::new(old),
                        replacement: None,
                    });
                }
                Some(metadata.permissions())
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = follow_links(path);
        let (file, temporary) = match nameless::create(folder_of(&target)) {
            Some(file) => (file, None),
            None => beside(&target, |name| File::create_new(name))
                .map(|(file, name)| (file, Some(name)))?,
        };
        if let Some(permissions) = old_permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self {
            file: BufWriter::new(file),
            replacement: Some(Replacement { target, temporary }),
        })
    }

    /// Puts the file in place. Dropping it instead discards what was written.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some(Replacement { target, temporary }) = self.replacement else {
            return Ok(());
        };
        let file = self.file.get_ref();
        file.sync_data()?;
        let temporary = match temporary {
            Some(name) => name,
            None => beside(&target, |name| nameless::link(file, name))?.1,
        };
        Ok(temporary.persist(target)?)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Where `path` leads. Unlike `fs::canonicalize`, this works when nothing is there yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(next);
    }
    path
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Calls `create` with unused names in the folder of `target` until one works.
fn beside<T>(
    target: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    Ok(tempfile::Builder::new()
        .prefix(".bdsp-")
        .suffix(".tmp")
        .make_in(folder_of(target), create)?
        .into_parts())
}

/// Files that get a name only once they are whole, so that a killed process leaves nothing behind.
#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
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

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
