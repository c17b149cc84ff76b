//! What `BdspSchema` makes of the attributes that serde has, in either spelling.

use bdsp_runtime::schema::Schema;
use bdsp_runtime::{Bdsp, BdspSchema};

use crate::fields::text;

#[track_caller]
fn describes<T: BdspSchema>(expected: &str) {
    assert_eq!(
        T::schema().to_string(),
        Schema::parse(expected).unwrap().to_string()
    );
}

#[test]
fn what_the_bridge_writes_is_any() {
    adopt! {
        #[serde(rename_all = "camelCase")]
        struct Record {
            #[serde(default, skip_serializing_if = "Vec::is_empty")] all_kinds: Vec<Kind>,
            owner: Option<uuid::Uuid>,
            #[serde(with = "text")] id: u8,
            #[serde(skip)] password: String,
        }

        enum Kind { Lib, #[serde(untagged)] Other(String) }
    }
    describes::<Record>(
        "struct Record { @omit_empty allKinds: list<Kind> = [], owner: any?, id: any }
         enum Kind { Lib, @untagged Other(string) }",
    );
}

#[test]
fn a_type_that_is_only_read_is_described_by_that() {
    #[derive(serde::Deserialize, Bdsp, BdspSchema)]
    #[bdsp(serde)]
    struct Config {
        #[serde(rename(deserialize = "port"))]
        _number: u16,
    }

    describes::<Config>("struct Config { port: u16 }");
}

#[test]
fn own_attributes() {
    use bdsp_runtime::serde::{decode, encode};

    #[derive(Bdsp, BdspSchema)]
    #[bdsp(tag = "t", content = "c", deny_unknown_fields)]
    enum Event {
        Id(Id),
        #[bdsp(rename(encode = "out", decode = "in"))]
        Renamed(Point),
        #[bdsp(skip)]
        _Skipped,
    }

    #[derive(Bdsp, BdspSchema)]
    #[bdsp(transparent)]
    struct Id {
        number: u32,
    }

    #[derive(Bdsp, BdspSchema)]
    #[bdsp(tag = "type")]
    struct Point {
        #[bdsp(encode_with = "encode")]
        x: u8,
        #[bdsp(decode_with = "decode")]
        y: u8,
        #[bdsp(skip_deserializing)]
        z: u8,
        #[bdsp(skip_serializing)]
        #[allow(dead_code)]
        w: Option<u8>,
    }

    describes::<Event>(
        r#"@tag("t") @content("c") @deny_unknown_fields enum Event { Id(Id), @alias("in") out(Point) }
           struct Id(u32);
           @tag("type") enum Point {
               Point {
                   x: any,
                   y: u8,
                   z: u8 = 0,
                   /// In Rust it may be left out, under a rule that a schema cannot spell.
                   w: u8?,
               },
           }"#,
    );
}
