//! The attributes that serde has too, as the derive's own and with no serde in the build.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use bdsp_runtime::{Bdsp, Value, from_slice_into};

use crate::support::{ROOT, both, bytes, cannot_write, hex, reads, refuses, writes};

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(tag = "t", content = "c")]
enum Adjacent {
    Unit,
    Maybe(Option<String>),
    Pair(u8, u8),
    Named {
        name: String,
    },
    #[bdsp(other)]
    Unknown(String, Value),
}

#[test]
fn content_stands_beside_the_tag() {
    both(Adjacent::Unit, r#"{"t":"Unit"}"#);
    both(Adjacent::Maybe(None), r#"{"t":"Maybe","c":null}"#);
    both(Adjacent::Pair(1, 2), r#"{"t":"Pair","c":[1,2]}"#);
    both(
        Adjacent::Named { name: "a".into() },
        r#"{"t":"Named","c":{"name":"a"}}"#,
    );
    both(
        Adjacent::Unknown("New".into(), 1.into()),
        r#"{"t":"New","c":1}"#,
    );
    both(
        Adjacent::Unknown("New".into(), Value::Undefined),
        r#"{"t":"New"}"#,
    );
    reads(r#"{"c":[1,2],"x":0,"t":"Pair"}"#, Adjacent::Pair(1, 2));
    reads(r#"{"t":"Maybe"}"#, Adjacent::Maybe(None));
    refuses::<Adjacent>(r#"{"t":"Pair"}"#, r#"the key "c" is missing"#, ROOT);
    refuses::<Adjacent>(
        r#"{"t":"Named","c":{"name":7}}"#,
        "c.name: expected a string, found an integer",
        "7",
    );
}

#[test]
fn content_is_read_in_place() {
    let mut place = Adjacent::Maybe(Some(String::with_capacity(64)));
    from_slice_into(&bytes(r#"{"t":"Maybe","c":"a"}"#), &mut place).unwrap();
    assert!(matches!(&place, Adjacent::Maybe(Some(text)) if text == "a" && text.capacity() == 64));
    from_slice_into(&bytes(r#"{"t":"Maybe"}"#), &mut place).unwrap();
    assert_eq!(place, Adjacent::Maybe(None));
}

#[test]
fn untagged_variants_are_tried_last() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(rename_all = "lowercase")]
    enum Kind {
        Lib,
        Sized(u8),
        #[bdsp(untagged)]
        Other(String),
    }

    both(
        [
            Kind::Lib,
            Kind::Sized(1),
            Kind::Other("bin".into()),
            Kind::Other("sized".into()),
        ],
        r#"["lib",{"sized":1},"bin","sized"]"#,
    );
}

#[test]
fn a_skipped_variant_is_neither_written_nor_read() {
    #[derive(Debug, PartialEq)]
    struct Opaque;

    #[derive(Bdsp, Debug, PartialEq)]
    enum State {
        #[bdsp(skip)]
        Open(Opaque),
        Closed,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(repr)]
    enum Level {
        #[bdsp(skip)]
        Low = 5,
        High,
    }

    both((State::Closed, Level::High), r#"["Closed",6]"#);
    cannot_write(
        &State::Open(Opaque),
        "the variant `Open` is skipped, so it cannot be written",
    );
    cannot_write(
        &[Level::Low],
        "[0]: the variant `Low` is skipped, so it cannot be written",
    );
    refuses::<[State; 1]>(
        r#"["Open"]"#,
        r#"[0]: unknown variant "Open", expected "Closed""#,
        r#""Open""#,
    );
}

#[test]
fn a_transparent_struct_is_its_one_field() {
    #[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[bdsp(transparent)]
    struct Id<T> {
        #[bdsp(skip, default = 7)]
        cache: u8,
        number: u32,
        table: PhantomData<T>,
    }

    let id = |number| Id::<()> {
        cache: 7,
        number,
        table: PhantomData,
    };
    both(BTreeMap::from([(id(1), id(2))]), r#"{"1":2}"#);
}

#[test]
fn each_direction_may_differ() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(rename_all(serialize = "UPPERCASE"))]
    struct Record {
        #[bdsp(rename(encode = "out", decode = "in"))]
        a: u8,
        #[bdsp(encode_with = "hex::encode")]
        b: u32,
        #[bdsp(decode_with = "hex::decode")]
        c: u32,
        #[bdsp(skip_serializing)]
        d: u8,
        #[bdsp(skip_deserializing)]
        e: u8,
        #[bdsp(skip_serializing_if = "Option::is_none")]
        f: Option<u8>,
    }

    let record = |e| Record {
        a: 1,
        b: 255,
        c: 255,
        d: 4,
        e,
        f: None,
    };
    writes(&record(5), r#"{"out":1,"B":"ff","C":255,"E":5}"#);
    reads(r#"{"in":1,"b":255,"c":"ff","d":4,"e":5}"#, record(0));
}

#[test]
fn the_rest_of_serdes_spellings() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(from = "u8", rename = "Ignored", decode_only)]
    struct Wide(u32);

    impl From<u8> for Wide {
        fn from(number: u8) -> Self {
            Self(number.into())
        }
    }

    #[derive(Bdsp)]
    enum Event<'a, T> {
        #[bdsp(rename_all = "camelCase")]
        Moved {
            #[bdsp(borrow)]
            file_name: &'a str,
            #[bdsp(bound(
                serialize = "T: bdsp_runtime::Encode",
                deserialize = "T: bdsp_runtime::Decode<'de>"
            ))]
            to: T,
        },
        #[bdsp(with = "hex")]
        Code(u32),
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(tag = "type", rename = "point")]
    struct Point {
        x: u8,
    }

    reads("[7]", [Wide(7)]);
    writes(
        &[
            Event::Moved {
                file_name: "a",
                to: 1,
            },
            Event::Code(255),
        ],
        r#"[{"Moved":{"fileName":"a","to":1}},{"Code":"ff"}]"#,
    );
    both(Point { x: 1 }, r#"{"type":"point","x":1}"#);
}
