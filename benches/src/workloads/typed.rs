//! Enters every codec for a workload of derived types.

use anyhow::Result;
use bdsp_runtime::{Decode, Encode};
use serde::{Deserialize, Serialize};

use super::evolved;
use crate::codecs::{Bdsp, BdspAppend, Bitcode, Bridge, Bson, Cbor4ii, Codec, Postcard, Prost};
use crate::codecs::{RmpSerde, SerdeJson, Wincode, Zerompk};
use crate::{Entry, Role, ZEROMPK_ARRAY};

/// A type that bdsp, serde and zerompk can all write and read.
pub(super) trait Record:
    PartialEq
    + Encode
    + Decode<'static>
    + Serialize
    + Deserialize<'static>
    + zerompk::ToMessagePack
    + zerompk::FromMessagePack<'static>
    + 'static
{
}

impl<T> Record for T where
    T: PartialEq
        + Encode
        + Decode<'static>
        + Serialize
        + Deserialize<'static>
        + zerompk::ToMessagePack
        + zerompk::FromMessagePack<'static>
        + 'static
{
}

/// Races `messages` as the twin types `Dict` and `List`, which may borrow their strings.
pub(super) fn entries<Dict: Record + Clone, List: Record>(
    messages: &[impl Serialize],
) -> Result<Vec<Entry>>
where
    Bitcode: Codec<List>,
    Wincode: Codec<List>,
{
    let (dicts, lists) = (recast::<Dict>(messages)?, recast::<List>(messages)?);
    let mut entries = keyed(dicts)?;
    entries.extend(evolved::entries(dicts)?);
    entries.extend([
        Entry::new::<Bdsp, _>(lists)?.labelled("bdsp list", Role::List),
        Entry::new::<Zerompk, _>(lists)?.labelled(ZEROMPK_ARRAY, Role::KeylessPeer),
        Entry::new::<Postcard, _>(lists)?,
        Entry::new::<Bitcode, _>(lists)?,
        Entry::new::<Wincode, _>(lists)?,
    ]);
    Ok(entries)
}

/// Races `messages` among the codecs that write keys.
pub(super) fn keyed<T: Record + Clone>(messages: &'static [T]) -> Result<Vec<Entry>> {
    Ok(vec![
        Entry::new::<Bdsp, _>(messages)?,
        Entry::new::<BdspAppend, _>(messages)?.only_encoding(),
        Entry::in_place(messages)?,
        Entry::cloning(messages),
        Entry::new::<Bridge, _>(messages)?,
        Entry::new::<Zerompk, _>(messages)?,
        Entry::new::<RmpSerde, _>(messages)?,
        Entry::new::<Cbor4ii, _>(messages)?,
        Entry::new::<Bson, _>(messages)?,
        Entry::new::<SerdeJson, _>(messages)?,
    ])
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
