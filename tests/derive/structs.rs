//! The attributes of structs and fields.

use std::marker::PhantomData;
use std::net::Ipv4Addr;

use bdsp_runtime::{Bdsp, ErrorKind};

use crate::support::{ROOT, both, bytes, itself, reads, refuses, writes};

#[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
struct Point {
    x: i32,
    y: i32,
}

#[test]
fn fields_are_written_in_order_and_read_in_any() {
    let point = Point { x: 1, y: 2 };
    both(point, r#"{"x":1,"y":2}"#);
    reads(r#"{"y":2,"x":1}"#, point);
    reads(r#"{"a":[{}],"x":1,"xx":null,"y":2,"":"z"}"#, point);
    refuses::<Vec<Point>>(
        r#"[{"y":2}]"#,
        r#"[0]: the key "x" is missing"#,
        r#"{"y":2}"#,
    );
    refuses::<Point>("[1,2]", "expected a dictionary, found a list", ROOT);
}

#[test]
fn rename_all_gives_the_names_that_serde_gives() {
    macro_rules! case {
        ($($rule:literal $field:literal $variant:literal)*) => {$({
            #[derive(Bdsp, Debug, PartialEq)]
            #[bdsp(rename_all = $rule, rename_all_fields = $rule)]
            enum Enum {
                Ipv4Route { next_hop_2: u8 },
            }

            #[derive(Bdsp, Debug, PartialEq)]
            #[bdsp(rename_all = $rule)]
            struct Struct {
                next_hop_2: u8,
                #[bdsp(rename = "as_Given")]
                own_name: u8,
            }

            both(Enum::Ipv4Route { next_hop_2: 1 }, &format!("{{{:?}:{{{:?}:1}}}}", $variant, $field));
            both(Struct { next_hop_2: 1, own_name: 2 }, &format!(r#"{{{:?}:1,"as_Given":2}}"#, $field));
        })*};
    }

    case! {
        "lowercase" "next_hop_2" "ipv4route"
        "UPPERCASE" "NEXT_HOP_2" "IPV4ROUTE"
        "PascalCase" "NextHop2" "Ipv4Route"
        "camelCase" "nextHop2" "ipv4Route"
        "snake_case" "next_hop_2" "ipv4_route"
        "SCREAMING_SNAKE_CASE" "NEXT_HOP_2" "IPV4_ROUTE"
        "kebab-case" "next-hop-2" "ipv4-route"
        "SCREAMING-KEBAB-CASE" "NEXT-HOP-2" "IPV4-ROUTE"
    }
}

#[test]
fn a_key_may_be_any_text() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Odd {
        #[bdsp(rename = "")]
        empty: u8,
        #[bdsp(rename = "a \"b\"\\\n\0é'")]
        escaped: u8,
        #[bdsp(rename = "a key of more than sixteen bytes, A, with the same ends")]
        long_a: u8,
        #[bdsp(rename = "a key of more than sixteen bytes, B, with the same ends")]
        long_b: u8,
    }

    let odd = || Odd {
        empty: 1,
        escaped: 2,
        long_a: 3,
        long_b: 4,
    };
    let mut entries = [
        r#""":1"#,
        r#""a \"b\"\\\n\u0000é'":2"#,
        r#""a key of more than sixteen bytes, A, with the same ends":3"#,
        r#""a key of more than sixteen bytes, B, with the same ends":4"#,
    ];
    both(odd(), &format!("{{{}}}", entries.join(",")));
    entries.reverse();
    reads(&format!("{{{}}}", entries.join(",")), odd());
}

#[test]
fn a_key_may_need_two_bytes_of_size() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Long {
        #[bdsp(
            rename = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef\
                         0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef\
                         0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef\
                         0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef"
        )]
        v: u8,
    }

    both(
        Long { v: 1 },
        &format!(r#"{{"{}":1}}"#, "0123456789abcdef".repeat(16)),
    );
}

#[test]
fn aliases_are_read_and_never_written() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct User {
        #[bdsp(alias = "login", alias = "nick")]
        name: char,
        age: u8,
    }

    both(User { name: 'a', age: 1 }, r#"{"name":"a","age":1}"#);
    reads(r#"{"login":"a","age":1}"#, User { name: 'a', age: 1 });
    reads(r#"{"age":1,"nick":"a"}"#, User { name: 'a', age: 1 });

    let cut_short = bdsp_runtime::from_slice::<User>(b"\x44\x09\x0c\x04nick\x0c\x05a").unwrap_err();
    assert_eq!(cut_short.path().to_string(), "nick");
}

#[test]
fn a_default_is_the_trait_a_function_or_an_expression() {
    const PORT: u16 = 80;

    fn seven() -> u8 {
        7
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Config<'a> {
        #[bdsp(default)]
        list: Vec<u16>,
        #[bdsp(default = "seven")]
        function: u8,
        #[bdsp(default = -1.5)]
        number: f64,
        #[bdsp(default = PORT + 1, rename = "sum")]
        constant: u16,
        #[bdsp(default = "a, b".into())]
        text: String,
        #[bdsp(default = ("c"))]
        borrowed: &'a str,
        #[bdsp(default = b"d")]
        slice: &'a [u8],
        #[bdsp(default = [1, 2])]
        array: [u16; 2],
        #[bdsp(default = vec![Point { x: 1, y: 2 }])]
        points: Vec<Point>,
        #[bdsp(default = std::collections::BTreeMap::<u8, u8>::from([(1, 2)]))]
        map: std::collections::BTreeMap<u8, u8>,
        #[bdsp(default = Some(3))]
        optional: Option<u8>,
    }

    let input = bytes("{}");
    writes(
        &bdsp_runtime::from_slice::<Config<'_>>(&input).unwrap(),
        r#"{"list":[],"function":7,"number":-1.5,"sum":81,"text":"a, b","borrowed":"c","slice":{"$binary":"ZA=="},
            "array":[1,2],"points":[{"x":1,"y":2}],"map":{"1":2},"optional":3}"#,
    );
    let input = bytes(r#"{"optional":null,"function":1}"#);
    let config: Config<'_> = bdsp_runtime::from_slice(&input).unwrap();
    assert_eq!((config.optional, config.function), (None, 1));
}

#[test]
fn the_default_of_a_struct_fills_missing_and_skipped_fields() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(default)]
    struct Server {
        host: String,
        port: u16,
        #[bdsp(default = 9)]
        retries: u8,
        #[bdsp(skip)]
        address: Ipv4Addr,
    }

    impl Default for Server {
        fn default() -> Self {
            Self {
                host: "h".into(),
                port: 80,
                retries: 1,
                address: Ipv4Addr::BROADCAST,
            }
        }
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(default = "Self::unit")]
    struct Scale(u8, u8);

    impl Scale {
        fn unit() -> Self {
            Self(1, 1)
        }
    }

    reads(
        r#"{"port":1}"#,
        Server {
            port: 1,
            retries: 9,
            ..Server::default()
        },
    );
    reads("[5]", Scale(5, 1));
}

#[test]
fn a_skipped_field_is_neither_written_nor_read() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Cached {
        #[bdsp(skip, default = Ipv4Addr::BROADCAST)]
        address: Ipv4Addr,
        id: u8,
        #[bdsp(skip)]
        hits: u8,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    struct Tuple(u8, #[bdsp(skip)] PhantomData<Ipv4Addr>, u8);

    let cached = |hits| Cached {
        address: Ipv4Addr::BROADCAST,
        id: 1,
        hits,
    };
    writes(&cached(5), r#"{"id":1}"#);
    reads(r#"{"id":1,"hits":5}"#, cached(0));
    both(Tuple(1, PhantomData, 2), "[1,2]");
}

#[test]
fn skip_if_leaves_a_field_out() {
    #[derive(Bdsp, Debug, Default, PartialEq)]
    #[bdsp(default)]
    struct Sparse {
        #[bdsp(skip_if = "Vec::is_empty")]
        list: Vec<u16>,
        #[bdsp(skip_if = "str::is_empty")]
        text: String,
        #[bdsp(skip_if = "Option::is_none")]
        maybe: Option<u8>,
        #[bdsp(skip_if = "std::ops::Not::not")]
        flag: bool,
    }

    both(Sparse::default(), "{}");
    let full = Sparse {
        list: vec![1],
        text: "a".into(),
        maybe: Some(2),
        flag: true,
    };
    both(full, r#"{"list":[1],"text":"a","maybe":2,"flag":true}"#);
}

#[test]
fn omit_none_leaves_out_every_kind_of_option() {
    type Hidden = Option<u8>;

    #[derive(Bdsp, Debug, Default, PartialEq)]
    #[bdsp(omit_none)]
    struct Patch {
        plain: Option<u8>,
        hidden: Hidden,
        boxed: Box<Option<u8>>,
        #[bdsp(with = "itself")]
        with: Hidden,
        twice: Option<Option<u8>>,
        unit: (),
    }

    both(Patch::default(), r#"{"unit":null}"#);
    let full = Patch {
        plain: Some(1),
        hidden: Some(2),
        boxed: Box::new(Some(3)),
        with: Some(4),
        twice: Some(None),
        unit: (),
    };
    both(
        full,
        r#"{"plain":1,"hidden":2,"boxed":3,"with":4,"twice":null,"unit":null}"#,
    );
}

#[test]
fn omit_none_keeps_the_key_of_a_none_whose_default_is_some() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(omit_none, default)]
    struct Settings<T> {
        whole: Option<u8>,
        #[bdsp(default = Some(2))]
        own: Option<u8>,
        #[bdsp(with = "itself")]
        with: Option<u8>,
        none: Option<T>,
    }

    impl<T: From<u8>> Default for Settings<T> {
        fn default() -> Self {
            Self {
                whole: Some(1),
                own: None,
                with: Some(3),
                none: None,
            }
        }
    }

    let settings = Settings::<u8> {
        whole: None,
        own: None,
        with: None,
        none: None,
    };
    both(settings, r#"{"whole":null,"own":null,"with":null}"#);
}

#[test]
fn a_list_layout_tolerates_missing_and_extra_trailing_fields() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "list")]
    struct Row {
        id: u8,
        note: Option<char>,
        #[bdsp(default = 5)]
        count: u8,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "list")]
    struct Growing(u8);

    both(
        Row {
            id: 1,
            note: None,
            count: 2,
        },
        "[1,null,2]",
    );
    reads(
        "[1]",
        Row {
            id: 1,
            note: None,
            count: 5,
        },
    );
    reads(
        r#"[1,"a",2,{"new":[]}]"#,
        Row {
            id: 1,
            note: Some('a'),
            count: 2,
        },
    );
    refuses::<Row>("[]", "the list ends before item 0, the field `id`", ROOT);
    refuses::<Row>("[1,2]", "[1]: expected a string, found an integer", "2");
    both(Growing(1), "[1]");
    reads("[1,2]", Growing(1));
}

#[test]
fn deny_unknown_fields_refuses_other_keys_and_items() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "dict", deny_unknown_fields)]
    struct Strict {
        a: u8,
        b: Option<u8>,
        #[bdsp(skip)]
        c: u8,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(layout = "list", deny_unknown_fields)]
    struct StrictRow {
        a: u8,
    }

    reads(
        r#"{"b":2,"a":1}"#,
        Strict {
            a: 1,
            b: Some(2),
            c: 0,
        },
    );
    for document in [
        r#"{"c":3,"a":1}"#,
        r#"{"a":1,"c":3}"#,
        r#"{"a":1,"b":2,"c":3}"#,
        r#"{"b":2,"a":1,"c":3}"#,
    ] {
        let error = refuses::<Strict>(
            document,
            r#"unknown key "c", expected "a" or "b""#,
            r#""c""#,
        );
        assert_eq!(error.kind(), ErrorKind::UnknownKey);
    }
    refuses::<StrictRow>(
        "[1,2]",
        "expected a list of length 1, found one of length 2",
        ROOT,
    );
}

#[test]
fn encode_only_takes_any_reference() {
    #[derive(Bdsp)]
    #[bdsp(encode_only)]
    struct Report<'a, T: ?Sized> {
        points: &'a [Point],
        names: &'a [&'static str],
        last: T,
    }

    let report: &Report<'_, [u16]> = &Report {
        points: &[Point { x: 1, y: 2 }],
        names: &["a"],
        last: [3],
    };
    writes(
        report,
        r#"{"points":[{"x":1,"y":2}],"names":["a"],"last":[3]}"#,
    );
}

#[test]
fn crate_names_a_reexport_of_the_runtime() {
    mod facade {
        pub(super) use bdsp_runtime as wire;
    }

    #[derive(facade::wire::Bdsp, Debug, PartialEq)]
    #[bdsp(crate = "crate::structs::runtime")]
    struct Id {
        id: u8,
    }

    both(Id { id: 1 }, r#"{"id":1}"#);
}

use bdsp_runtime as runtime;
