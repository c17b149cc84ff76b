//! The file that a command reads, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, FileError};
use crate::output::Output;

/// Work that ends sooner than this shows no progress bar.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

/// An unbuffered reader whose errors name the file. Long reads show their progress on a terminal.
pub(crate) struct Input {
    /// `None` for standard input.
    file: Option<(PathBuf, File)>,
    progress: Option<Progress>,
}

impl Input {
    /// Opens `path`; `-` or no path at all is standard input.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let file = match path.filter(|path| *path != Path::new("-")) {
            Some(path) => {
                let file = File::open(path)
                    .map_err(|error| FileError::wrap("read", path.display(), &error))?;
                Some((path.to_owned(), file))
            }
            None => None,
        };
        let is_typed_in = file.is_none() && io::stdin().is_terminal();
        let mut input = Self {
            file,
            progress: None,
        };
        if io::stderr().is_terminal() && !is_typed_in {
            input.progress = Some(Progress::new(input.len()));
        }
        Ok(input)
    }

    /// Shows no progress bar if `output` is going to the same screen.
    pub(crate) fn make_way_for(&mut self, output: &Output) {
        if output.is_terminal() {
            self.progress = None;
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|(path, _)| path.as_path())
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        self.path().map_or_else(
            || "standard input".to_owned(),
            |path| path.display().to_string(),
        )
    }

    /// The length of a regular file, which is also the only kind of input that can seek.
    pub(crate) fn len(&self) -> Option<u64> {
        let metadata = self.file.as_ref()?.1.metadata().ok()?;
        metadata.is_file().then_some(metadata.len())
    }

    pub(crate) fn read_all(&mut self) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let len = self
            .len()
            .map_or(0, |len| usize::try_from(len).unwrap_or(usize::MAX));
        bytes
            .try_reserve_exact(len)
            .map_err(|error| FileError::wrap("read", self.name(), &error.into()))?;
        self.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// A library's error about this input.
    pub(crate) fn blame(&self, error: &bdsp_formats::Error) -> Failure {
        Failure::in_file(self.name(), error)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = match &mut self.file {
            Some((_, file)) => file.read(buffer),
            None => io::stdin().read(buffer),
        };
        let len = outcome.map_err(|error| FileError::wrap("read", self.name(), &error))?;
        if let Some(progress) = &mut self.progress {
            progress.advance(len as u64);
        }
        Ok(len)
    }
}

impl Seek for Input {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        let outcome = match &mut self.file {
            Some((_, file)) => file.seek(position),
            None => Err(io::ErrorKind::NotSeekable.into()),
        };
        outcome.map_err(|error| FileError::wrap("read", self.name(), &error))
    }
}

/// A bar on standard error, which appears once the work has gone on for a while.
pub(crate) struct Progress {
    start: Instant,
    len: Option<u64>,
    done: u64,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// For work on `len` bytes, where that is known.
    pub(crate) fn new(len: Option<u64>) -> Self {
        Self {
            start: Instant::now(),
            len,
            done: 0,
            bar: None,
        }
    }

    pub(crate) fn advance(&mut self, count: u64) {
        self.done += count;
        if count == 0 {
            self.bar = None;
        } else if self.start.elapsed() >= PROGRESS_DELAY {
            self.bar
                .get_or_insert_with(|| new_bar(self.len))
                .set_position(self.done);
        }
    }
}

fn new_bar(len: Option<u64>) -> ProgressBar {
    let (bar, template) = match len {
        Some(len) => (
            ProgressBar::new(len),
            "{wide_bar} {bytes}/{total_bytes}, {eta} left",
        ),
        None => (ProgressBar::no_length(), "{spinner} {bytes} read"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
