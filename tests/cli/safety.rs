//! Limits under a memory cap, and output that a failure leaves whole.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::sandbox::{BDSP, Outcome, Sandbox, unhex};

const OLD: &[u8] = b"the old output";

/// Runs `bdsp` after a shell command such as `ulimit`.
pub(crate) fn run_under(setup: &str, sandbox: &Sandbox, arguments: &str) -> Outcome {
    Outcome::of(
        sandbox
            .program("sh")
            .args(["-c", &format!("{setup}; exec \"$0\" {arguments}"), BDSP]),
        b"",
    )
}

fn capped(sandbox: &Sandbox, arguments: &str) -> Outcome {
    run_under("ulimit -v 524288", sandbox, arguments)
}

#[test]
fn deep_nesting_is_refused_by_every_command() {
    const DEPTH: u32 = 200_000;
    let header = |level: u32| {
        [
            &[if level == 0 { 0x56 } else { 0x36 }],
            &(5 * (DEPTH - 1 - level)).to_le_bytes()[..],
        ]
        .concat()
    };
    let sandbox = Sandbox::new();
    sandbox
        .write("deep.bdsp", (0..DEPTH).flat_map(header).collect::<Vec<_>>())
        .write(
            "deep.json",
            "[".repeat(DEPTH as usize) + &"]".repeat(DEPTH as usize),
        )
        .write(
            "deep.bdsf",
            [
                unhex("00 00 0f6100"),
                vec![0x10; DEPTH as usize],
                vec![0; DEPTH as usize + 1],
            ]
            .concat(),
        )
        .write(
            "deep.bdspschema",
            format!(
                "type A = {}u8{};",
                "list<".repeat(DEPTH as usize),
                ">".repeat(DEPTH as usize)
            ),
        )
        .write("any.bdspschema", "type A = list<any>;");
    let runs = [
        "encode deep.json",
        "encode deep.json --schema any.bdspschema",
        "encode deep.json --format beeson",
        "infer deep.json",
        "decode deep.bdsp",
        "decode deep.bdsp --schema any.bdspschema",
        "convert deep.bdsp --to bdsf --lossy",
        "get deep.bdsp [0]",
        "inspect deep.bdsp",
        "infer deep.bdsp",
        "decode deep.bdsf",
        "get deep.bdsf a",
        "inspect deep.bdsf",
        "check deep.bdspschema",
        "compat deep.bdspschema any.bdspschema",
        "gen deep.bdspschema",
    ];
    for arguments in runs {
        let message = capped(&sandbox, arguments).error();
        assert!(
            message.contains("deep") && message.contains("nest") && message.len() < 600,
            "{arguments}: {message}"
        );
    }
}

#[test]
fn an_announced_size_reserves_nothing() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.bdsp", unhex("56ffffffff 36faffffff"))
        .write("a.bdp", unhex("424450 18 01 61 ffffffffffffff7f"));
    for arguments in [
        "decode a.bdsp",
        "inspect a.bdsp",
        "get a.bdsp [0]",
        "decode a.bdp",
        "get a.bdp a",
        "decode a.bdsp --max-size 5000",
    ] {
        let message = capped(&sandbox, arguments).error();
        assert!(
            message.contains(" at byte ") && !message.contains("memory"),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn a_value_without_end_is_refused_in_little_more_memory_than_the_limit() {
    let sandbox = Sandbox::new();
    sandbox.write("endless.json", format!("[\"{}", "a".repeat(33 << 20)));
    sandbox.write("endless.bdsf", format!("\0\0\x0f{}", "a".repeat(33 << 20)));
    for arguments in [
        "encode endless.json",
        "infer endless.json",
        "decode endless.bdsf",
        "decode --format beeson /dev/zero",
    ] {
        let message = run_under(
            "ulimit -d 50000",
            &sandbox,
            &format!("{arguments} --max-size 32"),
        )
        .error();
        assert!(
            message.contains("a value is longer than the limit of 33554432 bytes")
                && message.ends_with("raise the limit with --max-size"),
            "{message}"
        );
    }
}

#[test]
fn running_out_of_memory_is_an_error_that_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "list.json",
            format!("{{\"a\":[{}1]}}", "1,".repeat(600_000)),
        )
        .write("text.json", format!("[\"{}\"]", "a".repeat(9 << 20)))
        .write("out", OLD);
    sandbox.run("encode list.json -o list.bdsp").bytes();
    sandbox.run("encode list.json -o list.bdsf").bytes();
    let files = sandbox.list();
    for arguments in [
        "encode text.json",
        "convert list.bdsp --to bdsf",
        "get list.bdsf a",
        "get list.bdsp a",
        "infer list.json",
    ] {
        let message =
            run_under("ulimit -d 16384", &sandbox, &format!("{arguments} -o out")).error();
        assert!(
            message.contains("out of memory")
                && message
                    .ends_with("hint: allow more memory, or split the input into smaller values"),
            "{arguments}: {message}"
        );
        assert_eq!(
            (sandbox.read("out"), sandbox.list()),
            (OLD.to_vec(), files.clone())
        );
    }
}

#[test]
fn a_memory_cap_changes_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", "[true]");
    assert_eq!(capped(&sandbox, "encode < in.json").bytes(), [0x54, 1, 1]);
    assert_eq!(capped(&sandbox, "convert in.json").status, Some(2));
}

#[test]
fn beeson_refuses_too_many_items_before_it_spends_memory_on_them() {
    let sandbox = Sandbox::new();
    sandbox.write("list.json", format!("[{}1]", "1,".repeat(499_999)));
    assert_eq!(
        run_under("ulimit -d 28000", &sandbox, "encode list.json -f beeson").error(),
        "error: list.json: a BeeSon container has at most 65535 items, and this one has 500000 at line 1, column 1"
    );
}

#[test]
fn bad_input_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox
        .write("out", OLD)
        .pipe("encode -o out", "[1]\n".repeat(50_000) + "oops")
        .error();
    assert_eq!(
        (sandbox.read("out"), sandbox.list()),
        (OLD.to_vec(), vec!["out".to_owned()])
    );
}

#[test]
fn a_disk_that_fills_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    for records in [1_000, 50_000] {
        sandbox
            .write("out", OLD)
            .write("in.json", "[1]\n".repeat(records));
        let message = run_under(
            "trap '' XFSZ; ulimit -f 1",
            &sandbox,
            "encode in.json -o out",
        )
        .error();
        assert_eq!(message, "error: cannot write out: File too large");
        assert_eq!(
            (sandbox.read("out"), sandbox.list().len()),
            (OLD.to_vec(), 2)
        );
    }
    let message = run_under("exec >/dev/full", &sandbox, "encode in.json").error();
    assert_eq!(
        message,
        "error: cannot write standard output: No space left on device"
    );
}

#[test]
fn a_kill_in_mid_write_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox.write("out", OLD);
    for setup in ["true", "ulimit -v 524288"] {
        let mut child = sandbox
            .program("sh")
            .args(["-c", &format!("{setup}; exec \"$0\" encode -o out"), BDSP])
            .spawn()
            .unwrap();
        // This is several times what a pipe holds, so the command has written records by the time it returns.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all("[1]\n".repeat(100_000).as_bytes()).unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        // Any process that had lived on would now finish, and only then close its output.
        drop(stdin);
        child.wait_with_output().unwrap();
        assert_eq!(
            (sandbox.read("out"), sandbox.list()),
            (OLD.to_vec(), vec!["out".to_owned()])
        );
    }
}

#[test]
fn the_output_keeps_its_permissions_and_its_links_and_may_be_the_input() {
    let sandbox = Sandbox::new();
    sandbox.write("real/data", "[]");
    fs::set_permissions(sandbox.path("real/data"), Permissions::from_mode(0o600)).unwrap();
    symlink("real/data", sandbox.path("link")).unwrap();
    sandbox.run("encode link -o link").bytes();
    assert!(sandbox.path("link").is_symlink());
    assert_eq!(sandbox.read("real/data"), [0x54, 0]);
    assert_eq!(
        fs::metadata(sandbox.path("real/data"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
}

#[test]
fn a_pipe_named_as_the_output_is_written_and_not_replaced() {
    assert_eq!(
        Sandbox::new().pipe("encode -o /dev/stdout", "[]").bytes(),
        [0x54, 0]
    );
}
