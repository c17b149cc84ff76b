//! With `Builder::serde`, JSON has the keys, tags and defaults that BDSP has.

#![allow(dead_code, reason = "not every borrowed type is used")]

use std::fmt::Debug;

use ::serde::Serialize;
use ::serde::de::DeserializeOwned;
use bdsp_codegen::Builder;
use bdsp_runtime as wire;
use bdsp_runtime::{Decode, Encode, Value, from_slice, to_vec};

use crate::behaviour::{bytes, read};

mod types {
    bdsp_runtime::include_schema!("serde");
}

/// Serde reads each input as `Decode` does, or fails as that does, and writes what `Encode` writes.
#[track_caller]
fn agree<T>(inputs: &[&str])
where
    T: Serialize + DeserializeOwned + Encode + for<'de> Decode<'de> + PartialEq + Debug,
{
    for (index, input) in inputs.iter().enumerate() {
        let expected = read::<(T,)>(&format!("[{input}]"))
            .ok()
            .map(|(value,)| value);
        assert_eq!(serde_json::from_str::<T>(input).ok(), expected, "{input}");
        assert!(expected.is_some() || index > 0, "the first input is valid");
        let Some(value) = expected else { continue };
        let [written]: [Value; 1] = from_slice(&to_vec(&[&value]).unwrap()).unwrap();
        let json = serde_json::to_string(&value).unwrap();
        assert_eq!(json, serde_json::to_string(&written).unwrap(), "{input}");
        assert_eq!(serde_json::from_str::<T>(&json).unwrap(), value, "{json}");
    }
}

#[test]
fn keys_and_defaults() {
    agree::<types::Keys>(&[
        r#"{"userId": 1}"#,
        r#"{"userId": 1, "labels": ["b", "a"], "type": "crimson", "raw": [2], "maybe": 3, "x": 1}"#,
        r#"{"userId": 1, "content-type": "", "type": "new", "free": null, "plain": 4, "wide": 9}"#,
        r#"{"user_id": 1}"#,
    ]);
    agree::<types::Omitted>(&[
        "{}",
        r#"{"none": 1, "kept": null, "twice": null, "empty": [1], "text": ""}"#,
        r#"{"none": null, "twice": 2, "empty": [], "text": "x"}"#,
        r#"{"x": 1}"#,
    ]);
    agree::<types::Maps>(&[
        r#"{"numbers": {"-2": 5}, "levels": {"5": 3, "-1": 18446744073709551615}}"#,
        r#"{"names": {"New": "red", "A": "new"}}"#,
        r#"{"numbers": {"1": 0}}"#,
    ]);
}

#[test]
fn enums() {
    agree::<types::External>(&[
        r#""ping""#,
        r#"{"Two": [1, "a"]}"#,
        r#"{"Fields": {"fromName": ""}}"#,
        r#""Ping""#,
    ]);
    agree::<types::Kept>(&[
        r#"{"A": 1}"#,
        r#""New""#,
        r#"{"New": {"a": [1]}}"#,
        r#"{"A": "x"}"#,
    ]);
    agree::<types::Listed>(&[r#"{"A": [1]}"#, r#"{"A": [1, 2, 3]}"#, r#"{"A": {"x": 1}}"#]);
    agree::<types::Internal>(&[
        r#"{"type": "Unit"}"#,
        r#"{"y": 1, "type": "Part"}"#,
        r#"{"type": "Fields"}"#,
        r#"{"type": "New", "a": 1}"#,
    ]);
    agree::<types::Buffered>(&[r#"{"type": "Maps", "numbers": {"1": 5}}"#]);
    agree::<types::Untagged>(&["null", "1", r#"{"a": ""}"#, "true"]);
    agree::<types::Lenient>(&["[1]", r#"{"x": 1}"#]);
}

#[test]
fn flattened_parts() {
    agree::<types::Flat>(&[r#"{"z": [], "id": 1, "y": 2}"#, r#"{"id": 1}"#]);
    agree::<types::FlatEnum>(&[r#"{"id": 1, "type": "Part", "x": 2}"#]);
    agree::<types::FlatVariant>(&[
        r#"{"id": 1, "ping": null}"#,
        r#"{"Two": [1, ""], "id": 1, "z": 1}"#,
    ]);
    agree::<types::Tangled>(&[r#"{"z": 1, "type": "Part", "x": 2}"#]);
    agree::<types::FlatOptional>(&["{}", r#"{"x": 1}"#, r#"{"x": "wrong"}"#]);
}

#[test]
fn datetimes_list_layouts_and_long_arrays() {
    fn again<T: Serialize + DeserializeOwned>(json: &str) -> String {
        serde_json::to_string(&serde_json::from_str::<T>(json).unwrap()).unwrap()
    }

    assert_eq!(again::<types::Sample>(r#"[9,"a"]"#), r#"[9,"a",7,null]"#);
    let empty = r#"{"at":9,"hash":null,"pair":null,"tuple":null}"#;
    assert_eq!(again::<types::Long>(r#"{"at":9}"#), empty);
    let (hash, ones) = (["7"; 33].join(","), ["1"; 12].join(","));
    let full = format!(r#"{{"at":9,"hash":[{hash}],"pair":[1,[{hash}]],"tuple":[{ones},"a"]}}"#);
    assert_eq!(again::<types::Long>(&full), full);
}

#[test]
fn a_borrowed_type_writes_what_its_owned_type_does() {
    let input = bytes(r#"[{"userId": 1, "tags": ["a"]}, {"text": "x"}, {"New": 1}]"#);
    let borrowed: (
        types::KeysRef<'_>,
        types::OmittedRef<'_>,
        types::KeptRef<'_>,
    ) = from_slice(&input).unwrap();
    let owned: (types::Keys, types::Omitted, types::Kept) = from_slice(&input).unwrap();
    assert_eq!(
        serde_json::to_string(&borrowed).unwrap(),
        serde_json::to_string(&owned).unwrap()
    );
}

#[test]
fn an_error_has_its_path() {
    let error = serde_json::from_str::<types::Listed>(r#"{"A": [300]}"#).unwrap_err();
    assert!(error.to_string().starts_with("A[0]: "), "{error}");
}

#[test]
fn what_serde_cannot_do_is_an_error() {
    let schemas = [
        "enum A { B(datetime), @other C(string) }",
        "struct A { b: [datetime; 33] }",
        "struct A { at: datetime, @flatten b: B? } struct B { c: u8 }",
    ];
    let error = |text: &str| {
        Builder::new()
            .serde()
            .generate_from(&text.parse().unwrap())
            .unwrap_err()
            .to_string()
    };
    insta::assert_snapshot!(schemas.map(error).join("\n"));
}

#[test]
fn the_attributes_read_like_written_ones() {
    let schema = r#"struct File { fileId: u64, title: string = "none", @omit_none size: u32? }
        @tag("type") enum Event { moved(File), @other Unknown }"#;
    let builder = Builder::new()
        .serde()
        .schema_defaults()
        .derive("serde::Serialize");
    let code = builder.generate_from(&schema.parse().unwrap()).unwrap();
    insta::assert_snapshot!(code.split("::bdsp_runtime::v1::impls!").next().unwrap());
}
