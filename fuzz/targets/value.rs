//! What `Value` reads, it writes in one canonical form, which reads back the same.
#![no_main]

use bdsp_formats::{Fidelity, Node, bdsp};
use bdsp_fuzz::{check_inspect, encode_every_way, show};
use bdsp_runtime::{ErrorKind, Limits, Value, from_slice, from_slice_with};

bdsp_fuzz::mutate_with!(mutate_bdsp);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let value = from_slice::<Value>(bytes);
    check_inspect(bytes, value.is_ok(), bdsp::inspect);
    match value {
        Ok(value) => check(bytes, value),
        Err(error) => {
            assert!(
                error.offset().is_some_and(|at| at <= bytes.len()),
                "{error}"
            );
            show(error);
        }
    }
});

fn check(bytes: &[u8], value: Value) {
    match from_slice_with::<Value>(bytes, Limits::DEFAULT.with_depth(4)) {
        Ok(_) => assert!(depth(&value) <= 4),
        Err(error) => assert!(depth(&value) > 4 && error.kind() == ErrorKind::TooDeep),
    }

    let canonical = encode_every_way(&value).unwrap();
    assert!(canonical.len() <= bytes.len());
    let again: Value = from_slice(&canonical).unwrap();
    assert_eq!(bdsp_runtime::to_vec(&again).unwrap(), canonical);

    // Nodes compare floats by their bits.
    let node = Node::from(value);
    assert_eq!(Node::from(again), node);
    assert_eq!(bdsp::from_node(&node, Fidelity::Exact).unwrap(), canonical);
}

fn depth(value: &Value) -> usize {
    match value {
        Value::List(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Dict(dict) => 1 + dict.iter().map(|(_, item)| depth(item)).max().unwrap_or(0),
        _ => 0,
    }
}
