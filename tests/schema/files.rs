//! Imports, and files as editors save them.

use std::fs;

use bdsp_schema::Schema;
use insta::assert_snapshot;
use tempfile::TempDir;

/// A folder that holds these files.
fn folder<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// Loads the first of these files. A report comes without the name of the folder.
fn load<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Result<Schema, String> {
    let folder = folder(files);
    let prefix = folder.path().join("").display().to_string();
    Schema::load(folder.path().join(files[0].0))
        .map_err(|error| error.to_string().replace(&prefix, ""))
}

fn names(schema: &Schema) -> Vec<&str> {
    schema
        .definitions()
        .iter()
        .map(|definition| definition.name.as_str())
        .collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_file_counts_once_however_it_is_reached() {
    let schema = load(&[
        (
            "a",
            r#"import "é/b"; import "./é/../é/b"; import "a"; struct A { b: B?, c: C }"#,
        ),
        ("é/b", r#"import "../a"; import "c"; struct B { a: A }"#),
        ("é/c", "struct C {}"),
    ]);
    assert_eq!(names(schema.as_ref().unwrap()), ["A", "B", "C"]);
    assert_eq!(schema.unwrap().files().len(), 3);
}

#[test]
fn several_roots_share_an_import() {
    let folder = folder(&[
        ("a", r#"import "c"; type A = C;"#),
        ("b", r#"import "c"; type B = C;"#),
        ("c", "struct C {}"),
    ]);
    let schema = Schema::load_all(["a", "b", "a"].map(|name| folder.path().join(name))).unwrap();
    assert_eq!(names(&schema), ["A", "B", "C"]);
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let clean = "/// Größe 😀\nstruct A {\n    \"é\": u8, // note\n    b: (u8, u8),\n}\n";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let variants = [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace("    ", "\t").into_bytes(),
        clean.replace("    ", "\u{a0}").into_bytes(),
        clean.trim_end().into(),
        clean.replace("u8),", "u8,)").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ];
    for bytes in variants {
        assert_eq!(load(&[("a", bytes)]), Ok(Schema::parse(clean).unwrap()));
    }
}

#[test]
fn encodings_that_cannot_be_read() {
    let latin1 = b"struct A {\r\n    /// Gr\xf6\xdfe\r\n    a: u8,\r\n}".to_vec();
    let cut_short = [
        utf16("\u{feff}struct A {}\n// ", u16::to_le_bytes),
        vec![0x3d, 0xd8],
    ]
    .concat();
    let utf32 = b"\xff\xfe\0\0s\0\0\0".to_vec();
    let reports =
        [latin1, cut_short, utf32].map(|bytes| load(&[("a.bdspschema", bytes)]).unwrap_err());
    assert_snapshot!(reports.join("\n\n"));
}

#[test]
#[cfg(unix)] // The words of the system's own errors.
fn imports_that_go_wrong() {
    let reports = [
        load(&[
            ("a", "import \"sub/../gone\";\ntype A = FromThere;"),
            ("sub/b", ""),
        ]),
        load(&[("a", "import \"sub\";"), ("sub/b", "")]),
        load(&[
            ("a", "import \"sub/b\";\nstruct A {}"),
            ("sub/b", "\nenum A {}"),
        ]),
        load(&[("a", "import \"b\";\nstruct A {}"), ("b", "type B = A;")]),
        load(&[("a", vec![b' '; (16 << 20) + 1])]),
        Schema::load("gone.bdspschema").map_err(|error| error.to_string()),
    ];
    assert_snapshot!(reports.map(Result::unwrap_err).join("\n\n"));
}

#[test]
fn a_long_chain_of_imports() {
    let link = |n: usize| {
        (
            n.to_string(),
            format!(
                "import \"{0}\"; struct S{n} {{ next: list<S{0}> }}",
                (n + 1) % 1000
            ),
        )
    };
    let files: Vec<(String, String)> = (0..1000).map(link).collect();
    let files: Vec<(&str, &String)> = files
        .iter()
        .map(|(name, text)| (name.as_str(), text))
        .collect();
    assert_eq!(load(&files).unwrap().definitions().len(), 1000);
}

#[test]
fn a_constant_is_seen_only_through_an_import() {
    for (user, expected) in [
        (r#"import "c"; struct B { a: [u8; N], b: u8 = N }"#, None),
        ("type B = [u8; N];", Some("does not import")),
        ("struct B { b: u8 = N }", Some("does not import")),
    ] {
        let root = r#"import "b"; import "c";"#;
        let error = load(&[("a", root), ("b", user), ("c", "const N: u8 = 1;")]).err();
        assert_eq!(error.is_some(), expected.is_some(), "{error:?}");
        assert!(
            error
                .zip(expected)
                .is_none_or(|(error, text)| error.contains(text))
        );
    }
}
