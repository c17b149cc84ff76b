//! `flatten` and `rest`, alone and with the other attributes.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use bdsp_runtime::{Bdsp, Dict, Value, from_slice};

use crate::support::{ROOT, both, bytes, cannot_write, itself, reads, refuses, writes};

type Map = BTreeMap<String, u8>;

fn map(key: &str) -> Map {
    [(key.into(), 9)].into()
}

#[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
struct Page {
    from: u8,
    #[bdsp(alias = "limit")]
    count: u8,
}

const PAGE: Page = Page { from: 3, count: 4 };

#[derive(Bdsp, Debug, PartialEq)]
struct Around<T> {
    a: u8,
    #[bdsp(flatten)]
    part: T,
    z: u8,
}

fn around<T>(part: T) -> Around<T> {
    Around { a: 1, part, z: 2 }
}

#[derive(Bdsp, Debug, PartialEq)]
struct Two<A, B> {
    #[bdsp(flatten)]
    first: A,
    #[bdsp(flatten)]
    second: B,
}

fn two<A, B>(first: A, second: B) -> Two<A, B> {
    Two { first, second }
}

#[derive(Bdsp, Debug, PartialEq)]
enum External {
    Unit,
    Paged(Page),
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(tag = "type")]
enum Tagged {
    Unit,
    Paged(Page),
}

#[derive(Bdsp, Debug, PartialEq)]
#[bdsp(untagged)]
enum Untagged {
    Range { from: u8, to: u8 },
    Paged(Page),
}

#[test]
fn a_struct_stands_in_its_place() {
    both(around(PAGE), r#"{"a":1,"from":3,"count":4,"z":2}"#);
    both(
        around(Box::new(PAGE)),
        r#"{"a":1,"from":3,"count":4,"z":2}"#,
    );
    reads(r#"{"limit":4,"z":2,"new":[],"a":1,"from":3}"#, around(PAGE));
    refuses::<Around<Page>>(
        r#"{"a":1,"from":3,"z":2}"#,
        r#"the key "count" is missing"#,
        ROOT,
    );
    refuses::<Around<Page>>(r#"{"a":1,"from":-3}"#, "from: -3 does not fit u8", "-3");
    refuses::<Around<Page>>(
        r#"{"a":1,"from":3,"count":4,"limit":5,"z":2}"#,
        r#"the key "limit" comes twice"#,
        r#""limit""#,
    );
}

#[test]
fn a_map_gets_the_keys_that_no_earlier_part_took() {
    both(around(map("k")), r#"{"a":1,"k":9,"z":2}"#);
    both(around(Map::new()), r#"{"a":1,"z":2}"#);
    both(two(PAGE, map("k")), r#"{"from":3,"count":4,"k":9}"#);
    reads(r#"{"limit":4,"k":9,"from":3}"#, two(PAGE, map("k")));
    both(two(External::Unit, map("k")), r#"{"Unit":null,"k":9}"#);
    both(
        two(Tagged::Paged(PAGE), map("k")),
        r#"{"type":"Paged","from":3,"count":4,"k":9}"#,
    );
    both(two(map("k"), Map::new()), r#"{"k":9}"#);
    refuses::<Around<Dict>>(
        r#"{"a":1,"k":1,"k":2,"z":2}"#,
        r#"the key "k" comes twice"#,
        r#""k""#,
    );
}

#[test]
fn each_kind_of_enum_can_be_flattened() {
    both(around(External::Unit), r#"{"a":1,"Unit":null,"z":2}"#);
    both(
        around(External::Paged(PAGE)),
        r#"{"a":1,"Paged":{"from":3,"count":4},"z":2}"#,
    );
    reads(
        r#"{"new":0,"z":2,"Unit":null,"a":1}"#,
        around(External::Unit),
    );
    both(around(Tagged::Unit), r#"{"a":1,"type":"Unit","z":2}"#);
    both(
        around(Untagged::Paged(PAGE)),
        r#"{"a":1,"from":3,"count":4,"z":2}"#,
    );
    refuses::<Around<External>>(
        r#"{"a":1,"z":2}"#,
        r#"no key names a variant, expected "Unit" or "Paged""#,
        ROOT,
    );
}

#[test]
fn an_option_is_none_only_if_none_of_its_keys_is_there() {
    let bare = r#"{"a":1,"z":2}"#;
    both(around(None::<Page>), bare);
    both(around(None::<Map>), bare);
    both(around(None::<External>), bare);
    both(around(None::<Tagged>), bare);
    both(around(None::<Untagged>), bare);
    both(around(Some(PAGE)), r#"{"a":1,"from":3,"count":4,"z":2}"#);
    both(two(None::<External>, map("k")), r#"{"k":9}"#);
    both(two(None::<Untagged>, map("k")), r#"{"k":9}"#);

    let partial = r#"{"a":1,"from":3,"z":2}"#;
    refuses::<Around<Option<Page>>>(partial, r#"the key "count" is missing"#, ROOT);
    let message = r#"no variant fits, and the closest is `Range`: the key "to" is missing"#;
    refuses::<Around<Option<Untagged>>>(partial, message, ROOT);
    let message = r#"type: unknown variant "New", expected "Unit" or "Paged""#;
    refuses::<Around<Option<Tagged>>>(r#"{"a":1,"type":"New"}"#, message, r#""New""#);
}

#[test]
fn what_is_undefined_has_no_entries() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(untagged)]
    enum Paging {
        Off,
        On(Page),
    }

    let bare = r#"{"a":1,"z":2}"#;
    both(around(()), bare);
    both(around(PhantomData::<u8>), bare);
    both(around(Paging::Off), bare);
    both(
        around(Paging::On(PAGE)),
        r#"{"a":1,"from":3,"count":4,"z":2}"#,
    );
    let message = r#"no variant fits, and the closest is `On`: the key "count" is missing"#;
    refuses::<Around<Paging>>(r#"{"a":1,"from":3,"z":2}"#, message, ROOT);
}

#[test]
fn what_would_not_read_back_is_not_written() {
    cannot_write(
        &around(map("z")),
        r#"a flattened part has the key "z", which belongs to another field"#,
    );
    cannot_write(
        &two(PAGE, PAGE),
        r#"a flattened part has the key "from", which belongs to another field"#,
    );
    cannot_write(
        &around(Some(Map::new())),
        "a flattened `Some` has no entries, so it would be read back as `None`",
    );
    cannot_write(
        &[around(vec![1])],
        "[0]: a flattened field, or the payload under a `tag`, must be a dictionary",
    );
    refuses::<Around<u8>>(
        r#"{"a":1,"z":2}"#,
        "expected an integer, found a dictionary",
        ROOT,
    );
}

#[test]
fn parts_nest() {
    let value = || {
        around(two(
            Some(two(PAGE, External::Unit)),
            two(Tagged::Unit, map("k")),
        ))
    };
    both(
        value(),
        r#"{"a":1,"from":3,"count":4,"Unit":null,"type":"Unit","k":9,"z":2}"#,
    );
    reads(
        r#"{"z":2,"k":9,"type":"Unit","Unit":null,"count":4,"from":3,"a":1}"#,
        value(),
    );
}

#[test]
fn a_part_may_hold_dictionaries_with_parts_of_their_own() {
    let inner = BTreeMap::from([('k', around(map("k")))]);
    both(around(inner), r#"{"a":1,"k":{"a":1,"k":9,"z":2},"z":2}"#);
}

#[test]
fn a_failed_untagged_variant_gives_its_keys_back() {
    let value = two(
        Untagged::Paged(PAGE),
        BTreeMap::from([("to".to_owned(), 'x')]),
    );
    both(value, r#"{"from":3,"count":4,"to":"x"}"#);
}

#[test]
fn variants_may_have_parts() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(untagged)]
    enum Query {
        Paged {
            #[bdsp(flatten)]
            page: Page,
        },
        Other {
            #[bdsp(rest)]
            rest: Map,
        },
    }

    both(
        [
            Query::Paged { page: PAGE },
            Query::Other { rest: map("from") },
        ],
        r#"[{"from":3,"count":4},{"from":9}]"#,
    );
}

#[test]
fn rest_gets_the_unclaimed_keys_wherever_it_stands() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Open {
        #[bdsp(rest)]
        rest: Dict,
        id: u8,
        #[bdsp(flatten)]
        page: Page,
    }

    let open = || Open {
        rest: Dict::from_iter([("y", Value::Undefined), ("x", vec![1].into())]),
        id: 1,
        page: PAGE,
    };
    both(open(), r#"{"y":null,"x":[1],"id":1,"from":3,"count":4}"#);
    reads(r#"{"id":1,"y":null,"limit":4,"x":[1],"from":3}"#, open());
}

#[test]
fn parts_borrow_from_the_input() {
    let document = r#"{"a":1,"k":"v","z":2}"#;
    let value = around(BTreeMap::from([("k", "v")]));
    writes(&value, document);
    assert_eq!(
        from_slice::<Around<BTreeMap<&str, &str>>>(&bytes(document)).unwrap(),
        value
    );
}

#[test]
fn a_part_may_have_with_and_skip_if() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(omit_none)]
    struct Query {
        #[bdsp(flatten, with = "itself")]
        page: Option<Page>,
        #[bdsp(rest, skip_if = "Map::is_empty")]
        rest: Map,
    }

    both(
        Query {
            page: None,
            rest: Map::new(),
        },
        "{}",
    );
    both(
        Query {
            page: Some(PAGE),
            rest: map("k"),
        },
        r#"{"from":3,"count":4,"k":9}"#,
    );
}

#[test]
fn deny_unknown_fields_knows_the_keys_of_all_parts() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(deny_unknown_fields)]
    struct Strict<T> {
        id: u8,
        #[bdsp(flatten)]
        part: T,
    }

    both(
        Strict { id: 5, part: PAGE },
        r#"{"id":5,"from":3,"count":4}"#,
    );
    both(
        around(Strict {
            id: 5,
            part: External::Unit,
        }),
        r#"{"a":1,"id":5,"Unit":null,"z":2}"#,
    );
    refuses::<Strict<Page>>(
        r#"{"id":5,"from":3,"new":0,"count":4}"#,
        r#"unknown key "new""#,
        r#""new""#,
    );
    refuses::<Around<Strict<()>>>(
        r#"{"a":1,"id":5,"z":2,"new":0}"#,
        r#"unknown key "new""#,
        r#""new""#,
    );
}

#[test]
fn a_record_may_have_many_parts() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Empty;

    let four = || two(two(Empty, Empty), two(Empty, Empty));
    let value = two(two(four(), four()), two(Untagged::Paged(PAGE), map("k")));
    both(value, r#"{"from":3,"count":4,"k":9}"#);
}
