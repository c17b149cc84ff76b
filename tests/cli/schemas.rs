//! `check`, `compat` and `infer`.

use crate::sandbox::Sandbox;

#[test]
fn check_is_silent_on_good_schemas_though_they_share_names() {
    let sandbox = Sandbox::new();
    sandbox
        .write("v1.bdspschema", "struct A { a: u8 }")
        .write("v2.bdspschema", "\u{feff}struct A {\r\n\ta: u16,\r\n}");
    assert_eq!(sandbox.run("check v1.bdspschema v2.bdspschema").text(), "");
}

#[test]
fn check_reports_every_file() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.bdspschema", "struct A {\n    name: strng,\n}\n")
        .write("b.bdspschema", "import \"a.bdspschema\";");
    insta::assert_snapshot!(sandbox.run("check a.bdspschema b.bdspschema missing.bdspschema"), @r"
    [stderr]
    error: unknown type `strng`
     --> a.bdspschema:2:11
      |
    2 |     name: strng,
      |           ^^^^^
      |
      = help: did you mean `string`?

    error: cannot read missing.bdspschema: No such file or directory
    [exit 1]
    ");
}

fn two_versions(old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("old", old).write("new", new);
    sandbox
}

#[test]
fn compat_passes_a_renamed_type_and_a_new_optional_field() {
    let sandbox = two_versions(
        "struct A { id: u32 }",
        "struct B { id: u32, note: string? }",
    );
    insta::assert_snapshot!(sandbox.run("compat old new"), @r"
    old readers keep working
    old data stays readable
    [exit 0]
    ");
}

#[test]
fn compat_tells_the_two_sides_apart() {
    let sandbox = two_versions("struct A { id: u32 }", "struct A { id: u64 }");
    insta::assert_snapshot!(sandbox.run("compat old new"), @r"
    old readers break:
      A.id: the new type writes u64, but the old one reads u32
    old data stays readable
    [exit 1]
    ");
    insta::assert_snapshot!(sandbox.run("compat old new --require old-data"), @r"
    old readers break (allowed):
      A.id: the new type writes u64, but the old one reads u32
    old data stays readable
    [exit 0]
    ");
    insta::assert_snapshot!(sandbox.run("compat new old --json"), @r#"
    {
      "compatible": false,
      "old_readers": [],
      "old_data": [
        {
          "path": "A.id",
          "reason": "the old type writes u64, but the new one reads u32"
        }
      ]
    }
    [exit 1]
    "#);
    assert_eq!(
        sandbox.run("compat old new --require old-readers").status,
        Some(1)
    );
    assert_eq!(
        sandbox.run("compat new old --require old-readers").status,
        Some(0)
    );
}

#[test]
fn compat_can_look_at_one_type() {
    let sandbox = two_versions(
        "struct A { id: u8 } struct B { id: u8 }",
        "struct A { id: string } struct C { id: u8 }",
    );
    assert_eq!(sandbox.run("compat old new --type B=C").status, Some(0));
    assert_eq!(sandbox.run("compat old new --type A").status, Some(1));
    insta::assert_snapshot!(sandbox.run("compat old new --type B"), @r#"
    [stderr]
    error: new: the schema has no type `B` (it has "A", "C")
    [exit 1]
    "#);
}

#[test]
fn infer_joins_json_and_bdsp_samples_into_a_schema_that_they_fit() {
    let sandbox = Sandbox::new();
    sandbox.write("a.jsonl", "{\"id\": 1, \"price\": 2, \"tags\": []}\n{\"id\": 2, \"price\": 2.5, \"tags\": [\"x\"], \"note\": null}");
    sandbox
        .pipe(
            "encode -o b.bdsp",
            r#"{"id": 3, "price": 1, "tags": [], "note": "n", "photo": {"$binary": ""}}"#,
        )
        .bytes();
    insta::assert_snapshot!(sandbox.run("infer a.jsonl b.bdsp --name Order"), @r"
    struct Order {
        id: i64,
        price: f64,
        tags: list<string>,
        note: string?,
        photo: bytes?,
    }
    [exit 0]
    ");
    sandbox
        .run("infer a.jsonl b.bdsp -o order.bdspschema")
        .bytes();
    sandbox
        .run("encode a.jsonl --schema order.bdspschema --type Root")
        .bytes();
    sandbox
        .run("decode b.bdsp --schema order.bdspschema --type Root")
        .bytes();
}

#[test]
fn infer_refuses_bad_samples_and_bad_names() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.pipe("infer", "{}\n{\"a\": {\"$decimal\": \"1\"}}"), @r"
    [stderr]
    error: standard input: a: no schema type holds a decimal at line 2, column 7
    [exit 1]
    ");
    assert_eq!(sandbox.pipe("infer --name 2fa", "{}").status, Some(2));
}
