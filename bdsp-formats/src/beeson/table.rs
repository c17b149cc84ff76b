//! Reading a container's table: the type, size and key of each item.

use std::borrow::Cow;

use bdsp_runtime::Segment as Step;

use super::keys::Keys;
use super::layout::{SEGMENT_LEN, SUPER_BEESON_CODE, Segment, expect_zeros, malformed};
use super::table_layout::{Definition, ItemType, TableLayout, in_item, is_null_len, read_u16};
use super::{Type, bits, scalar};
use crate::Error;

/// A table that has been checked. Its items are decoded as they are visited, so it allocates nothing.
#[derive(Clone)]
pub(super) struct Table<'a> {
    pub(super) shape: TableLayout,
    bytes: Cow<'a, [u8]>,
    pub(super) keys: Keys<'a>,
}

/// How much of a [`Table`] has been visited.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub(super) items: usize,
    addresses: usize,
    /// Where the key of the last item lies among the joined keys.
    key_start: usize,
    key_end: usize,
}

impl<'a> Table<'a> {
    /// Checks the table in `bytes`, which have the length that `shape` gives and start at `offset` in the file.
    #[inline(always)]
    pub(super) fn read(
        shape: TableLayout,
        bytes: Cow<'a, [u8]>,
        offset: usize,
    ) -> Result<Self, Error> {
        let TableLayout {
            layout,
            ty,
            count,
            references,
            ..
        } = shape;
        let mut addresses = 0;
        for index in 0..count {
            let start = shape.definition(index).start;
            match layout.read_code(&bytes[start..]) {
                SUPER_BEESON_CODE => addresses += 1,
                _ if addresses > references => break,
                code => {
                    _ = Type::from_code(code, layout)
                        .map_err(|error| error.at_offset(offset + start))?
                }
            }
        }
        if addresses != references {
            let message =
                format!("the table has {references} addresses, not one for each superBeeSon item");
            return Err(malformed(message, offset + 2));
        }
        let keys = match &bytes {
            _ if !ty.is_object() => Keys::default(),
            Cow::Borrowed(bytes) => read_keys(&shape, bytes, offset)?,
            Cow::Owned(bytes) => read_keys(&shape, bytes, offset)?.into_owned(),
        };
        let rest = shape.may_be_null().start..shape.addresses().start;
        let start = offset + rest.start;
        if ty.is_nullable() {
            bits::check(&bytes[rest], count, start)?;
        } else {
            expect_zeros(&bytes[rest], start)?;
        }
        Ok(Self { shape, bytes, keys })
    }

    pub(super) fn into_owned(self) -> Table<'static> {
        Table {
            shape: self.shape,
            bytes: self.bytes.into_owned().into(),
            keys: self.keys.into_owned(),
        }
    }

    /// The item after those that `cursor` has visited.
    #[inline(always)]
    pub(super) fn next_item(&self, cursor: &mut Cursor) -> Option<Definition> {
        let (shape, index) = (&self.shape, cursor.items);
        if index == shape.count {
            return None;
        }
        let (code, sizes) = self.bytes[shape.definition(index)].split_at(shape.layout.code_len());
        let ty = match Type::with_code(shape.layout.read_code(code), shape.layout) {
            Some(ty) => ItemType::Inline(ty),
            None => {
                let start = shape.addresses().start + cursor.addresses * SEGMENT_LEN;
                cursor.addresses += 1;
                ItemType::Stored(Segment::into(*self.bytes[start..].first_chunk()?))
            }
        };
        if shape.ty.is_object() {
            cursor.key_start = cursor.key_end;
            cursor.key_end += self.keys.at(cursor.key_start, read_u16(sizes, 4))?.len();
        }
        cursor.items += 1;
        Some(Definition {
            ty,
            segments: u32::from_be_bytes(*sizes.first_chunk()?),
            nullable: bits::get(self.may_be_null(), index),
        })
    }

    /// The key of the item that `cursor` visited last, which is empty in an array.
    #[inline(always)]
    pub(super) fn key(&self, cursor: &Cursor) -> &str {
        &self.keys.joined[cursor.key_start..cursor.key_end]
    }

    pub(super) fn items(&self) -> impl Iterator<Item = (&str, Definition)> {
        let mut cursor = Cursor::default();
        std::iter::from_fn(move || {
            self.next_item(&mut cursor)
                .map(|item| (self.key(&cursor), item))
        })
    }

    #[inline(always)]
    pub(super) fn may_be_null(&self) -> &[u8] {
        self.bytes.get(self.shape.may_be_null()).unwrap_or_default()
    }

    pub(super) fn is_null_len(&self) -> usize {
        is_null_len(self.shape.ty, self.shape.count)
    }

    /// The item that one step of a path names.
    pub(super) fn position(&self, step: &Step) -> Option<usize> {
        match (step, self.shape.ty.is_object()) {
            (Step::Key(wanted), true) => self.items().position(|(key, _)| key == wanted),
            (Step::Index(index), false) => Some(*index).filter(|&index| index < self.shape.count),
            _ => None,
        }
    }

    /// Puts an item's key or index in front of an error's path.
    #[cold]
    pub(super) fn in_item(&self, index: usize, error: Error) -> Error {
        let key = self.items().nth(index).map_or("", |(key, _)| key);
        in_item(self.shape.ty, index, key, error)
    }
}

fn read_keys<'a>(shape: &TableLayout, table: &'a [u8], offset: usize) -> Result<Keys<'a>, Error> {
    let start = offset + shape.markers().start;
    let joined = scalar::read_string(&table[shape.markers()], start)?;
    if shape.states_markers_len() && joined.len() + 1 != shape.markers_len {
        return Err(malformed(
            "the keys end before their stated length",
            start + joined.len(),
        ));
    }
    let lens = (0..shape.count).map(|index| read_u16(table, shape.definition(index).end - 2));
    Keys::new(joined.into(), lens, start)
}
