//! Seeded values of a schema's type, which favour the edges of each range.

use std::collections::BTreeSet;

use bdsp_formats::Node;
use bdsp_runtime::DateTime;
use bdsp_schema::{Enum, Field, Keep, Layout, Options, Payload, Role, Schema, Tagging, Type};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// The BDSP of distinct values of the type called `name`, with their keys in reverse order.
pub(crate) fn samples(schema: &Schema, name: &str) -> Vec<Vec<u8>> {
    let mut maker = Maker {
        schema,
        random: TestRng::deterministic_rng(RngAlgorithm::ChaCha),
        depth: 0,
    };
    let samples = (0..48).map(|_| match maker.value(&Type::named(name)) {
        name @ Node::String(_) => Node::Dict(vec![(name, Node::Null)]),
        document => document,
    });
    let distinct: BTreeSet<_> = samples.map(|sample| crate::plain_bytes(&sample)).collect();
    distinct.into_iter().collect()
}

struct Maker<'a> {
    schema: &'a Schema,
    random: TestRng,
    depth: usize,
}

impl Maker<'_> {
    /// A number below `count`. Far down it is zero, which is each type's smallest choice.
    fn below(&mut self, count: usize) -> usize {
        if self.depth > 6 {
            0
        } else {
            self.random.next_u32() as usize % count
        }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn value(&mut self, ty: &Type) -> Node {
        self.depth += 1;
        let value = self.resolved(self.schema.resolve(ty));
        self.depth -= 1;
        value
    }

    fn resolved(&mut self, ty: &Type) -> Node {
        if let Some(shape) = self.schema.as_struct(ty) {
            return self.fields(&shape.fields, shape.options);
        }
        if let Some(shape) = self.schema.as_enum(ty) {
            return self.variant(shape);
        }
        match ty {
            Type::Unit => Node::Null,
            Type::Bool => Node::Bool(self.pick(&[false, true])),
            Type::Integer(width) => {
                Node::Integer(self.pick(&[0, 3, *width.range().start(), *width.range().end()]))
            }
            Type::F32 => self.pick(&[
                Node::F32(-0.0),
                Node::F64(0.5),
                Node::F64(0.1),
                Node::Integer(16_777_217),
            ]),
            Type::F64 => self.pick(&[
                Node::F32(0.1),
                Node::F64(f64::MAX),
                Node::F64(f64::NAN),
                Node::Integer(-1),
            ]),
            Type::String => self.pick(&["", "x", "B", "abcd", "é\n"]).into(),
            Type::Bytes => self.pick(&[
                Node::Binary(vec![]),
                Node::Binary(vec![0, 255, 7]),
                crate::json("[1]"),
            ]),
            Type::DateTime => Node::DateTime(DateTime::from_millis(self.pick(&[
                0,
                -1,
                1 << 40,
                i64::MAX,
            ]))),
            Type::Any => self.pick(&[
                Node::Null,
                Node::F32(1.5),
                "x".into(),
                crate::json(r#"{"z":[],"a":1}"#),
            ]),
            Type::Optional(inner) if self.below(3) > 0 => self.value(inner),
            Type::Optional(_) => Node::Null,
            Type::List(item) => Node::List((0..self.below(4)).map(|_| self.value(item)).collect()),
            Type::Set(item) => {
                let mut items = Vec::new();
                for _ in 0..self.below(4) {
                    let item = self.value(item);
                    if !items.contains(&item) {
                        items.push(item);
                    }
                }
                Node::List(items)
            }
            Type::Array(item, len) => Node::List((0..*len).map(|_| self.value(item)).collect()),
            Type::Tuple(items) => Node::List(items.iter().map(|item| self.value(item)).collect()),
            Type::Map(key, value) => {
                let keys: BTreeSet<_> = (0..self.below(4))
                    .map(|_| self.value(key).to_text().unwrap())
                    .collect();
                Node::Dict(
                    keys.into_iter()
                        .rev()
                        .map(|key| (key.into(), self.value(value)))
                        .collect(),
                )
            }
            other => panic!("no samples of `{other}`"),
        }
    }

    fn fields(&mut self, fields: &[Field], options: Options) -> Node {
        if options.layout == Layout::List {
            return Node::List(fields.iter().map(|field| self.value(&field.ty)).collect());
        }
        let mut entries = Vec::new();
        for field in fields.iter().rev() {
            let may_be_missing = field.default.is_some()
                || matches!(self.schema.resolve(&field.ty), Type::Optional(_));
            if may_be_missing && self.below(3) == 0 {
                continue;
            }
            let key = self.pick(&[&field.key, field.aliases.first().unwrap_or(&field.key)]);
            match (field.role, self.value(&field.ty)) {
                (Role::Keyed, value) => entries.push((key.as_str().into(), value)),
                (_, Node::Dict(own)) => entries.extend(own),
                (_, name @ Node::String(_)) => entries.push((name, Node::Null)),
                _ => {}
            }
        }
        Node::Dict(entries)
    }

    fn variant(&mut self, shape: &Enum) -> Node {
        let (variant, number) = self.pick(&shape.discriminants().collect::<Vec<_>>());
        let (name, payload) = match &variant.payload {
            Payload::Type(ty) => (&*variant.name, self.value(ty)),
            Payload::Fields(fields) => (&*variant.name, self.fields(fields, shape.options)),
            Payload::Other(Keep::Name) => ("Future", Node::Null),
            Payload::Other(Keep::NameAndPayload) => ("Future", crate::json(r#"{"z":1}"#)),
            _ => (&*variant.name, Node::Null),
        };
        match (&shape.tagging, payload) {
            (Tagging::Repr, _) => Node::Integer(number),
            (Tagging::Untagged, payload) => payload,
            (_, payload) if variant.untagged => payload,
            (Tagging::Adjacent { tag, content }, payload) => Node::Dict(vec![
                (content.as_str().into(), payload),
                (tag.as_str().into(), name.into()),
            ]),
            (Tagging::Internal(tag), payload) => {
                let own = if let Node::Dict(own) = payload {
                    own
                } else {
                    Vec::new()
                };
                Node::Dict(
                    own.into_iter()
                        .chain([(tag.as_str().into(), name.into())])
                        .collect(),
                )
            }
            (_, Node::Null) => name.into(),
            (_, payload) => Node::Dict(vec![(name.into(), payload)]),
        }
    }
}
