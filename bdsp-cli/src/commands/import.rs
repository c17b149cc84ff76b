//! `bdsp import`.

use std::io::Read;
use std::path::PathBuf;

use bdsp_import::{LARGEST_INPUT, Options};
use clap::Args;

use crate::arguments::type_name;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Content, Output};
use crate::screen;

/// Print a schema for a JSON Schema or an OpenAPI document
#[derive(Args)]
#[command(after_help = "\
References to local files are followed. Nothing is fetched: a remote one becomes `any`, with a warning.

Examples:
  bdsp import order.schema.json --name Order -o order.bdspschema
  bdsp import openapi.yaml > api.bdspschema")]
pub(crate) struct Import {
    /// The source, in JSON or YAML; standard input if absent or -
    file: Option<PathBuf>,
    /// The name of a JSON Schema's root type [default: Root]
    #[arg(short, long, value_parser = type_name)]
    name: Option<String>,
    /// Leave defaults to the doc comments, so that a missing key stays missing
    #[arg(long)]
    no_defaults: bool,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Import {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let mut input = Input::open(self.file.as_deref())?;
        let mut bytes = Vec::new();
        (&mut input)
            .take(LARGEST_INPUT as u64 + 1)
            .read_to_end(&mut bytes)?;
        let options = Options {
            root_name: self.name.as_deref(),
            keeps_defaults: !self.no_defaults,
        };
        let imported = bdsp_import::import(&bytes, input.path(), options).map_err(Failure::new)?;
        imported.warnings.iter().for_each(screen::warn);
        Output::create(self.output.as_deref(), Content::Text)?.finish_with(imported.text.as_bytes())
    }
}
