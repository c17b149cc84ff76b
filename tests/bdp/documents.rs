//! A package as a document.

use bdsp_formats::{ErrorKind, Fidelity, Node, bdp, json};
use bdsp_runtime::Limits;

use crate::package;

fn write(text: &str, fidelity: Fidelity) -> Result<Vec<u8>, bdsp_formats::Error> {
    bdp::from_node(&json::from_str(text).unwrap(), fidelity)
}

#[test]
fn text_reads_as_a_string_and_the_rest_as_binary() {
    let text = r#"{"$pairs":[["a","é"],["a",{"$binary":"/w=="}],[{"$binary":"/g=="},""]]}"#;
    let bytes = write(text, Fidelity::Exact).unwrap();
    assert_eq!(
        bytes,
        b"BDP\x14\x01a\x02\0\0\0\xc3\xa9\x01a\x01\0\0\0\xff\x01\xfe\0\0\0\0"
    );
    assert_eq!(
        bdp::to_node(&bytes, Limits::DEFAULT).unwrap(),
        json::from_str(text).unwrap()
    );
}

#[test]
fn a_long_name_widens_the_type() {
    let bytes = write(&format!(r#"{{"{}":""}}"#, "n".repeat(256)), Fidelity::Exact).unwrap();
    assert_eq!(
        bdp::Package::new(&bytes)
            .unwrap()
            .package_type()
            .to_string(),
        "BDP1632"
    );
}

#[test]
fn other_values_are_losses_with_stand_ins() {
    for (text, message, name, stand_in) in [
        (
            r#"{"n":7}"#,
            "n: a BDP value is a string or binary, not an integer",
            "n",
            "7",
        ),
        (
            r#"{"n":{"a":[null]}}"#,
            "n: a BDP value is a string or binary, not a dictionary",
            "n",
            r#"{"a":[null]}"#,
        ),
        (
            r#"{"$pairs":[[true,"x"]]}"#,
            "true: a BDP name is a string or binary, not a boolean",
            "true",
            "x",
        ),
        (
            r#"["x"]"#,
            "a BDP document is a dictionary, not a list",
            "0",
            "x",
        ),
    ] {
        let error = write(text, Fidelity::Exact).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string().as_str()),
            (ErrorKind::Loss, message)
        );
        assert_eq!(
            write(text, Fidelity::Lossy).unwrap(),
            package(&[(name, stand_in)])
        );
    }
    assert_eq!(
        bdp::from_node(&Node::Null, Fidelity::Lossy)
            .unwrap_err()
            .kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn get_gives_the_first_value_of_a_name() {
    let bytes = package(&[("a", "1"), ("b", "2"), ("b", "3")]);
    let get = |path: &str| bdp::get(&bytes, &path.parse().unwrap(), Limits::DEFAULT);
    assert_eq!(get("b").unwrap(), "2".into());
    assert_eq!(
        get("").unwrap(),
        bdp::to_node(&bytes, Limits::DEFAULT).unwrap()
    );
    for missing in ["c", "a.b", "[0]"] {
        assert_eq!(get(missing).unwrap_err().kind(), ErrorKind::NotFound);
    }
}

#[test]
fn inspect_goes_as_far_as_the_damage() {
    let bytes = package(&[("a", "1"), ("b", "22")]);
    let mut spans = Vec::new();
    let error = bdp::inspect(&bytes[..bytes.len() - 1], &mut |span| {
        spans.push(format!("{:?} {}", span.range, span.type_name))
    })
    .unwrap_err();
    assert_eq!(
        spans,
        ["0..4 BDP832", "4..6 name", "6..11 value", "11..13 name"]
    );
    assert_eq!(error.offset(), Some(17));
}

#[test]
fn a_name_wins_over_another_whose_base64_it_is() {
    let text = r#"{"$pairs":[[{"$binary":"/g=="},"a"],["/g==","b"],[{"$binary":"/w=="},"c"]]}"#;
    let bytes = write(text, Fidelity::Exact).unwrap();
    let get = |path: &str| bdp::get(&bytes, &path.parse().unwrap(), Limits::DEFAULT).unwrap();
    assert_eq!((get("/g=="), get("/w==")), ("b".into(), "c".into()));
}
