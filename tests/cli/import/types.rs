//! The types and names that keywords become.

use serde_json::{Value, json};

use super::{DRAFT_2020, Imported, closed, import, import_with};
use crate::sandbox::Sandbox;

const SHELTER: &str = r"
openapi: 3.0.3
paths:
  /pets:
    post:
      operationId: adoptPet
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [pet]
              properties:
                pet: {$ref: '#/components/schemas/Pet'}
                country: {type: string, enum: [se, no]}
      responses:
        200:
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Pet'}
components:
  schemas:
    Pet:
      oneOf:
        - $ref: '#/components/schemas/Cat'
        - $ref: '#/components/schemas/Dog'
      discriminator:
        propertyName: petType
        mapping: {cat: '#/components/schemas/Cat'}
    Animal:
      type: object
      required: [petType, id]
      properties:
        petType: {type: string}
        id: &count {type: integer, format: int64, readOnly: true}
    Cat:
      description: Has nine lives.
      allOf:
        - $ref: '#/components/schemas/Animal'
        - properties:
            lives: {<<: *count, format: int32}
            weight: {type: number, format: float, nullable: true}
    Dog:
      allOf:
        - $ref: '#/components/schemas/Animal'
        - required: [friend]
          properties:
            friend: {nullable: true, allOf: [$ref: '#/components/schemas/Pet']}
";

#[test]
fn openapi_in_yaml_gives_its_components_and_bodies() {
    let sandbox = Sandbox::new();
    sandbox.write("api.yaml", SHELTER);
    let api = Imported::of(sandbox, "api.yaml");
    insta::assert_snapshot!(api.text);
    assert_eq!(api.warnings, "");
    let cat = json!({"petType": "cat", "lives": 9, "weight": 0.1, "toy": null});
    let pets = json!([cat, {"petType": "Dog", "friend": null}, {"petType": "Dog", "friend": cat}, {"petType": "fish", "id": 1}, {"petType": "Dog", "friend": 9}]);
    api.keeps_as("Pet", pets).keeps_as("Cat", json!([cat]));
}

#[test]
fn each_schema_gets_the_plainest_type_that_holds_it() {
    let text = json!({"type": "string"});
    let byte = json!({"type": "integer", "minimum": 0, "exclusiveMaximum": 256});
    for (schema, ty) in [
        (json!(true), "any"),
        (json!({"minLength": 1}), "any"),
        (json!({"type": "null"}), "()"),
        (json!({"type": "integer"}), "i128"),
        (json!({"type": "integer", "format": "int32"}), "i128"),
        (
            json!({"type": "integer", "minimum": -1, "maximum": 200}),
            "i16",
        ),
        (
            json!({"type": "integer", "minimum": 0, "maximum": 1e30}),
            "u64",
        ),
        (byte.clone(), "u8"),
        (json!({"type": "array", "items": byte}), "list<u16>"),
        (json!({"type": "number", "minimum": 0, "maximum": 1}), "f64"),
        (json!({"type": ["number", "integer"]}), "Number"),
        (
            json!({"allOf": [{"type": "number"}, {"type": ["integer", "string"]}]}),
            "i128",
        ),
        (json!({"anyOf": [text, {"type": "null"}]}), "string?"),
        (
            json!({"type": "string", "anyOf": [{"format": "ipv4"}, {"format": "ipv6"}]}),
            "string",
        ),
        (
            json!({"type": "array", "items": text, "minItems": 2, "maxItems": 2}),
            "[string; 2]",
        ),
        (
            json!({"type": "array", "prefixItems": [text, byte], "items": false, "minItems": 2}),
            "(string, u8)",
        ),
        (
            json!({"type": "array", "items": [text, byte], "additionalItems": false, "minItems": 2}),
            "(string, u8)",
        ),
        (
            json!({"type": "object", "additionalProperties": text}),
            "map<string, string>",
        ),
        (
            json!({"type": "object", "patternProperties": {"^x-": text}, "additionalProperties": false}),
            "map<string, string>",
        ),
    ] {
        let source = json!({"type": "object", "properties": {"x": schema}, "required": ["x"]});
        let imported = import(&source);
        imported.has(&format!("x: {ty},"));
        assert_eq!(imported.warnings, "", "{source}");
    }
}

fn variant(key: &str, name: &str) -> Value {
    json!({"type": "object", "properties": {key: {"const": name}}, "required": [key], "additionalProperties": false})
}

#[test]
fn choices_become_the_enum_that_fits_them() {
    import(&json!({"oneOf": [variant("op", "add"), variant("op", "remove")]}))
        .has(r#"@tag("op") @deny_unknown_fields enum Root { add, remove }"#)
        .keeps(json!([{"op": "remove"}]))
        .refuses(json!({"op": "move"}));
    let moved = json!({"type": "object", "properties": {"Moved": {"type": "boolean"}}, "required": ["Moved"], "additionalProperties": false});
    import(&closed(
        json!({"event": {"oneOf": [{"enum": ["Ping"]}, moved]}}),
    ))
    .has("enum Event { Ping, Moved(bool) }")
    .keeps(json!([{"event": "Ping"}, {"event": {"Moved": true}}]));
    import(&closed(
        json!({"color": {"anyOf": [{"const": "red", "description": "Warm."}, {"type": "string"}]}}),
    ))
    .has("enum Color { /// Warm.\n red, @other Other(string) }")
    .keeps(json!([{"color": "red"}, {"color": "Other"}, {"color": "teal"}]));
    let mut either = closed(json!({"a": {"type": "string"}, "b": {"type": "string"}}));
    either["oneOf"] = json!([{"required": ["a"]}, {"required": ["b"]}]);
    import(&either).has("struct Root { a: string?, b: string? }");
}

#[test]
fn a_record_that_is_also_needed_whole_keeps_its_tag() {
    let mut source = closed(
        json!({"one": {"$ref": "#/$defs/on"}, "any": {"oneOf": [{"$ref": "#/$defs/on"}, {"$ref": "#/$defs/off"}]}}),
    );
    source["$defs"] = json!({"on": variant("state", "on"), "off": variant("state", "off")});
    import(&source).keeps(
        json!([{"one": {"state": "on"}, "any": {"state": "on"}}, {"any": {"state": "off"}}]),
    );
}

#[test]
fn all_of_joins_fields_and_unevaluated_properties_closes_them() {
    let base =
        json!({"type": "object", "properties": {"id": {"type": "string"}}, "required": ["id"]});
    let source = json!({
        "$schema": DRAFT_2020, "$defs": {"base": base}, "$ref": "#/$defs/base",
        "properties": {"on": {"type": "boolean"}}, "unevaluatedProperties": false,
    });
    import(&source)
        .has("@deny_unknown_fields struct Root { id: string, on: bool? }")
        .refuses(json!({"id": "", "x": 1}));
}

#[test]
fn a_default_is_filled_in_only_if_the_source_would_take_it() {
    let source = closed(json!({
        "list": {"type": "array", "items": {"enum": ["a", "b"]}, "default": ["b"]},
        "retries": {"type": "integer", "default": 3.0},
        "short": {"type": "string", "minLength": 4, "default": "bad"},
        "wrong": {"type": "integer", "default": []},
    }));
    let imported = import(&source);
    imported.has("/// Default: `\"bad\"`.\n short: string?");
    assert_eq!(
        imported.round_trip("Root", &[json!({})]),
        [json!({"list": ["b"], "retries": 3})]
    );
    import_with(&source, "--no-defaults").keeps(json!([{}, {"retries": 3}]));
    let mut dependent = source;
    dependent["dependencies"] = json!({"retries": ["short"]});
    import(&dependent).keeps(json!([{}]));
}

#[test]
fn any_key_or_name_gives_a_schema_that_generates() {
    let object =
        closed(json!({"type": {"enum": ["", "+", "-", "a", "A", "none"], "default": "none"}}));
    let mut source = json!({"type": "object", "properties": {
        "extra": {"type": "string", "description": "a\u{202e}b\r\n\u{1b}[0m */ ```"}, "": object, "userId": {}, "user_id": {}, "größe": object,
        "n": {"type": "number"}, "categories": {"type": "array", "items": object},
    }});
    source["$defs"] = json!({"Root": object, "string": object, "Self": object, "2fa": object, "a-b": object, "a_b": object, "Number": object});
    let imported = import(&source);
    imported
        .has("categories: list<Category>?")
        .has("struct Number {")
        .has("n: JsonNumber?");
    imported.keeps(
        json!([{"extra": "", "extra_fields": 1, "": {"type": ""}, "userId": null, "user_id": 2}]),
    );
    assert!(!imported.text.contains(['\u{202e}', '\u{1b}', '\r']));
    assert!(
        imported
            .sandbox
            .run("gen s.bdspschema")
            .text()
            .contains("pub struct Root {")
    );
}

#[test]
fn symbols_are_spelt_out_where_a_name_in_rust_has_nothing_else() {
    let requiring = |key: &str| json!({"type": "object", "required": [key]});
    import(&closed(json!({
        "operator": {"enum": ["<", "<=", "Less", "-"]},
        "language": {"enum": ["C++", "C", "C#", "F#", "objective-c"]},
        "test": {"anyOf": [requiring("!="), requiring(">")]},
    })))
    .has(r#""<", @rust_name("LessEqual") "<=", Less, @rust_name("Minus") "-" }"#)
    .has(r#"@rust_name("CPlusPlus") "C++", C, @rust_name("CHash") "C#", "F#", "objective-c" }"#)
    .has("NotEqual {")
    .keeps(json!([{"operator": "<=", "language": "C#", "test": {">": 1}}]));
}
