//! The `bdsp` command: arguments, files and messages around the libraries.

mod annotation;
mod arguments;
mod commands;
mod diff;
mod failure;
mod input;
#[cfg(target_os = "linux")]
mod memory;
mod output;
mod progress;
mod screen;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

const AFTER_HELP: &str = "\
Examples:
  bdsp encode order.json -o order.bdsp
  bdsp decode order.bdsp --pretty
  bdsp get order.bdsp 'items[3].price'
  bdsp infer order.json --name Order > order.bdspschema
  bdsp gen order.bdspschema -o src/order.rs

Exit status: 0 on success, 1 on bad input or a failed check, 2 on bad usage.";

/// Reads, writes and inspects BDSP, BDP, BDSF and BeeSon, and turns schemas into Rust
#[derive(Parser)]
#[command(name = "bdsp", bin_name = "bdsp", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    #[cfg(target_os = "linux")]
    if let Some(status) = memory::run_in_child_if_capped() {
        return status;
    }
    match command.run(Cli::command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
