//! Generated types read and write what their schemas say.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use bdsp_formats::{Fidelity, bdsp, json};
use bdsp_generated::everything::*;
use bdsp_generated::{attributes, awkward, options, shop};
use bdsp_runtime::{DateTime, Decode, Encode, Error, Value, from_slice, to_vec};

pub(crate) fn bytes(json: &str) -> Vec<u8> {
    bdsp::from_node(&json::from_str(json).unwrap(), Fidelity::Exact).unwrap()
}

pub(crate) fn read<T: for<'de> Decode<'de>>(json: &str) -> Result<T, Error> {
    from_slice(&bytes(json))
}

/// Holds `value` and `json` to be the same bytes, in both directions.
#[track_caller]
fn same<T: Encode + for<'de> Decode<'de> + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(
        from_slice::<Value>(&to_vec(&value).unwrap()).unwrap(),
        read::<Value>(json).unwrap()
    );
    assert_eq!(read::<T>(json).unwrap(), value);
}

#[test]
fn keys_are_as_written() {
    let file = File {
        id: 1,
        title: "untitled".into(),
        content_type: None,
        tags: BTreeMap::new(),
        created_at: DateTime::from_millis(0),
        parent: None,
    };
    let date = r#""createdAt": {"$datetime": "1970-01-01T00:00:00Z"}"#;
    assert_eq!(
        read::<File>(&format!(r#"{{{date}, "labels": {{}}, "id": 1}}"#)).unwrap(),
        file
    );
    same(
        file,
        &format!(
            r#"{{"id": 1, "title": "untitled", "content-type": null, "tags": {{}}, {date}, "parent": null}}"#
        ),
    );
}

#[test]
fn every_form_of_enum() {
    same(
        [Event::Ping, Event::Resized(1, 2)],
        r#"["Ping", {"Resized": [1, 2]}]"#,
    );
    let events = read::<Vec<Event>>(r#"["Ping", {"Moved": [0.5]}, {"New": 1}]"#).unwrap();
    assert_eq!(
        events,
        [
            Event::Ping,
            Event::Moved(Point { x: 0.5, y: 1.0 }),
            Event::Unknown
        ]
    );
    same(
        (
            Color::LightBlue,
            Level::Normal,
            Level::High,
            Open::Unknown("New".into()),
        ),
        r#"["light-blue", 0, 5000000000, "New"]"#,
    );
    assert_eq!(
        read::<(Color, Small)>(r#"["lime", 99]"#).unwrap(),
        (Color::Green, Small::Unknown)
    );
    same(
        Shape::Circle {
            radius: 1.5,
            label: None,
        },
        r#"{"type": "Circle", "radius": 1.5}"#,
    );
    same(
        Shape::Unknown("Star".into(), read(r#"{"points": 5}"#).unwrap()),
        r#"{"type": "Star", "points": 5}"#,
    );
    same(
        Json::List(vec![Json::Null, Json::Flag(true), Json::Text("a".into())]),
        r#"[null, true, "a"]"#,
    );
}

#[test]
fn map_keys() {
    let keys = Keys {
        by_id: [(-1, 1)].into(),
        by_color: [(Color::Red, 2)].into(),
        by_level: [(Level::Low, 3)].into(),
        by_user: [(UserId(7), 4)].into(),
    };
    same(
        keys,
        r#"{"byId": {"-1": 1}, "byColor": {"red": 2}, "byLevel": {"-1": 3}, "byUser": {"7": 4}}"#,
    );
}

#[test]
fn flatten_and_rest() {
    let extra = [("x".into(), Value::Bool(true))].into();
    let query = Query {
        text: "a".into(),
        paging: Some(Paging { page: 2, size: 20 }),
        extra,
    };
    same(query, r#"{"text": "a", "page": 2, "size": 20, "x": true}"#);
    same(
        Drawing {
            name: "a".into(),
            shape: Shape::Dot,
        },
        r#"{"name": "a", "type": "Dot"}"#,
    );
}

#[test]
fn omitted_fields_come_back() {
    let patch = Patch {
        name: None,
        note: None,
        items: vec![],
        text: String::new(),
        retries: 3,
        ratio: 0.5,
    };
    same(patch.clone(), "{}");
    same(
        Patch {
            name: Some(None),
            retries: 0,
            ..patch
        },
        r#"{"name": null, "retries": 0}"#,
    );
    same(
        Retry::After {
            seconds: 60,
            text: "later".into(),
        },
        r#"{"After": {"text": "later"}}"#,
    );
    assert!(
        read::<Patch>(r#"{"stray": 1}"#)
            .unwrap_err()
            .to_string()
            .contains("stray")
    );
}

#[test]
fn defaults_of_every_kind() {
    #[expect(clippy::approx_constant, reason = "a default may look like a constant")]
    let expected = Defaults {
        flag: true,
        min: i64::MIN,
        max: u64::MAX,
        whole: 2.0,
        pi: 3.14159,
        tiny: 0.001,
        floor: f64::NEG_INFINITY,
        some: Some("x".into()),
        twice: Some(Some(1)),
        nothing: None,
        unit: (),
        raw: vec![1, 255],
        text: "é".into(),
        since: DateTime::from_millis(-1000),
        epoch: DateTime::from_millis(0),
        color: Color::LightBlue,
        first: Level::Low,
        levels: vec![Level::High, Level::Low],
        point: Point { x: 2.0, y: 1.0 },
        paging: Paging { page: 0, size: 20 },
        pair: Pair("a".into(), true),
        meters: Meters(1.5),
        zeros: [0; 40],
        single: (1,),
        names: [(-1, "minus".into())].into(),
        colors: [(Color::Red, UserId(7))].into(),
        free: read(r#"{"a": [1, 2.5, "x", true, null]}"#).unwrap(),
        blank: Value::Undefined,
        tree: Tree(vec![Tree(vec![]), Tree(vec![Tree(vec![])])]),
        list: Link {
            value: 1,
            next: Some(Box::new(Link {
                value: 2,
                next: None,
            })),
        },
    };
    assert_eq!(read::<Defaults>("{}").unwrap(), expected);
}

#[test]
fn types_that_hold_each_other() {
    let one = || Box::new(Expr::Number(1));
    same(
        Expr::Add(one(), Box::new(Expr::Negate(one()))),
        r#"{"Add": [{"Number": 1}, {"Negate": {"Number": 1}}]}"#,
    );
    let empty = Forest {
        first: None,
        all: vec![],
    };
    let branch = Branch {
        forest: Box::new(empty),
        ends: [None, None],
    };
    same(
        branch,
        r#"{"forest": {"first": null, "all": []}, "ends": [null, null]}"#,
    );
}

#[test]
fn a_tuple_of_sixteen() {
    same(
        read::<Wide>("{}").unwrap(),
        &format!(r#"{{"row": [{}""]}}"#, "0, ".repeat(15)),
    );
}

#[test]
fn awkward_names_keep_their_keys() {
    let keys = [
        "self", "crate", "super", "gen", "type", "struct", "import", "async", "Self", "_", "",
        "2fa", "größe", "名前", "$ref", "userId", "user_id", "out", "input",
    ];
    let entries: Vec<String> = keys
        .iter()
        .enumerate()
        .map(|(index, key)| format!("{key:?}: {index}"))
        .collect();
    let json = format!("{{{}}}", entries.join(","));
    let value: awkward::Keywords = read(&json).unwrap();
    assert_eq!(
        [
            value.self_,
            value.r#gen,
            value.unnamed,
            value._2fa,
            value.grosse,
            value.r#ref
        ],
        [0, 3, 9, 11, 12, 14]
    );
    same(value, &json);

    use awkward::Variants::*;
    same(
        [Self_, Unnamed, _2fa, Empty, HTTPLog, UpperCase],
        r#"["self", "_", "2fa", "", "HTTPLog", "UPPER_CASE"]"#,
    );
}

#[test]
fn text_stays_text() {
    let entry = r#""\"; compile_error!(\"key\"); //{}\n\u202e": "\"); compile_error!(\"default\"); //\\{0}\r\n\u0000\u202e""#;
    same(
        read::<awkward::Text>("{}").unwrap(),
        &format!("{{{entry}}}"),
    );
}

#[test]
fn a_shared_import_gives_one_type() {
    let order: shop::Order = read("{}").unwrap();
    let user: shop::User = read(r#"{"limits": {"USD": 1}}"#).unwrap();
    assert_eq!(order.total, user.credit);
    assert_eq!(order.total.currency, shop::Currency::Eur);
}

#[test]
fn builder_options_take_effect() {
    let host = options::Host {
        name: "a".into(),
        port: std::rc::Rc::new(80),
    };
    assert_eq!(
        BTreeSet::from([host.clone(), options::Host::default(), host.clone()]).len(),
        2
    );
    assert_eq!(options::Mode::default(), options::Mode::Active);
    same(host, r#"{"name": "a", "port": 80}"#);
}

#[test]
fn attributes_reach_the_code_around_their_type() {
    assert_eq!(attributes::Color::default(), attributes::Color::Red);
    assert_eq!(attributes::Mode::default(), attributes::Mode::Plain);
    assert_eq!(attributes::ModeRef::default(), attributes::ModeRef::Plain);
    same([attributes::Wide::Large], "[5000000000]");
    assert!(read::<attributes::HoldsOld>("{}").is_ok());

    let mut types = bdsp_runtime::schema::Types::new();
    types.add::<attributes::Described>();
    assert!(types.finish().to_string().contains(r#""user-id": u8"#));
}

#[test]
fn generated_types_describe_themselves_as_their_schema_does() {
    let mut types = bdsp_runtime::schema::Types::new();
    let roots = [
        types.add::<Event>(),
        types.add::<Primitives>(),
        types.add::<Keys>(),
        types.add::<Json>(),
        types.add::<Query>(),
        types.add::<Drawing>(),
        types.add::<Patch>(),
        types.add::<Defaults>(),
        types.add::<Expr>(),
        types.add::<Wide>(),
    ];
    let described = types.finish();
    described.check().unwrap();
    let written = include_str!("../schema/everything.bdspschema")
        .parse()
        .unwrap();
    for name in roots.map(|root| root.to_string()) {
        let breaks = bdsp_schema::compat_types(&written, &name, &described, &name).unwrap();
        assert!(breaks.is_empty(), "{name}: {breaks:?}");
    }
}

#[test]
fn the_fields_of_a_list_layout_keep_their_names() {
    same(
        Stamp {
            created_at: 1,
            by: 2,
        },
        "[1, 2]",
    );
    let error = read::<Stamp>("[1]").unwrap_err().to_string();
    assert!(error.contains("user-id"), "{error}");
}

#[test]
fn constants_have_their_values_and_serve_as_defaults() {
    use bdsp_generated::constants::*;

    assert_eq!((LIMIT, KEY_LEN, ON, GREETING), (20_000, 4, true, "héllo"));
    assert_eq!((SALT, MAGIC, ZEROS), (&[0, 255][..], [1, 2, 3, 4], [0; 4]));
    assert_eq!((EPOCH.millis(), ROOT, LEAF), (1000, Member(1), Twig::Leaf));
    let expected = Limits {
        limit: LIMIT.into(),
        key: MAGIC,
        greeting: Some(GREETING.into()),
        owner: ROOT,
    };
    assert_eq!(read::<Limits>("{}").unwrap(), expected);
}

#[test]
fn a_set_is_a_list_in_order() {
    use bdsp_generated::constants::*;

    let input = bytes(r#"{"bytes": [2, 1, 2], "names": ["b", "a"], "users": [9, 10]}"#);
    let sets = Sets::from(from_slice::<SetsRef<'_>>(&input).unwrap());
    assert_eq!(sets.flags, BTreeSet::from([Flag::A, Flag::Z]));
    same(sets, r#"{"bytes": [1, 2], "names": ["a", "b"]}"#);
    let flags = r#"{"bytes": [], "flags": ["A"]}"#;
    same(read::<Sets>(flags).unwrap(), flags);
}
