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
    /// The temporary file and the name that it is to take.
    rename: Option<(TempPath, PathBuf)>,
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
                        rename: None,
                    });
                }
                Some(metadata.permissions())
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = follow_links(path);
        let folder = target.parent().unwrap_or(Path::new("."));
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".bdsp-")
            .suffix(".tmp")
            .make_in(folder, |name| File::create_new(name))?
            .into_parts();
        if let Some(permissions) = old_permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self {
            file: BufWriter::new(file),
            rename: Some((temporary, target)),
        })
    }

    /// Puts the file in place. Dropping it instead discards what was written.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.flush()?;
        if let Some((temporary, target)) = self.rename {
            self.file.get_ref().sync_data()?;
            temporary.persist(target)?;
        }
        Ok(())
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
