//! Building and searching dictionaries, and the containers whose contents share a type.

use bdsp_runtime::{Path, Segment};

use super::{Dictionary, Type, TypedArray, TypedDictionary, Value, key};
use crate::{Error, ErrorKind};

impl Dictionary {
    /// A dictionary with no entries.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an entry at the end, even if its key is there already.
    pub fn push(&mut self, key: impl Into<Value>, value: impl Into<Value>) {
        self.0.push((key.into(), value.into()));
    }

    /// The first value under `key`. Integers match by value, whatever their types.
    pub fn get(&self, key: impl Into<Value>) -> Option<&Value> {
        key::lookup(&self.0, &key.into())
    }

    /// The first value under `key`, to change it.
    pub fn get_mut(&mut self, key: impl Into<Value>) -> Option<&mut Value> {
        let position = key::position(&self.0, &key.into())?;
        Some(&mut self.0[position].1)
    }

    /// Takes out the first entry under `key`, and gives its value.
    pub fn remove(&mut self, key: impl Into<Value>) -> Option<Value> {
        let position = key::position(&self.0, &key.into())?;
        Some(self.0.remove(position).1)
    }

    /// The value at a path such as `orders[3].price`. A key that is not a string goes by its text.
    pub fn find(&self, path: &Path) -> Option<&Value> {
        let (name, rest) = key::split_name(path)?;
        rest.iter()
            .try_fold(self.named(name)?, |value, segment| match segment {
                Segment::Index(index) => value.as_array()?.get(*index),
                Segment::Key(name) => value.as_dictionary()?.named(name),
            })
    }

    pub(super) fn named(&self, name: &str) -> Option<&Value> {
        key::named(&self.0, name).map(|(_, value)| value)
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The keys and values, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, (Value, Value)> {
        self.0.iter()
    }
}

impl<K: Into<Value>, V: Into<Value>> FromIterator<(K, V)> for Dictionary {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Self(
            entries
                .into_iter()
                .map(|(key, value)| (key.into(), value.into()))
                .collect(),
        )
    }
}

impl IntoIterator for Dictionary {
    type Item = (Value, Value);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Dictionary {
    type Item = &'a (Value, Value);
    type IntoIter = std::slice::Iter<'a, (Value, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl TypedArray {
    /// An array of `item_type`.
    ///
    /// Fails if an item has another type, or would be taken for the end: `0_u8`, `255_u16`, `false`, `""` and null are such items.
    pub fn new(item_type: Type, items: Vec<Value>) -> Result<Self, Error> {
        for (index, item) in items.iter().enumerate() {
            item.expect_type(item_type)
                .map_err(|error| error.in_index(index))?;
            if item.looks_like_end() {
                let message = format!(
                    "this item cannot be told from the end of an Array[{item_type}]; use a plain Array"
                );
                return Err(Error::new(ErrorKind::Unsupported, message).in_index(index));
            }
        }
        Ok(Self {
            item_type,
            items: items.into(),
        })
    }

    /// The type of every item.
    pub fn item_type(&self) -> Type {
        self.item_type
    }

    /// The items.
    pub fn items(&self) -> &[Value] {
        &self.items
    }

    /// The items, to keep.
    pub fn into_items(self) -> Vec<Value> {
        self.items.into()
    }
}

impl TypedDictionary {
    /// A dictionary of `value_type`. Fails if a value has another type.
    pub fn new(value_type: Type, entries: Dictionary) -> Result<Self, Error> {
        for (name, value) in &entries {
            value.expect_type(value_type).map_err(key::within(name))?;
        }
        Ok(Self {
            value_type,
            entries: entries.into(),
        })
    }

    /// The type of every value.
    pub fn value_type(&self) -> Type {
        self.value_type
    }

    /// The entries.
    pub fn entries(&self) -> &Dictionary {
        &self.entries
    }

    /// The entries, to keep.
    pub fn into_entries(self) -> Dictionary {
        *self.entries
    }
}
