//! What a derive can learn of the build that it runs in.

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Where the derive was called.
pub struct Invocation {
    /// The place of the derive's name, if the compiler tells it.
    pub site: Option<Site>,
    /// Whether the runtime has its feature `serde`.
    pub has_serde: bool,
    /// Whether a compiler is asking. Otherwise the code is for people to read or commit.
    pub is_macro: bool,
}

/// A place in a source file.
pub struct Site {
    /// The file.
    pub file: PathBuf,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Invocation {
    /// By the generator, or to show the code.
    pub const OUTSIDE: Self = Self {
        site: None,
        has_serde: true,
        is_macro: false,
    };

    /// The path of the runtime, where no attribute gives it.
    pub(super) fn runtime(&self) -> TokenStream {
        let renamed = self
            .is_macro
            .then(|| renamed_runtime(&compiler_arguments()));
        match renamed.flatten() {
            Some(name) => quote!(::#name),
            None => quote!(::bdsp_runtime),
        }
    }
}

/// A macro runs inside the compiler, so these are the compiler's. `@file` stands for that file's lines.
fn compiler_arguments() -> Vec<String> {
    let expand = |argument: String| match argument.strip_prefix('@').map(std::fs::read_to_string) {
        Some(Ok(lines)) => lines.lines().map(str::to_owned).collect(),
        _ => vec![argument],
    };
    let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
    arguments.flat_map(expand).collect()
}

/// The name in `--extern name=path` for the runtime's library, unless something is `bdsp_runtime`.
fn renamed_runtime(arguments: &[String]) -> Option<Ident> {
    let is_runtime = |path: &str| {
        let stem = Path::new(path).file_stem().and_then(|stem| stem.to_str());
        stem.is_some_and(|stem| stem.split('-').next() == Some("libbdsp_runtime"))
    };
    let values = arguments
        .iter()
        .map(|argument| argument.strip_prefix("--extern=").unwrap_or(argument));
    let externs: Vec<_> = (values.filter_map(|value| value.split_once('=')))
        .map(|(name, path)| (name.rsplit(':').next().unwrap_or(name), path))
        .collect();
    if externs.iter().any(|(name, _)| *name == "bdsp_runtime") {
        return None;
    }
    let (name, _) = externs.into_iter().find(|(_, path)| is_runtime(path))?;
    let mut ident: Ident = syn::parse_str(name).ok()?;
    ident.set_span(Span::call_site());
    Some(ident)
}
