//! Places in a document, and their text form: `orders[3].price`.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Write};

/// The way from the root of a document to one value in it.
///
/// It prints and parses as `orders[3].price`. A key that is not a plain word goes in brackets and
/// quotes, with backslash escapes: `headers["content type"]`. The root is the empty path.
///
/// ```
/// use bdsp_runtime::{Path, Segment};
///
/// let path: Path = r#"orders[3]["unit price"]"#.parse()?;
/// assert_eq!(path.segments()[1], Segment::Index(3));
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path(Vec<Segment>);

/// One step of a [`Path`]. Documents are dictionaries or lists, so there are no other steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Segment {
    /// The value under a key of a dictionary.
    Key(String),
    /// An item of a list, counted from zero.
    Index(usize),
}

impl Path {
    /// The steps, outermost first.
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }

    /// Whether this is the path of the root.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Goes one step further in.
    pub fn push(&mut self, segment: Segment) {
        self.0.push(segment);
    }

    pub(crate) fn encode_backward(&mut self, segment: Segment) {
        self.0.insert(0, segment);
    }
}

impl FromIterator<Segment> for Path {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        Self(Vec::from_iter(segments))
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, segment) in self.0.iter().enumerate() {
            match segment {
                Segment::Index(index) => write!(f, "[{index}]")?,
                Segment::Key(key) if !is_word(key) => write_quoted(key, f)?,
                Segment::Key(key) if position == 0 => f.write_str(key)?,
                Segment::Key(key) => write!(f, ".{key}")?,
            }
        }
        Ok(())
    }
}

fn is_word(key: &str) -> bool {
    !key.is_empty()
        && key
            .chars()
            .all(|c| c.is_alphanumeric() || "_-$".contains(c))
}

fn write_quoted(key: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str("[\"")?;
    for c in key.chars() {
        match c {
            '"' | '\\' => write!(f, "\\{c}")?,
            '\n' => f.write_str("\\n")?,
            // Paths end up on terminals, which obey control and direction characters.
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => write!(f, "\\u{:04x}", c as u32)?,
            _ if c.is_control() => write!(f, "\\u{:04x}", c as u32)?,
            _ => f.write_char(c)?,
        }
    }
    f.write_str("\"]")
}
