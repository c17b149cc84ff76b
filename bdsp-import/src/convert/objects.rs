//! Objects: records and maps.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};

use super::schema::{AllOf, Schema};
use super::{Converter, Result};
use crate::graph::{Field, Presence, Record, Shape, TypeId};
use crate::source::ValueId;

/// Patterns that every key matches. `^.*$` and `.+` are not among them: a key may be empty or have two lines.
const CATCH_ALL: [&str; 7] = ["", "^", "$", ".*", "^.*", ".*$", r"^[\s\S]*$"];

/// Keywords that bring in schemas whose properties a type does not list.
const CONDITIONS: [&str; 4] = ["if", "anyOf", "dependentSchemas", "dependencies"];

/// Keywords under which one key more can change what an object means, or make it invalid.
const PRESENCE_TESTS: [&str; 9] = [
    "not",
    "if",
    "dependencies",
    "dependentRequired",
    "dependentSchemas",
    "maxProperties",
    "propertyNames",
    "enum",
    "const",
];

impl<'a> Converter<'a> {
    pub(super) fn object(&mut self, all: &AllOf<'a>) -> Result<Shape> {
        let required: IndexSet<&str> = all
            .schemas
            .iter()
            .flat_map(|schema| schema.required())
            .collect();
        let declared = all
            .schemas
            .iter()
            .flat_map(|schema| schema.entries("properties"));
        let keys: IndexSet<&str> = declared
            .map(|(key, _)| key)
            .chain(required.iter().copied())
            .collect();
        self.spend(
            (keys.len() + 1) * all.schemas.len()
                + keys.iter().map(|key| key.len() / 32).sum::<usize>(),
        )?;
        let takes_defaults = self.keeps_defaults
            && !all.has_any(&PRESENCE_TESTS)
            && !all.is_opaque()
            && all.choices().all(|choice| all.settles(choice));
        let mut fields = IndexMap::new();
        for key in keys {
            let field = self.field(all, key, required.contains(key), takes_defaults)?;
            fields.insert(key.to_owned(), field);
        }
        Ok(match self.rest(all) {
            Some(values) if fields.is_empty() => Shape::Map(values),
            rest => Shape::Record(Record { fields, rest }),
        })
    }

    fn field(
        &mut self,
        owner: &AllOf<'a>,
        key: &str,
        is_required: bool,
        takes_default: bool,
    ) -> Result<Field> {
        let tree = self.tree;
        let declarations: Vec<ValueId> = owner
            .schemas
            .iter()
            .filter_map(|schema| schema.property(key))
            .collect();
        // No pattern is ever matched, so a schema that has some says nothing about a key that it does not declare.
        let as_additional = (owner.schemas.iter())
            .filter(|schema| {
                schema.property(key).is_none() && schema.get("patternProperties").is_none()
            })
            .filter_map(|schema| schema.get("additionalProperties"))
            .filter(|&schema| self.is_false(schema) || tree.entries(schema).next().is_some());
        let schemas: Vec<ValueId> = as_additional.chain(declarations.iter().copied()).collect();
        let all = self.all_of(&schemas)?;
        let is_set = |keyword| {
            all.schemas
                .iter()
                .any(|schema| tree.is_true_at(schema.id, keyword))
        };
        // OpenAPI requires such a property only of a response, or only of a request.
        let is_one_way = self.sources.is_openapi() && (is_set("readOnly") || is_set("writeOnly"));
        let default = all
            .schemas
            .iter()
            .rev()
            .find_map(|schema| tree.get(schema.id, "default"));
        let presence = match default {
            _ if is_required && !is_one_way => Presence::Required,
            Some(value) if takes_default && !is_one_way => self
                .default(&all, value)?
                .map_or(Presence::Optional, Presence::Defaulted),
            _ => Presence::Optional,
        };
        let mut docs = declarations
            .iter()
            .rev()
            .map(|&schema| self.description(schema));
        Ok(Field {
            docs: docs.find(|docs| !docs.is_empty()).unwrap_or_default(),
            ty: self.type_of(&schemas),
            presence,
            stated_default: default.and_then(|value| self.quote_value(value)),
        })
    }

    /// The type of the values under keys that no schema declares, or none if there are no such keys.
    fn rest(&mut self, all: &AllOf<'a>) -> Option<TypeId> {
        let mut certain = Vec::from_iter(unevaluated(all));
        let mut patterned = None;
        for schema in &all.schemas {
            match self.rest_alternatives(schema)[..] {
                [only] => certain.extend(only),
                ref several => patterned = Some((schema, several.to_vec())),
            }
        }
        if certain.iter().any(|&schema| self.is_false(schema)) {
            return None;
        }
        let Some((schema, alternatives)) = patterned.filter(|_| certain.is_empty()) else {
            return Some(self.type_of(&certain));
        };
        if alternatives.contains(&None) {
            let message =
                "keys that match no pattern may hold anything, so the values include `any`";
            self.graph.warn(
                schema.get("patternProperties").unwrap_or(schema.id),
                message,
            );
        }
        let members = alternatives
            .iter()
            .map(|schema| self.type_of(schema.as_slice()))
            .collect();
        Some(self.graph.add(Shape::union(members), schema.id))
    }

    /// The schemas of which one applies to an undeclared key. `None` allows anything.
    fn rest_alternatives(&self, schema: &Schema<'a>) -> Vec<Option<ValueId>> {
        if let Some((_, values)) = schema
            .entries("patternProperties")
            .find(|(pattern, _)| CATCH_ALL.contains(pattern))
        {
            return vec![Some(values)];
        }
        let patterns = schema
            .entries("patternProperties")
            .map(|(_, values)| Some(values));
        let mut alternatives: Vec<_> = patterns
            .chain([schema.get("additionalProperties")])
            .collect();
        let is_false =
            |schema: &Option<ValueId>| schema.is_some_and(|schema| self.is_false(schema));
        if !alternatives.iter().all(is_false) {
            alternatives.retain(|schema| !is_false(schema));
        }
        let is_blank =
            |schema: ValueId| !self.is_false(schema) && self.tree.entries(schema).next().is_none();
        if alternatives
            .iter()
            .flatten()
            .any(|&schema| is_blank(schema))
        {
            return vec![None];
        }
        let mut seen = HashSet::new();
        alternatives.retain(|&schema| seen.insert(schema));
        alternatives
    }
}

/// `unevaluatedProperties`, if it is sure to apply to every undeclared key.
fn unevaluated(all: &AllOf<'_>) -> Option<ValueId> {
    let mut stated = all
        .schemas
        .iter()
        .filter_map(|schema| schema.get("unevaluatedProperties"));
    let is_sure = !all.is_opaque()
        && !all.has_any(&CONDITIONS)
        && !all.has_any(&["patternProperties", "additionalProperties"])
        && all.choices().all(|choice| all.settles(choice));
    // Of several, an inner one evaluates the keys before an outer one sees them.
    stated.next().filter(|_| is_sure && stated.next().is_none())
}
