//! `bdsp check`.

use std::path::PathBuf;

use bdsp_schema::Schema;
use clap::Args;

use crate::failure::Failure;

/// Report the errors in schemas; print nothing if there are none
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp check schema/*.bdspschema")]
pub(crate) struct Check {
    /// The schemas; each is checked on its own, with what it imports
    #[arg(value_name = "SCHEMA", required = true)]
    schemas: Vec<PathBuf>,
}

impl Check {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let errors = self
            .schemas
            .iter()
            .filter_map(|path| Schema::load(path).err());
        Failure::all(errors.map(Failure::from))
    }
}
