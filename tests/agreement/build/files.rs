//! Writes a schema to files, in spellings that must not change what it means.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io, mem};

use bdsp_schema::{Definition, Literal, Schema, Shape, Type};

use crate::random::records;

/// Writes `schema` as it is printed.
pub(crate) fn plain(schema: &Schema, folder: &Path, name: &str) -> io::Result<PathBuf> {
    let path = folder.join(format!("{name}.bdspschema"));
    fs::write(&path, schema.to_string())?;
    Ok(path)
}

/// Writes `schema` to two files that import each other, with constants for what they can stand for.
pub(crate) fn scattered(schema: &Schema, folder: &Path, name: &str) -> io::Result<PathBuf> {
    let [main, imported] = ["", "_imported"].map(|end| format!("{name}{end}.bdspschema"));
    let mut definitions = schema.definitions().to_vec();
    let mut constants = name_defaults(schema, &mut definitions);
    let mut text = |import: &str, definitions: &[Definition]| {
        let part = Schema::from_iter(definitions.iter().cloned()).to_string();
        format!(
            "import {import:?};\n\n{}",
            name_lengths(part, &mut constants)
        )
    };
    let (first, others) = definitions.split_at(1);
    let (first, others) = (text(&imported, first), text(&main, others));
    fs::write(folder.join(&main), first)?;
    fs::write(folder.join(&imported), others + &constants)?;
    Ok(folder.join(main))
}

/// Replaces defaults by names, and gives the definitions of those.
fn name_defaults(schema: &Schema, definitions: &mut [Definition]) -> String {
    let mut constants = String::new();
    let fields = (definitions.iter_mut())
        .flat_map(|definition| records(&mut definition.shape))
        .flatten();
    for (number, field) in fields.enumerate() {
        let ty = match &field.ty {
            Type::Optional(inner) => inner,
            ty => ty,
        };
        match &mut field.default {
            None | Some(Literal::Default | Literal::None) => {}
            Some(default) if suits_a_constant(schema, ty, default) => {
                let value = mem::replace(default, Literal::Variant(format!("DEFAULT_{number}")));
                writeln!(constants, "const {default}: {ty} = {value};").unwrap();
            }
            Some(_) => {}
        }
    }
    constants
}

/// A constant is converted to its type, so it suits only a value that prints the same after that.
fn suits_a_constant(schema: &Schema, ty: &Type, value: &Literal) -> bool {
    match schema.unalias(ty) {
        Type::Bool | Type::Integer(_) | Type::String | Type::DateTime => true,
        Type::F32 => matches!(*value, Literal::Float(float) if f64::from(float as f32) == float),
        Type::F64 => matches!(value, Literal::Float(_)),
        Type::Bytes => matches!(value, Literal::List(_)),
        Type::Named(name) => matches!(schema.get(name).unwrap().shape, Shape::Enum(_)),
        _ => false,
    }
}

/// Replaces the lengths of short arrays by names, and adds their definitions to `constants`.
fn name_lengths(mut text: String, constants: &mut String) -> String {
    for len in 0..4 {
        let written = format!("; {len}]");
        if text.contains(&written) {
            let name = format!("LEN_{}", constants.len());
            text = text.replace(&written, &format!("; {name}]"));
            writeln!(constants, "const {name}: u8 = {len};").unwrap();
        }
    }
    text
}
