//! Which type a value takes, and what cannot be written.

use bdsp_formats::bdsf::{self, Dictionary, File, Type, TypedArray, TypedDictionary, Value};
use bdsp_formats::{ErrorKind, Fidelity};
use bdsp_runtime::Limits;

use crate::{bytes_of, file_of, node};

fn write(value: &str, fidelity: Fidelity) -> Result<Vec<u8>, bdsp_formats::Error> {
    bdsf::from_node(&node(&format!(r#"{{"a":{value}}}"#)), fidelity)
}

#[test]
fn the_codes_run_from_1_to_24() {
    let codes: Vec<_> = (0..=u8::MAX)
        .filter_map(Type::from_code)
        .map(Type::code)
        .collect();
    assert_eq!(codes, Vec::from_iter(1..=24));
}

#[test]
fn a_value_takes_the_memory_that_the_docs_say() {
    assert!(size_of::<Value>() <= 32);
}

#[test]
fn an_integer_takes_the_narrowest_type() {
    let unsigned = [
        Type::UInt8,
        Type::UInt16,
        Type::UInt32,
        Type::UInt64,
        Type::UInt128,
    ];
    let signed = [
        Type::Byte,
        Type::Int16,
        Type::Int32,
        Type::Int64,
        Type::Int128,
    ];
    for (step, bits) in [8, 16, 32, 64].into_iter().enumerate() {
        let (max, min) = ((1 << bits) - 1, -(1 << (bits - 1)));
        for (value, ty) in [
            (max, unsigned[step]),
            (max + 1, unsigned[step + 1]),
            (min, signed[step]),
            (min - 1, signed[step + 1]),
        ] {
            assert_eq!(
                (
                    Value::integer(value).ty(),
                    Value::integer(value).as_integer()
                ),
                (ty, Some(value))
            );
        }
    }
}

#[test]
fn a_container_is_typed_where_the_rulings_allow() {
    for (value, bytes) in [
        ("[]", "10 00"),
        ("[7]", "14 02 07 00"),
        ("[256,257]", "14 04 0100 0101 00"),
        ("[1,256]", "10 0201 040100 00"),
        ("[65536]", "10 0600010000 00"),
        ("[true,true]", "14 0e 01 01 00"),
        ("[true,false]", "10 0e01 0e00 00"),
        ("[null,null]", "10 16 16 00"),
        (r#"["x",""]"#, "10 0f7800 0f00 00"),
        ("[0.0]", "10 0c0000000000000000 00"),
        ("[[1],[2]]", "14 14 020100 020200 00"),
        ("[[0],[]]", "10 10020000 1000 00"),
        ("[{}]", "10 1100 00"),
        (r#"{"b":0,"c":0}"#, "15 02 0f620000 0f630000 00"),
        (r#"{"b":null,"c":null}"#, "15 16 0f6200 0f6300 00"),
        (r#"{"$binary":"AQI="}"#, "14 02 01 02 00"),
        (r#"{"$binary":"AQA="}"#, "10 0201 0200 00"),
        (r#"{"$datetime":"2038-01-19T03:14:07Z"}"#, "12 7fffffff"),
        (
            r#"{"$datetime":"2038-01-19T03:14:08Z"}"#,
            "13 0000000080000000",
        ),
    ] {
        assert_eq!(
            write(value, Fidelity::Exact).unwrap(),
            bytes_of(bytes),
            "{value}"
        );
    }
}

#[test]
fn a_loss_names_its_path_and_has_a_stand_in() {
    for (value, message, stand_in) in [
        (
            r#"["x","a\u0000b"]"#,
            "a[1]: a BDSF string cannot hold a NUL",
            r#"["x","a\ufffdb"]"#,
        ),
        (
            r#"{"$datetime":"2026-12-20T00:00:00.999Z"}"#,
            "a: a BDSF timestamp counts whole seconds, and this datetime has milliseconds",
            r#"{"$datetime":"2026-12-20T00:00:00Z"}"#,
        ),
        (
            r#"{"$datetime":"1969-12-31T23:59:59Z"}"#,
            "a: a BDSF timestamp cannot be before 1970",
            r#""1969-12-31T23:59:59.000Z""#,
        ),
        (
            r#"{"$pairs":[[{"$binary":"YWJj"},1]]}"#,
            "a.YWJj: a BDSF key cannot be binary",
            r#"{"YWJj":1}"#,
        ),
        (
            r#"{"$png":"AQI="}"#,
            "a: the image lacks the PNG signature",
            "[1,2]",
        ),
    ] {
        let error = write(value, Fidelity::Exact).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string().as_str()),
            (ErrorKind::Loss, message)
        );
        assert_eq!(
            write(value, Fidelity::Lossy).unwrap(),
            write(stand_in, Fidelity::Exact).unwrap()
        );
    }
}

#[test]
fn a_list_at_the_root_is_a_loss() {
    assert_eq!(
        bdsf::from_node(&node("[7]"), Fidelity::Exact)
            .unwrap_err()
            .kind(),
        ErrorKind::Loss
    );
    let bytes = bdsf::from_node(&node("[7]"), Fidelity::Lossy).unwrap();
    assert_eq!(
        bdsf::to_node(&bytes, Limits::DEFAULT).unwrap(),
        node(r#"{"$pairs":[[0,7]]}"#)
    );
}

#[test]
fn what_could_not_be_read_back_is_not_written() {
    for (value, message) in [
        (Value::from("a\0"), "a: a BDSF string cannot hold a NUL"),
        (
            Value::Timestamp(-1),
            "a: a BDSF timestamp cannot be before 1970",
        ),
        (
            Value::Timestamp64(-1),
            "a: a BDSF timestamp cannot be before 1970",
        ),
        (
            Dictionary::from_iter([(Value::Array(vec![]), 1)]).into(),
            "a.Array: expected a scalar as the key, found Array",
        ),
    ] {
        assert_eq!(file_of(value).to_vec().unwrap_err().to_string(), message);
    }
}

#[test]
fn a_typed_container_checks_its_contents() {
    let array = |items: [Value; 2]| {
        TypedArray::new(Type::UInt16, items.into()).map_err(|error| error.to_string())
    };
    assert!(array([256_u16.into(), 257_u16.into()]).is_ok());
    assert_eq!(
        array([256_u16.into(), 1_u8.into()]).unwrap_err(),
        "[1]: expected UInt16, found UInt8"
    );
    assert!(
        array([256_u16.into(), 255_u16.into()])
            .unwrap_err()
            .starts_with("[1]: this item cannot be told from the end")
    );

    let error = TypedDictionary::new(Type::String, Dictionary::from_iter([("k", 1)])).unwrap_err();
    assert_eq!(error.to_string(), "k: expected String, found Int32");
}

#[test]
fn a_timestamp_past_any_datetime_is_read_but_not_converted() {
    let bytes = bytes_of("13 7fffffffffffffff");
    assert_eq!(
        File::from_slice(&bytes).unwrap(),
        file_of(Value::Timestamp64(i64::MAX))
    );
    let error = bdsf::to_node(&bytes, Limits::DEFAULT).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a: a timestamp of 9223372036854775807 seconds is past the range of a datetime"
    );
}

#[test]
fn keys_are_found_by_value_and_by_path() {
    let mut entries =
        Dictionary::from_iter([(7_u8, Value::array(vec!["x".into()])), (8, "number".into())]);
    entries.push("8", "string");
    let find = |path: &str| entries.find(&path.parse().unwrap()).and_then(Value::as_str);
    assert_eq!(
        (find(r#"["7"][0]"#), find(r#"["8"]"#), find("[0]")),
        (Some("x"), Some("string"), None)
    );

    *entries.get_mut(8_i64).unwrap() = Value::Null;
    assert_eq!(entries.remove(8), Some(Value::Null));
    assert_eq!((entries.get(8), entries.len()), (None, 2));
}
