//! The `bdsp` command as its users meet it: output, messages and exit status.

mod annotations;
mod bdp;
#[cfg(target_os = "linux")]
mod bdsf;
mod beeson;
mod compat;
mod convert;
mod format;
mod generate;
mod get;
mod habits;
mod import;
mod inspect;
mod json;
mod lsp;
#[cfg(target_os = "linux")]
mod outputs;
#[cfg(target_os = "linux")]
mod safety;
mod sandbox;
mod schemas;
#[cfg(target_os = "linux")]
mod terminal;
mod vectors;
