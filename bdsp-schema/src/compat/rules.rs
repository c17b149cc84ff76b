//! Whether one reader reads all that one writer writes, given the same of their parts.

use std::collections::HashMap;

use super::overlap::Overlap;
use super::verdict::{Demand, Rules, Step};
use super::wire::{Dict, List, Part, UNDEFINED, Wire, WireId};
use crate::resolved::{Enum, Variant};

impl<'a> Rules<'a> {
    pub(super) fn compare(&mut self, written: WireId, read: WireId) {
        let (ours, theirs) = (&self.writer[written], &self.reader[read]);
        if self.demand == Demand::MisreadsNone && !Overlap::new(self.exchange).wires(ours, theirs) {
            return;
        }
        match (ours, theirs) {
            (_, Wire::Any)
            | (Wire::Undefined, Wire::Undefined | Wire::Optional(_))
            | (Wire::Bool, Wire::Bool)
            | (Wire::DateTime, Wire::DateTime)
            | (Wire::String | Wire::Name(_) | Wire::UnknownName, Wire::String)
            | (Wire::Integer(_) | Wire::Number(_) | Wire::F32, Wire::F32 | Wire::F64)
            | (Wire::F64, Wire::F64) => {}
            (Wire::Integer(from), Wire::Integer(to)) if from.is_within(*to) => {}
            (Wire::Number(variant), Wire::Integer(to)) if to.range().contains(&variant.number) => {}
            (Wire::F64, Wire::F32) => self.misreads(Step::Here, "writes f64", "reads f32"),

            (Wire::Optional(some), _) => {
                self.pair(Step::Here, UNDEFINED, read);
                self.pair(Step::Here, *some, read);
            }
            (Wire::OneOf(shape, variants), _) => {
                self.renamed_variants(shape, theirs);
                for (variant, &id) in shape.variants.iter().zip(variants) {
                    self.pair(Step::Variant(&variant.name), id, read);
                }
            }
            (Wire::Untagged(choice), _) if !self.keeps_choice(choice, theirs) => {
                self.pair(Step::Here, choice.payload, read);
            }
            (_, Wire::Optional(some)) => self.pair(Step::Here, written, *some),
            (_, Wire::OneOf(shape, variants)) => self.untagged(written, shape, variants),

            (Wire::List(a), Wire::List(b)) if b.is_binary || !a.is_binary => {
                if !self.lengths(a, b) {
                    return self.mismatch(ours, theirs);
                }
                self.items(a, b);
            }
            (Wire::Dict(ours), Wire::Dict(theirs)) => self.dicts(ours, theirs),
            (Wire::Dict(ours), Wire::Tagged(_, Some(_), _)) => {
                self.dicts(ours, &Dict::of_part(Part::Flattened("", read)));
            }
            (_, Wire::Tagged(shape, None, payloads)) => {
                if !self.externally_tagged(ours, shape, payloads) {
                    self.mismatch(ours, theirs);
                }
            }
            (Wire::Integer(from), Wire::Numbered(shape))
                if shape.other.is_some() || from.range().all(|n| shape.numbered(n).is_some()) => {}
            (Wire::Number(variant), Wire::Numbered(shape)) => self.numbered(variant, shape),
            _ => self.mismatch(ours, theirs),
        }
    }

    fn mismatch(&mut self, ours: &Wire<'_>, theirs: &Wire<'_>) {
        self.refuses(
            Step::Here,
            format!("writes {ours}"),
            format!("reads {theirs}"),
        );
    }

    pub(super) fn unknown_variant(&mut self) {
        self.refuses(
            Step::Here,
            "writes this variant",
            "has neither it nor an `@other`",
        );
    }

    /// Reports a field that one list layout has too many or too few. `false` if the lengths differ
    /// in another way.
    fn lengths(&mut self, written: &'a List<'a>, read: &'a List<'a>) -> bool {
        let (least, most) = (*written.len.start(), *written.len.end());
        let (is_short, is_long) = (least < *read.len.start(), most > *read.len.end());
        match (
            read.leading.get(least),
            written.leading.get(*read.len.end()),
        ) {
            (Some(&(Some(name), _)), _) if is_short => {
                self.refuses(
                    Step::Key(name),
                    "does not write this position",
                    "requires it",
                );
            }
            (_, Some(&(Some(name), _))) => {
                self.refuses(
                    Step::Key(name),
                    "writes this position",
                    "refuses extra items",
                );
            }
            _ => return !(is_short || is_long) || self.demand == Demand::MisreadsNone,
        }
        true
    }

    fn items(&mut self, written: &'a List<'a>, read: &'a List<'a>) {
        let positions: HashMap<&str, usize> = (read.leading.iter().zip(0..))
            .filter_map(|((name, _), at)| Some(((*name)?, at)))
            .collect();
        let (leading, most) = (
            written.leading.len().max(read.leading.len()),
            *written.len.end(),
        );
        for index in 0..leading.min(most) {
            let name = written.leading.get(index).and_then(|&(name, _)| name);
            let step = name.map_or(Step::Index(index), Step::Key);
            match (
                name.and_then(|name| positions.get(name)),
                written.item(index),
                read.item(index),
            ) {
                (Some(&theirs), ..) if theirs != index => self.misreads(
                    step,
                    format!("writes it at position {index}"),
                    format!("reads it at position {theirs}"),
                ),
                (_, Some(ours), Some(theirs)) => self.pair(step, ours, theirs),
                _ => {}
            }
        }
        if let (Some(ours), Some(theirs), true) = (written.repeated, read.repeated, most > leading)
        {
            self.pair(Step::AnyItem, ours, theirs);
        }
    }

    /// `false` if `written` is no variant at all.
    fn externally_tagged(
        &mut self,
        written: &'a Wire<'a>,
        shape: &Enum,
        payloads: &[WireId],
    ) -> bool {
        let payload = |name| shape.named(name).or(shape.other).map(|at| payloads[at]);
        // A bare name is read as a name with an undefined payload.
        let is_unit = |payload: WireId| {
            Overlap::new(self.exchange).wires(&Wire::Undefined, &self.reader[payload])
        };
        match written {
            Wire::Name(name) => match payload(name) {
                Some(payload) if is_unit(payload) => {}
                Some(payload) => {
                    let payload = format!("expects {} with it", self.reader[payload]);
                    self.refuses(Step::Here, "writes the name alone", payload);
                }
                None => self.unknown_variant(),
            },
            Wire::UnknownName | Wire::UnknownVariant if shape.other.is_some() => {}
            Wire::UnknownName | Wire::UnknownVariant => self.unknown_variant(),
            Wire::String => return shape.other.is_some() && payloads.iter().all(|&it| is_unit(it)),
            Wire::Dict(dict) => match (&dict.entries[..], &dict.parts[..]) {
                ([only], []) if !only.may_be_missing => match payload(only.key) {
                    Some(payload) => self.pair(Step::Key(only.key), only.value, payload),
                    None => self.unknown_variant(),
                },
                _ => return false,
            },
            _ => return false,
        }
        true
    }

    fn numbered(&mut self, ours: &Variant, shape: &Enum) {
        let read_as = shape.numbered(ours.number).or(shape.other);
        match shape.variants.iter().position(|it| it.name == ours.name) {
            Some(namesake) if Some(namesake) != read_as => self.misreads(
                Step::Here,
                format!("numbers it {}", ours.number),
                format!("numbers it {}", shape.variants[namesake].number),
            ),
            None if read_as.is_none() => self.unknown_variant(),
            Some(_) | None => {}
        }
    }
}
