//! Files and folders into a package.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{Read, Write};
use std::path::{Component, Path, PathBuf};

use super::error::{in_entry, on_file};
use super::{PackageType, Writer, file_name};
use crate::{Error, ErrorKind};

/// The files that are to go into a package, with their names and sizes.
///
/// An entry's name is its path, with `/` between the parts. An empty folder is a name that ends with `/`.
///
/// ```
/// use bdsp_formats::bdp::{Manifest, Package};
///
/// # let temporary = tempfile::tempdir()?;
/// # let notes = temporary.path().join("notes");
/// # std::fs::create_dir(&notes)?;
/// std::fs::write(notes.join("monday.txt"), "rain")?;
///
/// let manifest = Manifest::gather([&notes])?;
/// let bytes = manifest.pack(Vec::new(), manifest.narrowest_type())?;
/// assert_eq!(Package::new(&bytes)?.get("notes/monday.txt"), Some(&b"rain"[..]));
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Manifest {
    items: Vec<Item>,
    skipped: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
struct Item {
    name: Vec<u8>,
    /// `None` for an empty folder.
    file: Option<PathBuf>,
    len: u64,
}

impl Manifest {
    /// Lists the given files, and all that the given folders hold, each folder in the order of its names.
    ///
    /// A relative path without `..` keeps all its parts in the name, and any other path only its last; `.` gives the
    /// current folder's contents. Links are followed where they are given, and [skipped](Self::skipped) where they are
    /// found. Two files that would have one name are an error.
    pub fn gather(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let mut manifest = Self {
            items: Vec::new(),
            skipped: Vec::new(),
        };
        for path in paths {
            let path = path.as_ref();
            let metadata = fs::metadata(path).map_err(on_file(path))?;
            if !metadata.is_file() && !metadata.is_dir() {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    format!("{} is neither a file nor a folder", path.display()),
                ));
            }
            manifest.add(path.to_owned(), &metadata, &mut leading_parts(path)?)?;
        }
        manifest.check_names()?;
        Ok(manifest)
    }

    /// Leaves out the file at `path`, however it is spelled: the package itself, when it lies in a folder being packed.
    pub fn exclude(&mut self, path: impl AsRef<Path>) {
        let Ok(unwanted) = fs::canonicalize(path) else {
            return;
        };
        self.items.retain(|item| {
            !item
                .file
                .as_ref()
                .is_some_and(|file| fs::canonicalize(file).is_ok_and(|file| file == unwanted))
        });
    }

    /// The links, pipes, sockets and devices that were found in folders. A package cannot hold them.
    pub fn skipped(&self) -> &[PathBuf] {
        &self.skipped
    }

    /// The narrowest package type that holds every name and file.
    pub fn narrowest_type(&self) -> PackageType {
        PackageType::narrowest(
            self.items
                .iter()
                .map(|item| (item.name.len() as u64, item.len)),
        )
    }

    /// The bytes in all the files together.
    pub fn content_len(&self) -> u64 {
        self.items
            .iter()
            .fold(0, |sum, item| sum.saturating_add(item.len))
    }

    /// Writes the package, streaming each file, and gives `out` back.
    ///
    /// What is too long for `package_type` is an error before anything is written. So, later, is a file whose size has changed.
    pub fn pack<W: Write>(&self, out: W, package_type: PackageType) -> Result<W, Error> {
        for item in &self.items {
            package_type
                .check(item.name.len() as u64, item.len)
                .map_err(in_entry(&item.name))?;
        }
        let mut writer = Writer::new(out, package_type)?;
        for item in &self.items {
            let Some(path) = &item.file else {
                writer.entry(&item.name, [])?;
                continue;
            };
            let mut file = File::open(path).map_err(on_file(path))?;
            writer.entry_from(&item.name, item.len, &mut file)?;
            if file.read(&mut [0]).map_err(on_file(path))? > 0 {
                return Err(Error::new(
                    ErrorKind::Mismatch,
                    format!("{} grew while it was being packed", path.display()),
                ));
            }
        }
        writer.finish()
    }

    fn add(
        &mut self,
        path: PathBuf,
        metadata: &Metadata,
        parts: &mut Vec<Vec<u8>>,
    ) -> Result<(), Error> {
        let mut name = parts.join(&b'/');
        file_name::check_depth(parts.len()).map_err(in_entry(&name))?;
        if metadata.is_file() {
            self.items.push(Item {
                name,
                file: Some(path),
                len: metadata.len(),
            });
            return Ok(());
        }
        if !metadata.is_dir() {
            self.skipped.push(path);
            return Ok(());
        }

        // Only the names are kept, so that no folder stays open while those inside it are read.
        let children = fs::read_dir(&path)
            .and_then(|children| children.map(|child| Ok(child?.file_name())).collect());
        let mut children: Vec<_> = children.map_err(on_file(&path))?;
        children.sort();
        let items_before = self.items.len();
        for child in children {
            let path = path.join(&child);
            let metadata = fs::symlink_metadata(&path).map_err(on_file(&path))?;
            parts.push(file_name::to_bytes(&child)?);
            self.add(path, &metadata, parts)?;
            parts.pop();
        }
        if self.items.len() == items_before && !name.is_empty() {
            name.push(b'/');
            self.items.push(Item {
                name,
                file: None,
                len: 0,
            });
        }
        Ok(())
    }

    /// Refuses names that could not be unpacked side by side.
    fn check_names(&self) -> Result<(), Error> {
        let clash = |name| {
            in_entry(name)(Error::new(
                ErrorKind::Unsupported,
                "two of the paths given would take this name in the package",
            ))
        };
        let mut files = HashSet::new();
        for Item { name, .. } in self.items.iter().filter(|item| item.file.is_some()) {
            if !files.insert(name.as_slice()) {
                return Err(clash(name.as_slice()));
            }
        }
        let mut folders = self.items.iter().flat_map(|Item { name, .. }| {
            (0..name.len())
                .filter(|&end| name[end] == b'/')
                .map(|end| &name[..end])
        });
        folders
            .find(|folder| files.contains(folder))
            .map_or(Ok(()), |name| Err(clash(name)))
    }
}

/// The parts of a given path that begin the names of its entries.
fn leading_parts(path: &Path) -> Result<Vec<Vec<u8>>, Error> {
    let parts = path.components().filter(|part| *part != Component::CurDir);
    let plain: Option<Vec<&OsStr>> = parts
        .map(|part| matches!(part, Component::Normal(_)).then(|| part.as_os_str()))
        .collect();
    plain
        .unwrap_or_else(|| path.file_name().into_iter().collect())
        .into_iter()
        .map(file_name::to_bytes)
        .collect()
}
