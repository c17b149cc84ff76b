//! A stream reader gives what `from_prefix` gives, however the bytes arrive.
#![no_main]

use bdsp_formats::Node;
use bdsp_fuzz::{Chunks, show};
use bdsp_runtime::stream::{Reader, Writer};
use bdsp_runtime::{Value, View, from_prefix, to_vec};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut reader = Reader::new(Chunks::new(bytes));
    let (mut writer, mut written) = (Writer::new(Vec::new()), Vec::new());
    let (mut rest, mut number) = (bytes, 0);
    while !rest.is_empty() {
        number += 1;
        let start = bytes.len() - rest.len();
        let root = View::new(rest).ok();
        let after = root.map(|root| &rest[root.as_bytes().len()..]);
        match (from_prefix::<Value>(rest), reader.read::<Value>()) {
            (Ok((expected, _)), Ok(Some(found))) => {
                writer.write(&found).unwrap();
                written.extend(to_vec(&expected).unwrap());
                assert_eq!(Node::from(found), Node::from(expected));
            }
            (Err(expected), Err(found)) => {
                assert_eq!(found.record(), Some(number));
                if after.is_some() {
                    assert_eq!(found.kind(), expected.kind());
                    assert_eq!(found.offset(), expected.offset().map(|at| start + at));
                }
                show(found);
            }
            both => panic!("the readers disagree: {both:?}"),
        }
        // A record that is whole can be passed, even if it does not decode.
        let Some(after) = after else {
            return assert!(reader.read::<Value>().is_err());
        };
        rest = after;
    }
    assert!(reader.read::<Value>().unwrap().is_none());
    assert_eq!(writer.into_inner(), written);
});
