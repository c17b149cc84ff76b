//! A derived type agrees with `Value`: it reads any bytes as it reads their canonical form.
//! It reads the same in place.
#![no_main]

use std::sync::LazyLock;

use bdsp_formats::{Fidelity, bdsp, json};
use bdsp_fuzz::rich::{Event, Numbers, Rich};
use bdsp_fuzz::{encode_every_way, same, show};
use bdsp_runtime::{ErrorKind, Value, from_slice, from_slice_into, to_vec};

/// A value with every field, for an input to be decoded over.
static FULL: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let sample = json::from_str(include_str!("../examples/rich.json")).unwrap();
    bdsp::from_node(&sample, Fidelity::Exact).unwrap()
});

bdsp_fuzz::mutate_with!(mutate_bdsp);

// A macro, since a type that borrows is another type for each input.
macro_rules! check {
    ($ty:ty, $bytes:expr, $canonical:expr) => {{
        let read = from_slice::<$ty>($bytes);
        if let Some(canonical) = $canonical {
            match (&read, &from_slice::<$ty>(canonical)) {
                (Ok(left), Ok(right)) => same(left, right),
                (Err(left), Err(right)) => {
                    assert_eq!((left.kind(), left.path()), (right.kind(), right.path()));
                }
                both => panic!("only one of two forms of a value reads: {both:?}"),
            }
        }
        match read.as_ref().map(encode_every_way) {
            Ok(Ok(written)) => {
                from_slice::<Value>(&written).unwrap();
                same(
                    &from_slice::<$ty>(&written).unwrap(),
                    read.as_ref().unwrap(),
                );
            }
            // A default that is filled in can be one level too many.
            Ok(Err(error)) => assert_eq!(error.kind(), ErrorKind::TooDeep, "{error}"),
            Err(error) => show(error),
        }
    }};
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let value = from_slice::<Value>(bytes).ok();
    let canonical = value.map(|value| to_vec(&value).unwrap());
    check!(Rich, bytes, &canonical);
    check!(Vec<Event>, bytes, &canonical);
    check!(Event, bytes, &canonical);
    check!(Numbers, bytes, &canonical);
    check_in_place(bytes);
    // The others may step over damage under an unknown key, but `Numbers` steps over nothing.
    if from_slice::<Numbers>(bytes).is_ok() {
        assert!(canonical.is_some(), "`Value` refuses what `Numbers` reads");
    }
});

fn check_in_place(bytes: &[u8]) {
    let mut place: Rich = from_slice(&FULL).unwrap();
    // The second round meets what the first left behind, which after an error is half written.
    for input in [bytes, &FULL] {
        match (from_slice_into(input, &mut place), from_slice(input)) {
            (Ok(()), Ok(fresh)) => same(&place, &fresh),
            (Err(left), Err(right)) => assert_eq!(left.to_string(), right.to_string()),
            both => panic!("only one way of decoding succeeds: {both:?}"),
        }
    }
}
