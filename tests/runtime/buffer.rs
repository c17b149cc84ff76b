//! `Buffer` gives the bytes and the errors of `to_vec`, whichever way it writes.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::rc::Rc;

use bdsp_runtime::{Bdsp, Buffer, DateTime, Encode, to_vec};

/// A buffer that has room, and the address at which it writes forward.
fn warm(len: usize) -> (Buffer, *const u8) {
    let mut buffer = Buffer::new();
    let front = buffer.encode(&[vec![0u8; len]]).unwrap().as_ptr();
    (buffer, front)
}

/// Checks `value` in a buffer with room, and tells whether it was written back to front.
#[track_caller]
fn goes_backward<T: Encode + ?Sized>(value: &T) -> bool {
    let (mut buffer, front) = warm(1 << 18);
    let result = buffer.encode(value).map_err(|error| error.to_string());
    let expected = to_vec(value).map_err(|error| error.to_string());
    assert_eq!(result.as_deref(), expected.as_deref());
    result.is_ok_and(|bytes| bytes.as_ptr() != front)
}

#[derive(Bdsp)]
enum Shape {
    Dot,
    Circle(f32),
    Line { from: (i8, u16), to: [i64; 2] },
    Other(HashMap<String, bool>),
}

#[test]
fn common_types_are_written_back_to_front() {
    let numbers = (0..64).flat_map(|bit| [1i64 << bit, !(1 << bit), !0 << bit, !(!0 << bit)]);
    for number in numbers {
        let narrower = (number as i8, number as i16, number as i32, number as u8);
        let unsigned = (number as u16, number as u32, number as u64);
        let optional = (Some(number), None::<i64>, None::<u8>, None::<f64>);
        let others = (number as f32, number as f64, DateTime::from_millis(number));
        let keyed = BTreeMap::from([(number, i128::from(number))]);
        assert!(goes_backward(&(
            narrower, unsigned, optional, others, keyed
        )));
    }
    for len in (0..300).chain(65_525..65_540) {
        let text = "a".repeat(len);
        assert!(goes_backward(&(&text, [text.as_bytes()], vec![true; len])));
    }
    let (from, to) = ((-1, 300), [0, 1]);
    let shapes = [Shape::Dot, Shape::Circle(1.5), Shape::Line { from, to }];
    let collections = (VecDeque::from(['a', 'é']), BTreeSet::from(["b", "a"]));
    assert!(goes_backward(&(shapes, collections, Rc::new([7u8; 3]), ())));
}

#[test]
fn other_values_and_errors_are_left_to_the_forward_encoder() {
    assert!(!goes_backward(&[Shape::Other(HashMap::new()), Shape::Dot]));
    assert!(!goes_backward(&Shape::Dot));
    assert!(!goes_backward(&7));
    assert!(!goes_backward(&(u128::MAX, 1, u128::MAX)));
    assert!(!goes_backward(&[Some(())]));
    assert!(!goes_backward(&[Some(None::<u8>)]));
}

#[derive(Bdsp)]
struct Nest(Vec<Nest>);

#[derive(Bdsp)]
#[bdsp(untagged)]
enum Chain {
    End(u8),
    Link(Box<Chain>),
}

#[test]
fn the_limits_on_recursion_are_the_same() {
    for depth in 120..135 {
        let nest = (1..depth).fold(Nest(vec![]), |inner, _| Nest(vec![inner]));
        assert_eq!(goes_backward(&nest), depth <= 128);
    }
    for links in [1, 126, 127, 128, 511, 512, 513, 2000] {
        let chain = (0..links).fold(Chain::End(1), |inner, _| Chain::Link(inner.into()));
        assert_eq!(goes_backward(&[chain]), links < 128);
    }
}

#[test]
fn a_value_that_outgrows_the_room_is_whole_and_then_goes_backward() {
    for len in (0..6000).step_by(7) {
        for value in [vec!["a".repeat(len)], vec!["abc".into(); len / 5]] {
            let (mut buffer, _) = warm(0);
            let expected = to_vec(&value).unwrap();
            assert_eq!(buffer.encode(&value).unwrap(), expected);
            let again = buffer.encode(&value).unwrap();
            assert_eq!(again, expected);
            // Written backward, values of different lengths end at one address.
            let end = again.as_ptr_range().end;
            assert_eq!(buffer.encode(&[(); 9]).unwrap().as_ptr_range().end, end);
        }
    }
}

#[test]
fn writing_backward_is_taken_up_again_after_a_value_that_prevented_it() {
    let (mut buffer, front) = warm(1 << 12);
    buffer.encode(&HashMap::<u8, u8>::new()).unwrap();
    let forward = (0..1000).filter(|_| buffer.encode(&[1]).unwrap().as_ptr() == front);
    assert_eq!(forward.count(), 63);
}
