//! What a derived encoder writes its fields and variants with.

use super::{Document, Encode, Encoded, Encoder, Size};
use crate::{Error, ErrorKind, Internal};

/// Writes the fields of a dictionary. A key is given as its whole string value, so that writing it
/// is one store.
#[must_use]
pub struct RecordWriter<'e> {
    dict: Document<'e>,
    /// A word, as padding would be copied from one step to the next.
    parts: usize,
}

impl<'e> RecordWriter<'e> {
    /// Opens a dictionary of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(out: Encoder<'e>, size: Size) -> Result<Self, Error> {
        let dict = Document::dict(out, size)?;
        Ok(Self { dict, parts: 0 })
    }

    /// Writes a field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Encode + ?Sized>(mut self, key: &[u8], value: &T) -> Result<Self, Error> {
        self.dict = self.dict.field(key, value)?;
        Ok(self)
    }

    /// Writes a field unless it is `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn some<T: Encode + ?Sized>(self, key: &[u8], value: &T) -> Result<Self, Error> {
        if is_none(value) {
            return Ok(self);
        }
        self.field(key, value)
    }

    /// Like [`some`](Self::some), but a `None` keeps its key if a reader would put a `Some` there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn some_or<T: Encode>(
        self,
        key: &[u8],
        value: &T,
        default: impl FnOnce() -> T,
    ) -> Result<Self, Error> {
        if is_none(value) && is_none(&default()) {
            return Ok(self);
        }
        self.field(key, value)
    }

    /// Runs `write` unless `skip` is set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unless(
        self,
        skip: bool,
        write: impl FnOnce(Self) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        if skip { Ok(self) } else { write(self) }
    }

    /// Writes a field whose value `encode` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with(
        mut self,
        key: &[u8],
        encode: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
    ) -> Result<Self, Error> {
        match self.dict.constant(key)?.write(encode) {
            Ok(dict) => self.dict = dict.checked(),
            Err(error) => return Err(error.in_wire_key(key)),
        }
        Ok(self)
    }

    /// Writes the tag of an enum: its key and the variant's name, as two whole string values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tag(mut self, entry: &[u8]) -> Result<Self, Error> {
        self.dict = self.dict.constant(entry)?;
        Ok(self)
    }

    /// Writes the entries of a flattened field.
    pub fn part<T: Encode + ?Sized>(self, value: &T) -> Result<Self, Error> {
        match self.dict.merge(|out| value.encode(out))? {
            (_, true) if T::is_option(Internal) => {
                let message =
                    "a flattened `Some` has no entries, so it would be read back as `None`";
                Err(Error::new(ErrorKind::AmbiguousOption, message))
            }
            (dict, _) => Ok(Self {
                dict,
                parts: self.parts + 1,
            }),
        }
    }

    /// Writes the entries of the dictionary that `encode` writes.
    pub fn part_with(
        self,
        encode: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
    ) -> Result<Self, Error> {
        let (dict, _) = self.dict.merge(encode)?;
        Ok(Self {
            dict,
            parts: self.parts + 1,
        })
    }

    /// Finishes the dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(mut self) -> Result<Encoded<'e>, Error> {
        if self.parts > 0 {
            self.dict = self.dict.distinct()?;
        }
        self.dict.end()
    }
}

#[inline(always)]
fn is_none<T: Encode + ?Sized>(value: &T) -> bool {
    T::is_option(Internal) && value.is_undefined(Internal)
}

/// Writes the fields of a list, by position.
#[must_use]
pub struct TupleWriter<'e>(Document<'e>);

impl<'e> TupleWriter<'e> {
    /// Opens a list of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(out: Encoder<'e>, size: Size) -> Result<Self, Error> {
        Ok(Self(Document::list(out, size)?))
    }

    /// Writes a field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Encode + ?Sized>(self, value: &T) -> Result<Self, Error> {
        Ok(Self(self.0.item(value)?))
    }

    /// Writes a field whose value `encode` writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with(
        self,
        encode: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
    ) -> Result<Self, Error> {
        Ok(Self(self.0.item_with(encode)?.checked()))
    }

    /// Finishes the list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self) -> Result<Encoded<'e>, Error> {
        self.0.end()
    }
}

/// Writes `{name: payload}` for an enum of this size. `name` is a whole string value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn variant<'e>(
    out: Encoder<'e>,
    size: Size,
    name: &[u8],
    payload: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
) -> Result<Encoded<'e>, Error> {
    match Document::dict(out, size)?.constant(name)?.write(payload) {
        Ok(dict) => dict.end(),
        Err(error) => Err(error.in_wire_key(name)),
    }
}

/// Writes a unit variant. `name` is a whole string value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unit_variant<'e>(out: Encoder<'e>, name: &[u8]) -> Result<Encoded<'e>, Error> {
    if out.is_root() {
        out.apart(|out| unit_at_root(out, name))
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
        return out.apart(|out| unit_at_root(out, &name[..N.min(2 + usize::from(name[1]))]));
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
    out.dict()?.entry(name, payload)?.end()
}
