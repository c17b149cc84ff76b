//! What allocates, and how much a dishonest input can make a decoder reserve.

use allocation_counter::measure;
use bdsp_runtime::{
    Bdsp, Buffer, Dict, Value, View, append, encoded_len, from_slice, to_slice, to_vec,
};

use crate::sample::{Place, sample};

#[test]
fn encoding_into_a_buffer_with_room_allocates_nothing() {
    for count in [1, 50, 1000] {
        let value: Vec<_> = (0..count).map(|_| sample()).collect();
        let expected = to_vec(&value).unwrap();
        let mut reused = Vec::new();
        append(&value, &mut reused).unwrap();
        let (mut exact, mut buffer) = (vec![0; expected.len()], Buffer::new());
        buffer.encode(&value).unwrap();
        let allocations = measure(|| {
            reused.clear();
            append(&value, &mut reused).unwrap();
            assert_eq!(encoded_len(&value).unwrap(), expected.len());
            to_slice(&value, &mut exact).unwrap();
            assert!(buffer.encode(&value).unwrap() == expected);
        });
        assert_eq!(allocations.count_total, 0, "{count} records");
        assert!(reused == expected && exact == expected);
    }
}

#[test]
fn a_small_message_takes_one_allocation_of_its_own_size() {
    let allocations = measure(|| assert_eq!(to_vec(&("a message", 300)).unwrap().len(), 16));
    assert_eq!((allocations.count_total, allocations.bytes_total), (1, 16));
}

#[test]
fn a_borrowed_decode_allocates_nothing_in_any_key_order() {
    #[derive(Bdsp, Debug, PartialEq)]
    struct Line<'a> {
        path: &'a str,
        body: &'a [u8],
        place: Option<Place>,
        #[bdsp(flatten)]
        status: Status,
    }

    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(tag = "status")]
    enum Status {
        Failed { code: u16 },
    }

    let line = Line {
        path: "/café",
        body: b"none",
        place: Some(sample().place),
        status: Status::Failed { code: 404 },
    };
    let in_order = to_vec(&line).unwrap();
    let entries: Vec<_> = from_slice::<Dict>(&in_order).unwrap().into_iter().collect();
    let extra = ("newer".to_owned(), Value::from("key"));
    let reversed = to_vec(&entries.into_iter().chain([extra]).rev().collect::<Dict>()).unwrap();
    for bytes in [in_order, reversed] {
        let allocations = measure(|| assert_eq!(from_slice::<Line>(&bytes).unwrap(), line));
        assert_eq!(allocations.count_total, 0);
    }
}

#[test]
fn a_view_allocates_nothing() {
    let bytes = to_vec(&sample()).unwrap();
    let allocations = measure(|| {
        let root = View::new(&bytes).unwrap();
        let to = root
            .find(r#"events[2]["Ren\u0061med"].to"#)
            .unwrap()
            .unwrap();
        assert_eq!(to.decode::<&str>().unwrap(), "café");
        assert_eq!(root.entries().unwrap().count(), 10);
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn memory_reserved_ahead_is_bounded_by_the_input_over_all_levels() {
    // Each level has one tiny item, which promises a million more, and then the next level.
    let mut bytes = vec![0x77; 1 << 20];
    for _ in 0..120 {
        let len = (bytes.len() as u32 + 1).to_le_bytes();
        bytes = [&[0x36], &len[..], &[0xff], &bytes].concat();
    }
    bytes[0] += 0x20;
    let allocations = measure(|| assert!(from_slice::<Value>(&bytes).is_err()));
    assert!(
        allocations.bytes_max < 9 * bytes.len() as u64,
        "{}",
        allocations.bytes_max
    );
}

#[test]
fn a_stream_grows_with_the_bytes_that_arrive() {
    let announces_200_mib = [&[0x56, 0, 0, 0x80, 0x0c][..], &[0xff; 1000]].concat();
    let mut reader = bdsp_runtime::stream::Reader::new(&announces_200_mib[..]);
    let allocations = measure(|| assert!(reader.read_bytes().is_err()));
    assert!(allocations.bytes_max < 4000, "{}", allocations.bytes_max);
}
