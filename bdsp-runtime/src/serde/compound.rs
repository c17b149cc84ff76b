//! Lists and dictionaries while serde fills them.
//!
//! Serde lends each of these to every call, while an encoder is taken by value. So each keeps its
//! encoder in an option, which stays empty once an error has dropped it.

use alloc::{string::String, vec::Vec};

use serde::ser::{self, Serialize};

use super::ser::Detours;
use super::{bytes, json, key};
use crate::encode::foreign::OpenVariant;
use crate::{DictEncoder, Encode, Encoded, Encoder, Error, ListEncoder, Value};

#[cold]
fn spent() -> Error {
    Error::custom("a `Serialize` impl carried on after an error")
}

/// A sequence or a tuple struct.
pub struct Items<'e> {
    list: Option<ListEncoder<'e>>,
    detours: Detours,
}

impl<'e> Items<'e> {
    #[inline]
    pub(super) fn open(out: Encoder<'e>, detours: Detours) -> Result<Self, Error> {
        let list = Some(out.list()?);
        Ok(Self { list, detours })
    }

    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        let list = self.list.take().ok_or_else(spent)?;
        self.list = Some(list.item_with(|out| self.detours.write(item, out))?);
        Ok(())
    }

    #[inline]
    fn finish(self) -> Result<Encoded<'e>, Error> {
        self.list.ok_or_else(spent)?.end()
    }
}

/// A tuple or an array.
pub enum Tuple<'e> {
    List(Items<'e>),
    Bytes(Encoder<'e>, Vec<u8>),
}

impl<'e> Tuple<'e> {
    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        match self {
            Self::List(items) => items.push(item),
            Self::Bytes(_, bytes) => bytes::byte(item).map(|byte| bytes.push(byte)),
        }
    }

    #[inline]
    fn finish(self) -> Result<Encoded<'e>, Error> {
        match self {
            Self::List(items) => items.finish(),
            Self::Bytes(out, bytes) => bytes.encode(out),
        }
    }
}

/// A map or a struct.
pub struct Entries<'e> {
    dict: Option<DictEncoder<'e>>,
    detours: Detours,
    /// The last key of a map.
    key: String,
    awaits_value: bool,
    checks_keys: bool,
}

impl<'e> Entries<'e> {
    #[inline]
    pub(super) fn open(out: Encoder<'e>, detours: Detours) -> Result<Self, Error> {
        Ok(Self {
            dict: Some(out.dict()?),
            detours,
            key: String::new(),
            awaits_value: false,
            checks_keys: false,
        })
    }

    /// Refuses keys and values that do not alternate, which would lose or misplace one.
    #[inline]
    fn expect_value(&self, is_value_next: bool) -> Result<(), Error> {
        match (&self.dict, self.awaits_value == is_value_next) {
            (_, true) => Ok(()),
            (None, false) => Err(spent()),
            (Some(_), false) => Err(Error::custom(
                "a `Serialize` impl gave a key without a value, or a value without a key",
            )),
        }
    }

    /// Makes a key that comes twice an error.
    pub(super) fn checking_keys(mut self) -> Self {
        self.checks_keys = true;
        self
    }

    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        let dict = self.dict.take().ok_or_else(spent)?;
        self.dict = Some(dict.entry_with(key, |out| self.detours.write(value, out))?);
        Ok(())
    }

    #[inline]
    fn finish(self) -> Result<Encoded<'e>, Error> {
        let dict = self.dict.ok_or_else(spent)?;
        if self.checks_keys {
            dict.distinct()?.end()
        } else {
            dict.end()
        }
    }
}

impl<'e> ser::SerializeMap for Entries<'e> {
    type Ok = Encoded<'e>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.expect_value(false)?;
        key::write(key, &mut self.key)?;
        self.awaits_value = true;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.expect_value(true)?;
        let key = core::mem::take(&mut self.key);
        self.push(&key, value)?;
        (self.key, self.awaits_value) = (key, false);
        Ok(())
    }

    fn end(self) -> Result<Encoded<'e>, Error> {
        self.expect_value(false)?;
        self.finish()
    }
}

/// A struct, or a number that serde_json shows as one.
pub enum Struct<'e> {
    Dict(Entries<'e>),
    Number(Encoder<'e>, Option<Value>),
}

impl<'e> Struct<'e> {
    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Result<(), Error> {
        match self {
            Self::Dict(entries) => entries.push(key, value),
            Self::Number(_, slot) => json::capture_number(value).map(|number| *slot = Some(number)),
        }
    }

    #[inline]
    fn finish(self) -> Result<Encoded<'e>, Error> {
        match self {
            Self::Dict(entries) => entries.finish(),
            Self::Number(out, number) => number.ok_or_else(spent)?.encode(out),
        }
    }
}

/// A tuple variant or a struct variant.
pub struct Variant<Payload> {
    pub(super) variant: OpenVariant,
    pub(super) payload: Payload,
}

/// Implements serde's traits, which differ only in their names, by `push` and `finish`.
macro_rules! compounds {
    ($($ty:ty: $trait:ident $method:ident($($key:ident)?);)*) => {$(
        impl<'e> ser::$trait for $ty {
            type Ok = Encoded<'e>;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($key: &'static str,)?
                value: &T,
            ) -> Result<(), Error> {
                self.push($($key,)? value)
            }

            #[inline]
            fn end(self) -> Result<Encoded<'e>, Error> {
                self.finish()
            }
        }
    )*};
}

compounds! {
    Items<'e>: SerializeSeq serialize_element();
    Items<'e>: SerializeTupleStruct serialize_field();
    Tuple<'e>: SerializeTuple serialize_element();
    Struct<'e>: SerializeStruct serialize_field(key);
}

/// Like `compounds`, for a payload, whose errors have the variant's name in their path.
macro_rules! variants {
    ($($payload:ty: $trait:ident($($key:ident)?);)*) => {$(
        impl<'e> ser::$trait for Variant<$payload> {
            type Ok = Encoded<'e>;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(
                &mut self,
                $($key: &'static str,)?
                value: &T,
            ) -> Result<(), Error> {
                self.payload.push($($key,)? value).map_err(|error| error.in_key(self.variant.name))
            }

            fn end(self) -> Result<Encoded<'e>, Error> {
                let name = self.variant.name;
                let payload = self.payload.finish().map_err(|error| error.in_key(name))?;
                self.variant.close(payload)
            }
        }
    )*};
}

variants! {
    Items<'e>: SerializeTupleVariant();
    Entries<'e>: SerializeStructVariant(key);
}
