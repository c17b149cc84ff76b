//! The serializer.

use alloc::vec::Vec;
use core::any::TypeId;

use serde::Serialize;
use serde::ser::SerializeSeq;

use super::compound::{Entries, Items, Struct, Tuple, Variant};
use super::{PHANTOM_DATA, bytes, datetime, json};
use crate::encode::foreign::OpenVariant;
use crate::limits::{INDIRECTIONS_PER_LEVEL, WRITE_DEPTH};
use crate::{Encode, Encoded, Encoder, Error};

/// A serde serializer that writes one value, for tools that take one, such as a transcoder.
///
/// It is human-readable in serde's sense, so types with two forms choose their text.
pub struct Serializer<'e> {
    out: Encoder<'e>,
    /// The type of the value, if it was seen on the way here.
    ty: Option<TypeId>,
    detours: Detours,
}

/// How many options and newtypes lie around a value. They open no document, so the limit on depth
/// would not stop a type that holds itself through them.
#[derive(Clone, Copy)]
pub(super) struct Detours(usize);

impl Detours {
    pub(super) const NONE: Self = Self(0);

    #[inline]
    pub(super) fn write<'e, T: Serialize + ?Sized>(
        self,
        value: &T,
        out: Encoder<'e>,
    ) -> Result<Encoded<'e>, Error> {
        let (ty, detours) = (Some(typeid::of::<T>()), self);
        value.serialize(Serializer { out, ty, detours })
    }

    #[inline]
    fn deeper(self) -> Result<Self, Error> {
        if self.0 / INDIRECTIONS_PER_LEVEL > WRITE_DEPTH {
            return Err(Error::too_deep(WRITE_DEPTH));
        }
        Ok(Self(self.0 + 1))
    }
}

/// A value with its place, so that `Option`'s own impl can write it.
struct Inner<'a, T: ?Sized>(&'a T, Detours);

impl<T: Serialize + ?Sized> Encode for Inner<'_, T> {
    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.1.write(self.0, out)
    }
}

impl<'e> Serializer<'e> {
    /// Writes to `out`, which an [`Encode`] impl is given.
    pub fn new(out: Encoder<'e>) -> Self {
        let (ty, detours) = (None, Detours::NONE);
        Self { out, ty, detours }
    }

    /// Opens `{name: payload}`, and the payload with `open`.
    fn variant<Payload>(
        self,
        name: Name,
        open: impl FnOnce(Encoder<'e>, Detours) -> Result<Payload, Error>,
    ) -> Result<Variant<Payload>, Error> {
        let (variant, out) = OpenVariant::open(self.out, name)?;
        let payload = open(out, self.detours).map_err(|error| error.in_key(name))?;
        Ok(Variant { variant, payload })
    }
}

macro_rules! scalars {
    ($($method:ident($ty:ty))*) => {$(
        #[inline]
        fn $method(self, value: $ty) -> Done<'e> {
            value.encode(self.out)
        }
    )*};
}

type Name = &'static str;
type Done<'e> = Result<Encoded<'e>, Error>;

impl<'e> serde::Serializer for Serializer<'e> {
    type Ok = Encoded<'e>;
    type Error = Error;
    type SerializeSeq = Items<'e>;
    type SerializeTuple = Tuple<'e>;
    type SerializeTupleStruct = Items<'e>;
    type SerializeTupleVariant = Variant<Items<'e>>;
    type SerializeMap = Entries<'e>;
    type SerializeStruct = Struct<'e>;
    type SerializeStructVariant = Variant<Entries<'e>>;

    scalars! {
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u128(u128) serialize_i128(i128)
        serialize_bool(bool) serialize_f32(f32) serialize_f64(f64)
        serialize_char(char) serialize_str(&str) serialize_bytes(&[u8])
    }

    #[inline]
    fn serialize_none(self) -> Done<'e> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done<'e> {
        Some(Inner(value, self.detours.deeper()?)).encode(self.out)
    }

    #[inline]
    fn serialize_unit(self) -> Done<'e> {
        ().encode(self.out)
    }

    fn serialize_unit_struct(self, name: Name) -> Done<'e> {
        match name {
            PHANTOM_DATA => self.serialize_unit(),
            _ => self.out.dict()?.end(),
        }
    }

    #[inline]
    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Done<'e> {
        crate::v1::other_variant(self.out, variant, &())
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: Name, value: &T) -> Done<'e> {
        match name {
            datetime::NAME => datetime::capture(value)?.encode(self.out),
            _ => self.detours.deeper()?.write(value, self.out),
        }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Done<'e> {
        let payload = Inner(value, self.detours);
        Ok(self
            .out
            .dict()?
            .entry(variant, &payload)?
            .end()?
            .into_record())
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Items<'e>, Error> {
        Items::open(self.out, self.detours)
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Done<'e> {
        if bytes::is_slice::<I>() {
            return binary(items.into_iter(), self.out);
        }
        let mut list = self.serialize_seq(None)?;
        for item in items {
            list.serialize_element(&item)?;
        }
        list.end()
    }

    #[inline]
    fn serialize_tuple(self, len: usize) -> Result<Tuple<'e>, Error> {
        if self.ty.is_some_and(|ty| bytes::is_array(ty, len)) {
            return Ok(Tuple::Bytes(self.out, Vec::with_capacity(len)));
        }
        self.serialize_seq(None).map(Tuple::List)
    }

    #[inline]
    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Items<'e>, Error> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Variant<Items<'e>>, Error> {
        self.variant(variant, Items::open)
    }

    /// Serde states no length for a struct with a flattened field, whose keys may clash.
    fn serialize_map(self, len: Option<usize>) -> Result<Entries<'e>, Error> {
        let entries = Entries::open(self.out, self.detours)?;
        Ok(if len.is_none() {
            entries.checking_keys()
        } else {
            entries
        })
    }

    #[inline]
    fn serialize_struct(self, name: Name, _: usize) -> Result<Struct<'e>, Error> {
        match name {
            json::NUMBER => Ok(Struct::Number(self.out, None)),
            _ => Entries::open(self.out, self.detours).map(Struct::Dict),
        }
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Variant<Entries<'e>>, Error> {
        self.variant(variant, Entries::open)
    }
}

fn binary<'e>(items: impl Iterator<Item: Serialize>, out: Encoder<'e>) -> Done<'e> {
    // Taking a byte cannot fail, and with no way out of it this loop compiles to a copy.
    let bytes: Vec<u8> = items
        .map(|item| bytes::byte(&item).unwrap_or_default())
        .collect();
    bytes.encode(out)
}
