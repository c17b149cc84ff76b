//! `flatten`, where serde lets several parts read one key.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value as Json, json};

use crate::oracle::check;

type Map = BTreeMap<String, Json>;

adopt! {
    struct Page { from: u8, count: Option<u8> }

    struct Sparse { #[serde(skip_serializing_if = "Option::is_none")] note: Option<String> }

    #[serde(deny_unknown_fields)]
    struct Strict { level: i8 }

    struct Nested { inner: bool, #[serde(flatten)] page: Page }

    enum External { Unit, Size(u8), Named { a: u8 } }

    #[serde(tag = "t")]
    enum Internal { A { from: u8 }, B }

    #[serde(tag = "t", content = "c")]
    enum Adjacent { A(u8), B }

    #[serde(untagged)]
    enum Untagged { Strict(Strict), Page(Page) }

    struct Newtype(Page);
}

/// Has serde's traits alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Foreign {
    level: i8,
}

/// Checks a struct with these two parts. Its schema is not asked for, as one has a single owner for each key.
macro_rules! pairs {
    ($($test:ident: $first:ty, $second:ty => $samples:tt)*) => {$(
        #[test]
        fn $test() {
            adopt! {
                struct Host { id: u8, #[serde(flatten)] first: $first, #[serde(flatten)] second: $second }
            }
            crate::oracle::check_bytes::<Host>(json!($samples));
        }
    )*};
}

pairs! {
    struct_then_map: Page, Map => [{"id": 1, "from": 2, "count": 3, "x": 4}]
    map_then_struct: Map, Sparse => [{"id": 1, "note": "a", "x": 4}]
    optional_parts: Option<Page>, Option<Sparse> => [{"id": 1, "from": 2, "note": "a"}, {"id": 1, "count": 3}]
    denying_parts: Strict, Page => [{"id": 1, "level": 1, "from": 2, "x": 4}]
    foreign_parts: Foreign, Map => [{"id": 1, "level": 1, "x": 4}]
    optional_foreign_part: Option<Foreign>, Json => [{"id": 1, "level": 1}, {"id": 1, "x": 4}]
    nested_parts: Box<Nested>, Map => [{"id": 1, "inner": true, "from": 2, "x": 4}]
    external_enum: External, Map => [{"id": 1, "Size": 2, "x": 4}, {"id": 1, "Unit": null}, {"id": 1, "Named": {"a": 1}}]
    internal_enum: Internal, Page => [{"id": 1, "t": "A", "from": 2}, {"id": 1, "t": "B", "from": 2}]
    adjacent_enum: Adjacent, Map => [{"id": 1, "t": "A", "c": 2, "x": 4}, {"id": 1, "t": "B"}]
    untagged_enum: Sparse, Untagged => [{"id": 1, "note": "a", "level": 1}, {"id": 1, "level": 1, "from": 2}]
    newtype_and_unit: Newtype, () => [{"id": 1, "from": 2}]
}

#[test]
fn a_denying_host() {
    adopt! {
        #[serde(deny_unknown_fields)]
        struct Host { id: u8, #[serde(flatten)] page: Page }
    }
    check::<Host>(json!([{"id": 1, "from": 2, "count": 3}]));
}

#[test]
fn a_function_sees_the_keys_and_leaves_them() {
    fn extensions<'de, D: Deserializer<'de>>(input: D) -> Result<Map, D::Error> {
        let mut all = Map::deserialize(input)?;
        all.retain(|key, _| key.starts_with("x-"));
        Ok(all)
    }
    adopt! {
        #[serde(tag = "in")]
        enum Parameter {
            Query { #[serde(flatten)] page: Page, #[serde(flatten, deserialize_with = "extensions")] more: Map },
        }
    }
    check::<Parameter>(json!([{"in": "Query", "from": 1, "x-a": 2, "b": 3}]));
}
