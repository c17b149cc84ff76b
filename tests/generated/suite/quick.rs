//! The shortcuts for small records of numbers and for unit enums, on awkward types.

#![deny(warnings)]

use bdsp_codegen::expand;
use bdsp_runtime::{Bdsp, from_slice, to_vec};
use insta::assert_snapshot;

#[test]
fn small_dictionary() {
    assert_snapshot!(expand("#[derive(Bdsp)] struct Point { x: u8, y: f32 }").unwrap());
}

#[test]
fn unit_enum() {
    assert_snapshot!(expand("#[derive(Bdsp)] enum Side { Left, Right }").unwrap());
}

#[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
#[repr(C, packed)]
struct Packed {
    input: u8,
    quick: u64,
}

#[derive(Bdsp, Clone, Copy, Debug, PartialEq)]
#[bdsp(layout = "list")]
#[repr(C, packed)]
struct PackedList {
    r#type: u8,
    out: f64,
}

#[derive(Bdsp, Debug, PartialEq)]
struct Dated<const N: usize> {
    #[deprecated]
    old: u8,
    new: i32,
}

#[derive(Bdsp, Debug, PartialEq)]
enum Answer<const N: usize> {
    None,
    Some,
    #[deprecated]
    Ok,
}

#[test]
#[allow(deprecated)]
fn packed_deprecated_and_generic_types_go_round() {
    let values = Vec::from_iter((0..8).map(|n| {
        (
            Packed {
                input: n,
                quick: 1 << (8 * n),
            },
            PackedList {
                r#type: n,
                out: 0.5,
            },
            Dated::<1> { old: n, new: -300 },
            [Answer::<2>::None, Answer::Some, Answer::Ok],
        )
    }));
    let read: Vec<(Packed, PackedList, Dated<1>, [Answer<2>; 3])> =
        from_slice(&to_vec(&values).unwrap()).unwrap();
    assert_eq!(read, values);
}
