//! Between byte offsets and the lines and columns of the protocol.

use std::ops;

use super::protocol::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub(super) fn named(name: &str) -> Option<Self> {
        let units = [Self::Utf8, Self::Utf16, Self::Utf32];
        units.into_iter().find(|unit| unit.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    pub(super) fn count(self, text: &str) -> usize {
        text.chars().map(|c| self.width(c)).sum()
    }

    fn width(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The lines of a text, which end with `\n`, `\r\n` or `\r`.
pub(super) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    unit: Unit,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, unit: Unit) -> Self {
        let ends = (text.match_indices(['\n', '\r']))
            .filter(|&(offset, _)| !text[offset..].starts_with("\r\n"));
        let starts = std::iter::once(0).chain(ends.map(|(offset, _)| offset + 1));
        Self {
            text,
            starts: starts.collect(),
            unit,
        }
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub(super) fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line) else {
            return self.text.len();
        };
        let mut column = 0;
        let reached = self.text[start..].find(|c| {
            column += self.unit.width(c);
            column > position.character || matches!(c, '\n' | '\r')
        });
        reached.map_or(self.text.len(), |len| start + len)
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position {
            line,
            character: self.unit.count(&self.text[self.starts[line]..offset]),
        }
    }

    pub(super) fn range(&self, range: &ops::Range<usize>) -> Range {
        Range {
            start: self.position(range.start),
            end: self.position(range.end),
        }
    }
}
