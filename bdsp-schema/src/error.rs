//! What is wrong with a schema, and how that is shown.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::report::{Problem, Report, Source, Span};

/// How many characters of a line are worth showing.
const WIDEST_LINE: usize = 1000;

/// Every mistake found in a schema.
///
/// `Display` gives the report with no colour. So does `Debug`, which is what a `main` that returns
/// the error prints.
///
/// ```
/// let error = bdsp_schema::Schema::parse("struct File { title: strng }").unwrap_err();
/// let first = &error.diagnostics()[0];
/// assert_eq!(first.message(), "unknown type `strng`");
/// assert_eq!((first.line(), first.column()), (Some(1), Some(22)));
/// ```
#[derive(Clone)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    unshown: usize,
}

/// Whether a report is coloured.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Color {
    /// Text alone.
    Plain,
    /// With the escape codes of a terminal.
    Ansi,
}

/// One mistake.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    message: String,
    /// The place at fault, then any that explain it.
    excerpts: Vec<Excerpt>,
    help: Option<String>,
}

/// A marked line of a file.
#[derive(Debug, Clone)]
struct Excerpt {
    path: PathBuf,
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
    label: Option<String>,
}

impl Error {
    pub(crate) fn new(report: Report, sources: &[Source]) -> Self {
        let (mut problems, unshown) = report.into_parts();
        problems.sort_by_key(|problem| problem.span);
        let diagnostics = problems
            .into_iter()
            .map(|problem| Diagnostic::new(problem, sources));
        Self {
            diagnostics: diagnostics.collect(),
            unshown,
        }
    }

    /// The mistakes, in the order of the text. Only the first fifty found are kept.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The report: for each mistake its file, line, column, source line and how to mend it.
    pub fn render(&self, color: Color) -> String {
        let renderer = match color {
            Color::Plain => Renderer::plain(),
            Color::Ansi => Renderer::styled(),
        };
        let mut groups: Vec<Group<'_>> = self.diagnostics.iter().map(Diagnostic::group).collect();
        if self.unshown > 0 {
            let title = Level::NOTE.primary_title(format!("{} more not shown", self.unshown));
            groups.push(Group::with_title(title));
        }
        let rendered: Vec<String> = groups
            .into_iter()
            .map(|group| renderer.render(&[group]))
            .collect();
        rendered.join("\n\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Color::Plain))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the schema could not be loaded\n\n{self}")
    }
}

impl std::error::Error for Error {}

impl Diagnostic {
    fn new(problem: Problem, sources: &[Source]) -> Self {
        let primary = problem.span.map(|span| Excerpt::new(span, None, sources));
        let related = problem
            .related
            .map(|(span, label)| Excerpt::new(span, Some(label), sources));
        Self {
            message: printable(&problem.message),
            excerpts: primary.into_iter().chain(related).collect(),
            help: problem.help.as_deref().map(printable),
        }
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to mend it.
    #[doc(hidden)] // For the other crates of this workspace alone.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The file that holds the mistake. There is none when the file asked for cannot be read.
    pub fn path(&self) -> Option<&Path> {
        self.excerpts.first().map(|excerpt| excerpt.path.as_path())
    }

    /// The line, counted from one.
    pub fn line(&self) -> Option<usize> {
        self.excerpts.first().map(|excerpt| excerpt.line)
    }

    /// The column in characters, counted from one.
    pub fn column(&self) -> Option<usize> {
        self.excerpts.first().map(|excerpt| excerpt.column)
    }

    fn group(&self) -> Group<'_> {
        Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(self.excerpts.iter().map(Excerpt::element))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)))
    }
}

impl Excerpt {
    fn new(span: Span, label: Option<&str>, sources: &[Source]) -> Self {
        let Source { path, text } = &sources[span.file];
        let (before, after) = text.split_at(span.start);
        let lead = before.rsplit('\n').next().unwrap_or_default();
        let rest = after.split('\n').next().unwrap_or_default();
        let (marked, tail) = rest.split_at(rest.len().min(span.end - span.start));
        let [shown_lead, marked, tail] = [lead, marked, tail].map(|part| {
            part.chars()
                .take(WIDEST_LINE)
                .map(visible)
                .collect::<String>()
        });
        Self {
            path: path.clone(),
            line: before.matches('\n').count() + 1,
            column: lead.chars().count() + 1,
            marked: shown_lead.len()..shown_lead.len() + marked.len(),
            text: shown_lead + &marked + &tail,
            label: label.map(str::to_owned),
        }
    }

    fn element(&self) -> Element<'_> {
        let path = printable(&self.path.to_string_lossy());
        if self.column > WIDEST_LINE {
            return Origin::path(path)
                .line(self.line)
                .char_column(self.column)
                .into();
        }
        let kind = match self.label {
            None => AnnotationKind::Primary,
            Some(_) => AnnotationKind::Context,
        };
        let mark = kind.span(self.marked.clone()).label(self.label.as_deref());
        Snippet::source(&self.text)
            .path(path)
            .line_start(self.line)
            .annotation(mark)
            .into()
    }
}

/// Whether a terminal would act on `c`, or reorder the text around it.
fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One character for one, so that columns hold.
fn visible(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\t' => c,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(c),
        _ if is_hidden(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

fn printable(text: &str) -> String {
    let mut shown = String::new();
    for (count, c) in text.chars().enumerate() {
        if count == WIDEST_LINE {
            return shown + "…";
        } else if is_hidden(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
