//! `bdsp lsp`.

use clap::Args;

use crate::failure::Failure;

/// Serve an editor as the language server for schemas, on standard input and output
#[derive(Args)]
#[command(after_help = "\
An editor starts it; docs/editors.md has the settings for VS Code, Neovim and Helix.

Examples:
  bdsp lsp")]
pub(crate) struct Lsp {
    /// Some editors pass this to every server
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub(crate) fn run(self) -> Result<(), Failure> {
        Ok(bdsp_editor::serve()?)
    }
}
