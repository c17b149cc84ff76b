//! Whatever a `Deserialize` impl reads, fails to read or ignores, the values after it are read rightly.

use std::collections::BTreeMap;
use std::fmt;

use bdsp_runtime::serde::{from_slice, to_vec};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Succeeds whatever became of reading a value, in the way that `HABIT` picks.
#[derive(Debug, PartialEq)]
struct Lenient<const HABIT: u8>;

#[derive(Deserialize)]
enum Choice {
    #[serde(rename = "role")]
    Role,
}

impl<'de, const HABIT: u8> Deserialize<'de> for Lenient<HABIT> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        drop(match HABIT {
            0 => Ok(()),
            1 => u8::deserialize(input).map(drop),
            2 => Vec::<Option<String>>::deserialize(input).map(drop),
            3 => Choice::deserialize(input).map(drop),
            _ => input.deserialize_any(Dabbler),
        });
        Ok(Self)
    }
}

/// Reads the start of a document, and drops its errors.
struct Dabbler;

impl<'de> Visitor<'de> for Dabbler {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a document")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        drop(items.next_element::<bool>());
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        drop(entries.next_entry::<u8, bool>());
        drop(entries.next_key::<String>());
        Ok(())
    }
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Holder<T> {
    age: T,
    role: Option<String>,
    pair: (T, u8),
    items: Vec<T>,
    map: BTreeMap<u8, T>,
    variants: [Variant<T>; 2],
    admin: u8,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
enum Variant<T> {
    Newtype(T),
    Named { first: T, second: u8 },
}

fn holder<T>(value: impl Fn() -> T) -> Holder<T> {
    let (first, second) = (value(), 5);
    Holder {
        age: value(),
        role: Some("guest".into()),
        pair: (value(), 2),
        items: vec![value(), value()],
        map: [(3, value()), (4, value())].into(),
        variants: [Variant::Newtype(value()), Variant::Named { first, second }],
        admin: 1,
    }
}

fn value() -> impl Strategy<Value = Value> {
    let text = || "role|admin|second|7";
    let scalar = prop_oneof![
        any::<Option<i16>>().prop_map(Value::from),
        text().prop_map(Value::from)
    ];
    scalar.prop_recursive(2, 8, 3, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Value::from),
            btree_map(text(), inner, 0..4).prop_map(Value::from_iter),
        ]
    })
}

fn check<const HABIT: u8>(bytes: &[u8]) {
    assert_eq!(
        from_slice::<Holder<_>>(bytes).unwrap(),
        holder(|| Lenient::<HABIT>)
    );
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn in_structs_lists_maps_and_variants(value in value()) {
        let bytes = to_vec(&holder(|| &value)).unwrap();
        for check in [check::<0>, check::<1>, check::<2>, check::<3>, check::<4>] {
            check(&bytes);
        }
    }
}
