//! What keeps nested untagged enums from taking exponential time.

use alloc::collections::BTreeMap;
use core::cell::{Cell, RefCell};

use crate::Error;

/// The outcomes of untagged enums inside an untagged enum, which may ask for them again.
#[derive(Default)]
pub(crate) struct Memo {
    pub(super) outcomes: RefCell<BTreeMap<Question, Result<usize, Error>>>,
    /// How many enums have been read. One that raised it holds others, and is worth remembering.
    pub(super) reads: Cell<usize>,
    /// Whether a whole float is refused as an integer, as it is in serde's untagged enums.
    pub(super) has_exact_integers: bool,
}

/// One enum at one place in the input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Question {
    pub(super) offset: usize,
    /// The address of the enum's `Attempt`. Functions that share one behave the same.
    pub(super) attempt: usize,
    pub(super) claims: u64,
}
