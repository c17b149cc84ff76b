//! `bdsp infer`.

use std::path::PathBuf;

use bdsp_formats::convert::Format;
use bdsp_formats::schema::observe;
use bdsp_schema::Inference;
use clap::Args;

use crate::arguments::{ReadOptions, any_format, type_name};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{Content, Output};

/// Print a schema that fits some samples
#[derive(Args)]
#[command(after_help = "\
Each file, and each record of a stream, is one sample.

Examples:
  bdsp infer orders/*.json --name Order -o order.bdspschema
  head -1000 log.jsonl | bdsp infer")]
pub(crate) struct Infer {
    /// The samples, in JSON or a binary format; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// The name of the root type
    #[arg(short, long, default_value = "Root", value_parser = type_name)]
    name: String,
    /// The format to read [default: by the extension of each FILE, else by its content]
    #[arg(short, long, value_parser = any_format())]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Infer {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let mut inference = Inference::new();
        for file in &self.files {
            let input = Input::open(Some(file))?;
            let name = input.name();
            let source = self.reading.source(input, self.format)?;
            source
                .for_each(|sample| observe(&mut inference, &sample))
                .map_err(|error| Failure::in_source(&name, &error))?;
        }
        let schema = inference.finish(&self.name).map_err(Failure::new)?;
        Output::create(self.output.as_deref(), Content::Text)?
            .finish_with(schema.to_string().as_bytes())
    }
}
