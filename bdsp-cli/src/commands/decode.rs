//! `bdsp decode`.

use std::path::PathBuf;

use bdsp_formats::convert::{Format, Target};
use bdsp_formats::schema::Typed;
use clap::Args;

use crate::arguments::{PrintOptions, ReadOptions, SchemaOptions, binary_format};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::Content;
use crate::screen;

/// Turn binary into JSON, a line for each record
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp decode order.bdsp --pretty
  bdsp decode log.bdsp | jq .status
  bdsp decode order.bdsp --schema shop.bdspschema --type Order")]
pub(crate) struct Decode {
    /// The binary file; standard input if absent or -
    file: Option<PathBuf>,
    /// The format to read [default: by the extension of FILE, else by its content]
    #[arg(short, long, value_parser = binary_format())]
    format: Option<Format>,
    #[command(flatten)]
    typing: SchemaOptions,
    #[command(flatten)]
    printing: PrintOptions,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Decode {
    pub(crate) fn run(self) -> Result<(), Failure> {
        self.typing.with_type(|typed| self.decode(typed))
    }

    fn decode(&self, typed: Option<Typed<'_>>) -> Result<(), Failure> {
        let mut input = Input::open(self.file.as_deref())?;
        let mut output = input.output_to(self.printing.output.as_deref(), Content::Text)?;
        let name = input.name();
        let source = self.reading.source(input, self.format)?;
        if source.format() == Format::Json {
            let failure = Failure::new(format_args!(
                "{name}: this looks like JSON, not a binary format"
            ));
            return Err(failure
                .with_hint("`bdsp encode` reads JSON; if the file is binary, name its --format"));
        }
        let target = Target::new(Format::Json).with_json(self.printing.layout());
        let skipped = match &typed {
            Some(typed) => source
                .convert_as(typed, &target, &mut output)
                .map(|summary| summary.skipped),
            None => source.convert(&target, &mut output).map(|()| None),
        };
        if let Some(skipped) = skipped.map_err(|error| Failure::in_source(&name, &error))? {
            screen::warn(format_args!(
                "{name}: left out what the schema does not know, starting with {skipped}"
            ));
        }
        output.finish()
    }
}
