//! The keys of an object: sorted, never repeated, and joined into one text.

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

/// The keys of a table, in its order. An array has none.
#[derive(Default)]
pub(super) struct Keys {
    joined: String,
    ends: Vec<usize>,
}

impl Keys {
    /// Cuts `joined`, which starts at `offset` in the file, by the lengths of its keys. Those count bytes if they add
    /// up as bytes, and else UTF-16 units, as JavaScript writes them.
    pub(super) fn split(joined: &str, mut lens: Vec<usize>, offset: usize) -> Result<Self, Error> {
        let mismatch = || malformed("the keys do not match their lengths", offset);
        let in_bytes = lens.iter().sum::<usize>() == joined.len();
        let (mut end, mut previous, mut is_sorted) = (0, None, true);
        for len in &mut lens {
            let rest = &joined[end..];
            let key = if in_bytes {
                rest.get(..*len)
            } else {
                utf16_prefix(rest, *len)
            };
            let key = key.ok_or_else(mismatch)?;
            is_sorted &= previous.is_none_or(|previous| key_order(previous, key).is_lt());
            (end, previous) = (end + key.len(), Some(key));
            *len = end;
        }
        if end != joined.len() {
            return Err(mismatch());
        }
        let keys = Self {
            joined: joined.to_owned(),
            ends: lens,
        };
        if !is_sorted {
            keys.check_unique(offset)?;
        }
        Ok(keys)
    }

    pub(super) fn push(&mut self, key: &str) {
        self.joined.push_str(key);
        self.ends.push(self.joined.len());
    }

    pub(super) fn joined(&self) -> &str {
        &self.joined
    }

    /// The key of the item at `index`, which is empty in an array.
    #[inline]
    pub(super) fn get(&self, index: usize) -> &str {
        let end = self.ends.get(index);
        end.map_or("", |&end| &self.joined[self.start(index)..end])
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    fn check_unique(&self, offset: usize) -> Result<(), Error> {
        let mut seen = HashSet::new();
        match self.iter().enumerate().find(|(_, key)| !seen.insert(*key)) {
            Some((index, key)) => {
                Err(malformed(REPEATED_KEY, offset + self.start(index)).in_key(key))
            }
            None => Ok(()),
        }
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
