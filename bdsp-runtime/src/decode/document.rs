//! Lists and dictionaries while they are being read.

use alloc::{format, vec::Vec};

use super::overlay::{Claim, Overlay};
use super::quick::Beside;
use super::room::{Room, few};
use super::{Cursor, Decode, Decoder, Opened, Scope, Source, reject, unlikely, unread};
use crate::wire::{self, Entry, magic};
use crate::{Error, ErrorKind};

/// A list that is being read, from [`Decoder::list`]. Items that are not read are skipped.
///
/// An error is that of the item, with its index added to the path.
pub struct ListDecoder<'a, 'de> {
    start: Cursor<'de>,
    scope: Scope<'de>,
    source: &'a Source<'a>,
    items: usize,
}

impl<'a, 'de> ListDecoder<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(list: Opened<'a, 'de>, source: &'a Source<'a>) -> Self {
        Self {
            start: list.start,
            scope: list.body,
            source,
            items: 0,
        }
    }

    /// Reads the next item, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item<T: Decode<'de>>(&mut self) -> Result<Option<T>, Error> {
        self.item_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| T::decode(input),
        )
    }

    /// Reads the next item with `decode`, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item_with<T>(
        &mut self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        if self.is_empty() {
            return Ok(None);
        }
        self.turn(decode).map(Some)
    }

    /// Whether all items have been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_empty(&self) -> bool {
        self.scope.cursor.is_empty()
    }

    /// Reads an item that is known to be there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T>(
        &mut self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (rest, index) = (self.scope.cursor.rest(), self.items);
        self.items += 1;
        match self.scope.read(self.source, decode) {
            Err(error) => Err(self.source.blame_item(error, rest, index)),
            item => item,
        }
    }

    /// Reads the next field, or takes it from `missing` if the list has ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_or<T>(
        &mut self,
        name: &str,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        if !self.is_empty() {
            return self.turn(decode);
        }
        unlikely();
        match missing() {
            Some(value) => Ok(value),
            None => Err(missing_item(
                self.source,
                self.start.rest(),
                self.items,
                name,
            )),
        }
    }

    /// Reads the next item by [`Decode::quick`] if it can, and otherwise with `general`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_or<T: Decode<'de>>(
        &mut self,
        general: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Beside<T>> {
        #[cold]
        #[inline(never)]
        fn out_of_line<L, T>(list: &mut L, general: impl FnOnce(&mut L) -> T) -> T {
            general(list)
        }

        if !T::QUICK {
            return general(self).map_err(Beside::new);
        }
        let item = match self.scope.quick(&[]) {
            Some(item) => item,
            None => {
                // Only a copy escapes to the call, so this list stays in registers.
                let mut copy = Self { ..*self };
                let item = out_of_line(&mut copy, general).map_err(Beside::new)?;
                self.scope.cursor.catch_up(&copy.scope.cursor);
                item
            }
        };
        self.items += 1;
        Ok(item)
    }

    /// Like `next`, but refuses a hand-written impl that reads nothing: a loop would never end, and
    /// a later field would get this item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turn<T>(
        &mut self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let before = self.scope.cursor.rest();
        let item = self.next(decode)?;
        if self.scope.cursor.rest().as_ptr() == before.as_ptr() {
            let (source, index) = (self.source, self.items - 1);
            return Err(reject(item, || source.blame_item(unread(), before, index)));
        }
        Ok(item)
    }

    /// Reads the next of exactly `len` items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn required<T: Decode<'de>>(&mut self, len: usize) -> Result<T, Beside<T>> {
        self.quick_or(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |list| match list.is_empty() {
                true => Err(list.wrong_length(len)),
                false => list.turn(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode(input),
                ),
            },
        )
    }

    /// Refuses items beyond those that were read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end(&self) -> Result<(), Error> {
        if self.is_empty() {
            Ok(())
        } else {
            Err(self.wrong_length(self.items))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrong_length(&self, expected: usize) -> Error {
        wrong_length(self.source, self.start.rest(), expected)
    }

    /// Reads all items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn collect<T: Decode<'de>>(mut self) -> Result<Vec<T>, Error> {
        let (mut items, room) = (Vec::new(), Room::new(&self.scope));
        while !self.is_empty() {
            let item = self.quick_or(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |list| {
                    list.turn(
                        #[cfg_attr(not(debug_assertions), inline(always))]
                        |input| T::decode(input),
                    )
                },
            )?;
            room.push(&mut items, item, &mut self.scope);
        }
        Ok(items)
    }

    /// Like `collect`, for items whose sizes say little of each other's. `push` adds each to the
    /// vector, which has room, and so can build it in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill<T>(
        mut self,
        push: impl Fn(Decoder<'_, 'de>, &mut Vec<T>) -> Result<(), Error>,
    ) -> Result<Vec<T>, Error> {
        let count = few(self.scope.cursor.rest(), wire::after_value);
        let mut items = Vec::with_capacity(count);
        let room = Room::new(&self.scope);
        while !self.is_empty() {
            room.ensure(&mut items, &mut self.scope);
            self.next(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |input| push(input, &mut items),
            )?;
        }
        Ok(items)
    }

    /// Reads exactly `N` items.
    #[inline]
    pub(crate) fn array<T: Decode<'de>, const N: usize>(mut self) -> Result<[T; N], Error> {
        let mut items = [const { None }; N];
        for item in &mut items {
            *item = Some(self.required(N)?);
        }
        self.end()?;
        Ok(items.map(|item| item.expect("the loop filled every item")))
    }
}

/// A dictionary that is being read, from [`Decoder::dict`]. Values that are not read are skipped.
///
/// An error is that of the value, with its key added to the path. Keys are not checked for repeats.
///
/// ```
/// use bdsp_runtime::{Decode, Decoder, Error};
///
/// struct Total(u64);
///
/// impl<'de> Decode<'de> for Total {
///     fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
///         let (mut dict, mut total) = (input.dict()?, 0);
///         while let Some(key) = dict.key()? {
///             if key.ends_with("_count") {
///                 total += u64::from(dict.value::<u32>()?);
///             }
///         }
///         Ok(Total(total))
///     }
/// }
///
/// let counts = bdsp_runtime::Dict::from_iter([("a_count", 2), ("b", 9), ("c_count", 3)]);
/// assert_eq!(bdsp_runtime::from_slice::<Total>(&bdsp_runtime::to_vec(&counts)?)?.0, 5);
/// # Ok::<(), Error>(())
/// ```
pub struct DictDecoder<'a, 'de> {
    scope: Scope<'de>,
    source: &'a Source<'a>,
    /// The overlay, and how many of its claims came before this dictionary took all other keys.
    part: Option<(&'a Overlay, usize)>,
    /// From the last key to the end of the dictionary.
    from_key: &'de [u8],
    at_value: bool,
}

impl<'a, 'de> DictDecoder<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(dict: Opened<'a, 'de>, source: &'a Source<'a>) -> Self {
        Self {
            scope: dict.body,
            source,
            part: dict
                .overlay
                .map(|overlay| (overlay, overlay.claim(Claim::All))),
            from_key: &[],
            at_value: false,
        }
    }

    /// Reads the next key, if there is one.
    #[inline]
    pub fn key(&mut self) -> Result<Option<&'de str>, Error> {
        self.key_with(|input| input.string())
    }

    /// Reads the next key with `decode`, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key_with<K>(
        &mut self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<K, Error>,
    ) -> Result<Option<K>, Error> {
        if self.at_value {
            self.value_with(|input| input.skip())?;
        }
        if let Some((overlay, claims)) = self.part {
            let rest = self.scope.cursor.rest();
            let unclaimed = overlay.skip_claimed(claims, self.source, rest)?;
            self.scope.cursor.skip(rest.len() - unclaimed.len());
        }
        self.from_key = self.scope.cursor.rest();
        match self.from_key.first() {
            None => return Ok(None),
            Some(first) if first & !magic::WIDTH == magic::STRING => self.at_value = true,
            Some(_) => return Err(self.source.refuse_key(self.from_key)),
        }
        match self.scope.read(self.source, decode) {
            Ok(_) if self.scope.cursor.rest().as_ptr() == self.from_key.as_ptr() => {
                Err(unread().at(self.source.offset(self.from_key)))
            }
            Ok(key) => Ok(Some(key)),
            Err(error) => Err(error.at(self.source.offset(self.from_key))),
        }
    }

    /// Reads the value under the last key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value<T: Decode<'de>>(&mut self) -> Result<T, Error> {
        self.value_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| T::decode(input),
        )
    }

    /// Reads the value under the last key with `decode`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value_with<T>(
        &mut self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if !self.at_value {
            return Err(Error::custom(
                "a `Decode` impl read a value without its key",
            ));
        }
        let rest = self.scope.cursor.rest();
        match self.scope.read(self.source, decode) {
            Err(error) => Err(self.source.blame_key(error, rest, self.from_key)),
            value => {
                // A value that was not read is skipped before the next key.
                self.at_value = self.scope.cursor.rest().as_ptr() == rest.as_ptr();
                value
            }
        }
    }

    /// The error for a last key that the map being read has already.
    pub(crate) fn repeated_key(&self) -> Error {
        self.source.repeated_key(self.from_key)
    }

    /// Reads all entries, as [`ListDecoder::fill`] reads items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill<T>(
        mut self,
        push: impl Fn(&str, Decoder<'_, 'de>, &mut Vec<T>) -> Result<(), Error>,
    ) -> Result<Vec<T>, Error> {
        let count = few(
            self.scope.cursor.rest(),
            #[inline(always)]
            |body| Some(Entry::first(body)?.after),
        );
        let mut entries = Vec::with_capacity(count);
        let room = Room::new(&self.scope);
        while let Some(key) = self.key_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| input.string(),
        )? {
            room.ensure(&mut entries, &mut self.scope);
            self.value_with(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |input| push(key, input, &mut entries),
            )?;
            // `push` always reads, so the loop needs no code to skip a value.
            self.at_value = false;
        }
        Ok(entries)
    }
}

#[cold]
#[inline(never)]
fn wrong_length(source: &Source<'_>, list: &[u8], expected: usize) -> Error {
    let count = || {
        let (mut rest, mut found) = (source.value(list)?.1, 0);
        while !rest.is_empty() {
            rest = &rest[source
                .head(rest)
                .map_err(|error| error.in_index(found))?
                .len()..];
            found += 1;
        }
        Ok(found)
    };
    match count() {
        Ok(found) => Error::wrong_length("a list", expected, found).at(source.offset(list)),
        Err(error) => error,
    }
}

#[cold]
#[inline(never)]
fn missing_item(source: &Source<'_>, list: &[u8], index: usize, field: &str) -> Error {
    let message = format!("the list ends before item {index}, the field `{field}`");
    Error::new(ErrorKind::WrongLength, message).at(source.offset(list))
}
