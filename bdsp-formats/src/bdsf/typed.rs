//! Derived and generated types as documents, each value in the type that its schema declares.

use bdsp_runtime::wide_integers::{Table, Wide};
use bdsp_runtime::{BdspSchema, Decode, Encode, Limits};
use bdsp_schema::Integer;
use bdsp_schema::resolved::Type;

use super::file::single_document;
use super::to_bdsp::{self, NumbersAsText};
use super::{Dictionary, Value, from_bdsp};
use crate::bdsp::write;
use crate::typed::{Intermediate, Plan, Raw};
use crate::{Error, ErrorKind, Fidelity, Node};

/// Writes a struct, map or enum as a file of one document.
///
/// Each value takes its declared type: an `i16` is an `Int16` whatever it holds, a datetime is a `Timestamp64`, and the
/// keys of a `map<u32, _>` are `UInt32`. What BDSF cannot hold is an error, such as a datetime off a whole second;
/// [`Dictionary::encode`] can write stand-ins instead.
///
/// ```
/// use bdsp_formats::bdsf;
/// use bdsp_runtime::{Bdsp, BdspSchema};
///
/// #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
/// struct Reading { t: i16 }
///
/// let bytes = bdsf::to_vec(&Reading { t: 7 })?;
/// assert_eq!(bytes, b"\x00\x00\x0ft\x00\x03\x00\x07\x00");
/// assert_eq!(bdsf::from_slice::<Reading>(&bytes)?, Reading { t: 7 });
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn to_vec<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    write_typed(value, Fidelity::Exact)
}

fn write_typed<T: Encode + BdspSchema + ?Sized>(
    value: &T,
    fidelity: Fidelity,
) -> Result<Vec<u8>, Error> {
    let mut wide = Table::default();
    let value = wide.lend(|| Intermediate::of(value))?;
    from_bdsp::file(&value, &wide, Plan::of::<T>(), fidelity)
}

/// Reads a file as a `T`. One of several documents reads as a dictionary from each name to its document.
///
/// An integer of any width is read if its value fits. A `Decimal` reads as a string or a float; an `ItemID` and a PNG read as bytes.
pub fn from_slice<T: for<'de> Decode<'de> + BdspSchema>(bytes: &[u8]) -> Result<T, Error> {
    from_slice_with(bytes, Limits::DEFAULT)
}

/// [`from_slice`] under tighter limits.
///
/// ```
/// use std::collections::BTreeMap;
///
/// use bdsp_formats::bdsf;
/// use bdsp_runtime::Limits;
///
/// type Scores = BTreeMap<String, Vec<u32>>;
///
/// let bytes = bdsf::to_vec(&Scores::from([("ada".into(), vec![7])]))?;
/// assert!(bdsf::from_slice_with::<Scores>(&bytes, Limits::DEFAULT.with_depth(2)).is_ok());
/// assert!(bdsf::from_slice_with::<Scores>(&bytes, Limits::DEFAULT.with_depth(1)).is_err());
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn from_slice_with<T: for<'de> Decode<'de> + BdspSchema>(
    bytes: &[u8],
    limits: Limits,
) -> Result<T, Error> {
    let (value, numbers) = to_bdsp::read(bytes, limits, Fidelity::Lossy)?;
    decode(value, &numbers)
}

fn decode<T: for<'de> Decode<'de> + BdspSchema>(
    value: Intermediate,
    numbers: &NumbersAsText,
) -> Result<T, Error> {
    let mut wide = Table::default();
    let value = restore(value, numbers, Plan::of::<T>(), Some(&mut wide))?;
    wide.lend(|| value.decode())
}

/// Reads a file, with bytes and numbers where `plan` declares them.
#[cfg(feature = "convert")]
pub(crate) fn read_typed(
    bytes: &[u8],
    plan: &Plan<'_>,
    limits: Limits,
) -> Result<Intermediate, Error> {
    let (value, numbers) = to_bdsp::read(bytes, limits, Fidelity::Lossy)?;
    restore(value, &numbers, plan, None)
}

impl Dictionary {
    /// `value` as a document, typed as by [`to_vec`]. [`File::from_node`](super::File::from_node) lists the losses that `fidelity` decides on.
    pub fn encode<T: Encode + BdspSchema + ?Sized>(
        value: &T,
        fidelity: Fidelity,
    ) -> Result<Self, Error> {
        single_document(&write_typed(value, fidelity)?, Limits::DEFAULT)?.document()
    }

    /// Reads this document as a `T`, as [`from_slice`] does.
    pub fn decode<T: for<'de> Decode<'de> + BdspSchema>(self) -> Result<T, Error> {
        let node = Node::try_from(Value::Dictionary(self))?;
        let mut numbers = NumbersAsText::default();
        numbers.note(&node);
        let value = Intermediate::write(false, 0, |out, fault| {
            write::node(&node, Fidelity::Lossy, out, fault)
        })?;
        decode(value, &numbers)
    }
}

/// Turns arrays into the bytes, and the text of `numbers` into the numbers, that `plan` declares. Where it declares
/// nothing such text stays, so under an unknown key it is skipped like any other value. Integers past 64 bits go into `wide`.
fn restore(
    value: Intermediate,
    numbers: &NumbersAsText,
    plan: &Plan<'_>,
    mut wide: Option<&mut Table>,
) -> Result<Intermediate, Error> {
    if !plan.has_bytes && numbers.positions.is_empty() {
        return Ok(value);
    }
    let mut strings = 0;
    value.rewrite(plan, |declared| match (declared.value, declared.ty) {
        (Raw::List(items), Type::Bytes { .. }) => {
            let byte = |item| match item {
                Raw::Integer(value) => u8::try_from(value).ok(),
                _ => None,
            };
            Ok(items.map(byte).collect::<Option<_>>().map(Node::Binary))
        }
        (Raw::String(text), ty) => {
            strings += 1;
            match numbers.positions.binary_search(&(strings - 1)) {
                Ok(_) => parse_number(Raw::text(text), ty, wide.as_deref_mut()),
                Err(_) => Ok(None),
            }
        }
        _ => Ok(None),
    })
}

/// The number of type `ty` that `text` spells, or `None` if `ty` is no number.
fn parse_number(text: &str, ty: &Type, wide: Option<&mut Table>) -> Result<Option<Node>, Error> {
    // A float past its range parses as infinity, which only the word may stand for.
    let is_kept = |value: f64| !value.is_infinite() || text.ends_with("Infinity");
    let number = match ty {
        Type::Integer(ty) => match text.parse() {
            Ok(value) if Integer::I128.range().contains(&value) => Some(Node::Integer(value)),
            // A schema declares `u128` as `u64`, so only the Rust type can tell whether the value fits.
            signed if matches!(ty, Integer::I128 | Integer::U64) => {
                let value = signed
                    .map(Wide::Signed)
                    .or_else(|_| text.parse().map(Wide::Unsigned));
                value
                    .ok()
                    .zip(wide)
                    .map(|(value, wide)| Node::DateTime(wide.add(value)))
            }
            _ => None,
        },
        Type::F32 => text
            .parse()
            .ok()
            .filter(|&value: &f32| is_kept(value.into()))
            .map(Node::F32),
        Type::F64 => text
            .parse()
            .ok()
            .filter(|&value| is_kept(value))
            .map(Node::F64),
        Type::Unit
        | Type::Bool
        | Type::String
        | Type::DateTime
        | Type::Any
        | Type::Bytes { .. }
        | Type::Optional(_)
        | Type::List(_)
        | Type::Set(_)
        | Type::Array(..)
        | Type::Tuple(_)
        | Type::Map(..)
        | Type::Struct(_)
        | Type::Enum(_) => return Ok(None),
    };
    let message = || format!("{text} cannot be read as {}", ty.name());
    number
        .map(Some)
        .ok_or_else(|| Error::new(ErrorKind::Mismatch, message()))
}
