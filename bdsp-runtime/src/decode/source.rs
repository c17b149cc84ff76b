//! What a whole decoding shares, and the slow, safe reading that the cursor falls back on.

use alloc::format;

use super::memo::Memo;
use super::overlay::Overlay;
use crate::limits::INDIRECTIONS_PER_LEVEL;
use crate::wire::{self, Entry};
use crate::{Error, ErrorKind, Head, Kind, Limits};

/// The slices that its methods take run from a value's magic to the end of its document.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// The address of the input.
    start: usize,
    max_depth: usize,
    recursions: u32,
    pointers: u32,
    pub(super) overlay: Option<&'a Overlay>,
    pub(super) memo: Option<&'a Memo>,
}

impl<'a> Source<'a> {
    #[inline]
    pub(crate) fn new(input: &[u8], limits: Limits) -> Self {
        Self {
            start: input.as_ptr().addr(),
            max_depth: limits.depth(),
            recursions: 0,
            pointers: 0,
            overlay: None,
            memo: None,
        }
    }

    #[inline]
    pub(crate) fn offset(&self, rest: &[u8]) -> usize {
        rest.as_ptr().addr().wrapping_sub(self.start)
    }

    /// This source, one level deeper in a recursion that enters no document.
    #[inline]
    pub(crate) fn guard_recursion(&self, rest: &[u8]) -> Result<Self, Error> {
        let recursions = self.one_more(self.recursions, rest)?;
        Ok(Self {
            recursions,
            ..*self
        })
    }

    /// This source, behind one more smart pointer.
    #[inline]
    pub(super) fn behind_pointer(&self, rest: &[u8]) -> Result<Self, Error> {
        let pointers = self.one_more(self.pointers, rest)?;
        Ok(Self { pointers, ..*self })
    }

    #[inline]
    fn one_more(&self, count: u32, rest: &[u8]) -> Result<u32, Error> {
        if count as usize / INDIRECTIONS_PER_LEVEL > self.max_depth {
            return Err(self.too_deep(rest));
        }
        Ok(count.saturating_add(1))
    }

    /// Whether a whole float is refused as an integer.
    pub(crate) fn has_exact_integers(&self) -> bool {
        self.memo.is_some_and(|memo| memo.has_exact_integers)
    }

    /// The overlay that the dictionary at `rest` is being read under.
    #[inline]
    pub(super) fn overlay_at(&self, rest: &[u8]) -> Option<&'a Overlay> {
        self.overlay
            .filter(|overlay| overlay.offset() == self.offset(rest))
    }

    /// The head of a value that fits its document.
    #[inline]
    pub(crate) fn head(&self, rest: &[u8]) -> Result<Head, Error> {
        let offset = self.offset(rest);
        let head = if offset == 0 {
            Head::read_root(rest)
        } else {
            Head::read(rest)
        };
        match head {
            Ok(head) if head.len() <= rest.len() => Ok(head),
            Ok(head) => Err(overrun(head, rest.len(), offset)),
            Err(error) => Err(error.shifted(offset as u64)),
        }
    }

    /// The head and the body of a value.
    #[inline]
    pub(crate) fn value<'de>(&self, rest: &'de [u8]) -> Result<(Head, &'de [u8]), Error> {
        let head = self.head(rest)?;
        Ok((head, &rest[head.header_len()..head.len()]))
    }

    /// The body and the whole length of a value that must be of `kind`.
    #[inline(never)]
    pub(crate) fn body<'de>(
        &self,
        rest: &'de [u8],
        kind: Kind,
    ) -> Result<(&'de [u8], usize), Error> {
        match self.value(rest)? {
            (head, body) if head.kind() == kind => Ok((body, head.len())),
            _ => Err(self.refuse(rest, kind.name())),
        }
    }

    /// The text and the whole length of a string.
    #[cold]
    #[inline(never)]
    pub(super) fn string<'de>(&self, rest: &'de [u8]) -> Result<(&'de str, usize), Error> {
        match self.value(rest)? {
            (head, body) if head.kind() == Kind::String => Ok((self.text(body, rest)?, head.len())),
            _ => Err(self.refuse(rest, Kind::String.name())),
        }
    }

    /// Checks the `body` of the string at `rest`.
    #[inline]
    pub(crate) fn text<'de>(&self, body: &'de [u8], rest: &[u8]) -> Result<&'de str, Error> {
        simdutf8::basic::from_utf8(body).map_err(|_| not_utf8(body).at(self.offset(rest)))
    }

    #[cold]
    pub(super) fn too_deep(&self, rest: &[u8]) -> Error {
        Error::too_deep(self.max_depth).at(self.offset(rest))
    }

    /// The first entry of a dictionary's `rest`, which is not empty. Its key is not checked.
    #[inline(always)]
    pub(crate) fn entry<'de>(&self, rest: &'de [u8]) -> Result<Entry<'de>, Error> {
        Entry::first(rest).ok_or_else(|| self.refuse_entry(rest))
    }

    #[cold]
    pub(super) fn refuse_entry(&self, rest: &[u8]) -> Error {
        match self.string(rest) {
            Ok((key, len)) => self.refuse(&rest[len..], "a value").in_key(key),
            Err(_) => self.refuse_key(rest),
        }
    }

    /// Why the key at `rest` cannot be read.
    #[cold]
    pub(super) fn refuse_key(&self, rest: &[u8]) -> Error {
        let error = match self.value(rest) {
            Ok((head, body)) if head.kind() == Kind::String => not_utf8(body),
            Ok((head, _)) => {
                let message = format!("a key is {} where a string is required", head.kind());
                Error::new(ErrorKind::TypeMismatch, message)
            }
            Err(error) => error,
        };
        error.at(self.offset(rest))
    }

    /// Why the value at `rest` is not what was `expected`: it is damaged, or of another type.
    #[cold]
    #[inline(never)]
    pub(crate) fn refuse(&self, rest: &[u8], expected: &'static str) -> Error {
        match self.head(rest) {
            Ok(head) => Error::mismatch(expected, head.kind()).at(self.offset(rest)),
            Err(error) => error,
        }
    }

    /// Places an error in the value at `rest`, under `key`, which begins with a string value.
    #[cold]
    #[inline(never)]
    pub(crate) fn error_in_key(&self, error: Error, rest: &[u8], key: &[u8]) -> Error {
        error.at(self.offset(rest)).in_wire_key(key)
    }

    /// Places an error in the item at `rest`.
    #[cold]
    #[inline(never)]
    pub(super) fn error_in_item(&self, error: Error, rest: &[u8], index: usize) -> Error {
        error.at(self.offset(rest)).in_index(index)
    }

    #[cold]
    pub(crate) fn repeated_key(&self, rest: &[u8]) -> Error {
        Error::repeated_key(&wire::text_of(rest)).at(self.offset(rest))
    }
}

#[cold]
fn overrun(head: Head, room: usize, offset: usize) -> Error {
    let around = if offset == 0 {
        "the input"
    } else {
        "its document"
    };
    let (kind, len) = (head.kind(), head.exact_len());
    let message = format!("{kind} of {len} bytes runs past {around}, which has {room} left");
    Error::new(ErrorKind::Truncated, message).at(offset)
}

#[cold]
fn not_utf8(body: &[u8]) -> Error {
    let invalid = body.utf8_chunks().next().map(|chunk| chunk.invalid());
    let message = format!(
        "invalid UTF-8 {:02x?} in a string",
        invalid.unwrap_or_default()
    );
    Error::new(ErrorKind::InvalidUtf8, message)
}
