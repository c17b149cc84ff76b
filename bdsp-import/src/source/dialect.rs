//! The drafts of JSON Schema, as far as they differ in what a type needs to know.

use super::tree::{Tree, ValueId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Draft4,
    /// Drafts 6 and 7.
    Draft7,
    Draft2019,
    Draft2020,
    /// OpenAPI 3.0 and Swagger 2.0. Later versions use 2020-12.
    OpenApi30,
    /// No `$schema`, or an unknown one. Where drafts differ, the reading that accepts more is taken.
    Unstated,
}

impl Dialect {
    /// What the `$schema` of a schema says, if it has one.
    pub(super) fn declared(tree: &Tree, schema: ValueId) -> Option<Self> {
        let uri = tree.text_at(schema, "$schema")?;
        let known = [
            ("draft-03/", Self::Draft4),
            ("draft-04/", Self::Draft4),
            ("draft-06/", Self::Draft7),
            ("draft-07/", Self::Draft7),
            ("draft/2019-09/", Self::Draft2019),
            ("draft/2020-12/", Self::Draft2020),
            ("oas/3.1/dialect/", Self::Draft2020),
        ];
        let found = known.into_iter().find(|(part, _)| uri.contains(part));
        Some(found.map_or(Self::Unstated, |(_, dialect)| dialect))
    }

    /// The dialect of the schemas in `root`, if it is an OpenAPI document.
    pub(super) fn of_openapi(tree: &Tree, root: ValueId) -> Option<Self> {
        let version = tree
            .get(root, "openapi")
            .or_else(|| tree.get(root, "swagger"))?;
        // YAML reads an unquoted `3.0` as a number.
        let number = tree[version].as_f64().map(|number| format!("{number:?}"));
        match tree.text(version).or(number.as_deref())? {
            version if version.starts_with("3.0") || version.starts_with('2') => {
                Some(Self::OpenApi30)
            }
            _ => Some(Self::Draft2020),
        }
    }

    /// Whether the keywords beside a `$ref` count.
    pub(crate) fn applies_ref_siblings(self) -> bool {
        matches!(self, Self::Draft2019 | Self::Draft2020)
    }

    /// Whether `keyword` means anything. Only those that came late, and that narrow a type, are told apart.
    pub(crate) fn has(self, keyword: &str) -> bool {
        match keyword {
            "const" | "if" | "$id" => !matches!(self, Self::Draft4 | Self::OpenApi30),
            "id" => matches!(self, Self::Draft4 | Self::Unstated),
            "unevaluatedProperties" | "unevaluatedItems" | "dependentSchemas" => {
                matches!(self, Self::Draft2019 | Self::Draft2020 | Self::Unstated)
            }
            "$recursiveRef" => matches!(self, Self::Draft2019 | Self::Unstated),
            "prefixItems" | "$dynamicRef" => matches!(self, Self::Draft2020 | Self::Unstated),
            _ => true,
        }
    }
}
