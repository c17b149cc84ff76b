//! Where values lie in a file.

use std::ops::Range;
use std::rc::Rc;

use super::layout::SEGMENT_LEN;
use super::table::{ItemType, Table, TableLayout};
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
    pub(super) fn first(self, len: u64, what: &str) -> Result<Range<usize>, Error> {
        let left = self.len();
        if len <= left as u64 {
            return Ok(self.start..self.start + len as usize);
        }
        let (kind, whole) = if self.is_root {
            (ErrorKind::Truncated, "file")
        } else {
            (ErrorKind::Malformed, "container")
        };
        Err(Error::new(
            kind,
            format!("{what} takes {len} bytes, and the {whole} has {left} left"),
        )
        .at_offset(self.start))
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

/// A container whose table has been read, with a cursor over its items.
pub(super) struct Container {
    pub(super) table: Rc<Table>,
    /// The shape of the table, if that is in the file.
    pub(super) shape: Option<TableLayout>,
    is_null: Vec<bool>,
    next: usize,
    /// What follows the items that the cursor has passed.
    pub(super) rest: Extent,
}

impl Container {
    /// A cursor ahead of the first item, which starts `items`.
    pub(super) fn new(
        table: Rc<Table>,
        shape: Option<TableLayout>,
        is_null: Vec<bool>,
        items: Extent,
    ) -> Self {
        Self {
            table,
            shape,
            is_null,
            next: 0,
            rest: items,
        }
    }

    /// Locates the next item. Its error has the item's path.
    pub(super) fn next_slot(&mut self) -> Result<Option<(usize, Slot)>, Error> {
        let index = self.next;
        let Some(item) = self.table.items.get(index) else {
            return Ok(None);
        };
        let is_null = self.is_null.get(index) == Some(&true);
        let len = if is_null {
            0
        } else {
            u64::from(item.segments) * SEGMENT_LEN as u64
        };
        let range = self
            .rest
            .first(len, "the item")
            .map_err(|error| self.table.in_item(index, error))?;
        self.next += 1;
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
