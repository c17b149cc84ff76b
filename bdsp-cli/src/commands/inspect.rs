//! `bdsp inspect`.

use std::io::{self, Write};
use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use bdsp_formats::convert::{Finding, Format};
use bdsp_formats::{Node, Span};
use clap::Args;

use crate::arguments::{ReadOptions, binary_format};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Content, Output};
use crate::screen::{ERROR, escape};

const ROW_BYTES: usize = 12;
const BYTES_WIDTH: usize = 3 * ROW_BYTES - 1;
const TYPE_WIDTH: usize = 22;
/// How many rows of bytes, and how many characters of a value, are shown without `--full`.
const SHORT_ROWS: usize = 3;
const SHORT_VALUE_LEN: usize = 60;

const FAINT: Style = Style::new().dimmed();
const HEADING: Style = Style::new().bold();
const TYPE: Style = AnsiColor::Cyan.on_default();
const TEXT: Style = AnsiColor::Green.on_default();
const SCALAR: Style = AnsiColor::Yellow.on_default();

/// Show offset, bytes, type and value side by side, as far as a damaged file allows
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp inspect order.bdsp
  head -c 200 log.bdsp | bdsp inspect
  CLICOLOR_FORCE=1 bdsp inspect order.beeson --full | less -R")]
pub(crate) struct Inspect {
    /// The binary file; standard input if absent or -
    file: Option<PathBuf>,
    /// The format to read [default: by the extension of FILE, else by its content]
    #[arg(short, long, value_parser = binary_format())]
    format: Option<Format>,
    /// Show all of each long value, not just its start
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Inspect {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let mut input = Input::open(self.file.as_deref())?;
        let output = input.output_to(None, Content::Styled)?;
        let name = input.name();
        let (max_rows, max_value_len) = if self.full {
            (usize::MAX, usize::MAX)
        } else {
            (SHORT_ROWS, SHORT_VALUE_LEN)
        };
        let mut table = Table {
            output,
            max_rows,
            max_value_len,
            has_heading: false,
        };
        let outcome = self
            .reading
            .source(input, self.format)?
            .inspect(|finding| Ok(table.add(finding)?));
        table.output.finish()?;
        outcome.map_err(|error| Failure::in_source(&name, &error))
    }
}

struct Table {
    output: Output,
    max_rows: usize,
    max_value_len: usize,
    has_heading: bool,
}

impl Table {
    fn add(&mut self, finding: Finding<'_>) -> io::Result<()> {
        if !std::mem::replace(&mut self.has_heading, true) {
            let (offset, bytes, kind) = ("offset", "bytes", "type");
            writeln!(
                self.output,
                "{HEADING}{offset:>8}  {bytes:BYTES_WIDTH$}  {kind:TYPE_WIDTH$}  value{HEADING:#}"
            )?;
        }
        match finding {
            Finding::Piece { span, bytes } => {
                self.rows(span.range.start, bytes, Style::new(), &self.describe(span))
            }
            Finding::Damage {
                offset,
                bytes,
                message,
            } => {
                let label = format!(
                    "{ERROR}{:TYPE_WIDTH$}  {}{ERROR:#}",
                    "<-- damage",
                    escape(message)
                );
                self.rows(
                    offset,
                    &bytes[..bytes.len().min(SHORT_ROWS * ROW_BYTES)],
                    ERROR,
                    &label,
                )
            }
            _ => Ok(()),
        }
    }

    /// Writes `bytes` over as many rows as they take, with `label` beside the first.
    fn rows(&mut self, offset: usize, bytes: &[u8], style: Style, label: &str) -> io::Result<()> {
        let mut rows = bytes.chunks(ROW_BYTES).take(self.max_rows);
        let first = hex(rows.next().unwrap_or_default());
        writeln!(
            self.output,
            "{FAINT}{offset:8}{FAINT:#}  {style}{first:BYTES_WIDTH$}{style:#}  {label}"
        )?;
        for (row, offset) in rows.zip((offset + ROW_BYTES..).step_by(ROW_BYTES)) {
            writeln!(
                self.output,
                "{FAINT}{offset:8}{FAINT:#}  {style}{}{style:#}",
                hex(row)
            )?;
        }
        match bytes
            .len()
            .saturating_sub(self.max_rows.saturating_mul(ROW_BYTES))
        {
            0 => Ok(()),
            hidden => writeln!(self.output, "{:8}  {FAINT}... {hidden} more{FAINT:#}", ""),
        }
    }

    /// The type and value columns.
    fn describe(&self, span: &Span) -> String {
        let name = format!("{}{}", "  ".repeat(span.depth), escape(&span.type_name));
        let value = span.value.as_ref().map(|value| self.value(value));
        let note = span
            .note
            .as_ref()
            .map(|note| format!("{FAINT}{}{FAINT:#}", escape(note)));
        match [value, note]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
        {
            details if details.is_empty() => format!("{TYPE}{name}{TYPE:#}"),
            details => format!("{TYPE}{name:TYPE_WIDTH$}{TYPE:#}  {details}"),
        }
    }

    fn value(&self, value: &Node) -> String {
        let (style, text, is_cut) = match value {
            Node::String(text) => {
                let start: String = text.chars().take(self.max_value_len).collect();
                (TEXT, format!("{start:?}"), start.len() < text.len())
            }
            Node::Binary(bytes) | Node::Png(bytes) => {
                (FAINT, format!("length {}", bytes.len()), false)
            }
            scalar => (SCALAR, scalar.to_text().unwrap_or_default(), false),
        };
        format!("{style}{text}{}{style:#}", if is_cut { "..." } else { "" })
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect::<Vec<_>>()
        .join(" ")
}
