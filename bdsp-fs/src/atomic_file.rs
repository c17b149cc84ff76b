//! Replacing a file all at once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::folder::{blame, folder_of, sync_folder};
use crate::inherit::{SetId, inherit};
use crate::stream::{links, open_stream};
use crate::temporary;

/// A file that appears whole or not at all.
///
/// Writes are buffered, and go to a temporary file beside the target, which [`commit`](Self::commit) syncs and renames
/// over it. Until then the old file is untouched, whatever becomes of the disk or the process.
///
/// The new file keeps the old one's owner, group and permissions, on Linux its access list too, and a symbolic link to
/// it stays a link. Where the owner or the group cannot be kept, it loses set-user-ID and set-group-ID, and a new group
/// gets no more rights than everyone had. A device, a pipe or a descriptor such as `/dev/stdout` is written directly.
///
/// ```
/// # use bdsp_fs as bdsp_formats;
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
    /// `None` for a device, a pipe or a descriptor.
    replacement: Option<Replacement>,
}

#[derive(Debug)]
struct Replacement {
    target: PathBuf,
    /// `None` while the temporary file has no name.
    temporary: Option<TempPath>,
}

impl AtomicFile {
    /// Starts a file that will replace whatever is at `path`. An old file must be writable, and so must its folder.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        if let Some(stream) = open_stream(path)? {
            return Ok(Self {
                file: BufWriter::new(stream),
                replacement: None,
            });
        }
        match OpenOptions::new().write(true).open(path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Self::replacing(path),
        }
    }

    fn replacing(path: &Path) -> io::Result<Self> {
        let target = links(path).last().unwrap_or_default();
        // The old file may be private, and the new one gets its permissions only at the end.
        let mode = if target.exists() { 0o600 } else { 0o666 };
        let (file, temporary) = temporary::create(folder_of(&target), mode)?;
        Ok(Self {
            file: BufWriter::new(file),
            replacement: Some(Replacement { target, temporary }),
        })
    }

    /// Puts the file in place, to outlast a crash. Dropping it instead discards what was written.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some(Replacement { target, temporary }) = self.replacement else {
            return Ok(());
        };
        let (file, folder) = (self.file.get_ref(), folder_of(&target));
        inherit(file, &target, SetId::Keep)?;
        file.sync_all()?;
        let temporary = temporary.map_or_else(|| temporary::name(file, folder), Ok)?;
        temporary
            .persist(&target)
            .map_err(|failure| blame(REPLACE, folder)(failure.error))?;
        sync_folder(folder)
    }
}

const REPLACE: &str = "replace a file";

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Makes `bytes` the file at `path` as an [`AtomicFile`] does, even if the old file is read-only.
pub fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(mut stream) = open_stream(path)? {
        return stream.write_all(bytes);
    }
    let mut file = AtomicFile::replacing(path)?;
    file.write_all(bytes)?;
    file.commit()
}

/// Replaces `target` with the file at `new`, whose content is a stranger's and so never inherits set-user-ID.
///
/// The caller syncs the folder, once for all its files.
pub fn rename_over(new: &Path, target: &Path) -> io::Result<()> {
    let file = OpenOptions::new().write(true).open(new)?;
    inherit(&file, target, SetId::Drop)?;
    file.sync_all()?;
    fs::rename(new, target).map_err(blame(REPLACE, folder_of(target)))
}
