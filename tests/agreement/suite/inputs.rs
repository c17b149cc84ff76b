//! Inputs for a family's readers: what its versions wrote, and that with damage.

use std::collections::BTreeSet;

use bdsp_runtime::{Dict, Limits, Value, from_slice};
use fastrand::Rng;

use crate::values::{any, pick, string};
use crate::wire::{BAD_UTF8, write_loosely};

const INTACT_PER_VERSION: usize = 20;
const DAMAGED_PER_VERSION: usize = 100;

const EMPTY_DICT: [u8; 2] = [0x44, 0];
const EMPTY_LIST: [u8; 2] = [0x54, 0];

/// `written` has the documents of each version, and `words` the keys and names of all.
pub(crate) fn inputs(written: &[Vec<&[u8]>], words: &[String], rng: Rng) -> Vec<Vec<u8>> {
    let mut damage = Damage { rng, words };
    let mut inputs = BTreeSet::from([EMPTY_DICT.to_vec(), EMPTY_LIST.to_vec()]);
    for documents in written {
        let intact = documents.iter().take(INTACT_PER_VERSION);
        inputs.extend(intact.map(|bytes| bytes.to_vec()));
        let originals = documents.iter().cycle().take(DAMAGED_PER_VERSION);
        inputs.extend(originals.map(|bytes| damage.document(bytes)));
    }
    inputs.into_iter().collect()
}

struct Damage<'a> {
    rng: Rng,
    words: &'a [String],
}

impl Damage<'_> {
    fn document(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut root: Value = from_slice(bytes).expect("generated code writes BDSP");
        for _ in 0..pick(&mut self.rng, &[0, 1, 1, 1, 2, 3]) {
            root = self.somewhere_in(root);
        }
        let mut bytes = write_loosely(&root, &mut self.rng);
        let at = self.rng.usize(..bytes.len());
        match self.rng.u8(..32) {
            0 => bytes.truncate(at),
            1 => bytes.push(0xff),
            2..4 => bytes[at] = self.rng.u8(..),
            4..7 => bytes[at] ^= 1 << self.rng.u8(..8),
            _ => {}
        }
        bytes
    }

    fn somewhere_in(&mut self, value: Value) -> Value {
        match value {
            Value::List(items) => self.list(items),
            Value::Dict(dict) => self.dict(&dict),
            scalar if self.rng.u8(..3) == 0 => self.respell(scalar),
            _ => self.replacement(),
        }
    }

    fn replacement(&mut self) -> Value {
        match self.rng.u8(..32) {
            0..3 => Value::String(BAD_UTF8.into()),
            3 => Value::List(vec![Value::String(BAD_UTF8.into())]),
            4 => {
                let depth = Limits::DEFAULT.depth() - self.rng.usize(..3);
                (0..depth).fold(Value::Undefined, |inner, _| Value::List(vec![inner]))
            }
            _ => any(&mut self.rng, self.words),
        }
    }

    /// Another form of `scalar`, which some readers take for the same.
    fn respell(&mut self, scalar: Value) -> Value {
        match scalar {
            Value::Integer(value) if self.rng.bool() => Value::F32(value as f32),
            Value::Integer(value) => Value::F64(value as f64),
            Value::F32(value) => Value::F64(value.into()),
            Value::F64(value) => Value::Integer((value as i64).into()),
            Value::Binary(bytes) => Value::List(bytes.into_iter().map(Value::from).collect()),
            Value::String(name) => Value::Dict(Dict::from_iter([(name, self.replacement())])),
            _ => Value::Undefined,
        }
    }

    fn list(&mut self, mut items: Vec<Value>) -> Value {
        match (self.rng.u8(..12), self.rng.choice(0..items.len())) {
            (0, _) => return self.replacement(),
            (1, _) => return Value::Binary(vec![1; items.len()]),
            (2..4, _) | (_, None) => items.push(self.replacement()),
            (4..6, Some(at)) => items.truncate(at),
            (_, Some(at)) => items[at] = self.somewhere_in(items[at].clone()),
        }
        Value::List(items)
    }

    fn dict(&mut self, dict: &Dict) -> Value {
        let owned = |(key, value): (&str, &Value)| (key.to_owned(), value.clone());
        let mut entries: Vec<(String, Value)> = dict.iter().map(owned).collect();
        let place = self.rng.usize(..=entries.len());
        match (self.rng.u8(..20), self.rng.choice(0..entries.len())) {
            (0, _) => return self.replacement(),
            (1..4, _) | (_, None) => entries.insert(place, (self.key("0"), self.replacement())),
            (4..6, _) => self.rng.shuffle(&mut entries),
            (6, Some(at)) => return Value::String(entries.remove(at).0),
            (7..10, Some(at)) => drop(entries.remove(at)),
            (10, Some(at)) => entries.insert(place, entries[at].clone()),
            (11, Some(at)) => {
                let (key, value) = entries[at].clone();
                entries.insert(place, (self.key(&key), value));
            }
            (12..14, Some(at)) => entries[at].0 = self.key(&entries[at].0),
            (_, Some(at)) => entries[at].1 = self.somewhere_in(entries[at].1.clone()),
        }
        Value::Dict(entries.into_iter().collect())
    }

    /// A key to stand for `old`. If that is a number, some spell it another way.
    fn key(&mut self, old: &str) -> String {
        match self.rng.u8(..12) {
            0 => BAD_UTF8.into(),
            1..3 => format!("{}{old}", pick(&mut self.rng, &["0", "+", "-", " "])),
            3..8 if !self.words.is_empty() => pick(&mut self.rng, self.words),
            _ => string(&mut self.rng, self.words),
        }
    }
}
