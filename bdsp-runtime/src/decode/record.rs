//! What a derived decoder reads its fields with.

use super::index::missing_key;
use super::overlay::{Claim, Parts};
use super::quick::Beside;
use super::{Cursor, Decode, Decoder, Index, ListDecoder, Scope, Source, Width, unlikely};
use crate::{Error, Internal, Kind};

/// Reads the fields of a dictionary, which are asked for in declared order.
///
/// A key is given as its whole string value, so that expecting it is one compare. At the first that
/// is not where it is expected, the [`Index`] finds the rest.
pub struct RecordReader<'a, 'de> {
    /// On the dictionary's magic.
    start: Cursor<'de>,
    scope: Scope<'de>,
    source: &'a Source<'a>,
    index: &'a mut Index,
    fields: usize,
}

impl<'a, 'de> RecordReader<'a, 'de> {
    /// Opens the dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(input: Decoder<'a, 'de>, index: &'a mut Index) -> Result<Self, Error> {
        let source = input.source;
        let dict = input.open_as(Kind::Dict, index.width())?;
        if let Some(overlay) = dict.overlay {
            overlay.claim(Claim::Keys(index.as_part()));
        }
        Ok(Self {
            start: dict.start,
            scope: dict.body,
            source,
            index,
            fields: 0,
        })
    }

    /// Reads the next field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Decode<'de>>(&mut self, key: &[u8]) -> Result<T, Beside<T>> {
        if !T::QUICK {
            return self
                .field_with(
                    key,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode_field(input, Internal),
                    T::missing,
                )
                .map_err(Beside::new);
        }
        if let Some(value) = self.scope.quick(key) {
            self.fields += 1;
            return Ok(value);
        }

        unlikely();
        if let Some(cursor) = self.locate(self.index.known(self.fields))
            && let Some(value) = (Scope {
                cursor,
                ..self.scope
            })
            .quick(&[])
        {
            self.fields += 1;
            return Ok(value);
        }
        // Only a copy escapes to the call, so this reader stays in registers.
        let mut copy = RecordReader {
            index: &mut *self.index,
            ..*self
        };
        let value = copy.unusual_field(key).map_err(Beside::new)?;
        self.scope.cursor.catch_up(&copy.scope.cursor);
        self.fields += 1;
        Ok(value)
    }

    #[cold]
    #[inline(never)]
    fn unusual_field<T: Decode<'de>>(&mut self, key: &[u8]) -> Result<T, Error> {
        self.fields += 1;
        let is_there = self.seek()?;
        if is_there && let Some(value) = self.scope.quick(&[]) {
            return Ok(value);
        }
        self.value(
            is_there,
            key,
            |input| T::decode_field(input, Internal),
            T::missing,
        )
    }

    /// Reads the next field, which has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        default: impl FnOnce() -> T,
    ) -> Result<T, Error> {
        self.field_with(
            key,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| T::decode_field(input, Internal),
            || Some(default()),
        )
    }

    /// Reads the next field with `decode`, or takes it from `missing` if its key is not there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with<T>(
        &mut self,
        key: &[u8],
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        self.fields += 1;
        let is_there = self.scope.cursor.key(key).is_some() || self.seek()?;
        self.value(is_there, key, decode, missing)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<T>(
        &mut self,
        is_there: bool,
        key: &[u8],
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        if !is_there {
            return match missing() {
                Some(value) => Ok(value),
                None => Err(missing_key(self.source, self.start.rest(), key)),
            };
        }
        let rest = self.scope.cursor.rest();
        match self.scope.read(self.source, decode) {
            Err(error) => Err(self.source.blame_key(error, rest, key)),
            // Not worth code in every field of a release build, where the value is taken
            // for the next key.
            #[cfg(debug_assertions)]
            Ok(_) if self.scope.cursor.rest().len() == rest.len() => {
                Err(self.source.blame_key(super::unread(), rest, key))
            }
            value => value,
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
        if self.scope.cursor.is_empty() {
            return Ok(());
        }
        unlikely();
        if !self.index.is_filled() {
            self.index
                .seek(self.source, &{ self.scope.cursor }, self.fields)?;
        }
        Ok(())
    }

    /// Moves to the value of the current field, wherever it is. The cursor is then still between
    /// entries after each field, so a key that does come next is still found by one compare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self) -> Result<bool, Error> {
        unlikely();
        let field = self.fields - 1;
        let left = match self.index.known(field) {
            0 => self
                .index
                .seek(self.source, &{ self.scope.cursor }, field)?,
            left => left,
        };
        let found = self.locate(left);
        self.scope.cursor = found.unwrap_or(self.scope.cursor);
        Ok(found.is_some())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn locate(&self, left: u32) -> Option<Cursor<'de>> {
        self.scope.cursor.rewound(&self.start, left)
    }
}

/// Reads the fields of a list, by position. Dropping it skips any further items.
pub struct TupleReader<'a, 'de>(ListDecoder<'a, 'de>);

impl<'a, 'de> TupleReader<'a, 'de> {
    /// Opens the list, which is to have this many fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(input: Decoder<'a, 'de>, fields: usize) -> Result<Self, Error> {
        let (source, width) = (input.source, Width::of_record(fields, 0));
        Ok(Self(ListDecoder::new(
            input.open_as(Kind::List, width)?,
            source,
        )))
    }

    /// Reads the next field. Its name is for errors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Decode<'de>>(&mut self, name: &str) -> Result<T, Beside<T>> {
        self.0.quick_or(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |list| {
                list.next_or(
                    name,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode(input),
                    T::missing,
                )
            },
        )
    }

    /// Reads the next field, which has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Decode<'de>>(
        &mut self,
        name: &str,
        default: impl FnOnce() -> T,
    ) -> Result<T, Error> {
        self.field_with(
            name,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| T::decode(input),
            || Some(default()),
        )
    }

    /// Reads the next field, which may not be missing even if it is optional.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T: Decode<'de>>(&mut self, name: &str) -> Result<T, Beside<T>> {
        self.0.quick_or(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |list| {
                list.next_or(
                    name,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode(input),
                    || None,
                )
            },
        )
    }

    /// Reads the next field with `decode`, or takes it from `missing` if the list has ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_with<T>(
        &mut self,
        name: &str,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        self.0.next_or(name, decode, missing)
    }

    /// Refuses any further items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self) -> Result<(), Error> {
        self.0.end()
    }
}
