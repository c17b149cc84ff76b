//! Reads a node as a type, and gives the node that the type would write.

use std::collections::HashMap;

use bdsp_runtime::Limits;
use bdsp_schema::{Schema, Type};

use super::enums::Trial;
use super::fields::Entries;
use super::scalars;
use crate::{Error, ErrorKind, Node, text};

/// Types may wrap one another without nesting the data, as untagged enums and flattened structs
/// do. This many such steps, summed over the way from the root, still fit a small stack.
const MAX_WRAPPERS: usize = 256;

/// How a node spells what JSON lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    /// As BDSP holds it.
    Wire,
    /// For people: bytes and datetimes as strings, and list layouts with their field names.
    Plain,
}

/// What becomes of data that the type has no place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unknown {
    Refuse,
    Drop,
}

pub(super) struct Conformer<'s> {
    pub schema: &'s Schema,
    pub from: Spelling,
    pub to: Spelling,
    pub unknown: Unknown,
    /// How many lists and dictionaries are open.
    pub depth: usize,
    wrappers: usize,
    /// The variant that each untagged value took, or else the one that came closest. Without it,
    /// nested untagged enums would take exponential time.
    pub choices: HashMap<Trial, Result<usize, Option<usize>>>,
    /// While a default is being spelled out, how many more values it may have.
    pub default_budget: Option<usize>,
}

impl<'s> Conformer<'s> {
    pub(super) fn new(schema: &'s Schema, from: Spelling, to: Spelling, unknown: Unknown) -> Self {
        let choices = HashMap::new();
        Self {
            schema,
            from,
            to,
            unknown,
            depth: 0,
            wrappers: 0,
            choices,
            default_budget: None,
        }
    }

    pub(super) fn value(&mut self, node: &Node, ty: &Type) -> Result<Node, Error> {
        let mut ty = self.schema.resolve(ty);
        while let Type::Optional(inner) = ty {
            if matches!(node, Node::Null) {
                return Ok(Node::Null);
            }
            ty = self.schema.resolve(inner);
        }
        match ty {
            _ if self.schema.is_binary(ty) => self.binary(node, ty),
            Type::Any => self.any(node),
            Type::List(item) => self.items(node, None, |_| item),
            Type::Array(item, len) => self.items(node, Some(*len), |_| item),
            Type::Tuple(items) => self.items(node, Some(items.len()), |index| &items[index]),
            Type::Map(..) => self.dict(node, |this, entries| this.flattened(entries, ty)),
            Type::Named(_) => match (self.schema.as_struct(ty), self.schema.as_enum(ty)) {
                (Some(shape), _) => self.record(node, &shape.fields, shape.options),
                (_, Some(shape)) => self.variant(node, shape),
                (None, None) => Err(mismatch(format!("the schema does not define `{ty}`"))),
            },
            _ => scalars::scalar(node, ty, self.from, self.to),
        }
    }

    /// Runs `inside` one list or dictionary further in.
    pub(super) fn nested<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth == Limits::DEFAULT.depth() {
            return Err(Error::too_deep(Limits::DEFAULT));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    /// Runs `inside` one type further in, at the same depth of the data.
    pub(super) fn wrapped<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.wrappers == MAX_WRAPPERS {
            return Err(too_many_wrappers());
        }
        self.wrappers += 1;
        let result = inside(self);
        self.wrappers -= 1;
        result
    }

    /// Reads a dictionary through `read`, and sees that it left nothing unclaimed.
    pub(super) fn dict(
        &mut self,
        node: &Node,
        read: impl FnOnce(&mut Self, &mut Entries<'_>) -> Result<Vec<(Node, Node)>, Error>,
    ) -> Result<Node, Error> {
        let mut entries = Entries::of(node)?;
        let written = self.nested(|this| read(this, &mut entries))?;
        self.check_unclaimed(&entries)?;
        Ok(Node::Dict(written))
    }

    /// Refuses, if told to, what the type would read and then not write.
    pub(super) fn lose(&self, what: impl FnOnce() -> String) -> Result<(), Error> {
        match self.unknown {
            Unknown::Refuse => Err(Error::new(ErrorKind::Loss, what())),
            Unknown::Drop => Ok(()),
        }
    }

    fn items<'t>(
        &mut self,
        node: &Node,
        len: Option<usize>,
        type_at: impl Fn(usize) -> &'t Type,
    ) -> Result<Node, Error> {
        let Node::List(items) = node else {
            return Err(expected("a list", node));
        };
        check_len(len, items.len(), "items")?;
        self.nested(|this| {
            let mut written = Vec::with_capacity(items.len());
            for (index, item) in items.iter().enumerate() {
                written.push(
                    this.value(item, type_at(index))
                        .map_err(|error| error.in_index(index))?,
                );
            }
            Ok(Node::List(written))
        })
    }

    fn binary(&self, node: &Node, ty: &Type) -> Result<Node, Error> {
        let bytes = scalars::bytes(node, self.from)?;
        if let Type::Array(_, len) = ty {
            check_len(Some(*len), bytes.len(), "bytes")?;
        }
        Ok(scalars::spell(Node::Binary(bytes), self.to))
    }

    /// Copies a value that the schema says nothing about.
    pub(super) fn any(&mut self, node: &Node) -> Result<Node, Error> {
        match node {
            Node::List(_) => self.items(node, None, |_| &Type::Any),
            Node::Dict(entries) => self.nested(|this| {
                let mut written = Vec::with_capacity(entries.len());
                for (key, value) in entries {
                    let text = scalars::key_text(key)?;
                    written.push((
                        key.clone(),
                        this.any(value).map_err(|error| error.in_key(text))?,
                    ));
                }
                Ok(Node::Dict(written))
            }),
            _ => scalars::any(node),
        }
    }
}

fn too_many_wrappers() -> Error {
    let message =
        format!("more than {MAX_WRAPPERS} untagged or flattened types lie within one another");
    Error::new(ErrorKind::Limit, message)
}

fn check_len(wanted: Option<usize>, found: usize, unit: &str) -> Result<(), Error> {
    match wanted {
        Some(wanted) if wanted != found => {
            Err(mismatch(format!("expected {wanted} {unit}, found {found}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn mismatch(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

pub(super) fn expected(what: &str, found: &Node) -> Error {
    mismatch(format!("expected {what}, found {}", found.type_name()))
}

/// The choice that `word` most likely stands for, if one is spelled much like it.
pub(super) fn closest<'a>(word: &str, choices: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing takes quadratic time, and nobody mistypes a longer name.
    let is_short = |text: &str| text.len() <= 64;
    let likeness =
        |choice: &str| strsim::jaro_winkler(&word.to_lowercase(), &choice.to_lowercase());
    let rated = choices
        .filter(|choice| is_short(word) && is_short(choice))
        .map(|choice| (likeness(choice), choice));
    let best = rated.max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|(likeness, _)| *likeness > 0.85)
        .map(|(_, choice)| choice)
}

pub(super) fn did_you_mean(choice: &str) -> String {
    format!(" (did you mean {}?)", text::quote(choice))
}

/// The end of a message about `wrong`: the choice that it misspells, or else the first few.
pub(super) fn hint<'a>(wrong: &str, mut choices: impl Iterator<Item = &'a str> + Clone) -> String {
    const SHOWN: usize = 8;
    if let Some(choice) = closest(wrong, choices.clone()) {
        return did_you_mean(choice);
    }
    let mut shown: Vec<String> = choices.by_ref().take(SHOWN).map(text::quote).collect();
    shown.extend(choices.next().map(|_| "...".to_owned()));
    if shown.is_empty() {
        String::new()
    } else {
        format!(" (it has {})", shown.join(", "))
    }
}
