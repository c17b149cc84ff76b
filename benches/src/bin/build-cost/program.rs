//! The source of the program whose build is measured.

use fastrand::Rng;

/// Everyday types, each with a value.
const TYPES: [(&str, &str); 14] = [
    ("bool", "true"),
    ("u8", "7"),
    ("u16", "8080"),
    ("u32", "70_000"),
    ("u64", "1 << 40"),
    ("i32", "-300"),
    ("i64", "-5"),
    ("f64", "2.5"),
    ("String", "text()"),
    ("String", "text()"),
    ("Option<String>", "Some(text())"),
    ("Option<u32>", "None"),
    ("Vec<String>", "list(text())"),
    ("Vec<u32>", "list(9)"),
];

const NAMES: &str = "id name kind status owner title count total price created_at updated_at \
    description email url version parent_id position is_active language tags size checksum";

#[derive(Clone, Copy)]
pub enum Library {
    Bdsp,
    Serde,
}

impl Library {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bdsp => "bdsp",
            Self::Serde => "serde",
        }
    }

    pub fn manifest(self) -> String {
        let dependencies = match self {
            Self::Bdsp => r#"bdsp-runtime = { path = "../../../../bdsp-runtime" }"#,
            Self::Serde => {
                "rmp-serde = \"1\"\nserde = { version = \"1\", features = [\"derive\"] }"
            }
        };
        format!(
            "[package]\nname = \"program\"\nedition = \"2024\"\n\n\
             [workspace]\n\n[dependencies]\n{dependencies}\n"
        )
    }
}

/// A program that encodes and decodes each of its structs, and checks that the result encodes to
/// the same bytes. It derives nothing else, so that the libraries' share of the build is plain.
pub fn source(library: Library, structs: usize) -> String {
    let (derive, bounds, encode, decode) = match library {
        Library::Bdsp => (
            "bdsp_runtime::Bdsp",
            "bdsp_runtime::Encode + for<'de> bdsp_runtime::Decode<'de>",
            "bdsp_runtime::to_vec",
            "bdsp_runtime::from_slice",
        ),
        Library::Serde => (
            "serde::Serialize, serde::Deserialize",
            "serde::Serialize + serde::de::DeserializeOwned",
            "rmp_serde::to_vec_named",
            "rmp_serde::from_slice",
        ),
    };
    let mut rng = Rng::with_seed(6);
    let items: String = (0..structs)
        .map(|index| format!("#[derive({derive})]\n{}", item(&mut rng, index)))
        .collect();
    let calls: String = (0..structs)
        .map(|index| format!("    round_trip(sample{index});\n"))
        .collect();
    format!(
        "use std::hint::black_box;

{items}#[inline(never)]
fn text() -> String {{ String::from(\"text\") }}

#[inline(never)]
fn list<T>(item: T) -> Vec<T> {{ vec![item] }}

#[inline(never)]
fn encode<T: {bounds}>(value: &T) -> Vec<u8> {{ {encode}(value).unwrap() }}

#[inline(never)]
fn round_trip<T: {bounds}>(sample: fn() -> T) {{
    let bytes = encode(&black_box(sample()));
    let back: T = {decode}(black_box(&bytes)).unwrap();
    assert!(encode(&back) == bytes);
}}

fn main() {{
{calls}}}
"
    )
}

/// A struct and a function that makes one. Of every four, one holds another and one a list of them.
fn item(rng: &mut Rng, index: usize) -> String {
    let mut names: Vec<&str> = NAMES.split(' ').collect();
    rng.shuffle(&mut names);
    let (mut fields, mut values) = (String::new(), String::new());
    for (position, name) in names[..10].iter().enumerate() {
        let inner = index.saturating_sub(2);
        let (ty, value) = match (position, index % 4) {
            (5, 2) => (format!("Record{inner}"), format!("sample{inner}()")),
            (5, 3) => (
                format!("Vec<Record{inner}>"),
                format!("list(sample{inner}())"),
            ),
            _ => {
                let (ty, value) = TYPES[rng.usize(..TYPES.len())];
                (ty.into(), value.into())
            }
        };
        fields += &format!("    {name}: {ty},\n");
        values += &format!("        {name}: {value},\n");
    }
    format!(
        "struct Record{index} {{\n{fields}}}\n\n\
         fn sample{index}() -> Record{index} {{\n    Record{index} {{\n{values}    }}\n}}\n\n"
    )
}
