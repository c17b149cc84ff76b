//! The runtime by itself: vectors, damage, the edges of the cursors, memory, views and streams.

#[path = "../json/bdsp_vectors.rs"]
mod bdsp_vectors;
mod buffer;
mod damage;
mod dishonest;
mod golden;
mod headers;
mod integers;
mod keys;
mod memory;
mod misstated;
mod misuse;
mod quick;
mod recursion;
mod sample;
mod streams;
mod values;
mod vectors;
mod view;

use bdsp_runtime::{Encode, Error, append, encoded_len, to_slice, to_vec};

/// Encodes `value` into each kind of target, with and without room to spare, and checks that all
/// give the same.
fn encode_every_way<T: Encode + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    let bytes = to_vec(value)?;
    assert_eq!(encoded_len(value)?, bytes.len());
    for spare in [0, 1, 2047, 2048, 2100, 10_000] {
        let mut slice = vec![0xaa; bytes.len() + spare];
        let len = to_slice(value, &mut slice)?;
        assert!(slice[..len] == bytes, "a slice with {spare} to spare");

        let mut vec = Vec::with_capacity(3 + bytes.len() + spare);
        vec.extend(b"old");
        append(value, &mut vec)?;
        assert!(
            vec[..3] == *b"old" && vec[3..] == bytes,
            "a vector with {spare} to spare"
        );
    }
    for room in [0, bytes.len() / 2, bytes.len() - 1] {
        let expected = format!(
            "the value needs {} bytes, but the buffer has {room}",
            bytes.len()
        );
        assert_eq!(
            to_slice(value, &mut vec![0; room]).unwrap_err().to_string(),
            expected
        );
    }
    Ok(bytes)
}
