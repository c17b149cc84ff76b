//! Telling files apart.

use std::fmt;
use std::path::Path;

use crate::{bdp, bdsf, beeson, json};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One JSON value, or several in a row.
    Json,
    /// One BDSP record, or a stream of them.
    Bdsp,
    /// A BDP package.
    Bdp,
    /// BDSF 0.4.
    Bdsf,
    /// BeeSon 0.1. In reading, a file's own header settles its layout.
    Beeson,
    /// The draft layout of BeeSon.
    BeesonDraft,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Json,
        Self::Bdsp,
        Self::Bdp,
        Self::Bdsf,
        Self::Beeson,
        Self::BeesonDraft,
    ];

    /// Its name on the command line, such as `beeson-draft`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Bdsp => "bdsp",
            Self::Bdp => "bdp",
            Self::Bdsf => "bdsf",
            Self::Beeson => "beeson",
            Self::BeesonDraft => "beeson-draft",
        }
    }

    /// The format that the extension of `path` stands for, in either case.
    pub fn from_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "jsonl" | "ndjson" => Some(Self::Json),
            extension => Self::ALL
                .iter()
                .copied()
                .find(|format| format.name() == extension),
        }
    }

    /// The format of a file that begins with `start` and has at least `len` bytes.
    ///
    /// BDSP has no signature, so it gets whatever is nothing else, and its reader says what is wrong.
    pub(super) fn of(start: &[u8], len: u64) -> Self {
        match beeson::Layout::of(start) {
            Some(beeson::Layout::Draft) => Self::BeesonDraft,
            Some(_) => Self::Beeson,
            None if bdp::sniff(start) && bdspack_len(start).is_none_or(|needed| len < needed) => {
                Self::Bdp
            }
            None if bdsf::sniff(start) => Self::Bdsf,
            None if json::sniff(start) => Self::Json,
            None => Self::Bdsp,
        }
    }

    /// The layout that BeeSon is written in under this format.
    pub fn beeson_layout(self) -> beeson::Layout {
        if self == Self::BeesonDraft {
            beeson::Layout::Draft
        } else {
            beeson::Layout::V0_1
        }
    }
}

/// How long the file must be, if these bytes could begin both BDP and a record from bdspack.
///
/// There `B` is the magic of a large root dictionary, `DP` and two more bytes are its size, and a string comes next.
pub(super) fn bdspack_len(start: &[u8]) -> Option<u64> {
    let root = bdsp_runtime::Head::read_root(start)
        .ok()
        .filter(|_| start.starts_with(b"BDP"))?;
    let first_key = bdsp_runtime::Head::read(&start[root.header_len()..]).ok()?;
    (first_key.kind() == bdsp_runtime::Kind::String)
        .then(|| root.header_len() as u64 + root.body_len() as u64)
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Json => "JSON",
            Self::Bdsp => "BDSP",
            Self::Bdp => "BDP",
            Self::Bdsf => "BDSF",
            Self::Beeson | Self::BeesonDraft => "BeeSon",
        })
    }
}
