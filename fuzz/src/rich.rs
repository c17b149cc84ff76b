//! Derived types that use every attribute which changes how bytes are read.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU16;

use bdsp_runtime::{Bdsp, DateTime, Dict, Value};

/// Every field has a default, so that a small input can reach any of them.
#[derive(Bdsp, Debug, Default, PartialEq)]
#[bdsp(default, omit_none, rename_all = "camelCase")]
pub struct Rich<'a> {
    numbers: Option<Numbers>,
    #[bdsp(rename = "text-and-bytes", alias = "texts")]
    text: Option<Text<'a>>,
    #[bdsp(skip_if = "Vec::is_empty")]
    events: Vec<Event<'a>>,
    shapes: Vec<Shape>,
    tree: Option<Tree>,
    rows: Vec<Row<u32>>,
    by_level: BTreeMap<Level, Vec<f32>>,
    by_id: BTreeMap<i16, Even>,
    set: BTreeSet<u64>,
    tuple: Option<(u8, String, Pair)>,
    three_states: Option<Option<bool>>,
    #[bdsp(with = "as_text")]
    port: u16,
    #[bdsp(skip)]
    cache: u8,
    sides: Vec<Side>,
    open: Option<Open>,
    flat: Option<Flat>,
    any: Option<Value>,
    child: Option<Box<Rich<'a>>>,
}

/// All of one size and with no defaults, for the fastest path. It steps over nothing.
#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(deny_unknown_fields)]
pub struct Numbers {
    a: u8,
    b: u16,
    c: u32,
    d: u64,
    e: i8,
    f: i16,
    g: i32,
    h: i64,
    wide: i128,
    non_zero: NonZeroU16,
    flag: bool,
    point: Point,
    a_key_that_is_longer_than_thirty_two_bytes: f64,
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(deny_unknown_fields)]
struct Point {
    x: f32,
    y: f32,
}

#[derive(Bdsp, Debug, PartialEq)]
struct Text<'a> {
    borrowed: &'a str,
    #[bdsp(default = String::from("untitled"))]
    owned: String,
    cow: Option<Cow<'a, str>>,
    letter: Option<char>,
    #[bdsp(default)]
    slice: &'a [u8],
    #[bdsp(default)]
    bytes: Vec<u8>,
    array: Option<[u8; 4]>,
    at: Option<DateTime>,
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(rename_all = "snake_case", rename_all_fields = "UPPERCASE")]
pub enum Event<'a> {
    #[bdsp(alias = "hello")]
    Ping,
    Said(&'a str),
    #[bdsp(rename = "went")]
    Moved(i32, i32),
    Renamed {
        from: String,
        to: Option<String>,
    },
    #[bdsp(other)]
    Unknown(String, Value),
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(tag = "type")]
enum Shape {
    Empty,
    Circle {
        radius: f64,
    },
    Names(BTreeMap<u8, String>),
    Group {
        members: Vec<Shape>,
    },
    #[bdsp(other)]
    Unknown(String, Value),
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(untagged)]
enum Tree {
    Nothing,
    Number(i64),
    Name(String),
    Couple(Box<Tree>, Box<Tree>),
    Many(Vec<Tree>),
    Sum { left: Box<Tree>, right: Box<Tree> },
    Negation { left: Box<Tree> },
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(layout = "list")]
struct Row<T> {
    id: T,
    level: Level,
    #[bdsp(default = "one")]
    weight: f32,
    note: Option<String>,
}

#[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bdsp(repr)]
enum Level {
    Low = -1,
    Middle,
    High = 300,
}

#[derive(Bdsp, Debug, PartialEq)]
enum Side {
    #[bdsp(alias = "Port")]
    Left,
    Leftmost,
    Right,
}

#[derive(Bdsp, Debug, PartialEq)]
struct Pair(i8, [u16; 2]);

#[derive(Bdsp, Clone, Debug, PartialEq)]
#[bdsp(try_from = "u32", into = "u32")]
struct Even(u32);

#[derive(Bdsp, Debug, PartialEq)]
struct Open {
    id: u32,
    #[bdsp(rest)]
    rest: Dict,
}

#[derive(Bdsp, Debug, PartialEq)]
struct Flat {
    id: u32,
    #[bdsp(flatten)]
    page: Page,
    #[bdsp(flatten)]
    counts: BTreeMap<String, u32>,
}

#[derive(Bdsp, Debug, PartialEq)]
struct Page {
    #[bdsp(alias = "start")]
    offset: u64,
    limit: Option<u8>,
}

impl TryFrom<u32> for Even {
    type Error = &'static str;

    fn try_from(number: u32) -> Result<Self, Self::Error> {
        let even = number.is_multiple_of(2).then_some(Self(number));
        even.ok_or("the number is odd")
    }
}

impl From<Even> for u32 {
    fn from(even: Even) -> Self {
        even.0
    }
}

fn one() -> f32 {
    1.0
}

mod as_text {
    use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

    pub fn encode<'e>(port: &u16, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        port.to_string().encode(out)
    }

    pub fn decode(input: Decoder<'_, '_>) -> Result<u16, Error> {
        input.decode::<&str>()?.parse().map_err(Error::custom)
    }
}
