//! Hover and go to definition: what the word under the cursor stands for.

use bdsp_schema::tooling::{Kind, Known, Slot};
use serde_json::{Value, json};

use super::protocol::Position;
use super::vocabulary::{self, KEYWORDS, LAYOUTS, VALUES, look_up};
use super::workspace::View;
use crate::outline::Word;
use crate::project::{Project, ROOT, Symbol};

/// How much of a definition a hover shows.
const MOST_LINES: usize = 40;

pub(super) fn definition(view: &View<'_>, position: Position) -> Option<Value> {
    let (index, word) = word_at(view, position)?;
    if word.slot == Some(Slot::ImportPath) {
        return Some(view.location(view.project.imported(word)?, &(0..0)));
    }
    let symbol = view.project.resolve(index)?;
    Some(view.location(symbol.file, &view.project.item(symbol).name_range))
}

pub(super) fn hover(view: &View<'_>, position: Position) -> Option<Value> {
    let (index, word) = word_at(view, position)?;
    let markdown = match view.project.resolve(index) {
        Some(symbol) => describe_item(&view.project, symbol),
        None => describe_built_in(word, view.project.text(ROOT))?,
    };
    Some(json!({
        "contents": { "kind": "markdown", "value": markdown },
        "range": view.lines(ROOT).range(&word.range),
    }))
}

fn word_at<'a>(view: &'a View<'_>, position: Position) -> Option<(usize, &'a Word)> {
    let outline = view.project.outlines.first()?;
    let offset = view.lines(ROOT).offset(position);
    // An annotation's `@` counts as part of its name.
    let at_sign = usize::from(view.project.text(ROOT)[offset..].starts_with('@'));
    let index = outline.word_at(offset + at_sign)?;
    Some((index, &outline.words[index]))
}

/// The item as it is written, then its docs.
fn describe_item(project: &Project, symbol: Symbol) -> String {
    let (item, text) = (project.item(symbol), project.text(symbol.file));
    let indent = text[..item.range.start]
        .rsplit('\n')
        .next()
        .unwrap_or_default();
    let mut lines: Vec<&str> = (text[item.range.clone()].lines())
        .map(|line| line.strip_prefix(indent).unwrap_or(line))
        .take(MOST_LINES + 1)
        .collect();
    if let Some(last) = lines.get_mut(MOST_LINES) {
        *last = "    // …";
    }
    markdown(&lines.join("\n"), &item.docs)
}

fn describe_built_in(word: &Word, text: &str) -> Option<String> {
    let name = (word.kind == Kind::Word).then(|| &text[word.range.clone()])?;
    let meaning = match word.slot? {
        Slot::Annotation => {
            let annotation = Known::find(name)?;
            let meaning = vocabulary::describe_annotation(annotation);
            return Some(markdown(&vocabulary::usage(annotation), &meaning));
        }
        Slot::Type => vocabulary::describe_type(name),
        Slot::Keyword => look_up(&KEYWORDS, name),
        Slot::Value => look_up(&VALUES, name),
        Slot::Argument => look_up(&LAYOUTS, name),
        _ => None,
    };
    Some(markdown(name, &meaning?))
}

fn markdown(code: &str, prose: &str) -> String {
    let markdown = format!("```bdspschema\n{code}\n```\n\n{prose}");
    markdown.trim_end().to_owned()
}
