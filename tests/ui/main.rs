//! Each compile error of the derive. To renew the messages, set `TRYBUILD=overwrite` and read the diff.

use std::process::Command;

/// The compiler whose wording the `.stderr` files hold.
const PINNED_COMPILER: &str = "rustc 1.95.";

fn compiler_version() -> String {
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let output = Command::new(rustc).arg("--version").output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn mistakes_are_reported_where_they_are() {
    let cases = trybuild::TestCases::new();
    // These hold the derive's own messages.
    for name in [
        "enums", "fields", "names", "serde", "structs", "syntax", "unknown",
    ] {
        cases.compile_fail(format!("cases/{name}.rs"));
    }
    // These also quote the compiler, whose notes change from one version to the next.
    if compiler_version().starts_with(PINNED_COMPILER) {
        for name in [
            "ignored_serde",
            "map_key",
            "schema",
            "traits",
            "wrong_types",
        ] {
            cases.compile_fail(format!("cases/{name}.rs"));
        }
    } else {
        eprintln!("skipped the cases that quote the compiler: they need {PINNED_COMPILER}x");
    }
}
