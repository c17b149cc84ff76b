//! What is refused, and in what words.

use bdsp_formats::{ErrorKind, Node, json};

use crate::{decode, encode, read_all};

/// A line for each text, with its message. Building a tree and converting to BDSP must fail alike.
fn messages(texts: &[&str]) -> String {
    let describe = |text: &&str| {
        let message = read_all(text.as_bytes()).unwrap_err().to_string();
        assert_eq!(encode(text).unwrap_err().to_string(), message);
        format!(
            "{}\n    {message}\n",
            text.replace('\n', "⏎").replace('\t', "⇥")
        )
    };
    texts.iter().map(describe).collect()
}

#[test]
fn slips_of_the_hand() {
    insta::assert_snapshot!(messages(&[
        "{\n  // why\n  \"a\": 1\n}",
        "{\"a\": 1 /* why */}",
        "{\"a\": [1, 2,\n]}",
        "{\"é\": 1,\n}",
        "{'a': 1}",
        "{a: 1}",
        "{\"a\" 1}",
        "[1 2]",
        "[,]",
        "[True]",
        "[NaN]",
        "[-Infinity]",
        "[\"a\nb\"]",
        "[\"a\tb\"]",
        r#"["C:\Users"]"#,
        r#"["\u12"]"#,
        r#"["\ud800"]"#,
        r#"["\udc00\ud800"]"#,
        "{\"a\": [1, {\"b\": ",
        "[\"abc",
        "[]\n]",
    ]));
}

#[test]
fn numbers() {
    insta::assert_snapshot!(messages(&[
        "[18446744073709551616]",
        "{\"id\":\n-9223372036854775809}",
        "[1e999]",
        "[007]",
        "[1.]",
        "[.5]",
        "[+1]",
        "[1e]",
    ]));
}

#[test]
fn reserved_keys() {
    insta::assert_snapshot!(messages(&[
        r#"{"a": {"$binary": "not base64!"}}"#,
        r#"[{"$binary": {"base64": "AQID"}}]"#,
        r#"[{"$datetime": "yesterday"}]"#,
        r#"[{"$datetime": "2026-12-20T00:00:00"}]"#,
        r#"[{"$datetime": "2026-12-20T00:00:00.0001Z"}]"#,
        r#"[{"$datetime": "2016-12-31T23:59:60Z"}]"#,
        r#"[{"$float": "1.5"}]"#,
        r#"[{"$float": "NaN:0x0"}]"#,
        r#"[{"$uint128": "-1"}]"#,
        r#"[{"$decimal": "one"}]"#,
        r#"[{"$itemid": "abcd"}]"#,
        r#"{"$pairs": "a"}"#,
        r#"{"$pairs": [1]}"#,
        r#"{"$pairs": [["a"]]}"#,
        r#"{"$pairs": [["a", 1, 2]]}"#,
        r#"{"$pairs": [[[], 1]]}"#,
    ]));
}

#[test]
fn what_bdsp_cannot_hold() {
    let texts = [
        "[]\n42",
        r#"{"$binary": "AQID"}"#,
        r#"{"a": [{"$decimal": "1.5"}]}"#,
        r#"{"a": {"$uint128": "18446744073709551616"}}"#,
        r#"{"a": {"$pairs": [[7, 1]]}}"#,
    ];
    insta::assert_snapshot!(texts.map(|text| encode(text).unwrap_err().to_string()).join("\n"), @r"
    a BDSP record is a dictionary or a list, not an integer at line 2, column 1
    a BDSP record is a dictionary or a list, not binary at line 1, column 1
    a[0]: BDSP cannot hold a decimal at line 1, column 8
    a: BDSP cannot hold a 128-bit integer at line 1, column 7
    a.7: a BDSP key is a string, not an integer at line 1, column 20
    ");
}

#[test]
fn from_str_takes_exactly_one_value() {
    assert_eq!(
        json::from_str(" ").unwrap_err().to_string(),
        "the input is empty"
    );
    assert_eq!(
        json::from_str("1\n 2").unwrap_err().to_string(),
        "expected one value, found another at line 2, column 2"
    );
}

#[test]
fn nesting_stops_at_128_however_it_is_spelled() {
    for (open, close) in [
        ("[", "]"),
        (r#"{"a":"#, "}"),
        (r#"{"$pairs":[["$pairs","#, "]]}"),
    ] {
        let nested = |depth| {
            format!(
                r#"{}{{"$binary":""}}{}"#,
                open.repeat(depth),
                close.repeat(depth)
            )
        };
        let deepest = json::from_str(&nested(128)).unwrap();
        assert_eq!(json::to_string(&deepest).unwrap(), nested(128));
        assert_eq!(decode(&encode(&nested(128)).unwrap()).unwrap(), nested(128));
        assert_eq!(
            json::to_string(&Node::List(vec![deepest]))
                .unwrap_err()
                .kind(),
            ErrorKind::Limit
        );
        for depth in [129, 2000] {
            assert_eq!(
                json::from_str(&nested(depth)).unwrap_err().kind(),
                ErrorKind::Limit
            );
            assert_eq!(encode(&nested(depth)).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}
