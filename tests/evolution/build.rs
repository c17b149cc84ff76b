//! Generates a module for each schema in `changes.txt`, and twins of the types in `model.rs`.

#[allow(dead_code, reason = "only the types' schemas are needed here")]
mod model;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use bdsp_codegen::Builder;
use bdsp_runtime::BdspSchema;
use bdsp_runtime::schema::Schema;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=changes.txt");
    let folder = env::var("OUT_DIR")?;
    let twins = Builder::new()
        .bdsp_schema()
        .generate_from(&model::Library::schema())?;
    fs::write(Path::new(&folder).join("twins.rs"), twins)?;
    fs::write(
        Path::new(&folder).join("versions.rs"),
        versions(&fs::read_to_string("changes.txt")?)?,
    )?;
    Ok(())
}

fn versions(changes: &str) -> Result<String, Box<dyn Error>> {
    let mut sources: Vec<String> = Vec::new();
    let mut code = String::from("pub(crate) const CHANGES: &[Change] = &[\n");
    for block in changes.split("\n# ").skip(1) {
        let (title, schemas) = block.split_once('\n').ok_or("a title with no schemas")?;
        let mut positions = Vec::new();
        for line in schemas.lines() {
            let source = if line.contains(" Root") {
                line.to_owned()
            } else {
                format!("struct Root {{ {line} }}")
            };
            positions.push(
                sources
                    .iter()
                    .position(|known| *known == source)
                    .unwrap_or_else(|| {
                        sources.push(source);
                        sources.len() - 1
                    }),
            );
        }
        for pair in positions.chunks(2) {
            writeln!(
                code,
                "Change {{ title: {title:?}, old: {}, new: {} }},",
                pair[0], pair[1]
            )?;
        }
    }
    code += "];\npub(crate) const VERSIONS: &[Version] = &[\n";
    for (index, source) in sources.iter().enumerate() {
        writeln!(
            code,
            "Version {{ source: {source:?}, rewrite: rewrite::<v{index}::Root> }},"
        )?;
    }
    code += "];\n";
    for (index, source) in sources.iter().enumerate() {
        let types = Builder::new().generate_from(&Schema::parse(source)?)?;
        writeln!(code, "mod v{index} {{\n{types}}}")?;
    }
    Ok(code)
}
