//! The types of one schema, and the questions that take more than one of them to answer.

use std::collections::{BTreeSet, HashSet};
use std::ops::Index;

use super::types::{Enum, Keep, Payload, Record, Role, Tagging, Type, TypeId};
use super::value::Value;
use crate::model::Integer;

/// A schema with its names looked up, its annotations applied and its defaults evaluated.
///
/// `model[id]` is the [`Type`] that decides the bytes, behind any aliases and newtypes. A generator,
/// which also needs the names, asks for [`definition`](Self::definition) first.
#[derive(Debug, Clone)]
pub struct Model {
    pub(super) definitions: Vec<Definition>,
    pub(super) constants: Vec<Constant>,
    /// For each [`TypeId`], its position in `types`.
    pub(super) targets: Vec<usize>,
    pub(super) types: Vec<Type>,
}

/// A named type.
#[derive(Debug, Clone)]
pub struct Definition {
    /// The type.
    pub id: TypeId,
    /// The name in the schema.
    pub name: String,
    /// The name in Rust.
    pub rust_name: String,
    /// The doc comment, its lines joined by `\n`.
    pub docs: String,
    /// Whether it only renames or wraps another type.
    pub kind: DefinitionKind,
}

/// A named value. The defaults and lengths that name it hold a copy.
#[derive(Debug, Clone)]
pub struct Constant {
    /// The name in the schema.
    pub name: String,
    /// The name in Rust.
    pub rust_name: String,
    /// The doc comment, its lines joined by `\n`.
    pub docs: String,
    /// A boolean, a number, a string, binary, a datetime or an enum.
    pub ty: TypeId,
    /// The value.
    pub value: Value,
}

/// How a [`Definition`] comes by its bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DefinitionKind {
    /// It is another name for this type.
    Alias(TypeId),
    /// It is a type of its own, with the bytes of this one.
    Newtype(TypeId),
    /// It is a [`Type::Struct`] or a [`Type::Enum`].
    Own,
}

/// How the keys of a map are spelled. On the wire all are strings.
#[derive(Debug, Clone, Copy)]
pub enum MapKey<'a> {
    /// As they are, in the order of their bytes.
    String,
    /// In decimal, in numeric order.
    Integer(Integer),
    /// As the names of these variants, in declared order.
    Name(&'a Enum),
    /// As the numbers of these variants, in decimal and in numeric order.
    Number(&'a Enum),
}

/// The keys that a type may take from a dictionary that it shares.
#[derive(Debug, Clone, Default)]
pub struct Keys<'a> {
    /// Those that it names: keys, aliases, tags, and the names of externally tagged variants.
    pub named: BTreeSet<&'a str>,
    /// Whether some value of it also takes keys that it does not name.
    pub is_open: bool,
}

impl Index<TypeId> for Model {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[self.targets[id.0]]
    }
}

impl Model {
    /// Every named type, in the order of the schema.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// Every constant, in the order of the schema.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    /// Adds a type that no definition names.
    pub(crate) fn push(&mut self, ty: Type) -> TypeId {
        self.targets.push(self.types.len());
        self.types.push(ty);
        TypeId(self.targets.len() - 1)
    }

    /// The definition that `id` names. `None` if the type is spelled out, as `list<u8>` is.
    pub fn definition(&self, id: TypeId) -> Option<&Definition> {
        self.definitions.get(id.0)
    }

    /// The type at the end of the aliases and newtypes of `id`.
    pub fn target(&self, id: TypeId) -> TypeId {
        TypeId(self.targets[id.0])
    }

    /// Every type, in the order of [`TypeId::index`].
    pub fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.type_count()).map(TypeId)
    }

    /// How many types there are.
    pub fn type_count(&self) -> usize {
        self.targets.len()
    }

    /// How the keys of a map are spelled if they have this type.
    pub fn map_key(&self, key: TypeId) -> MapKey<'_> {
        if let Type::Integer(integer) = &self[key] {
            return MapKey::Integer(*integer);
        }
        let Type::Enum(shape) = &self[key] else {
            return MapKey::String;
        };
        match shape.tagging {
            Tagging::External => MapKey::Name(shape),
            Tagging::Repr => MapKey::Number(shape),
            Tagging::Internal(_) | Tagging::Adjacent { .. } | Tagging::Untagged => MapKey::String,
        }
    }

    /// The keys that `ty` may take when it is flattened, or stands beside a tag.
    pub fn keys(&self, ty: TypeId) -> Keys<'_> {
        fn add<'a>(record: &'a Record, keys: &mut Keys<'a>, pending: &mut Vec<TypeId>) {
            for field in &record.fields {
                match field.role {
                    Role::Keyed => keys.named.extend(field.keys()),
                    Role::Flatten | Role::Rest => pending.push(field.ty),
                }
            }
        }

        let (mut keys, mut pending, mut seen) = (Keys::default(), vec![ty], HashSet::new());
        while let Some(id) = pending.pop() {
            match &self[id] {
                _ if !seen.insert(id) => {}
                Type::Optional(inner) => pending.push(*inner),
                Type::Map(..) | Type::Any => keys.is_open = true,
                Type::Struct(record) => add(record, &mut keys, &mut pending),
                Type::Enum(shape) => {
                    // How many variants have their payloads under a key.
                    let nested = match &shape.tagging {
                        Tagging::External => {
                            keys.named.extend(shape.names.keys().map(String::as_str));
                            keys.is_open |= shape.other.is_some();
                            shape.tagged_count()
                        }
                        Tagging::Adjacent { tag, content } => {
                            keys.named.extend([tag, content].map(String::as_str));
                            shape.tagged_count()
                        }
                        Tagging::Internal(tag) => {
                            keys.named.insert(tag);
                            0
                        }
                        Tagging::Untagged | Tagging::Repr => 0,
                    };
                    for variant in &shape.variants[nested..] {
                        match &variant.payload {
                            Payload::Type(payload) => pending.push(*payload),
                            Payload::Fields(record) => add(record, &mut keys, &mut pending),
                            Payload::Other(Keep::NameAndPayload) => keys.is_open = true,
                            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => {}
                        }
                    }
                }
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
                | Type::Tuple(_) => {}
            }
        }
        keys
    }

    /// Whether `value` is what `= default` stands for in a field of type `ty`.
    pub fn is_default(&self, ty: TypeId, value: &Value) -> bool {
        match value {
            Value::Undefined | Value::None => true,
            _ if matches!(self[ty], Type::Any) => false,
            Value::Some(_) => false,
            Value::Bool(value) => !value,
            Value::Integer(number) => *number == 0,
            Value::F32(number) => number.to_bits() == 0,
            Value::F64(number) => number.to_bits() == 0,
            Value::DateTime(millis) => *millis == 0,
            Value::String(text) => text.is_empty(),
            Value::Map(entries) => entries.is_empty(),
            Value::Bytes(bytes) => match self[ty] {
                Type::Bytes { len: Some(_), .. } => bytes.iter().all(|&byte| byte == 0),
                _ => bytes.is_empty(),
            },
            Value::List(items) => match &self[ty] {
                Type::Tuple(types) => {
                    (types.iter().zip(items)).all(|(&ty, item)| self.is_default(ty, item))
                }
                _ => items.is_empty(),
            },
            Value::Repeat(item, _) => {
                matches!(self[ty], Type::Array(ty, _) if self.is_default(ty, item))
            }
            Value::Struct(values) => matches!(&self[ty], Type::Struct(record)
            if record.fields.iter().zip(values).all(|(field, value)| {
                (field.missing.value()).map_or_else(|| self.is_default(field.ty, value), |own| own == value)
            })),
            Value::Variant(position) => matches!(&self[ty], Type::Enum(shape)
                if shape.variants.iter().position(|variant| variant.payload.is_unit()) == Some(*position)),
        }
    }
}
