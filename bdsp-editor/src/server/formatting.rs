//! The formatter's result, as an edit.

use serde_json::{Value, json};

use super::positions::Lines;
use super::workspace::{Document, Workspace};
use crate::format::format_in;

/// Replaces the lines from the first that changes to the last. A document with mistakes gets no edit.
pub(super) fn edits(workspace: &Workspace, document: &Document) -> Option<Value> {
    let old = &document.text;
    let (files, path) = workspace.files(document, old);
    let new = String::from_utf8(format_in(&*files, path, old.as_bytes()).ok()?.bytes).ok()?;
    if new == *old {
        return Some(json!([]));
    }
    let lines = |text| str::split_inclusive(text, '\n');
    let start = shared_len(lines(old), lines(&new));
    let tail = shared_len(lines(&old[start..]).rev(), lines(&new[start..]).rev());
    Some(json!([{
        "range": Lines::new(old, workspace.unit).range(&(start..old.len() - tail)),
        "newText": new[start..new.len() - tail],
    }]))
}

fn shared_len<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    let shared = old.zip(new).take_while(|(old, new)| old == new);
    shared.map(|(line, _)| line.len()).sum()
}
