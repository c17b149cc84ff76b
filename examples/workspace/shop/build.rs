fn main() -> Result<(), bdsp_codegen::Error> {
    bdsp_codegen::Builder::new()
        .extern_schema("common.bdspschema", "::common")
        .runtime("::common::wire")
        .schema_defaults()
        .serde()
        .borrowed()
        .compile(&["shop.bdspschema"])
}
