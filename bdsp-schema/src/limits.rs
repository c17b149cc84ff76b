//! The limits that the parser, the checks and the evaluation of defaults share.

/// How deep a type or a value may nest, and how long a chain of definitions may be that has to be
/// followed to read one value.
pub(crate) const DEEPEST: usize = 128;

/// How many parts a short text may stand for, once its aliases or defaults are written out.
pub(crate) const MOST_PARTS: usize = 10_000;
