//! The sixteen package types, and the header that names one.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind, text};

const MAGIC: &[u8] = b"BDP";
pub(super) const HEADER_LEN: usize = 4;

/// The size of a length. Its discriminant is that size in bytes, and also its half of the header byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Width {
    /// Up to 255 bytes.
    Bits8 = 1,
    /// Up to 65,535 bytes.
    Bits16 = 2,
    /// Up to 4 GiB − 1.
    Bits32 = 4,
    /// Up to 2^64 − 1 bytes.
    Bits64 = 8,
}

impl Width {
    const ALL: [Self; 4] = [Self::Bits8, Self::Bits16, Self::Bits32, Self::Bits64];

    /// The size of a length in bits.
    pub fn bits(self) -> u32 {
        8 * self as u32
    }

    /// The longest name or value that a length of this size can announce.
    pub fn max_len(self) -> u64 {
        u64::MAX >> (u64::BITS - self.bits())
    }

    pub(super) fn bytes(self) -> usize {
        self as usize
    }

    fn narrowest(len: u64) -> Self {
        Self::ALL
            .into_iter()
            .find(|width| len <= width.max_len())
            .unwrap_or(Self::Bits64)
    }
}

/// The sizes of a package's lengths. It prints and parses as its name, from `BDP88` to `BDP6464`.
///
/// ```
/// use bdsp_formats::bdp::{PackageType, Width};
///
/// assert_eq!(PackageType::default().to_string(), "BDP832");
/// assert_eq!("BDP1664".parse::<PackageType>()?, PackageType::new(Width::Bits16, Width::Bits64));
/// assert_eq!(PackageType::narrowest([(5, 70), (12, 300)]).to_string(), "BDP816");
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackageType {
    name: Width,
    value: Width,
}

impl PackageType {
    /// The type with these sizes for the length of a name and of a value.
    pub const fn new(name: Width, value: Width) -> Self {
        Self { name, value }
    }

    /// The narrowest type that holds entries with these lengths of name and value.
    pub fn narrowest(lengths: impl IntoIterator<Item = (u64, u64)>) -> Self {
        let (name, value) = lengths.into_iter().fold((0, 0), |most, (name, value)| {
            (name.max(most.0), value.max(most.1))
        });
        Self::new(Width::narrowest(name), Width::narrowest(value))
    }

    /// The narrowest type that holds all that this one and `other` do.
    #[must_use]
    pub fn widened_to(self, other: Self) -> Self {
        Self::new(self.name.max(other.name), self.value.max(other.value))
    }

    /// All sixteen types.
    pub fn all() -> impl Iterator<Item = Self> {
        Width::ALL
            .into_iter()
            .flat_map(|name| Width::ALL.map(|value| Self::new(name, value)))
    }

    /// The size of a name's length.
    pub fn name_width(self) -> Width {
        self.name
    }

    /// The size of a value's length.
    pub fn value_width(self) -> Width {
        self.value
    }

    pub(super) fn header(self) -> [u8; HEADER_LEN] {
        [
            MAGIC[0],
            MAGIC[1],
            MAGIC[2],
            (self.name as u8) << 4 | self.value as u8,
        ]
    }

    /// The type of a package that begins with `start`.
    pub(super) fn from_header(start: &[u8]) -> Result<Self, Error> {
        if !MAGIC.starts_with(&start[..start.len().min(MAGIC.len())]) {
            return Err(Error::new(
                ErrorKind::Malformed,
                "expected the letters BDP that open a package",
            )
            .at_offset(0));
        }
        let Some(header) = start.first_chunk() else {
            return Err(super::error::truncated(
                "a package's header",
                HEADER_LEN as u64,
                start.len() as u64,
                0,
            ));
        };
        Self::all()
            .find(|ty| ty.header() == *header)
            .ok_or_else(|| {
                let message = format!(
                    "expected a package type, with one bit set in each half, found {:02x}",
                    header[MAGIC.len()]
                );
                Error::new(ErrorKind::Malformed, message).at_offset(MAGIC.len())
            })
    }

    /// Fails unless this type holds an entry with these lengths.
    pub(super) fn check(self, name_len: u64, value_len: u64) -> Result<(), Error> {
        for (part, len, width) in [
            ("name", name_len, self.name),
            ("value", value_len, self.value),
        ] {
            if len > width.max_len() {
                let message = format!(
                    "a {part} of {len} bytes is too long for {self}, which holds {}",
                    width.max_len()
                );
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        Ok(())
    }
}

impl Default for PackageType {
    /// `BDP832`.
    fn default() -> Self {
        Self::new(Width::Bits8, Width::Bits32)
    }
}

impl fmt::Display for PackageType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("BDP{}{}", self.name.bits(), self.value.bits()))
    }
}

impl FromStr for PackageType {
    type Err = Error;

    /// Reads a name in either case, with or without its `BDP`.
    fn from_str(name: &str) -> Result<Self, Error> {
        let wanted = format!("BDP{}", name.to_ascii_uppercase().trim_start_matches("BDP"));
        Self::all().find(|ty| ty.to_string() == wanted).ok_or_else(|| {
            let message = format!("{} is not a package type: expected BDP and two of 8, 16, 32 and 64, as in BDP832", text::quote(name));
            Error::new(ErrorKind::Malformed, message)
        })
    }
}

/// The number in a length's bytes, which are little-endian.
pub(super) fn read_length(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rev()
        .fold(0, |len, &byte| len << 8 | u64::from(byte))
}
