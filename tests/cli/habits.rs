//! What every subcommand has in common.

use std::io::{Read, Write};

use crate::sandbox::Sandbox;

const COMMANDS: [&str; 15] = [
    "gen",
    "encode",
    "decode",
    "convert",
    "get",
    "inspect",
    "check",
    "fmt",
    "lsp",
    "compat",
    "infer",
    "import",
    "bdp",
    "beeson",
    "completions",
];

#[test]
fn version_is_the_crates() {
    assert_eq!(
        Sandbox::new().run("--version").text(),
        format!("bdsp {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn help_lists_the_commands_and_each_has_examples() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.run("--help").text());
    for command in COMMANDS {
        let help = sandbox.run(&format!("{command} --help")).text();
        assert!(
            help.split_once("Examples:")
                .is_some_and(|(_, examples)| examples.contains(&format!("bdsp {command}"))),
            "{help}"
        );
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let sandbox = Sandbox::new();
    for arguments in [
        "",
        "nonsense",
        "encode --nonsense",
        "decode --format xml",
        "check",
        "compat one",
        "get",
    ] {
        let outcome = sandbox.run(arguments);
        assert!(
            outcome.status == Some(2) && outcome.stdout.is_empty() && !outcome.stderr.is_empty(),
            "{arguments}: {outcome}"
        );
    }
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Sandbox::new().run(&format!("completions {shell}")).text();
        assert!(
            COMMANDS.iter().all(|command| script.contains(command)),
            "{shell}"
        );
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_exit_but_does_not_pass_a_failed_check() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.json", "{\"a\": 1}")
        .run("encode a.json -o a.bdsp")
        .bytes();
    sandbox
        .write("old", "struct A { a: u8 }")
        .write("new", "struct A { a: string }");
    let quiet = [
        "encode a.json",
        "decode a.bdsp",
        "get a.bdsp a",
        "inspect a.bdsp",
        "infer a.json",
        "completions bash",
    ];
    for (arguments, status) in quiet
        .map(|arguments| (arguments, 0))
        .into_iter()
        .chain([("compat old new", 1)])
    {
        let (_, closed) = std::io::pipe().unwrap();
        let output = sandbox.command(arguments).stdout(closed).output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(status), &b""[..]),
            "{arguments}"
        );
    }
}

#[test]
fn a_record_is_passed_on_before_the_next_arrives() {
    let sandbox = Sandbox::new();
    for (arguments, input, expected) in [
        ("encode", &b"[true]\n"[..], &b"\x54\x01\x01"[..]),
        ("decode --format bdsp", b"\x54\x01\x01", b"[true]\n"),
    ] {
        let mut child = sandbox.command(arguments).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input).unwrap();
        let mut output = vec![0; expected.len()];
        child
            .stdout
            .as_mut()
            .unwrap()
            .read_exact(&mut output)
            .unwrap();
        assert_eq!(output, expected);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn control_characters_in_a_message_are_escaped() {
    let message = Sandbox::new()
        .pipe("encode", r#"{"\u001b[2J\u009b": [x]}"#)
        .error();
    assert!(
        message.contains("[2J") && !message.contains(char::is_control),
        "{message:?}"
    );
}

#[cfg(unix)]
#[test]
fn files_that_cannot_be_opened_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("folder/a.json", "{}");
    let runs = [
        "decode missing.bdsp",
        "encode folder",
        "decode folder --format bdsp",
        "encode folder/a.json -o folder",
        "encode folder/a.json -o missing/a.bdsp",
    ];
    insta::assert_snapshot!(runs.map(|arguments| sandbox.run(arguments).error()).join("\n"), @r"
    error: cannot read missing.bdsp: No such file or directory
    error: cannot read folder: Is a directory
    error: cannot read folder: Is a directory
    error: cannot write folder: Is a directory
    error: cannot write missing/a.bdsp: No such file or directory
    ");
}
