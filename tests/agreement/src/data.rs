//! Values of generated types, built and taken apart with no help from `Encode` or `Decode`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Debug, Formatter};

use bdsp_runtime::{DateTime, Value};

/// A value of any generated type, in the shape that it has in Rust.
#[derive(Clone)]
pub enum Data {
    /// `()`, a boolean, a number, a string, an instant, or what an `any` holds.
    Plain(Value),
    /// An `Option`.
    Optional(Option<Box<Data>>),
    /// The items of a vector, a set, an array or a tuple, or the fields of a struct.
    Items(Vec<Data>),
    /// The entries of a map.
    Map(Vec<(Data, Data)>),
    /// The index of a variant, and its fields.
    Variant(usize, Vec<Data>),
}

/// Unlike in Rust, a NaN equals a NaN, and `0.0` differs from `-0.0`.
impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plain(a), Self::Plain(b)) => is_identical(a, b),
            (Self::Optional(a), Self::Optional(b)) => a == b,
            (Self::Items(a), Self::Items(b)) => a == b,
            (Self::Map(a), Self::Map(b)) => a == b,
            (Self::Variant(i, a), Self::Variant(j, b)) => i == j && a == b,
            _ => false,
        }
    }
}

fn is_identical(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::F32(a), Value::F32(b)) => a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan(),
        (Value::F64(a), Value::F64(b)) => a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan(),
        (Value::List(a), Value::List(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_identical(a, b))
        }
        (Value::Dict(a), Value::Dict(b)) => {
            a.len() == b.len()
                && (a.iter().zip(b.iter())).all(|(a, b)| a.0 == b.0 && is_identical(a.1, b.1))
        }
        _ => a == b,
    }
}

impl Debug for Data {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(value) => value.fmt(f),
            Self::Optional(inner) => inner.fmt(f),
            Self::Items(items) => items.fmt(f),
            Self::Map(entries) => write!(f, "Map{entries:?}"),
            Self::Variant(index, fields) => write!(f, "Variant{index}{fields:?}"),
        }
    }
}

impl Data {
    /// The items or the fields.
    ///
    /// # Panics
    ///
    /// If this has none.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Items(items) | Self::Variant(_, items) => items,
            _ => self.mismatch(),
        }
    }

    pub(crate) fn mismatch(&self) -> ! {
        panic!("{self:?} is not a value of the type")
    }
}

pub(crate) trait Reflect {
    fn from_data(data: &Data) -> Self
    where
        Self: Sized;
    fn to_data(&self) -> Data;
}

macro_rules! reflect_struct {
    ($name:ident<$($parameter:ident,)*> { $($member:tt: $binding:ident,)* }) => {
        #[allow(unused, reason = "a field may hold an enum with no variants")]
        impl<$($parameter: crate::Reflect),*> crate::Reflect for $name<$($parameter),*> {
            fn from_data(data: &crate::Data) -> Self {
                let [$($binding),*] = data.items() else { data.mismatch() };
                Self { $($member: crate::Reflect::from_data($binding)),* }
            }

            fn to_data(&self) -> crate::Data {
                crate::Data::Items(crate::data::reflect_all(&[$(&self.$member),*]))
            }
        }
    };
}

macro_rules! reflect_enum {
    ($name:ident $($index:literal $variant:ident { $($member:tt: $binding:ident,)* })*) => {
        #[allow(unused, reason = "a variant may hold an enum with no variants")]
        impl crate::Reflect for $name {
            fn from_data(data: &crate::Data) -> Self {
                match (data, data.items()) {
                    $((crate::Data::Variant($index, _), [$($binding),*]) => {
                        Self::$variant { $($member: crate::Reflect::from_data($binding)),* }
                    })*
                    _ => data.mismatch(),
                }
            }

            fn to_data(&self) -> crate::Data {
                match *self {
                    $(Self::$variant { $($member: ref $binding),* } => {
                        crate::Data::Variant($index, crate::data::reflect_all(&[$($binding),*]))
                    })*
                }
            }
        }
    };
}

pub(crate) fn reflect_all(members: &[&dyn Reflect]) -> Vec<Data> {
    members.iter().map(|member| member.to_data()).collect()
}

macro_rules! reflect_plain {
    ($($ty:ty: $pattern:pat => $content:expr, $this:pat => $value:expr;)*) => {$(
        impl Reflect for $ty {
            fn from_data(data: &Data) -> Self {
                let Data::Plain($pattern) = data else { data.mismatch() };
                $content
            }

            fn to_data(&self) -> Data {
                let $this = self;
                Data::Plain($value)
            }
        }
    )*};
}

reflect_plain! {
    (): Value::Undefined => (), () => Value::Undefined;
    bool: Value::Bool(value) => *value, value => Value::Bool(*value);
    f32: Value::F32(value) => *value, value => Value::F32(*value);
    f64: Value::F64(value) => *value, value => Value::F64(*value);
    String: Value::String(text) => text.clone(), text => Value::String(text.clone());
    DateTime: Value::DateTime(instant) => *instant, instant => Value::DateTime(*instant);
    Value: value => value.clone(), value => value.clone();
}

macro_rules! reflect_integers {
    ($($ty:ty)*) => {
        reflect_plain! {$(
            $ty: Value::Integer(value) => *value as $ty, value => Value::Integer(*value as i128);
        )*}
    };
}

reflect_integers!(u8 u16 u32 u64 i8 i16 i32 i64 i128);

macro_rules! reflect_tuple {
    ($($index:tt $item:ident)*) => {
        impl<$($item: Reflect),*> Reflect for ($($item,)*) {
            fn from_data(data: &Data) -> Self {
                ($($item::from_data(&data.items()[$index]),)*)
            }

            fn to_data(&self) -> Data {
                Data::Items(reflect_all(&[$(&self.$index),*]))
            }
        }
    };
}

reflect_tuple!(0 A);
reflect_tuple!(0 A 1 B);
reflect_tuple!(0 A 1 B 2 C);
reflect_tuple!(0 A 1 B 2 C 3 D);

impl<T: Reflect> Reflect for Box<T> {
    fn from_data(data: &Data) -> Self {
        Self::new(T::from_data(data))
    }

    fn to_data(&self) -> Data {
        T::to_data(self)
    }
}

impl<T: Reflect> Reflect for Option<T> {
    fn from_data(data: &Data) -> Self {
        match data {
            Data::Optional(Some(inner)) => Some(T::from_data(inner)),
            Data::Optional(None) => None,
            _ => data.mismatch(),
        }
    }

    fn to_data(&self) -> Data {
        Data::Optional(self.as_ref().map(|inner| Box::new(inner.to_data())))
    }
}

// The collections use plain loops, which take far less time to compile for each item type than
// `collect` does.

impl<T: Reflect> Reflect for Vec<T> {
    fn from_data(data: &Data) -> Self {
        let mut items = Self::new();
        for item in data.items() {
            items.push(T::from_data(item));
        }
        items
    }

    fn to_data(&self) -> Data {
        slice_to_data(self)
    }
}

impl<T: Reflect, const N: usize> Reflect for [T; N] {
    fn from_data(data: &Data) -> Self {
        std::array::from_fn(|index| T::from_data(&data.items()[index]))
    }

    fn to_data(&self) -> Data {
        slice_to_data(self)
    }
}

fn slice_to_data<T: Reflect>(slice: &[T]) -> Data {
    let mut items = Vec::new();
    for item in slice {
        items.push(item.to_data());
    }
    Data::Items(items)
}

impl<T: Reflect + Ord> Reflect for BTreeSet<T> {
    fn from_data(data: &Data) -> Self {
        let mut items = Self::new();
        for item in data.items() {
            items.insert(T::from_data(item));
        }
        items
    }

    fn to_data(&self) -> Data {
        let mut items = Vec::new();
        for item in self {
            items.push(item.to_data());
        }
        Data::Items(items)
    }
}

impl<K: Reflect + Ord, V: Reflect> Reflect for BTreeMap<K, V> {
    fn from_data(data: &Data) -> Self {
        let Data::Map(entries) = data else {
            data.mismatch()
        };
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(K::from_data(key), V::from_data(value));
        }
        map
    }

    fn to_data(&self) -> Data {
        let mut entries = Vec::new();
        for (key, value) in self {
            entries.push((key.to_data(), value.to_data()));
        }
        Data::Map(entries)
    }
}
