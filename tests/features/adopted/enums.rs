//! The attributes of an enum and of its variants.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;

use crate::fields::text;
use crate::oracle::{check, read, writes_alike};

adopt! {
    struct Point { x: i8, y: Option<i8> }

    #[serde(deny_unknown_fields)]
    struct Strict { x: i8 }

}

/// An enum with a variant of each form, under these attributes.
macro_rules! forms {
    ($name:ident: $($attributes:tt)*) => {
        adopt! {
            #[serde($($attributes)*)]
            enum $name {
                Unit,
                NewType(Point),
                Named { file_size: u32, #[serde(default)] tags: Vec<String> },
                #[serde(rename = "v", alias = "w", rename_all = "UPPERCASE")]
                Renamed { a_b: bool },
                Exact(Strict),
                Map(BTreeMap<String, u8>),
                #[serde(skip)]
                #[allow(dead_code)]
                Skipped(std::cell::Cell<u8>),
            }
        }
    };
}

#[test]
fn external() {
    forms!(Plain: rename_all = "snake_case", rename_all_fields = "camelCase");
    forms!(Denying: deny_unknown_fields);
    check::<Plain>(json!([
        "unit", {"unit": null}, {"new_type": {"x": 1}}, {"named": {"fileSize": 1}}, {"w": {"A_B": true}},
        {"exact": {"x": 1}}, {"map": {"skipped": 1}}
    ]));
    check::<Denying>(json!(["Unit", {"NewType": {"x": 1, "z": 2}}, {"Named": {"file_size": 1}}]));
    writes_alike(&Plain::Skipped(1.into()));
    assert!(read::<Plain>(json!({"skipped": 1})).is_err());
}

#[test]
fn internal() {
    forms!(Plain: tag = "t");
    forms!(Denying: tag = "t", deny_unknown_fields);
    let samples = json!([
        {"t": "Unit", "x": 1}, {"t": "NewType", "x": 1, "z": 2}, {"t": "Named", "file_size": 1, "tags": ["a"]},
        {"t": "v", "A_B": true}, {"t": "Exact", "x": 1}, {"t": "Map", "k": 1}
    ]);
    check::<Plain>(samples.clone());
    check::<Denying>(samples);
}

#[test]
fn payloads_under_a_tag() {
    adopt! {
        #[serde(tag = "t")]
        enum Outer { Inner(Inner), Boxed(Box<Point>), Tried(Tried), Any(serde_json::Value), #[serde(other)] Unknown }

        #[serde(tag = "u")]
        enum Inner { A { x: String }, B }

        #[serde(untagged)]
        enum Tried { Strict(Strict), Point(Point) }
    }
    check::<Outer>(json!([
        {"t": "Inner", "u": "A", "x": "a"}, {"t": "Boxed", "x": 1}, {"t": "Tried", "x": 1}, {"t": "Tried", "x": 1, "y": 2},
        {"t": "Any", "x": null}, {"t": "New", "x": 1}
    ]));
}

#[test]
fn adjacent() {
    forms!(Plain: tag = "t", content = "c");
    forms!(Denying: tag = "t", content = "c", deny_unknown_fields);
    adopt! {
        #[serde(tag = "t", content = "c")]
        enum More { Maybe(Option<String>), Pair(u8, String), Bytes([u8; 2]), Text(#[serde(with = "text")] u8) }
    }
    let samples = json!([
        {"t": "Unit"}, {"t": "Unit", "c": null}, {"t": "NewType", "c": {"x": 1}}, {"t": "Named", "c": {"file_size": 1}},
        {"t": "w", "c": {"A_B": true}}, {"t": "Map", "c": {"k": 1}}
    ]);
    check::<Plain>(samples.clone());
    check::<Denying>(samples);
    check::<More>(json!([
        {"t": "Maybe", "c": "a"}, {"t": "Maybe"}, {"t": "Pair", "c": [1, "a"]}, {"t": "Bytes", "c": [1, 2]}, {"t": "Text", "c": "1"}
    ]));
}

#[test]
fn untagged() {
    adopt! {
        #[serde(untagged, rename_all = "lowercase")]
        enum Any {
            Unit,
            Int(i64),
            Float(f64),
            Strict(Strict),
            Count { count: u8 },
            Ratio { count: f32 },
            #[serde(rename = "ignored")]
            Text(String),
        }

        #[serde(untagged)]
        enum Lists { Hash([u8; 2]), Pair(bool, u8), Integers(Vec<i64>), Floats(Vec<f64>) }
    }
    check::<Any>(json!([null, 1, 1.0, {"x": 1}, {"count": 1}, {"count": 1.0}, "a"]));
    check::<Lists>(json!([[1, 2], [true, 2], [1, 2, 3], [1.0]]));
}

#[test]
fn untagged_variants() {
    adopt! {
        #[serde(rename_all = "lowercase")]
        enum Kind { Lib, Sized(u8), #[serde(untagged)] Unknown(String), #[serde(untagged)] Point(Point) }

        #[serde(tag = "t")]
        enum Internal { A { x: u8 }, #[serde(untagged)] Flag(bool), #[serde(untagged)] Rest(serde_json::Value) }

        #[serde(tag = "t", content = "c")]
        enum Adjacent { A(u8), #[serde(untagged)] Nothing, #[serde(untagged)] Named { c: String } }
    }
    check::<Kind>(json!(["lib", {"sized": 1}, "bin", "sized", {"x": 1}]));
    check::<Internal>(json!([{"t": "A", "x": 1}, {"t": "A"}, true, "a"]));
    check::<Adjacent>(json!([{"t": "A", "c": 1}, {"t": "A", "c": "a"}, null]));
}

#[test]
fn one_sided_variants() {
    adopt! {
        #[derive(Eq, PartialOrd, Ord)]
        enum Level {
            #[serde(skip_serializing)] Old,
            #[serde(skip_deserializing)] New,
            #[serde(rename(serialize = "out", deserialize = "in"))] Renamed,
            #[serde(other)] Unknown,
        }

        enum Hollow { A(#[serde(skip)] u8), B(u8, #[serde(skip)] u8) }
    }
    check::<Level>(json!(["Old", "New", "in", "out"]));
    writes_alike(&read::<BTreeMap<Level, u8>>(json!({"in": 1, "new": 2})).unwrap());
    writes_alike(&Level::New);
    check::<Hollow>(json!(["A", {"B": [1]}]));
}

#[test]
fn functions_of_variants() {
    fn sum<S: Serializer>(a: &u8, b: &u8, out: S) -> Result<S::Ok, S::Error> {
        (u16::from(*a) + u16::from(*b)).serialize(out)
    }
    fn twice<'de, D: Deserializer<'de>>(input: D) -> Result<(u8, u8), D::Error> {
        u8::deserialize(input).map(|number| (number, number))
    }
    adopt! {
        enum Newtype { #[serde(with = "text")] Number(u8) }
        #[serde(tag = "t")]
        enum Tagged { #[serde(with = "Point")] Point(Point) }
        enum Whole { #[serde(serialize_with = "sum", deserialize_with = "twice")] Pair(u8, u8), Unit }
    }
    check::<Newtype>(json!([{"Number": "1"}]));
    check::<Tagged>(json!([{"t": "Point", "x": 1}]));
    check::<Whole>(json!([{"Pair": 1}, "Unit"]));
}
