//! The serializer that takes an [`Encoder`] and gives back an [`Encoded`].

use core::any::TypeId;

use serde::Serialize;

use super::compound::{Entries, Fields, Item, Items, Variant, impl_serde_traits};
use super::nested::Nested;
use crate::encode::bridge::Writer;
use crate::{Encoded, Encoder, Error};

/// Writes a field that is marked `#[bdsp(with = "bdsp_runtime::serde")]`.
#[inline]
pub fn encode<'e, T: Serialize + ?Sized>(
    value: &T,
    out: Encoder<'e>,
) -> Result<Encoded<'e>, Error> {
    let mut writer = Writer::new(out);
    let shape = value.write(&mut writer)?;
    writer.finish(shape)
}

/// A serde serializer that writes one value, for tools that take one, such as a transcoder.
///
/// It is human-readable in serde's sense, so types with two forms choose their text.
pub struct Serializer<'e>(Writer<'e>);

/// A document that a [`Serializer`] is writing.
pub struct Compound<'e, State> {
    writer: Writer<'e>,
    state: State,
}

impl<'e> Serializer<'e> {
    /// Writes to `out`, which an [`Encode`](crate::Encode) impl is given.
    pub fn new(out: Encoder<'e>) -> Self {
        Self(Writer::new(out))
    }

    /// The value's type was not seen on the way here, so it is given as one that is no array.
    #[inline]
    fn nested(&mut self) -> Nested<'_, 'e> {
        let (writer, ty) = (&mut self.0, TypeId::of::<()>);
        Nested { writer, ty }
    }
}

macro_rules! values {
    ($($method:ident $(<$parameter:ident>)? ($($argument:ident: $ty:ty),*))*) => {$(
        #[inline]
        fn $method$(<$parameter: Serialize + ?Sized>)?(
            mut self,
            $($argument: $ty),*
        ) -> Result<Encoded<'e>, Error> {
            let shape = self.nested().$method($($argument),*)?;
            self.0.finish(shape)
        }
    )*};
}

macro_rules! documents {
    ($($method:ident($($argument:ident: $ty:ty),*) -> $name:ident: $state:ty;)*) => {$(
        type $name = Compound<'e, $state>;

        #[inline]
        fn $method(mut self, $($argument: $ty),*) -> Result<Self::$name, Error> {
            let state = self.nested().$method($($argument),*)?.state;
            Ok(Compound { writer: self.0, state })
        }
    )*};
}

type Name = &'static str;

impl<'e> serde::Serializer for Serializer<'e> {
    type Ok = Encoded<'e>;
    type Error = Error;

    values! {
        serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
        serialize_u64(value: u64) serialize_u128(value: u128)
        serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
        serialize_i64(value: i64) serialize_i128(value: i128)
        serialize_bool(value: bool) serialize_f32(value: f32) serialize_f64(value: f64)
        serialize_char(value: char) serialize_str(text: &str) serialize_bytes(bytes: &[u8])
        serialize_none() serialize_some<T>(value: &T)
        serialize_unit() serialize_unit_struct(name: Name)
        serialize_unit_variant(name: Name, index: u32, variant: Name)
        serialize_newtype_struct<T>(name: Name, value: &T)
        serialize_newtype_variant<T>(name: Name, index: u32, variant: Name, value: &T)
    }

    documents! {
        serialize_seq(len: Option<usize>) -> SerializeSeq: Items;
        serialize_tuple(len: usize) -> SerializeTuple: Items;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct: Items;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeTupleVariant: Variant<Items>;
        serialize_map(len: Option<usize>) -> SerializeMap: Entries;
        serialize_struct(name: Name, len: usize) -> SerializeStruct: Fields;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeStructVariant: Variant<Fields>;
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(
        mut self,
        items: I,
    ) -> Result<Encoded<'e>, Error> {
        let shape = self.nested().collect_seq(items)?;
        self.0.finish(shape)
    }
}

impl_serde_traits!(Compound['e] -> Encoded<'e>, Writer::finish);
