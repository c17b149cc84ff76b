//! `convert`, `--format`, and telling files apart.

use bdsp_formats::{Fidelity, bdp, bdsf, beeson};
use bdsp_runtime::{Bdsp, BdspSchema, DateTime};

use crate::sandbox::{Sandbox, unhex};

const FORMATS: [&str; 5] = ["bdsp", "bdp", "bdsf", "beeson", "beeson-draft"];
const STRINGS: &str = "{\"a\":\"é\",\"b\":\"\"}\n";

#[test]
fn every_format_converts_to_every_other_and_is_known_by_its_content() {
    let sandbox = Sandbox::new();
    let files = FORMATS.map(|format| {
        sandbox
            .pipe(&format!("encode --format {format}"), STRINGS)
            .bytes()
    });
    for file in &files {
        assert_eq!(sandbox.pipe("decode", file).text(), STRINGS);
        assert_eq!(sandbox.pipe("convert --to json", file).text(), STRINGS);
        for (format, expected) in FORMATS.iter().zip(&files) {
            assert_eq!(
                &sandbox
                    .pipe(&format!("convert --to {format}"), file)
                    .bytes(),
                expected,
                "{format}"
            );
        }
    }
}

#[test]
fn the_extension_goes_before_the_content_and_the_option_before_both() {
    let sandbox = Sandbox::new();
    sandbox
        .write("in.json", STRINGS)
        .run("convert in.json -o OUT.BDSF")
        .bytes();
    let bdsf = sandbox.read("OUT.BDSF");
    assert_eq!(bdsf, sandbox.run("encode in.json --format bdsf").bytes());
    sandbox.write("wrong.bdsp", &bdsf);
    insta::assert_snapshot!(sandbox.run("decode wrong.bdsp"), @r"
    [stderr]
    error: wrong.bdsp: record 1: expected a dictionary or a list at the root, found a boolean at byte 0
    [exit 1]
    ");
    assert_eq!(
        sandbox.run("decode wrong.bdsp --format bdsf").text(),
        STRINGS
    );
}

#[test]
fn a_large_file_from_bdspack_may_begin_with_bdp() {
    // After `B`, the bytes `DP` and a valid BDP header spell the size 0x115044.
    let text = "x".repeat(0x11_5044 - 8);
    let file = [
        &unhex("42 44501100 0c0161 0e")[..],
        &(text.len() as u32).to_le_bytes(),
        text.as_bytes(),
    ]
    .concat();
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox
            .write("file", &file)
            .run("get file a --raw")
            .text()
            .trim_end(),
        text
    );
    assert_eq!(sandbox.pipe("get a --raw", &file).text().trim_end(), text);
    // The same first bytes in a file that is too short for that size are a package.
    let package = [&file[..5], &[0x0c], b"twelve bytes"].concat();
    assert_eq!(
        sandbox.pipe("decode", package).text(),
        "{\"\":\"twelve bytes\"}\n"
    );
}

#[test]
fn a_loss_stops_the_conversion_and_names_the_path() {
    let sandbox = Sandbox::new();
    let cases = [
        ("bdp", r#"{"a": "x", "n": 1}"#),
        (
            "bdsf",
            r#"{"a": [{"$datetime": "2026-12-20T00:00:00.123Z"}]}"#,
        ),
        ("beeson", r#"{"a": {"b": {"$binary": "AQID"}}}"#),
        (
            "bdsp",
            r#"{"a": {"$decimal": "1.50"}, "b": {"$pairs": [[7, {"$png": "AQID"}]]}}"#,
        ),
        ("bdsp", "42"),
        ("beeson", "[1]\n[2]"),
    ];
    let mut report = String::new();
    for (format, json) in cases {
        let refusal = sandbox
            .pipe(&format!("convert --to {format} -o out"), json)
            .error();
        let lossy = sandbox
            .pipe(&format!("convert --to {format} --lossy"), json)
            .bytes();
        report += &format!("{refusal}\n{}\n", sandbox.pipe("decode", lossy).text());
    }
    assert!(sandbox.list().is_empty());
    insta::assert_snapshot!(report);
}

#[test]
fn bdsf_keeps_its_documents_and_types() {
    let sandbox = Sandbox::new();
    let two = sandbox
        .pipe(
            "encode --format bdsf --documents",
            r#"{"one": {"n": 1}, "two": {}}"#,
        )
        .bytes();
    assert_eq!(
        two,
        unhex("010f6f6e6500020f0f74776f000216000f6e000201000000")
    );
    assert_eq!(sandbox.pipe("convert --to bdsf", &two).bytes(), two);
    let wide_five = unhex("00 00 0f6100 0500000005 00");
    assert_eq!(
        sandbox.pipe("convert --to bdsf", &wide_five).bytes(),
        wide_five
    );
}

#[test]
fn a_beeson_key_obfuscates_the_draft() {
    let sandbox = Sandbox::new();
    let file = sandbox
        .pipe(
            &format!("encode --format beeson-draft --key {}", "44".repeat(32)),
            STRINGS,
        )
        .bytes();
    assert_eq!(file[..32], [0x44; 32]);
    assert_eq!(sandbox.pipe("decode", file).text(), STRINGS);
}

#[test]
fn options_that_cannot_apply_are_bad_usage() {
    let sandbox = Sandbox::new();
    let runs = [
        "convert -o out",
        "encode --documents",
        "encode --format bdp --types t.json",
        &format!("encode -o a.beeson --key {}", "0".repeat(64)),
    ];
    insta::assert_snapshot!(runs.map(|arguments| sandbox.pipe(arguments, "{}").to_string()).join("\n"), @r"
    [stderr]
    error: name the format to write with --to
    [exit 2]
    [stderr]
    error: --documents is for writing bdsf, not bdsp
    [exit 2]
    [stderr]
    error: --types is for writing beeson, not bdp
    [exit 2]
    [stderr]
    error: --key is for writing beeson-draft, not beeson
    [exit 2]
    ");
}

#[test]
fn a_schema_gives_each_format_the_bytes_of_the_rust_type() {
    #[derive(Bdsp, BdspSchema)]
    struct Reading {
        at: DateTime,
        raw: Vec<u8>,
        t: i16,
    }
    #[derive(Bdsp, BdspSchema)]
    struct Note {
        note: Option<String>,
        raw: Vec<u8>,
    }

    let sandbox = Sandbox::new();
    sandbox.write("s", "struct Reading { at: datetime, raw: bytes, t: i16 } struct Note { note: string?, raw: bytes } type All = map<string, Reading>;");
    let reading = Reading {
        at: DateTime::from_millis(1000),
        raw: b"abc".into(),
        t: 7,
    };
    let reading_json = r#"{"at":"1970-01-01T00:00:01.000Z","raw":"YWJj","t":7}"#;
    let named = bdsf::File::Multi(vec![(
        "a".into(),
        bdsf::Dictionary::encode(&reading, Fidelity::Exact).unwrap(),
    )]);
    let cases = [
        (
            "Reading",
            "bdsp",
            reading_json,
            bdsp_runtime::to_vec(&reading).unwrap(),
        ),
        (
            "Reading",
            "bdsf",
            reading_json,
            bdsf::to_vec(&reading).unwrap(),
        ),
        (
            "Reading",
            "beeson",
            reading_json,
            beeson::to_vec(&reading).unwrap(),
        ),
        (
            "Note",
            "bdp",
            r#"{"note":null,"raw":"YWJj"}"#,
            bdp::to_vec(&Note {
                note: None,
                raw: b"abc".into(),
            })
            .unwrap(),
        ),
        (
            "All",
            "bdsf --documents",
            &format!(r#"{{"a":{reading_json}}}"#),
            named.to_vec().unwrap(),
        ),
    ];
    for (name, format, json, bytes) in cases {
        assert_eq!(
            sandbox
                .pipe(
                    &format!("encode --schema s --type {name} --format {format}"),
                    json
                )
                .bytes(),
            bytes,
            "{format}"
        );
        assert_eq!(
            sandbox
                .pipe(&format!("decode --schema s --type {name}"), bytes)
                .text()
                .trim_end(),
            json,
            "{format}"
        );
    }
}

#[test]
fn beeson_takes_declared_types_and_keeps_them() {
    let sandbox = Sandbox::new();
    sandbox.write("s", "struct A { t: i16 }");
    let int16 = sandbox
        .pipe("encode --schema s --format beeson", r#"{"t": 7}"#)
        .bytes();
    sandbox.pipe("beeson types -o types.json", &int16).bytes();
    assert_ne!(
        sandbox
            .pipe("encode --format beeson", r#"{"t": 7}"#)
            .bytes(),
        int16
    );
    assert_eq!(
        sandbox
            .pipe("encode --format beeson --types types.json", r#"{"t": 7}"#)
            .bytes(),
        int16
    );
    let draft = sandbox.pipe("convert --to beeson-draft", &int16).bytes();
    assert_eq!(sandbox.pipe("convert --to beeson", draft).bytes(), int16);
}
