//! Reads named fields, and the parts that share their dictionary.

use bdsp_schema::resolved::{Field, Layout, Missing, Record, Role, Type, TypeId, Unknown};

use super::data::{Data, UNIT};
use super::entries::Entries;
use super::input::{Input, UNDEFINED};
use super::messages::{mismatch, repeated};
use super::read::{Read, Reader, in_index, in_key};
use super::scalars::Spelling;
use crate::{Error, ErrorKind, text};

impl<'a, 'm: 'a> Reader<'m> {
    pub(super) fn record(&mut self, input: Input<'a>, record: &'m Record) -> Read<'m> {
        match (record.layout, input.items(), self.spelling) {
            (Layout::List, Some(items), _) => self.nested(|this| this.positions(items, record)),
            (Layout::List, None, Spelling::Wire) => Err(input.is_not("a list")),
            (Layout::List, None, Spelling::Plain) if !input.is_dict() => {
                Err(input.is_not("a dictionary or a list"))
            }
            (Layout::Dict | Layout::List, ..) => {
                self.dict(input, |this, entries| this.fields(entries, record))
            }
        }
    }

    /// Reads the fields in declared order, and a `@rest` field last.
    pub(super) fn fields(&mut self, entries: &mut Entries<'a>, record: &'m Record) -> Read<'m> {
        let found = claim_keys(entries, record)?;
        let mut values = vec![UNIT; record.fields.len()];
        for is_rest in [false, true] {
            for (position, field) in record.fields.iter().enumerate() {
                if (field.role == Role::Rest) == is_rest {
                    values[position] = self.field(entries, field, found[position])?;
                }
            }
        }
        Ok(Data::record(record, values))
    }

    fn field(
        &mut self,
        entries: &mut Entries<'a>,
        field: &'m Field,
        found: Option<usize>,
    ) -> Read<'m> {
        match (field.role, found) {
            (Role::Flatten | Role::Rest, _) => self.part(entries, field.ty),
            (Role::Keyed, None) => {
                entries.absent.push(&field.key);
                (self.missing(field)).unwrap_or_else(|| Err(entries.missing_key(&field.key)))
            }
            (Role::Keyed, Some(index)) => {
                let (key, value) = entries.all[index];
                let data = self.within(in_key(key), |this| this.value(value, field.present))?;
                Ok(match field.present == field.ty {
                    true => data,
                    false => Data::Some(Box::new(data)),
                })
            }
        }
    }

    fn missing(&self, field: &Field) -> Option<Read<'m>> {
        match &field.missing {
            Missing::Required => None,
            Missing::None => Some(Ok(Data::None)),
            Missing::Default(value) => {
                Some(Data::of_default(self.model, field.ty, value).map_err(in_key(&field.key)))
            }
        }
    }

    fn positions(
        &mut self,
        mut items: impl Iterator<Item = Result<Input<'a>, Error>>,
        record: &'m Record,
    ) -> Read<'m> {
        let mut values = Vec::with_capacity(record.fields.len());
        for (index, field) in record.fields.iter().enumerate() {
            let lacks = || Err(mismatch(format!("missing key {}", text::quote(&field.key))));
            values.push(match items.next().transpose()? {
                Some(item) => self.within(in_index(index), |this| this.value(item, field.ty))?,
                None => self.missing(field).unwrap_or_else(lacks)?,
            });
        }
        if items.next().is_some() {
            let message = || format!("the type has only {} fields", values.len());
            self.within(in_index(values.len()), |this| match record.unknown {
                Unknown::Skip => this.lose(message),
                Unknown::Deny => Err(mismatch(message())),
            })?;
        }
        Ok(Data::record(record, values))
    }

    /// Reads a flattened field, or the payload beside a tag. One that finds no key of its own is
    /// read from undefined if it can be, which makes an optional one none.
    pub(super) fn part(&mut self, entries: &mut Entries<'a>, ty: TypeId) -> Read<'m> {
        let before = entries.claims.count();
        let result = self.wrapped(|this| this.shared(entries, ty));
        let is_absent = match &result {
            Ok(data) => matches!(data, Data::Some(_)),
            Err(error) => error.kind() == ErrorKind::Mismatch && error.path().is_empty(),
        };
        if is_absent && entries.claims.count() == before {
            return self.value(Input::Node(&UNDEFINED), ty).or(result);
        }
        result
    }

    /// Reads a value of `ty` from a dictionary that it may share.
    pub(super) fn shared(&mut self, entries: &mut Entries<'a>, ty: TypeId) -> Read<'m> {
        match &self.model[ty] {
            Type::Struct(record) => self.fields(entries, record),
            Type::Enum(shape) => self.shared_variant(entries, shape),
            Type::Optional(inner) => self.shared_some(entries, *inner),
            Type::Map(key, value) => self.map(entries, *key, *value),
            Type::Any => self.any_entries(entries.claim_rest()),
            ty @ (Type::Unit
            | Type::Bool
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::String
            | Type::DateTime
            | Type::Bytes { .. }
            | Type::List(_)
            | Type::Set(_)
            | Type::Array(..)
            | Type::Tuple(_)) => Err(not_a_dictionary(ty.name())),
        }
    }

    fn shared_some(&mut self, entries: &mut Entries<'a>, inner: TypeId) -> Read<'m> {
        let data = match self.model[inner] {
            Type::Optional(_) => self.wrapped(|this| this.shared(entries, inner)),
            _ => self.shared(entries, inner),
        };
        data.map(|data| Data::Some(Box::new(data)))
    }
}

/// Takes the entries under the record's own keys, and gives the index of each field's entry.
fn claim_keys(entries: &mut Entries<'_>, record: &Record) -> Result<Vec<Option<usize>>, Error> {
    entries.claims.denies_unknown |= record.unknown == Unknown::Deny;
    let mut found = vec![None; record.fields.len()];
    for (index, &(key, _)) in entries.all.iter().enumerate() {
        let is_keyed = |position: &usize| record.fields[*position].role == Role::Keyed;
        if let Some(position) = record.position(key).filter(is_keyed)
            && !entries.claims.variants.contains(&index)
        {
            entries.claims.taken[index] = true;
            if found[position].replace(index).is_some() {
                return Err(repeated(&record.fields[position].key).in_key(key));
            }
        }
    }
    Ok(found)
}

pub(super) fn not_a_dictionary(what: &str) -> Error {
    mismatch(format!(
        "`{what}` is no dictionary, so it cannot be flattened"
    ))
}
