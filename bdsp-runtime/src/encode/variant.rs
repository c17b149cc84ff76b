//! What a derived encoder writes the variants of an enum with.

use alloc::format;

use super::{Document, Encode, Encoded, Encoder, Size};
use crate::error::Excerpt;
use crate::{Error, ErrorKind, Internal};

/// Writes `{name: payload}` for an enum of this size. `name` is a whole string value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn variant<'e>(
    out: Encoder<'e>,
    size: Size,
    name: &[u8],
    payload: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
) -> Result<Encoded<'e>, Error> {
    match Document::dict(out, size)?.constant(name)?.write(payload) {
        Ok(dict) => Ok(dict.end()?.into_record()),
        Err(error) => Err(error.in_wire_key(name)),
    }
}

/// Writes a unit variant. `name` is a whole string value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unit_variant<'e>(out: Encoder<'e>, name: &[u8]) -> Result<Encoded<'e>, Error> {
    if out.is_root() {
        out.out_of_line(|out| unit_at_root(out, name))
    } else {
        out.name(name)
    }
}

#[inline(never)]
fn unit_at_root<'e>(out: Encoder<'e>, name: &[u8]) -> Result<Encoded<'e>, Error> {
    variant(out, Size::ANY, name, |out| ().encode(out))
}

/// Writes one of an enum of unit variants. `name` is a whole string value with a one-byte size, and
/// is padded as long as the others, so that copying it takes no jump on which it is.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn padded_variant<'e, const N: usize>(
    out: Encoder<'e>,
    name: &[u8; N],
) -> Result<Encoded<'e>, Error> {
    if out.is_root() {
        return out.out_of_line(|out| unit_at_root(out, &name[..N.min(2 + usize::from(name[1]))]));
    }
    Ok(out.padded_name(name))
}

/// Writes back a variant that the enum does not know. With no payload it is a unit variant.
pub fn other_variant<'e, T: Encode + ?Sized>(
    out: Encoder<'e>,
    name: &(impl AsRef<str> + ?Sized),
    payload: &T,
) -> Result<Encoded<'e>, Error> {
    let name = name.as_ref();
    if payload.is_undefined(Internal) && !out.is_root() {
        return out.dynamic_name(name);
    }
    Ok(out.dict()?.entry(name, payload)?.end()?.into_record())
}

/// Refuses the `name` that an `other` variant holds, if a reader would take it for a `known` one.
pub fn check_other_name(name: &(impl AsRef<str> + ?Sized), known: &[&str]) -> Result<(), Error> {
    let name = name.as_ref();
    if !known.contains(&name) {
        return Ok(());
    }
    let message = format!(
        "an `other` variant has the name {}, so it would be read back as that variant",
        Excerpt(name)
    );
    Err(Error::new(ErrorKind::OutOfRange, message))
}

/// Like [`check_other_name`], under a tag. There a name need only be `Encode`, so its text is found
/// by writing it.
pub fn check_other_tag<T: Encode + ?Sized>(name: &T, known: &[&str]) -> Result<(), Error> {
    let mut short = [0; 256];
    let long;
    let bytes = match crate::to_slice(&[name], &mut short) {
        Ok(len) => &short[..len],
        Err(_) => {
            long = crate::to_vec(&[name]).unwrap_or_default();
            &long
        }
    };
    crate::from_slice(bytes).map_or(Ok(()), |[text]: [&str; 1]| check_other_name(text, known))
}
