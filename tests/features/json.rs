//! serde_json's types as fields, against the serde bridge. `.ci/run` also runs this with the
//! feature `json-extras`.

use bdsp_runtime::serde::Serde;
use bdsp_runtime::{Bdsp, BdspSchema, DateTime, Dict, ErrorKind, Limits, Value as Any};
use bdsp_runtime::{from_slice, from_slice_into, from_slice_with, to_vec};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Number, Value, json};

type Object = Map<String, Value>;

/// Any document: also what JSON lacks, keys that repeat, and documents past one byte of size.
fn documents() -> impl Strategy<Value = Any> {
    let scalar = prop_oneof![
        Just(Any::Undefined),
        any::<bool>().prop_map(Any::from),
        any::<i8>().prop_map(Any::from),
        any::<i64>().prop_map(Any::from),
        any::<u64>().prop_map(Any::from),
        proptest::num::f32::ANY.prop_map(Any::from),
        proptest::num::f64::ANY.prop_map(Any::from),
        "[a-cé]{0,3}|x{200,300}".prop_map(Any::from),
        vec(any::<u8>(), 0..3).prop_map(Any::Binary),
        any::<i64>().prop_map(|millis| DateTime::from_millis(millis).into()),
    ];
    scalar.prop_recursive(3, 24, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Any::List),
            vec(("[a-m]", inner), 0..5).prop_map(|entries| Dict::from_iter(entries).into()),
        ]
    })
}

/// Unlike `==`, this also tells the order of keys.
fn text<T: serde::Serialize>(read: Result<(T,), bdsp_runtime::Error>) -> Result<String, ErrorKind> {
    read.map(|value| serde_json::to_string(&value).unwrap())
        .map_err(|error| error.kind())
}

fn check<T>(bytes: &[u8], earlier: &[u8])
where
    T: bdsp_runtime::Encode
        + for<'de> bdsp_runtime::Decode<'de>
        + serde::Serialize
        + serde::de::DeserializeOwned,
{
    let expected = text(from_slice(bytes).map(|Serde::<(T,)>(value)| value));
    assert_eq!(text::<T>(from_slice(bytes)), expected);
    if let Ok(value) = from_slice::<(T,)>(bytes) {
        assert_eq!(to_vec(&value).unwrap(), to_vec(&Serde(&value)).unwrap());
    }
    for mut place in [earlier, bytes].into_iter().flat_map(from_slice::<(T,)>) {
        assert_eq!(
            text(from_slice_into(bytes, &mut place).map(|()| place)),
            expected
        );
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn they_read_and_write_what_the_bridge_does(document in documents(), earlier in documents()) {
        let (bytes, earlier) = (to_vec(&(document,)).unwrap(), to_vec(&(earlier,)).unwrap());
        check::<Value>(&bytes, &earlier);
        check::<Object>(&bytes, &earlier);
        check::<Number>(&bytes, &earlier);
    }
}

#[test]
fn the_same_keys_in_another_order_are_read_in_place_as_they_are_anew() {
    let keys = |keys: [&str; 3]| to_vec(&(Dict::from_iter(keys.map(|key| (key, key))),)).unwrap();
    check::<Value>(&keys(["b", "c", "a"]), &keys(["a", "b", "c"]));
}

#[test]
fn numbers_are_written_as_the_bridge_writes_or_refuses_them() {
    for text in [
        "0",
        "-0",
        "-7",
        "1.0",
        "1e2",
        "0.1",
        "18446744073709551615",
        "18446744073709551616",
        "0.12345678901234567890123",
    ] {
        let value: Value = serde_json::from_str(&format!("[{text}]")).unwrap();
        let [own, bridged] = [to_vec(&value), to_vec(&Serde(&value))]
            .map(|bytes| bytes.map_err(|error| error.to_string()));
        assert_eq!(own, bridged, "{text}");
    }
}

#[test]
fn a_raw_value_is_read_as_the_json_that_it_holds() {
    let raw = serde_json::value::RawValue::from_string("[1, null]".into()).unwrap();
    let bytes = to_vec(&Serde((raw,))).unwrap();
    assert_eq!(from_slice::<Value>(&bytes).unwrap(), json!([[1, null]]));
    check::<Value>(&bytes, &to_vec(&json!([{ "a": 1 }])).unwrap());
}

#[test]
fn they_are_fields_and_flattened_parts_with_a_schema() {
    #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
    struct Plugin {
        weight: Number,
        settings: Option<Value>,
        #[bdsp(flatten)]
        rest: Object,
    }

    let document = json!({ "weight": 2.5, "settings": { "width": [640] }, "name": "resize" });
    let mut plugin: Plugin = from_slice(&to_vec(&document).unwrap()).unwrap();
    assert_eq!(
        Value::from(plugin.rest.clone()),
        json!({ "name": "resize" })
    );
    assert_eq!(
        from_slice::<Value>(&to_vec(&plugin).unwrap()).unwrap(),
        document
    );
    Plugin::schema().check().unwrap();

    plugin.settings = Some(Value::Null);
    assert_eq!(
        to_vec(&plugin).unwrap_err().kind(),
        ErrorKind::AmbiguousOption
    );
}

#[test]
fn nesting_stops_at_the_limit() {
    let nested = |depth| {
        (0..depth).fold(json!(1), |inner, level| match level % 2 {
            0 => Value::Array(vec![inner]),
            _ => Value::from_iter([("a", inner)]),
        })
    };
    let bytes = to_vec(&nested(128)).unwrap();
    assert_eq!(from_slice::<Value>(&bytes).unwrap(), nested(128));
    assert_eq!(to_vec(&nested(129)).unwrap_err().kind(), ErrorKind::TooDeep);
    let error = from_slice_with::<Value>(&bytes, Limits::DEFAULT.with_depth(127)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}

#[test]
fn reading_in_place_allocates_nothing() {
    let mut value = json!({ "tags": ["a", "b"], "owner": { "name": "ada", "admin": true } });
    let bytes = to_vec(&value).unwrap();
    let counted = allocation_counter::measure(|| from_slice_into(&bytes, &mut value).unwrap());
    assert_eq!(counted.count_total, 0);
}
