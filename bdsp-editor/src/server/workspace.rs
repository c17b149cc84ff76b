//! The documents that the editor has open, which stand in for their files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use bdsp_schema::Files;
use serde_json::{Value, json};

use super::positions::{Lines, Unit};
use super::protocol::Change;
use super::uri;
use crate::files::{Detached, Overlay, identity};
use crate::project::{Project, ROOT};

#[derive(Default)]
pub(super) struct Workspace {
    /// By URI.
    pub(super) documents: BTreeMap<String, Document>,
    pub(super) unit: Unit,
}

pub(super) struct Document {
    pub(super) uri: String,
    pub(super) version: Option<i64>,
    pub(super) text: String,
    path: Option<PathBuf>,
}

/// A document, loaded with its imports.
pub(super) struct View<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) document: &'a Document,
    pub(super) project: Project,
}

impl Document {
    pub(super) fn new(uri: String, version: Option<i64>, text: String) -> Self {
        Self {
            path: uri::to_path(&uri),
            uri,
            version,
            text,
        }
    }

    pub(super) fn apply(&mut self, change: Change, unit: Unit) {
        let Some(range) = change.range else {
            self.text = change.text;
            return;
        };
        let lines = Lines::new(&self.text, unit);
        let (start, end) = (lines.offset(range.start), lines.offset(range.end));
        self.text.replace_range(start..end.max(start), &change.text);
    }

    pub(super) fn identity(&self) -> Option<PathBuf> {
        self.path.as_deref().map(identity)
    }

    /// The text in a form that the loader leaves as it is, so that its lines and columns are the editor's.
    pub(super) fn source(&self) -> String {
        // As wide as a byte-order mark in every unit, but not dropped as one.
        const EM_SPACE: &str = "\u{2003}";
        let text = self.text.replace("\r\n", "\n").replace('\r', "\n");
        match text.strip_prefix('\u{feff}') {
            Some(rest) => format!("{EM_SPACE}{rest}"),
            None => text,
        }
    }
}

impl Workspace {
    pub(super) fn view<'a>(&'a self, document: &'a Document) -> View<'a> {
        self.view_as(document, &document.source())
    }

    /// The view that `document` would have with another text.
    pub(super) fn view_as<'a>(&'a self, document: &'a Document, text: &str) -> View<'a> {
        let (files, path) = self.files(document, text);
        View {
            workspace: self,
            document,
            project: Project::load_from(&*files, path),
        }
    }

    /// The files as the editor sees them, with `text` for `document`, and its path among them.
    pub(super) fn files<'a>(
        &self,
        document: &'a Document,
        text: &str,
    ) -> (Box<dyn Files>, &'a Path) {
        let content: Rc<[u8]> = text.as_bytes().into();
        let Some(path) = &document.path else {
            return (Box::new(Detached(content)), Detached::PATH.as_ref());
        };
        let mut files = Overlay::default();
        for other in self
            .documents
            .values()
            .filter(|other| other.uri != document.uri)
        {
            if let Some(path) = &other.path {
                files.insert(path, other.source().into_bytes().into());
            }
        }
        files.insert(path, content);
        (Box::new(files), path)
    }
}

impl View<'_> {
    pub(super) fn lines(&self, file: usize) -> Lines<'_> {
        Lines::new(self.project.text(file), self.workspace.unit)
    }

    /// A file's URI, spelt as the editor does if it is open.
    pub(super) fn uri(&self, file: usize) -> String {
        if file == ROOT {
            return self.document.uri.clone();
        }
        let path = &self.project.paths[file];
        let mut documents = self.workspace.documents.values();
        let open = documents.find(|document| document.identity().as_ref() == Some(path));
        open.map_or_else(|| uri::from_path(path), |document| document.uri.clone())
    }

    pub(super) fn location(&self, file: usize, range: &std::ops::Range<usize>) -> Value {
        json!({ "uri": self.uri(file), "range": self.lines(file).range(range) })
    }
}
