//! Generates the code that `lib.rs` includes.

use bdsp_codegen::Builder;

/// A path that also serves the package for edition 2021.
fn schema(name: &str) -> String {
    format!("../generated/schema/{name}.bdspschema")
}

fn main() -> Result<(), bdsp_codegen::Error> {
    bdsp_codegen::compile(&["citm", "geojson"].map(schema))?;
    Builder::new()
        .borrowed()
        .compile(&["orders", "users"].map(schema))?;
    Builder::new()
        .bdsp_schema()
        .schema_defaults()
        .borrowed()
        .compile(&["everything", "awkward", "constants"].map(schema))?;
    Builder::new()
        .extern_schema("everything.bdspschema", "crate::everything")
        .extern_schema("../schema/constants.bdspschema", "crate::constants")
        .extern_type("Address", "::core::net::Ipv4Addr")
        .extern_type("Count", "u32")
        .runtime("::wire")
        .derive_for("Guest", "Default")
        .bdsp_schema()
        .schema_defaults()
        .borrowed()
        .compile(&[schema("team")])?;
    Builder::new()
        .runtime("crate::serde::wire")
        .serde()
        .borrowed()
        .compile(&[schema("serde")])?;
    Builder::new()
        .derive("Default, Eq")
        .derive_for("Host", "core::hash::Hash, Ord, PartialOrd")
        .attribute_for("Mode", "#[non_exhaustive]")
        .extern_type("Port", "crate::Port")
        .borrowed()
        .compile(&[schema("options")])?;
    Builder::new()
        .attribute_for("Color", "#[derive(Eq, Default, ::core::hash::Hash)]")
        .attribute_for("Color", "#[cfg_attr(all(), derive(Ord), must_use)]")
        .attribute_for(
            "Mode",
            "#[cfg_attr(all(), cfg_attr(not(any()), derive(Default, Clone)))]",
        )
        .attribute_for("Wide", "#[repr(i64)] #[cfg_attr(any(), derive(Default))]")
        .attribute_for("Old", "#[deprecated = \"use another\"]")
        .attribute_for("Absent", "#[cfg_attr(all(), cfg(any()))]")
        .derive_for("Described", "bdsp_runtime::Bdsp, BdspSchema")
        .extern_type("Gain", "f32")
        .borrowed()
        .compile(&[schema("attributes")])
}
