//! How a command ends when it does not succeed.

use std::collections::HashSet;
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use anstream::adapter::strip_str;
use bdsp_schema::Color;

use crate::annotation::{Place, Severity, annotate};
use crate::screen::{ERROR, HINT, escape};

pub(crate) enum Failure {
    /// Bad input, or a file that cannot be read or written.
    Error {
        message: String,
        hint: Option<&'static str>,
        /// Where an annotation shows it.
        place: Option<Place>,
    },
    /// Arguments that make no sense together.
    Usage(String),
    /// A report that a library has laid out, with its styles, ready for the screen.
    Report(String),
    /// The mistakes of a schema.
    Schema(bdsp_schema::Error),
    /// One for each file that failed.
    Several(Vec<Failure>),
    /// A check has failed, and its findings are on standard output.
    CheckFailed,
    /// The reader of standard output has closed it, which is no error.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self::Error {
            message: message.to_string(),
            hint: None,
            place: None,
        }
    }

    pub(crate) fn out_of_memory(message: impl Display) -> Self {
        Self::new(message).with_hint("allow more memory, or split the input into smaller values")
    }

    /// A library's error about the file called `name`.
    pub(crate) fn in_file(name: impl Display, error: &bdsp_formats::Error) -> Self {
        match error.io_error().and_then(FileError::find_in) {
            Some(cause) => Self::from_io(cause),
            None if error.io_error().map(io::Error::kind) == Some(io::ErrorKind::OutOfMemory) => {
                Self::out_of_memory(format_args!("{name}: {error}"))
            }
            None => Self::new(format_args!("{name}: {error}")),
        }
    }

    /// Like [`in_file`](Self::in_file), for a command that has `--max-size`.
    pub(crate) fn in_source(name: &str, error: &bdsp_formats::Error) -> Self {
        let failure = Self::in_file(name, error);
        match error.kind() {
            bdsp_formats::ErrorKind::TooLong => {
                failure.with_hint("if the file is sound, raise the limit with --max-size")
            }
            _ => failure,
        }
    }

    fn from_io(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            io::ErrorKind::OutOfMemory => Self::out_of_memory(error),
            _ => Self::new(error),
        }
    }

    /// A failed check, whose findings were `printed`. The verdict stands even if nobody read them.
    pub(crate) fn check_failed(printed: Result<(), Self>) -> Self {
        match printed {
            Ok(()) | Err(Self::ClosedPipe) => Self::CheckFailed,
            Err(other) => other,
        }
    }

    /// Fails if there are any `failures`.
    pub(crate) fn all(failures: impl IntoIterator<Item = Self>) -> Result<(), Self> {
        // A faulty file gives the same report through each schema that imports it.
        let mut seen = HashSet::new();
        let distinct: Vec<Self> = (failures.into_iter())
            .filter(|failure| seen.insert(failure.text()))
            .collect();
        if distinct.is_empty() {
            Ok(())
        } else {
            Err(Self::Several(distinct))
        }
    }

    /// Adds a line that says what to try.
    pub(crate) fn with_hint(mut self, text: &'static str) -> Self {
        if let Self::Error { hint, .. } = &mut self {
            *hint = Some(text);
        }
        self
    }

    /// Says where an annotation is to show it.
    pub(crate) fn at(mut self, shown_at: Option<Place>) -> Self {
        if let Self::Error { place, .. } = &mut self {
            *place = shown_at;
        }
        self
    }

    /// Under GitHub Actions, shows the failure on the pull request.
    pub(crate) fn annotate(&self) {
        let error = |place: Option<&Place>, message: &str, advice: Option<&str>| {
            let advice = advice.map_or_else(String::new, |advice| format!("\n{advice}"));
            annotate(Severity::Error, place, &format!("{message}{advice}"));
        };
        match self {
            Self::Error {
                message,
                hint,
                place,
            } => error(place.as_ref(), message, *hint),
            Self::Usage(message) => error(None, message, None),
            Self::Report(report) => error(None, &strip_str(report).to_string(), None),
            Self::Schema(schema) => {
                for mistake in schema.diagnostics() {
                    let place = mistake
                        .path()
                        .zip(mistake.line())
                        .map(|(path, line)| Place {
                            column: mistake.column(),
                            ..Place::line(path, line)
                        });
                    error(place.as_ref(), mistake.message(), mistake.help());
                }
            }
            Self::Several(failures) => failures.iter().for_each(Self::annotate),
            Self::CheckFailed | Self::ClosedPipe => {}
        }
    }

    /// Prints the message, and gives the exit status.
    pub(crate) fn report(self) -> ExitCode {
        // With standard error gone, the status is all that is left to say it with.
        let _ = anstream::stderr().write_all(self.text().as_bytes());
        ExitCode::from(self.status())
    }

    fn text(&self) -> String {
        let error = |message: &str| format!("{ERROR}error:{ERROR:#} {}\n", escape(message));
        match self {
            Self::Error {
                message,
                hint: Some(hint),
                ..
            } => {
                format!("{}{HINT}hint:{HINT:#} {hint}\n", error(message))
            }
            Self::Error { message, .. } | Self::Usage(message) => error(message),
            Self::Report(report) => format!("{}\n", report.trim_end()),
            Self::Schema(schema) => format!("{}\n", schema.render(Color::Ansi).trim_end()),
            Self::Several(failures) => failures
                .iter()
                .map(Self::text)
                .collect::<Vec<_>>()
                .join("\n"),
            Self::CheckFailed | Self::ClosedPipe => String::new(),
        }
    }

    fn status(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Error { .. } | Self::Report(_) | Self::Schema(_) | Self::CheckFailed => 1,
            Self::Usage(_) => 2,
            Self::Several(failures) => failures.iter().map(Self::status).max().unwrap_or(0),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::from_io(&error)
    }
}

impl From<bdsp_formats::Error> for Failure {
    fn from(error: bdsp_formats::Error) -> Self {
        error
            .io_error()
            .map_or_else(|| Self::new(&error), Self::from_io)
    }
}

impl From<bdsp_schema::Error> for Failure {
    fn from(error: bdsp_schema::Error) -> Self {
        Self::Schema(error)
    }
}

impl From<bdsp_codegen::Error> for Failure {
    fn from(error: bdsp_codegen::Error) -> Self {
        match error {
            bdsp_codegen::Error::Schema(error) => Self::Schema(error),
            other => Self::Report(other.render(Color::Ansi)),
        }
    }
}

/// An I/O error that names its file, so that it stays clear after passing through code that both reads and writes.
#[derive(Debug)]
pub(crate) struct FileError(String);

impl FileError {
    /// Makes `cause` print like `cannot write out.bdsp: No space left on device`.
    pub(crate) fn wrap(verb: &str, name: impl Display, cause: &io::Error) -> io::Error {
        let reason = bdsp_fs::reason(cause);
        io::Error::new(
            cause.kind(),
            Self(format!("cannot {verb} {name}: {reason}")),
        )
    }

    /// The error that [`wrap`](Self::wrap) made, which the runtime may have wrapped again.
    fn find_in(error: &io::Error) -> Option<&io::Error> {
        let inner = error.get_ref()?;
        match inner.downcast_ref::<bdsp_runtime::Error>() {
            Some(runtime) => Self::find_in(runtime.io_error()?),
            None => inner.is::<Self>().then_some(error),
        }
    }
}

impl Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for FileError {}
