//! Reading a package from a stream.

use std::io::{self, Read, Seek, SeekFrom};

use bdsp_runtime::Limits;

use super::error::{in_entry, truncated};
use super::package_type::{HEADER_LEN, read_length};
use super::{PackageType, Width};
use crate::{Error, ErrorKind};

/// Reads a package an entry at a time. It holds only the current name, so a value can be larger than memory.
///
/// It makes small reads: give it a [`BufReader`](io::BufReader) rather than a bare file.
///
/// ```
/// use bdsp_formats::bdp::Reader;
///
/// let mut reader = Reader::new(&b"BDP\x11\x01a\x03one\x01b\x03two"[..])?;
/// let mut wanted = Vec::new();
/// while let Some(mut entry) = reader.next_entry()? {
///     if entry.name() == b"b" {
///         std::io::copy(&mut entry, &mut wanted)?;
///     }
/// }
/// assert_eq!(wanted, b"two");
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    source: R,
    seeker: Option<Seeker<R>>,
    package_type: PackageType,
    limits: Limits,
    position: u64,
    name: Vec<u8>,
    value_start: u64,
    value_len: u64,
    /// Set by an error, after which the place of the next entry is unknown.
    lost: bool,
}

/// What a source that can seek adds.
#[derive(Debug)]
struct Seeker<R> {
    package_len: u64,
    advance: fn(&mut R, i64) -> io::Result<()>,
}

impl<R: Read + Seek> Reader<R> {
    /// Like [`new`](Self::new), but seeks past the values that are not read, and knows at once of one that is cut short.
    pub fn seekable(mut source: R) -> Result<Self, Error> {
        let start = source.stream_position()?;
        let package_len = source.seek(SeekFrom::End(0))?.saturating_sub(start);
        source.seek(SeekFrom::Start(start))?;
        Ok(Self {
            seeker: Some(Seeker {
                package_len,
                advance: R::seek_relative,
            }),
            ..Self::new(source)?
        })
    }
}

impl<R: Read> Reader<R> {
    /// Reads the header of the package that fills the rest of `source`.
    pub fn new(mut source: R) -> Result<Self, Error> {
        let package_type = PackageType::from_header(&read_up_to(&mut source, HEADER_LEN as u64)?)?;
        let position = HEADER_LEN as u64;
        Ok(Self {
            source,
            seeker: None,
            package_type,
            limits: Limits::DEFAULT,
            position,
            name: Vec::new(),
            value_start: position,
            value_len: 0,
            lost: false,
        })
    }

    /// Sets the limits. That on a record's length holds for each name, and for [`Entry::into_vec`].
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The sizes of the package's lengths.
    pub fn package_type(&self) -> PackageType {
        self.package_type
    }

    /// The next entry, or `None` where the package ends. Whatever is left of the last value is skipped.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_, R>>, Error> {
        if self.lost {
            return Err(Error::new(
                ErrorKind::Malformed,
                "the package cannot be read past an earlier error",
            ));
        }
        let found = self.advance().inspect_err(|_| self.lost = true)?;
        Ok(found.then_some(Entry { reader: self }))
    }

    /// Gives the source back.
    pub fn into_inner(self) -> R {
        self.source
    }

    /// Moves to the start of the next value, if there is one.
    fn advance(&mut self) -> Result<bool, Error> {
        self.skip_value().map_err(in_entry(&self.name))?;
        let name_width = self.package_type.name_width();
        let length = read_up_to(&mut self.source, name_width.bytes() as u64)?;
        if length.is_empty() {
            return Ok(false);
        }
        self.count("a length", name_width.bytes() as u64, &length)?;
        self.name = self.read_whole("a name", read_length(&length))?;
        self.open_value(self.package_type.value_width())
            .map_err(in_entry(&self.name))?;
        Ok(true)
    }

    fn open_value(&mut self, width: Width) -> Result<(), Error> {
        let length = read_up_to(&mut self.source, width.bytes() as u64)?;
        self.count("a length", width.bytes() as u64, &length)?;
        (self.value_start, self.value_len) = (self.position, read_length(&length));
        self.check_room("a value", self.value_len)
    }

    fn value_left(&self) -> u64 {
        self.value_len - (self.position - self.value_start)
    }

    fn skip_value(&mut self) -> Result<(), Error> {
        let left = self.value_left();
        if let (Some(seeker), Ok(distance)) = (&self.seeker, i64::try_from(left)) {
            (seeker.advance)(&mut self.source, distance)?;
            self.position += left;
        } else {
            self.position += io::copy(&mut self.source.by_ref().take(left), &mut io::sink())?;
        }
        self.check_value_ended()
    }

    fn check_value_ended(&self) -> Result<(), Error> {
        match self.value_left() {
            0 => Ok(()),
            left => Err(truncated(
                "a value",
                self.value_len,
                self.value_len - left,
                self.value_start,
            )),
        }
    }

    fn read_whole(&mut self, what: &str, len: u64) -> Result<Vec<u8>, Error> {
        self.check_room(what, len)?;
        self.check_limit(what, len)?;
        let bytes = read_up_to(&mut self.source, len)?;
        self.count(what, len, &bytes)?;
        Ok(bytes)
    }

    /// Moves past `bytes`, which should be `len` long.
    fn count(&mut self, what: &str, len: u64, bytes: &[u8]) -> Result<(), Error> {
        if (bytes.len() as u64) < len {
            return Err(truncated(what, len, bytes.len() as u64, self.position));
        }
        self.position += len;
        Ok(())
    }

    fn check_room(&self, what: &str, len: u64) -> Result<(), Error> {
        match self
            .seeker
            .as_ref()
            .map(|seeker| seeker.package_len.saturating_sub(self.position))
        {
            Some(left) if left < len => Err(truncated(what, len, left, self.position)),
            _ => Ok(()),
        }
    }

    fn check_limit(&self, what: &str, len: u64) -> Result<(), Error> {
        let limit = self.limits.record_len();
        if len <= limit as u64 {
            return Ok(());
        }
        let message = format!("{what} of {len} bytes is longer than the limit of {limit}");
        Err(Error::new(ErrorKind::TooLong, message)
            .at_offset(self.position.try_into().unwrap_or(usize::MAX)))
    }
}

/// Memory grows as bytes arrive, whatever `len` claims.
fn read_up_to(source: &mut impl Read, len: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(len).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// An entry of a [`Reader`]. Reading it gives its value; a value that is cut short fails with [`io::ErrorKind::UnexpectedEof`].
#[derive(Debug)]
pub struct Entry<'r, R> {
    reader: &'r mut Reader<R>,
}

impl<R: Read> Entry<'_, R> {
    /// The name: any bytes.
    pub fn name(&self) -> &[u8] {
        &self.reader.name
    }

    /// The length that the package announces for the whole value.
    pub fn value_len(&self) -> u64 {
        self.reader.value_len
    }

    /// Reads what is left of the value into memory, within the reader's limits.
    pub fn into_vec(mut self) -> Result<Vec<u8>, Error> {
        self.reader
            .check_limit("a value", self.reader.value_left())
            .map_err(in_entry(self.name()))?;
        let mut bytes = Vec::new();
        self.copy_to(&mut bytes).map_err(in_entry(self.name()))?;
        Ok(bytes)
    }

    /// Like [`io::copy`], but a value that is cut short keeps its own kind of error.
    pub(super) fn copy_to(&mut self, out: &mut impl io::Write) -> Result<(), Error> {
        io::copy(&mut Available(self.reader), out)?;
        self.reader.check_value_ended()
    }
}

impl<R: Read> Read for Entry<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = Available(self.reader).read(buffer)?;
        if count == 0 && !buffer.is_empty() {
            let ended = self
                .reader
                .check_value_ended()
                .map_err(in_entry(self.name()));
            ended.map_err(|error| io::Error::new(io::ErrorKind::UnexpectedEof, error))?;
        }
        Ok(count)
    }
}

/// As much of the current value as the source has.
struct Available<'r, R>(&'r mut Reader<R>);

impl<R: Read> Read for Available<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.0.value_left();
        let count = self.0.source.by_ref().take(left).read(buffer)?;
        self.0.position += count as u64;
        Ok(count)
    }
}
