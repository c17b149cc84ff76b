//! The general loop of a record's decoder: finding its keys when they are not in declared order.

use alloc::format;
use core::cell::Cell;
use core::ops::ControlFlow::{Break, Continue};

use super::keys::KeySource;
use super::{Keys, Source, unlikely};
use crate::error::Excerpt;
use crate::wire::{self, Entry};
use crate::{Error, ErrorKind};

/// Where the values of one record are, filled in at the first key that is out of order.
pub struct Index<K, const N: usize> {
    pub(super) keys: K,
    pub(super) places: Places<[Cell<u32>; N]>,
}

impl<K: KeySource<N>, const N: usize> Index<K, N> {
    /// An empty index for a record with these keys. If they are given by a closure, the search is
    /// compiled for them.
    #[inline(always)]
    pub const fn new(keys: K) -> Self {
        Self {
            keys,
            places: Places {
                mode: Cell::new(Mode::InOrder),
                slots: [const { Cell::new(0) }; N],
            },
        }
    }
}

/// What an [`Index`] has found.
pub(super) struct Places<Slots: ?Sized = [Cell<u32>]> {
    mode: Cell<Mode>,
    /// For each field, the bytes from its value to the end of the record, or zero if it is missing.
    slots: Slots,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u32)] // Leaves `Places` no padding, whose copy would stall the processor.
enum Mode {
    InOrder,
    /// In order, as a flattened part: unknown keys are the business of the record around it.
    Part,
    Indexed,
}

impl Places {
    /// The bytes from the value of `field` to the end of the record, if it has been found already.
    #[inline(always)]
    pub(super) fn known(&self, field: usize) -> usize {
        self.slots.get(field).map_or(0, |slot| slot.get() as usize)
    }

    #[inline(always)]
    pub(super) fn is_filled(&self) -> bool {
        self.mode.get() == Mode::Indexed
    }

    /// Notes where the value of `field` is, unless the field has one already.
    #[inline(always)]
    fn note(&self, field: usize, from_value: &[u8]) -> bool {
        let free = self.slots.get(field).filter(|slot| slot.get() == 0);
        free.map(|slot| slot.set(from_value.len() as u32)).is_some()
    }

    /// Checks the first entry of `rest`, whatever its form, and gives its field if it has one.
    #[inline(never)]
    fn any_entry<'de>(
        &self,
        keys: &Keys,
        source: &Source<'_>,
        rest: &'de [u8],
    ) -> Result<(Option<usize>, Entry<'de>), Error> {
        let entry = source.entry(rest)?;
        let field = keys.find(entry.key);
        if field.is_none() {
            if !wire::is_ascii(entry.key) {
                source.text(entry.key, rest)?;
            }
            if keys.deny_unknown && self.mode.get() != Mode::Part {
                return Err(unknown_key(source, rest, keys));
            }
        }
        Ok((field, entry))
    }
}

/// An [`Index`] of any record, so that code which reads a field is shared among records.
pub(super) trait Search {
    /// Marks the record as a flattened part, and gives the keys that it claims.
    fn as_part(&self) -> &'static Keys;

    /// The bytes from the value of `wanted` to the end of the record, or zero if it is missing. The
    /// fields before it have been read, and `body` is what follows them.
    ///
    /// It steps over entries by their size, so that no value is read twice, and notes where each
    /// field is. If only unknown keys come before `wanted`, it stops there: the record is in order.
    fn seek(&self, source: &Source<'_>, body: &[u8], wanted: usize) -> Result<usize, Error>;
}

impl<K: KeySource<N>, const N: usize> Search for Index<K, N> {
    #[inline]
    fn as_part(&self) -> &'static Keys {
        self.places.mode.set(Mode::Part);
        self.keys.get()
    }

    #[inline(never)]
    fn seek(&self, source: &Source<'_>, body: &[u8], wanted: usize) -> Result<usize, Error> {
        let (keys, places): (_, &Places) = (self.keys.get(), &self.places);
        if places.is_filled() {
            return Ok(places.known(wanted));
        }
        // The first field that may be noted. It becomes `wanted` once the order is broken.
        let (mut rest, mut floor) = (body, wanted + 1);
        loop {
            // Nearly every entry ends here, in code that is compiled for its key.
            let step = keys.usual(
                rest,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |field, from_value| {
                    if field >= floor
                        && let Some(after) = wire::after_narrow_value(from_value)
                        && places.note(field, from_value)
                    {
                        return Continue(after);
                    }
                    unlikely();
                    Break((field, from_value))
                },
            );
            let (field, from_value) = match step {
                Some(Continue(after)) => {
                    (rest, floor) = (after, wanted);
                    continue;
                }
                Some(Break(found)) => found,
                None if rest.is_empty() => break,
                None => {
                    if let Some(after) = keys.after_unknown(rest) {
                        rest = after;
                        continue;
                    }
                    let (field, entry) = places.any_entry(keys, source, rest)?;
                    let Some(field) = field else {
                        rest = entry.after;
                        continue;
                    };
                    (field, entry.from_value)
                }
            };
            let after = wire::after_value(from_value).ok_or_else(|| source.refuse_entry(rest))?;
            if field == wanted && floor > wanted {
                return Ok(from_value.len());
            }
            if field < floor || !places.note(field, from_value) {
                return Err(source.repeated_key(rest));
            }
            (rest, floor) = (after, wanted);
        }
        places.mode.set(Mode::Indexed);
        Ok(places.known(wanted))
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
