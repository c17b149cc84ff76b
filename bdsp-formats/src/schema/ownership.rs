//! Refuses a key that one part of a dictionary writes, and that another would read back.
//!
//! Generated code asks the same of its parts, through `Encode::key_claim`.

use std::collections::HashSet;

use bdsp_schema::resolved::{Enum, Keep, Model, Payload, Record, Role, Tagging, Type, TypeId};

use super::data::{Data, Fields};
use super::messages::mismatch;
use crate::{Error, text};

/// What the reader of a part does with a key, whether or not the part wrote it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    Leaves,
    /// It takes the key for its variant, if that stands before the variant's own entry.
    TakesIfFirst,
    /// It takes all that no earlier part has, like a map.
    TakesAll,
    Names,
}

/// The claims of one part on every key.
#[derive(Default)]
struct Part<'m> {
    names: HashSet<&'m str>,
    variant_names: HashSet<&'m str>,
    takes_first: bool,
    takes_all: bool,
    /// The types that were asked with no value. Each gives the same answer every time.
    asked: HashSet<TypeId>,
}

/// Who owns the keys of one record's value.
pub(super) struct Owners<'m> {
    record: &'m Record,
    /// Each with the position of its field, in the order of reading.
    parts: Vec<(usize, Part<'m>)>,
}

impl<'m> Owners<'m> {
    pub(super) fn of(model: &'m Model, Fields { record, values }: &Fields<'m>) -> Self {
        let parts = record.parts().map(|(position, field)| {
            let mut part = Part::default();
            part.add(model, field.ty, Some(&values[position]));
            (position, part)
        });
        Self {
            record,
            parts: parts.collect(),
        }
    }

    /// Checks a key that the part in the field at `writer` wrote.
    pub(super) fn check(&self, writer: usize, key: &str) -> Result<(), Error> {
        let owner = self.rival(writer, key).map(|owner| {
            let key = text::quote(key);
            format!("a flattened part has the key {key}, which belongs to {owner}")
        });
        owner.map_or(Ok(()), |message| Err(mismatch(message)))
    }

    fn rival(&self, writer: usize, key: &str) -> Option<&'static str> {
        const FIELD: &str = "a field";
        if (self.record.owner(key)).is_some_and(|owner| owner.role == Role::Keyed) {
            return Some(FIELD);
        }
        let at = self.parts.iter().position(|part| part.0 == writer)?;
        let (earlier, [(_, own), later @ ..]) = self.parts.split_at(at) else {
            return None;
        };
        let is_named_later = || later.iter().any(|(_, it)| it.claim(key) == Claim::Names);
        if own.claim(key) != Claim::Names && is_named_later() {
            return Some(FIELD);
        }
        (earlier.iter()).find_map(|(position, part)| match part.claim(key) {
            Claim::Names => Some(FIELD),
            // A `@rest` field is read last, but may be written first.
            Claim::TakesIfFirst if *position > writer => Some(FIELD),
            Claim::TakesAll => {
                Some("an earlier flattened part, which takes every key; put that part last")
            }
            Claim::Leaves | Claim::TakesIfFirst => None,
        })
    }
}

impl<'m> Part<'m> {
    fn claim(&self, key: &str) -> Claim {
        if self.names.contains(key) {
            Claim::Names
        } else if self.takes_all {
            Claim::TakesAll
        } else if self.takes_first || self.variant_names.contains(key) {
            Claim::TakesIfFirst
        } else {
            Claim::Leaves
        }
    }

    /// `data` is `None` within an optional part that is none.
    fn add(&mut self, model: &'m Model, ty: TypeId, data: Option<&Data<'m>>) {
        if data.is_none() && !self.asked.insert(ty) {
            return;
        }
        match (&model[ty], data) {
            (Type::Optional(inner), Some(Data::Some(data))) => self.add(model, *inner, Some(data)),
            (Type::Optional(inner), _) => self.add(model, *inner, None),
            (Type::Struct(record), _) => self.add_record(model, record, data),
            (Type::Enum(shape), Some(Data::Variant(variant))) => {
                self.add_variant(model, shape, variant.position, &variant.payload);
            }
            (Type::Enum(shape), _) => self.add_absent_enum(model, shape),
            (Type::Map(..) | Type::Any, _) => self.takes_all = true,
            (
                Type::Unit
                | Type::Bool
                | Type::Integer(_)
                | Type::F32
                | Type::F64
                | Type::String
                | Type::DateTime
                | Type::Bytes { .. }
                | Type::List(_)
                | Type::Set(_)
                | Type::Array(..)
                | Type::Tuple(_),
                _,
            ) => {}
        }
    }

    fn add_record(&mut self, model: &'m Model, record: &'m Record, data: Option<&Data<'m>>) {
        for (position, field) in record.fields.iter().enumerate() {
            match (field.role, data) {
                (Role::Keyed, _) => self.names.extend(field.keys()),
                (Role::Flatten | Role::Rest, Some(Data::Record(fields))) => {
                    self.add(model, field.ty, Some(&fields.values[position]));
                }
                (Role::Flatten | Role::Rest, _) => self.add(model, field.ty, None),
            }
        }
    }

    fn add_payload(&mut self, model: &'m Model, payload: &'m Payload, data: Option<&Data<'m>>) {
        match payload {
            Payload::Type(ty) => self.add(model, *ty, data),
            Payload::Fields(record) => self.add_record(model, record, data),
            Payload::Other(Keep::NameAndPayload) => self.takes_all = true,
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => {}
        }
    }

    fn add_variant(&mut self, model: &'m Model, shape: &'m Enum, position: usize, data: &Data<'m>) {
        let payload = &shape.variants[position].payload;
        match shape.tagging_of(position) {
            Tagging::External if shape.other == Some(position) => {
                self.names.extend(known_names(shape));
                self.takes_first = true;
            }
            Tagging::External => self.variant_names.extend(known_names(shape)),
            Tagging::Internal(tag) => {
                self.names.insert(tag);
                self.add_payload(model, payload, Some(data));
            }
            Tagging::Adjacent { tag, content } => self.names.extend([&**tag, content]),
            Tagging::Untagged => self.add_payload(model, payload, Some(data)),
            Tagging::Repr => {}
        }
    }

    /// With no value, a reader looks for a tag or a name, and then tries each untagged variant.
    fn add_absent_enum(&mut self, model: &'m Model, shape: &'m Enum) {
        match &shape.tagging {
            Tagging::External => {
                self.names.extend(known_names(shape));
                self.takes_all |= shape.other.is_some();
            }
            Tagging::Internal(tag) => _ = self.names.insert(tag),
            Tagging::Adjacent { tag, content } => self.names.extend([&**tag, content]),
            Tagging::Untagged | Tagging::Repr => {}
        }
        for variant in &shape.variants[shape.tagged_count()..] {
            self.add_payload(model, &variant.payload, None);
        }
    }
}

fn known_names(shape: &Enum) -> impl Iterator<Item = &str> {
    (shape.variants.iter())
        .flat_map(|variant| variant.aliases.iter().chain([&variant.name]))
        .map(String::as_str)
        .filter(|name| shape.named(name).is_some())
}
