//! Generates the code that `lib.rs` includes.

use bdsp_codegen::Builder;

/// A path that also serves the package for edition 2021.
fn schema(name: &str) -> String {
    format!("../generated/schema/{name}.bdspschema")
}

fn main() -> Result<(), bdsp_codegen::Error> {
    bdsp_codegen::compile(&["orders", "users", "citm", "geojson"].map(schema))?;
    Builder::new()
        .bdsp_schema()
        .compile(&["everything", "awkward"].map(schema))?;
    Builder::new()
        .derive("Default, Eq")
        .derive_for("Host", "core::hash::Hash, Ord, PartialOrd")
        .attribute_for("Mode", "#[non_exhaustive]")
        .extern_type("Port", "crate::Port")
        .compile(&[schema("options")])
}
