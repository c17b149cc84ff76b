//! The rules for dictionaries with flattened parts.
//!
//! Each variant and option that the writer may hold is one case. In each, the reader's parts are
//! replaced by what they would read, until both sides are plain. Parts that have nothing to do with
//! each other are compared apart, so that their cases add up and do not multiply.

use std::collections::BTreeSet;

use super::keys::{Keys, takes_any_key, writes_key};
use super::overlap::Overlap;
use super::untagged::{Trial, are_related};
use super::verdict::{Rules, Step};
use super::wire::{ANY, Choice, Dict, Entry, Map, Origin, Part, UNDEFINED, Wire, WireId, Wires};
use crate::resolved::Enum;

/// How many entries and parts the cases of one pair of dictionaries may have between them.
const MAX_WORK: usize = 1 << 22;

/// How many cases may lie within one another.
const MAX_DEPTH: usize = 150;

/// A writer's dictionary and a reader's, part of the way to being plain.
#[derive(Clone, Default)]
struct Case<'a> {
    written: Side<'a>,
    read: Side<'a>,
    depth: usize,
}

#[derive(Clone, Default)]
struct Side<'a> {
    dict: Dict<'a>,
    /// The names of the flattened fields that were replaced by their entries.
    present: Vec<&'a str>,
    /// The names of those that are none.
    absent: Vec<&'a str>,
    /// The names of those that are present, but optional.
    optional: Vec<&'a str>,
    /// The variants that flattened untagged enums hold, by the names of their fields.
    choices: Vec<(&'a str, Choice<'a>)>,
}

/// What all the cases of one pair share.
struct Search<'a> {
    /// Every key that the writer names, in whichever case.
    owned: BTreeSet<&'a str>,
    work: usize,
}

/// A flattened part that has several forms.
struct Group<'a> {
    position: usize,
    name: &'a str,
    wire: &'a Wire<'a>,
    keys: Keys<'a>,
}

impl<'a> Side<'a> {
    /// Puts the entries of `inner` in place of the part at `position`.
    fn replace(&mut self, position: usize, inner: &Dict<'a>) {
        let dict = &mut self.dict;
        let is_behind_map = (dict.parts[..position].iter())
            .any(|part| matches!(part, Part::Map(map) if map.origin != Origin::RelayedVariant));
        let entries = inner.entries.iter();
        dict.entries.extend(entries.map(|&entry| Entry {
            is_behind_map,
            ..entry
        }));
        dict.denies_unknown |= inner.denies_unknown;
        dict.reserved.extend(&inner.reserved);
        dict.parts
            .splice(position..=position, inner.parts.iter().copied());
    }

    /// Replaces the first part that has only one form. `false` if there is none.
    fn inline_one(&mut self, wires: &Wires<'a>) -> bool {
        let map = |value, origin| Dict::of_part(Part::Map(Map::of_any(value, origin)));
        let has_forms = |id| {
            matches!(
                wires[id],
                Wire::Optional(_) | Wire::OneOf(..) | Wire::Tagged(..)
            )
        };
        let Some((position, name, id)) = self.dict.flattened().find(|&(.., id)| !has_forms(id))
        else {
            return false;
        };
        let inner = match &wires[id] {
            Wire::Dict(dict) => dict,
            Wire::Name(name) => &Dict::of_entry(Entry::required(name, UNDEFINED)),
            Wire::UnknownName => &map(UNDEFINED, Origin::RelayedVariant),
            Wire::UnknownVariant => &map(ANY, Origin::RelayedVariant),
            Wire::Any => &map(ANY, Origin::Own),
            Wire::Untagged(choice) => {
                self.choices.push((name, *choice));
                &Dict::of_part(Part::Flattened(name, choice.payload))
            }
            _ => &Dict::default(),
        };
        self.present.push(name);
        self.replace(position, inner);
        true
    }

    /// Whether one of the entries answers to `key`.
    fn names(&self, key: &str) -> bool {
        (self.dict.entries.iter()).any(|entry| entry.keys().any(|own| own == key))
    }

    fn always_has(&self, name: &str) -> bool {
        self.present.contains(&name) && !self.optional.contains(&name)
    }

    /// Whether an earlier part that is none owns all the keys that `group` could write.
    fn withholds_every_key_of(&self, group: &Group<'_>) -> bool {
        let withholds =
            |part: &Part<'_>| matches!(part, Part::Map(map) if map.origin == Origin::Withheld);
        group.keys.named.is_empty() && self.dict.parts[..group.position].iter().any(withholds)
    }

    fn groups(&self, wires: &'a Wires<'a>) -> Vec<Group<'a>> {
        let group = |(position, name, id)| Group {
            position,
            name,
            wire: &wires[id],
            keys: Keys::of(wires, &wires[id]),
        };
        self.dict.flattened().map(group).collect()
    }

    /// Takes out the entries that have one of `keys`, and the groups at `positions`.
    fn split_off(&mut self, keys: &BTreeSet<&str>, positions: &[usize]) -> Self {
        let mut taken = self.clone();
        for (side, is_taken) in [(&mut taken, true), (self, false)] {
            let mut position = 0..;
            (side.dict.entries).retain(|entry| keys.contains(entry.key) == is_taken);
            side.dict.parts.retain(|part| {
                let is_listed = position.next().is_some_and(|it| positions.contains(&it));
                matches!(part, Part::Map(_)) || is_listed == is_taken
            });
        }
        taken
    }
}

impl Group<'_> {
    fn meets(&self, other: &Self) -> bool {
        self.name == other.name || !self.keys.named.is_disjoint(&other.keys.named)
    }
}

impl<'a> Case<'a> {
    /// The case in which the reader's `group` reads `inner`.
    fn reading(&self, group: &Group<'a>, inner: &Dict<'a>) -> Self {
        let mut case = self.clone();
        case.read.replace(group.position, inner);
        case
    }

    /// Takes out the first group, with all the groups and entries that it shares keys with.
    fn split_off(&mut self, ours: &[Group<'a>], theirs: &[Group<'a>]) -> Self {
        let all = || ours.iter().chain(theirs);
        let mut names: BTreeSet<&str> = all().take(1).map(|group| group.name).collect();
        let (mut keys, mut size) = (BTreeSet::new(), None);
        while size.replace(names.len() + keys.len()) != Some(names.len() + keys.len()) {
            for group in all() {
                if names.contains(group.name) || !keys.is_disjoint(&group.keys.named) {
                    names.insert(group.name);
                    keys.extend(&group.keys.named);
                }
            }
            for entry in &self.read.dict.entries {
                if entry.keys().any(|key| keys.contains(key)) {
                    keys.extend(entry.keys());
                }
            }
        }
        let positions = |groups: &[Group<'_>]| -> Vec<usize> {
            let taken = groups.iter().filter(|group| names.contains(group.name));
            taken.map(|group| group.position).collect()
        };
        Self {
            written: self.written.split_off(&keys, &positions(ours)),
            read: self.read.split_off(&keys, &positions(theirs)),
            depth: self.depth,
        }
    }
}

impl<'a> Rules<'a> {
    pub(super) fn dicts(&mut self, written: &Dict<'a>, read: &Dict<'a>) {
        let mut case = Case::default();
        (case.written.dict, case.read.dict) = (written.clone(), read.clone());
        let owned = Keys::of_dict(self.writer, written).named;
        let search = &mut Search { owned, work: 0 };
        // The keys of a tagged enum are known only once its variant is.
        if !matches!(read.parts[..], [Part::Flattened("", _)]) {
            self.renamed_keys(written, read, &search.owned);
        }
        self.reduce(case, search);
    }

    fn reduce(&mut self, mut case: Case<'a>, search: &mut Search<'a>) {
        case.depth += 1;
        loop {
            let (ours, theirs) = (&case.written.dict, &case.read.dict);
            search.work += 1 + ours.entries.len() + ours.parts.len() + theirs.parts.len();
            if search.work > MAX_WORK || case.depth > MAX_DEPTH {
                let reason = "the flattened parts have too many combinations to compare";
                return self.verdict.faults.push((Step::Here, reason.to_owned()));
            }
            if case.written.inline_one(self.writer) || case.read.inline_one(self.reader) {
                continue;
            }
            let (ours, theirs) = (
                case.written.groups(self.writer),
                case.read.groups(self.reader),
            );
            let all = || ours.iter().chain(&theirs);
            search.work += all().map(|group| group.keys.named.len()).sum::<usize>();
            if all().next().is_none() {
                // The reader's part may have come to light only after the writer's was chosen.
                for &name in &case.written.absent {
                    if !case.written.present.contains(&name) && case.read.always_has(name) {
                        self.part_became_required(name);
                    }
                }
                return self.plain_dicts(&case.written.dict, &case.read.dict, &search.owned);
            }
            let is_decided = |group: &&Group<'_>| {
                matches!(group.wire, Wire::Tagged(_, Some(tag), _)
                    if case.written.dict.entries.iter().any(|entry| entry.key == *tag))
            };
            if let Some(group) = theirs.iter().find(is_decided) {
                return self.read_group(&case, group, search);
            }
            if all().any(|group| group.keys.affects_others()) {
                return self.branch(&case, search);
            }
            let taken = case.split_off(&ours, &theirs);
            self.branch(&taken, search);
        }
    }

    /// Goes through the forms of one group: a writer's, unless some reader's depends on none.
    fn branch(&mut self, case: &Case<'a>, search: &mut Search<'a>) {
        let (ours, theirs) = (
            case.written.groups(self.writer),
            case.read.groups(self.reader),
        );
        let is_wide = |group: &&Group<'_>| group.keys.affects_others();
        let next = theirs.iter().find(is_wide).or(theirs.first());
        let needed = (ours.iter().find(is_wide)).or_else(|| {
            ours.iter()
                .find(|ours| next.is_none_or(|next| next.keys.is_open || ours.meets(next)))
        });
        match (needed, next) {
            (Some(group), _) => self.write_group(case, group, &theirs, search),
            (None, Some(group)) => self.read_group(case, group, search),
            (None, None) => {}
        }
    }

    fn write_group(
        &mut self,
        case: &Case<'a>,
        group: &Group<'a>,
        theirs: &[Group<'a>],
        search: &mut Search<'a>,
    ) {
        let holding = |id| {
            let mut case = case.clone();
            case.written.dict.parts[group.position] = Part::Flattened(group.name, id);
            case
        };
        if let Wire::Optional(some) = group.wire {
            let is_optional =
                |it: &Group<'_>| it.name == group.name && matches!(it.wire, Wire::Optional(_));
            if case.read.always_has(group.name) && !theirs.iter().any(is_optional) {
                self.part_became_required(group.name);
            } else {
                let mut none = case.clone();
                none.written.absent.push(group.name);
                let gap = match takes_any_key(self.writer, *some) {
                    true => Dict::of_part(Part::Map(Map::of_any(UNDEFINED, Origin::Withheld))),
                    false => Dict::default(),
                };
                none.written.replace(group.position, &gap);
                self.reduce(none, search);
            }
            if !case.written.withholds_every_key_of(group) {
                let mut present = holding(*some);
                present.written.optional.push(group.name);
                self.reduce(present, search);
            }
        } else if let Wire::OneOf(shape, variants) = group.wire {
            if let Some(theirs) = theirs.iter().find(|theirs| group.meets(theirs)) {
                self.renamed_variants(shape, theirs.wire);
            }
            for (variant, &id) in shape.variants.iter().zip(variants) {
                self.case(Step::Variant(&variant.name), |rules| {
                    rules.reduce(holding(id), search)
                });
            }
        }
    }

    fn part_became_required(&mut self, name: &'a str) {
        let step = Step::Key(name);
        self.misreads(step, "may leave this part out", "always reads one");
    }

    fn read_group(&mut self, case: &Case<'a>, group: &Group<'a>, search: &mut Search<'a>) {
        let part = |id| Dict::of_part(Part::Flattened(group.name, id));
        match group.wire {
            Wire::Optional(some) => self.optional_part(case, group, *some, search),
            Wire::Tagged(shape, None, payloads) => {
                self.variant_key(case, group, shape, payloads, search)
            }
            Wire::Tagged(shape, Some(tag), dicts) => {
                for position in self.tagged_variants(&case.written.dict, shape, tag) {
                    let case = case.reading(group, &part(dicts[position]));
                    if shape.named(&shape.variants[position].name).is_some() {
                        self.renamed_keys(&case.written.dict, &case.read.dict, &search.owned);
                    }
                    self.reduce(case, search);
                }
            }
            Wire::OneOf(shape, variants) => {
                let (mut case, written) = (case.clone(), &case.written.dict);
                let choices = &mut case.written.choices;
                let related =
                    || (0..choices.len()).filter(|&at| are_related(choices[at].1.shape, shape));
                let found = related()
                    .find(|&at| choices[at].0 == group.name)
                    .or(related().next());
                let fits = |&at: &usize| {
                    Overlap::new(self.exchange).part(written, &self.reader[variants[at]])
                };
                let trial = Trial {
                    written: &Wire::Dict(written.clone()),
                    choice: found.map(|at| choices.remove(at).1),
                    shape,
                    variants,
                    fitting: (0..variants.len()).filter(fits).collect(),
                };
                self.first_that_fits(&trial, &mut |rules, id| {
                    rules.reduce(case.reading(group, &part(id)), search);
                });
            }
            _ => {}
        }
    }

    /// An optional part is read if the dictionary has any of its keys.
    fn optional_part(
        &mut self,
        case: &Case<'a>,
        group: &Group<'a>,
        some: WireId,
        search: &mut Search<'a>,
    ) {
        let (written, inner) = (&case.written, &self.reader[some]);
        let is_open = takes_any_key(self.reader, some);
        let is_its = |key: &str| match inner {
            Wire::Tagged(_, Some(tag), _) => key == *tag,
            _ if group.keys.named.contains(key) => true,
            _ => is_open && !case.read.names(key),
        };
        let found: Vec<usize> = (0..written.dict.entries.len())
            .filter(|&at| is_its(written.dict.entries[at].key))
            .collect();
        let is_in_a_map = written.dict.maps().any(|map| {
            let mut free = group.keys.named.difference(&search.owned);
            is_open
                || map.origin == Origin::Own
                    && free.any(|key| is_its(key) && writes_key(self.writer, map.key, key))
        });
        if found.is_empty() && !is_in_a_map {
            if written.present.contains(&group.name) && !written.absent.contains(&group.name) {
                let step = Step::Key(group.name);
                return self.misreads(
                    step,
                    "writes this part",
                    "has none of its keys, and reads none",
                );
            }
            // A struct that is none has still asked for unknown keys to be refused.
            let denies_unknown = matches!(inner, Wire::Dict(dict) if dict.denies_unknown);
            let none = Dict {
                denies_unknown,
                ..Dict::default()
            };
            return self.reduce(case.reading(group, &none), search);
        }
        let is_certain = (found.iter()).any(|&at| !written.dict.entries[at].may_be_missing)
            || (written.dict.maps()).any(|map| map.origin == Origin::RelayedVariant);
        let is_other_map = found.is_empty() && !is_open && written.present.contains(&group.name);
        if !is_certain && (written.always_has(group.name) || is_other_map) {
            let step = Step::Key(group.name);
            return self.misreads(
                step,
                "may write none of this part's keys",
                "reads that as none",
            );
        }
        let mut present = case.reading(group, &Dict::of_part(Part::Flattened(group.name, some)));
        present.read.optional.push(group.name);
        if let ([only], false) = (&found[..], is_in_a_map) {
            present.written.dict.entries[*only].may_be_missing = false;
        }
        self.reduce(present, search);
    }

    /// The positions of the variants that the entry under `tag` may name.
    fn tagged_variants(&mut self, written: &Dict<'a>, shape: &Enum, tag: &'a str) -> Vec<usize> {
        let entry =
            (written.entries.iter()).find(|entry| entry.key == tag && !entry.may_be_missing);
        let Some(entry) = entry else {
            self.refuses(
                Step::Key(tag),
                "may not write this key",
                "requires it as the tag",
            );
            return Vec::new();
        };
        let (mut pending, mut positions) = (vec![entry.value], BTreeSet::new());
        let mut seen = BTreeSet::new();
        while let Some(id) = pending.pop() {
            let position = match &self.writer[id] {
                _ if !seen.insert(id) => continue,
                Wire::OneOf(_, variants) => {
                    pending.extend(variants);
                    continue;
                }
                Wire::Untagged(choice) => {
                    pending.push(choice.payload);
                    continue;
                }
                Wire::Name(name) => shape.named(name).or(shape.other),
                Wire::UnknownName => shape.other,
                Wire::String if shape.other.is_some() => {
                    return (0..shape.variants.len()).collect();
                }
                other => {
                    self.refuses(
                        Step::Key(tag),
                        format!("writes {other}"),
                        "reads a variant's name",
                    );
                    continue;
                }
            };
            match position {
                Some(position) => _ = positions.insert(position),
                None => self.unknown_variant(),
            }
        }
        positions.into_iter().collect()
    }

    /// An externally tagged enum takes the first key that names a variant, or else for its
    /// `@other` the first that no field has.
    fn variant_key(
        &mut self,
        case: &Case<'a>,
        group: &Group<'a>,
        shape: &Enum,
        payloads: &[WireId],
        search: &mut Search<'a>,
    ) {
        let entries = || case.written.dict.entries.iter();
        let named: Vec<_> = entries()
            .filter_map(|it| Some((it.key, payloads[shape.named(it.key)?])))
            .collect();
        let is_variant = |part: &Part<'_>| matches!(part, Part::Map(map) if map.origin == Origin::RelayedVariant);
        let relayed = case.written.dict.parts.iter().position(is_variant);
        let free = entries().find(|it| !it.may_be_missing && !case.read.names(it.key));
        let taken = match (&named[..], relayed, free) {
            ([], Some(position), _) if shape.other.is_some() => {
                let mut case = case.reading(group, &Dict::default());
                case.written.dict.parts.remove(position);
                return self.reduce(case, search);
            }
            ([], None, Some(entry)) if shape.other.is_some() => &[(entry.key, ANY)][..],
            ([], ..) if case.written.present.contains(&group.name) => {
                return self.unknown_variant();
            }
            ([], ..) => {
                return self.refuses(
                    Step::Key(group.name),
                    "writes none of its keys",
                    "requires it",
                );
            }
            (named, ..) => named,
        };
        // Which of several comes first is not known here, so each has to do.
        for &(key, payload) in taken {
            self.reduce(
                case.reading(group, &Dict::of_entry(Entry::required(key, payload))),
                search,
            );
        }
    }
}
