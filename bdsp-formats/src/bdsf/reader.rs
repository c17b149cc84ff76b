//! Documents one after another, as they come over a network.

use std::io::{self, BufRead, BufReader, Read};
use std::mem;

use bdsp_runtime::Limits;

use super::Dictionary;
use super::chunk::PrefixCrcs;
use super::end_finder::{EndFinder, Received, Stop};
use super::file::single_document;
use super::read::malformed_at;
use crate::{Error, ErrorKind};

const READ_LEN: usize = 64 * 1024;

/// Reads files of one document laid end to end, which is how BDSF goes over a network. It buffers its input.
///
/// A document is given as soon as its last byte has come, unless it holds an image: nothing marks an image's end, so
/// the reader waits until the bytes after it cannot be one more chunk.
///
/// Offsets in errors count from the start of the stream. After an I/O error such as a time-out, the next call takes up
/// the same document. After a document with a bad value, the next can still be read. After one whose end cannot be
/// found, each call fails.
///
/// ```
/// use bdsp_formats::bdsf::{Dictionary, File, Reader};
///
/// let ping = Dictionary::from_iter([("ping", 1_u8)]);
/// let stream = File::Single(ping.clone()).to_vec()?.repeat(2);
///
/// let mut reader = Reader::new(&stream[..]);
/// while let Some(document) = reader.read()? {
///     assert_eq!(document, ping);
/// }
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    source: BufReader<R>,
    limits: Limits,
    received: Received,
    /// Where the next document begins in `received`.
    start: usize,
    /// Where it begins in the stream.
    offset: usize,
    /// How many documents came before it.
    count: u64,
    /// Its length and [`EndFinder::unsound_chunk_end`], once known. `finder` is then on the document after it.
    found: Option<(usize, Option<usize>)>,
    finder: EndFinder,
}

impl<R: Read> Reader<R> {
    /// A reader with the default limits.
    pub fn new(source: R) -> Self {
        Self::with_limits(source, Limits::DEFAULT)
    }

    /// A reader that bounds nesting, and the length of one document, by `limits`.
    pub fn with_limits(source: R, limits: Limits) -> Self {
        Self {
            source: BufReader::with_capacity(READ_LEN, source),
            limits,
            received: Received::default(),
            start: 0,
            offset: 0,
            count: 0,
            found: None,
            finder: EndFinder::new(),
        }
    }

    /// The next document, or `None` at a clean end.
    pub fn read(&mut self) -> Result<Option<Dictionary>, Error> {
        let (locate, limits) = (self.locator(), self.limits);
        let parse = |file| single_document(file, limits)?.document();
        self.read_bytes()?.map(parse).transpose().map_err(locate)
    }

    /// The next document as a file, for [`from_slice`](super::from_slice). Its values have not been checked.
    pub fn read_bytes(&mut self) -> Result<Option<&[u8]>, Error> {
        let Some(len) = self.next_len().map_err(self.locator())? else {
            return Ok(None);
        };
        self.start += len;
        self.offset = self.offset.saturating_add(len);
        self.count += 1;
        Ok(Some(&self.received.bytes[self.start - len..self.start]))
    }

    /// Places an error about the next document in the stream. A lone document is a plain file, so the first has no number.
    pub(crate) fn locator(&self) -> impl Fn(Error) -> Error + use<R> {
        let (offset, count) = (self.offset, self.count);
        move |error| match count {
            0 => error,
            _ => error.shifted(offset).in_record(count + 1),
        }
    }

    /// What has arrived and has not been given out.
    pub(crate) fn unread(&self) -> &[u8] {
        &self.received.bytes[self.start..]
    }

    fn next_len(&mut self) -> Result<Option<usize>, Error> {
        let (len, unsound_chunk_end) = match self.found {
            Some(found) => found,
            None => match self.find_end(0)? {
                Ok(len) => {
                    let finished = mem::replace(&mut self.finder, EndFinder::new());
                    *self.found.insert((len, finished.unsound_chunk_end()))
                }
                Err(_) if self.unread().is_empty() => return Ok(None),
                Err(Stop::TooLong) => return Err(Error::too_long(self.limits).at_offset(0)),
                Err(Stop::NeedsMore | Stop::Damaged) => return Err(self.damage()),
            },
        };
        // Only what follows tells a document that ends with an image from one whose image is broken.
        if let Some(end) = unsound_chunk_end
            && self.find_end(len)?.is_err()
            && self.unread().len() > len
        {
            return Err(if end > self.limits.record_len() {
                Error::too_long(self.limits).at_offset(0)
            } else {
                malformed_at(
                    len,
                    "an image is followed by neither a whole chunk nor a whole document",
                )
            });
        }
        self.found = None;
        Ok(Some(len))
    }

    /// Reads until the finder, whose document begins after `before` unread bytes, can go no further.
    fn find_end(&mut self, before: usize) -> io::Result<Result<usize, Stop>> {
        loop {
            let start = self.start + before;
            match self.finder.find_end(&mut self.received, start, self.limits) {
                Err(Stop::NeedsMore) if !self.received.is_complete => self.receive()?,
                outcome => return Ok(outcome),
            }
        }
    }

    fn receive(&mut self) -> io::Result<()> {
        let Received {
            bytes,
            crcs,
            is_complete,
        } = &mut self.received;
        // Waiting until half is used up keeps the bytes that are moved, and summed again, linear in the stream.
        if self.start > bytes.len() / 2 {
            bytes.drain(..mem::take(&mut self.start));
            *crcs = PrefixCrcs::default();
        }
        let available = match self.source.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            available => available?,
        };
        let len = available.len();
        if bytes.capacity() - bytes.len() < len {
            // Doubling, but not far past the limit.
            let to_limit = self.limits.record_len().saturating_sub(bytes.len());
            bytes.try_reserve_exact(to_limit.clamp(bytes.len() / 8, bytes.len()) + READ_LEN)?;
        }
        bytes.extend_from_slice(available);
        *is_complete = len == 0;
        self.source.consume(len);
        Ok(())
    }

    /// What is wrong with a document whose end cannot be found.
    fn damage(&self) -> Error {
        let checked = single_document(self.unread(), self.limits).and_then(|parser| parser.check());
        checked.err().unwrap_or_else(|| {
            Error::new(ErrorKind::Malformed, "the document has no end").at_offset(0)
        })
    }
}
