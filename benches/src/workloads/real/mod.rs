//! Three files of serde-rs/json-benchmark, as the types that a user would declare for them.

mod canada;
mod citm;
mod twitter;

use std::{fs, path::Path};

use anyhow::{Result, ensure};
use serde_json::Value as Json;

use super::typed::{self, Record};
use crate::Entry;

type Prepare = fn(&Path) -> Result<Vec<Entry>>;

/// Prepares the file with this stem, if it has types here.
pub(super) fn by_stem(stem: &str) -> Option<Prepare> {
    match stem {
        "canada" => Some(entries::<canada::Collection>),
        "citm_catalog" => Some(entries::<citm::Catalog>),
        "twitter" => Some(entries::<twitter::Search>),
        _ => None,
    }
}

fn entries<T: Record + Clone>(path: &Path) -> Result<Vec<Entry>> {
    let text = fs::read(path)?.leak();
    let document: T = serde_json::from_slice(text)?;
    let held = scalars(&serde_json::to_value(&document)?);
    let given = scalars(&serde_json::from_slice(text)?);
    ensure!(held == given, "the types hold {held} of {given} values");
    typed::keyed(vec![document].leak())
}

/// Nulls do not count, since every codec writes one where the file leaves a key out.
fn scalars(json: &Json) -> usize {
    match json {
        Json::Null => 0,
        Json::Array(items) => items.iter().map(scalars).sum(),
        Json::Object(map) => map.values().map(scalars).sum(),
        _ => 1,
    }
}
