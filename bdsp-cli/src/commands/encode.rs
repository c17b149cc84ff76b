//! `bdsp encode`.

use std::path::PathBuf;

use bdsp_formats::convert::{Format, Target};
use bdsp_formats::schema::Typed;
use clap::Args;

use crate::arguments::{ReadOptions, SchemaOptions, WriteOptions, binary_format};
use crate::failure::Failure;
use crate::input::Input;

/// Turn JSON into binary; several JSON values become a record stream
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp encode order.json -o order.bdsp
  tail -f log.jsonl | bdsp encode >> log.bdsp
  bdsp encode order.json --schema shop.bdspschema --type Order -o order.bdsp
  bdsp encode order.json --format beeson-draft -o order.beeson")]
pub(crate) struct Encode {
    /// The JSON; standard input if absent or -
    file: Option<PathBuf>,
    /// The format to write [default: by the extension of OUT, else bdsp]
    #[arg(short, long, value_parser = binary_format())]
    format: Option<Format>,
    #[command(flatten)]
    typing: SchemaOptions,
    #[command(flatten)]
    writing: WriteOptions,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Encode {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let implied = self
            .writing
            .implied_format()
            .filter(|format| *format != Format::Json);
        let target = Target::new(self.format.or(implied).unwrap_or(Format::Bdsp));
        self.typing.with_type(|mut typed| {
            if self.writing.is_lossy() {
                typed = typed.map(Typed::drop_unknown_keys);
            }
            let target = typed
                .as_ref()
                .map_or(target, |typed| target.with_type(typed));
            let input = Input::open(self.file.as_deref())?;
            self.writing
                .convert(input, Some(Format::Json), target, &self.reading)
        })
    }
}
