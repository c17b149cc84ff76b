//! Enters every codec for a workload of derived types.

use anyhow::Result;
use bdsp_runtime::{Decode, Encode};
use serde::{Deserialize, Serialize};

use super::evolved;
use crate::codecs::{Bdsp, Bitcode, Bson, Cbor4ii, Codec, Postcard, Prost};
use crate::codecs::{RmpSerde, SerdeJson, Wincode, Zerompk};
use crate::{Entry, Role};

/// Races `messages` as the twin types `Keyed` and `Keyless`, which may borrow their strings.
pub(super) fn entries<Keyed, Keyless>(messages: &[impl Serialize]) -> Result<Vec<Entry>>
where
    Keyed: PartialEq + Encode + Decode<'static> + Serialize + Deserialize<'static> + 'static,
    Keyless: PartialEq + Encode + Decode<'static> + Serialize + Deserialize<'static> + 'static,
    Zerompk: Codec<Keyed>,
    Bitcode: Codec<Keyless>,
    Wincode: Codec<Keyless>,
{
    let (keyed, keyless) = (recast::<Keyed>(messages)?, recast::<Keyless>(messages)?);
    let mut entries = vec![
        Entry::new::<Bdsp, _>(keyed)?,
        Entry::new::<Zerompk, _>(keyed)?,
        Entry::new::<RmpSerde, _>(keyed)?,
        Entry::new::<Cbor4ii, _>(keyed)?,
        Entry::new::<Bson, _>(keyed)?,
        Entry::new::<SerdeJson, _>(keyed)?,
    ];
    entries.extend(evolved::entries(keyed)?);
    entries.extend([
        Entry::new::<Bdsp, _>(keyless)?.labelled("bdsp list", Role::List),
        Entry::new::<Bitcode, _>(keyless)?,
        Entry::new::<Wincode, _>(keyless)?,
        Entry::new::<Postcard, _>(keyless)?,
    ]);
    Ok(entries)
}

/// Adds prost, which needs types of its own.
pub(super) fn with_prost<T, P>(mut entries: Vec<Entry>, messages: Vec<T>) -> Result<Vec<Entry>>
where
    P: prost::Message + Default + PartialEq + From<T> + 'static,
{
    let messages = convert::<T, P>(messages).leak();
    entries.push(Entry::new::<Prost, P>(messages)?);
    Ok(entries)
}

pub(super) fn convert<T, U: From<T>>(items: Vec<T>) -> Vec<U> {
    items.into_iter().map(U::from).collect()
}

/// The same values in another type of the same shape.
fn recast<T: Deserialize<'static>>(messages: &[impl Serialize]) -> Result<&'static [T]> {
    let bytes = postcard::to_stdvec(messages)?.leak();
    Ok(postcard::from_bytes::<Vec<T>>(bytes)?.leak())
}
