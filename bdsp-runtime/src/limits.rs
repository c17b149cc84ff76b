/// How much a reader accepts before it refuses the input.
///
/// ```
/// use bdsp_runtime::Limits;
///
/// let strict = Limits::DEFAULT.with_depth(16).with_record_len(64 * 1024);
/// assert_eq!(strict.depth(), 16);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    depth: usize,
    record_len: usize,
}

impl Limits {
    /// 128 documents deep, and 256 MiB in one record of a stream.
    pub const DEFAULT: Self = Self {
        depth: 128,
        record_len: 256 << 20,
    };

    /// Sets how many documents may be open at once. The root counts as one.
    ///
    /// Decoding recurses, so a depth above the default needs a stack to match. Encoding always
    /// stops at the default, so that any reader opens what was written.
    #[must_use]
    pub const fn with_depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Sets the most bytes that one record of a stream may take, header included.
    #[must_use]
    pub const fn with_record_len(self, record_len: usize) -> Self {
        Self { record_len, ..self }
    }

    /// How many documents may be open at once.
    pub const fn depth(self) -> usize {
        self.depth
    }

    /// The most bytes that one record of a stream may take.
    pub const fn record_len(self) -> usize {
        self.record_len
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// How deep documents may nest when they are written, so that any reader opens them.
pub(crate) const WRITE_DEPTH: usize = Limits::DEFAULT.depth();

/// How often, for each level of depth, a value may recurse without entering a document, as
/// `flatten`, `untagged` and a newtype that holds itself do. Smart pointers may do so as often again.
pub(crate) const INDIRECTIONS_PER_LEVEL: usize = 4;
