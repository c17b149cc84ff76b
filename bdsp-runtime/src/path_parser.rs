//! Reading the text form of a path.

use alloc::format;
use core::str::FromStr;

use crate::{Error, ErrorKind, Path, Segment};

impl FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Steps::new(text)
            .map(|step| step.map(Segment::from))
            .collect()
    }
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
