//! Fails, with a diff, when the generated code changes. `cargo insta review` accepts a change.

#[test]
fn schema() {
    insta::assert_snapshot!(include_str!(concat!(env!("OUT_DIR"), "/file.rs")));
}

#[test]
fn derive() {
    insta::assert_snapshot!(bdsp_codegen::expand(include_str!("../src/receipt.rs")).unwrap());
}
