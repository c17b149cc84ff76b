//! The values of BDSP that the runtime has just written, and that therefore need no checks.

use bdsp_runtime::{DateTime, Head, Kind};

use crate::Node;

const WELL_FORMED: &str = "the runtime writes only well-formed BDSP";

/// A value that borrows from its record. Text is UTF-8, and stays bytes so that it is not validated again.
#[derive(Clone, Copy)]
pub(crate) enum Raw<'a> {
    Null,
    Bool(bool),
    Integer(i128),
    F32(f32),
    F64(f64),
    String(&'a [u8]),
    Binary(&'a [u8]),
    DateTime(DateTime),
    List(Items<'a>),
    Dict(Entries<'a>),
}

impl<'a> Raw<'a> {
    pub(super) fn root(record: &'a [u8]) -> Self {
        let head = Head::read_root(record).expect(WELL_FORMED);
        let body = &record[head.header_len()..];
        match head.kind() {
            Kind::List => Self::List(Items(body)),
            _ => Self::Dict(Entries(body)),
        }
    }

    /// Takes the first value off `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(bytes: &mut &'a [u8]) -> Self {
        Self::take_with(bytes, std::convert::identity)
    }

    /// Hands the first value of `bytes` to `then`. If that is inlined, one jump on the magic leads straight to its arm
    /// for the type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_with<R>(bytes: &mut &'a [u8], then: impl FnOnce(Self) -> R) -> R {
        let [magic] = take_array(bytes);
        // The two low bits are a width, or tell the two booleans and the two floats apart.
        match magic & !3 {
            0x00 if magic < 2 => then(Self::Bool(magic == 1)),
            0x00 if magic == 2 => then(Self::F32(f32::from_le_bytes(take_array(bytes)))),
            0x00 => then(Self::F64(f64::from_le_bytes(take_array(bytes)))),
            0x04 => then(Self::Integer(take_unsigned(magic, bytes).into())),
            0x84 => then(Self::Integer(take_signed(magic, bytes).into())),
            0x9c => then(Self::DateTime(DateTime::from_millis(
                take_unsigned(magic, bytes) as i64,
            ))),
            0x0c => then(Self::String(take_body(magic, bytes))),
            0x14 => then(Self::Binary(take_body(magic, bytes))),
            0x24 => then(Self::Dict(Entries(take_body(magic, bytes)))),
            0x34 => then(Self::List(Items(take_body(magic, bytes)))),
            _ => then(Self::Null),
        }
    }

    /// A copy, for the rules that are written for nodes.
    #[inline]
    pub(crate) fn to_node(self) -> Node {
        match self {
            Self::Null => Node::Null,
            Self::Bool(value) => Node::Bool(value),
            Self::Integer(value) => Node::Integer(value),
            Self::F32(value) => Node::F32(value),
            Self::F64(value) => Node::F64(value),
            Self::String(text) => Self::text(text).into(),
            Self::Binary(bytes) => Node::Binary(bytes.to_vec()),
            Self::DateTime(instant) => Node::DateTime(instant),
            Self::List(items) => Node::List(items.map(Self::to_node).collect()),
            Self::Dict(entries) => {
                let entries = entries.map(|(key, value)| (Self::text(key).into(), value.to_node()));
                Node::Dict(entries.collect())
            }
        }
    }

    /// A string or a key of the record.
    pub(crate) fn text(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).expect(WELL_FORMED)
    }
}

/// The items of a list.
#[derive(Clone, Copy)]
pub(crate) struct Items<'a>(pub(super) &'a [u8]);

impl<'a> Iterator for Items<'a> {
    type Item = Raw<'a>;

    fn next(&mut self) -> Option<Raw<'a>> {
        (!self.0.is_empty()).then(|| Raw::take(&mut self.0))
    }
}

/// The keys and values of a dictionary.
#[derive(Clone, Copy)]
pub(crate) struct Entries<'a>(pub(super) &'a [u8]);

impl<'a> Entries<'a> {
    /// Takes the next key, and leaves its value first.
    #[inline(always)]
    pub(super) fn take_key(&mut self) -> Option<&'a [u8]> {
        Some(match *self.0.split_off_first()? {
            0x0c => take_body(0x0c, &mut self.0),
            wider => take_body(wider, &mut self.0),
        })
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = (&'a [u8], Raw<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        Some((self.take_key()?, Raw::take(&mut self.0)))
    }
}

#[inline(always)]
fn take_array<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    let (array, rest) = bytes.split_first_chunk().expect(WELL_FORMED);
    *bytes = rest;
    *array
}

/// Takes a number whose width the two low bits of `magic` give.
#[inline(always)]
fn take_unsigned(magic: u8, bytes: &mut &[u8]) -> u64 {
    match magic & 3 {
        0 => u8::from_le_bytes(take_array(bytes)).into(),
        1 => u16::from_le_bytes(take_array(bytes)).into(),
        2 => u32::from_le_bytes(take_array(bytes)).into(),
        _ => u64::from_le_bytes(take_array(bytes)),
    }
}

#[inline(always)]
fn take_signed(magic: u8, bytes: &mut &[u8]) -> i64 {
    let unused = 64 - (8 << (magic & 3));
    (take_unsigned(magic, bytes) << unused) as i64 >> unused
}

/// Takes a size, and then that many bytes.
#[inline(always)]
fn take_body<'a>(magic: u8, bytes: &mut &'a [u8]) -> &'a [u8] {
    let len = match magic & 3 {
        0 => usize::from(u8::from_le_bytes(take_array(bytes))),
        1 => usize::from(u16::from_le_bytes(take_array(bytes))),
        _ => u32::from_le_bytes(take_array(bytes)) as usize,
    };
    bytes.split_off(..len).expect(WELL_FORMED)
}
