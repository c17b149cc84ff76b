//! Records that each have their keys in an order of their own, as from a writer of hash maps.

use anyhow::{Context, Result};
use bdsp_runtime::{from_slice, to_vec};
use fastrand::Rng;
use rmp::Marker;
use rmp::decode::{read_array_len, read_map_len};

use super::evolved;
use super::typed::Record;
use crate::Entry;
use crate::codecs::{Bdsp, Codec, RmpSerde, Zerompk};

/// Races the decoders of bdsp and of the two fastest keyed peers, each on its own bytes, shuffled.
pub(super) fn entries<T: Record>(document: T) -> Result<Vec<Entry>> {
    Ok(vec![
        entry::<Bdsp, T>(&document, shuffle_bdsp)?,
        entry::<Zerompk, T>(&document, shuffle_msgpack)?,
        entry::<RmpSerde, T>(&document, shuffle_msgpack)?,
    ])
}

type Shuffle = fn(&[u8], &mut Rng) -> Result<Vec<u8>>;

fn entry<C: Codec<T>, T: PartialEq>(document: &T, shuffle: Shuffle) -> Result<Entry> {
    let bytes = shuffle(C::default().encode(document)?, &mut Rng::with_seed(1))?;
    Entry::decoding::<C, T>(std::slice::from_ref(document), vec![bytes]).context(C::NAME)
}

fn shuffle_bdsp(bytes: &[u8], rng: &mut Rng) -> Result<Vec<u8>> {
    let shuffled = evolved::apply(from_slice(bytes)?, &mut |fields| rng.shuffle(fields));
    Ok(to_vec(&shuffled)?)
}

/// Moves the bytes as they are: zerompk would refuse some integers in the form that rmpv writes.
fn shuffle_msgpack(bytes: &[u8], rng: &mut Rng) -> Result<Vec<u8>> {
    next_shuffled(&mut { bytes }, rng)
}

/// Takes one MessagePack value from `input`.
fn next_shuffled(input: &mut &[u8], rng: &mut Rng) -> Result<Vec<u8>> {
    let start = *input;
    let (fields, items) = match Marker::from_u8(start[0]) {
        Marker::FixMap(_) | Marker::Map16 | Marker::Map32 => (read_map_len(input)?, 0),
        Marker::FixArray(_) | Marker::Array16 | Marker::Array32 => (0, read_array_len(input)?),
        _ => rmpv::decode::read_value(input).map(|_scalar| (0, 0))?,
    };
    let head = &start[..start.len() - input.len()];
    let mut body = Vec::new();
    for _ in 0..fields {
        body.push([next_shuffled(input, rng)?, next_shuffled(input, rng)?].concat());
    }
    rng.shuffle(&mut body);
    for _ in 0..items {
        body.push(next_shuffled(input, rng)?);
    }
    Ok([head, &body.concat()].concat())
}
