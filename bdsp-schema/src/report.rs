//! Places in the text, and the problems gathered while reading it.

use std::path::PathBuf;

/// More problems than this help nobody.
const MOST_PROBLEMS: usize = 50;

/// The text of one file, with `\n` for every line ending.
#[doc(hidden)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

/// A range of bytes in one [`Source`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[doc(hidden)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }
}

#[must_use]
#[doc(hidden)]
pub struct Problem {
    pub span: Option<Span>,
    pub message: String,
    pub related: Option<(Span, &'static str)>,
    pub help: Option<String>,
}

impl Problem {
    /// A problem with no span is about a file as a whole.
    pub fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self {
            span: span.into(),
            message: message.into(),
            related: None,
            help: None,
        }
    }

    /// Shows a second place.
    pub(crate) fn related(self, span: Span, label: &'static str) -> Self {
        Self {
            related: Some((span, label)),
            ..self
        }
    }

    /// Says how to mend it.
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }
}

#[derive(Default)]
#[doc(hidden)]
pub struct Report {
    problems: Vec<Problem>,
    unshown: usize,
}

impl Report {
    /// The problems kept, in the order they were found.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Drops the problems that `keep` refuses, and then those only counted, which may be like them.
    pub fn retain(&mut self, keep: impl FnMut(&Problem) -> bool) {
        self.problems.retain(keep);
        if !self.is_full() {
            self.unshown = 0;
        }
    }

    /// Keeps `problem`, or only counts it if there are many.
    pub fn add(&mut self, problem: Problem) {
        if self.is_full() {
            self.unshown += 1;
        } else {
            self.problems.push(problem);
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.problems.len() + self.unshown
    }

    /// Whether further problems are only counted, and so need no costly advice.
    pub(crate) fn is_full(&self) -> bool {
        self.problems.len() == MOST_PROBLEMS
    }

    /// The problems kept, and how many were not.
    pub(crate) fn into_parts(self) -> (Vec<Problem>, usize) {
        (self.problems, self.unshown)
    }
}

/// "did you mean …?", if one of `known` is a slip of the finger away from `word`.
pub(crate) fn did_you_mean<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    const LONGEST_WORD: usize = 64;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let allowed = word.len().div_ceil(4);
    known
        .into_iter()
        .filter(|name| name.len().abs_diff(word.len()) <= allowed)
        .map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed && distance < word.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| format!("did you mean `{name}`?"))
}
