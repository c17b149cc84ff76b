//! A type specification checked and laid out for one layout: every table encoded, every size known.

use std::collections::BTreeMap;

use super::keys::sort_unique;
use super::layout::{SEGMENT_LEN, Segment};
use super::limits::{Depth, segment_count};
use super::table_layout::{Definition, ItemType, TableLayout, in_item, is_null_len};
use super::{Address, ItemSpec, Layout, Type, TypeSpec};
use crate::{Error, ErrorKind};

pub(super) enum Compiled {
    Scalar(Type),
    Container(Box<CompiledContainer>),
}

pub(super) struct CompiledContainer {
    pub(super) ty: Type,
    /// The table's bytes, behind a header if they go to a store.
    pub(super) encoded: Vec<u8>,
    /// The address of `encoded`, if it goes to a store.
    pub(super) address: Option<Address>,
    /// In the order of the table.
    pub(super) items: Vec<CompiledItem>,
}

pub(super) struct CompiledItem {
    /// Empty in an array.
    pub(super) key: String,
    pub(super) definition: Definition,
    pub(super) spec: Compiled,
}

impl Compiled {
    pub(super) fn new(spec: &TypeSpec, layout: Layout, depth: Depth) -> Result<Self, Error> {
        if spec.ty.is_container() {
            return CompiledContainer::new(spec, layout, depth.enter()?)
                .map(|compiled| Self::Container(Box::new(compiled)));
        }
        if spec.super_beeson || !spec.items.is_empty() {
            let message = format!(
                "{} is no container, so it has no items and cannot be superBeeSon",
                spec.ty
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(Self::Scalar(spec.ty))
    }

    pub(super) fn item_type(&self) -> ItemType {
        match self {
            Self::Scalar(ty) => ItemType::Inline(*ty),
            Self::Container(compiled) => compiled
                .address
                .map_or(ItemType::Inline(compiled.ty), ItemType::Stored),
        }
    }

    /// Gathers the tables that go to a store.
    pub(super) fn stored_tables<'a>(&'a self, tables: &mut BTreeMap<Address, &'a [u8]>) {
        if let Self::Container(compiled) = self {
            tables.extend(
                compiled
                    .address
                    .map(|address| (address, &compiled.encoded[..])),
            );
            compiled
                .items
                .iter()
                .for_each(|item| item.spec.stored_tables(tables));
        }
    }

    /// The segments that a value needs when none of its items is null.
    fn segments(&self) -> u64 {
        match self {
            Self::Scalar(Type::Null) => 0,
            Self::Scalar(_) => 1,
            Self::Container(compiled) => {
                let own =
                    compiled.inline_table().len() + is_null_len(compiled.ty, compiled.items.len());
                let items = compiled
                    .items
                    .iter()
                    .map(|item| u64::from(item.definition.segments));
                (own / SEGMENT_LEN) as u64 + items.sum::<u64>()
            }
        }
    }
}

impl CompiledContainer {
    fn new(spec: &TypeSpec, layout: Layout, depth: Depth) -> Result<Self, Error> {
        let ty = spec.written_type();
        let mut items = Vec::with_capacity(spec.items.len());
        for (index, item) in in_table_order(spec)?.into_iter().enumerate() {
            let in_item = |error| in_item(ty, index, &item.key, error);
            let spec = Compiled::new(&item.spec, layout, depth).map_err(in_item)?;
            let segments = item
                .segments
                .map_or_else(|| segment_count(spec.segments()), Ok);
            items.push(CompiledItem {
                key: if ty.is_object() {
                    item.key.clone()
                } else {
                    String::new()
                },
                definition: Definition {
                    ty: spec.item_type(),
                    segments: segments.map_err(in_item)?,
                    nullable: item.nullable,
                },
                spec,
            });
        }
        let mut compiled = Self {
            ty,
            encoded: encode_table(ty, &items, layout)?,
            address: None,
            items,
        };
        if spec.super_beeson {
            compiled.move_to_store(layout)?;
        }
        Ok(compiled)
    }

    fn move_to_store(&mut self, layout: Layout) -> Result<(), Error> {
        if layout != Layout::V0_1 {
            return Err(Error::new(
                ErrorKind::Unsupported,
                format!("{layout} has no superBeeSon"),
            ));
        }
        self.encoded
            .splice(..0, layout.header(self.ty.code(layout)));
        self.address = Some(Address::of(&self.encoded));
        Ok(())
    }

    /// What stands in the file ahead of the container's data.
    pub(super) fn inline_table(&self) -> &[u8] {
        if self.address.is_some() {
            &[]
        } else {
            &self.encoded
        }
    }
}

fn encode_table(ty: Type, items: &[CompiledItem], layout: Layout) -> Result<Vec<u8>, Error> {
    let addresses = items.iter().filter_map(|item| item.definition.ty.address());
    let keys_len = items.iter().map(|item| item.key.len()).sum();
    let shape = TableLayout::for_keys(layout, ty, items.len(), keys_len, addresses.clone().count());
    let mut bytes = vec![0; shape.addresses().start];
    shape.write(
        items
            .iter()
            .map(|item| (item.key.as_bytes(), item.definition)),
        &mut bytes,
    )?;
    bytes.extend(addresses.flat_map(Segment::from));
    Ok(bytes)
}

fn in_table_order(spec: &TypeSpec) -> Result<Vec<&ItemSpec>, Error> {
    let mut items: Vec<&ItemSpec> = spec.items.iter().collect();
    if spec.ty.is_object() {
        sort_unique(&mut items, |item| item.key.as_bytes())?;
    }
    Ok(items)
}
