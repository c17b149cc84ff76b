//! Findings on a pull request, and the workflow that the docs give for it.

use std::process::Command;

use crate::sandbox::{Outcome, Sandbox};

/// Runs `command` as GitHub Actions would, and gives its annotations.
fn on_github(sandbox: &Sandbox, command: &mut Command) -> (Outcome, Vec<String>) {
    command
        .env("GITHUB_ACTIONS", "true")
        .env("GITHUB_WORKSPACE", sandbox.path(""));
    let outcome = Outcome::of(command, b"");
    let lines = outcome.stderr.lines().filter(|line| line.starts_with("::"));
    let annotations = lines.map(str::to_owned).collect();
    (outcome, annotations)
}

fn annotations(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    on_github(sandbox, &mut sandbox.command(arguments)).1
}

#[test]
fn a_mistake_shows_at_its_place_from_the_root_of_the_checkout() {
    let sandbox = Sandbox::new();
    sandbox.write("shop/1,%", "\ntype A = strng;");
    for arguments in [
        "check 1,% 1,%",
        "fmt --check .././shop/1,%",
        "gen 1,%",
        "compat 1,% 1,%",
    ] {
        let (_, found) = on_github(
            &sandbox,
            sandbox.command(arguments).current_dir(sandbox.path("shop")),
        );
        assert_eq!(
            found,
            [
                "::error file=shop/1%2C%25,line=2,col=10::unknown type `strng`%0Adid you mean `string`?"
            ]
        );
    }
    assert!(!sandbox.run("check shop/1,%").error().contains("::"));
    assert!(annotations(&sandbox, "check missing")[0].starts_with("::error::cannot read missing"));
    assert_eq!(annotations(&sandbox, "decode missing"), [""; 0]);
}

#[test]
fn a_stale_file_shows_at_its_first_stale_line() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "type A = u8;\ntype B=u8;\n");
    let hint = "%0Arun the same command without --check";
    assert_eq!(
        annotations(&sandbox, "fmt --check a"),
        [format!("::error file=a,line=2::a is not formatted{hint}")]
    );

    let code = sandbox.run("gen a").text();
    let line = 1 + code
        .lines()
        .position(|line| line.contains("type B"))
        .unwrap();
    sandbox.write("a.rs", code.replace("type B", "type C"));
    assert_eq!(
        annotations(&sandbox, "gen a -o a.rs --check"),
        [format!(
            "::error file=a.rs,line={line}::a.rs is stale{hint}"
        )]
    );
}

#[test]
fn a_break_shows_at_its_member_also_in_an_import() {
    let sandbox = Sandbox::new();
    sandbox
        .write("old", "struct Order { id: u32, lines: list<Line> } struct Line { \"unit price\": u8, sku: u8 }")
        .write("new", "import \"line\";\nstruct Sale {\n  id: u64,\n  lines: Lines,\n}")
        .write("line", "type Lines = list<Line>;\nstruct Line {\n  \"unit price\": string,\n}");
    let arguments = "compat old new --type Order=Sale --require old-data --json";
    let (outcome, found) = on_github(&sandbox, &mut sandbox.command(arguments));
    assert_eq!(outcome.stdout, sandbox.run(arguments).stdout);
    insta::assert_snapshot!(found.join("\n"));
}

#[cfg(unix)]
#[test]
fn the_workflow_in_the_docs_passes_a_sound_change_and_fails_each_kind_of_fault() {
    let page = include_str!("../../docs/snapshots.md");
    let (_, workflow) = page.split_once("```yaml").unwrap();
    let (workflow, _) = workflow.split_once("```").unwrap();
    // The checks are the steps that run even after a failure.
    let steps = workflow
        .split("- name:")
        .filter(|step| step.contains("!cancelled()"));
    let scripts: Vec<&str> = steps
        .map(|step| step.split_once("run: |").unwrap().1)
        .collect();

    let sandbox = Sandbox::new();
    let folder = std::path::Path::new(crate::sandbox::BDSP).parent().unwrap();
    let shell = |script: &str| {
        let mut command = sandbox.program("bash");
        command.args(["-e", "-c", script]);
        command.env(
            "PATH",
            format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()),
        );
        on_github(&sandbox, command.env("GITHUB_BASE_REF", "main"))
    };
    let verdicts = || -> Vec<_> {
        let outcomes = scripts.iter().map(|script| shell(script));
        outcomes
            .map(|(outcome, found)| (outcome.status == Some(0), found.len()))
            .collect()
    };
    let generate = "mkdir -p src; bdsp fmt schema; bdsp gen schema/file.bdspschema -o src/file.rs";
    sandbox
        .write("schema/file.bdspschema", "struct File { id: u32 }")
        .write("schema/z z.bdspschema", "");
    shell(generate).0.bytes();
    let commit = "git init -q 2>&1; git add .
        git -c user.name=a -c user.email=a@example.com -c commit.gpgsign=false commit -qm a
        git update-ref refs/remotes/origin/main HEAD";
    shell(commit).0.bytes();

    sandbox.write(
        "schema/file.bdspschema",
        "struct File { id: u32, name: string? }",
    );
    sandbox.write("schema/new.bdspschema", "struct New {}");
    shell(&format!("{generate}; git add .")).0.bytes();
    assert_eq!(verdicts(), [(true, 0); 3]);

    sandbox.write("schema/file.bdspschema", "struct File { id: u64 }");
    assert_eq!(verdicts(), [(false, 1); 3]);
}
