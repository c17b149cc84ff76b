//! A dictionary while it is read, perhaps by several flattened parts.

use std::collections::{BTreeSet, HashSet};

use super::input::Input;
use super::messages::{closest, did_you_mean, mismatch, repeated};
use crate::{Error, text};

pub(super) struct Entries<'a> {
    /// That of the dictionary.
    pub(super) address: usize,
    pub(super) all: Vec<(&'a str, Input<'a>)>,
    pub(super) claims: Claims,
    /// The keys that were looked for and not found, one of which an unknown key may misspell.
    pub(super) absent: Vec<&'a str>,
}

/// What the parts that were read so far have asked of the dictionary.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Claims {
    /// For each entry, whether some part has taken it.
    pub(super) taken: Vec<bool>,
    /// The entries that flattened enums took for their variants, which no later field can have.
    pub(super) variants: BTreeSet<usize>,
    /// Some part refuses the keys that no part takes.
    pub(super) denies_unknown: bool,
    /// Some part takes keys that it does not name, so no key may come twice.
    pub(super) needs_distinct_keys: bool,
}

impl Claims {
    pub(super) fn count(&self) -> usize {
        self.taken.iter().filter(|&&is_taken| is_taken).count()
    }

    pub(super) fn add(&mut self, other: &Self) {
        (self.taken.iter_mut().zip(&other.taken)).for_each(|(ours, theirs)| *ours |= theirs);
        self.variants.extend(&other.variants);
        self.denies_unknown |= other.denies_unknown;
        self.needs_distinct_keys |= other.needs_distinct_keys;
    }
}

impl<'a> Entries<'a> {
    pub(super) fn of(input: Input<'a>) -> Result<Self, Error> {
        let all = (input.entries()?).ok_or_else(|| input.is_not("a dictionary"))?;
        Ok(Self {
            address: input.address(),
            claims: Claims {
                taken: vec![false; all.len()],
                variants: BTreeSet::new(),
                denies_unknown: false,
                needs_distinct_keys: false,
            },
            all,
            absent: Vec::new(),
        })
    }

    /// The index and key of each entry that no part has taken.
    pub(super) fn unclaimed(&self) -> impl Iterator<Item = (usize, &'a str)> {
        (self.all.iter().enumerate())
            .filter(|(index, _)| !self.claims.taken[*index])
            .map(|(index, (key, _))| (index, *key))
    }

    /// The indices of the entries that a field or a tag with this `key` may take.
    pub(super) fn under(&self, key: &str) -> impl Iterator<Item = usize> {
        (0..self.all.len())
            .filter(move |index| self.all[*index].0 == key && !self.claims.variants.contains(index))
    }

    /// Takes the entry under `key`, if there is one.
    pub(super) fn claim(&mut self, key: &str) -> Result<Option<Input<'a>>, Error> {
        let (Some(index), second) = (self.under(key).next(), self.under(key).nth(1)) else {
            return Ok(None);
        };
        self.claims.taken[index] = true;
        match second {
            Some(_) => Err(repeated(key).in_key(key)),
            None => Ok(Some(self.all[index].1)),
        }
    }

    /// Takes an entry whose key the part does not name.
    pub(super) fn claim_unnamed(&mut self, index: usize) -> (&'a str, Input<'a>) {
        self.claims.needs_distinct_keys = true;
        self.claims.taken[index] = true;
        self.claims.variants.insert(index);
        self.all[index]
    }

    /// Takes all that is left.
    pub(super) fn claim_rest(&mut self) -> Vec<(&'a str, Input<'a>)> {
        let rest = self.unclaimed().map(|(index, _)| self.all[index]).collect();
        self.claims.needs_distinct_keys = true;
        self.claims.taken.fill(true);
        rest
    }

    pub(super) fn check_distinct(&self) -> Result<(), Error> {
        let mut seen = HashSet::new();
        let mut keys = self.all.iter().map(|(key, _)| *key);
        match self.claims.needs_distinct_keys {
            true => (keys.find(|key| !seen.insert(*key)))
                .map_or(Ok(()), |key| Err(repeated(key).in_key(key))),
            false => Ok(()),
        }
    }

    pub(super) fn missing_key(&self, key: &str) -> Error {
        let misspelled = closest(key, self.unclaimed().map(|(_, other)| other));
        let hint = misspelled.map(|other| format!(" (found {})", text::quote(other)));
        let (key, hint) = (text::quote(key), hint.unwrap_or_default());
        mismatch(format!("missing key {key}{hint}"))
    }

    pub(super) fn unknown_key(&self, key: &str) -> String {
        let hint = closest(key, self.absent.iter().copied()).map(did_you_mean);
        format!("the type has no such key{}", hint.unwrap_or_default())
    }
}
