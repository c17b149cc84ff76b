//! The attributes of a struct.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use serde_json::json;

use crate::oracle::{check, read, writes_alike};

#[test]
fn names() {
    adopt! {
        #[serde(rename_all = "camelCase", rename = "Other", crate = "serde")]
        struct Both { first_name: String, #[serde(rename = "k", alias = "k", alias = "old")] r#type: u8 }

        #[serde(rename_all(serialize = "kebab-case"))]
        #[serde(rename_all(deserialize = "UPPERCASE"))]
        struct Halves { file_size: u32, #[serde(rename(deserialize = "in"))] a_b: bool, #[serde(rename(serialize = "out"))] c: Option<u8> }

        #[cfg_attr(all(), serde(rename_all = "PascalCase"))]
        #[cfg_attr(any(), serde(deny_unknown_fields))]
        struct Configured { #[cfg_attr(all(), serde(default))] id: u8, #[cfg(any())] gone: u8 }
    }
    check::<Both>(json!([{"firstName": "a", "k": 1}, {"firstName": "", "old": 2, "type": 3}]));
    check::<Halves>(json!([{"FILE_SIZE": 1, "in": true, "C": 4, "file-size": 2, "out": 3}]));
    check::<Configured>(json!([{"Id": 1, "id": 2}]));
}

#[test]
fn defaults_and_unknown_keys() {
    #[derive(
        Debug,
        PartialEq,
        serde::Serialize,
        serde::Deserialize,
        bdsp_runtime::Bdsp,
        bdsp_runtime::BdspSchema,
    )]
    #[bdsp(serde)]
    #[serde(default = "seven")]
    struct Made {
        a: u8,
        #[serde(default)]
        b: Vec<u16>,
        #[serde(skip_deserializing)]
        c: String,
    }

    fn seven() -> Made {
        Made {
            a: 7,
            b: vec![7],
            c: "seven".into(),
        }
    }
    adopt! {
        #[derive(Default)]
        #[serde(default, deny_unknown_fields)]
        struct Strict { a: u8, b: Option<String>, #[serde(skip)] c: u8 }

        struct Tail(u8, #[serde(default)] String, #[serde(default, skip_serializing_if = "Option::is_none")] Option<u8>);
    }
    check::<Strict>(json!([{"a": 1, "b": "c"}, {}]));
    assert!(read::<Strict>(json!({"c": 1})).is_err());
    check::<Made>(json!([{"a": 1, "b": [2], "c": "x"}, {}]));
    check::<Tail>(json!([[1, "a", 2], [1]]));
}

#[test]
fn forms() {
    adopt! {
        struct Unit;
        struct Empty {}
        struct NoItems();
        struct Newtype(Option<u8>);
        struct Pair(u8, #[serde(skip)] u8, [u8; 2]);
        struct Unskipped(#[serde(skip)] u8);
        struct Holder { unit: Unit, empty: Empty, none: NoItems, new: Newtype, pair: Pair, kept: Unskipped }

        #[serde(tag = "type", rename = "point")]
        struct Tagged { x: i8 }
    }
    check::<Holder>(
        json!([{"unit": {}, "empty": {}, "none": [], "new": 1, "pair": [1, [2, 3]], "kept": 4}]),
    );
    check::<Tagged>(json!([{"type": "point", "x": 1}, {"x": 2}]));
}

#[test]
fn transparent() {
    adopt! {
        #[derive(Eq, PartialOrd, Ord)]
        #[serde(transparent)]
        struct Id { #[serde(skip)] cache: u8, text: String, marker: PhantomData<u8> }

        #[serde(transparent)]
        struct Maybe(Option<u8>);

        #[serde(transparent)]
        struct Hash { bytes: [u8; 2] }

        struct Holder { ids: BTreeMap<Id, Id>, maybe: Maybe, hash: Hash }
    }
    check::<Holder>(json!([{"ids": {"a": "b"}, "maybe": 1, "hash": [1, 2]}]));
}

#[test]
fn conversions() {
    adopt! {
        #[derive(Eq, PartialOrd, Ord)]
        #[serde(try_from = "u16", into = "u16")]
        struct Small(u8);

        #[serde(from = "Option<uuid::Uuid>")]
        struct Known { is_known: bool }

        struct Holder { small: Small, known: Known, keyed: BTreeMap<Small, bool> }
    }
    impl TryFrom<u16> for Small {
        type Error = std::num::TryFromIntError;

        fn try_from(number: u16) -> Result<Self, Self::Error> {
            number.try_into().map(Self)
        }
    }
    impl From<Small> for u16 {
        fn from(small: Small) -> Self {
            small.0.into()
        }
    }
    impl From<Option<uuid::Uuid>> for Known {
        fn from(id: Option<uuid::Uuid>) -> Self {
            Self {
                is_known: id.is_some(),
            }
        }
    }
    check::<Holder>(json!([{"small": 1, "known": uuid::Uuid::max(), "keyed": {"3": true}}]));
}

#[test]
fn expecting_is_part_of_the_error() {
    adopt! {
        #[serde(expecting = "a point")]
        struct Point { x: u8, label: String }
    }
    check::<Point>(json!([{"x": 1, "label": ""}]));
    assert_eq!(
        read::<Point>(json!(true)).unwrap_err().to_string(),
        "[0]: expected a dictionary, found a boolean (expecting a point) at byte 2"
    );
}

#[test]
fn what_only_serde_can_do_is_left_to_it() {
    use std::time::Duration;

    #[derive(serde::Serialize, serde::Deserialize, bdsp_runtime::Bdsp)]
    #[bdsp(serde)]
    #[serde(remote = "Duration")]
    struct Seconds {
        #[serde(getter = "Duration::as_secs")]
        secs: u64,
    }
    impl From<Seconds> for Duration {
        fn from(seconds: Seconds) -> Self {
            Self::from_secs(seconds.secs)
        }
    }
    adopt! {
        struct Job { #[serde(with = "Seconds")] timeout: Duration }
    }
    check::<Job>(json!([{"timeout": {"secs": 3}}]));

    #[derive(Debug, PartialEq, serde::Deserialize, bdsp_runtime::Bdsp)]
    #[bdsp(serde)]
    #[serde(field_identifier, rename_all = "lowercase")]
    enum Key {
        Id,
        Other(String),
    }
    assert_eq!(
        read::<(Key, Key)>(json!(["id", "x"])).unwrap(),
        (Key::Id, Key::Other("x".into()))
    );
}

#[test]
fn packed() {
    adopt! {
        #[derive(Copy)]
        #[repr(C, packed)]
        struct Packed { a: u8, b: Option<u32> }
    }
    writes_alike(&Packed { a: 1, b: Some(2) });
}
