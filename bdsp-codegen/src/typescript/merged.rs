//! Flattened structs whose fields are read and written as if they were their holder's own. The
//! runtime's way with parts serves any type, and is several times slower.

use bdsp_schema::resolved::{Field, Layout, Model, Record, Role, Type, TypeId, Unknown};

use super::syntax::is_inherited;

/// Each holder repeats the code of its parts, so only this many fields are merged into one.
const MAX_FIELDS: usize = 100;

/// The keys of one dictionary, if they are all known.
pub(super) struct Merged<'m> {
    /// The fields that have keys, in the order they are written.
    pub(super) keyed: Vec<&'m Field>,
    pub(super) unknown: Unknown,
    /// How many more fields may be merged.
    room: usize,
}

impl<'m> Merged<'m> {
    /// `None` unless every part of `record`, at any depth, is a struct that is always there.
    pub(super) fn of(model: &'m Model, record: &'m Record) -> Option<Self> {
        let mut merged = Self {
            keyed: Vec::new(),
            unknown: Unknown::Skip,
            room: MAX_FIELDS + record.fields.len(),
        };
        merged.add(model, record)?;
        Some(merged)
    }

    fn add(&mut self, model: &'m Model, record: &'m Record) -> Option<()> {
        self.room = self.room.checked_sub(record.fields.len())?;
        if record.unknown == Unknown::Deny {
            self.unknown = Unknown::Deny;
        }
        for field in &record.fields {
            match field.role {
                Role::Keyed => self.keyed.push(field),
                // An inherited name gets a variable, which a field of the part might want too.
                Role::Flatten if !is_inherited(&field.key) => {
                    self.add(model, dictionary(model, field.ty)?)?;
                }
                Role::Flatten | Role::Rest => return None,
            }
        }
        Some(())
    }
}

/// The fields of `id`, if it is a struct that can be merged into a dictionary.
pub(super) fn mergeable(model: &Model, id: TypeId) -> Option<&Record> {
    dictionary(model, id).filter(|record| Merged::of(model, record).is_some())
}

/// Whether `record` needs the runtime's way with parts.
pub(super) fn has_parts(model: &Model, record: &Record) -> bool {
    Merged::of(model, record).is_none()
}

fn dictionary(model: &Model, id: TypeId) -> Option<&Record> {
    let Type::Struct(record) = &model[id] else {
        return None;
    };
    (record.layout == Layout::Dict).then_some(record)
}
