//! Options and input that the generator must refuse, and the deepest that it must take.

use bdsp_codegen::{Builder, expand};
use bdsp_schema::{Definition, Schema, Shape, Type};
use insta::assert_snapshot;

#[test]
fn bad_options() {
    let schema = "type Id = u8; struct File { id: Id = 1 }".parse().unwrap();
    let builders = [
        Builder::new().derive("Eq Hash"),
        Builder::new().attribute("non_exhaustive"),
        Builder::new().attribute("#[bdsp(untagged)]"),
        Builder::new().extern_type("File", "not a type"),
        Builder::new().derive_for("Flie", "Eq"),
        Builder::new().derive_for("Id", "Eq"),
        Builder::new().extern_type("Id", "crate::Id"),
        Builder::new().attribute("#[derive]"),
        Builder::new().attribute("#[cfg_attr(test, bdsp(omit_none))]"),
        Builder::new().borrowed().derive_for("FileRef", "Eq"),
    ];
    assert_snapshot!(
        builders
            .map(|builder| format!("{:?}", builder.generate_from(&schema).unwrap_err()))
            .join("\n")
    );
}

#[test]
fn bad_source() {
    let sources = [
        "struct",
        "struct Plain;",
        "mod a { #[derive(Bdsp)] union U { a: u8 } }",
    ];
    assert_snapshot!(
        sources
            .map(|source| expand(source).unwrap_err().to_string())
            .join("\n")
    );
}

#[test]
fn a_schema_built_in_code_is_checked() {
    let schema = Schema::from_iter([Definition::new("A", Shape::Alias(Type::named("B")))]);
    assert!(
        Builder::new()
            .generate_from(&schema)
            .unwrap_err()
            .to_string()
            .contains("unknown type `B`")
    );
}

#[test]
fn the_deepest_schema_needs_no_stack_from_the_caller() {
    let (ty, value) = (
        "list<".repeat(127) + "u8" + &">?".repeat(127),
        "[".repeat(60) + &"]".repeat(60),
    );
    let schema = format!("struct A {{ a: {ty} = {value} }}").parse().unwrap();
    let code = Builder::new().generate_from(&schema).unwrap();
    assert!(code.matches("Option<").count() >= 127);
}
