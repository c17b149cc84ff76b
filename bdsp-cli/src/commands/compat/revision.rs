//! The files of a git revision, read through the `git` command with nothing checked out.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use bdsp_schema::{Color, Files, Schema};

use crate::failure::Failure;
use crate::screen::escape;

/// How many symbolic links one path may lead through, as on Linux.
const MAX_LINKS: usize = 40;

/// The schema at `path` as it was at `revision`, with its imports as they were then.
pub(super) fn load(revision: &str, path: &Path) -> Result<Schema, Failure> {
    let failure =
        |error| Failure::new(format_args!("cannot read the revision {revision}: {error}"));
    let folder = path.with_file_name(".");
    let line = |arguments: &[&str]| {
        let output = git(&folder, arguments).map_err(failure)?;
        Ok::<_, Failure>(
            String::from_utf8_lossy(&output)
                .trim_end_matches('\n')
                .to_owned(),
        )
    };
    let prefix = line(&["rev-parse", "--show-prefix"])?;
    let tree = format!("{revision}^{{tree}}");
    let root = line(&["rev-parse", "--verify", "--end-of-options", &tree]).map_err(|_| {
        Failure::new(format_args!("git knows no revision {revision}"))
            .with_hint("in a shallow clone, fetch it first")
    })?;
    let files = Revision {
        folder,
        root,
        trees: RefCell::default(),
    };
    let path = Path::new(&prefix).join(path.file_name().unwrap_or_default());
    Schema::load_from(&files, [path]).map_err(|error| {
        let (revision, report) = (escape(revision), error.render(Color::Ansi));
        Failure::Report(format!("in the revision {revision}:\n{report}"))
    })
}

/// Paths are relative to the root of the repository.
struct Revision {
    /// Some folder of the working tree, to run git in.
    folder: PathBuf,
    /// The id of the revision's tree.
    root: String,
    /// The entries of each tree that was listed, by its id.
    trees: RefCell<HashMap<String, HashMap<String, Entry>>>,
}

#[derive(Clone)]
struct Entry {
    kind: Kind,
    id: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    File,
    Folder,
    Link,
    Submodule,
}

impl Files for Revision {
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(self.walk(path)?.iter().map(|(name, _)| name).collect())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        match self.walk(path)?.pop() {
            Some((_, file)) if file.kind == Kind::File => {
                Ok(Box::new(Cursor::new(self.blob(&file)?)))
            }
            _ => Err(io::Error::other("it is not a file")),
        }
    }
}

impl Revision {
    /// The names and entries from the root to `path`, with its links followed.
    fn walk(&self, path: &Path) -> io::Result<Vec<(String, Entry)>> {
        let outside = || io::Error::other("it is outside the repository");
        let (mut walked, mut rest, mut links) = (Vec::<(String, Entry)>::new(), path.to_owned(), 0);
        loop {
            let mut components = rest.components();
            let Some(first) = components.next() else {
                return Ok(walked);
            };
            let mut after = components.as_path().to_owned();
            match first {
                Component::CurDir => {}
                Component::ParentDir => _ = walked.pop().ok_or_else(outside)?,
                Component::RootDir | Component::Prefix(_) => return Err(outside()),
                Component::Normal(name) => {
                    let name = name.to_string_lossy().into_owned();
                    let entry = self.entry(walked.last().map(|(_, folder)| folder), &name)?;
                    if entry.kind == Kind::Link {
                        links += 1;
                        after =
                            Path::new(&*String::from_utf8_lossy(&self.blob(&entry)?)).join(after);
                    } else {
                        walked.push((name, entry));
                    }
                }
            }
            if links > MAX_LINKS {
                return Err(io::Error::other("it leads through too many links"));
            }
            rest = after;
        }
    }

    /// The entry called `name` in `folder`, or in the root.
    fn entry(&self, folder: Option<&Entry>, name: &str) -> io::Result<Entry> {
        let absent = || io::Error::other("that revision has no such file");
        let id = match folder.map(|folder| (folder.kind, &folder.id)) {
            None => &self.root,
            Some((Kind::Folder, id)) => id,
            Some((Kind::Submodule, _)) => return Err(io::Error::other("it is in a submodule")),
            Some((Kind::File | Kind::Link, _)) => return Err(absent()),
        };
        let mut trees = self.trees.borrow_mut();
        if !trees.contains_key(id) {
            let listing = git(&self.folder, &["ls-tree", "-z", "--full-tree", id])?;
            let listing = String::from_utf8_lossy(&listing);
            trees.insert(
                id.clone(),
                listing.split('\0').filter_map(parse_entry).collect(),
            );
        }
        trees[id].get(name).cloned().ok_or_else(absent)
    }

    fn blob(&self, entry: &Entry) -> io::Result<Vec<u8>> {
        git(&self.folder, &["cat-file", "blob", &entry.id])
    }
}

/// Reads `MODE TYPE ID\tNAME`.
fn parse_entry(line: &str) -> Option<(String, Entry)> {
    let (details, name) = line.split_once('\t')?;
    let kind = match details.split(' ').next()? {
        "040000" => Kind::Folder,
        "120000" => Kind::Link,
        "160000" => Kind::Submodule,
        _ => Kind::File,
    };
    let id = details.rsplit(' ').next()?.to_owned();
    Some((name.to_owned(), Entry { kind, id }))
}

/// What git prints when it is run in `folder`.
fn git(folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
    let mut command = Command::new("git");
    let output = (command
        .arg("-C")
        .arg(folder)
        .args(arguments)
        .stdin(Stdio::null())
        .output())
    .map_err(|error| io::Error::other(format!("cannot run git: {error}")))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    let first = message.lines().next().unwrap_or("git failed");
    Err(io::Error::other(
        first.trim_start_matches("fatal: ").to_owned(),
    ))
}
