//! `NameRef` has the bytes of `Name`, points into its input, and converts to `Name`.

use bdsp_codegen::Builder;
use bdsp_generated::everything::*;
use bdsp_generated::{awkward, options, shop};
use bdsp_runtime::{from_slice, to_vec};

use crate::behaviour::bytes;

const FILE: &str =
    r#""id": 1, "labels": {"k": ["v"]}, "createdAt": {"$datetime": "1970-01-01T00:00:00Z"}"#;

/// Both types read each document, write the same bytes, and hold the same value.
macro_rules! agree {
    ($owned:ty, $borrowed:ty: $($json:expr),+ $(,)?) => {$({
        let input = bytes(&format!("[{}]", $json));
        let [owned]: [$owned; 1] = from_slice(&input).unwrap();
        let [borrowed]: [$borrowed; 1] = from_slice(&input).unwrap();
        assert_eq!(to_vec(&[&borrowed]).unwrap(), to_vec(&[&owned]).unwrap());
        assert_eq!(<$owned>::from(borrowed), owned);
    })+};
}

#[test]
fn structs() {
    agree!(File, FileRef<'_>: format!("{{{FILE}}}"), format!(r#"{{{FILE}, "content-type": "a", "parent": {{{FILE}}}}}"#));
    agree!(Pair, PairRef<'_>: r#"["a", true]"#);
    agree!(Tag, TagRef<'_>: r#""a""#);
    agree!(Wide, WideRef<'_>: "{}", format!(r#"{{"row": [{}"last"]}}"#, "7, ".repeat(15)));
    agree!(Patch, PatchRef<'_>: "{}", r#"{"name": null, "note": "a", "text": "b"}"#);
}

#[test]
fn defaults() {
    agree!(Defaults, DefaultsRef<'_>: "{}");
    agree!(Archive, ArchiveRef<'_>: "{}");
    agree!(Retry, RetryRef<'_>: r#""Never""#, r#"{"After": {}}"#);
}

#[test]
fn enums() {
    agree!(Event, EventRef<'_>: r#""Ping""#, r#"{"Resized": [1, 2]}"#, r#"{"Renamed": {"from": "a", "to": "b"}}"#, r#""New""#);
    agree!(Open, OpenRef<'_>: r#""Known""#, r#""New""#);
    agree!(Shape, ShapeRef<'_>:
        r#"{"type": "Dot"}"#,
        r#"{"radius": 1, "type": "Circle"}"#,
        format!(r#"{{"type": "Stored", {FILE}}}"#),
        r#"{"type": "Star", "points": "five"}"#,
    );
    agree!(Json, JsonRef<'_>: "null", r#"{"a": [1.5, "b", {"c": true}]}"#);
}

#[test]
fn maps_and_shared_dictionaries() {
    agree!(Query, QueryRef<'_>: r#"{"x": "y", "text": "a", "page": 2}"#);
    agree!(Drawing, DrawingRef<'_>: r#"{"name": "a", "type": "Circle", "radius": 1, "label": "b"}"#);
    agree!(Archive, ArchiveRef<'_>:
        r#"{"byTag": {"b": null, "a": null}, "byOpen": {"z": 1, "Known": 2, "y": 3}, "byNumber": {"1": ["a", 2]}, "more": "m"}"#,
    );
}

#[test]
fn types_that_hold_themselves() {
    agree!(Outline, OutlineRef<'_>: r#"[["a", [["b", []]]]]"#);
    agree!(Note, NoteRef<'_>: r#"{"text": "a", "reply": {"reply": {}}, "thread": [{"text": "b"}]}"#);
}

#[test]
fn imports_externs_and_taken_names() {
    agree!(shop::User, shop::UserRef<'_>: r#"{"limits": {}, "memo": "a"}"#);
    agree!(options::Host, options::HostRef<'_>: r#"{"name": "a", "port": 80}"#);
    agree!(awkward::Result, awkward::ResultRef<'_>: r#"{"ok": {}, "all": [{"all": []}]}"#);
    agree!(awkward::Default, awkward::DefaultRef<'_>: "{}");
    agree!(Commit, CommitRef_<'_>: r#"{"message": "a", "parent": {"hash": "b"}}"#);
    agree!(CommitRef, CommitRefRef<'_>: r#"{"hash": "b"}"#);
}

#[test]
fn strings_and_bytes_point_into_the_input() {
    let mut archive: Archive =
        from_slice(&bytes(r#"{"byOpen": {"new": 1}, "key": "value"}"#)).unwrap();
    archive.octets = vec![1, 2];
    let shape = Shape::Circle {
        radius: 1.0,
        label: Some("label".into()),
    };
    let drawing = Drawing {
        name: "name".into(),
        shape,
    };
    let input = to_vec(&(archive, drawing, Json::Text("text".into()))).unwrap();

    let (archive, drawing, json): (ArchiveRef<'_>, DrawingRef<'_>, JsonRef<'_>) =
        from_slice(&input).unwrap();
    let names: NamesRef<'_> = archive.names;
    let (tag, blob) = archive.by_tag.first_key_value().unwrap();
    let (key, value) = archive.labels.first_key_value().unwrap();
    let (
        Some(OpenRef::Unknown(unknown)),
        ShapeRef::Circle {
            label: Some(label), ..
        },
        JsonRef::Text(text),
    ) = (archive.by_open.keys().next(), drawing.shape, json)
    else {
        panic!("another variant was read");
    };
    let (title, reply) = (archive.outline.0[0].0, archive.note.reply.unwrap().text);
    let strings = [
        names[0], tag.0, key, value, unknown, label, text, title, reply,
    ];
    assert_eq!(
        strings,
        [
            "a", "a", "key", "value", "new", "label", "text", "top", "none"
        ]
    );
    let binaries = [archive.blob.0, archive.octets, blob.unwrap()];
    for borrowed in strings.map(str::as_bytes).into_iter().chain(binaries) {
        assert!(input.as_ptr_range().contains(&borrowed.as_ptr()));
    }
}

#[test]
fn only_types_that_hold_a_string_or_bytes_have_one() {
    let schema = "
        type Id = string;
        struct Loop { next: Loop?, hash: [u8; 4], free: any, id: Id }
        struct First { second: Second? }
        struct Second { first: First, data: bytes }
    ";
    let builder = Builder::new().borrowed().extern_type("Id", "crate::Id");
    let code = builder.generate_from(&schema.parse().unwrap()).unwrap();
    let borrowed = code
        .lines()
        .filter(|line| line.starts_with("pub ") && line.contains("<'a>"));
    assert_eq!(
        Vec::from_iter(borrowed),
        ["pub struct FirstRef<'a> {", "pub struct SecondRef<'a> {"]
    );
}

#[test]
fn the_derives_of_other_crates_are_given_by_name() {
    let builder = Builder::new()
        .borrowed()
        .derive("Eq, serde::Deserialize")
        .attribute("#[serde(default)] #[non_exhaustive]")
        .derive_for("NameRef", "Copy, serde::Serialize");
    let code = builder
        .generate_from(&"struct Name(string);".parse().unwrap())
        .unwrap();
    let (_, after_owned) = code.split_once("pub struct Name(").unwrap();
    let (attributes, _) = after_owned.split_once("pub struct NameRef").unwrap();
    let has = [
        "Eq",
        "non_exhaustive",
        "Copy",
        "serde::Serialize",
        "Deserialize",
        "serde(default)",
    ]
    .map(|it| attributes.contains(it));
    assert_eq!(has, [true, true, true, true, false, false], "{attributes}");
}
