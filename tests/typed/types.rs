//! Types that between them reach every way of declaring a value.

use std::collections::BTreeMap;

use bdsp_runtime::{Bdsp, BdspSchema, DateTime, Value};

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
pub(crate) struct Scalars {
    integers: (u8, i8, u16, i16, u32, i32, u64, i64, i128),
    floats: (f32, Option<f64>),
    flag: bool,
    text: String,
    bytes: Vec<u8>,
    digest: Option<[u8; 2]>,
    seen: Option<DateTime>,
    nothing: (),
    anything: Value,
    #[bdsp(alias = "é")]
    patch: Option<Option<i16>>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(omit_none)]
pub(crate) struct Containers {
    points: Vec<Point>,
    grid: Option<Vec<Vec<i16>>>,
    names: Vec<Option<String>>,
    by_id: Option<BTreeMap<i16, u32>>,
    by_name: BTreeMap<String, Point>,
    by_level: BTreeMap<Level, Level>,
    next: Option<Box<Containers>>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(layout = "list")]
struct Point {
    x: i16,
    y: Option<u32>,
}

#[derive(Bdsp, BdspSchema, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bdsp(repr)]
enum Level {
    Low = -1,
    High = 300,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
pub(crate) enum External {
    Ping,
    Moved(i16, u32),
    Maybe(Option<u16>),
    Sent { body: Vec<u8>, at: DateTime },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(tag = "type")]
pub(crate) enum Internal {
    Dot,
    Circle { size: u16, label: Option<String> },
    Square { size: i64, at: DateTime },
    Paged(Paging),
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(untagged)]
enum Untagged {
    Small(u8),
    Large(Option<i64>),
    Text(String),
    Bytes(Vec<u8>),
    Pair { left: Box<Untagged>, right: i16 },
    Named { name: String, size: u32 },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
pub(crate) struct Enums {
    external: Vec<External>,
    internal: Vec<Internal>,
    untagged: Vec<Untagged>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
pub(crate) struct Paging {
    page: u32,
    step: Option<i16>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
#[bdsp(untagged)]
enum Place {
    Street { street: String, number: u16 },
    Position { north: i32, east: i32 },
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
pub(crate) struct Flattened {
    id: u16,
    #[bdsp(flatten)]
    event: External,
    #[bdsp(flatten)]
    shape: Internal,
    #[bdsp(flatten)]
    place: Place,
    last: i32,
    #[bdsp(rest)]
    rest: BTreeMap<String, i16>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
pub(crate) struct Package {
    name: String,
    avatar: Vec<u8>,
    key: Option<[u8; 2]>,
    motto: Option<String>,
    #[bdsp(rest)]
    files: BTreeMap<String, Vec<u8>>,
}
