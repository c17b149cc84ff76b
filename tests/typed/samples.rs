//! Seeded random values of any type that has a schema.

use bdsp_formats::{Fidelity, Node, bdsp};
use bdsp_runtime::schema::Types;
use bdsp_runtime::{BdspSchema, DateTime, Decode};
use bdsp_schema::resolved::{Layout, MapKey, Model, Payload, Record, Role, Tagging, Type, TypeId};

/// `count` values of `T`, most of which every format can hold.
pub(crate) fn samples<T: for<'de> Decode<'de> + BdspSchema>(count: usize) -> Vec<T> {
    let mut types = Types::new();
    let root = types.add::<T>();
    let (model, root) = Model::with_root(&types.finish(), &root);
    let mut sampler = Sampler {
        model: &model,
        random: Random(1),
    };
    let nodes = (0..20 * count).map(|_| Node::List(vec![sampler.value(root, 0)]));
    // A random map may repeat a key, and is then refused.
    let values = nodes.filter_map(|node| {
        let record = bdsp::from_node(&node, Fidelity::Exact).unwrap();
        bdsp_runtime::from_slice(&record).ok().map(|(value,)| value)
    });
    values.take(count).collect()
}

pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Changes, adds or removes one byte, or cuts the rest off.
    pub(crate) fn damage(&mut self, bytes: &[u8]) -> Vec<u8> {
        let (mut bytes, at) = (bytes.to_vec(), self.below(bytes.len()));
        match self.below(8) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, self.below(0x19) as u8),
            2 => drop(bytes.remove(at)),
            3 | 4 => bytes[at] = self.below(0x19) as u8,
            _ => bytes[at] ^= 1 << self.below(8),
        }
        bytes
    }
}

struct Sampler<'a> {
    model: &'a Model,
    random: Random,
}

impl Sampler<'_> {
    fn value(&mut self, ty: TypeId, depth: usize) -> Node {
        let len = self.random.below(4_usize.saturating_sub(depth / 2).max(1));
        let model = self.model;
        let mut items = |types: Vec<TypeId>| {
            Node::List(
                types
                    .into_iter()
                    .map(|ty| self.value(ty, depth + 1))
                    .collect(),
            )
        };
        match &model[ty] {
            Type::List(item) | Type::Set(item) => items(vec![*item; len]),
            Type::Array(item, len) => items(vec![*item; *len]),
            Type::Tuple(types) => items(types.clone()),
            Type::Optional(inner) if len > 0 => self.value(*inner, depth + 1),
            Type::Optional(_) | Type::Unit => Node::Null,
            Type::Bool => Node::Bool(len > 1),
            Type::Integer(integer) => {
                let number =
                    self.random
                        .pick(&[0, 1, -1, 7, 256, -300, 70_000, 1 << 24, -1 << 40, 1 << 62]);
                Node::Integer(number.clamp(*integer.range().start(), *integer.range().end()))
            }
            Type::F32 | Type::F64 => Node::F32(self.random.pick(&[0.0, 1.5, -2.25])),
            Type::String => self.text().into(),
            Type::DateTime => Node::DateTime(DateTime::from_millis(self.random.pick(&[
                0,
                7000,
                1000 << 33,
            ]))),
            Type::Bytes { len: fixed, .. } => Node::Binary(
                (0..fixed.unwrap_or(len))
                    .map(|_| self.random.pick(b"\0ab\xff"))
                    .collect(),
            ),
            Type::Any => match len {
                0 => Node::Null,
                1 => Node::Integer(self.random.pick(&[1, -300, 1 << 40])),
                2 => Node::Dict(vec![(self.text().into(), self.value(ty, depth + 1))]),
                _ => Node::List(vec![self.text().into(), self.value(ty, depth + 1)]),
            },
            Type::Map(key, value) => Node::Dict(
                (0..len)
                    .map(|_| (self.key(*key), self.value(*value, depth + 1)))
                    .collect(),
            ),
            Type::Struct(record) => self.record(record, depth),
            Type::Enum(shape) => {
                let variant = &shape.variants[self.random.below(shape.variants.len())];
                let payload = match &variant.payload {
                    Payload::Type(ty) => self.value(*ty, depth + 1),
                    Payload::Fields(record) => self.record(record, depth),
                    Payload::Unit | Payload::Other(_) => Node::Null,
                };
                let name = variant.name.as_str().into();
                match &shape.tagging {
                    _ if variant.is_untagged => payload,
                    Tagging::External => Node::Dict(vec![(name, payload)]),
                    Tagging::Internal(tag) => {
                        Node::Dict([vec![(tag.as_str().into(), name)], entries(payload)].concat())
                    }
                    Tagging::Adjacent { tag, content } => Node::Dict(vec![
                        (tag.as_str().into(), name),
                        (content.as_str().into(), payload),
                    ]),
                    Tagging::Untagged => payload,
                    Tagging::Repr => Node::Integer(variant.number),
                }
            }
        }
    }

    fn record(&mut self, record: &Record, depth: usize) -> Node {
        let values = record
            .fields
            .iter()
            .map(|field| (field, self.value(field.ty, depth + 1)));
        match record.layout {
            Layout::List => Node::List(values.map(|(_, value)| value).collect()),
            Layout::Dict => Node::Dict(
                values
                    .flat_map(|(field, value)| match field.role {
                        Role::Keyed => vec![(field.key.as_str().into(), value)],
                        Role::Flatten | Role::Rest => entries(value),
                    })
                    .collect(),
            ),
        }
    }

    fn key(&mut self, ty: TypeId) -> Node {
        match self.model.map_key(ty) {
            MapKey::Name(shape) => shape.variants[self.random.below(shape.variants.len())]
                .name
                .as_str()
                .into(),
            MapKey::String | MapKey::Integer(_) | MapKey::Number(_) => {
                self.value(ty, 0).to_text().unwrap().into()
            }
        }
    }

    fn text(&mut self) -> &'static str {
        self.random.pick(&[
            "",
            "a",
            "7",
            "é",
            "\u{ffff}",
            "\u{10000}",
            "thirty-two bytes, to the letter!",
        ])
    }
}

fn entries(node: Node) -> Vec<(Node, Node)> {
    match node {
        Node::Dict(entries) => entries,
        _ => Vec::new(),
    }
}
