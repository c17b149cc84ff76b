//! A reader takes the first member of a union that fits, which may not be the one that the value is
//! valid under. That member must then write the value back as it came: with no null dropped or
//! added, no default filled in, and no integer rounded.

use std::cmp::Reverse;
use std::collections::HashSet;

use indexmap::IndexMap;

use super::Result;
use crate::graph::{Field, Graph, Presence, Shape, TypeId};

pub(super) fn protect(graph: &mut Graph) -> Result {
    let Some(&entry) = graph.entries.first() else {
        return Ok(());
    };
    let any = graph.add(Shape::Any, graph[entry].origin);
    let mut overlaps = Overlaps {
        graph,
        any,
        pending: Vec::new(),
        seen: HashSet::new(),
    };
    for id in overlaps.graph.reachable() {
        overlaps.order_members(id)?;
    }
    while let Some((reader, offered)) = overlaps.pending.pop() {
        overlaps.adapt(reader, offered)?;
    }
    Ok(())
}

struct Overlaps<'g> {
    graph: &'g mut Graph,
    any: TypeId,
    /// Pairs of a type, and another whose values it may be given.
    pending: Vec<(TypeId, TypeId)>,
    seen: HashSet<(TypeId, TypeId)>,
}

/// The objects among the values of a type.
#[derive(Clone, Copy)]
struct Objects<'g> {
    fields: Option<&'g IndexMap<String, Field>>,
    rest: Option<TypeId>,
}

impl<'g> Objects<'g> {
    fn fields(self) -> impl Iterator<Item = (&'g String, &'g Field)> {
        self.fields.into_iter().flatten()
    }

    fn field(self, key: &str) -> Option<&'g Field> {
        self.fields?.get(key)
    }

    fn type_under(self, key: &str) -> Option<TypeId> {
        self.field(key).map(|field| field.ty).or(self.rest)
    }
}

impl Overlaps<'_> {
    /// Puts the more demanding of a union's records first if any overlap, and notes each overlap.
    fn order_members(&mut self, id: TypeId) -> Result {
        let Shape::Union(union) = &self.graph[id].shape else {
            return Ok(());
        };
        if union.discriminator.is_some() {
            return Ok(());
        }
        let mut members = union.members.clone();
        let slots: Vec<usize> = (0..members.len())
            .filter(|&slot| self.graph[members[slot]].shape.is_object())
            .collect();
        let mut objects: Vec<TypeId> = slots.iter().map(|&slot| members[slot]).collect();
        if !self.overlapping_pairs(&objects)?.is_empty() {
            objects.sort_by_key(|&member| match &self.graph[member].shape {
                Shape::Record(record) => (
                    false,
                    Reverse(record.required().count()),
                    record.rest.is_some(),
                ),
                _ => (true, Reverse(0), true),
            });
            slots
                .into_iter()
                .zip(objects)
                .for_each(|(slot, member)| members[slot] = member);
        }
        for (reader, offered) in self.overlapping_pairs(&members)? {
            self.offer(reader, offered)?;
        }
        if let Shape::Union(union) = &mut self.graph[id].shape {
            union.members = members;
        }
        Ok(())
    }

    fn overlapping_pairs(&self, members: &[TypeId]) -> Result<Vec<(TypeId, TypeId)>> {
        let mut pairs = Vec::new();
        for (position, &reader) in members.iter().enumerate() {
            self.graph.budget.spend(members.len() - position)?;
            let later = members[position + 1..].iter();
            pairs.extend(
                later
                    .filter(|&&offered| self.may_read(reader, offered))
                    .map(|&offered| (reader, offered)),
            );
        }
        Ok(pairs)
    }

    fn offer(&mut self, reader: TypeId, offered: TypeId) -> Result {
        if self.graph.unalias(reader) == self.graph.unalias(offered) {
            return Ok(());
        }
        let (readers, offered) = (self.graph.members(reader), self.graph.members(offered));
        self.graph.budget.spend(readers.len() * offered.len())?;
        for reader in readers {
            for &offered in &offered {
                if reader != offered
                    && self.may_read(reader, offered)
                    && self.seen.insert((reader, offered))
                {
                    self.pending.push((reader, offered));
                }
            }
        }
        Ok(())
    }

    /// Makes `reader` keep whatever it accepts of the values of `offered`. Neither is a union.
    fn adapt(&mut self, reader: TypeId, offered: TypeId) -> Result {
        let mut inner = Vec::new();
        if let (Some(own), Some(other)) = (self.objects(reader), self.objects(offered)) {
            let presences: Vec<_> = own
                .fields()
                .map(|(key, field)| self.presence(field, key, other))
                .collect();
            inner.extend(
                own.fields()
                    .filter_map(|(key, field)| Some((field.ty, other.type_under(key)?))),
            );
            let undeclared = other
                .fields()
                .filter(|(key, _)| own.field(key).is_none())
                .map(|(_, field)| field.ty);
            inner.extend(
                undeclared
                    .chain(other.rest)
                    .filter_map(|ty| Some((own.rest?, ty))),
            );
            self.graph.budget.spend(presences.len())?;
            if let Shape::Record(record) = &mut self.graph[reader].shape {
                record
                    .fields
                    .values_mut()
                    .zip(presences)
                    .for_each(|(field, presence)| field.presence = presence);
            }
        }
        match (&self.graph[reader].shape, &self.graph[offered].shape) {
            (Shape::Float, Shape::Float) => {}
            (Shape::Float, Shape::Integer(width)) if *width.range().end() <= u32::MAX.into() => {}
            (Shape::Float, _) => self.graph[reader].shape = Shape::Number,
            (own, other) if own.is_list() => {
                let items = if other.is_list() {
                    other.parts()
                } else {
                    vec![self.any]
                };
                inner.extend(
                    own.parts()
                        .into_iter()
                        .flat_map(|own| items.iter().map(move |&other| (own, other))),
                );
            }
            _ => {}
        }
        inner
            .into_iter()
            .try_for_each(|(reader, offered)| self.offer(reader, offered))
    }

    /// How a field must treat a missing key and a null, if it may be given an object of `other`.
    fn presence(&self, field: &Field, key: &str, other: Objects<'_>) -> Presence {
        let twin = other.field(key);
        let may_be_missing = twin.is_none_or(|twin| !twin.is_required());
        let may_be_null = other
            .type_under(key)
            .is_some_and(|ty| self.graph.accepts_null(ty));
        let is_agreed = |twin: &Field| {
            matches!(twin.presence, Presence::Defaulted(_))
                && twin.stated_default == field.stated_default
        };
        match &field.presence {
            // A `T?` reads a missing key as null.
            Presence::Required if may_be_missing && self.graph.accepts_null(field.ty) => {
                Presence::Exact
            }
            Presence::Defaulted(_) if may_be_missing && !twin.is_some_and(is_agreed) => {
                match may_be_null {
                    true => Presence::Exact,
                    false => Presence::Optional,
                }
            }
            // The default may yet prove unwritable, which would leave a `T?`.
            Presence::Defaulted(_) if may_be_null && !self.graph.accepts_null(field.ty) => {
                Presence::Exact
            }
            // A `T?` that is left out when none would drop a null.
            Presence::Optional if may_be_null => Presence::Exact,
            presence => presence.clone(),
        }
    }

    fn objects(&self, id: TypeId) -> Option<Objects<'_>> {
        let (fields, rest) = match &self.graph[id].shape {
            Shape::Record(record) => (Some(&record.fields), record.rest),
            Shape::Map(values) => (None, Some(*values)),
            Shape::Any => (None, Some(self.any)),
            _ => return None,
        };
        Some(Objects { fields, rest })
    }

    /// False only if `reader` refuses every value of `offered`. Neither is a union.
    fn may_read(&self, reader: TypeId, offered: TypeId) -> bool {
        let (Some(own), Some(other)) = (self.objects(reader), self.objects(offered)) else {
            return kinds_overlap(&self.graph[reader].shape, &self.graph[offered].shape);
        };
        let is_certain = |field: &Field| field.is_required() && !self.graph.accepts_null(field.ty);
        let refuses = |own: TypeId, other: TypeId| {
            let (own, other) = (self.graph.members(own), self.graph.members(other));
            // The next step that is checked reports it.
            let _ = self.graph.budget.spend(own.len() * other.len());
            !own.iter().any(|&own| {
                other
                    .iter()
                    .any(|&other| kinds_overlap(&self.graph[own].shape, &self.graph[other].shape))
            })
        };
        let lacks_a_key = (own.fields().filter(|(_, field)| is_certain(field)))
            .any(|(key, field)| other.type_under(key).is_none_or(|ty| refuses(field.ty, ty)));
        !lacks_a_key
            && !other
                .fields()
                .any(|(key, field)| match own.type_under(key) {
                    Some(ty) => is_certain(field) && refuses(ty, field.ty),
                    None => field.is_required(),
                })
    }
}

/// Whether `reader` may accept a value of `offered`, judging by their outermost form.
fn kinds_overlap(reader: &Shape, offered: &Shape) -> bool {
    let is_number =
        |shape: &Shape| matches!(shape, Shape::Integer(_) | Shape::Float | Shape::Number);
    match (reader, offered) {
        (Shape::Any, _) | (_, Shape::Any) => true,
        (Shape::NonObject, other) | (other, Shape::NonObject) => !other.is_object(),
        (Shape::Strings(own), Shape::Strings(other)) => {
            own.is_open
                || other.is_open
                || own.known.keys().any(|text| other.known.contains_key(text))
        }
        (Shape::String | Shape::Strings(_), Shape::String | Shape::Strings(_))
        | (Shape::Bool, Shape::Bool) => true,
        _ => {
            (is_number(reader) && is_number(offered))
                || (reader.is_list() && offered.is_list())
                || (reader.is_object() && offered.is_object())
        }
    }
}
