//! What changes when a stream is a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use crate::sandbox::Sandbox;

/// The two ends of a pseudo-terminal: the screen that a test reads, and the device that the command writes.
fn terminal() -> (File, File) {
    let screen =
        pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&screen).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let device = rustix::fs::open(
        name,
        OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
        Mode::empty(),
    )
    .unwrap();
    (screen.into(), device.into())
}

/// The exit status of a run with both outputs on a terminal, and what the terminal got.
fn on_screen(mut command: Command) -> (Option<i32>, String) {
    let (mut screen, device) = terminal();
    let mut child = command
        .env("TERM", "xterm")
        .stdout(device.try_clone().unwrap())
        .stderr(device)
        .spawn()
        .unwrap();
    drop(command);
    let mut shown = Vec::new();
    // Linux reports the closing of the other end as an error.
    screen.read_to_end(&mut shown).unwrap_err();
    (
        child.wait().unwrap().code(),
        String::from_utf8(shown).unwrap().replace("\r\n", "\n"),
    )
}

fn without_colour(sandbox: &Sandbox, arguments: &str) -> (Option<i32>, String) {
    let mut command = sandbox.command(arguments);
    command.env("NO_COLOR", "1");
    on_screen(command)
}

fn sample() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.json",
        r#"{"text": "\u001b[2J\u009b\u007f\u202eé", "bytes": {"$binary": "/xs="}}"#,
    );
    sandbox.run("encode a.json -o a.bdsp").bytes();
    sandbox
}

#[test]
fn binary_is_never_shown() {
    let sandbox = sample();
    let refusal =
        "error: binary output would garble the terminal: name a file with -o, or use a pipe\n";
    for arguments in [
        "encode a.json",
        "convert a.bdsp --to bdsf -o -",
        "encode a.json -o /dev/stderr",
    ] {
        assert_eq!(
            without_colour(&sandbox, arguments),
            (Some(2), refusal.to_owned())
        );
    }
    assert_eq!(
        without_colour(&sandbox, "get a.bdsp bytes --raw").1,
        "/xs=\n"
    );
}

#[test]
fn control_characters_are_escaped() {
    let sandbox = sample();
    let escaped = r"\u001b[2J\u009b\u007f\u202eé";
    assert_eq!(
        without_colour(&sandbox, "get a.bdsp text --raw").1,
        format!("{escaped}\n")
    );
    assert!(
        without_colour(&sandbox, "decode a.bdsp")
            .1
            .starts_with(&format!(r#"{{"text":"{escaped}""#))
    );
    sandbox.write("bad.bdspschema", "struct A { \"\x1b[2J\u{9b}\": nope }");
    for arguments in ["inspect a.bdsp", "check bad.bdspschema"] {
        let shown = without_colour(&sandbox, arguments).1;
        assert!(
            shown.contains("[2J") && !shown.contains(['\x1b', '\u{9b}', '\x7f', '\u{202e}']),
            "{shown:?}"
        );
    }
}

#[test]
fn colour_is_on_unless_no_color_is_set() {
    let sandbox = sample();
    for arguments in ["inspect a.bdsp", "decode missing", "check a.json"] {
        assert!(
            on_screen(sandbox.command(arguments)).1.contains("\x1b[0m"),
            "{arguments}"
        );
        assert!(
            !without_colour(&sandbox, arguments).1.contains('\x1b'),
            "{arguments}"
        );
    }
}

#[test]
fn long_work_shows_its_progress() {
    let sandbox = Sandbox::new();
    let (mut screen, device) = terminal();
    let mut child = sandbox
        .command("encode -o out")
        .env("TERM", "xterm")
        .stderr(device)
        .spawn()
        .unwrap();
    let watcher = std::thread::spawn(move || {
        let mut shown = Vec::new();
        while !shown.ends_with(b"B read") {
            let mut byte = [0];
            screen.read_exact(&mut byte).expect("a progress bar");
            shown.extend(byte);
        }
        screen
    });
    // The work goes on until the bar is seen, so a slow machine changes nothing.
    for _ in (0..1200).take_while(|_| !watcher.is_finished()) {
        child.stdin.as_mut().unwrap().write_all(b"[1]\n").unwrap();
        std::thread::sleep(Duration::from_millis(50));
    }
    assert!(child.wait().unwrap().success());
    watcher.join().unwrap();
}
