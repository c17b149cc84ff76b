//! A list while it is being read.

use alloc::{format, vec::Vec};
use core::mem::needs_drop;

use super::quick::FieldError;
use super::reserve::{ReserveBudget, count_at_most};
use super::{Cursor, Decode, Decoder, Opened, Scope, Source, unlikely};
use crate::{Error, ErrorKind, Kind, wire};

/// A list that is being read, from [`Decoder::list`]. Items that are not read are skipped.
///
/// An error is that of the item, with its index added to the path. The next call reads the next item.
pub struct ListDecoder<'a, 'de> {
    start: Cursor<'de>,
    scope: Scope<'de>,
    source: &'a Source<'a>,
    items: usize,
}

impl<'a, 'de> Decoder<'a, 'de> {
    /// Opens the value as a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn list(self) -> Result<ListDecoder<'a, 'de>, Error> {
        let source = self.source;
        Ok(ListDecoder::new(self.open(Kind::List)?, source))
    }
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
        let item = self.next(decode);
        if item.is_err() {
            self.scope.skip_failed();
        }
        item.map(Some)
    }

    /// Whether all items have been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_empty(&self) -> bool {
        self.scope.cursor.is_empty()
    }

    /// How many items are left, if they are whole and few enough that counting them pays.
    #[cfg(feature = "serde")]
    #[inline]
    pub(crate) fn count_if_few(&self) -> Option<usize> {
        const FEW: usize = 16;

        let mut rest = self.scope.cursor.rest();
        for count in 0..=FEW {
            if rest.is_empty() {
                return Some(count);
            }
            rest = wire::after_value(rest)?;
        }
        None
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
            Err(error) => Err(self.source.error_in_item(error, rest, index)),
            item => item,
        }
    }

    /// Reads an item that is known to be there into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_into<T: Decode<'de>>(&mut self, place: &mut T) -> Result<(), Error> {
        self.next(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| T::decode_into(input, place),
        )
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
            return self.next(decode);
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
    ) -> Result<T, FieldError<T>> {
        #[cold]
        #[inline(never)]
        fn out_of_line<L, T>(list: &mut L, general: impl FnOnce(&mut L) -> T) -> T {
            general(list)
        }

        if !T::QUICK {
            return general(self).map_err(FieldError::new);
        }
        let item = match self.scope.quick(&[]) {
            Some(item) => item,
            None => {
                // Only a copy escapes to the call, so this list stays in registers.
                let mut copy = Self { ..*self };
                let item = out_of_line(&mut copy, general).map_err(FieldError::new)?;
                self.scope.cursor.catch_up(&copy.scope.cursor);
                item
            }
        };
        self.items += 1;
        Ok(item)
    }

    /// Reads the next of exactly `len` items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn required<T: Decode<'de>>(&mut self, len: usize) -> Result<T, FieldError<T>> {
        self.quick_or(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |list| match list.is_empty() {
                true => Err(list.wrong_length(len)),
                false => list.next(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode(input),
                ),
            },
        )
    }

    /// Like `required`, into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn required_into<T: Decode<'de>>(
        &mut self,
        len: usize,
        place: &mut T,
    ) -> Result<(), Error> {
        if const { needs_drop::<T>() } && !self.is_empty() {
            return self.next_into(place);
        }
        *place = self.required(len)?;
        Ok(())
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

    /// Refuses a list whose items cannot all be found, even if the error of one was dropped.
    #[cfg(feature = "serde")]
    pub(crate) fn check_extents(&self) -> Result<(), Error> {
        count_items(self.source, self.start.rest()).map(drop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrong_length(&self, expected: usize) -> Error {
        wrong_length(self.source, self.start.rest(), expected)
    }

    /// Reads all items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn collect<T: Decode<'de>>(self) -> Result<Vec<T>, Error> {
        let (mut items, budget) = (Vec::new(), ReserveBudget::new(&self.scope));
        self.append_to(&mut items, &budget)?;
        Ok(items)
    }

    /// Reads all items into those that `items` has, and drops or adds the difference.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn collect_into<T: Decode<'de>>(mut self, items: &mut Vec<T>) -> Result<(), Error> {
        let budget = ReserveBudget::new(&self.scope);
        // An item that owns nothing is quicker to write anew.
        if const { needs_drop::<T>() } {
            for item in items.iter_mut() {
                if self.is_empty() {
                    break;
                }
                self.next_into(item)?;
            }
        }
        items.truncate(self.items);
        self.append_to(items, &budget)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn append_to<T: Decode<'de>>(
        mut self,
        items: &mut Vec<T>,
        budget: &ReserveBudget,
    ) -> Result<(), Error> {
        while !self.is_empty() {
            let item = self.quick_or(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |list| {
                    list.next(
                        #[cfg_attr(not(debug_assertions), inline(always))]
                        |input| T::decode(input),
                    )
                },
            )?;
            budget.push(items, item, &mut self.scope);
        }
        Ok(())
    }

    /// Like `collect`, for items whose sizes say little of each other's. `push` adds each to the
    /// vector, which has room, and so can build it in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill<T>(
        mut self,
        push: impl Fn(Decoder<'_, 'de>, &mut Vec<T>) -> Result<(), Error>,
    ) -> Result<Vec<T>, Error> {
        let count = count_at_most(self.scope.cursor.rest(), wire::after_value);
        let mut items = Vec::with_capacity(count);
        let budget = ReserveBudget::new(&self.scope);
        while !self.is_empty() {
            budget.reserve_one(&mut items, &mut self.scope);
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

/// Reads a list as a vector. The loop has a function of its own, and so the registers to itself.
#[inline(never)]
pub(super) fn read<'de, T: Decode<'de>>(input: Decoder<'_, 'de>) -> Result<Vec<T>, Error> {
    input.list()?.collect()
}

#[inline(never)]
pub(super) fn read_into<'de, T: Decode<'de>>(
    input: Decoder<'_, 'de>,
    place: &mut Vec<T>,
) -> Result<(), Error> {
    input.list()?.collect_into(place)
}

#[cold]
#[inline(never)]
fn wrong_length(source: &Source<'_>, list: &[u8], expected: usize) -> Error {
    match count_items(source, list) {
        Ok(found) => Error::wrong_length("a list", expected, found).at(source.offset(list)),
        Err(error) => error,
    }
}

#[cold]
fn count_items(source: &Source<'_>, list: &[u8]) -> Result<usize, Error> {
    let (mut rest, mut count) = (source.value(list)?.1, 0);
    while !rest.is_empty() {
        let head = source.head(rest).map_err(|error| error.in_index(count))?;
        (rest, count) = (&rest[head.len()..], count + 1);
    }
    Ok(count)
}

#[cold]
#[inline(never)]
fn missing_item(source: &Source<'_>, list: &[u8], index: usize, field: &str) -> Error {
    let message = format!("the list ends before item {index}, the field `{field}`");
    Error::new(ErrorKind::WrongLength, message).at(source.offset(list))
}
