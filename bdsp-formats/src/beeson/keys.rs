//! The keys of an object: sorted, never repeated, and joined into one text.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::HashSet;
use std::ops::RangeInclusive;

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

/// Sorts many objects. Those of one struct all need the same order, which is much quicker to check than to find.
#[derive(Default)]
pub(super) struct Sorter {
    /// For each number of entries, the order that last sorted so many.
    orders: Vec<Vec<u8>>,
}

impl Sorter {
    /// Fewer entries are sorted at once, and more are a map's.
    const REMEMBERED: RangeInclusive<usize> = 8..=256;

    /// [`sort_unique`] for the entries from `first` on.
    pub(super) fn sort_unique<T: Copy>(
        &mut self,
        entries: &mut Vec<T>,
        first: usize,
        key: impl Fn(&T) -> &[u8],
    ) -> Result<(), Error> {
        let count = entries.len() - first;
        if !Self::REMEMBERED.contains(&count) {
            return sort_unique(&mut entries[first..], key);
        }
        if self.orders.len() <= count {
            self.orders.resize(count + 1, Vec::new());
        }
        let order = &mut self.orders[count];
        let key_at = |index: u8| key(&entries[first + usize::from(index)]);
        let ascends = |&left: &u8, &right: &u8| key_order(key_at(left), key_at(right)).is_lt();
        if order.is_empty() || !order.is_sorted_by(ascends) {
            let indexed = |index| (key_at(index as u8), index as u8);
            let mut keys: Vec<_> = (0..count).map(indexed).collect();
            sort_unique(&mut keys, |(key, _)| key)?;
            *order = keys.iter().map(|&(_, index)| index).collect();
        }
        entries.extend_from_within(first..);
        let (sorted, unsorted) = entries[first..].split_at_mut(count);
        for (entry, &index) in sorted.iter_mut().zip(&*order) {
            *entry = unsorted[usize::from(index)];
        }
        entries.truncate(first + count);
        Ok(())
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
    use super::{Sorter, key_order};

    #[test]
    fn a_remembered_order_is_used_only_where_it_sorts() {
        let mut sorter = Sorter::default();
        for count in [7, 8, 9, 256, 257] {
            let sorted: Vec<_> = (0..count).map(|key| format!("{key:03}")).collect();
            for turn in [0, 3, 3, 5] {
                let mut keys = vec!["outer"];
                keys.extend(sorted.iter().map(String::as_str));
                keys[1..].rotate_left(turn);
                let mut repeating = keys.clone();
                sorter
                    .sort_unique(&mut keys, 1, |key| key.as_bytes())
                    .unwrap();
                assert!(keys[0] == "outer" && keys[1..] == sorted);

                repeating[1] = repeating[2];
                assert!(
                    sorter
                        .sort_unique(&mut repeating, 1, |key| key.as_bytes())
                        .is_err()
                );
            }
        }
    }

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
