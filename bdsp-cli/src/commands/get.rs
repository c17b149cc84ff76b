//! `bdsp get`.

use std::ffi::OsString;
use std::io::Write;

use bdsp_formats::convert::Format;
use bdsp_formats::{Error, Node, json};
use bdsp_runtime::Path;
use clap::Args;

use crate::arguments::{PrintOptions, ReadOptions, any_format};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Content, Output};

/// Print one value as JSON; of a record stream, one from each record
#[derive(Args)]
#[command(
    override_usage = "bdsp get [OPTIONS] [FILE] <PATH>",
    after_help = r#"Examples:
  bdsp get shop.bdsp 'orders[3].price'
  bdsp get shop.bdsp 'headers["content-type"]' --raw
  bdsp get users.bdsf ada --pretty         # one document of many
  bdsp get users.bdsf ada.photo --raw -o ada.png"#
)]
pub(crate) struct Get {
    /// The file (standard input if absent or -), then the value's path, as in `orders[3].price`
    // clap's own optional first operand takes FILE for PATH when an option stands between the two.
    #[arg(value_name = "[FILE] PATH", required = true)]
    operands: Vec<OsString>,
    /// The format to read [default: by the extension of FILE, else by its content]
    #[arg(short, long, value_parser = any_format())]
    format: Option<Format>,
    /// Print a scalar as plain text, and binary or a PNG image as its bytes
    #[arg(short, long)]
    raw: bool,
    #[command(flatten)]
    printing: PrintOptions,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Get {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let (file, path) = match &self.operands[..] {
            [path] => (None, path),
            [file, path] => (Some(file.as_ref()), path),
            _ => return Err(Failure::Usage("expected one file and one path".to_owned())),
        };
        let path = path
            .to_string_lossy()
            .parse::<Path>()
            .map_err(|error| Failure::Usage(error.to_string()))?;
        let mut input = Input::open(file)?;
        let mut output = input.output_to(self.printing.output.as_deref(), Content::Text)?;
        let (name, can_seek) = (input.name(), input.len().is_some());
        let source = self.reading.source(input, self.format)?;
        let print = |value: &Node| self.print(value, &mut output);
        let outcome = if can_seek {
            source.seek_and_get(&path, print)
        } else {
            source.get(&path, print)
        };
        outcome.map_err(|error| Failure::in_source(&name, &error))?;
        output.finish()
    }

    fn print(&self, value: &Node, output: &mut Output) -> Result<(), Error> {
        if self.raw {
            // A terminal gets base64 in place of the bytes.
            if let (Node::Binary(bytes) | Node::Png(bytes), false) = (value, output.is_terminal()) {
                return Ok(output.write_all(bytes)?);
            }
            if let Some(text) = value.to_text() {
                return Ok(writeln!(output, "{text}")?);
            }
        }
        json::Writer::new(output, self.printing.layout()).write(value)
    }
}
