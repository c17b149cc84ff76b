//! Rust types with every attribute. The build generates a twin of each from their schema.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::marker::PhantomData;
use std::net::Ipv4Addr;
use std::num::NonZeroU8;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use bdsp_runtime::{Bdsp, BdspSchema, Dict, Value};

/// A shelf of everything.
///
/// It has a second paragraph.
#[derive(Bdsp, BdspSchema)]
#[bdsp(rename_all = "camelCase")]
pub(crate) struct Library<'a> {
    /// Borrowed.
    #[bdsp(alias = "title")]
    pub display_name: Cow<'a, str>,
    #[bdsp(rename = "x-bytes")]
    pub bytes: Bytes,
    pub books: Page<Book>,
    pub counts: Page<Option<u16>>,
    pub shelf: Shelf,
    pub old_shelf: legacy::Shelf,
    pub settings: Settings,
    pub patch: Patch,
    pub events: Vec<Event>,
    pub shapes: Vec<Shape>,
    pub loose: Vec<Loose>,
    pub by_level: BTreeMap<Level, Arc<str>>,
    pub by_id: HashMap<BookId, (char, i128)>,
    pub host: Host,
    #[bdsp(skip)]
    pub _cache: Option<Duration>,
}

#[derive(Bdsp, BdspSchema)]
pub(crate) struct Bytes {
    pub binary: Vec<u8>,
    pub fixed: [u8; 2],
    pub queue: VecDeque<u8>,
    pub set: BTreeSet<u8>,
    pub non_zero: Vec<NonZeroU8>,
    pub boxed: [Box<u8>; 1],
}

#[derive(Bdsp, BdspSchema)]
pub(crate) struct Page<T> {
    #[bdsp(default, skip_if = "Vec::is_empty")]
    pub items: Vec<T>,
    pub next: Option<Box<Page<T>>>,
    pub marker: PhantomData<T>,
}

#[derive(Bdsp, BdspSchema, PartialEq, Eq, Hash)]
pub(crate) struct BookId(pub u32);

#[derive(Bdsp, BdspSchema)]
#[bdsp(omit_none)]
pub(crate) struct Book {
    pub id: BookId,
    pub r#type: Option<String>,
    pub added: SystemTime,
    #[bdsp(flatten)]
    pub position: Option<Position>,
    #[bdsp(rest)]
    pub rest: Dict,
}

#[derive(Bdsp, BdspSchema)]
pub(crate) struct Position {
    pub row: u8,
}

#[derive(Bdsp, BdspSchema, PartialEq)]
#[bdsp(layout = "list")]
pub(crate) struct Shelf {
    pub width: f32,
    #[bdsp(default = 0.1)]
    pub depth: f32,
}

pub(crate) mod legacy {
    use super::{Bdsp, BdspSchema};

    #[derive(Bdsp, BdspSchema)]
    pub(crate) struct Shelf(pub u8, #[bdsp(skip)] pub (), pub Marker);

    #[derive(Bdsp, BdspSchema)]
    pub(crate) struct Marker;
}

#[derive(Bdsp, BdspSchema)]
#[bdsp(default, deny_unknown_fields)]
pub(crate) struct Settings {
    #[bdsp(skip_if = "is_three")]
    pub retries: u8,
    pub motto: String,
    pub level: Level,
    pub shelf: Shelf,
    pub limits: BTreeMap<Level, Vec<i8>>,
    pub key: [u8; 4],
    pub since: SystemTime,
    pub note: Option<String>,
    pub extra: Value,
    pub event: Event,
}

fn is_three(retries: &u8) -> bool {
    *retries == 3
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            retries: 3,
            motto: "a \"quoted\"\nline".to_owned(),
            level: Level::High,
            shelf: Shelf {
                width: 1.5,
                depth: 0.1,
            },
            limits: BTreeMap::from([(Level::Low, vec![-1, 2])]),
            key: [0; 4],
            since: SystemTime::UNIX_EPOCH + Duration::from_secs(2),
            note: None,
            extra: Value::List(vec![Value::Bool(true)]),
            event: Event::Moved(1, 2),
        }
    }
}

#[derive(Bdsp, BdspSchema)]
pub(crate) struct Patch {
    pub name: Option<Option<String>>,
    #[bdsp(skip_if = "Option::is_none")]
    pub note: Option<String>,
    #[bdsp(default = "Shape::dot")]
    pub shape: Shape,
}

#[derive(Bdsp, BdspSchema)]
#[bdsp(rename_all = "snake_case", rename_all_fields = "UPPERCASE")]
pub(crate) enum Event {
    /// Nothing happened.
    #[bdsp(alias = "ping")]
    KeepAlive,
    Moved(i8, i8),
    Renamed {
        from: String,
    },
    Nested(Box<Event>),
    #[bdsp(other)]
    Unknown(String, Value),
}

#[derive(Bdsp, BdspSchema)]
#[bdsp(tag = "kind")]
pub(crate) enum Shape {
    Dot,
    Circle {
        radius: f64,
    },
    At(Position),
    #[bdsp(other)]
    Unknown(String),
}

impl Shape {
    fn dot() -> Self {
        Self::Dot
    }
}

#[derive(Bdsp, BdspSchema)]
#[bdsp(untagged)]
pub(crate) enum Loose {
    Nothing,
    Number(usize),
    Many(Vec<Loose>),
}

#[derive(Bdsp, BdspSchema, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[bdsp(repr)]
pub(crate) enum Level {
    Low = -1,
    Normal,
    High = 1 << 4,
}

#[derive(Bdsp, BdspSchema)]
pub(crate) struct Host {
    #[bdsp(with = "octets", default = Ipv4Addr::LOCALHOST)]
    pub address: Ipv4Addr,
    #[bdsp(with = "seconds")]
    pub timeout: Option<Duration>,
    pub port: Port,
}

#[derive(Bdsp, BdspSchema, Clone)]
#[bdsp(into = "String", try_from = "String")]
pub(crate) struct Port(pub u16);

impl From<Port> for String {
    fn from(port: Port) -> Self {
        port.0.to_string()
    }
}

impl TryFrom<String> for Port {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}

/// A module that says what it writes.
mod octets {
    use std::net::Ipv4Addr;

    use bdsp_runtime::schema::{Type, Types};
    use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

    pub(super) fn encode<'e>(address: &Ipv4Addr, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        address.octets().encode(out)
    }

    pub(super) fn decode(input: Decoder<'_, '_>) -> Result<Ipv4Addr, Error> {
        input.decode::<[u8; 4]>().map(Ipv4Addr::from)
    }

    pub(super) fn describe(types: &mut Types) -> Type {
        types.add::<[u8; 4]>()
    }
}

/// A module that does not.
mod seconds {
    use std::time::Duration;

    use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

    pub(super) fn encode<'e>(
        time: &Option<Duration>,
        out: Encoder<'e>,
    ) -> Result<Encoded<'e>, Error> {
        time.map(|time| time.as_secs()).encode(out)
    }

    pub(super) fn decode(input: Decoder<'_, '_>) -> Result<Option<Duration>, Error> {
        Ok(input.decode::<Option<u64>>()?.map(Duration::from_secs))
    }
}
