//! The declarations of types.

use bdsp_schema::resolved::{
    Definition, DefinitionKind, Enum, Field, Keep, Payload, Record, Role, Type, TypeId, Value,
    Variant,
};

use super::context::Context;
use super::enums::{Form, field_names, inner_tag, keeps_name};
use super::syntax::{self, docs, indent, property, string};

impl Context<'_> {
    pub(super) fn declaration(&self, definition: &Definition) -> String {
        let name = self.suffix(definition.id);
        let declaration = match (definition.kind, &self.model[definition.id]) {
            (DefinitionKind::Alias(target) | DefinitionKind::Newtype(target), _) => {
                format!("type {name} = {};", self.ty(target))
            }
            (DefinitionKind::Own, Type::Struct(record)) if !record.fields.is_empty() => {
                let head = format!("interface {name} {{");
                syntax::column(&head, &self.members(record, None), ';', "}")
            }
            (DefinitionKind::Own, Type::Enum(shape)) if !shape.variants.is_empty() => {
                format!("type {name} =\n{};", indent(&self.union(shape)))
            }
            (DefinitionKind::Own, _) => format!("type {name} = {};", self.spelled(definition.id)),
        };
        format!("{}export {declaration}", docs(&definition.docs))
    }

    /// A mention of the type.
    pub(super) fn ty(&self, id: TypeId) -> String {
        (self.name(id)).map_or_else(|| self.spelled(id), str::to_owned)
    }

    fn spelled(&self, id: TypeId) -> String {
        match &self.model[id] {
            Type::Unit => "null".to_owned(),
            Type::Bool => "boolean".to_owned(),
            Type::Integer(integer) if self.is_bigint(*integer) => "bigint".to_owned(),
            Type::Integer(_) | Type::F32 | Type::F64 => "number".to_owned(),
            Type::String => "string".to_owned(),
            Type::DateTime => self.global("Date"),
            Type::Any => "v1.Value".to_owned(),
            Type::Bytes { .. } => self.global("Uint8Array"),
            Type::Optional(inner) => match self.ty(*inner) {
                inner if inner == "null" || inner.ends_with(" | null") => inner,
                inner => inner + " | null",
            },
            Type::List(item) | Type::Array(item, _) => self.array_of(*item),
            Type::Set(item) => format!("{}<{}>", self.global("Set"), self.ty(*item)),
            Type::Tuple(items) => {
                let items = Vec::from_iter(items.iter().map(|item| self.ty(*item)));
                format!("[{}]", items.join(", "))
            }
            Type::Map(key, value) => {
                let (key, value) = (self.ty(*key), self.ty(*value));
                format!("{}<{key}, {value}>", self.global("Map"))
            }
            Type::Struct(record) => self.record(record),
            // One that has variants is declared as a union.
            Type::Enum(_) => "never".to_owned(),
        }
    }

    pub(super) fn array_of(&self, item: TypeId) -> String {
        match self.name(item).is_none() && self.is_optional(item) {
            true => format!("({})[]", self.ty(item)),
            false => format!("{}[]", self.ty(item)),
        }
    }

    fn record(&self, record: &Record) -> String {
        match record.fields[..] {
            // TypeScript takes `{}` for any value at all.
            [] => format!("{}<string, never>", self.global("Record")),
            _ => syntax::object_type(&self.members(record, None)),
        }
    }

    fn members(&self, record: &Record, tag: Option<&str>) -> Vec<String> {
        let member = |(field, name): (&Field, String)| {
            let mark = if self.may_be_absent(field) { "?" } else { "" };
            let (name, ty) = (property(&name), self.ty(field.present));
            format!("{}{name}{mark}: {ty}", docs(&field.docs))
        };
        let names = field_names(record, tag);
        record.fields.iter().zip(names).map(member).collect()
    }

    /// Whether an object may lack the field's property, which then means none.
    pub(super) fn may_be_absent(&self, field: &Field) -> bool {
        match field.role {
            Role::Keyed => field.present != field.ty || field.missing.value() == Some(&Value::None),
            Role::Flatten | Role::Rest => self.is_optional(field.ty),
        }
    }

    fn union(&self, shape: &Enum) -> String {
        let form = Form::of(shape);
        let members = shape.variants.iter().map(|variant| {
            let ty = self.variant(shape, &form, variant).replace('\n', "\n  ");
            format!("{}| {ty}", docs(&variant.docs))
        });
        Vec::from_iter(members).join("\n")
    }

    fn variant(&self, shape: &Enum, form: &Form, variant: &Variant) -> String {
        let properties = match form {
            // A plain `string` would swallow the known names, and an editor would offer none.
            Form::Strings if keeps_name(variant) => return "(string & {})".to_owned(),
            Form::Strings => return string(&variant.name),
            Form::Objects(properties) => properties,
        };
        let member = |name: &str, ty: &str| format!("{}: {ty}", property(name));
        let mut members = vec![member(&properties.tag, &string(&variant.name))];
        members.extend(keeps_name(variant).then(|| member(&properties.name, "string")));
        match (&variant.payload, inner_tag(shape, variant)) {
            (Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name), _) => {}
            (Payload::Type(ty), _) => members.push(member(&properties.value, &self.ty(*ty))),
            (Payload::Fields(record), Some(tag)) => members.extend(self.members(record, Some(tag))),
            (Payload::Fields(record), None) => {
                members.push(member(&properties.value, &self.record(record)));
            }
            (Payload::Other(Keep::NameAndPayload), _) => {
                members.push(member(&properties.value, "v1.Value"));
            }
        }
        syntax::object_type(&members)
    }
}
