//! The shortest way from one format to another.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use super::reading::ReadOptions;
use super::{Format, Target};
use crate::schema::Typed;
use crate::{Error, Fidelity, Node, bdsf, beeson, json};

/// What [`Source::convert_as`](super::Source::convert_as) has to tell.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The first key, item or variant that the type does not know. All such were left out.
    pub skipped: Option<Error>,
}

pub(super) fn run(
    mut reading: ReadOptions<'_>,
    typed: Option<&Typed<'_>>,
    input: &mut dyn Read,
    target: &Target<'_>,
    out: &mut dyn Write,
) -> Result<Summary, Error> {
    let out = RefCell::new(out);
    let mut out = SharedWriter(&out);
    let input = &mut FlushFirst { input, out };
    let mut summary = Summary::default();
    let is_untyped = typed.is_none() && target.typed.is_none();
    if !is_untyped {
        reading.whole_floats = json::WholeFloats::Exact;
    }
    match (reading.format, target.format) {
        (Format::Json, Format::Bdsp) if is_untyped && target.fidelity == Fidelity::Exact => {
            let mut record = Vec::new();
            reading.json_values(input, &mut |reader| {
                record.clear();
                let found = reader.append_bdsp(&mut record)?;
                Ok(out.write_all(&record).map(|()| found)?)
            })?;
        }
        (Format::Bdsp, Format::Json) if is_untyped => {
            let mut writer = json::Writer::with_limits(out, target.json, reading.limits);
            reading.binary_values(input, &mut |record| writer.write_bdsp(record))?;
        }
        (Format::Bdsf, Format::Json) if is_untyped => {
            let mut writer = json::Writer::new(out, target.json);
            reading.binary_values(input, &mut |file| writer.write_bdsf(file, reading.limits))?;
        }
        (Format::Bdsf, Format::Bdsp) if is_untyped => {
            reading.binary_values(input, &mut |file| {
                let record = bdsf::to_bdsp::record(file, reading.limits, target.fidelity)?;
                Ok(out.write_all(&record)?)
            })?
        }
        // Within one format, its own values keep the declared types that a node forgets.
        (Format::Bdsf, Format::Bdsf) if is_untyped && target.bdsf.is_none() => {
            reading.binary_values(input, &mut |file| {
                Ok(out.write_all(&bdsf::file::rewrite(file, reading.limits)?)?)
            })?;
        }
        (Format::Beeson | Format::BeesonDraft, Format::Beeson | Format::BeesonDraft)
            if is_untyped =>
        {
            let value = beeson::decode(&reading.read_to_end(input)?, &reading.beeson_options())?;
            out.write_all(&beeson::encode(&value, &target.beeson)?)?;
        }
        _ => {
            let mut sink = Sink {
                target,
                out,
                values: Vec::new(),
                encoded: None,
            };
            match typed {
                None => reading.nodes(input, &mut |node| sink.push(node))?,
                Some(typed) => reading.decoded(typed, input, &mut |decoded| {
                    summary.skipped = summary.skipped.take().or(decoded.skipped);
                    sink.push(decoded.node)
                })?,
            }
            sink.finish()?;
        }
    }
    out.flush()?;
    Ok(summary)
}

/// Takes values for the target, which may be a format that holds only one.
struct Sink<'a, W> {
    target: &'a Target<'a>,
    out: W,
    /// Under [`Fidelity::Lossy`], the values so far. Several become a list.
    values: Vec<Node>,
    /// Otherwise the one value, which is held back until it is known to be the only one.
    encoded: Option<Vec<u8>>,
}

impl<W: Write> Sink<'_, W> {
    fn push(&mut self, node: Node) -> Result<(), Error> {
        let Target {
            format,
            fidelity,
            json,
            typed,
            ..
        } = *self.target;
        match format {
            Format::Json if typed.is_none() => {
                json::Writer::new(&mut self.out, json).write(&node)?
            }
            Format::Json | Format::Bdsp => self.out.write_all(&self.target.encode(&node)?)?,
            _ if fidelity == Fidelity::Exact && self.encoded.is_none() => {
                self.encoded = Some(self.target.encode(&node)?)
            }
            _ => {
                fidelity.permit_loss(|| {
                    format!("a {format} file holds one value, and the input has another")
                })?;
                self.values.push(node);
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<(), Error> {
        let bytes = match &self.values[..] {
            [] => self.encoded.unwrap_or_default(),
            [only] => self.target.encode(only)?,
            _ => self.target.encode(&Node::List(self.values))?,
        };
        Ok(self.out.write_all(&bytes)?)
    }
}

/// The output, which the input must be able to flush.
#[derive(Clone, Copy)]
struct SharedWriter<'a, 'b>(&'a RefCell<&'b mut dyn Write>);

impl Write for SharedWriter<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}

/// Flushes the output before each read, so that no finished record waits on a slow input.
struct FlushFirst<R, W> {
    input: R,
    out: W,
}

impl<R: Read, W: Write> Read for FlushFirst<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.out.flush()?;
        self.input.read(buffer)
    }
}
