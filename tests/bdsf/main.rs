//! BDSF: vectors, rulings, limits and properties.

mod archive;
mod damage;
mod decimal;
mod golden;
mod images;
mod properties;
mod streams;
mod typed;
mod types;
mod vectors;

use bdsp_formats::bdsf::{Dictionary, File, Value};
use bdsp_formats::{Node, json};
use data_encoding::HEXLOWER;
use proptest::test_runner::{Config, RngSeed};

fn unhex(hex: &str) -> Vec<u8> {
    HEXLOWER.decode(hex.replace(' ', "").as_bytes()).unwrap()
}

fn node(text: &str) -> Node {
    json::from_str(text).unwrap()
}

/// A file whose one document holds `value` under `a`.
fn file_of(value: impl Into<Value>) -> File {
    File::Single(Dictionary::from_iter([("a", value)]))
}

/// The bytes of such a file, given those of the value.
fn bytes_of(value: &str) -> Vec<u8> {
    unhex(&format!("00 00 0f6100 {value} 00"))
}

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
