//! The values of all source files, each with its place.

use std::ops::Index;

use indexmap::IndexMap;

use crate::limits::MOST_VALUES;

/// The longest key that a message spells out.
const LONGEST_SEGMENT: usize = 200;

/// A value in the [`Tree`]. Those of one file are numbered in the order of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ValueId(usize);

#[derive(Debug)]
pub(crate) enum Value {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    String(String),
    List(Vec<ValueId>),
    Object(Box<IndexMap<String, ValueId>>),
}

struct Node {
    value: Value,
    line: usize,
    /// What holds it, and at which position. A YAML alias shares the node of its anchor.
    parent: Option<(ValueId, usize)>,
}

#[derive(Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    entries: usize,
}

/// Why a text is no document, and on which line.
pub(super) struct SyntaxError {
    pub(super) line: usize,
    pub(super) message: String,
}

impl Tree {
    pub(super) fn add(&mut self, value: Value, line: usize) -> ValueId {
        let parent = None;
        self.nodes.push(Node {
            value,
            line,
            parent,
        });
        ValueId(self.nodes.len() - 1)
    }

    /// Puts `child` into an object under `key`, or at the end of a list. Of repeated keys the last counts.
    pub(super) fn attach(
        &mut self,
        parent: ValueId,
        key: String,
        child: ValueId,
    ) -> Result<(), String> {
        self.entries += 1;
        if self.entries > MOST_VALUES {
            return Err(format!("the source has over {MOST_VALUES} values"));
        }
        let position = match &mut self.nodes[parent.0].value {
            Value::Object(entries) => entries.insert_full(key, child).0,
            Value::List(items) => {
                items.push(child);
                items.len() - 1
            }
            _ => return Ok(()),
        };
        self.nodes[child.0].parent.get_or_insert((parent, position));
        Ok(())
    }

    pub(super) fn line(&self, id: ValueId) -> usize {
        self.nodes[id.0].line
    }

    pub(crate) fn parent(&self, id: ValueId) -> Option<ValueId> {
        self.nodes[id.0].parent.map(|(parent, _)| parent)
    }

    /// The key that `id` stands under, if an object holds it.
    pub(crate) fn key(&self, id: ValueId) -> Option<&str> {
        let (parent, position) = self.nodes[id.0].parent?;
        match &self[parent] {
            Value::Object(entries) => entries.get_index(position).map(|(key, _)| key.as_str()),
            _ => None,
        }
    }

    /// `id`, and then each value around it.
    pub(super) fn ancestors(&self, id: ValueId) -> impl Iterator<Item = ValueId> {
        // A parent begins before its child, unless it only adopted the anchor of a `<<` or a key.
        std::iter::successors(Some(id), |&id| {
            self.parent(id).filter(|&parent| parent < id)
        })
    }

    pub(super) fn pointer(&self, id: ValueId) -> String {
        let mut segments: Vec<String> = (self.ancestors(id))
            .filter_map(|id| match self.key(id) {
                Some(key) if key.len() > LONGEST_SEGMENT => Some("/…".to_owned()),
                Some(key) => Some(format!("/{}", key.replace('~', "~0").replace('/', "~1"))),
                None => self.nodes[id.0]
                    .parent
                    .map(|(_, index)| format!("/{index}")),
            })
            .collect();
        segments.reverse();
        segments.concat()
    }

    pub(super) fn follow(&self, start: ValueId, pointer: &str) -> Option<ValueId> {
        pointer
            .split('/')
            .skip(1)
            .try_fold(start, |id, segment| match &self[id] {
                Value::List(items) => items.get(segment.parse::<usize>().ok()?).copied(),
                _ => self.get(id, &segment.replace("~1", "/").replace("~0", "~")),
            })
    }

    pub(crate) fn get(&self, id: ValueId, key: &str) -> Option<ValueId> {
        match &self[id] {
            Value::Object(entries) => entries.get(key).copied(),
            _ => None,
        }
    }

    /// The entries of an object; any other value has none.
    pub(crate) fn entries(&self, id: ValueId) -> impl Iterator<Item = (&str, ValueId)> {
        let entries = match &self[id] {
            Value::Object(entries) => Some(entries.iter()),
            _ => None,
        };
        entries
            .into_iter()
            .flatten()
            .map(|(key, &id)| (key.as_str(), id))
    }

    /// The entries of the object under `key`.
    pub(crate) fn entries_at(
        &self,
        id: ValueId,
        key: &str,
    ) -> impl Iterator<Item = (&str, ValueId)> {
        self.get(id, key)
            .into_iter()
            .flat_map(|id| self.entries(id))
    }

    pub(crate) fn items(&self, id: ValueId) -> Option<&[ValueId]> {
        match &self[id] {
            Value::List(items) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn text(&self, id: ValueId) -> Option<&str> {
        match &self[id] {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn text_at(&self, id: ValueId, key: &str) -> Option<&str> {
        self.text(self.get(id, key)?)
    }

    pub(crate) fn is_true_at(&self, id: ValueId, key: &str) -> bool {
        self.get(id, key)
            .is_some_and(|id| matches!(self[id], Value::Bool(true)))
    }

    /// The value as JSON, if that takes no more than about `room` bytes.
    pub(crate) fn to_json(&self, id: ValueId, room: usize) -> Option<String> {
        let mut json = String::new();
        self.write_json(id, room, &mut json).map(|()| json)
    }

    fn write_json(&self, id: ValueId, room: usize, json: &mut String) -> Option<()> {
        let quote =
            |text: &str| (text.len() <= room).then(|| serde_json::Value::from(text).to_string());
        if json.len() > room {
            return None;
        }
        match &self[id] {
            Value::Null => json.push_str("null"),
            Value::Bool(value) => json.push_str(&value.to_string()),
            Value::Integer(value) => json.push_str(&value.to_string()),
            Value::Float(value) => json.push_str(&format!("{value:?}")),
            Value::String(text) => json.push_str(&quote(text)?),
            Value::List(items) => {
                json.push('[');
                for (index, &item) in items.iter().enumerate() {
                    json.push_str(if index == 0 { "" } else { ", " });
                    self.write_json(item, room, json)?;
                }
                json.push(']');
            }
            Value::Object(entries) => {
                json.push('{');
                for (index, (key, &value)) in entries.iter().enumerate() {
                    json.push_str(if index == 0 { "" } else { ", " });
                    json.push_str(&(quote(key)? + ": "));
                    self.write_json(value, room, json)?;
                }
                json.push('}');
            }
        }
        Some(())
    }
}

impl Index<ValueId> for Tree {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.nodes[id.0].value
    }
}

impl Value {
    pub(crate) fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The number, if it is whole. One past the range of `i128` gives the nearest end.
    pub(crate) fn as_whole(&self) -> Option<i128> {
        match *self {
            Self::Integer(value) => Some(value),
            Self::Float(value) if value.fract() == 0.0 => Some(value as i128),
            _ => None,
        }
    }
}
