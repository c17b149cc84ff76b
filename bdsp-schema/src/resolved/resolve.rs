//! From a schema as it is written to its [`Model`]. Each annotation gets its meaning here.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::evaluate::Evaluator;
use super::model::{Constant, Definition, DefinitionKind, Model};
use super::types::{
    Enum, Field, Keep, Layout, Missing, Payload, Record, Role, Tagging, Type, TypeId, Unknown,
    Variant,
};
use super::value::Value;
use crate::model::{self as written, Integer, Literal, Omit, Options, Schema, Shape};

impl Model {
    /// Resolves `schema`, which need not have been checked: a name with no definition is `any`, and
    /// a default that does not fit is no default.
    pub fn new(schema: &Schema) -> Self {
        Self::with_root(schema, &written::Type::Any).0
    }

    /// Like [`new`](Self::new), and also resolves `root`, a type that may use the schema's names.
    pub fn with_root(schema: &Schema, root: &written::Type) -> (Self, TypeId) {
        let mut resolver = Resolver {
            schema,
            evaluator: Evaluator::new(schema),
            types: vec![Type::Any; schema.definitions().len()],
        };
        let definitions: Vec<_> = (schema.definitions().iter().zip(0..))
            .map(|(definition, position)| resolver.definition(definition, TypeId(position)))
            .collect();
        let constants = (schema.constants().iter())
            .filter_map(|constant| resolver.constant(constant))
            .collect();
        let root = resolver.ty(root);
        let mut model = Self {
            targets: targets(&definitions, resolver.types.len()),
            definitions,
            constants,
            types: resolver.types,
        };
        model.assign_owners();
        (model, root)
    }

    /// Notes in each record which field owns which key, now that the flattened types are known.
    fn assign_owners(&mut self) {
        for position in 0..self.definitions.len() {
            let mut ty = self.types[position].clone();
            if let Type::Struct(record) = &mut ty {
                record.owners = self.owners(record);
            } else if let Type::Enum(shape) = &mut ty {
                for variant in &mut shape.variants {
                    if let Payload::Fields(record) = &mut variant.payload {
                        record.owners = self.owners(record);
                    }
                }
            }
            self.types[position] = ty;
        }
    }

    fn owners(&self, record: &Record) -> BTreeMap<String, usize> {
        let keyed = (record.fields.iter().enumerate())
            .filter(|(_, field)| field.role == Role::Keyed)
            .flat_map(|(position, field)| field.keys().map(move |key| (key, position)));
        let flattened = record.parts().flat_map(|(position, field)| {
            (self.keys(field.ty).named.into_iter()).map(move |key| (key, position))
        });
        let mut owners = BTreeMap::new();
        for (key, position) in keyed.chain(flattened) {
            owners.entry(key.to_owned()).or_insert(position);
        }
        owners
    }
}

/// For each type, the one at the end of its aliases and newtypes.
fn targets(definitions: &[Definition], count: usize) -> Vec<usize> {
    let step = |&index: &usize| match definitions.get(index)?.kind {
        DefinitionKind::Alias(target) | DefinitionKind::Newtype(target) => Some(target.0),
        DefinitionKind::Own => None,
    };
    // In an unchecked schema the chain may be a circle. It then ends on an alias, which is `any`.
    let end = |index| std::iter::successors(Some(index), step).take(definitions.len() + 1);
    (0..count)
        .map(|index| end(index).last().unwrap_or(index))
        .collect()
}

struct Resolver<'a> {
    schema: &'a Schema,
    evaluator: Evaluator<'a>,
    /// The definitions' types, then those that are spelled out.
    types: Vec<Type>,
}

impl<'a> Resolver<'a> {
    fn definition(&mut self, definition: &'a written::Definition, id: TypeId) -> Definition {
        let kind = match &definition.shape {
            Shape::Alias(target) => DefinitionKind::Alias(self.ty(target)),
            Shape::Newtype(target) => DefinitionKind::Newtype(self.ty(target)),
            Shape::Struct(shape) => {
                let reserved = shape.reserved.as_slice().into();
                let record = self.record(&shape.fields, shape.options, &reserved);
                self.types[id.0] = Type::Struct(record);
                DefinitionKind::Own
            }
            Shape::Enum(shape) => {
                self.types[id.0] = Type::Enum(self.enumeration(shape));
                DefinitionKind::Own
            }
        };
        Definition {
            id,
            name: definition.name.clone(),
            rust_name: definition.rust_ident(),
            docs: definition.docs.clone(),
            kind,
        }
    }

    fn constant(&mut self, constant: &written::Constant) -> Option<Constant> {
        Some(Constant {
            name: constant.name.clone(),
            rust_name: constant.rust_ident(),
            docs: constant.docs.clone(),
            value: self.evaluate(&constant.ty, &constant.value)?,
            ty: self.ty(&constant.ty),
        })
    }

    fn ty(&mut self, ty: &written::Type) -> TypeId {
        let resolved = match ty {
            written::Type::Named(name) => match self.schema.position(name) {
                Some(position) => return TypeId(position),
                None => Type::Any,
            },
            written::Type::Unit => Type::Unit,
            written::Type::Bool => Type::Bool,
            written::Type::Integer(integer) => Type::Integer(*integer),
            written::Type::F32 => Type::F32,
            written::Type::F64 => Type::F64,
            written::Type::String => Type::String,
            written::Type::DateTime => Type::DateTime,
            written::Type::Any => Type::Any,
            written::Type::Bytes => self.bytes(&written::Type::Integer(Integer::U8), None),
            written::Type::List(item) if self.schema.is_binary(ty) => self.bytes(item, None),
            written::Type::Array(item, len) if self.schema.is_binary(ty) => {
                self.bytes(item, Some(*len))
            }
            written::Type::Optional(inner) => Type::Optional(self.ty(inner)),
            written::Type::List(item) => Type::List(self.ty(item)),
            written::Type::Set(item) => Type::Set(self.ty(item)),
            written::Type::Array(item, len) => Type::Array(self.ty(item), *len),
            written::Type::Tuple(items) => {
                Type::Tuple(items.iter().map(|item| self.ty(item)).collect())
            }
            written::Type::Map(key, value) => Type::Map(self.ty(key), self.ty(value)),
        };
        self.types.push(resolved);
        TypeId(self.types.len() - 1)
    }

    fn bytes(&mut self, item: &written::Type, len: Option<usize>) -> Type {
        let item = self.ty(item);
        Type::Bytes { item, len }
    }

    fn record(
        &mut self,
        fields: &'a [written::Field],
        options: Options,
        reserved: &Arc<[String]>,
    ) -> Record {
        Record {
            layout: match options.layout {
                written::Layout::Dict => Layout::Dict,
                written::Layout::List => Layout::List,
            },
            unknown: unknown(options),
            fields: fields
                .iter()
                .map(|each| self.field(each, options))
                .collect(),
            reserved: Arc::clone(reserved),
            owners: BTreeMap::new(),
        }
    }

    fn field(&mut self, field: &'a written::Field, options: Options) -> Field {
        let role = match field.role {
            written::Role::Keyed => Role::Keyed,
            written::Role::Flatten => Role::Flatten,
            written::Role::Rest => Role::Rest,
        };
        let missing = match &field.default {
            Some(literal) => (self.evaluate(&field.ty, literal)).map(Missing::Default),
            None => matches!(self.schema.resolve(&field.ty), written::Type::Optional(_))
                .then_some(Missing::None),
        };
        let missing = missing.unwrap_or(Missing::Required);

        let ty = self.ty(&field.ty);
        let (mut present, mut omitted) = (ty, Vec::new());
        if role == Role::Keyed && options.layout == written::Layout::Dict {
            if let Some(inner) = self.inside_option(&field.ty) {
                let is_twice_optional = self.inside_option(inner).is_some();
                if is_twice_optional {
                    present = self.ty(inner);
                }
                // A struct's `@omit_none` spares a field whose missing key stands for a value.
                if is_twice_optional || options.omit_none && missing.value() == Some(&Value::None) {
                    omitted.push(Value::None);
                }
            }
            omitted.extend(field.omit.and_then(|omit| match omit {
                Omit::IfNone => Some(Value::None),
                Omit::IfEmpty => self.evaluate(&field.ty, &Literal::Default),
                Omit::IfDefault => missing.value().cloned(),
            }));
            omitted.dedup();
        }
        Field {
            key: field.key.clone(),
            aliases: field.aliases.clone(),
            rust_name: field.rust_ident(),
            docs: field.docs.clone(),
            role,
            ty,
            present,
            missing,
            omitted,
        }
    }

    fn evaluate(&mut self, ty: &written::Type, literal: &Literal) -> Option<Value> {
        self.evaluator.evaluate(ty, &mut literal.clone()).ok()
    }

    /// What `ty` holds if it is an `Option` in Rust, as a newtype of one is not.
    fn inside_option(&self, ty: &'a written::Type) -> Option<&'a written::Type> {
        match self.schema.unalias(ty) {
            written::Type::Optional(inner) => Some(inner),
            _ => None,
        }
    }

    fn enumeration(&mut self, shape: &'a written::Enum) -> Enum {
        let reserved = shape.reserved.as_slice().into();
        let variants: Vec<_> = (shape.discriminants())
            .map(|(variant, number)| self.variant(variant, number, shape, &reserved))
            .collect();
        let is_all_untagged = variants.first().is_some_and(|first| first.is_untagged);
        let tagging = match shape.tagging.clone() {
            _ if is_all_untagged => Tagging::Untagged,
            written::Tagging::External => Tagging::External,
            written::Tagging::Internal(tag) => Tagging::Internal(tag),
            written::Tagging::Adjacent { tag, content } => Tagging::Adjacent { tag, content },
            written::Tagging::Untagged => Tagging::Untagged,
            written::Tagging::Repr => Tagging::Repr,
        };
        // The options are those of named keys, so an enum that has none ignores them.
        let has_keys = matches!(tagging, Tagging::Adjacent { .. })
            || (variants.iter()).any(|each| matches!(each.payload, Payload::Fields(_)));
        Enum {
            unknown: match has_keys {
                true => unknown(shape.options),
                false => Unknown::Skip,
            },
            reserved,
            ..Enum::new(tagging, variants)
        }
    }

    fn variant(
        &mut self,
        variant: &'a written::Variant,
        number: i128,
        shape: &written::Enum,
        reserved: &Arc<[String]>,
    ) -> Variant {
        Variant {
            name: variant.name.clone(),
            aliases: variant.aliases.clone(),
            rust_name: variant.rust_ident(),
            docs: variant.docs.clone(),
            number,
            is_untagged: shape.is_untagged(variant),
            payload: match &variant.payload {
                written::Payload::Unit => Payload::Unit,
                written::Payload::Type(ty) => Payload::Type(self.ty(ty)),
                written::Payload::Fields(fields) => {
                    Payload::Fields(self.record(fields, shape.options, reserved))
                }
                written::Payload::Other(keep) => Payload::Other(match keep {
                    written::Keep::Nothing => Keep::Nothing,
                    written::Keep::Name => Keep::Name,
                    written::Keep::NameAndPayload => Keep::NameAndPayload,
                }),
            },
        }
    }
}

fn unknown(options: Options) -> Unknown {
    match options.deny_unknown_fields {
        true => Unknown::Deny,
        false => Unknown::Skip,
    }
}
