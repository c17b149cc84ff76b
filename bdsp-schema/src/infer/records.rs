//! Moves the structs out of the tree of shapes into a table, one entry for a shape that repeats.

use std::collections::HashMap;
use std::mem;

use super::names::Place;
use super::shape::{Deferred, Entries, Record, RecordId, Shape};

/// How many structs with the same keys a new one is compared with, which keeps the work linear.
const MAX_CANDIDATES: usize = 16;

/// A struct, with every place that holds it.
pub(super) struct SharedRecord {
    pub record: Record,
    pub places: Vec<Place>,
    /// The struct that holds the first of those places.
    pub parent: Option<RecordId>,
    /// The record as first seen, with its own nested records still inside it.
    pattern: Record,
}

/// Replaces every record in `root` by its index in the table returned.
pub(super) fn extract(root: &mut Shape, name: &str) -> Vec<SharedRecord> {
    let mut table = Table::default();
    table.share(root, None, &Place::new(name));
    // Each round takes in dictionaries one level further down the samples, so this ends.
    while !table.deferred.is_empty() {
        let round = mem::take(&mut table.deferred);
        let mut changed: Vec<RecordId> = round.iter().map(|(id, _)| *id).collect();
        for (id, record) in round {
            table.records[id].record.merge(record, &mut table.deferred);
        }
        changed.sort_unstable();
        changed.dedup();
        for id in changed {
            let mut record = mem::take(&mut table.records[id].record);
            for (key, field) in &mut record.fields {
                table.share(&mut field.shape, Some(id), &Place::new(key));
            }
            table.records[id].record = record;
        }
    }
    table.records
}

#[derive(Default)]
struct Table {
    records: Vec<SharedRecord>,
    /// Finds a record by all its keys, or by those that are required.
    by_keys: HashMap<Vec<String>, Vec<RecordId>>,
    deferred: Deferred,
}

impl Table {
    fn share(&mut self, shape: &mut Shape, parent: Option<RecordId>, place: &Place) {
        if let Some(lists) = &mut shape.lists {
            if !lists.is_tuple() {
                lists.make_uniform(&mut self.deferred);
            }
            for item in lists.shapes_mut() {
                self.share(item, parent, &place.item());
            }
        }
        let Some(dicts) = shape.dicts.as_mut().filter(|dicts| !dicts.needs_any) else {
            return;
        };
        match &mut dicts.entries {
            Entries::Fields(record) if !record.fields.is_empty() => {
                let record = mem::take(record);
                let id = self.entry_for(&record, parent, place);
                self.deferred.push((id, record));
                dicts.entries = Entries::Shared(id);
            }
            Entries::Map(map) => self.share(&mut map.values, parent, &place.item()),
            Entries::Fields(_) | Entries::Shared(_) => {}
        }
    }

    fn entry_for(&mut self, record: &Record, parent: Option<RecordId>, place: &Place) -> RecordId {
        let mut ancestors = std::iter::successors(parent, |&id| self.records[id].parent);
        if let Some(id) = ancestors.find(|&id| recurs(&self.records[id].pattern, record, place)) {
            return id;
        }

        let key_sets = key_sets(record);
        let candidates = key_sets.iter().filter_map(|keys| self.by_keys.get(keys));
        let mut candidates = candidates
            .flat_map(|ids| ids.iter().take(MAX_CANDIDATES))
            .copied();
        if let Some(id) = candidates.find(|&id| same_record(&self.records[id].pattern, record)) {
            self.records[id].places.push(place.clone());
            return id;
        }

        let id = self.records.len();
        for keys in key_sets {
            self.by_keys.entry(keys).or_default().push(id);
        }
        let (pattern, places) = (record.clone(), vec![place.clone()]);
        self.records.push(SharedRecord {
            record: Record::default(),
            places,
            parent,
            pattern,
        });
        id
    }
}

/// The keys of `record`, and apart from them the required ones if they are most of it.
fn key_sets(record: &Record) -> Vec<Vec<String>> {
    let mut fields: Vec<_> = record.fields.iter().collect();
    fields.sort_by_key(|(key, _)| *key);
    let all: Vec<String> = fields.iter().map(|(key, _)| (*key).clone()).collect();
    fields.retain(|(_, field)| record.is_required(field));
    if fields.len() == all.len() || fields.len() * 2 <= all.len() {
        return vec![all];
    }
    vec![
        all,
        fields.into_iter().map(|(key, _)| key.clone()).collect(),
    ]
}

/// Whether `inner`, found at `place` somewhere below `outer`, is a node of the same tree: it has
/// the key that led to it, and most of the others.
fn recurs(outer: &Record, inner: &Record, place: &Place) -> bool {
    let common = || {
        inner
            .fields
            .iter()
            .filter_map(|(key, a)| Some((a, outer.fields.get(key)?)))
    };
    inner.fields.contains_key(place.key())
        && outer.fields.contains_key(place.key())
        && common().count() * 3 >= outer.fields.len().max(inner.fields.len()) * 2
        && common().all(|(a, b)| a.shape.has_kinds_of(&b.shape))
}

/// Whether one struct suits both, with no key required by one and unknown to the other.
fn same_record(a: &Record, b: &Record) -> bool {
    let is_known_to = |ours: &Record, theirs: &Record| {
        let mut fields = ours.fields.iter();
        fields.all(|(key, field)| theirs.fields.contains_key(key) || !ours.is_required(field))
    };
    let mut common = a
        .fields
        .iter()
        .filter_map(|(key, field)| Some((field, b.fields.get(key)?)));
    is_known_to(a, b) && is_known_to(b, a) && common.all(|(a, b)| same_shape(&a.shape, &b.shape))
}

fn same_shape(a: &Shape, b: &Shape) -> bool {
    let same_lists = a.lists.as_ref().zip(b.lists.as_ref()).is_none_or(|(a, b)| {
        let (a, b) = (a.shapes(), b.shapes());
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_shape(a, b))
    });
    let same_dicts = a.dicts.as_ref().zip(b.dicts.as_ref()).is_none_or(|(a, b)| {
        match (&a.entries, &b.entries) {
            (Entries::Fields(a), Entries::Fields(b)) => same_record(a, b),
            (Entries::Map(a), Entries::Map(b)) => same_shape(&a.values, &b.values),
            (Entries::Fields(record), _) | (_, Entries::Fields(record)) => record.fields.is_empty(),
            _ => false,
        }
    });
    a.has_kinds_of(b) && same_lists && same_dicts
}
