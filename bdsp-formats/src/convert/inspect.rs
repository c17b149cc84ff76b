//! Each format's spans, joined to their bytes.

use std::io::{BufReader, Read};

use bdsp_runtime::Head;

use super::Format;
use super::reading::{Damaged, ReadOptions};
use crate::{Error, ErrorKind, Span, bdp, bdsf, bdsp, beeson};

/// What [`Source::inspect`](super::Source::inspect) finds at one place in a file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Finding<'a> {
    /// A piece that is sound.
    Piece {
        /// Where it lies, and what it means.
        span: &'a Span,
        /// Its bytes.
        bytes: &'a [u8],
    },
    /// The place where the file goes wrong. Nothing comes after this.
    Damage {
        /// Where the damage starts.
        offset: usize,
        /// The bytes from there on, as far as they have been read.
        bytes: &'a [u8],
        /// The cause.
        message: &'a str,
    },
}

type Visit<'a> = &'a mut dyn FnMut(Finding<'_>) -> Result<(), Error>;

pub(super) fn run(
    reading: ReadOptions<'_>,
    input: &mut dyn Read,
    visit: Visit<'_>,
) -> Result<(), Error> {
    match reading.format {
        Format::Json => Err(Error::new(
            ErrorKind::Unsupported,
            "this is JSON, and only binary formats can be inspected",
        )),
        Format::Bdsp => records(reading, &mut BufReader::new(input), visit),
        Format::Bdp => walk(&reading.read_to_end(input)?, 0, bdp::inspect, visit),
        Format::Bdsf => {
            let mut offset = 0_usize;
            reading.bdsf_files(input, Damaged::Visit, &mut |file| {
                walk(file, offset, bdsf::inspect, visit)?;
                offset = offset.saturating_add(file.len());
                Ok(())
            })
        }
        Format::Beeson | Format::BeesonDraft => walk(
            &reading.read_to_end(input)?,
            0,
            |bytes, spans| beeson::inspect(bytes, &reading.beeson_options(), spans),
            visit,
        ),
    }
}

/// Walks each BDSP record. The runtime's stream reader would not give the bytes of one that is cut short.
fn records(reading: ReadOptions<'_>, input: &mut dyn Read, visit: Visit<'_>) -> Result<(), Error> {
    const LONGEST_HEADER: usize = 5;
    let (mut ahead, mut offset) = (Vec::new(), 0_usize);
    for number in 1.. {
        reading.fill(&mut ahead, LONGEST_HEADER, input)?;
        if ahead.is_empty() && number > 1 {
            break;
        }
        let len = Head::read_root(&ahead).map_or(ahead.len(), |head| {
            head.header_len().saturating_add(head.body_len())
        });
        let locate = |error: Error| error.shifted(offset).in_record(number);
        reading.fill(&mut ahead, len, input).map_err(locate)?;
        let len = len.min(ahead.len());
        walk(&ahead[..len], offset, bdsp::inspect, visit).map_err(locate)?;
        ahead.drain(..len);
        offset = offset.saturating_add(len);
    }
    Ok(())
}

/// Runs a format's `inspect` over `bytes`, which lie at `start` in the file.
fn walk(
    bytes: &[u8],
    start: usize,
    inspect: impl FnOnce(&[u8], &mut dyn FnMut(Span)) -> Result<(), Error>,
    visit: Visit<'_>,
) -> Result<(), Error> {
    let (mut visited, mut reached) = (Ok(()), 0);
    let outcome = inspect(bytes, &mut |mut span| {
        if visited.is_ok() {
            let bytes = bytes.get(span.range.clone()).unwrap_or_default();
            reached = span.range.end;
            span.range =
                start.saturating_add(span.range.start)..start.saturating_add(span.range.end);
            visited = visit(Finding::Piece { span: &span, bytes });
        }
    });
    visited?;
    if let Err(error) = &outcome {
        let offset = error.offset().unwrap_or(reached);
        let bytes = bytes.get(offset..).unwrap_or_default();
        visit(Finding::Damage {
            offset: start.saturating_add(offset),
            bytes,
            message: error.message(),
        })?;
    }
    outcome
}
