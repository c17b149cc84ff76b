//! The quick path gives what the general one gives, on any input and under any depth limit.

use std::fmt::Debug;

use bdsp_runtime::{Bdsp, Decode, Decoder, Error, Limits, from_slice_with};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// A `T` that is never read quickly, nor is anything that holds it.
#[derive(Debug, Default)]
struct Slow<T>(T);

impl<'de, T: Decode<'de>> Decode<'de> for Slow<T> {
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.decode().map(Self)
    }

    fn missing() -> Option<Self> {
        T::missing().map(Self)
    }
}

#[derive(Bdsp, Debug)]
struct Point {
    x: u8,
    length: f32,
}

#[derive(Bdsp, Debug)]
#[bdsp(layout = "list")]
struct Row {
    x: i16,
    length: f64,
}

#[derive(Bdsp, Debug)]
struct Holder<A, B> {
    x: A,
    length: B,
}

/// A string or a document, now and then with a wider size than it needs.
fn sized(magic: u8, body: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    (body, select(&[0, 0, 0, 0, 0, 0, 1, 2][..])).prop_map(move |(body, class)| {
        let class = class.max(u8::from(body.len() > 0xff));
        let size = (body.len() as u32).to_le_bytes();
        [&[magic | class], &size[..1 << class], &body].concat()
    })
}

fn scalar() -> BoxedStrategy<Vec<u8>> {
    const FORMS: &[&[u8]] = &[
        b"\x04\x07",
        b"\x04\xc8",
        b"\x05\x07\x00",
        b"\x05\x00\x80",
        b"\x84\xff",
        b"\x87\x07\0\0\0\0\0\0\0",
        b"\x02\0\0\x80\x3f",
        b"\x02\0\0\0\x40",
        b"\x03\0\0\0\0\0\0\0\x40",
        b"\xff",
    ];
    select(FORMS).prop_map(<[u8]>::to_vec).boxed()
}

fn list(item: BoxedStrategy<Vec<u8>>) -> BoxedStrategy<Vec<u8>> {
    let items = prop_oneof![6 => vec(item.clone(), 2), 1 => vec(item, 0..4)];
    sized(0x34, items.prop_map(|items| items.concat())).boxed()
}

/// Both keys in any order, and sometimes one more: a repeat, an unknown one or an invalid one.
fn dict(value: BoxedStrategy<Vec<u8>>) -> BoxedStrategy<Vec<u8>> {
    const MORE: &[&[u8]] = &[b"x", b"length", b"y", b"lengthy", b"", b"\xc3\xa9", b"\xc3"];
    let entry = |keys: &'static [&[u8]]| {
        (
            sized(0x0c, select(keys).prop_map(<[u8]>::to_vec)),
            value.clone(),
        )
            .prop_map(|(key, value)| [key, value].concat())
    };
    let entries = (
        entry(&MORE[..1]),
        entry(&MORE[1..2]),
        vec(entry(MORE), 0..2),
    )
        .prop_map(|(x, length, more)| [vec![x, length], more].concat());
    sized(
        0x24,
        entries.prop_shuffle().prop_map(|entries| entries.concat()),
    )
    .boxed()
}

fn agree<Q, S>(values: BoxedStrategy<Vec<u8>>)
where
    Q: for<'de> Decode<'de> + Debug,
    S: for<'de> Decode<'de> + Debug,
{
    // Only the numbers, as the two types print differently.
    fn numbers(value: impl Debug) -> Vec<String> {
        let text = format!("{value:?}");
        let words = text.split(|c| " ,()[]{}".contains(c));
        let is_data = |word: &&str| *word == "None" || word.ends_with(|c: char| c.is_ascii_digit());
        words.filter(is_data).map(String::from).collect()
    }

    let (mut runner, mut accepted) = (TestRunner::deterministic(), 0);
    let roots = sized(0x54, values);
    for _ in 0..1000 {
        let bytes = roots.new_tree(&mut runner).unwrap().current();
        for depth in 1..=3 {
            let limits = Limits::DEFAULT.with_depth(depth);
            let quick = from_slice_with::<Vec<Q>>(&bytes, limits).map(numbers);
            let slow = from_slice_with::<Vec<Slow<S>>>(&bytes, limits).map(numbers);
            accepted += usize::from(slow.is_ok());
            let outcome = |result: Result<_, Error>| result.map_err(|error| error.to_string());
            assert_eq!(
                outcome(quick),
                outcome(slow),
                "{bytes:02x?} at depth {depth}"
            );
        }
    }
    assert!(accepted >= 10, "only {accepted} inputs were valid");
}

type SlowPoint = Holder<Slow<u8>, Slow<f32>>;

#[test]
fn records_agree() {
    agree::<Point, SlowPoint>(dict(scalar()));
    agree::<Option<Point>, Option<SlowPoint>>(prop_oneof![dict(scalar()), scalar()].boxed());
    agree::<Row, Row>(list(scalar()));
    agree::<Holder<Option<i8>, u64>, Holder<Slow<Option<i8>>, Slow<u64>>>(dict(scalar()));
}

#[test]
fn tuples_and_arrays_agree() {
    agree::<(i16, Option<f64>), (Slow<i16>, Slow<Option<f64>>)>(list(scalar()));
    agree::<(u8, f32), (Slow<u8>, Slow<f32>)>(list(scalar()));
    agree::<[f32; 2], [Slow<f32>; 2]>(list(scalar()));
    agree::<[u32; 2], [Slow<u32>; 2]>(list(scalar()));
    agree::<[[i64; 2]; 2], [[Slow<i64>; 2]; 2]>(list(list(scalar())));
}

#[test]
fn nested_records_agree() {
    agree::<[Point; 2], [SlowPoint; 2]>(list(dict(scalar())));
    agree::<Holder<Point, Option<Point>>, Holder<SlowPoint, Option<SlowPoint>>>(dict(dict(
        scalar(),
    )));
}

/// Names of every kind of length, of which some begin with others.
#[derive(Bdsp, Debug, PartialEq)]
enum Short {
    #[bdsp(rename = "")]
    Empty,
    #[bdsp(alias = "b")]
    A,
    Aa,
    Aaaaaa,
    Aaaaaaa,
    Aaaaaab,
    Aaaaaaaaaaaaaa,
    Aaaaaaaaaaaaab,
}

#[derive(Bdsp, Debug, PartialEq)]
enum Long {
    A,
    Aaaaaaaaaaaaaaa,
    #[bdsp(other)]
    Unknown(String),
}

fn names_agree<T: for<'de> Decode<'de> + Debug + PartialEq>() {
    assert!(T::QUICK);
    let names = (0..15).flat_map(|len| ["", "b", "\0"].map(|end| format!("A{:a<len$}{end}", "")));
    let mut accepted = 0;
    for name in names.chain(["".into(), "b".into()]) {
        let len = name.len() as u8;
        let narrow = [&[0x0c, len], name.as_bytes()].concat();
        let wide = [&[0x0d, len, 0], name.as_bytes()].concat();
        let binary = [&[0x14, len], name.as_bytes()].concat();
        let entry = [&[0x24, len + 3], &narrow[..], &[0xff]].concat();
        for value in [narrow, wide, binary, entry] {
            // The list ends with the value or a byte before it, at any distance from the input's end.
            for (cut, after) in (0..2).flat_map(|cut| (0..18).map(move |after| (cut, after))) {
                let size = value.len() as u8;
                let head = [0x54, 2 + size + after, 0x34, size - cut];
                let bytes = [&head[..], &value, &[0xff; 18][..after.into()]].concat();
                let quick = first::<T>(&bytes);
                let slow = first(&bytes).map(|items| items.into_iter().map(|Slow(item)| item));
                accepted += usize::from(quick.is_ok());
                assert_eq!(quick, slow.map(Vec::from_iter), "{bytes:02x?}");
            }
        }
    }
    assert!(accepted >= 9 * 3 * 18, "only {accepted} inputs were valid");
}

/// The list that a root begins with.
fn first<T: for<'de> Decode<'de>>(bytes: &[u8]) -> Result<Vec<T>, String> {
    #[derive(Bdsp)]
    #[bdsp(layout = "list", decode_only)]
    struct First<T> {
        items: Vec<T>,
    }

    let first = bdsp_runtime::from_slice::<First<T>>(bytes);
    first
        .map(|first| first.items)
        .map_err(|error| error.to_string())
}

#[test]
fn unit_variants_agree() {
    names_agree::<Short>();
    names_agree::<Long>();
}

#[test]
fn fields_with_defaults_agree() {
    #[derive(Bdsp, Debug)]
    struct Defaults<A: Default, B: Default> {
        #[bdsp(default)]
        x: A,
        length: B,
        #[bdsp(default)]
        y: B,
    }

    agree::<Defaults<u8, f32>, Defaults<Slow<u8>, Slow<f32>>>(dict(scalar()));
}
