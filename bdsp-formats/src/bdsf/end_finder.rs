//! Finding where a document ends in bytes that are still arriving.

use bdsp_runtime::Limits;

use super::chunk::{self, PrefixCrcs};
use super::types::{END, Type};

/// The bytes of a stream that have arrived.
#[derive(Debug, Default)]
pub(super) struct Received {
    pub(super) bytes: Vec<u8>,
    pub(super) crcs: PrefixCrcs,
    /// Whether the stream ends with these bytes.
    pub(super) is_complete: bool,
}

/// Why an [`EndFinder`] has not reached the end of its document.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    NeedsMore,
    TooLong,
    /// The parser can say what is wrong.
    Damaged,
}

#[derive(Clone, Copy, Debug)]
enum Expected {
    Zero,
    /// A value, and before it its type unless that is known.
    Value(Option<Type>),
    Items(Option<Type>),
    Entries(Option<Type>),
    MoreChunks,
}

/// A search for the end of one file of one document. It checks only what it must, and carries on when more has come.
#[derive(Debug)]
pub(super) struct EndFinder {
    len: usize,
    /// What is still to come, the nearest last.
    expected: Vec<Expected>,
    /// The end of the farthest chunk that began with `00` and was not sound.
    unsound_chunk_end: usize,
}

impl EndFinder {
    pub(super) fn new() -> Self {
        Self {
            len: 0,
            expected: vec![Expected::Entries(None), Expected::Zero, Expected::Zero],
            unsound_chunk_end: 0,
        }
    }

    /// Where a chunk would have ended whose length was taken for the marks that close the document.
    ///
    /// An image that is cut short or damaged looks like this, and so does a sound one with a document after it.
    pub(super) fn unsound_chunk_end(&self) -> Option<usize> {
        Some(self.unsound_chunk_end).filter(|&end| end > self.len)
    }

    /// The length of the file that begins at `start`.
    pub(super) fn find_end(
        &mut self,
        received: &mut Received,
        start: usize,
        limits: Limits,
    ) -> Result<usize, Stop> {
        while self.len <= limits.record_len() {
            let Some(&next) = self.expected.last() else {
                return Ok(self.len);
            };
            // The containers that are open, then a value and its key.
            if self.expected.len() > limits.depth().saturating_add(2) {
                return Err(Stop::Damaged);
            }
            let rest = received.bytes.get(start + self.len..);
            let rest = rest.ok_or(Stop::NeedsMore)?;
            match next {
                Expected::Value(Some(Type::Png)) => {
                    let len = self.chunk_len(received, start, limits)?;
                    self.step(len.ok_or(Stop::Damaged)?, &[Expected::MoreChunks]);
                }
                Expected::MoreChunks => match self.chunk_len(received, start, limits)? {
                    Some(len) => self.len += len,
                    None => self.step(0, &[]),
                },
                _ => self.step_by_bytes(next, rest)?,
            }
        }
        Err(Stop::TooLong)
    }

    fn step_by_bytes(&mut self, next: Expected, rest: &[u8]) -> Result<(), Stop> {
        use Expected::{Entries, Items, Value, Zero};

        let first = *rest.first().ok_or(Stop::NeedsMore)?;
        let code = Type::from_code(first).ok_or(Stop::Damaged);
        match next {
            Zero | Items(_) | Entries(_) if first == END => self.step(1, &[]),
            Zero | Items(Some(Type::Null)) | Expected::MoreChunks => return Err(Stop::Damaged),
            Items(declared) => self.expected.push(Value(declared)),
            Entries(declared) => self.expected.extend([Value(declared), Value(None)]),
            Value(None) => self.step(1, &[Value(Some(code?))]),
            Value(Some(Type::Array)) => self.step(0, &[Items(None)]),
            Value(Some(Type::Dictionary)) => self.step(0, &[Entries(None)]),
            Value(Some(Type::TypedArray)) => self.step(1, &[Items(Some(code?))]),
            Value(Some(Type::TypedDictionary)) => self.step(1, &[Entries(Some(code?))]),
            Value(Some(ty)) => match ty.width() {
                Some(width) => self.step(width, &[]),
                None => match rest.iter().position(|&byte| byte == END) {
                    Some(len) => self.step(len + 1, &[]),
                    None => self.len += rest.len(),
                },
            },
        }
        Ok(())
    }

    /// Passes `len` bytes of what was expected, which leaves `rest` of it to come.
    fn step(&mut self, len: usize, rest: &[Expected]) {
        self.len += len;
        self.expected.pop();
        self.expected.extend(rest);
    }

    /// The length of the next chunk of an image, or `None` where the image ends.
    fn chunk_len(
        &mut self,
        received: &mut Received,
        start: usize,
        limits: Limits,
    ) -> Result<Option<usize>, Stop> {
        let rest = &received.bytes[start + self.len..];
        let Some(len) = chunk::announced_len(rest) else {
            return Ok(None);
        };
        let end = self.len.saturating_add(len);
        let is_allowed = end <= limits.record_len();
        let needed = if is_allowed { len } else { chunk::HEAD_LEN };
        if rest.len() < needed && !received.is_complete {
            return Err(Stop::NeedsMore);
        }
        let at = start + self.len;
        if is_allowed && received.crcs.chunk_end(&received.bytes, at).is_some() {
            return Ok(Some(len));
        }
        if rest.first() == Some(&END) {
            self.unsound_chunk_end = self.unsound_chunk_end.max(end);
        }
        Ok(None)
    }
}
