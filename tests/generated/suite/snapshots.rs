//! The code from both front ends, pinned.

use bdsp_codegen::{Builder, expand};
use insta::assert_snapshot;

fn generate(schema: &str) -> String {
    Builder::new()
        .generate_from(&schema.parse().unwrap())
        .unwrap()
}

/// Generated code, split into its types and its impls.
fn split(code: &str) -> (&str, &str) {
    let (_, rest) = code.split_once("types! {\n\n").unwrap();
    rest.split_once("\n\n}\n").unwrap()
}

/// Impls without what depends on their scope and on the length of their lines.
fn bare(impls: &str) -> String {
    let mut text = impls.replace("use ::bdsp_runtime::v1 as __bdsp;", "");
    for scope in [
        "::bdsp_runtime::v1::",
        "impls!",
        "__bdsp::",
        "const _: () =",
    ] {
        text = text.replace(scope, "");
    }
    text.replace([' ', '\n', ',', ';', '{', '}'], "")
}

#[test]
fn schema_struct() {
    assert_snapshot!(generate(
        r#"
        /// A stored file.
        struct File { id: u64, title: string = "untitled", "content-type": string? }
        "#
    ));
}

#[test]
fn schema_list_layout() {
    assert_snapshot!(generate("@layout(list) struct Point { x: f32, y: f32 }"));
}

#[test]
fn schema_enum() {
    assert_snapshot!(generate(
        "enum Event { Ping, Moved(u8), Renamed { to: string }, @other Unknown }"
    ));
}

#[test]
fn schema_omitted_defaults() {
    assert_snapshot!(generate(
        "struct Gain { @omit_default left: f32 = 0, @omit_default steps: list<u8?> = [1], @omit_empty name: string = default }"
    ));
}

#[test]
fn schema_borrowed() {
    let schema = "type Name = string; struct File { name: Name, parts: list<bytes> }";
    let builder = Builder::new().borrowed();
    assert_snapshot!(builder.generate_from(&schema.parse().unwrap()).unwrap());
}

#[test]
fn derive_borrowed_struct() {
    assert_snapshot!(
        expand("#[derive(Bdsp)] struct Log<'a, T> { line: &'a str, extra: Option<T> }").unwrap()
    );
}

#[test]
fn derive_tagged_enum() {
    let source =
        r#"#[derive(Bdsp)] #[bdsp(tag = "type")] enum Shape { Dot, Circle { radius: f64 } }"#;
    assert_snapshot!(expand(source).unwrap());
}

#[test]
fn a_schema_and_its_twin_give_the_same_impls() {
    let schema = r#"
        @omit_none
        struct File { id: u64, retries: u8 = 3, @alias("mime") "content-type": Kind?, type: bool, parent: File? }
        @layout(list) struct Point { x: f32, y: f32 = default }
        @tag("t") enum Event { ping, Renamed { newId: u64 }, @other Unknown }
        @repr enum Kind { Text = 1, Image = 2 }
        struct Meters(f64);
    "#;
    let twin = r#"
        #[derive(Bdsp)]
        #[bdsp(omit_none)]
        struct File {
            id: u64,
            #[bdsp(default = 3)]
            retries: u8,
            #[bdsp(rename = "content-type", alias = "mime")]
            content_type: Option<Kind>,
            r#type: bool,
            parent: Option<Box<File>>,
        }
        #[derive(Bdsp)]
        #[bdsp(layout = "list")]
        struct Point { x: f32, #[bdsp(default)] y: f32 }
        #[derive(Bdsp)]
        #[bdsp(tag = "t", rename_all_fields = "camelCase")]
        enum Event { #[bdsp(rename = "ping")] Ping, Renamed { new_id: u64 }, #[bdsp(other)] Unknown }
        #[derive(Bdsp)]
        #[bdsp(repr)]
        enum Kind { Text = 1, Image = 2 }
        #[derive(Bdsp)]
        struct Meters(f64);
    "#;
    assert_eq!(
        bare(split(&generate(schema)).1),
        bare(&expand(twin).unwrap())
    );
}

#[test]
fn boxes_do_not_depend_on_the_order() {
    let definitions = [
        "struct A { b: B, c: C }",
        "struct B { a: MaybeA, all: list<A> }",
        "type MaybeA = A?;",
        "struct C {}",
    ];
    let types = |definitions: &[&str]| split(&generate(&definitions.join("\n"))).0.to_owned();
    let forwards = types(&definitions);
    let backwards = types(&Vec::from_iter(definitions.into_iter().rev()));
    assert!(
        forwards.split("\n\n").all(|item| backwards.contains(item)),
        "{backwards}"
    );
    assert_snapshot!(forwards);
}

#[test]
fn docs_stay_prose() {
    let code = generate(include_str!("../schema/awkward.bdspschema"));
    let docs: Vec<&str> = code
        .lines()
        .filter(|line| line.trim_start().starts_with("///"))
        .collect();
    assert_snapshot!(docs.join("\n"));
}
