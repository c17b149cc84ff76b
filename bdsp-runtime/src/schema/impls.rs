//! `BdspSchema` for the types of the standard library, of this crate, and of the optional crates.

use alloc::borrow::{Cow, ToOwned};
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{boxed::Box, rc::Rc, string::String, vec, vec::Vec};
use core::any::TypeId;
use core::marker::PhantomData;
use core::num::NonZero;

use bdsp_schema::{Integer, Shape, Type};

use super::{BdspSchema, Types};
use crate::{DateTime, Dict, Value};

const BYTE: Type = Type::Integer(Integer::U8);

/// Implements the trait for each type, with its parameters in brackets, as the given expression.
macro_rules! describe {
    (|$types:ident| $($(#[$attribute:meta])* [$($parameters:tt)*] $ty:ty => $description:expr;)*) => {$(
        $(#[$attribute])*
        impl<$($parameters)*> BdspSchema for $ty {
            #[allow(unused_variables, reason = "a scalar names no other type")]
            fn describe($types: &mut Types) -> Type {
                $description
            }
        }
    )*};
}

pub(super) use describe;

macro_rules! integers {
    ($($ty:ident $width:ident)*) => {
        describe! { |types| $(
            [] $ty => Type::Integer(Integer::$width);
            [] NonZero<$ty> => Type::Integer(Integer::$width);
        )* }
    };
}

// The 128-bit types are written only if they fit 64 bits.
integers!(u8 U8 u16 U16 u32 U32 u64 U64 usize U64 u128 U64);
integers!(i8 I8 i16 I16 i32 I32 i64 I64 isize I64 i128 I128);

describe! { |types|
    [] () => Type::Unit;
    [T: ?Sized] PhantomData<T> => Type::Unit;
    [] bool => Type::Bool;
    [] f32 => Type::F32;
    [] f64 => Type::F64;
    [] char => Type::String;
    [] str => Type::String;
    [] String => Type::String;
    [] DateTime => Type::DateTime;
    [] Value => Type::Any;
    [] Dict => Type::map(Type::String, Type::Any);

    [T: BdspSchema] Option<T> => Type::optional(types.add::<T>());
    [T: BdspSchema + ?Sized] &T => T::describe(types);
    [T: BdspSchema + ?Sized] &mut T => T::describe(types);
    [T: BdspSchema + ?Sized] Box<T> => T::describe(types);
    [T: BdspSchema + ?Sized] Rc<T> => T::describe(types);
    #[cfg(target_has_atomic = "ptr")]
    [T: BdspSchema + ?Sized] alloc::sync::Arc<T> => T::describe(types);
    [T: BdspSchema + ToOwned + ?Sized] Cow<'_, T> => T::describe(types);

    [T: BdspSchema] [T] => if is_byte::<T>() { Type::Bytes } else { list::<T>(types) };
    [T: BdspSchema] Vec<T> => types.add::<[T]>();
    [T: BdspSchema, const N: usize] [T; N] => Type::array(if is_byte::<T>() { BYTE } else { item::<T>(types) }, N);
    [T: BdspSchema] VecDeque<T> => list::<T>(types);
    [T: BdspSchema] LinkedList<T> => list::<T>(types);
    [T: BdspSchema] BinaryHeap<T> => list::<T>(types);
    [T: BdspSchema] BTreeSet<T> => set::<T>(types);
    [K: BdspSchema, V: BdspSchema] BTreeMap<K, V> => map::<K, V>(types);

    #[cfg(feature = "std")]
    [] std::time::SystemTime => Type::DateTime;
    #[cfg(feature = "std")]
    [T: BdspSchema, S] std::collections::HashSet<T, S> => set::<T>(types);
    #[cfg(feature = "std")]
    [K: BdspSchema, V: BdspSchema, S] std::collections::HashMap<K, V, S> => map::<K, V>(types);
}

/// Implements the trait for each suffix of the items.
macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        describe! { |types|
            [$first: BdspSchema $(, $rest: BdspSchema)*] ($first, $($rest,)*)
                => Type::Tuple(vec![types.add::<$first>() $(, types.add::<$rest>())*]);
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P);

fn is_byte<T>() -> bool {
    typeid::of::<T>() == TypeId::of::<u8>()
}

/// The item of something written as a list. A schema's `list<u8>` is binary, so bytes get a newtype.
fn item<T: BdspSchema>(types: &mut Types) -> Type {
    struct Byte;

    match types.add::<T>() {
        BYTE => {
            let docs = "A `u8` in a list that is not written as binary.";
            types.define(Some(TypeId::of::<Byte>()), "Byte", docs, |_| {
                Shape::Newtype(BYTE)
            })
        }
        other => other,
    }
}

pub(super) fn list<T: BdspSchema>(types: &mut Types) -> Type {
    Type::list(item::<T>(types))
}

/// A schema's sets hold only what can key a map. Any other is the list that it is written as.
pub(super) fn set<T: BdspSchema>(types: &mut Types) -> Type {
    let item = types.add::<T>();
    match types.so_far().is_key(&item) {
        true => Type::set(item),
        false => Type::list(item),
    }
}

pub(super) fn map<K: BdspSchema, V: BdspSchema>(types: &mut Types) -> Type {
    let key = types.add::<K>();
    // A type that is binary as a value, such as a UUID, is text as a key.
    let key = if types.so_far().is_binary(&key) {
        Type::String
    } else {
        key
    };
    Type::map(key, types.add::<V>())
}
