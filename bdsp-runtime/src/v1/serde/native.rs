//! The types whose own `Encode` and `Decode` stand in for serde's traits.
//!
//! Of the optional crates only serde_json is here, as its two sets of traits never differ. So turning a
//! feature on moves no field from the bridge to impls that write other bytes.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};
use core::marker::PhantomData;
use core::num::NonZero;

/// A type that writes and reads what it does through the bridge, or whose `#[bdsp]` attributes say how
/// it is to differ.
pub trait Native {
    /// What the type around this one must know of it.
    type Kind;
}

/// The kind of `u8`. Whether the bridge writes an array of them as binary depends on what is around it.
pub struct Byte;

/// The kind of an option of the kind `K`. The bridge does not keep two options apart.
pub struct Optional<K>(PhantomData<K>);

/// The kind of a dictionary whose type names its keys. When flattened, it hides them from later parts.
pub struct Closed;

/// The kind of a dictionary that, when flattened, leaves its keys for later parts to see as well.
pub struct Open;

/// The kind of any other type.
pub struct Other;

/// The kinds that can be flattened without serde.
pub trait Part {
    /// Whether later parts are kept from its keys.
    const HIDES_KEYS: bool;
}

impl Part for Closed {
    const HIDES_KEYS: bool = true;
}

impl Part for Open {
    const HIDES_KEYS: bool = false;
}

impl<K: Part> Part for Optional<K> {
    const HIDES_KEYS: bool = K::HIDES_KEYS;
}

/// Every kind but [`Byte`].
pub trait NotByte {}

impl<K> NotByte for Optional<K> {}
impl NotByte for Closed {}
impl NotByte for Open {}
impl NotByte for Other {}

/// Every kind but [`Optional`].
pub trait NotOptional {}

impl NotOptional for Byte {}
impl NotOptional for Closed {}
impl NotOptional for Open {}
impl NotOptional for Other {}

/// Implements the trait for each type, with its parameters in brackets.
macro_rules! native {
    ($($(#[$attribute:meta])* [$($parameters:tt)*] $ty:ty => $kind:ty;)*) => {$(
        $(#[$attribute])*
        impl<$($parameters)*> Native for $ty {
            type Kind = $kind;
        }
    )*};
}

macro_rules! integers {
    ($($ty:ident)*) => {
        native! { $([] $ty => Other; [] NonZero<$ty> => Other;)* }
    };
}

integers!(u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

native! {
    [] u8 => Byte;
    [] NonZero<u8> => Other;
    [] () => Other;
    [] bool => Other;
    [] f32 => Other;
    [] f64 => Other;
    [] char => Other;
    [] str => Other;
    [] String => Other;
    [] crate::DateTime => Other;
    [] crate::Value => Open;
    [] crate::Dict => Open;

    [T: Native<Kind: NotOptional>] Option<T> => Optional<T::Kind>;
    [T: Native + ?Sized] &T => T::Kind;
    [T: Native + ?Sized] Box<T> => T::Kind;
    [T: Native + ?Sized] Rc<T> => T::Kind;
    #[cfg(target_has_atomic = "ptr")]
    [T: Native + ?Sized] alloc::sync::Arc<T> => T::Kind;

    [T: Native<Kind: NotByte>, const N: usize] [T; N] => Other;
    [T: Native] [T] => Other;
    [T: Native] Vec<T> => Other;
    [T: Native] VecDeque<T> => Other;
    [T: Native] LinkedList<T> => Other;
    [T: Native] BinaryHeap<T> => Other;
    [T: Native] BTreeSet<T> => Other;
    [K: Native, V: Native] BTreeMap<K, V> => Open;

    #[cfg(feature = "std")]
    [] std::path::PathBuf => Other;
    #[cfg(feature = "std")]
    [T: Native, S] std::collections::HashSet<T, S> => Other;
    #[cfg(feature = "std")]
    [K: Native, V: Native, S] std::collections::HashMap<K, V, S> => Open;

    #[cfg(feature = "serde_json")]
    [] serde_json::Value => Open;
    #[cfg(feature = "serde_json")]
    [] serde_json::Map<String, serde_json::Value> => Open;
    #[cfg(feature = "serde_json")]
    [] serde_json::Number => Other;
}

/// Implements the trait for each suffix of the items.
macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        native! { [$first: Native $(, $rest: Native)*] ($first, $($rest,)*) => Other; }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P);
