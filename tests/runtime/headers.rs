//! Sizes at the edges of each width, wherever the output's window happens to end.

use bdsp_runtime::{Bdsp, Encode, ErrorKind, Limits, Value, from_slice, from_slice_with, to_vec};

use crate::encode_every_way;

const EDGES: [std::ops::Range<usize>; 4] = [0..3, 235..262, 2030..2052, 65_515..65_540];

fn with_header(magic: u8, body: &[u8]) -> Vec<u8> {
    let class = usize::from(body.len() > 0xff) + usize::from(body.len() > 0xffff);
    [
        &[magic | class as u8],
        &body.len().to_le_bytes()[..1 << class],
        body,
    ]
    .concat()
}

fn assert_encodes(value: &impl Encode, mut expected: Vec<u8>) {
    expected[0] += 0x20;
    assert!(
        encode_every_way(value).unwrap() == expected,
        "{} bytes",
        expected.len()
    );
}

/// Wraps `inner` in lists that each have an item before it and one after.
fn assert_nests(mut inner: Value, mut expected: Vec<u8>, depth: u8) {
    for level in 0..depth {
        inner = Value::List(vec![level.into(), inner, true.into()]);
        expected = with_header(0x34, &[&[0x04, level], &expected[..], &[0x01]].concat());
    }
    assert_encodes(&inner, expected);
}

#[test]
fn a_long_string_widens_the_documents_around_it() {
    for len in EDGES.into_iter().flatten() {
        let text: String = (0..len)
            .map(|index| char::from(b'a' + (index % 26) as u8))
            .collect();
        for depth in [1, 4, 128] {
            assert_nests(
                text.as_str().into(),
                with_header(0x0c, text.as_bytes()),
                depth,
            );
        }
    }
}

#[test]
fn a_list_that_outgrows_its_header_widens_the_documents_around_it() {
    // Doubles take nine bytes where the list expects one, so no width is known ahead.
    for len in EDGES.into_iter().flatten() {
        let doubles = (0..len / 9).map(|index| index as f64);
        let mut body: Vec<u8> = doubles
            .clone()
            .flat_map(|x| [&[3], &x.to_le_bytes()[..]].concat())
            .collect();
        body.resize(len, 0xff);
        let items = doubles
            .map(Value::F64)
            .chain(vec![Value::Undefined; len % 9])
            .collect();
        assert_nests(items, with_header(0x34, &body), 3);
    }
}

#[test]
fn bounded_documents_take_the_narrowest_header_at_any_position() {
    // From 200 to 900 bytes each, so the width is not known until the values are.
    let numbers = |wide: usize| {
        std::array::from_fn::<u64, 100, _>(|index| if index < wide { 256 } else { 7 })
    };
    let list = |wide: usize| {
        with_header(
            0x34,
            &[[5, 0, 1].repeat(wide), [4, 7].repeat(100 - wide)].concat(),
        )
    };
    for first in 50..60 {
        let counts = (0..40).map(|step| (first + step * step) % 101);
        let pairs: Vec<_> = counts
            .clone()
            .map(|wide| (numbers(wide), numbers(100 - wide)))
            .collect();
        let pair = |wide| with_header(0x34, &[list(wide), list(100 - wide)].concat());
        assert_encodes(
            &pairs,
            with_header(0x34, &counts.flat_map(pair).collect::<Vec<_>>()),
        );
        assert_encodes(&numbers(first), list(first));
        assert_eq!(
            from_slice::<Vec<([u64; 100], [u64; 100])>>(&to_vec(&pairs).unwrap()).unwrap(),
            pairs
        );
    }
}

#[test]
fn a_flattened_part_loses_a_header_of_any_width() {
    #[derive(Bdsp)]
    struct Outer<'a> {
        a: &'a str,
        #[bdsp(flatten)]
        inner: Inner<'a>,
    }

    #[derive(Bdsp)]
    struct Inner<'a> {
        b: &'a str,
    }

    let long = "x".repeat(70_000);
    for len in EDGES.into_iter().flatten() {
        for (a, b) in [
            ("", &long[..len]),
            (&long[..len], ""),
            (&long[..300], &long[..len]),
        ] {
            let strings = ["a", a, "b", b].map(|text| with_header(0x0c, text.as_bytes()));
            let dict = with_header(0x24, &strings.concat());
            let outer = Outer {
                a,
                inner: Inner { b },
            };
            assert_encodes(
                &vec![vec![outer]],
                with_header(0x34, &with_header(0x34, &dict)),
            );
        }
    }
}

#[test]
fn nesting_stops_at_the_limit_in_both_directions() {
    let nested = |depth| (1..depth).fold(Value::List(vec![]), |inner, _| Value::List(vec![inner]));
    let bytes = |depth| {
        let mut bytes = (0..depth).fold(vec![], |inner, _| with_header(0x34, &inner));
        bytes[0] += 0x20;
        bytes
    };
    assert_eq!(to_vec(&nested(128)).unwrap(), bytes(128));
    assert_eq!(from_slice::<Value>(&bytes(128)).unwrap(), nested(128));
    assert_eq!(to_vec(&nested(129)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(
        from_slice::<Value>(&bytes(129)).unwrap_err().kind(),
        ErrorKind::TooDeep
    );

    let limits = Limits::DEFAULT.with_depth(2);
    assert_eq!(
        from_slice_with::<Value>(&bytes(2), limits).unwrap(),
        nested(2)
    );
    assert_eq!(
        from_slice_with::<Value>(&bytes(3), limits)
            .unwrap_err()
            .to_string(),
        "[0][0]: documents nest more than 2 deep at byte 4"
    );
}

#[test]
fn a_value_past_four_gibibytes_is_refused() {
    let block = vec![0u8; 1 << 20];
    let blocks = vec![&block; 4096];
    for count in [2040, 2050, 4095] {
        let len = 5 + count as u64 * (5 + (1 << 20));
        // No slice or vector is longer than `isize::MAX`.
        let expected = isize::try_from(len).or(Err(ErrorKind::TooLarge));
        let found = bdsp_runtime::encoded_len(&blocks[..count]);
        assert_eq!(
            found.map_err(|error| error.kind()),
            expected.map(isize::unsigned_abs)
        );
    }
    assert_eq!(
        bdsp_runtime::encoded_len(&blocks).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}
