//! Writing a value under its types.

use std::collections::BTreeMap;

use bdsp_runtime::Limits;

use super::compiled::{Compiled, CompiledContainer};
use super::keys::{key_order, sort_unique};
use super::layout::{SEGMENT_LEN, Segment, obfuscate};
use super::limits::Depth;
use super::table_layout::{Definition, in_item, is_null_len};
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
    let compiled = match options.types {
        Some(types) => Compiled::new(types, layout, options.depth())?,
        None => Compiled::new(
            &TypeSpec::infer_at(value, options.depth())?,
            layout,
            options.depth(),
        )?,
    };
    let mut bytes = file(&compiled, value, layout)?;
    apply_key(&mut bytes, options)?;
    let mut tables = BTreeMap::new();
    compiled.stored_tables(&mut tables);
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

impl TypeSpec {
    /// Checks that `value` can be written under this specification. The error has the path of what does not fit.
    pub fn check(&self, value: &Value, layout: Layout) -> Result<(), Error> {
        file(
            &Compiled::new(self, layout, Depth::root(Limits::DEFAULT))?,
            value,
            layout,
        )
        .map(drop)
    }
}

/// Obfuscates a whole file, if `options` have a key.
pub(super) fn apply_key(file: &mut [u8], options: &Options) -> Result<(), Error> {
    let Some(key) = &options.key else {
        return Ok(());
    };
    if options.layout != Layout::Draft {
        let message = format!("{} has no obfuscation: only the draft has", options.layout);
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    // The first segment is still zero, so this also puts the key there.
    obfuscate(file, key);
    Ok(())
}

/// The bytes of a file, not obfuscated.
fn file(compiled: &Compiled, value: &Value, layout: Layout) -> Result<Vec<u8>, Error> {
    let mut writer = Writer {
        out: layout.header(compiled.item_type().code(layout)),
        unused_len: 0,
    };
    writer.out.extend(
        compiled
            .item_type()
            .address()
            .into_iter()
            .flat_map(Segment::from),
    );
    writer.value(compiled, value)?;
    Ok(writer.out)
}

struct Writer {
    out: Vec<u8>,
    unused_len: u64,
}

impl Writer {
    fn value(&mut self, compiled: &Compiled, value: &Value) -> Result<(), Error> {
        match compiled {
            Compiled::Scalar(ty) => scalar::write(*ty, value, &mut self.out),
            Compiled::Container(compiled) => self.container(compiled, value),
        }
    }

    fn container(&mut self, compiled: &CompiledContainer, value: &Value) -> Result<(), Error> {
        let values = in_table_order(compiled, value)?;
        self.out.extend_from_slice(compiled.inline_table());
        let bits_start = self.out.len();
        self.out
            .resize(bits_start + is_null_len(compiled.ty, values.len()), 0);
        for (index, (item, value)) in compiled.items.iter().zip(values).enumerate() {
            if item.definition.nullable && value.is_null() {
                bits::set(&mut self.out[bits_start..], index);
                continue;
            }
            let start = self.out.len();
            self.value(&item.spec, value)
                .and_then(|()| self.fill(start, &item.definition))
                .map_err(|error| in_item(compiled.ty, index, &item.key, error))?;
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
fn in_table_order<'v>(
    table: &CompiledContainer,
    value: &'v Value,
) -> Result<Vec<&'v Value>, Error> {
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
            sort_unique(&mut entries, |(key, _)| key.as_bytes())?;
            let pairs = entries.iter().zip(&table.items);
            let same = pairs
                .take_while(|((key, _), ours)| *key == ours.key)
                .count();
            match (
                entries.get(same),
                table.items.get(same).map(|item| &item.key),
            ) {
                (Some((key, _)), ours) if ours.is_none_or(|ours| key_order(key, ours).is_lt()) => {
                    Err(mismatch("the types have no such key").in_key(key))
                }
                (_, Some(ours)) => Err(mismatch("the key is missing").in_key(ours)),
                (_, None) => Ok(entries.into_iter().map(|(_, value)| value).collect()),
            }
        }
        _ => Err(scalar::unexpected(table.ty, value)),
    }
}
