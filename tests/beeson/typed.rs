//! Derived types.

use std::collections::BTreeMap;

use bdsp_formats::beeson::{self, Document, Layout, MemoryStore, Options, Type, TypeSpec, Value};
use bdsp_runtime::{Bdsp, BdspSchema, DateTime};

use crate::support::{LAYOUTS, decode, file, message, options, path};

const CID: &str = "bah5acgzaaerukz4jvpg66ajdivtytk6n54asgrlhrgv433ybencwpcnlzxxq";

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Station {
    name: String,
    numbers: (u8, i8, u16, i16, u32, i32, u64, i64, f32, f64),
    altitude: Option<i16>,
    parent: Option<Box<Station>>,
    firmware: Vec<u8>,
    seen: DateTime,
    events: Vec<Event>,
    counts: BTreeMap<u32, u8>,
    extra: bdsp_runtime::Value,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
enum Event {
    Ping,
    Moved(Point),
    Reset { at: DateTime },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(layout = "list")]
struct Point {
    x: i8,
    y: Option<i8>,
}

fn station() -> Station {
    Station {
        name: CID.to_owned(),
        numbers: (1, 1, 1, 1, 1, 1, 1, 1, 1.0, 1.0),
        altitude: None,
        parent: None,
        firmware: vec![0, 255],
        seen: DateTime::from_millis(-5),
        events: vec![
            Event::Ping,
            Event::Moved(Point { x: -1, y: Some(0) }),
            Event::Reset {
                at: DateTime::from_millis(9),
            },
        ],
        counts: BTreeMap::from([(2, 1), (10, 2)]),
        extra: bdsp_runtime::Value::Integer(1),
    }
}

#[test]
fn a_derived_type_goes_round_both_layouts() {
    let child = Station {
        altitude: Some(3),
        parent: Some(Box::new(station())),
        ..station()
    };
    for layout in LAYOUTS {
        let bytes = beeson::to_vec_with(&child, &options(layout)).unwrap();
        assert_eq!(Layout::of(&bytes), Some(layout));
        assert_eq!(beeson::from_slice::<Station>(&bytes).unwrap(), child);
    }
}

#[test]
fn types_come_from_the_schema_and_not_from_the_value() {
    let bytes = beeson::to_vec(&station()).unwrap();
    let document = Document::open(&bytes, &Options::new()).unwrap();
    let get = |field| document.get(&path(field)).unwrap();
    let Value::Array(numbers) = get("numbers") else {
        panic!("a tuple is an array")
    };
    let names: Vec<_> = numbers
        .iter()
        .map(|number| number.ty().to_string())
        .collect();
    assert_eq!(
        names.join(" "),
        "uint8 int8 int32 int16 int64 int32 int64 int64 float32 float64"
    );
    assert_eq!(get("name"), Value::String(CID.to_owned()));
    assert_eq!(
        get("firmware"),
        Value::Array(vec![Value::Uint8(0), Value::Uint8(255)])
    );
    assert_eq!(get("seen"), Value::Int64(-5));
    assert_eq!(get("events[1].Moved[0]"), Value::Int8(-1));
    assert_eq!(get("extra"), Value::Int32(1));

    let mut types = document.type_spec().unwrap();
    let mut item = |field| {
        types
            .item_mut(&path(field))
            .map(|item| (item.spec.ty, item.nullable))
            .unwrap()
    };
    assert_eq!(item("altitude"), (Type::Int16, true));
    assert_eq!(item("parent"), (Type::Null, true));
    assert_eq!(item("events[1].Moved[1]"), (Type::Int8, true));
    assert_eq!(item("seen"), (Type::Int64, false));
}

#[test]
fn a_root_may_be_a_scalar() {
    assert_eq!(
        decode(&beeson::to_vec(&7_i16).unwrap()).unwrap(),
        Value::Int16(7)
    );
    assert_eq!(
        decode(&beeson::to_vec("text").unwrap()).unwrap(),
        "text".into()
    );
    for value in [None, Some(7_u8)] {
        assert_eq!(
            beeson::from_slice::<Option<u8>>(&beeson::to_vec(&value).unwrap()).unwrap(),
            value
        );
    }
}

#[test]
fn a_derived_type_can_be_super_beeson() {
    let mut types = TypeSpec::of(&station()).unwrap();
    types.super_beeson = true;
    let store = MemoryStore::new();
    let options = Options::new().with_types(&types).with_store(&store);
    let bytes = beeson::to_vec_with(&station(), &options).unwrap();
    assert!(bytes.len() < beeson::to_vec(&station()).unwrap().len());
    assert_eq!(
        beeson::from_slice_with::<Station>(&bytes, &options).unwrap(),
        station()
    );
}

#[test]
fn a_file_with_other_types_is_read_if_it_fits() {
    let read = |json| beeson::from_slice::<Vec<Point>>(&file(json, &Options::new()));
    assert_eq!(
        read("[[1, null], [2.0]]").unwrap(),
        [Point { x: 1, y: None }, Point { x: 2, y: None }]
    );
    assert_eq!(read("[[1, 300]]").unwrap_err().path(), &path("[0][1]"));
}

#[test]
fn what_would_not_come_back_is_refused() {
    #[derive(Bdsp, BdspSchema)]
    #[bdsp(untagged)]
    enum Deadline {
        At(DateTime),
        After(i64),
    }
    let deadlines = [Deadline::After(1), Deadline::At(DateTime::from_millis(1))];
    assert_eq!(
        message(beeson::to_vec(&deadlines)),
        "[1]: BeeSon cannot hold a datetime inside an untagged enum"
    );
    assert_eq!(
        message(beeson::to_vec(&[u64::MAX])),
        "[0]: 18446744073709551615 is too large for int64, BeeSon's widest integer"
    );
    let untyped_bytes = Station {
        extra: bdsp_runtime::Value::Binary(vec![1]),
        ..station()
    };
    assert_eq!(
        message(beeson::to_vec(&untyped_bytes)),
        "extra: BeeSon cannot hold binary"
    );
}
