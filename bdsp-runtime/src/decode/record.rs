//! What a derived decoder reads the fields of a dictionary with.

use core::mem::needs_drop;

use super::flatten::Parts;
use super::index::{Found, Positions, Search, missing_key};
use super::keys::KeySource;
use super::quick::FieldError;
use super::{Cursor, Decode, Decoder, Index, Scope, Source, Width, cold_with, unlikely};
use crate::{Error, Internal, Kind};

/// Reads the fields of a dictionary, which are asked for in declared order.
///
/// A key is given encoded, with its magic and size, so that expecting it is one compare. At the first that
/// is not where it is expected, the [`Index`] finds the rest.
pub struct RecordReader<'a, 'de> {
    /// On just the dictionary.
    start: Cursor<'de>,
    scope: Scope<'de>,
    source: &'a Source<'a>,
    index: &'a dyn Search,
    positions: &'a Positions,
    fields: usize,
}

impl<'a, 'de> RecordReader<'a, 'de> {
    /// Opens the dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open<K: KeySource<N>, const N: usize>(
        input: Decoder<'a, 'de>,
        index: &'a Index<K, N>,
    ) -> Result<Self, Error> {
        Self::open_any(input, index, &index.positions, index.keys.get().width)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_any(
        input: Decoder<'a, 'de>,
        index: &'a dyn Search,
        positions: &'a Positions,
        width: Width,
    ) -> Result<Self, Error> {
        let source = input.source;
        let mut dict = input.open_as(Kind::Dict, width)?;
        if let Some(overlay) = dict.overlay {
            let mut body = dict.body.cursor;
            index.join(overlay, source, &mut body);
            dict.body.cursor.catch_up(&body);
        }
        Ok(Self {
            start: dict.start.up_to_end_of(&dict.body.cursor),
            scope: dict.body,
            source,
            index,
            positions,
            fields: 0,
        })
    }

    /// Reads the next field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Decode<'de>>(&mut self, key: &[u8]) -> Result<T, FieldError<T>> {
        self.own_field(key, T::missing)
    }

    /// Reads the next field, which has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        default: impl FnOnce() -> T,
    ) -> Result<T, FieldError<T>> {
        self.own_field(key, || Some(default()))
    }

    /// Like [`field`](Self::field), into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_into<T: Decode<'de>>(&mut self, key: &[u8], place: &mut T) -> Result<(), Error> {
        self.own_field_into(key, place, T::missing)
    }

    /// Like [`field_or`](Self::field_or), into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or_into<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        place: &mut T,
        default: impl FnOnce() -> T,
    ) -> Result<(), Error> {
        self.own_field_into(key, place, || Some(default()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_field_into<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        place: &mut T,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<(), Error> {
        if const { !needs_drop::<T>() } {
            *place = self.own_field(key, missing)?;
            return Ok(());
        }
        if !self.find(key)? {
            *place = self.absent(key, missing)?;
            return Ok(());
        }
        own_value::<T, ()>(
            &mut self.scope,
            self.source,
            key,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| T::decode_field_into(input, place, Internal),
        )
    }

    /// Reads the next field with its type's own decoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_field<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, FieldError<T>> {
        if !T::QUICK {
            if !self.find(key).map_err(FieldError::new)? {
                return self.absent(key, missing);
            }
            return own_value::<T, T>(
                &mut self.scope,
                self.source,
                key,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |input| T::decode_field(input, Internal),
            )
            .map_err(FieldError::new);
        }
        self.fields += 1;
        if let Some(value) = self.scope.quick(key) {
            return Ok(value);
        }
        if !self.seek().map_err(FieldError::new)? {
            return self.absent(key, missing);
        }
        // An optional number takes too much code to have it twice.
        if !T::is_option(Internal)
            && let Some(value) = self.scope.quick(&[])
        {
            return Ok(value);
        }
        // Only a copy escapes to the call, so this reader stays in registers.
        let mut copy = self.scope;
        let value = unusual_value(&mut copy, self.source, key).map_err(FieldError::new)?;
        self.scope.cursor.catch_up(&copy.cursor);
        Ok(value)
    }

    /// Reads the next field with `decode`, or takes it from `missing` if its key is not there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with<T>(
        &mut self,
        key: &[u8],
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        if !self.find(key)? {
            return Ok(self.absent(key, missing)?);
        }
        value(&mut self.scope, self.source, key, decode)
    }

    /// Moves to the value of the next field, unless it is missing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&mut self, key: &[u8]) -> Result<bool, Error> {
        self.fields += 1;
        Ok(self.scope.cursor.key(key).is_some() || self.seek()?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn absent<T>(
        &self,
        key: &[u8],
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, FieldError<T>> {
        match missing() {
            Some(value) => Ok(value),
            None => Err(FieldError::new(missing_key(
                self.source,
                self.start.rest(),
                key,
            ))),
        }
    }

    /// Steps over the next field: the tag, which chose this variant.
    #[inline]
    pub fn tag(&mut self, key: &[u8]) -> Result<(), Error> {
        self.field_with(key, |input| input.skip(), || None)
    }

    /// Begins reading flattened fields from this dictionary.
    #[inline]
    pub fn parts(&mut self) -> Parts<'a, 'de> {
        let dict = Scope {
            cursor: self.start,
            depth: self.scope.depth + 1,
            ..self.scope
        };
        Parts::new(dict, self.source, self.index.as_part())
    }

    /// Checks what follows the fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self) -> Result<(), Error> {
        self.finish(())
    }

    /// Like `end`, and gives `value` back, which can so be built in its final place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<T>(self, value: T) -> Result<T, Error> {
        let rest = self.scope.cursor.rest();
        if rest.is_empty() || self.positions.is_filled() {
            return Ok(value);
        }
        let (value, outcome) = cold_with(
            value,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.index.scan(self.source, rest, self.fields),
        );
        outcome.map(|_| value)
    }

    /// Moves to the value of the current field, wherever it is. The cursor is then still between
    /// entries after each field, so a key that does come next is still found by one compare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self) -> Result<bool, Error> {
        unlikely();
        let field = self.fields - 1;
        let mut found = Found::to_end(self.positions.known(field));
        if found.left() == 0 {
            let dict = self.start.rest();
            let read = self
                .scope
                .cursor
                .rest()
                .as_ptr()
                .addr()
                .wrapping_sub(dict.as_ptr().addr());
            found = self.index.seek(self.source, dict, read, field)?;
        }
        let Some(cursor) = self.start.tail(found.left(), found.after()) else {
            return Ok(false);
        };
        self.scope.cursor = cursor;
        Ok(true)
    }
}

/// Reads the value under `key`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn value<'de, T>(
    scope: &mut Scope<'de>,
    source: &Source<'_>,
    key: &[u8],
    decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
) -> Result<T, Error> {
    let rest = scope.cursor.rest();
    match scope.read(source, decode) {
        Err(error) => Err(source.error_in_key(error, rest, key)),
        value => value,
    }
}

/// Like `value`, where `decode` is a method of `T`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn own_value<'de, T: Decode<'de>, R>(
    scope: &mut Scope<'de>,
    source: &Source<'_>,
    key: &[u8],
    decode: impl FnOnce(Decoder<'_, 'de>) -> Result<R, Error>,
) -> Result<R, Error> {
    if !T::always_reads(Internal) {
        return value(scope, source, key, decode);
    }
    let rest = scope.cursor.rest();
    match scope.run_on_copy(source, decode) {
        Err(error) => Err(source.error_in_key(error, rest, key)),
        value => value,
    }
}

#[cold]
#[inline(never)]
fn unusual_value<'de, T: Decode<'de>>(
    scope: &mut Scope<'de>,
    source: &Source<'_>,
    key: &[u8],
) -> Result<T, Error> {
    value(scope, source, key, |input| T::decode_field(input, Internal))
}
