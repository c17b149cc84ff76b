//! What can be written at the cursor.

use bdsp_schema::tooling::{KNOWN, Kind, Known, Place, Slot, Takes, is_identifier};
use serde_json::{Value, json};

use super::positions::Lines;
use super::protocol::Position;
use super::vocabulary::{self, KEYWORDS, LAYOUTS, VALUES};
use super::workspace::{Document, Workspace};
use crate::outline::{ItemKind, Word};
use crate::project::{Project, ROOT, Symbol};

/// Typed at the cursor before parsing, so that there is a word there and the parser says what it wants.
const PLACEHOLDER: char = '_';

/// The protocol's `CompletionItemKind`.
#[derive(Clone, Copy)]
enum Icon {
    Field = 5,
    Class = 7,
    Property = 10,
    Value = 12,
    Enum = 13,
    Keyword = 14,
    EnumMember = 20,
    Constant = 21,
    Struct = 22,
}

struct Candidate {
    label: String,
    icon: Icon,
    detail: Option<String>,
    docs: String,
}

pub(super) fn complete(
    workspace: &Workspace,
    document: &Document,
    position: Position,
) -> Option<Value> {
    let mut text = document.source();
    let offset = Lines::new(&text, workspace.unit).offset(position);
    text.insert(offset, PLACEHOLDER);
    let view = workspace.view_as(document, &text);
    let outline = view.project.outlines.first()?;
    let index = outline.word_at(offset)?;
    let word = &outline.words[index];
    if word.kind != Kind::Word || !word.range.contains(&offset) {
        return None;
    }
    let typed = view.lines(ROOT).range(&(word.range.start..offset));
    let items = candidates(&view.project, index)
        .into_iter()
        .map(|candidate| {
            let mut item = json!({
                "label": candidate.label,
                "kind": candidate.icon as u8,
                "textEdit": { "range": typed, "newText": candidate.label },
            });
            if let Some(detail) = candidate.detail {
                item["detail"] = detail.into();
            }
            if !candidate.docs.is_empty() {
                item["documentation"] = json!({ "kind": "markdown", "value": candidate.docs });
            }
            item
        });
    Some(items.collect())
}

fn candidates(project: &Project, index: usize) -> Vec<Candidate> {
    let words = &project.outlines[ROOT].words;
    let declared = |symbol| Candidate::declared(project, symbol);
    let choices = || project.choices(index).into_iter().map(declared);
    let constants = project.constants().map(declared);
    match words[index].slot {
        Some(Slot::Keyword) => listed(&KEYWORDS, Icon::Keyword).collect(),
        Some(Slot::Annotation) => annotations(project.text(ROOT), &words[index..]),
        Some(Slot::Argument) => {
            // The two words before an argument are the annotation's name and its bracket.
            let annotation = Known::find(&words[index - 2].name(project.text(ROOT)));
            let takes_layout = annotation.is_some_and(|known| known.takes == Takes::Layout);
            listed(&LAYOUTS, Icon::Value)
                .filter(|_| takes_layout)
                .collect()
        }
        Some(Slot::Type) => {
            let is_type = |&it: &Symbol| project.type_named(&project.item(it).name) == Some(it);
            let built_in = vocabulary::type_names().map(|name| {
                let docs = vocabulary::describe_type(name).unwrap_or_default();
                Candidate::new(name, Icon::Keyword, docs)
            });
            project
                .definitions()
                .filter(is_type)
                .map(declared)
                .chain(built_in)
                .collect()
        }
        Some(Slot::Length) => constants.collect(),
        Some(Slot::Key) => choices().collect(),
        Some(Slot::Value) => choices()
            .chain(constants)
            .chain(listed(&VALUES, Icon::Value))
            .collect(),
        Some(Slot::ImportPath | Slot::Definition | Slot::Field | Slot::Variant) | None => {
            Vec::new()
        }
    }
}

/// The annotations that suit the item which `words` lead up to.
fn annotations(text: &str, words: &[Word]) -> Vec<Candidate> {
    let places = words.iter().find_map(|word| -> Option<&[Place]> {
        Some(match (word.slot?, &text[word.range.clone()]) {
            (Slot::Field, _) => &[Place::Field],
            (Slot::Variant, _) => &[Place::Variant],
            (Slot::Keyword, "struct") => &[Place::Definition, Place::Struct],
            (Slot::Keyword, "enum") => &[Place::Definition, Place::Enum],
            (Slot::Keyword, "type" | "const") => &[Place::Definition],
            (Slot::Keyword, _) => &[Place::Definition, Place::Struct, Place::Enum],
            _ => return None,
        })
    });
    let suits = |known: &&Known| {
        places.is_none_or(|it| it.iter().any(|place| known.places.contains(place)))
    };
    let candidates = KNOWN.iter().filter(suits).map(|known| Candidate {
        detail: Some(vocabulary::usage(known)),
        ..Candidate::new(
            known.name,
            Icon::Property,
            vocabulary::describe_annotation(known),
        )
    });
    candidates.collect()
}

fn listed(table: &[(&str, &str)], icon: Icon) -> impl Iterator<Item = Candidate> {
    (table.iter()).map(move |&(word, meaning)| Candidate::new(word, icon, meaning.to_owned()))
}

impl Candidate {
    fn new(label: &str, icon: Icon, docs: String) -> Self {
        Self {
            label: label.to_owned(),
            icon,
            detail: None,
            docs,
        }
    }

    fn declared(project: &Project, symbol: Symbol) -> Self {
        let item = project.item(symbol);
        let icon = match item.kind {
            ItemKind::Struct => Icon::Struct,
            ItemKind::Enum => Icon::Enum,
            ItemKind::Alias => Icon::Class,
            ItemKind::Constant => Icon::Constant,
            ItemKind::Field => Icon::Field,
            ItemKind::Variant => Icon::EnumMember,
        };
        let is_value_word = vocabulary::look_up(&VALUES, &item.name).is_some();
        let label = if !is_identifier(&item.name) || item.kind == ItemKind::Variant && is_value_word
        {
            format!("{:?}", item.name)
        } else {
            item.name.clone()
        };
        let file = project.paths[symbol.file]
            .file_name()
            .filter(|_| symbol.file != ROOT);
        Self {
            detail: file.map(|name| name.display().to_string()),
            ..Self::new(&label, icon, item.docs.clone())
        }
    }
}
