//! The subcommands, a file each.

mod bdp;
mod beeson;
mod check;
mod compat;
mod completions;
mod convert;
mod decode;
mod encode;
mod format;
mod generate;
mod get;
mod import;
mod infer;
mod inspect;
mod lsp;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Subcommand)]
pub(crate) enum Command {
    Encode(encode::Encode),
    Decode(decode::Decode),
    Convert(convert::Convert),
    Get(get::Get),
    Inspect(inspect::Inspect),
    #[command(name = "gen")]
    Generate(generate::Generate),
    Check(check::Check),
    #[command(name = "fmt")]
    Format(format::Format),
    Compat(compat::Compat),
    Infer(infer::Infer),
    Import(import::Import),
    Lsp(lsp::Lsp),
    Bdp(bdp::Bdp),
    Beeson(beeson::Beeson),
    Completions(completions::Completions),
}

impl Command {
    /// `definition` gives the whole command line, which `completions` describes.
    pub(crate) fn run(self, definition: fn() -> clap::Command) -> Result<(), Failure> {
        match self {
            Self::Encode(command) => command.run(),
            Self::Decode(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Get(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Generate(command) => command.run().inspect_err(Failure::annotate),
            Self::Check(command) => command.run().inspect_err(Failure::annotate),
            Self::Format(command) => command.run().inspect_err(Failure::annotate),
            Self::Compat(command) => command.run().inspect_err(Failure::annotate),
            Self::Infer(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Lsp(command) => command.run(),
            Self::Bdp(command) => command.run(),
            Self::Beeson(command) => command.run(),
            Self::Completions(command) => command.run(definition()),
        }
    }
}
