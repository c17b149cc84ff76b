//! A type specification checked and laid out for one layout: every table encoded, every size known.

use std::collections::BTreeMap;

use super::keys::{Keys, sort_unique};
use super::layout::SEGMENT_LEN;
use super::limits::{Depth, segment_count};
use super::table::{Definition, ItemType, Table};
use super::{Address, ItemSpec, Layout, Type, TypeSpec};
use crate::{Error, ErrorKind};

pub(super) enum Compiled {
    Scalar(Type),
    Container(Box<CompiledContainer>),
}

pub(super) struct CompiledContainer {
    pub(super) table: Table,
    /// The table's bytes, behind a header if they go to a store.
    pub(super) encoded: Vec<u8>,
    /// The address of `encoded`, if it goes to a store.
    pub(super) address: Option<Address>,
    /// In the order of the table.
    pub(super) items: Vec<Compiled>,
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
                .map_or(ItemType::Inline(compiled.table.ty), ItemType::Stored),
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
                .for_each(|item| item.stored_tables(tables));
        }
    }

    /// The segments that a value needs when none of its items is null.
    fn segments(&self) -> u64 {
        match self {
            Self::Scalar(Type::Null) => 0,
            Self::Scalar(_) => 1,
            Self::Container(compiled) => {
                let own =
                    (compiled.inline_table().len() + compiled.table.is_null_len()) / SEGMENT_LEN;
                own as u64
                    + compiled
                        .table
                        .items
                        .iter()
                        .map(|item| u64::from(item.segments))
                        .sum::<u64>()
            }
        }
    }
}

impl CompiledContainer {
    fn new(spec: &TypeSpec, layout: Layout, depth: Depth) -> Result<Self, Error> {
        let mut table = Table {
            ty: spec.written_type(),
            items: Vec::with_capacity(spec.items.len()),
            keys: Keys::default(),
        };
        let mut items = Vec::with_capacity(spec.items.len());
        for (index, item) in in_table_order(spec)?.into_iter().enumerate() {
            let in_item = |error: Error| {
                if spec.ty.is_object() {
                    error.in_key(&item.key)
                } else {
                    error.in_index(index)
                }
            };
            let compiled = Compiled::new(&item.spec, layout, depth).map_err(in_item)?;
            table.items.push(Definition {
                ty: compiled.item_type(),
                segments: item
                    .segments
                    .map_or_else(|| segment_count(compiled.segments()), Ok)
                    .map_err(in_item)?,
                nullable: item.nullable,
            });
            if spec.ty.is_object() {
                table.keys.push(&item.key);
            }
            items.push(compiled);
        }
        let mut compiled = Self {
            encoded: table.to_bytes(layout)?,
            table,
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
            .splice(..0, layout.header(self.table.ty.code(layout)));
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

fn in_table_order(spec: &TypeSpec) -> Result<Vec<&ItemSpec>, Error> {
    let mut items: Vec<&ItemSpec> = spec.items.iter().collect();
    if spec.ty.is_object() {
        sort_unique(&mut items, |item| item.key.as_bytes())?;
    }
    Ok(items)
}
