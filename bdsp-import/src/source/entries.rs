//! The schemas of a source that become types whether or not anything refers to them.

use super::Sources;
use super::tree::{Tree, ValueId};

pub(crate) struct Entry {
    pub(crate) schema: ValueId,
    pub(crate) name: String,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The root of a JSON Schema, or a component of an OpenAPI document.
    Document,
    /// One of the `$defs` of a JSON Schema.
    Definition,
    /// The body of a request or a response. It needs a name only if it is not another type already.
    Body,
}

const METHODS: [&str; 9] = [
    "get", "put", "post", "delete", "options", "head", "patch", "trace", "query",
];

impl Sources {
    pub(crate) fn entries(&self, root_name: &str) -> Vec<Entry> {
        let (tree, root) = (&self.tree, self.root());
        let entry = |role| {
            move |(name, schema): (&str, ValueId)| Entry {
                schema,
                name: name.to_owned(),
                role,
            }
        };
        let definitions = tree
            .entries_at(root, "$defs")
            .chain(tree.entries_at(root, "definitions"));
        if !self.is_openapi() {
            let mut entries = vec![entry(Role::Document)((root_name, root))];
            entries.extend(definitions.map(entry(Role::Definition)));
            return entries;
        }
        let components = |kind| {
            tree.get(root, "components")
                .into_iter()
                .flat_map(move |all| tree.entries_at(all, kind))
        };
        let mut entries: Vec<Entry> = components("schemas")
            .chain(definitions)
            .map(entry(Role::Document))
            .collect();
        for (name, holder) in components("requestBodies").chain(components("responses")) {
            entries.extend(body(tree, holder, name.to_owned()));
        }
        for (path, item) in tree
            .entries_at(root, "paths")
            .chain(tree.entries_at(root, "webhooks"))
        {
            for (method, operation) in tree
                .entries(self.dereference(item))
                .filter(|(key, _)| METHODS.contains(key))
            {
                let name = (tree.text_at(operation, "operationId"))
                    .map_or_else(|| format!("{method} {path}"), str::to_owned);
                self.bodies(operation, &name, &mut entries);
            }
        }
        entries
    }

    fn bodies(&self, operation: ValueId, name: &str, entries: &mut Vec<Entry>) {
        let tree = &self.tree;
        let operation = self.dereference(operation);
        if let Some(request) = tree.get(operation, "requestBody") {
            entries.extend(body(
                tree,
                self.dereference(request),
                format!("{name} request"),
            ));
        }
        let mut responses: Vec<_> = tree.entries_at(operation, "responses").collect();
        responses.sort_by_key(|(status, _)| !status.starts_with('2'));
        for (index, (status, response)) in responses.into_iter().enumerate() {
            let name = match index == 0 && status.starts_with('2') {
                true => format!("{name} response"),
                false => format!("{name} {status} response"),
            };
            entries.extend(body(tree, self.dereference(response), name));
        }
    }

    /// What a part of an OpenAPI document stands for, which is itself unless it is a `$ref`.
    fn dereference(&self, part: ValueId) -> ValueId {
        let target = self
            .tree
            .text_at(part, "$ref")
            .and_then(|reference| self.resolve(part, reference).ok());
        target.unwrap_or(part)
    }
}

/// The schema of a request or a response: that of its JSON content, or else of its first.
fn body(tree: &Tree, holder: ValueId, name: String) -> Option<Entry> {
    let (_, content) = tree
        .entries_at(holder, "content")
        .min_by_key(|(media_type, _)| !media_type.contains("json"))?;
    let (schema, role) = (tree.get(content, "schema")?, Role::Body);
    Some(Entry { schema, name, role })
}
