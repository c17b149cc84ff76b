//! Builds the definitions of the schema.

use std::collections::HashMap;

use bdsp_schema::{
    self as model, Definition, Enum, Integer, Keep, Omit, Options, Payload, Role, Struct, Tagging,
    Type, Variant,
};

use super::names::{self, Names};
use super::{Form, docs, symbols};
use crate::graph::{Field, Graph, Presence, Record, Shape, Strings, Tagged, TypeId};

/// A variant with more fields than this holds a struct.
const MOST_INLINE_FIELDS: usize = 8;

pub(super) fn define_all(graph: &Graph, forms: &[Form]) -> Vec<Definition> {
    let mut taken = Names::default();
    let writer = Writer {
        graph,
        forms,
        names: names::assign(graph, forms, &mut taken),
        number: taken.claim(["Number", "JsonNumber"].map(String::from)),
        non_object: taken.claim([String::from("NonObject")]),
    };
    let order = graph.reachable();
    // The docs of a type that is spelled out in a field are on the field.
    let mut is_documented = vec![false; graph.len()];
    for &id in &order {
        if let Shape::Record(record) = &graph[id].shape {
            record.fields.values().for_each(|field| {
                is_documented[field.ty.0] = graph[field.ty].label.definition().is_none()
            });
        }
    }
    let mut definitions = Vec::new();
    for (id, name) in order
        .iter()
        .filter_map(|id| Some((*id, writer.names.get(id)?)))
    {
        let mut definition = Definition::new(name, writer.shape(id));
        if !is_documented[id.0] {
            definition.docs = docs::tidy(&graph[id].docs);
        }
        definitions.push(definition);
    }
    let has_non_object = order
        .iter()
        .any(|&id| matches!(graph[id].shape, Shape::NonObject));
    if has_non_object {
        definitions.push(writer.define_non_object());
    }
    if has_non_object
        || order
            .iter()
            .any(|&id| matches!(graph[id].shape, Shape::Number))
    {
        definitions.push(writer.define_number());
    }
    definitions
}

fn payload_records(graph: &Graph, id: TypeId) -> Vec<(TypeId, &Record)> {
    let is_enum = matches!(graph[id].shape, Shape::Union(_) | Shape::Tagged(_));
    let record = |part: TypeId| match &graph[part].shape {
        Shape::Record(record) if is_enum => Some((part, record)),
        _ => None,
    };
    graph[id]
        .shape
        .parts()
        .into_iter()
        .filter_map(record)
        .collect()
}

/// `@deny_unknown_fields` is on an enum as a whole.
fn is_closed_enum(graph: &Graph, id: TypeId) -> bool {
    let is_open = matches!(&graph[id].shape, Shape::Tagged(tagged) if tagged.is_open);
    !is_open
        && payload_records(graph, id)
            .iter()
            .all(|(_, record)| record.rest.is_none())
}

/// The records of an enum that could be written as the fields of their variants.
pub(super) fn inlinable_records(graph: &Graph, id: TypeId) -> Vec<TypeId> {
    let is_closed = is_closed_enum(graph, id);
    (payload_records(graph, id).into_iter())
        .filter(|(_, record)| {
            record.fields.len() <= MOST_INLINE_FIELDS && record.rest.is_none() == is_closed
        })
        .map(|(id, _)| id)
        .collect()
}

struct Writer<'g> {
    graph: &'g Graph,
    forms: &'g [Form],
    names: HashMap<TypeId, String>,
    /// The names of the two helper types.
    number: String,
    non_object: String,
}

impl Writer<'_> {
    fn shape(&self, id: TypeId) -> model::Shape {
        match &self.graph[id].shape {
            Shape::Record(record) => {
                let mut shape = Struct::new(self.fields(record));
                shape.options.deny_unknown_fields = record.rest.is_none();
                hoist_omit_none(&mut shape.options, vec![&mut shape.fields]);
                model::Shape::Struct(shape)
            }
            Shape::Strings(strings) => model::Shape::Enum(string_enum(strings)),
            Shape::Union(union) => {
                let names = names::variant_names(self.graph, &union.members);
                let variant = |(&member, name): (&TypeId, String)| {
                    let is_written_here = !self.names.contains_key(&member);
                    let docs = if is_written_here {
                        &self.graph[member].docs
                    } else {
                        ""
                    };
                    documented(Variant::new(name, self.payload(member)), docs)
                };
                self.enumeration(
                    id,
                    Tagging::Untagged,
                    union.members.iter().zip(names).map(variant).collect(),
                )
            }
            Shape::Tagged(tagged) => self.tagged(id, tagged),
            _ if self.forms[id.0] == Form::Newtype => model::Shape::Newtype(self.written_out(id)),
            _ => model::Shape::Alias(self.written_out(id)),
        }
    }

    fn tagged(&self, id: TypeId, tagged: &Tagged) -> model::Shape {
        let mut variants = Vec::new();
        for variant in &tagged.variants {
            let payload = match variant
                .payload
                .map_or(Payload::Unit, |payload| self.payload(payload))
            {
                Payload::Fields(fields) if fields.is_empty() && tagged.tag.is_some() => {
                    Payload::Unit
                }
                payload => payload,
            };
            let is_on_payload =
                |id: TypeId| self.names.contains_key(&id) && self.graph[id].docs == variant.docs;
            let docs = if variant.payload.is_some_and(is_on_payload) {
                ""
            } else {
                &variant.docs
            };
            variants.push(documented(Variant::new(&variant.name, payload), docs));
        }
        symbols::name_variants(&mut variants);
        if tagged.is_open {
            let mut other =
                other_variant(&variants, Payload::Type(Type::map(Type::String, Type::Any)));
            other.untagged = true;
            variants.push(other);
        }
        self.enumeration(
            id,
            tagged
                .tag
                .clone()
                .map_or(Tagging::External, Tagging::Internal),
            variants,
        )
    }

    fn enumeration(&self, id: TypeId, tagging: Tagging, variants: Vec<Variant>) -> model::Shape {
        let mut shape = Enum::new(variants);
        shape.tagging = tagging;
        let has_fields = self.graph[id]
            .shape
            .parts()
            .iter()
            .any(|part| self.forms[part.0] == Form::Fields);
        shape.options.deny_unknown_fields = has_fields && is_closed_enum(self.graph, id);
        let records = shape
            .variants
            .iter_mut()
            .filter_map(|variant| match &mut variant.payload {
                Payload::Fields(fields) => Some(fields),
                _ => None,
            });
        hoist_omit_none(&mut shape.options, records.collect());
        model::Shape::Enum(shape)
    }

    fn payload(&self, id: TypeId) -> Payload {
        match &self.graph[id].shape {
            Shape::Record(record) if self.forms[id.0] == Form::Fields => {
                Payload::Fields(self.fields(record))
            }
            _ => Payload::Type(self.non_null(id)),
        }
    }

    fn fields(&self, record: &Record) -> Vec<model::Field> {
        let mut fields: Vec<_> = record
            .fields
            .iter()
            .map(|(key, field)| self.field(key, field))
            .collect();
        if let Some(values) = record.rest {
            let mut key = String::from("extra");
            while record.fields.contains_key(&key) {
                key.push_str("_fields");
            }
            let mut rest = model::Field::new(key, Type::map(Type::String, self.mention(values)));
            rest.role = Role::Rest;
            fields.push(rest);
        }
        fields
    }

    fn field(&self, key: &str, source: &Field) -> model::Field {
        let mut field = model::Field::new(key, self.mention(source.ty));
        match &source.presence {
            Presence::Required => {}
            Presence::Defaulted(value) => field.default = Some(self.literal(value, source.ty)),
            Presence::Optional if !self.graph.accepts_null(source.ty) => {
                (field.ty, field.omit) = (Type::optional(field.ty), Some(Omit::IfNone));
            }
            Presence::Optional | Presence::Exact => {
                field.ty = Type::optional(Type::optional(self.non_null(source.ty)))
            }
        }
        field.docs = docs::tidy(&match source
            .stated_default
            .as_ref()
            .filter(|_| field.default.is_none() && !source.is_required())
        {
            Some(value) => format!("{}\n\nDefault: `{value}`.", source.docs),
            None => source.docs.clone(),
        });
        field
    }

    fn literal(&self, value: &model::Literal, ty: TypeId) -> model::Literal {
        use model::Literal;
        match (self.graph.shape(ty), value) {
            (Shape::Strings(_), Literal::String(name)) => Literal::Variant(name.clone()),
            (Shape::List(item), Literal::List(items)) => Literal::List(
                items
                    .iter()
                    .map(|value| self.literal(value, *item))
                    .collect(),
            ),
            _ => value.clone(),
        }
    }

    fn mention(&self, id: TypeId) -> Type {
        match self.graph[id].is_nullable && !self.graph.holds_null(id) {
            true => Type::optional(self.non_null(id)),
            false => self.non_null(id),
        }
    }

    fn non_null(&self, id: TypeId) -> Type {
        self.names
            .get(&id)
            .map_or_else(|| self.written_out(id), Type::named)
    }

    fn written_out(&self, id: TypeId) -> Type {
        match &self.graph[id].shape {
            Shape::Never => Type::Unit,
            Shape::Bool => Type::Bool,
            Shape::Integer(width) => Type::Integer(*width),
            Shape::Float => Type::F64,
            Shape::Number => Type::named(&self.number),
            Shape::String => Type::String,
            Shape::NonObject => Type::named(&self.non_object),
            Shape::List(item) => Type::list(self.mention(*item)),
            Shape::Array(item, len) => Type::array(self.mention(*item), *len),
            Shape::Tuple(items) => {
                Type::Tuple(items.iter().map(|&item| self.mention(item)).collect())
            }
            Shape::Map(values) => Type::map(Type::String, self.mention(*values)),
            Shape::Alias(target) => self.non_null(*target),
            // All but the first have a name wherever they are mentioned.
            Shape::Any
            | Shape::Strings(_)
            | Shape::Record(_)
            | Shape::Union(_)
            | Shape::Tagged(_) => Type::Any,
        }
    }

    fn define_number(&self) -> Definition {
        let variants = [
            ("Signed", Type::Integer(Integer::I64)),
            ("Unsigned", Type::Integer(Integer::U64)),
            ("Float", Type::F64),
        ];
        untagged(
            &self.number,
            "Any number. An `f64` alone would round integers past 2^53.",
            variants,
        )
    }

    fn define_non_object(&self) -> Definition {
        let variants = [
            ("Null", Type::Unit),
            ("Bool", Type::Bool),
            ("Number", Type::named(&self.number)),
            ("String", Type::String),
            ("List", Type::list(Type::Any)),
        ];
        untagged(
            &self.non_object,
            "What a schema of objects accepts as well, if it does not state its `type`.",
            variants,
        )
    }
}

fn untagged<const N: usize>(name: &str, docs: &str, variants: [(&str, Type); N]) -> Definition {
    let variant = |(name, ty)| {
        Variant::new(
            name,
            if ty == Type::Unit {
                Payload::Unit
            } else {
                Payload::Type(ty)
            },
        )
    };
    let mut shape = Enum::new(variants.map(variant).into());
    shape.tagging = Tagging::Untagged;
    let mut definition = Definition::new(name, model::Shape::Enum(shape));
    definition.docs = docs.to_owned();
    definition
}

fn string_enum(strings: &Strings) -> Enum {
    let unit =
        |(name, docs): (&String, &String)| documented(Variant::new(name, Payload::Unit), docs);
    let mut variants: Vec<Variant> = strings.known.iter().map(unit).collect();
    symbols::name_variants(&mut variants);
    if strings.is_open {
        variants.push(other_variant(&variants, Payload::Other(Keep::Name)));
    }
    Enum::new(variants)
}

fn other_variant(known: &[Variant], payload: Payload) -> Variant {
    let mut names = Names::default();
    for variant in known {
        names.claim([variant.rust_ident()]);
    }
    Variant::new(
        names.claim(["Other", "Unlisted"].map(String::from)),
        payload,
    )
}

fn documented(mut variant: Variant, text: &str) -> Variant {
    variant.docs = docs::tidy(text);
    variant
}

/// Says `@omit_none` once for the whole type, unless some field must write its null.
fn hoist_omit_none(options: &mut Options, mut records: Vec<&mut Vec<model::Field>>) {
    let writes_null = |field: &model::Field| {
        matches!(&field.ty, Type::Optional(inner) if !matches!(**inner, Type::Optional(_)))
            && field.omit.is_none()
    };
    if !records.iter().any(|fields| fields.iter().any(writes_null)) {
        for field in records.iter_mut().flat_map(|fields| fields.iter_mut()) {
            options.omit_none |= field.omit.take().is_some();
        }
    }
}
