//! Picks the types that a comparison starts from.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::Pair;
use crate::{Definition, Payload, Schema, Shape, Type};

/// How many of the likeliest new types a renamed one is compared with in full.
const MAX_CANDIDATES: usize = 8;

/// Gives the pairs to compare, and the outermost old types that have no heir.
pub(super) fn pair(
    old: &Schema,
    new: &Schema,
    mut count_breaks: impl FnMut(Pair) -> usize,
) -> (Vec<Pair>, Vec<usize>) {
    let (old_roots, new_roots) = (roots(old), roots(new));
    let fresh: Vec<(usize, HashSet<&str>)> = (new.definitions().iter().enumerate())
        .filter(|(_, definition)| old.get(&definition.name).is_none())
        .map(|(position, definition)| (position, members(definition)))
        .collect();

    let (mut pairs, mut gone) = (Vec::new(), Vec::new());
    for (position, definition) in old.definitions().iter().enumerate() {
        let with = |new| Pair { old: position, new };
        match new.position(&definition.name) {
            Some(heir) if old_roots[position] || new_roots[heir] => pairs.push(with(heir)),
            None if old_roots[position] => {
                let ours = members(definition);
                let mut candidates: Vec<(usize, usize)> = (fresh.iter())
                    .map(|(heir, theirs)| (*heir, ours.intersection(theirs).count()))
                    .filter(|&(heir, common)| common > 0 || new_roots[heir])
                    .collect();
                candidates.sort_by_key(|&(heir, common)| (Reverse(common), !new_roots[heir]));
                let most = candidates.first().map_or(0, |&(_, common)| common);
                let likeliest = candidates.iter().take_while(|&&(_, common)| common == most);
                let heirs = likeliest.take(MAX_CANDIDATES).map(|&(heir, _)| with(heir));
                match heirs.min_by_key(|&pair| count_breaks(pair)) {
                    Some(pair) => pairs.push(pair),
                    None => gone.push(position),
                }
            }
            _ => {}
        }
    }
    (pairs, gone)
}

/// The keys or variant names of a definition.
fn members(definition: &Definition) -> HashSet<&str> {
    match &definition.shape {
        Shape::Struct(shape) => shape
            .fields
            .iter()
            .map(|field| field.key.as_str())
            .collect(),
        Shape::Enum(shape) => shape
            .variants
            .iter()
            .map(|variant| variant.name.as_str())
            .collect(),
        Shape::Alias(_) | Shape::Newtype(_) => HashSet::new(),
    }
}

/// Marks the types that no other holds, and one type of each cycle that those do not reach.
fn roots(schema: &Schema) -> Vec<bool> {
    let uses: Vec<Vec<usize>> = schema
        .definitions()
        .iter()
        .map(|each| uses(schema, each))
        .collect();
    let mut is_held = vec![false; uses.len()];
    for (user, used) in uses.iter().enumerate() {
        used.iter()
            .filter(|&&used| used != user)
            .for_each(|&used| is_held[used] = true);
    }
    let mut starts: Vec<usize> = (0..uses.len()).collect();
    starts.sort_by_key(|&position| is_held[position]);

    let (mut is_root, mut is_reached) = (vec![false; uses.len()], vec![false; uses.len()]);
    for start in starts {
        if is_reached[start] {
            continue;
        }
        let mut pending = vec![start];
        while let Some(position) = pending.pop() {
            is_root[position] = position == start;
            if !std::mem::replace(&mut is_reached[position], true) {
                pending.extend(&uses[position]);
            }
        }
    }
    is_root
}

fn uses(schema: &Schema, definition: &Definition) -> Vec<usize> {
    let mut pending: Vec<&Type> = Vec::new();
    match &definition.shape {
        Shape::Alias(ty) | Shape::Newtype(ty) => pending.push(ty),
        Shape::Struct(shape) => pending.extend(shape.fields.iter().map(|field| &field.ty)),
        Shape::Enum(shape) => {
            for variant in &shape.variants {
                match &variant.payload {
                    Payload::Type(ty) => pending.push(ty),
                    Payload::Fields(fields) => pending.extend(fields.iter().map(|field| &field.ty)),
                    Payload::Unit | Payload::Other(_) => {}
                }
            }
        }
    }
    let mut used = Vec::new();
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Named(name) => used.extend(schema.position(name)),
            Type::Optional(item) | Type::List(item) | Type::Array(item, _) => pending.push(item),
            Type::Map(key, value) => pending.extend([&**key, &**value]),
            Type::Tuple(items) => pending.extend(items),
            _ => {}
        }
    }
    used
}
