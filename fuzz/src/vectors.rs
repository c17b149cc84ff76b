//! The project's test vectors and schemas.

use std::fs::File;
use std::path::PathBuf;

use bdsp_formats::beeson::MemoryStore;
use bdsp_formats::{Node, json};
use bdsp_schema::{Definition, Enum, Payload, Schema, Shape, Type, Variant};

pub fn tests_folder() -> PathBuf {
    PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "..", "tests"])
}

/// The member `key` of each row that has one, in the vector files whose names begin with `prefix`.
pub fn column(prefix: &str, key: &str) -> Vec<Node> {
    let (key, mut cells) = (key.parse().unwrap(), Vec::new());
    for file in tests_folder().join("vectors").read_dir().unwrap() {
        let file = file.unwrap();
        if file.file_name().to_string_lossy().starts_with(prefix) {
            let rows = json::Reader::new(File::open(file.path()).unwrap());
            cells.extend(rows.filter_map(|row| row.unwrap().find(&key).ok().cloned()));
        }
    }
    cells
}

pub fn files(prefix: &str) -> Vec<Vec<u8>> {
    column(prefix, "hex").iter().map(unhex).collect()
}

/// Every table that a superBeeSon vector refers to.
pub fn beeson_store() -> MemoryStore {
    let tables = |store| match store {
        Node::Dict(tables) => tables,
        other => panic!("a store is a dictionary, not {}", other.type_name()),
    };
    let tables = column("beeson", "store").into_iter().flat_map(tables);
    tables.map(|(_, table)| unhex(&table)).collect()
}

/// The schema with every construct, and an enum `Root` with a variant for each of its types.
pub fn everything_in_one_enum() -> Schema {
    let path = tests_folder().join("generated/schema/everything.bdspschema");
    let mut schema = Schema::load(path).unwrap();
    let variant =
        |Definition { name, .. }: &Definition| Variant::new(name, Payload::Type(Type::named(name)));
    let variants = schema.definitions().iter().map(variant).collect();
    schema.push(Definition::new("Root", Shape::Enum(Enum::new(variants))));
    schema
}

fn unhex(hex: &Node) -> Vec<u8> {
    let hex = hex.as_str().unwrap().as_bytes();
    data_encoding::HEXLOWER.decode(hex).unwrap()
}
