//! `encode` and `decode`.

use crate::sandbox::{Sandbox, unhex};

const SHOP: &str = "
    struct Order { id: u16, photo: bytes, at: datetime, place: Point, note: string?, state: State = Open }
    @layout(list) struct Point { x: f32, y: f32 }
    enum State { Open, Paid }";

const ORDER: &str =
    r#"{"place": {"y": 2, "x": 0.5}, "at": "1970-01-01T00:00:00.005Z", "photo": "AQID", "id": 7}"#;

#[test]
fn several_values_become_a_stream_and_come_back_a_line_each() {
    let sandbox = Sandbox::new();
    let stream = sandbox
        .pipe("encode", "{\n \"b\": 1, \"a\": 1.0\n}\n\n[] [true]")
        .bytes();
    assert_eq!(
        stream,
        unhex("4411 0c0162 0401 0c0161 03000000000000f03f 5400 540101")
    );
    assert_eq!(
        sandbox.pipe("decode -", &stream).text(),
        "{\"b\":1,\"a\":1.0}\n[]\n[true]\n"
    );
    insta::assert_snapshot!(sandbox.pipe("decode --pretty", &stream), @r#"
    {
      "b": 1,
      "a": 1.0
    }
    []
    [
      true
    ]
    [exit 0]
    "#);
}

#[test]
fn a_repeated_key_is_kept() {
    let sandbox = Sandbox::new();
    let record = sandbox.pipe("encode", r#"{"a": 1, "a": 2}"#).bytes();
    assert_eq!(
        sandbox.pipe("decode", record).text(),
        "{\"$pairs\":[[\"a\",1],[\"a\",2]]}\n"
    );
}

#[test]
fn a_file_from_powershell_with_accents_in_its_path() {
    let sandbox = Sandbox::new();
    let text: Vec<u8> = "\u{feff}[\"Zoë\"]\r\n\r\n[]"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    sandbox
        .write("données/été.json", text)
        .run("encode données/été.json -o données/été.bdsp")
        .bytes();
    assert_eq!(
        sandbox.run("decode données/été.bdsp").text(),
        "[\"Zoë\"]\n[]\n"
    );
}

#[test]
fn messages_name_the_file_the_line_and_the_cause() {
    let files: [&[u8]; 6] = [
        b"[]\n[\"Zo\xeb\"]",
        b"{\n// note\n}",
        b"{\"a\": [1,\n2,\n]}",
        b"{}\n{\"id\": 18446744073709551616}",
        b"[]\n\n\"text\"",
        b"\n",
    ];
    let sandbox = Sandbox::new();
    let messages = files.map(|file| {
        sandbox
            .write("in.json", file)
            .run("encode in.json -o out.bdsp")
            .error()
    });
    insta::assert_snapshot!(messages.join("\n"), @r"
    error: in.json: the text is not UTF-8 (if it is in a legacy code page, save it as UTF-8) at line 2, column 5
    error: in.json: JSON does not allow comments at line 2, column 1
    error: in.json: a: JSON does not allow a trailing comma at line 2, column 2
    error: in.json: id: the number 18446744073709551616 does not fit in 64 bits (write it as a string, or as a float) at line 2, column 8
    error: in.json: a BDSP record is a dictionary or a list, not a string at line 3, column 1
    hint: --lossy writes the nearest thing instead
    error: in.json: the input is empty
    ");
    assert_eq!(sandbox.list(), ["in.json"]);
}

#[test]
fn the_records_before_a_damaged_one_are_printed() {
    insta::assert_snapshot!(Sandbox::new().pipe("decode", unhex("540101 5403 01 0c05")), @r"
    [true]
    [stderr]
    error: standard input: record 2: [1]: a string of 7 bytes runs past its document, which has 2 left at byte 6
    [exit 1]
    ");
}

#[test]
fn decoding_json_points_to_encode() {
    insta::assert_snapshot!(Sandbox::new().pipe("decode", "{}"), @r"
    [stderr]
    error: standard input: this looks like JSON, not a binary format
    hint: `bdsp encode` reads JSON; if the file is binary, name its --format
    [exit 1]
    ");
}

#[test]
fn a_schema_gives_the_bytes_of_the_generated_type() {
    let sandbox = Sandbox::new();
    sandbox.write("shop.bdspschema", SHOP);
    let record = sandbox
        .pipe("encode --schema shop.bdspschema --type Order", ORDER)
        .bytes();
    insta::assert_snapshot!(sandbox.pipe("decode", &record), @r#"
    {"id":7,"photo":{"$binary":"AQID"},"at":{"$datetime":"1970-01-01T00:00:00.005Z"},"place":[0.5,2.0],"note":null,"state":"Open"}
    [exit 0]
    "#);
    let typed = sandbox
        .pipe("decode --schema shop.bdspschema --type Order", &record)
        .text();
    insta::assert_snapshot!(typed, @r#"{"id":7,"photo":"AQID","at":"1970-01-01T00:00:00.005Z","place":{"x":0.5,"y":2.0},"note":null,"state":"Open"}"#);
    assert_eq!(
        sandbox
            .pipe("encode --schema shop.bdspschema --type Order", typed)
            .bytes(),
        record
    );
    let point = sandbox
        .pipe("encode --schema shop.bdspschema --type Point", "[0.5, 2]")
        .bytes();
    assert_eq!(point, bdsp_runtime::to_vec(&(0.5_f32, 2.0_f32)).unwrap());
}

#[test]
fn data_that_does_not_fit_the_schema_is_refused_with_path_and_place() {
    let sandbox = Sandbox::new();
    sandbox.write("line.bdspschema", "struct Line { sizes: list<u8?> }");
    let lines = "{\"sizes\": []}\n{\"sizes\": [1,\n  300]}";
    insta::assert_snapshot!(sandbox.pipe("encode --schema line.bdspschema -o out", lines), @r"
    [stderr]
    error: standard input: sizes[1]: 300 does not fit u8 at line 3, column 3
    [exit 1]
    ");
    let stream = sandbox.pipe("encode", lines).bytes();
    insta::assert_snapshot!(sandbox.pipe("decode --schema line.bdspschema", stream), @r#"
    {"sizes":[]}
    [stderr]
    error: standard input: record 2: sizes[1]: 300 does not fit u8 at byte 24
    [exit 1]
    "#);
}

#[test]
fn a_key_that_the_schema_lacks_is_never_dropped_silently() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bdspschema", "struct A { a: u8 }");
    let extra = r#"{"a": 1, "b": 2}"#;
    insta::assert_snapshot!(sandbox.pipe("encode --schema a.bdspschema", extra), @r"
    [stderr]
    error: standard input: b: the type has no such key at line 1, column 15
    hint: --lossy writes the nearest thing instead
    [exit 1]
    ");
    assert_eq!(
        sandbox
            .pipe("encode --schema a.bdspschema --lossy", extra)
            .bytes(),
        unhex("4405 0c0161 0401")
    );
    insta::assert_snapshot!(sandbox.pipe("decode --schema a.bdspschema", sandbox.pipe("encode", extra).bytes()), @r#"
    {"a":1}
    [stderr]
    warning: standard input: left out what the schema does not know, starting with b: the type has no such key at byte 10
    [exit 0]
    "#);
}

#[test]
fn the_type_must_be_named_and_exist() {
    let sandbox = Sandbox::new();
    sandbox.write("shop.bdspschema", SHOP);
    insta::assert_snapshot!(sandbox.run("encode --schema shop.bdspschema"), @r"
    [stderr]
    error: the schema does not have just one type: name one with --type
    [exit 2]
    ");
    insta::assert_snapshot!(sandbox.run("encode --schema shop.bdspschema --type Ordre"), @r#"
    [stderr]
    error: the schema has no type `Ordre` (did you mean "Order"?)
    [exit 1]
    "#);
    assert_eq!(sandbox.run("encode --type Order").status, Some(2));
}

#[test]
fn an_integer_field_never_takes_a_rounded_number() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s",
        "type I = list<u64>; type F = list<f64>; type A = list<any>;",
    );
    let encode = |ty: &str, number: &str| {
        sandbox.pipe(
            &format!("encode --schema s --type {ty}"),
            format!("[{number}]"),
        )
    };
    let plain = |number: &str| sandbox.pipe("encode", format!("[{number}]")).bytes();
    let long_fraction = format!("7.{}1", "0".repeat(40));
    let long_integer = format!("{}.0", "1".repeat(40));
    for (number, integer) in [
        ("12.0", Some("12")),
        ("-0.0", Some("0")),
        ("1e18", Some("1000000000000000000")),
        ("9007199254740993.0", Some("9007199254740993")),
        ("1.8446744073709551615e19", Some("18446744073709551615")),
        ("4503599627370496.5", None),
        ("0.99999999999999999999", None),
        ("1e-400", None),
        ("-1e-9999", None),
        ("1e300", None),
        (&long_fraction, None),
        (&long_integer, None),
    ] {
        match integer {
            Some(integer) => assert_eq!(encode("I", number).bytes(), plain(integer), "{number}"),
            None => assert!(encode("I", number).error().contains("[0]: "), "{number}"),
        }
        for ty in ["F", "A"] {
            assert_eq!(encode(ty, number).bytes(), plain(number), "{number}");
        }
    }
}

#[test]
fn a_markdown_fence_is_named() {
    assert_eq!(
        Sandbox::new().pipe("encode", "```json\n{}\n```").error(),
        "error: standard input: JSON does not allow backticks (if this is a Markdown fence, remove it) at line 1, column 1"
    );
}
