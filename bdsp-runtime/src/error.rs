use alloc::{borrow::Cow, boxed::Box, format, string::ToString};
use core::fmt::{self, Display};

use crate::{Kind, Path, Segment};

/// Why encoding or decoding failed, and where.
///
/// It prints like `orders[3].price: expected a number, found a string at byte 71`. It is one
/// pointer wide, and its path is gathered on the way out of a failure, so success pays for neither.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    cause: Cause,
    path: Path,
    /// A stream may be longer than the address space.
    offset: Option<u64>,
    record: Option<u64>,
    /// The closest variant of the innermost untagged enum that failed.
    variant: Option<&'static str>,
}

#[derive(Clone)]
enum Cause {
    /// Not formatted until it is shown: untagged enums make and drop many of these.
    Mismatch(&'static str, Kind),
    Text(Cow<'static, str>),
    #[cfg(feature = "std")]
    Io(alloc::sync::Arc<std::io::Error>),
}

/// The sort of an [`Error`], for programs that act on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value runs past the end of its document or of the input.
    Truncated,
    /// Bytes follow the root.
    TrailingBytes,
    /// A byte that should begin a value begins none.
    InvalidMagic,
    /// The root is not a dictionary or a list.
    InvalidRoot,
    /// A string is not UTF-8.
    InvalidUtf8,
    /// A value is of another type than the one wanted.
    TypeMismatch,
    /// A value has the right type, but the Rust type cannot hold it, or BDSP cannot.
    OutOfRange,
    /// A list or a binary has more or fewer items than the type.
    WrongLength,
    /// A key that the type needs is not there.
    MissingKey,
    /// A key comes twice.
    RepeatedKey,
    /// A type with `deny_unknown_fields` met a key that it does not have.
    UnknownKey,
    /// An enum has no such variant.
    UnknownVariant,
    /// A `Some` would be read back as `None`.
    AmbiguousOption,
    /// Documents nest deeper than the limit.
    TooDeep,
    /// A value is longer than the format or the [`Limits`](crate::Limits) allow.
    TooLarge,
    /// The slice given to encode into is too short.
    BufferFull,
    /// The text of a [`Path`] does not parse.
    InvalidPath,
    /// The reader or writer under a stream failed.
    Io,
    /// Made by [`Error::custom`].
    Custom,
}

impl Error {
    /// An error of your own, for hand-written impls and `with` modules.
    ///
    /// ```
    /// use bdsp_runtime::{Error, ErrorKind};
    ///
    /// let error = Error::custom("too dear").in_key("price").in_index(3).in_key("orders");
    /// assert_eq!(error.kind(), ErrorKind::Custom);
    /// assert_eq!(error.to_string(), "orders[3].price: too dear");
    /// ```
    #[cold]
    pub fn custom(message: impl Display) -> Self {
        Self::new(ErrorKind::Custom, message.to_string())
    }

    /// The sort of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The first byte of the value at fault, counted from the start of the input or the stream.
    /// Errors in encoding have none, and one past `usize::MAX` shows only in the message.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset?.try_into().ok()
    }

    /// The way from the root to the value at fault.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Which record of a stream is at fault, counted from one.
    pub fn record(&self) -> Option<u64> {
        self.0.record
    }

    /// The cause alone, without path, offset or record.
    pub fn message(&self) -> impl Display {
        &self.0
    }

    /// Notes that the failure happened under `key`, by putting it in front of the path.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn in_key(mut self, key: &str) -> Self {
        self.0.path.encode_backward(Segment::Key(key.into()));
        self
    }

    /// Notes that the failure happened in item `index`, by putting it in front of the path.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn in_index(mut self, index: usize) -> Self {
        self.0.path.encode_backward(Segment::Index(index));
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self::with_cause(kind, Cause::Text(message.into()))
    }

    #[cold]
    pub(crate) fn mismatch(expected: &'static str, found: Kind) -> Self {
        Self::with_cause(ErrorKind::TypeMismatch, Cause::Mismatch(expected, found))
    }

    #[cold]
    pub(crate) fn out_of_range(value: impl Display, target: &str) -> Self {
        let message = format!("{value} does not fit {target}");
        Self::new(ErrorKind::OutOfRange, message)
    }

    #[cold]
    pub(crate) fn repeated_key(key: &str) -> Self {
        let message = format!("the key {} comes twice", Excerpt(key));
        Self::new(ErrorKind::RepeatedKey, message)
    }

    #[cold]
    pub(crate) fn wrong_length(what: &str, expected: usize, found: usize) -> Self {
        let message = format!("expected {what} of length {expected}, found one of length {found}");
        Self::new(ErrorKind::WrongLength, message)
    }

    #[cold]
    pub(crate) fn too_deep(limit: usize) -> Self {
        let message = format!("documents nest more than {limit} deep");
        Self::new(ErrorKind::TooDeep, message)
    }

    fn with_cause(kind: ErrorKind, cause: Cause) -> Self {
        Self(Box::new(Details {
            kind,
            cause,
            path: Path::default(),
            offset: None,
            record: None,
            variant: None,
        }))
    }

    /// Sets the offset, unless a deeper value already has.
    #[cold]
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset as u64);
        self
    }

    /// Like `in_key`, for a key that is given as a string value.
    #[cold]
    #[inline(never)]
    pub(crate) fn in_wire_key(self, key: &[u8]) -> Self {
        self.in_key(&crate::wire::text_of(key))
    }

    /// Makes the offset count from `distance` bytes earlier.
    pub(crate) fn shifted(mut self, distance: u64) -> Self {
        self.0.offset = self.0.offset.map(|offset| offset.saturating_add(distance));
        self
    }

    #[cfg(feature = "std")]
    pub(crate) fn in_record(mut self, record: u64) -> Self {
        self.0.record = Some(record);
        self
    }

    pub(crate) fn in_closest_variant(mut self, variant: &'static str) -> Self {
        self.0.variant.get_or_insert(variant);
        self
    }

    /// Rewords the cause, and keeps its kind and place.
    pub(crate) fn reworded(mut self, message: impl Into<Cow<'static, str>>) -> Self {
        self.0.cause = Cause::Text(message.into());
        self
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(variant) = self.variant {
            write!(f, "no variant fits, and the closest is `{variant}`: ")?;
        }
        match &self.cause {
            Cause::Mismatch(expected, found) => write!(f, "expected {expected}, found {found}"),
            Cause::Text(text) => f.write_str(text),
            #[cfg(feature = "std")]
            Cause::Io(error) => error.fmt(f),
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(record) = self.0.record {
            write!(f, "record {record}: ")?;
        }
        if !self.0.path.is_empty() {
            write!(f, "{}: ", self.0.path)?;
        }
        self.0.fmt(f)?;
        match self.0.offset {
            Some(offset) => write!(f, " at byte {offset}"),
            None => Ok(()),
        }
    }
}

/// Shows the whole message, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl Error {
    /// The failure of the reader or writer, if the kind is [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&std::io::Error> {
        match &self.0.cause {
            Cause::Io(error) => Some(error),
            _ => None,
        }
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::with_cause(ErrorKind::Io, Cause::Io(error.into()))
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let kind = match (error.io_error(), error.kind()) {
            (Some(cause), _) => cause.kind(),
            (None, ErrorKind::Truncated) => std::io::ErrorKind::UnexpectedEof,
            (None, _) => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}

/// Text from the input, quoted, escaped and cut to a length that suits a message.
pub(crate) struct Excerpt<'a>(pub(crate) &'a str);

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(64) {
            Some((cut, _)) => write!(f, "{:?}…", &self.0[..cut]),
            None => write!(f, "{:?}", self.0),
        }
    }
}

/// The names that would have been accepted, as many as suit a message.
pub(crate) struct OneOf<I>(pub(crate) I);

impl<'a, I: ExactSizeIterator<Item = &'a str> + Clone> Display for OneOf<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;

        let count = self.0.len();
        for (position, name) in self.0.clone().take(SHOWN).enumerate() {
            let separator = match position {
                0 => "",
                _ if position + 1 == count => " or ",
                _ => ", ",
            };
            write!(f, "{separator}{}", Excerpt(name))?;
        }
        match count {
            0 => f.write_str("none"),
            1..=SHOWN => Ok(()),
            _ => write!(f, " or one of {} more", count - SHOWN),
        }
    }
}
