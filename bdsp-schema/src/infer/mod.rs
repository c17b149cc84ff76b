//! Finds the schema that a person would write for some samples.
//!
//! [`shape`] sums the samples up as they stream past, [`keys`] tells maps from structs,
//! [`records`] finds the structs that repeat, and [`declare`] names them and writes them down.

mod declare;
mod keys;
pub(crate) mod names;
mod records;
mod shape;

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use crate::Schema;
use shape::{Dicts, Entries, Lists, Shape};

/// How many lists and dictionaries a sample may nest: the limit of every BDSP reader.
const MAX_DEPTH: usize = 128;

/// Keys that by convention say which variant a dictionary is, the likeliest first.
const TAG_KEYS: [&str; 9] = [
    "type",
    "@type",
    "$type",
    "_type",
    "__typename",
    "kind",
    "event",
    "op",
    "action",
];

/// One step of a walk through a sample, in the order of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Undefined, or JSON's `null`.
    Undefined,
    /// A boolean.
    Bool,
    /// An integer.
    Integer(i128),
    /// A single-precision float.
    F32,
    /// A double-precision float.
    F64,
    /// A string.
    String(&'a str),
    /// Binary data.
    Binary,
    /// A datetime.
    DateTime,
    /// A list begins. Its items follow, then [`Event::End`].
    List,
    /// A dictionary begins. A key and a value follow for each entry, then [`Event::End`].
    Dict,
    /// The key of the next value.
    Key(&'a str),
    /// The innermost open list or dictionary ends.
    End,
}

/// Why no schema could be inferred.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InferError {
    /// A sample nests more than 128 lists and dictionaries.
    #[error("a sample nests more than {MAX_DEPTH} lists and dictionaries")]
    TooDeep,
    /// The events do not spell whole values.
    #[error("the events do not spell whole values: expected {0}")]
    Malformed(&'static str),
    /// No sample was given.
    #[error("there is no sample to infer a schema from")]
    NoSamples,
    /// The name asked for cannot be that of a type.
    #[error("`{0}` cannot name a type: use letters, digits and `_`, as in `Root`")]
    Name(String),
}

/// Infers a schema from samples that arrive as a stream of [`Event`]s.
///
/// Every sample conforms to the result. Memory follows the shape of the samples and not their
/// number; beyond that, each dictionary that is still open holds a hash of each of its keys.
///
/// ```
/// use bdsp_schema::{Event::*, Inference};
///
/// let mut inference = Inference::new();
/// let first = [Dict, Key("id"), Integer(1), Key("score"), Integer(3), End];
/// let second = [Dict, Key("id"), Integer(2), Key("score"), F64, Key("note"), String("x"), End];
/// for event in first.into_iter().chain(second) {
///     inference.push(event)?;
/// }
/// let schema = inference.finish("Player")?.to_string();
/// assert!(schema.contains("score: f64") && schema.contains("note: string?"));
/// # Ok::<(), bdsp_schema::InferError>(())
/// ```
#[derive(Debug, Default)]
pub struct Inference {
    root: Shape,
    open: Vec<Open>,
    hasher: RandomState,
    /// Fields made so far, at every depth: a measure of the memory in use.
    fields_made: usize,
}

/// A container being read. It borrows its summary from the parent by moving it, until it ends.
#[derive(Debug)]
enum Open {
    List { lists: Box<Lists>, len: usize },
    Dict(OpenDict),
}

#[derive(Debug)]
struct OpenDict {
    dicts: Box<Dicts>,
    key_hashes: HashSet<u64>,
    /// The index of the field that the latest key named.
    field: Option<usize>,
    awaits_value: bool,
    /// The best tag so far: its rank in [`TAG_KEYS`] and its value.
    tag: Option<(usize, String)>,
    /// The reading of [`Inference::fields_made`] that `dicts.weight` has taken into account.
    fields_counted: usize,
}

impl Inference {
    /// An inference that has seen no sample.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next event. Each complete outermost value is one sample.
    ///
    /// # Errors
    ///
    /// If the event cannot come here, or nests too deep. The event is then ignored.
    pub fn push(&mut self, event: Event<'_>) -> Result<(), InferError> {
        match event {
            Event::Undefined => self.next_value()?.undefined = true,
            Event::Bool => self.next_value()?.boolean = true,
            Event::Integer(value) => self.next_value()?.numbers.add_integer(value),
            Event::F32 => self.next_value()?.numbers.singles = true,
            Event::F64 => self.next_value()?.numbers.doubles = true,
            Event::Binary => self.next_value()?.binary = true,
            Event::DateTime => self.next_value()?.datetime = true,
            Event::String(text) => {
                self.next_value()?.string = true;
                if let Some(Open::Dict(open)) = self.open.last_mut() {
                    open.offer_tag(text);
                }
            }
            Event::List | Event::Dict if self.open.len() == MAX_DEPTH => {
                return Err(InferError::TooDeep);
            }
            Event::List => {
                let lists = self.next_value()?.lists.take().unwrap_or_default();
                self.open.push(Open::List { lists, len: 0 });
            }
            Event::Dict => {
                let dicts = self.next_value()?.dicts.take().unwrap_or_default();
                self.open
                    .push(Open::Dict(OpenDict::new(dicts, self.fields_made)));
            }
            Event::Key(key) => self.key(key)?,
            Event::End => self.end()?,
        }
        Ok(())
    }

    /// The schema that fits every sample, with `name` for the samples' own type.
    ///
    /// # Errors
    ///
    /// If there was no sample, the last one is unfinished, or `name` cannot name a type.
    pub fn finish(mut self, name: &str) -> Result<Schema, InferError> {
        if !Schema::is_type_name(name) {
            return Err(InferError::Name(name.to_owned()));
        }
        if !self.open.is_empty() {
            return Err(InferError::Malformed("the end of the last sample"));
        }
        if self.root.kinds() == 0 && !self.root.undefined {
            return Err(InferError::NoSamples);
        }
        keys::find_maps(&mut self.root);
        let records = records::extract(&mut self.root, name);
        Ok(declare::schema(name, &self.root, &records))
    }

    /// Steps to the next value and gives the summary that it belongs to.
    fn next_value(&mut self) -> Result<&mut Shape, InferError> {
        match self.open.last_mut() {
            None => {}
            Some(Open::List { len, .. }) => *len += 1,
            Some(Open::Dict(open)) if open.awaits_value => open.awaits_value = false,
            Some(Open::Dict(_)) => return Err(InferError::Malformed("a key")),
        }
        Ok(self.current_value())
    }

    fn current_value(&mut self) -> &mut Shape {
        match self.open.last_mut() {
            None => &mut self.root,
            Some(Open::List { lists, len }) => lists.item(*len - 1),
            Some(Open::Dict(open)) => open.dicts.value(open.field.unwrap_or_default()),
        }
    }

    fn key(&mut self, key: &str) -> Result<(), InferError> {
        let Some(Open::Dict(
            open @ OpenDict {
                awaits_value: false,
                ..
            },
        )) = self.open.last_mut()
        else {
            return Err(InferError::Malformed("a value"));
        };
        open.awaits_value = true;
        open.dicts.needs_any |= !open.key_hashes.insert(self.hasher.hash_one(key));
        open.weigh(self.fields_made);
        keys::bound_memory(&mut open.dicts);
        match &mut open.dicts.entries {
            Entries::Fields(record) => {
                let known = record.fields.len();
                open.field = Some(record.add_key(key, open.field));
                self.fields_made += record.fields.len() - known;
            }
            Entries::Map(map) => map.add_key(key),
            Entries::Shared(_) => {}
        }
        Ok(())
    }

    fn end(&mut self) -> Result<(), InferError> {
        let complete = |open: &mut Open| !matches!(open, Open::Dict(dict) if dict.awaits_value);
        match self
            .open
            .pop_if(complete)
            .ok_or(InferError::Malformed("a value"))?
        {
            Open::List { mut lists, len } => {
                lists.end_list(len);
                self.current_value().lists = Some(lists);
            }
            Open::Dict(mut open) => {
                open.weigh(self.fields_made);
                if let Entries::Fields(record) = &mut open.dicts.entries {
                    record.end_dict(open.tag.map(|(rank, value)| (TAG_KEYS[rank], value)));
                }
                self.current_value().dicts = Some(open.dicts);
            }
        }
        Ok(())
    }
}

impl OpenDict {
    fn new(dicts: Box<Dicts>, fields_counted: usize) -> Self {
        let key_hashes = HashSet::new();
        Self {
            dicts,
            key_hashes,
            field: None,
            awaits_value: false,
            tag: None,
            fields_counted,
        }
    }

    fn weigh(&mut self, fields_made: usize) {
        self.dicts.weight += fields_made - self.fields_counted;
        self.fields_counted = fields_made;
    }

    /// Notes `text`, the value of the latest key, if it may be this dictionary's tag.
    fn offer_tag(&mut self, text: &str) {
        let Entries::Fields(record) = &self.dicts.entries else {
            return;
        };
        let Some((key, _)) = self.field.and_then(|index| record.fields.get_index(index)) else {
            return;
        };
        if let Some(rank) = TAG_KEYS.iter().position(|tag| tag == key)
            && self.tag.as_ref().is_none_or(|(best, _)| rank < *best)
        {
            self.tag = Some((rank, text.to_owned()));
        }
    }
}
