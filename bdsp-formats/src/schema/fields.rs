//! Structs and maps, which may share one dictionary through `@flatten` and `@rest`.

use std::collections::{BTreeMap, HashSet};

use bdsp_schema::{Field, Keep, Layout, Literal, Omit, Options, Payload, Role, Tagging, Type};

use super::conform::{Conformer, Spelling, closest, did_you_mean, expected, mismatch};
use super::scalars;
use crate::{Error, Node, text};

pub(super) type Written = Vec<(Node, Node)>;

/// The entries of a dictionary, and which of them some field has taken.
#[derive(Clone)]
pub(super) struct Entries<'n> {
    pub all: &'n [(Node, Node)],
    pub claimed: Vec<bool>,
    /// Some struct that reads these entries has `@deny_unknown_fields`.
    pub denies_unknown: bool,
    /// The keys that were looked for and not found, one of which an unknown key may misspell.
    absent: Vec<String>,
}

impl<'n> Entries<'n> {
    pub(super) fn of(node: &'n Node) -> Result<Self, Error> {
        let Node::Dict(all) = node else {
            return Err(expected("a dictionary", node));
        };
        all.iter()
            .try_for_each(|(key, _)| scalars::key_text(key).map(drop))?;
        Ok(Self {
            all,
            claimed: vec![false; all.len()],
            denies_unknown: false,
            absent: Vec::new(),
        })
    }

    /// The index, key and value of each entry that nothing has taken.
    pub(super) fn unclaimed(&self) -> impl Iterator<Item = (usize, &'n str, &'n Node)> {
        let free = self
            .all
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.claimed[*index]);
        free.map(|(index, (key, value))| (index, key.as_str().unwrap_or_default(), value))
    }

    /// Takes the entry under `key` or one of its aliases, and gives its key and value.
    pub(super) fn claim(
        &mut self,
        key: &str,
        aliases: &[String],
    ) -> Result<Option<(&'n str, &'n Node)>, Error> {
        let mut found = self
            .unclaimed()
            .filter(|(_, ours, _)| *ours == key || aliases.iter().any(|alias| alias == ours));
        let (first, second) = (found.next(), found.next());
        drop(found);
        if let Some((_, again, _)) = second {
            return Err(repeated(key).in_key(again));
        }
        match first {
            Some((index, ..)) => self.claimed[index] = true,
            None => self.absent.push(key.to_owned()),
        }
        Ok(first.map(|(_, key, value)| (key, value)))
    }

    /// Takes all that is left.
    pub(super) fn claim_rest(&mut self) -> Vec<(&'n str, &'n Node)> {
        let rest = self
            .unclaimed()
            .map(|(_, key, value)| (key, value))
            .collect();
        self.claimed.fill(true);
        rest
    }
}

/// Where a key stands in the generated `BTreeMap`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'n>(i128, &'n str);

impl Conformer<'_> {
    pub(super) fn record(
        &mut self,
        node: &Node,
        fields: &[Field],
        options: Options,
    ) -> Result<Node, Error> {
        match options.layout {
            Layout::List => self.nested(|this| this.positions(node, fields, options)),
            _ => self.dict(node, |this, entries| this.fields(entries, fields, options)),
        }
    }

    pub(super) fn fields(
        &mut self,
        entries: &mut Entries<'_>,
        fields: &[Field],
        options: Options,
    ) -> Result<Written, Error> {
        entries.denies_unknown |= options.deny_unknown_fields;
        let mut parts: Vec<(usize, Written)> = Vec::new();
        let mut keyed = Vec::with_capacity(fields.len());
        for field in fields.iter().filter(|field| field.role == Role::Keyed) {
            keyed.push(entries.claim(&field.key, &field.aliases)?);
        }
        for role in [Role::Flatten, Role::Rest] {
            for (index, field) in fields
                .iter()
                .enumerate()
                .filter(|(_, field)| field.role == role)
            {
                parts.push((
                    index,
                    self.wrapped(|this| this.flattened(entries, &field.ty))?,
                ));
            }
        }

        let mut keyed = keyed.into_iter();
        let mut written = Vec::with_capacity(fields.len());
        for (index, field) in fields.iter().enumerate() {
            if let Some((_, part)) = parts.iter_mut().find(|(at, _)| *at == index) {
                written.append(part);
                continue;
            }
            let value = match keyed.next().flatten() {
                Some((key, node)) => Some(
                    self.value(node, &field.ty)
                        .map_err(|error| error.in_key(key))?,
                ),
                None => self.missing(field, entries)?,
            };
            if let Some(value) = value
                && !self.omits(field, options, &value)?
            {
                written.push((field.key.as_str().into(), value));
            }
        }
        Ok(written)
    }

    /// The entries that a value of `ty` takes from a dictionary that it may share.
    pub(super) fn flattened(
        &mut self,
        entries: &mut Entries<'_>,
        ty: &Type,
    ) -> Result<Written, Error> {
        let ty = self.schema.resolve(ty);
        match (ty, self.schema.as_struct(ty), self.schema.as_enum(ty)) {
            (_, Some(shape), _) => self.fields(entries, &shape.fields, shape.options),
            (_, _, Some(shape)) => self.flattened_variant(entries, shape),
            (Type::Optional(inner), ..) if self.claims_any(entries, inner) => {
                self.flattened(entries, inner)
            }
            (Type::Optional(_) | Type::Unit, ..) => Ok(Vec::new()),
            (Type::Map(key, value), ..) => self.map(entries, key, value),
            (Type::Any, ..) => self.any_entries(entries),
            _ => Err(mismatch(format!(
                "`{ty}` is no dictionary, so it cannot be flattened"
            ))),
        }
    }

    pub(super) fn any_entries(&mut self, entries: &mut Entries<'_>) -> Result<Written, Error> {
        let copy = |(key, value): (&str, _)| {
            Ok((
                key.into(),
                self.any(value).map_err(|error| error.in_key(key))?,
            ))
        };
        entries.claim_rest().into_iter().map(copy).collect()
    }

    /// Whether any key that is left is one of `ty`'s, which makes a flattened optional present.
    fn claims_any(&self, entries: &Entries<'_>, ty: &Type) -> bool {
        let left: HashSet<&str> = entries.unclaimed().map(|(_, key, _)| key).collect();
        let has = |key: &String, aliases: &[String]| {
            aliases
                .iter()
                .chain([key])
                .any(|key| left.contains(key.as_str()))
        };
        let (mut pending, mut seen) = (vec![ty], HashSet::new());
        while let Some(ty) = pending.pop().map(|ty| self.schema.resolve(ty)) {
            let mut fields: Vec<&Field> = Vec::new();
            match (ty, self.schema.as_struct(ty), self.schema.as_enum(ty)) {
                _ if !seen.insert(ty) => {}
                (Type::Optional(inner), ..) => pending.push(inner),
                (_, Some(shape), _) => fields.extend(&shape.fields),
                (_, _, Some(shape)) => match &shape.tagging {
                    Tagging::Internal(tag) if has(tag, &[]) => return true,
                    Tagging::External
                        if shape.variants.iter().any(|v| has(&v.name, &v.aliases)) =>
                    {
                        return true;
                    }
                    Tagging::Untagged => {
                        shape
                            .variants
                            .iter()
                            .for_each(|variant| match &variant.payload {
                                Payload::Fields(own) => fields.extend(own),
                                Payload::Type(ty) => pending.push(ty),
                                _ => {}
                            })
                    }
                    _ => {}
                },
                (Type::Map(..) | Type::Any, ..) if !left.is_empty() => return true,
                _ => {}
            }
            for field in fields {
                match field.role {
                    Role::Keyed if has(&field.key, &field.aliases) => return true,
                    Role::Keyed => {}
                    _ => pending.push(&field.ty),
                }
            }
        }
        false
    }

    pub(super) fn check_unclaimed(&self, entries: &Entries<'_>) -> Result<(), Error> {
        let Some((_, key, _)) = entries.unclaimed().next() else {
            return Ok(());
        };
        let message = || {
            let hint = closest(key, entries.absent.iter().map(String::as_str)).map(did_you_mean);
            format!("the type has no such key{}", hint.unwrap_or_default())
        };
        let result = if entries.denies_unknown {
            Err(mismatch(message()))
        } else {
            self.lose(message)
        };
        result.map_err(|error| error.in_key(key))
    }

    /// The value of a field whose key is missing, or `None` if it stays missing.
    fn missing(&mut self, field: &Field, entries: &Entries<'_>) -> Result<Option<Node>, Error> {
        let inner = self.inside_optional(&field.ty);
        let stays_missing = inner.is_some_and(|inner| self.inside_optional(inner).is_some());
        match &field.default {
            None | Some(Literal::None | Literal::Default) if stays_missing => Ok(None),
            Some(literal) => self
                .default(literal, &field.ty)
                .map(Some)
                .map_err(|error| error.in_key(&field.key)),
            None if matches!(self.schema.resolve(&field.ty), Type::Optional(_)) => {
                Ok(Some(Node::Null))
            }
            None => Err(missing_key(&field.key, entries)),
        }
    }

    fn omits(&mut self, field: &Field, options: Options, value: &Node) -> Result<bool, Error> {
        let inner = self.inside_optional(&field.ty);
        // In a field that is optional twice over, undefined is a value: only missing is none.
        let is_none = matches!(value, Node::Null)
            && inner.is_some_and(|inner| self.inside_optional(inner).is_none());
        let reads_back_none =
            matches!(field.default, None | Some(Literal::None | Literal::Default));
        Ok(match field.omit {
            _ if is_none && options.omit_none && reads_back_none => true,
            Some(Omit::IfNone) => is_none,
            Some(Omit::IfEmpty) => same_value(value, &self.default(&Literal::Default, &field.ty)?),
            Some(Omit::IfDefault) => same_value(
                value,
                &self.default(
                    field.default.as_ref().unwrap_or(&Literal::Default),
                    &field.ty,
                )?,
            ),
            _ => false,
        })
    }

    /// What `ty` holds if it is an `Option` in Rust, as a newtype of one is not.
    fn inside_optional<'t>(&self, ty: &'t Type) -> Option<&'t Type>
    where
        Self: 't,
    {
        match self.schema.unalias(ty) {
            Type::Optional(inner) => Some(inner),
            _ => None,
        }
    }

    /// A struct with a list layout.
    fn positions(
        &mut self,
        node: &Node,
        fields: &[Field],
        options: Options,
    ) -> Result<Node, Error> {
        let mut values = Vec::with_capacity(fields.len());
        match (node, self.from) {
            (Node::List(items), _) => {
                let nothing = Node::Dict(Vec::new());
                for (index, field) in fields.iter().enumerate() {
                    values.push(match items.get(index) {
                        Some(item) => Some(
                            self.value(item, &field.ty)
                                .map_err(|error| error.in_index(index))?,
                        ),
                        None => self.missing(field, &Entries::of(&nothing)?)?,
                    });
                }
                if items.len() > fields.len() {
                    let message = || format!("the type has only {} fields", fields.len());
                    let result = if options.deny_unknown_fields {
                        Err(mismatch(message()))
                    } else {
                        self.lose(message)
                    };
                    result.map_err(|error| error.in_index(fields.len()))?;
                }
            }
            (Node::Dict(_), Spelling::Plain) => {
                let mut entries = Entries::of(node)?;
                entries.denies_unknown = options.deny_unknown_fields;
                for field in fields {
                    values.push(match entries.claim(&field.key, &field.aliases)? {
                        Some((key, item)) => Some(
                            self.value(item, &field.ty)
                                .map_err(|error| error.in_key(key))?,
                        ),
                        None => self.missing(field, &entries)?,
                    });
                }
                self.check_unclaimed(&entries)?;
            }
            (_, Spelling::Plain) => return Err(expected("a dictionary or a list", node)),
            (_, Spelling::Wire) => return Err(expected("a list", node)),
        }
        let values = values.into_iter().map(|value| value.unwrap_or(Node::Null));
        Ok(match self.to {
            Spelling::Wire => Node::List(values.collect()),
            Spelling::Plain => Node::Dict(
                fields
                    .iter()
                    .map(|field| field.key.as_str().into())
                    .zip(values)
                    .collect(),
            ),
        })
    }

    fn map(
        &mut self,
        entries: &mut Entries<'_>,
        keys: &Type,
        values: &Type,
    ) -> Result<Written, Error> {
        let mut sorted = BTreeMap::new();
        for (key, value) in entries.claim_rest() {
            let in_key = |error: Error| error.in_key(key);
            let (rank, spelled) = self.map_key(key, keys).map_err(in_key)?;
            let value = self.value(value, values).map_err(in_key)?;
            if sorted.insert(rank, (spelled, value)).is_some() {
                return Err(in_key(repeated(key)));
            }
        }
        Ok(sorted.into_values().collect())
    }

    fn map_key<'n>(&mut self, key: &'n str, ty: &Type) -> Result<(Rank<'n>, Node), Error> {
        let number = || {
            key.parse()
                .map(Node::Integer)
                .map_err(|_| mismatch("expected an integer as the key"))
        };
        let numbered = |number: i128| (Rank(number, ""), Node::from(number.to_string()));
        match (self.schema.resolve(ty), self.schema.as_enum(ty)) {
            (Type::Integer(width), _) => scalars::integer(&number()?, *width).map(numbered),
            (_, Some(shape)) if shape.tagging == Tagging::Repr => self
                .discriminant(&number().unwrap_or_else(|_| key.into()), shape)
                .map(numbered),
            (_, Some(shape)) => {
                let (position, name) = self.unit_variant(key, shape)?;
                let keeps_name = shape.variants[position].payload == Payload::Other(Keep::Name);
                Ok((
                    Rank(position as i128, if keeps_name { key } else { "" }),
                    name.into(),
                ))
            }
            _ => Ok((Rank(0, key), key.into())),
        }
    }
}

fn repeated(key: &str) -> Error {
    mismatch(format!("the key {} comes twice", text::quote(key)))
}

pub(super) fn missing_key(key: &str, entries: &Entries<'_>) -> Error {
    let misspelled = closest(key, entries.unclaimed().map(|(_, other, _)| other));
    let hint = misspelled.map(|other| format!(" (found {})", text::quote(other)));
    mismatch(format!(
        "missing key {}{}",
        text::quote(key),
        hint.unwrap_or_default()
    ))
}

/// Equality as Rust's `==` has it, where floats go by value and not by bits.
fn same_value(a: &Node, b: &Node) -> bool {
    match (a, b) {
        (Node::F32(a), Node::F32(b)) => a == b,
        (Node::F64(a), Node::F64(b)) => a == b,
        (Node::List(a), Node::List(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_value(a, b))
        }
        (Node::Dict(a), Node::Dict(b)) => {
            a.len() == b.len()
                && a.iter()
                    .zip(b)
                    .all(|(a, b)| a.0 == b.0 && same_value(&a.1, &b.1))
        }
        _ => a == b,
    }
}
