fn main() -> Result<(), bdsp_codegen::Error> {
    bdsp_codegen::Builder::new()
        .schema_defaults()
        .serde()
        .compile(&["common.bdspschema"])
}
