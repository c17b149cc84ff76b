//! Tells which changes between two schemas break old data or old readers.
//!
//! [`wire`] reduces a model to what it writes and to what it reads. [`rules`] compares one writer
//! with one reader, helped by [`dicts`], [`parts`], [`untagged`] and [`renames`]. [`graph`] settles
//! all those comparisons together, and [`pairing`] picks the types to start from.

mod defaults;
mod dicts;
mod graph;
mod keys;
mod mixed;
mod overlap;
mod pairing;
mod parts;
mod renames;
mod rules;
mod untagged;
mod verdict;
mod wire;
mod wording;

use std::fmt;

use crate::Schema;
use graph::Graph;
use mixed::Version;
use pairing::Pair;
use verdict::Exchange;
use wire::{Direction, Wires};

/// What a change breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Breaks {
    /// Code generated from the old schema cannot read what the new one writes.
    OldReaders,
    /// Code generated from the new schema cannot read what the old one wrote.
    OldData,
}

/// A value that one version of a schema writes, and that the other refuses or takes for another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Break {
    /// Who suffers.
    pub side: Breaks,
    /// The way to the value from the old type, like `Order.lines[].price`. `[]` stands for any item
    /// of a list and `.*` for any value of a map. A struct used in many places is named at one.
    pub path: String,
    /// What goes wrong there.
    pub reason: String,
}

impl fmt::Display for Breaks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OldReaders => "old readers break",
            Self::OldData => "old data breaks",
        })
    }
}

impl fmt::Display for Break {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.side, self.path, self.reason)
    }
}

/// Lists what breaks when `old` becomes `new`: first for old readers, then for old data.
///
/// The comparison starts from the types that no other type holds, and follows their structure.
/// Each is paired with the new type of its name or, if that name is gone, with the closest type
/// whose name is new.
///
/// ```
/// use bdsp_schema::{Breaks, Schema, compat};
///
/// let old = Schema::parse("struct File { size: u32 }")?;
/// let new = Schema::parse("struct Blob { size: u64, tag: string? }")?;
/// let breaks = compat(&old, &new);
/// assert_eq!(breaks.len(), 1);
/// assert_eq!((breaks[0].side, breaks[0].path.as_str()), (Breaks::OldReaders, "File.size"));
/// # Ok::<(), bdsp_schema::Error>(())
/// ```
pub fn compat(old: &Schema, new: &Schema) -> Vec<Break> {
    Comparison::of(old, new).breaks
}

/// Like [`compat`], for one type of each schema. `None` if either schema lacks its type.
pub fn compat_types(
    old: &Schema,
    old_type: &str,
    new: &Schema,
    new_type: &str,
) -> Option<Vec<Break>> {
    Comparison::of_types(old, old_type, new, new_type).map(|comparison| comparison.breaks)
}

/// A likely loss of old data that structure cannot prove.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The way to the value, as in [`Break::path`].
    pub path: String,
    /// What may go wrong there, and how to settle it.
    pub reason: String,
}

/// What [`compat`] finds, with the warnings beside the breaks.
///
/// ```
/// use bdsp_schema::{Comparison, Schema};
///
/// let old = Schema::parse("struct File { note: string? }")?;
/// let found = Comparison::of(&old, &"struct File { remark: string? }".parse()?);
/// assert_eq!((found.breaks.len(), found.warnings[0].path.as_str()), (0, "File.note"));
///
/// let on_purpose = r#"@reserved("note") struct File { remark: string? }"#.parse()?;
/// assert_eq!(Comparison::of(&old, &on_purpose).warnings, []);
/// # Ok::<(), bdsp_schema::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// First those for old readers, then those for old data.
    pub breaks: Vec<Break>,
    /// In the order of their paths.
    pub warnings: Vec<Warning>,
}

impl Comparison {
    /// Compares the types that [`compat`] does.
    pub fn of(old: &Schema, new: &Schema) -> Self {
        Self::of_pair_or_all(old, new, None)
    }

    /// Compares one type of each schema. `None` if either schema lacks its type.
    pub fn of_types(old: &Schema, old_type: &str, new: &Schema, new_type: &str) -> Option<Self> {
        let pair = Pair {
            old: old.position(old_type)?,
            new: new.position(new_type)?,
        };
        Some(Self::of_pair_or_all(old, new, Some(pair)))
    }

    fn of_pair_or_all(old: &Schema, new: &Schema, only: Option<Pair>) -> Self {
        let versions = [old, new].map(Version::new);
        let [old_writes, new_writes] = versions
            .each_ref()
            .map(|it| Wires::new(it, Direction::Write));
        let [old_reads, new_reads] = versions
            .each_ref()
            .map(|it| Wires::new(it, Direction::Read));
        let backward = Exchange::new(&new_writes, &new_reads, &old_reads, ["new", "old"]);
        let forward = Exchange::new(&old_writes, &old_reads, &new_reads, ["old", "new"]);
        let (mut old_readers, mut old_data) = (Graph::new(&backward), Graph::new(&forward));

        let roots = |pairs: &[Pair]| -> Vec<_> {
            let root = |pair: &Pair| {
                let (old, new) = (
                    &versions[0].model.definitions()[pair.old],
                    &versions[1].model.definitions()[pair.new],
                );
                (
                    old.name.as_str(),
                    old_reads.id(old.id),
                    new_reads.id(new.id),
                )
            };
            pairs.iter().map(root).collect()
        };
        let mut breaks_of = |pairs: &[Pair]| -> Vec<Break> {
            let roots = roots(pairs);
            let swapped: Vec<_> = roots
                .iter()
                .map(|&(name, old, new)| (name, new, old))
                .collect();
            let on = |side| move |(path, reason)| Break { side, path, reason };
            (old_readers
                .faults(&swapped)
                .into_iter()
                .map(on(Breaks::OldReaders)))
            .chain(old_data.faults(&roots).into_iter().map(on(Breaks::OldData)))
            .collect()
        };
        let (pairs, gone) = match only {
            Some(pair) => (vec![pair], Vec::new()),
            None => pairing::pair(old, new, |pair| breaks_of(&[pair]).len()),
        };
        let mut breaks = breaks_of(&pairs);
        breaks.extend(gone.into_iter().map(|position| Break {
            side: Breaks::OldData,
            path: old.definitions()[position].name.clone(),
            reason: "the new schema has no type like it".to_owned(),
        }));
        let warnings = old_data.warnings(&roots(&pairs)).into_iter();
        let warnings = warnings
            .map(|(path, reason)| Warning { path, reason })
            .collect();
        Self { breaks, warnings }
    }
}
