//! The one error type of every format.

use std::{fmt, io};

pub(crate) use bdsp_fs::reason;
use bdsp_runtime::{Limits, Path, Segment};

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input breaks the rules of its format.
    Malformed,
    /// The input ends too soon.
    Truncated,
    /// The input or the value passes the limit on nesting, or a limit of its format.
    Limit,
    /// One value takes more bytes than [`Limits::record_len`] allows.
    TooLong,
    /// The target cannot hold the value, and [`Fidelity::Lossy`](crate::Fidelity::Lossy) would write a stand-in.
    Loss,
    /// The target cannot hold the value, and there is no stand-in.
    Unsupported,
    /// The value does not fit the type, schema or address that it was checked against.
    Mismatch,
    /// There is nothing under the path, name or address that was asked for.
    NotFound,
    /// Reading or writing failed. [`Error::io_error`] has the cause.
    Io,
}

/// What went wrong, and where.
///
/// It prints like `orders[3].price: BDP has no numbers`, followed by the place in the input where that is known:
/// `at byte 71` or `at line 4, column 12`.
///
/// ```
/// use bdsp_formats::{ErrorKind, Fidelity, Node, bdsp};
///
/// let order = Node::Dict(vec![("id".into(), Node::UInt128(u128::MAX))]);
/// let error = bdsp::from_node(&order, Fidelity::Exact).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Loss);
/// assert_eq!(error.to_string(), "id: BDSP cannot hold a 128-bit integer");
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    path: Path,
    place: Option<Place>,
    record: Option<u64>,
    io_error: Option<io::Error>,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Byte(usize),
    #[cfg(feature = "json")]
    Text {
        line: u64,
        column: u64,
    },
}

impl Error {
    /// An error with no path and no place.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            path: Path::default(),
            place: None,
            record: None,
            io_error: None,
        }))
    }

    /// The error for nesting past `limits`.
    pub(crate) fn too_deep(limits: Limits) -> Self {
        Self::new(
            ErrorKind::Limit,
            format!("documents nest more than {} deep", limits.depth()),
        )
    }

    /// The error for a value that is longer than `limits` allow.
    #[cfg(any(feature = "json", feature = "bdsf"))]
    pub(crate) fn too_long(limits: Limits) -> Self {
        let limit = limits.record_len();
        Self::new(
            ErrorKind::TooLong,
            format!("a value is longer than the limit of {limit} bytes"),
        )
    }

    /// The error for a path that leads to no value.
    pub(crate) fn not_found(path: &Path) -> Self {
        Self::new(ErrorKind::NotFound, "no such value").in_path(path)
    }

    /// Sets the byte offset in the input, unless a place is set already.
    #[must_use]
    pub(crate) fn at_offset(mut self, offset: usize) -> Self {
        self.0.place.get_or_insert(Place::Byte(offset));
        self
    }

    /// Sets the line and column in the input, both counted from 1, unless a place is set already.
    #[must_use]
    #[cfg(feature = "json")]
    pub(crate) fn at_line(mut self, line: u64, column: u64) -> Self {
        self.0.place.get_or_insert(Place::Text { line, column });
        self
    }

    /// Makes the offset count from `distance` bytes earlier.
    pub(crate) fn shifted(mut self, distance: usize) -> Self {
        if let Some(Place::Byte(offset)) = &mut self.0.place {
            *offset = offset.saturating_add(distance);
        }
        self
    }

    /// Forgets a place in bytes that the user never sees.
    #[cfg(any(feature = "bdp", feature = "bdsf", feature = "beeson"))]
    pub(crate) fn without_place(mut self) -> Self {
        self.0.place = None;
        self
    }

    /// Sets which record of a stream is at fault, counted from 1.
    #[must_use]
    #[cfg(feature = "bdsf")]
    pub(crate) fn in_record(mut self, number: u64) -> Self {
        self.0.record = Some(number);
        self
    }

    /// Puts a dictionary key in front of the path.
    #[must_use]
    pub(crate) fn in_key(self, key: &str) -> Self {
        self.within([Segment::Key(key.to_owned())])
    }

    /// Puts a list index in front of the path.
    #[must_use]
    pub(crate) fn in_index(self, index: usize) -> Self {
        self.within([Segment::Index(index)])
    }

    /// Puts a whole path in front of the path.
    #[must_use]
    pub(crate) fn in_path(self, path: &Path) -> Self {
        self.within(path.segments().iter().cloned())
    }

    fn within(mut self, outer: impl IntoIterator<Item = Segment>) -> Self {
        self.0.path = outer
            .into_iter()
            .chain(self.0.path.segments().iter().cloned())
            .collect();
        self
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without path or place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The way from the root to the value at fault.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The byte offset in a binary input.
    pub fn offset(&self) -> Option<usize> {
        match self.0.place? {
            Place::Byte(offset) => Some(offset),
            #[cfg(feature = "json")]
            Place::Text { .. } => None,
        }
    }

    /// The line in a text input, counted from 1.
    pub fn line(&self) -> Option<u64> {
        match self.0.place? {
            Place::Byte(_) => None,
            #[cfg(feature = "json")]
            Place::Text { line, .. } => Some(line),
        }
    }

    /// The cause of an error of kind [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io_error.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_SEGMENTS: usize = 8;
        if let Some(number) = self.0.record {
            write!(f, "record {number}: ")?;
        }
        match self.0.path.segments() {
            [] => {}
            // The way down to the nesting limit would bury the message.
            long if self.0.kind == ErrorKind::Limit && long.len() > 2 * SHOWN_SEGMENTS => {
                write!(
                    f,
                    "{}...: ",
                    long[..SHOWN_SEGMENTS].iter().cloned().collect::<Path>()
                )?;
            }
            _ => write!(f, "{}: ", self.0.path)?,
        }
        f.write_str(&self.0.message)?;
        match self.0.place {
            Some(Place::Byte(offset)) => write!(f, " at byte {offset}"),
            #[cfg(feature = "json")]
            Some(Place::Text { line, column }) => write!(f, " at line {line}, column {column}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, reason(&cause));
        error.0.io_error = Some(cause);
        error
    }
}

impl From<bdsp_runtime::Error> for Error {
    fn from(cause: bdsp_runtime::Error) -> Self {
        use bdsp_runtime::ErrorKind as Runtime;

        let kind = match cause.kind() {
            Runtime::Truncated => ErrorKind::Truncated,
            Runtime::TrailingBytes
            | Runtime::InvalidMagic
            | Runtime::InvalidRoot
            | Runtime::InvalidUtf8
            | Runtime::InvalidPath => ErrorKind::Malformed,
            Runtime::TooLarge if cause.record().is_some() => ErrorKind::TooLong,
            Runtime::TooDeep | Runtime::TooLarge => ErrorKind::Limit,
            Runtime::Io => ErrorKind::Io,
            _ => ErrorKind::Mismatch,
        };
        let message = cause.message().to_string();
        Self(Box::new(Details {
            kind,
            message,
            path: cause.path().clone(),
            place: cause.offset().map(Place::Byte),
            record: cause.record(),
            io_error: (kind == ErrorKind::Io).then(|| cause.into()),
        }))
    }
}
