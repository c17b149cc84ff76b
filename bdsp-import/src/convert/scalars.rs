//! Booleans, numbers and strings.

use std::collections::HashSet;

use bdsp_schema::Integer;
use indexmap::IndexMap;

use super::Converter;
use super::kinds::Kinds;
use super::schema::AllOf;
use crate::graph::{Shape, Strings, narrowest_integer};
use crate::source::ValueId;

/// Up to here, an `f64` holds every integer.
const LARGEST_EXACT: i128 = 1 << f64::MANTISSA_DIGITS;

impl<'a> Converter<'a> {
    /// A shape for each kind of scalar that `all` accepts, but null.
    pub(super) fn scalars(&self, all: &AllOf<'a>) -> Vec<Shape> {
        let kinds = all.kinds();
        [
            kinds.contains(Kinds::BOOL).then_some(Shape::Bool),
            (kinds & Kinds::NUMBER != Kinds::NONE).then(|| self.number(all)),
            kinds.contains(Kinds::STRING).then(|| self.string(all)),
        ]
        .into_iter()
        .flatten()
        .filter(|shape| !matches!(shape, Shape::Never))
        .collect()
    }

    fn string(&self, all: &AllOf<'a>) -> Shape {
        let texts = |values: &'_ [ValueId]| -> Vec<&'a str> {
            values
                .iter()
                .filter_map(|&value| self.tree.text(value))
                .collect()
        };
        let mut lists = all
            .schemas
            .iter()
            .filter_map(|schema| schema.values.as_deref());
        let Some(mut known) = lists.next().map(texts) else {
            return Shape::String;
        };
        for list in lists {
            let allowed: HashSet<&str> = HashSet::from_iter(texts(list));
            known.retain(|text| allowed.contains(text));
        }
        let known: IndexMap<_, _> = known
            .into_iter()
            .map(|text| (text.to_owned(), String::new()))
            .collect();
        match known.is_empty() {
            true => Shape::Never,
            false => Shape::Strings(Strings {
                known,
                is_open: false,
            }),
        }
    }

    fn number(&self, all: &AllOf<'a>) -> Shape {
        let (mut least, mut most) = self.bounds(all);
        // In OpenAPI a number's format is part of its type. Elsewhere it is an annotation, which a value may defy.
        let formats: Vec<&str> = (all.schemas.iter().filter(|_| self.sources.is_openapi()))
            .filter_map(|schema| self.tree.text(schema.get("format")?))
            .collect();
        if all.kinds().contains(Kinds::FRACTION) {
            let is_float = formats
                .iter()
                .any(|format| matches!(*format, "float" | "double"));
            return match is_float || (-LARGEST_EXACT <= least && most <= LARGEST_EXACT) {
                true => Shape::Float,
                false => Shape::Number,
            };
        }
        for range in formats.into_iter().filter_map(width).map(Integer::range) {
            // Bounds that go past the format show that it was not meant.
            let is_past =
                |bound: i128| bound != i128::MIN && bound != i128::MAX && !range.contains(&bound);
            if !is_past(least) && !is_past(most) {
                (least, most) = (least.max(*range.start()), most.min(*range.end()));
            }
        }
        Shape::Integer(narrowest_integer(least, most))
    }

    /// The least and the greatest whole number that may fit.
    fn bounds(&self, all: &AllOf<'a>) -> (i128, i128) {
        let down = |id: ValueId| {
            self.tree[id]
                .as_whole()
                .or(self.tree[id].as_f64().map(|x| x.floor() as i128))
        };
        let up = |id: ValueId| {
            self.tree[id]
                .as_whole()
                .or(self.tree[id].as_f64().map(|x| x.ceil() as i128))
        };
        let (mut least, mut most) = (i128::MIN, i128::MAX);
        for schema in &all.schemas {
            let values = schema.values.iter().flatten().copied();
            let lower = [
                schema.get("minimum").and_then(up),
                schema
                    .get("exclusiveMinimum")
                    .and_then(down)
                    .map(|bound| bound.saturating_add(1)),
                values.clone().filter_map(down).min(),
            ];
            let upper = [
                schema.get("maximum").and_then(down),
                schema
                    .get("exclusiveMaximum")
                    .and_then(up)
                    .map(|bound| bound.saturating_sub(1)),
                values.filter_map(up).max(),
            ];
            least = lower.into_iter().flatten().fold(least, i128::max);
            most = upper.into_iter().flatten().fold(most, i128::min);
        }
        (least, most)
    }
}

fn width(format: &str) -> Option<Integer> {
    Some(match format {
        "int8" => Integer::I8,
        "int16" => Integer::I16,
        "int32" => Integer::I32,
        "int64" => Integer::I64,
        "uint8" => Integer::U8,
        "uint16" => Integer::U16,
        "uint32" => Integer::U32,
        "uint64" => Integer::U64,
        _ => return None,
    })
}
