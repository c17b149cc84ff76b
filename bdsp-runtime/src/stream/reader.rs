//! Reading records from `std::io`.

use alloc::vec::Vec;
use std::io::{self, BufRead, BufReader, Read};

use super::framing::{Position, cut_short, record_len};
use crate::{Decode, Error, Limits};

/// Reads records one after another. It buffers, and reads no further than it must to finish one.
///
/// An error names the record, and its offset counts from the start of the stream. After a record
/// that does not decode, the next can still be read. After an I/O error such as a time-out, the
/// next call takes up the same record. After one whose header is bad or too large, each call fails.
#[derive(Debug)]
pub struct Reader<R> {
    inner: BufReader<R>,
    limits: Limits,
    record: Vec<u8>,
    /// Whether `record` is whole, and so was given out already.
    is_whole: bool,
    position: Position,
}

impl<R: Read> Reader<R> {
    /// Reads from `inner` under the default limits.
    pub fn new(inner: R) -> Self {
        Self::with_limits(inner, Limits::DEFAULT)
    }

    /// Reads from `inner` under the given limits.
    pub fn with_limits(inner: R, limits: Limits) -> Self {
        Self {
            inner: BufReader::with_capacity(64 << 10, inner),
            limits,
            record: Vec::new(),
            is_whole: false,
            position: Position::default(),
        }
    }

    /// Decodes the next record, which may borrow from this reader. Gives `None` at a clean end.
    pub fn read<'a, T: Decode<'a>>(&'a mut self) -> Result<Option<T>, Error> {
        if self.read_bytes()?.is_none() {
            return Ok(None);
        }
        let result = crate::from_slice_with(&self.record, self.limits);
        result
            .map(Some)
            .map_err(|error| self.position.locate(error))
    }

    /// Decodes the next record into `place`, as [`from_slice_into`](crate::from_slice_into) does.
    /// Gives `false` at a clean end, and then leaves `place` as it is.
    ///
    /// ```
    /// # let file = [bdsp_runtime::to_vec(&["north"])?, bdsp_runtime::to_vec(&["south"])?].concat();
    /// let mut reader = bdsp_runtime::stream::Reader::new(&file[..]);
    /// let mut names = Vec::<String>::new();
    /// while reader.read_into(&mut names)? {
    ///     println!("{names:?}");
    /// }
    /// # assert_eq!(names, ["south"]);
    /// # Ok::<(), bdsp_runtime::Error>(())
    /// ```
    pub fn read_into<'a, T: Decode<'a>>(&'a mut self, place: &mut T) -> Result<bool, Error> {
        if self.read_bytes()?.is_none() {
            return Ok(false);
        }
        let result = crate::from_slice_into_with(&self.record, place, self.limits);
        result
            .map(|()| true)
            .map_err(|error| self.position.locate(error))
    }

    /// The bytes of the next record, of which only the root's header has been checked.
    pub fn read_bytes(&mut self) -> Result<Option<&[u8]>, Error> {
        if core::mem::take(&mut self.is_whole) {
            self.position.advance(self.record.len());
            self.record.clear();
        }
        self.is_whole = self.fill().map_err(|error| self.position.locate(error))?;
        Ok(self.is_whole.then_some(&self.record))
    }

    /// Iterates over records that borrow nothing. It ends after the first error.
    pub fn records<T: for<'de> Decode<'de>>(self) -> impl Iterator<Item = Result<T, Error>> {
        let mut reader = Some(self);
        core::iter::from_fn(move || {
            let record = reader.as_mut()?.read().transpose()?;
            Some(record.inspect_err(|_| reader = None))
        })
    }

    /// Reads until the record is whole. Memory grows as bytes arrive, never from its stated size.
    fn fill(&mut self) -> Result<bool, Error> {
        loop {
            let len = record_len(&self.record, self.limits)?;
            if len == Some(self.record.len()) {
                return Ok(true);
            }
            let available = match self.inner.fill_buf() {
                Ok([]) if self.record.is_empty() => return Ok(false),
                Ok([]) => return Err(cut_short(self.record.len(), len)),
                Ok(available) => available,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            };
            let wanted = len.map_or(1, |len| len - self.record.len());
            let taken = wanted.min(available.len());
            if self.record.capacity() - self.record.len() < taken {
                // Doubling, but not past the record's end, which would waste up to half the limit.
                let more = self.record.len().max(taken).min(wanted).max(8);
                self.record
                    .try_reserve_exact(more)
                    .map_err(|_| io::Error::from(io::ErrorKind::OutOfMemory))?;
            }
            self.record.extend_from_slice(&available[..taken]);
            self.inner.consume(taken);
        }
    }
}
