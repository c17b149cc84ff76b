//! The rules for dictionaries that hold only entries and maps. `parts` reduces the others to these.

use std::collections::{BTreeSet, HashMap};

use super::defaults::Constant;
use super::keys::{names, read_key, writes_key};
use super::verdict::{Rules, Step};
use super::wire::{Dict, Entry, Map, Origin, Wire};

impl<'a> Rules<'a> {
    /// `owned` has the keys that the writer's fields own, which its maps therefore never write.
    pub(super) fn plain_dicts(
        &mut self,
        written: &Dict<'a>,
        read: &Dict<'a>,
        owned: &BTreeSet<&str>,
    ) {
        // The first map takes all that is left, so later ones are empty whenever they were read.
        let our_map = written
            .maps()
            .find(|map| map.origin != Origin::RelayedVariant);
        let their_map = read.maps().next();
        let by_key: HashMap<&str, usize> = (read.entries.iter().zip(0..))
            .flat_map(|(entry, index)| entry.keys().map(move |key| (key, index)))
            .collect();

        let mut sources: Vec<Option<&Entry<'a>>> = vec![None; read.entries.len()];
        let mut map_keys = HashMap::new();
        for ours in &written.entries {
            let step = Step::Key(ours.key);
            match (by_key.get(ours.key), their_map) {
                (Some(&index), _) => {
                    if let Some(earlier) = sources[index].replace(ours) {
                        self.collision(step, earlier.key);
                    }
                    if read.entries[index].is_behind_map && !ours.is_behind_map {
                        self.misreads(step, "writes this key", "also gives it to an earlier map");
                    }
                    self.pair(step, ours.value, read.entries[index].value);
                }
                (None, Some(map)) => {
                    self.map_key(step, ours.key, map, &mut map_keys);
                    self.pair(step, ours.value, map.value);
                }
                (None, None) if read.denies_unknown => {
                    self.refuses(step, "writes this key", "refuses unknown keys");
                }
                (None, None) => {}
            }
        }

        for (theirs, ours) in read.entries.iter().zip(sources) {
            self.presence(ours, theirs);
            let Some(map) = our_map.filter(|map| map.origin == Origin::Own) else {
                continue;
            };
            let mut other = ours.map(|ours| ours.key);
            for key in theirs.keys() {
                if !owned.contains(key) && writes_key(self.writer, map.key, key) {
                    self.pair(Step::Key(key), map.value, theirs.value);
                    other
                        .replace(key)
                        .inspect(|other| self.collision(Step::Key(key), other));
                }
            }
        }

        let variants = written
            .maps()
            .filter(|map| map.origin == Origin::RelayedVariant);
        for ours in variants.chain(our_map) {
            let is_taken = |key: &str| owned.contains(key) || by_key.contains_key(key);
            self.maps(
                ours,
                their_map,
                read.denies_unknown,
                &is_taken,
                &mut map_keys,
            );
        }
    }

    fn collision(&mut self, step: Step<'a>, other: &str) {
        let both = format!("writes both this key and {other:?}");
        self.refuses(step, both, "takes them for one");
    }

    fn presence(&mut self, ours: Option<&Entry<'a>>, theirs: &Entry<'a>) {
        let step = Step::Key(theirs.key);
        match (ours.map(|ours| ours.may_be_missing), theirs.may_be_missing) {
            (None, false) => self.refuses(step, "does not write this key", "requires it"),
            (Some(true), false) => self.refuses(step, "may leave this key out", "requires it"),
            (None | Some(_), _) => {}
        }
        let Some((ours, theirs)) = ours.and_then(|ours| ours.field).zip(theirs.field) else {
            return;
        };
        let Some(taken) = theirs.missing.value().filter(|_| !ours.omitted.is_empty()) else {
            return;
        };
        let taken = Constant::new(self.reader.model, theirs.ty, taken);
        let meant = |value| Constant::new(self.writer.model, ours.ty, value);
        // A value that the writer's own reader takes for the default is no worse off under the same.
        if !ours
            .missing
            .value()
            .is_some_and(|own| meant(own).is_read_as(&taken))
            && let Some(meant) = ours
                .omitted
                .iter()
                .map(meant)
                .find(|it| !it.is_read_as(&taken))
        {
            let writer_does = format!("leaves this key out for `{meant}`");
            self.misreads(step, writer_does, format!("reads that as `{taken}`"));
        }
    }

    /// One key that goes into the reader's map. `seen` has those before it, by what they are read as.
    fn map_key(&mut self, step: Step<'a>, key: &str, map: Map, seen: &mut HashMap<String, String>) {
        let keys = &self.reader[map.key];
        match read_key(keys, key).map(|read| seen.insert(read, key.to_owned())) {
            None if matches!(keys, Wire::Integer(_)) => {
                self.refuses(step, "writes this key", format!("reads keys as {keys}"));
            }
            None => self.refuses(step, "writes this key", "does not know it"),
            Some(Some(earlier)) => self.collision(step, &earlier),
            Some(None) => {}
        }
    }

    /// The keys of one of the writer's maps, but for those that `is_taken` by some field.
    fn maps(
        &mut self,
        ours: Map,
        theirs: Option<Map>,
        denies_unknown: bool,
        is_taken: &dyn Fn(&str) -> bool,
        seen: &mut HashMap<String, String>,
    ) {
        // The keys that an enum names are known one by one; all others only by their type.
        let (mut known, mut unknown) = (Vec::new(), Some(&self.writer[ours.key]));
        if let Some(Wire::OneOf(shape, variants)) =
            unknown.take_if(|it| matches!(it, Wire::OneOf(..)))
        {
            for (variant, &id) in shape.variants.iter().zip(variants) {
                match &self.writer[id] {
                    Wire::Name(name) => known.push((&*variant.name, name.to_string(), id)),
                    Wire::Number(it) => known.push((&*variant.name, it.number.to_string(), id)),
                    other => unknown = Some(other),
                }
            }
            known.retain(|(_, key, _)| !is_taken(key));
            theirs.inspect(|map| self.renamed_variants(shape, &self.reader[map.key]));
        }
        if known.is_empty() && unknown.is_none() {
            return;
        }
        let Some(theirs) = theirs else {
            if denies_unknown {
                self.refuses(
                    Step::AnyValue,
                    "writes keys of any name",
                    "refuses unknown keys",
                );
            }
            return;
        };
        let to = &self.reader[theirs.key];
        for (name, key, id) in known {
            match (&self.writer[id], to) {
                (Wire::Number(_), Wire::Numbered(_)) => {
                    self.pair(Step::Variant(name), id, theirs.key);
                    read_key(to, &key)
                        .inspect(|_| self.map_key(Step::Key(name), &key, theirs, seen));
                }
                _ => self.map_key(Step::Key(name), &key, theirs, seen),
            }
        }
        if let Some(from) = unknown.filter(|from| !keeps_keys(from, to, ours.origin)) {
            let reader_does = match read_key(to, "-1").filter(|_| !matches!(to, Wire::Integer(_))) {
                Some(_) => "takes several of them for one".to_owned(),
                None => format!("reads keys as {to}"),
            };
            self.refuses(
                Step::AnyValue,
                format!("writes keys as {from}"),
                reader_does,
            );
        }
        self.pair(Step::AnyValue, ours.value, theirs.value);
    }
}

/// Whether `to` reads every key of the type `from`, and keeps them all apart.
fn keeps_keys(from: &Wire<'_>, to: &Wire<'_>, origin: Origin) -> bool {
    match (from, to) {
        (Wire::Integer(from), Wire::Integer(to)) => from.is_within(*to),
        (_, Wire::Integer(_) | Wire::Numbered(_)) => false,
        (_, Wire::Tagged(shape, ..)) => {
            let meets_aliases = matches!(from, Wire::String)
                && origin == Origin::Own
                && names(shape).count() >= shape.variants.len();
            !meets_aliases
                && shape
                    .other
                    .is_some_and(|at| !shape.variants[at].payload.is_unit())
        }
        _ => true,
    }
}
