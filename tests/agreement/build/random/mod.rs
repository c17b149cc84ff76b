//! Random schemas, and random edits of them.
//!
//! A schema starts as bare types and gains its annotations by edits. Nothing here knows which
//! combinations the language allows: an edit that the parser refuses is dropped, and another tried.

mod draft;
mod edits;
mod literals;
mod types;

use bdsp_schema::Schema;

use draft::Draft;
pub(crate) use draft::records;
use edits::{ANNOTATIONS, CHANGES, Edit};

/// The shortest tuple for which a generated struct stands in.
pub(crate) const LONG_TUPLE: usize = 13;

const EDITED_VERSIONS: usize = 5;

/// A random schema, then versions that are each one edit away from it. Each has a type `Root`.
pub(crate) fn family(seed: u64) -> Vec<Schema> {
    let mut draft = Draft::new(seed);
    let mut base = loop {
        draft.start();
        if let Some(schema) = draft.finish() {
            break schema;
        }
    };
    for _ in 0..draft.rng.usize(2..9) {
        base = edited(&mut draft, &base, &[ANNOTATIONS]);
    }
    let mut versions = vec![base];
    while versions.len() <= EDITED_VERSIONS {
        let version = edited(&mut draft, &versions[0], &[ANNOTATIONS, CHANGES, CHANGES]);
        if !versions.contains(&version) {
            versions.push(version);
        }
    }
    versions
}

fn edited(draft: &mut Draft, schema: &Schema, tables: &[&[Edit]]) -> Schema {
    loop {
        let table = draft.pick(tables);
        let edit = draft.pick(table);
        // Several tries, so that an edit that is hard to place is not rare for that.
        for _ in 0..8 {
            draft.definitions = schema.definitions().to_vec();
            let result = edit(draft).and_then(|()| draft.finish());
            if let Some(result) = result.filter(|result| result != schema) {
                return result;
            }
        }
    }
}
