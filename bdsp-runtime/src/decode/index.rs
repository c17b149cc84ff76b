//! The general loop of a record's decoder: finding its keys when they are not in declared order.

use alloc::format;

use super::keys::{Buckets, Print, Window};
use super::{Cursor, Keys, Source, Width};
use crate::error::Excerpt;
use crate::wire::{self, magic};
use crate::{Error, ErrorKind};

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
    pub const fn new(keys: &'static Keys<[Buckets; N]>) -> Self {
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
        let (keys, body) = (self.keys, cursor.rest());
        let (mut ahead, mut left, mut stop_at) = (cursor.rest_of_input(), body.len(), wanted);
        let rest = |left: usize| &body[body.len() - left..];
        while left != 0 {
            let mut padded: Window;
            let window = match ahead.first_chunk() {
                Some(window) => window,
                None => {
                    padded = [0; _];
                    padded[..ahead.len()].copy_from_slice(ahead);
                    &padded
                }
            };
            let found = match Found::usual(keys, window) {
                Some(found) if found.len <= left => found,
                _ => Found::any(keys, source, rest(left))?,
            };
            let from_value = (left - found.key_len) as u32;
            match found.field {
                Some(field) if field == stop_at => return Ok(from_value),
                Some(field) => match self.slots.get_mut(field) {
                    Some(slot @ 0) if field >= wanted => {
                        (*slot, stop_at) = (from_value, usize::MAX)
                    }
                    _ => return Err(source.repeated_key(rest(left))),
                },
                None if keys.deny_unknown && self.mode != Mode::Part => {
                    return Err(unknown_key(source, rest(left), keys));
                }
                None => {}
            }
            (ahead, left) = (&ahead[found.len..], left - found.len);
        }
        self.mode = Mode::Indexed;
        Ok(self.known(wanted))
    }
}

/// An entry of a record: whose it is, and the bytes of its key and of all of it.
struct Found {
    field: Option<usize>,
    key_len: usize,
    len: usize,
}

impl Found {
    /// The entry that `window` begins with, if its key is short and is known or ASCII, and its value
    /// has a fixed length or a narrow size.
    #[inline(always)]
    fn usual(keys: &Keys, window: &Window) -> Option<Self> {
        let len = usize::from(window[1]);
        if window[0] != magic::STRING || len > Print::WHOLE {
            return None;
        }
        let value_len = wire::narrow_len(window[2 + len], window[3 + len])?;
        let print = Print::in_window(window, len);
        let field = keys.find_whole(print);
        (field.is_some() || print.is_ascii()).then_some(Self {
            field,
            key_len: 2 + len,
            len: 2 + len + value_len,
        })
    }

    #[cold]
    #[inline(never)]
    fn any(keys: &Keys, source: &Source<'_>, rest: &[u8]) -> Result<Self, Error> {
        let entry = source.entry(rest)?;
        let field = keys.find(entry.key);
        if field.is_none() && !wire::is_ascii(entry.key) {
            source.text(entry.key, rest)?;
        }
        Ok(Self {
            field,
            key_len: rest.len() - entry.from_value.len(),
            len: rest.len() - entry.after.len(),
        })
    }
}

/// The error for the key at `rest`, which is none of `keys`.
#[cold]
fn unknown_key(source: &Source<'_>, rest: &[u8], keys: &Keys) -> Error {
    let key = wire::text_of(rest);
    let names = crate::error::OneOf(keys.names.iter().copied());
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
