//! Where the parts of a container's table lie, and writing one.

use std::ops::Range;

use super::layout::{SEGMENT_LEN, SUPER_BEESON_CODE, TERMINATOR, malformed, padded};
use super::limits::to_u16;
use super::{Address, Layout, Type, bits};
use crate::Error;

/// What a table or a header says that a value is.
#[derive(Clone, Copy)]
pub(super) enum ItemType {
    Inline(Type),
    /// superBeeSon: a container whose header and table are the file at this address.
    Stored(Address),
}

impl ItemType {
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

/// What a table says of one item, besides its key.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub(super) ty: ItemType,
    pub(super) segments: u32,
    pub(super) nullable: bool,
}

/// Where the parts of a table lie, counted from its first byte.
#[derive(Clone, Copy)]
pub(super) struct TableLayout {
    pub(super) layout: Layout,
    pub(super) ty: Type,
    pub(super) count: usize,
    pub(super) markers_len: usize,
    pub(super) references: usize,
    /// The length without the addresses.
    padded_len: usize,
}

impl TableLayout {
    /// The layout that a writer gives a table whose keys take `keys_len` bytes in all.
    #[inline]
    pub(super) fn for_keys(
        layout: Layout,
        ty: Type,
        count: usize,
        keys_len: usize,
        references: usize,
    ) -> Self {
        let markers_len = if ty.is_object() { keys_len + 1 } else { 0 };
        Self::new(layout, ty, count, markers_len, references)
    }

    #[inline]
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
    #[inline(always)]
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

    /// Writes a table of these keys and items, without its addresses, over the zeros that `out` begins with.
    #[inline]
    pub(super) fn write<'k>(
        &self,
        items: impl Iterator<Item = (&'k [u8], Definition)>,
        out: &mut [u8],
    ) -> Result<(), Error> {
        let Self { layout, ty, .. } = *self;
        write_u16(
            out,
            if layout == Layout::V0_1 { 0 } else { 2 },
            self.count,
            "items",
        )?;
        match layout {
            Layout::V0_1 => write_u16(out, 2, self.references, "superBeeSon items")?,
            Layout::Draft => write_u16(out, 0, self.len() / SEGMENT_LEN, "segments in its table")?,
        }
        if self.states_markers_len() {
            write_u16(out, 4, self.markers_len, "bytes of keys")?;
        }
        let (mut key_start, bits_start) = (self.markers().start, self.may_be_null().start);
        for (index, (key, item)) in items.enumerate() {
            let definition = &mut out[self.definition(index)];
            let (code, sizes) = definition.split_at_mut(layout.code_len());
            layout.write_code(item.ty.code(layout), code);
            sizes[..4].copy_from_slice(&item.segments.to_be_bytes());
            if ty.is_object() {
                write_u16(sizes, 4, key.len(), "bytes in one key")?;
                out[key_start..][..key.len()].copy_from_slice(key);
                key_start += key.len();
            }
            if item.nullable {
                bits::set(&mut out[bits_start..], index);
            }
        }
        if ty.is_object() {
            out[key_start] = TERMINATOR;
        }
        Ok(())
    }

    /// The layout that npm's 0.1.1 gives this table, where that has a surplus segment.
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

    pub(super) fn states_markers_len(&self) -> bool {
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

/// Puts the key or the index of an item, whichever a container of type `ty` goes by, in front of an error's path.
#[cold]
pub(super) fn in_item(ty: Type, index: usize, key: &str, error: Error) -> Error {
    if ty.is_object() {
        error.in_key(key)
    } else {
        error.in_index(index)
    }
}

/// The length of the is-null bits that open the data of a container of `count` items.
pub(super) fn is_null_len(ty: Type, count: usize) -> usize {
    if ty.is_nullable() {
        padded(count.div_ceil(8))
    } else {
        0
    }
}

#[inline]
pub(super) fn read_u16(bytes: &[u8], at: usize) -> usize {
    u16::from_be_bytes([bytes[at], bytes[at + 1]]).into()
}

#[inline]
fn write_u16(bytes: &mut [u8], at: usize, count: usize, what: &str) -> Result<(), Error> {
    bytes[at..at + 2].copy_from_slice(&to_u16(count, what)?.to_be_bytes());
    Ok(())
}
