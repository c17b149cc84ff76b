//! Inferred and declared types.

use bdsp_formats::beeson::{self, Document, ItemSpec, Layout, Options, Type, TypeSpec, Value};
use bdsp_formats::{ErrorKind, Fidelity, Node};

use crate::support::{
    ADA, LAYOUTS, assemble, decode, file, message, node, number, options, path, value,
};

const CID: &str = "bah5acgzaaerukz4jvpg66ajdivtytk6n54asgrlhrgv433ybencwpcnlzxxq";

fn declared(ty: impl Into<TypeSpec>, json: &str) -> Result<Value, bdsp_formats::Error> {
    let types = ty.into();
    decode(&beeson::from_node(
        &node(json),
        Fidelity::Exact,
        &Options::new().with_types(&types),
    )?)
}

#[test]
fn numbers_infer_the_librarys_types() {
    let expected = [
        Value::Int32(i32::MIN),
        Value::Int64(1 << 31),
        Value::Int64(i64::MIN),
        Value::Float64(1.0),
    ];
    assert_eq!(
        value("[-2147483648, 2147483648, -9223372036854775808, 1.0]"),
        Value::Array(expected.into())
    );
}

#[test]
fn only_a_cid_that_reads_back_the_same_is_a_swarm_type() {
    assert_eq!(value(&format!("{CID:?}")).ty(), Type::SwarmCac);
    let other_codec = CID.replacen("bah5a", "bah4a", 1);
    let stray_bits = CID.replace("xxq", "xxr");
    for text in [
        CID.to_uppercase(),
        other_codec,
        stray_bits,
        CID[..60].to_owned(),
        "é".repeat(30) + "b",
    ] {
        assert_eq!(value(&format!("{text:?}")), Value::String(text));
    }
    assert_eq!(declared(Type::String, "\"a\"").unwrap(), "a".into());
    let long_string = TypeSpec::array([ItemSpec::new(Type::String).reserving(2)]);
    assert_eq!(
        declared(long_string, &format!("[{CID:?}]")).unwrap(),
        Value::Array(vec![CID.into()])
    );
}

#[test]
fn a_null_makes_its_container_nullable_and_takes_no_segments() {
    let expected = assemble(
        8448,
        &["0002 0000 0001 00000000 0071 00000001 01", "01", &number(7)],
    );
    assert_eq!(file("[null, 7]", &Options::new()), expected);
    assert_eq!(file("null", &Options::new()), assemble(1, &[]));
}

#[test]
fn keys_are_sorted_by_utf16_units_and_measured_in_bytes() {
    let expected = assemble(
        16384,
        &[
            "0002 0000 0008 0071 00000001 0004 0071 00000001 0003 f09f9880 efbca1 22",
            &number(2),
            &number(1),
        ],
    );
    assert_eq!(file(r#"{"Ａ": 1, "😀": 2}"#, &Options::new()), expected);
}

#[test]
fn a_number_takes_any_declared_type_that_it_fits() {
    assert_eq!(declared(Type::Uint8, "255").unwrap(), Value::Uint8(255));
    assert_eq!(declared(Type::Int16, "1.0e3").unwrap(), Value::Int16(1000));
    assert_eq!(
        declared(Type::Float32, "6.43").unwrap(),
        Value::Float32(6.43)
    );
    assert_eq!(declared(Type::Float64, "3").unwrap(), Value::Float64(3.0));
    assert_eq!(
        message(declared(Type::Uint8, "-1")),
        "-1 does not fit uint8"
    );
    assert_eq!(
        message(declared(Type::Int8, "128")),
        "128 does not fit int8"
    );
    assert_eq!(
        message(declared(Type::Int32, "1.5")),
        "1.5 does not fit int32"
    );
    assert_eq!(
        message(declared(Type::Int64, "9223372036854775808.0")),
        "9.223372036854776e18 does not fit int64"
    );
    assert_eq!(
        message(declared(Type::Int64, r#"{"$float": "NaN"}"#)),
        "NaN does not fit int64"
    );
    assert_eq!(
        message(declared(Type::Float32, "1e39")),
        "1e39 does not fit float32"
    );
}

#[test]
fn a_value_that_does_not_fit_its_types_is_refused_with_the_path() {
    let types = TypeSpec::infer(&value(ADA)).unwrap();
    let cases = [
        (
            r#""age":33"#,
            r#""age":"old""#,
            "friends[0].age: expected int32, found string",
        ),
        (
            r#""age":33"#,
            r#""age":null"#,
            "friends[0].age: expected int32, found null",
        ),
        (r#""age":33,"#, "", "friends[0].age: the key is missing"),
        (
            r#""age":33"#,
            r#""age":33,"job":1"#,
            "friends[0].job: the types have no such key",
        ),
        (
            r#""name":"bo""#,
            r#""name":"bo","zip":1"#,
            "friends[0].zip: the types have no such key",
        ),
        (
            r#"{"age":33,"name":"bo"},"#,
            "",
            "friends: expected 2 items, found 1",
        ),
        (
            r#"{"age":33,"name":"bo"}"#,
            "[33]",
            "friends[0]: expected object, found array",
        ),
        ("null", "5", "id: expected null, found int32"),
        (
            "ada",
            &"a".repeat(32),
            "name: the value needs 2 segments, and its type reserves 1",
        ),
    ];
    for layout in LAYOUTS {
        types.check(&value(ADA), layout).unwrap();
        for (from, to, expected) in cases {
            assert_eq!(
                message(types.check(&value(&ADA.replacen(from, to, 1)), layout)),
                expected
            );
        }
    }
    let feed = declared(Type::SwarmSoc, &format!("{CID:?}"));
    assert_eq!(message(feed), "expected swarmSoc, found swarmCac");
}

#[test]
fn a_nullable_item_keeps_the_place_of_what_follows_its_container() {
    let mut types = TypeSpec::infer(&value("[[1, 2], 3]")).unwrap();
    types.item_mut(&path("[0][1]")).unwrap().nullable = true;
    assert!(types.item_mut(&path("[0][2]")).is_none());
    let options = Options::new().with_types(&types);
    let (full, holed) = (
        file("[[1, 2], 3]", &options),
        file("[[1, null], 3]", &options),
    );
    assert_eq!(full.len(), holed.len());
    assert_eq!(decode(&holed).unwrap(), value("[[1, null], 3]"));
}

#[test]
fn what_beeson_lacks_is_a_loss_with_a_path() {
    let cases = [
        (
            r#"{"a":[{"$binary":"AQI="}]}"#,
            "a[0]: BeeSon cannot hold binary",
            r#"{"a":["AQI="]}"#,
        ),
        (
            r#"[{"$datetime":"2026-01-02T03:04:05.006Z"}]"#,
            "[0]: BeeSon cannot hold a datetime",
            r#"["2026-01-02T03:04:05.006Z"]"#,
        ),
        (
            "[9223372036854775808]",
            "[0]: 9223372036854775808 is too large for int64, BeeSon's widest integer",
            r#"["9223372036854775808"]"#,
        ),
        (
            r#"{"$pairs":[["a",1],["a",2]]}"#,
            "a: a BeeSon object cannot repeat a key",
            r#"{"a":1}"#,
        ),
        (
            r#"{"$pairs":[[true,1]]}"#,
            "true: a BeeSon key is a string, and this one is a boolean",
            r#"{"true":1}"#,
        ),
    ];
    for (json, expected, stand_in) in cases {
        let error = beeson::from_node(&node(json), Fidelity::Exact, &Options::new()).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string().as_str()),
            (ErrorKind::Loss, expected)
        );
        let lossy = beeson::from_node(&node(json), Fidelity::Lossy, &Options::new()).unwrap();
        assert_eq!(Node::from(decode(&lossy).unwrap()), node(stand_in));
    }
    let repeated = Value::object([("a", 1.into()), ("a", 2.into())]);
    assert_eq!(
        message(beeson::encode(&repeated, &Options::new())),
        "a: a BeeSon object cannot repeat a key"
    );
}

#[test]
fn each_layout_refuses_the_others_feature() {
    let keyed = beeson::encode(&1.into(), &Options::new().with_key([1; 32]));
    assert_eq!(
        message(keyed),
        "BeeSon 0.1 has no obfuscation: only the draft has"
    );
    let mut types = TypeSpec::array([]);
    types.super_beeson = true;
    assert_eq!(
        message(types.to_json(Layout::Draft)),
        "draft BeeSon has no superBeeSon"
    );
}

#[test]
fn a_key_that_looks_like_a_0_1_header_is_still_a_draft() {
    let key = assemble(113, &[]).try_into().unwrap();
    let bytes = file("5", &options(Layout::Draft).with_key(key));
    let document = Document::open(&bytes, &Options::new()).unwrap();
    assert_eq!(
        (document.layout(), document.value().unwrap()),
        (Layout::Draft, 5.into())
    );
}

#[test]
fn faulty_type_json_is_refused_with_the_path_and_place() {
    let cases = [
        (
            r#"{"type":29}"#,
            "type: BeeSon 0.1 has no type 29 at line 1, column 9",
        ),
        (
            r#"{"type":8192}"#,
            "children: the key is missing at line 1, column 1",
        ),
        (
            r#"{"type":8,"children":[]}"#,
            "children: string has no children at line 1, column 22",
        ),
        (
            r#"{"type":"8"}"#,
            "type: expected an integer, found a string at line 1, column 9",
        ),
        (
            r#"{"type":8192,"children":[{"abi":{"type":8}}]}"#,
            "children[0].abi: unknown key; expected one of segmentLength, typeSpecification, nullable, marker at line 1, column 33",
        ),
        (
            r#"{"type":16384,"children":[{"typeSpecification":{"type":8}}]}"#,
            "children[0].marker: the key is missing at line 1, column 27",
        ),
        (
            r#"{"type":8192,"children":[{"segmentLength":-1,"typeSpecification":{"type":8}}]}"#,
            "children[0].segmentLength: -1 is out of range at line 1, column 43",
        ),
    ];
    for (json, expected) in cases {
        assert_eq!(message(TypeSpec::from_json(json, Layout::V0_1)), expected);
    }
}
