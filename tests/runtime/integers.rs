//! Every form of integer reads rightly as every type, whatever comes before it.

use std::fmt::Debug;

use bdsp_runtime::{Bdsp, Decode, ErrorKind, from_slice};

#[derive(Bdsp)]
struct ShortKey<T> {
    a: T,
}

/// With so many bytes before it, a number is read by a single load.
#[derive(Bdsp)]
struct LongKey<T> {
    amount: T,
}

/// Each width under each magic, with payloads around every byte's and every sign's edge.
fn forms() -> impl Iterator<Item = (Vec<u8>, i128)> {
    let edges = (0..64).flat_map(|bit| [1u64 << bit, (1 << bit) - 1, !(1 << bit), !0 << bit]);
    edges.flat_map(|bits| {
        [0x04, 0x05, 0x06, 0x07, 0x84, 0x85, 0x86, 0x87].map(|magic: u8| {
            let width = 1 << (magic & 3);
            let unsigned = i128::from(bits) % (1 << (8 * width));
            let is_negative = magic >= 0x80 && unsigned >> (8 * width - 1) == 1;
            let integer = unsigned - (i128::from(is_negative) << (8 * width));
            ([&[magic], &bits.to_le_bytes()[..width]].concat(), integer)
        })
    })
}

fn read_everywhere<T: for<'de> Decode<'de>>(value: &[u8]) -> [Result<T, ErrorKind>; 3] {
    let root = |magic, key: &[u8]| [&[magic, (key.len() + value.len()) as u8], key, value].concat();
    [
        from_slice(&root(0x54, b"")).map(|(item,)| item),
        from_slice(&root(0x44, b"\x0c\x01a")).map(|ShortKey { a }| a),
        from_slice(&root(0x44, b"\x0c\x06amount")).map(|LongKey { amount }| amount),
    ]
    .map(|result| result.map_err(|error| error.kind()))
}

fn check<T: for<'de> Decode<'de> + TryFrom<i128> + Copy + Debug + PartialEq>() {
    for (value, integer) in forms() {
        let expected = T::try_from(integer).map_err(|_| ErrorKind::OutOfRange);
        assert_eq!(read_everywhere(&value), [expected; 3], "{value:02x?}");
        assert_eq!(read_everywhere(&value), [expected.map(Some); 3]);
        let cut = read_everywhere::<Option<T>>(&value[..value.len() - 1]);
        assert_eq!(cut, [Err(ErrorKind::Truncated); 3], "{value:02x?}");
    }
    assert_eq!(read_everywhere::<Option<T>>(&[0xff]), [Ok(None); 3]);
    let required = read_everywhere::<T>(&[0xff]);
    assert_eq!(required, [Err(ErrorKind::TypeMismatch); 3]);
}

#[test]
fn every_form_reads_as_every_type_that_it_fits() {
    macro_rules! check {
        ($($ty:ty)*) => { $(check::<$ty>();)* };
    }
    check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}
