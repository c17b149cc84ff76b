//! The write cursor: the only code that writes through a raw pointer.
//!
//! # One check for a record, without trusting anyone
//!
//! A capacity check secures a fixed [`WINDOW`] of bytes, which the cursor holds as `credit`. Every
//! write spends its worst case, and checks again if the credit has run out. After inlining, the
//! credit is a constant at each write, so the compiler removes all but the first check. No size
//! bound enters the argument, so a hand-written impl that misstates one does no harm.
//!
//! # Invariants
//!
//! The window is part of the target, or of a scratch buffer when the target has too little room.
//! Position `p` of the output is at address `base + p`.
//!
//! 1. `sink.floor..sink.limit + WINDOW` is in the window, and so is `at..at + credit`.
//! 2. `sink.floor..at` is initialised, unless the target only counts. A vector's length may lag
//!    behind `at` or pass it, so nothing reads the vector until `settle` has set it.
//! 3. A header that begins at most `3 + NARROW` bytes before `at` is at or after `sink.floor`.
//! 4. `level <= depth <= MAX_DEPTH`, and `sink.open[..level]` is initialised with positions that
//!    follow a header.
//!
//! The cursor is passed by value and is not `Copy`, so a panic or an error destroys it: no stale
//! copy can outlive a move of the window. A method that fails may leave it stale, so callers
//! drop it.
//!
//! A [`Frame`] goes back to the cursor that gave it, at the same depth. Other crates cannot break
//! that: `'e` is invariant, and their code is always generic over it, so the only `Encoded<'e>`
//! that it can return comes from the one `Encoder<'e>` that it was given.
#![allow(unsafe_code)]

mod copy;
mod sink;

use core::hint::select_unpredictable;
use core::ptr;

use self::copy::{copy_short, move_back};
use self::sink::{Nesting, Placement};
pub(super) use self::sink::{Scratch, Sink};
use super::Size;
use super::target::{Open, Target, misstated};
use crate::wire::{self, NARROW};
use crate::{Error, Limits};

pub(super) const MAX_DEPTH: usize = Limits::DEFAULT.depth();

/// How often writing may recurse without going a document deeper.
const MAX_DETOURS: u32 = (crate::decode::DETOURS_PER_LEVEL * MAX_DEPTH) as u32;

/// The bytes that one capacity check secures.
pub(super) const WINDOW: usize = 2048;

/// What an edit is about.
#[derive(Clone, Copy)]
enum Edit {
    /// The header of the innermost document, which is tracked.
    Header,
    Content,
}

/// An open document. It has no padding, which the compiler would copy from one step to the next.
pub(super) struct Frame {
    /// Where the body started when it was opened.
    body: usize,
    magic: u32,
    plan: Plan,
}

/// How a header gets its size. Bounds make this a constant.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
enum Plan {
    /// The body fits one byte of size.
    Narrow,
    /// The body needs two.
    Medium,
    /// The body is bounded, and has two bytes of size unless it turns out narrow.
    NarrowOrMedium,
    /// The body may have any length. Its start is in `Sink::open`, as it may move.
    Tracked,
}

impl Frame {
    #[inline(always)]
    pub(super) fn magic(&self) -> u8 {
        self.magic as u8
    }
}

/// A tracked document set aside by [`Cursor::suspend`].
pub(super) struct Suspended {
    /// From the body of the document around it, which may move meanwhile.
    distance: usize,
    class: u8,
    len: usize,
}

/// Each field is a word: across a call, a wider load of narrower stores would stall.
pub(super) struct Cursor<'e> {
    sink: &'e mut Sink<'e>,
    base: *mut u8,
    at: usize,
    credit: usize,
    /// How many documents are open.
    depth: usize,
    /// How many of them are tracked.
    level: usize,
}

impl<'e> Cursor<'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(sink: &'e mut Sink<'e>) -> Self {
        let Placement(base, at) = sink.place();
        Self {
            sink,
            base,
            at,
            credit: WINDOW,
            depth: 0,
            level: 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn finish(self) -> &'e mut Target<'e> {
        self.sink.settle(self.at);
        &mut self.sink.target
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_root(&self) -> bool {
        self.depth == 0
    }

    /// Runs `call` on a cursor built for it, and takes back only what it changed. The caller's other
    /// paths can then keep theirs in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apart<T>(
        self,
        call: impl FnOnce(Self) -> Result<(Self, T), Error>,
    ) -> Result<(Self, T), Error> {
        let (depth, level) = (self.depth, self.level);
        let (after, output) = call(Self { credit: 0, ..self })?;
        debug_assert_eq!((after.depth, after.level), (depth, level));
        Ok((
            Self {
                credit: 0,
                depth,
                level,
                ..after
            },
            output,
        ))
    }

    /// Checks the capacity, which restores the full credit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn check(&mut self) {
        if self.at > self.sink.limit {
            self.base = self.sink.refill(self.at);
        }
        self.credit = WINDOW;
    }

    /// Tells the compiler that there is credit again, after a value that it may not see through.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn recover(&mut self, after: Size) {
        if after.is_nested() && (after.max() > WINDOW || self.credit < WINDOW / 2) {
            self.check();
        }
    }

    /// The address of `at`, where `most` bytes may be written. `at` may advance by as many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spend(&mut self, most: usize) -> *mut u8 {
        assert!(most <= WINDOW);
        if self.credit < most {
            self.check();
        }
        self.credit -= most;
        self.base.wrapping_add(self.at)
    }

    /// Writes a magic and a payload of a fixed length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fixed<const N: usize>(&mut self, magic: u8, payload: [u8; N]) {
        let to = self.spend(1 + N);
        // SAFETY: `spend` secured `1 + N` bytes.
        unsafe {
            to.write(magic);
            to.add(1).cast::<[u8; N]>().write(payload);
        }
        self.at += 1 + N;
    }

    /// Writes as few of the little-endian `bits` as hold `magnitude`, without a branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn number<const N: usize>(&mut self, magic: u8, magnitude: u64, bits: [u8; N]) {
        const { assert!(matches!(N, 1 | 2 | 4 | 8)) };
        let class = wire::class(magnitude & u64::MAX >> (64 - 8 * N));
        let start = self.at;
        self.fixed(magic | class, bits);
        // The mask keeps the width at most `N`, so this only moves back over written bytes.
        self.at = start + wire::header_len(class);
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.at
    }

    /// Turns the number just written at `start` into undefined if `is_undefined`, without a jump.
    /// Nothing may have been called on the cursor since `number` or `fixed` wrote it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn retract(&mut self, start: usize, is_undefined: bool) {
        assert!(start < self.at && self.at - start <= 9);
        // SAFETY: so short a value begins in the window, as a header would by invariant 3. Its first
        // byte was written since the last check, so it is initialised even if the target only counts.
        // The cursor stays at or after where it was at that check.
        unsafe { *self.base.wrapping_add(start) |= u8::from(is_undefined).wrapping_neg() };
        self.at = select_unpredictable(is_undefined, start + 1, self.at);
    }

    /// Writes bytes that the caller knows when compiling, so that they become immediate stores.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn constant(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() > WINDOW {
            return self.edit(move |target| {
                target.extend(bytes);
                Ok(())
            });
        }
        let to = self.spend(bytes.len().next_multiple_of(8));
        // SAFETY: `spend` secured the bytes rounded up to a word, in memory that the cursor borrows
        // uniquely.
        unsafe {
            // Padding makes the last bytes one store, into which a magic that follows is merged.
            let (words, last) = bytes.as_chunks::<8>();
            ptr::copy_nonoverlapping(bytes.as_ptr(), to, 8 * words.len());
            let to = to.add(8 * words.len());
            match last.len() {
                0 => {}
                1..=4 => to
                    .cast::<u32>()
                    .write_unaligned((wire::word(last) as u32).to_le()),
                _ => to.cast::<u64>().write_unaligned(wire::word(last).to_le()),
            }
        }
        self.at += bytes.len();
        Ok(())
    }

    /// Writes a string or a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sized(&mut self, magic: u8, body: &[u8]) -> Result<(), Error> {
        let to = self.spend(2 + NARROW);
        if body.len() <= NARROW {
            // SAFETY: `spend` secured the header and `NARROW` bytes.
            unsafe {
                to.cast::<[u8; 2]>().write([magic, body.len() as u8]);
                copy_short(body, to.add(2));
            }
            self.at += 2 + body.len();
            return Ok(());
        }
        self.edit_with(Edit::Content, move |target, around| {
            target.sized(around, magic, body)
        })
    }

    /// Writes a string of the first `len` of `bytes` by copying all of them, which are a known few.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn padded(&mut self, len: u8, bytes: &[u8]) {
        let to = self.spend(2 + bytes.len());
        // SAFETY: `spend` secured the header and the bytes, in memory that the cursor borrows uniquely.
        unsafe {
            to.cast::<[u8; 2]>().write([wire::magic::STRING, len]);
            ptr::copy_nonoverlapping(bytes.as_ptr(), to.add(2), bytes.len());
        }
        self.at += 2 + bytes.len().min(len.into());
    }

    /// Opens a document of the given size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(&mut self, magic: u8, size: Size) -> Result<Frame, Error> {
        if size.max() > WINDOW {
            return self.open_tracked(magic, size.min_body());
        }
        self.descend()?;
        self.recover(size);
        if size.max() <= 2 + NARROW {
            self.fixed(magic, [0]);
            return Ok(self.frame(magic, Plan::Narrow));
        }
        self.fixed(magic | 1, [0, 0]);
        let plan = if size.min_body() > NARROW {
            Plan::Medium
        } else {
            Plan::NarrowOrMedium
        };
        Ok(self.frame(magic, plan))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn frame(&self, magic: u8, plan: Plan) -> Frame {
        let (body, magic) = (self.at, magic.into());
        Frame { body, magic, plan }
    }

    /// Opens a document whose body takes at least `min_body` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_tracked(&mut self, magic: u8, min_body: usize) -> Result<Frame, Error> {
        self.descend()?;
        self.check();
        self.fixed(magic, [0]);
        self.track(Open::new(self.at, 0));
        if min_body > NARROW {
            self.edit_with(Edit::Header, move |target, open| {
                target.expect(open, min_body).map(drop)
            })?;
        }
        Ok(self.frame(magic, Plan::Tracked))
    }

    /// Gives the innermost document its size. `frame` must come from this cursor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(&mut self, frame: Frame) -> Result<(), Error> {
        match frame.plan {
            Plan::Narrow => match u8::try_from(self.at.wrapping_sub(frame.body)) {
                Ok(len) => self.patch_narrow(len),
                Err(_) => return Err(misstated()),
            },
            Plan::Medium | Plan::NarrowOrMedium => self.close_medium(frame)?,
            Plan::Tracked => {
                match self.innermost().and_then(|open| open.narrow_len(self.at)) {
                    Some(len) => self.patch_narrow(len),
                    None => {
                        let nesting = self.nesting(Edit::Header);
                        Placement(self.base, self.at) = self.sink.close_wide(
                            Placement(self.base, self.at),
                            nesting,
                            frame.magic(),
                        )?;
                    }
                }
                self.level -= 1;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn patch_narrow(&mut self, len: u8) {
        // SAFETY: both callers found a header that ends `len` bytes before `at`. It is in the
        // window by invariant 3.
        unsafe {
            self.base
                .wrapping_add(self.at - usize::from(len) - 1)
                .write(len)
        };
    }

    /// Closes a bounded document with no jump that depends on its length: a body that turns out
    /// narrow moves back by one byte, and any other by none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_medium(&mut self, frame: Frame) -> Result<(), Error> {
        let (body, may_be_narrow) = (frame.body, frame.plan == Plan::NarrowOrMedium);
        let len = u16::try_from(self.at.wrapping_sub(body)).map_err(|_| misstated())?;
        let narrow = usize::from(len) <= NARROW;
        if !may_be_narrow && narrow {
            return Err(misstated());
        }
        if may_be_narrow {
            self.spend(NARROW + 1);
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
        // and `spend` secured `NARROW + 1` bytes after that. Bytes that may be uninitialised are
        // only copied, and land at or after the new `at`.
        unsafe {
            body.sub(2).cast::<[u8; 2]>().write(len.to_le_bytes());
            if may_be_narrow {
                body.sub(3).write(frame.magic() | u8::from(!narrow));
                move_back(body, narrow.into());
                self.at -= usize::from(narrow);
            }
        }
        Ok(())
    }

    /// Sets the innermost document aside, so that the next value is written at its level.
    pub(super) fn suspend(&mut self, frame: &Frame) -> Result<Suspended, Error> {
        let (Plan::Tracked, Some(open)) = (frame.plan, self.innermost()) else {
            return Err(misstated());
        };
        if self.sink.suspended == MAX_DETOURS {
            return Err(Error::too_deep(MAX_DEPTH));
        }
        (self.depth, self.level) = (self.depth - 1, self.level - 1);
        self.sink.suspended += 1;
        Ok(Suspended {
            distance: open.body() - self.innermost().map_or(0, Open::body),
            class: open.class(),
            len: self.at - open.body(),
        })
    }

    /// Takes up a suspended document again, and gives the length of the value written meanwhile.
    pub(super) fn resume(&mut self, document: Suspended) -> Result<usize, Error> {
        let body = self.innermost().map_or(0, Open::body) + document.distance;
        self.sink.suspended -= 1;
        self.descend()?;
        self.track(Open::new(body, document.class));
        Ok(self.at - body - document.len)
    }

    /// Counts a smart pointer that is being followed, until `leave_pointer`.
    #[inline]
    pub(super) fn enter_pointer(&mut self) -> Result<(), Error> {
        if self.sink.pointers == MAX_DETOURS {
            return Err(Error::too_deep(MAX_DEPTH));
        }
        self.sink.pointers += 1;
        Ok(())
    }

    #[inline]
    pub(super) fn leave_pointer(&mut self) {
        self.sink.pointers -= 1;
    }

    /// The length so far of the innermost tracked document's body.
    pub(super) fn body_len(&self) -> usize {
        self.at - self.innermost().map_or(0, Open::body)
    }

    /// Runs safe code on all that has been written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edit(
        &mut self,
        edit: impl FnOnce(&mut Target<'e>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.edit_with(Edit::Content, move |target, _| edit(target))
    }

    /// Leaves the credit as it is: a new window has room for any, and it stays a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edit_with(
        &mut self,
        subject: Edit,
        edit: impl FnOnce(&mut Target<'e>, &mut [Open]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        Placement(self.base, self.at) = self.sink.edit(self.at, self.nesting(subject), edit)?;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nesting(&self, subject: Edit) -> Nesting {
        // An untracked document remembers where it starts, so no header around it may widen.
        let fixed = match subject {
            _ if self.level == self.depth => 0,
            Edit::Header => self.level - 1,
            Edit::Content => self.level,
        };
        Nesting {
            fixed,
            level: self.level,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend(&mut self) -> Result<(), Error> {
        if self.depth >= MAX_DEPTH {
            return Err(Error::too_deep(MAX_DEPTH));
        }
        self.depth += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn track(&mut self, open: Open) {
        self.sink.track(self.level, open);
        self.level += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn innermost(&self) -> Option<Open> {
        self.sink.innermost(self.level)
    }
}
