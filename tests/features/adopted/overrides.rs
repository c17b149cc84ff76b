//! `#[bdsp]` beside `#[serde]`.

use bdsp_runtime::Bdsp;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::fields::text;
use crate::oracle::{read, written};

#[test]
fn an_own_attribute_wins() {
    adopt! {
        #[serde(rename_all = "UPPERCASE")]
        #[bdsp(rename_all = "camelCase", omit_none)]
        struct Record {
            #[serde(rename = "a")] #[bdsp(rename = "b")] first: u8,
            #[serde(with = "text")] #[bdsp(skip)] second: u8,
            owner_id: Option<uuid::Uuid>,
            levels: Vec<Level>,
            point: Point,
        }

        #[serde(tag = "t")]
        #[bdsp(repr)]
        enum Level { #[serde(rename = "low")] Low = 3 }

        #[bdsp(layout = "list")]
        struct Point { #[serde(skip_serializing_if = "Option::is_none")] x: Option<u8>, y: u8 }
    }
    let document = json!({"b": 1, "levels": [3], "point": [null, 2]});
    assert_eq!(written(read::<Record>(document.clone()).unwrap()), document);
}

#[test]
fn serde_false_ignores_them() {
    #[derive(Serialize, Bdsp)]
    #[bdsp(serde = false)]
    #[serde(rename_all = "UPPERCASE")]
    struct Record {
        id: u8,
    }

    assert_eq!(written(Record { id: 1 }), json!({"id": 1}));
}

/// This crate denies warnings.
#[test]
fn attributes_that_change_nothing_give_no_warning() {
    #[derive(Serialize, Deserialize, Bdsp)]
    #[serde(rename = "Other", rename_all = "snake_case", bound = "")]
    #[bdsp(omit_none)]
    struct Record<'a> {
        #[serde(borrow, default, alias = "old")]
        file_name: &'a str,
        #[serde(rename = "k", skip_serializing_if = "Option::is_none")]
        #[bdsp(rename = "k")]
        kind: Option<Id>,
    }

    #[derive(Serialize, Deserialize, Bdsp)]
    #[serde(transparent)]
    struct Id(u8);

    let record = Record {
        file_name: "a",
        kind: Some(Id(1)),
    };
    assert_eq!(written(record), json!({"file_name": "a", "k": 1}));
}

#[test]
fn serde_functions_in_own_attributes() {
    #[derive(Bdsp)]
    struct Record {
        #[bdsp(
            serialize_with = "text::serialize",
            deserialize_with = "text::deserialize"
        )]
        id: u8,
    }

    assert_eq!(
        written(read::<Record>(json!({"id": "1"})).unwrap()),
        json!({"id": "1"})
    );
}
