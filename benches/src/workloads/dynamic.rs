//! Any JSON document, held as each format's own dynamic value.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use bdsp_runtime::Value;
use serde_json::Value as Json;

use crate::Entry;
use crate::codecs::{Bdsp, Bson, Cbor4iiValue, Codec, Rmpv, RmpvRef, SerdeJson, Zerompk};

pub(super) fn file(path: &Path) -> Result<Vec<Entry>> {
    let read = || anyhow::Ok(serde_json::from_slice(&fs::read(path)?)?);
    entries(&read().with_context(|| path.display().to_string())?)
}

pub(super) fn entries(json: &Json) -> Result<Vec<Entry>> {
    // BSON's root must be an object, and BDSP's may not be a scalar.
    let json = &match json {
        Json::Object(_) => json.clone(),
        _ => serde_json::json!({ "root": json }),
    };
    let msgpack = rmp_serde::to_vec(json)?.leak();
    let cbor = cbor4ii::serde::to_vec(Vec::new(), json)?.leak();
    let mut entries = vec![
        reading::<Bdsp, Value>(bdsp_runtime::to_vec(&value(json))?.leak())?,
        reading::<Zerompk, zerompk::Value>(msgpack)?,
        reading::<Rmpv, _>(msgpack)?,
        reading::<RmpvRef, _>(msgpack)?,
        reading::<Cbor4iiValue, _>(cbor)?,
        reading::<SerdeJson, Json>(serde_json::to_vec(json)?.leak())?,
    ];
    // BSON cannot hold an integer past 63 bits, or a key with a NUL in it.
    if let Ok(bson) = bson::serialize_to_vec(json) {
        entries.push(reading::<Bson, bson::Document>(bson.leak())?);
    }
    Ok(entries)
}

/// Races the value that the codec reads from `bytes`, so that each lies in memory as it would in use.
fn reading<C: Codec<T>, T: PartialEq + 'static>(bytes: &'static [u8]) -> Result<Entry> {
    let value = C::default().decode(bytes).context(C::NAME)?;
    Entry::new::<C, T>(vec![value].leak())
}

fn value(json: &Json) -> Value {
    match json {
        Json::Null => Value::Undefined,
        Json::Bool(flag) => Value::Bool(*flag),
        Json::Number(number) => match number.as_i128() {
            Some(integer) => Value::Integer(integer),
            None => number.as_f64().map_or(Value::Undefined, Value::F64),
        },
        Json::String(text) => Value::String(text.clone()),
        Json::Array(items) => Value::List(items.iter().map(value).collect()),
        Json::Object(map) => {
            Value::Dict(map.iter().map(|(key, item)| (key, value(item))).collect())
        }
    }
}
