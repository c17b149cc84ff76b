//! How a file differs from what it should hold, for `--check`.

use std::io::Write;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use similar::TextDiff;

use crate::failure::Failure;
use crate::output::{Content, Output};
use crate::screen::escape;

/// After this long, a diff settles for being correct rather than shortest.
const DIFF_TIME: Duration = Duration::from_secs(2);

/// The first line of `old` that has to change, counted from one.
pub(crate) fn first_line(old: &str, new: &str) -> usize {
    let shared = old
        .lines()
        .zip(new.lines())
        .take_while(|(old, new)| old == new);
    (shared.count() + 1).min(old.lines().count()).max(1)
}

/// Prints a unified diff of the file called `name`. `state` says what `new` is, such as "generated".
pub(crate) fn print(name: &str, state: &str, old: &str, new: &str) {
    // The verdict stands even if nobody reads the diff.
    let _ = try_print(name, state, old, new);
}

fn try_print(name: &str, state: &str, old: &str, new: &str) -> Result<(), Failure> {
    let diff = TextDiff::configure()
        .timeout(DIFF_TIME)
        .diff_lines(old, new);
    let mut output = Output::create(None, Content::Styled)?;
    for line in diff
        .unified_diff()
        .header(name, &format!("{name} ({state})"))
        .to_string()
        .lines()
    {
        let style = match line.chars().next() {
            Some('-') => AnsiColor::Red.on_default(),
            Some('+') => AnsiColor::Green.on_default(),
            Some('@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        writeln!(output, "{style}{}{style:#}", escape(line))?;
    }
    output.finish()
}
