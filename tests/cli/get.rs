//! `get`.

use crate::sandbox::Sandbox;

const SHOP: &str = r#"{"orders": [{"price": 9.5}, {"price": 4, "odd key": "a\nb"}]}"#;

#[test]
fn finds_a_value_in_any_format_from_a_file_or_a_pipe() {
    let sandbox = Sandbox::new();
    for format in ["json", "bdsp", "bdsf", "beeson", "beeson-draft"] {
        let file = sandbox
            .pipe(&format!("convert --to {format}"), SHOP)
            .bytes();
        assert_eq!(
            sandbox
                .write("shop", &file)
                .run("get shop orders[1].price")
                .text(),
            "4\n",
            "{format}"
        );
        assert_eq!(
            sandbox.pipe("get orders[0]", &file).text(),
            "{\"price\":9.5}\n",
            "{format}"
        );
        assert!(
            sandbox
                .pipe("get - orders[2].price", &file)
                .error()
                .contains("orders[2]"),
            "{format}"
        );
    }
}

#[test]
fn a_stream_gives_a_line_for_each_record() {
    let sandbox = Sandbox::new();
    let stream = sandbox
        .pipe("encode", r#"{"a": 1} {"a": [2]} {"b": 3}"#)
        .bytes();
    insta::assert_snapshot!(sandbox.pipe("get a --pretty", stream), @r"
    1
    [
      2
    ]
    [stderr]
    error: standard input: record 3: a: no such value
    [exit 1]
    ");
}

#[test]
fn raw_gives_text_and_bytes_as_they_are() {
    let sandbox = Sandbox::new();
    sandbox.pipe("encode -o shop.bdsp", SHOP).bytes();
    let mut odd_key = sandbox.command("get shop.bdsp --raw");
    assert_eq!(
        odd_key
            .arg(r#"orders[1]["odd key"]"#)
            .output()
            .unwrap()
            .stdout,
        b"a\nb\n"
    );
    sandbox
        .pipe("encode -o a.bdp", r#"{"photo": {"$binary": "/wA="}}"#)
        .bytes();
    sandbox.run("get a.bdp photo --raw -o photo").bytes();
    assert_eq!(sandbox.read("photo"), [0xff, 0]);
}

#[test]
fn one_bdsf_document_is_read_without_the_rest() {
    let sandbox = Sandbox::new();
    let json = format!(
        r#"{{"small": {{"n": 1}}, "large": {{"text": "{}"}}}}"#,
        "x".repeat(2 << 20)
    );
    sandbox.pipe("encode --documents -o all.bdsf", json).bytes();
    assert_eq!(
        sandbox.run("get all.bdsf small --max-size 1").text(),
        "{\"n\":1}\n"
    );
    insta::assert_snapshot!(sandbox.run("decode all.bdsf --max-size 1"), @r"
    [stderr]
    error: all.bdsf: a value is longer than the limit of 1048576 bytes
    hint: if the file is sound, raise the limit with --max-size
    [exit 1]
    ");
}

#[test]
fn a_step_into_the_wrong_type_and_a_bad_path() {
    let sandbox = Sandbox::new();
    sandbox.pipe("encode -o shop.bdsp", SHOP).bytes();
    insta::assert_snapshot!(sandbox.run("get shop.bdsp orders.price"), @r"
    [stderr]
    error: shop.bdsp: record 1: orders: expected a dictionary, found a list at byte 10
    [exit 1]
    ");
    insta::assert_snapshot!(sandbox.run("get shop.bdsp orders[x"), @r#"
    [stderr]
    error: bad path "orders[x": expected an index that ends in `]` at "[x"
    [exit 2]
    "#);
}
