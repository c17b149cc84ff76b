//! Arrays: lists, tuples and arrays of one length.

use super::schema::{AllOf, Schema};
use super::{Converter, Result};
use crate::graph::Shape;
use crate::source::{Dialect, ValueId};

/// Rust's tuples have `Debug` and `PartialEq` up to this length.
const LONGEST_TUPLE: usize = 12;
const LONGEST_ARRAY: usize = 32;

/// What one schema says of the items, in the words of any draft.
struct Items<'a> {
    prefix: &'a [ValueId],
    rest: Option<ValueId>,
}

impl<'a> Items<'a> {
    fn of(schema: &Schema<'a>) -> Self {
        match (schema.list("items"), schema.list("prefixItems")) {
            (Some(prefix), _) => {
                let rest = schema
                    .get("additionalItems")
                    .filter(|_| schema.dialect != Dialect::Draft2020);
                Self { prefix, rest }
            }
            (None, prefix) => Self {
                prefix: prefix.unwrap_or_default(),
                rest: schema.get("items"),
            },
        }
    }
}

impl<'a> Converter<'a> {
    pub(super) fn array(&mut self, all: &AllOf<'a>, origin: ValueId) -> Result<Shape> {
        let items: Vec<Items<'a>> = all.schemas.iter().map(|schema| Items::of(schema)).collect();
        let prefix_len = items
            .iter()
            .map(|items| items.prefix.len())
            .max()
            .unwrap_or(0);
        self.spend((prefix_len + 1) * items.len())?;
        let at = |index: usize| -> Vec<ValueId> {
            items
                .iter()
                .filter_map(|items| items.prefix.get(index).copied().or(items.rest))
                .collect()
        };
        let closed = items
            .iter()
            .filter(|items| items.rest.is_some_and(|rest| self.is_false(rest)));
        let longest = (closed.map(|items| items.prefix.len()))
            .chain(all.ceiling("maxItems").map(|len| len as usize))
            .min()
            .unwrap_or(usize::MAX);
        let is_fixed = all
            .floor("minItems")
            .is_some_and(|len| len as usize == longest);
        if prefix_len == 0 {
            let item = self.type_of(&at(0));
            return Ok(match is_fixed && (2..=LONGEST_ARRAY).contains(&longest) {
                true => Shape::Array(item, longest),
                false => Shape::List(item),
            });
        }
        let positions = (0..longest.min(prefix_len + 1))
            .map(|index| self.type_of(&at(index)))
            .collect();
        if is_fixed && (1..=prefix_len.min(LONGEST_TUPLE)).contains(&longest) {
            return Ok(Shape::Tuple(positions));
        }
        let message = match longest > prefix_len && at(prefix_len).is_empty() {
            true => {
                "the tuple allows further items of any type, so it becomes a list that holds `any`"
            }
            false if is_fixed => "the tuple is too long, so it becomes a list of any of its types",
            false => "the tuple has no fixed length, so it becomes a list of any of its types",
        };
        self.graph.warn(origin, message);
        Ok(Shape::List(self.graph.add(Shape::union(positions), origin)))
    }
}
