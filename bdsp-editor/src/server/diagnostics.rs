//! The mistakes that the editor shows, kept up to date as documents change.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::path::PathBuf;

use bdsp_schema::tooling::{Problem, Slot, Span};
use serde_json::{Value, json};

use super::workspace::{View, Workspace};
use crate::project::ROOT;

const SEVERITY_ERROR: u8 = 1;

/// Diagnostics by the URI of their file.
type ByFile = BTreeMap<String, Vec<Value>>;

#[derive(Default)]
pub(super) struct Diagnostics {
    /// By the URI of the open document that was checked. Those that are missing are due for a check.
    checks: BTreeMap<String, Check>,
    /// What the editor was last told.
    shown: ByFile,
}

struct Check {
    /// The files that were read.
    paths: Vec<PathBuf>,
    found: ByFile,
}

impl Diagnostics {
    /// Forgets the checks that read the document at `uri`.
    pub(super) fn invalidate(&mut self, uri: &str, workspace: &Workspace) {
        self.checks.remove(uri);
        if let Some(path) = workspace.documents.get(uri).and_then(|it| it.identity()) {
            self.checks.retain(|_, check| !check.paths.contains(&path));
        }
    }

    /// Forgets every check, since a file may have come or gone.
    pub(super) fn invalidate_all(&mut self) {
        self.checks.clear();
    }

    /// Makes the checks that are due, and gives the parameters of each `publishDiagnostics` to send.
    pub(super) fn update(&mut self, workspace: &Workspace) -> Vec<Value> {
        let mut checked = HashSet::new();
        for (uri, document) in &workspace.documents {
            if !self.checks.contains_key(uri) {
                self.checks
                    .insert(uri.clone(), check(&workspace.view(document)));
                checked.insert(uri);
            }
        }
        let mut current = ByFile::new();
        for (root, check) in &self.checks {
            // An open file shows what is wrong with it alone; a closed one, what its importers found.
            let files = check.found.iter();
            for (uri, found) in
                files.filter(|(uri, _)| *uri == root || !self.checks.contains_key(*uri))
            {
                let all = current.entry(uri.clone()).or_default();
                let new: Vec<Value> = found
                    .iter()
                    .filter(|it| !all.contains(it))
                    .cloned()
                    .collect();
                all.extend(new);
            }
        }
        // Clearing comes first, in case two URIs spell one file.
        let cleared = (self.shown.keys())
            .filter(|uri| !current.contains_key(*uri))
            .map(|uri| json!({ "uri": uri, "diagnostics": [] }));
        let changed = (current.iter())
            .filter(|(uri, found)| checked.contains(uri) || self.shown.get(*uri) != Some(found))
            .map(|(uri, found)| {
                let mut params = json!({ "uri": uri, "diagnostics": found });
                if let Some(version) = workspace.documents.get(uri).and_then(|it| it.version) {
                    params["version"] = version.into();
                }
                params
            });
        let updates = cleared.chain(changed).collect();
        self.shown = current;
        updates
    }
}

fn check(view: &View<'_>) -> Check {
    let mut problems: Vec<&Problem> = view.project.loaded.report.problems().iter().collect();
    problems.sort_by_key(|problem| problem.span);
    let mut found = ByFile::new();
    let mut in_root = Vec::new();
    let mut imports = imports_by_file(view);
    for problem in problems {
        let span = problem.span.unwrap_or_default();
        let help = problem.help.iter().map(|help| format!("\nhelp: {help}"));
        let message = problem.message.clone() + &help.collect::<String>();
        let own = diagnostic(view, span.file, &bytes(span), &message, problem.related);
        if span.file == ROOT {
            in_root.push(own);
            continue;
        }
        found.entry(view.uri(span.file)).or_default().push(own);
        // The document does not compile either, so it shows the first mistake of each import.
        let place = match problem.related {
            Some((related, _)) if related.file == ROOT => Some(bytes(related)),
            _ => imports.remove(&span.file),
        };
        let name = view.project.paths[span.file]
            .file_name()
            .unwrap_or_default();
        let message = format!("in {}: {}", name.display(), problem.message);
        let cause = Some((span, "the mistake is here"));
        in_root.extend(place.map(|place| diagnostic(view, ROOT, &place, &message, cause)));
    }
    found.insert(view.uri(ROOT), in_root);
    Check {
        paths: view.project.paths.clone(),
        found,
    }
}

/// For each imported file, where the first import of the root that leads to it stands.
fn imports_by_file(view: &View<'_>) -> HashMap<usize, Range<usize>> {
    let project = &view.project;
    let words = project.outlines.iter().take(1).flat_map(|root| &root.words);
    let mut imports = HashMap::new();
    for import in words.filter(|word| word.slot == Some(Slot::ImportPath)) {
        let mut pending = Vec::from_iter(project.imported(import));
        while let Some(file) = pending.pop() {
            if file != ROOT && !imports.contains_key(&file) {
                imports.insert(file, import.range.clone());
                pending.extend(&project.loaded.files[file].imports);
            }
        }
    }
    imports
}

fn diagnostic(
    view: &View<'_>,
    file: usize,
    range: &Range<usize>,
    message: &str,
    related: Option<(Span, &str)>,
) -> Value {
    let mut diagnostic = json!({
        "range": view.lines(file).range(range),
        "severity": SEVERITY_ERROR,
        "source": "bdsp",
        "message": message,
    });
    if let Some((span, label)) = related {
        let location = view.location(span.file, &bytes(span));
        diagnostic["relatedInformation"] = json!([{ "location": location, "message": label }]);
    }
    diagnostic
}

fn bytes(span: Span) -> Range<usize> {
    span.start..span.end
}
