//! `oneOf` and `anyOf`, and when several schemas come down to one that has a name.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::kinds::Kinds;
use super::schema::{ARRAY_KEYWORDS, AllOf, Choice, OBJECT_KEYWORDS, Schema};
use super::{Converter, Request, Result};
use crate::graph::{Discriminator, Shape, TypeId, Union};
use crate::limits::MOST_COMBINATIONS;
use crate::source::{Value, ValueId};

/// How far choices within choices are searched for something that changes a type.
const LOOKAHEAD: usize = 2;

/// Keywords that can refuse a value that is not an object.
const NON_OBJECT_KEYWORDS: [&str; 24] = [
    "type",
    "enum",
    "const",
    "not",
    "if",
    "oneOf",
    "anyOf",
    "format",
    "pattern",
    "minLength",
    "maxLength",
    "minimum",
    "maximum",
    "exclusiveMinimum",
    "exclusiveMaximum",
    "multipleOf",
    "items",
    "prefixItems",
    "unevaluatedItems",
    "contains",
    "minItems",
    "maxItems",
    "uniqueItems",
    "$dynamicRef",
];

impl<'a> Converter<'a> {
    /// The choices that are still to be made, and that make a difference to the type.
    ///
    /// A choice between sets of required keys makes none. Nor does one with a branch that allows
    /// all that the others do.
    pub(super) fn open_choices(&mut self, all: &AllOf<'a>) -> Result<Vec<Choice<'a>>> {
        let mut open = Vec::new();
        for choice in all.choices().filter(|&choice| !all.settles(choice)) {
            if self.matters(choice, all, LOOKAHEAD)? {
                open.push(choice);
            }
        }
        Ok(open)
    }

    fn matters(
        &mut self,
        choice: Choice<'a>,
        context: &AllOf<'a>,
        lookahead: usize,
    ) -> Result<bool> {
        let kinds = context.kinds();
        for &branch in choice.branches {
            let mut narrows = false;
            self.spend(context.schemas.len())?;
            for schema in self
                .all_of(&[branch])?
                .schemas
                .iter()
                .filter(|schema| !context.contains(schema.id))
            {
                narrows =
                    narrows || !schema.kinds.contains(kinds) || self.adds_parts(schema, context)?;
                for inner in schema.choices() {
                    narrows =
                        narrows || lookahead == 0 || self.matters(inner, context, lookahead - 1)?;
                }
            }
            if !narrows {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a branch gives a type to something that has none in `context`, or a constant to tell it by.
    fn adds_parts(&mut self, branch: &Schema<'a>, context: &AllOf<'a>) -> Result<bool> {
        let has_own_values =
            !context.has_any(&["properties"]) && branch.has_any(&OBJECT_KEYWORDS[1..]);
        if branch.is_opaque
            || branch.values.is_some()
            || branch.has_any(&ARRAY_KEYWORDS)
            || has_own_values
        {
            return Ok(true);
        }
        for (key, property) in branch.entries("properties") {
            self.spend(context.schemas.len())?;
            if !context.declares(key)
                || self
                    .all_of(&[property])?
                    .has_any(&["enum", "const", "properties", "items"])
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The target of a `$ref` that says all that the schemas of `request` say about a type.
    pub(super) fn representative(
        &mut self,
        request: &Request,
        all: &AllOf<'a>,
        open: &[Choice<'a>],
    ) -> Result<Option<ValueId>> {
        let (mut pending, mut seen) = (request.schemas.clone(), HashSet::new());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let schema = self.schema(id)?;
            pending.extend(schema.all_of());
            for &target in schema
                .references
                .iter()
                .filter(|&&target| request.schemas != [target])
            {
                let part = self.all_of(&[target])?;
                self.spend(all.schemas.len())?;
                if represents(&part, all, open) {
                    return Ok(Some(target));
                }
            }
        }
        Ok(None)
    }

    /// A union with a member for each branch of the first choice that does not make too many.
    pub(super) fn distribute(
        &mut self,
        request: &Request,
        all: &AllOf<'a>,
        open: &[Choice<'a>],
    ) -> Result<Option<Shape>> {
        let multiplies = open.len() > 1 || all.has_any(&["properties"]);
        for &choice in open {
            let combinations =
                request.combinations * if multiplies { choice.branches.len() } else { 1 };
            if multiplies && request.combinations > 1 && combinations > MOST_COMBINATIONS {
                let message = format!(
                    "with the other choices, this one makes over {MOST_COMBINATIONS} variants, so what it alone describes becomes `any`"
                );
                self.graph.warn(choice.owner, message);
                continue;
            }
            self.spend(choice.branches.len() * request.schemas.len())?;
            let members: Vec<TypeId> = (choice.branches.iter())
                .map(|&branch| {
                    self.request([&request.schemas[..], &[branch]].concat(), combinations)
                })
                .collect();
            return Ok(Some(Shape::Union(Union {
                discriminator: self.discriminator(choice, &members)?,
                is_objects_only: all.kinds() == Kinds::OBJECT
                    || self.excludes_non_objects(choice)?,
                members,
            })));
        }
        Ok(None)
    }

    /// `oneOf` refuses a value that fits two branches, as any string does if two speak only of objects.
    fn excludes_non_objects(&mut self, choice: Choice<'a>) -> Result<bool> {
        let mut indifferent = 0;
        for &branch in choice.branches.iter().filter(|_| choice.is_exclusive) {
            let all = self.all_of(&[branch])?;
            indifferent += usize::from(
                all.kinds() == Kinds::ALL && !all.is_opaque() && !all.has_any(&NON_OBJECT_KEYWORDS),
            );
        }
        Ok(indifferent > 1)
    }

    fn discriminator(
        &mut self,
        choice: Choice<'a>,
        members: &[TypeId],
    ) -> Result<Option<Discriminator>> {
        let tree = self.tree;
        let stated = tree
            .get(choice.owner, "discriminator")
            .filter(|_| self.sources.is_openapi());
        let Some((stated, key)) =
            stated.and_then(|id| Some((id, tree.text_at(id, "propertyName")?)))
        else {
            return Ok(None);
        };
        let explicit: Vec<(&str, &str, Option<ValueId>)> = (tree.entries_at(stated, "mapping"))
            .filter_map(|(name, target)| Some((name, tree.text(target)?)))
            .map(|(name, target)| {
                (
                    name,
                    target,
                    self.sources.resolve(choice.owner, target).ok(),
                )
            })
            .collect();
        self.spend(explicit.len() * members.len())?;
        let mut mapping = IndexMap::new();
        for (&branch, &member) in choice.branches.iter().zip(members) {
            let schema = self.schema(branch)?.references.first().copied();
            let Some(own_name) =
                schema.and_then(|schema| tree.key(schema).or(self.sources.file_stem(schema)))
            else {
                return Ok(None);
            };
            let names = explicit
                .iter()
                .filter(|(_, text, target)| *target == schema || *text == own_name);
            let names: Vec<&str> = names.map(|(name, ..)| *name).collect();
            let is_taken = explicit.iter().any(|(name, ..)| *name == own_name);
            let implied = (names.is_empty() && !is_taken).then_some(own_name);
            mapping.extend(
                names
                    .into_iter()
                    .chain(implied)
                    .map(|name| (name.to_owned(), member)),
            );
        }
        let key = key.to_owned();
        Ok(Some(Discriminator { key, mapping }))
    }

    /// Whether a schema is the boolean `false`.
    pub(super) fn is_false(&self, schema: ValueId) -> bool {
        matches!(self.tree[schema], Value::Bool(false))
    }
}

/// Whether the schemas of `all` that are not in `part` add nothing to its type.
fn represents(part: &AllOf<'_>, all: &AllOf<'_>, open: &[Choice<'_>]) -> bool {
    let own_choices: Vec<_> = part
        .choices()
        .filter(|&choice| !part.settles(choice))
        .collect();
    // A union cannot stand for one of its own members.
    if own_choices.iter().any(|&choice| all.settles(choice))
        || open.iter().any(|choice| !part.contains(choice.owner))
    {
        return false;
    }
    let (kinds, has_properties) = (part.kinds(), part.has_any(&["properties"]));
    let required: HashSet<&str> = part
        .schemas
        .iter()
        .flat_map(|schema| schema.required())
        .collect();
    all.schemas
        .iter()
        .filter(|schema| !part.contains(schema.id))
        .all(|schema| {
            // What a union says of all its members, each often says again.
            let is_union = schema.choices().any(|choice| all.settles(choice));
            let keeps_kinds = (schema.kinds | Kinds::NULL).contains(kinds)
                || !open.is_empty()
                || (is_union && has_properties);
            keeps_kinds
                && schema.values.is_none()
                && !schema.has_any(&OBJECT_KEYWORDS[1..])
                && !schema.has_any(&ARRAY_KEYWORDS)
                && schema.get("unevaluatedProperties").is_none_or(|_| is_union)
                && schema
                    .entries("properties")
                    .all(|(key, _)| is_union && part.declares(key))
                && schema.required().all(|key| required.contains(key))
        })
}
