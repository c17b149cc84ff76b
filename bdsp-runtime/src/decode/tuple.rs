//! What a derived decoder reads the fields of a list with.

use core::mem::needs_drop;

use super::quick::FieldError;
use super::{Decode, Decoder, ListDecoder, Width, cold_with};
use crate::{Error, Kind};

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
    pub fn field<T: Decode<'de>>(&mut self, name: &str) -> Result<T, FieldError<T>> {
        self.own_field(name, T::missing)
    }

    /// Reads the next field, which has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or<T: Decode<'de>>(
        &mut self,
        name: &str,
        default: impl FnOnce() -> T,
    ) -> Result<T, Error> {
        Ok(self.own_field(name, || Some(default()))?)
    }

    /// Reads the next field, which may not be missing even if it is optional.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T: Decode<'de>>(&mut self, name: &str) -> Result<T, FieldError<T>> {
        self.own_field(name, || None)
    }

    /// Like [`field`](Self::field), into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_into<T: Decode<'de>>(&mut self, name: &str, place: &mut T) -> Result<(), Error> {
        self.own_field_into(name, place, T::missing)
    }

    /// Like [`field_or`](Self::field_or), into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_or_into<T: Decode<'de>>(
        &mut self,
        name: &str,
        place: &mut T,
        default: impl FnOnce() -> T,
    ) -> Result<(), Error> {
        self.own_field_into(name, place, || Some(default()))
    }

    /// Like [`required`](Self::required), into `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required_into<T: Decode<'de>>(
        &mut self,
        name: &str,
        place: &mut T,
    ) -> Result<(), Error> {
        self.own_field_into(name, place, || None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_field_into<T: Decode<'de>>(
        &mut self,
        name: &str,
        place: &mut T,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<(), Error> {
        if const { needs_drop::<T>() } && !self.0.is_empty() {
            return self.0.next_into(place);
        }
        *place = self.own_field(name, missing)?;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_field<T: Decode<'de>>(
        &mut self,
        name: &str,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, FieldError<T>> {
        self.0.quick_or(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |list| {
                list.next_or(
                    name,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |input| T::decode(input),
                    missing,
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
        let (value, outcome) = cold_with(
            value,
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.end(),
        );
        outcome.map(|()| value)
    }
}
