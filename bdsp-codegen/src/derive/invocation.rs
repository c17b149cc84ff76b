//! What a derive can learn of the build that it runs in.

use std::path::PathBuf;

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
}
