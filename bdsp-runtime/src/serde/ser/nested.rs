//! The serializer that every value is given.

use alloc::vec::Vec;
use core::any::TypeId;

use serde::Serialize;

use super::compound::{Entries, Fields, Item, Items, Variant, impl_serde_traits};
use crate::encode::bridge::Writer;
use crate::encode::{Number, Shape};
use crate::serde::{PHANTOM_DATA, bytes, datetime, json};
use crate::wire::magic;
use crate::{Error, types};

impl<T: Serialize + ?Sized> Item for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, writer: &mut Writer<'_>) -> Result<Shape, Error> {
        let ty = typeid::of::<T>;
        self.serialize(Nested { writer, ty })
    }
}

/// Writes one value to a writer that it borrows.
pub(super) struct Nested<'w, 'e> {
    pub(super) writer: &'w mut Writer<'e>,
    /// Gives the Rust type of the value, which tells an array of bytes from a tuple.
    pub(super) ty: fn() -> TypeId,
}

/// A document that is being written to a borrowed writer.
pub(super) struct Compound<'w, 'e, State> {
    pub(super) writer: &'w mut Writer<'e>,
    pub(super) state: State,
}

impl<'w, 'e> Nested<'w, 'e> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<State>(
        self,
        open: impl FnOnce(&mut Writer<'e>) -> Result<State, Error>,
    ) -> Result<Compound<'w, 'e, State>, Error> {
        let (state, writer) = (open(self.writer)?, self.writer);
        Ok(Compound { writer, state })
    }

    /// Writes what an option or a newtype holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrapped<T: Serialize + ?Sized>(self, value: &T) -> Done {
        self.writer.enter_wrapper()?;
        let shape = value.write(self.writer)?;
        self.writer.leave_wrapper();
        Ok(shape)
    }
}

type Name = &'static str;
type Done = Result<Shape, Error>;

/// Methods that write a `$value` of a few bytes with `$write`, a call on the writer.
macro_rules! scalars {
    ($(|$value:ident| $write:ident $arguments:tt for $($method:ident($ty:ty))*;)*) => {$($(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method(self, $value: $ty) -> Done {
            self.writer.$write $arguments?;
            Ok(Shape::Scalar)
        }
    )*)*};
}

impl<'w, 'e> serde::Serializer for Nested<'w, 'e> {
    type Ok = Shape;
    type Error = Error;
    type SerializeSeq = Compound<'w, 'e, Items>;
    type SerializeTuple = Compound<'w, 'e, Items>;
    type SerializeTupleStruct = Compound<'w, 'e, Items>;
    type SerializeTupleVariant = Compound<'w, 'e, Variant<Items>>;
    type SerializeMap = Compound<'w, 'e, Entries>;
    type SerializeStruct = Compound<'w, 'e, Fields>;
    type SerializeStructVariant = Compound<'w, 'e, Variant<Fields>>;

    scalars! {
        |value| number(Number::unsigned(magic::INTEGER, value.to_le_bytes()))
            for serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64);
        |value| number(Number::signed(value.to_le_bytes()))
            for serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64);
        |value| fixed(magic::F32, value.to_le_bytes()) for serialize_f32(f32);
        |value| fixed(magic::F64, value.to_le_bytes()) for serialize_f64(f64);
        |value| fixed(value.into(), []) for serialize_bool(bool);
    }

    fn serialize_u128(self, value: u128) -> Done {
        self.writer.value(&value)
    }

    fn serialize_i128(self, value: i128) -> Done {
        self.writer.value(&value)
    }

    #[inline]
    fn serialize_char(self, value: char) -> Done {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_str(self, text: &str) -> Done {
        self.writer.string(text)?;
        Ok(Shape::String)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Done {
        self.writer.value(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_none(self) -> Done {
        self.serialize_unit()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        match self.wrapped(value)? {
            Shape::Undefined => Err(types::ambiguous_some()),
            shape => Ok(shape),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_unit(self) -> Done {
        self.writer.fixed(magic::UNDEFINED, [])?;
        Ok(Shape::Undefined)
    }

    fn serialize_unit_struct(self, name: Name) -> Done {
        match name {
            PHANTOM_DATA => self.serialize_unit(),
            _ => Fields::dict(self.writer)?.end(self.writer),
        }
    }

    #[inline]
    fn serialize_unit_variant(self, name: Name, index: u32, variant: Name) -> Done {
        if self.writer.is_root() {
            return self.serialize_newtype_variant(name, index, variant, &());
        }
        self.writer.string(variant)?;
        Ok(Shape::Name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: Name, value: &T) -> Done {
        match name {
            datetime::NAME => self.writer.value(&datetime::capture(value)?),
            _ => self.wrapped(value),
        }
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Done {
        Variant::open(self.writer, variant, |writer| value.write(writer))?;
        self.writer.close()?;
        Ok(Shape::Record)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, _: Option<usize>) -> Result<Self::SerializeSeq, Error> {
        self.open(Items::sequence)
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Done {
        if bytes::is_slice::<I>() {
            // Taking a byte cannot fail, and with no way out of it this loop compiles to a copy.
            let bytes = items
                .into_iter()
                .map(|item| bytes::byte(&item).unwrap_or_default());
            return self.serialize_bytes(&Vec::from_iter(bytes));
        }
        let mut list = Items::sequence(self.writer)?;
        for item in items {
            list.push(self.writer, &item)?;
        }
        list.end(self.writer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, len: usize) -> Result<Self::SerializeTuple, Error> {
        match bytes::is_array((self.ty)(), len) {
            true => self.open(|writer| Items::binary(writer, len as u8)),
            false => self.open(Items::tuple),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_struct(
        self,
        _: Name,
        _: usize,
    ) -> Result<Self::SerializeTupleStruct, Error> {
        self.open(Items::tuple)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant, Error> {
        self.open(|writer| Variant::open(writer, variant, Items::tuple))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap, Error> {
        self.open(|writer| Entries::open(writer, len))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: Name, _: usize) -> Result<Self::SerializeStruct, Error> {
        match name {
            json::NUMBER => self.open(|_| Ok(Fields::number())),
            _ => self.open(Fields::dict),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Self::SerializeStructVariant, Error> {
        self.open(|writer| Variant::open(writer, variant, Fields::dict))
    }
}

impl_serde_traits!(Compound['w, 'e] -> Shape, |_, shape| Ok(shape));
