//! The keys of a record, hashed when compiling.

use super::Width;
use crate::wire::{self, NARROW, magic};

/// The keys of a record.
pub struct Keys<Table: ?Sized = [Buckets]> {
    pub(super) names: &'static [&'static str],
    pub(super) deny_unknown: bool,
    pub(super) width: Width,
    table: Table,
}

/// One key's share of the table, as an array cannot be `3 * N` long.
pub(super) type Buckets = [Bucket; 3];

/// Empty if its print is zero.
#[derive(Clone, Copy)]
pub struct Bucket {
    print: Print,
    name: u32,
    field: u32,
}

/// The first eight bytes of a key as it is written, header included, and the last eight if it has
/// more. They are all of a key of up to [`Print::WHOLE`] bytes.
#[derive(Clone, Copy)]
pub(super) struct Print(u64, u64);

/// Room for a key that its print is all of, and for the header of its value.
pub(super) type Window = [u8; 2 + Print::WHOLE + 2];

impl Print {
    pub(super) const WHOLE: usize = 14;

    #[inline]
    const fn of(key: &[u8]) -> Self {
        let len = if key.len() < NARROW {
            key.len()
        } else {
            NARROW
        };
        let header = magic::STRING as u64 | (len as u64) << 8;
        if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
            return Self(
                header | u64::from_le_bytes(*first) << 16,
                u64::from_le_bytes(*last),
            );
        }
        let (mut text, mut position) = (0, 0);
        while position < len {
            text |= (key[position] as u64) << (8 * position);
            position += 1;
        }
        Self(
            header | text << 16,
            if len == 7 { 7 | text << 8 } else { 0 },
        )
    }

    /// The same, for a key of `len` bytes whose header `window` begins with.
    #[inline(always)]
    pub(super) fn in_window(window: &Window, len: usize) -> Self {
        let first = wire::word(&window[..8]);
        match len {
            ..=6 => Self(first & u64::MAX >> (48 - 8 * len), 0),
            _ => Self(first, wire::word(&window[len - 6..len + 2])),
        }
    }

    #[inline(always)]
    pub(super) fn is_ascii(self) -> bool {
        (self.0 | self.1) & wire::HIGH_BITS == 0
    }

    #[inline(always)]
    const fn bucket(self, buckets: usize) -> usize {
        let mixed = (self.0 ^ self.1.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (((mixed >> 32) * buckets as u64) >> 32) as usize
    }
}

impl<const N: usize> Keys<[Buckets; N]> {
    /// The keys of the fields in declared order, then any aliases.
    pub const fn new(names: &'static [&'static str; N]) -> Self {
        let mut table = [[Bucket {
            print: Print(0, 0),
            name: 0,
            field: 0,
        }; _]; N];
        let buckets = table.as_flattened_mut();
        let (mut position, mut key_bytes) = (0, 0);
        while position < N {
            let (key, name) = (names[position].as_bytes(), position as u32);
            let print = Print::of(key);
            let mut bucket = print.bucket(buckets.len());
            while buckets[bucket].print.0 != 0 {
                bucket = (bucket + 1) % buckets.len();
            }
            buckets[bucket] = Bucket {
                print,
                name,
                field: name,
            };
            (position, key_bytes) = (position + 1, key_bytes + 2 + key.len());
        }
        Self {
            names,
            deny_unknown: false,
            width: Width::of_record(N, key_bytes),
            table,
        }
    }

    /// Makes the key at position `alias` another name for the one at position `field`.
    #[must_use]
    pub const fn alias(mut self, alias: u32, field: u32) -> Self {
        let mut buckets = self.table.as_flattened_mut();
        while let [bucket, rest @ ..] = buckets {
            if bucket.name == alias {
                bucket.field = field;
            }
            buckets = rest;
        }
        self
    }

    /// Makes any other key an error.
    #[must_use]
    pub const fn deny_unknown(mut self) -> Self {
        self.deny_unknown = true;
        self
    }
}

impl Keys {
    /// The position of the field that `key` belongs to.
    #[inline]
    pub(super) fn find(&self, key: &[u8]) -> Option<usize> {
        let is_same =
            |name: u32| key.len() <= Print::WHOLE || self.names[name as usize].as_bytes() == key;
        self.probe(Print::of(key), is_same)
    }

    /// The same, for a key that `print` is all of.
    #[inline(always)]
    pub(super) fn find_whole(&self, print: Print) -> Option<usize> {
        self.probe(print, |_| true)
    }

    #[inline(always)]
    fn probe(&self, print: Print, is_same: impl Fn(u32) -> bool) -> Option<usize> {
        let buckets = self.table.as_flattened();
        let mut position = print.bucket(buckets.len());
        loop {
            let bucket = buckets.get(position)?;
            if bucket.print.0 == print.0 && bucket.print.1 == print.1 && is_same(bucket.name) {
                return Some(bucket.field as usize);
            }
            if bucket.print.0 == 0 {
                return None;
            }
            position = if position + 1 == buckets.len() {
                0
            } else {
                position + 1
            };
        }
    }
}
