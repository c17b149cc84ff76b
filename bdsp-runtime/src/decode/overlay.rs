//! Which part of a flattened dictionary has taken which keys.

use alloc::vec::Vec;
use core::cell::{Ref, RefCell};

use super::Keys;

/// The keys that one part of a dictionary takes.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    Keys(&'static Keys),
    /// The keys of a record that leaves others alone.
    #[cfg(feature = "serde")]
    Names(&'static [&'static str]),
    /// The entry at this offset: the variant of an enum.
    Entry(usize),
    /// Every key that no earlier part took: a map.
    All,
}

impl Claim {
    /// Whether this takes the entry at `offset`, which has `key`.
    pub(super) fn takes(self, key: &[u8], offset: usize) -> bool {
        match self {
            Self::Keys(keys) => keys.find(key).is_some(),
            #[cfg(feature = "serde")]
            Self::Names(names) => names.iter().any(|name| name.as_bytes() == key),
            Self::Entry(own) => own == offset,
            Self::All => true,
        }
    }
}

/// A dictionary that is being read in parts.
pub(crate) struct Overlay {
    offset: usize,
    depth: usize,
    claims: RefCell<Claims>,
}

/// A stack that allocates only for more parts than a type is likely to have.
pub(super) struct Claims {
    len: usize,
    first: [Claim; 8],
    more: Vec<Claim>,
}

impl Claims {
    pub(super) fn iter(&self) -> impl Iterator<Item = &Claim> {
        self.first.iter().chain(&self.more).take(self.len)
    }

    /// The keys of a record after the first `skipped` claims that denies unknown keys.
    pub(super) fn denying(&self, skipped: usize) -> Option<&'static Keys> {
        self.iter().skip(skipped).find_map(|claim| match *claim {
            Claim::Keys(keys) if keys.deny_unknown => Some(keys),
            _ => None,
        })
    }
}

impl Overlay {
    /// For the dictionary at `offset`, whose record has these `keys`.
    pub(super) fn new(offset: usize, depth: usize, keys: &'static Keys) -> Self {
        let claims = RefCell::new(Claims {
            len: 1,
            first: [Claim::Keys(keys); _],
            more: Vec::new(),
        });
        Self {
            offset,
            depth,
            claims,
        }
    }

    pub(super) fn all_claims(&self) -> Ref<'_, Claims> {
        self.claims.borrow()
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn claims(&self) -> usize {
        self.claims.borrow().len
    }

    /// Adds a claim, and gives how many came before it.
    #[inline(never)]
    pub(super) fn claim(&self, claim: Claim) -> usize {
        let claims = &mut *self.claims.borrow_mut();
        match claims.first.get_mut(claims.len) {
            Some(slot) => *slot = claim,
            None => claims.more.push(claim),
        }
        claims.len += 1;
        claims.len - 1
    }

    /// Moves all claims but the first `len` to `failed`, when an attempt has failed.
    pub(super) fn roll_back(&self, len: usize, failed: &mut Vec<Claim>) {
        failed.extend(self.all_claims().iter().skip(len));
        self.truncate(len);
    }

    /// Drops all claims but the first `len`.
    pub(super) fn truncate(&self, len: usize) {
        let claims = &mut *self.claims.borrow_mut();
        claims.len = len;
        claims.more.truncate(len.saturating_sub(claims.first.len()));
    }

    /// A number that differs between sets of claims.
    pub(super) fn fingerprint(&self) -> u64 {
        self.claims.borrow().iter().fold(0, |hash: u64, claim| {
            let word = match *claim {
                Claim::Keys(keys) => core::ptr::from_ref(keys).addr(),
                #[cfg(feature = "serde")]
                Claim::Names(names) => names.as_ptr().addr(),
                Claim::Entry(offset) => !offset,
                Claim::All => 1,
            };
            (hash.rotate_left(23) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }

    /// Whether a record or a variant among the first `claims` has `key`, in the entry at `offset`.
    /// A map does not count: a hand-written part claims as one, and leaves what it does not know.
    pub(super) fn is_named(&self, claims: usize, key: &[u8], offset: usize) -> bool {
        let all = self.claims.borrow();
        let names = |claim: &Claim| !matches!(claim, Claim::All) && claim.takes(key, offset);
        all.iter().take(claims).any(names)
    }
}
