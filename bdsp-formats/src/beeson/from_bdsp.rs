//! BDSP straight into BeeSon, each value in the type that its schema declares.

use bdsp_schema::Integer;
use bdsp_schema::resolved::Type as SchemaType;

use super::keys::Sorter;
use super::layout::SEGMENT_LEN;
use super::limits::{Depth, check_item_count, segment_count};
use super::table_layout::{Definition, ItemType, TableLayout, in_item, is_null_len};
use super::{Layout, Options, Type, Value, bits, scalar};
use crate::typed::{Declared, Intermediate, Plan, Raw};
use crate::{Error, Fidelity};

/// The bytes of a file, not obfuscated. Of `options` only the layout and the limits count.
pub(super) fn file(
    value: &Intermediate,
    plan: &Plan<'_>,
    fidelity: Fidelity,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let layout = options.layout;
    let mut writer = Writer {
        plan,
        layout,
        fidelity,
        out: Vec::with_capacity(4 * value.len() + 16 * SEGMENT_LEN),
        items: Vec::with_capacity(8),
        sorter: Sorter::default(),
    };
    writer.out.resize(layout.header_len(), 0);
    let root = plan.declare_root(value.value());
    let ty = match root.value {
        // A root has no table to mark it null in.
        Raw::Null => Type::Null,
        _ => writer.value(&root, options.depth())?.0,
    };
    layout.write_header(ty.code(layout), &mut writer.out);
    Ok(writer.out)
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    layout: Layout,
    fidelity: Fidelity,
    out: Vec<u8>,
    /// The items of all open containers, those of the innermost last.
    items: Vec<Item<'a>>,
    sorter: Sorter,
}

#[derive(Clone, Copy)]
struct Item<'a> {
    /// Empty in an array.
    key: &'a [u8],
    declared: Declared<'a>,
    /// The type and the segments for the table, known once the item is written.
    written: (Type, u32),
}

impl<'a> Item<'a> {
    fn new((key, declared): (&'a [u8], Declared<'a>)) -> Self {
        Self {
            key,
            declared,
            written: (Type::Null, 0),
        }
    }

    fn is_nullable(&self) -> bool {
        self.declared.is_optional || matches!(self.declared.value, Raw::Null)
    }
}

impl<'a> Writer<'a> {
    /// Writes a value. Gives its type, and the segments that it reserves for null items and leaves unwritten.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, declared: &Declared<'a>, depth: Depth) -> Result<(Type, usize), Error> {
        let ty = match (declared.value, declared.ty) {
            (Raw::List(_) | Raw::Dict(_), _) => return self.container(declared, depth.enter()?),
            (Raw::Binary(bytes), SchemaType::Bytes { .. }) => {
                depth.enter().and_then(|_| self.bytes(bytes))?
            }
            (Raw::String(text), SchemaType::String) => {
                scalar::write_string(text, &mut self.out);
                Type::String
            }
            (Raw::DateTime(instant), SchemaType::DateTime) => {
                self.scalar(declared, &Value::Int64(instant.millis()))?
            }
            (Raw::Integer(integer), SchemaType::Integer(_)) if integer <= i64::MAX.into() => {
                self.scalar(declared, &Value::Int64(integer as i64))?
            }
            (Raw::F64(float), _) => self.scalar(declared, &Value::Float64(float))?,
            (Raw::Bool(value), _) => self.scalar(declared, &Value::Boolean(value))?,
            (other, _) => self.scalar(
                declared,
                &Value::from_node(&other.to_node(), self.fidelity, depth)?,
            )?,
        };
        Ok((ty, 0))
    }

    #[inline(always)]
    fn scalar(&mut self, declared: &Declared<'_>, value: &Value) -> Result<Type, Error> {
        let ty = match value {
            // Text that stands in for a `u64` stays text.
            Value::String(_) => Type::String,
            _ => scalar_type(declared.ty).unwrap_or_else(|| value.ty()),
        };
        scalar::write(ty, value, &mut self.out).map(|()| ty)
    }

    fn bytes(&mut self, bytes: &[u8]) -> Result<Type, Error> {
        check_item_count(bytes.len())?;
        let table = TableLayout::for_keys(self.layout, Type::Array, bytes.len(), 0, 0);
        let item = Definition {
            ty: ItemType::Inline(Type::Uint8),
            segments: 1,
            nullable: false,
        };
        let start = self.out.len();
        self.out.resize(start + table.len(), 0);
        table.write(
            bytes.iter().map(|_| (&[][..], item)),
            &mut self.out[start..],
        )?;
        for &byte in bytes {
            scalar::write(Type::Uint8, &Value::Uint8(byte), &mut self.out)?;
        }
        Ok(Type::Array)
    }

    /// Leaves room for the table, writes the items, and then fills the table in.
    fn container(&mut self, declared: &Declared<'a>, depth: Depth) -> Result<(Type, usize), Error> {
        let first = self.items.len();
        let ty = self.gather_items(declared)?;
        let count = self.items.len() - first;
        let keys_len = self.items[first..].iter().map(|item| item.key.len()).sum();
        let table = TableLayout::for_keys(self.layout, ty, count, keys_len, 0);
        let start = self.out.len();
        let bits_start = start + table.len();
        self.out.resize(bits_start + is_null_len(ty, count), 0);

        let mut unwritten = 0;
        for index in 0..count {
            let Item { key, declared, .. } = self.items[first + index];
            self.items[first + index].written = if let Raw::Null = declared.value {
                bits::set(&mut self.out[bits_start..], index);
                let ty = scalar_type(declared.ty);
                unwritten += usize::from(ty.is_some());
                ty.map_or((Type::Null, 0), |ty| (ty, 1))
            } else {
                self.item(&declared, depth)
                    .map_err(|error| in_item(ty, index, Raw::text(key), error))?
            };
        }

        let definitions = self.items[first..].iter().map(|item| {
            let (ty, segments) = item.written;
            (
                item.key,
                Definition {
                    ty: ItemType::Inline(ty),
                    segments,
                    nullable: item.is_nullable(),
                },
            )
        });
        table.write(definitions, &mut self.out[start..])?;
        self.items.truncate(first);
        Ok((ty, unwritten))
    }

    /// Adds the items of `container` to `self.items`, in the order of its table. Gives the container's type.
    fn gather_items(&mut self, container: &Declared<'a>) -> Result<Type, Error> {
        let first = self.items.len();
        let mut types = [Type::Array, Type::NullableArray];
        if let Raw::List(items) = container.value {
            for item in self.plan.items(container, items) {
                self.items.push(Item::new((&[], item)));
            }
        } else if let Raw::Dict(entries) = container.value {
            for entry in self.plan.entries(container, entries) {
                self.items.push(Item::new(entry));
            }
            self.sorter
                .sort_unique(&mut self.items, first, |item| item.key)?;
            types = [Type::Object, Type::NullableObject];
        }
        check_item_count(self.items.len() - first)?;
        Ok(types[usize::from(self.items[first..].iter().any(Item::is_nullable))])
    }

    /// Writes an item, padded to the segments that it reserves. Gives its type and those segments.
    #[inline(always)]
    fn item(&mut self, declared: &Declared<'a>, depth: Depth) -> Result<(Type, u32), Error> {
        let start = self.out.len();
        let (ty, unwritten) = self.value(declared, depth)?;
        if unwritten > 0 {
            self.out.resize(self.out.len() + unwritten * SEGMENT_LEN, 0);
        }
        Ok((
            ty,
            segment_count(((self.out.len() - start) / SEGMENT_LEN) as u64)?,
        ))
    }
}

/// The narrowest type that holds every value of `ty`, if that is a scalar.
#[inline]
fn scalar_type(ty: &SchemaType) -> Option<Type> {
    Some(match ty {
        SchemaType::Bool => Type::Boolean,
        SchemaType::Integer(Integer::U8) => Type::Uint8,
        SchemaType::Integer(Integer::I8) => Type::Int8,
        SchemaType::Integer(Integer::I16) => Type::Int16,
        SchemaType::Integer(Integer::U16 | Integer::I32) => Type::Int32,
        SchemaType::Integer(_) | SchemaType::DateTime => Type::Int64,
        SchemaType::F32 => Type::Float32,
        SchemaType::F64 => Type::Float64,
        SchemaType::String => Type::String,
        SchemaType::Unit
        | SchemaType::Any
        | SchemaType::Bytes { .. }
        | SchemaType::Optional(_)
        | SchemaType::List(_)
        | SchemaType::Set(_)
        | SchemaType::Array(..)
        | SchemaType::Tuple(_)
        | SchemaType::Map(..)
        | SchemaType::Struct(_)
        | SchemaType::Enum(_) => return None,
    })
}
