//! Cutting an input into its values.

use std::io::{self, Read};

use bdsp_runtime::{Limits, stream};

use super::Format;
use crate::schema::{Decoded, Typed};
use crate::typed::Plan;
use crate::{Error, ErrorKind, Fidelity, Node, bdp, bdsf, bdsp, beeson, json};

type VisitBytes<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// What becomes of the bytes of a document whose end cannot be found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Damaged {
    Withhold,
    Visit,
}

/// How to read an input.
#[derive(Clone, Copy, Debug)]
pub(super) struct ReadOptions<'a> {
    pub(super) format: Format,
    pub(super) limits: Limits,
    pub(super) beeson: beeson::Options<'a>,
    pub(super) whole_floats: json::WholeFloats,
}

impl<'a> ReadOptions<'a> {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            limits: Limits::DEFAULT,
            beeson: beeson::Options::new(),
            whole_floats: json::WholeFloats::default(),
        }
    }

    pub(super) fn beeson_options(self) -> beeson::Options<'a> {
        self.beeson.with_limits(self.limits)
    }

    /// Calls `visit` with each value.
    pub(super) fn nodes(
        self,
        input: &mut dyn Read,
        visit: &mut dyn FnMut(Node) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let to_node: &dyn Fn(&[u8]) -> _ = match self.format {
            Format::Json => {
                return self.json_values(input, &mut |reader| {
                    let Some(node) = reader.next().transpose()? else {
                        return Ok(false);
                    };
                    visit(node).map_err(|error| reader.locate(error))?;
                    Ok(true)
                });
            }
            Format::Bdsp => &|bytes| bdsp::to_node(bytes, self.limits),
            Format::Bdp => &|bytes| bdp::to_node(bytes, self.limits),
            Format::Bdsf => &|bytes| bdsf::to_node(bytes, self.limits),
            Format::Beeson | Format::BeesonDraft => {
                &|bytes| beeson::to_node(bytes, &self.beeson_options())
            }
        };
        self.binary_values(input, &mut |bytes| visit(to_node(bytes)?))
    }

    /// Calls `visit` with each value, read as the Rust type generated for `typed` would read it.
    pub(super) fn decoded(
        self,
        typed: &Typed<'_>,
        input: &mut dyn Read,
        visit: &mut dyn FnMut(Decoded) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // The other formats go by way of a BDSP record, whose offsets would mean nothing to the user.
        let mut visit_record = |record: &[u8]| {
            let Decoded { node, skipped } = typed.decode(record).map_err(Error::without_place)?;
            visit(Decoded {
                node,
                skipped: skipped.map(Error::without_place),
            })
        };
        let plan = Plan::new(&typed.model, typed.id);
        let value = match self.format {
            Format::Bdsp => return self.records(input, &mut |record| visit(typed.decode(record)?)),
            Format::Json => {
                return self.nodes(input, &mut |node| {
                    visit_record(&bdsp::from_node(&typed.to_wire(&node)?, Fidelity::Exact)?)
                });
            }
            Format::Bdp => bdp::typed::read_typed(&self.read_to_end(input)?, &plan),
            Format::Bdsf => {
                return self.binary_values(input, &mut |file| {
                    visit_record(&bdsf::typed::read_typed(file, &plan, self.limits)?.into_record()?)
                });
            }
            Format::Beeson | Format::BeesonDraft => {
                beeson::typed::read_typed(&self.read_to_end(input)?, &plan, &self.beeson_options())
            }
        };
        visit_record(&value?.into_record()?)
    }

    /// Calls `step`, which reads a value if there is one, until there is none.
    pub(super) fn json_values<R: Read>(
        self,
        input: R,
        step: &mut impl FnMut(&mut json::Reader<R>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let mut reader = json::Reader::with_limits(input, self.limits);
        reader.whole_floats = self.whole_floats;
        if !step(&mut reader)? {
            return Err(json::no_value());
        }
        while step(&mut reader)? {}
        Ok(())
    }

    /// Calls `visit` with the bytes of each value of a binary format.
    pub(super) fn binary_values(
        self,
        input: &mut dyn Read,
        visit: VisitBytes<'_>,
    ) -> Result<(), Error> {
        match self.format {
            Format::Bdsp => self.records(input, visit),
            Format::Bdsf => self.bdsf_files(input, Damaged::Withhold, visit),
            _ => visit(&self.read_to_end(input)?),
        }
    }

    /// Calls `visit` with each BDSP record, and makes the offsets of its errors count from the start of the input.
    fn records(self, input: &mut dyn Read, visit: VisitBytes<'_>) -> Result<(), Error> {
        let mut reader = stream::Reader::with_limits(input, self.limits);
        let (mut count, mut offset) = (0, 0_usize);
        while let Some(record) = reader.read_bytes()? {
            count += 1;
            visit(record).map_err(|error| error.shifted(offset).in_record(count))?;
            offset = offset.saturating_add(record.len());
        }
        if count == 0 {
            Err(json::no_value().at_offset(0))
        } else {
            Ok(())
        }
    }

    /// Calls `visit` with each BDSF file: any number that hold one document, or one that holds several.
    pub(super) fn bdsf_files(
        self,
        input: &mut dyn Read,
        damaged: Damaged,
        visit: VisitBytes<'_>,
    ) -> Result<(), Error> {
        let mut start = Vec::new();
        let is_stream = is_bdsf_stream(&mut start, input)?;
        let input = &mut start.chain(input);
        if !is_stream {
            return visit(&self.read_to_end(input)?);
        }
        let mut reader = bdsf::Reader::with_limits(input, self.limits);
        loop {
            let locate = reader.locator();
            match reader.read_bytes() {
                Ok(Some(file)) => visit(file).map_err(locate)?,
                Ok(None) => return Ok(()),
                Err(error) => {
                    let is_damage = !matches!(error.kind(), ErrorKind::Io | ErrorKind::TooLong);
                    if is_damage && damaged == Damaged::Visit {
                        visit(reader.unread()).map_err(locate)?;
                    }
                    return Err(error);
                }
            }
        }
    }

    /// All of the input.
    pub(super) fn read_to_end(self, input: &mut dyn Read) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.fill(&mut bytes, usize::MAX, input)?;
        Ok(bytes)
    }

    /// Reads until `bytes` has this length or the input ends. Memory grows as bytes arrive, and not past the limit.
    pub(super) fn fill(
        self,
        bytes: &mut Vec<u8>,
        len: usize,
        input: &mut dyn Read,
    ) -> Result<(), Error> {
        const FIRST_STEP: usize = 64 * 1024;
        let len = len.min(self.limits.record_len().saturating_add(1));
        while bytes.len() < len {
            let step = bytes.len().max(FIRST_STEP).min(len - bytes.len());
            bytes.try_reserve_exact(step).map_err(io::Error::from)?;
            if input.take(step as u64).read_to_end(bytes)? < step {
                break;
            }
        }
        if bytes.len() > self.limits.record_len() {
            Err(Error::too_long(self.limits))
        } else {
            Ok(())
        }
    }
}

/// Whether BDSF is in the form that can be laid end to end. If `start` is empty, this reads the first byte into it.
pub(super) fn is_bdsf_stream(start: &mut Vec<u8>, rest: &mut dyn Read) -> io::Result<bool> {
    rest.take(start.is_empty().into()).read_to_end(start)?;
    Ok(bdsf::Layout::of(start) == Some(bdsf::Layout::Single))
}
