//! `$ref` and its kin, within a file and between files.

use serde_json::json;

use super::{DRAFT_2020, Imported, closed, import};
use crate::sandbox::Sandbox;

#[test]
fn pointers_anchors_and_ids_lead_to_named_types() {
    let mut source = closed(json!({
        "a": {"$ref": "#/$defs/a~1b%20c"}, "b": {"$ref": "#flag"}, "c": {"$ref": "parts/../id.json"}, "d": {"$ref": "#"},
    }));
    source["$id"] = json!("https://example.com/shop/order.json");
    source["$defs"] = json!({
        "a/b c": {"type": "string"},
        "flag": {"$anchor": "flag", "type": "boolean"},
        "id": {"$id": "id.json", "type": "array", "items": {"$ref": "#/$defs/flag"}, "$defs": {"flag": {"type": "null"}}},
    });
    import(&source)
        .has("a: ABC?, b: Flag?, c: Id?, d: Root?")
        .keeps(json!([{"b": true, "c": [null], "d": {"d": {}}}]));
}

#[test]
fn local_files_are_read_relative_to_the_one_that_names_them() {
    for id in ["order.json", "https://example.com/v1/order.json"] {
        let sandbox = Sandbox::new();
        let mut order = closed(json!({"buyer": {"$ref": "parts/user.yaml"}}));
        order["$id"] = json!(id);
        sandbox.write("order.json", order.to_string());
        sandbox.write("parts/user.yaml", "type: object\nproperties:\n  last: {$ref: ../order.json}\n  name: {$ref: 'common%20types.json#/Name'}\n");
        sandbox.write("parts/common types.json", r#"{"Name": {"type": "string"}}"#);
        let imported = Imported::of(sandbox, "order.json --name Order");
        imported
            .has("buyer: User?")
            .has("last: Order?, name: Name?")
            .has("type Name = string;");
        assert_eq!(imported.warnings, "");
    }
}

#[test]
fn a_remote_reference_becomes_any_with_a_warning_that_names_the_place() {
    let source =
        "{\"type\": \"array\",\n \"items\": {\"$ref\": \"https://example.invalid/user.json\"}}";
    insta::assert_snapshot!(Sandbox::new().pipe("import", source), @r"
    type Root = list<any>;
    [stderr]
    warning: standard input:2: #/items/$ref: `https://example.invalid/user.json` is not a local file, so it becomes `any`
    [exit 0]
    ");
}

#[test]
fn a_dynamic_reference_is_followed_where_it_has_one_target() {
    let list = json!({"$id": "list", "type": "array", "items": {"$dynamicRef": "#item"}, "$defs": {"item": {"$dynamicAnchor": "item", "type": "null"}}});
    let item = json!({"$dynamicAnchor": "item", "type": "string"});
    import(&json!({"$schema": DRAFT_2020, "$ref": "list", "$defs": {"list": list, "item": item}}))
        .keeps(json!([["a"]]))
        .refuses(json!([1]));
    let names = json!({"$id": "names", "$ref": "list", "$defs": {"item": item}});
    import(
        &json!({"$schema": DRAFT_2020, "$ref": "names", "$defs": {"list": list, "names": names}}),
    )
    .warns("`#item` has more than one target")
    .keeps(json!([["a"]]));
}

#[test]
fn every_kind_of_cycle_gives_a_schema() {
    let root = json!({"$ref": "#"});
    import(&root)
        .has("type Root = any;")
        .warns("leads to its own schema");
    import(&json!({"$ref": "#/$defs/a", "$defs": {"a": root}})).warns("defined only by itself");
    import(&json!({"type": "array", "items": root}))
        .has("struct Root(list<Root>);")
        .keeps(json!([[[], [[]]]]));
    import(&json!({"anyOf": [{"type": "array"}, root]})).keeps(json!([[1]]));
    import(&json!({"type": "object", "allOf": [root], "properties": {"next": root}, "required": ["next"]})).has("next: Root?");
}

#[test]
fn a_broken_reference_is_an_error_unless_the_root_does_not_need_it() {
    let sandbox = Sandbox::new();
    sandbox
        .write("bad.json", "{\n\"type\": }")
        .write("folder/x", "");
    for (reference, cause) in [
        ("#/$defs/gone", "`#/$defs/gone` leads to nothing"),
        ("#gone", "`#gone` leads to nothing"),
        ("gone.json", "cannot read gone.json: "),
        ("folder", "cannot read folder: it is not a regular file"),
        (
            "bad.json",
            "bad.json:2: invalid JSON at column 9: expected value",
        ),
    ] {
        let error = sandbox
            .pipe("import", json!({"items": {"$ref": reference}}).to_string())
            .error();
        assert!(
            error.starts_with(&format!("error: standard input:1: #/items/$ref: {cause}")),
            "{error}"
        );
    }
    import(&json!({"$defs": {"unused": {"$ref": "#/gone"}}}))
        .has("type Unused = any;")
        .warns("leads to nothing");
}
