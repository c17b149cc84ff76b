//! The progress bar of long work.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work that ends sooner than this shows no progress bar.
const DELAY: Duration = Duration::from_millis(500);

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
        } else if self.start.elapsed() >= DELAY {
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
