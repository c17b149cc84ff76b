//! The file that a command writes, or standard output.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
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
    /// Only there may a reader stop early, as `head` does, without that being a failure.
    is_stdout: bool,
}

enum Sink {
    File(AtomicFile),
    /// Standard output, or a pipe, a device or a descriptor that was named.
    Stream(BufWriter<Box<dyn Write>>),
    Terminal(Box<dyn Write>),
}

impl Sink {
    fn buffered(stream: impl Write + 'static) -> Self {
        Self::Stream(BufWriter::with_capacity(BUFFER_LEN, Box::new(stream)))
    }

    fn stream(
        stream: impl Write + IsTerminal + 'static,
        content: Content,
    ) -> Result<Self, Failure> {
        if !stream.is_terminal() {
            return Ok(Self::buffered(stream));
        }
        if content == Content::Binary {
            let message =
                "binary output would garble the terminal: name a file with -o, or use a pipe";
            return Err(Failure::Usage(message.to_owned()));
        }
        Ok(Self::Terminal(Box::new(stream)))
    }
}

impl Output {
    /// Starts to write `path`; `-` or no path at all is standard output.
    pub(crate) fn create(path: Option<&Path>, content: Content) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            let stdout = io::stdout().lock();
            return Ok(Self {
                name: "standard output".to_owned(),
                sink: match content {
                    Content::Styled => Sink::buffered(AutoStream::auto(stdout)),
                    _ => Sink::stream(stdout, content)?,
                },
                is_stdout: true,
            });
        };
        let name = path.display().to_string();
        let named = |error| FileError::wrap("write", &name, &error);
        let stream = bdsp_fs::open_stream(path).map_err(named)?;
        let is_stdout = stream.as_ref().is_some_and(is_same_as_stdout);
        let sink = match stream {
            Some(stream) => Sink::stream(stream, content)?,
            None => Sink::File(AtomicFile::create(path).map_err(named)?),
        };
        Ok(Self {
            name,
            sink,
            is_stdout,
        })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(self.sink, Sink::Terminal(_)) || self.is_stdout && io::stdout().is_terminal()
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

    /// `cause`, as a message that names this output.
    fn named(&self, cause: io::Error) -> io::Error {
        let cause = match cause.kind() {
            io::ErrorKind::BrokenPipe if !self.is_stdout => {
                io::Error::other("its reader quit before the end")
            }
            _ => cause,
        };
        FileError::wrap("write", &self.name, &cause)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = match &mut self.sink {
            Sink::File(file) => file.write(bytes),
            Sink::Stream(stream) => stream.write(bytes),
            Sink::Terminal(screen) => screen
                .write_all(escape_lines(&String::from_utf8_lossy(bytes)).as_bytes())
                .map(|()| bytes.len()),
        };
        outcome.map_err(|cause| self.named(cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = match &mut self.sink {
            Sink::File(file) => file.flush(),
            Sink::Stream(stream) => stream.flush(),
            Sink::Terminal(screen) => screen.flush(),
        };
        outcome.map_err(|cause| self.named(cause))
    }
}

#[cfg(unix)]
fn is_same_as_stdout(stream: &File) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let identity = |file: &File| file.metadata().ok().map(|found| (found.dev(), found.ino()));
    let stdout = io::stdout().as_fd().try_clone_to_owned();
    stdout.is_ok_and(|stdout| identity(&stdout.into()) == identity(stream))
}

#[cfg(not(unix))]
fn is_same_as_stdout(_: &File) -> bool {
    false
}
