//! Spells the default of a field, from the value that it writes.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use bdsp_schema::{
    Definition, Enum, Field, Layout, Literal, Omit, Payload, Role, Schema, Shape, Struct, Tagging,
    Type,
};

use crate::{Dict, Value};

/// A field's default, waiting until every type is known.
#[derive(Debug)]
pub(super) struct Pending {
    pub(super) definition: usize,
    pub(super) variant: usize,
    pub(super) field: usize,
    pub(super) default: Fallback,
}

/// What is known of a default.
#[derive(Debug)]
pub(super) enum Fallback {
    Writes(Value),
    /// It cannot be written, but it is `Default::default()`.
    OfTrait,
    Unknown,
}

impl Pending {
    pub(super) fn settle(self, types: &Schema, definitions: &mut [Definition]) {
        let fields = match &mut definitions[self.definition].shape {
            Shape::Struct(shape) => &mut shape.fields,
            Shape::Enum(shape) => match &mut shape.variants[self.variant].payload {
                Payload::Fields(fields) => fields,
                _ => return,
            },
            _ => return,
        };
        let field = &mut fields[self.field];
        let is_optional = matches!(types.resolve(&field.ty), Type::Optional(_));
        let spelled = match (self.default, &field.ty) {
            (Fallback::Writes(value), ty) => literal(types, &value, ty),
            (Fallback::OfTrait, Type::Optional(_)) => Some(Literal::None),
            (Fallback::OfTrait, Type::Named(_) | Type::Array(..) | Type::Tuple(_))
            | (Fallback::Unknown, _) => None,
            (Fallback::OfTrait, _) => Some(Literal::Default),
        };
        match spelled {
            // That is what an optional field does anyway.
            Some(Literal::None) if is_optional && field.omit != Some(Omit::IfDefault) => {}
            Some(literal) => field.default = Some(literal),
            // Saying less makes `compat` cautious. A wrong default would make it wrong.
            None => {
                field.omit = field.omit.filter(|omit| *omit != Omit::IfDefault);
                note(
                    field,
                    "In Rust it has a default, which a schema cannot spell.",
                );
            }
        }
    }
}

pub(super) fn note(field: &mut Field, text: &str) {
    if !field.docs.is_empty() {
        field.docs.push_str("\n\n");
    }
    field.docs.push_str(text);
}

fn literal(types: &Schema, value: &Value, ty: &Type) -> Option<Literal> {
    let ty = types.resolve(ty);
    if let Some(shape) = types.as_enum(ty) {
        return variant(value, shape).map(Literal::Variant);
    }
    if let Some(shape) = types.as_struct(ty) {
        return record(types, value, shape);
    }
    Some(match (value, ty) {
        (Value::Undefined, _) => Literal::None,
        (_, Type::Optional(inner)) => literal(types, value, inner)?,
        (Value::Bool(value), _) => Literal::Bool(*value),
        (Value::Integer(value), _) => Literal::Integer(*value),
        (Value::F64(value), _) => Literal::Float(*value),
        (Value::F32(value), Type::F32) => Literal::Float(shortest(*value)),
        (Value::String(text), _) => Literal::String(text.clone()),
        (Value::DateTime(instant), Type::DateTime) => Literal::Integer(instant.millis().into()),
        (Value::Binary(bytes), Type::Array(..)) if bytes.iter().all(|&byte| byte == 0) => {
            Literal::Default
        }
        (Value::Binary(bytes), _) if types.is_binary(ty) => Literal::List(
            bytes
                .iter()
                .map(|&byte| Literal::Integer(byte.into()))
                .collect(),
        ),
        (Value::List(items), Type::Set(item)) => {
            let items = items.iter().map(|value| literal(types, value, item));
            let mut items: Vec<_> = items.collect::<Option<_>>()?;
            // A `HashSet` writes its items in another order each time.
            items.sort_by_cached_key(|item| match item {
                Literal::Integer(number) => (*number, String::new()),
                other => (0, other.to_string()),
            });
            Literal::List(items)
        }
        (Value::List(items), _) => {
            let item_type = |index: usize| match ty {
                Type::List(item) | Type::Array(item, _) => Some(&**item),
                Type::Tuple(items) => items.get(index),
                _ => Some(&Type::Any),
            };
            let items = items
                .iter()
                .enumerate()
                .map(|(index, item)| literal(types, item, item_type(index)?));
            Literal::List(items.collect::<Option<_>>()?)
        }
        (Value::Dict(entries), Type::Map(keys, values)) => {
            map(types, entries.iter(), keys, values)?
        }
        (Value::Dict(entries), _) => map(types, entries.iter(), &Type::String, &Type::Any)?,
        _ => return None,
    })
}

/// The double with the fewest digits that rounds to `single`: `0.1`, not `0.10000000149011612`.
fn shortest(single: f32) -> f64 {
    let double = single.to_string().parse::<f64>().ok();
    double
        .filter(|&double| double as f32 == single)
        .unwrap_or(single.into())
}

fn map<'v>(
    types: &Schema,
    entries: impl Iterator<Item = (&'v str, &'v Value)>,
    keys: &Type,
    values: &Type,
) -> Option<Literal> {
    let entry = |(key, value): (&str, &Value)| {
        let key = match types.as_enum(keys) {
            Some(shape) if shape.tagging == Tagging::Repr => {
                variant(&Value::Integer(key.parse().ok()?), shape)?
            }
            Some(shape) => variant(&Value::String(key.into()), shape)?,
            None => key.into(),
        };
        Some((key, literal(types, value, values)?))
    };
    let mut entries: Vec<(String, Literal)> = entries.map(entry).collect::<Option<_>>()?;
    // A `HashMap` writes its keys in another order each time.
    if keys != &Type::String || values != &Type::Any {
        entries.sort_by(|a, b| a.0.cmp(&b.0));
    }
    Some(Literal::Dict(entries))
}

/// The name of the unit variant that writes `value`.
fn variant(value: &Value, shape: &Enum) -> Option<String> {
    let is_unit = |name: &str| shape.unit_variants().any(|unit| unit.name == name);
    let mut units = shape
        .discriminants()
        .filter(|(variant, _)| is_unit(&variant.name));
    let found = units.find(|(variant, number)| match (&shape.tagging, value) {
        (Tagging::Repr, Value::Integer(written)) => written == number,
        (Tagging::Untagged, Value::Undefined) => true,
        _ if variant.untagged => matches!(value, Value::Undefined),
        (Tagging::External, Value::String(name)) => *name == variant.name,
        (Tagging::Internal(tag) | Tagging::Adjacent { tag, .. }, Value::Dict(entries)) => {
            matches!(entries.get(tag), Some(Value::String(name)) if *name == variant.name)
        }
        _ => false,
    });
    found.map(|(variant, _)| variant.name.clone())
}

fn record(types: &Schema, value: &Value, shape: &Struct) -> Option<Literal> {
    match (value, shape.options.layout) {
        (Value::List(items), Layout::List) => {
            let fields = shape.fields.iter().zip(items);
            let entries = fields
                .map(|(field, item)| Some((field.key.clone(), literal(types, item, &field.ty)?)));
            entries.collect::<Option<_>>().map(Literal::Dict)
        }
        (Value::Dict(entries), Layout::Dict) => {
            let mut left: Vec<_> = entries.iter().collect();
            let literal = take_fields(types, &mut left, shape)?;
            left.is_empty().then_some(literal)
        }
        _ => None,
    }
}

/// Takes the entries of `shape`'s fields out of `left`.
fn take_fields(types: &Schema, left: &mut Vec<(&str, &Value)>, shape: &Struct) -> Option<Literal> {
    let mut entries = Vec::new();
    let (keyed, spread): (Vec<_>, Vec<_>) = shape
        .fields
        .iter()
        .partition(|field| field.role == Role::Keyed);
    for field in keyed {
        let is_optional = matches!(types.resolve(&field.ty), Type::Optional(_));
        match left.iter().position(|(key, _)| *key == field.key) {
            Some(index) => entries.push((
                field.key.clone(),
                literal(types, left.remove(index).1, &field.ty)?,
            )),
            None if field.omit == Some(Omit::IfDefault) => {}
            None if is_optional => entries.push((field.key.clone(), Literal::None)),
            None if field.omit == Some(Omit::IfEmpty) => {
                entries.push((field.key.clone(), Literal::Default))
            }
            None => return None,
        }
    }
    for field in spread {
        let literal = match (types.resolve(&field.ty), types.as_struct(&field.ty)) {
            (_, Some(inner)) => take_fields(types, left, inner)?,
            (Type::Optional(_), _) if left.is_empty() => Literal::None,
            (ty, _) => {
                let rest: Dict = left
                    .drain(..)
                    .map(|(key, value)| (String::from(key), value.clone()))
                    .collect();
                literal(types, &Value::Dict(rest), ty)?
            }
        };
        entries.push((field.key.clone(), literal));
    }
    Some(Literal::Dict(entries))
}
