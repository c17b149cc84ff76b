//! The general loop of a record's decoder: finding its keys when they are not in declared order.

use alloc::format;
use core::cell::Cell;
use core::ops::ControlFlow::{Break, Continue};

use super::keys::KeySource;
use super::overlay::{Claim, Overlay};
use super::{Cursor, Keys, Source, unlikely};
use crate::error::Excerpt;
use crate::wire::{self, Entry};
use crate::{Error, ErrorKind};

/// Where the values of one record are, filled in at the first key that is out of order.
pub struct Index<K, const N: usize> {
    pub(super) keys: K,
    pub(super) positions: Positions<[Cell<u32>; N]>,
}

impl<K: KeySource<N>, const N: usize> Index<K, N> {
    /// An empty index for a record with these keys. If they are given by a closure, the search is
    /// compiled for them.
    #[inline(always)]
    pub const fn new(keys: K) -> Self {
        Self {
            keys,
            positions: Positions {
                mode: Cell::new(Mode::InOrder),
                earlier_claims: Cell::new(0),
                slots: [const { Cell::new(0) }; N],
            },
        }
    }
}

/// What an [`Index`] has found.
pub(super) struct Positions<Slots: ?Sized = [Cell<u32>]> {
    mode: Cell<Mode>,
    /// For a flattened part, how many claims on the dictionary came before its own.
    earlier_claims: Cell<u32>,
    /// For each field, the bytes from its value to the end of the record. Zero until that is known,
    /// and `MISSING` if the record has no such key.
    slots: Slots,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u32)] // Leaves `Positions` no padding, whose copy would stall the processor.
enum Mode {
    InOrder,
    /// In order, as a flattened part: unknown keys are the business of the record around it.
    Part,
    /// A flattened part with a key that an earlier owner has, and that it must not see. No key may
    /// be found by coming next, so the cursor holds one value at a time and each key is searched for.
    Shadowed,
    Indexed,
}

/// Further from the end than any value can be.
const MISSING: u32 = u32::MAX;

/// Where a value is, counted from the end of its record. It is returned in one register.
#[derive(Clone, Copy)]
pub(super) struct Found(u64);

impl Found {
    /// A value with `left` bytes from its start, or `MISSING`, that may be read on from.
    #[inline(always)]
    pub(super) fn to_end(left: usize) -> Self {
        Self(left as u64)
    }

    /// The value of `entry` and nothing after it.
    fn only(entry: &Entry<'_>) -> Self {
        Self(entry.from_value.len() as u64 | (entry.after.len() as u64) << 32)
    }

    #[inline(always)]
    pub(super) fn left(self) -> usize {
        self.0 as u32 as usize
    }

    /// The bytes at the end of the record that must not be seen.
    #[inline(always)]
    pub(super) fn after(self) -> usize {
        (self.0 >> 32) as usize
    }
}

impl Positions {
    /// The bytes from the value of `field` to the end of the record, if it has been found already.
    #[inline(always)]
    pub(super) fn known(&self, field: usize) -> usize {
        self.slots.get(field).map_or(0, |slot| slot.get() as usize)
    }

    #[inline(always)]
    pub(super) fn is_filled(&self) -> bool {
        self.mode.get() == Mode::Indexed
    }

    #[inline(never)]
    fn join(
        &self,
        keys: &'static Keys,
        overlay: &Overlay,
        source: &Source<'_>,
        body: &mut Cursor<'_>,
    ) {
        if overlay.overlaps(keys, source, body.rest()) {
            self.mode.set(Mode::Shadowed);
            body.skip(usize::MAX);
        } else {
            self.mode.set(Mode::Part);
        }
        self.earlier_claims
            .set(overlay.claim(Claim::Keys(keys)) as u32);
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
            if keys.deny_unknown && self.mode.get() == Mode::InOrder {
                return Err(unknown_key(source, rest, keys));
            }
        }
        Ok((field, entry))
    }

    /// In the record `dict`, just the value of `wanted`, unless that is missing or
    /// belongs to an earlier owner.
    #[cold]
    #[inline(never)]
    fn find_unshadowed(
        &self,
        keys: &Keys,
        source: &Source<'_>,
        dict: &[u8],
        wanted: usize,
    ) -> Result<Found, Error> {
        let (overlay, claims) = (source.overlay_at(dict), self.earlier_claims.get());
        let (mut rest, mut found) = (source.value(dict)?.1, None);
        while !rest.is_empty() {
            let (field, entry) = self.any_entry(keys, source, rest)?;
            let is_taken = |overlay: &Overlay| {
                overlay.is_named(claims as usize, entry.key, source.offset(rest))
            };
            let is_own = field == Some(wanted) && !overlay.is_some_and(is_taken);
            if is_own && found.replace(Found::only(&entry)).is_some() {
                return Err(source.repeated_key(rest));
            }
            rest = entry.after;
        }
        Ok(found.unwrap_or(Found::to_end(MISSING as usize)))
    }
}

/// An [`Index`] of any record, so that code which reads a field is shared among records.
pub(super) trait Search {
    /// Marks the record as one that shares its dictionary, and gives its keys.
    fn as_part(&self) -> &'static Keys;

    /// Claims the record's keys in the dictionary of `overlay`, whose `body` it is about to read.
    fn join(&self, overlay: &Overlay, source: &Source<'_>, body: &mut Cursor<'_>);

    /// Finds the value of `wanted` in the record `dict`. The fields before it have been read, up to
    /// the byte at `read`.
    fn seek(
        &self,
        source: &Source<'_>,
        dict: &[u8],
        read: usize,
        wanted: usize,
    ) -> Result<Found, Error>;

    /// The bytes from the value of `wanted` to the end of the record, or `MISSING`. The fields before
    /// it have been read, and `body` is what follows them.
    ///
    /// It steps over entries by their size, so that no value is read twice, and notes where each
    /// field is. If only unknown keys come before `wanted`, it stops there: the record is in order.
    fn scan(&self, source: &Source<'_>, body: &[u8], wanted: usize) -> Result<usize, Error>;
}

impl<K: KeySource<N>, const N: usize> Search for Index<K, N> {
    #[inline]
    fn as_part(&self) -> &'static Keys {
        if self.positions.mode.get() == Mode::InOrder {
            self.positions.mode.set(Mode::Part);
        }
        self.keys.get()
    }

    #[inline]
    fn join(&self, overlay: &Overlay, source: &Source<'_>, body: &mut Cursor<'_>) {
        Positions::join(&self.positions, self.keys.get(), overlay, source, body);
    }

    #[inline(never)]
    fn seek(
        &self,
        source: &Source<'_>,
        dict: &[u8],
        read: usize,
        wanted: usize,
    ) -> Result<Found, Error> {
        if self.positions.mode.get() == Mode::Shadowed {
            return Positions::find_unshadowed(
                &self.positions,
                self.keys.get(),
                source,
                dict,
                wanted,
            );
        }
        let body = dict.get(read..).unwrap_or_default();
        Ok(Found::to_end(self.scan(source, body, wanted)?))
    }

    #[inline(never)]
    fn scan(&self, source: &Source<'_>, body: &[u8], wanted: usize) -> Result<usize, Error> {
        let (keys, positions): (_, &Positions) = (self.keys.get(), &self.positions);
        if positions.is_filled() {
            return Ok(positions.known(wanted));
        }
        // The first field that may be noted. It becomes `wanted` once the order is broken.
        let (mut rest, mut floor) = (body, wanted + 1);
        loop {
            // Nearly every entry ends here, in code that is compiled for its key.
            let step = keys.match_inline(
                rest,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |field, from_value| {
                    if field >= floor
                        && let Some(after) = wire::after_narrow_value(from_value)
                        && positions.note(field, from_value)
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
                    let (field, entry) = positions.any_entry(keys, source, rest)?;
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
            if field < floor || !positions.note(field, from_value) {
                return Err(source.repeated_key(rest));
            }
            (rest, floor) = (after, wanted);
        }
        positions.mode.set(Mode::Indexed);
        for slot in &self.positions.slots {
            slot.set(if slot.get() == 0 { MISSING } else { slot.get() });
        }
        Ok(positions.known(wanted))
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
