//! The keys of a record, prepared when compiling so that one is quickly told from the others.

use super::Width;
use crate::wire::{self, magic};

/// The keys of a record.
pub struct Keys<Rows: ?Sized = [Row]> {
    pub(super) names: &'static [&'static str],
    pub(super) deny_unknown: bool,
    pub(super) width: Width,
    rows: Rows,
}

/// The keys of a record, or a closure that gives them and so makes them part of a type.
pub trait KeySource<const N: usize> {
    fn get(&self) -> &'static Keys<[Row; N]>;
}

impl<const N: usize> KeySource<N> for &'static Keys<[Row; N]> {
    #[inline(always)]
    fn get(&self) -> &'static Keys<[Row; N]> {
        self
    }
}

impl<F: Fn() -> &'static Keys<[Row; N]>, const N: usize> KeySource<N> for F {
    #[inline(always)]
    fn get(&self) -> &'static Keys<[Row; N]> {
        self()
    }
}

/// What is known of the key at one position. The rows also form a hash table with chains.
#[derive(Clone, Copy)]
pub struct Row {
    fingerprint: Fingerprint,
    field: u32,
    /// The first key whose hash is this row's position.
    first: u32,
    /// The next key with the same hash as this one.
    next: u32,
}

/// How many keys [`Keys::match_inline`] knows.
const INLINED: usize = 32;

/// Ends a chain, as it is the position of no row.
const NONE: u32 = u32::MAX;

/// The length of a key and two words of it, which are all of a key of up to [`Fingerprint::WHOLE`] bytes.
#[derive(Clone, Copy, PartialEq)]
struct Fingerprint {
    len: usize,
    first: u64,
    last: u64,
}

impl Fingerprint {
    const WHOLE: usize = 16;

    #[inline]
    const fn of(key: &[u8]) -> Self {
        let len = key.len();
        let (first, last) = if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk())
        {
            (u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
            let (first, last) = (u32::from_le_bytes(*first), u32::from_le_bytes(*last));
            (first as u64, last as u64)
        } else if let [first, .., last] | [first @ last] = *key {
            (first as u64 | (key[len / 2] as u64) << 8, last as u64)
        } else {
            (0, 0)
        };
        Self { len, first, last }
    }

    #[inline]
    const fn hash(self, rows: usize) -> usize {
        let mixed = (self.first ^ self.last.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (((mixed >> 32) * rows as u64) >> 32) as usize
    }
}

impl<const N: usize> Keys<[Row; N]> {
    /// The keys of the fields in declared order, then any aliases.
    pub const fn new(names: &'static [&'static str; N]) -> Self {
        let mut rows = [Row {
            fingerprint: Fingerprint::of(&[]),
            field: 0,
            first: NONE,
            next: NONE,
        }; N];
        let (mut position, mut key_bytes) = (0, 0);
        while position < N {
            let fingerprint = Fingerprint::of(names[position].as_bytes());
            let next = core::mem::replace(&mut rows[fingerprint.hash(N)].first, position as u32);
            let row = &mut rows[position];
            (row.fingerprint, row.field, row.next) = (fingerprint, position as u32, next);
            (position, key_bytes) = (position + 1, key_bytes + 2 + fingerprint.len);
        }
        Self {
            names,
            deny_unknown: false,
            width: Width::of_record(N, key_bytes),
            rows,
        }
    }

    /// Makes the key at position `alias` another name for the one at position `field`.
    #[must_use]
    pub const fn alias(mut self, alias: u32, field: u32) -> Self {
        self.rows[alias as usize].field = field;
        self
    }

    /// Makes any other key an error.
    #[must_use]
    pub const fn deny_unknown(mut self) -> Self {
        self.deny_unknown = true;
        self
    }

    /// Calls `then` with the field whose key `entry` begins with, and what follows that key. It knows
    /// only the first keys, in their narrow form; [`Keys::find`] knows all.
    ///
    /// Inlined on constant keys, this is a tree of compares. Each leaf knows its key's length, so the
    /// processor goes on to the value without waiting for that length to load.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn match_inline<'de, R>(
        &self,
        entry: &'de [u8],
        then: impl FnOnce(usize, &'de [u8]) -> R,
    ) -> Option<R> {
        let head = u32::from_le_bytes(*entry.first_chunk()?);
        macro_rules! try_each {
            ($($position:literal)*) => {const { assert!([$($position),*].len() == INLINED) }; $(
                if const { $position < N }
                    && let Some(from_value) = after_key(self.names[$position].as_bytes(), head, entry)
                {
                    return Some(then(self.rows[$position].field as usize, from_value));
                }
            )*};
        }
        try_each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
        None
    }

    /// What follows `entry`, which `match_inline` did not know, if that is enough to skip it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after_unknown<'de>(&self, entry: &'de [u8]) -> Option<&'de [u8]> {
        if N > INLINED || self.deny_unknown {
            return None;
        }
        wire::after_plain_entry(entry)
    }
}

/// What follows `key`, if `entry` begins with its narrow form. `head` is the first word of `entry`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after_key<'de>(key: &[u8], head: u32, entry: &'de [u8]) -> Option<&'de [u8]> {
    let len = u8::try_from(key.len()).ok()?;
    let is_same_head = match *key {
        [] => false,
        [a] => head << 8 == u32::from_le_bytes([0, magic::STRING, len, a]),
        [a, b, ..] => head == u32::from_le_bytes([magic::STRING, len, a, b]),
    };
    if !is_same_head || entry.len() <= 2 + key.len() {
        return None;
    }
    let (spelled, from_value) = entry.split_at(2 + key.len());
    // One word that overlaps the head is quicker to compare than two narrower ones.
    let tail = match key.len() {
        ..=2 => 0,
        len => (len - 2).next_power_of_two().min(len),
    };
    spelled
        .ends_with(&key[key.len() - tail..])
        .then_some(from_value)
}

impl Keys {
    /// The position of the field that `key` belongs to.
    #[inline]
    pub(super) fn find(&self, key: &[u8]) -> Option<usize> {
        let fingerprint = Fingerprint::of(key);
        let mut position = self.rows.get(fingerprint.hash(self.rows.len()))?.first as usize;
        loop {
            let row = self.rows.get(position)?;
            if row.fingerprint == fingerprint
                && (key.len() <= Fingerprint::WHOLE || self.names[position].as_bytes() == key)
            {
                return Some(row.field as usize);
            }
            position = row.next as usize;
        }
    }

    /// Whether `key` is one of these. Among a few, comparing lengths is faster than hashing.
    #[inline]
    pub(super) fn has(&self, key: &[u8]) -> bool {
        match self.names.len() {
            ..=6 => self.names.iter().any(|name| name.as_bytes() == key),
            _ => self.find(key).is_some(),
        }
    }
}
