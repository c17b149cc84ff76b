//! Two real JSON files through generated types. They are not ours to keep, so to run this, set
//! `BDSP_DATA` to the `data` folder of serde-rs/json-benchmark and pass `--ignored`.

use std::path::Path;
use std::{env, fs};

use bdsp_generated::real::{Catalog, Document};
use bdsp_runtime::{Value, from_slice, to_vec};

use crate::behaviour::bytes;

fn load(name: &str) -> Vec<u8> {
    let folder = env::var_os("BDSP_DATA").expect("BDSP_DATA names the folder of the files");
    bytes(&fs::read_to_string(Path::new(&folder).join(name)).unwrap())
}

/// `value` with a float for each integer, since JavaScript writes whole floats as integers.
fn floats(value: Value) -> Value {
    match value {
        Value::Integer(number) => Value::F64(number as f64),
        Value::List(items) => Value::List(items.into_iter().map(floats).collect()),
        Value::Dict(entries) => Value::Dict(
            entries
                .into_iter()
                .map(|(key, value)| (key, floats(value)))
                .collect(),
        ),
        other => other,
    }
}

#[test]
#[ignore = "needs BDSP_DATA"]
fn citm_catalog() {
    let original = load("citm_catalog.json");
    assert!(to_vec(&from_slice::<Catalog>(&original).unwrap()).unwrap() == original);
}

#[test]
#[ignore = "needs BDSP_DATA"]
fn canada() {
    let original = load("canada.json");
    let again = to_vec(&from_slice::<Document>(&original).unwrap()).unwrap();
    assert!(from_slice::<Value>(&again).unwrap() == floats(from_slice(&original).unwrap()));
}
