//! Picks the types that a comparison starts from.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::{Definition, Schema, Shape};

/// How many of the likeliest new types a renamed one is compared with in full.
const MAX_CANDIDATES: usize = 8;

/// The positions of two definitions that stand for the same data.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub old: usize,
    pub new: usize,
}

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
    let uses = schema.references();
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
