//! Outputs that are not plain files of the user's own: descriptors, pipes, and files of other owners.
//!
//! Root runs the command as another user where permissions must bind. Only root can make a file of another owner, so
//! for anyone else those files are their own.

use std::fs::{self, File, Permissions};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;

use rustix::fs::{CWD, Mode, XattrFlags};
use rustix::process::geteuid;

use crate::sandbox::{BDSP, Outcome, Sandbox};

const STRANGER: u32 = 54_321;
const STRANGERS_GROUP: u32 = 54_322;
const PACKAGE: &[u8] = b"BDP\x11\x03out\x03new";

fn sample() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.bdsp", b"\x54\x01\x01")
        .write("a.bdp", PACKAGE)
        .write("out", "old\n");
    sandbox
}

/// Runs a shell script in which `$0` is the command.
fn shell(sandbox: &Sandbox, script: &str) -> Outcome {
    Outcome::of(sandbox.program("sh").args(["-c", script, BDSP]), b"")
}

fn run_unprivileged(sandbox: &Sandbox, arguments: &str) -> Outcome {
    if !geteuid().is_root() {
        return sandbox.run(arguments);
    }
    // The build folder may be closed to other users.
    shell(
        sandbox,
        r#"cp "$0" bdsp && chmod a+rx bdsp && chmod a+r a.* && chmod 777 ."#,
    )
    .bytes();
    let mut command = sandbox.program(sandbox.path("bdsp").to_str().unwrap());
    command
        .args(arguments.split_whitespace())
        .uid(STRANGER)
        .gid(STRANGERS_GROUP);
    Outcome::of(&mut command, b"")
}

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
}

fn give_away(sandbox: &Sandbox, name: &str, owner: u32, group: u32) {
    if geteuid().is_root() {
        chown(sandbox.path(name), Some(owner), Some(group)).unwrap();
    }
}

fn owner_group_and_mode(sandbox: &Sandbox, name: &str) -> (u32, u32, u32) {
    let metadata = fs::metadata(sandbox.path(name)).unwrap();
    (metadata.uid(), metadata.gid(), metadata.mode() & 0o7777)
}

#[test]
fn a_descriptor_is_written_and_its_file_is_not_replaced() {
    for (name, redirection) in [
        ("/dev/stdout", ">>"),
        ("/dev/stderr", "2>>"),
        ("/dev/fd/1", ">>"),
        ("/dev/fd/7", "7>>"),
        ("/proc/self/fd/7", "7>>"),
        ("/proc/thread-self/fd/1", ">>"),
        ("/proc/$$/fd/7", "7>>"),
        ("link", ">>"),
        ("descriptors/1", ">>"),
    ] {
        let sandbox = sample();
        symlink("/dev/stdout", sandbox.path("link")).unwrap();
        symlink("/dev/fd", sandbox.path("descriptors")).unwrap();
        let files = sandbox.list();
        let script =
            format!(r#"for _ in 1 2; do "$0" decode a.bdsp -o {name}; done {redirection} out"#);
        shell(&sandbox, &script).bytes();
        assert_eq!(sandbox.read("out"), b"old\n[true]\n[true]\n", "{name}");
        assert_eq!(sandbox.list(), files, "{name}");
    }
}

#[test]
fn standard_output_keeps_its_position_and_may_be_a_socket() {
    let sandbox = sample();
    shell(
        &sandbox,
        r#"{ echo first; "$0" decode a.bdsp -o /dev/stdout; echo last; } > out"#,
    )
    .bytes();
    assert_eq!(sandbox.read("out"), b"first\n[true]\nlast\n");

    let (mut ours, theirs) = UnixStream::pair().unwrap();
    let status = sandbox
        .command("decode a.bdsp -o /dev/stdout")
        .stdout(OwnedFd::from(theirs))
        .status();
    assert!(status.unwrap().success());
    let mut received = String::new();
    ours.read_to_string(&mut received).unwrap();
    assert_eq!(received, "[true]\n");
}

#[test]
fn a_descriptor_that_is_not_open_for_writing_is_refused() {
    let sandbox = sample();
    assert_eq!(
        shell(&sandbox, r#""$0" decode a.bdsp -o /dev/stdin < out"#).error(),
        "error: cannot write /dev/stdin: the descriptor is open only for reading"
    );
    assert_eq!(sandbox.read("out"), b"old\n");
    assert_eq!(
        sandbox.run("decode a.bdsp -o /dev/fd/99").error(),
        "error: cannot write /dev/fd/99: No such file or directory"
    );
}

#[test]
fn a_reader_may_quit_early_only_on_standard_output() {
    let sandbox = sample();
    // Several times what a pipe holds.
    sandbox.write("a.json", format!("[\"{}\"]", "a".repeat(1 << 20)));
    rustix::fs::mkfifoat(CWD, sandbox.path("fifo"), Mode::RWXU).unwrap();
    for arguments in ["encode a.json", "get a.json [0]", "bdp pack a.json"] {
        let outcome = std::thread::scope(|scope| {
            scope.spawn(|| {
                File::open(sandbox.path("fifo"))
                    .unwrap()
                    .read_exact(&mut [0])
                    .unwrap()
            });
            sandbox.run(&format!("{arguments} -o fifo"))
        });
        assert_eq!(
            outcome.error(),
            "error: cannot write fifo: its reader quit before the end"
        );

        let script =
            format!(r#"{{ "$0" {arguments} -o /dev/stdout; echo $? > out; }} | head -c 1"#);
        shell(&sandbox, &script).bytes();
        assert_eq!(sandbox.read("out"), b"0\n");
    }
}

#[test]
fn a_replaced_file_keeps_its_owner_its_group_and_its_attributes() {
    for (arguments, mode) in [
        ("decode a.bdsp -o out", 0o6750),
        ("bdp unpack a.bdp --overwrite", 0o750),
    ] {
        let sandbox = sample();
        let path = sandbox.path("out");
        // Not every file system has attributes.
        let is_marked = rustix::fs::setxattr(&path, "user.mark", b"x", XattrFlags::empty()).is_ok();
        give_away(&sandbox, "out", STRANGER, STRANGERS_GROUP);
        set_mode(&sandbox, "out", 0o6750);
        let (owner, group, _) = owner_group_and_mode(&sandbox, "out");

        sandbox.run(arguments).bytes();
        assert_ne!(sandbox.read("out"), b"old\n");
        assert_eq!(owner_group_and_mode(&sandbox, "out"), (owner, group, mode));
        assert_eq!(
            rustix::fs::getxattr(&path, "user.mark", &mut [0][..]).is_ok(),
            is_marked
        );
    }
}

#[test]
fn a_file_that_must_change_hands_gains_no_rights() {
    for (owner, group, old_mode, new_mode) in [
        (STRANGER, STRANGERS_GROUP, 0o6774, 0o6774),
        (0, STRANGERS_GROUP, 0o6774, 0o774),
        (STRANGER, 0, 0o6774, 0o744),
        (0, 0, 0o6776, 0o766),
    ] {
        let sandbox = sample();
        give_away(&sandbox, "out", owner, group);
        set_mode(&sandbox, "out", old_mode);
        let expected = match geteuid().is_root() {
            true => (STRANGER, STRANGERS_GROUP, new_mode),
            false => owner_group_and_mode(&sandbox, "out"),
        };
        run_unprivileged(&sandbox, "decode a.bdsp -o out").bytes();
        assert_eq!(owner_group_and_mode(&sandbox, "out"), expected);
    }
}

#[test]
fn an_unwritable_folder_is_named_and_nothing_changes() {
    let sandbox = sample();
    sandbox
        .write("locked/out", "old\n")
        .write("a.two", b"BDP\x11\x01a\x00\x0alocked/out\x00\x01z\x00");
    set_mode(&sandbox, "locked/out", 0o666);
    set_mode(&sandbox, "locked", 0o555);
    let outcomes = [
        "decode a.bdsp -o locked/out",
        "decode a.bdsp -o locked/new",
        "bdp unpack a.bdp --overwrite -o locked",
        "bdp unpack a.two --overwrite",
    ]
    .map(|arguments| run_unprivileged(&sandbox, arguments));
    set_mode(&sandbox, "locked", 0o755);
    insta::assert_snapshot!(outcomes.map(Outcome::error).join("\n"), @r"
    error: cannot write locked/out: cannot make a temporary file in the folder locked: Permission denied
    error: cannot write locked/new: cannot make a temporary file in the folder locked: Permission denied
    error: a.bdp: cannot make a file in the folder locked: Permission denied
    error: a.two: cannot make a file in the folder ./locked: Permission denied
    ");
    assert_eq!(sandbox.read("locked/out"), b"old\n");
    assert!(!sandbox.path("a").exists() && !sandbox.path("z").exists());
}

#[test]
fn a_read_only_file_is_refused_and_a_write_only_folder_is_not() {
    let sandbox = sample();
    set_mode(&sandbox, "out", 0o444);
    assert_eq!(
        run_unprivileged(&sandbox, "decode a.bdsp -o out").error(),
        "error: cannot write out: Permission denied"
    );
    fs::create_dir(sandbox.path("inbox")).unwrap();
    set_mode(&sandbox, "inbox", 0o333);
    let outcome = run_unprivileged(&sandbox, "decode a.bdsp -o inbox/out");
    set_mode(&sandbox, "inbox", 0o755);
    outcome.bytes();
    assert_eq!(sandbox.read("inbox/out"), b"[true]\n");
}
