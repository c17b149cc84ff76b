use std::io::{self, Read};

use bdsp_runtime::stream::{Reader, Writer};
use bdsp_runtime::{ErrorKind, Limits, Value, from_prefix, to_vec};

/// Records with each width of header.
fn records() -> Vec<(u8, String)> {
    [0, 300, 70_000, 1]
        .into_iter()
        .map(|len| (7, "x".repeat(len)))
        .collect()
}

fn stream() -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    records()
        .iter()
        .for_each(|record| writer.write(record).unwrap());
    writer.flush().unwrap();
    writer.into_inner()
}

/// Fails with `error` before each byte, and then gives that one byte.
struct Stutter<'a> {
    bytes: &'a [u8],
    error: io::ErrorKind,
    fails: bool,
}

impl Read for Stutter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fails = !self.fails;
        if self.fails {
            Err(self.error.into())
        } else {
            self.bytes.read(&mut buffer[..1])
        }
    }
}

#[test]
fn a_stream_is_roots_end_to_end() {
    let bytes = stream();
    let mut rest = &bytes[..];
    for expected in records() {
        let record: (u8, String);
        (record, rest) = from_prefix(rest).unwrap();
        assert_eq!(record, expected);
    }
    assert!(rest.is_empty());
}

#[test]
fn reading_survives_single_bytes_and_interruptions() {
    let inner = Stutter {
        bytes: &stream(),
        error: io::ErrorKind::Interrupted,
        fails: false,
    };
    let read: Result<Vec<(u8, String)>, _> = Reader::new(inner).records().collect();
    assert_eq!(read.unwrap(), records());
}

#[test]
fn reading_takes_up_the_same_record_after_a_time_out() {
    let bytes = to_vec(&["abc"]).unwrap().repeat(2);
    let mut reader = Reader::new(Stutter {
        bytes: &bytes,
        error: io::ErrorKind::TimedOut,
        fails: false,
    });
    let mut read = Vec::new();
    loop {
        match reader.read::<[String; 1]>() {
            Ok(Some(record)) => read.extend(record),
            Ok(None) => break,
            Err(error) => assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::TimedOut),
        }
    }
    assert_eq!(read, ["abc", "abc"]);
}

#[test]
fn an_end_between_records_is_clean_and_one_inside_names_the_record() {
    let bytes = stream();
    let outcome = |len: usize| {
        let records: Result<Vec<Value>, _> = Reader::new(&bytes[..len]).records().collect();
        records
            .map(|records| records.len())
            .map_err(|error| error.to_string())
    };
    assert_eq!((outcome(0), outcome(6)), (Ok(0), Ok(1)));
    assert_eq!(
        outcome(8).unwrap_err(),
        "record 2: the stream ends inside the record's header at byte 6"
    );
    assert_eq!(
        outcome(16).unwrap_err(),
        "record 2: the stream ends after 10 of the record's 308 bytes at byte 6"
    );
}

#[test]
fn a_record_of_the_wrong_type_can_be_passed_over() {
    let bytes = [to_vec(&[1]), to_vec(&["two"]), to_vec(&[3])]
        .map(Result::unwrap)
        .concat();
    let mut reader = Reader::new(&bytes[..]);
    assert_eq!(reader.read().unwrap(), Some([1]));
    let error = reader.read::<[i32; 1]>().unwrap_err();
    assert_eq!(
        error.to_string(),
        "record 2: [0]: expected an integer, found a string at byte 6"
    );
    assert_eq!(reader.read().unwrap(), Some([3]));
    assert_eq!(reader.read::<[i32; 1]>().unwrap(), None);
}

#[test]
fn a_record_past_the_limit_is_refused_from_its_header() {
    let bytes = stream();
    let mut reader = Reader::with_limits(&bytes[..9], Limits::DEFAULT.with_record_len(100));
    assert!(reader.read_bytes().unwrap().is_some());
    let error = reader.read_bytes().unwrap_err();
    assert_eq!(
        error.to_string(),
        "record 2: a record of 308 bytes is past the limit of 100 at byte 6"
    );

    let error = Reader::new(&[0x56, 0, 0, 0, 0x10][..])
        .read_bytes()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn a_record_that_cannot_be_encoded_leaves_the_stream_whole() {
    let mut writer = Writer::new(Vec::new());
    writer.write(&[1]).unwrap();
    assert_eq!(writer.write(&[1, i128::MIN]).unwrap_err().record(), Some(2));
    assert_eq!(writer.into_inner(), [0x54, 2, 4, 1]);
}
