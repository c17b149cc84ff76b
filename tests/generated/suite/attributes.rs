//! What each attribute of the derive gives, on the smallest type that takes it.

use bdsp_codegen::{Builder, expand};
use insta::assert_snapshot;

macro_rules! snapshots {
    ($($name:ident { $($item:tt)* })*) => {$(
        #[test]
        fn $name() {
            let source = concat!("#[derive(Bdsp)] ", stringify!($($item)*));
            insta::with_settings!({ omit_expression => true, description => source.replace('\n', " ") }, {
                assert_snapshot!(expand(source).unwrap());
            });
        }
    )*};
}

snapshots! {
    alias { struct A { #[bdsp(alias = "old")] new: String } }
    alias_of_a_variant { enum A { #[bdsp(alias = "Old")] New(u8) } }
    bound { #[bdsp(bound(encode = "T: Sent", decode = "T: Received<'de>"))] struct A<T> { value: T } }
    content { #[bdsp(tag = "t", content = "c")] enum A { Unit, Number(u8) } }
    crate_path { #[bdsp(crate = "facade::wire")] struct A { name: String } }
    decode_only { #[bdsp(decode_only)] struct A { name: String } }
    default_of_a_field { struct A { #[bdsp(default)] a: String, #[bdsp(default = "make")] b: u8, #[bdsp(default = 5)] c: u8 } }
    default_of_a_struct { #[bdsp(default)] struct A { name: String } }
    deny_unknown_fields { #[bdsp(deny_unknown_fields)] struct A { name: String } }
    decode_with { #[bdsp(decode_only)] struct A { #[bdsp(decode_with = "parse")] id: u32 } }
    encode_with { #[bdsp(encode_only)] struct A { #[bdsp(encode_with = "print")] id: u32 } }
    expecting { #[bdsp(expecting = "a name", decode_only)] struct A(String); }
    encode_only { #[bdsp(encode_only)] struct A { name: String } }
    flatten { struct A { id: u8, #[bdsp(flatten)] page: Page } }
    into { #[bdsp(into = "u8", encode_only)] struct A(u8); }
    layout { #[bdsp(layout = "list")] struct A { name: String } }
    omit_none { #[bdsp(omit_none)] struct A { name: Option<String> } }
    other { enum A { #[bdsp(other)] Unknown(String, Value) } }
    rename { struct A { #[bdsp(rename = "content-type")] kind: String } }
    rename_all { #[bdsp(rename_all = "kebab-case", rename_all_fields = "camelCase")] enum A { NewFile { file_name: String } } }
    rename_by_direction { struct A { #[bdsp(rename(encode = "out", decode = "in"))] name: String } }
    repr { #[bdsp(repr)] #[repr(u8)] enum A { Low = 1, High } }
    rest { struct A { id: u8, #[bdsp(rest)] unknown: Dict } }
    serde { #[derive(Serialize, Deserialize)] #[bdsp(serde)] struct A { #[serde(rename = "at")] url: Url } }
    serde_flatten { #[derive(Deserialize)] #[bdsp(serde, decode_only)] struct A { #[serde(flatten)] page: Page } }
    serde_on_one_side { #[derive(Serialize)] #[bdsp(serde)] struct A(u8); }
    serialize_with { #[bdsp(encode_only)] struct A { #[bdsp(serialize_with = "print")] id: u32 } }
    skip { struct A { name: String, #[bdsp(skip)] cache: u8 } }
    skip_if { struct A { #[bdsp(default, skip_if = "Vec::is_empty")] tags: Vec<u16> } }
    skip_of_a_variant { enum A { Kept(u8), #[bdsp(skip)] Open(File) } }
    skip_serializing { struct A { #[bdsp(skip_serializing)] token: String } }
    tag_of_a_struct { #[bdsp(tag = "type", encode_only)] struct A { id: u8 } }
    transparent { #[bdsp(transparent)] struct A { name: String } }
    try_from { #[bdsp(try_from = "u8", decode_only)] struct A(u8); }
    untagged { #[bdsp(untagged)] enum A { Number(u8), Text(String) } }
    untagged_variant { enum A { Known, #[bdsp(untagged)] Other(String) } }
    with { struct A { #[bdsp(with = "hex")] id: u32 } }
}

#[test]
fn bdsp_schema() {
    let schema = "/// A file.\nstruct A { @alias(\"old\") size: u8 = 1 }"
        .parse()
        .unwrap();
    let code = Builder::new().bdsp_schema().generate_from(&schema).unwrap();
    assert_snapshot!(code.rsplit("\n\n").nth(1).unwrap());
}

#[test]
fn the_page_of_the_derive_lists_every_attribute() {
    const PAGE: &str = include_str!("../../../bdsp-derive/src/lib.rs");
    for (heading, item) in [
        ("On a type", "#[bdsp(x)] struct A;"),
        ("On a field", "struct A { #[bdsp(x)] a: u8 }"),
        ("On a variant", "enum A { #[bdsp(x)] B }"),
    ] {
        let section = PAGE
            .split("/// # ")
            .find(|it| it.starts_with(heading))
            .unwrap();
        let first_cells = Vec::from_iter(section.lines().filter_map(|row| row.split('|').nth(1)));
        let error = expand(&format!("#[derive(Bdsp)] {item}"))
            .unwrap_err()
            .to_string();
        let (_, accepted) = error.split_once(" takes ").unwrap();
        for name in accepted.split(", ").map(|name| name.trim_matches('`')) {
            let names_it = |cell: &&str| cell.split(['`', ' ']).any(|word| word == name);
            assert!(first_cells.iter().any(names_it), "{heading}: {name}");
        }
    }
}
