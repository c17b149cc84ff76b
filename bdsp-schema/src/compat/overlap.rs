//! Whether a reader may accept any value of a writer, and whether two readers accept the same.
//!
//! Both answers err on the side that makes an untagged enum look less safe.

use std::collections::HashSet;
use std::mem::discriminant;

use super::keys::{Keys, names, read_key, writes_key};
use super::verdict::Exchange;
use super::wire::{Dict, Entry, List, Origin, Part, Wire, WireId};

/// How many levels of a pair of types are looked at.
const MAX_DEPTH: usize = 32;

/// How many pairs of types one answer may look at.
const MAX_STEPS: usize = 10_000;

pub(super) struct Overlap<'a> {
    exchange: &'a Exchange<'a>,
    depth: usize,
    steps: usize,
}

impl<'a> Overlap<'a> {
    pub(super) fn new(exchange: &'a Exchange<'a>) -> Self {
        Self {
            exchange,
            depth: 0,
            steps: 0,
        }
    }

    /// Whether `read` may accept some value of `written`.
    pub(super) fn wires(&mut self, written: &Wire<'a>, read: &Wire<'a>) -> bool {
        self.deeper(|this| this.kinds(written, read))
    }

    fn deeper(&mut self, overlaps: impl FnOnce(&mut Self) -> bool) -> bool {
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        let answer = self.depth > MAX_DEPTH || self.steps > MAX_STEPS || overlaps(self);
        self.depth -= 1;
        answer
    }

    fn ids(&mut self, written: WireId, read: WireId) -> bool {
        self.wires(&self.exchange.writer[written], &self.exchange.reader[read])
    }

    fn kinds(&mut self, written: &Wire<'a>, read: &Wire<'a>) -> bool {
        let Exchange { writer, reader, .. } = self.exchange;
        match (written, read) {
            (Wire::Any, _)
            | (_, Wire::Any)
            | (Wire::Undefined, Wire::Undefined | Wire::Optional(_))
            | (Wire::Bool, Wire::Bool)
            | (Wire::DateTime, Wire::DateTime)
            | (
                Wire::String | Wire::Name(_) | Wire::UnknownName | Wire::UnknownVariant,
                Wire::String,
            )
            | (Wire::String, Wire::Tagged(_, None, _))
            | (Wire::UnknownVariant, Wire::Dict(_))
            | (Wire::Number(_), Wire::F32 | Wire::F64)
            | (
                Wire::Integer(_) | Wire::F32 | Wire::F64,
                Wire::Integer(_) | Wire::F32 | Wire::F64 | Wire::Numbered(_),
            ) => true,
            (Wire::Optional(some), _) => {
                self.wires(&Wire::Undefined, read) || self.wires(&writer[*some], read)
            }
            (Wire::OneOf(_, all), _) => all.iter().any(|&id| self.wires(&writer[id], read)),
            (Wire::Untagged(choice), _) => self.wires(&writer[choice.payload], read),
            (_, Wire::Optional(some)) => self.wires(written, &reader[*some]),
            (_, Wire::OneOf(_, all)) => all.iter().any(|&id| self.wires(written, &reader[id])),
            (Wire::Number(variant), Wire::Integer(_) | Wire::Numbered(_)) => {
                read_key(read, &variant.number.to_string()).is_some()
            }
            (Wire::UnknownName | Wire::UnknownVariant, Wire::Tagged(shape, None, _)) => {
                shape.other.is_some()
            }
            (Wire::Name(name), Wire::Tagged(shape, None, payloads)) => {
                (shape.named(name).or(shape.other))
                    .is_some_and(|at| self.wires(&Wire::Undefined, &reader[payloads[at]]))
            }
            (Wire::List(ours), Wire::List(theirs)) => self.lists(ours, theirs),
            (Wire::Dict(ours), Wire::Dict(theirs)) => {
                self.part(ours, read) && self.leftovers(ours, theirs)
            }
            (Wire::Dict(ours), Wire::Tagged(_, tag, _)) => {
                (tag.is_some() || always(ours).count() <= 1) && self.part(ours, read)
            }
            _ => false,
        }
    }

    fn lists(&mut self, ours: &List<'a>, theirs: &List<'a>) -> bool {
        let least = *ours.len.start().max(theirs.len.start());
        let distinct = 1 + ours.leading.len().max(theirs.leading.len());
        (theirs.is_binary || !ours.is_binary)
            && least <= *ours.len.end().min(theirs.len.end())
            && (0..least.min(distinct))
                .filter_map(|index| ours.item(index).zip(theirs.item(index)))
                .all(|(ours, theirs)| self.ids(ours, theirs))
    }

    /// Whether `read` may accept some value of `ours`, where other parts see to the keys it leaves.
    pub(super) fn part(&mut self, ours: &Dict<'a>, read: &Wire<'a>) -> bool {
        let reader = self.exchange.reader;
        self.deeper(|this| match read {
            Wire::Dict(theirs) => {
                theirs.entries.iter().all(|entry| this.entry(ours, entry))
                    && theirs
                        .flattened()
                        .all(|(_, _, id)| this.part(ours, &reader[id]))
            }
            Wire::OneOf(_, all) => all.iter().any(|&id| this.part(ours, &reader[id])),
            Wire::Tagged(shape, None, payloads) => {
                shape.other.is_some()
                    || names(shape).any(|name| {
                        let payload = shape.named(name).map(|at| payloads[at]);
                        payload.is_some_and(|id| this.entry(ours, &Entry::required(name, id)))
                    })
            }
            Wire::Tagged(shape, Some(tag), dicts) => {
                let written = ours.entries.iter().find(|entry| entry.key == *tag);
                match written.map(|entry| &this.exchange.writer[entry.value]) {
                    Some(Wire::Name(name)) => (shape.named(name).or(shape.other))
                        .is_some_and(|at| this.part(ours, &reader[dicts[at]])),
                    Some(name) if !this.wires(name, &Wire::String) => false,
                    _ => dicts.iter().any(|&id| this.part(ours, &reader[id])),
                }
            }
            _ => true,
        })
    }

    /// Whether `ours` may give `theirs` a value that it accepts, or else leave out a key that it can spare.
    fn entry(&mut self, ours: &Dict<'a>, theirs: &Entry<'a>) -> bool {
        let writer = self.exchange.writer;
        let is_ours = |entry: &&Entry<'_>| theirs.keys().any(|key| key == entry.key);
        if let Some(entry) = always(ours).find(is_ours) {
            return self.ids(entry.value, theirs.value);
        }
        theirs.may_be_missing
            || (ours.entries.iter().filter(is_ours)).any(|it| self.ids(it.value, theirs.value))
            || ours.parts.iter().any(|part| match *part {
                Part::Map(map) => {
                    map.origin == Origin::Own
                        && theirs.keys().any(|key| writes_key(writer, map.key, key))
                        && self.ids(map.value, theirs.value)
                }
                Part::Flattened(_, id) => {
                    let keys = Keys::of(writer, &writer[id]);
                    theirs.keys().any(|key| keys.may_have(key))
                }
            })
    }

    /// Whether `theirs` may accept the keys that `ours` always writes and that it does not name.
    fn leftovers(&mut self, ours: &Dict<'a>, theirs: &Dict<'a>) -> bool {
        let reader = self.exchange.reader;
        let known = Keys::of_dict(reader, theirs);
        // A map is either a part of its own or a whole flattened type.
        let map = match theirs.parts[..] {
            [Part::Map(map)] => Some(map),
            [Part::Flattened(_, id)] => match &reader[id] {
                Wire::Dict(inner) if inner.parts.len() == 1 => inner.maps().next(),
                _ => None,
            },
            _ => None,
        };
        (always(ours).filter(|entry| !known.named.contains(entry.key))).all(|entry| match map {
            Some(map) => {
                read_key(&reader[map.key], entry.key).is_some() && self.ids(entry.value, map.value)
            }
            None => known.is_open || !theirs.denies_unknown,
        })
    }
}

fn always<'d, 'a>(dict: &'d Dict<'a>) -> impl Iterator<Item = &'d Entry<'a>> {
    dict.entries.iter().filter(|entry| !entry.may_be_missing)
}

/// Whether a wire of the writer's own reader and one of the reader have the same structure.
pub(super) fn accept_alike(exchange: &Exchange<'_>, own: WireId, theirs: WireId) -> bool {
    let mut known = exchange.alike.borrow_mut();
    let (mut pending, mut seen) = (vec![(own, theirs)], HashSet::new());
    while let Some(pair) = pending.pop() {
        let is_alike = known.get(&pair).copied().unwrap_or_else(|| {
            !seen.insert(pair) || {
                let (a, b) = (&exchange.own_reader[pair.0], &exchange.reader[pair.1]);
                let (ours, theirs) = (Outline::of(a), Outline::of(b));
                pending.extend(ours.parts.into_iter().zip(theirs.parts));
                discriminant(a) == discriminant(b) && ours.traits == theirs.traits
            }
        });
        if !is_alike {
            known.insert((own, theirs), false);
            return false;
        }
    }
    known.extend(seen.into_iter().map(|pair| (pair, true)));
    true
}

/// What decides which values a reader accepts, besides its kind.
#[derive(Default)]
struct Outline {
    /// It tells apart readers that differ in anything but their parts, or in the number of those.
    traits: Vec<String>,
    parts: Vec<WireId>,
}

impl Outline {
    fn of(wire: &Wire<'_>) -> Self {
        let mut outline = Self::default();
        let mut note = |traits: String, parts: &[WireId]| {
            outline.traits.push(traits);
            outline.parts.extend(parts);
        };
        match wire {
            Wire::Optional(some) => note(String::new(), &[*some]),
            Wire::OneOf(_, variants) => note(variants.len().to_string(), variants),
            Wire::Tagged(shape, tag, payloads) => {
                let names: Vec<_> = names(shape).map(|name| (name, shape.named(name))).collect();
                note(format!("{:?}", (tag, names, shape.other)), payloads);
            }
            Wire::Numbered(shape) => {
                let numbers: Vec<_> = shape.variants.iter().map(|it| it.number).collect();
                note(format!("{:?}", (numbers, shape.other)), &[]);
            }
            Wire::List(list) => {
                let leading: Vec<_> = list.leading.iter().map(|&(_, item)| item).collect();
                note(format!("{wire} {}", leading.len()), &leading);
                list.repeated.inspect(|&item| note(String::new(), &[item]));
            }
            Wire::Dict(dict) => {
                note(dict.denies_unknown.to_string(), &[]);
                let mut entries = dict.entries.clone();
                entries.sort_by_key(|entry| entry.key);
                for entry in entries {
                    let keys: Vec<_> = entry.keys().collect();
                    note(
                        format!("{:?}", (keys, entry.may_be_missing)),
                        &[entry.value],
                    );
                }
                dict.parts.iter().for_each(|part| match *part {
                    Part::Map(map) => note("map".to_owned(), &[map.key, map.value]),
                    Part::Flattened(_, id) => note("flattened".to_owned(), &[id]),
                });
            }
            _ => note(wire.to_string(), &[]),
        }
        outline
    }
}
