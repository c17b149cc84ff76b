//! Writes what was read: as the generated type stores it, or to be shown.

use std::collections::HashSet;

use bdsp_schema::resolved::{Field, Layout, Model, Role, Tagging};

use super::data::{Data, Fields, Variant};
use super::messages::{mismatch, repeated};
use super::ownership::Owners;
use super::scalars::{self, Spelling};
use crate::{Error, Node};

type Entries = Vec<(Node, Node)>;

/// The tree of the bytes that the generated type writes. It fails where that would.
pub(super) fn to_wire<'m>(model: &'m Model, data: Data<'m>) -> Result<Node, Error> {
    let (purpose, spelling) = (Purpose::Store, Spelling::Wire);
    Writer {
        model,
        purpose,
        spelling,
    }
    .root(data)
}

/// A tree for people, which reads back as `data`.
pub(super) fn to_plain<'m>(model: &'m Model, data: Data<'m>) -> Result<Node, Error> {
    let (purpose, spelling) = (Purpose::Show, Spelling::Plain);
    Writer {
        model,
        purpose,
        spelling,
    }
    .root(data)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Store,
    Show,
    /// To show an optional part that would vanish if its fields were left out.
    ShowEveryField,
}

#[derive(Clone, Copy)]
struct Writer<'m> {
    model: &'m Model,
    purpose: Purpose,
    spelling: Spelling,
}

impl<'m> Writer<'m> {
    /// A root is always a document, so there a variant is never a bare name.
    fn root(self, data: Data<'m>) -> Result<Node, Error> {
        let mut inner = &data;
        loop {
            inner = match inner {
                Data::Some(value) => value,
                Data::Variant(variant) => match variant.tagging() {
                    Tagging::Untagged => &variant.payload,
                    Tagging::External => return self.entries(data).map(Node::Dict),
                    Tagging::Internal(_) | Tagging::Adjacent { .. } | Tagging::Repr => break,
                },
                _ => break,
            };
        }
        self.value(data)
    }

    fn value(self, data: Data<'m>) -> Result<Node, Error> {
        match data {
            Data::Textual(node) if self.spelling == Spelling::Plain => Ok(scalars::to_plain(node)),
            Data::Scalar(node) | Data::Textual(node) => Ok(node),
            Data::None => Ok(Node::Null),
            Data::Some(inner) => match self.value(*inner)? {
                Node::Null if self.purpose == Purpose::Store => Err(mismatch(
                    "this value is written as undefined, so it would be read back as none",
                )),
                node => Ok(node),
            },
            Data::List(items) => self.list(items),
            Data::Record(fields)
                if (fields.record.layout, self.spelling) == (Layout::List, Spelling::Wire) =>
            {
                self.list(fields.values)
            }
            Data::Variant(variant) => self.variant(*variant),
            Data::Dict(_) | Data::Record(_) => self.entries(data).map(Node::Dict),
        }
    }

    fn list(self, items: Vec<Data<'m>>) -> Result<Node, Error> {
        let mut nodes = Vec::with_capacity(items.len());
        for (index, item) in items.into_iter().enumerate() {
            nodes.push(self.value(item).map_err(|error| error.in_index(index))?);
        }
        Ok(Node::List(nodes))
    }

    fn variant(mut self, variant: Variant<'m>) -> Result<Node, Error> {
        self = self.inside(&variant);
        match variant.tagging() {
            Tagging::External if variant.is_bare() => Ok(variant.name().into()),
            Tagging::External | Tagging::Internal(_) | Tagging::Adjacent { .. } => {
                self.variant_entries(variant).map(Node::Dict)
            }
            Tagging::Untagged => self.value(variant.payload),
            Tagging::Repr => Ok(Node::Integer(variant.number())),
        }
    }

    /// The stored form is what tells the variants apart where some are untagged.
    fn inside(mut self, variant: &Variant<'m>) -> Self {
        if variant.shape.has_untagged() {
            self.spelling = Spelling::Wire;
        }
        self
    }

    /// The entries that `data` puts into a dictionary, be that its own or a shared one.
    fn entries(self, data: Data<'m>) -> Result<Entries, Error> {
        match data {
            Data::None | Data::Scalar(Node::Null) => Ok(Entries::new()),
            Data::Some(inner) => self.optional_part(*inner),
            Data::Dict(entries) => {
                let mut nodes = Vec::with_capacity(entries.len());
                for (key, value) in entries {
                    nodes.push(self.entry(&key, value)?);
                }
                Ok(nodes)
            }
            Data::Record(fields) => self.fields(*fields),
            Data::Variant(variant) => self.variant_entries(*variant),
            Data::Scalar(_) | Data::Textual(_) | Data::List(_) => {
                Err(mismatch("a flattened value must be a dictionary"))
            }
        }
    }

    fn entry(self, key: &str, value: Data<'m>) -> Result<(Node, Node), Error> {
        Ok((
            key.into(),
            self.value(value).map_err(|error| error.in_key(key))?,
        ))
    }

    fn optional_part(mut self, part: Data<'m>) -> Result<Entries, Error> {
        if self.purpose == Purpose::Show && self.is_empty(&part)? {
            self.purpose = Purpose::ShowEveryField;
        }
        match self.entries(part)? {
            entries if entries.is_empty() && self.purpose == Purpose::Store => Err(mismatch(
                "a flattened value has no entries, so it would be read back as none",
            )),
            entries => Ok(entries),
        }
    }

    /// Whether `part` puts no entries into its dictionary.
    fn is_empty(self, part: &Data<'m>) -> Result<bool, Error> {
        let Data::Record(fields) = part else {
            return match part {
                Data::Variant(variant) if *variant.tagging() == Tagging::Untagged => {
                    self.is_empty(&variant.payload)
                }
                Data::Dict(entries) => Ok(entries.is_empty()),
                _ => Ok(*part == Data::None),
            };
        };
        for (field, value) in fields.record.fields.iter().zip(&fields.values) {
            let is_empty = match field.role {
                Role::Keyed => self.omits(field, value)?,
                Role::Flatten | Role::Rest => self.is_empty(value)?,
            };
            if !is_empty {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn variant_entries(mut self, variant: Variant<'m>) -> Result<Entries, Error> {
        self = self.inside(&variant);
        let name = variant.name().to_owned();
        match variant.tagging() {
            Tagging::External => Ok(vec![self.entry(&name, variant.payload)?]),
            Tagging::Internal(tag) => {
                let mut entries = vec![(tag.as_str().into(), name.into())];
                entries.extend(self.entries(variant.payload)?);
                self.check_distinct(entries)
            }
            Tagging::Adjacent { tag, content } => {
                let mut entries = vec![(tag.as_str().into(), name.into())];
                if !variant.is_bare() {
                    entries.push(self.entry(content, variant.payload)?);
                }
                Ok(entries)
            }
            Tagging::Untagged => self.entries(variant.payload),
            Tagging::Repr => self.entries(Data::Scalar(Node::Integer(variant.number()))),
        }
    }

    fn fields(self, fields: Fields<'m>) -> Result<Entries, Error> {
        let owners = Owners::of(self.model, &fields);
        let Fields { record, values } = fields;
        let mut entries = Vec::with_capacity(values.len());
        for ((position, field), value) in record.fields.iter().enumerate().zip(values) {
            match (field.role, value) {
                (Role::Keyed, value) if self.omits(field, &value)? => {}
                // The key itself tells that the outer option of a `T??` is there.
                (Role::Keyed, Data::Some(inner)) if field.present != field.ty => {
                    entries.push(self.entry(&field.key, *inner)?);
                }
                (Role::Keyed, value) => entries.push(self.entry(&field.key, value)?),
                (Role::Flatten | Role::Rest, value) => {
                    let part = self.entries(value)?;
                    if self.purpose == Purpose::Store {
                        keys(&part).try_for_each(|key| owners.check(position, key))?;
                    }
                    entries.extend(part);
                }
            }
        }
        match record.parts().next() {
            Some(_) => self.check_distinct(entries),
            None => Ok(entries),
        }
    }

    /// Whether the key is left out. To be shown, a value that would not read back keeps its key.
    fn omits(self, field: &Field, data: &Data<'m>) -> Result<bool, Error> {
        for value in &field.omitted {
            let applies = match self.purpose {
                Purpose::Store => true,
                Purpose::Show => field.missing.value() == Some(value),
                Purpose::ShowEveryField => field.present != field.ty && *data == Data::None,
            };
            if applies && Data::of_default(self.model, field.ty, value)? == *data {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn check_distinct(self, entries: Entries) -> Result<Entries, Error> {
        let mut seen = HashSet::new();
        if self.purpose == Purpose::Store
            && let Some(key) = keys(&entries).find(|key| !seen.insert(*key))
        {
            return Err(repeated(key));
        }
        Ok(entries)
    }
}

fn keys(entries: &Entries) -> impl Iterator<Item = &str> {
    entries.iter().filter_map(|(key, _)| key.as_str())
}
