//! One document that uses every type on the wire and every way of laying out a record.

use std::collections::BTreeMap;

use bdsp_runtime::{Bdsp, DateTime, Dict, Value};

#[derive(Bdsp, Debug, PartialEq)]
pub(crate) struct Sample<'a> {
    pub(crate) id: u64,
    pub(crate) title: &'a str,
    pub(crate) place: Place,
    pub(crate) events: Vec<Event>,
    pub(crate) counts: BTreeMap<i16, Option<u32>>,
    pub(crate) payload: &'a [u8],
    pub(crate) created: DateTime,
    pub(crate) owner: Owner,
    #[bdsp(rest)]
    pub(crate) rest: Dict,
    pub(crate) change: i64,
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(layout = "list")]
pub(crate) struct Place {
    pub(crate) x: f32,
    pub(crate) y: f64,
    pub(crate) known: bool,
}

#[derive(Bdsp, Debug, PartialEq)]
pub(crate) enum Event {
    Ping,
    Moved(i8, u16),
    Renamed { to: String },
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(tag = "type")]
pub(crate) enum Owner {
    User { name: Name },
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(untagged)]
pub(crate) enum Name {
    Number(u8),
    Text(String),
}

pub(crate) fn sample() -> Sample<'static> {
    Sample {
        id: 1 << 40,
        title: "test",
        place: Place {
            x: 0.5,
            y: -6.43,
            known: true,
        },
        events: vec![
            Event::Ping,
            Event::Moved(-3, 300),
            Event::Renamed { to: "café".into() },
        ],
        counts: [(-7, Some(70_000)), (9, None)].into(),
        payload: &[1, 2, 3],
        created: DateTime::from_millis(1_797_724_800_123),
        owner: Owner::User {
            name: Name::Text("root".into()),
        },
        rest: Dict::from_iter([("extra", Value::from(vec![true]))]),
        change: -129,
    }
}
