//! The serializer at the edges of its buffer, and under impls that misuse it.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bdsp_runtime::serde::{Serde, Serializer as Public};
use bdsp_runtime::{Encode, Encoded, Encoder, Error, encoded_len, to_slice, to_vec};
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};

use crate::serde_shapes::twins;
use crate::{message, through_serde};

/// Writes through the public serializer.
struct Driven<T>(T);

impl<T: Serialize> Encode for Driven<T> {
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.0.serialize(Public::new(out))
    }
}

twins! {
    enum Part {
        Unit,
        Pair(u8, [u8; 3]),
        Named { text: String, by_id: BTreeMap<i64, Vec<i32>> },
    }
}

#[test]
fn documents_of_every_width_go_to_every_target() {
    for len in [0, 1, 40, 52, 250, 256, 500, 14_000, 70_000] {
        let parts = || {
            let by_id = BTreeMap::from([(i64::MIN, vec![-70_000; len]), (7, vec![])]);
            [
                Part::Unit,
                Part::Pair(1, [2; 3]),
                Part::Named {
                    text: "x".repeat(len),
                    by_id,
                },
            ]
        };
        let expected = to_vec(&parts()).unwrap();
        assert_eq!(to_vec(&Serde(parts())).unwrap(), expected);
        assert_eq!(encoded_len(&Serde(parts())).unwrap(), expected.len());
        let mut exact = vec![0; expected.len()];
        to_slice(&Serde(parts()), &mut exact).unwrap();
        assert_eq!(exact, expected);
        for part in parts() {
            assert_eq!(to_vec(&Driven(&part)).unwrap(), to_vec(&part).unwrap());
        }
    }
}

/// A list that goes on after its item has failed or panicked.
struct Stubborn<T>(T);

impl<T: Serialize> Serialize for Stubborn<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut list = out.serialize_seq(None)?;
        drop(catch_unwind(AssertUnwindSafe(|| {
            list.serialize_element(&self.0)
        })));
        drop(list.serialize_element(&1));
        list.end()
    }
}

#[test]
fn a_half_written_item_fails_its_document() {
    struct Panics;

    impl Serialize for Panics {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            panic!("on purpose")
        }
    }

    let expected = "a `Serialize` impl carried on after an error";
    assert_eq!(
        message(through_serde::to_vec(&Stubborn((1, u128::MAX)))),
        expected
    );
    assert_eq!(
        message(through_serde::to_vec(&Stubborn((1, Panics)))),
        expected
    );
    assert_eq!(message(to_vec(&Driven(Stubborn((1, Panics))))), expected);
}

#[test]
fn a_map_may_give_keys_apart_and_leave_out_one_that_is_refused() {
    struct Apart(u128);

    impl Serialize for Apart {
        fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            let mut map = out.serialize_map(Some(1))?;
            assert!(map.serialize_entry(&1.5, &1).is_err());
            map.serialize_key(&-7)?;
            map.serialize_value(&self.0)?;
            map.end()
        }
    }

    let together = |value: u128| BTreeMap::from([(-7, value)]);
    assert_eq!(
        through_serde::to_vec(&Apart(1)).unwrap(),
        to_vec(&together(1)).unwrap()
    );
    let expected = message(to_vec(&together(u128::MAX)));
    assert_eq!(message(through_serde::to_vec(&Apart(u128::MAX))), expected);
    assert_eq!(
        message(through_serde::to_vec(&together(u128::MAX))),
        expected
    );
}
