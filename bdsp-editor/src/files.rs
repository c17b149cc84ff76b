//! Text in memory, in place of what is on disk.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use bdsp_schema::Files;
use bdsp_schema::tooling::Disk;

/// The file system, with some files replaced or added.
#[derive(Default)]
pub(crate) struct Overlay {
    by_identity: HashMap<PathBuf, Rc<[u8]>>,
}

impl Overlay {
    pub(crate) fn insert(&mut self, path: &Path, content: Rc<[u8]>) {
        self.by_identity.insert(identity(path), content);
    }
}

impl Files for Overlay {
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(identity(path))
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        match self.by_identity.get(&identity(path)) {
            Some(content) => Ok(Box::new(Cursor::new(content.clone()))),
            None => Disk.open(path),
        }
    }

    fn is_special(&self, path: &Path) -> bool {
        Disk.is_special(path)
    }
}

/// Text that is in no folder, so that its imports lead nowhere.
pub(crate) struct Detached(pub(crate) Rc<[u8]>);

impl Detached {
    /// The path to load it by, and what errors call it.
    pub(crate) const PATH: &str = "<input>";
}

impl Files for Detached {
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        if path != Path::new(Self::PATH) {
            return Err(io::Error::other("this schema is not saved in any folder"));
        }
        Ok(Box::new(Cursor::new(self.0.clone())))
    }
}

/// The one path of a file, also of one that is not saved yet: links are followed as far as they exist.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let existing = path.ancestors().find_map(|ancestor| {
        Some((
            ancestor.canonicalize().ok()?,
            path.strip_prefix(ancestor).ok()?,
        ))
    });
    let (mut identity, rest) = existing.unwrap_or((PathBuf::new(), path));
    for component in rest.components() {
        match component {
            Component::ParentDir => _ = identity.pop(),
            _ => identity.push(component),
        }
    }
    identity
}
