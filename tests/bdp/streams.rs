//! The streaming reader and writer, and their limits.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use bdsp_formats::ErrorKind;
use bdsp_formats::bdp::{self, Package, PackageType, Reader, Writer};
use bdsp_runtime::Limits;

use crate::{borrowed, package, streamed};

/// Gives one byte at a time, each after an interruption.
struct Halting<'a> {
    bytes: &'a [u8],
    interrupted: bool,
}

impl Read for Halting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.bytes.by_ref().take(1).read(buffer)
    }
}

/// `head`, a hole that must not be read, and `tail`.
struct Sparse {
    head: Vec<u8>,
    hole: u64,
    tail: Vec<u8>,
    position: u64,
}

impl Read for Sparse {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.position.checked_sub(self.head.len() as u64) {
            None => (&self.head[self.position as usize..]).read(buffer)?,
            Some(past_head) => (&self.tail[past_head
                .checked_sub(self.hole)
                .expect("a read in the hole")
                as usize..])
                .read(buffer)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Sparse {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let len = (self.head.len() + self.tail.len()) as u64 + self.hole;
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance).unwrap(),
            SeekFrom::End(distance) => len.checked_add_signed(distance).unwrap(),
        };
        Ok(self.position)
    }
}

#[test]
fn a_halting_source_is_read_in_full() {
    let bytes = package(&[("a", "one"), ("", ""), ("b", "two")]);
    let reader = Reader::new(Halting {
        bytes: &bytes,
        interrupted: false,
    })
    .unwrap();
    assert_eq!(streamed(reader).unwrap(), borrowed(&bytes).unwrap());
}

#[test]
fn the_unread_part_of_a_value_is_skipped() {
    let bytes = package(&[("a", "one"), ("b", "two")]);
    for open in [Reader::new, Reader::seekable] {
        let mut reader = open(Cursor::new(&bytes)).unwrap();
        reader
            .next_entry()
            .unwrap()
            .unwrap()
            .read_exact(&mut [0])
            .unwrap();
        assert_eq!(
            streamed(reader).unwrap(),
            [(b"b".to_vec(), b"two".to_vec())]
        );
    }
}

#[test]
fn a_value_larger_than_memory_is_stepped_over() {
    let hole = 1_u64 << 40;
    let head = [&b"BDP\x18\x04huge"[..], &hole.to_le_bytes()].concat();
    let tail = [&b"\x05small"[..], &2_u64.to_le_bytes(), b"hi"].concat();
    let mut source = Sparse {
        head,
        hole,
        tail,
        position: 0,
    };
    let mut get = |name: &str| bdp::get_from(&mut source, &name.parse().unwrap(), Limits::DEFAULT);
    assert_eq!(get("small").unwrap(), "hi".into());
    assert_eq!(get("huge").unwrap_err().kind(), ErrorKind::TooLong);
}

#[test]
fn a_value_past_the_record_limit_streams() {
    let len = Limits::DEFAULT.record_len() as u64 + 1;
    let (source, out) = io::pipe().unwrap();
    let writing = std::thread::spawn(move || {
        let mut writer = Writer::new(out, PackageType::default()).unwrap();
        writer.entry_from("zeros", len, io::repeat(0)).unwrap();
    });
    let mut reader = Reader::new(source).unwrap();
    assert_eq!(
        io::copy(&mut reader.next_entry().unwrap().unwrap(), &mut io::sink()).unwrap(),
        len
    );
    assert!(reader.next_entry().unwrap().is_none());
    writing.join().unwrap();
}

#[test]
fn announced_lengths_allocate_nothing() {
    let longest = (usize::MAX as u64).to_le_bytes();
    let huge_name = [&b"BDP\x88"[..], &longest, b"abc"].concat();
    assert_eq!(
        Package::new(&huge_name).unwrap_err().kind(),
        ErrorKind::Truncated
    );
    assert_eq!(
        streamed(Reader::new(&huge_name[..]).unwrap())
            .unwrap_err()
            .kind(),
        ErrorKind::TooLong
    );

    let unlimited = Limits::DEFAULT.with_record_len(usize::MAX);
    let huge_value = [&b"BDP\x18\x01a"[..], &longest, b"abc"].concat();
    for bytes in [huge_name, huge_value] {
        let error = streamed(Reader::new(&bytes[..]).unwrap().with_limits(unlimited)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_cut_value_is_an_error_however_it_is_met() {
    let bytes = package(&[("a", "one")]);
    let cut = &bytes[..bytes.len() - 1];
    let message = "a: the input ends after 2 of the 3 bytes of a value at byte 10";
    assert_eq!(Package::new(cut).unwrap_err().to_string(), message);

    let mut reader = Reader::new(cut).unwrap();
    let error = reader
        .next_entry()
        .unwrap()
        .unwrap()
        .read_to_end(&mut Vec::new())
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (io::ErrorKind::UnexpectedEof, message)
    );
    assert_eq!(reader.next_entry().unwrap_err().to_string(), message);
    assert!(
        reader.next_entry().is_err(),
        "an error must not turn into a clean end"
    );
}

#[test]
fn what_is_too_long_is_refused_and_not_cut() {
    let mut writer = Writer::new(Vec::new(), "BDP88".parse().unwrap()).unwrap();
    let error = writer.entry("a", [0; 256]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a: a value of 256 bytes is too long for BDP88, which holds 255"
    );
    assert_eq!(
        writer.entry([b'n'; 256], "").unwrap_err().kind(),
        ErrorKind::Limit
    );
    writer.entry("b", "").unwrap();
    assert_eq!(writer.finish().unwrap(), b"BDP\x11\x01b\x00");
}

#[test]
fn a_short_source_breaks_the_writer() {
    let mut writer = Writer::new(Vec::new(), PackageType::default()).unwrap();
    let error = writer.entry_from("a", 5, &b"abc"[..]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a: the value ends after 3 of the 5 bytes announced for it"
    );
    assert!(writer.entry("b", "").is_err());
    assert!(writer.finish().is_err());
}

#[test]
fn the_narrowest_type_changes_at_each_boundary() {
    for (len, bits) in [
        (0, 8),
        (255, 8),
        (256, 16),
        (65_535, 16),
        (65_536, 32),
        ((1 << 32) - 1, 32),
        (1 << 32, 64),
        (u64::MAX, 64),
    ] {
        assert_eq!(
            PackageType::narrowest([(len, 0), (0, 1)]).to_string(),
            format!("BDP{bits}8")
        );
        assert_eq!(
            PackageType::narrowest([(1, 0), (0, len)]).to_string(),
            format!("BDP8{bits}")
        );
    }
}
