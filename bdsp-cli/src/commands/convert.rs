//! `bdsp convert`.

use std::path::PathBuf;

use bdsp_formats::convert::{Format, Target};
use clap::Args;

use crate::arguments::{ReadOptions, WriteOptions, any_format};
use crate::failure::Failure;
use crate::input::Input;

/// Turn one format into another, and refuse to lose anything
#[derive(Args)]
#[command(after_help = "\
The stored width of an integer is not counted as a loss, nor is key order in BeeSon, which sorts its keys.

Examples:
  bdsp convert order.bdsp --to bdsf -o order.bdsf
  bdsp convert order.bdsf -o order.beeson --lossy")]
pub(crate) struct Convert {
    /// The file to convert; standard input if absent or -
    file: Option<PathBuf>,
    /// The format to write [default: by the extension of OUT]
    #[arg(short, long, value_name = "FORMAT", value_parser = any_format())]
    to: Option<Format>,
    /// The format to read [default: by the extension of FILE, else by its content]
    #[arg(short, long, visible_alias = "from", value_parser = any_format())]
    format: Option<Format>,
    #[command(flatten)]
    writing: WriteOptions,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Convert {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let Some(to) = self.to.or(self.writing.implied_format()) else {
            return Err(Failure::Usage(
                "name the format to write with --to".to_owned(),
            ));
        };
        self.writing.convert(
            Input::open(self.file.as_deref())?,
            self.format,
            Target::new(to),
            &self.reading,
        )
    }
}
