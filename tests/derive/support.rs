//! Checks that state a document in its JSON form.

use std::fmt::Debug;

use bdsp_formats::{Node, json};
use bdsp_runtime::{Buffer, Decode, Encode, Error, Value};

use crate::plain;

pub(crate) trait Owned: for<'de> Decode<'de> + Debug + PartialEq {}

impl<T: for<'de> Decode<'de> + Debug + PartialEq> Owned for T {}

/// For [`refuses`], when the whole document is at fault.
pub(crate) const ROOT: &str = "";

#[track_caller]
pub(crate) fn bytes(document: &str) -> Vec<u8> {
    plain::root(&json::from_str(document).unwrap())
}

/// Each way of encoding `value` gives `expected`.
#[track_caller]
pub(crate) fn writes_bytes<T: Encode + ?Sized>(value: &T, expected: &[u8]) {
    let written = bdsp_runtime::to_vec(value).unwrap();
    if written != expected {
        let show = |bytes| {
            bdsp_runtime::from_slice::<Value>(bytes)
                .map(|value| json::to_string(&Node::from(value)))
        };
        panic!(
            "wrote    {:?}\nexpected {:?}\n{written:02x?}\n{expected:02x?}",
            show(&written),
            show(expected)
        );
    }
    assert_eq!(bdsp_runtime::encoded_len(value).unwrap(), expected.len());
    let mut slice = vec![0; expected.len()];
    assert_eq!(
        bdsp_runtime::to_slice(value, &mut slice).unwrap(),
        expected.len()
    );
    assert_eq!(slice, expected);
    assert_eq!(roomy(expected.len()).encode(value).unwrap(), expected);
}

#[track_caller]
pub(crate) fn writes<T: Encode + ?Sized>(value: &T, document: &str) {
    writes_bytes(value, &bytes(document));
}

#[track_caller]
pub(crate) fn reads<T: Owned>(document: &str, expected: T) {
    assert_eq!(
        bdsp_runtime::from_slice::<T>(&bytes(document)).unwrap(),
        expected
    );
}

/// `value` is written as `document`, and read back from it.
#[track_caller]
pub(crate) fn both<T: Encode + Owned>(value: T, document: &str) {
    writes(&value, document);
    reads(document, value);
}

/// Reading `document` fails with `message`, at the byte where the value or key `at` begins.
#[track_caller]
pub(crate) fn refuses<T: Owned>(document: &str, message: &str, at: &str) -> Error {
    let bytes = bytes(document);
    let error = bdsp_runtime::from_slice::<T>(&bytes).unwrap_err();
    let offset = error.offset().unwrap();
    assert_eq!(error.to_string(), format!("{message} at byte {offset}"));
    if at == ROOT {
        assert_eq!(offset, 0);
    } else {
        let culprit = plain::value(&json::from_str(at).unwrap());
        assert!(
            bytes[offset..].starts_with(&culprit),
            "{at} is not at byte {offset}"
        );
    }
    error
}

#[track_caller]
pub(crate) fn cannot_write<T: Encode + ?Sized>(value: &T, message: &str) {
    assert_eq!(
        bdsp_runtime::to_vec(value).unwrap_err().to_string(),
        message
    );
    assert_eq!(roomy(1024).encode(value).unwrap_err().to_string(), message);
}

/// A buffer that can write `len` bytes back to front.
fn roomy(len: usize) -> Buffer {
    let mut buffer = Buffer::new();
    buffer.encode(&[vec![0u8; len]]).unwrap();
    buffer
}

/// A number as hexadecimal text, for `with`.
pub(crate) mod hex {
    use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

    pub(crate) fn encode<'e>(value: &u32, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        format!("{value:x}").encode(out)
    }

    pub(crate) fn decode(input: Decoder<'_, '_>) -> Result<u32, Error> {
        u32::from_str_radix(input.decode()?, 16).map_err(Error::custom)
    }
}

/// A type's own impls, reached through `with`.
pub(crate) mod itself {
    use bdsp_runtime::{Decode, Decoder, Encode, Encoded, Encoder, Error};

    pub(crate) fn encode<'e, T: Encode>(value: &T, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        value.encode(out)
    }

    pub(crate) fn decode<'de, T: Decode<'de>>(input: Decoder<'_, 'de>) -> Result<T, Error> {
        input.decode()
    }
}
