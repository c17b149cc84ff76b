//! What holds for any value of any derived type.

mod exceptions;
mod in_place;
mod lenient;
mod model;
mod ownership;
mod random;
mod shapes;

use std::collections::BTreeMap;

use bdsp_runtime::{Encode, ErrorKind, append, from_slice, from_slice_into, to_slice};

use self::model::Model;
use self::random::{Noise, Random};
use self::shapes::{
    External, Flat, Mixed, Nested, Numbers, One, Open, Point, Row, Sparse, Straddling, Tagged,
    Tree, Untagged,
};
use crate::plain;
use crate::support::{Owned, writes_bytes};

/// Checks every property of one value, and gives its length.
fn check<T: Model + Encode + Owned>(value: &T, seed: u64) -> usize {
    let expected = plain::root(&value.node(&mut Noise::None));
    writes_bytes(value, &expected);

    let mut buffer = vec![0xaa; seed as usize % 7];
    let start = buffer.len();
    append(value, &mut buffer).unwrap();
    assert!(buffer[..start].iter().all(|byte| *byte == 0xaa) && buffer[start..] == expected);
    let short = &mut buffer[..expected.len() - 1];
    assert_eq!(
        to_slice(value, short).unwrap_err().kind(),
        ErrorKind::BufferFull
    );

    let random = || Random::new(!seed);
    for mut noise in [
        Noise::None,
        Noise::Shuffle(random()),
        Noise::UnknownKeys(random()),
        Noise::Both(random()),
    ] {
        let (node, mut random) = (value.node(&mut noise), random());
        let mut place = T::sample(&mut random);
        let mut any_width =
            |narrowest, widest| narrowest + random.below(usize::from(widest - narrowest) + 1) as u8;
        for input in [plain::root(&node), plain::root_with(&node, &mut any_width)] {
            let read = from_slice::<T>(&input);
            assert!(
                read.as_ref().is_ok_and(|read| read == value),
                "seed {seed}: {node:?} gave {read:?}"
            );
            from_slice_into(&input, &mut place).unwrap();
            assert_eq!(&place, value, "seed {seed}, in place");
        }
    }
    expected.len()
}

/// Checks many values, and gives their lengths.
fn check_many<T: Model + Encode + Owned>(count: u64) -> Vec<usize> {
    (0..count)
        .map(|seed| check(&T::sample(&mut Random::new(seed)), seed))
        .collect()
}

macro_rules! shapes {
    ($($test:ident: $ty:ty,)*) => {$(
        #[test]
        fn $test() {
            check_many::<$ty>(100);
        }
    )*};
}

shapes! {
    numbers: Numbers,
    text_bytes_and_options: Mixed,
    collections: Nested,
    recursion: Tree,
    list_layouts: Row<Vec<Row<Point>>>,
    keys_left_out: Vec<Sparse>,
    bounded_enums: [External<Point>; 2],
    enums: Vec<External<Mixed>>,
    tags: Tagged<Vec<Tagged<Sparse>>>,
    untagged_enums: Vec<Untagged<Vec<Untagged<String>>>>,
    flattened_structs: Flat<Option<Mixed>>,
    flattened_enums: (Flat<Option<External<String>>>, Flat<Tagged<Flat<Untagged<Point>>>>),
    rest: Vec<Open>,
    bounded_documents_of_some_kilobytes: One<[[Numbers; 5]; 4]>,
    maps_of_bounded_records: BTreeMap<u64, One<Straddling>>,
}

/// The whole lengths of a document on either side of its header's growth from two bytes to three.
const AROUND_255: [usize; 2] = [2 + 255, 3 + 256];

#[test]
fn numbers_whose_bounds_straddle_255() {
    for lengths in [check_many::<Straddling>(600), check_many::<[i64; 52]>(600)] {
        assert!(
            AROUND_255.iter().all(|len| lengths.contains(len)),
            "{lengths:?}"
        );
    }
    check_many::<One<[i64; 50]>>(100);
    check_many::<(Tagged<[i64; 42]>, External<[i64; 42]>)>(200);
}

/// The greatest values, where an upper bound that is too low would show.
#[test]
fn numbers_whose_upper_bound_is_about_255() {
    macro_rules! lengths {
        ($($flags:literal)*) => {
            [$(check(&One { v: ([u64::MAX; 27], [true; $flags]) }, 0)),*]
        };
    }

    assert_eq!(lengths!(2 3 4 8 9), [256, 257, 259, 263, 265]);
    assert_eq!(check(&([u64::MAX; 27], [true; 9]), 0), 3 + 256);
}

/// Checks what `make` gives for text of each length that puts some header near its limit.
fn check_boundaries<T: Model + Encode + Owned>(make: impl Fn(String) -> T) {
    let overhead = check(&make(String::new()), 0);
    for limit in [255, 65_535] {
        for len in limit - overhead - 12..limit + 3 {
            check(&make("x".repeat(len)), len as u64);
        }
    }
}

#[test]
fn bodies_around_255_and_65535_bytes() {
    check_boundaries(|text| One { v: text });
    check_boundaries(|text| One {
        v: (
            One {
                v: vec![text.into_bytes()],
            },
            7u8,
        ),
    });
    check_boundaries(|text| BTreeMap::from([(text, Point { x: 1, y: 2.0 })]));
}

#[test]
fn variants_around_255_and_65535_bytes() {
    check_boundaries(|inner| External::Named { count: 1, inner });
    check_boundaries(|inner| [Tagged::Named { count: 1, inner }]);
}

#[test]
fn parts_around_255_and_65535_bytes() {
    check_boundaries(|v| {
        [Flat {
            before: String::new(),
            part: One { v },
            after: 1,
        }]
    });
    check_boundaries(|before| {
        [Flat {
            before,
            part: Point { x: 1, y: 2.0 },
            after: 1,
        }]
    });
}

#[test]
fn many_small_items_around_65535_bytes() {
    for len in 65_524..65_538 {
        let (count, rest) = (len / 9, len % 9);
        check(
            &One {
                v: (vec![u64::MAX; count], vec![true; rest]),
            },
            0,
        );
    }
}
