//! Which part of a flattened dictionary has taken which keys.

use alloc::vec::Vec;
use core::cell::{Cell, Ref, RefCell};

use super::Keys;
use crate::wire::Entry;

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
    #[inline]
    pub(super) fn takes(self, key: &[u8], offset: usize) -> bool {
        match self {
            Self::Keys(keys) => keys.has(key),
            #[cfg(feature = "serde")]
            Self::Names(names) => names.iter().any(|name| name.as_bytes() == key),
            Self::Entry(own) => own == offset,
            Self::All => true,
        }
    }

    /// Like `takes`, but a map does not count: a hand-written part claims as one, and leaves what it
    /// does not know.
    #[inline]
    fn names(self, key: &[u8], offset: usize) -> bool {
        !matches!(self, Self::All) && self.takes(key, offset)
    }
}

/// A dictionary that is being read in parts.
pub(crate) struct Overlay {
    offset: usize,
    depth: usize,
    claims: RefCell<Claims>,
    named: Cell<NamedPrefix>,
}

/// The entries at the start of the dictionary that records and variants have taken. A part begins after
/// them, so in a dictionary that is in order it finds each key by one compare.
#[derive(Clone, Copy, Default)]
struct NamedPrefix {
    len: usize,
    /// How many claims there were when it was measured.
    claims: usize,
}

/// A stack that allocates only for more parts than a type is likely to have.
pub(super) struct Claims {
    len: usize,
    few: [Claim; 8],
    /// All of them, while they do not fit `few`.
    many: Vec<Claim>,
}

impl Claims {
    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &Claim> {
        self.few.get(..self.len).unwrap_or(&self.many).iter()
    }

    /// The keys of a record after the first `skipped` claims that denies unknown keys.
    #[inline]
    pub(super) fn denying(&self, skipped: usize) -> Option<&'static Keys> {
        self.iter().skip(skipped).find_map(|claim| match *claim {
            Claim::Keys(keys) if keys.deny_unknown => Some(keys),
            _ => None,
        })
    }
}

impl Overlay {
    /// For the dictionary at `offset`, whose record has these `keys`.
    #[inline]
    pub(super) fn new(offset: usize, depth: usize, keys: &'static Keys) -> Self {
        let claims = RefCell::new(Claims {
            len: 1,
            few: [Claim::Keys(keys); _],
            many: Vec::new(),
        });
        Self {
            offset,
            depth,
            claims,
            named: Cell::default(),
        }
    }

    #[inline]
    pub(super) fn all_claims(&self) -> Ref<'_, Claims> {
        self.claims.borrow()
    }

    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(super) fn claims(&self) -> usize {
        self.claims.borrow().len
    }

    /// Adds a claim, and gives how many came before it.
    #[inline(never)]
    pub(super) fn claim(&self, claim: Claim) -> usize {
        let claims = &mut *self.claims.borrow_mut();
        match claims.few.get_mut(claims.len) {
            Some(slot) => *slot = claim,
            None if claims.many.is_empty() => claims.many = [&claims.few[..], &[claim]].concat(),
            None => claims.many.push(claim),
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
    #[inline]
    pub(super) fn truncate(&self, len: usize) {
        let claims = &mut *self.claims.borrow_mut();
        claims.len = len;
        claims
            .many
            .truncate(if len > claims.few.len() { len } else { 0 });
        if len < self.named.get().claims {
            self.named.take();
        }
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
    pub(super) fn is_named(&self, claims: usize, key: &[u8], offset: usize) -> bool {
        (self.all_claims().iter().take(claims)).any(|claim| claim.names(key, offset))
    }

    /// The length of the [`NamedPrefix`] of `body`, which is at `offset`.
    #[inline(never)] // Its caller is cold, and so is optimised for size.
    pub(super) fn named_prefix(&self, body: &[u8], offset: usize) -> usize {
        let (all, NamedPrefix { mut len, claims }) = (self.all_claims(), self.named.get());
        if claims == all.len {
            return len;
        }
        while let Some(entry) = body.get(len..).and_then(Entry::first)
            && all.iter().any(|claim| claim.names(entry.key, offset + len))
        {
            len = body.len() - entry.after.len();
        }
        let claims = all.len;
        self.named.set(NamedPrefix { len, claims });
        len
    }
}
