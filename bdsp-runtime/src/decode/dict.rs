//! A dictionary while it is being read.

use alloc::vec::Vec;

use super::overlay::{Claim, Overlay};
use super::reserve::{ReserveBudget, count_at_most};
use super::{Decode, Decoder, Opened, Scope, Source};
use crate::wire::{Entry, magic};
use crate::{Error, Kind};

/// A dictionary that is being read, from [`Decoder::dict`]. Values that are not read are skipped.
///
/// An error is that of the value, with its key added to the path. After one, the value may be read
/// again as another type, or the next key asked for. Keys are not checked for repeats.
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

impl<'a, 'de> Decoder<'a, 'de> {
    /// Opens the value as a dictionary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn dict(self) -> Result<DictDecoder<'a, 'de>, Error> {
        let source = self.source;
        Ok(DictDecoder::new(self.open(Kind::Dict)?, source))
    }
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
        if (self.at_value || self.part.is_some())
            && let Err(error) = self.seek_key()
        {
            return Err(self.abandon(error));
        }
        self.from_key = self.scope.cursor.rest();
        match self.from_key.first() {
            None => return Ok(None),
            Some(first) if first & !magic::WIDTH == magic::STRING => {}
            Some(_) => return Err(self.fail_key(self.source.refuse_key(self.from_key))),
        }
        match self.scope.read(self.source, decode) {
            Ok(key) => {
                self.at_value = true;
                Ok(Some(key))
            }
            Err(error) => Err(self.fail_key(error)),
        }
    }

    /// Steps over a value that was not read, and over the entries of other flattened parts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek_key(&mut self) -> Result<(), Error> {
        if self.at_value {
            self.value_with(|input| input.skip())?;
        }
        if let Some((overlay, claims)) = self.part {
            let rest = self.scope.cursor.rest();
            let unclaimed = overlay.skip_claimed(claims, self.source, rest)?;
            self.scope.cursor.skip(rest.len() - unclaimed.len());
        }
        Ok(())
    }

    /// Steps over a key that failed, so that its value is not taken for the next key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fail_key(&mut self, error: Error) -> Error {
        self.scope.skip_failed();
        self.at_value = !self.scope.cursor.is_empty();
        error.at(self.source.offset(self.from_key))
    }

    /// Ends a dictionary in which the next key cannot be found, so that asking again cannot loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn abandon(&mut self, error: Error) -> Error {
        self.scope.cursor.skip(usize::MAX);
        self.at_value = false;
        error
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
            Err(error) => Err(self.source.error_in_key(error, rest, self.from_key)),
            value => {
                self.at_value = false;
                value
            }
        }
    }

    /// A decoder at the same place, to look ahead with.
    #[inline]
    pub(crate) fn fork(&self) -> Self {
        Self { ..*self }
    }

    /// How many bytes of entries are left.
    #[inline]
    pub(crate) fn bytes_left(&self) -> usize {
        self.scope.cursor.rest().len()
    }

    /// The error for a last key that the map being read has already.
    pub(crate) fn repeated_key(&self) -> Error {
        self.source.repeated_key(self.from_key)
    }

    /// Reads all entries, as `ListDecoder::fill` reads items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill<T>(
        mut self,
        push: impl Fn(&str, Decoder<'_, 'de>, &mut Vec<T>) -> Result<(), Error>,
    ) -> Result<Vec<T>, Error> {
        let count = count_at_most(
            self.scope.cursor.rest(),
            #[inline(always)]
            |body| Some(Entry::first(body)?.after),
        );
        let mut entries = Vec::with_capacity(count);
        let budget = ReserveBudget::new(&self.scope);
        while let Some(key) = self.key_with(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |input| input.string(),
        )? {
            budget.reserve_one(&mut entries, &mut self.scope);
            self.value_with(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |input| push(key, input, &mut entries),
            )?;
        }
        Ok(entries)
    }
}
