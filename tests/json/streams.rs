//! Values that arrive in pieces.

use std::io::{self, Read};

use bdsp_formats::{ErrorKind, json};
use bdsp_runtime::Limits;

use crate::{encode, read_all, saved_files};

/// Gives one byte a read, and is interrupted before each.
struct Trickle<'a> {
    bytes: &'a [u8],
    was_interrupted: bool,
}

fn trickle(bytes: &[u8]) -> Trickle<'_> {
    Trickle {
        bytes,
        was_interrupted: false,
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.was_interrupted = !self.was_interrupted;
        if self.was_interrupted {
            Err(io::ErrorKind::Interrupted.into())
        } else {
            self.bytes.read(&mut buffer[..1])
        }
    }
}

const AWKWARD: &str = r#"[12345,-1.5e+10,true,"\ud83d\ude00\né"] {"$binary":"AQID","b":{"$binary":"AQID"}} {"$pairs":[["a",1]]}"#;

#[test]
fn a_value_may_be_split_anywhere() {
    let mut files = saved_files::variants();
    files.extend([AWKWARD.into(), "123 4.5 null 6".into()]);
    for file in files {
        assert_eq!(
            read_all(trickle(&file)).unwrap(),
            read_all(&file[..]).unwrap()
        );
    }
    let (mut reader, mut bytes) = (json::Reader::new(trickle(AWKWARD.as_bytes())), Vec::new());
    while reader.append_bdsp(&mut bytes).unwrap() {}
    assert_eq!(bytes, encode(AWKWARD).unwrap());
}

#[test]
fn every_prefix_fails_alike_whole_or_in_pieces() {
    for len in 0..AWKWARD.len() {
        let prefix = &AWKWARD.as_bytes()[..len];
        let [whole, pieces] = [read_all(prefix), read_all(trickle(prefix))]
            .map(|read| read.map_err(|error| error.to_string()));
        assert_eq!(whole, pieces);
    }
}

#[test]
fn lines_and_columns_are_counted_past_the_buffer() {
    let text = format!(
        "{}{}[x]",
        "[\"é\"]\n".repeat(30_000),
        "\"é\" ".repeat(30_000)
    );
    let error = read_all(text.as_bytes()).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"[0]: expected a value, found "x" at line 30001, column 120002"#
    );
}

#[test]
fn a_value_is_given_without_waiting_for_the_next() {
    struct Blocks;
    impl Read for Blocks {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    let mut reader = json::Reader::new(b"[1]\n".chain(Blocks));
    assert!(reader.next().unwrap().is_ok());
    assert_eq!(reader.next().unwrap().unwrap_err().kind(), ErrorKind::Io);
    assert!(reader.next().is_none());
}

#[test]
fn a_value_without_end_stops_at_the_limit() {
    let limits = Limits::DEFAULT.with_record_len(100_000);
    let mut reader = json::Reader::with_limits(b"\n[\"".chain(io::repeat(b'a')), limits);
    let error = reader.next().unwrap().unwrap_err();
    assert_eq!(
        error.to_string(),
        "a value is longer than the limit of 100000 bytes at line 2, column 1"
    );
}

#[test]
fn a_line_that_is_cut_short_is_a_syntax_error_though_its_brackets_never_close() {
    let line = format!("[{}0]\n", "0,".repeat(50_000));
    let text = [&line, &line[..90_001], "{\n", &line.repeat(30)].concat();
    let mut reader =
        json::Reader::with_limits(text.as_bytes(), Limits::DEFAULT.with_record_len(2 << 20));
    let error = reader.nth(1).unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.line()),
        (ErrorKind::Malformed, Some(3))
    );
}

#[test]
fn long_strings_and_binary_are_written_in_pieces_that_join_up() {
    let text = format!(
        r#"["a\n{}\"",{{"$binary":"{}AQ=="}}]"#,
        "é".repeat(600_000),
        "AQID".repeat(300_000)
    );
    assert!(crate::decode(&encode(&text).unwrap()).unwrap() == text);
}

#[test]
fn the_first_of_two_faults_is_reported_however_the_bytes_arrive() {
    for padding in 0..40 {
        let bytes = [b"{", &b" ".repeat(padding)[..], b"\"n\"-0\xff"].concat();
        let expected = format!("expected ':', found '-' at line 1, column {}", 5 + padding);
        assert_eq!(read_all(&bytes[..]).unwrap_err().to_string(), expected);
        assert_eq!(read_all(trickle(&bytes)).unwrap_err().to_string(), expected);
    }
}
