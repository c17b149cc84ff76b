//! The inlined fast path: reading small values in the form that the encoder writes, with no error to
//! build and no index to keep. It never changes a result, since `Decode::decode` is the fallback.

use super::{Cursor, Decode, Family, Scope, Width, unlikely};
use crate::wire::{self, magic};
use crate::{Error, Internal};

/// The right to try reading one value, after the key of its field if it has one.
///
/// Each method gives `None` for anything unusual, and the value is then read again by
/// [`Decode::decode`]. That is cheap because a quick value is small and holds no collection.
pub struct Quick<'a, 'de> {
    scope: Scope<'de>,
    key: &'a [u8],
    /// Set once a whole value has been read, so an impl cannot leave the cursor anywhere else.
    after: &'a mut Option<Cursor<'de>>,
}

impl<'de> Scope<'de> {
    /// Reads `key`, which may be empty, and a value by [`Decode::quick`], or stays where it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick<T: Decode<'de>>(&mut self, key: &[u8]) -> Option<T> {
        let mut after = None;
        let value = T::quick(Quick {
            scope: *self,
            key,
            after: &mut after,
        })?;
        self.cursor = after?;
        Some(value)
    }
}

impl<'de> Quick<'_, 'de> {
    /// Reads a dictionary of these fields. `keys` gives whole string values; it is a closure so that
    /// the loop for keys in another order is compiled for them too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn dict<F: Fields<'de, N>, const N: usize>(
        mut self,
        keys: impl Fn() -> [&'static [u8]; N],
    ) -> Option<F> {
        let key_bytes: usize = keys().iter().map(|key| key.len()).sum();
        let len = F::quick_len().map(|values| 2 + key_bytes + values);
        let (start, width) = (self.scope, Width::of_record(N, key_bytes));
        if let Some(mut body) = self.open(magic::DICT, width.or_exact(len))
            && let Some(fields) = F::in_order(&mut body, keys())
            && body.0.cursor.is_empty()
        {
            return self.finish(fields);
        }
        unlikely();
        self.scope = start;
        let fields = F::all(F::in_any_order(&self.open(magic::DICT, width)?, keys))?;
        self.finish(fields)
    }

    /// Reads the name of a unit variant, and gives its position in `names`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn variant<const N: usize>(mut self, names: &[&str; N]) -> Option<usize> {
        let position = self.value()?.one_of(names)?;
        self.finish(position)
    }

    /// Reads a list of exactly these fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list<F: Fields<'de, N>, const N: usize>(self) -> Option<F> {
        self.items(
            N,
            F::quick_len().map(|values| 2 + values),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |body| F::in_order(body, [&[]; N]),
        )
    }

    /// Reads a list of `count` items with `read`, which must take them all. `len` is the length of
    /// the whole list, if that is always the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn items<T>(
        mut self,
        count: usize,
        len: Option<usize>,
        read: impl FnOnce(&mut Body<'de>) -> Option<T>,
    ) -> Option<T> {
        let mut body = self.open(magic::LIST, Width::of_record(count, 0).or_exact(len))?;
        let items = read(&mut body).filter(|_| body.0.cursor.is_empty())?;
        self.finish(items)
    }

    /// Reads a value that holds no others with `read`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scalar<T>(
        mut self,
        read: impl FnOnce(&mut Cursor<'de>) -> Option<T>,
    ) -> Option<T> {
        let value = read(self.value()?)?;
        self.finish(value)
    }

    /// The payload of a fixed length behind `magic`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fixed<const N: usize>(mut self, magic: u8) -> Option<[u8; N]> {
        let payload = self.scope.cursor.fixed(self.key, magic)?;
        self.finish(payload)
    }

    /// The bits of a number that fits `N` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number<const N: usize>(mut self, family: Family) -> Option<u64> {
        let bits = self.scope.cursor.number::<N>(self.key, family)?;
        self.finish(bits)
    }

    /// Undefined or a number, with no jump on which it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn optional_number<const N: usize>(mut self, family: Family) -> Option<Option<u64>> {
        let cursor = &mut self.scope.cursor;
        let bits = cursor.number_or_undefined::<N, true>(self.key, family)?;
        self.finish(bits)
    }

    /// Undefined, or a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn optional<T: Decode<'de>>(mut self) -> Option<Option<T>> {
        let option = match self.value()?.undefined() {
            true => None,
            false => Some(self.scope.quick(&[])?),
        };
        self.finish(option)
    }

    /// Steps over the key, and gives the cursor on the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self) -> Option<&mut Cursor<'de>> {
        self.scope.cursor.key(self.key)?;
        Some(&mut self.scope.cursor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, magic: u8, width: Width) -> Option<Body<'de>> {
        let depth = self.scope.depth.checked_sub(1)?;
        let cursor = self.value()?.document(magic, width)?;
        Some(Body(Scope {
            cursor,
            depth,
            ..self.scope
        }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish<T>(self, value: T) -> Option<T> {
        *self.after = Some(self.scope.cursor);
        Some(value)
    }
}

/// The [`Error`] of reading a `T`, padded so that a `Result` stores the two side by side. `?` unwraps it.
///
/// Two floats under an error's pointer would be stored one by one and loaded as a word, which stalls
/// the processor for longer than reading them takes.
#[repr(C)]
pub struct FieldError<T>(Gap<T>, Error);

#[cfg(not(debug_assertions))]
type Gap<T> = core::mem::MaybeUninit<[T; 1]>;
/// An unoptimised build would spend stack on the gap for every field.
#[cfg(debug_assertions)]
type Gap<T> = core::mem::MaybeUninit<[T; 0]>;

impl<T> FieldError<T> {
    #[inline(always)]
    pub(super) fn new(error: Error) -> Self {
        Self(Gap::uninit(), error)
    }
}

impl<T> From<FieldError<T>> for Error {
    #[inline(always)]
    fn from(FieldError(_, error): FieldError<T>) -> Self {
        error
    }
}

/// The inside of a document that is being read quickly.
pub struct Body<'de>(Scope<'de>);

impl<'de> Body<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next<T: Decode<'de>>(&mut self, key: &[u8]) -> Option<T> {
        self.0.quick(key)
    }

    /// Steps over an entry whose key is surely none of `keys`, and is valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_unknown(&mut self, keys: &[&[u8]]) -> Option<()> {
        let rest = self.0.cursor.rest();
        let after = wire::after_plain_entry(rest)?;
        // The size first, as it tells most keys apart in one compare.
        let is_next = |key: &&[u8]| key.get(1) == rest.get(1) && rest.starts_with(key);
        if keys.iter().any(is_next) {
            return None;
        }
        self.0.cursor.skip(rest.len() - after.len());
        Some(())
    }
}

/// A tuple of the `N` fields of a small record.
pub trait Fields<'de, const N: usize>: Sized {
    /// An `Option` for each field. One around them all would have neighbours stored one by one and
    /// loaded as a word, which stalls the processor.
    type Found;

    /// The length of the values together, if that is always the same.
    fn quick_len() -> Option<usize>;

    fn in_order(body: &mut Body<'de>, keys: [&[u8]; N]) -> Option<Self>;

    /// Finds nothing if an entry is unusual.
    fn in_any_order(body: &Body<'de>, keys: impl Fn() -> [&'static [u8]; N]) -> Self::Found;

    fn all(found: Self::Found) -> Option<Self>;
}

macro_rules! fields {
    ($len:literal: $($field:ident $index:tt)*) => {
        impl<'de, $($field: Decode<'de>),*> Fields<'de, $len> for ($($field,)*) {
            type Found = ($(Option<$field>,)*);

            #[inline(always)]
            fn quick_len() -> Option<usize> {
                Some(0 $(+ $field::quick_len(Internal)?)*)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn in_order(body: &mut Body<'de>, keys: [&[u8]; $len]) -> Option<Self> {
                Some(($(body.next::<$field>(keys[$index])?,)*))
            }

            #[inline(never)]
            fn in_any_order(
                body: &Body<'de>,
                keys: impl Fn() -> [&'static [u8]; $len],
            ) -> Self::Found {
                let (mut body, keys, mut found) = (Body(body.0), keys(), Self::Found::default());
                while !body.0.cursor.is_empty() {
                    $(if found.$index.is_none() && let Some(value) = body.next(keys[$index]) {
                        found.$index = Some(value);
                        continue;
                    })*
                    if body.skip_unknown(&keys).is_none() {
                        return Self::Found::default();
                    }
                }
                found
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn all(found: Self::Found) -> Option<Self> {
                Some(($(found.$index?,)*))
            }
        }
    };
}

fields!(1: A 0);
fields!(2: A 0 B 1);
fields!(3: A 0 B 1 C 2);
fields!(4: A 0 B 1 C 2 D 3);
