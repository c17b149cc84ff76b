//! A file to read, in any format.

use std::io::{Read, Seek, Write};

use bdsp_runtime::{Limits, Path};

use super::format::bdspack_len;
use super::reading::{ReadOptions, is_bdsf_stream};
use super::{Finding, Format, Summary, Target, inspect, pipeline};
use crate::beeson::{self, Store};
use crate::schema::Typed;
use crate::{Error, Node, bdp, bdsf, bdsp};

/// Enough for the longest signature, which is draft BeeSon's.
const SIGNATURE_LEN: u64 = 64;

/// A file to read, in any format. It buffers its input, and an input with no value in it is an error.
#[derive(Debug)]
pub struct Source<'a, R> {
    /// What detection has read ahead.
    start: Vec<u8>,
    rest: R,
    reading: ReadOptions<'a>,
}

impl<'a, R: Read> Source<'a, R> {
    /// A file of a known format.
    pub fn new(reader: R, format: Format) -> Self {
        Self {
            start: Vec::new(),
            rest: reader,
            reading: ReadOptions::new(format),
        }
    }

    /// A file whose content tells its format. Content that fits none is taken for damaged BDSP.
    ///
    /// Give the file's length if you know it. It spares reading ahead where BDP and BDSP begin alike.
    pub fn detect(mut reader: R, len: Option<u64>) -> Result<Self, Error> {
        let mut start = Vec::new();
        reader
            .by_ref()
            .take(SIGNATURE_LEN)
            .read_to_end(&mut start)?;
        if let (None, Some(needed)) = (len, bdspack_len(&start)) {
            let ahead = needed.min(Limits::DEFAULT.record_len() as u64);
            reader.by_ref().take(ahead).read_to_end(&mut start)?;
        }
        let format = Format::of(&start, len.unwrap_or(start.len() as u64));
        Ok(Self {
            start,
            ..Self::new(reader, format)
        })
    }

    /// The format that it is read as.
    pub fn format(&self) -> Format {
        self.reading.format
    }

    /// Bounds nesting, and the bytes of one value: a record of a stream, or a whole file of the other formats.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.reading.limits = limits;
        self
    }

    /// Finds superBeeSon tables in `store`.
    #[must_use]
    pub fn with_store(mut self, store: &'a dyn Store) -> Self {
        self.reading.beeson = self.reading.beeson.with_store(store);
        self
    }

    /// Calls `visit` with each value. An error from `visit` gains the line or the record that it is about.
    pub fn for_each(self, mut visit: impl FnMut(Node) -> Result<(), Error>) -> Result<(), Error> {
        self.reading
            .nodes(&mut self.start.chain(self.rest), &mut visit)
    }

    /// Writes every value to `out`, which is flushed whenever more input is needed. Give it a buffered writer.
    pub fn convert(self, target: &Target<'_>, mut out: impl Write) -> Result<(), Error> {
        let input = &mut self.start.chain(self.rest);
        pipeline::run(self.reading, None, input, target, &mut out).map(drop)
    }

    /// Like [`convert`](Self::convert), but reads each value as the Rust type generated for `typed` would.
    pub fn convert_as(
        self,
        typed: &Typed<'_>,
        target: &Target<'_>,
        mut out: impl Write,
    ) -> Result<Summary, Error> {
        let input = &mut self.start.chain(self.rest);
        pipeline::run(self.reading, Some(typed), input, target, &mut out)
    }

    /// Calls `visit` with what each value has at `path`. A value that has nothing there is an error.
    pub fn get(
        self,
        path: &Path,
        mut visit: impl FnMut(&Node) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (reading, input) = (self.reading, &mut self.start.chain(self.rest));
        let get: &dyn Fn(&[u8]) -> _ = match reading.format {
            Format::Json => return reading.nodes(input, &mut |node| visit(node.find(path)?)),
            Format::Bdsp => &|bytes| bdsp::get(bytes, path, reading.limits),
            Format::Bdp => &|bytes| bdp::get(bytes, path, reading.limits),
            Format::Bdsf => &|bytes| bdsf::get(bytes, path, reading.limits),
            Format::Beeson | Format::BeesonDraft => {
                &|bytes| beeson::get(bytes, path, &reading.beeson_options())
            }
        };
        reading.binary_values(input, &mut |bytes| visit(&get(bytes)?))
    }

    /// Like [`get`](Self::get), but reads only one entry of BDP, or the index and one document of BDSF.
    pub fn seek_and_get(
        mut self,
        path: &Path,
        mut visit: impl FnMut(&Node) -> Result<(), Error>,
    ) -> Result<(), Error>
    where
        R: Seek,
    {
        match self.format() {
            Format::Bdp => visit(&bdp::get_from(self.rest, path, self.reading.limits)?),
            Format::Bdsf if !is_bdsf_stream(&mut self.start, &mut self.rest)? => {
                visit(&bdsf::get_from(self.rest, path, self.reading.limits)?)
            }
            _ => self.get(path, visit),
        }
    }

    /// Tells `visit` of each piece of a binary file, as far as it is sound, and then of the damage, which it also returns.
    pub fn inspect(
        self,
        mut visit: impl FnMut(Finding<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        inspect::run(self.reading, &mut self.start.chain(self.rest), &mut visit)
    }
}
