//! A type specification checked and laid out for one layout: every table encoded, every size known.

use std::collections::BTreeMap;

use super::layout::SEGMENT_LEN;
use super::spec::segment_count;
use super::table::{Declared, Definition, Table};
use super::value::{Depth, REPEATED_KEY, key_order};
use super::{Address, ItemSpec, Layout, Type, TypeSpec};
use crate::{Error, ErrorKind};

pub(super) enum Plan {
    Scalar(Type),
    Container(Box<ContainerPlan>),
}

pub(super) struct ContainerPlan {
    pub(super) table: Table,
    /// The table's bytes, behind a header if they go to a store.
    pub(super) encoded: Vec<u8>,
    /// The address of `encoded`, if it goes to a store.
    pub(super) address: Option<Address>,
    /// In the order of the table.
    pub(super) items: Vec<Plan>,
}

impl Plan {
    pub(super) fn new(spec: &TypeSpec, layout: Layout, depth: Depth) -> Result<Self, Error> {
        if spec.ty.is_container() {
            return ContainerPlan::new(spec, layout, depth.enter()?)
                .map(|plan| Self::Container(Box::new(plan)));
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

    pub(super) fn declared(&self) -> Declared {
        match self {
            Self::Scalar(ty) => Declared::Inline(*ty),
            Self::Container(plan) => plan
                .address
                .map_or(Declared::Inline(plan.table.ty), Declared::Stored),
        }
    }

    /// Gathers the tables that go to a store.
    pub(super) fn stored_tables<'a>(&'a self, tables: &mut BTreeMap<Address, &'a [u8]>) {
        if let Self::Container(plan) = self {
            tables.extend(plan.address.map(|address| (address, &plan.encoded[..])));
            plan.items
                .iter()
                .for_each(|item| item.stored_tables(tables));
        }
    }

    /// The segments that a value needs when none of its items is null.
    fn segments(&self) -> u64 {
        match self {
            Self::Scalar(Type::Null) => 0,
            Self::Scalar(_) => 1,
            Self::Container(plan) => {
                let own = (plan.inline_table().len() + plan.table.is_null_len()) / SEGMENT_LEN;
                own as u64
                    + plan
                        .table
                        .items
                        .iter()
                        .map(|item| u64::from(item.segments))
                        .sum::<u64>()
            }
        }
    }
}

impl ContainerPlan {
    fn new(spec: &TypeSpec, layout: Layout, depth: Depth) -> Result<Self, Error> {
        let mut table = Table {
            ty: spec.written_type(),
            items: Vec::with_capacity(spec.items.len()),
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
            let plan = Plan::new(&item.spec, layout, depth).map_err(in_item)?;
            table.items.push(Definition {
                declared: plan.declared(),
                segments: item
                    .segments
                    .map_or_else(|| segment_count(plan.segments()), Ok)
                    .map_err(in_item)?,
                key: if spec.ty.is_object() {
                    item.key.clone()
                } else {
                    String::new()
                },
                nullable: item.nullable,
            });
            items.push(plan);
        }
        let mut plan = Self {
            encoded: table.write(layout)?,
            table,
            address: None,
            items,
        };
        if spec.super_beeson {
            plan.move_to_store(layout)?;
        }
        Ok(plan)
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
        sort_unique(&mut items, |item| &item.key)?;
    }
    Ok(items)
}

/// Sorts the entries of an object as a file does, and refuses a repeated key.
pub(super) fn sort_unique<T>(entries: &mut [&T], key: impl Fn(&T) -> &String) -> Result<(), Error> {
    entries.sort_by(|left, right| key_order(key(left), key(right)));
    match entries.windows(2).find(|pair| key(pair[0]) == key(pair[1])) {
        Some(pair) => Err(Error::new(ErrorKind::Unsupported, REPEATED_KEY).in_key(key(pair[0]))),
        None => Ok(()),
    }
}
