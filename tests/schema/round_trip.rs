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
