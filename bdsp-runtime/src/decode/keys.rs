//! The general loop of a record's decoder: finding its keys when they are not in declared order.

use alloc::format;

use super::{Cursor, Source, Width};
use crate::error::Excerpt;
use crate::wire::{self, NARROW, magic};
use crate::{Error, ErrorKind};

/// The keys of a record, hashed when compiling.
pub struct Keys<Table: ?Sized = [Key]> {
    deny_unknown: bool,
    width: Width,
    table: Table,
}

/// One key. It also lends the table some buckets, as an array cannot be `4 * N` long.
#[derive(Clone, Copy)]
pub struct Key {
    name: &'static str,
    print: Print,
    field: u32,
    /// Each is zero, or one more than the position of a key.
    buckets: [u32; BUCKETS],
}

const BUCKETS: usize = 4;

/// The first and the last eight bytes of a key as it is written, header included. They are all of a
/// key of up to [`Print::WHOLE`] bytes.
#[derive(Clone, Copy, PartialEq)]
struct Print(u64, u64);

impl Print {
    const WHOLE: usize = 14;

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
        let first = header | text << 16;
        Self(
            first,
            if len == 7 {
                len as u64 | text << 8
            } else {
                first
            },
        )
    }

    /// The same, with no jump, from a window that begins with the key's header.
    #[inline(always)]
    fn in_window(window: &Window, len: usize) -> Self {
        /// For each length, where the last word starts, and which bits of a word are the key's.
        const CUTS: [(u8, u64); Print::WHOLE + 1] = {
            let mut cuts = [(0, 0); _];
            let mut len = 0;
            while len < cuts.len() {
                cuts[len] = (
                    len.saturating_sub(6) as u8,
                    u64::MAX >> (8 * 6usize.saturating_sub(len)),
                );
                len += 1;
            }
            cuts
        };
        let (last, mask) = CUTS[len];
        let word = |start: usize| wire::word(&window[start..start + 8]) & mask;
        Self(word(0), word(usize::from(last).min(8)))
    }

    #[inline(always)]
    const fn bucket(self, keys: usize) -> usize {
        let mixed = (self.0 ^ self.1.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (((mixed >> 32) * (keys * BUCKETS) as u64) >> 32) as usize
    }
}

#[inline(always)]
const fn next_bucket(bucket: usize, keys: usize) -> usize {
    if bucket + 1 == keys * BUCKETS {
        0
    } else {
        bucket + 1
    }
}

impl<const N: usize> Keys<[Key; N]> {
    /// The keys of the fields in declared order, then any aliases.
    pub const fn new(names: [&'static str; N]) -> Self {
        let mut table = [Key {
            name: "",
            print: Print(0, 0),
            field: 0,
            buckets: [0; BUCKETS],
        }; N];
        let (mut position, mut key_bytes) = (0, 0);
        while position < N {
            let (name, key) = (names[position], &mut table[position]);
            (key.name, key.print, key.field) = (name, Print::of(name.as_bytes()), position as u32);
            key_bytes += 2 + name.len();
            let mut bucket = key.print.bucket(N);
            while table[bucket / BUCKETS].buckets[bucket % BUCKETS] != 0 {
                bucket = next_bucket(bucket, N);
            }
            position += 1;
            table[bucket / BUCKETS].buckets[bucket % BUCKETS] = position as u32;
        }
        Self {
            deny_unknown: false,
            width: Width::of_record(N, key_bytes),
            table,
        }
    }

    /// Makes the key at position `alias` another name for the one at position `field`.
    #[must_use]
    pub const fn alias(mut self, alias: usize, field: u32) -> Self {
        self.table[alias].field = field;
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
    pub(super) fn denies_unknown(&self) -> bool {
        self.deny_unknown
    }

    /// The position of the field that `name` belongs to.
    #[inline]
    pub(super) fn find(&self, name: &[u8]) -> Option<usize> {
        self.find_print(Print::of(name), |key| {
            name.len() <= Print::WHOLE || key.as_bytes() == name
        })
    }

    #[inline(always)]
    fn find_print(&self, print: Print, is_rest_equal: impl Fn(&str) -> bool) -> Option<usize> {
        let mut bucket = print.bucket(self.table.len());
        loop {
            let entry = self.table.get(bucket / BUCKETS)?.buckets[bucket % BUCKETS];
            let key = self.table.get((entry as usize).wrapping_sub(1))?;
            if key.print == print && is_rest_equal(key.name) {
                return Some(key.field as usize);
            }
            bucket = next_bucket(bucket, self.table.len());
        }
    }

    /// Looks up the entry that `window` begins with, if its key is short and ASCII or known, and its
    /// value has a fixed length or a narrow size.
    #[inline(always)]
    fn usual_entry(&self, window: &Window) -> Option<Found> {
        let len = usize::from(window[1]);
        if window[0] != magic::STRING || len > Print::WHOLE {
            return None;
        }
        let value_len = wire::narrow_len(window[2 + len], window[3 + len])?;
        let print = Print::in_window(window, len);
        let field = self.find_print(print, |_| true);
        if field.is_none() && (print.0 | print.1) & 0x8080_8080_8080_8080 != 0 {
            return None;
        }
        Some(Found {
            field,
            key_len: 2 + len,
            value_len,
        })
    }

    #[inline(never)]
    fn any_entry(&self, source: &Source<'_>, rest: &[u8]) -> Result<Found, Error> {
        let entry = source.entry(rest)?;
        let field = self.find(entry.key);
        if field.is_none() {
            source.text(entry.key, rest)?;
        }
        Ok(Found {
            field,
            key_len: rest.len() - entry.from_value.len(),
            value_len: entry.from_value.len() - entry.after.len(),
        })
    }
}

/// Room for a key that its print is all of, and for the header of its value.
type Window = [u8; 2 + Print::WHOLE + 2];

/// An entry of a record: whose it is, and the bytes that its two values take.
struct Found {
    field: Option<usize>,
    key_len: usize,
    value_len: usize,
}

/// Where the values of one record are, filled in at the first key that is out of order.
pub struct Index<Slots: ?Sized = [u32]> {
    keys: &'static Keys,
    mode: Mode,
    /// For each field, the bytes from its value to the end of the record, or zero if it is missing.
    slots: Slots,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    InOrder,
    /// In order, as a flattened part: unknown keys are the business of the record around it.
    Part,
    Indexed,
}

impl<const N: usize> Index<[u32; N]> {
    /// An empty index for a record with these keys.
    #[inline(always)]
    pub const fn new(keys: &'static Keys<[Key; N]>) -> Self {
        Self {
            keys,
            mode: Mode::InOrder,
            slots: [0; N],
        }
    }
}

impl Index {
    #[inline(always)]
    pub(super) fn width(&self) -> Width {
        self.keys.width
    }

    /// Marks the record as a flattened part, and gives the keys that it claims.
    pub(super) fn as_part(&mut self) -> &'static Keys {
        self.mode = Mode::Part;
        self.keys
    }

    /// The bytes from the value of `field` to the end of the record, if it has been found already.
    #[inline(always)]
    pub(super) fn known(&self, field: usize) -> u32 {
        self.slots.get(field).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn is_filled(&self) -> bool {
        self.mode == Mode::Indexed
    }

    /// The bytes from the value of `wanted` to the end of the record, or zero if it is missing. The
    /// fields before it have been read, and `cursor` is after them.
    ///
    /// It steps over entries by their size, so that no value is read twice, and notes where each
    /// field is. If only unknown keys come before `wanted`, it stops there: the record is in order.
    #[cold]
    #[inline(never)]
    pub(super) fn seek(
        &mut self,
        source: &Source<'_>,
        cursor: &Cursor<'_>,
        wanted: usize,
    ) -> Result<u32, Error> {
        if self.is_filled() {
            return Ok(self.known(wanted));
        }
        let (keys, body, input) = (self.keys, cursor.rest(), cursor.rest_of_input());
        let (mut at, mut in_order) = (0, true);
        while at < body.len() {
            let usual = input[at..]
                .first_chunk()
                .and_then(|window| keys.usual_entry(window));
            let found = match usual {
                Some(found) if at + found.key_len + found.value_len <= body.len() => found,
                _ => keys.any_entry(source, &body[at..])?,
            };
            let left = (body.len() - at - found.key_len) as u32;
            match found.field {
                Some(field) if field == wanted && in_order => return Ok(left),
                Some(field) => match self.slots.get_mut(field) {
                    Some(slot @ 0) if field >= wanted => (*slot, in_order) = (left, false),
                    _ => return Err(source.repeated_key(&body[at..])),
                },
                None if keys.deny_unknown && self.mode != Mode::Part => {
                    return Err(unknown_key(source, &body[at..], keys));
                }
                None => {}
            }
            at += found.key_len + found.value_len;
        }
        self.mode = Mode::Indexed;
        Ok(self.known(wanted))
    }
}

/// The error for the key at `rest`, which is none of `keys`.
#[cold]
pub(super) fn unknown_key(source: &Source<'_>, rest: &[u8], keys: &Keys) -> Error {
    let key = wire::text_of(rest);
    let names = crate::error::OneOf(keys.table.iter().map(|key| key.name));
    let message = format!("unknown key {}, expected {names}", Excerpt(&key));
    Error::new(ErrorKind::UnknownKey, message).at(source.offset(rest))
}

/// The error for the dictionary at `rest`, which lacks `key`, a whole string value.
#[cold]
#[inline(never)]
pub(super) fn missing_key(source: &Source<'_>, rest: &[u8], key: &[u8]) -> Error {
    let message = format!("the key {} is missing", Excerpt(&wire::text_of(key)));
    Error::new(ErrorKind::MissingKey, message).at(source.offset(rest))
}
