//! What a generated type encodes without an error reads back equal, but for the documented cases.

use bdsp_agreement::Data;
use bdsp_runtime::{Dict, Value};
use bdsp_schema::{Enum, Field, Keep, Omit, Payload, Role, Schema, Shape, Tagging, Type};

use crate::random::records;
use crate::report::{Failure, Report};
use crate::values::from_members;
use crate::versions::{families, root};

#[test]
fn what_encodes_reads_back_equal() {
    let mut report = Report::default();
    for family in families() {
        for version in &family.versions {
            for sample in &version.samples {
                let (schema, written) = (&version.schema, &sample.data);
                let outcome = match (version.generated.read)(&sample.bytes) {
                    Ok(read) if read == *written => Ok("values that are equal"),
                    Ok(read) if is_documented(schema, &root(), written, &read) => {
                        Ok("values that differ as documented")
                    }
                    Ok(read) => Err(Failure::misread(written, &read)),
                    // An earlier variant has taken a flattened value, and left some of its keys.
                    Err(error)
                        if error.to_string().contains("unknown key")
                            && flattens_untagged(schema) =>
                    {
                        Ok("values that differ as documented")
                    }
                    Err(error) => Err(Failure::new(
                        "it cannot be read back",
                        format!("written: {written:?}\n{error}"),
                    )),
                };
                report.record(family, version, &sample.bytes, outcome);
            }
        }
    }
    report.finish(&["values that are equal"]);
}

/// Whether each difference is an earlier variant of an untagged enum, or the default of a field
/// that was left out for being empty.
fn is_documented(schema: &Schema, ty: &Type, written: &Data, read: &Data) -> bool {
    let all = |types: &mut dyn Iterator<Item = &Type>| {
        let (written, read) = (written.items(), read.items());
        written.len() == read.len()
            && (types.zip(written).zip(read)).all(|((ty, w), r)| is_documented(schema, ty, w, r))
    };
    match (ty, written, read) {
        _ if written == read => true,
        (Type::Named(name), ..) => {
            in_shape(schema, &schema.get(name).unwrap().shape, written, read)
        }
        (Type::Optional(inner), Data::Optional(Some(written)), Data::Optional(Some(read))) => {
            is_documented(schema, inner, written, read)
        }
        (Type::List(item) | Type::Array(item, _), ..) => all(&mut std::iter::repeat(&**item)),
        (Type::Tuple(items), ..) => all(&mut items.iter()),
        (Type::Map(_, value), Data::Map(written), Data::Map(read)) => {
            written.len() == read.len()
                && (written.iter().zip(read))
                    .all(|(w, r)| w.0 == r.0 && is_documented(schema, value, &w.1, &r.1))
        }
        _ => false,
    }
}

fn in_shape(schema: &Schema, shape: &Shape, written: &Data, read: &Data) -> bool {
    let in_members = |ty| {
        let [written, read] = [written, read].map(|data| from_members(data.items()));
        is_documented(schema, ty, &written, &read)
    };
    match (shape, written, read) {
        (Shape::Alias(ty), ..) => is_documented(schema, ty, written, read),
        (Shape::Newtype(ty), ..) => in_members(ty),
        (Shape::Struct(shape), ..) => in_fields(schema, &shape.fields, written, read),
        (Shape::Enum(shape), Data::Variant(ours, _), Data::Variant(theirs, _)) => {
            match &shape.variants[*ours].payload {
                _ if theirs != ours => is_untagged(shape, *ours) && theirs < ours,
                Payload::Type(ty) => in_members(ty),
                Payload::Fields(fields) => in_fields(schema, fields, written, read),
                Payload::Other(Keep::NameAndPayload) => {
                    let (written, read) = (written.items(), read.items());
                    written[0] == read[0] && became_empty(&written[1], &read[1])
                }
                _ => false,
            }
        }
        _ => false,
    }
}

fn is_untagged(shape: &Enum, variant: usize) -> bool {
    shape.tagging == Tagging::Untagged || shape.variants[variant].untagged
}

fn flattens_untagged(schema: &Schema) -> bool {
    let has_untagged = |shape: &Enum| (0..shape.variants.len()).any(|at| is_untagged(shape, at));
    let mut definitions = schema.definitions().to_vec();
    (definitions.iter_mut())
        .flat_map(|definition| records(&mut definition.shape))
        .flatten()
        .filter(|field| field.role == Role::Flatten)
        .any(|field| match &field.ty {
            Type::Optional(inner) => schema.as_enum(inner).is_some_and(has_untagged),
            ty => schema.as_enum(ty).is_some_and(has_untagged),
        })
}

fn in_fields(schema: &Schema, fields: &[Field], written: &Data, read: &Data) -> bool {
    let is_empty = |data: &Data| match data {
        Data::Plain(Value::String(text)) => text.is_empty(),
        Data::Items(items) => items.is_empty(),
        Data::Map(entries) => entries.is_empty(),
        _ => false,
    };
    (fields.iter().zip(written.items()).zip(read.items())).all(|((field, written), read)| {
        (field.omit == Some(Omit::IfEmpty) && is_empty(written))
            || (field.role == Role::Flatten && became_empty(written, read))
            || is_documented(schema, &field.ty, written, read)
    })
}

/// An `any` that shares a dictionary writes no entries for undefined, and reads those as `{}`.
fn became_empty(written: &Data, read: &Data) -> bool {
    *written == Data::Plain(Value::Undefined) && *read == Data::Plain(Value::Dict(Dict::new()))
}
