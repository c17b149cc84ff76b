//! The tokio codec, against the blocking reader whose framing it shares.

use bdsp_runtime::stream::{Codec, Reader};
use bdsp_runtime::{Error, Limits, Value};
use bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder};

use crate::message;

type Record = (u8, String);

fn stream(records: &[Record]) -> BytesMut {
    let (mut codec, mut wire) = (Codec::<(), &Record>::new(), BytesMut::new());
    for record in records {
        codec.encode(record, &mut wire).unwrap();
    }
    wire
}

/// Feeds the codec `chunk` bytes at a time, until the end or the first error.
fn feed(bytes: &[u8], chunk: usize, limits: Limits) -> Result<Vec<Record>, Error> {
    let (mut codec, mut buffer) = (Codec::<Record>::with_limits(limits), BytesMut::new());
    let mut records = Vec::new();
    for chunk in bytes.chunks(chunk) {
        buffer.extend_from_slice(chunk);
        while let Some(record) = codec.decode(&mut buffer)? {
            records.push(record);
        }
    }
    records.extend(codec.decode_eof(&mut buffer)?);
    Ok(records)
}

#[test]
fn records_arrive_in_pieces_of_any_size() {
    let records = [
        (1, "a".into()),
        (2, "b".repeat(300)),
        (3, "c".repeat(70_000)),
    ];
    for chunk in [1, 2, 7, 1 << 20] {
        assert_eq!(
            feed(&stream(&records), chunk, Limits::DEFAULT).unwrap(),
            records
        );
    }
}

#[test]
fn every_cut_and_every_change_gives_what_the_blocking_reader_gives() {
    let limits = Limits::DEFAULT.with_record_len(100);
    let check = |bytes: &[u8]| {
        let blocking: Result<Vec<Record>, _> =
            Reader::with_limits(bytes, limits).records().collect();
        let text = |error: Error| format!("{error:?}");
        assert_eq!(feed(bytes, 3, limits).map_err(text), blocking.map_err(text));
    };
    let bytes = stream(&[(1, "a".into()), (2, "bc".into())]).to_vec();
    for at in 0..bytes.len() {
        check(&bytes[..at]);
        for byte in 0..=u8::MAX {
            check(&[&bytes[..at], &[byte], &bytes[at + 1..]].concat());
        }
    }
    assert_eq!(
        message(feed(&bytes[..10], 1, limits)),
        "record 2: the stream ends after 3 of the record's 8 bytes at byte 7"
    );
}

#[test]
fn a_stated_size_reserves_nothing() {
    let mut buffer = BytesMut::from(&[0x56, 0, 0, 0, 0x0f][..]);
    let capacity = buffer.capacity();
    assert_eq!(Codec::<Value>::new().decode(&mut buffer).unwrap(), None);
    assert_eq!(buffer.capacity(), capacity);

    buffer[4] = 0xff;
    assert_eq!(
        message(Codec::<Value>::new().decode(&mut buffer)),
        "record 1: a record of 4278190085 bytes is past the limit of 268435456 at byte 0"
    );
}

#[test]
fn a_record_of_the_wrong_type_is_passed() {
    let (mut codec, mut wire) = (Codec::<[u8; 1], [u16; 1]>::new(), BytesMut::new());
    codec.encode([300], &mut wire).unwrap();
    codec.encode([3], &mut wire).unwrap();
    assert_eq!(
        message(codec.decode(&mut wire)),
        "record 1: [0]: 300 does not fit u8 at byte 2"
    );
    assert_eq!(codec.decode(&mut wire).unwrap(), Some([3]));
}

#[test]
fn a_record_that_cannot_be_encoded_writes_nothing() {
    let (mut codec, mut wire) = (Codec::<[i128; 1]>::new(), BytesMut::new());
    codec.encode([1], &mut wire).unwrap();
    assert_eq!(
        codec.encode([i128::MAX], &mut wire).unwrap_err().record(),
        Some(2)
    );
    assert_eq!(wire[..], [0x54, 2, 0x04, 1]);
}
