//! The general loop of a record's decoder: finding its keys when they are not in declared order.

use alloc::format;

use super::{Source, Width};
use crate::error::Excerpt;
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

/// The two ends of a key. With its length, they are all of a key of up to 16 bytes.
#[derive(Clone, Copy, PartialEq)]
struct Print(u64, u64);

impl Print {
    #[inline(always)]
    const fn of(key: &[u8]) -> Self {
        if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
            Self(u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
            Self(
                u32::from_le_bytes(*first) as u64,
                u32::from_le_bytes(*last) as u64,
            )
        } else if let (Some(first), Some(last)) = (key.first(), key.last()) {
            Self(
                *first as u64 | (key[key.len() / 2] as u64) << 8,
                *last as u64,
            )
        } else {
            Self(0, 0)
        }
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
    #[inline(always)]
    pub(super) fn find(&self, name: &[u8]) -> Option<usize> {
        let print = Print::of(name);
        let mut bucket = print.bucket(self.table.len());
        loop {
            let entry = self.table.get(bucket / BUCKETS)?.buckets[bucket % BUCKETS];
            let key = self.table.get((entry as usize).wrapping_sub(1))?;
            if key.print == print
                && key.name.len() == name.len()
                && (name.len() <= 16 || key.name.as_bytes() == name)
            {
                return Some(key.field as usize);
            }
            bucket = next_bucket(bucket, self.table.len());
        }
    }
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

    /// The bytes from the value of `field` to the end of the record, or zero if it is missing.
    ///
    /// The fields before it have been read, and `rest` begins with a key that is not its own.
    #[cold]
    #[inline(never)]
    pub(super) fn seek(
        &mut self,
        source: &Source<'_>,
        rest: &[u8],
        field: usize,
    ) -> Result<u32, Error> {
        if self.mode != Mode::Indexed
            && let Some(left) = self.scan(source, rest, field)?
        {
            return Ok(left);
        }
        Ok(self.slots.get(field).copied().unwrap_or(0))
    }

    /// Checks the entries that follow the last of `fields`.
    #[cold]
    #[inline(never)]
    pub(super) fn finish(
        &mut self,
        source: &Source<'_>,
        rest: &[u8],
        fields: usize,
    ) -> Result<(), Error> {
        if self.mode != Mode::Indexed {
            self.scan(source, rest, fields)?;
        }
        Ok(())
    }

    /// Steps over entries by their size, so that no value is read twice, and notes where each field
    /// is. If only unknown keys come before `wanted`, it stops there and the record is still in order.
    #[inline(always)]
    fn scan(
        &mut self,
        source: &Source<'_>,
        mut rest: &[u8],
        wanted: usize,
    ) -> Result<Option<u32>, Error> {
        let mut in_order = true;
        while !rest.is_empty() {
            let entry = source.entry(rest)?;
            let left = entry.from_value.len() as u32;
            match self.keys.find(entry.key) {
                Some(field) if field == wanted && in_order => return Ok(Some(left)),
                Some(field) => match self.slots.get_mut(field) {
                    Some(slot @ 0) if field >= wanted => (*slot, in_order) = (left, false),
                    _ => return Err(source.repeated_key(rest)),
                },
                None if self.keys.deny_unknown && self.mode != Mode::Part => {
                    return Err(unknown_key(source, rest, self.keys));
                }
                None if entry.key.is_ascii() => {}
                None => drop(source.text(entry.key, rest)?),
            }
            rest = entry.after;
        }
        self.mode = Mode::Indexed;
        Ok(None)
    }
}

/// The error for the key at `rest`, which is none of `keys`.
#[cold]
pub(super) fn unknown_key(source: &Source<'_>, rest: &[u8], keys: &Keys) -> Error {
    let key = crate::wire::text_of(rest);
    let names = crate::error::OneOf(keys.table.iter().map(|key| key.name));
    let message = format!("unknown key {}, expected {names}", Excerpt(&key));
    Error::new(ErrorKind::UnknownKey, message).at(source.offset(rest))
}

/// The error for the dictionary at `rest`, which lacks `key`, a whole string value.
#[cold]
#[inline(never)]
pub(super) fn missing_key(source: &Source<'_>, rest: &[u8], key: &[u8]) -> Error {
    let message = format!("the key {} is missing", Excerpt(&crate::wire::text_of(key)));
    Error::new(ErrorKind::MissingKey, message).at(source.offset(rest))
}
