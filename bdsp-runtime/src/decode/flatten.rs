//! Flattening without buffering: each part reads the same dictionary again, stepping over the keys
//! of the others by their size.
//!
//! A part is an ordinary `Decode` impl. It is given a scope with no depth left, which sends it down
//! the slow path that every document has anyway, and only there is the overlay looked at. So types
//! that are never flattened pay nothing.

use alloc::format;

use super::overlay::{Claim, Overlay};
use super::{Decode, Decoder, Keys, Scope, Source};
use crate::error::Excerpt;
use crate::wire::{self, Entry};
use crate::{Error, ErrorKind};

/// Reads the flattened fields of a record.
pub struct Parts<'a, 'de> {
    dict: Scope<'de>,
    source: &'a Source<'a>,
    /// Used unless the record is itself a part, of a dictionary that has an overlay already.
    own: Overlay,
}

impl<'a, 'de> Parts<'a, 'de> {
    #[inline]
    pub(super) fn new(dict: Scope<'de>, source: &'a Source<'a>, keys: &'static Keys) -> Self {
        let own = Overlay::new(source.offset(dict.cursor.rest()), dict.depth, keys);
        Self { dict, source, own }
    }

    /// Reads a flattened field. An optional one is `None` if the dictionary has none of its keys.
    pub fn part<T: Decode<'de>>(&self) -> Result<T, Error> {
        self.part_with(T::decode, T::missing)
    }

    /// Like [`part`](Self::part), into `place`.
    pub fn part_into<T: Decode<'de>>(&self, place: &mut T) -> Result<(), Error> {
        let absent = self.part_with(
            |input| T::decode_into(input, place).map(|()| None),
            || T::missing().map(Some),
        )?;
        if let Some(absent) = absent {
            *place = absent;
        }
        Ok(())
    }

    /// Reads a flattened field with `decode`, or takes it from `missing` if it has no keys here.
    pub fn part_with<T>(
        &self,
        mut decode: impl FnMut(Decoder<'_, 'de>) -> Result<T, Error>,
        missing: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        let (source, claims) = (self.part_source()?, self.overlay().claims());
        let result = self.part_scope().read(&source, &mut decode);
        let absent = missing();
        if result.is_ok() && absent.is_none() || !self.is_absent(claims, result.as_ref().err())? {
            return result;
        }
        // What is written as undefined leaves no entries: `()`, or an untagged unit variant.
        absent
            .or_else(|| Scope::undefined().read(&source, decode).ok())
            .map_or(result, Ok)
    }

    /// Checks the keys that no part took, once the outermost record has all its parts.
    #[inline]
    pub fn end(self) -> Result<(), Error> {
        if self.outer().is_some() {
            return Ok(());
        }
        let (source, body) = (self.source, self.body()?);
        let claims = self.own.all_claims();
        // A record checks its own keys for repeats; nothing has checked those of a map or an enum.
        if claims.iter().any(|claim| !matches!(claim, Claim::Keys(_)))
            && let Some(key) = wire::repeated_key(body)
        {
            return Err(source.repeated_key(key));
        }
        match claims.denying(0) {
            Some(_) => self.deny_unclaimed(),
            None => Ok(()),
        }
    }

    /// Refuses a key that no part has taken.
    fn deny_unclaimed(&self) -> Result<(), Error> {
        let (source, overlay) = (self.source, self.overlay());
        let unknown = overlay.skip_claimed(overlay.claims(), source, self.body()?)?;
        if unknown.is_empty() {
            return Ok(());
        }
        let message = format!("unknown key {}", Excerpt(&wire::text_of(unknown)));
        Err(Error::new(ErrorKind::UnknownKey, message).at(source.offset(unknown)))
    }

    #[inline]
    fn part_source(&self) -> Result<Source<'_>, Error> {
        let mut source = self.source.guard_recursion(self.dict.cursor.rest())?;
        source.overlay = Some(self.overlay());
        Ok(source)
    }

    #[inline]
    fn part_scope(&self) -> Scope<'de> {
        Scope {
            depth: 0,
            ..self.dict
        }
    }

    /// Whether the part that was read after the first `claims` found nothing of its own.
    fn is_absent(&self, claims: usize, error: Option<&Error>) -> Result<bool, Error> {
        use ErrorKind::{MissingKey, TypeMismatch, UnknownVariant};

        let is_lack = |error: &Error| {
            error.path().is_empty()
                && matches!(error.kind(), MissingKey | TypeMismatch | UnknownVariant)
        };
        if !error.is_none_or(is_lack) {
            return Ok(false);
        }
        let (overlay, body) = (self.overlay(), self.body()?);
        let before = overlay.unclaimed(claims, self.source, body)?;
        Ok(before == overlay.unclaimed(overlay.claims(), self.source, body)?)
    }

    fn body(&self) -> Result<&'de [u8], Error> {
        Ok(self.source.value(self.dict.cursor.rest())?.1)
    }

    #[inline]
    fn outer(&self) -> Option<&'a Overlay> {
        self.source.overlay_at(self.dict.cursor.rest())
    }

    #[inline]
    fn overlay(&self) -> &Overlay {
        self.outer().unwrap_or(&self.own)
    }
}

/// The keys that a part hides from later ones, by serde's rules.
#[cfg(feature = "serde")]
#[derive(Clone, Copy)]
pub(crate) enum Taken {
    Nothing,
    /// Those that it claimed while it was read.
    Claimed,
    Keys(&'static [&'static str]),
}

/// Flattening by serde's rules, under which several parts may read one key.
#[cfg(feature = "serde")]
impl<'de> Parts<'_, 'de> {
    /// Reads a flattened field with `decode`, and then asks `taken` what that took.
    pub(crate) fn shared_part<T>(
        &self,
        decode: impl FnOnce(Decoder<'_, 'de>) -> Result<T, Error>,
        taken: impl FnOnce() -> Taken,
    ) -> Result<T, Error> {
        let (source, before) = (self.part_source()?, self.overlay().claims());
        let result = self.part_scope().read(&source, decode);
        match self.settle(before, taken()) {
            Err(error) if result.is_ok() => Err(error),
            _ => result,
        }
    }

    /// Leaves of the claims after the first `before` only what is `taken`.
    ///
    /// A part that hides its keys is shown no others, so it has none to deny. Any other is shown all
    /// that are left, and denies them now.
    #[inline]
    fn settle(&self, before: usize, taken: Taken) -> Result<(), Error> {
        let overlay = self.overlay();
        let denying = overlay.all_claims().denying(before);
        let (checked, names) = match (taken, denying) {
            (Taken::Claimed, None) => return Ok(()),
            (Taken::Claimed, Some(keys)) => (Ok(()), Some(keys.names)),
            (Taken::Keys(names), _) => (Ok(()), Some(names)),
            (Taken::Nothing, None) => (Ok(()), None),
            (Taken::Nothing, Some(_)) => (self.deny_unclaimed(), None),
        };
        overlay.truncate(before);
        if let Some(names) = names {
            overlay.claim(Claim::Names(names));
        }
        checked
    }
}

impl Overlay {
    /// Whether a claim so far may name one of `keys`, in a dictionary with this `body`.
    pub(super) fn overlaps(&self, keys: &Keys, source: &Source<'_>, body: &[u8]) -> bool {
        let is_own = |key: &[u8]| keys.has(key);
        self.all_claims().iter().any(|claim| match *claim {
            Claim::Keys(earlier) => earlier.names.iter().any(|name| is_own(name.as_bytes())),
            #[cfg(feature = "serde")]
            Claim::Names(names) => names.iter().any(|name| is_own(name.as_bytes())),
            Claim::Entry(offset) => body
                .get(offset.wrapping_sub(source.offset(body))..)
                .and_then(Entry::first)
                .is_some_and(|entry| is_own(entry.key)),
            Claim::All => false,
        })
    }

    /// `rest`, from the first entry that none of the first `claims` takes.
    #[inline(never)]
    pub(super) fn skip_claimed<'de>(
        &self,
        claims: usize,
        source: &Source<'_>,
        mut rest: &'de [u8],
    ) -> Result<&'de [u8], Error> {
        let all = self.all_claims();
        while !rest.is_empty() {
            let entry = source.entry(rest)?;
            let takes = |claim: &Claim| claim.takes(entry.key, source.offset(rest));
            if !all.iter().take(claims).any(takes) {
                break;
            }
            rest = entry.after;
        }
        Ok(rest)
    }

    /// How many entries of `body` none of the first `claims` takes.
    fn unclaimed(
        &self,
        claims: usize,
        source: &Source<'_>,
        mut body: &[u8],
    ) -> Result<usize, Error> {
        let mut count = 0;
        loop {
            body = self.skip_claimed(claims, source, body)?;
            if body.is_empty() {
                return Ok(count);
            }
            (body, count) = (source.entry(body)?.after, count + 1);
        }
    }
}
