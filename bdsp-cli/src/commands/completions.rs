//! `bdsp completions`.

use clap::Args;
use clap_complete::Shell;

use crate::failure::Failure;
use crate::output::{Content, Output};

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  bdsp completions bash > ~/.local/share/bash-completion/completions/bdsp
  bdsp completions fish > ~/.config/fish/completions/bdsp.fish")]
pub(crate) struct Completions {
    /// The shell to complete for
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, mut definition: clap::Command) -> Result<(), Failure> {
        // `generate` panics if a write fails, as on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "bdsp", &mut script);
        Output::create(None, Content::Text)?.finish_with(&script)
    }
}
