//! The file that a command reads, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, FileError};
use crate::output::{Content, Output};
use crate::progress::Progress;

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

    /// Starts the output that this input becomes. If that is a terminal, no progress bar gets in its way.
    pub(crate) fn output_to(
        &mut self,
        path: Option<&Path>,
        content: Content,
    ) -> Result<Output, Failure> {
        let output = Output::create(path, content)?;
        if output.is_terminal() {
            self.progress = None;
        }
        Ok(output)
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
    pub(crate) fn failure(&self, error: &bdsp_formats::Error) -> Failure {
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
