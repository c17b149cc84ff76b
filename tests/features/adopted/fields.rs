//! The attributes of a field, and the traits that are found for its type.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use bdsp_runtime::{Bdsp, from_slice, serde as bridge, to_vec};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;
use serde_with::{DisplayFromStr, serde_as, skip_serializing_none};

use crate::oracle::{check, read, writes_alike, written};

pub(crate) mod text {
    use std::{fmt::Display, str::FromStr};

    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub(crate) fn serialize<S: Serializer>(
        value: &impl Display,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.collect_str(value)
    }

    pub(crate) fn deserialize<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(
        input: D,
    ) -> Result<T, D::Error> {
        String::deserialize(input)?.parse().map_err(Error::custom)
    }
}

#[test]
fn skipping() {
    adopt! {
        struct Account {
            #[serde(skip)] password: String,
            #[serde(skip_serializing)] token: String,
            #[serde(skip_deserializing, default = "String::new")] computed: String,
            #[serde(skip_serializing_if = "Option::is_none")] nick: Option<String>,
            #[serde(default, skip_serializing_if = "<[_]>::is_empty")] tags: Vec<u16>,
        }
    }
    check::<Account>(
        json!([{"password": "a", "token": "b", "computed": "c", "nick": "d", "tags": [1]}]),
    );
    let filled = || "x".to_owned();
    let account = Account {
        password: filled(),
        token: filled(),
        computed: filled(),
        nick: None,
        tags: vec![],
    };
    assert_eq!(written(account), json!({"computed": "x"}));
}

#[test]
fn functions() {
    fn length<S: Serializer>(text: &str, out: S) -> Result<S::Ok, S::Error> {
        text.len().serialize(out)
    }
    fn or_zero<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u8>, D::Error> {
        Ok(Option::deserialize(input)?.or(Some(0)))
    }
    adopt! {
        struct Record {
            #[serde(with = "text")] id: u128,
            #[serde(serialize_with = "length")] name: String,
            #[serde(deserialize_with = "or_zero")] required: Option<u8>,
            #[serde(deserialize_with = "or_zero", default)] optional: Option<u8>,
            through: Through,
        }

        #[serde(transparent)]
        struct Through(#[serde(deserialize_with = "or_zero")] Option<u8>);
    }
    check::<Record>(
        json!([{"id": "12", "name": "a", "required": null, "optional": 1, "through": 2}]),
    );
}

#[test]
fn standard_types() {
    adopt! {
        struct Bytes { a: Vec<u8>, b: [u8; 2], c: Option<[u8; 2]>, d: Rc<[u8; 2]>, e: Box<[u8]>, f: VecDeque<u8>, g: Vec<[u8; 1]> }
        struct Options { a: Option<Option<u8>>, b: Box<Option<u8>>, c: PhantomData<u8>, d: (), e: Option<Box<Option<u8>>> }
        struct Others { a: BTreeSet<char>, b: BTreeMap<i8, (f32, u64)>, c: Duration, d: Result<u8, String>, e: std::path::PathBuf }
    }
    check::<Bytes>(
        json!([{"a": [1], "b": [1, 2], "c": [3, 4], "d": [5, 6], "e": [], "f": [7], "g": [[8]]}]),
    );
    check::<Options>(json!([{"a": 1, "b": 2, "c": null, "d": null, "e": 3}]));
    check::<Others>(
        json!([{"a": ["x"], "b": {"-1": [0.5, 2]}, "c": {"secs": 1, "nanos": 2}, "d": {"Ok": 1}, "e": "/"}]),
    );
}

/// This package turns on the features that give these types other bytes in a plain derive.
#[test]
fn features_change_nothing() {
    adopt! {
        struct Event {
            id: uuid::Uuid,
            at: Vec<chrono::DateTime<chrono::FixedOffset>>,
            since: Option<SystemTime>,
            owners: HashMap<uuid::Uuid, serde_json::Value>,
        }
    }
    let (id, at) = (uuid::Uuid::max(), "2020-01-02T03:04:05.000000006+09:00");
    let since = json!({"secs_since_epoch": 1, "nanos_since_epoch": 2});
    let document = json!({"id": id, "at": [at], "since": since, "owners": {id.to_string(): [1]}});
    assert_eq!(written(read::<Event>(document.clone()).unwrap()), document);
    check::<Event>(json!([document]));
}

#[test]
fn a_field_may_have_either_kind_of_traits() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct OnlyOwn(u8);

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct OnlySerde(u8);

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(serde)]
    #[serde(rename_all = "UPPERCASE")]
    struct Mixed {
        a: Vec<OnlyOwn>,
        b: Option<OnlySerde>,
    }

    let mixed = read::<Mixed>(json!({"A": [1]})).unwrap();
    assert_eq!(written(mixed), json!({"A": [1], "B": null}));
}

#[test]
fn serde_with() {
    #[serde_as]
    #[skip_serializing_none]
    #[derive(Debug, PartialEq, Serialize, Deserialize, Bdsp, bdsp_runtime::BdspSchema)]
    #[bdsp(serde)]
    struct Before {
        #[serde_as(as = "Option<DisplayFromStr>")]
        port: Option<u16>,
        #[serde_as(as = "Vec<(_, DisplayFromStr)>")]
        pairs: Vec<(u8, bool)>,
        name: Option<String>,
    }

    #[derive(Bdsp, bdsp_runtime::BdspSchema)]
    #[bdsp(serde)]
    #[skip_serializing_none]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct After {
        name: Option<String>,
    }

    check::<Before>(json!([{"port": "80", "pairs": [[1, "true"]], "name": "a"}]));
    check::<After>(json!([{"name": "a"}, {}]));
    writes_alike(&After { name: None });
}

#[test]
fn borrowing() {
    use std::borrow::Cow;

    adopt! {
        struct Inner<'a> { text: &'a str }

        struct View<'a, 'b> {
            bytes: Option<&'a [u8]>,
            #[serde(borrow)] borrowed: Cow<'a, str>,
            #[serde(borrow = "'a")] inner: Vec<Inner<'a>>,
            copied: Cow<'b, str>,
            constant: Cow<'static, str>,
        }

        enum Either<'a> { #[serde(borrow)] Text(Cow<'a, str>) }
    }
    let view = View {
        bytes: Some(b"x"),
        borrowed: "a".into(),
        inner: vec![Inner { text: "b" }],
        copied: "c".into(),
        constant: "d".into(),
    };
    let input = to_vec(&view).unwrap();
    assert_eq!(input, bridge::to_vec(&view).unwrap());
    let read: View<'_, 'static> = from_slice(&input).unwrap();
    assert_eq!(read, view);
    assert!(matches!(
        (read.borrowed, read.copied),
        (Cow::Borrowed(_), Cow::Owned(_))
    ));
    let input = to_vec(&Either::Text("a".into())).unwrap();
    assert!(matches!(
        from_slice(&input),
        Ok(Either::Text(Cow::Borrowed("a")))
    ));
}
