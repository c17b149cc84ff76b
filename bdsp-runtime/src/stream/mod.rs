//! Record streams over `std::io`: roots laid end to end, with nothing between them.
//!
//! ```
//! use bdsp_runtime::stream::{Reader, Writer};
//!
//! let mut writer = Writer::new(Vec::new());
//! writer.write(&("north", 21.5))?;
//! writer.write(&("south", 19.0))?;
//! let file = writer.into_inner();
//!
//! let mut reader = Reader::new(&file[..]);
//! while let Some((sensor, degrees)) = reader.read::<(&str, f64)>()? {
//!     println!("{sensor}: {degrees}");
//! }
//! # Ok::<(), bdsp_runtime::Error>(())
//! ```

#[cfg(feature = "tokio")]
mod codec;

use alloc::{format, vec::Vec};
use std::io::{self, BufRead, BufReader, Read, Write};

#[cfg(feature = "tokio")]
pub use self::codec::Codec;
use crate::{Decode, Encode, Error, ErrorKind, Head, Limits};

/// Writes records one after another.
///
/// Each record is one `write_all`, so wrap a file in a `BufWriter` if records are small.
#[derive(Debug)]
pub struct Writer<W> {
    inner: W,
    record: Vec<u8>,
    records: u64,
}

impl<W: Write> Writer<W> {
    /// Writes to `inner`.
    pub fn new(inner: W) -> Self {
        Self {
            inner,
            record: Vec::new(),
            records: 0,
        }
    }

    /// Writes one record. If it cannot be encoded, none of it is written.
    pub fn write<T: Encode + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let number = self.records + 1;
        self.record.clear();
        crate::append(value, &mut self.record).map_err(|error| error.in_record(number))?;
        self.inner
            .write_all(&self.record)
            .map_err(|error| Error::from(error).in_record(number))?;
        self.records = number;
        Ok(())
    }

    /// Flushes the writer under this one.
    pub fn flush(&mut self) -> Result<(), Error> {
        Ok(self.inner.flush()?)
    }

    /// Gives back the writer under this one.
    pub fn into_inner(self) -> W {
        self.inner
    }
}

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
    place: Place,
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
            place: Place::default(),
        }
    }

    /// Decodes the next record, which may borrow from this reader. Gives `None` at a clean end.
    pub fn read<'a, T: Decode<'a>>(&'a mut self) -> Result<Option<T>, Error> {
        if self.read_bytes()?.is_none() {
            return Ok(None);
        }
        let result = crate::from_slice_with(&self.record, self.limits);
        result.map(Some).map_err(|error| self.place.locate(error))
    }

    /// The bytes of the next record, of which only the root's header has been checked.
    pub fn read_bytes(&mut self) -> Result<Option<&[u8]>, Error> {
        if core::mem::take(&mut self.is_whole) {
            self.place.advance(self.record.len());
            self.record.clear();
        }
        self.is_whole = self.fill().map_err(|error| self.place.locate(error))?;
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

/// Where the current record of a stream begins.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    records: u64,
    offset: usize,
}

impl Place {
    pub(crate) fn advance(&mut self, len: usize) {
        self.records += 1;
        self.offset = self.offset.saturating_add(len);
    }

    pub(crate) fn locate(self, error: Error) -> Error {
        error.at(0).shifted(self.offset).in_record(self.records + 1)
    }
}

/// The length of the record that begins with `start`, once that holds its whole header.
#[inline]
pub(crate) fn record_len(start: &[u8], limits: Limits) -> Result<Option<usize>, Error> {
    let Some(&magic) = start.first() else {
        return Ok(None);
    };
    let header_len =
        crate::wire::nested_form(magic).map(|magic| crate::wire::header_len(magic & 3));
    if header_len.is_some_and(|len| start.len() < len) {
        return Ok(None);
    }
    let (len, limit) = (Head::read_root(start)?.len(), limits.record_len());
    if len > limit {
        let message = format!("a record of {len} bytes is past the limit of {limit}");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(Some(len))
}

pub(crate) fn cut_short(read: usize, len: Option<usize>) -> Error {
    let message = match len {
        Some(len) => format!("the stream ends after {read} of the record's {len} bytes"),
        None => "the stream ends inside the record's header".into(),
    };
    Error::new(ErrorKind::Truncated, message)
}
