//! BDSP straight into BDSF, each value in the type that its schema declares.

use bdsp_runtime::wide_integers::{Table, Wide};
use bdsp_schema::Integer;
use bdsp_schema::resolved::{MapKey, Type as SchemaType};

use super::shared_code::{SharedCode, Uncoded};
use super::types::{END, bytes_type};
use super::write::Writer;
use super::{Layout, Type, Value, infer, nul};
use crate::typed::{Declared, DeclaredEntries, DeclaredItems, Intermediate, Plan, Raw};
use crate::{Error, ErrorKind, Fidelity};

/// A file of one document. `wide` has the integers that `value` has stand-ins for.
pub(crate) fn file(
    value: &Intermediate,
    wide: &Table,
    plan: &Plan<'_>,
    fidelity: Fidelity,
) -> Result<Vec<u8>, Error> {
    let root = plan.declare_root(value.value());
    let Raw::Dict(entries) = root.value else {
        let found = root.value.to_node().type_name();
        let message = format!("a BDSF document is a dictionary, not {found}");
        return Err(Error::new(ErrorKind::Unsupported, message));
    };
    let mut out = Vec::with_capacity(value.len() + value.len() / 4 + 64);
    out.extend([Layout::Single as u8, END]);
    let mut converter = Converter {
        plan,
        fidelity,
        wide,
        wide_written: 0,
        writer: Writer::new(&mut out),
        uncoded: Uncoded::new(),
    };
    converter.entries(root.ty, plan.entries(&root, entries), SharedCode::DOCUMENT)?;
    // An impl that makes a record of its own, and writes that as bytes, hides the stand-ins in it.
    if converter.wide_written < wide.count() {
        let message = "an integer in a nested record does not fit the 64 bits of a BDSP integer";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    Ok(out)
}

struct Converter<'a> {
    plan: &'a Plan<'a>,
    fidelity: Fidelity,
    wide: &'a Table,
    wide_written: usize,
    writer: Writer<'a>,
    uncoded: Uncoded,
}

impl<'a> Converter<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, declared: Declared<'a>) -> Result<(), Error> {
        match (declared.value, declared.ty) {
            (Raw::List(items), _) => self.array(self.plan.items(&declared, items))?,
            (Raw::Dict(entries), _) => {
                self.dictionary(declared.ty, self.plan.entries(&declared, entries))?
            }
            (Raw::String(text), _) => self.string(text)?,
            (Raw::Integer(value), SchemaType::Integer(ty)) => self.integer(value, *ty)?,
            (Raw::Null, _) => self.fixed(Type::Null, []),
            (Raw::Bool(value), _) => self.fixed(Type::Boolean, [value.into()]),
            (Raw::F32(value), _) => self.fixed(Type::Float, value.to_be_bytes()),
            (Raw::F64(value), _) => self.fixed(Type::Double, value.to_be_bytes()),
            (Raw::Binary(bytes), _) => self.bytes(bytes)?,
            (Raw::Integer(value), ty) => self.inferred(Raw::Integer(value), ty)?,
            (Raw::DateTime(instant), ty) => self.inferred(Raw::DateTime(instant), ty)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn inferred(&mut self, value: Raw<'_>, ty: &SchemaType) -> Result<(), Error> {
        if let Raw::DateTime(instant) = value
            && let Some(wide) = self.wide.get(instant)
        {
            return self.wide_integer(wide, ty);
        }
        let value = match (infer::scalar(&value.to_node(), self.fidelity)?, ty) {
            (Value::Timestamp(seconds), SchemaType::DateTime) => Value::Timestamp64(seconds.into()),
            (narrowest, _) => narrowest,
        };
        self.writer.value(&value, None)
    }

    /// A reader finds such an integer again only where the schema declares one.
    fn wide_integer(&mut self, value: Wide, ty: &SchemaType) -> Result<(), Error> {
        match (value, ty) {
            (Wide::Signed(value), SchemaType::Integer(Integer::I128)) => {
                self.fixed(Type::Int128, value.to_be_bytes())
            }
            (Wide::Unsigned(value), SchemaType::Integer(Integer::U64)) => {
                self.fixed(Type::UInt128, value.to_be_bytes())
            }
            _ => {
                let message = format!(
                    "{value} does not fit 64 bits, as it must in an untagged enum or a value of type `any`"
                );
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
        }
        self.wide_written += 1;
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self, text: &[u8]) -> Result<(), Error> {
        match nul::append_string(self.writer.out, Type::String.code(), text) {
            Some(()) => Ok(()),
            None => self.inferred(Raw::String(text), &SchemaType::String),
        }
    }

    /// Writes a value of a fixed width, in one copy with its type.
    #[inline(always)]
    fn fixed<const N: usize>(&mut self, ty: Type, payload: [u8; N]) {
        let mut bytes = [ty.code(); 17];
        bytes[1..1 + N].copy_from_slice(&payload);
        self.writer.out.extend_from_slice(&bytes[..1 + N]);
    }

    fn bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let declared = bytes_type(bytes);
        self.writer
            .out
            .push(declared.map_or(Type::Array, |_| Type::TypedArray).code());
        self.writer.bytes(bytes, declared)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, value: i128, ty: Integer) -> Result<(), Error> {
        let written = match ty {
            Integer::U8 => {
                u8::try_from(value).map(|value| self.fixed(Type::UInt8, value.to_be_bytes()))
            }
            Integer::U16 => {
                u16::try_from(value).map(|value| self.fixed(Type::UInt16, value.to_be_bytes()))
            }
            Integer::U32 => {
                u32::try_from(value).map(|value| self.fixed(Type::UInt32, value.to_be_bytes()))
            }
            Integer::U64 => {
                u64::try_from(value).map(|value| self.fixed(Type::UInt64, value.to_be_bytes()))
            }
            Integer::I8 => {
                i8::try_from(value).map(|value| self.fixed(Type::Byte, value.to_be_bytes()))
            }
            Integer::I16 => {
                i16::try_from(value).map(|value| self.fixed(Type::Int16, value.to_be_bytes()))
            }
            Integer::I32 => {
                i32::try_from(value).map(|value| self.fixed(Type::Int32, value.to_be_bytes()))
            }
            Integer::I64 => {
                i64::try_from(value).map(|value| self.fixed(Type::Int64, value.to_be_bytes()))
            }
            _ => {
                self.fixed(Type::Int128, value.to_be_bytes());
                Ok(())
            }
        };
        written.map_err(|_| misfit(value, ty))
    }

    fn array(&mut self, mut items: DeclaredItems<'a>) -> Result<(), Error> {
        let mut shared = SharedCode::open(Type::Array, self.writer.out, &self.uncoded);
        self.writer.enter(None)?;
        let mut index = 0;
        while !items.is_empty() {
            let place = shared.before_value(self.writer.out);
            let written = items.with_item(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item| self.value(item),
            );
            written.map_err(|error| error.in_index(index))?;
            shared.after_value(place, self.writer.out, &mut self.uncoded);
            index += 1;
        }
        self.writer.leave();
        shared.close(self.writer.out, &mut self.uncoded);
        Ok(())
    }

    #[inline(always)]
    fn dictionary(&mut self, ty: &SchemaType, entries: DeclaredEntries<'a>) -> Result<(), Error> {
        let shared = SharedCode::open(Type::Dictionary, self.writer.out, &self.uncoded);
        self.entries(ty, entries, shared)
    }

    fn entries(
        &mut self,
        ty: &SchemaType,
        mut entries: DeclaredEntries<'a>,
        mut shared: SharedCode,
    ) -> Result<(), Error> {
        // BDSP spells an integer key as text, where BDSF can keep its type.
        let key_type = if let SchemaType::Map(key, _) = ty
            && let MapKey::Integer(ty) = self.plan.model.map_key(*key)
        {
            Some(ty)
        } else {
            None
        };
        self.writer.enter(None)?;
        while let Some(key) = entries.next_key() {
            let in_key = move |error: Error| error.in_key(Raw::text(key));
            match key_type {
                Some(ty) => self.integer_key(key, ty).map_err(in_key)?,
                None => self.string(key).map_err(in_key)?,
            }
            let place = shared.before_value(self.writer.out);
            let written = entries.with_value(
                key,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |value| self.value(value),
            );
            written.map_err(in_key)?;
            shared.after_value(place, self.writer.out, &mut self.uncoded);
        }
        self.writer.leave();
        shared.close(self.writer.out, &mut self.uncoded);
        Ok(())
    }

    #[inline(never)]
    fn integer_key(&mut self, key: &[u8], ty: Integer) -> Result<(), Error> {
        match (Raw::text(key).parse::<i128>(), ty) {
            // A schema declares `u128` as `u64`.
            (Ok(wide), Integer::U64) if wide > u64::MAX.into() => {
                self.fixed(Type::UInt128, wide.to_be_bytes());
                Ok(())
            }
            (Ok(integer), _) => self.integer(integer, ty),
            (Err(_), _) => self.string(key),
        }
    }
}

#[cold]
fn misfit(value: i128, ty: Integer) -> Error {
    let message = format!("{value} does not fit its declared type, {}", ty.name());
    Error::new(ErrorKind::Mismatch, message)
}
