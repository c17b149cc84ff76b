//! The keys of an object: sorted, never repeated, and joined into one text.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::HashSet;

use super::layout::malformed;
use crate::{Error, ErrorKind};

pub(super) const REPEATED_KEY: &str = "a BeeSon object cannot repeat a key";

/// Orders two UTF-8 keys by their UTF-16 code units, as JavaScript sorts.
#[inline]
pub(super) fn key_order(left: impl AsRef<[u8]>, right: impl AsRef<[u8]>) -> Ordering {
    let (left, right) = (left.as_ref(), right.as_ref());
    match left.iter().zip(right).find(|(left, right)| left != right) {
        None => left.len().cmp(&right.len()),
        // The one difference from the order of bytes: U+E000 to U+FFFF come after surrogate pairs.
        Some((0xee..=0xef, 0xf0..)) => Ordering::Greater,
        Some((0xf0.., 0xee..=0xef)) => Ordering::Less,
        Some((left, right)) => left.cmp(right),
    }
}

/// Sorts the entries of an object as a file does, and refuses a repeated key.
pub(super) fn sort_unique<T>(entries: &mut [T], key: impl Fn(&T) -> &[u8]) -> Result<(), Error> {
    if entries.is_sorted_by(|left, right| key_order(key(left), key(right)).is_lt()) {
        return Ok(());
    }
    entries.sort_unstable_by(|left, right| key_order(key(left), key(right)));
    let mut pairs = entries.windows(2);
    match pairs.find(|pair| key_order(key(&pair[0]), key(&pair[1])).is_eq()) {
        Some(pair) => Err(Error::new(ErrorKind::Unsupported, REPEATED_KEY)
            .in_key(&String::from_utf8_lossy(key(&pair[0])))),
        None => Ok(()),
    }
}

/// The keys of a table that is being read, joined as they are in the file.
#[derive(Clone, Default)]
pub(super) struct Keys<'a> {
    pub(super) joined: Cow<'a, str>,
    /// Whether their lengths count UTF-16 units, as JavaScript writes them, and not bytes.
    in_utf16: bool,
}

impl<'a> Keys<'a> {
    /// Checks that `joined`, which starts at `offset` in the file, is distinct keys of these lengths.
    pub(super) fn new(
        joined: Cow<'a, str>,
        lens: impl Iterator<Item = usize> + Clone,
        offset: usize,
    ) -> Result<Self, Error> {
        let in_utf16 = lens.clone().sum::<usize>() != joined.len();
        let keys = Self { joined, in_utf16 };
        let mismatch = || malformed("the keys do not match their lengths", offset);
        let (mut start, mut previous, mut is_sorted) = (0, None, true);
        for len in lens.clone() {
            let key = keys.at(start, len).ok_or_else(mismatch)?;
            is_sorted &= previous.is_none_or(|previous| key_order(previous, key).is_lt());
            (start, previous) = (start + key.len(), Some(key));
        }
        if start != keys.joined.len() {
            return Err(mismatch());
        }
        if !is_sorted {
            keys.check_unique(lens, offset)?;
        }
        Ok(keys)
    }

    /// The key that begins at byte `start`, and has this length in its table.
    #[inline(always)]
    pub(super) fn at(&self, start: usize, len: usize) -> Option<&str> {
        match self.in_utf16 {
            true => utf16_prefix(&self.joined[start..], len),
            false => self.joined.get(start..start + len),
        }
    }

    pub(super) fn into_owned(self) -> Keys<'static> {
        Keys {
            joined: self.joined.into_owned().into(),
            in_utf16: self.in_utf16,
        }
    }

    fn check_unique(&self, lens: impl Iterator<Item = usize>, offset: usize) -> Result<(), Error> {
        let (mut seen, mut start) = (HashSet::new(), 0);
        for len in lens {
            let key = self.at(start, len).unwrap_or_default();
            if !seen.insert(key) {
                return Err(malformed(REPEATED_KEY, offset + start).in_key(key));
            }
            start += key.len();
        }
        Ok(())
    }
}

/// The start of `text` that is `units` long in UTF-16.
fn utf16_prefix(text: &str, mut units: usize) -> Option<&str> {
    let mut rest = text.chars();
    while units > 0 {
        units = units.checked_sub(rest.next()?.len_utf16())?;
    }
    text.strip_suffix(rest.as_str())
}

#[cfg(test)]
mod tests {
    use super::key_order;

    #[test]
    fn keys_are_ordered_as_their_utf16_is() {
        let letters = "\0a\u{7f}\u{80}\u{7ff}\u{800}\u{d7ff}\u{e000}\u{ffff}\u{10000}\u{10ffff}";
        let mut keys = vec![String::new()];
        for first in letters.chars() {
            keys.push(first.into());
            keys.extend(letters.chars().map(|second| format!("{first}{second}")));
        }
        for left in &keys {
            for right in &keys {
                let expected = left.encode_utf16().cmp(right.encode_utf16());
                assert_eq!(key_order(left, right), expected, "{left:?}, {right:?}");
            }
        }
    }
}
