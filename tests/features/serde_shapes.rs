//! Shapes that serde and the derive write alike.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::marker::PhantomData;

use bdsp_runtime::serde::Serde;
use bdsp_runtime::{Bdsp, DateTime, Dict, Value, View, encoded_len, from_slice, to_slice, to_vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde::{Deserialize, Serialize};

use crate::{agree, dict, through_serde};

/// Gives each type both sets of traits.
macro_rules! twins {
    ($($item:item)*) => {$(
        #[derive(bdsp_runtime::Bdsp, serde::Serialize, serde::Deserialize, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
        $item
    )*};
}
pub(crate) use twins;

twins! {
    struct Unit;
    struct Id(u64);
    struct Pair(u8, u8);
    struct Hash([u8; 4]);
    enum Colour { Red, Green }
    enum Event {
        Ping,
        Id(Id),
        Moved(i32, i32),
        Saved { name: String, content: Vec<u8> },
        Batch(Vec<Event>),
    }
    struct Blob { content: Vec<u8>, hash: [u8; 2] }
}

#[test]
fn scalars() {
    agree((true, (), 'é', String::from("text"), 1.5_f32, -2.5_f64));
    agree((u8::MAX, u16::MAX, u32::MAX, u64::MAX, u128::from(u64::MAX)));
    agree((i8::MIN, i16::MIN, i32::MIN, i64::MIN, i128::from(i64::MIN)));
    agree((Some(1), None::<u8>, DateTime::from_millis(-1)));
}

#[test]
fn bytes_are_binary_even_when_there_are_none() {
    agree((
        vec![1_u8, 2],
        Vec::<u8>::new(),
        Box::<[u8]>::from([3]),
        vec![7_u8; 70_000],
    ));
    agree((
        [1_u8, 2],
        [0_u8; 0],
        [9_u8; 32],
        Some([1_u8]),
        Box::new([1_u8, 2]),
        Hash([1; 4]),
    ));
    agree((
        vec![[1_u8, 2]],
        vec![vec![1_u8], vec![]],
        vec![Box::new([1_u8])],
        [[1_u8; 2]; 2],
    ));
    agree(BTreeMap::from([(1, [1_u8, 2])]));
}

#[test]
fn other_runs_of_small_numbers_are_lists() {
    agree((
        (1_u8, 2_u8),
        Pair(1, 2),
        vec![1_u16],
        Vec::<u16>::new(),
        [0_u16; 0],
        vec![1_i8],
    ));
    agree((
        VecDeque::from([1_u8]),
        BTreeSet::from([1_u8]),
        vec![Box::new(1_u8)],
        vec![Some(1_u8)],
    ));
}

#[test]
fn a_unit_struct_is_a_dictionary_and_phantom_data_is_undefined() {
    agree((Unit, Some(Unit), PhantomData::<u8>));
}

#[test]
fn variants_nested_and_at_the_root() {
    let saved = |len| Event::Saved {
        name: "a".into(),
        content: vec![1; len],
    };
    let events = [
        Event::Ping,
        Event::Id(Id(3)),
        Event::Moved(-1, 1),
        saved(0),
        saved(300),
        saved(70_000),
    ];
    agree(Event::Batch(events.to_vec()));
    for event in events {
        let bytes = through_serde::to_vec(&event).unwrap();
        assert_eq!(bytes, to_vec(&event).unwrap());
        assert_eq!(through_serde::from_slice::<Event>(&bytes).unwrap(), event);
    }
}

#[test]
fn keys_of_every_kind() {
    agree(BTreeMap::from([(i64::MIN, 1), (0, 2), (10, 3)]));
    agree(BTreeMap::from([(u128::MAX, ())]));
    agree(BTreeMap::from([(Id(7), 1)]));
    agree(BTreeMap::from([(Colour::Red, 1), (Colour::Green, 2)]));
    agree(BTreeMap::from([('é', 1)]));
}

#[test]
fn tag_untagged_and_flatten() {
    twins! {
        #[bdsp(tag = "type")]
        #[serde(tag = "type")]
        enum Tagged { Unit, Fields { content: Vec<u8>, colour: Colour, at: DateTime }, Blob(Blob) }

        #[bdsp(untagged)]
        #[serde(untagged)]
        enum Untagged { Nothing, Text(String), Bytes(Vec<u8>), At(DateTime), Blob(Blob) }

        struct Flat {
            id: Id,
            #[bdsp(flatten)]
            #[serde(flatten)]
            blob: Blob,
            #[bdsp(flatten)]
            #[serde(flatten)]
            more: BTreeMap<String, u8>,
        }
    }

    let (at, blob) = (
        DateTime::from_millis(5),
        Blob {
            content: vec![],
            hash: [1, 2],
        },
    );
    let fields = Tagged::Fields {
        content: vec![1],
        colour: Colour::Red,
        at,
    };
    agree([Tagged::Unit, fields, Tagged::Blob(blob.clone())]);
    agree([
        Untagged::Nothing,
        Untagged::Text("a".into()),
        Untagged::Bytes(b"a".into()),
    ]);
    agree([Untagged::At(at), Untagged::Blob(blob.clone())]);
    agree(Flat {
        id: Id(1),
        blob,
        more: [("extra".into(), 1)].into(),
    });
}

#[test]
fn strings_and_bytes_are_borrowed() {
    #[derive(Bdsp, Serialize, Deserialize)]
    struct Borrowed<'a> {
        text: &'a str,
        content: &'a [u8],
        #[serde(borrow)]
        index: BTreeMap<&'a str, u8>,
    }

    let value = Borrowed {
        text: "é",
        content: &[1, 2],
        index: [("key", 1)].into(),
    };
    let bytes = through_serde::to_vec(&value).unwrap();
    assert_eq!(bytes, to_vec(&value).unwrap());
    let read: Borrowed = through_serde::from_slice(&bytes).unwrap();
    assert_eq!(
        (read.text, read.content, &read.index),
        (value.text, value.content, &value.index)
    );
    assert!(bytes.as_ptr_range().contains(&read.text.as_ptr()));
}

#[test]
fn reading_is_as_lenient_as_the_derive() {
    twins! {
        struct Loose { count: u8, content: Vec<u8>, note: Option<String>, kind: Kind }
        enum Kind { Known, #[bdsp(other)] #[serde(other)] Unknown }
    }

    let bytes = to_vec(&dict([
        ("kind", dict([("New", vec![1.5].into())])),
        ("extra", dict([("deep", true.into())])),
        ("content", Value::List(vec![1.into(), 2.into()])),
        ("count", 3.0.into()),
    ]))
    .unwrap();
    let expected = Loose {
        count: 3,
        content: vec![1, 2],
        note: None,
        kind: Kind::Unknown,
    };
    assert_eq!(from_slice::<Loose>(&bytes).unwrap(), expected);
    assert_eq!(
        through_serde::from_slice::<Loose>(&bytes).unwrap(),
        expected
    );
}

#[test]
fn the_adapter_puts_serde_types_in_a_derived_one() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Foreign {
        content: Vec<u8>,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Outer {
        #[bdsp(with = "bdsp_runtime::serde")]
        hash: [u8; 2],
        #[bdsp(with = "bdsp_runtime::serde")]
        absent: Option<Foreign>,
        #[bdsp(flatten, with = "bdsp_runtime::serde")]
        flat: Foreign,
    }

    let outer = Outer {
        hash: [1, 2],
        absent: None,
        flat: Foreign { content: vec![3] },
    };
    let (hash, content) = (
        ("hash", Value::Binary(vec![1, 2])),
        ("content", Value::Binary(vec![3])),
    );
    let whole = dict([hash.clone(), ("absent", Value::Undefined), content.clone()]);
    assert_eq!(to_vec(&outer).unwrap(), to_vec(&whole).unwrap());
    assert_eq!(
        from_slice::<Outer>(&to_vec(&dict([content, hash])).unwrap()).unwrap(),
        outer
    );
}

#[test]
fn the_wrapper_works_with_the_rest_of_the_runtime() {
    let events = [Event::Ping, Event::Moved(1, 2)];
    let bytes = to_vec(&events).unwrap();
    assert_eq!(encoded_len(&Serde(&events)).unwrap(), bytes.len());
    let mut buffer = vec![0; bytes.len()];
    to_slice(&Serde(&events), &mut buffer).unwrap();
    assert_eq!(buffer, bytes);
    let second = View::new(&bytes).unwrap().at(1).unwrap().unwrap();
    assert_eq!(second.decode::<Serde<Event>>().unwrap().0, events[1]);
}

#[test]
fn a_hand_written_impl_can_drive_serde_itself() {
    use bdsp_runtime::serde::{Deserializer, Serializer};
    use bdsp_runtime::{Decode, Decoder, Encode, Encoded, Encoder, Error};

    struct ByHand(Event);

    impl Encode for ByHand {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            self.0.serialize(Serializer::new(out))
        }
    }

    impl<'de> Decode<'de> for ByHand {
        fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
            Event::deserialize(Deserializer::new(input)).map(Self)
        }
    }

    let event = Event::Moved(1, 2);
    let bytes = to_vec(&ByHand(event.clone())).unwrap();
    assert_eq!(bytes, to_vec(&event).unwrap());
    assert_eq!(from_slice::<ByHand>(&bytes).unwrap().0, event);
}

#[test]
fn any_document_reads_as_json() {
    let document = dict([
        ("at", DateTime::from_millis(-5).into()),
        ("bytes", Value::Binary(vec![1, 2])),
    ]);
    let json: serde_json::Value = through_serde::from_slice(&to_vec(&document).unwrap()).unwrap();
    assert_eq!(
        json,
        serde_json::json!({ "at": { "$datetime": -5 }, "bytes": [1, 2] })
    );
    assert_eq!(
        serde_json::to_string(&document).unwrap(),
        r#"{"at":-5,"bytes":[1,2]}"#
    );
    assert_eq!(serde_json::from_str::<DateTime>("5").unwrap().millis(), 5);
    let read: Dict = serde_json::from_str(r#"{"b\n":[null],"a":-1}"#).unwrap();
    assert_eq!(
        Value::from(read),
        dict([("b\n", vec![Value::Undefined].into()), ("a", (-1).into())])
    );
}

#[test]
fn a_dictionary_that_looks_like_a_datetime_stays_a_dictionary() {
    agree([
        dict([("$datetime", 5.into())]),
        DateTime::from_millis(5).into(),
    ]);
}

fn values() -> impl Strategy<Value = Value> {
    let leaves = prop_oneof![
        Just(Value::Undefined),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<u64>().prop_map(Value::from),
        (-1e9_f32..1e9).prop_map(Value::from),
        (-1e9_f64..1e9).prop_map(Value::from),
        ".{0,90}".prop_map(Value::from),
        any::<Vec<u8>>().prop_map(Value::Binary),
        any::<i64>().prop_map(|millis| DateTime::from_millis(millis).into()),
    ];
    leaves.prop_recursive(4, 40, 6, |inner| {
        let entries = prop::collection::vec(("[ab]{0,2}", inner.clone()), 0..6);
        prop_oneof![
            prop::collection::vec(inner, 0..6).prop_map(Value::List),
            entries.prop_map(|entries| Dict::from_iter(entries).into()),
        ]
    })
}

fn events() -> impl Strategy<Value = Event> {
    let leaves = prop_oneof![
        Just(Event::Ping),
        any::<u64>().prop_map(|id| Event::Id(Id(id))),
        any::<(i32, i32)>().prop_map(|(x, y)| Event::Moved(x, y)),
        any::<(String, Vec<u8>)>().prop_map(|(name, content)| Event::Saved { name, content }),
    ];
    leaves.prop_recursive(4, 40, 6, |inner| {
        prop::collection::vec(inner, 0..6).prop_map(Event::Batch)
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_value_loses_nothing(value in values()) {
        agree(value);
    }

    #[test]
    fn nested_variants_agree(event in events()) {
        agree(event);
    }
}
