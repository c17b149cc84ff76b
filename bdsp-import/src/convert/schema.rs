//! One schema as its draft reads it, and several that a value must fit together.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::kinds::Kinds;
use super::{Converter, Result};
use crate::source::{Dialect, Tree, Unresolved, Value, ValueId};

pub(super) const OBJECT_KEYWORDS: [&str; 3] =
    ["properties", "patternProperties", "additionalProperties"];
pub(super) const ARRAY_KEYWORDS: [&str; 2] = ["items", "prefixItems"];

pub(super) struct Schema<'a> {
    pub(super) id: ValueId,
    tree: &'a Tree,
    pub(super) dialect: Dialect,
    /// Whether it is a `$ref` in a draft that ignores all else.
    hides_keywords: bool,
    /// What `type`, `enum` and `const` leave.
    pub(super) kinds: Kinds,
    /// Those of `enum` or `const`.
    pub(super) values: Option<Vec<ValueId>>,
    pub(super) references: Vec<ValueId>,
    /// Whether it refers to something unknown.
    pub(super) is_opaque: bool,
}

/// A `oneOf` or an `anyOf`.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    /// The schema that has it.
    pub(super) owner: ValueId,
    pub(super) branches: &'a [ValueId],
    pub(super) is_exclusive: bool,
}

/// Some schemas, with all that `$ref` and `allOf` add to them. A base comes before what extends it.
pub(super) struct AllOf<'a> {
    pub(super) schemas: Vec<Rc<Schema<'a>>>,
    /// Sorted.
    ids: Vec<ValueId>,
}

impl<'a> Schema<'a> {
    /// The value of a keyword that is in force.
    pub(super) fn get(&self, keyword: &str) -> Option<ValueId> {
        (self.tree.get(self.id, keyword))
            .filter(|_| !self.hides_keywords && self.dialect.has(keyword))
    }

    pub(super) fn has_any(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.get(keyword).is_some())
    }

    pub(super) fn number(&self, keyword: &str) -> Option<f64> {
        self.tree[self.get(keyword)?].as_f64()
    }

    pub(super) fn list(&self, keyword: &str) -> Option<&'a [ValueId]> {
        self.tree.items(self.get(keyword)?)
    }

    pub(super) fn entries(
        &self,
        keyword: &str,
    ) -> impl Iterator<Item = (&'a str, ValueId)> + use<'a> {
        let tree = self.tree;
        self.get(keyword)
            .into_iter()
            .flat_map(|id| tree.entries(id))
    }

    pub(super) fn property(&self, key: &str) -> Option<ValueId> {
        self.tree.get(self.get("properties")?, key)
    }

    pub(super) fn required(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let tree = self.tree;
        self.list("required")
            .unwrap_or_default()
            .iter()
            .filter_map(|&key| tree.text(key))
    }

    /// Tools honour `nullable` in every draft and beside a `$ref`, so it always counts.
    pub(super) fn is_nullable(&self) -> bool {
        self.tree.is_true_at(self.id, "nullable") || self.tree.is_true_at(self.id, "x-nullable")
    }

    pub(super) fn choices(&self) -> impl Iterator<Item = Choice<'a>> + use<'a> {
        let choice = |keyword, is_exclusive| {
            let branches = self.list(keyword).filter(|branches| !branches.is_empty())?;
            Some(Choice {
                owner: self.id,
                branches,
                is_exclusive,
            })
        };
        [choice("oneOf", true), choice("anyOf", false)]
            .into_iter()
            .flatten()
    }

    pub(super) fn all_of(&self) -> &'a [ValueId] {
        self.list("allOf").unwrap_or_default()
    }
}

impl<'a> AllOf<'a> {
    pub(super) fn contains(&self, schema: ValueId) -> bool {
        self.ids.binary_search(&schema).is_ok()
    }

    pub(super) fn kinds(&self) -> Kinds {
        self.schemas
            .iter()
            .fold(Kinds::ALL, |kinds, schema| kinds & schema.kinds)
    }

    pub(super) fn has_any(&self, keywords: &[&str]) -> bool {
        self.schemas.iter().any(|schema| schema.has_any(keywords))
    }

    pub(super) fn declares(&self, key: &str) -> bool {
        self.schemas
            .iter()
            .any(|schema| schema.property(key).is_some())
    }

    pub(super) fn is_opaque(&self) -> bool {
        self.schemas.iter().any(|schema| schema.is_opaque)
    }

    /// The greatest value of a keyword such as `minItems`.
    pub(super) fn floor(&self, keyword: &str) -> Option<f64> {
        self.schemas
            .iter()
            .filter_map(|schema| schema.number(keyword))
            .reduce(f64::max)
    }

    /// The least value of a keyword such as `maxItems`.
    pub(super) fn ceiling(&self, keyword: &str) -> Option<f64> {
        self.schemas
            .iter()
            .filter_map(|schema| schema.number(keyword))
            .reduce(f64::min)
    }

    /// Whether a branch of `choice` is among these schemas, so that they imply it.
    pub(super) fn settles(&self, choice: Choice<'_>) -> bool {
        choice.branches.iter().any(|&branch| self.contains(branch))
    }

    pub(super) fn choices(&self) -> impl Iterator<Item = Choice<'a>> {
        self.schemas.iter().flat_map(|schema| schema.choices())
    }
}

impl<'a> Converter<'a> {
    pub(super) fn all_of(&mut self, roots: &[ValueId]) -> Result<AllOf<'a>> {
        enum Step<'a> {
            Enter(ValueId),
            Leave(Rc<Schema<'a>>),
        }
        let (mut schemas, mut ids) = (Vec::new(), BTreeSet::new());
        let mut pending: Vec<_> = roots.iter().rev().copied().map(Step::Enter).collect();
        while let Some(step) = pending.pop() {
            match step {
                Step::Leave(schema) => schemas.push(schema),
                Step::Enter(id) if ids.insert(id) => {
                    let schema = self.schema(id)?;
                    let branches: usize =
                        schema.choices().map(|choice| choice.branches.len()).sum();
                    self.spend(1 + schema.all_of().len() + branches / 8)?;
                    pending.push(Step::Leave(schema.clone()));
                    pending.extend(
                        schema
                            .references
                            .iter()
                            .chain(schema.all_of())
                            .rev()
                            .copied()
                            .map(Step::Enter),
                    );
                }
                Step::Enter(_) => {}
            }
        }
        let ids = ids.into_iter().collect();
        Ok(AllOf { schemas, ids })
    }

    /// Reads a schema, once, and reports what is wrong with it or cannot be kept.
    pub(super) fn schema(&mut self, id: ValueId) -> Result<Rc<Schema<'a>>> {
        if let Some(schema) = self.schemas.get(&id) {
            return Ok(schema.clone());
        }
        let (tree, dialect) = (self.tree, self.sources.dialect(id));
        let mut schema = Schema {
            id,
            tree,
            dialect,
            hides_keywords: tree.text_at(id, "$ref").is_some() && !dialect.applies_ref_siblings(),
            kinds: Kinds::ALL,
            values: None,
            references: Vec::new(),
            is_opaque: false,
        };
        match tree[id] {
            Value::Bool(false) => schema.kinds = Kinds::NONE,
            Value::Bool(true) => {}
            Value::Object(_) => {
                self.check_forms(&schema)?;
                self.read_kinds(&mut schema)?;
                self.read_references(&mut schema)?;
                self.warn_of_ignored(&schema);
            }
            _ => self.fault(id, "a schema must be an object or a boolean".to_owned())?,
        }
        let schema = Rc::new(schema);
        self.schemas.insert(id, schema.clone());
        Ok(schema)
    }

    fn check_forms(&mut self, schema: &Schema<'a>) -> Result<()> {
        let tree = self.tree;
        for (keyword, value) in tree.entries(schema.id).filter(|_| !schema.hides_keywords) {
            let form = match (keyword, &tree[value]) {
                ("properties" | "patternProperties", Value::Object(_))
                | ("allOf" | "anyOf" | "oneOf" | "enum" | "required", Value::List(_))
                | ("$ref", Value::String(_)) => continue,
                ("required", _) => {
                    self.graph.warn(
                        value,
                        "`required` is ignored, since it is not a list of keys",
                    );
                    continue;
                }
                ("properties" | "patternProperties", _) => "an object",
                ("allOf" | "anyOf" | "oneOf" | "enum", _) => "a list",
                ("$ref", _) => "a string",
                _ => continue,
            };
            self.fault(value, format!("`{keyword}` must be {form}"))?;
        }
        Ok(())
    }

    fn read_kinds(&mut self, schema: &mut Schema<'a>) -> Result<()> {
        let tree = self.tree;
        if let Some(names) = schema.get("type") {
            schema.kinds = Kinds::NONE;
            for &name in tree.items(names).unwrap_or(&[names]) {
                // In YAML, a `null` without quotes is not a string.
                let text = tree
                    .text(name)
                    .or(matches!(tree[name], Value::Null).then_some("null"));
                let kinds = text.and_then(Kinds::named);
                if kinds.is_none() {
                    let found = tree.to_json(name, 80).unwrap_or_else(|| "this".to_owned());
                    let known = "null, boolean, integer, number, string, array and object";
                    self.fault(
                        name,
                        format!("{found} is not a type; the types are {known}"),
                    )?;
                }
                schema.kinds = schema.kinds | kinds.unwrap_or(Kinds::ALL);
            }
        }
        schema.values = (schema.get("const").map(|value| vec![value]))
            .or_else(|| schema.list("enum").map(<[_]>::to_vec));
        if let Some(values) = &schema.values {
            schema.kinds = schema.kinds
                & values
                    .iter()
                    .fold(Kinds::NONE, |kinds, &value| kinds | Kinds::of(&tree[value]));
        }
        Ok(())
    }

    fn read_references(&mut self, schema: &mut Schema<'a>) -> Result<()> {
        for keyword in ["$ref", "$dynamicRef", "$recursiveRef"] {
            let place = if keyword == "$ref" {
                self.tree.get(schema.id, keyword)
            } else {
                schema.get(keyword)
            };
            let Some((place, reference)) =
                place.and_then(|place| Some((place, self.tree.text(place)?)))
            else {
                continue;
            };
            let target = match keyword {
                "$ref" => self.sources.resolve(schema.id, reference),
                _ => self.sources.resolve_dynamic(schema.id, reference),
            };
            schema.is_opaque |= target.is_err();
            match target {
                Ok(target) if target == schema.id => self.graph.warn(
                    place,
                    "the reference leads to its own schema, so it becomes `any`",
                ),
                Ok(target) => schema.references.push(target),
                Err(Unresolved::Broken(cause)) => self.fault(place, cause)?,
                Err(Unresolved::Remote) => {
                    self.graph.warn(
                        place,
                        format!("`{reference}` is not a local file, so it becomes `any`"),
                    );
                }
                Err(Unresolved::Dynamic) => {
                    self.graph.warn(
                        place,
                        format!("`{reference}` has more than one target, so it becomes `any`"),
                    );
                }
            }
        }
        Ok(())
    }

    fn warn_of_ignored(&mut self, schema: &Schema<'a>) {
        let tree = self.tree;
        let depends_on_schema = schema
            .entries("dependencies")
            .any(|(_, value)| tree.items(value).is_none());
        let keywords = ["not", "if", "dependentSchemas"]
            .into_iter()
            .chain(depends_on_schema.then_some("dependencies"));
        for keyword in keywords {
            // To forbid a set of keys says nothing of their types.
            let is_about_types = |&place: &ValueId| {
                keyword != "not" || tree.entries(place).any(|(key, _)| key != "required")
            };
            if let Some(place) = schema.get(keyword).filter(is_about_types) {
                let message = format!(
                    "`{keyword}` has no counterpart, so what it alone describes becomes `any`"
                );
                self.graph.warn(place, message);
            }
        }
        let adds_parts = OBJECT_KEYWORDS
            .iter()
            .chain(&ARRAY_KEYWORDS)
            .any(|keyword| tree.get(schema.id, keyword).is_some());
        if schema.hides_keywords && adds_parts {
            self.graph.warn(
                schema.id,
                "the keywords beside `$ref` are ignored, unless `$schema` names 2019-09 or 2020-12",
            );
        }
    }
}
