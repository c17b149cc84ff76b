//! Inference: the schemas it writes, and that its samples always fit them.

use bdsp_formats::Node;
use bdsp_formats::schema::{Typed, observe};
use bdsp_runtime::DateTime;
use bdsp_schema::{Event, InferError, Inference};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{json, on_a_small_stack, parse, plain_bytes};

/// The schema for `samples` on one line, having checked that it parses and that they all fit it.
fn infer_nodes(samples: &[Node]) -> String {
    let mut inference = Inference::new();
    samples
        .iter()
        .for_each(|sample| observe(&mut inference, sample).unwrap());
    let printed = inference.finish("Root").unwrap().to_string();
    let schema = parse(&printed);
    let root = Typed::new(&schema, "Root").unwrap();
    for sample in samples {
        let decoded = root
            .decode(&plain_bytes(sample))
            .unwrap_or_else(|error| panic!("{error}\n{printed}"));
        assert!(
            decoded.skipped.is_none(),
            "{:?}\n{printed}",
            decoded.skipped
        );
        root.encode(sample, &mut Vec::new())
            .unwrap_or_else(|error| panic!("{error}\n{printed}"));
    }
    printed
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace(", }", " }")
}

/// A sample a line.
fn infer(samples: &str) -> String {
    infer_nodes(&samples.lines().map(json).collect::<Vec<_>>())
}

/// The type inferred for a field that holds each of `values` in turn.
fn field(values: &[&str]) -> String {
    let schema = infer(
        &values
            .iter()
            .map(|value| format!("{{\"a\":{value}}}\n"))
            .collect::<String>(),
    );
    schema
        .strip_prefix("struct Root { a: ")
        .unwrap()
        .replacen(" }", "", 1)
}

#[test]
fn a_key_that_is_missing_or_null_is_optional_and_keeps_its_place() {
    let samples = r#"{"a":1,"c":null,"d":null}
        {"a":2,"b":true,"c":"x","d":null}"#;
    assert_eq!(
        infer(samples),
        "struct Root { a: i64, b: bool?, c: string?, d: any? }"
    );
    assert_eq!(infer("{\"a\":1}\n{}"), "@omit_none struct Root { a: i64? }");
}

#[test]
fn numbers_leave_room_for_the_next_sample() {
    assert_eq!(field(&["1", "2"]), "i64");
    assert_eq!(field(&["1", "2.5"]), "f64");
    assert_eq!(field(&["[1, 2]"]), "list<i64>");
    assert_eq!(field(&["1", "9000000000000000000"]), "u64");
    assert_eq!(field(&["-1", "18446744073709551615"]), "i128");
    assert_eq!(field(&["0.5", "9007199254740993"]), "any");
    let single = |value| Node::Dict(vec![("a".into(), value)]);
    assert_eq!(
        infer_nodes(&[single(Node::F32(0.5)), single(Node::Integer(2))]),
        "struct Root { a: f32 }"
    );
}

#[test]
fn keys_that_are_data_make_a_map() {
    assert_eq!(field(&[r#"{"17":"a"}"#]), "map<i64, string>");
    for keys in [
        "007 008",
        "FR DE JP",
        "en fr de",
        "en-US pt-BR",
        "text/html image/png",
        "2026-01-01",
        "1.2.0",
        "a@example.com",
        "6f1c0c1e-aa3b-4c0d-9d55-0b1f6f0e2a11",
        "user_17 user_18",
        "NORTH_GATE",
    ] {
        let entries: Vec<String> = keys.split(' ').map(|key| format!("{key:?}:1")).collect();
        assert_eq!(
            field(&[&format!("{{{}}}", entries.join(","))]),
            "map<string, i64>",
            "{keys}"
        );
    }
    let seldom = [
        r#"{"ann":1,"bob":2}"#,
        r#"{"cyd":1,"dee":2}"#,
        r#"{"eve":1,"ann":2}"#,
        r#"{"fay":3}"#,
    ];
    assert_eq!(field(&seldom), "map<string, i64>");
    assert_eq!(field(&["{}"]), "map<string, any>");
}

#[test]
fn keys_that_are_names_make_a_struct() {
    for sample in [
        r#"{"x":1,"y":2,"z":3}"#,
        r#"{"line1":"a","line2":"b"}"#,
        r#"{"md5":"a","sha256":"b"}"#,
        r#"{"ID":1,"URL":"b"}"#,
        r#"{"First Name":"a","Last Name":"b"}"#,
        r#"{"p50":1,"p99":2}"#,
    ] {
        assert!(infer(sample).starts_with("struct Root"), "{sample}");
    }
    let wide: Vec<String> = (0..300).map(|n| format!("\"field{n}\":1")).collect();
    assert!(infer(&format!("{{{}}}\n", wide.join(",")).repeat(3)).starts_with("struct Root"));
}

#[test]
fn a_repeated_shape_is_one_struct_named_for_what_its_places_share() {
    let sample = r#"{"billing_address":{"city":"a","zip":null},"shippingAddress":{"city":"b","zip":"c"},"categories":[{"id":1}]}"#;
    assert_eq!(
        infer(sample),
        "struct Root { billing_address: Address, shippingAddress: Address, categories: list<Category> } \
         struct Address { city: string, zip: string? } struct Category { id: i64 }"
    );
}

#[test]
fn different_shapes_under_one_key_get_different_names() {
    assert_eq!(
        infer(r#"{"user":{"data":{"a":1}},"team":{"data":{"b":1}}}"#),
        "struct Root { user: User, team: Team } struct User { data: Data } struct Data { a: i64 } \
         struct Team { data: TeamData } struct TeamData { b: i64 }"
    );
}

#[test]
fn a_tree_is_one_struct_that_holds_itself() {
    let tree = r#"{"name":"a","children":[{"name":"b","children":[{"name":"c","size":1}]}]}"#;
    assert_eq!(
        infer(tree),
        "@omit_none struct Root { name: string, size: i64?, children: list<Root>? }"
    );
    assert!(infer(r#"{"id":1,"name":"a","owner":{"id":2,"name":"b"}}"#).contains("owner: Owner"));
}

#[test]
fn lists_of_one_length_are_arrays_or_tuples() {
    assert_eq!(field(&["[1.5, 2]"; 16]), "[f64; 2]");
    assert_eq!(field(&["[1.5, 2]"; 2]), "list<f64>");
    assert_eq!(field(&[r#"[1, "a"]"#, "[2, null]"]), "(i64, string?)");
    assert_eq!(field(&["[]"]), "list<any>");
}

#[test]
fn a_few_kinds_make_an_enum_and_many_make_any() {
    assert_eq!(
        field(&["1", "\"x\"", "null"]),
        "A? @untagged enum A { Number(i64), Text(string) }"
    );
    assert_eq!(field(&["1", "\"x\"", "true", "[]"]), "any");
    assert_eq!(field(&[r#"{"b":1,"b":2}"#]), "any");
}

#[test]
fn a_tag_that_decides_the_keys_makes_an_enum() {
    let samples =
        "{\"type\":\"click\",\"at\":1,\"x\":2}\n{\"at\":1,\"key\":\"a\",\"type\":\"press\"}\n"
            .repeat(2);
    assert_eq!(
        infer(&samples),
        "@tag(\"type\") enum Root { click { at: i64, x: i64 }, press { at: i64, key: string }, @other Unknown(string, any) }"
    );
    assert_eq!(
        infer(&"{\"type\":\"a\",\"x\":1}\n{\"type\":\"b\",\"x\":1}\n".repeat(2)),
        "struct Root { type: string, x: i64 }"
    );
}

#[test]
fn the_summary_stops_growing_though_every_sample_brings_new_keys() {
    let mut inference = Inference::new();
    // Letters only, so that no key looks like data.
    let name = |n: usize| -> String {
        n.to_string()
            .bytes()
            .map(|digit| char::from(digit - b'0' + b'a'))
            .collect()
    };
    let mut size_after = |samples: std::ops::Range<usize>| {
        for key in samples.map(name) {
            let sample = format!(r#"{{"type":"{key}","by_name":{{"{key}":{{"{key}":[1]}}}}}}"#);
            observe(&mut inference, &json(&sample)).unwrap();
        }
        format!("{inference:?}").len()
    };
    let (early, late) = (size_after(0..2000), size_after(2000..8000));
    assert!(late < early + 100, "from {early} to {late}");
    assert!(
        inference
            .finish("Root")
            .unwrap()
            .to_string()
            .contains("by_name: map<string, map<string, list<i64>>>")
    );
}

#[test]
fn nesting_holds_up_to_the_limit() {
    on_a_small_stack(|| {
        let lists = (1..128).fold(json("[1]"), |inner, _| Node::List(vec![inner]));
        let dicts = (1..128).fold(json("{}"), |inner, n| {
            Node::Dict(vec![(format!("k{n}").into(), inner)])
        });
        for deepest in [lists, dicts] {
            infer_nodes(&[deepest.clone(), deepest.clone()]);
            let error = observe(&mut Inference::new(), &Node::List(vec![deepest])).unwrap_err();
            assert_eq!(error.kind(), bdsp_formats::ErrorKind::Limit);
        }
    });
}

#[test]
fn events_out_of_order_are_errors() {
    let run = |events: &[Event<'_>], name| {
        let mut inference = Inference::new();
        events.iter().try_for_each(|event| inference.push(*event))?;
        inference.finish(name)
    };
    for events in [
        &[Event::End][..],
        &[Event::List],
        &[Event::List, Event::Key("a")],
        &[Event::Dict, Event::Bool],
        &[Event::Dict, Event::Key("a"), Event::End],
    ] {
        assert!(
            matches!(run(events, "Root"), Err(InferError::Malformed(_))),
            "{events:?}"
        );
    }
    assert_eq!(run(&[], "Root"), Err(InferError::NoSamples));
    assert_eq!(
        run(&[Event::Bool], "list"),
        Err(InferError::Name("list".to_owned()))
    );
}

fn documents() -> impl Strategy<Value = Node> {
    // Few keys, so that shapes repeat, recur and clash.
    let keys = [
        "a", "a", "b", "b", "type", "items", "1", "-2", "FR", "", "userId", "user_id", "Self", "é",
    ];
    let scalars = vec![
        Node::Null,
        Node::Bool(true),
        Node::Integer(1),
        Node::Integer(-1),
        Node::Integer(u64::MAX.into()),
        Node::F32(0.5),
        Node::F64(1e300),
        "x".into(),
        "Unknown".into(),
        Node::Binary(vec![1]),
        Node::DateTime(DateTime::from_millis(1)),
    ];
    let containers = move |inner: BoxedStrategy<Node>| {
        let entries =
            prop::collection::btree_map(prop::sample::select(keys.to_vec()), inner.clone(), 0..4);
        let dict = entries.prop_map(|entries| {
            Node::Dict(
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into(), value))
                    .collect(),
            )
        });
        prop_oneof![3 => dict, 1 => prop::collection::vec(inner, 0..4).prop_map(Node::List)]
    };
    containers(
        prop::sample::select(scalars)
            .prop_recursive(5, 200, 3, containers)
            .boxed(),
    )
}

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_sample_fits_its_schema(samples in prop::collection::vec(documents(), 1..6), copies in 1..3_usize) {
        infer_nodes(&vec![samples; copies].concat());
    }
}
