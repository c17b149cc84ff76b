use bdsp_codegen::{Builder, Error, Language};

const SCHEMAS: &[&str] = &["board.bdspschema"];

fn main() -> Result<(), Error> {
    bdsp_codegen::compile(SCHEMAS)?;
    // Cargo would not notice otherwise that it was removed.
    println!("cargo:rerun-if-changed=page/board.ts");
    let page = Builder::new().language(Language::TypeScript);
    page.out_dir("page").compile(SCHEMAS)
}
