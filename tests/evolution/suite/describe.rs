//! `#[derive(BdspSchema)]`.

use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;

use bdsp_formats::schema::Typed;
use bdsp_generated::everything;
use bdsp_runtime::schema::{Types, compat_types};
use bdsp_runtime::{Bdsp, BdspSchema, from_slice, to_vec};

use crate::model::Library;
use crate::versions::rewrite;
use crate::{json, parse};

mod twins {
    bdsp_runtime::include_schema!("twins");
}

const LIBRARY: &str = r#"{
    "title": "Town",
    "x-bytes": { "binary": [1], "fixed": [2, 3], "queue": [4], "set": [5], "non_zero": [6], "boxed": [7] },
    "books": { "marker": null, "next": { "marker": null }, "items": [
        { "id": 1, "added": "2026-01-02T03:04:05.006Z", "row": 2, "isbn": "x" },
        { "id": 2, "added": "1969-01-01T00:00:00Z", "type": "map" }
    ] },
    "counts": { "marker": null, "items": [null, 300] },
    "shelf": { "width": 2 },
    "oldShelf": [1, {}],
    "settings": { "event": "ping" },
    "patch": { "name": null },
    "events": ["keep_alive", { "moved": [1, -1] }, { "nested": { "renamed": { "FROM": "a" } } }, { "new": [1] }],
    "shapes": [{ "kind": "Dot" }, { "radius": 1, "kind": "Circle" }, { "kind": "At", "row": 1 }, { "kind": "Star" }],
    "loose": [null, 1, [[2]]],
    "byLevel": { "16": "high", "-1": "low" },
    "byId": { "9": ["é", -5] },
    "host": { "timeout": 30, "port": "80" }
}"#;

#[test]
fn every_attribute_is_printed() {
    let printed = Library::schema().to_string();
    assert_eq!(parse(&printed).to_string(), printed);
    insta::assert_snapshot!(printed);
}

#[test]
fn the_generated_twin_has_the_same_bytes() {
    let mut bytes = Vec::new();
    Typed::new(&Library::schema(), "Library")
        .unwrap()
        .encode(&json(LIBRARY), &mut bytes)
        .unwrap();
    let written = to_vec(&from_slice::<Library<'_>>(&bytes).unwrap()).unwrap();
    assert_eq!(written, bytes);
    assert_eq!(rewrite::<twins::Library>(&written).unwrap(), written);
}

#[test]
fn the_generated_twin_has_the_same_defaults() {
    let bytes = crate::plain_bytes(&json(r#"{"event": "ping"}"#));
    assert_eq!(
        rewrite::<twins::Settings>(&bytes).unwrap(),
        rewrite::<crate::model::Settings>(&bytes).unwrap()
    );
}

#[test]
fn a_generated_type_gives_its_schema_back() {
    let source = parse(crate::typed::EVERYTHING);
    let mut types = Types::new();
    types.add::<(
        everything::Drawing,
        everything::Query,
        everything::Patch,
        everything::Defaults,
    )>();
    types.add::<(
        everything::Keys,
        everything::Json,
        everything::Event,
        everything::Primitives,
    )>();
    types.add::<(
        everything::Forest,
        everything::Expr,
        everything::Retry,
        everything::Open,
    )>();
    let described = parse(&types.finish().to_string());
    assert!(described.definitions().len() > 20);
    for name in described
        .definitions()
        .iter()
        .map(|definition| &definition.name)
    {
        assert_eq!(
            compat_types(&source, name, &described, name),
            Some(Vec::new()),
            "{name}"
        );
    }
}

#[test]
fn instances_and_namesakes_get_names_of_their_own() {
    #[derive(BdspSchema)]
    struct Pair<A, const N: usize>(#[allow(dead_code)] [A; N]);

    let mut types = Types::new();
    let names = [
        types.add::<Pair<&str, 2>>(),
        types.add::<Pair<HashMap<u8, Vec<String>>, 1>>(),
        types.add::<Pair<&str, 2>>(),
        types.add::<crate::model::Level>(),
        types.add::<twins::Level>(),
        {
            #[derive(BdspSchema)]
            struct Local;
            types.add::<Local>()
        },
        {
            #[derive(BdspSchema)]
            struct Local;
            types.add::<Local>()
        },
    ];
    assert_eq!(
        names.map(|name| name.to_string()),
        [
            "PairStr2",
            "PairHashMapU8VecString1",
            "PairStr2",
            "Level",
            "TwinsLevel",
            "Local",
            "InstancesAndNamesakesGetNamesOfTheirOwnLocal"
        ]
    );
    parse(&types.finish().to_string());
}

#[test]
fn only_parameters_on_the_wire_need_a_schema() {
    struct Opaque;

    #[derive(Bdsp, BdspSchema)]
    struct Id<T>(u64, #[bdsp(skip)] PhantomData<T>);

    #[derive(Bdsp, BdspSchema)]
    #[bdsp(bound = "")]
    struct Link<T> {
        to: Id<T>,
    }

    #[derive(Bdsp, BdspSchema)]
    struct Index<I: Iterator, K> {
        #[bdsp(default)]
        items: BTreeMap<K, I::Item>,
    }

    assert_eq!(
        Link::<Opaque>::schema().definitions()[1].to_string(),
        "struct IdOpaque((u64,));"
    );
    assert!(
        Index::<std::ops::Range<u8>, i8>::schema()
            .to_string()
            .contains("items: map<i8, u8> = default,")
    );
}

#[test]
fn a_type_that_only_reads_describes_what_it_reads() {
    #[derive(Bdsp, BdspSchema, Default)]
    #[bdsp(decode_only)]
    struct Inner {}

    #[derive(Bdsp, BdspSchema)]
    #[bdsp(decode_only)]
    struct Outer {
        #[bdsp(default)]
        _all: Vec<Inner>,
        #[bdsp(default = 2)]
        _count: u8,
    }

    let expected = "struct Outer {\n    _all: list<Inner> = default,\n    _count: u8 = 2,\n}\n\nstruct Inner {}\n";
    assert_eq!(Outer::schema().to_string(), expected);
}

#[test]
fn a_type_with_no_name_gets_an_alias() {
    let expected =
        "type VecOptionOptionPosition = list<Position?>;\n\nstruct Position {\n    row: u8,\n}\n";
    assert_eq!(
        Vec::<Option<Option<crate::model::Position>>>::schema().to_string(),
        expected
    );
}

#[test]
fn sets_stay_compatible_with_the_lists_that_were_printed_for_them() {
    use std::collections::{BTreeSet, HashSet};

    #[derive(bdsp_runtime::Bdsp, BdspSchema)]
    struct Sets {
        bytes: BTreeSet<u8>,
        #[bdsp(default = HashSet::from([10, 9, -1]))]
        numbers: HashSet<i32>,
        #[bdsp(default, skip_if = "BTreeSet::is_empty")]
        names: BTreeSet<String>,
        pairs: BTreeSet<(u8, u8)>,
    }

    let now = Sets::schema();
    let printed = "struct Sets {
    bytes: set<u8>,
    numbers: set<i32> = [-1, 9, 10],
    @omit_empty names: set<string> = [],
    pairs: list<(u8, u8)>,
}
";
    assert_eq!(now.to_string(), printed);
    let released = printed
        .replace("set<u8>", "list<Byte>")
        .replace("set<", "list<");
    let released = crate::parse(&(released + "struct Byte(u8);"));
    for (old, new) in [(&released, &now), (&now, &released)] {
        let found = bdsp_schema::Comparison::of(old, new);
        assert_eq!((found.breaks, found.warnings), (vec![], vec![]));
    }
}
