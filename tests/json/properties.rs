//! Round trips of generated values, and agreement with serde_json.

use bdsp_formats::{Fidelity, Node, bdsp, json};
use bdsp_runtime::{DateTime, Limits};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{decode, encode};

fn text() -> impl Strategy<Value = Node> {
    prop_oneof![
        vec(any::<char>(), 0..20).prop_map(|symbols| Node::String(symbols.into_iter().collect())),
        proptest::sample::select(&["a", "$binary", "$pairs", "$float"][..]).prop_map(Node::from),
    ]
}

/// Whatever BDSP can hold, apart from singles, which JSON widens.
fn document() -> impl Strategy<Value = Node> {
    let scalar = prop_oneof![
        Just(Node::Null),
        any::<bool>().prop_map(Node::Bool),
        (any::<u64>(), 0..64_u32).prop_map(|(bits, shift)| Node::Integer((bits >> shift).into())),
        (any::<i64>(), 0..64_u32).prop_map(|(bits, shift)| Node::Integer((bits >> shift).into())),
        any::<u64>().prop_map(|bits| Node::F64(f64::from_bits(bits))),
        any::<u64>().prop_map(|bits| Node::F64(f64::from_bits(bits | 0x7ff << 52))),
        (any::<i64>(), 0..64_u32)
            .prop_map(|(bits, shift)| Node::DateTime(DateTime::from_millis(bits >> shift))),
        vec(any::<u8>(), 0..300).prop_map(Node::Binary),
        text(),
    ];
    let value = scalar.prop_recursive(4, 40, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Node::List),
            vec((text(), inner), 0..5).prop_map(Node::Dict)
        ]
    });
    vec((text(), value), 0..4).prop_map(Node::Dict)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn streaming_and_trees_agree_and_lose_nothing(node in document()) {
        let text = json::to_string(&node).unwrap();
        let bytes = bdsp::from_node(&node, Fidelity::Exact).unwrap();
        prop_assert_eq!(&json::from_str(&text).unwrap(), &node);
        prop_assert_eq!(&json::from_str(&json::to_string_pretty(&node).unwrap()).unwrap(), &node);
        prop_assert_eq!(&bdsp::to_node(&bytes, Limits::DEFAULT).unwrap(), &node);
        prop_assert_eq!(&encode(&text).unwrap(), &bytes);
        prop_assert_eq!(&decode(&bytes).unwrap(), &text);
        prop_assert!(serde_json::from_str::<serde_json::Value>(&text).is_ok());
    }

    #[test]
    fn strings_are_spelled_as_serde_json_spells_them(symbols in vec(any::<char>(), 0..40)) {
        let string: String = symbols.into_iter().collect();
        prop_assert_eq!(json::to_string(&string.as_str().into()).unwrap(), serde_json::to_string(&string).unwrap());
    }
}

#[test]
fn accepts_just_what_serde_json_accepts_after_any_one_byte_change() {
    let sample = r#"{"a":[0,-12.50e-1,true,null,{}], "é\u00e9\ud83d\ude00\n":[[]]}"#.as_bytes();
    for place in 0..sample.len() {
        for byte in 0..=u8::MAX {
            let mut changed = sample.to_vec();
            changed[place] = byte;
            let expected = serde_json::from_slice::<serde_json::Value>(&changed).is_ok();
            assert_eq!(
                json::from_slice(&changed).is_ok(),
                expected,
                "{}",
                changed.escape_ascii()
            );
        }
    }
}

#[test]
fn every_reader_of_bdsp_agrees_after_any_one_byte_change() {
    let sample =
        encode(r#"{"a":[1,-300,2.5,"é",{"$binary":"AQID"}],"b":{"c":null,"d":{"$datetime":5}}}"#)
            .unwrap();
    for place in 0..sample.len() {
        for byte in 0..=u8::MAX {
            let mut changed = sample.clone();
            changed[place] = byte;
            let expected = bdsp::to_node(&changed, Limits::DEFAULT)
                .map(|node| json::to_string(&node).unwrap());
            assert_eq!(
                bdsp::inspect(&changed, &mut |_| {}).is_ok(),
                expected.is_ok(),
                "{changed:02x?}"
            );
            assert_eq!(decode(&changed).ok(), expected.ok(), "{changed:02x?}");
        }
    }
}

#[test]
fn a_repeated_key_is_seen_anywhere_in_a_long_dictionary() {
    for len in [63, 64, 65, 200] {
        let entry = |number: i128| (number.to_string().into(), Node::Integer(number));
        let node = Node::Dict((0..len).chain([0]).map(entry).collect());
        let record = bdsp::from_node(&node, Fidelity::Exact).unwrap();
        let mut line = Vec::new();
        json::Writer::new(&mut line, json::Layout::Compact)
            .write_bdsp(&record)
            .unwrap();
        assert_eq!(json::from_slice(&line).unwrap(), node);
    }
}
