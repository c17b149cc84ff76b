//! Where encoded bytes end up, and the rare edits that move them. All of it is safe code: the
//! cursor hands over what it has written before it calls here.

use alloc::{format, vec::Vec};
use core::ops::Range;

use crate::limits::WRITE_DEPTH;
use crate::wire::{self, MEDIUM, magic};
use crate::{Error, ErrorKind};

/// The output. Positions in it count from the start of the root.
pub(crate) enum Target<'e> {
    Vec {
        vec: &'e mut Vec<u8>,
        start: usize,
        /// ReserveBudget to add beyond what is needed, when the vector must grow anyway.
        slack: usize,
    },
    Slice {
        slice: &'e mut [u8],
        len: usize,
    },
    /// Keeps only the length. A slice that overflows becomes this, to learn what it lacked.
    Count {
        len: usize,
    },
}

/// A document whose size is not yet known: where its body starts, and its header's width class.
///
/// The class sits in the top bits, so one subtraction and one compare tell that a header is narrow
/// and that the body fits it.
#[derive(Clone, Copy)]
pub(super) struct Open(u64);

impl Open {
    const CLASS_SHIFT: u32 = 62;

    #[inline(always)]
    pub(super) const fn new(body: usize, class: u8) -> Self {
        Self(body as u64 | (class as u64) << Self::CLASS_SHIFT)
    }

    #[inline(always)]
    pub(super) const fn narrow(body: usize) -> Self {
        Self::new(body, 0)
    }

    pub(super) const fn moved_to(self, body: usize) -> Self {
        Self::new(body, self.class())
    }

    /// Those of the nested `documents` whose headers are narrower than `class`: the innermost few.
    #[inline(always)]
    pub(super) fn narrower_than(class: u8, documents: &mut [Self]) -> &mut [Self] {
        let last_wide = documents.iter().rposition(|open| open.class() >= class);
        &mut documents[last_wide.map_or(0, |position| position + 1)..]
    }

    pub(super) const fn body(self) -> usize {
        (self.0 & ((1 << Self::CLASS_SHIFT) - 1)) as usize
    }

    pub(super) const fn class(self) -> u8 {
        (self.0 >> Self::CLASS_SHIFT) as u8
    }

    /// The length of the body if it ends at `end` and one byte of size will do.
    #[inline(always)]
    pub(super) fn narrow_len(self, end: usize) -> Option<u8> {
        (end as u64).wrapping_sub(self.0).try_into().ok()
    }

    /// The length of the body if it ends at `end`, and both it and the header take two bytes of size.
    #[inline(always)]
    pub(super) fn medium_len(self, end: usize) -> Option<u16> {
        let len = u16::try_from(Self::new(end, 1).0.wrapping_sub(self.0)).ok()?;
        (usize::from(len) > wire::NARROW).then_some(len)
    }
}

impl Target<'_> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Vec { vec, start, .. } => vec.len() - start,
            Self::Slice { len, .. } | Self::Count { len } => *len,
        }
    }

    /// What has been written, unless it is only being counted.
    #[inline]
    pub(super) fn bytes(&mut self) -> Option<&mut [u8]> {
        match self {
            Self::Vec { vec, start, .. } => Some(&mut vec[*start..]),
            Self::Slice { slice, len } => Some(&mut slice[..*len]),
            Self::Count { .. } => None,
        }
    }

    #[inline]
    pub(super) fn truncate(&mut self, to: usize) {
        match self {
            Self::Vec { vec, start, .. } => vec.truncate(*start + to),
            Self::Slice { len, .. } | Self::Count { len } => *len = to.min(*len),
        }
    }

    #[inline]
    pub(super) fn extend(&mut self, bytes: &[u8]) {
        let (from, to) = (self.len(), self.len().saturating_add(bytes.len()));
        match self {
            Self::Vec { vec, slack, .. } => {
                if vec.capacity() - vec.len() < bytes.len() {
                    vec.reserve(bytes.len() + *slack);
                }
                vec.extend_from_slice(bytes);
            }
            Self::Slice { slice, len } if to <= slice.len() => {
                slice[from..to].copy_from_slice(bytes);
                *len = to;
            }
            _ => *self = Self::Count { len: to },
        }
    }

    pub(super) fn remove(&mut self, range: Range<usize>) {
        if let Some(bytes) = self.bytes() {
            bytes.copy_within(range.end.., range.start);
        }
        self.truncate(self.len() - range.len());
    }

    /// Writes a string or a binary of any length, inside the documents `around`.
    pub(super) fn sized(
        &mut self,
        around: &mut [Open],
        magic: u8,
        body: &[u8],
    ) -> Result<(), Error> {
        let class = self.expect(around, body.len())?;
        addressable(self.len() as u64 + body.len() as u64)?;
        let [a, b, c, d] = (body.len() as u32).to_le_bytes();
        self.extend(&[magic | class, a, b, c, d][..wire::header_len(class)]);
        self.extend(body);
        Ok(())
    }

    /// Gets ready for `len` more bytes in the documents `around`, while they have little to move.
    pub(super) fn expect(&mut self, around: &mut [Open], len: usize) -> Result<u8, Error> {
        let class = size_class(len)?;
        self.widen(around, class);
        if let Self::Vec { vec, .. } = self {
            // Only a hint, and a hand-written `SIZE` may make it absurd.
            let _ = vec.try_reserve(len);
        }
        Ok(class)
    }

    /// Writes the size of the innermost of `documents`, which ends here.
    pub(super) fn close(&mut self, documents: &mut [Open]) -> Result<(), Error> {
        let innermost = documents.len().checked_sub(1).ok_or_else(misstated)?;
        let len = self.len() - documents[innermost].body();
        let class = size_class(len)?;
        if documents[innermost].class() > class {
            return Err(misstated());
        }
        self.widen(documents, class);
        self.write_size(documents[innermost], len);
        Ok(())
    }

    /// Gives the widest header to those of the nested `documents` that have outgrown two bytes of
    /// size. Waiting until they close would move all of their body.
    pub(super) fn widen_long_documents(&mut self, documents: &mut [Open]) -> Result<(), Error> {
        /// The headers that flattened parts have yet to lose take less than this.
        const MARGIN: usize = 4096;

        let end = self.len();
        addressable(end as u64)?;
        let long = documents.partition_point(|document| end - document.body() > MEDIUM + MARGIN);
        let (long, short) = documents.split_at_mut(long);
        self.widen(long, 2);
        for document in short {
            *document = document.moved_to(document.body() + (self.len() - end));
        }
        Ok(())
    }

    /// Gives `document` the size `len`, if its header has just the width for that.
    #[inline]
    pub(super) fn write_size(&mut self, document: Open, len: usize) -> bool {
        let (body, class) = (document.body(), document.class());
        if wire::class(len as u64) != class {
            return false;
        }
        match (self.bytes(), class) {
            (None, _) => {}
            (Some(bytes), 0) => bytes[body - 1] = len as u8,
            (Some(bytes), 1) => bytes[body - 2..body].copy_from_slice(&(len as u16).to_le_bytes()),
            (Some(bytes), _) => bytes[body - 4..body].copy_from_slice(&(len as u32).to_le_bytes()),
        }
        true
    }

    /// Gives each of the nested `documents` a header of at least `class`.
    ///
    /// A document is longer than any inside it, so the outer ones will need the room too. Widening
    /// all in one pass moves a byte at most twice, once for each class, however deep it lies.
    #[inline(always)]
    fn widen(&mut self, documents: &mut [Open], class: u8) {
        // A constant class makes each growth and header a constant in the usual case.
        match class {
            0 => {}
            1 => self.widen_to::<1>(documents),
            _ => self.widen_to::<2>(documents),
        }
    }

    #[inline(never)]
    fn widen_to<const CLASS: u8>(&mut self, documents: &mut [Open]) {
        // `min` changes nothing for a narrow document, but lets the compiler see its class.
        let growth = |document: &Open| (1 << CLASS) - (1 << document.class().min(CLASS - 1));
        let narrow = Open::narrower_than(CLASS, documents);
        let mut shift: usize = narrow.iter().map(growth).sum();
        if shift == 0 {
            return;
        }
        let mut end = self.len();
        self.extend(&[0; 3 * WRITE_DEPTH][..shift]);
        let mut bytes = self.bytes();
        for document in narrow.iter_mut().rev() {
            let (body, outer_shift) = (document.body(), shift - growth(document));
            let header = body - (wire::header_len(CLASS) - growth(document));
            if let Some(bytes) = &mut bytes {
                bytes.copy_within(body..end, body + shift);
                bytes[header + outer_shift] = bytes[header] & !magic::WIDTH | CLASS;
            }
            *document = Open::new(body + shift, CLASS);
            (end, shift) = (header, outer_shift);
        }
    }
}

fn size_class(len: usize) -> Result<u8, Error> {
    match u32::try_from(len) {
        Ok(len) => Ok(wire::class(len.into())),
        Err(_) => {
            let message = format!("a value of {len} bytes is past the format's 4 GiB - 1");
            Err(Error::new(ErrorKind::TooLarge, message))
        }
    }
}

/// Refuses an output that no slice could hold, which on 32 bits is less than the format allows.
fn addressable(len: u64) -> Result<(), Error> {
    if len > isize::MAX as u64 {
        let message =
            format!("an output of {len} bytes or more is past what this target can address");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(())
}

#[cold]
pub(super) fn misstated() -> Error {
    Error::custom("a value in this document is outside the `SIZE` that its `Encode` impl states")
}
