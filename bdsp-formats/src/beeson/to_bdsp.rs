//! BeeSon straight into BDSP.

use bdsp_runtime::{Encode, Encoder};

use super::limits::Depth;
use super::read::Reader;
use super::slot::{Extent, Slot};
use super::table_layout::ItemType;
use super::{Options, Type, Value, scalar};
use crate::bdsp::write::{self, ErrorStash, Written};
use crate::typed::Intermediate;
use crate::{Error, Fidelity};

/// Reads and checks a whole file. A Swarm reference becomes its CID.
pub(super) fn file(bytes: &[u8], options: &Options) -> Result<Intermediate, Error> {
    let (mut reader, root) = Reader::new(&bytes, options)?;
    Intermediate::write(!root.is_container(), bytes.len() / 2, |out, stash| {
        value(&mut reader, root, options.depth(), out, stash)
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn value<'e>(
    reader: &mut Reader<'_>,
    slot: Slot,
    depth: Depth,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    if slot.is_container() {
        return container(reader, slot, depth, out, stash);
    }
    let Extent {
        start,
        end,
        is_root,
    } = slot.extent;
    let ty = match slot.ty {
        ItemType::Inline(ty) if !slot.is_null && !is_root => ty,
        _ if slot.is_null => return ().encode(out),
        _ => {
            return write::scalar(
                &stash.catch(reader.scalar(slot))?.into(),
                Fidelity::Exact,
                out,
                stash,
            );
        }
    };
    let bytes = stash.catch(reader.bytes(start..end))?;
    if ty == Type::String {
        return stash.catch(scalar::read_string(&bytes, start))?.encode(out);
    }
    match stash.catch(scalar::read(ty, &bytes, start))? {
        Value::Boolean(value) => value.encode(out),
        Value::Float64(float) => float.encode(out),
        Value::Uint8(integer) => integer.encode(out),
        Value::Int32(integer) => integer.encode(out),
        Value::Int64(integer) => integer.encode(out),
        other => write::scalar(&other.into(), Fidelity::Exact, out, stash),
    }
}

fn container<'e>(
    reader: &mut Reader<'_>,
    slot: Slot,
    depth: Depth,
    out: Encoder<'e>,
    stash: &mut ErrorStash,
) -> Written<'e> {
    let (mut container, depth) = stash.catch(reader.enter(slot, depth))?;
    let written = if container.table.shape.ty.is_object() {
        let mut dict = out.dict()?;
        while let Some((_, item)) = stash.catch(container.next_slot())? {
            let key = container.key();
            dict = dict.entry_with(key, |out| value(reader, item, depth, out, stash))?;
        }
        dict.end()
    } else {
        let mut list = out.list()?;
        while let Some((_, item)) = stash.catch(container.next_slot())? {
            list = list.item_with(|out| value(reader, item, depth, out, stash))?;
        }
        list.end()
    };
    stash.catch(reader.close(container.rest))?;
    written
}
