//! What lets a `Cow<[T]>` borrow from the input where `T` is `u8`.

use alloc::{borrow::Cow, vec::Vec};

/// A slice that was read, and how to see borrowed bytes as one if its items are bytes.
pub enum Borrowed<'de, T> {
    No(Vec<T>),
    Bytes(&'de [u8], fn(&[u8]) -> &[T]),
}

impl<'de> From<Cow<'de, [u8]>> for Borrowed<'de, u8> {
    fn from(bytes: Cow<'de, [u8]>) -> Self {
        match bytes {
            Cow::Owned(bytes) => Self::No(bytes),
            Cow::Borrowed(bytes) => Self::Bytes(bytes, |bytes| bytes),
        }
    }
}

impl<'de, T: Clone> Borrowed<'de, T> {
    pub(crate) fn into_cow<'a>(self) -> Cow<'a, [T]>
    where
        'de: 'a,
    {
        match self {
            Self::No(items) => Cow::Owned(items),
            Self::Bytes(bytes, as_items) => Cow::Borrowed(as_items(bytes)),
        }
    }
}
