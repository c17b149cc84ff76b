//! Gets the number or the text out of a value that serde only lets a serializer see.

use alloc::string::ToString;

use serde::ser::{Impossible, Serialize, Serializer};

use crate::Error;

pub(super) enum Scalar<'a> {
    Integer(i128),
    Text(&'a str),
    /// Anything else, named with its article.
    Other(&'static str),
}

/// A serializer that hands its one value to a function. It looks through newtypes.
pub(super) struct Capture<F>(pub(super) F);

impl<R, F: FnOnce(Scalar<'_>) -> Result<R, Error>> Capture<F> {
    #[cold]
    fn refuse<T>(self, what: &'static str) -> Result<T, Error> {
        self.0(Scalar::Other(what))?;
        Err(Error::custom(format_args!("did not expect {what}")))
    }
}

macro_rules! integers {
    ($($method:ident $ty:ident)*) => {$(
        #[inline]
        fn $method(self, value: $ty) -> Result<R, Error> {
            self.0(Scalar::Integer(value.into()))
        }
    )*};
}

macro_rules! others {
    ($(
        $method:ident $(<$parameter:ident>)? ($($argument:ty),*) -> $output:ty = $what:literal;
    )*) => {$(
        fn $method$(<$parameter: Serialize + ?Sized>)?(
            self,
            $(_: $argument),*
        ) -> Result<$output, Error> {
            self.refuse($what)
        }
    )*};
}

type Name = &'static str;

impl<R, F: FnOnce(Scalar<'_>) -> Result<R, Error>> Serializer for Capture<F> {
    type Ok = R;
    type Error = Error;
    type SerializeSeq = Impossible<R, Error>;
    type SerializeTuple = Impossible<R, Error>;
    type SerializeTupleStruct = Impossible<R, Error>;
    type SerializeTupleVariant = Impossible<R, Error>;
    type SerializeMap = Impossible<R, Error>;
    type SerializeStruct = Impossible<R, Error>;
    type SerializeStructVariant = Impossible<R, Error>;

    integers! {
        serialize_u8 u8 serialize_u16 u16 serialize_u32 u32 serialize_u64 u64
        serialize_i8 i8 serialize_i16 i16 serialize_i32 i32 serialize_i64 i64 serialize_i128 i128
    }

    /// As text, since `Scalar` has no integer that holds them all. Only keys are so wide.
    fn serialize_u128(self, value: u128) -> Result<R, Error> {
        self.serialize_str(&value.to_string())
    }

    fn serialize_char(self, value: char) -> Result<R, Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, text: &str) -> Result<R, Error> {
        self.0(Scalar::Text(text))
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Result<R, Error> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: Name,
        value: &T,
    ) -> Result<R, Error> {
        value.serialize(self)
    }

    others! {
        serialize_bool(bool) -> R = "a boolean";
        serialize_f32(f32) -> R = "a float";
        serialize_f64(f64) -> R = "a float";
        serialize_bytes(&[u8]) -> R = "binary";
        serialize_none() -> R = "an option";
        serialize_some<T>(&T) -> R = "an option";
        serialize_unit() -> R = "a unit";
        serialize_unit_struct(Name) -> R = "a struct";
        serialize_newtype_variant<T>(Name, u32, Name, &T) -> R = "a variant with a payload";
        serialize_seq(Option<usize>) -> Self::SerializeSeq = "a sequence";
        serialize_tuple(usize) -> Self::SerializeTuple = "a tuple";
        serialize_tuple_struct(Name, usize) -> Self::SerializeTupleStruct = "a struct";
        serialize_tuple_variant(Name, u32, Name, usize) -> Self::SerializeTupleVariant
            = "a variant with a payload";
        serialize_map(Option<usize>) -> Self::SerializeMap = "a map";
        serialize_struct(Name, usize) -> Self::SerializeStruct = "a struct";
        serialize_struct_variant(Name, u32, Name, usize) -> Self::SerializeStructVariant
            = "a variant with a payload";
    }
}
