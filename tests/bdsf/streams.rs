//! Files of one document, laid end to end.

use std::io::{self, Read};

use bdsp_formats::ErrorKind;
use bdsp_formats::bdsf::{Dictionary, File, Reader, Value};
use bdsp_runtime::Limits;

use crate::images::png;
use crate::{bytes_of, file_of, unhex};

/// Gives one byte a read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

/// A connection on which nothing more has come.
struct Idle;

impl Read for Idle {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::WouldBlock.into())
    }
}

/// The files up to the first error, and its message. They are the same however the bytes arrive.
pub(crate) fn read_all(bytes: &[u8], limits: Limits) -> (Vec<File>, Option<String>) {
    let read = |source: &mut dyn Read| {
        let (mut reader, mut files) = (Reader::with_limits(source, limits), Vec::new());
        loop {
            match reader.read() {
                Ok(Some(document)) => files.push(File::Single(document)),
                end => return (files, end.err().map(|error| error.to_string())),
            }
        }
    };
    let outcome = read(&mut { bytes });
    assert_eq!(read(&mut Trickle(bytes)), outcome);
    outcome
}

fn error_of(bytes: &[u8]) -> String {
    read_all(bytes, Limits::DEFAULT).1.unwrap()
}

#[test]
fn a_document_is_given_without_waiting_for_the_next() {
    let bytes = bytes_of("10 0f6200 16 00");
    let mut reader = Reader::new(bytes.chain(Idle));
    assert_eq!(reader.read_bytes().unwrap(), Some(&bytes[..]));
    assert_eq!(reader.read().unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(read_all(&[], Limits::DEFAULT), (vec![], None));
}

#[test]
fn an_error_names_the_document_and_its_place_in_the_stream() {
    let first = bytes_of("16");
    for (second, message) in [
        (
            bytes_of("0e 02"),
            "record 2: a: 2 is out of range for a Boolean at byte 13",
        ),
        (
            bytes_of("19"),
            "record 2: a: expected a type, found 19 at byte 12",
        ),
        (
            bytes_of("14 18 01"),
            "record 2: a[0]: expected an image that begins with a sound 11-byte IHDR chunk at byte 14",
        ),
        (
            bytes_of("14 16 01"),
            "record 2: a: expected the end of an Array[Null], whose items would take no bytes at byte 14",
        ),
        (
            unhex("00"),
            "record 2: expected a document, but the bytes run out at byte 8",
        ),
        (
            unhex("01 0f6100 0206 0000"),
            "record 2: expected a file of one document, found the 01 that opens named documents at byte 7",
        ),
    ] {
        assert_eq!(error_of(&[first.clone(), second].concat()), message);
    }
}

#[test]
fn reading_goes_on_after_a_bad_value_but_not_after_a_lost_end() {
    let bytes = [
        bytes_of("0f ff 00"),
        bytes_of("16"),
        bytes_of("19"),
        bytes_of("16"),
    ]
    .concat();
    let mut reader = Reader::new(&bytes[..]);
    let outcomes = [(); 4].map(|()| reader.read().is_ok());
    assert_eq!(outcomes, [false, true, false, false]);
}

#[test]
fn the_limits_hold_for_each_document() {
    let bytes = bytes_of("10 16 00").repeat(3);
    let limits = Limits::DEFAULT.with_record_len(9).with_depth(2);
    assert_eq!(read_all(&bytes, limits).0.len(), 3);
    let refusal = |bytes: &[u8], limits| read_all(bytes, limits).1.unwrap();
    assert_eq!(
        refusal(&bytes, limits.with_record_len(8)),
        "a value is longer than the limit of 8 bytes at byte 0"
    );
    assert_eq!(
        refusal(&bytes, limits.with_depth(1)),
        "a: documents nest more than 1 deep at byte 5"
    );

    for (endless, kind) in [(0x0f, ErrorKind::TooLong), (0x10, ErrorKind::Limit)] {
        let source = b"\0\0\x16".chain(io::repeat(endless));
        let mut reader = Reader::with_limits(source, Limits::DEFAULT.with_record_len(1 << 20));
        assert_eq!(reader.read().unwrap_err().kind(), kind);
    }
}

#[test]
fn the_next_document_is_not_taken_for_a_chunk() {
    // The closing 00 and the 00 00 0f that open the next file are a length, and its first key gives the letters.
    let image = file_of(png(&[vec![1, 2, 3]]));
    let lookalike = |value: Value| File::Single(Dictionary::from_iter([("name", value)]));
    for files in [
        [image.clone(), lookalike(Value::Null)],
        [
            image.clone(),
            lookalike("long enough for the data and a CRC".into()),
        ],
        [image.clone(), File::Single(Dictionary::new())],
        [image.clone(), image],
    ] {
        let bytes: Vec<_> = files
            .iter()
            .flat_map(|file| file.to_vec().unwrap())
            .collect();
        assert_eq!(read_all(&bytes, Limits::DEFAULT), (files.into(), None));
    }
}

#[test]
fn a_broken_image_is_not_read_as_a_shorter_one() {
    let bytes = file_of(png(&[vec![7; 300]])).to_vec().unwrap();
    let chunk_start = bytes.len() - 1 - 312;
    // One byte into the chunk, what is left is a sound file.
    for len in (1..bytes.len()).filter(|&len| len != chunk_start + 1) {
        let (files, error) = read_all(&bytes[..len], Limits::DEFAULT);
        assert!(files.is_empty() && error.is_some(), "{len}");
    }
    let mut damaged = bytes.clone();
    damaged[100] ^= 1;
    assert_eq!(
        error_of(&damaged),
        "an image is followed by neither a whole chunk nor a whole document at byte 30"
    );
    assert_eq!(
        read_all(&bytes, Limits::DEFAULT.with_record_len(200)),
        (
            vec![],
            Some("a value is longer than the limit of 200 bytes at byte 0".into())
        )
    );
}

/// Each image is followed by what looks like a chunk of 1 MB. Summing each in turn would take 20 GB of work.
#[test]
fn failed_crcs_take_linear_time_across_documents() {
    let nested = Value::Array(vec![png(&[]).into()]);
    let file = File::Single(Dictionary::from_iter([
        ("a", nested),
        ("caption", Value::Null),
    ]));
    let bytes = file.to_vec().unwrap().repeat(40_000);
    let mut reader = Reader::new(&bytes[..]);
    let count = std::iter::from_fn(|| reader.read_bytes().unwrap().map(drop)).count();
    assert_eq!(count, 40_000);
}
