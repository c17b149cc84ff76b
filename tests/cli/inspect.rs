//! `inspect`.

use crate::sandbox::{Outcome, Sandbox, unhex};

const EVERY_TYPE: &str = r#"{
    "id": -300, "ok": true, "none": null, "size": 6.43, "at": {"$datetime": "2026-12-20T00:00:00.123Z"},
    "files": [{"$binary": "AQID"}, {"name": "\u001b[2J\u009b\u202eé"}],
    "long": "0123456789 0123456789 0123456789 0123456789 0123456789 0123456789"
} []"#;

#[test]
fn shows_every_type_of_bdsp() {
    let sandbox = Sandbox::new();
    let stream = sandbox.pipe("encode", EVERY_TYPE).bytes();
    insta::assert_snapshot!(sandbox.pipe("inspect", &stream).text());
    let full = sandbox.pipe("inspect --full", &stream).text();
    assert!(
        !full.contains("...") && full.contains(&["0123456789"; 6].join(" ")),
        "{full}"
    );
}

#[test]
fn shows_the_other_formats() {
    let sandbox = Sandbox::new();
    let dump = |format| {
        sandbox
            .pipe(
                "inspect",
                sandbox
                    .pipe(&format!("encode --format {format}"), r#"{"a": "b"}"#)
                    .bytes(),
            )
            .text()
    };
    insta::assert_snapshot!(["bdp", "bdsf", "beeson"].map(dump).join("\n"));
}

#[test]
fn follows_a_file_that_is_cut_short_up_to_the_cut() {
    insta::assert_snapshot!(Sandbox::new().pipe("inspect", unhex("5400 4420 0c0161 341b 0401 0c05 6162")), @r#"
      offset  bytes                                type                    value
           0  54 00                                list                    0 bytes
           2  44 20                                dictionary              32 bytes
           4  0c 01 61                               key                   "a"
           7  34 1b                                  list                  27 bytes
           9  04 01                                    integer             1
          11  0c 05 61 62                          <-- damage              the input ends inside a string
    [stderr]
    error: standard input: record 2: a[1]: the input ends inside a string at byte 11
    [exit 1]
    "#);
}

#[test]
fn marks_a_bad_byte() {
    insta::assert_snapshot!(Sandbox::new().pipe("inspect", unhex("5404 01 77 0401")), @r"
      offset  bytes                                type                    value
           0  54 04                                list                    4 bytes
           2  01                                     boolean               true
           3  77 04 01                             <-- damage              the magic 0x77 begins no type
    [stderr]
    error: standard input: record 1: [1]: the magic 0x77 begins no type at byte 3
    [exit 1]
    ");
}

#[test]
fn every_prefix_in_every_format_ends_in_a_mark() {
    let sandbox = Sandbox::new();
    for (format, step) in [("bdsp", 1), ("bdsf", 1), ("beeson", 13)] {
        let file = sandbox
            .pipe(&format!("encode --format {format}"), r#"{"a": [1, "b"]}"#)
            .bytes();
        for len in (0..file.len()).step_by(step) {
            let outcome = sandbox.pipe(&format!("inspect --format {format}"), &file[..len]);
            assert!(
                outcome.status == Some(1) && outcome.to_string().contains("<-- damage"),
                "{format} {len}: {outcome}"
            );
        }
    }
}

#[test]
fn colour_follows_the_environment() {
    let sandbox = Sandbox::new();
    let has_colour = |variables: &[&str]| {
        let mut command = sandbox.command("inspect");
        command.envs(variables.iter().map(|name| (name, "1")));
        Outcome::of(&mut command, &unhex("5400"))
            .text()
            .contains('\x1b')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
}
