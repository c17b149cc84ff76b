//! A BeeSon file that reads is written back the same, and its fields can be found and proven.
//! Input that begins like JSON is read as a proof and as a type specification.
#![no_main]

use std::sync::LazyLock;

use bdsp_formats::Node;
use bdsp_formats::beeson::{self, Document, Layout, MemoryStore, Options, Proof, TypeSpec, Value};
use bdsp_fuzz::account::Format;
use bdsp_fuzz::{check_inspect, paths, same, show, vectors};

static STORE: LazyLock<MemoryStore> = LazyLock::new(vectors::beeson_store);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"{") {
        check_json(bytes);
    }
    Format::BEESON.check_reading(bytes);
    let options = Options::new().with_store(&*STORE);
    let value = beeson::decode(bytes, &options).map_err(show).ok();
    check_inspect(bytes, value.is_some(), |bytes, visit| {
        beeson::inspect(bytes, &options, visit)
    });
    let Ok(document) = Document::open(bytes, &options) else {
        return assert!(value.is_none());
    };
    match value {
        Some(value) => {
            check_writing(&document, &value);
            check_fields(&document, &value.into());
        }
        None => {
            for path in ["name", "[1]", "buddies[0].age"] {
                document
                    .get(&path.parse().unwrap())
                    .err()
                    .into_iter()
                    .for_each(show);
            }
        }
    }
});

fn check_writing(document: &Document, value: &Value) {
    let (types, store) = (document.type_spec().unwrap(), MemoryStore::new());
    let options = Options::new()
        .with_layout(document.layout())
        .with_types(&types)
        .with_store(&store);
    let written = beeson::encode(value, &options).unwrap();
    same(&beeson::decode(&written, &options).unwrap(), &sorted(value));
}

/// Keys are read in any order, and written sorted.
fn sorted(value: &Value) -> Value {
    match value {
        Value::Array(items) => Value::Array(items.iter().map(sorted).collect()),
        Value::Object(entries) => {
            Value::object(entries.iter().map(|(key, value)| (key, sorted(value))))
        }
        scalar => scalar.clone(),
    }
}

fn check_fields(document: &Document, node: &Node) {
    let paths = paths(node, 6);
    for path in &paths {
        let found = Node::from(document.get(path).unwrap());
        assert_eq!(&found, node.find(path).unwrap(), "{path}");
    }
    // Hashing is slow, so only the deepest field is proven.
    let path = paths.last().unwrap();
    let proof = Proof::from_json(document.prove(path).unwrap().to_json().unwrap()).unwrap();
    let proven = Node::from(proof.verify(&document.address()).unwrap());
    assert_eq!(&proven, node.find(path).unwrap(), "{path}");
}

fn check_json(bytes: &[u8]) {
    // Checked against the address that it leads to, a forged proof gets as far as the reader.
    if let Ok(proof) = Proof::from_json(bytes).map_err(show)
        && let Some(address) = proof.segments().address()
    {
        proof.verify(&address).err().into_iter().for_each(show);
    }
    for layout in [Layout::V0_1, Layout::Draft] {
        if let Ok(types) = TypeSpec::from_json(bytes, layout).map_err(show) {
            let json = types.to_json(layout).unwrap();
            assert_eq!(TypeSpec::from_json(json, layout).unwrap(), types);
        }
    }
}
