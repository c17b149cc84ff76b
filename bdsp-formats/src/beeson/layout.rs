//! The two layouts: their segments, type codes and headers.

use std::fmt;

use crate::{Error, ErrorKind};

pub(super) const SEGMENT_LEN: usize = 32;

/// The unit that BeeSon pads to and that Swarm hashes.
pub(super) type Segment = [u8; SEGMENT_LEN];

/// Ends a string, and the joined keys of an object.
pub(super) const TERMINATOR: u8 = b'"';

/// Stands in 0.1 for the type of a container whose table is in a store.
pub(super) const SUPER_BEESON_CODE: u16 = 4096;

pub(super) const V0_1_MAGIC: [u8; 4] = [1, 0, 1, 0];

/// The first 31 bytes of the Keccak-256 hash of `beeson-0.1-unpacked`.
pub(super) const DRAFT_VERSION: [u8; 31] = [
    0x8d, 0x3d, 0x5f, 0x5d, 0xcf, 0xab, 0x01, 0x2b, 0x1c, 0x89, 0x75, 0xa7, 0x69, 0x9d, 0xe7, 0x6b,
    0xe2, 0xb6, 0x64, 0xd6, 0xef, 0x86, 0x0e, 0xbd, 0x91, 0x62, 0x3b, 0x90, 0xe6, 0x72, 0xd6,
];

/// Which of BeeSon's two byte layouts a file has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// What the npm package `@fairdatasociety/beeson` writes. It has superBeeSon.
    #[default]
    V0_1,
    /// The draft specification. It has obfuscation.
    Draft,
}

impl Layout {
    /// The layout of a file that begins with these bytes, if it is BeeSon. The first 64 are enough.
    pub fn of(start: &[u8]) -> Option<Self> {
        // A draft's key may begin like a 0.1 header, so the longer signature goes first.
        if let [key, version, ..] = start.as_chunks::<SEGMENT_LEN>().0 {
            let mut version = *version;
            obfuscate(&mut version, key);
            if version.starts_with(&DRAFT_VERSION) {
                return Some(Self::Draft);
            }
        }
        start.starts_with(&V0_1_MAGIC).then_some(Self::V0_1)
    }

    pub(super) fn header_len(self) -> usize {
        match self {
            Self::V0_1 => SEGMENT_LEN,
            Self::Draft => 2 * SEGMENT_LEN,
        }
    }

    /// The width of a type code.
    pub(super) fn code_len(self) -> usize {
        match self {
            Self::V0_1 => 2,
            Self::Draft => 1,
        }
    }

    /// The header of a file whose root has this type code. A draft's key is left zero.
    pub(super) fn header(self, code: u16) -> Vec<u8> {
        let mut header = vec![0; self.header_len()];
        self.write_header(code, &mut header);
        header
    }

    /// Writes that header over the zeros that `file` begins with.
    pub(super) fn write_header(self, code: u16, file: &mut [u8]) {
        match self {
            Self::V0_1 => file[..V0_1_MAGIC.len()].copy_from_slice(&V0_1_MAGIC),
            Self::Draft => {
                file[SEGMENT_LEN..][..DRAFT_VERSION.len()].copy_from_slice(&DRAFT_VERSION)
            }
        }
        self.write_code(code, &mut file[self.header_len() - self.code_len()..]);
    }

    /// The type code in the last segment of a header.
    pub(super) fn root_code(self, segment: &[u8]) -> Result<u16, Error> {
        let code_start = SEGMENT_LEN - self.code_len();
        if self == Self::V0_1 {
            expect_zeros(&segment[V0_1_MAGIC.len()..code_start], V0_1_MAGIC.len())?;
        }
        Ok(self.read_code(&segment[code_start..]))
    }

    pub(super) fn read_code(self, bytes: &[u8]) -> u16 {
        match self {
            Self::V0_1 => u16::from_be_bytes([bytes[0], bytes[1]]),
            Self::Draft => bytes[0].into(),
        }
    }

    #[inline]
    pub(super) fn write_code(self, code: u16, bytes: &mut [u8]) {
        match self {
            Self::V0_1 => bytes[..2].copy_from_slice(&code.to_be_bytes()),
            Self::Draft => bytes[0] = code as u8,
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V0_1 => "BeeSon 0.1",
            Self::Draft => "draft BeeSon",
        })
    }
}

/// A BeeSon type. It prints as the format names it, such as `nullableArray`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// Always null. It takes no segments.
    Null,
    /// `true` or `false`.
    Boolean,
    /// An `f32`.
    Float32,
    /// An `f64`.
    Float64,
    /// UTF-8 text.
    String,
    /// A `u8`.
    Uint8,
    /// An `i8`.
    Int8,
    /// An `i16`.
    Int16,
    /// An `i32`.
    Int32,
    /// An `i64`.
    Int64,
    /// Items by position, each with a type of its own.
    Array,
    /// An array that can mark items as null.
    NullableArray,
    /// Items by key.
    Object,
    /// An object that can mark items as null.
    NullableObject,
    /// A reference to a content-addressed chunk: a Swarm manifest CID.
    SwarmCac,
    /// A reference to a single-owner chunk: a Swarm feed CID.
    SwarmSoc,
}

/// Each type with its name, draft code and 0.1 code, in the order of [`Type`].
const TYPES: [(Type, &str, u16, u16); 16] = [
    (Type::Null, "null", 0, 1),
    (Type::Boolean, "boolean", 1, 2),
    (Type::Float32, "float32", 2, 4),
    (Type::Float64, "float64", 3, 5),
    (Type::String, "string", 8, 8),
    (Type::Uint8, "uint8", 16, 64),
    (Type::Int8, "int8", 17, 65),
    (Type::Int16, "int16", 25, 97),
    (Type::Int32, "int32", 29, 113),
    (Type::Int64, "int64", 31, 121),
    (Type::Array, "array", 32, 8192),
    (Type::NullableArray, "nullableArray", 33, 8448),
    (Type::Object, "object", 64, 16384),
    (Type::NullableObject, "nullableObject", 65, 16640),
    (Type::SwarmCac, "swarmCac", 128, 32768),
    (Type::SwarmSoc, "swarmSoc", 132, 33024),
];

impl Type {
    pub(super) fn name(self) -> &'static str {
        TYPES[self as usize].1
    }

    pub(super) fn code(self, layout: Layout) -> u16 {
        let (_, _, draft, v0_1) = TYPES[self as usize];
        match layout {
            Layout::V0_1 => v0_1,
            Layout::Draft => draft,
        }
    }

    #[inline(always)]
    pub(super) fn with_code(code: u16, layout: Layout) -> Option<Self> {
        // Written out for each layout, the search compiles to a `match`.
        let found = match layout {
            Layout::V0_1 => TYPES.iter().find(|(.., v0_1)| *v0_1 == code),
            Layout::Draft => TYPES.iter().find(|(_, _, draft, _)| *draft == code),
        };
        found.map(|(ty, ..)| *ty)
    }

    #[inline(always)]
    pub(super) fn from_code(code: u16, layout: Layout) -> Result<Self, Error> {
        Self::with_code(code, layout)
            .ok_or_else(|| Error::new(ErrorKind::Malformed, format!("{layout} has no type {code}")))
    }

    pub(super) fn is_container(self) -> bool {
        matches!(self, Self::Array | Self::NullableArray) || self.is_object()
    }

    pub(super) fn is_object(self) -> bool {
        matches!(self, Self::Object | Self::NullableObject)
    }

    pub(super) fn is_nullable(self) -> bool {
        matches!(self, Self::NullableArray | Self::NullableObject)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Applies a draft's key to whole segments, or takes it off again.
pub(super) fn obfuscate(segments: &mut [u8], key: &Segment) {
    for (byte, mask) in segments.iter_mut().zip(key.iter().cycle()) {
        *byte ^= mask;
    }
}

/// Rounds a length up to whole segments.
pub(super) fn padded(len: usize) -> usize {
    len.next_multiple_of(SEGMENT_LEN)
}

/// Checks padding that starts at `offset` in the file.
#[inline(always)]
pub(super) fn expect_zeros(padding: &[u8], offset: usize) -> Result<(), Error> {
    // Padding is mostly shorter than a segment: the last eight bytes cover what whole words leave.
    let bits = match padding.last_chunk() {
        Some(last) => padding
            .as_chunks()
            .0
            .iter()
            .fold(u64::from_ne_bytes(*last), |bits, word| {
                bits | u64::from_ne_bytes(*word)
            }),
        None => padding.iter().fold(0, |bits, byte| bits | u64::from(*byte)),
    };
    if bits == 0 {
        return Ok(());
    }
    Err(not_zero(padding, offset))
}

#[cold]
fn not_zero(padding: &[u8], offset: usize) -> Error {
    let zeros = padding.iter().take_while(|byte| **byte == 0).count();
    malformed("padding is not zero", offset + zeros)
}

#[cold]
pub(super) fn malformed(message: impl Into<String>, offset: usize) -> Error {
    Error::new(ErrorKind::Malformed, message).at_offset(offset)
}

#[cfg(test)]
mod tests {
    use super::TYPES;

    #[test]
    fn the_table_of_types_follows_the_enum() {
        for (position, (ty, ..)) in TYPES.into_iter().enumerate() {
            assert_eq!(ty as usize, position);
        }
    }
}
