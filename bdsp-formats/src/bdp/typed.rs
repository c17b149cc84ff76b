//! Derived and generated types as packages.

use std::borrow::Cow;
use std::collections::HashSet;

use bdsp_runtime::{BdspSchema, Decode, Encode};
use bdsp_schema::resolved::{Model, Role, Type, TypeId, Value};

use super::Package;
use super::convert::{bytes_of, from_node, write_package};
use super::error::in_entry;
use crate::typed::{Intermediate, Plan, Raw};
use crate::{Error, ErrorKind, Fidelity, Node};

/// Writes a struct or map of strings and bytes as a package, of the type that [`from_node`](super::from_node) takes.
///
/// A field that is `None` is left out. A value of any other type is an error, since BDP has no types to tell it by.
///
/// ```
/// use bdsp_formats::bdp;
/// use bdsp_runtime::{Bdsp, BdspSchema};
///
/// #[derive(Bdsp, BdspSchema, Debug, PartialEq)]
/// struct User { name: String, avatar: Vec<u8>, motto: Option<String> }
///
/// let user = User { name: "ada".into(), avatar: vec![1, 2, 3], motto: None };
/// let bytes = bdp::to_vec(&user)?;
/// assert_eq!(bdp::from_slice::<User>(&bytes)?, user);
/// # Ok::<(), bdsp_formats::Error>(())
/// ```
pub fn to_vec<T: Encode + BdspSchema + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    write_typed(&Intermediate::of(value)?, Plan::of::<T>(), Fidelity::Exact)
}

/// Writes `value`, which is of the type that `plan` is for.
pub(crate) fn write_typed(
    value: &Intermediate,
    plan: &Plan<'_>,
    fidelity: Fidelity,
) -> Result<Vec<u8>, Error> {
    let Raw::Dict(dict) = value.value() else {
        return from_node(&value.value().to_node(), fidelity);
    };
    let mut entries = Vec::with_capacity(8);
    for (name, value) in dict {
        let bytes = match value {
            Raw::String(bytes) | Raw::Binary(bytes) => Cow::Borrowed(bytes),
            Raw::Null if is_none_when_missing(plan.model, plan.root, Raw::text(name)) => continue,
            other => {
                let bytes = bytes_of(&other.to_node(), "value", fidelity).map(Cow::into_owned);
                bytes.map_err(|error| error.in_key(Raw::text(name)))?.into()
            }
        };
        entries.push((Cow::Borrowed(name), bytes));
    }
    let package = write_package(&entries)?;
    if plan.has_untagged && plan.has_bytes && fidelity == Fidelity::Exact {
        check_untagged(value, &read_typed(&package, plan)?, plan)?;
    }
    Ok(package)
}

/// Only its variant tells that a field is bytes, and an untagged variant is told only by its fields.
fn check_untagged(
    written: &Intermediate,
    read: &Intermediate,
    plan: &Plan<'_>,
) -> Result<(), Error> {
    let (Raw::Dict(ours), Raw::Dict(theirs)) = (written.value(), read.value()) else {
        return Ok(());
    };
    let is_text = |(name, value)| matches!(value, Raw::String(_)).then_some(name);
    let texts: HashSet<&[u8]> = theirs.filter_map(is_text).collect();
    let mut declared = plan.entries(&plan.declare_root(written.value()), ours);
    match declared.find(|(name, it)| matches!(it.ty, Type::Bytes { .. }) && texts.contains(name)) {
        Some((name, _)) => {
            let cause = "BDP cannot tell these bytes from a string inside an untagged enum";
            Err(Error::new(ErrorKind::Loss, cause).in_key(Raw::text(name)))
        }
        None => Ok(()),
    }
}

/// Reads a package as a `T`. Its schema tells which values are bytes, even where they happen to be UTF-8.
pub fn from_slice<T: for<'de> Decode<'de> + BdspSchema>(bytes: &[u8]) -> Result<T, Error> {
    read_typed(bytes, Plan::of::<T>())?.decode()
}

/// Reads a package, with bytes where `plan` declares them. It checks no types.
pub(crate) fn read_typed(bytes: &[u8], plan: &Plan<'_>) -> Result<Intermediate, Error> {
    let package = Package::new(bytes)?;
    let mut may_hide_bytes = false;
    let value = Intermediate::write(false, bytes.len(), |out, fault| {
        let mut dict = out.dict()?;
        for (name, value) in &package {
            let not_text = |_| {
                in_entry(name)(Error::new(
                    ErrorKind::Mismatch,
                    "expected a name that is UTF-8",
                ))
            };
            let name = fault.catch(str::from_utf8(name).map_err(not_text))?;
            let ty = plan.root_field(name);
            dict = match str::from_utf8(value) {
                Ok(text) if !matches!(ty, Some(Type::Bytes { .. })) => {
                    may_hide_bytes |= ty.is_none();
                    dict.entry(name, text)?
                }
                _ => dict.entry(name, value)?,
            };
        }
        dict.end()
    })?;
    if !(plan.has_bytes && may_hide_bytes) {
        return Ok(value);
    }
    value.rewrite(plan, |declared| {
        let (Raw::String(text), Type::Bytes { .. }) = (declared.value, declared.ty) else {
            return Ok(None);
        };
        Ok(Some(Node::Binary(text.to_vec())))
    })
}

/// Whether the struct `ty` reads a missing `key` as it reads an undefined one. A default, or `T??`, tells them apart.
fn is_none_when_missing(model: &Model, ty: TypeId, key: &str) -> bool {
    let Type::Struct(record) = &model[ty] else {
        return false;
    };
    record.owner(key).is_some_and(|field| match field.role {
        Role::Keyed => field.present == field.ty && field.missing.value() == Some(&Value::None),
        Role::Flatten => is_none_when_missing(model, field.ty, key),
        Role::Rest => false,
    })
}
