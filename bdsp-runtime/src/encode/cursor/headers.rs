//! Opening and closing documents. A size comes before its body, so it is patched in on closing.
//!
//! A *bounded* document has a `SIZE` that fits the window. The width of its header is a constant or
//! one of two, and its place stays in a register. Any other is *tracked*: it starts with the
//! narrowest header that it could need, and its place is kept in the sink, where widening updates it.

use super::copy::move_back;
use super::nesting::Nesting;
use super::{Cursor, WINDOW};
use crate::Error;
use crate::encode::Size;
use crate::encode::target::{Open, misstated};
use crate::wire::NARROW;

/// An open document. It has no padding, which the compiler would copy from one step to the next.
pub(in crate::encode) struct Frame {
    /// Where the body started when it was opened.
    body: usize,
    /// The size that the header got on opening.
    stated: u32,
    magic: u16,
    plan: Plan,
}

/// A tracked document that is set aside. Those around it may widen meanwhile, so the `start` and the
/// `end` of its body count from the nearest of them.
pub(in crate::encode) struct Suspended {
    own: Open,
    start: usize,
    end: usize,
}

/// How a header gets its size. `Encode::SIZE` makes this a constant.
#[derive(Clone, Copy, PartialEq)]
#[repr(u16)]
enum Plan {
    /// The body has one length, which the header got on opening. Stores that only go forward are
    /// much quicker on some processors.
    Exact,
    /// The body fits one byte of size.
    Narrow,
    /// The body needs two.
    Medium,
    /// The body is bounded, and has two bytes of size unless it turns out narrow.
    NarrowOrMedium,
    Tracked,
}

impl Frame {
    #[inline(always)]
    pub(in crate::encode) fn magic(&self) -> u8 {
        self.magic as u8
    }
}

impl<'e> Cursor<'e> {
    /// Opens a document of the given size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn open(mut self, magic: u8, size: Size) -> Result<(Self, Frame), Error> {
        if size.max() > WINDOW {
            return self.open_tracked(magic, size.min_body());
        }
        self.nesting = self.nesting.inside_bounded()?;
        self.after_value(size);
        if size.max() <= 2 + NARROW {
            let is_exact = size.min() == size.max();
            let stated = if is_exact { size.min_body() as u8 } else { 0 };
            self = self.constant(&[magic, stated])?;
            let plan = if is_exact { Plan::Exact } else { Plan::Narrow };
            let (cursor, mut frame) = self.with_frame(magic, plan);
            frame.stated = stated.into();
            return Ok((cursor, frame));
        }
        self.fixed(magic | 1, [0, 0]);
        Ok(match size.min_body() > NARROW {
            true => self.with_frame(magic, Plan::Medium),
            false => self.with_frame(magic, Plan::NarrowOrMedium),
        })
    }

    /// Opens a document whose body takes at least `min_body` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn open_tracked(
        mut self,
        magic: u8,
        min_body: usize,
    ) -> Result<(Self, Frame), Error> {
        self.open_narrow(magic)?;
        if min_body > NARROW {
            let here = self.placement();
            let placed = self.sink.open_wide(here, self.nesting, min_body)?;
            self = self.moved_to(placed);
        }
        Ok(self.with_frame(magic, Plan::Tracked))
    }

    /// Opens a tracked document with one byte of size. If it fails, nothing has changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn open_narrow(&mut self, magic: u8) -> Result<(), Error> {
        /// Low enough that an item of a collection needs no check beyond that of its loop.
        const BUDGET: usize = WINDOW - WINDOW / 4;

        let (outer, inner) = (self.nesting, self.nesting.inside_tracked()?);
        self.top_up(BUDGET);
        // The compiler knows the budget from here on, even if the caller is not inlined.
        self.budget = BUDGET;
        self.fixed(magic, [0]);
        self.sink.track(outer, Open::narrow(self.at));
        self.nesting = inner;
        Ok(())
    }

    /// Closes the innermost document, if it is tracked and one byte of size will do.
    #[cfg(feature = "serde")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn close_narrow(&mut self) -> Option<()> {
        let outer = self.nesting.outside_tracked()?;
        self.patch_narrow(self.sink.innermost(self.nesting)?)?;
        self.nesting = outer;
        Some(())
    }

    /// Opens and closes a document.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn empty_document(mut self, magic: u8) -> Result<Self, Error> {
        self.nesting.inside_bounded()?;
        self.fixed(magic, [0]);
        Ok(self)
    }

    /// Gives the innermost document its size. Another's frame gives wrong bytes or an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn close(mut self, frame: Frame) -> Result<Self, Error> {
        match frame.plan {
            Plan::Tracked => return self.close_tracked(),
            Plan::Exact if self.at == frame.body + frame.stated as usize => {}
            Plan::Exact | Plan::Narrow => self
                .patch_narrow(Open::narrow(frame.body))
                .ok_or_else(misstated)?,
            Plan::Medium | Plan::NarrowOrMedium => self = self.close_medium(frame)?,
        }
        self.nesting = self.nesting.outside_bounded();
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_frame(self, magic: u8, plan: Plan) -> (Self, Frame) {
        let (body, magic) = (self.at, magic.into());
        let frame = Frame {
            body,
            stated: 0,
            magic,
            plan,
        };
        (self, frame)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::encode) fn close_tracked(mut self) -> Result<Self, Error> {
        let (outer, own) = self.innermost()?;
        if self.patch_narrow(own).is_none() {
            let here = self.placement();
            let placed = self.sink.close_wide(here, self.nesting)?;
            self = self.moved_to(placed);
        }
        self.nesting = outer;
        Ok(self)
    }

    /// Writes the size of `document`, if its header is narrow and its body fits that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn patch_narrow(&mut self, document: Open) -> Option<()> {
        let len = document.narrow_len(self.at)?;
        let size = self.base.wrapping_add(self.at - usize::from(len) - 1);
        // SAFETY: a body starts after a header, so this is a position of the output. It is at most
        // `1 + NARROW` bytes before `at`, and so in the window by invariant 3.
        unsafe { size.write(len) };
        Some(())
    }

    /// Closes a bounded document with no jump that depends on its length: a body that turns out
    /// narrow moves back by one byte, and any other by none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_medium(mut self, frame: Frame) -> Result<Self, Error> {
        let (body, may_be_narrow) = (frame.body, frame.plan == Plan::NarrowOrMedium);
        let len = u16::try_from(self.at.wrapping_sub(body)).map_err(|_| misstated())?;
        let narrow = usize::from(len) <= NARROW;
        if !may_be_narrow && narrow {
            return Err(misstated());
        }
        if may_be_narrow {
            self.reserve(NARROW + 1);
        }
        if body - 3 < self.sink.floor {
            // By invariant 3 the body is not narrow, so the header has the right width.
            return self.edit(move |target| {
                if let Some(bytes) = target.bytes() {
                    bytes[body - 2..body].copy_from_slice(&len.to_le_bytes());
                }
                Ok(())
            });
        }
        let body = self.base.wrapping_add(body);
        // SAFETY: the header is in the window, as just checked. The body starts at or before `at`,
        // and `reserve` secured `NARROW + 1` bytes after that. Bytes that may be uninitialised are
        // only copied, and land at or after the new `at`.
        unsafe {
            body.sub(2).cast::<[u8; 2]>().write(len.to_le_bytes());
            if may_be_narrow {
                body.sub(3).write(frame.magic() | u8::from(!narrow));
                move_back(body, narrow.into());
                self.at -= usize::from(narrow);
            }
        }
        Ok(self)
    }

    /// Sets the innermost document aside until `resume`, so that the next value does not count
    /// towards its depth or widen it.
    pub(in crate::encode) fn suspend(mut self, frame: &Frame) -> Result<(Self, Suspended), Error> {
        if frame.plan != Plan::Tracked {
            return Err(misstated());
        }
        let (outer, own) = self.innermost()?;
        self.nesting = outer;
        self.sink.parts.enter()?;
        let (start, end) = (own.body() - self.body_start(), self.body_len());
        Ok((self, Suspended { own, start, end }))
    }

    /// Makes a document the innermost again, and gives the length of what was written meanwhile.
    pub(in crate::encode) fn resume(mut self, document: Suspended) -> Result<(Self, usize), Error> {
        self.sink.parts.leave();
        let (outer, len) = (self.nesting, self.body_len().checked_sub(document.end));
        let own = document.own.moved_to(self.body_start() + document.start);
        self.nesting = outer.inside_tracked()?;
        self.sink.track(outer, own);
        Ok((self, len.ok_or_else(misstated)?))
    }

    /// The length so far of the innermost tracked document's body.
    pub(in crate::encode) fn body_len(&self) -> usize {
        self.at - self.body_start()
    }

    fn body_start(&self) -> usize {
        let innermost = self.sink.innermost(self.nesting);
        innermost.map_or(0, Open::body)
    }

    /// The innermost tracked document, and the nesting around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn innermost(&self) -> Result<(Nesting, Open), Error> {
        let outer = self.nesting.outside_tracked();
        outer
            .zip(self.sink.innermost(self.nesting))
            .ok_or_else(misstated)
    }
}
