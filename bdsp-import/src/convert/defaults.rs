//! Defaults. A source may give one that it would itself refuse, and a reader must not fill that in.

use bdsp_schema::{Integer, Literal};

use super::kinds::Kinds;
use super::schema::{AllOf, Schema};
use super::{Converter, Result};
use crate::source::{Value, ValueId};

/// The most text that a default may take, which also bounds its depth.
const LONGEST_DEFAULT: usize = 200;

/// How many choices and lists deep a default is checked.
const DEEPEST_CHECK: usize = 4;

impl<'a> Converter<'a> {
    pub(super) fn quote_value(&self, value: ValueId) -> Option<String> {
        self.tree.to_json(value, LONGEST_DEFAULT)
    }

    /// `value` as the default of a field that must fit `all`, if it surely does.
    pub(super) fn default(&mut self, all: &AllOf<'a>, value: ValueId) -> Result<Option<Literal>> {
        let is_usable = self.quote_value(value).is_some()
            && !matches!(self.tree[value], Value::Null)
            && self.surely_fits(all, value, DEEPEST_CHECK)?;
        Ok(is_usable.then(|| self.literal(value)).flatten())
    }

    fn surely_fits(&mut self, all: &AllOf<'a>, value: ValueId, depth: usize) -> Result<bool> {
        if depth == 0 || !all.schemas.iter().all(|schema| self.passes(schema, value)) {
            return Ok(false);
        }
        for choice in all.choices() {
            let mut fitting = 0;
            for &branch in choice.branches {
                let branch = self.all_of(&[branch])?;
                fitting += usize::from(self.surely_fits(&branch, value, depth - 1)?);
            }
            if fitting == 0 || (choice.is_exclusive && fitting > 1) {
                return Ok(false);
            }
        }
        for &item in self.tree.items(value).unwrap_or_default() {
            let schemas: Vec<_> = all
                .schemas
                .iter()
                .filter_map(|schema| schema.get("items"))
                .collect();
            let schemas = self.all_of(&schemas)?;
            if !self.surely_fits(&schemas, item, depth - 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `value` passes the keywords of one schema. One that is not checked here counts against it.
    fn passes(&self, schema: &Schema<'a>, id: ValueId) -> bool {
        let value = &self.tree[id];
        let is_within = |amount: f64, least, most| {
            schema.number(least).is_none_or(|least| least <= amount)
                && schema.number(most).is_none_or(|most| amount <= most)
        };
        let passes_own_kind = match value {
            Value::Null | Value::Bool(_) => true,
            Value::Integer(_) | Value::Float(_) => value.as_f64().is_some_and(|number| {
                let is_bound = |keyword| schema.number(keyword) == Some(number);
                let excludes = |flag, bound| {
                    is_bound(flag) || (self.tree.is_true_at(schema.id, flag) && is_bound(bound))
                };
                is_within(number, "minimum", "maximum")
                    && is_within(number, "exclusiveMinimum", "exclusiveMaximum")
                    && !excludes("exclusiveMinimum", "minimum")
                    && !excludes("exclusiveMaximum", "maximum")
                    && schema
                        .number("multipleOf")
                        .is_none_or(|step| number % step == 0.0)
            }),
            Value::String(text) => {
                is_within(text.chars().count() as f64, "minLength", "maxLength")
                    && schema.get("pattern").is_none()
                    && (!text.is_empty() || schema.get("format").is_none())
            }
            Value::List(items) => {
                let texts: Vec<_> = items.iter().map(|&item| self.quote_value(item)).collect();
                let repeats = (1..texts.len()).any(|index| texts[..index].contains(&texts[index]));
                is_within(items.len() as f64, "minItems", "maxItems")
                    && !(repeats && schema.has_any(&["uniqueItems"]))
                    && !schema.has_any(&["prefixItems", "contains", "unevaluatedItems"])
                    && schema.list("items").is_none()
            }
            Value::Object(entries) => {
                entries.is_empty()
                    && is_within(0.0, "minProperties", "maxProperties")
                    && schema.required().next().is_none()
            }
        };
        let is_listed = |values: &Vec<ValueId>| {
            let text = self.quote_value(id);
            values
                .iter()
                .any(|&allowed| self.quote_value(allowed) == text)
        };
        passes_own_kind
            && !schema.is_opaque
            && !schema.has_any(&["not", "if"])
            && schema.kinds.contains(Kinds::of(value))
            && schema.values.as_ref().is_none_or(is_listed)
    }

    fn literal(&self, id: ValueId) -> Option<Literal> {
        let value = &self.tree[id];
        Some(match value {
            Value::Null => Literal::None,
            Value::Bool(value) => Literal::Bool(*value),
            Value::Integer(_) | Value::Float(_) => match value.as_whole() {
                Some(whole) => Literal::Integer(
                    Some(whole).filter(|whole| Integer::I128.range().contains(whole))?,
                ),
                None => Literal::Float(value.as_f64()?),
            },
            Value::String(text) => Literal::String(text.clone()),
            Value::List(items) => Literal::List(
                items
                    .iter()
                    .map(|&item| self.literal(item))
                    .collect::<Option<_>>()?,
            ),
            Value::Object(entries) => entries.is_empty().then(|| Literal::Dict(Vec::new()))?,
        })
    }
}
