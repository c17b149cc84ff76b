//! Every reader and writer of the four formats and JSON, over sources and sinks that fail or fall short at any byte.
//!
//! Whatever was reported written can be read, and nothing is read that was not written.

mod bdp;
mod bdsf;
mod bdsp;
mod beeson;
mod convert;
mod flaky;
mod json;

use bdsp_formats::Node;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A dictionary that JSON, BDSP and BDSF all hold.
fn record() -> impl Strategy<Value = Node> {
    fn dict(value: impl Strategy<Value = Node>) -> impl Strategy<Value = Node> {
        let entries = btree_map("[a-cé]{0,8}", value, 0..3);
        entries.prop_map(|entries| {
            Node::Dict(
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into(), value))
                    .collect(),
            )
        })
    }
    let scalar = prop_oneof![
        Just(Node::Null),
        any::<i16>().prop_map(|value| Node::Integer(value.into())),
        "[a\"\\]é😀]{0,4}".prop_map(Node::String),
    ];
    dict(scalar.prop_recursive(2, 6, 3, |inner| {
        prop_oneof![vec(inner.clone(), 0..3).prop_map(Node::List), dict(inner)]
    }))
}

fn records() -> impl Strategy<Value = Vec<Node>> {
    vec(record(), 1..5)
}
