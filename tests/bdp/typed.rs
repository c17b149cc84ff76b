//! Derived types as packages.

use std::collections::BTreeMap;

use bdsp_formats::bdp;
use bdsp_runtime::{Bdsp, BdspSchema};

use crate::package;

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
enum Role {
    Reader,
    Owner,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct Profile {
    motto: Option<String>,
}

#[derive(Bdsp, BdspSchema, Debug, PartialEq)]
struct User {
    name: String,
    role: Role,
    avatar: Vec<u8>,
    key: Option<[u8; 2]>,
    #[bdsp(flatten)]
    profile: Profile,
}

#[test]
fn bytes_stay_bytes_even_when_they_are_utf8() {
    let user = User {
        name: "ada".into(),
        role: Role::Owner,
        avatar: b"text".into(),
        key: Some(*b"ok"),
        profile: Profile { motto: None },
    };
    let bytes = bdp::to_vec(&user).unwrap();
    assert_eq!(
        bytes,
        package(&[
            ("name", "ada"),
            ("role", "Owner"),
            ("avatar", "text"),
            ("key", "ok")
        ])
    );
    assert_eq!(bdp::from_slice::<User>(&bytes).unwrap(), user);

    let files = BTreeMap::from([(1_u32, b"text".to_vec()), (2, vec![0xff])]);
    assert_eq!(
        bdp::from_slice::<BTreeMap<u32, Vec<u8>>>(&bdp::to_vec(&files).unwrap()).unwrap(),
        files
    );
}

#[test]
fn entries_come_in_any_order_among_unknown_ones() {
    let user: User = bdp::from_slice(&package(&[
        ("avatar", ""),
        ("new", "x"),
        ("role", "Reader"),
        ("name", ""),
    ]))
    .unwrap();
    assert_eq!((user.role, user.key), (Role::Reader, None));
}

#[test]
fn none_is_left_out_only_where_it_would_come_back() {
    #[derive(Bdsp, BdspSchema)]
    struct Defaulted {
        #[bdsp(default = Some(String::from("en")))]
        a: Option<String>,
    }
    #[derive(Bdsp, BdspSchema)]
    struct Patch {
        a: Option<Option<String>>,
    }
    let map = BTreeMap::from([("a".to_owned(), None::<String>)]);
    for outcome in [
        bdp::to_vec(&Defaulted { a: None }),
        bdp::to_vec(&Patch { a: Some(None) }),
        bdp::to_vec(&map),
    ] {
        assert_eq!(
            outcome.unwrap_err().to_string(),
            "a: a BDP value is a string or binary, not null"
        );
    }
}

#[test]
fn a_misfit_names_its_entry() {
    let error = bdp::to_vec(&BTreeMap::from([("age".to_owned(), 36_u8)])).unwrap_err();
    assert_eq!(
        error.to_string(),
        "age: a BDP value is a string or binary, not an integer"
    );

    let read = |bytes: &[u8]| bdp::from_slice::<Profile>(bytes).unwrap_err().to_string();
    assert_eq!(
        read(b"BDP\x11\x05motto\x01\xff"),
        "motto: expected a string, found binary"
    );
    assert!(read(b"BDP\x11\x01\xff\x00").ends_with("expected a name that is UTF-8"));
    assert!(read(&package(&[("motto", "1"), ("motto", "2")])).contains("motto"));
}
