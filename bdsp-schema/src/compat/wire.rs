//! What a schema writes, or what it reads, with the names of its types and its spelling gone.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use crate::{
    Enum, Field, Integer, Keep, Layout, Literal, Omit, Options, Payload, Role, Schema, Shape,
    Tagging, Type, Variant,
};

/// An index into [`Wires`]. A definition's is its position in the schema.
pub(super) type WireId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Write,
    Read,
}

pub(super) struct Wires<'a> {
    /// `old` or `new`, for messages.
    pub age: &'static str,
    pub undefined: WireId,
    /// Entries of any name and value that only pass through.
    pub relayed: Rest,
    schema: &'a Schema,
    direction: Direction,
    wires: Vec<Wire<'a>>,
}

pub(super) enum Wire<'a> {
    Same(WireId),
    Any,
    Undefined,
    Bool,
    Integer(Integer),
    F32,
    F64,
    String,
    DateTime,
    List(List<'a>),
    Dict(Dict<'a>),
    /// Undefined or the other.
    Optional(WireId),
    /// Any one of these variants. Every enum is written so; an untagged one is read so.
    OneOf(Vec<(&'a str, WireId)>),
    /// Written: the name of a variant.
    Name(&'a str),
    /// Written: the number of a variant.
    Number(&'a str, i128),
    /// Written: the name that an `@other` variant took from a writer that knew more.
    UnknownName,
    /// Written: the same with its payload, if it had one.
    UnknownVariant,
    /// Read: a variant by its name, which stands under this key or else around the payload.
    Tagged {
        tag: Option<&'a str>,
        payloads: HashMap<&'a str, WireId>,
        has_other: bool,
    },
    /// Read: a variant by its number.
    Numbered {
        numbers: HashMap<&'a str, i128>,
        known: HashSet<i128>,
        other: Option<i128>,
    },
}

pub(super) struct List<'a> {
    /// The first items, each with the name of its field if it has one.
    pub leading: Vec<(Option<&'a str>, WireId)>,
    /// All later items. A reader without this skips them.
    pub repeated: Option<WireId>,
    pub len: RangeInclusive<usize>,
    pub is_binary: bool,
}

#[derive(Default)]
pub(super) struct Dict<'a> {
    pub entries: Vec<Entry<'a>>,
    /// Flattened enums and optional values, by the names of their fields.
    pub groups: Vec<(&'a str, WireId)>,
    pub rest: Option<Rest>,
    pub denies_unknown: bool,
}

pub(super) struct Entry<'a> {
    pub key: &'a str,
    pub aliases: &'a [String],
    pub value: WireId,
    /// The writer may leave it out, or the reader can do without it.
    pub may_be_missing: bool,
    /// The value that a missing key stands for, where that is not none.
    pub implied: Option<&'a Literal>,
}

/// The entries that no field names.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub key: WireId,
    pub value: WireId,
    /// They only pass through, on their way from a writer that knew more.
    pub is_relayed: bool,
}

impl<'a> Entry<'a> {
    fn required(key: &'a str, value: WireId) -> Self {
        Self {
            key,
            aliases: &[],
            value,
            may_be_missing: false,
            implied: None,
        }
    }
}

impl<'a> std::ops::Index<WireId> for Wires<'a> {
    type Output = Wire<'a>;

    fn index(&self, id: WireId) -> &Wire<'a> {
        &self.wires[self.resolve(id)]
    }
}

impl<'a> Wires<'a> {
    pub(super) fn new(schema: &'a Schema, direction: Direction, age: &'static str) -> Self {
        let undefined = schema.definitions().len();
        let mut wires: Vec<_> = (0..undefined).map(|_| Wire::Any).collect();
        wires.extend([Wire::Undefined, Wire::String, Wire::Any]);
        let relayed = Rest {
            key: undefined + 1,
            value: undefined + 2,
            is_relayed: true,
        };
        let mut this = Self {
            age,
            undefined,
            relayed,
            schema,
            direction,
            wires,
        };
        for (id, definition) in schema.definitions().iter().enumerate() {
            this.wires[id] = match &definition.shape {
                Shape::Alias(ty) | Shape::Newtype(ty) => this.of_type(ty),
                Shape::Struct(shape) => {
                    this.of_fields(Dict::default(), &shape.fields, shape.options)
                }
                Shape::Enum(shape) if direction == Direction::Write => this.written_enum(shape),
                Shape::Enum(shape) => this.read_enum(shape),
            };
        }
        this
    }

    pub(super) fn resolve(&self, mut id: WireId) -> WireId {
        for _ in 0..self.wires.len() {
            let Wire::Same(target) = self.wires[id] else {
                break;
            };
            id = target;
        }
        id
    }

    fn add(&mut self, wire: Wire<'a>) -> WireId {
        self.wires.push(wire);
        self.wires.len() - 1
    }

    fn add_type(&mut self, ty: &'a Type) -> WireId {
        let wire = self.of_type(ty);
        self.add(wire)
    }

    fn of_type(&mut self, ty: &'a Type) -> Wire<'a> {
        const BYTE: &Type = &Type::Integer(Integer::U8);
        match ty {
            Type::Unit => Wire::Undefined,
            Type::Bool => Wire::Bool,
            Type::Integer(integer) => Wire::Integer(*integer),
            Type::F32 => Wire::F32,
            Type::F64 => Wire::F64,
            Type::String => Wire::String,
            Type::DateTime => Wire::DateTime,
            Type::Any => Wire::Any,
            Type::Named(name) => self.schema.position(name).map_or(Wire::Any, Wire::Same),
            Type::Optional(some) => Wire::Optional(self.add_type(some)),
            Type::Bytes => self.of_items(ty, BYTE, 0..=usize::MAX),
            Type::List(item) => self.of_items(ty, item, 0..=usize::MAX),
            Type::Array(item, len) => self.of_items(ty, item, *len..=*len),
            Type::Tuple(items) => Wire::List(List {
                leading: items
                    .iter()
                    .map(|item| (None, self.add_type(item)))
                    .collect(),
                repeated: None,
                len: items.len()..=items.len(),
                is_binary: false,
            }),
            Type::Map(key, value) => {
                let (key, value) = (self.add_type(key), self.add_type(value));
                let rest = Some(Rest {
                    key,
                    value,
                    is_relayed: false,
                });
                Wire::Dict(Dict {
                    rest,
                    ..Dict::default()
                })
            }
        }
    }

    fn of_items(&mut self, ty: &Type, item: &'a Type, len: RangeInclusive<usize>) -> Wire<'a> {
        let (repeated, is_binary) = (Some(self.add_type(item)), self.schema.is_binary(ty));
        Wire::List(List {
            leading: Vec::new(),
            repeated,
            len,
            is_binary,
        })
    }

    /// `dict` holds what stands before the fields: a tag, or nothing.
    fn of_fields(&mut self, mut dict: Dict<'a>, fields: &'a [Field], options: Options) -> Wire<'a> {
        if options.layout == Layout::List {
            return self.of_positions(fields, options);
        }
        dict.denies_unknown |= options.deny_unknown_fields;
        self.add_fields(&mut dict, fields, options);
        Wire::Dict(dict)
    }

    fn of_positions(&mut self, fields: &'a [Field], options: Options) -> Wire<'a> {
        let last_required = fields.iter().rposition(|field| !self.can_do_without(field));
        let required = last_required.map_or(0, |index| index + 1);
        let len = match self.direction {
            Direction::Write => fields.len()..=fields.len(),
            Direction::Read if options.deny_unknown_fields => required..=fields.len(),
            Direction::Read => required..=usize::MAX,
        };
        let leading = fields
            .iter()
            .map(|field| (Some(&*field.key), self.add_type(&field.ty)));
        Wire::List(List {
            leading: leading.collect(),
            repeated: None,
            len,
            is_binary: false,
        })
    }

    /// Adds `fields` to `dict`, and with them the fields of the structs that they flatten.
    fn add_fields(&mut self, dict: &mut Dict<'a>, fields: &'a [Field], options: Options) {
        let mut pending: Vec<_> = fields.iter().rev().map(|field| (field, options)).collect();
        let mut flattened = HashSet::new();
        while let Some((field, options)) = pending.pop() {
            if field.role == Role::Keyed {
                dict.entries.push(self.entry(field, options));
            } else if let Some(inner) = self.schema.as_struct(&field.ty) {
                dict.denies_unknown |= inner.options.deny_unknown_fields;
                if flattened.insert(std::ptr::from_ref(inner)) {
                    pending.extend(
                        inner
                            .fields
                            .iter()
                            .rev()
                            .map(|field| (field, inner.options)),
                    );
                }
            } else {
                self.add_part(dict, &field.key, &field.ty, field.role);
            }
        }
    }

    /// Adds a flattened value that is not a struct.
    fn add_part(&mut self, dict: &mut Dict<'a>, name: &'a str, ty: &'a Type, role: Role) {
        let (key, value) = match self.schema.resolve(ty) {
            Type::Map(key, value) => (self.add_type(key), self.add_type(value)),
            _ => return dict.groups.push((name, self.add_type(ty))),
        };
        dict.rest.get_or_insert(Rest {
            key,
            value,
            is_relayed: role == Role::Rest,
        });
    }

    fn can_do_without(&self, field: &Field) -> bool {
        field.default.is_some() || matches!(self.schema.resolve(&field.ty), Type::Optional(_))
    }

    /// What `ty` holds if it is an `Option` in Rust, as a newtype of one is not.
    fn inside_optional<'t>(&self, ty: &'t Type) -> Option<&'t Type>
    where
        'a: 't,
    {
        match self.schema.unalias(ty) {
            Type::Optional(inner) => Some(inner),
            _ => None,
        }
    }

    fn entry(&mut self, field: &'a Field, options: Options) -> Entry<'a> {
        let inner = self.inside_optional(&field.ty);
        let (ty, may_be_missing, implied) = if self.direction == Direction::Read {
            let implied = field.default.as_ref().or(inner.map(|_| &Literal::None));
            (&field.ty, self.can_do_without(field), implied)
        } else {
            let implied = match field.omit {
                Some(Omit::IfDefault) => Some(field.default.as_ref().unwrap_or(&Literal::Default)),
                Some(Omit::IfEmpty) => Some(&Literal::Default),
                Some(Omit::IfNone) | None => None,
            };
            let reads_back_none =
                matches!(field.default, None | Some(Literal::None | Literal::Default));
            let omits_none =
                options.omit_none && reads_back_none || field.omit == Some(Omit::IfNone);
            match inner.filter(|inner| omits_none || self.inside_optional(inner).is_some()) {
                Some(inner) => (inner, true, implied),
                None => (&field.ty, implied.is_some(), implied),
            }
        };
        let value = self.add_type(ty);
        Entry {
            key: &field.key,
            aliases: &field.aliases,
            value,
            may_be_missing,
            implied,
        }
    }

    fn written_enum(&mut self, shape: &'a Enum) -> Wire<'a> {
        let variants = shape.discriminants().map(|(variant, number)| {
            let name = variant.name.as_str();
            let wire = match (&shape.tagging, &variant.payload) {
                (Tagging::Repr, _) => Wire::Number(name, number),
                (Tagging::Untagged, _) => self.payload(shape, variant),
                (Tagging::Internal(tag), Payload::Other(Keep::Name | Keep::NameAndPayload)) => {
                    self.beside_tag(shape, variant, tag, Wire::UnknownName)
                }
                (Tagging::Internal(tag), _) => {
                    self.beside_tag(shape, variant, tag, Wire::Name(name))
                }
                (_, Payload::Unit | Payload::Other(Keep::Nothing)) => Wire::Name(name),
                (_, Payload::Other(Keep::Name)) => Wire::UnknownName,
                (_, Payload::Other(Keep::NameAndPayload)) => Wire::UnknownVariant,
                (_, Payload::Type(_) | Payload::Fields(_)) => {
                    let payload = self.payload(shape, variant);
                    let entries = vec![Entry::required(name, self.add(payload))];
                    Wire::Dict(Dict {
                        entries,
                        ..Dict::default()
                    })
                }
            };
            (name, self.add(wire))
        });
        Wire::OneOf(variants.collect())
    }

    fn read_enum(&mut self, shape: &'a Enum) -> Wire<'a> {
        let is_other = |variant: &Variant| matches!(variant.payload, Payload::Other(_));
        let has_other = shape.variants.iter().any(is_other);
        let tag = match &shape.tagging {
            Tagging::External => None,
            Tagging::Internal(tag) => Some(tag.as_str()),
            Tagging::Repr => {
                let numbers = shape
                    .discriminants()
                    .map(|(variant, n)| (variant.name.as_str(), n));
                let numbers: HashMap<_, _> = numbers.collect();
                let known = numbers.values().copied().collect();
                let other = shape.discriminants().find(|(variant, _)| is_other(variant));
                return Wire::Numbered {
                    numbers,
                    known,
                    other: other.map(|(_, number)| number),
                };
            }
            Tagging::Untagged => {
                let variants = shape.variants.iter().map(|variant| {
                    let payload = self.payload(shape, variant);
                    (variant.name.as_str(), self.add(payload))
                });
                return Wire::OneOf(variants.collect());
            }
        };
        let mut payloads = HashMap::new();
        for variant in shape.variants.iter().filter(|variant| !is_other(variant)) {
            let payload = match tag {
                Some(tag) => self.beside_tag(shape, variant, tag, Wire::Any),
                None => self.payload(shape, variant),
            };
            let id = self.add(payload);
            payloads.extend(
                variant
                    .aliases
                    .iter()
                    .chain([&variant.name])
                    .map(|name| (&**name, id)),
            );
        }
        Wire::Tagged {
            tag,
            payloads,
            has_other,
        }
    }

    fn payload(&mut self, shape: &'a Enum, variant: &'a Variant) -> Wire<'a> {
        match &variant.payload {
            Payload::Unit => Wire::Undefined,
            Payload::Type(ty) => self.of_type(ty),
            Payload::Fields(fields) => self.of_fields(Dict::default(), fields, shape.options),
            Payload::Other(_) => Wire::Any,
        }
    }

    /// The dictionary of an internally tagged variant.
    fn beside_tag(
        &mut self,
        shape: &'a Enum,
        variant: &'a Variant,
        tag: &'a str,
        name: Wire<'a>,
    ) -> Wire<'a> {
        let entries = vec![Entry::required(tag, self.add(name))];
        let mut dict = Dict {
            entries,
            ..Dict::default()
        };
        dict.denies_unknown = shape.options.deny_unknown_fields;
        match &variant.payload {
            Payload::Fields(fields) => return self.of_fields(dict, fields, shape.options),
            Payload::Type(ty) => match self.schema.as_struct(ty) {
                Some(inner) => return self.of_fields(dict, &inner.fields, inner.options),
                None => self.add_part(&mut dict, &variant.name, ty, Role::Flatten),
            },
            Payload::Other(Keep::NameAndPayload) => dict.rest = Some(self.relayed),
            Payload::Unit | Payload::Other(_) => {}
        }
        Wire::Dict(dict)
    }
}
