//! The rules for dictionaries: structs, maps, and both at once under `@flatten`.

use std::collections::{HashMap, HashSet};

use super::rules::{Rules, Step, widens};
use super::wire::{Dict, Entry, Rest, Wire, WireId, Wires};
use crate::Literal;

impl<'a> Rules<'a> {
    pub(super) fn dicts(&mut self, written: &'a Dict<'a>, read: &'a Dict<'a>) {
        let loose = members(self.writer, self.groups(written, read));
        let claimed_by_groups = keys_of(self.reader, read.groups.iter().map(|(_, group)| *group));
        let by_key: HashMap<&str, usize> = (read.entries.iter().zip(0..))
            .flat_map(|(entry, index)| entry.keys().map(move |key| (key, index)))
            .collect();

        let mut sources: Vec<Option<&Entry<'a>>> = vec![None; read.entries.len()];
        for ours in &written.entries {
            let Some(&index) = by_key.get(ours.key) else {
                continue;
            };
            if let Some(earlier) = sources[index].replace(ours) {
                let both = format!("writes both this key and {:?}", earlier.key);
                self.fault(Step::Key(ours.key), both, "takes them for one");
            }
        }
        for (key, value) in written_entries(self.writer, written, &loose) {
            let step = Step::Key(key);
            match (by_key.get(key), read.rest) {
                (Some(&index), _) => self.part(step, value, read.entries[index].value),
                _ if claimed_by_groups.contains(key) => {}
                (None, Some(rest)) if self.reads_key(rest.key, key) => {
                    self.part(step, value, rest.value);
                }
                (None, Some(rest)) => {
                    let keys = format!("reads keys as {}", self.reader[rest.key]);
                    self.fault(step, "writes this key", keys);
                }
                (None, None) if read.denies_unknown => {
                    self.fault(step, "writes this key", "refuses unknown keys");
                }
                (None, None) => {}
            }
        }

        let rest = written
            .rest
            .or(loose.iter().find_map(|member| match member {
                Wire::Dict(dict) => dict.rest,
                Wire::UnknownName | Wire::UnknownVariant => Some(self.writer.relayed),
                _ => None,
            }));
        for (theirs, ours) in read.entries.iter().zip(sources) {
            self.presence(ours, theirs);
            if let Some(rest) = rest.filter(|rest| ours.is_none() && !rest.is_relayed)
                && theirs.keys().any(|key| self.writes_key(rest.key, key))
            {
                self.part(Step::Key(theirs.key), rest.value, theirs.value);
            }
        }
        match (rest, read.rest) {
            (Some(ours), Some(theirs)) => self.maps(ours, theirs),
            (Some(_), None) if read.denies_unknown => {
                self.fault(
                    Step::AnyValue,
                    "writes keys of any name",
                    "refuses unknown keys",
                );
            }
            _ => {}
        }
    }

    /// Compares the flattened groups, and gives those of the writer that the reader lacks.
    fn groups(&mut self, written: &'a Dict<'a>, read: &'a Dict<'a>) -> Vec<WireId> {
        let mut loose = written.groups.clone();
        let same_count = written.groups.len() == read.groups.len();
        for &(name, theirs) in &read.groups {
            let named = loose.iter().position(|&(ours, _)| ours == name);
            if let Some(index) = named.or(same_count.then_some(0)) {
                self.part(Step::Here, loose.remove(index).1, theirs);
                continue;
            }
            let keys = keys_of(self.reader, [theirs]);
            let is_absent = written
                .entries
                .iter()
                .all(|entry| !keys.contains(entry.key));
            match self.reader[theirs] {
                Wire::Optional(_) if is_absent => {}
                _ if is_absent => {
                    self.fault(Step::Key(name), "writes none of its keys", "requires it")
                }
                _ => self.part(Step::Here, self.written, theirs),
            }
        }
        loose.into_iter().map(|(_, group)| group).collect()
    }

    fn presence(&mut self, ours: Option<&Entry<'a>>, theirs: &Entry<'a>) {
        let step = Step::Key(theirs.key);
        match (ours, theirs.may_be_missing) {
            (None, false) => self.fault(step, "does not write this key", "requires it"),
            (
                Some(Entry {
                    may_be_missing: true,
                    ..
                }),
                false,
            ) => {
                self.fault(step, "may leave this key out", "requires it");
            }
            (
                Some(Entry {
                    implied: Some(meant),
                    ..
                }),
                true,
            ) => {
                if let Some(taken) = theirs.implied.filter(|taken| !same_value(meant, taken)) {
                    self.fault(
                        step,
                        format!("leaves this key out for `{meant}`"),
                        format!("reads that as `{taken}`"),
                    );
                }
            }
            _ => {}
        }
    }

    fn maps(&mut self, ours: Rest, theirs: Rest) {
        let (writer, reader) = (self.writer, self.reader);
        match (&writer[ours.key], &reader[theirs.key]) {
            (
                _,
                Wire::String
                | Wire::Tagged {
                    has_other: true, ..
                },
            ) => {}
            (Wire::OneOf(variants), _) => {
                for &(name, variant) in variants {
                    match (&writer[variant], &reader[theirs.key]) {
                        (Wire::Name(key), _) if self.reads_key(theirs.key, key) => {}
                        (Wire::Number(..), Wire::Numbered { .. } | Wire::Integer(_)) => {
                            self.part(Step::Variant(name), variant, theirs.key);
                        }
                        _ => self.fault(Step::Key(name), "writes this key", "does not know it"),
                    }
                }
            }
            (Wire::Integer(from), Wire::Integer(to)) if widens(*from, *to) => {}
            (Wire::Integer(_), Wire::Numbered { other: Some(_), .. }) => {}
            (from, to) => {
                self.fault(
                    Step::AnyValue,
                    format!("writes keys as {from}"),
                    format!("reads keys as {to}"),
                );
            }
        }
        self.part(Step::AnyValue, ours.value, theirs.value);
    }

    fn reads_key(&self, keys: WireId, key: &str) -> bool {
        match &self.reader[keys] {
            Wire::Integer(integer) => key.parse().is_ok_and(|n| integer.range().contains(&n)),
            Wire::Numbered { known, other, .. } => key
                .parse()
                .is_ok_and(|n| other.is_some() || known.contains(&n)),
            Wire::Tagged {
                payloads,
                has_other,
                ..
            } => *has_other || payloads.contains_key(key),
            _ => true,
        }
    }

    fn writes_key(&self, keys: WireId, key: &str) -> bool {
        match &self.writer[keys] {
            Wire::Integer(integer) => key.parse().is_ok_and(|n| integer.range().contains(&n)),
            Wire::OneOf(variants) => variants.iter().any(|&(_, id)| self.writes_key(id, key)),
            Wire::Name(name) => *name == key,
            Wire::Number(_, number) => key.parse() == Ok(*number),
            _ => true,
        }
    }
}

impl<'a> Entry<'a> {
    fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        std::iter::once(self.key).chain(self.aliases.iter().map(String::as_str))
    }
}

/// Every wire that puts entries into the dictionary that flattens `groups`.
fn members<'a>(
    wires: &'a Wires<'a>,
    groups: impl IntoIterator<Item = WireId>,
) -> Vec<&'a Wire<'a>> {
    let mut pending: Vec<WireId> = groups.into_iter().collect();
    let (mut seen, mut members) = (HashSet::new(), Vec::new());
    while let Some(id) = pending.pop() {
        if !seen.insert(wires.resolve(id)) {
            continue;
        }
        match &wires[id] {
            Wire::Optional(some) => pending.push(*some),
            Wire::OneOf(parts) | Wire::Dict(Dict { groups: parts, .. }) => {
                pending.extend(parts.iter().map(|&(_, part)| part));
            }
            Wire::Tagged {
                tag: Some(_),
                payloads,
                ..
            } => pending.extend(payloads.values()),
            _ => {}
        }
        members.push(&wires[id]);
    }
    members
}

/// Each key that `dict` may write, with its value. `loose` is what the groups hold that the reader
/// has no match for.
fn written_entries<'a>(
    writer: &'a Wires<'a>,
    dict: &'a Dict<'a>,
    loose: &[&'a Wire<'a>],
) -> Vec<(&'a str, WireId)> {
    let mut entries: Vec<&Entry<'a>> = dict.entries.iter().collect();
    for member in members(writer, dict.groups.iter().map(|&(_, group)| group)) {
        if let Wire::Dict(inner) = member {
            entries.extend(&inner.entries);
        }
    }
    let unit_variants = loose.iter().filter_map(|member| match member {
        Wire::Name(name) => Some((*name, writer.undefined)),
        _ => None,
    });
    entries
        .into_iter()
        .map(|entry| (entry.key, entry.value))
        .chain(unit_variants)
        .collect()
}

/// The keys that a reader's `groups` may claim.
fn keys_of<'a>(
    reader: &'a Wires<'a>,
    groups: impl IntoIterator<Item = WireId>,
) -> HashSet<&'a str> {
    let mut keys = HashSet::new();
    for member in members(reader, groups) {
        match member {
            Wire::Dict(dict) => keys.extend(dict.entries.iter().flat_map(Entry::keys)),
            Wire::Tagged {
                tag: None,
                payloads,
                ..
            } => keys.extend(payloads.keys()),
            _ => {}
        }
    }
    keys
}

/// Whether two defaults mean the same, however they spell zero or empty.
fn same_value(a: &Literal, b: &Literal) -> bool {
    let is_blank = |literal: &Literal| match literal {
        Literal::Default | Literal::None | Literal::Bool(false) | Literal::Integer(0) => true,
        Literal::Float(value) => *value == 0.0,
        Literal::String(text) => text.is_empty(),
        Literal::List(items) => items.is_empty(),
        Literal::Dict(entries) => entries.is_empty(),
        _ => false,
    };
    // Texts are compared, since a NaN is not equal to itself.
    (is_blank(a) && is_blank(b)) || a.to_string() == b.to_string()
}
