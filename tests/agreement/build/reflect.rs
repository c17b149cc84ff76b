//! Emits `Reflect` for generated types, as calls of the macros in `src/data.rs`.

use bdsp_schema::{Definition, Field, Keep, Payload, Schema, Shape, Type};

use crate::random::LONG_TUPLE;

/// The impls for `code`, which was generated from `schema`.
pub(crate) fn impls(schema: &Schema, code: &str) -> String {
    let mut impls = String::new();
    for definition in schema.definitions() {
        impls += &implement(definition);
        let stand_in = format!("{}Tuple{LONG_TUPLE}", definition.rust_ident());
        if code.contains(&format!("struct {stand_in}<")) {
            let parameters: String = (0..LONG_TUPLE).map(|index| format!("P{index},")).collect();
            let members = positions(LONG_TUPLE);
            impls += &format!("reflect_struct!({stand_in}<{parameters}> {members});\n");
        }
    }
    impls
}

fn implement(definition: &Definition) -> String {
    let name = definition.rust_ident();
    match &definition.shape {
        Shape::Alias(_) => String::new(),
        Shape::Newtype(ty) => format!("reflect_struct!({name}<> {});\n", unnamed(ty)),
        Shape::Struct(shape) => format!("reflect_struct!({name}<> {});\n", named(&shape.fields)),
        Shape::Enum(shape) => {
            let variants: String = (shape.variants.iter().enumerate())
                .map(|(index, variant)| {
                    let members = payload(&variant.payload);
                    format!("{index} {} {members}", variant.rust_ident())
                })
                .collect();
            format!("reflect_enum!({name} {variants});\n")
        }
        other => panic!("cannot reflect {other:?}"),
    }
}

fn payload(payload: &Payload) -> String {
    match payload {
        Payload::Unit | Payload::Other(Keep::Nothing) => positions(0),
        Payload::Other(Keep::Name) => positions(1),
        Payload::Other(Keep::NameAndPayload) => positions(2),
        Payload::Type(ty) => unnamed(ty),
        Payload::Fields(fields) => named(fields),
        other => panic!("cannot reflect {other:?}"),
    }
}

fn named(fields: &[Field]) -> String {
    members(fields.iter().map(Field::rust_ident))
}

fn unnamed(ty: &Type) -> String {
    match ty {
        Type::Tuple(items) => positions(items.len()),
        _ => positions(1),
    }
}

fn positions(count: usize) -> String {
    members((0..count).map(|index| index.to_string()))
}

/// A pattern that binds each member, such as `{ id: m0, name: m1, }`.
fn members(names: impl Iterator<Item = String>) -> String {
    let bind = |(index, name)| format!("{name}: m{index}, ");
    format!("{{ {}}} ", names.enumerate().map(bind).collect::<String>())
}
