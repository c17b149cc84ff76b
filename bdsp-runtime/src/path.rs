//! Places in a document, and their text form: `orders[3].price`.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{self, Write};
use core::str::FromStr;

use crate::{Error, ErrorKind};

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

    pub(crate) fn prepend(&mut self, segment: Segment) {
        self.0.insert(0, segment);
    }
}

impl FromIterator<Segment> for Path {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        Self(Vec::from_iter(segments))
    }
}

impl FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Steps::new(text)
            .map(|step| step.map(Segment::from))
            .collect()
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

/// A segment that still borrows from the path's text, so that following it allocates nothing.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Word(&'a str),
    /// What stands between the quotes, its escapes checked but not yet undone.
    Quoted(&'a str),
    Index(usize),
}

impl From<Step<'_>> for Segment {
    fn from(step: Step<'_>) -> Self {
        match step {
            Step::Word(key) => Self::Key(key.into()),
            Step::Quoted(text) => Self::Key(unescape(text).collect()),
            Step::Index(index) => Self::Index(index),
        }
    }
}

pub(crate) fn unescape(mut text: &str) -> impl Iterator<Item = char> {
    core::iter::from_fn(move || take_char(&mut text))
}

/// Takes one character or one escape. Gives `None` at the end and at a bad escape.
fn take_char(text: &mut &str) -> Option<char> {
    let mut chars = text.chars();
    let taken = match chars.next()? {
        '\\' => match chars.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let add_digit = |code: u32, _| Some(code * 16 + chars.next()?.to_digit(16)?);
                char::from_u32((0..4).try_fold(0, add_digit)?)?
            }
            c @ ('"' | '\\' | '/') => c,
            _ => return None,
        },
        c => c,
    };
    *text = chars.as_str();
    Some(taken)
}

/// Parses a path one step at a time.
pub(crate) struct Steps<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Steps<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let rest = if text == "." { "" } else { text };
        Self { text, rest }
    }

    /// The next step and the text after it, or what was expected in its place.
    fn split(&self) -> Result<(Step<'a>, &'a str), &'static str> {
        if let Some(quoted) = self.rest.strip_prefix("[\"") {
            let mut after = quoted;
            while !after.starts_with('"') {
                take_char(&mut after).ok_or("a key that ends in `\"]`, with valid escapes")?;
            }
            let key = &quoted[..quoted.len() - after.len()];
            let after = after
                .strip_prefix("\"]")
                .ok_or("`]` after the quoted key")?;
            return Ok((Step::Quoted(key), after));
        }
        if let Some(inside) = self.rest.strip_prefix('[') {
            let (digits, after) = inside.split_once(']').ok_or("an index that ends in `]`")?;
            let index = digits.parse().map_err(|_| "an index or a quoted key")?;
            return Ok((Step::Index(index), after));
        }
        let word = match self.rest.strip_prefix('.') {
            Some(word) => word,
            None if self.rest.len() == self.text.len() => self.rest,
            None => return Err("`.` or `[`"),
        };
        match word.split_at(word.find(['.', '[']).unwrap_or(word.len())) {
            ("", _) => Err("a key"),
            (key, after) => Ok((Step::Word(key), after)),
        }
    }
}

impl<'a> Iterator for Steps<'a> {
    type Item = Result<Step<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        Some(match self.split() {
            Ok((step, after)) => {
                self.rest = after;
                Ok(step)
            }
            Err(expected) => {
                let (text, rest) = (self.text, core::mem::take(&mut self.rest));
                let message = format!("bad path {text:?}: expected {expected} at {rest:?}");
                Err(Error::new(ErrorKind::InvalidPath, message))
            }
        })
    }
}
