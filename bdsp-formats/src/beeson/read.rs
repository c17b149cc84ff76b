//! Finding and reading values, from a whole file or from the segments that a proof shows.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use bdsp_runtime::Path;

use super::layout::{SEGMENT_LEN, SUPER_BEESON_CODE, Segment, expect_zeros, malformed, obfuscate};
use super::limits::Depth;
use super::slot::{Container, Extent, Slot};
use super::table::Table;
use super::table_layout::{ItemType, TableLayout};
use super::{Address, ItemSpec, Layout, Options, Store, Type, TypeSpec, Value, bits, scalar};
use crate::{Error, ErrorKind};

/// The bytes of stored tables that a file may use a second time: this many, and more for each byte of its own.
/// Tables that each name the next many times would otherwise expand without end.
const REUSE_ALLOWANCE: usize = 2 << 20;
const REUSE_PER_BYTE: usize = 16;

/// The bytes of a file, or those of them that are known.
pub(super) trait Source {
    fn len(&self) -> usize;

    /// How many of the bytes are at hand. Limits rest on this, since a proof can claim any length.
    fn known_len(&self) -> usize {
        self.len()
    }

    /// The whole file, if reading it need not go through [`segments`](Self::segments).
    fn as_slice(&self) -> Option<&[u8]> {
        None
    }

    /// Whole segments within the file. An error is never of kind `Malformed` or `Truncated`.
    fn segments(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>, Error>;
}

impl Source for &[u8] {
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    fn as_slice(&self) -> Option<&[u8]> {
        Some(self)
    }

    fn segments(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>, Error> {
        Ok(Cow::Borrowed(&self[range]))
    }
}

pub(super) struct Reader<'a> {
    source: &'a dyn Source,
    /// The file, if it is in memory and not obfuscated.
    plain: Option<&'a [u8]>,
    store: Option<&'a dyn Store>,
    pub(super) layout: Layout,
    /// A draft's key, unless it is all zeros.
    pub(super) key: Option<Segment>,
    stored: BTreeMap<Address, (Table<'static>, usize)>,
    reuse_left: usize,
}

impl<'a> Reader<'a> {
    /// Reads the header, and locates the root.
    pub(super) fn new(
        source: &'a dyn Source,
        options: &Options<'a>,
    ) -> Result<(Self, Slot), Error> {
        let file = Extent {
            start: 0,
            end: source.len(),
            is_root: true,
        };
        file.first(SEGMENT_LEN as u64, "the header")?;
        let start = source.segments(0..(file.end / SEGMENT_LEN).min(2) * SEGMENT_LEN)?;
        let layout = Layout::of(&start)
            .ok_or_else(|| malformed("not a BeeSon header, of 0.1 or of the draft", 0))?;
        let key = start
            .first_chunk()
            .copied()
            .filter(|key| layout == Layout::Draft && *key != Segment::default());
        let reuse_left =
            REUSE_ALLOWANCE.saturating_add(source.known_len().saturating_mul(REUSE_PER_BYTE));
        let reader = Self {
            source,
            plain: source.as_slice().filter(|_| key.is_none()),
            store: options.store,
            layout,
            key,
            stored: BTreeMap::new(),
            reuse_left,
        };

        let header_len = layout.header_len();
        let mut extent = file.after(header_len);
        let ty = match layout.root_code(&reader.bytes(header_len - SEGMENT_LEN..header_len)?)? {
            SUPER_BEESON_CODE => {
                let address = reader.segment(extent, "the table's address")?;
                extent = extent.after(SEGMENT_LEN);
                ItemType::Stored(address.into())
            }
            code => ItemType::Inline(
                Type::from_code(code, layout)
                    .map_err(|error| error.at_offset(header_len - layout.code_len()))?,
            ),
        };
        Ok((
            reader,
            Slot {
                ty,
                extent,
                is_null: false,
            },
        ))
    }

    /// Reads the value at `path` below `slot`, touching only the tables on the way.
    pub(super) fn value_at(
        &mut self,
        mut slot: Slot,
        path: &Path,
        mut depth: Depth,
    ) -> Result<Value, Error> {
        for (passed, step) in path.segments().iter().enumerate() {
            let on_the_way =
                |error: Error| error.in_path(&path.segments()[..passed].iter().cloned().collect());
            if !slot.is_container() {
                return Err(Error::not_found(path));
            }
            let (mut container, inside) = self.enter(slot, depth).map_err(on_the_way)?;
            depth = inside;
            let position = container
                .table
                .position(step)
                .ok_or_else(|| Error::not_found(path))?;
            slot = container
                .slot_at(position)
                .map_err(on_the_way)?
                .ok_or_else(|| Error::not_found(path))?;
        }
        self.value(slot, depth).map_err(|error| error.in_path(path))
    }

    pub(super) fn value(&mut self, slot: Slot, depth: Depth) -> Result<Value, Error> {
        if !slot.is_container() {
            return self.scalar(slot);
        }
        let (mut container, depth) = self.enter(slot, depth)?;
        let is_object = container.table.shape.ty.is_object();
        let (mut items, mut entries) = (Vec::new(), Vec::new());
        while let Some((index, item)) = container.next_slot()? {
            let value = self.value(item, depth);
            let value = value.map_err(|error| container.table.in_item(index, error))?;
            if is_object {
                entries.push((container.key().to_owned(), value));
            } else {
                items.push(value);
            }
        }
        self.close(container.rest)?;
        Ok(if is_object {
            Value::Object(entries)
        } else {
            Value::Array(items)
        })
    }

    /// The types of `slot`. The items of a null container are known only if its table is stored.
    pub(super) fn spec(&mut self, slot: Slot, depth: Depth) -> Result<TypeSpec, Error> {
        let mut container = slot.is_container().then(|| self.open(slot)).transpose()?;
        let table = match (&container, slot.ty) {
            (Some(container), _) => container.table.clone(),
            (None, ItemType::Stored(address)) => self.stored_table(address, slot.extent.start)?,
            (None, ItemType::Inline(ty)) => return Ok(ty.into()),
        };
        let depth = depth
            .enter()
            .map_err(|error| error.at_offset(slot.extent.start))?;
        let mut items = Vec::with_capacity(table.shape.count);
        for (index, (key, item)) in table.items().enumerate() {
            let present = container.as_mut().map_or(Ok(None), Container::next_slot)?;
            let item_slot = present.map_or(
                Slot {
                    ty: item.ty,
                    ..slot
                },
                |(_, slot)| slot,
            );
            let spec = self
                .spec(item_slot, depth)
                .map_err(|error| table.in_item(index, error))?;
            items.push(ItemSpec {
                key: key.to_owned(),
                spec,
                segments: Some(item.segments),
                nullable: item.nullable,
            });
        }
        Ok(TypeSpec {
            ty: table.shape.ty,
            items,
            super_beeson: slot.ty.address().is_some(),
        })
    }

    /// Reads a slot that holds no container.
    pub(super) fn scalar(&self, slot: Slot) -> Result<Value, Error> {
        let (ItemType::Inline(ty), false) = (slot.ty, slot.is_null) else {
            return Ok(Value::Null);
        };
        let extent = slot.extent;
        let available = extent.len();
        let len = match ty {
            _ if !extent.is_root => available as u64,
            Type::Null => 0,
            Type::String => (available as u64)
                .max(1)
                .next_multiple_of(SEGMENT_LEN as u64),
            _ => SEGMENT_LEN as u64,
        };
        let range = extent.first(len, "the value")?;
        let value = scalar::read(ty, &self.bytes(range.clone())?, extent.start)?;
        self.close(extent.after(range.len()))?;
        Ok(value)
    }

    /// Opens the container in `slot`, and gives the depth of its items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(
        &mut self,
        slot: Slot,
        depth: Depth,
    ) -> Result<(Container<'a>, Depth), Error> {
        let container = self.open(slot)?;
        let depth = depth
            .enter()
            .map_err(|error| error.at_offset(slot.extent.start))?;
        Ok((container, depth))
    }

    /// Reads the table and the is-null bits of the container in `slot`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, slot: Slot) -> Result<Container<'a>, Error> {
        match slot.ty {
            ItemType::Inline(ty) => self.inline_container(ty, slot.extent),
            ItemType::Stored(address) => {
                let table = self.stored_table(address, slot.extent.start)?;
                self.container(table, slot.extent)
            }
        }
    }

    /// Checks what follows a value's content.
    #[inline]
    pub(super) fn close(&self, rest: Extent) -> Result<(), Error> {
        match rest.len() {
            0 => Ok(()),
            left if rest.is_root => Err(malformed(
                format!("{left} bytes follow the value"),
                rest.start,
            )),
            _ => expect_zeros(&self.bytes(rest.start..rest.end)?, rest.start),
        }
    }

    /// npm's 0.1.1 may put a zero segment after a nullable array's table, just where the is-null bits of an array
    /// without nulls would be. The regular reading wins whenever it makes sense.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inline_container(&self, ty: Type, extent: Extent) -> Result<Container<'a>, Error> {
        let mut table = self.inline_table(ty, extent)?;
        if let Some(surplus) = self.possible_surplus(table.shape, extent)?
            && self.is_well_formed(table.clone(), surplus, extent)?
            && !self.is_well_formed(table.clone(), table.shape, extent)?
        {
            table.shape = surplus;
        }
        let data = extent.after(table.shape.len());
        self.container(table, data)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inline_table(&self, ty: Type, extent: Extent) -> Result<Table<'a>, Error> {
        let head = self.bytes(extent.first(SEGMENT_LEN as u64, "the table")?)?;
        let mut shape = TableLayout::read(self.layout, ty, &head, extent.start)?;
        if !shape.addresses().is_empty() {
            // No address is zero, so here the surplus is certain.
            shape = self.possible_surplus(shape, extent)?.unwrap_or(shape);
        }
        let bytes = self.bytes(extent.first(shape.len() as u64, "the table")?)?;
        Table::read(shape, bytes, extent.start)
    }

    #[inline(always)]
    fn possible_surplus(
        &self,
        shape: TableLayout,
        extent: Extent,
    ) -> Result<Option<TableLayout>, Error> {
        let Some(surplus) = shape
            .with_surplus()
            .filter(|surplus| surplus.len() <= extent.len())
        else {
            return Ok(None);
        };
        let segment = self.segment(extent.after(shape.addresses().start), "the table")?;
        Ok((segment == Segment::default()).then_some(surplus))
    }

    /// Whether the items fill the container and are well-formed. Of a nested container only the
    /// table counts, so that this stays linear. A segment that a proof leaves out is an error: it
    /// must never tip the choice.
    fn is_well_formed(
        &self,
        table: Table<'a>,
        shape: TableLayout,
        extent: Extent,
    ) -> Result<bool, Error> {
        let checked = self
            .container(table, extent.after(shape.len()))
            .and_then(|mut container| {
                let slots = std::iter::from_fn(|| container.next_slot().transpose());
                let slots: Vec<_> = slots.collect::<Result<_, _>>()?;
                self.close(container.rest)?;
                slots.into_iter().try_for_each(|(_, slot)| match slot.ty {
                    ItemType::Inline(ty) if ty.is_container() && !slot.is_null => {
                        self.inline_table(ty, slot.extent).map(drop)
                    }
                    _ => self.scalar(slot).map(drop),
                })
            });
        match checked {
            Err(error) if matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Truncated) => {
                Ok(false)
            }
            other => other.map(|()| true),
        }
    }

    /// Reads the is-null bits that open the `data` of a container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn container(&self, table: Table<'a>, data: Extent) -> Result<Container<'a>, Error> {
        if !table.shape.ty.is_nullable() {
            return Ok(Container::new(table, Cow::default(), data));
        }
        let len = table.is_null_len();
        let is_null = self.bytes(data.first(len as u64, "the row of is-null bits")?)?;
        bits::check(&is_null, table.shape.count, data.start)?;
        let forbidden = is_null
            .iter()
            .zip(table.may_be_null())
            .map(|(is, may)| is & !may);
        if let Some((byte, bits)) = forbidden.enumerate().find(|(_, bits)| *bits != 0) {
            let error = malformed(
                "the item is null, which its table forbids",
                data.start + byte,
            );
            return Err(table.in_item(8 * byte + bits.trailing_zeros() as usize, error));
        }
        Ok(Container::new(table, is_null, data.after(len)))
    }

    /// The table of the superBeeSon container whose data starts at `offset`.
    fn stored_table(&mut self, address: Address, offset: usize) -> Result<Table<'static>, Error> {
        let refuse = |kind, problem: &str| {
            Error::new(kind, format!("{problem} the superBeeSon table {address}")).at_offset(offset)
        };
        if let Some((table, len)) = self.stored.get(&address) {
            let too_often = || {
                refuse(
                    ErrorKind::Limit,
                    "too many uses, for a file of this size, of",
                )
            };
            self.reuse_left = self.reuse_left.checked_sub(*len).ok_or_else(too_often)?;
            return Ok(table.clone());
        }
        let store = self
            .store
            .ok_or_else(|| refuse(ErrorKind::NotFound, "no store was given for"))?;
        let bytes = store
            .get(&address)?
            .ok_or_else(|| refuse(ErrorKind::NotFound, "the store lacks"))?;
        if Address::of(&bytes) != address {
            return Err(refuse(
                ErrorKind::Mismatch,
                "the store has a damaged copy of",
            ));
        }
        let table = read_stored(&bytes).map_err(|error| {
            let message = format!("the superBeeSon table {address} is invalid ({error})");
            malformed(message, offset)
        })?;
        self.stored.insert(address, (table.clone(), bytes.len()));
        Ok(table)
    }

    fn segment(&self, extent: Extent, what: &str) -> Result<Segment, Error> {
        let bytes = self.bytes(extent.first(SEGMENT_LEN as u64, what)?)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    #[inline(always)]
    pub(super) fn bytes(&self, range: Range<usize>) -> Result<Cow<'a, [u8]>, Error> {
        match self.plain {
            Some(file) => Ok(Cow::Borrowed(&file[range])),
            None => self.fetch(range),
        }
    }

    fn fetch(&self, range: Range<usize>) -> Result<Cow<'a, [u8]>, Error> {
        let mut bytes = self.source.segments(range)?;
        if let Some(key) = &self.key {
            obfuscate(bytes.to_mut(), key);
        }
        Ok(bytes)
    }
}

/// Reads what a store holds: a 0.1 header and a table, and no data.
fn read_stored(bytes: &[u8]) -> Result<Table<'static>, Error> {
    let (reader, root) = Reader::new(&bytes, &Options::new())?;
    let ty = match root.ty {
        ItemType::Inline(ty) if ty.is_container() && reader.layout == Layout::V0_1 => ty,
        other => {
            return Err(malformed(
                format!("expected a container of 0.1, found {}", other.name()),
                0,
            ));
        }
    };
    let table = reader.inline_table(ty, root.extent)?;
    let shape = table.shape;
    let shape = reader
        .possible_surplus(shape, root.extent)?
        .unwrap_or(shape);
    reader.close(root.extent.after(shape.len()))?;
    Ok(table.into_owned())
}
