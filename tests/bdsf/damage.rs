//! Damaged and hostile input.

use bdsp_formats::bdsf::{self, File, Value};
use bdsp_formats::{ErrorKind, Fidelity, Node};
use bdsp_runtime::Limits;

use crate::{bytes_of, file_of, unhex, vectors};

#[test]
fn an_error_names_the_cause_and_the_place() {
    for (bytes, message) in [
        (vec![], "expected a BDSF file, found no bytes at byte 0"),
        (
            unhex("02"),
            "expected the 00 or 01 that opens a BDSF file, found 02 at byte 0",
        ),
        (
            unhex("00 0f"),
            "expected the 00 that opens a document, found 0f at byte 1",
        ),
        (
            unhex("00 00"),
            "expected another value or the closing 00, but the bytes run out at byte 2",
        ),
        (
            unhex("00 00 00 00"),
            "bytes are left over after the document at byte 3",
        ),
        (
            unhex("00 00 10 00 16 00"),
            "expected a scalar as the key, found Array at byte 2",
        ),
        (
            unhex("00 00 0f61"),
            "expected a string that ends with 00, but the bytes run out at byte 3",
        ),
        (
            bytes_of("10 16 19"),
            "a[1]: expected a type, found 19 at byte 7",
        ),
        (bytes_of("14 00"), "a: expected a type, found 00 at byte 6"),
        (
            bytes_of("05 01"),
            "a: expected a 4-byte Int32, but the bytes run out at byte 6",
        ),
        (
            bytes_of("0e 02"),
            "a: 2 is out of range for a Boolean at byte 6",
        ),
        (
            bytes_of("12 80000000"),
            "a: 2147483648 is out of range for a Timestamp at byte 6",
        ),
        (
            bytes_of("0f 78 ff 00"),
            "a: a string is not UTF-8 at byte 7",
        ),
        (
            bytes_of("14 16 01 00"),
            "a: expected the end of an Array[Null], whose items would take no bytes at byte 7",
        ),
        (
            bytes_of("18"),
            "a: expected an image that begins with a sound 11-byte IHDR chunk at byte 6",
        ),
        (
            unhex("01 00 01 00"),
            "bytes are left over after an index that names no document at byte 1",
        ),
        (
            unhex("01 0f6100 0205 0000"),
            "a: expected the first document's offset to be 6, where the index ends, found 5 at byte 4",
        ),
        (
            unhex("01 0f6100 01ff 0000"),
            "a: this Byte is not an offset: expected an integer from 0 to 2^64 - 1 at byte 4",
        ),
        (
            unhex("01 0f6100 020b 0f6200 020b 0000"),
            "a: two documents have the offset 11 at byte 4",
        ),
        (
            unhex("01 0f6100 020b 0f6200 02ff 0000"),
            "b: expected a document, but the bytes run out at byte 13",
        ),
        (
            unhex("01 0f6100 020b 0f6200 020e 0000 ff 0000"),
            "a: bytes are left over after the document at byte 13",
        ),
    ] {
        assert_eq!(File::from_slice(&bytes).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_prefix_is_refused_unless_it_is_a_file_itself() {
    let mut files = Vec::new();
    for row in vectors::rows() {
        for len in 0..row.bytes.len() {
            match File::from_slice(&row.bytes[..len]) {
                Ok(_) => files.push(format!("{}: {len}", row.name)),
                Err(error) => assert!(
                    error.offset().is_some_and(|offset| offset <= len),
                    "{error}"
                ),
            }
        }
    }
    // The first byte of a chunk's length passes for the closing 00, and a lone 01 is a file of no documents.
    assert_eq!(
        files,
        [
            "PNG Image, last: 30",
            "PNG Image, then a key: 30",
            "two documents: 1"
        ]
    );
}

#[test]
fn every_one_byte_change_is_refused_or_read_in_full() {
    for row in vectors::rows() {
        for (position, byte) in (0..row.bytes.len()).flat_map(|position| {
            (0..=0x19)
                .chain([0x7f, 0x80, 0xff])
                .map(move |byte| (position, byte))
        }) {
            let mut changed = row.bytes.clone();
            changed[position] = byte;
            match File::from_slice(&changed) {
                Ok(file @ File::Single(_)) => assert_eq!(file.to_vec().unwrap(), changed),
                Ok(file) => assert_eq!(File::from_slice(&file.to_vec().unwrap()).unwrap(), file),
                Err(error) => assert!(error.offset().is_some(), "{error}"),
            }
        }
    }
}

#[test]
fn nesting_stops_at_the_limit_on_a_small_stack() {
    let read = |open: &str, depth: usize| {
        let bytes = bytes_of(&(open.repeat(depth - 1) + "16" + &"00".repeat(depth - 1)));
        let inspected = bdsf::inspect(&bytes, &mut drop).map_err(|error| error.kind());
        let node =
            bdsf::get(&bytes, &"a".parse().unwrap(), Limits::DEFAULT).map_err(|error| error.kind());
        assert_eq!(inspected, node.map(drop));
        inspected
    };
    let check = move || {
        for open in ["10", "11 16"] {
            assert_eq!(read(open, 128), Ok(()));
            assert_eq!(read(open, 129), Err(ErrorKind::Limit));
            assert_eq!(read(open, 200_000), Err(ErrorKind::Limit));
        }
        assert_eq!(
            File::from_slice(&bytes_of(&"14".repeat(200_000)))
                .unwrap_err()
                .kind(),
            ErrorKind::Limit
        );
        for (depth, expected) in [(128, Ok(())), (129, Err(ErrorKind::Limit))] {
            let value = (1..depth).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
            assert_eq!(
                file_of(value)
                    .to_vec()
                    .map(drop)
                    .map_err(|error| error.kind()),
                expected
            );
            let node =
                (0..depth).fold(Node::Null, |inner, _| Node::Dict(vec![("a".into(), inner)]));
            assert_eq!(
                bdsf::from_node(&node, Fidelity::Lossy)
                    .map(drop)
                    .map_err(|error| error.kind()),
                expected
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();

    let shallow = Limits::DEFAULT.with_depth(1);
    assert_eq!(
        File::from_slice_with(&bytes_of("10 00"), shallow)
            .unwrap_err()
            .to_string(),
        "a: documents nest more than 1 deep at byte 5"
    );
}

#[test]
fn inspect_goes_as_far_as_the_damage() {
    let mut lines = Vec::new();
    let outcome = bdsf::inspect(
        &unhex("01 0f6100 0206 00 0f6200 1402 07 00 0e01 ff"),
        &mut |span| {
            let value = span.value.and_then(|value| value.to_text());
            let words = [Some(span.type_name.into_owned()), value, span.note]
                .into_iter()
                .flatten();
            lines.push(format!(
                "{:?} {}{}",
                span.range,
                " ".repeat(span.depth),
                Vec::from_iter(words).join(" ")
            ));
        },
    );
    assert_eq!(outcome.unwrap_err().offset(), Some(16));
    let expected = [
        "0..1 BDSF named documents",
        "1..4 String a name",
        "4..6 UInt8 6 offset",
        "6..7 Document",
        "7..10  String b key",
        "10..12  Array[UInt8]",
        "12..13   UInt8 7",
        "13..14  end",
        "14..16  Boolean true key",
    ];
    assert_eq!(lines, expected);
}
