//! How a variant looks in TypeScript, and what the fields of a record are called there.

use std::collections::HashSet;
use std::iter;

use bdsp_schema::resolved::{Enum, Keep, Payload, Record, Role, Tagging, Variant};

use super::syntax::{self, entry, string};

/// The TypeScript of an enum's variants.
pub(super) enum Form {
    /// Their names, as none holds anything. An unknown name that is kept is that string.
    Strings,
    Objects(Properties),
}

/// What the properties of a variant's object are called.
pub(super) struct Properties {
    /// It holds the variant's name, and `switch` narrows by it.
    pub(super) tag: String,
    /// It holds the payload, unless that is fields which stand beside the tag.
    pub(super) value: String,
    /// It holds the name that `@other` keeps.
    pub(super) name: String,
}

impl Form {
    pub(super) fn of(shape: &Enum) -> Self {
        let is_name = |variant: &Variant| match variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => true,
            Payload::Type(_) | Payload::Fields(_) | Payload::Other(Keep::NameAndPayload) => false,
        };
        let (tag, value) = match &shape.tagging {
            Tagging::External | Tagging::Repr
                if !shape.has_untagged() && shape.variants.iter().all(is_name) =>
            {
                return Self::Strings;
            }
            Tagging::External | Tagging::Repr | Tagging::Untagged => ("type", "value"),
            Tagging::Internal(tag) => (tag.as_str(), "value"),
            Tagging::Adjacent { tag, content } => (tag.as_str(), content.as_str()),
        };
        let mut taken = HashSet::from([tag.to_owned()]);
        Self::Objects(Properties {
            tag: tag.to_owned(),
            value: free(value, &mut taken),
            name: free("name", &mut taken),
        })
    }

    /// `variant` as an expression. `name` gives the name that `@other` keeps, and `value` the payload.
    pub(super) fn literal(&self, variant: &Variant, name: &str, value: &str) -> String {
        let Self::Objects(properties) = self else {
            return match keeps_name(variant) {
                true => name.to_owned(),
                false => string(&variant.name),
            };
        };
        let mut entries = vec![entry(&properties.tag, &string(&variant.name))];
        entries.extend(keeps_name(variant).then(|| entry(&properties.name, name)));
        entries.extend(has_value(variant).then(|| entry(&properties.value, value)));
        syntax::object(&entries)
    }
}

pub(super) fn keeps_name(variant: &Variant) -> bool {
    matches!(
        variant.payload,
        Payload::Other(Keep::Name | Keep::NameAndPayload)
    )
}

fn has_value(variant: &Variant) -> bool {
    match variant.payload {
        Payload::Type(_) | Payload::Fields(_) | Payload::Other(Keep::NameAndPayload) => true,
        Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => false,
    }
}

/// The tag that `variant` shares its dictionary with, if it does.
pub(super) fn inner_tag<'m>(shape: &'m Enum, variant: &Variant) -> Option<&'m str> {
    match &shape.tagging {
        Tagging::Internal(tag) => (!variant.is_untagged).then_some(tag),
        Tagging::External | Tagging::Adjacent { .. } | Tagging::Untagged | Tagging::Repr => None,
    }
}

/// The variants that have a name or a number of their own on the wire.
pub(super) fn known(shape: &Enum) -> impl Iterator<Item = &Variant> {
    let is_other = |variant: &Variant| matches!(variant.payload, Payload::Other(_));
    (shape.variants.iter()).filter(move |it| !it.is_untagged && !is_other(it))
}

pub(super) fn untagged(shape: &Enum) -> &[Variant] {
    &shape.variants[shape.tagged_count()..]
}

/// The names that `variant` answers to, as string literals.
pub(super) fn labels(variant: &Variant) -> Vec<String> {
    let names = iter::once(&variant.name).chain(&variant.aliases);
    names.map(|name| string(name)).collect()
}

/// What the constants of a variant are named after.
pub(super) fn owner(enum_name: &str, variant: &Variant) -> String {
    format!("{enum_name}${}", variant.rust_name)
}

/// The property of each field: its key. A flattened field gives way to a key or a tag of its name.
pub(super) fn field_names(record: &Record, tag: Option<&str>) -> Vec<String> {
    let keyed = record.fields.iter().filter(|it| it.role == Role::Keyed);
    let keys = keyed.map(|field| field.key.as_str()).chain(tag);
    let mut taken = keys.map(str::to_owned).collect();
    let names = record.fields.iter().map(|field| match field.role {
        Role::Keyed => field.key.clone(),
        Role::Flatten | Role::Rest => free(&field.key, &mut taken),
    });
    names.collect()
}

fn free(name: &str, taken: &mut HashSet<String>) -> String {
    let mut name = name.to_owned();
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}
