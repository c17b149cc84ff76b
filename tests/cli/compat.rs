//! `compat` against a git revision, and its warnings.

use crate::sandbox::{Outcome, Sandbox};

fn git(sandbox: &Sandbox, arguments: &str) {
    let mut git = sandbox.program("git");
    git.args(["-c", "user.name=test", "-c", "user.email=test@example.org"]);
    git.env("GIT_CONFIG_GLOBAL", "/dev/null");
    for inherited in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
        git.env_remove(inherited);
    }
    let outcome = Outcome::of(git.args(arguments.split(' ')), b"");
    assert_eq!(outcome.status, Some(0), "{outcome}");
}

fn commit(sandbox: &Sandbox) {
    for arguments in ["init -q", "add -A", "commit -q -m release", "tag v1"] {
        git(sandbox, arguments);
    }
}

const ORDER: &str = r#"import "../common/id.bdspschema"; struct Order { id: Id }"#;

#[test]
fn a_revision_is_read_with_its_own_imports() {
    let sandbox = Sandbox::new();
    sandbox
        .write("shop/order.bdspschema", ORDER)
        .write("common/id.bdspschema", "type Id = u32;");
    commit(&sandbox);
    let compare = || sandbox.run("compat --against v1 shop/order.bdspschema");
    assert_eq!(compare().status, Some(0));

    sandbox.write("common/id.bdspschema", "type Id = u64;");
    insta::assert_snapshot!(compare(), @r"
    old readers break:
      Order.id: the new type writes u64, but the old one reads u32
    old data stays readable
    [exit 1]
    ");
    let mut from_inside = sandbox.command("compat --against v1 order.bdspschema");
    let from_inside = Outcome::of(from_inside.current_dir(sandbox.path("shop")), b"");
    assert_eq!(from_inside.to_string(), compare().to_string());

    // The revision's import need not exist any more.
    std::fs::remove_dir_all(sandbox.path("common")).unwrap();
    sandbox.write("shop/order.bdspschema", "struct Order { id: u32 }");
    assert_eq!(compare().status, Some(0));
}

#[cfg(unix)]
#[test]
fn links_are_followed_within_the_revision() {
    let sandbox = Sandbox::new();
    let both = format!(r#"import "../shared/v1/id.bdspschema"; {ORDER}"#);
    sandbox
        .write("shop/order.bdspschema", both)
        .write("shared/v1/id.bdspschema", "type Id = u32;");
    std::os::unix::fs::symlink("shared/v1", sandbox.path("common")).unwrap();
    commit(&sandbox);
    sandbox.write("shared/v1/id.bdspschema", "type Id = u64;");
    let outcome = sandbox.run("compat --against v1 shop/order.bdspschema");
    assert!(
        outcome
            .to_string()
            .contains("Order.id: the new type writes u64"),
        "{outcome}"
    );
}

#[test]
fn what_the_revision_lacks_is_an_error_and_never_taken_from_disk() {
    let sandbox = Sandbox::new();
    sandbox.write("shop/order.bdspschema", ORDER);
    commit(&sandbox);
    sandbox
        .write("common/id.bdspschema", "type Id = u32;")
        .write("new.bdspschema", "type Id = u32;");
    let error = |arguments: &str| sandbox.run(arguments).to_string();
    assert!(
        error("compat --against v1 shop/order.bdspschema")
            .contains("cannot read common/id.bdspschema: that revision has no such file")
    );
    insta::assert_snapshot!(error("compat --against v1 new.bdspschema"), @r"
    [stderr]
    in the revision v1:
    error: cannot read new.bdspschema: that revision has no such file
    [exit 1]
    ");
    insta::assert_snapshot!(error("compat --against v2 new.bdspschema"), @r"
    [stderr]
    error: git knows no revision v2
    hint: in a shallow clone, fetch it first
    [exit 1]
    ");
    assert_eq!(
        sandbox
            .run("compat --against v1 new.bdspschema new.bdspschema")
            .status,
        Some(2)
    );
}

#[test]
fn a_warning_fails_the_check_only_under_strict_and_reserved_silences_it() {
    let sandbox = Sandbox::new();
    sandbox
        .write("old", "struct A { note: string? }")
        .write("new", "struct A { remark: string? }")
        .write("meant", r#"@reserved("note") struct A { remark: string? }"#);
    insta::assert_snapshot!(sandbox.run("compat old new"), @r#"
    old readers keep working
    old data stays readable
    warnings:
      A.note: this key went while "remark" came, and its values are lost; keep them with `@alias("note")`, or write `@reserved("note")`
    [exit 0]
    "#);
    let strict = sandbox.run("compat old new --strict --json");
    assert_eq!(strict.status, Some(1));
    let strict = strict.to_string();
    assert!(strict.contains(r#""compatible": false"#) && strict.contains(r#""warnings": ["#));
    assert_eq!(sandbox.run("compat old meant --strict").status, Some(0));
}
