//! What a derived encoder writes its fields with.

use super::flatten::{Host, Key, KeyClaim, Parts};
use super::{Document, Encode, Encoded, Encoder, Size};
use crate::{Error, ErrorKind, Internal};

/// Writes the fields of a dictionary. A key is given encoded, with its magic and size, so that writing it
/// is one store.
#[must_use]
pub struct RecordWriter<'e> {
    dict: Document<'e>,
    parts: Parts,
}

impl<'e> RecordWriter<'e> {
    /// Opens a dictionary of this size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(out: Encoder<'e>, size: Size) -> Result<Self, Error> {
        let dict = Document::dict(out, size)?;
        Ok(Self {
            dict,
            parts: Parts::NONE,
        })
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

    /// Writes a field unless it is written as undefined.
    pub fn defined<T: Encode + ?Sized>(self, key: &[u8], value: &T) -> Result<Self, Error> {
        if value.is_undefined(Internal) {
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
        if !is_none(value) {
            return self.field(key, value);
        }
        match default() {
            default if is_none(&default) => Ok(self),
            default => self.field_or(key, value, || default),
        }
    }

    /// Writes a field that has a default. The outer `None` of two options has no key, so it is
    /// refused if a reader would put something else there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Encode>(
        self,
        key: &[u8],
        value: &T,
        default: impl FnOnce() -> T,
    ) -> Result<Self, Error> {
        if value.is_absent(Internal) && !default().is_absent(Internal) {
            let message = "this `None` has no key, so it would be read back as the field's default";
            return Err(Error::new(ErrorKind::AmbiguousOption, message).in_wire_key(key));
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
            Ok(dict) => self.dict = dict.after_any_value(),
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
        let (host, out) = Host::new(self.dict, self.parts)?;
        Self::after_part(host, value.encode(out), T::is_option(Internal))
    }

    /// Writes the entries of the dictionary that `encode` writes.
    pub fn part_with(
        self,
        encode: impl for<'v> FnOnce(Encoder<'v>) -> Result<Encoded<'v>, Error>,
    ) -> Result<Self, Error> {
        let (host, out) = Host::new(self.dict, self.parts)?;
        Self::after_part(host, encode(out), false)
    }

    /// A function of its own, so that parts which recurse do not keep its frame on the stack.
    fn after_part(
        host: Host,
        part: Result<Encoded<'e>, Error>,
        is_optional: bool,
    ) -> Result<Self, Error> {
        let (dict, parts) = host.adopt(part?)?;
        if is_optional && parts.last_is_empty() {
            let message = "a flattened `Some` has no entries, so it would be read back as `None`";
            return Err(Error::new(ErrorKind::AmbiguousOption, message));
        }
        Ok(Self { dict, parts })
    }

    /// Refuses a key of the last part that a reader would not give back to that part alone.
    ///
    /// `claims` answers for the record's own keys, and then for each part in the order of reading.
    /// The last part written is the one at `position`.
    pub fn owned_by<const N: usize>(
        mut self,
        position: usize,
        claims: impl Fn(Key<'_>) -> [KeyClaim; N],
    ) -> Result<Self, Error> {
        self.dict = self.dict.check_owner(self.parts, position, claims)?;
        Ok(self)
    }

    /// Finishes the dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(mut self) -> Result<Encoded<'e>, Error> {
        if self.parts.any() {
            self.dict.cursor = self.dict.cursor.check_distinct_keys()?;
        }
        Ok(self.dict.end()?.into_record())
    }
}

#[inline(always)]
pub(super) fn is_none<T: Encode + ?Sized>(value: &T) -> bool {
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
        Ok(Self(self.0.item_with(encode)?.after_any_value()))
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

    /// Finishes the list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self) -> Result<Encoded<'e>, Error> {
        self.0.end()
    }
}
