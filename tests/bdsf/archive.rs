//! Files of several documents.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use bdsp_formats::bdsf::{self, Archive, Dictionary, File, Value};
use bdsp_formats::{ErrorKind, Node};
use bdsp_runtime::Limits;

use crate::{bytes_of, node, unhex};

struct Counting {
    source: Cursor<Vec<u8>>,
    read: usize,
}

impl Read for Counting {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|count| self.read += count)
    }
}

impl Seek for Counting {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.source.seek(to)
    }
}

/// A document of `len + 7` bytes.
fn text(len: usize) -> Dictionary {
    Dictionary::from_iter([("t", "x".repeat(len))])
}

#[test]
fn one_document_is_opened_without_reading_the_rest() {
    let file = File::Multi(vec![
        ("before".into(), text(100_000)),
        ("wanted".into(), text(1)),
        ("after".into(), text(100_000)),
    ]);
    let mut source = Counting {
        source: Cursor::new(file.to_vec().unwrap()),
        read: 0,
    };
    assert_eq!(
        Archive::new(&mut source)
            .unwrap()
            .document("wanted")
            .unwrap(),
        text(1)
    );
    assert_eq!(
        bdsf::get_from(&mut source, &"wanted.t".parse().unwrap(), Limits::DEFAULT).unwrap(),
        "x".into()
    );
    assert!(source.read < 200, "{} bytes were read", source.read);
}

#[test]
fn damage_to_one_document_spares_the_others() {
    let mut bytes = File::Multi(vec![
        ("a".into(), text(1)),
        ("b".into(), text(1)),
        ("c".into(), text(1)),
    ])
    .to_vec()
    .unwrap();
    bytes[17] = 0xff;
    bytes.pop();
    let mut archive = Archive::new(Cursor::new(bytes)).unwrap();
    assert_eq!(
        archive.document("a").unwrap_err().to_string(),
        "a: expected a type, found ff at byte 17"
    );
    assert_eq!(archive.document("b").unwrap(), text(1));
    assert_eq!(
        archive.document("c").unwrap_err().kind(),
        ErrorKind::Truncated
    );
    assert_eq!(
        archive.document("d").unwrap_err().to_string(),
        "d: no such document"
    );
}

#[test]
fn a_long_index_is_read_whole() {
    let file = File::Multi(
        (0..1000_u16)
            .map(|number| (number.into(), text(number.into())))
            .collect(),
    );
    let mut archive = Archive::new(Cursor::new(file.to_vec().unwrap())).unwrap();
    assert!(
        archive
            .names()
            .map(Value::as_integer)
            .eq((0..1000).map(Some))
    );
    assert_eq!(archive.document(999).unwrap(), text(999));
}

#[test]
fn offsets_take_the_narrowest_type_that_holds_the_largest() {
    for (len, index) in [
        (237, "0f6100 020b 0f6200 02ff"),
        (238, "0f6100 04000d 0f6200 040102"),
        (65_515, "0f6100 04000d 0f6200 04ffff"),
        (65_516, "0f6100 0600000011 0f6200 0600010004"),
    ] {
        let file = File::Multi(vec![("a".into(), text(len)), ("b".into(), text(1000))]);
        let bytes = file.to_vec().unwrap();
        assert!(bytes[1..].starts_with(&unhex(index)), "{len}");
        assert_eq!(File::from_slice(&bytes).unwrap(), file);
    }
}

#[test]
fn offsets_are_read_in_any_integer_type_and_order() {
    let bytes =
        unhex("01 0f6100 011c 0f6200 090000000000000000000000000000001a 0000 00 0f6e00 16 00");
    assert_eq!(
        bdsf::to_node(&bytes, Limits::DEFAULT).unwrap(),
        node(r#"{"a":{"n":null},"b":{}}"#)
    );
    assert_eq!(
        bdsf::get(&bytes, &"a.n".parse().unwrap(), Limits::DEFAULT).unwrap(),
        Node::Null
    );
}

#[test]
fn the_record_limit_holds_for_the_index_and_each_document() {
    let open = |name: String| {
        let bytes = File::Multi(vec![(name.into(), text(93)), ("long".into(), text(94))])
            .to_vec()
            .unwrap();
        Archive::with_limits(Cursor::new(bytes), Limits::DEFAULT.with_record_len(100))
    };
    let mut archive = open("fits".to_owned()).unwrap();
    assert!(archive.document("fits").is_ok());
    assert_eq!(
        archive.document("long").unwrap_err().kind(),
        ErrorKind::TooLong
    );
    assert_eq!(
        open("n".repeat(100)).unwrap_err().to_string(),
        "the index is longer than the limit of 100 bytes at byte 1"
    );
}

#[test]
fn a_single_document_has_paths_but_no_names() {
    let bytes = bytes_of("14 02 07 00");
    assert_eq!(
        Archive::new(Cursor::new(&bytes)).unwrap_err().kind(),
        ErrorKind::Mismatch
    );
    let get = |path: &str| bdsf::get(&bytes, &path.parse().unwrap(), Limits::DEFAULT);
    assert_eq!(get("a[0]").unwrap(), Node::Integer(7));
    assert_eq!(get("").unwrap(), node(r#"{"a":[7]}"#));
    assert_eq!(get("a[1]").unwrap_err().to_string(), "a[1]: no such value");
}
