//! A container's table: the type, size and key of each item.

use std::collections::HashSet;
use std::ops::Range;

use bdsp_runtime::Segment as Step;

use super::layout::{
    SEGMENT_LEN, SUPER_BEESON_CODE, Segment, TERMINATOR, expect_zeros, malformed, padded,
};
use super::value::REPEATED_KEY;
use super::{Address, Layout, Type, bits, scalar};
use crate::{Error, ErrorKind};

/// What a table or a header says that a value is.
#[derive(Clone, Copy)]
pub(super) enum Declared {
    Inline(Type),
    /// superBeeSon: a container whose header and table are the file at this address.
    Stored(Address),
}

impl Declared {
    pub(super) fn code(self, layout: Layout) -> u16 {
        match self {
            Self::Inline(ty) => ty.code(layout),
            Self::Stored(_) => SUPER_BEESON_CODE,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Inline(ty) => ty.name(),
            Self::Stored(_) => "superBeeSon",
        }
    }

    pub(super) fn address(self) -> Option<Address> {
        match self {
            Self::Inline(_) => None,
            Self::Stored(address) => Some(address),
        }
    }
}

pub(super) struct Definition {
    pub(super) declared: Declared,
    pub(super) segments: u32,
    /// Empty in an array.
    pub(super) key: String,
    pub(super) nullable: bool,
}

pub(super) struct Table {
    pub(super) ty: Type,
    pub(super) items: Vec<Definition>,
}

impl Table {
    /// Reads the table in `bytes`, which have the length that `shape` gives and start at `offset` in the file.
    pub(super) fn read(shape: &Shape, bytes: &[u8], offset: usize) -> Result<Self, Error> {
        let Shape {
            layout, ty, count, ..
        } = *shape;
        let mut addresses = bytes[shape.addresses()]
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(Address::from);
        let wrong_count = || {
            let message = format!(
                "the table has {} addresses, not one for each superBeeSon item",
                shape.references
            );
            malformed(message, offset + 2)
        };
        let mut items = Vec::with_capacity(count);
        let mut key_lens = Vec::new();
        for index in 0..count {
            let range = shape.definition(index);
            let start = offset + range.start;
            let (code, rest) = bytes[range].split_at(layout.code_len());
            let declared = match layout.read_code(code) {
                SUPER_BEESON_CODE => Declared::Stored(addresses.next().ok_or_else(wrong_count)?),
                code => Declared::Inline(
                    Type::from_code(code, layout).map_err(|error| error.at_offset(start))?,
                ),
            };
            let segments = u32::from_be_bytes([rest[0], rest[1], rest[2], rest[3]]);
            if ty.is_object() {
                key_lens.push(read_u16(rest, 4));
            }
            items.push(Definition {
                declared,
                segments,
                key: String::new(),
                nullable: false,
            });
        }
        if addresses.next().is_some() {
            return Err(wrong_count());
        }
        if ty.is_object() {
            let markers = shape.markers();
            let start = offset + markers.start;
            let joined = scalar::read_string(&bytes[markers], start)?;
            if shape.states_markers_len() && joined.len() + 1 != shape.markers_len {
                return Err(malformed(
                    "the keys end before their stated length",
                    start + joined.len(),
                ));
            }
            let keys = split_keys(joined, &key_lens, start)?;
            items
                .iter_mut()
                .zip(keys)
                .for_each(|(item, key)| item.key = key.to_owned());
        }
        let rest = shape.may_be_null().start..shape.addresses().start;
        let start = offset + rest.start;
        if ty.is_nullable() {
            let may_be_null = bits::read(&bytes[rest], count, start)?;
            items
                .iter_mut()
                .zip(may_be_null)
                .for_each(|(item, bit)| item.nullable = bit);
        } else {
            expect_zeros(&bytes[rest], start)?;
        }
        Ok(Self { ty, items })
    }

    pub(super) fn write(&self, layout: Layout) -> Result<Vec<u8>, Error> {
        let addresses: Vec<Address> = self
            .items
            .iter()
            .filter_map(|item| item.declared.address())
            .collect();
        let keys_len: usize = self.items.iter().map(|item| item.key.len()).sum();
        let markers_len = if self.ty.is_object() { keys_len + 1 } else { 0 };
        let shape = Shape::new(
            layout,
            self.ty,
            self.items.len(),
            markers_len,
            addresses.len(),
        );

        let count = write_u16(shape.count, "items")?;
        let mut out = Vec::with_capacity(shape.len());
        out.extend(match layout {
            Layout::V0_1 => [count, write_u16(addresses.len(), "superBeeSon items")?].concat(),
            Layout::Draft => [
                write_u16(shape.len() / SEGMENT_LEN, "segments in its table")?,
                count,
            ]
            .concat(),
        });
        if shape.states_markers_len() {
            out.extend(write_u16(markers_len, "bytes of keys")?);
        }
        for item in &self.items {
            layout.write_code(item.declared.code(layout), &mut out);
            out.extend(item.segments.to_be_bytes());
            if self.ty.is_object() {
                out.extend(write_u16(item.key.len(), "bytes in one key")?);
            }
        }
        if self.ty.is_object() {
            self.items
                .iter()
                .for_each(|item| out.extend_from_slice(item.key.as_bytes()));
            out.push(TERMINATOR);
        }
        if self.ty.is_nullable() {
            bits::write(self.items.iter().map(|item| item.nullable), &mut out);
        }
        out.resize(shape.padded_len, 0);
        out.extend(addresses.into_iter().flat_map(Segment::from));
        Ok(out)
    }

    /// The length of the is-null bits that open the container's data.
    pub(super) fn is_null_len(&self) -> usize {
        if self.ty.is_nullable() {
            padded(self.items.len().div_ceil(8))
        } else {
            0
        }
    }

    /// The item that one step of a path names.
    pub(super) fn position(&self, step: &Step) -> Option<usize> {
        match step {
            Step::Key(key) if self.ty.is_object() => {
                self.items.iter().position(|item| item.key == *key)
            }
            Step::Index(index) if !self.ty.is_object() && *index < self.items.len() => Some(*index),
            _ => None,
        }
    }

    /// Puts an item's key or index in front of an error's path.
    pub(super) fn in_item(&self, index: usize, error: Error) -> Error {
        if self.ty.is_object() {
            error.in_key(&self.items[index].key)
        } else {
            error.in_index(index)
        }
    }
}

/// Where the parts of a table lie, counted from its first byte.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    layout: Layout,
    ty: Type,
    count: usize,
    markers_len: usize,
    references: usize,
    /// The length without the addresses.
    padded_len: usize,
}

impl Shape {
    /// The shape that a writer gives a table.
    fn new(layout: Layout, ty: Type, count: usize, markers_len: usize, references: usize) -> Self {
        let mut shape = Self {
            layout,
            ty,
            count,
            markers_len,
            references,
            padded_len: 0,
        };
        shape.padded_len = match (layout, ty) {
            (Layout::Draft, Type::NullableArray) => shape.len_with_padded_bits(),
            _ => padded(shape.may_be_null().end),
        };
        shape
    }

    /// Reads the counts in the first segment of a table, which lies at `offset` in the file.
    pub(super) fn read(
        layout: Layout,
        ty: Type,
        head: &[u8],
        offset: usize,
    ) -> Result<Self, Error> {
        let markers_len = if ty.is_object() { read_u16(head, 4) } else { 0 };
        if layout == Layout::V0_1 {
            return Ok(Self::new(
                layout,
                ty,
                read_u16(head, 0),
                markers_len,
                read_u16(head, 2),
            ));
        }
        let padded_len = read_u16(head, 0) * SEGMENT_LEN;
        let mut shape = Self {
            layout,
            ty,
            count: read_u16(head, 2),
            markers_len,
            references: 0,
            padded_len,
        };
        if ty == Type::Object {
            // No length is stated: the markers and their padding fill the table.
            shape.markers_len = padded_len.saturating_sub(shape.markers().start);
        }
        if shape.may_be_null().end > padded_len {
            let message = format!(
                "a table of {padded_len} bytes is too small for {} items",
                shape.count
            );
            return Err(malformed(message, offset));
        }
        Ok(shape)
    }

    /// The shape that npm's 0.1.1 gives this table, where that has a surplus segment.
    pub(super) fn with_surplus(self) -> Option<Self> {
        let padded_len = self.len_with_padded_bits();
        let affected = (self.layout, self.ty) == (Layout::V0_1, Type::NullableArray);
        (affected && padded_len > self.padded_len).then_some(Self { padded_len, ..self })
    }

    pub(super) fn len(&self) -> usize {
        self.addresses().end
    }

    pub(super) fn head(&self) -> Range<usize> {
        0..if self.states_markers_len() { 6 } else { 4 }
    }

    pub(super) fn definition(&self, index: usize) -> Range<usize> {
        let len = self.layout.code_len() + if self.ty.is_object() { 6 } else { 4 };
        let start = self.head().end + index * len;
        start..start + len
    }

    pub(super) fn markers(&self) -> Range<usize> {
        let start = self.definition(self.count).start;
        start..start + self.markers_len
    }

    pub(super) fn may_be_null(&self) -> Range<usize> {
        let start = self.markers().end;
        start
            ..start
                + if self.ty.is_nullable() {
                    self.count.div_ceil(8)
                } else {
                    0
                }
    }

    pub(super) fn addresses(&self) -> Range<usize> {
        self.padded_len..self.padded_len + self.references * SEGMENT_LEN
    }

    fn states_markers_len(&self) -> bool {
        match self.layout {
            Layout::V0_1 => self.ty.is_object(),
            Layout::Draft => self.ty == Type::NullableObject,
        }
    }

    fn len_with_padded_bits(&self) -> usize {
        let bits = self.may_be_null();
        padded(bits.start + padded(bits.len()))
    }
}

/// Cuts the joined keys by their lengths: bytes where those add up, else UTF-16 units, as JavaScript writes them.
fn split_keys<'a>(joined: &'a str, lens: &[usize], offset: usize) -> Result<Vec<&'a str>, Error> {
    let in_bytes = lens.iter().sum::<usize>() == joined.len();
    let width = if in_bytes {
        char::len_utf8
    } else {
        char::len_utf16
    };
    let misfit = || malformed("the keys do not match their lengths", offset);
    let mut keys = Vec::with_capacity(lens.len());
    let mut seen = HashSet::with_capacity(lens.len());
    let mut rest = joined.chars();
    for &len in lens {
        let from_key = rest.as_str();
        let mut missing = len;
        while missing > 0 {
            missing = rest
                .next()
                .and_then(|letter| missing.checked_sub(width(letter)))
                .ok_or_else(misfit)?;
        }
        let key = &from_key[..from_key.len() - rest.as_str().len()];
        if !seen.insert(key) {
            return Err(
                malformed(REPEATED_KEY, offset + joined.len() - from_key.len()).in_key(key),
            );
        }
        keys.push(key);
    }
    if rest.next().is_some() {
        Err(misfit())
    } else {
        Ok(keys)
    }
}

fn read_u16(bytes: &[u8], at: usize) -> usize {
    u16::from_be_bytes([bytes[at], bytes[at + 1]]).into()
}

/// Refuses a container that no table can describe, before memory is spent on its items.
pub(super) fn check_item_count(count: usize) -> Result<(), Error> {
    write_u16(count, "items").map(drop)
}

fn write_u16(count: usize, what: &str) -> Result<[u8; 2], Error> {
    u16::try_from(count).map(u16::to_be_bytes).map_err(|_| {
        Error::new(
            ErrorKind::Limit,
            format!("a BeeSon container has at most 65535 {what}, and this one has {count}"),
        )
    })
}
