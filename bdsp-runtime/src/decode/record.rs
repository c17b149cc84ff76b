//! What a derived decoder reads its fields with.

use super::index::{Places, Search, missing_key};
use super::keys::KeySource;
use super::overlay::{Claim, Parts};
use super::quick::Beside;
use super::{Cursor, Decode, Decoder, Index, ListDecoder, Scope, Source, Width, holding, unlikely};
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
    index: &'a dyn Search,
    places: &'a Places,
    fields: usize,
}

impl<'a, 'de> RecordReader<'a, 'de> {
    /// Opens the dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open<K: KeySource<N>, const N: usize>(
        input: Decoder<'a, 'de>,
        index: &'a Index<K, N>,
    ) -> Result<Self, Error> {
        Self::open_any(input, index, &index.places, index.keys.get().width)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_any(
        input: Decoder<'a, 'de>,
        index: &'a dyn Search,
        places: &'a Places,
        width: Width,
    ) -> Result<Self, Error> {
        let source = input.source;
        let dict = input.open_as(Kind::Dict, width)?;
        if let Some(overlay) = dict.overlay {
            overlay.claim(Claim::Keys(index.as_part()));
        }
        Ok(Self {
            start: dict.start,
            scope: dict.body,
            source,
            index,
            places,
            fields: 0,
        })
    }

    /// Reads the next field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<T: Decode<'de>>(&mut self, key: &[u8]) -> Result<T, Beside<T>> {
        self.own_field(key, T::missing)
    }

    /// Reads the next field, which has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        default: impl FnOnce() -> T,
    ) -> Result<T, Beside<T>> {
        self.own_field(key, || Some(default()))
    }

    /// Reads the next field with its type's own decoder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_field<T: Decode<'de>>(
        &mut self,
        key: &[u8],
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Beside<T>> {
        if !T::QUICK {
            return self
                .field_with(
                    key,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode_field(input, Internal),
                    missing,
                )
                .map_err(Beside::new);
        }
        self.fields += 1;
        if let Some(value) = self.scope.quick(key) {
            return Ok(value);
        }
        if !self.seek().map_err(Beside::new)? {
            return self.absent(key, missing);
        }
        if let Some(value) = self.scope.quick(&[]) {
            return Ok(value);
        }
        // Only a copy escapes to the call, so this reader stays in registers.
        let mut copy = self.scope;
        let value = unusual_value(&mut copy, self.source, key).map_err(Beside::new)?;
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
        self.fields += 1;
        if self.scope.cursor.key(key).is_none() && !self.seek()? {
            return Ok(self.absent(key, missing)?);
        }
        value(&mut self.scope, self.source, key, decode)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn absent<T>(&self, key: &[u8], missing: impl FnOnce() -> Option<T>) -> Result<T, Beside<T>> {
        match missing() {
            Some(value) => Ok(value),
            None => Err(Beside::new(missing_key(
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
        if rest.is_empty() || self.places.is_filled() {
            return Ok(value);
        }
        let (value, outcome) = holding(
            value,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.index.seek(self.source, rest, self.fields),
        );
        outcome.map(|_| value)
    }

    /// Moves to the value of the current field, wherever it is. The cursor is then still between
    /// entries after each field, so a key that does come next is still found by one compare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self) -> Result<bool, Error> {
        unlikely();
        let field = self.fields - 1;
        let left = match self.places.known(field) {
            0 => self
                .index
                .seek(self.source, self.scope.cursor.rest(), field)?,
            left => left,
        };
        let Some(cursor) = self.scope.cursor.rewound(&self.start, left) else {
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
        Err(error) => Err(source.blame_key(error, rest, key)),
        // Not worth code in every field of a release build, where the value is taken
        // for the next key.
        #[cfg(debug_assertions)]
        Ok(_) if scope.cursor.rest().len() == rest.len() => {
            Err(source.blame_key(super::unread(), rest, key))
        }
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

    /// Like `end`, and gives `value` back, which can so be built in its final place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<T>(self, value: T) -> Result<T, Error> {
        if self.0.is_empty() {
            return Ok(value);
        }
        let (value, outcome) = holding(
            value,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.end(),
        );
        outcome.map(|()| value)
    }
}
