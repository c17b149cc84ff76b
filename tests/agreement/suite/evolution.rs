//! `compat` passes a change just if every value survives it, in that direction.

use std::ptr;

use bdsp_schema::{Break, Breaks, compat_types};
use fastrand::Rng;

use crate::meaning::Meanings;
use crate::report::{Failure, Report};
use crate::versions::{Family, Sample, Version, families, root};

/// How many more values are tried for a break that the usual ones do not show.
const SEARCH: usize = 5000;

/// What the reasons say for the over-cautions that `docs/evolution.md` states.
const OVER_CAUTIONS: [&str; 3] = [
    "may take it for",
    "no variant of the",
    "too many combinations",
];

/// One version writes, and another reads.
struct Exchange<'a> {
    family: &'a Family,
    writer: &'a Version,
    reader: &'a Version,
}

#[test]
fn compat_reports_a_break_just_if_some_value_shows_one() {
    let mut report = Report::default();
    for family in families() {
        for writer in &family.versions {
            for reader in &family.versions {
                Exchange {
                    family,
                    writer,
                    reader,
                }
                .check(&mut report);
            }
        }
    }
    report.finish(&["exchanges that work", "breaks that a value shows"]);
}

fn breaks(old: &Version, new: &Version, side: Breaks) -> Vec<Break> {
    let mut breaks = compat_types(&old.schema, "Root", &new.schema, "Root").unwrap();
    breaks.retain(|found| found.side == side);
    breaks
}

impl Exchange<'_> {
    fn check(&self, report: &mut Report) {
        let Self {
            family,
            writer,
            reader,
        } = *self;
        let versions = [("writer", writer), ("reader", reader)];
        let found = breaks(writer, reader, Breaks::OldData);
        let mirrored = breaks(reader, writer, Breaks::OldReaders);
        if found.is_empty() != mirrored.is_empty() {
            let details = format!("{found:?}\n{mirrored:?}");
            let failure = Failure::new("the verdict depends on which is old", details);
            return report.fail(family, &versions, None, failure);
        }
        if found.is_empty() {
            report.count("exchanges that work");
            for sample in &writer.samples {
                match self.loss(sample) {
                    None => report.count("values that survive"),
                    Some(_) if self.is_exempt(sample) => report.count("values that are exempt"),
                    Some(loss) => {
                        let failure = Failure::new("compat passes a loss", loss);
                        report.fail(family, &versions, Some(&sample.bytes), failure);
                    }
                }
            }
        } else if self.some_value_is_lost() {
            report.count("breaks that a value shows");
        } else if ptr::eq(writer, reader) {
            let failure = Failure::new("a schema breaks itself", lines(&found));
            report.fail(family, &versions, None, failure);
        } else if found.iter().all(is_over_caution) {
            report.count("over-cautions about untagged variants");
        } else if writer.has_unwritable_values(&family.words) {
            report.count("over-cautions about values that are never written");
        } else {
            let failure = Failure::new("no value shows the break", lines(&found));
            report.fail(family, &versions, None, failure);
        }
    }

    /// What goes wrong when the reader is given `sample`.
    fn loss(&self, sample: &Sample) -> Option<String> {
        let read = match (self.reader.generated.read)(&sample.bytes) {
            Ok(read) => read,
            Err(error) => return Some(format!("written: {:?}\n{error}", sample.data)),
        };
        let meant = Meanings::new(&self.writer.schema).of(&root(), &sample.data);
        let taken = Meanings::new(&self.reader.schema).of(&root(), &read);
        (!meant.survives_as(&taken)).then(|| format!("written: {:?}\nread: {read:?}", sample.data))
    }

    /// `compat` answers for a change. It promises nothing for a value that the writer itself
    /// misreads, or whose `@rest` or `@other` holds a name that the reader has a use for.
    fn is_exempt(&self, sample: &Sample) -> bool {
        let mut meanings = Meanings::new(&self.writer.schema);
        meanings.of(&root(), &sample.data);
        !self.writer.reads_back(sample)
            || (meanings.relayed.iter()).any(|name| self.reader.words.contains(name))
    }

    fn some_value_is_lost(&self) -> bool {
        let is_lost = |sample: &Sample| self.loss(sample).is_some();
        let rng = Rng::with_seed(self.family.seed);
        self.writer.samples.iter().any(is_lost)
            || (self.writer.sample(&self.family.words, rng, SEARCH)).any(|sample| is_lost(&sample))
    }
}

fn lines(found: &[Break]) -> String {
    found.iter().map(|found| format!("{found}\n")).collect()
}

fn is_over_caution(found: &Break) -> bool {
    OVER_CAUTIONS
        .iter()
        .any(|words| found.reason.contains(words))
}
