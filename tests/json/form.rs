//! What each spelling means.

use bdsp_formats::{Node, json};
use bdsp_runtime::DateTime;

/// `text` and `node` must turn into each other.
#[track_caller]
fn spells(text: &str, node: Node) {
    assert_eq!(json::from_str(text).unwrap(), node);
    assert_eq!(json::to_string(&node).unwrap(), text);
}

#[track_caller]
fn normalised(text: &str) -> String {
    json::to_string(&json::from_str(text).unwrap()).unwrap()
}

fn instant(millis: i64) -> Node {
    Node::DateTime(DateTime::from_millis(millis))
}

#[test]
fn integers_keep_all_64_bits() {
    spells("18446744073709551615", Node::Integer(u64::MAX.into()));
    spells("-9223372036854775808", Node::Integer(i64::MIN.into()));
    spells("9007199254740993", Node::Integer((1 << 53) + 1));
}

#[test]
fn floats_stay_floats() {
    spells("1.0", Node::F64(1.0));
    spells("-0.0", Node::F64(-0.0));
    spells("5e-324", Node::F64(f64::from_bits(1)));
    spells("1.7976931348623157e+308", Node::F64(f64::MAX));
    assert_eq!(
        normalised("[1E2, -0, 2.2250738585072011e-308]"),
        "[100.0,-0.0,2.225073858507201e-308]"
    );
}

#[test]
fn floats_that_json_lacks_keep_every_bit() {
    spells(r#"{"$float":"Infinity"}"#, Node::F64(f64::INFINITY));
    spells(r#"{"$float":"-Infinity"}"#, Node::F64(f64::NEG_INFINITY));
    spells(
        r#"{"$float":"NaN"}"#,
        Node::F64(f64::from_bits(0x7ff8 << 48)),
    );
    spells(
        r#"{"$float":"NaN:0xfff00000000007a2"}"#,
        Node::F64(f64::from_bits(0xfff0_0000_0000_07a2)),
    );
}

#[test]
fn a_single_is_spelled_as_the_double_that_it_equals() {
    let spell = |bits| json::to_string(&Node::F32(f32::from_bits(bits))).unwrap();
    assert_eq!(spell(0.1_f32.to_bits()), "0.10000000149011612");
    assert_eq!(spell(0x7fc0_0000), r#"{"$float":"NaN"}"#);
    assert_eq!(spell(0xff80_0001), r#"{"$float":"NaN:0xfff0000020000000"}"#);
}

#[test]
fn every_datetime_has_a_spelling() {
    spells(
        r#"{"$datetime":"2026-12-20T00:00:00.123Z"}"#,
        instant(1_797_724_800_123),
    );
    spells(r#"{"$datetime":"1969-12-31T23:59:59.999Z"}"#, instant(-1));
    spells(
        r#"{"$datetime":"0000-01-01T00:00:00.000Z"}"#,
        instant(-62_167_219_200_000),
    );
    spells(
        r#"{"$datetime":"9999-12-31T23:59:59.999Z"}"#,
        instant(253_402_300_799_999),
    );
    for millis in [i64::MIN, -62_167_219_200_001, 253_402_300_800_000, i64::MAX] {
        spells(&format!(r#"{{"$datetime":{millis}}}"#), instant(millis));
    }
}

#[test]
fn datetimes_are_read_at_any_offset() {
    for text in [
        "2026-12-20T01:30:00+01:30",
        "2026-12-19 19:00:00.000000-05:00",
        "2026-12-20t00:00:00z",
    ] {
        assert_eq!(
            json::from_str(&format!(r#"{{"$datetime": "{text}"}}"#)).unwrap(),
            instant(1_797_724_800_000),
            "{text}"
        );
    }
}

#[test]
fn bytes_are_read_in_either_alphabet() {
    spells(r#"{"$binary":"+/8="}"#, Node::Binary(vec![0xfb, 0xff]));
    assert_eq!(
        normalised(r#"{ "$binary" : "-_8" }"#),
        r#"{"$binary":"+/8="}"#
    );
    assert_eq!(
        normalised(r#"{"\u0024binary":"+\/8="}"#),
        r#"{"$binary":"+/8="}"#
    );
}

#[test]
fn the_types_of_bdsf() {
    spells(
        r#"{"$int128":"-170141183460469231731687303715884105728"}"#,
        Node::Int128(i128::MIN),
    );
    spells(r#"{"$uint128":"5"}"#, Node::UInt128(5));
    spells(
        r#"{"$decimal":"-1.50"}"#,
        Node::Decimal("-1.50".parse().unwrap()),
    );
    spells(
        r#"{"$itemid":"abababababababababababababababab"}"#,
        Node::ItemId([0xab; 16]),
    );
    spells(r#"{"$png":"AQID"}"#, Node::Png(vec![1, 2, 3]));
}

#[test]
fn pairs_spell_what_an_object_cannot() {
    let dict =
        |keys: &[Node]| Node::Dict(keys.iter().map(|key| (key.clone(), Node::Null)).collect());
    spells(
        r#"{"$pairs":[["a",null],["a",null]]}"#,
        dict(&["a".into(), "a".into()]),
    );
    spells(
        r#"{"$pairs":[[7,null],[{"$binary":""},null]]}"#,
        dict(&[Node::Integer(7), Node::Binary(vec![])]),
    );
    spells(
        r#"{"$pairs":[["$binary",null]]}"#,
        dict(&["$binary".into()]),
    );
    spells(r#"{"$pairs":[["$pairs",null]]}"#, dict(&["$pairs".into()]));
    assert_eq!(normalised(r#"{"$pairs":[["a",1]]}"#), r#"{"a":1}"#);
    assert_eq!(normalised(r#"{"$pairs":[]}"#), "{}");
}

#[test]
fn a_reserved_key_among_others_is_a_plain_key() {
    for text in [
        r#"{"$binary":"}\"","b":1}"#,
        r#"{"b":1,"$binary":"AQID"}"#,
        r#"{"$pairs":[[1,{}]],"b":1}"#,
        r#"{"$ref":1}"#,
    ] {
        assert_eq!(normalised(text), text);
    }
}

#[test]
fn a_repeated_key_is_kept_in_a_dictionary_of_any_size() {
    for count in [1, 23, 24, 500] {
        let entries: String = (0..count)
            .map(|index| format!(r#""k{index}":0,"#))
            .collect();
        let text = format!(r#"{{{entries}"k0":1}}"#);
        let spelled = normalised(&text);
        assert!(
            spelled.starts_with(r#"{"$pairs":[["k0",0],"#) && spelled.ends_with(r#"["k0",1]]}"#),
            "{spelled}"
        );
        assert_eq!(
            crate::decode(&crate::encode(&text).unwrap()).unwrap(),
            spelled
        );
    }
}

#[test]
fn strings_escape_only_what_they_must() {
    spells(
        r#""\"\\/\b\f\n\r\t\u0000\u001fé😀""#,
        "\"\\/\u{8}\u{c}\n\r\t\0\u{1f}é😀".into(),
    );
    assert_eq!(normalised(r#""\u00E9\ud83d\ude00\/""#), "\"é😀/\"");
}

#[test]
fn pretty_gives_each_item_a_line() {
    let node =
        json::from_str(r#"{"a":[1,{}],"b":{"$binary":"AQID"},"c":{"k":[],"k":[2]}}"#).unwrap();
    insta::assert_snapshot!(json::to_string_pretty(&node).unwrap(), @r#"
    {
      "a": [
        1,
        {}
      ],
      "b": {"$binary": "AQID"},
      "c": {"$pairs": [
        ["k", []],
        ["k", [
          2
        ]]
      ]}
    }
    "#);
}
