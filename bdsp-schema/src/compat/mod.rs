//! Tells which changes between two schemas break old data or old readers.
//!
//! [`wire`] reduces a schema to what it writes and to what it reads, [`rules`] compares one
//! writer with one reader, [`graph`] settles all those comparisons together, and [`pairing`]
//! picks the types to start from.

mod dicts;
mod graph;
mod pairing;
mod rules;
mod wire;
mod wording;

use std::fmt;

use crate::Schema;
use graph::Graph;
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
    let versions = Versions::new(old, new);
    let mut comparison = versions.compare();
    let (pairs, gone) = pairing::pair(old, new, |pair| comparison.breaks(&[pair]).len());
    let mut breaks = comparison.breaks(&pairs);
    breaks.extend(gone.into_iter().map(|position| Break {
        side: Breaks::OldData,
        path: old.definitions()[position].name.clone(),
        reason: "the new schema has no type like it".to_owned(),
    }));
    breaks
}

/// Like [`compat`], for one type of each schema. `None` if either schema lacks its type.
pub fn compat_types(
    old: &Schema,
    old_type: &str,
    new: &Schema,
    new_type: &str,
) -> Option<Vec<Break>> {
    let pair = Pair {
        old: old.position(old_type)?,
        new: new.position(new_type)?,
    };
    Some(Versions::new(old, new).compare().breaks(&[pair]))
}

/// The positions of two definitions that stand for the same data.
#[derive(Clone, Copy)]
struct Pair {
    old: usize,
    new: usize,
}

struct Versions<'a> {
    old: &'a Schema,
    old_writes: Wires<'a>,
    old_reads: Wires<'a>,
    new_writes: Wires<'a>,
    new_reads: Wires<'a>,
}

struct Comparison<'a> {
    old: &'a Schema,
    old_readers: Graph<'a>,
    old_data: Graph<'a>,
}

impl<'a> Versions<'a> {
    fn new(old: &'a Schema, new: &'a Schema) -> Self {
        Self {
            old,
            old_writes: Wires::new(old, Direction::Write, "old"),
            old_reads: Wires::new(old, Direction::Read, "old"),
            new_writes: Wires::new(new, Direction::Write, "new"),
            new_reads: Wires::new(new, Direction::Read, "new"),
        }
    }

    fn compare(&self) -> Comparison<'_> {
        Comparison {
            old: self.old,
            old_readers: Graph::new(&self.new_writes, &self.old_reads, Breaks::OldReaders),
            old_data: Graph::new(&self.old_writes, &self.new_reads, Breaks::OldData),
        }
    }
}

impl Comparison<'_> {
    fn breaks(&mut self, pairs: &[Pair]) -> Vec<Break> {
        let name = |pair: &Pair| self.old.definitions()[pair.old].name.as_str();
        let mut breaks = self
            .old_readers
            .breaks(pairs.iter().map(|pair| (name(pair), pair.new, pair.old)));
        breaks.extend(
            self.old_data
                .breaks(pairs.iter().map(|pair| (name(pair), pair.old, pair.new))),
        );
        breaks
    }
}
