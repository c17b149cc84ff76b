//! The values that a schema gives, as expressions.

use bdsp_schema::resolved::{Record, Type, TypeId, Value};

use super::context::{Context, MAX_SAFE, exact};
use super::enums::{Form, field_names};
use super::syntax::{self, array, arrow, entry, string};

/// An integer of the schema that a `number` would round.
pub(super) struct Unsafe(pub(super) i128);

pub(super) type Code = Result<String, Unsafe>;

impl Context<'_> {
    /// An expression that makes `value` anew, so that no two results share a list or an object.
    pub(super) fn literal(&self, id: TypeId, value: &Value) -> Code {
        let ty = &self.model[id];
        let is_any = matches!(ty, Type::Any);
        // The parts of an `any` are `any`.
        let part = |index| ty.part(index).unwrap_or(id);
        Ok(match value {
            Value::Undefined | Value::None => "null".to_owned(),
            Value::Some(inner) => self.literal(part(0), inner)?,
            Value::Bool(value) => value.to_string(),
            Value::Integer(number) => self.integer(ty, *number)?,
            Value::F32(number) => float(f64::from(*number)),
            Value::F64(number) => float(*number),
            Value::String(text) => string(text),
            Value::Bytes(bytes) if bytes.iter().all(|&byte| byte == 0) => {
                format!("new Uint8Array({})", bytes.len())
            }
            Value::Bytes(bytes) => {
                let bytes = Vec::from_iter(bytes.iter().map(u8::to_string));
                format!("new Uint8Array([{}])", bytes.join(", "))
            }
            Value::DateTime(millis) => format!("new Date({millis})"),
            Value::List(items) => {
                let literal = |(index, item)| self.literal(part(index), item);
                let items = Result::<Vec<_>, _>::from_iter(items.iter().enumerate().map(literal));
                match ty {
                    Type::Set(item) => format!("new Set<{}>({})", self.ty(*item), array(items?)),
                    _ => array(items?),
                }
            }
            Value::Repeat(item, len) => {
                let head = format!("(): {}", self.ty(part(0)));
                let item = arrow(&head, &self.literal(part(0), item)?);
                format!("Array.from({{ length: {len} }}, {item})")
            }
            Value::Map(entries) if is_any => self.object(id, entries)?,
            Value::Map(entries) => self.map(part(0), part(1), entries)?,
            Value::Struct(values) => {
                let Type::Struct(record) = ty else {
                    unreachable!("the model evaluates a default for its type")
                };
                self.fields(record, values)?
            }
            Value::Variant(position) => {
                let Type::Enum(shape) = ty else {
                    unreachable!("the model evaluates a default for its type")
                };
                Form::of(shape).literal(&shape.variants[*position], "", "")
            }
        })
    }

    fn integer(&self, ty: &Type, number: i128) -> Code {
        let Type::Integer(integer) = ty else {
            return Ok(exact(number));
        };
        match self.is_bigint(*integer) {
            true => Ok(format!("{number}n")),
            false if (-MAX_SAFE..=MAX_SAFE).contains(&number) => Ok(number.to_string()),
            false => Err(Unsafe(number)),
        }
    }

    fn object(&self, any: TypeId, entries: &[(Value, Value)]) -> Code {
        let mut all = Vec::new();
        for (key, value) in entries {
            let Value::String(key) = key else {
                unreachable!("the keys of a dictionary are strings")
            };
            all.push(entry(key, &self.literal(any, value)?));
        }
        Ok(syntax::object(&all))
    }

    fn map(&self, keys: TypeId, values: TypeId, entries: &[(Value, Value)]) -> Code {
        let mut pairs = Vec::new();
        for (key, value) in entries {
            pairs.push(array([
                self.literal(keys, key)?,
                self.literal(values, value)?,
            ]));
        }
        let pairs = (!pairs.is_empty()).then(|| array(pairs));
        let (keys, values) = (self.ty(keys), self.ty(values));
        Ok(format!(
            "new Map<{keys}, {values}>({})",
            pairs.unwrap_or_default()
        ))
    }

    fn fields(&self, record: &Record, values: &[Value]) -> Code {
        let mut entries = Vec::new();
        let names = field_names(record, None);
        for ((field, name), value) in record.fields.iter().zip(names).zip(values) {
            // The outer none of a `T??` is a property that is not there.
            if field.present == field.ty || *value != Value::None {
                entries.push(entry(&name, &self.literal(field.ty, value)?));
            }
        }
        Ok(syntax::object(&entries))
    }
}

fn float(number: f64) -> String {
    match number {
        f64::INFINITY => "Infinity".to_owned(),
        f64::NEG_INFINITY => "-Infinity".to_owned(),
        _ => format!("{number:?}").trim_end_matches(".0").to_owned(),
    }
}
