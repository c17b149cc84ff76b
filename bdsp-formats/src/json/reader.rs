//! JSON values, one after another, from a stream.

use std::fmt;
use std::io::Read;

use bdsp_runtime::Limits;

use super::end_finder::EndFinder;
use super::input::Input;
use super::parser::Parser;
use super::scanner::WholeFloats;
use crate::{Error, Node};

/// A value that has no end yet is parsed again each time it grows by this factor, since the cause may be a syntax error.
const RETRY_FACTOR: usize = 8;
/// A value longer than this is not parsed again until its end has come, so that
/// refusing an endless value takes no more memory than its text.
const LONGEST_RETRY: usize = 8 << 20;

/// Reads JSON values from a stream: one document, JSON Lines, or any values laid end to end.
///
/// The text may be UTF-8 or UTF-16, with or without a byte-order mark. Only one value is in memory at a time. The
/// reader buffers its input, and gives nothing more after an error.
///
/// ```
/// use bdsp_formats::{Node, json};
///
/// let values = json::Reader::new("[1]\r\n\r\ntrue".as_bytes()).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(values, [Node::List(vec![Node::Integer(1)]), Node::Bool(true)]);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub struct Reader<R> {
    input: Input<R>,
    limits: Limits,
    /// The length of the latest value, whose text stays at the front of the input until the next is read.
    latest_len: usize,
    has_failed: bool,
    pub(crate) whole_floats: WholeFloats,
}

impl<R: Read> Reader<R> {
    /// A reader with the default limits.
    pub fn new(source: R) -> Self {
        Self::with_limits(source, Limits::DEFAULT)
    }

    /// A reader that bounds nesting, and the text of one value, by `limits`.
    pub fn with_limits(source: R, limits: Limits) -> Self {
        Self {
            input: Input::new(source),
            limits,
            latest_len: 0,
            has_failed: false,
            whole_floats: WholeFloats::default(),
        }
    }

    /// Gives an error about the latest value the line and column that its path leads to, or as near as it leads.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let offset = Parser::new(self.input.text(), self.limits).offset_of(error.path());
        self.input.locate(error, offset)
    }

    /// Runs `parse` on the next value, or gives `None` at the end of the input.
    ///
    /// Most values lie wholly in the text at hand, so `parse` runs at once, and again if it ran out of text.
    pub(super) fn parse_next<T>(
        &mut self,
        mut parse: impl FnMut(&mut Parser<'_>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.input.consume(std::mem::take(&mut self.latest_len));
        loop {
            // Files that were joined with `cat` leave byte-order marks between values.
            let text = self.input.text();
            let gap = text.len()
                - text
                    .trim_start_matches([' ', '\n', '\r', '\t', '\u{feff}'])
                    .len();
            self.input.consume(gap);
            let text = self.input.text();
            if text.is_empty() && self.input.is_complete() {
                return Ok(None);
            }
            if !text.is_empty() {
                let mut parser = Parser::new(text, self.limits);
                parser.scanner.whole_floats = self.whole_floats;
                let outcome = parse(&mut parser);
                if self.input.is_complete() || !parser.scanner.needs_more_input() {
                    let len = parser.scanner.offset();
                    let value = outcome.map_err(|error| self.input.locate(error, len))?;
                    self.check_len(len)?;
                    self.latest_len = len;
                    return Ok(Some(value));
                }
            }
            self.read_more()?;
        }
    }

    /// Reads until the value at the front is worth parsing again.
    fn read_more(&mut self) -> Result<(), Error> {
        let retry_len = self.input.text().len().saturating_mul(RETRY_FACTOR);
        let mut end_finder = EndFinder::default();
        loop {
            self.check_len(self.input.text().len())?;
            self.input.extend(self.limits.record_len())?;
            let text = self.input.text().as_bytes();
            let is_due = (retry_len..=LONGEST_RETRY).contains(&text.len());
            if is_due || self.input.has_ended() || end_finder.value_len(text).is_some() {
                return Ok(());
            }
        }
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        if len <= self.limits.record_len() {
            return Ok(());
        }
        Err(self.locate(Error::too_long(self.limits)))
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Node, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let outcome = self.parse_next(|parser| parser.node());
        self.has_failed = outcome.is_err();
        outcome.transpose()
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
