//! `gen`.

use std::fs;

use crate::sandbox::Sandbox;

const POINT: &str = "/// A place.\nstruct Point { x: u8 }\n";

#[test]
fn prints_what_the_library_generates() {
    let sandbox = Sandbox::new();
    sandbox.write("point.bdspschema", POINT);
    let expected = bdsp_codegen::Builder::new()
        .generate(&[sandbox.path("point.bdspschema")])
        .unwrap();
    assert!(expected.contains("pub struct Point"));
    assert_eq!(sandbox.run("gen point.bdspschema").text(), expected);
    sandbox.run("gen point.bdspschema -o point.rs").bytes();
    assert_eq!(sandbox.read("point.rs"), expected.as_bytes());
}

#[test]
fn output_that_is_up_to_date_is_left_untouched() {
    let sandbox = Sandbox::new();
    sandbox
        .write("point.bdspschema", POINT)
        .run("gen point.bdspschema -o point.rs")
        .bytes();
    let file = fs::File::options()
        .write(true)
        .open(sandbox.path("point.rs"))
        .unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    drop(file);
    sandbox.run("gen point.bdspschema -o point.rs").bytes();
    assert_eq!(
        fs::metadata(sandbox.path("point.rs"))
            .unwrap()
            .modified()
            .unwrap(),
        std::time::UNIX_EPOCH
    );
}

#[test]
fn check_shows_a_diff_and_writes_nothing() {
    const CHECK: &str = "gen point.bdspschema -o point.rs --check";
    let sandbox = Sandbox::new();
    let code = sandbox
        .write("point.bdspschema", POINT)
        .run("gen point.bdspschema")
        .text();
    assert!(
        sandbox
            .run(CHECK)
            .error()
            .starts_with("error: cannot read point.rs: ")
    );
    assert_eq!(
        sandbox
            .write("point.rs", code.replace('\n', "\r\n"))
            .run(CHECK)
            .text(),
        ""
    );
    sandbox
        .write("point.rs", &code)
        .write("point.bdspschema", POINT.replace("A place", "A spot"));
    insta::assert_snapshot!(sandbox.run(CHECK));
    assert_eq!(sandbox.read("point.rs"), code.as_bytes());
    assert_eq!(sandbox.run("gen point.bdspschema --check").status, Some(2));
}

#[test]
fn options_reach_all_types_or_one() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.bdspschema",
        "type Id = u8; struct A { id: Id } struct B {}",
    );
    let options = "--derive Eq --derive B=Hash --attribute #[must_use=\"why\"] --attribute A=#[non_exhaustive] --extern-type Id=crate::MyId --bdsp-schema";
    let code = sandbox.run(&format!("gen s.bdspschema {options}")).text();
    let counts = [" Eq", "Hash", "#[must_use = \"why\"]", "#[non_exhaustive]"]
        .map(|part| code.matches(part).count());
    assert_eq!(counts, [2, 1, 2, 1], "{code}");
    assert!(
        code.contains("crate::MyId") && code.contains("BdspSchema for A"),
        "{code}"
    );
}

#[test]
fn borrowed_adds_the_twins() {
    let sandbox = Sandbox::new();
    sandbox.write("s.bdspschema", "struct A { name: string }");
    let has_twin = |command| sandbox.run(command).text().contains("pub struct ARef<'a>");
    assert!(has_twin("gen s.bdspschema --borrowed"));
    assert!(!has_twin("gen s.bdspschema"));
}

#[test]
fn typescript_is_written_and_checked() {
    const GEN: &str = "gen s.bdspschema --lang ts -o s.ts";
    let sandbox = Sandbox::new();
    sandbox.write("s.bdspschema", "struct A { id: u64 }");
    let code = |options: &str| {
        sandbox.run(&format!("{GEN}{options}")).bytes();
        String::from_utf8(sandbox.read("s.ts")).unwrap()
    };
    assert!(code(" --int64 number").contains("  id: number;"));
    assert_eq!(sandbox.run(&format!("{GEN} --check")).status, Some(1));
    assert!(code("").contains("  id: bigint;"));
    assert_eq!(sandbox.run(&format!("{GEN} --check")).text(), "");
    assert_eq!(
        sandbox.run(&format!("{GEN} --serde")).error(),
        "error: the option `serde` is only for Rust, and the language is TypeScript"
    );
}

#[test]
fn a_faulty_schema_leaves_the_old_output() {
    let sandbox = Sandbox::new();
    sandbox
        .write("s.bdspschema", "struct A { a: u8 = 300 }")
        .write("s.rs", "old");
    insta::assert_snapshot!(sandbox.run("gen s.bdspschema -o s.rs"), @r"
    [stderr]
    error: 300 is out of range for `u8`
     --> s.bdspschema:1:20
      |
    1 | struct A { a: u8 = 300 }
      |                    ^^^
      |
      = help: it holds 0 to 255
    [exit 1]
    ");
    assert_eq!(sandbox.read("s.rs"), b"old");
}
