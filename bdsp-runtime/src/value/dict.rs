use alloc::{boxed::Box, string::String, vec, vec::Vec};
use core::{fmt, slice};

use super::Value;

/// The entries of a dictionary, in order. Keys may repeat, as they may on the wire.
///
/// Looking a key up takes time in proportion to the entries. For many look-ups, decode into a
/// `HashMap<String, Value>` instead.
///
/// ```
/// let mut dict = bdsp_runtime::Dict::new();
/// dict.insert("id", 13);
/// dict.insert("title", "test");
/// assert_eq!(dict.iter().map(|(key, _)| key).collect::<Vec<_>>(), ["id", "title"]);
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct Dict(pub(super) Vec<(Key, Value)>);

impl Dict {
    /// A dictionary with no entries.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// How many entries there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first value under `key`.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.position(key).map(|index| &self.0[index].1)
    }

    /// The first value under `key`, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.position(key).map(|index| &mut self.0[index].1)
    }

    /// Replaces and returns the first value under `key`, or adds an entry at the end.
    pub fn insert(&mut self, key: impl AsRef<str>, value: impl Into<Value>) -> Option<Value> {
        if let Some(old) = self.get_mut(key.as_ref()) {
            return Some(core::mem::replace(old, value.into()));
        }
        self.push(key, value);
        None
    }

    /// Adds an entry at the end, without looking whether the key is there already.
    pub fn push(&mut self, key: impl AsRef<str>, value: impl Into<Value>) {
        self.0.push((Key::new(key.as_ref()), value.into()));
    }

    /// Takes out the first entry under `key`. The others keep their order.
    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.position(key).map(|index| self.0.remove(index).1)
    }

    /// The entries, in order.
    pub fn iter(&self) -> DictIter<'_> {
        DictIter(self.0.iter())
    }

    fn position(&self, key: &str) -> Option<usize> {
        self.0
            .iter()
            .position(|(own, _)| own.as_bytes() == key.as_bytes())
    }
}

impl fmt::Debug for Dict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: AsRef<str>, V: Into<Value>> Extend<(K, V)> for Dict {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        let convert = |(key, value): (K, V)| (Key::new(key.as_ref()), value.into());
        self.0.extend(entries.into_iter().map(convert));
    }
}

impl<K: AsRef<str>, V: Into<Value>> FromIterator<(K, V)> for Dict {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut dict = Self::new();
        dict.extend(entries);
        dict
    }
}

/// The entries of a borrowed [`Dict`].
#[derive(Clone)]
pub struct DictIter<'a>(slice::Iter<'a, (Key, Value)>);

/// The entries of an owned [`Dict`].
pub struct DictIntoIter(vec::IntoIter<(Key, Value)>);

impl<'a> Iterator for DictIter<'a> {
    type Item = (&'a str, &'a Value);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(key, value)| (key.as_str(), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl Iterator for DictIntoIter {
    type Item = (String, Value);

    fn next(&mut self) -> Option<Self::Item> {
        self.0
            .next()
            .map(|(key, value)| (key.as_str().into(), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for DictIter<'_> {}
impl ExactSizeIterator for DictIntoIter {}

impl<'a> IntoIterator for &'a Dict {
    type Item = (&'a str, &'a Value);
    type IntoIter = DictIter<'a>;

    fn into_iter(self) -> DictIter<'a> {
        self.iter()
    }
}

impl IntoIterator for Dict {
    type Item = (String, Value);
    type IntoIter = DictIntoIter;

    fn into_iter(self) -> DictIntoIter {
        DictIntoIter(self.0.into_iter())
    }
}

/// A key that allocates only when it is long. Keys are most of a document's strings.
#[derive(Clone, PartialEq)]
pub(super) enum Key {
    Short { len: u8, bytes: [u8; Key::SHORT] },
    Long(Box<str>),
}

impl Key {
    /// With its tag and length, a short key fills the padding before the value of its entry.
    const SHORT: usize = 30;

    pub(super) const EMPTY: Self = Self::Short {
        len: 0,
        bytes: [0; Self::SHORT],
    };

    pub(super) fn new(text: &str) -> Self {
        let mut key = Self::EMPTY;
        key.set(text);
        key
    }

    /// Fills in an empty key.
    #[inline(always)]
    pub(super) fn set(&mut self, text: &str) {
        match self {
            Self::Short { len, bytes } if text.len() <= Self::SHORT => {
                *len = text.len() as u8;
                bytes[..text.len()].copy_from_slice(text.as_bytes());
            }
            _ => *self = Self::Long(text.into()),
        }
    }

    #[inline]
    pub(super) fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Short { len, bytes } => &bytes[..usize::from(*len)],
            Self::Long(text) => text.as_bytes(),
        }
    }

    pub(super) fn as_str(&self) -> &str {
        match self {
            Self::Short { .. } => str::from_utf8(self.as_bytes()).expect("copied from a `str`"),
            Self::Long(text) => text,
        }
    }
}
