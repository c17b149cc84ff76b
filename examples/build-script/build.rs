fn main() -> Result<(), bdsp_codegen::Error> {
    bdsp_codegen::compile(&["schema/file.bdspschema"])
}
