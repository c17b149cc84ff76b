//! The text of generated TypeScript, and its options. `bdsp-js/test` runs it.

use std::fs;

use bdsp_codegen::{Builder, Int64, Language};
use insta::assert_snapshot;

fn typescript() -> Builder {
    Builder::new().language(Language::TypeScript)
}

fn generate(schema: &str) -> String {
    typescript()
        .generate_from(&schema.parse().unwrap())
        .unwrap()
}

fn refusal(builder: Builder, schema: &str) -> String {
    let refused = builder.generate_from(&schema.parse().unwrap());
    refused.unwrap_err().to_string()
}

#[test]
fn a_struct() {
    assert_snapshot!(generate(
        r#"
        /// How many to list.
        const LIMIT: u8 = 20;

        /// A stored file.
        @omit_none
        struct File {
            /// Never changes.
            id: u64,
            @alias("name") title: string = "untitled",
            "content-type": string?,
            @omit_default limit: u8 = LIMIT,
            note: string??,
        }
        "#
    ));
}

#[test]
fn collections() {
    assert_snapshot!(generate(
        "@layout(list) struct All { a: list<f32?>, b: set<string>, c: map<i32, bytes>, d: [f64; 2], e: (datetime, any) }"
    ));
}

#[test]
fn enums_by_name_and_by_number() {
    assert_snapshot!(generate(
        "enum Color { red, green, @other Other(string) }
        @repr enum Level { Low = 1, High }
        enum Event { Ping, Moved(u8), Renamed { to: string }, @other Unknown }"
    ));
}

#[test]
fn enums_by_tag_and_by_trial() {
    assert_snapshot!(generate(
        r#"@tag("type") enum Shape { Dot, Circle { radius: f64 } }
        @tag("t") @content("c") enum Reply { Done, Count(u8) }
        @untagged enum Id { Number(u32), Text(string), Named { name: string } }"#
    ));
}

#[test]
fn flattened_fields() {
    assert_snapshot!(generate(
        "struct Paging { page: u8 }
        struct Closed { text: string, @flatten paging: Paging }
        struct Open { @flatten paging: Paging?, @rest extra: map<string, any> }"
    ));
}

#[test]
fn a_new_field_adds_a_line_to_each_place_that_names_the_fields() {
    let old = generate("struct A { a: u8, c: u8 }");
    let new = generate("struct A { a: u8, b: bool, c: u8 }");
    let added = Vec::from_iter(new.lines().filter(|line| !old.contains(line)));
    assert_snapshot!(added.join("\n"), @r#"
      b: boolean;
    const $b = /* @__PURE__ */ v1.key("b");
    const fieldsA = /* @__PURE__ */ v1.fields(["a", "b", "c"]);
      w.key($b).bool(value.b);
        b: d.need($b).bool(),
    "#);
}

#[test]
fn an_option_of_the_other_language_is_refused() {
    for (option, builder) in [
        ("derive", typescript().derive("Eq")),
        ("attribute", typescript().attribute_for("A", "#[must_use]")),
        ("extern_type", typescript().extern_type("A", "u8")),
        ("extern_schema", typescript().extern_schema("a", "::a")),
        ("runtime", typescript().runtime("::wire")),
        ("schema_defaults", typescript().schema_defaults()),
        ("serde", typescript().serde()),
        ("bdsp_schema", typescript().bdsp_schema()),
        ("borrowed", typescript().borrowed()),
    ] {
        assert_eq!(
            refusal(builder, "struct A {}"),
            format!("the option `{option}` is only for Rust, and the language is TypeScript")
        );
    }
    assert_eq!(
        refusal(Builder::new().int64(Int64::Number), "struct A {}"),
        "the option `int64` is only for TypeScript, and the language is Rust"
    );
}

#[test]
fn a_default_that_a_number_would_round_is_refused() {
    let schema = "struct A { a: u64 = 9007199254740993 }";
    assert!(generate(schema).contains("9007199254740993n"));
    assert_eq!(
        refusal(typescript().int64(Int64::Number), schema),
        "`A` holds the integer 9007199254740993, which a `number` would round: use `bigint`"
    );
}

#[test]
fn each_compiled_module_stands_alone() {
    let folder = tempfile::tempdir().unwrap();
    let schemas = ["schema/orders.bdspschema", "schema/users.bdspschema"];
    let builder = typescript().out_dir(folder.path());
    builder.compile(&schemas).unwrap();
    for (schema, module) in schemas.into_iter().zip(["orders.ts", "users.ts"]) {
        let code = fs::read_to_string(folder.path().join(module)).unwrap();
        assert_eq!(code, builder.generate(&[schema]).unwrap());
    }
}

#[test]
fn the_deepest_types_fit_a_small_stack() {
    let (open, close) = ("list<".repeat(127), ">".repeat(127));
    let (before, after) = ("[".repeat(127), "]".repeat(127));
    let schema = format!("struct A {{ a: {open}bool{close} = {before}{after} }}");
    let worker = std::thread::Builder::new().stack_size(1 << 20);
    let code = worker
        .spawn(move || generate(&schema))
        .unwrap()
        .join()
        .unwrap();
    assert!(code.contains(&format!("a: boolean{};", "[]".repeat(127))));
}
