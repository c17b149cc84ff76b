//! The file that a command writes, or standard output.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;

use anstream::AutoStream;
use bdsp_formats::AtomicFile;

use crate::failure::{Failure, FileError};
use crate::screen::escape_lines;

const BUFFER_LEN: usize = 64 * 1024;

/// What is to be written, which settles how a terminal gets it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    /// Never shown on a terminal.
    Binary,
    /// Shown with its control characters escaped.
    Text,
    /// Text for standard output that has styles, and has been escaped. The styles go where colour is not wanted.
    Styled,
}

/// A buffered writer whose errors name the file. A file keeps its old content until [`finish`](Self::finish).
pub(crate) struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    File(AtomicFile),
    Stdout(BufWriter<StdoutLock<'static>>),
    Terminal(StdoutLock<'static>),
    Styled(BufWriter<AutoStream<StdoutLock<'static>>>),
}

impl Output {
    /// Starts to write `path`; `-` or no path at all is standard output.
    pub(crate) fn create(path: Option<&Path>, content: Content) -> Result<Self, Failure> {
        if let Some(path) = path.filter(|path| *path != Path::new("-")) {
            let name = path.display().to_string();
            let file = AtomicFile::create(path)
                .map_err(|error| FileError::wrap("write", &name, &error))?;
            return Ok(Self {
                name,
                sink: Sink::File(file),
            });
        }
        let stdout = io::stdout().lock();
        let sink = match content {
            Content::Styled => Sink::Styled(BufWriter::with_capacity(
                BUFFER_LEN,
                AutoStream::auto(stdout),
            )),
            _ if !stdout.is_terminal() => {
                Sink::Stdout(BufWriter::with_capacity(BUFFER_LEN, stdout))
            }
            Content::Text => Sink::Terminal(stdout),
            Content::Binary => {
                let message =
                    "binary output would garble the terminal: name a file with -o, or use a pipe";
                return Err(Failure::Usage(message.to_owned()));
            }
        };
        Ok(Self {
            name: "standard output".to_owned(),
            sink,
        })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        !matches!(self.sink, Sink::File(_)) && io::stdout().is_terminal()
    }

    /// Flushes, and puts a file in place.
    pub(crate) fn finish(mut self) -> Result<(), Failure> {
        self.flush()?;
        if let Sink::File(file) = self.sink {
            file.commit()
                .map_err(|error| FileError::wrap("write", &self.name, &error))?;
        }
        Ok(())
    }

    /// Writes `bytes`, and finishes.
    pub(crate) fn finish_with(mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.write_all(bytes)?;
        self.finish()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = match &mut self.sink {
            Sink::File(file) => file.write(bytes),
            Sink::Stdout(stdout) => stdout.write(bytes),
            Sink::Styled(stdout) => stdout.write(bytes),
            Sink::Terminal(stdout) => stdout
                .write_all(escape_lines(&String::from_utf8_lossy(bytes)).as_bytes())
                .map(|()| bytes.len()),
        };
        outcome.map_err(|error| FileError::wrap("write", &self.name, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = match &mut self.sink {
            Sink::File(file) => file.flush(),
            Sink::Stdout(stdout) => stdout.flush(),
            Sink::Styled(stdout) => stdout.flush(),
            Sink::Terminal(stdout) => stdout.flush(),
        };
        outcome.map_err(|error| FileError::wrap("write", &self.name, &error))
    }
}
