//! Each way of telling variants apart, with each kind of variant.

use std::collections::BTreeMap;

use bdsp_runtime::{Bdsp, Dict, ErrorKind, Value, from_slice};

use crate::support::{ROOT, both, bytes, cannot_write, itself, reads, refuses, writes};

#[derive(Bdsp, Debug, PartialEq)]
struct Point {
    x: u8,
}

#[derive(Bdsp, Debug, PartialEq)]
enum Event {
    Ping,
    #[bdsp(rename = "moved", alias = "Went")]
    Moved(Point),
    Pair(u8, u8),
    Named {
        id: u8,
        #[bdsp(skip)]
        seen: bool,
    },
    Braces {},
    Parentheses(),
}

#[test]
fn a_variant_is_its_name_or_a_dictionary_of_one_key() {
    both([Event::Ping], r#"["Ping"]"#);
    both(Event::Moved(Point { x: 1 }), r#"{"moved":{"x":1}}"#);
    reads(r#"{"Went":{"x":1}}"#, Event::Moved(Point { x: 1 }));
    both(Event::Pair(1, 2), r#"{"Pair":[1,2]}"#);
    both(Event::Named { id: 1, seen: false }, r#"{"Named":{"id":1}}"#);
    both(
        [Event::Braces {}, Event::Parentheses()],
        r#"[{"Braces":{}},{"Parentheses":[]}]"#,
    );
}

#[test]
fn a_unit_variant_at_the_root_is_a_dictionary() {
    both(Event::Ping, r#"{"Ping":null}"#);
    both(Some(Box::new(Event::Ping)), r#"{"Ping":null}"#);
    reads(r#"[{"Ping":null}]"#, [Event::Ping]);
}

#[test]
fn errors_name_the_variant() {
    let known = r#""Ping", "moved", "Went", "Pair", "Named", "Braces" or "Parentheses""#;
    let error = refuses::<Vec<Event>>(
        r#"["Pong"]"#,
        &format!(r#"[0]: unknown variant "Pong", expected {known}"#),
        r#""Pong""#,
    );
    assert_eq!(error.kind(), ErrorKind::UnknownVariant);
    refuses::<Event>(
        "{}",
        &format!("no key names a variant, expected {known}"),
        ROOT,
    );
    refuses::<Event>(r#"{"moved":{"x":-1}}"#, "moved.x: -1 does not fit u8", "-1");
    refuses::<Event>(
        r#"{"Ping":1}"#,
        "Ping: expected undefined, found an integer",
        "1",
    );
    refuses::<Event>(
        r#"{"Ping":null,"b":1}"#,
        "a variant is a dictionary of one key, but this one has more",
        r#""b""#,
    );
    refuses::<Vec<Event>>(
        r#"["Pair"]"#,
        r#"[0]: the variant "Pair" needs a payload"#,
        r#""Pair""#,
    );
    refuses::<Vec<Event>>(
        "[1]",
        "[0]: expected a variant: a string, or a dictionary of one key, found an integer",
        "1",
    );
}

#[test]
fn attributes_of_an_enum_reach_its_struct_variants() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "list")]
    enum Listed {
        At { x: u8, y: Option<u8> },
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(omit_none, deny_unknown_fields)]
    enum Strict {
        At { x: Option<u8> },
    }

    both(Listed::At { x: 1, y: None }, r#"{"At":[1,null]}"#);
    reads(r#"{"At":[1]}"#, Listed::At { x: 1, y: None });
    both(Strict::At { x: None }, r#"{"At":{}}"#);
    refuses::<Strict>(
        r#"{"At":{"y":1}}"#,
        r#"At: unknown key "y", expected "x""#,
        r#""y""#,
    );
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(tag = "type", rename_all = "snake_case")]
enum Tagged {
    Unit,
    #[bdsp(alias = "old")]
    Named {
        #[bdsp(alias = "aa")]
        a: u8,
        b: Option<u8>,
    },
    Struct(Box<Point>),
    Map(BTreeMap<String, u8>),
    Enum(Event),
    Maybe(Option<Point>),
    Nothing(()),
    With(#[bdsp(with = "itself")] Point),
    Number(u8),
}

#[test]
fn a_tag_stands_among_the_keys_of_each_kind_of_variant() {
    both(Tagged::Unit, r#"{"type":"unit"}"#);
    both(
        Tagged::Named { a: 1, b: None },
        r#"{"type":"named","a":1,"b":null}"#,
    );
    both(
        Tagged::Struct(Box::new(Point { x: 1 })),
        r#"{"type":"struct","x":1}"#,
    );
    both(
        Tagged::Map([("k".into(), 1)].into()),
        r#"{"type":"map","k":1}"#,
    );
    both(Tagged::Enum(Event::Ping), r#"{"type":"enum","Ping":null}"#);
    both(
        Tagged::Enum(Event::Pair(1, 2)),
        r#"{"type":"enum","Pair":[1,2]}"#,
    );
    both(Tagged::Maybe(None), r#"{"type":"maybe"}"#);
    both(
        Tagged::Maybe(Some(Point { x: 1 })),
        r#"{"type":"maybe","x":1}"#,
    );
    both(Tagged::Nothing(()), r#"{"type":"nothing"}"#);
    both(Tagged::With(Point { x: 1 }), r#"{"type":"with","x":1}"#);
}

#[test]
fn a_tag_is_read_anywhere() {
    reads(r#"{"new":1,"type":"unit"}"#, Tagged::Unit);
    reads(
        r#"{"b":2,"type":"old","aa":1}"#,
        Tagged::Named { a: 1, b: Some(2) },
    );
    reads(
        r#"{"x":1,"type":"struct"}"#,
        Tagged::Struct(Box::new(Point { x: 1 })),
    );
    reads(
        r#"{"k":1,"type":"map"}"#,
        Tagged::Map([("k".into(), 1)].into()),
    );
}

#[test]
fn errors_of_a_tag() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(tag = "t", deny_unknown_fields)]
    enum Strict {
        A { x: u8 },
    }

    refuses::<Strict>(r#"{"x":1}"#, r#"the key "t" is missing"#, ROOT);
    refuses::<Strict>(r#"{"t":1}"#, "t: expected a string, found an integer", "1");
    refuses::<Strict>(
        r#"{"t":"B"}"#,
        r#"t: unknown variant "B", expected "A""#,
        r#""B""#,
    );
    refuses::<Strict>(
        r#"{"t":"A","x":1,"y":2}"#,
        r#"unknown key "y", expected "t" or "x""#,
        r#""y""#,
    );
    refuses::<Strict>(
        r#"{"t":"A","x":1,"t":"A"}"#,
        r#"the key "t" comes twice"#,
        r#""t""#,
    );
    refuses::<Vec<Strict>>(
        r#"["A"]"#,
        "[0]: expected a dictionary, found a string",
        r#""A""#,
    );
    cannot_write(
        &Tagged::Number(1),
        "a flattened field, or the payload under a `tag`, must be a dictionary",
    );
    cannot_write(
        &Tagged::Map([("type".into(), 1)].into()),
        r#"the key "type" comes twice: a flattened part has it too"#,
    );
}

#[test]
fn a_tagged_enum_may_hold_another() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(tag = "group")]
    enum Outer {
        Inner(Tagged),
    }

    let value = || Outer::Inner(Tagged::Map([("k".into(), 1)].into()));
    both(value(), r#"{"group":"Inner","type":"map","k":1}"#);
    reads(r#"{"k":1,"type":"map","group":"Inner"}"#, value());
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(untagged)]
enum Untagged {
    Nothing,
    Small(u8),
    Number(f64),
    Pair(u8, u8),
    Both { a: u8, b: u8 },
    One { a: u8 },
}

#[test]
fn an_untagged_enum_is_the_first_variant_that_reads() {
    use Untagged::{Both, Nothing, Number, One, Pair, Small};

    both(
        [
            Nothing,
            Small(1),
            Number(1.5),
            Pair(1, 2),
            Both { a: 1, b: 2 },
            One { a: 1 },
        ],
        r#"[null,1,1.5,[1,2],{"a":1,"b":2},{"a":1}]"#,
    );
    reads("[300,1.0]", [Number(300.0), Small(1)]);
}

#[test]
fn an_untagged_enum_reports_its_closest_variant() {
    let closest = "no variant fits, and the closest is";
    refuses::<Untagged>(
        "[1,true]",
        &format!("[1]: {closest} `Pair`: expected an integer, found a boolean"),
        "true",
    );
    refuses::<Untagged>(
        r#"{"b":1}"#,
        &format!(r#"{closest} `Both`: the key "a" is missing"#),
        ROOT,
    );
}

#[test]
fn repr_follows_the_discriminants() {
    const BASE: i64 = -5;

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(repr)]
    #[repr(i64)]
    enum Code {
        Zero,
        Base = BASE * 2,
        Next,
        Least = i64::MIN,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(repr)]
    #[repr(u64)]
    enum Open {
        Most = u64::MAX,
        #[bdsp(other)]
        Unknown = 0,
    }

    both(
        [Code::Zero, Code::Base, Code::Next, Code::Least],
        "[0,-10,-9,-9223372036854775808]",
    );
    refuses::<Vec<Code>>("[1]", "[0]: no variant has the discriminant 1", "1");
    both([Open::Most, Open::Unknown], "[18446744073709551615,0]");
    reads("[7]", [Open::Unknown]);
}

/// The enums `Dropped`, `Named` and `Kept`, each with a form of `other`.
macro_rules! open_enums {
    ($($attribute:meta)?) => {
        #[derive(Bdsp, Debug, PartialEq)]
        $(#[$attribute])?
        enum Dropped {
            #[bdsp(other)]
            Unknown,
            Known { x: u8 },
        }

        #[derive(Bdsp, Debug, PartialEq)]
        $(#[$attribute])?
        enum Named {
            #[bdsp(other)]
            Unknown(String),
        }

        #[derive(Bdsp, Debug, PartialEq)]
        $(#[$attribute])?
        enum Kept {
            #[bdsp(other)]
            Unknown(String, Value),
        }
    };
}

#[test]
fn other_takes_unknown_variants() {
    open_enums!();

    reads(
        r#"["New",{"New":[1]}]"#,
        [Dropped::Unknown, Dropped::Unknown],
    );
    both([Dropped::Unknown], r#"["Unknown"]"#);
    refuses::<Dropped>(r#"{"Known":{}}"#, r#"Known: the key "x" is missing"#, "{}");
    both([Named::Unknown("New".into())], r#"["New"]"#);
    both(Named::Unknown("New".into()), r#"{"New":null}"#);
    reads(r#"{"New":[1]}"#, Named::Unknown("New".into()));
    both(
        [Kept::Unknown("New".into(), Value::Undefined)],
        r#"["New"]"#,
    );
    both(
        Kept::Unknown("New".into(), vec![1].into()),
        r#"{"New":[1]}"#,
    );
}

#[test]
fn other_takes_unknown_tags() {
    open_enums!(bdsp(tag = "t"));

    let document = r#"{"x":1,"t":"New"}"#;
    reads(document, Dropped::Unknown);
    both(Dropped::Unknown, r#"{"t":"Unknown"}"#);
    reads(document, Named::Unknown("New".into()));
    both(Named::Unknown("New".into()), r#"{"t":"New"}"#);
    let kept = || Kept::Unknown("New".into(), Dict::from_iter([("x", 1)]).into());
    reads(document, kept());
    both(kept(), r#"{"t":"New","x":1}"#);
}

#[test]
fn other_may_borrow_its_name_and_be_a_key() {
    #[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Method<'a> {
        Get,
        #[bdsp(other)]
        Extension(&'a str),
    }

    let document = r#"{"Get":1,"Brew":2}"#;
    let methods = BTreeMap::from([(Method::Get, 1), (Method::Extension("Brew"), 2)]);
    writes(&methods, document);
    assert_eq!(
        from_slice::<BTreeMap<Method<'_>, i32>>(&bytes(document)).unwrap(),
        methods
    );
}

#[test]
fn an_enum_may_have_no_variants() {
    macro_rules! never {
        ($($($attribute:meta)?;)*) => {$({
            #[derive(Bdsp, Debug, PartialEq)]
            $(#[$attribute])?
            enum Never {}

            both([None::<Never>], "[null]");
            refuses::<Vec<Never>>(r#"["A"]"#, r#"[0]: unknown variant "A", expected none"#, r#""A""#);
        })*};
    }

    never! { ; bdsp(tag = "t"); bdsp(untagged); bdsp(repr); }
}
