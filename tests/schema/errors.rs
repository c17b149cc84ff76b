//! Every error that a schema's text can give. Those about files are in `files`.

use bdsp_schema::{Color, Definition, Field, Schema, Shape, Struct, Type};
use insta::assert_snapshot;

/// The reports on `schemas`, each of which holds exactly one mistake.
#[track_caller]
fn reports(schemas: &[&str]) -> String {
    let report = |text: &&str| {
        let error = Schema::parse(text).expect_err(text);
        assert_eq!(error.diagnostics().len(), 1, "{error}");
        error.to_string()
    };
    schemas.iter().map(report).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn tokens() {
    assert_snapshot!(reports(&[
        "struct A { \"key: u8,\n  b: u8 }",
        "struct A {}\n/* to the end\nstruct B {}",
        r#"struct A { "a\qb": u8 }"#,
        r#"struct A { "\u{d800}": u8 }"#,
        "struct A { a: string = “text” }",
        "struct A { a: string = 'text' }",
        "# a comment\nstruct A {}",
        "struct A { a： u8 }",
        "struct A { a: f64 = 1.2.3 }",
        "struct A { a: f64 = 1e999 }",
    ]));
}

#[test]
fn definitions() {
    assert_snapshot!(reports(&[
        "strcut A {}",
        "message A {}",
        "pub struct A {}",
        "struct A {};",
        "struct 2fa {}",
        "struct A<T> { a: u8 }",
        "enum A;",
        "struct A(u8)",
        "struct A();",
        "type A u8;",
        "type A = u8\ntype B = u8;",
        "import common;",
        "import \"common.bdspschema\";",
        "struct A {\n  a: u8,\nstruct B {}",
    ]));
}

#[test]
fn members() {
    assert_snapshot!(reports(&[
        "struct A { a u8 }",
        "struct A { a?: u8 }",
        "struct A { content-type: string }",
        "struct A { a: u8,, b: u8 }",
        "struct A {\n  a: u8\n  b: u8\n}",
        "struct A { a: u8; b: u8 }",
        "struct A { a: u8 = }",
        "struct A { a: list<u8> = [1 2], b: u8 }",
        "struct A { a: any = { x 1 }, b: u8 }",
        "struct A {\n  a: u8, /// Too late.\n}",
        "enum A { (u8) }",
        "enum A { B = \"b\" }",
        "enum A { @other B(u8) }",
    ]));
}

#[test]
fn type_syntax() {
    assert_snapshot!(reports(&[
        "struct A { a: , b: u8 }",
        "struct A { a: list }",
        "struct A {\n  a: list<u8,\n  b: u8,\n}",
        "struct A { a: map<string> }",
        "struct A { a: [u8] }",
        "struct A { a: [u8; -1] }",
        "struct A { a: (u8) }",
        "struct A { a: u8??? }",
        "struct A { a: Vec<u8> }",
        "struct A { a: Option<u8> }",
        "struct A { a: Box<A> }",
    ]));
}

#[test]
fn annotation_syntax() {
    assert_snapshot!(reports(&[
        "@(list) struct A {}",
        "@layuot(list) struct A {}",
        "@packed struct A {}",
        "struct A { @rename(\"b\") a: u8 }",
        "struct A { @default a: u8 }",
        "struct A { @skip_if(\"f\") a: u8 }",
        "@layout(tuple) struct A {}",
        "@tag(kind) enum A {}",
        "@repr(u8) enum A {}",
        "struct A { @alias(\"b\", \"c\") a: u8 }",
        "@flatten struct A {}",
        "@alias(\"b\") struct A {}",
        "struct A { @layout(list) a: u8 }",
        "enum A { @omit_none B }",
        "@omit_none @omit_none struct A {}",
        "@untagged @repr enum A {}",
    ]));
}

#[test]
fn names() {
    assert_snapshot!(reports(&[
        "struct A {}\nenum A {}",
        "struct A {\n  a: u8,\n  a: u8,\n}",
        "enum A { B, B }",
        "struct A {\n  userId: u8,\n  user_id: u8,\n}",
        "struct log_line {}\nstruct LogLine {}",
        "enum A { \"a-b\", a_b }",
        "struct A { @rust_name(\"a: u8, b\") a: u8 }",
        "@rust_name(\"u8\") struct A {}",
        "type bytes = list<u8>;",
        "struct File { parent: Flie? }",
        "struct A { a: String }",
        "struct A { a: int }",
        "struct A { a: Elsewhere }",
    ]));
}

#[test]
fn types() {
    assert_snapshot!(reports(&[
        "struct A { a: map<f32, u8> }",
        "enum K { B(u8) }\ntype A = list<map<K, u8>>;",
        "struct A { a: list<u8??> }",
        &format!("type A = ({});", "u8,".repeat(17)),
        "struct A { a: list<[[u64; 1000]; 1000]> }",
        "type A = [(); 18446744073709551615];",
        "struct A { a: [u8; 200_000], b: [u8; 200_000] }",
    ]));
}

#[test]
fn cycles() {
    assert_snapshot!(reports(&[
        "type A = list<B>;\ntype B = A?;",
        "struct A { b: B }\nstruct B { a: (u8, [A; 2]) }\nstruct C { a: A }",
        "enum A { B(A), C { a: A } }",
        "@untagged enum A { B(u8), C(A?) }",
        "struct A { @flatten a: A? }",
        "@tag(\"t\") enum A { B, C(D) }\nstruct D { @flatten a: A }",
        "struct A(A?);",
    ]));
}

#[test]
fn field_annotations() {
    assert_snapshot!(reports(&[
        "@layout(list) @omit_none struct A {}",
        "@layout(list) struct A { @rest a: map<string, any> }",
        "@layout(list) struct A { @alias(\"b\") a: u8 }",
        "struct A { @flatten a: map<string, u8> = {} }",
        "struct A { @rest a: any }",
        "struct A {\n  @rest a: map<string, any>,\n  @rest b: map<string, any>,\n}",
        "@deny_unknown_fields struct A { @rest a: map<string, any> }",
        "struct A { @omit_none a: u8 }",
        "struct A { @omit_none a: u8? = 1 }",
        "struct A { @omit_empty a: u8 = 0 }",
        "struct A { @omit_default a: u8 }",
        "struct A { @flatten a: list<u8> }",
        "@untagged enum B { C(u8) }\nstruct A { @flatten b: B }",
    ]));
}

#[test]
fn enums() {
    assert_snapshot!(reports(&[
        "@tag(\"t\") @layout(list) enum A { B { c: u8 } }",
        "@tag(\"t\") enum A { B(u8) }",
        "enum A { @other B, @other C }",
        "enum A { B = 1 }",
        "@untagged enum A { @alias(\"b\") B }",
        "@untagged enum A { @other B }",
        "@repr enum A { B(u8) }",
        "@repr enum A {}",
        "@repr enum A { B = 1, C = 0, D }",
        "@repr enum A { B = -1, C = 0xffff_ffff_ffff_ffff }",
    ]));
}

#[test]
fn keys() {
    assert_snapshot!(reports(&[
        "struct A {\n  a: u8,\n  @alias(\"a\") b: u8,\n}",
        "enum A {\n  @alias(\"C\") B,\n  C,\n}",
        "struct A { id: u8, @flatten b: B }\nstruct B { id: u8 }",
        "enum A { B { C: u8, @flatten a: A }, C }",
        "@tag(\"kind\")\nenum A { B(C) }\nstruct C { kind: u8 }",
    ]));
}

#[test]
fn defaults() {
    assert_snapshot!(reports(&[
        "struct A { a: u8 = 300 }",
        "struct A { a: list<u32> = [1, -1] }",
        "struct A { a: f32 = 1e39 }",
        "struct A { a: u8 = 1.5 }",
        "struct A { a: string = untitled }",
        "struct A { a: bool = none }",
        "struct A { a: bool = 1 }",
        "struct A { a: bytes = 1 }",
        "struct A { a: list<u32> = 1 }",
        "struct A { a: B = Unheard }\nenum B { C }",
        "struct A { a: [u8; 2] = [1] }",
        "struct A { a: datetime = \"2020-01-01\" }",
        "struct A { a: map<u8, u8> = { 01: 1 } }",
        "struct A { a: map<string, u8> = { b: 1, b: 2 } }",
        "struct A { a: B = { xs: 1 } }\nstruct B { x: u8 }",
        "struct A { a: B = {} }\nstruct B { x: u8 }",
        "struct A { a: B = Gren }\nenum B { Green }",
        "struct A { a: B = 1 }\nenum B { Green }",
        "struct A { a: B = default }\nenum B { C(u8) }",
        "struct A { a: B = default }\nenum B { fast, default }",
        "struct A { kids: list<A> = [{}] }",
    ]));
}

#[test]
fn several_at_a_time() {
    let syntax = "struct A {\n    a u8,\n    b: list<u8,\n    c: Nowhere,\n}\n\nenum B { C(, D }\nstruct A {}";
    let meaning = "struct A {\n    a: u8 = 256,\n    b: strng,\n    c: map<bool, u8>,\n}";
    let [syntax, meaning] = [syntax, meaning].map(|text| Schema::parse(text).unwrap_err());
    assert_snapshot!(format!("{syntax}\n\n{meaning}"));
}

#[test]
fn a_flood_is_cut_short() {
    let fields: String = (0..1000).map(|n| format!("f{n}: Nowhere,\n")).collect();
    let error = Schema::parse(&format!("struct A {{ {fields} }}")).unwrap_err();
    assert_eq!(error.diagnostics().len(), 50);
    assert!(
        error.to_string().ends_with("note: 950 more not shown"),
        "{error}"
    );
}

#[test]
fn control_characters_stay_off_the_terminal() {
    let key = "\"\u{1b}[2J\u{9b}\u{7}\u{202e}\"";
    let error = Schema::parse(&format!("struct A {{ {key}: u8, {key}: u8 }}")).unwrap_err();
    let report = error.to_string();
    assert!(
        !report.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{202e}']),
        "{report:?}"
    );
    assert_snapshot!(report);
}

#[test]
fn colour_is_asked_for() {
    let error = Schema::parse("type A = B;").unwrap_err();
    assert!(error.render(Color::Ansi).contains("\u{1b}["));
    assert_eq!(error.render(Color::Plain), error.to_string());
    assert_eq!(
        format!("{error:?}"),
        format!("the schema could not be loaded\n\n{error}")
    );
}

#[test]
fn a_schema_built_in_code_is_checked_and_its_names_settled() {
    let fields = ["userId", "user_id", "user_id_2", "", "_"].map(|key| Field::new(key, Type::Bool));
    let mut schema = Schema::from_iter([Definition::new(
        "A",
        Shape::Struct(Struct::new(fields.into())),
    )]);
    assert_eq!(schema.check().unwrap_err().diagnostics().len(), 2);

    schema.settle_rust_names();
    schema.check().unwrap();
    let ty = Type::named("A");
    let idents: Vec<String> = schema
        .as_struct(&ty)
        .unwrap()
        .fields
        .iter()
        .map(Field::rust_ident)
        .collect();
    assert_eq!(
        idents,
        ["user_id", "user_id_3", "user_id_2", "unnamed", "unnamed_2"]
    );
}

#[test]
fn a_type_alone() {
    assert_eq!(
        "list<File?>".parse::<Type>().unwrap(),
        Type::list(Type::optional(Type::named("File")))
    );
    assert_snapshot!("u8 u8".parse::<Type>().unwrap_err());
}

#[test]
fn reserved_names() {
    let report = reports(&[
        r#"@reserved("a") struct A { a: u8 }"#,
        r#"@reserved("a") struct A { @alias("a") b: u8 }"#,
        r#"@reserved("a") struct A { @flatten b: B } struct B { a: u8 }"#,
        r#"@reserved("a") @layout(list) struct A { a: u8 }"#,
        r#"@reserved("B") enum A { B }"#,
        r#"@reserved("B") @repr enum A { B }"#,
        r#"@reserved("a") enum A { B { a: u8 } }"#,
        r#"@reserved("t") @tag("t") enum A { B }"#,
        r#"struct A { @reserved("b") a: u8 }"#,
        "@reserved(1) enum A { B }",
    ]);
    assert_snapshot!(report);
}

#[test]
fn constants() {
    assert_snapshot!(reports(&[
        "const A = 1;",
        "const A: u8;",
        "const A: u8 = 256;",
        "const A: u8 = 1; const A: u8 = 2;",
        "const maxLen: u8 = 1; const MAX_LEN: u8 = 2;",
        "const A: u8 = 1; struct A(u8);",
        "const none: u8 = 1;",
        "const A: list<u16> = [];",
        "const A: Colour = Red;",
        "const A: u8 = A;",
        "const LIMIT: u32 = 300; struct A { a: u8 = LIMIT }",
        "const LIMIT: u32 = 3; struct A { a: u8 = LIMT }",
        "const NAME: string = \"X\"; enum E { X } struct A { a: E = NAME }",
        "const C: E = X; enum E { X } enum F { X } struct A { a: F = C }",
        "const LIMIT: u32 = 3; type A = [u8; LIMT];",
        "const N: i8 = -1; type A = [u8; N];",
        "const N: string = \"4\"; type A = [u8; N];",
        "const N: u32 = 1_000_000; type A = [u8; N];",
    ]));
}

#[test]
fn sets() {
    assert_snapshot!(reports(&[
        "type A = set<f32>;",
        "type A = set<u8, u8>;",
        "struct A { a: set<u8> = [1, 2, 1] }",
        "struct A { @flatten a: set<u8> }",
    ]));
}

#[test]
fn adjacent_tags_and_untagged_variants() {
    assert_snapshot!(reports(&[
        r#"@content("c") enum A { B }"#,
        r#"@tag("t") @content("t") enum A { B }"#,
        r#"@tag("t") @content("c") enum A { B } struct S { c: u8, @flatten a: A }"#,
        "enum A { @untagged B(u8), C }",
        r#"enum A { B, @untagged @alias("D") C(u8) }"#,
        "enum A { B, @untagged @other C }",
        "@repr enum A { B, @untagged C }",
        "enum A { B, @untagged C(A) }",
        "enum A { B, @untagged C } type M = map<A, u8>;",
        "enum A { B, @untagged C(u8) } struct S { @flatten a: A }",
    ]));
}
