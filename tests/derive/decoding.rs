//! Derived types under input that is foreign, wrong or hostile.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::panic::catch_unwind;

use bdsp_runtime::{Bdsp, Decode, Decoder, Error, ErrorKind, Value, from_slice};

use crate::support::{both, bytes, reads, refuses};

#[derive(Bdsp, Debug, PartialEq)]
struct One<T> {
    v: T,
}

fn failure<T: for<'de> Decode<'de>>(input: &[u8]) -> String {
    from_slice::<T>(input).err().expect("an error").to_string()
}

/// `{"key": value}`, with a size of four bytes.
fn under(key: u8, value: &[u8]) -> Vec<u8> {
    let size = u32::try_from(3 + value.len()).unwrap().to_le_bytes();
    [&[0x46][..], &size, &[0x0c, 1, key], value].concat()
}

#[test]
fn a_size_of_gigabytes_is_refused_before_its_content_is_read() {
    let announce = |magic| under(b'v', &[magic, 0xff, 0xff, 0xff, 0xff]);
    let overrun = |kind| {
        format!("v: {kind} of 4294967300 bytes runs past its document, which has 5 left at byte 8")
    };
    assert_eq!(failure::<One<String>>(&announce(0x0e)), overrun("a string"));
    assert_eq!(failure::<One<Vec<u8>>>(&announce(0x16)), overrun("binary"));
    assert_eq!(
        failure::<One<BTreeMap<u8, u8>>>(&announce(0x26)),
        overrun("a dictionary")
    );
    assert_eq!(failure::<One<Vec<u64>>>(&announce(0x36)), overrun("a list"));
}

#[test]
fn nested_lists_that_each_overstate_fail_at_the_first() {
    let input = under(b'v', &[0x36, 0, 0, 0, 0x40].repeat(3));
    let message =
        "v: a list of 1073741829 bytes runs past its document, which has 15 left at byte 8";
    assert_eq!(failure::<One<Vec<Vec<Vec<u64>>>>>(&input), message);
}

#[test]
fn a_document_may_not_run_past_its_parent() {
    let mut input = bytes(r#"[{"v":[1]},2]"#);
    input[8] += 2;
    let message = "[0].v: a list of 6 bytes runs past its document, which has 4 left at byte 7";
    assert_eq!(failure::<(One<Vec<u16>>, u16)>(&input), message);
    assert_eq!(failure::<(BTreeMap<String, Value>, u16)>(&input), message);
    // Nor when it is only stepped over.
    #[derive(Bdsp)]
    struct Empty;
    assert_eq!(failure::<(Empty, u16)>(&input), message);
}

#[test]
fn a_hundred_thousand_nested_lists_are_refused_or_stepped_over() {
    let header = |inner: u32| [0x36].into_iter().chain((5 * inner).to_le_bytes());
    let lists: Vec<u8> = (0..100_000).rev().flat_map(header).collect();
    let error = from_slice::<One<Value>>(&under(b'v', &lists)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert_eq!(
        from_slice::<One<Option<Value>>>(&under(b'w', &lists)).unwrap(),
        One { v: None }
    );
}

#[test]
fn numbers_from_javascript_are_read() {
    reads(r#"{"v":1}"#, One { v: 1f64 });
    reads(
        r#"{"v":1.0e12}"#,
        One {
            v: 1_000_000_000_000u64,
        },
    );
    reads(r#"{"v":-0.0}"#, One { v: 0u8 });
}

#[test]
fn a_number_that_does_not_fit_is_named_with_its_path() {
    let error =
        refuses::<One<Vec<One<u8>>>>(r#"{"v":[{"v":300}]}"#, "v[0].v: 300 does not fit u8", "300");
    assert_eq!(error.kind(), ErrorKind::OutOfRange);
    refuses::<One<u32>>(r#"{"v":-1}"#, "v: -1 does not fit u32", "-1");
    refuses::<One<i64>>(r#"{"v":1.5}"#, "v: 1.5 does not fit i64", "1.5");
}

#[test]
fn a_key_may_not_come_twice_in_any_order_or_spelling() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Three {
        a: Option<u8>,
        #[bdsp(alias = "B")]
        b: Option<u8>,
        c: Option<u8>,
    }

    const KEYS: [&str; 5] = ["a", "b", "B", "c", "unknown"];
    for choice in 0..KEYS.len().pow(4) {
        let keys = [0, 1, 2, 3].map(|place| KEYS[choice / KEYS.len().pow(place) % KEYS.len()]);
        let entries: Vec<_> = (0..4)
            .map(|place| format!("{:?}:{place}", keys[place]))
            .collect();
        let document = format!("{{{}}}", entries.join(","));
        let places = |field: &str| {
            (0..4)
                .filter(|place| keys[usize::from(*place)].eq_ignore_ascii_case(field))
                .collect::<Vec<u8>>()
        };
        let [a, b, c] = ["a", "b", "c"].map(places);
        match [&a, &b, &c]
            .into_iter()
            .filter_map(|places| places.get(1))
            .min()
        {
            Some(second) => {
                let key = format!("{:?}", keys[usize::from(*second)]);
                refuses::<Three>(&document, &format!("the key {key} comes twice"), &key);
            }
            None => reads(
                &document,
                Three {
                    a: a.first().copied(),
                    b: b.first().copied(),
                    c: c.first().copied(),
                },
            ),
        }
    }
}

#[test]
fn integer_keys_are_read_under_a_tag_and_in_a_part() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(tag = "t")]
    enum Counts {
        Field {
            #[bdsp(flatten)]
            part: One<BTreeMap<u32, u8>>,
        },
        Part(BTreeMap<i8, u8>),
    }

    let field = || Counts::Field {
        part: One { v: [(1, 2)].into() },
    };
    both(field(), r#"{"t":"Field","v":{"1":2}}"#);
    reads(r#"{"v":{"1":2},"t":"Field"}"#, field());
    reads(r#"{"-1":2,"t":"Part"}"#, Counts::Part([(-1, 2)].into()));
}

thread_local! {
    static READS: Cell<usize> = const { Cell::new(0) };
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

/// Reads `true`, fails on any other type, and panics on `false`.
#[derive(Debug)]
struct Counted;

impl<'de> Decode<'de> for Counted {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        READS.set(READS.get() + 1);
        assert!(READS.get() < 100_000, "the retries do not end");
        if !input.decode::<bool>()? {
            std::panic::resume_unwind(Box::new(()));
        }
        ALIVE.set(ALIVE.get() + 1);
        Ok(Self)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

/// The first two variants both read `next` before anything tells them apart.
#[derive(Bdsp)]
#[bdsp(untagged, decode_only)]
#[expect(dead_code)]
enum Chain {
    Left {
        seen: Counted,
        next: Box<Chain>,
        left: u8,
    },
    Right {
        seen: Counted,
        next: Box<Chain>,
    },
    End(u8),
}

fn chain(end: &str) -> Vec<u8> {
    bytes(&format!(
        "{}{end}{}",
        r#"{"seen":true,"next":"#.repeat(100),
        "}".repeat(100)
    ))
}

#[test]
fn an_untagged_enum_that_fails_at_the_bottom_fails_promptly() {
    let error = from_slice::<Chain>(&chain("300")).err().unwrap();
    assert_eq!(
        error.message().to_string(),
        "no variant fits, and the closest is `End`: 300 does not fit u8"
    );
    assert_eq!(error.path().to_string(), ["next"; 100].join("."));
    assert_eq!(READS.get(), 200, "each variant is tried once at each level");
}

#[test]
fn an_untagged_enum_that_fits_late_reads_a_level_once_for_each_above_it() {
    assert!(matches!(from_slice(&chain("1")), Ok(Chain::Right { .. })));
    assert!(READS.get() <= 100 * 101 / 2 + 100, "{} reads", READS.get());
}

#[test]
fn an_error_or_a_panic_half_way_drops_each_value_once() {
    #[derive(Bdsp)]
    #[bdsp(decode_only)]
    struct Holder {
        first: Counted,
        array: [Counted; 3],
        list: Vec<Counted>,
        tuple: (Counted, Counted),
        #[bdsp(rest)]
        rest: BTreeMap<String, Counted>,
    }

    let document = r#"{"list":[true,true],"first":true,"array":[true,true,true],"tuple":[true,true],"a":true,"b":true}"#;
    for (at, _) in document.match_indices("true") {
        let with = |fault| {
            bytes(&format!(
                "{}{fault}{}",
                &document[..at],
                &document[at + 4..]
            ))
        };
        assert!(from_slice::<Holder>(&with("0")).is_err());
        assert_eq!(ALIVE.get(), 0);
        assert!(catch_unwind(|| from_slice::<Holder>(&with("false")).map(drop)).is_err());
        assert_eq!(ALIVE.get(), 0);
    }
    let _whole: Holder = from_slice(&bytes(document)).unwrap();
    assert_eq!(ALIVE.get(), 10);
}
