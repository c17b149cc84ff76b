//! Values and documents too long for a size of one byte.
//!
//! Real documents have many that need two, so that case is handled within the window. All else goes
//! to the safe code of `Target`. Each method takes the placement and the nesting of this sink's cursor.

use core::ops::Range;
use core::ptr;

use super::nesting::Nesting;
use super::sink::{Placement, Sink};
use crate::Error;
use crate::encode::target::{Open, Target};
use crate::wire::{MEDIUM, NARROW};

impl Sink<'_> {
    /// Widens the document that was just opened, whose body will take at least `min_body` bytes.
    #[inline(never)]
    pub(super) fn open_wide(
        &mut self,
        Placement(base, at): Placement,
        nesting: Nesting,
        min_body: usize,
    ) -> Result<Placement, Error> {
        let documents = nesting.movable_with_innermost();
        if min_body <= MEDIUM
            && let Some(at) = self.widen_in_window(base, at, documents.clone(), 0)
        {
            return Ok(Placement(base, at));
        }
        self.edit(at, documents, move |target, documents| {
            target.expect(documents, min_body).map(drop)
        })
    }

    /// Closes the innermost document, which is tracked, and is not narrow or has outgrown that.
    #[inline(never)]
    pub(super) fn close_wide(
        &mut self,
        Placement(base, at): Placement,
        nesting: Nesting,
    ) -> Result<Placement, Error> {
        if let Some(own) = self.innermost(nesting)
            && let Some(len) = own.medium_len(at)
            && own.body() >= self.floor + 2
        {
            let size = base.wrapping_add(own.body() - 2).cast::<[u8; 2]>();
            // SAFETY: these bytes are at or after `floor`, and before `at`.
            unsafe { size.write(len.to_le_bytes()) };
            return Ok(Placement(base, at));
        }
        self.widen_and_close(Placement(base, at), nesting)
    }

    #[inline(never)]
    fn widen_and_close(
        &mut self,
        Placement(base, at): Placement,
        nesting: Nesting,
    ) -> Result<Placement, Error> {
        let documents = nesting.movable_with_innermost();
        let Some(own) = self.innermost(nesting) else {
            return self.edit(at, documents, Target::close);
        };
        let len = at - own.body();
        if (NARROW + 1..=MEDIUM).contains(&len)
            && own.class() == 0
            && own.body() >= self.floor + 2
            && let Some(at) = self.widen_in_window(base, at, documents.clone(), 0)
        {
            let size = base.wrapping_add(at - len - 2).cast::<[u8; 2]>();
            // SAFETY: the body has not moved back, so the two bytes before it are in the window.
            unsafe { size.write((len as u16).to_le_bytes()) };
            return Ok(Placement(base, at));
        }
        // A header from before a scratch window is in the target, so the window can stay.
        if own.body() <= self.floor && at <= self.limit && self.target.write_size(own, len) {
            return Ok(Placement(base, at));
        }
        self.edit(at, documents, Target::close)
    }

    /// Writes a string or a binary that is not narrow.
    #[cold]
    #[inline(never)]
    pub(super) fn write_wide(
        &mut self,
        Placement(base, at): Placement,
        nesting: Nesting,
        magic: u8,
        body: &[u8],
    ) -> Result<Placement, Error> {
        if let Ok(len) = u16::try_from(body.len())
            && let Some(at) = self.widen_in_window(base, at, nesting.movable(), 3 + body.len())
        {
            let ([low, high], to) = (len.to_le_bytes(), base.wrapping_add(at));
            // SAFETY: the window has room for the header and the body, as was just asked of it, and
            // the cursor borrows it uniquely.
            unsafe {
                to.cast::<[u8; 3]>().write([magic | 1, low, high]);
                ptr::copy_nonoverlapping(body.as_ptr(), to.add(3), body.len());
            }
            return Ok(Placement(base, at + 3 + body.len()));
        }
        self.edit(at, nesting.movable(), move |target, around| {
            target.sized(around, magic, body)
        })
    }

    /// Gives each narrow one of the nested `documents` a size of two bytes, and gives the new `at`.
    /// After that and `room` more bytes, the window still has `WINDOW`. If it would not, or a header
    /// is out of its reach, nothing changes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn widen_in_window(
        &mut self,
        base: *mut u8,
        at: usize,
        documents: Range<usize>,
        room: usize,
    ) -> Option<usize> {
        let (floor, limit) = (self.floor, self.limit);
        let narrow = Open::narrower_than(1, self.documents(documents));
        let growth = narrow.len();
        if at > limit || growth + room > limit - at {
            return None;
        }
        if narrow.first().is_some_and(|first| first.body() < floor + 2) {
            return None;
        }
        let mut end = at;
        for (outer_growth, document) in narrow.iter_mut().enumerate().rev() {
            let (header, body) = (document.body() - 2, document.body());
            let len = end.checked_sub(body).expect("documents nest");
            // SAFETY: `header..end` is initialised, as it lies between the first header and `at`.
            // It moves by at most `growth`, for which the window has room. The new header and the
            // body fill all up to the header that was written before.
            unsafe {
                let (header, body) = (base.wrapping_add(header), base.wrapping_add(body));
                let magic = header.read();
                if len > 0 {
                    ptr::copy(body, body.add(outer_growth + 1), len);
                }
                let header = header.add(outer_growth).cast::<[u8; 3]>();
                header.write([magic | 1, 0, 0]);
            }
            *document = Open::new(body + outer_growth + 1, 1);
            end = header;
        }
        Some(at + growth)
    }
}
