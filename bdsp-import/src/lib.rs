//! Turns a JSON Schema, or the schemas of an OpenAPI document, into a `.bdspschema`.
//!
//! This crate is internal: use `bdsp import`. It may change in any release.
//!
//! The stages run in order: `source` reads files and resolves references, `convert` makes a `graph`
//! of types from them, `refine` makes that graph lossless and legal, and `emit` names and prints it.
//!
//! One rule holds throughout: a type may accept more than its source does, but never less, and it
//! writes back what it accepts. So it is always safe to ignore a constraint.

mod convert;
mod diagnostic;
mod emit;
mod graph;
mod limits;
mod refine;
mod source;

use std::path::Path;

#[doc(hidden)]
pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use limits::LARGEST_INPUT;
use source::Sources;

/// What to make of a source.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Options<'a> {
    /// The name of a JSON Schema's root type, if not `Root`.
    pub root_name: Option<&'a str>,
    /// Whether a `default` becomes the default of its field, or only a remark in its docs.
    pub keeps_defaults: bool,
}

/// The result of [`import`].
#[derive(Debug)]
#[doc(hidden)]
pub struct Imported {
    /// The schema, checked and formatted.
    pub text: String,
    /// Each place where the schema says less than its source.
    pub warnings: Vec<Diagnostic>,
}

/// Imports `bytes`, which are the JSON or YAML of the file at `path`, or else of standard input.
///
/// # Errors
///
/// If the source, or a local file that it needs, is malformed, missing or past a limit.
#[doc(hidden)]
pub fn import(
    bytes: &[u8],
    path: Option<&Path>,
    options: Options<'_>,
) -> Result<Imported, Diagnostic> {
    let sources = Sources::load(bytes, path)?;
    let mut graph = convert::convert(&sources, options)?;
    let at_root = |message| sources.diagnostic(sources.root(), message);
    refine::refine(&mut graph).map_err(|limit| at_root(limit.to_string()))?;
    let text = emit::emit(&mut graph).map_err(at_root)?;
    let warnings = (graph.warnings.into_iter())
        .map(|(place, message)| sources.diagnostic(place, message))
        .collect();
    Ok(Imported { text, warnings })
}
