//! Encoding and decoding under a schema, with no generated code.

use bdsp_formats::schema::Typed;
use bdsp_formats::{ErrorKind, Node};
use bdsp_generated::everything;
use bdsp_runtime::Limits;
use bdsp_schema::Schema;

use crate::samples::samples;
use crate::versions::{Rewrite, VERSIONS, rewrite};
use crate::{json, on_a_small_stack, parse, plain_bytes};

pub(crate) const EVERYTHING: &str = include_str!("../../generated/schema/everything.bdspschema");

fn encode(typed: &Typed<'_>, node: &Node) -> Result<Vec<u8>, bdsp_formats::Error> {
    let mut bytes = Vec::new();
    typed.encode(node, &mut bytes).map(|()| bytes)
}

/// Asserts that `typed` reads `bytes` just if the generated type does, and writes what that writes.
fn assert_agrees(typed: &Typed<'_>, generated: Rewrite, bytes: &[u8], context: &str) {
    let node = bdsp_formats::bdsp::to_node(bytes, Limits::DEFAULT).unwrap();
    match (generated(bytes), typed.decode(bytes)) {
        (Ok(written), Ok(decoded)) => {
            assert_eq!(
                encode(typed, &decoded.node).unwrap(),
                written,
                "{context}: {node:?}"
            );
            assert_eq!(
                encode(&typed.clone().drop_unknown_keys(), &node).unwrap(),
                written,
                "{context}: {node:?}"
            );
        }
        (Err(_), Err(error)) => assert!(error.offset().is_some(), "{context}: {error}"),
        (ours, theirs) => {
            panic!("{context}: {node:?}: generated code gives {ours:?}, the schema {theirs:?}")
        }
    }
}

#[test]
fn every_version_treats_every_sample_as_its_generated_code_does() {
    let mut all: Vec<_> = VERSIONS
        .iter()
        .flat_map(|version| samples(&parse(version.source), "Root"))
        .collect();
    all.sort();
    all.dedup();
    for version in VERSIONS {
        let schema = parse(version.source);
        let typed = Typed::new(&schema, "Root").unwrap();
        all.iter()
            .for_each(|bytes| assert_agrees(&typed, version.rewrite, bytes, version.source));
    }
}

#[test]
fn every_construct_is_treated_as_its_generated_code_does() {
    macro_rules! types {
        ($($name:ident)*) => { [$((stringify!($name), rewrite::<everything::$name> as Rewrite)),*] };
    }
    let types = types! {
        File Point Event Primitives Pair Tree Empty Color Keys Shape Open Query Drawing Patch Retry Defaults
        Link Forest Branch Expr Wide
    };
    let schema = parse(EVERYTHING);
    let all: Vec<_> = types
        .iter()
        .flat_map(|(name, _)| samples(&schema, name))
        .collect();
    for (name, generated) in types.into_iter().chain(types!(Json)) {
        let typed = Typed::new(&schema, name).unwrap();
        all.iter()
            .for_each(|bytes| assert_agrees(&typed, generated, bytes, name));
    }
}

const ORDER: &str = r#"
    struct Order { id: u8, at: datetime?, key: [u8; 2]?, place: Point?, state: State?, counts: map<u8, f32>?, code: Code? }
    @layout(list) struct Point { x: f32, y: f32 = 1 }
    enum State { Open, Paid(u8) }
    @untagged enum Code { Raw(bytes), Text(string), Parts { a: u8 }, At(datetime), Wide { a: u8, b: list<u8> } }"#;

#[test]
fn plain_spellings_come_back() {
    let schema = parse(ORDER);
    let order = Typed::new(&schema, "Order").unwrap();
    let given =
        r#"{"code":"abcd","place":{"x":2},"key":"AAE=","at":"2026-12-20T01:00:00+01:00","id":1.0}"#;
    let bytes = encode(&order, &json(given)).unwrap();
    let stored = r#"{"id":1,"at":{"$datetime":"2026-12-20T00:00:00.000Z"},"key":{"$binary":"AAE="},"place":[2.0,1.0],"state":null,"counts":null,"code":"abcd"}"#;
    let shown = r#"{"id":1,"at":"2026-12-20T00:00:00.000Z","key":"AAE=","place":{"x":2.0,"y":1.0},"state":null,"counts":null,"code":"abcd"}"#;
    let text = |node: &Node| bdsp_formats::json::to_string(node).unwrap();
    assert_eq!(
        text(&bdsp_formats::bdsp::to_node(&bytes, Limits::DEFAULT).unwrap()),
        stored
    );
    assert_eq!(text(&order.decode(&bytes).unwrap().node), shown);
}

#[test]
fn each_refusal_names_the_path_and_the_cause() {
    let schema = parse(ORDER);
    let order = Typed::new(&schema, "Order").unwrap();
    let inputs = [
        "[]",
        "{}",
        r#"{"ID":1}"#,
        r#"{"id":300}"#,
        r#"{"id":1.5}"#,
        r#"{"id":"1"}"#,
        r#"{"id":1,"id":2}"#,
        r#"{"id":1,"plaec":null}"#,
        r#"{"id":1,"at":"2026-12-20"}"#,
        r#"{"id":1,"key":"AA=="}"#,
        r#"{"id":1,"key":"??"}"#,
        r#"{"id":1,"place":[1,2,3]}"#,
        r#"{"id":1,"place":{"x":1e39}}"#,
        r#"{"id":1,"state":"open"}"#,
        r#"{"id":1,"state":"Gone"}"#,
        r#"{"id":1,"state":"Paid"}"#,
        r#"{"id":1,"state":{"Paid":-1}}"#,
        r#"{"id":1,"counts":{"x":1}}"#,
        r#"{"id":1,"counts":{"1":1,"01":2}}"#,
        r#"{"id":1,"code":{"a":true}}"#,
        r#"{"id":1,"code":true}"#,
    ];
    let mut report: String = inputs
        .iter()
        .map(|input| {
            format!(
                "{input}\n    {}\n",
                encode(&order, &json(input)).unwrap_err()
            )
        })
        .collect();
    report += &format!(
        "{}\n",
        order
            .decode(&plain_bytes(&json(r#"{"id":1,"place":[1,"y"]}"#)))
            .unwrap_err()
    );
    report += &format!("{}\n", Typed::new(&schema, "order").unwrap_err());
    insta::assert_snapshot!(report);
}

#[test]
fn an_unknown_key_is_never_dropped_silently() {
    let schema = parse("struct Root { a: list<Item> } struct Item { x: u8 }");
    let root = Typed::new(&schema, "Root").unwrap();
    let (newer, known) = (json(r#"{"a":[{"x":1,"y":2}]}"#), json(r#"{"a":[{"x":1}]}"#));

    let mut out = vec![7];
    assert_eq!(
        root.encode(&newer, &mut out).unwrap_err().kind(),
        ErrorKind::Loss
    );
    assert_eq!(out, [7]);
    assert_eq!(
        encode(&root.clone().drop_unknown_keys(), &newer).unwrap(),
        plain_bytes(&known)
    );

    let decoded = root.decode(&plain_bytes(&newer)).unwrap();
    assert_eq!(decoded.node, known);
    assert_eq!(decoded.skipped.unwrap().path().to_string(), "a[0].y");
    assert!(root.decode(&plain_bytes(&known)).unwrap().skipped.is_none());
}

#[test]
fn an_untagged_enum_takes_the_variant_that_keeps_every_key() {
    let schema = parse("@untagged enum Root { Short { a: u8 }, Long { a: u8, b: u8 } }");
    let long = json(r#"{"a":1,"b":2}"#);
    assert_eq!(
        encode(&Typed::new(&schema, "Root").unwrap(), &long).unwrap(),
        plain_bytes(&long)
    );
}

fn nested(depth: usize, bottom: &str) -> Node {
    (1..depth).fold(json(bottom), |inner, _| {
        Node::Dict(vec![("next".into(), inner), ("b".into(), Node::Bool(true))])
    })
}

#[test]
fn nesting_stops_at_the_limit_and_untagged_enums_do_not_retry() {
    on_a_small_stack(|| {
        let schemas = [
            "struct Root { next: Root?, b: bool }",
            "@untagged enum Root { A { next: Root, a: bool }, B { next: Root?, b: bool } }",
            "struct Root { @flatten part: Part } @untagged enum Part { A { next: Root, a: bool }, B { next: Root?, b: bool } }",
        ];
        for schema in schemas.map(parse) {
            let root = Typed::new(&schema, "Root").unwrap();
            let bytes = encode(&root, &nested(128, r#"{"b":true}"#)).unwrap();
            assert!(root.decode(&bytes).unwrap().skipped.is_none());
            assert_eq!(
                encode(&root, &nested(129, r#"{"b":true}"#))
                    .unwrap_err()
                    .kind(),
                ErrorKind::Limit
            );
            let error = encode(&root, &nested(40, r#"{"b":1}"#)).unwrap_err();
            assert_eq!(
                (error.kind(), error.path().segments().len()),
                (ErrorKind::Mismatch, 40),
                "{error}"
            );
        }
    });
}

#[test]
fn long_chains_of_types_and_huge_defaults_are_refused() {
    on_a_small_stack(|| {
        let links: String = (0..100)
            .map(|n| format!("@untagged enum T{n} {{ A(T{}) }}", n + 1))
            .collect();
        let schema = parse(&format!("{links} struct T100 {{ next: T0?, b: bool }}"));
        let error = encode(
            &Typed::new(&schema, "T0").unwrap(),
            &nested(100, r#"{"b":true}"#),
        )
        .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);

        // The checks refuse this, so it is built by hand.
        let mut field = bdsp_schema::Field::new("a", "[[u16; 100000]; 100000]".parse().unwrap());
        field.default = Some(bdsp_schema::Literal::Default);
        let shape = bdsp_schema::Shape::Struct(bdsp_schema::Struct::new(vec![field]));
        let schema = Schema::from_iter([bdsp_schema::Definition::new("Root", shape)]);
        assert_eq!(
            encode(&Typed::new(&schema, "Root").unwrap(), &json("{}"))
                .unwrap_err()
                .kind(),
            ErrorKind::Limit
        );
    });
}

#[test]
fn a_none_with_another_default_keeps_its_key_under_omit_none() {
    #[derive(bdsp_runtime::Bdsp)]
    #[bdsp(omit_none)]
    struct Root {
        #[bdsp(default = Some(1))]
        a: Option<u8>,
        b: Option<u8>,
    }

    let schema = parse("@omit_none struct Root { a: u8? = 1, b: u8? }");
    let typed = Typed::new(&schema, "Root").unwrap();
    let bytes = encode(&typed, &json(r#"{"a":null,"b":null}"#)).unwrap();
    assert_eq!(bytes, b"\x44\x04\x0c\x01a\xff");
    assert_eq!(
        bytes,
        bdsp_runtime::to_vec(&Root { a: None, b: None }).unwrap()
    );

    // So a reader that has no undefined for it breaks, even though it has a default.
    let required = parse("@omit_none struct Root { a: u8 = 1, b: u8? }");
    assert!(!bdsp_schema::compat(&schema, &required).is_empty());
}
