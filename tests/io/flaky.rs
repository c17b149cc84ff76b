//! A source or sink that fails on cue.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};

use bdsp_formats::Error;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// Lets this many bytes through, and cuts short the call that reaches the last.
    Pass(usize),
    Fail(ErrorKind),
    /// A sink takes no bytes. A source has nothing like it, for that would be its end.
    TakeNothing,
}

/// Steps to follow, after which all goes well.
#[derive(Clone, Debug)]
pub(crate) struct Script(VecDeque<Step>);

pub(crate) fn script() -> impl Strategy<Value = Script> {
    let step = prop_oneof![
        3 => (1..4_usize).prop_map(Step::Pass),
        6 => (1..40_usize).prop_map(Step::Pass),
        3 => Just(Step::Fail(ErrorKind::Interrupted)),
        1 => Just(Step::Fail(ErrorKind::WouldBlock)),
        1 => Just(Step::Fail(ErrorKind::Other)),
        1 => Just(Step::TakeNothing),
    ];
    vec(step, 0..12).prop_map(|steps| Script(steps.into()))
}

impl Script {
    pub(crate) fn of(steps: impl Into<VecDeque<Step>>) -> Self {
        Self(steps.into())
    }

    /// Whether it only interrupts and cuts short, which no caller may notice.
    pub(crate) fn is_harmless(&self) -> bool {
        let is_harmless =
            |step| matches!(step, &(Step::Pass(_) | Step::Fail(ErrorKind::Interrupted)));
        self.0.iter().all(is_harmless)
    }

    pub(crate) fn around<T>(&self, inner: T) -> Flaky<T> {
        Flaky {
            inner,
            steps: self.0.clone(),
        }
    }

    /// Checks that work under this script gave what it should, or else an I/O error that the script accounts for.
    #[track_caller]
    pub(crate) fn assert_outcome<T: PartialEq + std::fmt::Debug>(
        &self,
        outcome: Result<T, Error>,
        expected: &T,
    ) {
        match outcome {
            Ok(found) => assert_eq!(&found, expected),
            Err(error) => assert!(error.io_error().is_some() && !self.is_harmless(), "{error}"),
        }
    }
}

pub(crate) struct Flaky<T> {
    pub(crate) inner: T,
    steps: VecDeque<Step>,
}

impl<T> Flaky<T> {
    fn transfer(
        &mut self,
        len: usize,
        call: impl FnOnce(&mut T, usize) -> io::Result<usize>,
    ) -> io::Result<usize> {
        match self.steps.pop_front() {
            None => call(&mut self.inner, len),
            Some(Step::Fail(kind)) => Err(kind.into()),
            Some(Step::TakeNothing) => Ok(0),
            Some(Step::Pass(allowed)) => {
                let passed = call(&mut self.inner, len.min(allowed))?;
                if passed < allowed {
                    self.steps.push_front(Step::Pass(allowed - passed));
                }
                Ok(passed)
            }
        }
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.steps.retain(|&step| step != Step::TakeNothing);
        self.transfer(buffer.len(), |inner, len| inner.read(&mut buffer[..len]))
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.transfer(bytes.len(), |inner, len| inner.write(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<T: Seek> Seek for Flaky<T> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.inner.seek(position)
    }
}

/// Calls `read` until it gives something other than an I/O error.
pub(crate) fn retry<T>(mut read: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
    let mut outcomes = std::iter::repeat_with(&mut read).take(100);
    outcomes
        .find(|outcome| {
            !outcome
                .as_ref()
                .is_err_and(|error| error.io_error().is_some())
        })
        .expect("the script is over")
}
