//! The JSON form loses nothing, and reads the same however the bytes arrive.
#![no_main]

use std::io::Read;

use bdsp_formats::{Node, json};
use bdsp_fuzz::Chunks;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let values = read(bytes);
    assert_eq!(read(Chunks::new(bytes)), values);
    let lone = match &values[..] {
        [Ok(node)] => Some(node),
        _ => None,
    };
    assert_eq!(json::from_slice(bytes).ok().as_ref(), lone);

    for node in values.iter().flatten() {
        for spell in [json::to_string, json::to_string_pretty] {
            assert_eq!(&json::from_str(&spell(node).unwrap()).unwrap(), node);
        }
    }
});

/// The values, up to and with the first error.
fn read(source: impl Read) -> Vec<Result<Node, String>> {
    let mut values = Vec::new();
    for value in json::Reader::new(source) {
        values.push(value.map_err(|error| error.to_string()));
        if values.last().is_some_and(Result::is_err) {
            break;
        }
    }
    values
}
