//! Printing a schema and reading it again gives the same schema; damaged text gives an error.

use bdsp_schema::{Definition, Field, Integer, Literal, Schema, Shape, Struct, Type};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const EVERYTHING: &str = include_str!("../generated/schema/everything.bdspschema");
const AWKWARD: &str = include_str!("../generated/schema/awkward.bdspschema");

#[track_caller]
fn assert_round_trip(schema: &Schema) {
    let printed = schema.to_string();
    assert_eq!(&Schema::parse(&printed).unwrap(), schema, "{printed}");
}

#[test]
fn every_construct() {
    for text in [EVERYTHING, AWKWARD] {
        assert_round_trip(&Schema::parse(text).unwrap());
    }
}

#[test]
fn the_printed_form() {
    let text = "/// A.\n///\n///  B.\n@layout(list)struct A{x:f32=1e3,\"y y\":(u8,)?}\
        @tag(\"t\")enum B{@alias(\"c\")C,D{/// E.\n@omit_none e:A?},@other F(string)}struct G(u8,B);";
    insta::assert_snapshot!(Schema::parse(text).unwrap());
}

fn any_type() -> impl Strategy<Value = Type> {
    let leaves = [
        Type::Unit,
        Type::Bool,
        Type::Integer(Integer::I16),
        Type::Bytes,
        Type::Any,
    ];
    prop::sample::select(leaves.to_vec()).prop_recursive(4, 16, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|ty| Type::optional(Type::list(ty))),
            inner.clone().prop_map(|ty| Type::map(Type::String, ty)),
            (inner.clone(), 0..4_usize).prop_map(|(ty, len)| Type::array(ty, len)),
            prop::collection::vec(inner, 1..4).prop_map(Type::Tuple),
        ]
    })
}

fn any_text() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<char>(), 0..6).prop_map(String::from_iter)
}

fn any_field() -> impl Strategy<Value = (Type, Option<Literal>, String)> {
    let float = any::<f64>().prop_filter("NaN equals nothing", |float| !float.is_nan());
    let typed = prop_oneof![
        any_type().prop_map(|ty| (ty, None)),
        any_text().prop_map(|text| (Type::String, Some(Literal::String(text)))),
        float.prop_map(|float| (Type::F64, Some(Literal::Float(float)))),
    ];
    (typed, any_text())
        .prop_map(|((ty, default), docs)| (ty, default, docs.replace(['\r', '\u{feff}'], "")))
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_keys_docs_and_types(fields in prop::collection::btree_map(any_text(), any_field(), 0..8)) {
        let fields = fields.into_iter().map(|(key, (ty, default, docs))| {
            let mut field = Field::new(key, ty);
            (field.default, field.docs) = (default, docs);
            field
        });
        let mut schema = Schema::from_iter([Definition::new("A", Shape::Struct(Struct::new(fields.collect())))]);
        schema.settle_rust_names();
        assert_round_trip(&schema);
    }

    #[test]
    fn damaged_text(cuts in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize, "[ -~é\n]{0,2}"), 1..4)) {
        let mut text: Vec<char> = EVERYTHING.chars().collect();
        for (start, len, patch) in cuts {
            let start = start.index(text.len());
            text.splice(start..text.len().min(start + len), patch.chars());
        }
        match Schema::parse(&String::from_iter(text)) {
            Ok(schema) => assert_round_trip(&schema),
            Err(error) => prop_assert!(error.to_string().contains("<schema>:")),
        }
    }
}

#[test]
fn reserved_names_are_printed() {
    let text = "@reserved(\"a\")\n@reserved(\"b c\")\nstruct A {}\n\n@reserved(\"A\")\nenum B {}\n";
    assert_eq!(Schema::parse(text).unwrap().to_string(), text);
}

#[test]
fn constants_stand_for_their_values() {
    let schema = |len, limit, name, red| {
        let text = format!(
            "const LEN: u8 = 2; const LIMIT: u32 = LEN; const NAME: string = \"n\";
            const RED: Color = Blue; const BEST: Color = RED; enum Color {{ RED, Blue }}
            struct A {{
                a: map<u8, ([[u8; {len}]?; 3], [i8; {len}])>, b: f32? = {limit},
                c: list<Name> = [{name}], d: Color = {red}, e: any = {{ x: {limit} }},
            }}
            struct Name(string); enum B {{ C(u8, [u8; {len}]), D {{ e: [u8; {len}] }} }}"
        );
        Schema::parse(&text).unwrap()
    };
    // A variant comes before a constant of its name.
    let named = schema("LEN", "LIMIT", "NAME", "BEST");
    assert_eq!(named, schema("2", "2", "\"n\"", "\"RED\""));
    assert_round_trip(&named);
    assert!("[u8; LEN]".parse::<Type>().is_err());
}

#[test]
fn const_and_set_are_still_names() {
    let text =
        "struct set { const: const = set, set: set?, sets: set<const> } enum const { const, set }";
    let schema = Schema::parse(text).unwrap();
    let set = Type::named("set");
    let types = schema
        .as_struct(&set)
        .unwrap()
        .fields
        .iter()
        .map(|field| &field.ty);
    let own = Type::named("const");
    assert!(types.eq(&[own.clone(), Type::optional(set.clone()), Type::set(own)]));
    assert_round_trip(&schema);
}

#[test]
fn adjacent_tags_and_untagged_variants_are_printed() {
    let text = "@tag(\"t\")\n@content(\"c\")\nenum A {\n    B(A?),\n    @untagged C(u8),\n}\n";
    assert_eq!(Schema::parse(text).unwrap().to_string(), text);
}
