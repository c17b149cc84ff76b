//! Documents that a neater type would change.

use serde_json::{Value, json};

use super::{DRAFT_7, DRAFT_2020, closed, import};

/// Asserts that each of `values` passes under a key whose schema is `schema`.
#[track_caller]
fn assert_keeps(schema: Value, values: Value) {
    let documents = values
        .as_array()
        .unwrap()
        .iter()
        .map(|value| json!({"x": value}));
    import(&closed(json!({"x": schema}))).keeps(documents.chain([json!({})]).collect());
}

#[test]
fn missing_and_null_stay_apart() {
    let nullable = json!({"type": ["string", "null"]});
    let properties = json!({"a": nullable, "b": nullable, "c": {}, "d": {"type": "null"}, "e": {"type": "string"}});
    import(&json!({"type": "object", "properties": properties, "required": ["a"]}))
        .keeps(json!([{"a": null}, {"a": "", "b": null, "c": null, "d": null, "e": "", "extra": null, "z": [1]}]))
        .refuses(json!({"a": 1}));
}

#[test]
fn numbers_and_formats_keep_their_value() {
    let extremes = json!([1.0, i64::MIN, u64::MAX, 9_007_199_254_740_993_u64]);
    assert_keeps(
        json!({"type": "integer", "format": "int32"}),
        extremes.clone(),
    );
    assert_keeps(json!({"type": "number", "format": "float"}), extremes);
    assert_keeps(json!({"type": "number"}), json!([0.1, 1e300, -5e-324]));
    assert_keeps(
        json!({"type": "string", "format": "date-time"}),
        json!(["2026-01-02T03:04:05.678901+02:00", "soon"]),
    );
    assert_keeps(
        json!({"type": "array", "items": {"enum": [0, 255]}}),
        json!([[], [0, 255]]),
    );
    assert_keeps(
        json!({"type": "array", "items": {"type": "string"}, "uniqueItems": true}),
        json!([["b", "a"]]),
    );
}

#[test]
fn a_schema_with_no_type_accepts_other_kinds() {
    let others = json!([null, true, 1.5, "text", [], {}]);
    assert_keeps(
        json!({"properties": {"a": {"type": "string"}}}),
        others.clone(),
    );
    assert_keeps(json!({"items": {"type": "string"}}), others);
    import(&json!({"properties": {"a": {"type": "string"}}}))
        .warns("with no `type`")
        .refuses(json!({"a": 1}));
    assert_keeps(
        json!({"enum": [1, "a", null, {"a": null}, [false]]}),
        json!([1, "a", null, {"a": null}, [false]]),
    );
}

#[test]
fn tuples_and_patterns_allow_what_they_do_not_describe() {
    let prefix = json!({"type": "array", "prefixItems": [closed(json!({"a": {"type": "string"}})), {"type": "boolean"}]});
    assert_keeps(prefix, json!([[], [{}], [{}, true, {"a": null}, null]]));
    let patterned = json!({"type": "object", "patternProperties": {"^.+$": closed(json!({"a": {"type": "string"}}))}});
    assert_keeps(patterned, json!([{"k": {"a": ""}, "": {"a": null}}]));
}

#[test]
fn the_first_branch_that_fits_changes_nothing() {
    let open = |properties: Value| json!({"type": "object", "properties": properties});
    let other = open(json!({"b": {"type": "boolean"}}));
    let required = json!({"type": "object", "properties": {"a": {"type": ["string", "null"]}}, "required": ["a"]});
    for (first, value) in [
        (
            closed(json!({"a": {"type": "string"}})),
            json!({"a": "", "b": true}),
        ),
        (open(json!({"a": {"type": "string"}})), json!({"a": null})),
        (
            open(json!({"a": {"type": "string", "default": "x"}})),
            json!({"b": true}),
        ),
        (
            open(json!({"a": {"type": "number", "minimum": 0, "maximum": 1}})),
            json!({"a": u64::MAX}),
        ),
        (
            open(json!({"a": {"type": "array", "items": open(json!({"c": {"type": "string"}}))}})),
            json!({"a": [{"c": null}]}),
        ),
        (required, json!({"b": true})),
        (json!({"enum": ["b"]}), json!({"b": null})),
    ] {
        assert_keeps(
            json!({"anyOf": [first, other, {"type": "object"}]}),
            json!([value]),
        );
    }
}

#[test]
fn keywords_count_only_in_the_drafts_that_have_them() {
    let beside = |draft: &str| json!({"$schema": draft, "type": "array", "items": {"$ref": "#/definitions/a", "type": "string"}, "definitions": {"a": {}}});
    import(&beside(DRAFT_7)).keeps(json!([[1]]));
    import(&beside(DRAFT_2020))
        .keeps(json!([[""]]))
        .refuses(json!([1]));
    import(&json!({"$schema": DRAFT_7, "type": "array", "prefixItems": [{"type": "string"}], "minItems": 1, "maxItems": 1}))
        .keeps(json!([[1]]));
    import(&json!({"$schema": "http://json-schema.org/draft-04/schema#", "type": "array", "items": {"const": "a"}}))
        .keeps(json!([[1]]));
}

/// Makes schemas together with values that fit them. Keys and constants are few, so that branches overlap.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick(&mut self, values: &[Value]) -> Value {
        values[self.below(values.len())].clone()
    }

    fn schema(&mut self, depth: usize) -> (Value, Vec<Value>) {
        let (schema, values) = match self.below(if depth == 0 { 8 } else { 22 }) {
            0 => (json!({}), json!([null, u64::MAX, "x", {"a": null}, [null]])),
            1 => (json!({"type": "string"}), json!(["x", "z"])),
            2 => (json!({"type": ["string", "null"]}), json!(["y", null])),
            3 => (json!({"type": "integer"}), json!([1, u64::MAX])),
            4 => (
                json!({"type": "number", "minimum": 0, "maximum": 9}),
                json!([1, 0.5]),
            ),
            5 => (json!({"type": "null"}), json!([null])),
            6 => (json!({"const": "x"}), json!(["x"])),
            7 => (json!({"const": "y"}), json!(["y"])),
            8 | 9 => {
                let (items, values) = self.schema(depth - 1);
                (
                    json!({"type": "array", "items": items}),
                    json!([[], values]),
                )
            }
            10..=14 => {
                let (branches, values): (Vec<_>, Vec<_>) = (0..2 + self.below(2))
                    .map(|_| self.schema(depth - 1))
                    .unzip();
                (json!({"anyOf": branches}), json!(values.concat()))
            }
            _ => return self.object(depth - 1),
        };
        (schema, values.as_array().unwrap().clone())
    }

    fn object(&mut self, depth: usize) -> (Value, Vec<Value>) {
        let is_open = self.below(2) == 0;
        let mut schema = json!({"type": "object", "properties": {}, "required": [], "additionalProperties": is_open});
        let mut objects = vec![json!({}); 4];
        for key in ["a", "b", "c"] {
            let (property, values) = self.schema(depth);
            let (is_declared, is_required) = (self.below(3) > 0, self.below(3) == 0);
            if is_declared {
                schema["properties"][key] = property;
                schema["required"]
                    .as_array_mut()
                    .unwrap()
                    .extend(is_required.then(|| json!(key)));
            }
            for object in objects.iter_mut().filter(|_| is_declared || is_open) {
                if is_required || self.below(2) == 0 {
                    object[key] = self.pick(&values);
                }
            }
        }
        (schema, objects)
    }
}

#[test]
fn values_of_random_schemas_come_back_whole() {
    let mut random = Random(1);
    for _ in 0..20 {
        let (mut properties, mut documents) = (json!({}), Vec::new());
        for key in (0..20).map(|number| format!("k{number}")) {
            let (schema, values) = random.schema(3);
            documents.extend(values.iter().map(|value| json!({&key: value})));
            properties[key] = schema;
        }
        import(&closed(properties)).keeps(documents.into());
    }
}
