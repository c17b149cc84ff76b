//! Slices, arrays, tuples, and collections without keys.

use alloc::collections::{BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{borrow::Cow, borrow::ToOwned, vec::Vec};
use core::mem::{needs_drop, take};

use crate::encode::{Document, Size};
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, Internal, Kind};

pub(crate) const COLLECTION: Size = Size::EMPTY.unbounded().document();

impl<T: Encode> Encode for [T] {
    const SIZE: Size = COLLECTION;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        T::encode_slice(self, out, Internal)
    }

    backward!(|items, out| out.slice(items, Self::SIZE));
}

impl<T: Encode> Encode for Vec<T> {
    const SIZE: Size = COLLECTION;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        T::encode_slice(self, out, Internal)
    }

    backward!(|items, out| out.slice(items, Self::SIZE));
}

impl<'de, T: Decode<'de>> Decode<'de> for Vec<T> {
    #[inline(always)]
    fn always_reads(_: Internal) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        T::decode_vec(input, Internal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        T::decode_vec_into(input, place, Internal)
    }
}

impl<'de: 'a, 'a, T: Decode<'de> + Clone> Decode<'de> for Cow<'a, [T]> {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        Ok(T::decode_cow(input, Internal)?.into_cow())
    }
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    const SIZE: Size = T::SIZE.array(N);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        T::encode_array(self, out, Internal)
    }

    backward!(|items, out| out.slice(items, Self::SIZE));
}

impl<'de, T: Decode<'de>, const N: usize> Decode<'de> for [T; N] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        T::decode_array(input, Internal)
    }

    #[inline]
    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        // Also keeps bytes, which are binary, from being read as a list.
        if const { !needs_drop::<T>() } {
            return Self::decode(input).map(|items| *place = items);
        }
        let mut list = input.list()?;
        for item in place {
            list.required_into(N, item)?;
        }
        list.end()
    }

    #[inline(always)]
    fn quick_len(_: Internal) -> Option<usize> {
        T::quick_len(Internal)?.checked_mul(N)?.checked_add(2)
    }

    // Not for bytes, which are binary, nor for so many items that reading them twice would matter.
    quick!(T::QUICK && size_of::<T>() > 1 && N <= 16, |input| {
        input.items(
            N,
            Self::quick_len(Internal),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |body| {
                let mut items = [const { None }; N];
                for item in &mut items {
                    *item = Some(body.next(&[])?);
                }
                Some(items.map(|item| item.expect("the loop filled every item")))
            },
        )
    });
}

impl<'de: 'a, 'a> Decode<'de> for &'a [u8] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        input.binary()
    }
}

impl<'de: 'a, 'a, const N: usize> Decode<'de> for &'a [u8; N] {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let bytes = input.binary()?;
        bytes
            .try_into()
            .map_err(|_| Error::wrong_length("binary", N, bytes.len()))
    }
}

/// Binary, or a list of integers, which is how JSON and JavaScript often send bytes.
#[inline]
pub(super) fn bytes<'de>(input: Decoder<'_, 'de>) -> Result<Cow<'de, [u8]>, Error> {
    #[inline(never)]
    fn from_list(input: Decoder<'_, '_>) -> Result<Vec<u8>, Error> {
        input.list()?.collect()
    }

    match input.kind()? {
        Kind::List => from_list(input).map(Cow::Owned),
        _ => input.binary().map(Cow::Borrowed),
    }
}

#[inline]
pub(super) fn bytes_into(input: Decoder<'_, '_>, place: &mut Vec<u8>) -> Result<(), Error> {
    #[inline(never)]
    fn from_list(input: Decoder<'_, '_>, place: &mut Vec<u8>) -> Result<(), Error> {
        input.list()?.collect_into(place)
    }

    match input.kind()? {
        Kind::List => from_list(input, place),
        _ => input.binary().map(|bytes| bytes.clone_into(place)),
    }
}

#[inline]
pub(super) fn byte_array<const N: usize>(input: Decoder<'_, '_>) -> Result<[u8; N], Error> {
    match input.kind()? {
        Kind::List => input.list()?.array(),
        _ => input.decode::<&[u8; N]>().copied(),
    }
}

/// Implements both traits for collections that are built from a `Vec`. Those marked `.rev()` can be
/// written back to front, and those marked `=> Vec` convert to one and back without allocating.
macro_rules! collections {
    ($(
        $(#[$attribute:meta])*
        $collection:ty $(, $hasher:ident)? { $($bounds:tt)* } $(.$reverse:ident())? $(=> $vec:ident)?
    )*) => {$(
        $(#[$attribute])*
        impl<T: $crate::Encode $(, $hasher)?> $crate::Encode for $collection {
            const SIZE: $crate::v1::Size = $crate::types::COLLECTION;

            fn encode<'e>(
                &self,
                out: $crate::Encoder<'e>,
            ) -> $crate::v1::Result<$crate::Encoded<'e>> {
                out.sequence(self.iter())
            }

            $(backward!(|items, out| out.sequence(items.iter().$reverse(), Self::SIZE));)?
        }

        $(#[$attribute])*
        impl<'de, T: $crate::Decode<'de> $(, $hasher)?> $crate::Decode<'de> for $collection
        where
            $($bounds)*
        {
            fn decode(input: $crate::Decoder<'_, 'de>) -> $crate::v1::Result<Self> {
                Ok(Self::from_iter(input.list()?.collect::<T>()?))
            }

            $(fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
                let mut items = $vec::from(take(place));
                input.list()?.collect_into(&mut items)?;
                *place = items.into();
                Ok(())
            })?
        }
    )*};
}

#[cfg(any(feature = "hashbrown", feature = "indexmap"))]
pub(super) use collections;

collections! {
    VecDeque<T> {} .rev() => Vec
    LinkedList<T> {}
    BinaryHeap<T> { T: Ord } => Vec
    BTreeSet<T> { T: Ord } .rev()
    #[cfg(feature = "std")]
    std::collections::HashSet<T, S>, S {
        T: Eq + core::hash::Hash,
        S: core::hash::BuildHasher + Default,
    }
}

/// Adds these members of `$tuple` to a list that is written back to front.
macro_rules! last_first {
    ($list:expr, $tuple:ident,) => { $list };
    ($list:expr, $tuple:ident, $first:tt $($rest:tt)*) => {
        last_first!($list, $tuple, $($rest)*).item(&$tuple.$first)
    };
}

macro_rules! tuple {
    ($len:literal: $($item:ident $index:tt)*) => {
        impl<$($item: Encode),*> Encode for ($($item,)*) {
            const SIZE: Size = Size::EMPTY$(.item::<$item>())*.document();

            #[inline]
            fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
                Document::list(out, Self::SIZE)?$(.item(&self.$index)?)*.end()
            }

            backward!(|tuple, out| last_first!(out.document(Self::SIZE), tuple, $($index)*).list());
        }

        impl<'de, $($item: Decode<'de>),*> Decode<'de> for ($($item,)*) {
            #[inline]
            fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
                let mut list = input.list()?;
                let tuple = ($(list.required::<$item>($len)?,)*);
                list.end()?;
                Ok(tuple)
            }

            #[inline]
            fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
                let mut list = input.list()?;
                $(list.required_into($len, &mut place.$index)?;)*
                list.end()
            }

            #[inline(always)]
            fn quick_len(_: Internal) -> Option<usize> {
                2usize$(.checked_add($item::quick_len(Internal)?)?)*.into()
            }

            quick!($($item::QUICK)&&*, |input| input.items(
                $len,
                Self::quick_len(Internal),
                #[cfg_attr(not(debug_assertions), inline(always))]
                |body| Some(($(body.next::<$item>(&[])?,)*))
            ));
        }
    };
}

/// Implements the traits for each prefix of the items.
macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $len:literal $item:ident $index:tt $($rest:tt)*) => {
        tuple!($len: $($done)* $item $index);
        tuples!([$($done)* $item $index] $($rest)*);
    };
}

tuples! {
    []
    1 A 0  2 B 1  3 C 2  4 D 3  5 E 4  6 F 5  7 G 6  8 H 7
    9 I 8  10 J 9  11 K 10  12 L 11  13 M 12  14 N 13  15 O 14  16 P 15
}
