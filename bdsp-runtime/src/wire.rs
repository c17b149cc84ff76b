//! The bytes of the format: magics, widths and headers.

use alloc::{borrow::Cow, format, string::String, vec::Vec};

use crate::{Error, ErrorKind, Kind};

/// The first byte of each type. Where a type has widths, this is the narrowest.
pub(crate) mod magic {
    pub(crate) const FALSE: u8 = 0x00;
    pub(crate) const TRUE: u8 = 0x01;
    pub(crate) const F32: u8 = 0x02;
    pub(crate) const F64: u8 = 0x03;
    pub(crate) const INTEGER: u8 = 0x04;
    pub(crate) const STRING: u8 = 0x0c;
    pub(crate) const BINARY: u8 = 0x14;
    pub(crate) const DICT: u8 = 0x24;
    pub(crate) const LIST: u8 = 0x34;
    pub(crate) const DATETIME: u8 = 0x9c;
    pub(crate) const UNDEFINED: u8 = 0xff;

    /// The bits that give a width class: 1, 2, 4 or 8 bytes.
    pub(crate) const WIDTH: u8 = 0x03;
    /// Set on an integer in two's complement.
    pub(crate) const SIGNED: u8 = 0x80;
    /// Added to a document's magic at the root.
    pub(crate) const ROOT: u8 = 0x20;

    #[inline(always)]
    pub(crate) const fn of_document(kind: super::Kind) -> u8 {
        if matches!(kind, super::Kind::List) {
            LIST
        } else {
            DICT
        }
    }
}

/// The longest body that a one-byte size can announce.
pub(crate) const NARROW: usize = 0xff;

/// The longest body that a two-byte size can announce.
pub(crate) const MEDIUM: usize = 0xffff;

/// The bits of a word that no ASCII byte has.
pub(crate) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The width class of the narrowest unsigned form of `value`.
#[inline(always)]
pub(crate) const fn class(value: u64) -> u8 {
    (value > 0xff) as u8 + (value > 0xffff) as u8 + (value > 0xffff_ffff) as u8
}

/// The bytes that a magic and a number of this width class take.
#[inline(always)]
pub(crate) const fn header_len(class: u8) -> usize {
    1 + (1 << class)
}

/// Up to eight bytes as a little-endian number.
#[inline(always)]
pub(crate) fn word(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    word[..bytes.len()].copy_from_slice(bytes);
    u64::from_le_bytes(word)
}

/// Like the slice's own method, but by words that overlap at the end, which is quicker on short text.
/// The read cursor takes what this accepts for a `str` unchecked.
#[inline(always)]
pub(crate) fn is_ascii(bytes: &[u8]) -> bool {
    let bits = match (bytes.last_chunk::<8>(), bytes.last_chunk::<4>()) {
        (Some(last), _) if bytes.len() <= 16 => word(&bytes[..8]) | word(last),
        (Some(last), _) => bytes
            .as_chunks()
            .0
            .iter()
            .fold(word(last), |bits, chunk| bits | u64::from_ne_bytes(*chunk)),
        (_, Some(last)) => word(&bytes[..4]) | word(last),
        _ => bytes.iter().fold(0, |bits, byte| bits | u64::from(*byte)),
    };
    bits & HIGH_BITS == 0
}

impl Kind {
    /// The type that `magic` begins inside a document.
    #[inline(always)]
    pub(crate) fn of(magic: u8) -> Option<Self> {
        LAYOUTS[usize::from(magic)].kind
    }
}

/// What follows a magic: a size of some width, or a payload of a fixed length.
#[derive(Clone, Copy)]
struct Layout {
    kind: Option<Kind>,
    size_len: u8,
    fixed_len: u8,
    /// With the magic, or zero for any type but those of a fixed length.
    whole_len: u8,
}

const LAYOUTS: &[Layout; 256] = &{
    let mut table = [layout(0); 256];
    let mut magic = 0;
    while magic < table.len() {
        table[magic] = layout(magic as u8);
        magic += 1;
    }
    table
};

const fn layout(magic: u8) -> Layout {
    let width = 1 << (magic & magic::WIDTH);
    let (kind, size_len, fixed_len) = match magic {
        magic::UNDEFINED => (Some(Kind::Undefined), 0, 0),
        magic::FALSE | magic::TRUE => (Some(Kind::Bool), 0, 0),
        magic::F32 | magic::F64 => (Some(Kind::Float), 0, width),
        0x04..=0x07 | 0x84..=0x87 => (Some(Kind::Integer), 0, width),
        0x9c..=0x9f => (Some(Kind::DateTime), 0, width),
        0x0c..=0x0e => (Some(Kind::String), width, 0),
        0x14..=0x16 => (Some(Kind::Binary), width, 0),
        0x24..=0x26 => (Some(Kind::Dict), width, 0),
        0x34..=0x36 => (Some(Kind::List), width, 0),
        _ => (None, 0, 0),
    };
    Layout {
        kind,
        size_len,
        fixed_len,
        whole_len: if kind.is_some() && size_len == 0 {
            1 + fixed_len
        } else {
            0
        },
    }
}

/// The nested magic that matches a root's. bdspack leaves bit 0x04 clear in its roots.
#[inline(always)]
pub(crate) const fn nested_form(root: u8) -> Option<u8> {
    let is_root = root & 0xe8 == 0x40 && root & magic::WIDTH != 3;
    if is_root {
        Some((root | 0x04) - magic::ROOT)
    } else {
        None
    }
}

/// What the first bytes of a value say: its type and its extent.
///
/// Reading one does not need the body, so it serves to frame records and to show damaged files.
///
/// ```
/// use bdsp_runtime::{Head, Kind};
///
/// let head = Head::read_root(&[0x55, 0x00, 0x01])?;
/// assert_eq!((head.kind(), head.header_len(), head.body_len()), (Kind::List, 3, 256));
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Head {
    kind: Kind,
    header_len: u8,
    body_len: u32,
}

impl Head {
    /// Reads the head of a value that stands inside a document.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidMagic`], or [`ErrorKind::Truncated`] if `bytes` ends inside the header.
    #[inline]
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        Self::nested(bytes).ok_or_else(|| refuse_nested(bytes))
    }

    /// Reads the head of a root.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidRoot`], or [`ErrorKind::Truncated`] if `bytes` ends inside the header.
    #[inline]
    pub fn read_root(bytes: &[u8]) -> Result<Self, Error> {
        let head = || Self::parse(nested_form(*bytes.first()?)?, bytes);
        head().ok_or_else(|| refuse_root(bytes))
    }

    /// The value's type.
    pub const fn kind(self) -> Kind {
        self.kind
    }

    /// The bytes of the magic and, where the type has one, the size.
    pub const fn header_len(self) -> usize {
        self.header_len as usize
    }

    /// The bytes that follow the header.
    pub const fn body_len(self) -> usize {
        self.body_len as usize
    }

    /// The bytes of the whole value, or `usize::MAX` if they are more, which no slice holds.
    pub(crate) const fn len(self) -> usize {
        self.header_len().saturating_add(self.body_len())
    }

    /// The bytes of the whole value, for a message or a limit.
    pub(crate) const fn exact_len(self) -> u64 {
        self.header_len as u64 + self.body_len as u64
    }

    #[inline(always)]
    fn nested(bytes: &[u8]) -> Option<Self> {
        Self::parse(*bytes.first()?, bytes)
    }

    #[inline(always)]
    fn parse(magic: u8, bytes: &[u8]) -> Option<Self> {
        let layout = LAYOUTS[usize::from(magic)];
        let body_len = match (layout.size_len, bytes) {
            (0, _) => layout.fixed_len.into(),
            (1, &[_, a, ..]) => a.into(),
            (2, &[_, a, b, ..]) => u16::from_le_bytes([a, b]).into(),
            (4, &[_, a, b, c, d, ..]) => u32::from_le_bytes([a, b, c, d]),
            _ => return None,
        };
        Some(Self {
            kind: layout.kind?,
            header_len: 1 + layout.size_len,
            body_len,
        })
    }
}

#[cold]
fn refuse_nested(bytes: &[u8]) -> Error {
    let Some(&magic) = bytes.first() else {
        let message = "expected a value, found the end of the document";
        return Error::new(ErrorKind::Truncated, message).at(0);
    };
    if let Some(kind) = Kind::of(magic) {
        return size_cut_short(kind);
    }
    let message = match (nested_form(magic), Kind::of(magic & !magic::WIDTH)) {
        (Some(_), _) => format!("the magic {magic:#04x} begins a root, which cannot be nested"),
        (_, Some(kind)) => format!("the magic {magic:#04x} gives {kind} a size of eight bytes"),
        _ => format!("the magic {magic:#04x} begins no type"),
    };
    Error::new(ErrorKind::InvalidMagic, message).at(0)
}

#[cold]
fn refuse_root(bytes: &[u8]) -> Error {
    let Some(&magic) = bytes.first() else {
        return Error::new(ErrorKind::Truncated, "the input is empty").at(0);
    };
    if let Some(kind) = nested_form(magic).and_then(Kind::of) {
        return size_cut_short(kind);
    }
    let message = match Kind::of(magic) {
        Some(kind @ (Kind::Dict | Kind::List)) => {
            format!("expected a root, found the magic {magic:#04x} of {kind} inside a document")
        }
        Some(kind) => format!("expected a dictionary or a list at the root, found {kind}"),
        None => format!("expected a dictionary or a list at the root, found the byte {magic:#04x}"),
    };
    Error::new(ErrorKind::InvalidRoot, message).at(0)
}

fn size_cut_short(kind: Kind) -> Error {
    Error::new(
        ErrorKind::Truncated,
        format!("the size of {kind} is cut short"),
    )
    .at(0)
}

/// The text of the string value that `bytes` begins with, as far as it can be read, for a message.
pub(crate) fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    let body = Head::nested(bytes).and_then(|head| bytes.get(head.header_len()..head.len()));
    String::from_utf8_lossy(body.unwrap_or_default())
}

/// What follows the value that `bytes` begins with, unless that is malformed.
#[inline(always)]
pub(crate) fn after_value(bytes: &[u8]) -> Option<&[u8]> {
    after_narrow_value(bytes).or_else(|| bytes.get(Head::nested(bytes)?.len()..))
}

/// The same, for a value of a fixed length or with a one-byte size.
#[inline(always)]
pub(crate) fn after_narrow_value(bytes: &[u8]) -> Option<&[u8]> {
    let layout = LAYOUTS[usize::from(*bytes.first()?)];
    let len = match (layout.whole_len, layout.size_len) {
        (0, 1) => 2 + usize::from(*bytes.get(1)?),
        (0, _) => return None,
        (len, _) => len.into(),
    };
    bytes.get(len..)
}

/// What follows the entry that `bytes` begins with, if its key is narrow, ASCII and not empty.
/// It takes fewer steps than [`Entry::first`], which reads every form of key.
#[inline(never)]
pub(crate) fn after_plain_entry(bytes: &[u8]) -> Option<&[u8]> {
    let [magic::STRING, len @ 1..=u8::MAX, rest @ ..] = bytes else {
        return None;
    };
    let (key, from_value) = rest.split_at_checked(usize::from(*len))?;
    is_ascii(key).then(|| after_value(from_value))?
}

/// One entry of a dictionary, found by sizes alone.
pub(crate) struct Entry<'a> {
    pub(crate) key: &'a [u8],
    /// From the value's magic to the end of the dictionary.
    pub(crate) from_value: &'a [u8],
    pub(crate) after: &'a [u8],
}

impl<'a> Entry<'a> {
    /// The first entry of `body`, unless it is malformed.
    #[inline(always)]
    pub(crate) fn first(body: &'a [u8]) -> Option<Self> {
        let (key, from_value) = match body {
            [magic::STRING, len, rest @ ..] => rest.split_at_checked(usize::from(*len))?,
            _ => {
                let head = Head::nested(body).filter(|head| head.kind == Kind::String)?;
                body[head.header_len()..].split_at_checked(head.body_len())?
            }
        };
        let after = after_value(from_value)?;
        Some(Self {
            key,
            from_value,
            after,
        })
    }
}

/// From the second of two equal keys to the end of `body`. It stops at a malformed entry.
pub(crate) fn repeated_key(body: &[u8]) -> Option<&[u8]> {
    /// Up to this many keys are compared in pairs, which needs no memory.
    const FEW: usize = 64;

    let keys = || {
        let mut rest = body;
        core::iter::from_fn(move || {
            let entry = Entry::first(rest)?;
            Some((entry.key, core::mem::replace(&mut rest, entry.after)))
        })
    };
    let mut seen = [0u64; 4];
    for (count, (key, from_key)) in keys().enumerate() {
        if count == FEW {
            let mut all: Vec<_> = keys().collect();
            all.sort_by_key(|(key, _)| *key);
            return all
                .windows(2)
                .find(|pair| pair[0].0 == pair[1].0)
                .map(|pair| pair[1].1);
        }
        let hash = key
            .iter()
            .fold(0u8, |hash, byte| hash.wrapping_mul(31) ^ byte);
        let (word, bit) = (&mut seen[usize::from(hash / 64)], 1 << (hash % 64));
        if *word & bit != 0 && keys().take(count).any(|(earlier, _)| earlier == key) {
            return Some(from_key);
        }
        *word |= bit;
    }
    None
}
