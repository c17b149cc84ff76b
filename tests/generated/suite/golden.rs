//! Code that an earlier generator wrote still compiles, and reads and writes the same bytes.
//!
//! Nothing in `golden/code` is ever renewed. When this fails, mend the runtime.

use std::collections::{BTreeMap, HashMap};

use bdsp_runtime::{Buffer, DateTime, Value, from_slice, from_slice_into, to_vec};

use self::pinned::*;

const EVERYTHING: &[u8] = include_bytes!("../../golden/code/everything.bdsp");
const DERIVED: &[u8] = include_bytes!("../../golden/code/derived.bdsp");

// Later lints must not ask for a change to the file.
#[allow(warnings, missing_docs, unreachable_pub, clippy::all, clippy::pedantic)]
mod pinned {
    use std::borrow::Cow;
    use std::collections::{BTreeMap, HashMap};

    use bdsp_runtime::Value;

    include!("../../golden/code/generated.rs");

    type Maybe = Option<u8>;

    impl TryFrom<u8> for Percent {
        type Error = &'static str;

        fn try_from(share: u8) -> Result<Self, Self::Error> {
            (share <= 100).then_some(Self(share)).ok_or("over 100")
        }
    }

    impl From<Percent> for u8 {
        fn from(share: Percent) -> Self {
            share.0
        }
    }

    mod negated {
        use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

        pub fn encode<'e>(value: &bool, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            (!value).encode(out)
        }

        pub fn decode(input: Decoder<'_, '_>) -> Result<bool, Error> {
            input.decode().map(|value: bool| !value)
        }
    }
}

#[allow(warnings, missing_docs, unreachable_pub, clippy::all, clippy::pedantic)]
mod shortcuts {
    include!("../../golden/code/small.rs");
}

/// A struct whose fields all take their defaults.
fn defaults<T: for<'de> bdsp_runtime::Decode<'de>>() -> T {
    from_slice(&to_vec(&Empty {}).unwrap()).unwrap()
}

fn file(id: u64, parent: Option<File>) -> File {
    File {
        id,
        title: "größe".into(),
        content_type: Some("text/plain".into()),
        tags: [("a".into(), vec!["b".into()])].into(),
        created_at: DateTime::from_millis(1_700_000_000_000),
        parent: parent.map(Box::new),
    }
}

#[rustfmt::skip]
fn everything() -> Everything {
    Everything {
        file: file(70_000, Some(file(1, None))),
        events: vec![
            Event::Ping,
            Event::Moved(Point { x: 0.5, y: -2.0 }),
            Event::Resized(640, 48),
            Event::Renamed { from: "a".into(), to: "b".into() },
            Event::Unknown,
        ],
        primitives: Primitives {
            a: true, b: u8::MAX, c: u16::MAX, d: u32::MAX, e: u64::MAX,
            f: i8::MIN, g: i16::MIN, h: i32::MIN, i: i64::MIN, j: -1,
            k: 0.1, l: 0.1, m: "m".repeat(300), n: vec![0, 255],
            o: DateTime::from_millis(0), p: Value::Bool(false), q: (),
        },
        keys: Keys {
            by_id: [(-1, 1)].into(),
            by_color: [(Color::LightBlue, 2)].into(),
            by_level: [(Level::High, 3)].into(),
            by_user: [(UserId(9), 4)].into(),
        },
        smalls: vec![Small::A, Small::B],
        shapes: vec![
            Shape::Dot,
            Shape::Circle { radius: 1.5, label: None },
            Shape::Stored(file(2, None)),
            Shape::Unknown("Star".into(), defaults()),
        ],
        json: Json::List(vec![Json::Null, Json::Flag(true), Json::Number(2.5), Json::Text("x".into())]),
        open: vec![Open::Known, Open::Unknown("Later".into())],
        query: Query {
            text: "q".into(),
            paging: Some(Paging { page: 1, size: 5 }),
            extra: [("more".into(), Value::Integer(1))].into(),
        },
        drawing: Drawing { name: "d".into(), shape: Shape::Circle { radius: 2.0, label: Some("c".into()) } },
        patch: Patch { name: Some(None), retries: 4, ..defaults() },
        retries: vec![Retry::Never, Retry::After { seconds: 60, text: "soon".into() }],
        defaults: defaults(),
        forest: Forest { first: None, all: vec![Forest { first: None, all: vec![] }] },
        expr: Expr::Add(Box::new(Expr::Number(1)), Box::new(Expr::Negate(Box::new(Expr::Number(2))))),
        wide: defaults(),
        empty: Empty {},
        never: None,
        readings: vec![Reading { sensor: 300, value: 1.25, ok: true }; 8],
        dots: vec![Pixel { x: -1, y: 100_000 }; 8],
    }
}

#[rustfmt::skip]
fn derived() -> Derived<'static> {
    Derived {
        borrowed_text: "lent",
        owned: "kept".into(),
        nested: vec![(1, Some("deep".into())), (2, None)],
        label: Label("label".into()),
        shares: [(Percent(10), Percent(90))].into(),
        marker: Marker,
        row: Row { name: Name("row".into()), count: 3 },
        either: vec![Either::One(1), Either::Two(2, 3), Either::Named { value: 4 }],
        rank: Rank::Second,
        messages: vec![Message::Quit, Message::Text("hi".into()), Message::Unknown("New".into(), Value::Integer(5))],
        absent: None,
        negated: true,
        notes: vec![],
        cache: 0,
        step: Step::Wait { seconds: 9 },
        rest: [("other".into(), Value::Bool(true))].into(),
    }
}

#[test]
fn generated_code_reads_and_writes_its_file() {
    assert_eq!(from_slice::<Everything>(EVERYTHING).unwrap(), everything());
    assert_eq!(to_vec(&everything()).unwrap(), EVERYTHING);
}

#[test]
fn derived_code_reads_and_writes_its_file() {
    assert_eq!(from_slice::<Derived<'_>>(DERIVED).unwrap(), derived());
    assert_eq!(to_vec(&derived()).unwrap(), DERIVED);
}

#[test]
fn derived_generic_code_reads_what_it_writes() {
    let table = Table {
        cells: HashMap::from([(1, true)]),
        sorted: BTreeMap::from([(2, false)]),
    };
    let read: Table<u8, bool, std::hash::RandomState> =
        from_slice(&to_vec(&table).unwrap()).unwrap();
    assert_eq!((read.cells, read.sorted), (table.cells, table.sorted));
}

#[test]
fn generated_shortcuts_read_and_write_their_bytes() {
    use self::shortcuts::{Side, Small, Span};

    const BYTES: &[u8] =
        b"\x44\x22\x0c\x04side\x0c\x05Right\x0c\x04span\x34\x04\x04\x01\x04\x02\x0c\x05turns\x04\x07";
    let small = Small {
        side: Side::Right,
        span: Span { start: 1, end: 2 },
        turns: 7,
    };
    assert_eq!(from_slice::<Small>(BYTES).unwrap(), small);
    assert_eq!(to_vec(&small).unwrap(), BYTES);
}

#[allow(warnings, missing_docs, unreachable_pub, clippy::all, clippy::pedantic)]
mod extended {
    include!("../../golden/code/extended.rs");
}

#[allow(warnings, missing_docs, unreachable_pub, clippy::all, clippy::pedantic)]
mod with_serde {
    include!("../../golden/code/serde.rs");
}

#[test]
fn extended_code_reads_and_writes_its_file_in_every_way() {
    use self::extended::{Fleet, FleetRef, Level, Owner, Place, Robot, Side, Step};

    const FLEET: &[u8] = include_bytes!("../../golden/code/extended.bdsp");

    let (text, name) = ("hi".to_owned(), "red".to_owned());
    let robot = Robot {
        name: "ada".into(),
        tags: ["a".into(), "b".into()].into(),
        slots: [1, 300],
        speed: None,
        steps: vec![Step::Wait, Step::Move(-2), Step::Say { text }, Step::Raw(7)],
        level: Level::High,
        side: Side::Right,
        owner: Owner::Team { name },
        place: Place { x: 0.5, y: -1.0 },
        spare: None,
    };
    let fleet = Fleet {
        place: Place { x: 1.0, y: 2.0 },
        robots: vec![robot],
        others: [("note".into(), Value::from(true))].into(),
    };
    assert_eq!(to_vec(&fleet).unwrap(), FLEET);
    assert_eq!(from_slice::<Fleet>(FLEET).unwrap(), fleet);
    assert_eq!(
        Fleet::from(from_slice::<FleetRef<'_>>(FLEET).unwrap()),
        fleet
    );

    let mut place = Fleet::default();
    for _ in 0..2 {
        from_slice_into(FLEET, &mut place).unwrap();
        assert_eq!(place, fleet);
    }
    // The second turn has room, and so is written back to front.
    let (mut buffer, robots) = (Buffer::new(), to_vec(&fleet.robots).unwrap());
    for _ in 0..2 {
        assert_eq!(buffer.encode(&fleet.robots).unwrap(), robots);
    }
    let schema = <Fleet as bdsp_runtime::BdspSchema>::schema().to_string();
    assert!(schema.contains("tags: set<string>"), "{schema}");
}

#[test]
fn code_with_serde_reads_and_writes_the_keys_of_its_schema() {
    let ticket: with_serde::Ticket = serde_json::from_str(r#"{"ticket-id":7,"data":[1]}"#).unwrap();
    assert_eq!(
        serde_json::to_string(&ticket).unwrap(),
        r#"{"ticket-id":7,"title":"none","data":[1]}"#
    );
    assert_eq!(
        to_vec(&ticket).unwrap(),
        b"\x44\x23\x0c\x09ticket-id\x04\x07\x0c\x05title\x0c\x04none\x0c\x04data\x14\x01\x01"
    );
}
