//! How each Rust type is written and read.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, UNIX_EPOCH};

use bdsp_runtime::{Bdsp, DateTime, Value, from_slice};

use crate::support::{ROOT, both, bytes, cannot_write, reads, refuses, writes, writes_bytes};

#[derive(Bdsp, Debug, PartialEq)]
struct One<T> {
    v: T,
}

#[test]
fn integers_take_the_narrowest_width_whatever_their_type() {
    both(
        (0u8, u8::MAX, u16::MAX, u32::MAX, u64::MAX, 7usize),
        "[0,255,65535,4294967295,18446744073709551615,7]",
    );
    both(
        (i8::MIN, i16::MIN, i32::MIN, i64::MIN, -7isize),
        "[-128,-32768,-2147483648,-9223372036854775808,-7]",
    );
    both(
        [127i64, 128, 255, 256, -128, -129],
        "[127,128,255,256,-128,-129]",
    );
    both(
        (u128::from(u64::MAX), i128::from(i64::MIN)),
        "[18446744073709551615,-9223372036854775808]",
    );
    both((NonZero::<u8>::MAX, NonZero::<i16>::MIN), "[255,-32768]");
}

#[test]
fn integers_that_do_not_fit_are_errors() {
    cannot_write(
        &One { v: 1u128 << 64 },
        "v: 18446744073709551616 does not fit the 64 bits of a BDSP integer",
    );
    cannot_write(
        &[i128::from(i64::MIN) - 1],
        "[0]: -9223372036854775809 does not fit the 64 bits of a BDSP integer",
    );
    refuses::<One<NonZero<u32>>>(r#"{"v":0}"#, "v: 0 does not fit NonZero<u32>", "0");
    refuses::<One<i64>>(
        r#"{"v":9223372036854775808}"#,
        "v: 9223372036854775808 does not fit i64",
        "9223372036854775808",
    );
    refuses::<One<u8>>(
        r#"{"v":"1"}"#,
        "v: expected an integer, found a string",
        r#""1""#,
    );
}

#[test]
fn floats_keep_their_width_and_read_any_number() {
    writes_bytes(&[1.5f32], b"\x54\x05\x02\x00\x00\xc0\x3f");
    both([1.0, f64::INFINITY], r#"[1.0,{"$float":"Infinity"}]"#);
    reads("[0.1,16777217,-3]", [0.1f32, 16_777_216.0, -3.0]);
    refuses::<One<f32>>(r#"{"v":1e300}"#, "v: 1e300 does not fit f32", "1e300");
    refuses::<One<f64>>(
        r#"{"v":true}"#,
        "v: expected a number, found a boolean",
        "true",
    );
}

#[test]
fn text_is_a_string() {
    both(
        (
            String::from("é"),
            '😀',
            Box::<str>::from(""),
            Rc::<str>::from("r"),
            Arc::<str>::from("a"),
        ),
        r#"["é","😀","","r","a"]"#,
    );
    refuses::<One<char>>(
        r#"{"v":"ab"}"#,
        r#"v: expected one character, found "ab""#,
        r#""ab""#,
    );
}

#[test]
fn strings_and_bytes_are_borrowed_at_any_depth() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Borrows<'a, 'b> {
        text: &'a str,
        data: &'b [u8],
        deep: Vec<Option<One<Cow<'a, str>>>>,
        map: BTreeMap<&'a str, Cow<'b, [u8]>>,
    }

    let document = r#"{"text":"a","data":{"$binary":"AQ=="},"deep":[{"v":"b"}],"map":{"k":{"$binary":"Ag=="}}}"#;
    let input = bytes(document);
    let read: Borrows<'_, '_> = from_slice(&input).unwrap();
    assert_eq!((read.text, read.data), ("a", &[1][..]));
    assert!(matches!(
        read.deep[..],
        [Some(One {
            v: Cow::Borrowed("b")
        })]
    ));
    assert!(matches!(read.map["k"], Cow::Borrowed([2])));
    writes(&read, document);
}

#[test]
fn a_static_cow_reads_a_copy() {
    type Text = Cow<'static, str>;

    #[derive(Bdsp, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Name(Cow<'static, str>);

    #[derive(Bdsp, Debug, PartialEq)]
    struct Labels<T> {
        text: Cow<'static, str>,
        data: Cow<'static, [u8]>,
        patch: Option<Option<Cow<'static, str>>>,
        list: Cow<'static, [Cow<'static, str>]>,
        pairs: Vec<(Cow<'static, str>, T)>,
        set: BTreeSet<Cow<'static, str>>,
        boxed: Box<[Cow<'static, str>]>,
        names: BTreeMap<Name, u8>,
        by_id: BTreeMap<u8, Cow<'static, str>>,
        #[bdsp(flatten)]
        rest: HashMap<Cow<'static, str>, T>,
    }

    let labels = Labels {
        text: Text::from("a"),
        data: Cow::Borrowed(&[1]),
        patch: Some(None),
        list: vec!["b".into()].into(),
        pairs: vec![("c".into(), 1)],
        set: ["d".into()].into(),
        boxed: ["e".into()].into(),
        names: [(Name("f".into()), 2)].into(),
        by_id: [(3, "g".into())].into(),
        rest: [("h".into(), 4)].into(),
    };
    both(
        labels,
        r#"{"text":"a","data":{"$binary":"AQ=="},"patch":null,"list":["b"],"pairs":[["c",1]],"set":["d"],
            "boxed":["e"],"names":{"f":2},"by_id":{"3":"g"},"h":4}"#,
    );
}

#[test]
fn bytes_are_binary_however_they_are_spelled() {
    type Byte = u8;

    let document = r#"{"v":{"$binary":"AQI="}}"#;
    both(One::<Vec<Byte>> { v: vec![1, 2] }, document);
    both(One { v: [1u8, 2] }, document);
    both(One::<Box<[u8]>> { v: [1, 2].into() }, document);
    both(One::<Arc<[u8]>> { v: [1, 2].into() }, document);
    writes(&One { v: &[1u8, 2][..] }, document);
    both(One { v: vec![1i8, 2] }, r#"{"v":[1,2]}"#);
    refuses::<One<[u8; 3]>>(
        document,
        "v: expected binary of length 3, found one of length 2",
        r#"{"$binary":"AQI="}"#,
    );
}

#[test]
fn owned_bytes_also_read_a_list_of_integers() {
    let document = r#"{"v":[1,2]}"#;
    reads(document, One { v: vec![1u8, 2] });
    reads(document, One { v: [1u8, 2] });
    let input = bytes(document);
    assert_eq!(*from_slice::<One<Cow<'_, [u8]>>>(&input).unwrap().v, [1, 2]);
    let error = from_slice::<One<&[u8]>>(&input).unwrap_err();
    assert_eq!(
        error.to_string(),
        "v: expected binary, found a list at byte 5"
    );
    refuses::<One<Vec<u8>>>(r#"{"v":[1,256]}"#, "v[1]: 256 does not fit u8", "256");
}

#[test]
fn none_is_undefined_or_missing() {
    both(One { v: Some(1) }, r#"{"v":1}"#);
    both(One { v: None::<u8> }, r#"{"v":null}"#);
    reads("{}", One { v: None::<u8> });
    reads(
        "{}",
        One {
            v: Box::new(None::<u8>),
        },
    );
    both(vec![Some(1), None], "[1,null]");
    refuses::<One<Value>>("{}", r#"the key "v" is missing"#, ROOT);
}

#[test]
fn two_options_keep_three_states_apart() {
    both(
        One {
            v: None::<Option<u8>>,
        },
        "{}",
    );
    both(
        One {
            v: Some(None::<u8>),
        },
        r#"{"v":null}"#,
    );
    both(One { v: Some(Some(1)) }, r#"{"v":1}"#);
    both(
        One {
            v: Some(Box::new(None::<u8>)),
        },
        r#"{"v":null}"#,
    );
}

#[test]
fn a_some_that_would_come_back_as_none_is_an_error() {
    #[derive(Bdsp)]
    struct Maybe(Option<u8>);

    let message = "this `Some` is written as undefined, so it would be read back as `None`";
    cannot_write(&[Some(None::<u8>)], &format!("[0]: {message}"));
    cannot_write(
        &BTreeMap::from([(7, Some(None::<u8>))]),
        &format!("7: {message}"),
    );
    cannot_write(&One { v: Some(()) }, &format!("v: {message}"));
    cannot_write(
        &One {
            v: Some(Value::Undefined),
        },
        &format!("v: {message}"),
    );
    cannot_write(
        &One {
            v: Some(Maybe(None)),
        },
        &format!("v: {message}"),
    );
    cannot_write(
        &One {
            v: Some(Some(None::<u8>)),
        },
        &format!("v: {message}"),
    );
}

#[test]
fn collections_and_tuples_are_lists() {
    both(vec![1, 2], "[1,2]");
    both(VecDeque::from([1, 2]), "[1,2]");
    both(LinkedList::from([1, 2]), "[1,2]");
    both(BTreeSet::from([2, 1]), "[1,2]");
    both(HashSet::<_>::from([1]), "[1]");
    both([[1, 2], [3, 4]], "[[1,2],[3,4]]");
    both([0; 0], "[]");
    both((1, (true,), ()), "[1,[true],null]");
    writes(&BinaryHeap::from([1]), "[1]");
    assert_eq!(
        from_slice::<BinaryHeap<u16>>(&bytes("[2,1]"))
            .unwrap()
            .into_sorted_vec(),
        [1, 2]
    );
}

#[test]
fn arrays_and_tuples_need_their_exact_length() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Pair(u16, Option<u16>);

    both(Pair(1, None), "[1,null]");
    let too_long = "expected a list of length 2, found one of length 3";
    refuses::<[u16; 2]>("[1,2,3]", too_long, ROOT);
    refuses::<(u16, u16)>("[1,2,3]", too_long, ROOT);
    refuses::<Pair>("[1,2,3]", too_long, ROOT);
    let too_short = "expected a list of length 2, found one of length 1";
    refuses::<[u16; 2]>("[1]", too_short, ROOT);
    refuses::<(u16, Option<u16>)>("[1]", too_short, ROOT);
    refuses::<Pair>("[1]", "the list ends before item 1, the field `1`", ROOT);
}

#[derive(Bdsp, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[bdsp(rename_all = "lowercase")]
enum Side {
    Buy,
    #[bdsp(alias = "ask")]
    Sell,
}

#[test]
fn keys_are_strings_integers_and_unit_enums() {
    #[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[bdsp(repr)]
    enum Level {
        Low = -1,
    }

    both(HashMap::<_, _>::from([(String::new(), 1)]), r#"{"":1}"#);
    both(BTreeMap::from([('a', 1)]), r#"{"a":1}"#);
    both(
        BTreeMap::from([(-10, 1), (0, 2), (9, 3)]),
        r#"{"-10":1,"0":2,"9":3}"#,
    );
    both(
        BTreeMap::from([(u128::MAX, 1)]),
        &format!(r#"{{"{}":1}}"#, u128::MAX),
    );
    both(BTreeMap::from([(Side::Buy, 1)]), r#"{"buy":1}"#);
    both(BTreeMap::from([(Level::Low, 1)]), r#"{"-1":1}"#);
    refuses::<BTreeMap<u8, u8>>(
        r#"{"300":1}"#,
        r#"the key "300" does not fit u8"#,
        r#""300""#,
    );
    refuses::<BTreeMap<Side, u8>>(
        r#"{"sell":1,"ask":2}"#,
        r#"the key "ask" comes twice"#,
        r#""ask""#,
    );
}

#[test]
fn newtypes_and_conversions_of_keys_are_keys() {
    mod net {
        pub(super) type Port = u16;
    }

    #[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Port(net::Port);

    #[derive(Bdsp, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[bdsp(try_from = "u8", into = "u8")]
    struct Digit(char);

    impl TryFrom<u8> for Digit {
        type Error = &'static str;

        fn try_from(value: u8) -> Result<Self, Self::Error> {
            char::from_digit(value.into(), 10)
                .map(Self)
                .ok_or("not a digit")
        }
    }

    impl From<Digit> for u8 {
        fn from(digit: Digit) -> Self {
            digit.0 as u8 - b'0'
        }
    }

    #[derive(Bdsp, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[bdsp(try_from = "&str")]
    struct Lower(String);

    impl From<&str> for Lower {
        fn from(text: &str) -> Self {
            Self(text.to_lowercase())
        }
    }

    both(BTreeMap::from([(Port(80), 1)]), r#"{"80":1}"#);
    both(BTreeMap::from([(Digit('7'), Digit('8'))]), r#"{"7":8}"#);
    refuses::<BTreeMap<Digit, u8>>(r#"{"10":1}"#, "not a digit", r#""10""#);
    both(BTreeMap::from([(Lower::from("a"), 1)]), r#"{"a":1}"#);
    reads(r#"{"A":1}"#, BTreeMap::from([(Lower::from("a"), 1)]));
}

#[test]
fn instants_are_datetimes_rounded_down() {
    let document = r#"[{"$datetime":"1970-01-01T00:00:01.001Z"}]"#;
    both([DateTime::from_millis(1001)], document);
    both([UNIX_EPOCH + Duration::from_millis(1001)], document);
    writes(&[UNIX_EPOCH + Duration::from_micros(1_001_999)], document);
    refuses::<One<DateTime>>(
        r#"{"v":5}"#,
        "v: expected a datetime, found an integer",
        "5",
    );
}

#[test]
fn newtypes_and_pointers_are_their_content() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Wrapper<T>(T);

    both(
        (Wrapper(1), Box::new(2), Rc::new(3), Arc::new(4)),
        "[1,2,3,4]",
    );
    both(Wrapper(One { v: 1 }), r#"{"v":1}"#);
    reads(
        "{}",
        One {
            v: Wrapper(None::<u8>),
        },
    );
    cannot_write(
        &Wrapper(1),
        "the root must be a dictionary or a list: put the value in a struct or a tuple",
    );
}

#[test]
fn types_with_no_content() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Unit;

    #[derive(Bdsp, Debug, PartialEq)]
    struct Braces {}

    #[derive(Bdsp, Debug, PartialEq)]
    struct Parentheses();

    both(
        (Unit, Braces {}, Parentheses(), (), PhantomData::<str>),
        "[{},{},[],null,null]",
    );
    reads(r#"{"new":1}"#, Unit);
    reads(
        "{}",
        One {
            v: PhantomData::<str>,
        },
    );
}
