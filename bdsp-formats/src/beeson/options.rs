//! The settings of one read or write.

use std::fmt;

use bdsp_runtime::Limits;

use super::layout::Segment;
use super::limits::Depth;
use super::{Layout, Store, TypeSpec};

/// How to write or read BeeSon. The default writes 0.1 with inferred types.
///
/// Reading uses only the store and the limits: a file tells its own layout, types and key.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub(super) layout: Layout,
    pub(super) types: Option<&'a TypeSpec>,
    pub(super) key: Option<Segment>,
    pub(super) store: Option<&'a dyn Store>,
    pub(super) limits: Limits,
}

impl<'a> Options<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes this layout.
    #[must_use]
    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Writes these types, and refuses a value that does not fit them.
    #[must_use]
    pub fn with_types(self, types: &'a TypeSpec) -> Self {
        Self {
            types: Some(types),
            ..self
        }
    }

    /// Obfuscates the file, which only [`Layout::Draft`] can. This is not encryption: the file begins with the key.
    #[must_use]
    pub fn with_key(self, key: [u8; 32]) -> Self {
        Self {
            key: Some(key),
            ..self
        }
    }

    /// Puts the tables of superBeeSon containers in this store, and finds them there.
    #[must_use]
    pub fn with_store(self, store: &'a dyn Store) -> Self {
        Self {
            store: Some(store),
            ..self
        }
    }

    /// Sets how deep containers may nest.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub(super) fn depth(&self) -> Depth {
        Depth::root(self.limits)
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("layout", &self.layout)
            .field("types", &self.types)
            .field("key", &self.key)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
