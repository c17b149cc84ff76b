//! A package into files and folders.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::error::{in_entry, on_file};
use super::{Entry, Reader, file_name};
use crate::{Error, ErrorKind};

/// What [`unpack`] does about a file that is already there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Existing {
    /// Fail, with an [`io::ErrorKind::AlreadyExists`]. So does a name that the package holds twice.
    #[default]
    Refuse,
    /// Replace it as an [`AtomicFile`](crate::AtomicFile) would, but never with set-user-ID.
    /// Of the entries that share a name, the last one stays.
    Overwrite,
}

/// Writes each entry as a file under `target`, which is made if it is missing. A name that ends with `/` is a folder.
///
/// Nothing is written outside `target`: an absolute name, a name with a `..` part, and a name that meets a symbolic
/// link are errors. Files are gathered in a temporary folder inside `target` and moved into place once the whole
/// package has been read, so a damaged or refused package changes nothing.
///
/// The checks hold against any package, but not against another process that plants links in `target` meanwhile.
///
/// ```
/// use bdsp_formats::bdp::{Existing, Reader, unpack};
///
/// # let temporary = tempfile::tempdir()?;
/// # let target = temporary.path();
/// unpack(Reader::new(&b"BDP\x11\x07a/b.txt\x02hi"[..])?, target, Existing::Refuse)?;
/// assert_eq!(std::fs::read(target.join("a/b.txt"))?, b"hi");
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn unpack<R: Read>(
    reader: Reader<R>,
    target: impl AsRef<Path>,
    existing: Existing,
) -> Result<(), Error> {
    let target = Some(target.as_ref()).filter(|path| !path.as_os_str().is_empty());
    let target = target.unwrap_or(Path::new("."));
    let is_missing =
        |folder: &&Path| !folder.as_os_str().is_empty() && fs::symlink_metadata(folder).is_err();
    let missing: Vec<_> = target.ancestors().take_while(is_missing).collect();
    fs::create_dir_all(target).map_err(on_file(target))?;
    unpack_into(reader, target, existing).inspect_err(|_| {
        for folder in missing {
            // This takes only an empty folder, and the error that matters is already at hand.
            let _ = fs::remove_dir(folder);
        }
    })
}

fn unpack_into<R: Read>(
    mut reader: Reader<R>,
    target: &Path,
    existing: Existing,
) -> Result<(), Error> {
    bdsp_fs::check_writable(target)?;
    let mut stage = tempfile::Builder::new();
    // A file that will replace a private one gets its permissions only as it moves.
    #[cfg(unix)]
    stage.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let stage = stage
        .prefix(".bdsp-")
        .tempdir_in(target)
        .map_err(on_file(target))?;
    let unpacker = Unpacker {
        stage: stage.path(),
        target,
        existing,
    };
    while let Some(mut entry) = reader.next_entry()? {
        unpacker.stage(&mut entry).map_err(in_entry(entry.name()))?;
    }
    unpacker.check_folders(Path::new(""))?;
    unpacker.move_contents(Path::new(""))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    File,
    Folder,
}

struct Unpacker<'a> {
    /// Holds the same tree as the target will, so that the file system itself tells which names clash.
    stage: &'a Path,
    target: &'a Path,
    existing: Existing,
}

impl Unpacker<'_> {
    fn stage<R: Read>(&self, entry: &mut Entry<'_, R>) -> Result<(), Error> {
        let path = file_name::to_relative_path(entry.name())?;
        let kind = if entry.name().ends_with(b"/") {
            Kind::Folder
        } else {
            Kind::File
        };
        if kind == Kind::Folder && entry.value_len() > 0 {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "cannot unpack a folder's name that has a value",
            ));
        }

        let mut so_far = PathBuf::new();
        for part in &path {
            so_far.push(part);
            let kind = if so_far == path { kind } else { Kind::Folder };
            self.check_target(&so_far, kind)?;
            self.stage_part(&self.stage.join(&so_far), kind)?;
        }
        if kind == Kind::File {
            entry.copy_to(&mut File::create(self.stage.join(&path))?)?;
        }
        Ok(())
    }

    /// Fails if an earlier entry is in the way, and makes a folder.
    fn stage_part(&self, staged: &Path, kind: Kind) -> Result<(), Error> {
        match (fs::symlink_metadata(staged), kind) {
            (Err(_), Kind::Folder) => Ok(fs::create_dir(staged)?),
            (Ok(earlier), _) if earlier.is_dir() != (kind == Kind::Folder) => Err(Error::new(
                ErrorKind::Unsupported,
                "the package uses one name for both a file and a folder",
            )),
            (Ok(_), Kind::File) if self.existing == Existing::Refuse => Err(already_exists(
                "an earlier entry has the same name".to_owned(),
            )),
            _ => Ok(()),
        }
    }

    /// Fails unless `kind` can go at `path` in the target, and tells whether something is there. Its parents have been checked.
    fn check_target(&self, path: &Path, kind: Kind) -> Result<bool, Error> {
        let place = self.target.join(path);
        let found = match fs::symlink_metadata(&place) {
            Ok(metadata) => metadata.file_type(),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(false),
            Err(cause) => return Err(on_file(&place)(cause)),
        };
        let refuse = |why: &str| {
            Err(Error::new(
                ErrorKind::Unsupported,
                format!("{} {why}", place.display()),
            ))
        };
        match kind {
            _ if found.is_symlink() => {
                refuse("is a symbolic link, which unpacking neither follows nor replaces")
            }
            Kind::Folder if !found.is_dir() => refuse("is in the way, and is not a folder"),
            Kind::File if !found.is_file() => refuse("is in the way, and is not a file"),
            Kind::File if self.existing == Existing::Refuse => Err(already_exists(format!(
                "{} already exists",
                place.display()
            ))),
            _ => Ok(true),
        }
    }

    /// The path and kind of each thing that the staged `folder` holds.
    fn staged_in(&self, folder: &Path) -> io::Result<Vec<(PathBuf, Kind)>> {
        let describe = |child: fs::DirEntry| {
            let kind = if child.file_type()?.is_dir() {
                Kind::Folder
            } else {
                Kind::File
            };
            Ok((folder.join(child.file_name()), kind))
        };
        fs::read_dir(self.stage.join(folder))?
            .map(|child| describe(child?))
            .collect()
    }

    /// Fails if the target's `folder`, or one inside it, would refuse what is staged for it.
    fn check_folders(&self, folder: &Path) -> Result<(), Error> {
        let mut will_change = false;
        for (path, kind) in self.staged_in(folder)? {
            if kind == Kind::Folder && self.check_target(&path, kind)? {
                self.check_folders(&path)?;
            } else {
                will_change = true;
            }
        }
        if will_change {
            bdsp_fs::check_writable(&self.target.join(folder))?;
        }
        Ok(())
    }

    /// Moves what the staged `folder` holds into the target's folder of that name.
    fn move_contents(&self, folder: &Path) -> Result<(), Error> {
        let mut has_replaced = false;
        for (path, kind) in self.staged_in(folder)? {
            let (staged, place) = (self.stage.join(&path), self.target.join(&path));
            let exists = self.check_target(&path, kind)?;
            let moved = match kind {
                Kind::Folder if exists => Ok(()),
                Kind::Folder => fs::create_dir(&place),
                Kind::File if exists => {
                    has_replaced = true;
                    bdsp_fs::rename_over(&staged, &place)
                }
                Kind::File => TempPath::try_from_path(staged)
                    .and_then(|staged| Ok(staged.persist_noclobber(&place)?)),
            };
            moved.map_err(on_file(&place))?;
            if kind == Kind::Folder {
                self.move_contents(&path)?;
            }
        }
        if has_replaced {
            bdsp_fs::sync_folder(&self.target.join(folder))?;
        }
        Ok(())
    }
}

fn already_exists(message: String) -> Error {
    io::Error::new(io::ErrorKind::AlreadyExists, message).into()
}
