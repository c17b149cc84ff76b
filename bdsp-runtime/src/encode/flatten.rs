//! Writing the entries of one dictionary into another, and seeing that each key has one owner.

use alloc::{format, string::String};

use super::cursor::{Cursor, Frame, Suspended};
use super::{Document, Encoded, Encoder, Shape};
use crate::error::Excerpt;
use crate::wire::{self, Entry, MEDIUM, NARROW, magic};
use crate::{Error, ErrorKind};

/// What the reader of a flattened type does with a key, whether or not the type wrote it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum KeyClaim {
    /// It leaves the key to others.
    Leaves,
    /// The impl does not say.
    Unknown,
    /// It takes the key for its variant, if that stands before the variant's own entry.
    TakesIfFirst,
    /// It takes the key as it takes all that no earlier part has, like a map.
    TakesAll,
    /// The key is one of its own.
    Names,
}

impl KeyClaim {
    /// The claim of a record with these keys and aliases.
    pub fn of_record(keys: &[&str], key: Key<'_>) -> Self {
        match keys.contains(&key.text) {
            true => Self::Names,
            false => Self::Leaves,
        }
    }

    /// The claim of an enum with these `names`, which reads the first of them that it finds.
    pub fn of_enum(names: &[&str], is_present: bool, key: Key<'_>) -> Self {
        match Self::of_record(names, key) {
            Self::Names if is_present => Self::TakesIfFirst,
            claim => claim,
        }
    }

    /// Like `of_enum`, for one that falls back on the first key of all. `is_other` tells whether the
    /// value is its `other` variant, unless the value is absent.
    pub fn of_open_enum(names: &[&str], is_other: Option<bool>, key: Key<'_>) -> Self {
        match is_other {
            Some(false) => Self::of_enum(names, true, key),
            Some(true) => Self::of_record(names, key).or(Self::TakesIfFirst),
            None => Self::of_record(names, key).or(Self::TakesAll),
        }
    }

    /// The claim of a type that holds both.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        self.max(other)
    }
}

/// A key that is being asked about.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    text: &'a str,
    /// How many more pointers the question may follow, since a type can hold itself through one.
    pointers_left: u8,
}

impl Key<'_> {
    const POINTERS: u8 = 32;
    /// With no value, the question goes to every variant at each step, so it may take fewer.
    const COST_WITHOUT_VALUE: u8 = 8;

    /// The same question for what a pointer leads to, unless it has gone far enough.
    pub(crate) fn behind_pointer(self, has_value: bool) -> Option<Self> {
        let cost = if has_value {
            1
        } else {
            Self::COST_WITHOUT_VALUE
        };
        let pointers_left = self.pointers_left.checked_sub(cost)?;
        Some(Self {
            pointers_left,
            ..self
        })
    }
}

/// The flattened parts that a record has written. Each field is a word, since padding would be
/// copied from one step to the next.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    count: usize,
    /// How many before the last were dictionaries with keys that their type does not name.
    earlier_dicts: usize,
    last_shape: Shape,
    last_len: usize,
}

impl Parts {
    pub(super) const NONE: Self = Self {
        count: 0,
        earlier_dicts: 0,
        last_shape: Shape::Undefined,
        last_len: 0,
    };

    #[inline(always)]
    pub(super) fn any(self) -> bool {
        self.count > 0
    }

    /// Whether the last part was a dictionary with no entries.
    pub(super) fn last_is_empty(self) -> bool {
        self.last_shape != Shape::Undefined && self.last_len == 0
    }

    /// Why the part at `position`, written last, would not get a key back for itself alone.
    fn conflict(self, position: usize, claims: &[KeyClaim]) -> Option<&'static str> {
        use KeyClaim::{Names, TakesAll, TakesIfFirst, Unknown};

        let (earlier, [own, later @ ..]) = claims.split_at_checked(position)? else {
            return None;
        };
        // Only a `rest` field is read after parts that are yet to be written.
        let unwritten = earlier.get(self.count..).unwrap_or_default();
        let by_hand = earlier.contains(&Unknown) && self.earlier_dicts > 0;
        if earlier.contains(&Names)
            || unwritten.contains(&TakesIfFirst)
            || later.contains(&Names) && *own != Names
        {
            Some("another field")
        } else if earlier.contains(&TakesAll) || by_hand && *own != Names {
            Some("an earlier flattened part, which takes every key; put that part last")
        } else {
            None
        }
    }
}

/// A dictionary that waits for a flattened part. The part is written as any value is, and then loses
/// its header.
pub(super) struct Host {
    frame: Frame,
    suspended: Suspended,
    parts: Parts,
}

impl Host {
    /// Gives the encoder for a part of `dict`, which has these `parts` so far.
    pub(super) fn new(dict: Document<'_>, parts: Parts) -> Result<(Self, Encoder<'_>), Error> {
        let Document { cursor, frame, .. } = dict;
        let (cursor, suspended) = cursor.suspend(&frame)?;
        let host = Self {
            frame,
            suspended,
            parts,
        };
        Ok((host, Encoder(cursor)))
    }

    /// Makes the entries of the `part` that was written the dictionary's own.
    pub(super) fn adopt(self, part: Encoded<'_>) -> Result<(Document<'_>, Parts), Error> {
        let (shape, parts) = (part.shape, self.parts);
        let (mut cursor, mut len) = part.cursor.resume(self.suspended)?;
        let header = match shape {
            // A unit variant becomes a key, under which there is nothing.
            Shape::Name => {
                cursor.fixed(magic::UNDEFINED, []);
                len += 1;
                0
            }
            Shape::Undefined => 1,
            // Headers are canonical, so the whole length gives theirs.
            Shape::Dict | Shape::Record if len <= 2 + NARROW => 2,
            Shape::Dict | Shape::Record if len <= 3 + MEDIUM => 3,
            Shape::Dict | Shape::Record => 5,
            Shape::String | Shape::Scalar | Shape::List => {
                let message =
                    "a flattened field, or the payload under a `tag`, must be a dictionary";
                return Err(Error::new(ErrorKind::TypeMismatch, message));
            }
        };
        let cursor = cursor.edit(|target| {
            let start = target.len() - len;
            target.remove(start..start + header);
            Ok(())
        })?;
        let parts = Parts {
            count: parts.count + 1,
            earlier_dicts: parts.earlier_dicts + usize::from(parts.last_shape == Shape::Dict),
            last_shape: shape,
            last_len: len - header,
        };
        Ok((Document::new((cursor, self.frame)), parts))
    }
}

impl Document<'_> {
    /// Refuses a key of the last of `parts` that another owner has a claim to.
    pub(super) fn check_owner<const N: usize>(
        mut self,
        parts: Parts,
        position: usize,
        claims: impl Fn(Key<'_>) -> [KeyClaim; N],
    ) -> Result<Self, Error> {
        self.cursor = self.cursor.inspect_last(parts.last_len, |mut entries| {
            while let Some(entry) = Entry::first(entries) {
                let text = String::from_utf8_lossy(entry.key);
                let key = Key {
                    text: &text,
                    pointers_left: Key::POINTERS,
                };
                if let Some(owner) = parts.conflict(position, &claims(key)) {
                    let key = Excerpt(&text);
                    let message =
                        format!("a flattened part has the key {key}, which belongs to {owner}");
                    return Err(Error::new(ErrorKind::RepeatedKey, message));
                }
                entries = entry.after;
            }
            Ok(())
        })?;
        Ok(self)
    }
}

impl Cursor<'_> {
    /// Refuses a key that flattened parts wrote twice, since no reader would accept it.
    pub(super) fn check_distinct_keys(self) -> Result<Self, Error> {
        let len = self.body_len();
        self.inspect_last(len, |body| match wire::repeated_key(body) {
            Some(key) => {
                let error = Error::repeated_key(&wire::text_of(key));
                let message = format!("{}: a flattened part has it too", error.message());
                Err(error.reworded(message))
            }
            None => Ok(()),
        })
    }

    /// Shows `check` the last `len` bytes that were written, unless they were only counted.
    fn inspect_last(
        self,
        len: usize,
        check: impl FnOnce(&[u8]) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        self.edit(|target| match target.bytes() {
            Some(bytes) => check(&bytes[bytes.len() - len..]),
            None => Ok(()),
        })
    }
}
