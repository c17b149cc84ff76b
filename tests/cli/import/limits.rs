//! Bad sources, and small ones that stand for very much.

use std::fmt::Write;

use serde_json::{Value, json};

use super::{Imported, closed, import};
use crate::sandbox::Sandbox;

#[test]
fn a_bad_source_gets_its_line_and_cause_and_leaves_the_output_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("out", "old");
    let (deep_json, deep_yaml) = ("[".repeat(100_000), "- ".repeat(100_000));
    let mut transcript = String::new();
    for (name, content) in [
        ("comma.json", &b"{\n\"type\": \"object\",\n}"[..]),
        ("latin.json", b"{\n\"title\": \"caf\xe9\"}"),
        ("list.json", b"[1]"),
        ("deep.json", deep_json.as_bytes()),
        ("deep.yaml", deep_yaml.as_bytes()),
        ("empty.yaml", b""),
        ("quote.yaml", b"type: object\ntitle: 'a"),
        ("type.yaml", b"properties:\n  id:\n    type: strng"),
        ("form.yaml", b"type: object\nproperties:\n  - id"),
        ("cycle.yaml", b"items: &a\n  items: *a"),
        ("two.yaml", b"type: object\n---\ntype: array"),
    ] {
        let error = sandbox
            .write(name, content)
            .run(&format!("import {name} -o out"))
            .error();
        writeln!(transcript, "{error}").unwrap();
    }
    insta::assert_snapshot!(transcript);
    assert_eq!(sandbox.read("out"), b"old");
}

#[test]
fn marks_and_encodings_make_no_difference() {
    let source = "\u{feff}{\r\n\t\"description\": \"\\ud83d\\ude00 é\", \"type\": \"array\"}";
    let utf16: Vec<u8> = source.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [source.as_bytes(), &utf16] {
        assert_eq!(
            Sandbox::new().pipe("import", bytes).text(),
            "/// 😀 é\ntype Root = list<any>;\n"
        );
    }
}

#[test]
fn a_source_past_the_size_limit_is_refused() {
    let error = Sandbox::new()
        .pipe("import", vec![b' '; (64 << 20) + 1])
        .error();
    assert_eq!(
        error,
        "error: standard input: the source and its files take over 64 MiB"
    );
}

/// Definitions from `d0` on, each made of a reference to the next. The last is a string.
fn chain(len: usize, link: impl Fn(Value) -> Value) -> Value {
    let reference = |number: usize| json!({"$ref": format!("#/$defs/d{number}")});
    let mut source = reference(0);
    source["$defs"] = (0..len)
        .map(|number| (format!("d{number}"), link(reference(number + 1))))
        .collect();
    source["$defs"][format!("d{len}")] = json!({"type": "string"});
    source
}

#[test]
fn long_and_doubling_chains_of_references_give_schemas() {
    import(&chain(300, |next| next)).has("type Root = D300;");
    import(&chain(3000, |next| json!({"type": "array", "items": next}))).keeps(json!([[[[]]]]));
    import(&chain(
        200,
        |next| json!({"anyOf": [next, next, {"type": "array"}]}),
    ))
    .keeps(json!([[1]]));
    import(&chain(60, |next| closed(json!({"a": next, "b": next}))))
        .warns("too large for the stack")
        .keeps(json!([{"a": {"b": {}}}]));
    import(&chain(
        60,
        |next| json!({"type": "array", "prefixItems": [next, next], "minItems": 2, "maxItems": 2}),
    ));
}

#[test]
fn choices_stop_multiplying_at_the_limit() {
    let branch =
        |key: String| json!({"properties": {&key: {"type": "boolean"}}, "required": [key]});
    let choices: Vec<_> = (0..30)
        .map(|n| json!({"oneOf": [branch(format!("a{n}")), branch(format!("b{n}"))]}))
        .collect();
    let document: Value = (0..30).map(|n| (format!("b{n}"), json!(true))).collect();
    import(&json!({"type": "object", "allOf": choices}))
        .warns("makes over 64 variants")
        .keeps(json!([document]));
}

#[test]
fn work_out_of_proportion_is_an_error() {
    let parts: Vec<_> = (0..5000)
        .map(|n| json!({"properties": {format!("k{n}"): true}}))
        .collect();
    let error = Sandbox::new()
        .pipe("import", json!({"allOf": parts}).to_string())
        .error();
    assert!(error.contains("the schema is too complex"), "{error}");
}

#[test]
fn yaml_aliases_are_not_written_out() {
    let mut source = String::from("x0: &x0 {type: string}\n");
    for n in 1..60 {
        writeln!(
            source,
            "x{n}: &x{n} {{allOf: [*x{0}, *x{0}, *x{0}]}}",
            n - 1
        )
        .unwrap();
    }
    source.push_str("type: object\nproperties: {a: *x59, b: {default: *x59}}\n");
    let sandbox = Sandbox::new();
    sandbox.write("s.yaml", source);
    Imported::of(sandbox, "s.yaml").has("a: string?, b: any??,");
}
