//! What the types of a model write, or what they read, in forms that can be compared.

use std::ops::{Index, RangeInclusive};

use super::mixed::Version;
use crate::Integer;
use crate::resolved::{
    Enum, Field, Keep, Layout, Missing, Model, Payload, Record, Role, Tagging, Type, TypeId,
    Unknown, Value, Variant,
};

/// An index into [`Wires`].
pub(super) type WireId = usize;

pub(super) const UNDEFINED: WireId = 0;
pub(super) const STRING: WireId = 1;
pub(super) const ANY: WireId = 2;
const FIRST_TYPE: WireId = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Write,
    Read,
}

pub(super) struct Wires<'a> {
    pub model: &'a Model,
    direction: Direction,
    wires: Vec<Wire<'a>>,
}

pub(super) enum Wire<'a> {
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
    /// Any one of the variants. Every enum is written so; an untagged one is read so.
    OneOf(&'a Enum, Vec<WireId>),
    /// Written: the name of a variant.
    Name(&'a str),
    /// Written: the number of a variant.
    Number(&'a Variant),
    /// Written: the name that an `@other` variant took from a writer that knew more.
    UnknownName,
    /// Written: the same with its payload, if it had one.
    UnknownVariant,
    /// Written: a variant of an untagged enum.
    Untagged(Choice<'a>),
    /// Read: a variant by its name. There is a payload for each variant; beside a tag, it is the
    /// whole dictionary.
    Tagged(&'a Enum, Option<&'a str>, Vec<WireId>),
    /// Read: a variant by its number.
    Numbered(&'a Enum),
}

/// The variant of an untagged enum that a writer holds, which the wire does not show.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub shape: &'a Enum,
    pub position: usize,
    /// The enum, in either direction.
    pub whole: WireId,
    pub payload: WireId,
}

pub(super) struct List<'a> {
    /// The first items, each with the name of its field if it has one.
    pub leading: Vec<(Option<&'a str>, WireId)>,
    /// All later items. A reader without this skips them.
    pub repeated: Option<WireId>,
    pub len: RangeInclusive<usize>,
    pub is_binary: bool,
}

#[derive(Clone, Default)]
pub(super) struct Dict<'a> {
    pub entries: Vec<Entry<'a>>,
    /// In the order they are read.
    pub parts: Vec<Part<'a>>,
    pub denies_unknown: bool,
    pub reserved: Vec<&'a [String]>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub key: &'a str,
    pub value: WireId,
    /// The writer may leave it out, or the reader can do without it.
    pub may_be_missing: bool,
    /// A tag, or the name of a variant, has none.
    pub field: Option<&'a Field>,
    /// It is in a flattened part that comes after a map, so that map takes it as well.
    pub is_behind_map: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Map(Map),
    /// Anything else that is flattened, with the name of its field.
    Flattened(&'a str, WireId),
}

/// Entries that no field names.
#[derive(Clone, Copy)]
pub(super) struct Map {
    pub key: WireId,
    pub value: WireId,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The program puts them there.
    Own,
    /// They only pass through, on their way from a writer that knew more.
    Relayed,
    /// It is one entry that passes through: the variant that a flattened `@other` keeps.
    RelayedVariant,
    /// There are none, and no later map has any: an optional part that would take them all is none.
    Withheld,
}

impl<'a> Entry<'a> {
    pub(super) fn required(key: &'a str, value: WireId) -> Self {
        Self {
            key,
            value,
            may_be_missing: false,
            field: None,
            is_behind_map: false,
        }
    }

    /// The key and its aliases.
    pub(super) fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let aliases = self.field.into_iter().flat_map(|field| &field.aliases);
        std::iter::once(self.key).chain(aliases.map(String::as_str))
    }
}

impl<'a> Dict<'a> {
    pub(super) fn of_entry(entry: Entry<'a>) -> Self {
        Self {
            entries: vec![entry],
            ..Self::default()
        }
    }

    pub(super) fn of_part(part: Part<'a>) -> Self {
        Self {
            parts: vec![part],
            ..Self::default()
        }
    }

    /// The maps that may have entries.
    pub(super) fn maps(&self) -> impl Iterator<Item = Map> {
        let maps = self.parts.iter().filter_map(|part| match part {
            Part::Map(map) => Some(*map),
            Part::Flattened(..) => None,
        });
        maps.take_while(|map| map.origin != Origin::Withheld)
    }

    /// Each part that is not a map, with its position and its name.
    pub(super) fn flattened(&self) -> impl Iterator<Item = (usize, &'a str, WireId)> {
        (self.parts.iter().enumerate()).filter_map(|(position, part)| match *part {
            Part::Map(_) => None,
            Part::Flattened(name, id) => Some((position, name, id)),
        })
    }
}

impl List<'_> {
    pub(super) fn item(&self, index: usize) -> Option<WireId> {
        (self.leading.get(index).map(|&(_, item)| item)).or(self.repeated)
    }
}

impl Map {
    pub(super) fn of_any(value: WireId, origin: Origin) -> Self {
        let key = STRING;
        Self { key, value, origin }
    }
}

impl<'a> Index<WireId> for Wires<'a> {
    type Output = Wire<'a>;

    fn index(&self, id: WireId) -> &Wire<'a> {
        &self.wires[id]
    }
}

impl<'a> Wires<'a> {
    pub(super) fn new(version: &'a Version, direction: Direction) -> Self {
        let model = &version.model;
        let mut wires = vec![Wire::Undefined, Wire::String];
        wires.resize_with(FIRST_TYPE + model.type_count(), || Wire::Any);
        let mut this = Self {
            model,
            direction,
            wires,
        };
        for ty in model.ids().filter(|&ty| model.target(ty) == ty) {
            let id = this.id(ty);
            this.wires[id] = this.of_type(version.ty(ty), id);
        }
        this
    }

    pub(super) fn id(&self, ty: TypeId) -> WireId {
        FIRST_TYPE + self.model.target(ty).index()
    }

    fn add(&mut self, wire: Wire<'a>) -> WireId {
        self.wires.push(wire);
        self.wires.len() - 1
    }

    fn of_type(&mut self, ty: &'a Type, id: WireId) -> Wire<'a> {
        let items = |item, len: Option<usize>, is_binary| {
            Wire::List(List {
                leading: Vec::new(),
                repeated: Some(self.id(item)),
                len: len.map_or(0..=usize::MAX, |len| len..=len),
                is_binary,
            })
        };
        match ty {
            Type::Unit => Wire::Undefined,
            Type::Bool => Wire::Bool,
            Type::Integer(integer) => Wire::Integer(*integer),
            Type::F32 => Wire::F32,
            Type::F64 => Wire::F64,
            Type::String => Wire::String,
            Type::DateTime => Wire::DateTime,
            Type::Any => Wire::Any,
            Type::Optional(some) => Wire::Optional(self.id(*some)),
            Type::Bytes { item, len } => items(*item, *len, true),
            Type::List(item) | Type::Set(item) => items(*item, None, false),
            Type::Array(item, len) => items(*item, Some(*len), false),
            Type::Tuple(items) => {
                let leading = items.iter().map(|&item| (None, self.id(item)));
                positions(leading.collect(), items.len()..=items.len())
            }
            Type::Map(key, value) => Wire::Dict(Dict::of_part(self.map(*key, *value, Origin::Own))),
            Type::Struct(record) => self.of_record(record),
            Type::Enum(shape) => match self.direction {
                Direction::Write => self.written_enum(shape, id),
                Direction::Read => self.read_enum(shape),
            },
        }
    }

    fn map(&self, key: TypeId, value: TypeId, origin: Origin) -> Part<'a> {
        let (key, value) = (self.id(key), self.id(value));
        Part::Map(Map { key, value, origin })
    }

    fn of_record(&self, record: &'a Record) -> Wire<'a> {
        let fields = &record.fields;
        match record.layout {
            Layout::Dict => Wire::Dict(self.of_keys(record)),
            Layout::List => {
                let required = fields
                    .iter()
                    .rposition(|it| it.missing == Missing::Required);
                let required = required.map_or(0, |position| position + 1);
                let leading = fields.iter().map(|it| (Some(&*it.key), self.id(it.ty)));
                let len = match (self.direction, record.unknown) {
                    (Direction::Write, _) => fields.len()..=fields.len(),
                    (Direction::Read, Unknown::Deny) => required..=fields.len(),
                    (Direction::Read, Unknown::Skip) => required..=usize::MAX,
                };
                positions(leading.collect(), len)
            }
        }
    }

    fn of_keys(&self, record: &'a Record) -> Dict<'a> {
        let keyed = record
            .fields
            .iter()
            .filter(|field| field.role == Role::Keyed);
        let part = |(_, field): (_, &'a Field)| match (field.role, &self.model[field.ty]) {
            (Role::Rest, Type::Map(key, value)) => self.map(*key, *value, Origin::Relayed),
            (Role::Keyed | Role::Flatten | Role::Rest, _) => {
                Part::Flattened(&field.key, self.id(field.ty))
            }
        };
        Dict {
            entries: keyed.map(|field| self.entry(field)).collect(),
            parts: record.parts().map(part).collect(),
            denies_unknown: record.unknown == Unknown::Deny,
            reserved: vec![&record.reserved],
        }
    }

    fn entry(&self, field: &'a Field) -> Entry<'a> {
        let (ty, may_be_missing) = match self.direction {
            Direction::Read => (field.present, field.missing != Missing::Required),
            Direction::Write if field.omitted.contains(&Value::None) => {
                (self.model[field.ty].part(0).unwrap_or(field.ty), true)
            }
            Direction::Write => (field.ty, !field.omitted.is_empty()),
        };
        Entry {
            may_be_missing,
            field: Some(field),
            ..Entry::required(&field.key, self.id(ty))
        }
    }

    fn written_enum(&mut self, shape: &'a Enum, whole: WireId) -> Wire<'a> {
        let variants = shape
            .variants
            .iter()
            .enumerate()
            .map(|(position, variant)| {
                let name = match variant.payload {
                    Payload::Other(Keep::Name | Keep::NameAndPayload) => Wire::UnknownName,
                    _ => Wire::Name(&variant.name),
                };
                let wire = match (&shape.tagging, &variant.payload) {
                    (Tagging::Repr, _) => Wire::Number(variant),
                    (Tagging::Untagged, _) => Wire::Untagged(Choice {
                        shape,
                        position,
                        whole,
                        payload: self.payload(variant),
                    }),
                    (Tagging::Internal(tag) | Tagging::Adjacent { tag, .. }, _) => {
                        let tag = Entry::required(tag, self.add(name));
                        return self.beside_tag(shape, variant, tag);
                    }
                    (
                        Tagging::External,
                        Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name),
                    ) => name,
                    (Tagging::External, Payload::Other(Keep::NameAndPayload)) => {
                        Wire::UnknownVariant
                    }
                    (Tagging::External, Payload::Type(_) | Payload::Fields(_)) => {
                        let entry = Entry::required(&variant.name, self.payload(variant));
                        Wire::Dict(Dict::of_entry(entry))
                    }
                };
                self.add(wire)
            });
        Wire::OneOf(shape, variants.collect())
    }

    fn read_enum(&mut self, shape: &'a Enum) -> Wire<'a> {
        let variants = shape.variants.iter();
        match &shape.tagging {
            Tagging::Repr => Wire::Numbered(shape),
            Tagging::Untagged => Wire::OneOf(shape, variants.map(|it| self.payload(it)).collect()),
            Tagging::External => {
                Wire::Tagged(shape, None, variants.map(|it| self.payload(it)).collect())
            }
            Tagging::Internal(tag) | Tagging::Adjacent { tag, .. } => {
                let dicts =
                    variants.map(|it| self.beside_tag(shape, it, Entry::required(tag, ANY)));
                Wire::Tagged(shape, Some(tag), dicts.collect())
            }
        }
    }

    fn payload(&mut self, variant: &'a Variant) -> WireId {
        match &variant.payload {
            Payload::Unit => UNDEFINED,
            Payload::Type(ty) => self.id(*ty),
            Payload::Fields(record) => self.add(self.of_record(record)),
            Payload::Other(_) => ANY,
        }
    }

    /// The entries that hold the payload of an adjacently tagged variant.
    fn under_key(&mut self, variant: &'a Variant, key: &'a str) -> Dict<'a> {
        let is_read = self.direction == Direction::Read;
        let may_be_missing = match &variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) if !is_read => {
                return Dict::default();
            }
            Payload::Unit | Payload::Other(_) => true,
            Payload::Type(ty) => is_read && matches!(self.model[*ty], Type::Optional(_)),
            Payload::Fields(_) => false,
        };
        Dict::of_entry(Entry {
            may_be_missing,
            ..Entry::required(key, self.payload(variant))
        })
    }

    /// The dictionary of a variant whose name stands under a key.
    fn beside_tag(&mut self, shape: &'a Enum, variant: &'a Variant, tag: Entry<'a>) -> WireId {
        let mut dict = match (&shape.tagging, &variant.payload) {
            (Tagging::Adjacent { content, .. }, _) => self.under_key(variant, content),
            (_, Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name)) => Dict::default(),
            (_, Payload::Type(ty)) => Dict::of_part(Part::Flattened(&variant.name, self.id(*ty))),
            (_, Payload::Fields(record)) => self.of_keys(record),
            (_, Payload::Other(Keep::NameAndPayload)) => {
                Dict::of_part(Part::Map(Map::of_any(ANY, Origin::Relayed)))
            }
        };
        dict.entries.insert(0, tag);
        dict.reserved = vec![&shape.reserved];
        dict.denies_unknown =
            shape.unknown == Unknown::Deny && !matches!(variant.payload, Payload::Other(_));
        self.add(Wire::Dict(dict))
    }
}

fn positions(leading: Vec<(Option<&str>, WireId)>, len: RangeInclusive<usize>) -> Wire<'_> {
    Wire::List(List {
        leading,
        repeated: None,
        len,
        is_binary: false,
    })
}
