use bdsp_formats::{Node, json};
use bdsp_runtime::{Bdsp, Value, from_slice};

use crate::bdsp_vectors::{invalid, valid};
use crate::encode_every_way;

#[test]
fn valid_vectors_decode_to_their_values_and_encode_canonically() {
    for vector in valid() {
        let value: Value = from_slice(&vector.bytes).unwrap();
        let text = json::to_string(&Node::from(value.clone())).unwrap();
        assert_eq!(text, vector.json, "{}", vector.name);
        let bytes = encode_every_way(&value).unwrap();
        assert!(
            vector.canonical.is_none_or(|canonical| canonical == bytes),
            "{}",
            vector.name
        );
    }
}

#[test]
fn invalid_vectors_are_refused_with_cause_and_offset() {
    let refusal = |(name, bytes): (String, Vec<u8>)| {
        let error = from_slice::<Value>(&bytes).unwrap_err();
        assert!(error.offset().is_some(), "{name}");
        format!("{name}\n    {error:?}\n")
    };
    insta::assert_snapshot!(invalid().into_iter().map(refusal).collect::<String>());
}

#[test]
fn a_derived_type_matches_the_example_of_the_specification() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct File<'a> {
        id: u64,
        formats: Vec<&'a str>,
        title: String,
        meta: Meta,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(rename_all = "camelCase")]
    struct Meta {
        is_file: bool,
        size: f64,
        payload: Vec<u8>,
        tag: Option<String>,
    }

    let file = File {
        id: 13,
        formats: vec!["xml", "json"],
        title: "test".into(),
        meta: Meta {
            is_file: true,
            size: 6.43,
            payload: vec![1, 2, 3],
            tag: None,
        },
    };
    let vector = valid().swap_remove(0);
    assert_eq!(from_slice::<File>(&vector.bytes).unwrap(), file);
    assert_eq!(encode_every_way(&file).ok(), vector.canonical);

    let (_, old_layout) = invalid().pop().unwrap();
    assert_eq!(
        from_slice::<File>(&old_layout).unwrap_err().to_string(),
        "a key is binary where a string is required at byte 2"
    );
}
