//! What a value must be like for a variant to read it, so that an untagged enum can pass over the
//! others: a trial that fails throws, which is slow.

use std::collections::{BTreeSet, HashSet};

use bdsp_schema::resolved::{
    Enum, Layout, Missing, Model, Payload, Record, Role, Tagging, Type, TypeId,
};

use crate::typescript::enums::untagged;

/// As the runtime names them.
pub(super) type Kinds = BTreeSet<&'static str>;

const NUMBERS: &[&str] = &["integer", "float"];
const ALL: &[&str] = &[
    "binary",
    "boolean",
    "datetime",
    "dictionary",
    "float",
    "integer",
    "list",
    "string",
    "undefined",
];

pub(super) fn of_payload(model: &Model, payload: &Payload) -> Kinds {
    let (mut kinds, mut pending, mut seen) = (Kinds::new(), Vec::new(), HashSet::new());
    kinds.extend(payload_itself(payload, &mut pending));
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        let own: &[&str] = match &model[id] {
            Type::Unit => &["undefined"],
            Type::Bool => &["boolean"],
            Type::Integer(_) | Type::F32 | Type::F64 => NUMBERS,
            Type::String => &["string"],
            Type::DateTime => &["datetime"],
            Type::Any => ALL,
            Type::Bytes { .. } => &["binary", "list"],
            Type::List(_) | Type::Set(_) | Type::Array(..) | Type::Tuple(_) => &["list"],
            Type::Map(..) => &["dictionary"],
            Type::Struct(record) => of_record(record),
            Type::Optional(inner) => {
                pending.push(*inner);
                &["undefined"]
            }
            Type::Enum(shape) => {
                for variant in untagged(shape) {
                    kinds.extend(payload_itself(&variant.payload, &mut pending));
                }
                of_tagged(shape)
            }
        };
        kinds.extend(own);
    }
    kinds
}

/// Those of the variants that are told by a name or a number.
pub(super) fn of_tagged(shape: &Enum) -> &'static [&'static str] {
    match shape.tagging {
        Tagging::External => &["dictionary", "string"],
        Tagging::Internal(_) | Tagging::Adjacent { .. } => &["dictionary"],
        Tagging::Repr => NUMBERS,
        Tagging::Untagged => &[],
    }
}

/// Keys that a dictionary must have for the variant to read it.
pub(super) fn required_keys<'m>(model: &'m Model, payload: &'m Payload) -> Vec<&'m str> {
    let record = match payload {
        Payload::Fields(record) => record,
        Payload::Type(ty) => {
            let Type::Struct(record) = &model[*ty] else {
                return Vec::new();
            };
            record
        }
        Payload::Unit | Payload::Other(_) => return Vec::new(),
    };
    let mut keys = Vec::new();
    for field in &record.fields {
        let has_one_key =
            record.layout == Layout::Dict && field.role == Role::Keyed && field.aliases.is_empty();
        if has_one_key && field.missing == Missing::Required {
            keys.push(field.key.as_str());
        }
    }
    keys
}

fn payload_itself(payload: &Payload, pending: &mut Vec<TypeId>) -> &'static [&'static str] {
    match payload {
        Payload::Unit => &["undefined"],
        Payload::Fields(record) => of_record(record),
        Payload::Other(_) => ALL,
        Payload::Type(ty) => {
            pending.push(*ty);
            &[]
        }
    }
}

fn of_record(record: &Record) -> &'static [&'static str] {
    match record.layout {
        Layout::Dict => &["dictionary"],
        Layout::List => &["list"],
    }
}
