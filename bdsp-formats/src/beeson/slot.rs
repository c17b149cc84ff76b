//! Where values lie in a file.

use std::borrow::Cow;
use std::ops::Range;

use super::bits;
use super::layout::SEGMENT_LEN;
use super::table::{Cursor, Table};
use super::table_layout::ItemType;
use crate::{Error, ErrorKind};

/// The segments that a value may fill.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) start: usize,
    pub(super) end: usize,
    /// The root ends where its content does; an item may reserve more.
    pub(super) is_root: bool,
}

impl Extent {
    pub(super) fn len(self) -> usize {
        self.end - self.start
    }

    /// The first `len` bytes, which `what` takes.
    #[inline(always)]
    pub(super) fn first(self, len: u64, what: &str) -> Result<Range<usize>, Error> {
        if len <= self.len() as u64 {
            return Ok(self.start..self.start + len as usize);
        }
        Err(self.too_short(len, what))
    }

    #[cold]
    fn too_short(self, len: u64, what: &str) -> Error {
        let left = self.len();
        let (kind, whole) = if self.is_root {
            (ErrorKind::Truncated, "file")
        } else {
            (ErrorKind::Malformed, "container")
        };
        Error::new(
            kind,
            format!("{what} takes {len} bytes, and the {whole} has {left} left"),
        )
        .at_offset(self.start)
    }

    pub(super) fn after(self, len: usize) -> Self {
        Self {
            start: self.start + len,
            ..self
        }
    }
}

/// A value that has been located and not read yet.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) ty: ItemType,
    pub(super) extent: Extent,
    pub(super) is_null: bool,
}

impl Slot {
    pub(super) fn is_container(&self) -> bool {
        !self.is_null
            && match self.ty {
                ItemType::Inline(ty) => ty.is_container(),
                ItemType::Stored(_) => true,
            }
    }
}

/// A container whose table has been read, with a cursor over its items.
pub(super) struct Container<'a> {
    pub(super) table: Table<'a>,
    is_null: Cow<'a, [u8]>,
    cursor: Cursor,
    /// What follows the items that the cursor has passed.
    pub(super) rest: Extent,
}

impl<'a> Container<'a> {
    /// A cursor ahead of the first item, which starts `items`.
    pub(super) fn new(table: Table<'a>, is_null: Cow<'a, [u8]>, items: Extent) -> Self {
        Self {
            table,
            is_null,
            cursor: Cursor::default(),
            rest: items,
        }
    }

    /// The key of the item that was located last, which is empty in an array.
    #[inline(always)]
    pub(super) fn key(&self) -> &str {
        self.table.key(&self.cursor)
    }

    /// Locates the next item. Its error has the item's path.
    #[inline(always)]
    pub(super) fn next_slot(&mut self) -> Result<Option<(usize, Slot)>, Error> {
        let index = self.cursor.items;
        let Some(item) = self.table.next_item(&mut self.cursor) else {
            return Ok(None);
        };
        let is_null = bits::get(&self.is_null, index);
        let len = if is_null {
            0
        } else {
            u64::from(item.segments) * SEGMENT_LEN as u64
        };
        let range = self
            .rest
            .first(len, "the item")
            .map_err(|error| self.table.in_item(index, error))?;
        self.rest = self.rest.after(range.len());
        let extent = Extent {
            start: range.start,
            end: range.end,
            is_root: false,
        };
        Ok(Some((
            index,
            Slot {
                ty: item.ty,
                extent,
                is_null,
            },
        )))
    }

    pub(super) fn slot_at(&mut self, position: usize) -> Result<Option<Slot>, Error> {
        while let Some((index, slot)) = self.next_slot()? {
            if index == position {
                return Ok(Some(slot));
            }
        }
        Ok(None)
    }
}
