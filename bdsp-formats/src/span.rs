//! The annotated pieces of a file, as each format's `inspect` finds them.

use std::borrow::Cow;
use std::ops::Range;

use crate::Node;

/// A run of bytes and what it means.
///
/// A format's `inspect` function gives spans in file order, without overlap, so a container's span covers only its
/// header. If the file is damaged, the function then returns an error whose offset is where the damage starts.
///
/// ```
/// let mut ranges = Vec::new();
/// bdsp_formats::bdsp::inspect(&[0x54, 3, 0x05, 0x2c, 0x01], &mut |span| ranges.push(span.range))?;
/// assert_eq!(ranges, [0..2, 2..5]);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// Where the bytes lie in the file.
    pub range: Range<usize>,
    /// How many containers enclose them.
    pub depth: usize,
    /// Their type, in the format's own terms.
    pub type_name: Cow<'static, str>,
    /// The scalar that they hold.
    pub value: Option<Node>,
    /// Anything else worth knowing, such as a container's size.
    pub note: Option<String>,
}

impl Span {
    /// A span with neither value nor note.
    pub(crate) fn new(
        range: Range<usize>,
        depth: usize,
        type_name: impl Into<Cow<'static, str>>,
    ) -> Self {
        Self {
            range,
            depth,
            type_name: type_name.into(),
            value: None,
            note: None,
        }
    }

    /// Sets the scalar that the bytes hold.
    #[must_use]
    pub(crate) fn with_value(self, value: Node) -> Self {
        Self {
            value: Some(value),
            ..self
        }
    }

    /// Sets the note.
    #[must_use]
    pub(crate) fn with_note(self, note: impl Into<String>) -> Self {
        Self {
            note: Some(note.into()),
            ..self
        }
    }
}
