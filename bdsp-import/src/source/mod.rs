//! The source and the local files that it refers to. Nothing here opens a connection.

mod dialect;
mod entries;
mod json;
mod references;
mod tree;
mod uri;
mod yaml;

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) use dialect::Dialect;
pub(crate) use entries::Role;
pub(crate) use references::Unresolved;
pub(crate) use tree::{Tree, Value, ValueId};

use crate::Diagnostic;
use crate::limits::LARGEST_INPUT;
use references::Identifiers;

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) tree: Tree,
    /// In the order of their values, so the source itself is the first.
    files: Vec<SourceFile>,
    /// The root of each file that was asked for, by its canonical path, or why it has none.
    opened: HashMap<PathBuf, Result<ValueId, String>>,
    identifiers: Identifiers,
    bytes_read: usize,
}

struct SourceFile {
    /// As messages show it.
    name: String,
    path: PathBuf,
    root: ValueId,
}

impl Sources {
    pub(crate) fn load(bytes: &[u8], path: Option<&Path>) -> Result<Self, Diagnostic> {
        let mut sources = Self::default();
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let path = path.unwrap_or(Path::new("-"));
        let root = sources.parse(bytes, name, path)?;
        sources.opened.insert(canonical(path), Ok(root));
        let mut references = sources.index(root, uri::of_path(path), Dialect::Unstated);
        // A later file may define what an earlier one refers to, so all are read before any is converted.
        while let Some(reference) = references.pop_front() {
            if let Some((uri, path)) = sources.file_to_open(reference) {
                let key = canonical(&path);
                if !sources.opened.contains_key(&key) {
                    let opened = sources.open(&path);
                    if let Ok(root) = opened {
                        references.extend(sources.index(root, uri, sources.dialect(reference)));
                    }
                    sources.opened.insert(key, opened);
                }
            }
        }
        Ok(sources)
    }

    fn open(&mut self, path: &Path) -> Result<ValueId, String> {
        let here = std::env::current_dir().unwrap_or_default();
        let name = path
            .strip_prefix(here)
            .unwrap_or(path)
            .display()
            .to_string();
        let bytes = read(path, LARGEST_INPUT.saturating_sub(self.bytes_read))
            .map_err(|error| format!("cannot read {name}: {}", bdsp_fs::reason(&error)))?;
        self.parse(&bytes, name, path)
            .map_err(|error| error.to_string())
    }

    fn parse(&mut self, bytes: &[u8], name: String, path: &Path) -> Result<ValueId, Diagnostic> {
        self.bytes_read += bytes.len();
        if self.bytes_read > LARGEST_INPUT {
            let message = format!(
                "the source and its files take over {} MiB",
                LARGEST_INPUT >> 20
            );
            return Err(Diagnostic::in_file(&name, None, message));
        }
        let text = bdsp_schema::importing::decode(bytes).map_err(|(line, encoding)| {
            Diagnostic::in_file(
                &name,
                Some(line),
                format_args!("the text is not {encoding}"),
            )
        })?;
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_json = match extension.to_str() {
            Some("json") => true,
            Some("yaml" | "yml") => false,
            _ => text.trim_start().starts_with(['{', '[']),
        };
        let parse = if is_json { json::parse } else { yaml::parse };
        let root = parse(&text, &mut self.tree)
            .map_err(|error| Diagnostic::in_file(&name, Some(error.line), error.message))?;
        let path = path.to_owned();
        self.files.push(SourceFile { name, path, root });
        Ok(root)
    }

    pub(crate) fn root(&self) -> ValueId {
        self.files[0].root
    }

    pub(crate) fn is_openapi(&self) -> bool {
        Dialect::of_openapi(&self.tree, self.root()).is_some()
    }

    fn file_of(&self, value: ValueId) -> &SourceFile {
        &self.files[self
            .files
            .partition_point(|file| file.root <= value)
            .saturating_sub(1)]
    }

    /// The name of the file that `value` is the whole of, up to its first dot.
    pub(crate) fn file_stem(&self, value: ValueId) -> Option<&str> {
        let file = Some(self.file_of(value)).filter(|file| file.root == value)?;
        let name = file.path.file_stem()?.to_str()?;
        Some(name.strip_suffix(".schema").unwrap_or(name))
    }

    pub(crate) fn diagnostic(&self, place: ValueId, message: String) -> Diagnostic {
        Diagnostic {
            file: self.file_of(place).name.clone(),
            line: Some(self.tree.line(place)),
            pointer: self.tree.pointer(place),
            message,
        }
    }
}

fn canonical(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Reads up to one byte more than `room`. A pipe or a device might never end, or never open.
fn read(path: &Path, room: usize) -> io::Result<Vec<u8>> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?
        .take(room as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
