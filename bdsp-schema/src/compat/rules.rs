//! Whether one reader reads all that one writer writes, given the same of their parts.

use std::collections::HashMap;
use std::fmt;

use super::wire::{Dict, List, Wire, WireId, Wires};
use crate::Integer;

/// The way from a value to a part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step<'a> {
    Here,
    Key(&'a str),
    Variant(&'a str),
    Index(usize),
    AnyItem,
    AnyValue,
}

#[derive(Default)]
pub(super) struct Verdict<'a> {
    pub faults: Vec<(Step<'a>, String)>,
    /// Further pairs of a writer and a reader that this one depends on.
    pub parts: Vec<(Step<'a>, WireId, WireId)>,
    pub needs: Needs,
}

#[derive(Default)]
pub(super) enum Needs {
    #[default]
    All,
    /// One of the parts is enough; this is the reason if none holds.
    One(String),
}

impl Verdict<'_> {
    /// Whether the two types differ outright, and not in some part.
    pub(super) fn is_mismatch(&self) -> bool {
        self.parts.is_empty() && matches!(self.faults[..], [(Step::Here, _)])
    }
}

pub(super) fn compare<'a>(
    writer: &'a Wires<'a>,
    written: WireId,
    reader: &'a Wires<'a>,
    read: WireId,
) -> Verdict<'a> {
    let mut rules = Rules {
        writer,
        written,
        reader,
        read,
        verdict: Verdict::default(),
    };
    rules.compare();
    rules.verdict
}

pub(super) struct Rules<'a> {
    pub writer: &'a Wires<'a>,
    pub written: WireId,
    pub reader: &'a Wires<'a>,
    read: WireId,
    verdict: Verdict<'a>,
}

impl<'a> Rules<'a> {
    pub(super) fn part(&mut self, step: Step<'a>, written: WireId, read: WireId) {
        self.verdict.parts.push((step, written, read));
    }

    /// A fault, told as what the writer does and what the reader does.
    pub(super) fn fault(
        &mut self,
        step: Step<'a>,
        writer_does: impl fmt::Display,
        reader_does: impl fmt::Display,
    ) {
        let (writer, reader) = (self.writer.age, self.reader.age);
        let reason = format!("the {writer} type {writer_does}, but the {reader} one {reader_does}");
        self.verdict.faults.push((step, reason));
    }

    fn mismatch(&mut self) {
        let (written, read) = (&self.writer[self.written], &self.reader[self.read]);
        self.fault(
            Step::Here,
            format!("writes {written}"),
            format!("reads {read}"),
        );
    }

    fn unknown_variant(&mut self) {
        self.fault(
            Step::Here,
            "writes this variant",
            "has neither it nor an `@other`",
        );
    }

    fn compare(&mut self) {
        let (writer, reader) = (self.writer, self.reader);
        match (&writer[self.written], &reader[self.read]) {
            (_, Wire::Any)
            | (Wire::Undefined, Wire::Undefined | Wire::Optional(_))
            | (Wire::Bool, Wire::Bool)
            | (Wire::DateTime, Wire::DateTime)
            | (Wire::String | Wire::Name(_) | Wire::UnknownName, Wire::String)
            | (Wire::Integer(_) | Wire::Number(..) | Wire::F32, Wire::F32 | Wire::F64)
            | (Wire::F64, Wire::F64) => {}
            (Wire::Integer(from), Wire::Integer(to)) if widens(*from, *to) => {}
            (Wire::Number(_, number), Wire::Integer(to)) if to.range().contains(number) => {}

            (Wire::Optional(some), _) => {
                self.part(Step::Here, writer.undefined, self.read);
                self.part(Step::Here, *some, self.read);
            }
            (Wire::OneOf(variants), _) => {
                for &(name, variant) in variants {
                    self.part(Step::Variant(name), variant, self.read);
                }
            }
            (_, Wire::Optional(some)) => self.part(Step::Here, self.written, *some),
            (written, Wire::OneOf(variants)) => {
                for &(_, variant) in variants {
                    self.part(Step::Here, self.written, variant);
                }
                self.verdict.needs = Needs::One(format!(
                    "the {} type writes {written} that no variant of the {} one reads",
                    writer.age, reader.age
                ));
            }

            (Wire::List(written), Wire::List(read)) if read.is_binary || !written.is_binary => {
                self.lists(written, read);
            }
            (Wire::Dict(written), Wire::Dict(read)) => self.dicts(written, read),
            (
                written,
                Wire::Tagged {
                    tag: None,
                    payloads,
                    has_other,
                },
            ) => {
                self.externally_tagged(written, payloads, *has_other);
            }
            (
                Wire::Dict(written),
                Wire::Tagged {
                    tag: Some(tag),
                    payloads,
                    has_other,
                },
            ) => {
                self.internally_tagged(written, tag, payloads, *has_other);
            }
            (Wire::Integer(_), Wire::Numbered { other: Some(_), .. }) => {}
            (
                Wire::Number(name, number),
                Wire::Numbered {
                    numbers,
                    known,
                    other,
                },
            ) => match numbers.get(name) {
                Some(theirs) if *other == Some(*theirs) && !known.contains(number) => {}
                Some(theirs) if theirs != number => {
                    self.fault(
                        Step::Here,
                        format!("numbers it {number}"),
                        format!("numbers it {theirs}"),
                    );
                }
                None if !known.contains(number) && other.is_none() => self.unknown_variant(),
                _ => {}
            },
            _ => self.mismatch(),
        }
    }

    fn lists(&mut self, written: &'a List<'a>, read: &'a List<'a>) {
        let (least, most) = (*written.len.start(), *written.len.end());
        if least < *read.len.start() || most > *read.len.end() {
            match (
                read.leading.get(least),
                written.leading.get(*read.len.end()),
            ) {
                (Some(&(Some(name), _)), _) if least < *read.len.start() => {
                    self.fault(
                        Step::Key(name),
                        "does not write this position",
                        "requires it",
                    );
                }
                (_, Some(&(Some(name), _))) => {
                    self.fault(
                        Step::Key(name),
                        "writes this position",
                        "refuses extra items",
                    );
                }
                _ => return self.mismatch(),
            }
        }

        let positions: HashMap<&str, usize> = (read.leading.iter().zip(0..))
            .filter_map(|((name, _), at)| Some(((*name)?, at)))
            .collect();
        let leading = written.leading.len().max(read.leading.len());
        for index in 0..leading.min(most) {
            let item = |list: &List<'a>| {
                list.leading
                    .get(index)
                    .copied()
                    .or(list.repeated.map(|item| (None, item)))
            };
            let Some((name, ours)) = item(written) else {
                continue;
            };
            let step = name.map_or(Step::Index(index), Step::Key);
            match name.and_then(|name| positions.get(name)) {
                // It might well be read, but as another field.
                Some(&theirs) if theirs != index => self.fault(
                    step,
                    format!("writes it at position {index}"),
                    format!("reads it at position {theirs}"),
                ),
                _ => item(read)
                    .into_iter()
                    .for_each(|(_, theirs)| self.part(step, ours, theirs)),
            }
        }
        if let (Some(ours), Some(theirs), true) = (written.repeated, read.repeated, most > leading)
        {
            self.part(Step::AnyItem, ours, theirs);
        }
    }

    fn externally_tagged(
        &mut self,
        written: &'a Wire<'a>,
        payloads: &HashMap<&str, WireId>,
        has_other: bool,
    ) {
        // A bare name is read as a name with an undefined payload.
        let is_unit = |payload: &WireId| {
            matches!(
                self.reader[*payload],
                Wire::Undefined | Wire::Optional(_) | Wire::Any
            )
        };
        match written {
            Wire::Name(name) => match payloads.get(name) {
                Some(payload) if !is_unit(payload) => {
                    let payload = format!("expects {} with it", self.reader[*payload]);
                    self.fault(Step::Here, "writes the name alone", payload);
                }
                None if !has_other => self.unknown_variant(),
                _ => {}
            },
            Wire::UnknownName | Wire::UnknownVariant if !has_other => self.unknown_variant(),
            Wire::UnknownName | Wire::UnknownVariant => {}
            Wire::String if has_other && payloads.values().all(is_unit) => {}
            Wire::Dict(Dict {
                entries,
                groups,
                rest: None,
                ..
            }) if groups.is_empty() && entries.len() == 1 && !entries[0].may_be_missing => {
                match payloads.get(entries[0].key) {
                    Some(payload) => {
                        self.part(Step::Key(entries[0].key), entries[0].value, *payload)
                    }
                    None if has_other => {}
                    None => self.unknown_variant(),
                }
            }
            _ => self.mismatch(),
        }
    }

    fn internally_tagged(
        &mut self,
        written: &'a Dict<'a>,
        tag: &'a str,
        payloads: &HashMap<&str, WireId>,
        has_other: bool,
    ) {
        let writer = self.writer;
        let entry = written
            .entries
            .iter()
            .find(|entry| entry.key == tag && !entry.may_be_missing);
        let Some(entry) = entry else {
            return self.fault(
                Step::Key(tag),
                "may not write this key",
                "requires it as the tag",
            );
        };
        let names: Vec<WireId> = match &writer[entry.value] {
            Wire::OneOf(variants) => variants.iter().map(|&(_, name)| name).collect(),
            _ => vec![entry.value],
        };
        for name in names {
            match &writer[name] {
                Wire::Name(name) if payloads.contains_key(name) => {
                    self.part(Step::Here, self.written, payloads[name]);
                }
                Wire::Name(_) | Wire::UnknownName if has_other => {}
                Wire::Name(_) | Wire::UnknownName => self.unknown_variant(),
                Wire::String if has_other => {
                    let mut all: Vec<WireId> = payloads.values().copied().collect();
                    all.sort_unstable();
                    all.into_iter()
                        .for_each(|payload| self.part(Step::Here, self.written, payload));
                }
                other => self.fault(
                    Step::Key(tag),
                    format!("writes {other}"),
                    "reads a variant's name",
                ),
            }
        }
    }
}

pub(super) fn widens(from: Integer, to: Integer) -> bool {
    to.range().contains(from.range().start()) && to.range().contains(from.range().end())
}
