//! The position inside one document, with the limits that hold there.

use super::overlay::Overlay;
use super::{Cursor, Source};
use crate::cold::cold_with;
use crate::wire::{self, magic};
use crate::{Error, Kind};

/// A position in a document, and the limits on nesting and memory that hold there.
#[derive(Clone, Copy)]
pub(super) struct Scope<'de> {
    pub(super) cursor: Cursor<'de>,
    /// How many more documents may be opened. Zero also sends a flattened part to the slow path.
    pub(super) depth: usize,
    /// How many lists around this place have reserved much memory.
    pub(super) large_reserves: u32,
    /// What the next magic has beyond its nested form: zero but at the root.
    pub(super) root_bits: u32,
}

impl<'de> Scope<'de> {
    /// A scope on an undefined value that is not in the input.
    #[cold]
    pub(super) fn undefined() -> Self {
        let mut cursor = Cursor::root(&[0x54, 1, magic::UNDEFINED]).expect("a list at the root");
        cursor.skip(2);
        Self {
            cursor,
            depth: 0,
            large_reserves: 0,
            root_bits: 0,
        }
    }

    /// Steps over a document that the fast path does not take: one with a wide size, a flattened part, or one at
    /// fault. Gives the cursor inside it, the depth left there, and the overlay of a part.
    #[cold]
    #[inline(never)]
    pub(super) fn enter<'a>(
        &mut self,
        source: &Source<'a>,
        kind: Kind,
    ) -> Result<(Cursor<'de>, usize, Option<&'a Overlay>), Error> {
        let rest = self.cursor.rest();
        let is_root = source.offset(rest) == 0;
        let magic = rest.first().and_then(|&first| {
            if is_root {
                wire::nested_form(first)
            } else {
                Some(first)
            }
        });
        let body = magic.and_then(|magic| {
            self.cursor
                .any_document(magic.wrapping_sub(magic::of_document(kind)))
        });
        let mut body = body.ok_or_else(|| source.refuse(rest, kind.name()))?;
        let overlay = source.overlay_at(rest);
        if let Some(overlay) = overlay {
            body.skip(overlay.named_prefix(body.rest(), source.offset(body.rest())));
        }
        let depth = overlay.map_or(self.depth, Overlay::depth);
        let depth = depth.checked_sub(1).ok_or_else(|| source.too_deep(rest))?;
        Ok((body, depth, overlay))
    }

    /// Steps over the value that an impl made `value` of without reading it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip_unread<T>(&mut self, source: &Source<'_>, value: T) -> Result<T, Error> {
        let mut copy = self.cursor;
        let (value, skipped) = cold_with(value, || skip(&mut copy, source));
        self.cursor.catch_up(&copy);
        skipped.map(|()| value)
    }

    /// Steps over a value that has failed, or to the end of the document if its extent is unknown.
    /// A reader that drops the error and asks again then gets the next value, and cannot loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip_failed(&mut self) {
        let rest = self.cursor.rest();
        self.cursor.skip(failed_len(rest));
    }
}

#[cold]
#[inline(never)]
fn skip(cursor: &mut Cursor<'_>, source: &Source<'_>) -> Result<(), Error> {
    cursor.skip(source.head(cursor.rest())?.len());
    Ok(())
}

#[cold]
#[inline(never)]
fn failed_len(rest: &[u8]) -> usize {
    rest.len() - wire::after_value(rest).map_or(0, <[u8]>::len)
}

/// A document that was just entered.
pub(super) struct Opened<'a, 'de> {
    /// On its magic.
    pub(super) start: Cursor<'de>,
    pub(super) body: Scope<'de>,
    /// Set if it is being read as a flattened part, so that other parts have some of its keys.
    pub(super) overlay: Option<&'a Overlay>,
}
