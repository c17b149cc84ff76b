//! `bdsp fmt`: which files it writes, and how.

use std::fs;
use std::path::Path;

use crate::sandbox::{Outcome, Sandbox};

const UNTIDY: &str = "// Größe\nstruct A{a:u8}\n";
const TIDY: &str = "// Größe\nstruct A {\n    a: u8,\n}\n";

#[test]
fn formats_in_place_and_leaves_a_formatted_file_untouched() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bdspschema", UNTIDY);
    assert_eq!(sandbox.run("fmt a.bdspschema").text(), "");
    assert_eq!(sandbox.read("a.bdspschema"), TIDY.as_bytes());

    let path = sandbox.path("a.bdspschema");
    fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    assert_eq!(sandbox.run("fmt a.bdspschema").text(), "");
    assert_eq!(sandbox.run("fmt --check a.bdspschema").text(), "");
    assert_eq!(
        path.metadata().unwrap().modified().unwrap(),
        std::time::UNIX_EPOCH
    );
}

#[test]
fn check_shows_each_diff_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a", UNTIDY)
        .write("b", TIDY)
        .write("c", TIDY.replacen('\n', "\r\n", 1));
    insta::assert_snapshot!(sandbox.run("fmt --check a b c"));
    assert_eq!(sandbox.read("a"), UNTIDY.as_bytes());
}

#[test]
fn standard_input_goes_to_standard_output() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.pipe("fmt -", UNTIDY).text(), TIDY);
    assert_eq!(sandbox.pipe("fmt -", TIDY).text(), TIDY);
    assert_eq!(sandbox.pipe("fmt --check -", TIDY).text(), "");
    assert!(
        sandbox
            .pipe("fmt --check -", UNTIDY)
            .error()
            .contains("standard input is not formatted")
    );
    let broken = sandbox.pipe("fmt -", "struct A{");
    assert!(broken.stdout.is_empty() && broken.error().contains("<input>:1:9"));
}

#[test]
fn a_file_with_errors_is_left_as_it_is_and_the_others_are_formatted() {
    for (content, cause) in [
        (&b"struct A{a u8}"[..], "expected `:`"),
        (b"struct A{a:Nothing}", "unknown type `Nothing`"),
        (
            b"import \"good\";struct B{a:Nothing}",
            "unknown type `Nothing`",
        ),
        (b"import \"go\\od\";", "invalid escape"),
        (b"import \"good;", "not closed"),
        (b"struct A{}/* open", "not closed"),
        (b"struct A{}// Gr\xf6\xdfe", "not valid UTF-8"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("bad", content).write("good", UNTIDY);
        let error = sandbox.run("fmt bad missing good").error();
        assert!(error.contains(cause) && error.contains("bad:1:"), "{error}");
        assert!(error.contains("cannot read missing"), "{error}");
        assert_eq!(sandbox.read("bad"), content);
        assert_eq!(sandbox.read("good"), TIDY.as_bytes());
    }
}

#[test]
fn an_import_that_is_missing_or_broken_is_no_obstacle_and_is_not_written() {
    let sandbox = Sandbox::new();
    sandbox.write("broken", "struct{");
    for import in ["missing", "broken"] {
        sandbox.write(
            "a",
            format!("import\"{import}\";type A=[B;N];const C:u8=D;"),
        );
        sandbox.run("fmt a").text();
        assert_eq!(
            sandbox.read("a"),
            format!("import \"{import}\";\n\ntype A = [B; N];\n\nconst C: u8 = D;\n").as_bytes()
        );
    }
    assert_eq!(sandbox.read("broken"), b"struct{");
}

#[test]
fn line_endings_mark_and_encoding_are_kept() {
    let stores: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            let text = format!("\u{feff}{text}").replace('\n', "\r\n");
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
    ];
    let sandbox = Sandbox::new();
    for store in stores {
        sandbox.write("a", store(UNTIDY)).run("fmt a").text();
        assert_eq!(sandbox.read("a"), store(TIDY));
        sandbox.run("fmt --check a").text();
    }
}

#[test]
fn a_folder_is_searched_but_for_what_tools_own() {
    let sandbox = Sandbox::new();
    let found = ["a.bdspschema", "deep/er/b.bdspschema"];
    let others = [
        "a.txt",
        ".git/a.bdspschema",
        "target/a.bdspschema",
        "build/a.bdspschema",
        "node_modules/a.bdspschema",
    ];
    for name in found.iter().chain(&others) {
        sandbox.write(name, UNTIDY);
    }
    sandbox
        .write("Cargo.toml", "")
        .write("build/CACHEDIR.TAG", "")
        .write("empty/a.txt", "");
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", sandbox.path("deep/loop")).unwrap();
    sandbox.run("fmt .").text();
    assert!(
        found
            .iter()
            .all(|name| sandbox.read(name) == TIDY.as_bytes())
    );
    assert!(
        others
            .iter()
            .all(|name| sandbox.read(name) == UNTIDY.as_bytes())
    );
    assert_eq!(
        sandbox.run("fmt empty").error(),
        "error: there is no .bdspschema file in empty"
    );
}

#[test]
fn a_file_over_the_limit_is_refused_whole() {
    let sandbox = Sandbox::new();
    let content = " ".repeat(16 << 20) + UNTIDY;
    assert!(
        sandbox
            .write("a", &content)
            .run("fmt a")
            .error()
            .contains("larger than 16 MiB")
    );
    assert!(sandbox.read("a") == content.as_bytes());
}

#[test]
fn the_schemas_of_this_repository_are_formatted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let sandbox = Sandbox::new();
    let outcome = Outcome::of(sandbox.command("fmt --check .").current_dir(root), b"");
    // Golden files are never written again, and the TypeScript tests leave files behind.
    let exempt = ["/tests/golden/", "/bdsp-js/build/"];
    let errors = outcome
        .stderr
        .lines()
        .filter(|line| line.starts_with("error:"));
    let errors: Vec<_> = errors
        .map(|line| line.replace('\\', "/"))
        .filter(|line| !exempt.iter().any(|folder| line.contains(folder)))
        .collect();
    assert_eq!(errors, [""; 0]);
}
