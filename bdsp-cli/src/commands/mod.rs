//! The subcommands, a file each.

mod bdp;
mod beeson;
mod completions;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Subcommand)]
pub(crate) enum Command {
    Bdp(bdp::Bdp),
    Beeson(beeson::Beeson),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Bdp(command) => command.run(),
            Self::Beeson(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
