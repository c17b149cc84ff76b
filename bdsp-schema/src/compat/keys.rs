//! Which keys a dictionary may have, over all the variants and options that it flattens.

use std::collections::{BTreeSet, HashSet};

use super::wire::{Dict, Entry, Part, Wire, WireId, Wires};
use crate::resolved::{Enum, Payload, Tagging};

#[derive(Default)]
pub(super) struct Keys<'a> {
    /// Keys and aliases.
    pub named: BTreeSet<&'a str>,
    /// Those of fields, tags and variants with payloads.
    pub entries: Vec<Entry<'a>>,
    pub reserved: BTreeSet<&'a str>,
    /// It may have others too.
    pub is_open: bool,
    /// Some part of it refuses the keys that no part takes.
    pub denies_unknown: bool,
}

impl<'a> Keys<'a> {
    pub(super) fn of(wires: &Wires<'a>, wire: &Wire<'a>) -> Self {
        let (mut keys, mut pending) = (Self::default(), Vec::new());
        keys.add(wire, &mut pending);
        keys.follow(wires, pending)
    }

    pub(super) fn of_dict(wires: &Wires<'a>, dict: &Dict<'a>) -> Self {
        let (mut keys, mut pending) = (Self::default(), Vec::new());
        keys.add_dict(dict, &mut pending);
        keys.follow(wires, pending)
    }

    pub(super) fn may_have(&self, key: &str) -> bool {
        self.is_open || self.named.contains(key)
    }

    /// Whether it has a say over keys that are not its own.
    pub(super) fn affects_others(&self) -> bool {
        self.is_open || self.denies_unknown
    }

    fn follow(mut self, wires: &Wires<'a>, mut pending: Vec<WireId>) -> Self {
        let mut seen = HashSet::new();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                self.add(&wires[id], &mut pending);
            }
        }
        self
    }

    fn add(&mut self, wire: &Wire<'a>, pending: &mut Vec<WireId>) {
        match wire {
            Wire::Dict(dict) => self.add_dict(dict, pending),
            Wire::Optional(some) => pending.push(*some),
            Wire::Untagged(choice) => pending.push(choice.payload),
            Wire::OneOf(_, variants) | Wire::Tagged(_, Some(_), variants) => {
                pending.extend(variants)
            }
            Wire::Tagged(shape, None, _) => {
                self.named.extend(names(shape));
                self.is_open |= shape.other.is_some();
            }
            Wire::Name(name) => _ = self.named.insert(name),
            Wire::Any | Wire::UnknownName | Wire::UnknownVariant => self.is_open = true,
            Wire::Undefined
            | Wire::Bool
            | Wire::Integer(_)
            | Wire::F32
            | Wire::F64
            | Wire::String
            | Wire::DateTime
            | Wire::List(_)
            | Wire::Number(_)
            | Wire::Numbered(_) => {}
        }
    }

    fn add_dict(&mut self, dict: &Dict<'a>, pending: &mut Vec<WireId>) {
        self.named
            .extend(dict.entries.iter().flat_map(|entry| entry.keys()));
        self.entries.extend(&dict.entries);
        self.reserved
            .extend(dict.reserved.iter().copied().flatten().map(String::as_str));
        self.denies_unknown |= dict.denies_unknown;
        for part in &dict.parts {
            match part {
                Part::Map(_) => self.is_open = true,
                Part::Flattened(_, id) => pending.push(*id),
            }
        }
    }
}

/// Whether a key of any name makes an optional part of this type present. One with a tag needs that
/// first, whatever its variants then take.
pub(super) fn takes_any_key(wires: &Wires<'_>, id: WireId) -> bool {
    let (mut pending, mut seen) = (vec![id], HashSet::new());
    while let Some(id) = pending.pop() {
        match &wires[id] {
            _ if !seen.insert(id) => {}
            Wire::Any | Wire::UnknownName | Wire::UnknownVariant => return true,
            Wire::Dict(dict) if dict.maps().next().is_some() => return true,
            Wire::Dict(dict) => pending.extend(dict.flattened().map(|(.., id)| id)),
            Wire::Optional(some) => pending.push(*some),
            Wire::Untagged(choice) => pending.push(choice.payload),
            Wire::OneOf(shape, variants) if shape.tagging == Tagging::Untagged => {
                pending.extend(variants);
            }
            Wire::OneOf(shape, _) | Wire::Tagged(shape, ..)
                if shape.tagging == Tagging::External && shape.other.is_some() =>
            {
                return true;
            }
            _ => {}
        }
    }
    false
}

/// The names and aliases that the variants answer to.
pub(super) fn names(shape: &Enum) -> impl Iterator<Item = &str> {
    (shape.variants.iter())
        .filter(|variant| !matches!(variant.payload, Payload::Other(_)))
        .flat_map(|variant| variant.aliases.iter().chain([&variant.name]))
        .map(String::as_str)
}

/// The key that a map with keys of the type `keys` makes of `text`. `None` if it refuses the text.
pub(super) fn read_key(keys: &Wire<'_>, text: &str) -> Option<String> {
    match keys {
        Wire::Integer(integer) => (text.parse::<i128>().ok())
            .filter(|number| integer.range().contains(number))
            .map(|number| number.to_string()),
        Wire::Numbered(shape) => {
            let position = shape.numbered(text.parse().ok()?).or(shape.other)?;
            Some(shape.variants[position].name.clone())
        }
        Wire::Tagged(shape, ..) => {
            let variant = &shape.variants[shape.named(text).or(shape.other)?];
            Some(match variant.payload.is_unit() {
                true => variant.name.clone(),
                false => text.to_owned(),
            })
        }
        _ => Some(text.to_owned()),
    }
}

/// Whether a map with keys of the type `keys` may write `text` of its own accord.
pub(super) fn writes_key(writer: &Wires<'_>, keys: WireId, text: &str) -> bool {
    let number = (text.parse::<i128>().ok()).filter(|number| number.to_string() == text);
    match &writer[keys] {
        Wire::Integer(integer) => number.is_some_and(|number| integer.range().contains(&number)),
        Wire::OneOf(_, variants) => variants.iter().any(|&id| writes_key(writer, id, text)),
        Wire::Name(name) => *name == text,
        Wire::Number(variant) => number == Some(variant.number),
        Wire::UnknownName => false,
        _ => true,
    }
}
