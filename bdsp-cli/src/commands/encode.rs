//! `bdsp encode`.

use std::path::PathBuf;

use bdsp_formats::convert::{Format, Target};
use clap::Args;

use crate::arguments::{Reading, Typing, Writing, binary_format};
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
    typing: Typing,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    reading: Reading,
}

impl Encode {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let implied = self
            .writing
            .implied_format()
            .filter(|format| *format != Format::Json);
        let target = Target::new(self.format.or(implied).unwrap_or(Format::Bdsp));
        let schema = self.typing.load()?;
        let typed = schema
            .as_ref()
            .map(|schema| self.typing.choose(schema))
            .transpose()?;
        let typed = typed.map(|typed| {
            if self.writing.is_lossy() {
                typed.drop_unknown_keys()
            } else {
                typed
            }
        });
        let target = typed
            .as_ref()
            .map_or(target, |typed| target.with_type(typed));
        self.writing.convert(
            Input::open(self.file.as_deref())?,
            Some(Format::Json),
            target,
            &self.reading,
        )
    }
}
