//! Reading named fields. The dictionary that holds them is `d`.

use bdsp_schema::resolved::{Field, Layout, Record, Role, Type, TypeId, Unknown, Value};

use super::Reading;
use crate::typescript::enums::field_names;
use crate::typescript::merged::{has_parts, mergeable};
use crate::typescript::syntax::{self, entry, string};
use crate::typescript::values::{Code, Unsafe};

/// The tag beside which the fields of a variant stand.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub(super) key: &'a str,
    pub(super) name: &'a str,
}

impl Reading<'_, '_> {
    /// Statements that read the fields and return them. `owner` names the constants.
    pub(super) fn record(&mut self, owner: &str, record: &Record, tag: Option<Tag<'_>>) -> Code {
        let (opening, value) = self.open_and_read(owner, record, tag)?;
        Ok(format!("{opening}\nreturn {value};"))
    }

    /// Statements that enter the document, and an expression that reads the fields and leaves it.
    pub(super) fn open_and_read(
        &mut self,
        owner: &str,
        record: &Record,
        tag: Option<Tag<'_>>,
    ) -> Result<(String, String), Unsafe> {
        let tags = Vec::from_iter(tag.map(|tag| tag.key));
        let (opening, close) = match (record.layout, record.unknown) {
            (Layout::List, Unknown::Skip) => ("r.list();".to_owned(), "r.close"),
            (Layout::List, Unknown::Deny) => ("r.list();".to_owned(), "r.finish"),
            (Layout::Dict, unknown) => {
                let fields = self.shared.fields(owner, &tags, Some(record), unknown);
                let has_parts = has_parts(self.cx.model, record);
                (
                    self.open(&fields, has_parts, tags.first().copied()),
                    "d.close",
                )
            }
        };
        let mut entries = self.entries(record, tag)?;
        let is_property = |field: &Field| field.role == Role::Keyed && field.present == field.ty;
        let has_its_keys = !entries.is_empty() && record.fields.iter().all(is_property);
        if record.layout == Layout::Dict && has_its_keys {
            entries.insert(0, "...d.blank".to_owned());
        }
        let object = syntax::column("{", &entries, ',', "}");
        Ok((opening, format!("{close}({object})")))
    }

    /// An expression that reads the fields of a merged struct from the open dictionary.
    pub(super) fn object(&mut self, record: &Record) -> Code {
        Ok(syntax::column("{", &self.entries(record, None)?, ',', "}"))
    }

    fn entries(&mut self, record: &Record, tag: Option<Tag<'_>>) -> Result<Vec<String>, Unsafe> {
        let model = self.cx.model;
        let names = field_names(record, tag.map(|tag| tag.key));
        let mut entries = Vec::from_iter(tag.map(|tag| entry(tag.key, &string(tag.name))));
        let is_merged = !has_parts(model, record);
        // A `@rest` field comes last, as it takes what the others leave.
        let fields = record.fields.iter().zip(&names);
        let (rest, others): (Vec<_>, _) = fields.partition(|(field, _)| field.role == Role::Rest);
        for (field, name) in others.into_iter().chain(rest) {
            let is_part = is_merged && field.role == Role::Flatten;
            entries.push(
                match is_part.then(|| mergeable(model, field.ty)).flatten() {
                    Some(part) => entry(name, &self.object(part)?),
                    None => self.field(record.layout, field, name)?,
                },
            );
        }
        Ok(entries)
    }

    /// Statements that enter a dictionary, and step over its tag.
    pub(super) fn open(&mut self, fields: &str, has_parts: bool, tag: Option<&str>) -> String {
        let function = if has_parts {
            "recordWithParts"
        } else {
            "record"
        };
        let skip = tag.map(|tag| format!("\nd.need({}).skip();", self.shared.key(tag)));
        let skip = skip.unwrap_or_default();
        format!("const d = v1.{function}(r, {fields});{skip}")
    }

    /// An expression that reads a flattened value from `d`.
    pub(super) fn part(&mut self, id: TypeId) -> String {
        let is_optional = if self.cx.is_optional(id) {
            ", true"
        } else {
            ""
        };
        format!("d.part({}{is_optional})", self.callback(id))
    }

    fn field(&mut self, layout: Layout, field: &Field, name: &str) -> Code {
        let is_there = match (field.role, layout) {
            (Role::Flatten | Role::Rest, _) => return Ok(entry(name, &self.part(field.ty))),
            (Role::Keyed, Layout::List) => "r.more()".to_owned(),
            (Role::Keyed, Layout::Dict) => format!("d.has({})", self.shared.key(&field.key)),
        };
        let value = match (field.missing.value(), layout) {
            (None, Layout::Dict) => {
                let reader = format!("d.need({})", self.shared.key(&field.key));
                self.value(field.present, &reader)
            }
            (None, Layout::List) => {
                let missing = format!("r.missing({})", string(&field.key));
                self.either(&is_there, field.present, &missing)
            }
            // The outer none of a `T??` is a property that is not there.
            (Some(Value::None), _) if field.present != field.ty => {
                let present = entry(name, &self.value(field.present, "r"));
                return Ok(format!("...({is_there} && {{ {present} }})"));
            }
            (Some(value), _) => {
                let default = self.cx.literal(field.ty, value)?;
                self.either(&is_there, field.present, &default)
            }
        };
        Ok(entry(name, &value))
    }

    /// An expression that reads a value if `is_there` holds, and else gives `otherwise`.
    pub(super) fn either(&mut self, is_there: &str, id: TypeId, otherwise: &str) -> String {
        let Type::Optional(inner) = self.cx.model[id] else {
            return format!("{is_there} ? {} : {otherwise}", self.value(id, "r"));
        };
        match (self.cx.name(id), otherwise) {
            (Some(_), _) => format!("{is_there} ? {} : {otherwise}", self.value(id, "r")),
            (None, "null") => format!("{is_there} && r.some() ? {} : null", self.value(inner, "r")),
            (None, _) => format!("{is_there} ? ({}) : {otherwise}", self.value(id, "r")),
        }
    }
}
