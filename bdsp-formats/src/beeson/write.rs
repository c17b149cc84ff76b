//! Writing a value under its types.

use std::collections::BTreeMap;

use super::layout::{SEGMENT_LEN, Segment, obfuscate, padded};
use super::plan::{ContainerPlan, Plan, sort_unique};
use super::table::{Definition, Table};
use super::value::key_order;
use super::{Layout, Options, TypeSpec, Value, bits, scalar};
use crate::{Error, ErrorKind};

/// The most bytes that a file may reserve and not fill. Without a bound, a few lines of types could ask for terabytes.
const MAX_UNUSED_LEN: u64 = 64 << 20;

/// Writes `value` as a BeeSon file. The tables of superBeeSon containers go to the store of `options`.
///
/// ```
/// use bdsp_formats::beeson::{self, Options, Value};
///
/// let value = Value::object([("age", Value::Int16(48)), ("name", "Ada".into())]);
/// let bytes = beeson::encode(&value, &Options::new())?;
/// assert_eq!(beeson::decode(&bytes, &Options::new())?, value);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn encode(value: &Value, options: &Options) -> Result<Vec<u8>, Error> {
    let layout = options.layout;
    let plan = match options.types {
        Some(types) => Plan::new(types, layout, options.depth())?,
        None => Plan::new(
            &TypeSpec::infer_at(value, options.depth())?,
            layout,
            options.depth(),
        )?,
    };
    let mut bytes = file(&plan, value, layout)?;
    if let Some(key) = &options.key {
        if layout != Layout::Draft {
            return Err(Error::new(
                ErrorKind::Unsupported,
                format!("{layout} has no obfuscation: only the draft has"),
            ));
        }
        // The first segment is still zero, so this also puts the key there.
        obfuscate(&mut bytes, key);
    }
    let mut tables = BTreeMap::new();
    plan.stored_tables(&mut tables);
    for (address, table) in tables {
        let no_store = || {
            Error::new(
                ErrorKind::Unsupported,
                "superBeeSon types need a store for their tables",
            )
        };
        options.store.ok_or_else(no_store)?.put(&address, table)?;
    }
    Ok(bytes)
}

/// The bytes of a file, not obfuscated.
pub(super) fn file(plan: &Plan, value: &Value, layout: Layout) -> Result<Vec<u8>, Error> {
    let mut writer = Writer {
        out: layout.header(plan.declared().code(layout)),
        unused_len: 0,
    };
    writer.out.extend(
        plan.declared()
            .address()
            .into_iter()
            .flat_map(Segment::from),
    );
    writer.value(plan, value)?;
    Ok(writer.out)
}

struct Writer {
    out: Vec<u8>,
    unused_len: u64,
}

impl Writer {
    fn value(&mut self, plan: &Plan, value: &Value) -> Result<(), Error> {
        match plan {
            Plan::Scalar(ty) => scalar::write(*ty, value, &mut self.out),
            Plan::Container(plan) => self.container(plan, value),
        }
    }

    fn container(&mut self, plan: &ContainerPlan, value: &Value) -> Result<(), Error> {
        let table = &plan.table;
        let values = in_table_order(table, value)?;
        let is_null = |index: usize| table.items[index].nullable && values[index].is_null();
        self.out.extend_from_slice(plan.inline_table());
        if table.ty.is_nullable() {
            bits::write((0..values.len()).map(is_null), &mut self.out);
            self.out.resize(padded(self.out.len()), 0);
        }
        for index in (0..values.len()).filter(|index| !is_null(*index)) {
            let start = self.out.len();
            self.value(&plan.items[index], values[index])
                .and_then(|()| self.fill(start, &table.items[index]))
                .map_err(|error| table.in_item(index, error))?;
        }
        Ok(())
    }

    /// Pads the item written from `start` on to the segments that it reserves.
    fn fill(&mut self, start: usize, item: &Definition) -> Result<(), Error> {
        let needed = ((self.out.len() - start) / SEGMENT_LEN) as u64;
        let Some(unused) = u64::from(item.segments).checked_sub(needed) else {
            let message = format!(
                "the value needs {needed} segments, and its type reserves {}",
                item.segments
            );
            return Err(Error::new(ErrorKind::Mismatch, message));
        };
        self.unused_len += unused * SEGMENT_LEN as u64;
        if self.unused_len > MAX_UNUSED_LEN {
            let message = format!(
                "the types reserve more than {} MiB that the value does not fill",
                MAX_UNUSED_LEN >> 20
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        self.out
            .resize(self.out.len() + unused as usize * SEGMENT_LEN, 0);
        Ok(())
    }
}

/// The value of each item of `table`.
fn in_table_order<'v>(table: &Table, value: &'v Value) -> Result<Vec<&'v Value>, Error> {
    let mismatch = |message: &str| Error::new(ErrorKind::Mismatch, message);
    match value {
        Value::Array(values) if !table.ty.is_object() => {
            if values.len() != table.items.len() {
                return Err(mismatch(&format!(
                    "expected {} items, found {}",
                    table.items.len(),
                    values.len()
                )));
            }
            Ok(values.iter().collect())
        }
        Value::Object(entries) if table.ty.is_object() => {
            let mut entries: Vec<_> = entries.iter().collect();
            sort_unique(&mut entries, |(key, _)| key)?;
            let same = entries
                .iter()
                .zip(&table.items)
                .take_while(|((key, _), item)| *key == item.key)
                .count();
            match (entries.get(same), table.items.get(same)) {
                (Some((key, _)), item)
                    if item.is_none_or(|item| key_order(key, &item.key).is_lt()) =>
                {
                    Err(mismatch("the types have no such key").in_key(key))
                }
                (_, Some(item)) => Err(mismatch("the key is missing").in_key(&item.key)),
                (_, None) => Ok(entries.into_iter().map(|(_, value)| value).collect()),
            }
        }
        _ => Err(scalar::unexpected(table.ty, value)),
    }
}
