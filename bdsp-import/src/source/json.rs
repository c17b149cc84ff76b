//! Reads JSON into the tree.
//!
//! The JSON form of `bdsp-formats` would not do: it gives `$binary` a meaning, refuses a bound
//! past 64 bits, and keeps no lines.

use std::cell::Cell;
use std::fmt::{self, Formatter};
use std::io::{self, Read};

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::tree::{SyntaxError, Tree, Value, ValueId};
use crate::limits::DEEPEST;

pub(super) fn parse(text: &str, tree: &mut Tree) -> Result<ValueId, SyntaxError> {
    let line = &Cell::new(1);
    let reader = LineCounter {
        rest: text.as_bytes(),
        next_line: 1,
        line,
    };
    let mut parser = serde_json::Deserializer::from_reader(reader);
    let root = Builder { tree, line }.deserialize(&mut parser);
    root.and_then(|root| parser.end().map(|()| root))
        .map_err(|error| {
            let place = format!(" at line {} column {}", error.line(), error.column());
            let message = match error.to_string().trim_end_matches(&place) {
                "recursion limit exceeded" => format!("the document is over {DEEPEST} deep"),
                cause => format!("invalid JSON at column {}: {cause}", error.column()),
            };
            let line = error.line();
            SyntaxError { line, message }
        })
}

/// Tells the line of the last byte that the parser has taken.
struct LineCounter<'a> {
    rest: &'a [u8],
    next_line: usize,
    line: &'a Cell<usize>,
}

impl Read for LineCounter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ([byte, rest @ ..], [first, ..]) = (self.rest, buffer) else {
            return Ok(0);
        };
        (*first, self.rest) = (*byte, rest);
        self.line.set(self.next_line);
        self.next_line += usize::from(*byte == b'\n');
        Ok(1)
    }
}

struct Builder<'a> {
    tree: &'a mut Tree,
    line: &'a Cell<usize>,
}

impl Builder<'_> {
    fn add(&mut self, value: Value) -> ValueId {
        self.tree.add(value, self.line.get())
    }

    fn child(&mut self) -> Builder<'_> {
        Builder {
            tree: self.tree,
            line: self.line,
        }
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = ValueId;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<ValueId, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = ValueId;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(mut self) -> Result<ValueId, E> {
        Ok(self.add(Value::Null))
    }

    fn visit_bool<E>(mut self, value: bool) -> Result<ValueId, E> {
        Ok(self.add(Value::Bool(value)))
    }

    fn visit_i64<E>(mut self, value: i64) -> Result<ValueId, E> {
        Ok(self.add(Value::Integer(value.into())))
    }

    fn visit_u64<E>(mut self, value: u64) -> Result<ValueId, E> {
        Ok(self.add(Value::Integer(value.into())))
    }

    fn visit_f64<E>(mut self, value: f64) -> Result<ValueId, E> {
        Ok(self.add(Value::Float(value)))
    }

    fn visit_str<E>(mut self, text: &str) -> Result<ValueId, E> {
        Ok(self.add(Value::String(text.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<ValueId, A::Error> {
        let list = self.add(Value::List(Vec::new()));
        while let Some(item) = items.next_element_seed(self.child())? {
            self.tree
                .attach(list, String::new(), item)
                .map_err(A::Error::custom)?;
        }
        Ok(list)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<ValueId, A::Error> {
        let object = self.add(Value::Object(Box::default()));
        while let Some(key) = entries.next_key()? {
            let value = entries.next_value_seed(self.child())?;
            self.tree
                .attach(object, key, value)
                .map_err(A::Error::custom)?;
        }
        Ok(object)
    }
}
