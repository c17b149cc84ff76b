//! Which files `compile` writes, and when.

use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use bdsp_codegen::{Builder, Error};
use tempfile::TempDir;

struct Project(TempDir);

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        for (name, text) in files {
            fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
            fs::write(project.path(name), text).unwrap();
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn compile(&self, names: &[&str]) -> Result<(), Error> {
        let paths: Vec<PathBuf> = names.iter().map(|name| self.path(name)).collect();
        Builder::new().out_dir(self.path("out")).compile(&paths)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The aliases that an output defines.
    fn types(&self, output: &str) -> Vec<String> {
        let name = |line: &str| {
            Some(
                line.strip_prefix("pub type ")?
                    .split(' ')
                    .next()?
                    .to_owned(),
            )
        };
        self.read(output).lines().filter_map(name).collect()
    }
}

const SHARING: [(&str, &str); 3] = [
    ("a.bdspschema", "import \"c.bdspschema\"; type A = C;"),
    ("b.bdspschema", "import \"./c.bdspschema\"; type B = C;"),
    ("c.bdspschema", "type C = u8;"),
];

#[test]
fn a_shared_import_goes_to_the_first_schema() {
    let project = Project::new(&SHARING);
    project
        .compile(&["a.bdspschema", "b.bdspschema", "./a.bdspschema"])
        .unwrap();
    assert_eq!(project.types("out/a.rs"), ["A", "C"]);
    assert_eq!(project.types("out/b.rs"), ["B"]);
    assert!(
        project
            .read("out/b.rs")
            .contains("Uses types from \"a.rs\"")
    );
}

#[test]
fn a_listed_import_keeps_its_own_types() {
    let project = Project::new(&SHARING);
    project.compile(&SHARING.map(|(name, _)| name)).unwrap();
    assert_eq!(
        ["out/a.rs", "out/b.rs", "out/c.rs"].map(|output| project.types(output)),
        [["A"], ["B"], ["C"]]
    );
}

#[test]
fn unrelated_schemas_may_share_a_name_but_not_an_output() {
    let project = Project::new(&[
        ("v1.s", "type A = u8;"),
        ("v2.s", "type A = u16;"),
        ("old/v1.s", ""),
    ]);
    project.compile(&["v1.s", "v2.s"]).unwrap();
    assert!(project.read("out/v2.rs").contains("pub type A = u16;"));
    let error = project
        .compile(&["v1.s", "old/v1.s"])
        .unwrap_err()
        .to_string();
    assert!(error.contains("would both become v1.rs"), "{error}");
}

#[test]
fn a_later_call_does_not_replace_the_output_of_another_schema() {
    let project = Project::new(&[
        ("billing/types.s", "type Invoice = u8;"),
        ("shipping/types.s", "type Parcel = u8;"),
        ("more.s", ""),
    ]);
    let both = project.compile(&["billing/types.s", "shipping/types.s"]);
    project.compile(&["billing/types.s"]).unwrap();
    let later = project.compile(&["more.s", "shipping/types.s"]);
    assert_eq!(
        later.unwrap_err().to_string(),
        both.unwrap_err().to_string()
    );
    assert!(!project.path("out/more.rs").exists());

    let shipping = [project.path("shipping/types.s")];
    let into = |folder| {
        Builder::new()
            .out_dir(project.path(folder))
            .compile(&shipping)
    };
    assert!(into("billing/../out").is_err());
    assert_eq!(project.types("out/types.rs"), ["Invoice"]);
    into("elsewhere").unwrap();

    project.compile(&["shipping/../billing/types.s"]).unwrap();
    fs::remove_file(project.path("billing/types.s")).unwrap();
    into("out").unwrap();
    assert_eq!(project.types("out/types.rs"), ["Parcel"]);
}

#[cfg(unix)]
#[test]
fn an_output_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new(&[("a.s", "type A = u8;"), ("out/real.rs", "old")]);
    let real = project.path("out/real.rs");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, project.path("out/a.rs")).unwrap();
    project.compile(&["a.s"]).unwrap();
    assert_eq!(project.types("out/real.rs"), ["A"]);
    assert_eq!(
        fs::metadata(&real).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[test]
fn names_avoid_those_of_every_schema_in_the_call() {
    let project = Project::new(&[
        ("a.s", "type A = string?;"),
        ("b.s", "struct Option {} struct ARef {}"),
    ]);
    let builder = Builder::new().borrowed().out_dir(project.path("out"));
    builder
        .compile(&["a.s", "b.s"].map(|name| project.path(name)))
        .unwrap();
    let code = project.read("out/a.rs");
    assert!(
        code.contains("pub type ARef_<'a> = ::bdsp_runtime::v1::Option<&'a str>;"),
        "{code}"
    );
}

#[test]
fn an_output_is_touched_only_when_it_changes() {
    let project = Project::new(&SHARING);
    let output = || {
        fs::File::options()
            .append(true)
            .open(project.path("out/a.rs"))
            .unwrap()
    };
    project.compile(&["a.bdspschema"]).unwrap();
    output().set_modified(SystemTime::UNIX_EPOCH).unwrap();

    fs::write(
        project.path("c.bdspschema"),
        "\u{feff}// Only the form changes.\r\ntype\tC = u8;",
    )
    .unwrap();
    project.compile(&["a.bdspschema"]).unwrap();
    assert_eq!(
        output().metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );

    fs::write(project.path("c.bdspschema"), "type C = u16;").unwrap();
    project.compile(&["a.bdspschema"]).unwrap();
    assert!(project.read("out/a.rs").contains("pub type C = u16;"));
}

#[test]
fn a_failure_leaves_the_old_output_and_no_litter() {
    let project = Project::new(&[
        ("a.s", "type A = u8;"),
        ("b.s", "type B = Oops;"),
        ("c.s", ""),
        ("out/a.rs", "old"),
        ("out/c.rs/x", ""),
    ]);
    let report = format!("{:?}", project.compile(&["a.s", "b.s"]).unwrap_err());
    assert!(
        report.contains("b.s:1:10\n  |\n1 | type B = Oops;"),
        "{report}"
    );
    assert_eq!(project.read("out/a.rs"), "old");

    let error = project.compile(&["c.s"]).unwrap_err();
    assert!(
        matches!(&error, Error::Write { path, .. } if path.ends_with("c.rs")),
        "{error}"
    );
    assert_eq!(fs::read_dir(project.path("out")).unwrap().count(), 2);
}

/// Runs itself again as a build script, to see what that prints.
#[test]
fn cargo_is_told_of_every_file_read() {
    if let Some(schema) = env::var_os("BDSP_TEST_SCHEMA") {
        return bdsp_codegen::compile(&[schema]).unwrap();
    }
    let project = Project::new(&SHARING);
    let mut script = Command::new(env::current_exe().unwrap());
    script
        .args(["--nocapture", "cargo_is_told"])
        .current_dir(project.path(""))
        .env("BDSP_TEST_SCHEMA", "a.bdspschema");

    let stdout = String::from_utf8(script.env("OUT_DIR", "out").output().unwrap().stdout).unwrap();
    let watched = stdout
        .lines()
        .filter_map(|line| line.split_once("cargo:rerun-if-changed="));
    let watched: Vec<PathBuf> = watched.map(|(_, path)| path.into()).collect();
    assert_eq!(
        watched,
        [
            project.path("c.bdspschema").canonicalize().unwrap(),
            "a.bdspschema".into()
        ]
    );
    assert_eq!(project.types("out/a.rs"), ["A", "C"]);

    let stderr = String::from_utf8(script.env_remove("OUT_DIR").output().unwrap().stderr).unwrap();
    assert!(stderr.contains("OUT_DIR is not set"), "{stderr}");
}
