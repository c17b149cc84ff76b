//! Reads YAML 1.2 into the tree. An alias shares the value of its anchor, so it costs no copy.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser, ScalarStyle, Tag};

use super::tree::{SyntaxError, Tree, Value, ValueId};
use crate::limits::{Budget, DEEPEST};

pub(super) fn parse(text: &str, tree: &mut Tree) -> Result<ValueId, SyntaxError> {
    let mut builder = Builder {
        tree,
        open: Vec::new(),
        anchors: HashMap::new(),
        root: None,
        merged: Budget::default(),
    };
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| SyntaxError {
            line: error.marker().line(),
            message: format!(
                "invalid YAML at column {}: {}",
                error.marker().col() + 1,
                error.info()
            ),
        })?;
        let line = span.start.line();
        (builder.take(event, line)).map_err(|message| SyntaxError { line, message })?;
    }
    builder.root.ok_or_else(|| SyntaxError {
        line: 1,
        message: "the file holds no document".to_owned(),
    })
}

struct Builder<'a> {
    tree: &'a mut Tree,
    open: Vec<Collection>,
    /// Only finished values, so that no alias leads back to itself.
    anchors: HashMap<usize, ValueId>,
    root: Option<ValueId>,
    merged: Budget,
}

/// A sequence or a mapping that has not ended yet.
struct Collection {
    id: ValueId,
    anchor: usize,
    /// The key whose value comes next, and its line.
    key: Option<(Key, usize)>,
}

enum Key {
    Text(String),
    /// `<<`.
    Merge,
}

impl Builder<'_> {
    fn take(&mut self, event: Event<'_>, line: usize) -> Result<(), String> {
        let awaits_key = (self.open.last()).is_some_and(|open| {
            open.key.is_none() && matches!(self.tree[open.id], Value::Object(_))
        });
        // A block begins on the line after its key, which is where a reader looks for it.
        let line =
            (self.open.last().and_then(|open| open.key.as_ref())).map_or(line, |(_, line)| *line);
        match event {
            Event::Scalar(text, style, anchor, _) if awaits_key => {
                if anchor != 0 {
                    let id = self.tree.add(Value::String(text.to_string()), line);
                    self.anchors.insert(anchor, id);
                }
                match (&*text, style) {
                    ("<<", ScalarStyle::Plain) => self.expect_value(Key::Merge, line),
                    _ => self.expect_value(Key::Text(text.into_owned()), line),
                }
            }
            Event::Alias(anchor) if awaits_key => {
                let key = self.tree.text(self.alias(anchor)?).ok_or(NO_TEXT)?;
                self.expect_value(Key::Text(key.to_owned()), line)
            }
            Event::SequenceStart(..) | Event::MappingStart(..) if awaits_key => {
                Err(NO_TEXT.to_owned())
            }
            Event::Scalar(text, style, anchor, tag) => {
                let id = self.tree.add(scalar(&text, style, tag.as_deref()), line);
                self.finish(id, anchor)
            }
            Event::Alias(anchor) => self.finish(self.alias(anchor)?, 0),
            Event::SequenceStart(anchor, _) => self.begin(Value::List(Vec::new()), anchor, line),
            Event::MappingStart(anchor, _) => {
                self.begin(Value::Object(Box::default()), anchor, line)
            }
            Event::SequenceEnd | Event::MappingEnd => {
                (self.open.pop()).map_or(Ok(()), |ended| self.finish(ended.id, ended.anchor))
            }
            _ => Ok(()),
        }
    }

    fn expect_value(&mut self, key: Key, line: usize) -> Result<(), String> {
        if let Some(open) = self.open.last_mut() {
            open.key = Some((key, line));
        }
        Ok(())
    }

    fn alias(&self, anchor: usize) -> Result<ValueId, &'static str> {
        (self.anchors.get(&anchor).copied())
            .ok_or("an alias stands inside its own anchor; write `$ref` for recursion")
    }

    fn begin(&mut self, value: Value, anchor: usize, line: usize) -> Result<(), String> {
        if self.open.len() == DEEPEST {
            return Err(format!("the document is over {DEEPEST} deep"));
        }
        let (id, key) = (self.tree.add(value, line), None);
        self.open.push(Collection { id, anchor, key });
        Ok(())
    }

    fn finish(&mut self, id: ValueId, anchor: usize) -> Result<(), String> {
        if anchor != 0 {
            self.anchors.insert(anchor, id);
        }
        match self.open.last_mut().map(|open| (open.id, open.key.take())) {
            Some((parent, Some((Key::Merge, _)))) => self.merge(parent, id),
            Some((parent, Some((Key::Text(key), _)))) => self.tree.attach(parent, key, id),
            Some((parent, None)) => self.tree.attach(parent, String::new(), id),
            None if self.root.is_none() => {
                self.root = Some(id);
                Ok(())
            }
            // A last `---` begins an empty document.
            None if matches!(self.tree[id], Value::Null) => Ok(()),
            None => Err("the file holds more than one document".to_owned()),
        }
    }

    /// Gives `parent` the entries that it lacks, from a mapping or from a sequence of them.
    fn merge(&mut self, parent: ValueId, from: ValueId) -> Result<(), String> {
        for mapping in self.tree.items(from).map_or(vec![from], <[_]>::to_vec) {
            let Value::Object(entries) = &self.tree[mapping] else {
                return Err("`<<` takes a mapping, or a sequence of them".to_owned());
            };
            // A long key costs its length each time that it is copied.
            let cost = entries.keys().map(|key| 1 + key.len() / 8).sum::<usize>() + 1;
            self.merged.spend(cost).map_err(|limit| limit.to_string())?;
            for (key, value) in *entries.clone() {
                if self.tree.get(parent, &key).is_none() {
                    self.tree.attach(parent, key, value)?;
                }
            }
        }
        Ok(())
    }
}

const NO_TEXT: &str = "a key must be text";

/// What a scalar means in the core schema.
fn scalar(text: &str, style: ScalarStyle, tag: Option<&Tag>) -> Value {
    let is_text = match tag.filter(|tag| tag.is_yaml_core_schema()) {
        Some(tag) => tag.suffix == "str",
        None => style != ScalarStyle::Plain,
    };
    let typed = match text {
        _ if is_text => None,
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::Null),
        "true" | "True" | "TRUE" => Some(Value::Bool(true)),
        "false" | "False" | "FALSE" => Some(Value::Bool(false)),
        _ => number(text),
    };
    typed.unwrap_or_else(|| Value::String(text.to_owned()))
}

fn number(text: &str) -> Option<Value> {
    let in_radix = |prefix, radix| u64::from_str_radix(text.strip_prefix(prefix)?, radix).ok();
    let integer = in_radix("0x", 16)
        .or_else(|| in_radix("0o", 8))
        .map(i128::from);
    // Rust would also read `inf` and `nan`, which in YAML are words.
    let float = || text.parse().ok().filter(|value: &f64| value.is_finite());
    (integer.or_else(|| text.parse().ok()).map(Value::Integer))
        .or_else(|| float().map(Value::Float))
}
