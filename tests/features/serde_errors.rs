//! What goes wrong through serde, and the limits.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};

use bdsp_runtime::serde::Serde;
use bdsp_runtime::{Decode, ErrorKind, Limits, Value, from_slice, from_slice_with, to_vec};
use serde::de::{DeserializeOwned, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::serde_shapes::twins;
use crate::{agree, dict, message, through_serde};

twins! {
    struct Order { lines: Vec<Line>, status: Status, sizes: BTreeMap<u8, (u8, u8)> }
    struct Line { price: u8, content: Vec<u8> }
    enum Status { Open, Late { days: Option<()> }, Moved(u8, i128) }
}

/// Checks that reading `value` fails in the same words both ways, and gives them.
#[track_caller]
fn refusal<T: for<'de> Decode<'de> + DeserializeOwned + Debug>(value: Value) -> String {
    let bytes = to_vec(&value).unwrap();
    let own = from_slice::<T>(&bytes).unwrap_err();
    let by_serde = through_serde::from_slice::<T>(&bytes).unwrap_err();
    assert_eq!(
        (by_serde.kind(), by_serde.to_string()),
        (own.kind(), own.to_string())
    );
    own.to_string()
}

#[test]
fn errors_in_reading_have_the_words_and_the_place_of_the_derive() {
    let order = |price| dict([("lines", vec![dict([("price", price)])].into())]);
    assert_eq!(
        refusal::<Order>(order("1".into())),
        "lines[0].price: expected an integer, found a string at byte 20"
    );
    assert_eq!(
        refusal::<Order>(order(300.into())),
        "lines[0].price: 300 does not fit u8 at byte 20"
    );
    assert_eq!(
        refusal::<Order>(order(1.into())),
        r#"lines[0]: the key "content" is missing at byte 11"#
    );

    refusal::<Vec<Status>>(vec!["Shut"].into());
    refusal::<Vec<Status>>(vec!["Late"].into());
    refusal::<Vec<Status>>(vec![1].into());
    refusal::<Status>(dict([
        ("Open", Value::Undefined),
        ("Open", Value::Undefined),
    ]));
    refusal::<Status>(dict([("Moved", vec![1, 2, 3].into())]));
    refusal::<Vec<String>>(vec![Value::Binary(b"text".into())].into());
    refusal::<BTreeMap<u8, u8>>(dict([("256", 1.into())]));
    refusal::<BTreeMap<String, u8>>(dict([("a", 1.into()), ("a", 2.into())]));
}

#[test]
fn errors_in_writing_have_a_path() {
    let errors = |status: Status| {
        let value = BTreeMap::from([(7, [status])]);
        let by_serde = message(through_serde::to_vec(&value));
        assert_eq!(by_serde, message(to_vec(&value)));
        by_serde
    };
    assert!(errors(Status::Late { days: Some(()) }).contains("[0].Late.days: this `Some`"));
    assert!(errors(Status::Moved(1, i128::MAX)).contains("[0].Moved[1]: 1701"));

    let bad_key = through_serde::to_vec(&[BTreeMap::from([((1, 2), 3)])]);
    assert_eq!(
        message(bad_key),
        "[0]: a key is a tuple, not a string, an integer or a unit variant"
    );
    assert_eq!(
        through_serde::to_vec(&1).unwrap_err().kind(),
        ErrorKind::InvalidRoot
    );
}

#[test]
fn no_entry_is_lost_to_another() {
    #[derive(Serialize)]
    struct Clash {
        a: u8,
        #[serde(flatten)]
        more: BTreeMap<char, u8>,
    }

    let clash = Clash {
        a: 1,
        more: [('a', 2)].into(),
    };
    assert_eq!(
        through_serde::to_vec(&clash).unwrap_err().kind(),
        ErrorKind::RepeatedKey
    );

    let twice = to_vec(&dict([("price", 1.into()), ("price", 2.into())])).unwrap();
    assert_eq!(
        through_serde::from_slice::<Line>(&twice)
            .unwrap_err()
            .kind(),
        ErrorKind::RepeatedKey
    );

    let padded = to_vec(&dict([("1", 1.into()), ("01", 2.into())])).unwrap();
    let error = through_serde::from_slice::<BTreeMap<u8, u8>>(&padded);
    assert_eq!(
        message(error),
        r#"the key "01" is not a plain decimal number at byte 7"#
    );

    let long = to_vec(&[[1_u8; 3]]).unwrap();
    assert_eq!(
        through_serde::from_slice::<[[u8; 2]; 1]>(&long)
            .unwrap_err()
            .kind(),
        ErrorKind::WrongLength
    );
}

#[test]
fn an_impl_that_swallows_an_error_does_not_derail_the_rest() {
    fn or_zero<'de, D: Deserializer<'de>>(input: D) -> Result<u8, D::Error> {
        Ok(u8::deserialize(input).unwrap_or(0))
    }

    #[derive(Deserialize, Debug, PartialEq)]
    struct Lenient {
        #[serde(deserialize_with = "or_zero")]
        a: u8,
        b: u8,
    }

    let bytes = to_vec(&dict([("a", "b".into()), ("b", 2.into())])).unwrap();
    assert_eq!(
        through_serde::from_slice::<Lenient>(&bytes).unwrap(),
        Lenient { a: 0, b: 2 }
    );
}

#[test]
fn a_visitor_that_drops_bad_items_reaches_the_end() {
    struct Good(Vec<u8>);

    impl<'de> Visitor<'de> for Good {
        type Value = Self;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
            while let Some(item) = list.next_element::<u8>().transpose() {
                self.0.extend(item);
            }
            Ok(self)
        }
    }

    impl<'de> Deserialize<'de> for Good {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            input.deserialize_seq(Self(Vec::new()))
        }
    }

    let mut bytes = to_vec(&(1, "two", 3)).unwrap();
    assert_eq!(through_serde::from_slice::<Good>(&bytes).unwrap().0, [1, 3]);
    bytes[4] = 0xee;
    assert_eq!(
        through_serde::from_slice::<Good>(&bytes)
            .err()
            .unwrap()
            .kind(),
        ErrorKind::InvalidMagic
    );
}

#[test]
fn damage_gives_a_value_or_an_error() {
    let order = Order {
        lines: vec![Line {
            price: 1,
            content: vec![1, 2],
        }],
        status: Status::Moved(1, -2),
        sizes: [(1, (2, 3))].into(),
    };
    let bytes = to_vec(&order).unwrap();
    for len in 0..bytes.len() {
        assert!(through_serde::from_slice::<Order>(&bytes[..len]).is_err());
        for byte in 0..=u8::MAX {
            let mut damaged = bytes.clone();
            damaged[len] = byte;
            if let (Ok(own), Ok(by_serde)) = (
                from_slice::<Order>(&damaged),
                through_serde::from_slice(&damaged),
            ) {
                assert_eq!(own, by_serde);
            }
            let any = through_serde::from_slice::<Value>(&damaged);
            assert_eq!(any.is_ok(), from_slice::<Value>(&damaged).is_ok());
        }
    }
}

/// Runs `test` on the smallest stack that the limits are meant for.
fn on_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn nesting_stops_at_the_limit() {
    twins! {
        struct Tree { child: Option<Box<Branch>> }
        struct Branch(Tree);
    }

    on_small_stack(|| {
        let tree = |depth| {
            (1..depth).fold(Tree { child: None }, |tree, _| Tree {
                child: Some(Box::new(Branch(tree))),
            })
        };
        agree(tree(127));
        assert_eq!(
            through_serde::to_vec(&tree(129)).unwrap_err().kind(),
            ErrorKind::TooDeep
        );
        let bytes = to_vec(&tree(128)).unwrap();
        assert!(through_serde::from_slice::<serde_json::Value>(&bytes).is_ok());
        let strict = from_slice_with::<Serde<Tree>>(&bytes, Limits::DEFAULT.with_depth(127));
        assert_eq!(strict.unwrap_err().kind(), ErrorKind::TooDeep);

        let header = |inside: u32| [[0x36].as_slice(), &(5 * inside).to_le_bytes()].concat();
        let mut lists: Vec<u8> = (0..200_000).rev().flat_map(header).collect();
        lists[0] = 0x56;
        assert_eq!(
            through_serde::from_slice::<Value>(&lists)
                .unwrap_err()
                .kind(),
            ErrorKind::TooDeep
        );
        assert!(through_serde::from_slice::<serde::de::IgnoredAny>(&lists).is_ok());
    });
}

#[test]
fn a_type_that_holds_itself_without_a_document_is_stopped_too() {
    #[derive(Serialize, Deserialize, Debug)]
    #[serde(transparent)]
    struct Chain(Option<Box<Chain>>);

    on_small_stack(|| {
        let error = through_serde::from_slice::<[Chain; 1]>(&to_vec(&[1]).unwrap()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        let chain = (0..2000).fold(Chain(None), |chain, _| Chain(Some(Box::new(chain))));
        assert_eq!(
            through_serde::to_vec(&[chain]).unwrap_err().kind(),
            ErrorKind::TooDeep
        );
    });
}
