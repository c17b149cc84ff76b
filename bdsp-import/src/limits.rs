//! What a source may cost.

use std::cell::Cell;
use std::fmt::{self, Display, Formatter};

/// How many bytes the files of one import may hold together.
pub const LARGEST_INPUT: usize = 64 << 20;

/// How deep a file may nest.
pub(crate) const DEEPEST: usize = 127;

/// How many values the files may hold together, with those that YAML's `<<` copies.
pub(crate) const MOST_VALUES: usize = 4_000_000;

/// How many variants may come of combining the branches of several `oneOf` and `anyOf`.
pub(crate) const MOST_COMBINATIONS: usize = 64;

pub(crate) const MOST_TYPES: usize = 500_000;

/// A step is a look at one schema, property or variant.
const MOST_STEPS: usize = 20_000_000;

/// The source stands for more than the limits allow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooComplex;

impl Display for TooComplex {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the schema is too complex: written out, it takes over {MOST_TYPES} types or {MOST_STEPS} steps"
        )
    }
}

/// Counts work whose amount is not bounded by the size of the source.
#[derive(Default)]
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub(crate) fn spend(&self, steps: usize) -> Result<(), TooComplex> {
        self.0.set(self.0.get().saturating_add(steps));
        match self.0.get() <= MOST_STEPS {
            true => Ok(()),
            false => Err(TooComplex),
        }
    }
}
