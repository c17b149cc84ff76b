//! Doc comments: a schema's description, and what it says that a type cannot.

use super::Converter;
use crate::source::ValueId;

/// A description is copied to each type that inherits it, so it must not be of any length.
const LONGEST_DESCRIPTION: usize = 8000;

impl Converter<'_> {
    /// What a schema says about itself. The target of a `$ref` has its own docs.
    pub(super) fn description(&self, schema: ValueId) -> String {
        let tree = self.tree;
        let parts = tree
            .get(schema, "allOf")
            .and_then(|all| tree.items(all))
            .unwrap_or_default();
        let find = |keyword| {
            std::iter::once(&schema)
                .chain(parts)
                .find_map(|&id| tree.get(id, keyword))
        };
        let text = |keyword| {
            find(keyword)
                .and_then(|id| tree.text(id))
                .map(str::trim)
                .filter(|text| !text.is_empty())
        };
        // A title of one word is a name, and says no more than the type's or the field's does.
        let prose =
            text("description").or_else(|| text("title").filter(|title| title.contains(' ')));

        let mut notes = Vec::new();
        if let Some(format) = text("format").filter(|format| !is_width(format)) {
            notes.push(format!("Format: `{format}`."));
        }
        let listed = find("enum").and_then(|id| Some((id, tree.items(id)?)));
        if let Some((id, _)) =
            listed.filter(|(_, values)| values.iter().any(|&value| tree[value].as_f64().is_some()))
        {
            notes.extend(
                self.quote_value(id)
                    .map(|values| format!("One of `{values}`.")),
            );
        }
        if let Some(value) = find("const").filter(|&value| tree.text(value).is_none()) {
            notes.extend(
                self.quote_value(value)
                    .map(|value| format!("Always `{value}`.")),
            );
        }
        if tree.is_true_at(schema, "deprecated") {
            notes.push("Deprecated.".to_owned());
        }
        let notes = Some(notes.join(" ")).filter(|notes| !notes.is_empty());
        let paragraphs: Vec<String> = prose
            .into_iter()
            .chain(notes.as_deref())
            .map(shorten)
            .collect();
        let docs = paragraphs.join("\n\n");
        // The next step that is checked reports it.
        let _ = self.graph.budget.spend(docs.len() / 32);
        docs
    }
}

fn is_width(format: &str) -> bool {
    matches!(format, "float" | "double" | "int32" | "int64")
}

fn shorten(text: &str) -> String {
    match text.char_indices().nth(LONGEST_DESCRIPTION) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
