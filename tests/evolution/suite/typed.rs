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
fn an_untagged_enum_is_written_as_the_variant_that_keeps_every_key_and_read_as_the_first() {
    let schema = parse("@untagged enum Root { Short { a: u8 }, Long { a: u8, b: u8 } }");
    let (root, long) = (
        Typed::new(&schema, "Root").unwrap(),
        json(r#"{"a":1,"b":2}"#),
    );
    assert_eq!(encode(&root, &long).unwrap(), plain_bytes(&long));

    let decoded = root.decode(&plain_bytes(&long)).unwrap();
    assert_eq!(decoded.node, json(r#"{"a":1}"#));
    assert_eq!(decoded.skipped.unwrap().path().to_string(), "b");
}

/// What the type `Root` of `schema` stores for `input`, as JSON, or else the error.
fn stored(schema: &str, input: &Node) -> String {
    match encode(&Typed::new(&parse(schema), "Root").unwrap(), input) {
        Ok(bytes) => {
            let node = bdsp_formats::bdsp::to_node(&bytes, Limits::DEFAULT).unwrap();
            bdsp_formats::json::to_string(&node).unwrap()
        }
        Err(error) => error.to_string(),
    }
}

#[test]
fn a_default_is_compared_bit_for_bit_at_any_depth() {
    let schema = "struct Root {
        @omit_default a: f64 = 0.0, @omit_default b: list<P> = [{}], @omit_default c: f32? = nan, @omit_default d: any = 0.0,
    } struct P { x: f32 = 0 }";
    let negative = r#"{"a":-0.0,"b":[{"x":-0.0}],"d":-0.0}"#;
    assert_eq!(stored(schema, &json(negative)), negative);
    let defaults = r#"{"a":0,"b":[{"x":0}],"c":{"$float":"NaN"},"d":0.0}"#;
    assert_eq!(stored(schema, &json(defaults)), "{}");
}

#[test]
fn a_value_that_is_left_out_but_is_not_the_default_is_still_shown() {
    let schema = parse(r#"struct Root { @omit_empty a: string = "x" }"#);
    let empty = json(r#"{"a":""}"#);
    let decoded = Typed::new(&schema, "Root")
        .unwrap()
        .decode(&plain_bytes(&empty));
    assert_eq!(decoded.unwrap().node, empty);
}

#[test]
fn a_key_has_one_owner() {
    let tagged = r#"@tag("kind") enum Root { Cart(map<string, string>) }"#;
    let cart = r#"{"kind":"Cart","a":"b"}"#;
    assert_eq!(stored(tagged, &json(cart)), cart);

    let taken = r#"a flattened part has the key "1", which belongs to a field"#;
    for field in [r#"@omit_none "1": u8?"#, r#"@alias("1") a: u8?"#] {
        let schema = format!("struct Root {{ {field}, @rest more: map<u8, u8> }}");
        assert_eq!(stored(&schema, &json(r#"{"01":2}"#)), taken);
    }
    let default = r#"struct Root { p: P = { Cart: { kind: "x" } } } struct P { @flatten Cart: map<string, string>, @omit_none kind: u8? }"#;
    assert!(stored(default, &json("{}")).contains("belongs to a field"));
}

#[test]
fn a_float_becomes_an_integer_exactly_or_not_at_all() {
    let of = |number: Node| Node::Dict(vec![("a".into(), number)]);
    let decimal = |text: &str| of(Node::Decimal(text.parse().unwrap()));
    for ty in ["u64", "i64", "i128", "u64?", "E"] {
        let schema =
            format!("struct Root {{ a: {ty} }} @repr enum E {{ A = 9007199254740992, B, C = 7 }}");
        let rounded = stored(&schema, &json(r#"{"a":9007199254740993.0}"#));
        assert!(rounded.contains("may have been rounded"), "{rounded}");
        assert_eq!(stored(&schema, &json(r#"{"a":7.0}"#)), r#"{"a":7}"#);
        for exact in ["9007199254740993.0", "900719925474099.3e1"] {
            assert_eq!(
                stored(&schema, &decimal(exact)),
                r#"{"a":9007199254740993}"#
            );
        }
        for inexact in [
            "4503599627370496.5",
            "6.99999999999999999999",
            "1e-400",
            "1e400",
        ] {
            let refusal = stored(&schema, &decimal(inexact));
            assert!(refusal.contains("does not fit"), "{refusal}");
        }
    }
    let rounded = stored("struct Root { a: f64 }", &decimal("0.99999999999999999999"));
    assert_eq!(rounded, r#"{"a":1.0}"#);
}

#[test]
fn what_is_skipped_is_not_looked_into() {
    #[derive(bdsp_runtime::Bdsp)]
    struct Root {
        a: u8,
    }

    let schema = parse("struct Root { a: u8 }");
    let root = Typed::new(&schema, "Root").unwrap();
    // Under `b`: a string that is not UTF-8, and a list with a bad magic. Last, a key that is not UTF-8.
    for (bytes, is_read) in [
        (&b"\x44\x0b\x0c\x01a\x04\x01\x0c\x01b\x0c\x01\xff"[..], true),
        (b"\x44\x0b\x0c\x01a\x04\x01\x0c\x01b\x34\x01\xfe", true),
        (b"\x44\x09\x0c\x01a\x04\x01\x0c\x01\xff\x01", false),
    ] {
        assert_eq!(
            bdsp_runtime::from_slice::<Root>(bytes).is_ok(),
            is_read,
            "{bytes:x?}"
        );
        assert_eq!(root.decode(bytes).is_ok(), is_read, "{bytes:x?}");
    }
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
