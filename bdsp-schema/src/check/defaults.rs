//! Defaults that do not fit their types.

use std::collections::{HashMap, HashSet};

use super::walk::records;
use super::{Checker, DEEPEST, MOST_PARTS};
use crate::report::{Problem, did_you_mean};
use crate::{Enum, Field, Integer, Literal, Role, Schema, Shape, Type};

enum Misfit {
    Wrong {
        message: String,
        help: String,
    },
    /// The defaults that this one leaves unsaid go on too long, or for ever.
    Endless,
}

type Fit<T> = Result<T, Misfit>;

fn wrong<T>(message: String, help: impl Into<String>) -> Fit<T> {
    Err(Misfit::Wrong {
        message,
        help: help.into(),
    })
}

impl Checker<'_> {
    /// Every default in the schema, in order, with the strings that name variants marked as such.
    pub(super) fn defaults(&mut self) -> Vec<Literal> {
        let mut defaults = Vec::new();
        let all = self
            .definitions()
            .flat_map(|(definition, site)| records(definition, site));
        for (field, site) in all.flat_map(|record| record.sited_fields()) {
            let Some(literal) = &field.default else {
                continue;
            };
            let mut fitter = Fitter {
                schema: self.schema,
                depth: 0,
                implied: 0,
            };
            defaults.push(fitter.fit(&field.ty, literal).unwrap_or_else(|misfit| {
                self.add(match misfit {
                    Misfit::Wrong { message, help } => Problem::new(site.value, message).help(help),
                    Misfit::Endless => Problem::new(
                        site.value,
                        "this default needs itself, or is too large once written out",
                    )
                    .help("give a value that ends, such as `none` or `[]`"),
                });
                literal.clone()
            }));
        }
        defaults
    }
}

/// Puts what [`Checker::defaults`] gave in place of the defaults as they were written.
pub(super) fn store(schema: &mut Schema, defaults: Vec<Literal>) {
    let fields = schema
        .definitions_mut()
        .iter_mut()
        .flat_map(|definition| definition.shape.records_mut())
        .flatten();
    for (written, settled) in fields
        .filter_map(|field| field.default.as_mut())
        .zip(defaults)
    {
        *written = settled;
    }
}

/// Walks a literal beside its type, and on into whatever the literal leaves unsaid.
struct Fitter<'a> {
    schema: &'a Schema,
    depth: usize,
    implied: usize,
}

impl Fitter<'_> {
    fn fit(&mut self, ty: &Type, literal: &Literal) -> Fit<Literal> {
        self.depth += 1;
        let fitted = if self.depth > DEEPEST {
            Err(Misfit::Endless)
        } else {
            self.fit_resolved(self.schema.resolve(ty), literal)
        };
        self.depth -= 1;
        fitted
    }

    /// Checks a value that is not written in this default.
    fn imply(&mut self, ty: &Type, literal: &Literal) -> Fit<()> {
        self.implied += parts(literal);
        if self.implied > MOST_PARTS {
            return Err(Misfit::Endless);
        }
        self.fit(ty, literal).map(drop)
    }

    fn fit_resolved(&mut self, ty: &Type, literal: &Literal) -> Fit<Literal> {
        match (ty, literal) {
            (Type::Named(name), _) => {
                match self.schema.get(name).map(|definition| &definition.shape) {
                    Some(Shape::Struct(shape)) => {
                        return self.structure(ty, &shape.fields, literal);
                    }
                    Some(Shape::Enum(shape)) => return variant(ty, shape, literal),
                    _ => {}
                }
            }
            (Type::Array(item, _), Literal::Default) => self.imply(item, literal)?,
            (Type::Tuple(items), Literal::Default) => items
                .iter()
                .try_for_each(|item| self.imply(item, literal))?,
            (_, Literal::Default) | (Type::Optional(_) | Type::Unit | Type::Any, Literal::None) => {
            }
            (Type::Optional(inner), _) => return self.fit(inner, literal),
            (Type::Bool, Literal::Bool(_)) | (Type::String | Type::Bytes, Literal::String(_)) => {}
            (Type::Integer(integer), Literal::Integer(number)) => in_range(*integer, *number)?,
            (Type::DateTime, Literal::Integer(millis)) => in_range(Integer::I64, *millis)?,
            (Type::F32, Literal::Float(number))
                if number.is_finite() && (*number as f32).is_infinite() =>
            {
                return wrong(
                    format!("{literal} is out of range for `f32`"),
                    "use `f64`, or write `inf`",
                );
            }
            (Type::F32 | Type::F64, Literal::Float(_) | Literal::Integer(_)) => {}
            (Type::Bytes, Literal::List(items)) => {
                return self.list([Type::Integer(Integer::U8)].iter().cycle(), items);
            }
            (Type::List(item), Literal::List(items)) => {
                return self.list(std::iter::repeat(&**item), items);
            }
            (Type::Array(item, len), Literal::List(items)) if items.len() == *len => {
                return self.list(std::iter::repeat(&**item), items);
            }
            (Type::Tuple(types), Literal::List(items)) if items.len() == types.len() => {
                return self.list(types.iter(), items);
            }
            (Type::Map(key, value), Literal::Dict(entries)) => {
                return self.map(key, value, entries);
            }
            (Type::Any, Literal::Bool(_) | Literal::Float(_) | Literal::String(_)) => {}
            (Type::Any, Literal::Integer(number)) => in_range(Integer::I128, *number)?,
            (Type::Any, Literal::List(items)) => return self.list(std::iter::repeat(ty), items),
            (Type::Any, Literal::Dict(entries)) => return self.map(&Type::String, ty, entries),
            _ => return mismatch(ty, literal),
        }
        Ok(literal.clone())
    }

    fn list<'t>(
        &mut self,
        types: impl Iterator<Item = &'t Type>,
        items: &[Literal],
    ) -> Fit<Literal> {
        types
            .zip(items)
            .map(|(ty, item)| self.fit(ty, item))
            .collect::<Fit<_>>()
            .map(Literal::List)
    }

    fn map(
        &mut self,
        key_type: &Type,
        value_type: &Type,
        entries: &[(String, Literal)],
    ) -> Fit<Literal> {
        distinct_keys(entries)?;
        let entry = |(key, value): &(String, Literal)| {
            self.fit(key_type, &self.schema.key_literal(key_type, key))?;
            Ok((key.clone(), self.fit(value_type, value)?))
        };
        entries
            .iter()
            .map(entry)
            .collect::<Fit<_>>()
            .map(Literal::Dict)
    }

    fn structure(&mut self, ty: &Type, fields: &[Field], literal: &Literal) -> Fit<Literal> {
        let entries = match literal {
            Literal::Default => &[][..],
            Literal::Dict(entries) => entries,
            _ => return mismatch(ty, literal),
        };
        let given = distinct_keys(entries)?;
        let by_key: HashMap<&str, &Field> = fields
            .iter()
            .map(|field| (field.key.as_str(), field))
            .collect();
        let mut fitted = Vec::new();
        for (key, value) in entries {
            let Some(field) = by_key.get(key.as_str()) else {
                let help = did_you_mean(key, fields.iter().map(|field| field.key.as_str()));
                return wrong(
                    format!("`{ty}` has no field `{key}`"),
                    help.unwrap_or_else(|| "remove it".into()),
                );
            };
            fitted.push((key.clone(), self.fit(&field.ty, value)?));
        }
        for field in fields
            .iter()
            .filter(|field| !given.contains(field.key.as_str()))
        {
            let may_be_absent = field.role == Role::Rest
                || matches!(self.schema.resolve(&field.ty), Type::Optional(_));
            match &field.default {
                // A fault in the field's own default is reported there.
                Some(own) => {
                    if let Err(Misfit::Endless) = self.imply(&field.ty, own) {
                        return Err(Misfit::Endless);
                    }
                }
                None if may_be_absent || *literal == Literal::Default => {
                    self.imply(&field.ty, &Literal::Default)?
                }
                None => {
                    return wrong(
                        format!("this `{ty}` lacks `{}`", field.key),
                        "add it, or give that field a default",
                    );
                }
            }
        }
        Ok(if *literal == Literal::Default {
            Literal::Default
        } else {
            Literal::Dict(fitted)
        })
    }
}

impl Schema {
    /// What a key of a [`Literal::Dict`] stands for in a map whose keys have type `ty`: an integer
    /// in plain decimal, a string, or the name of a variant.
    #[doc(hidden)] // For the other crates of this workspace alone.
    pub fn key_literal(&self, ty: &Type, key: &str) -> Literal {
        match (self.resolve(ty), key.parse::<i128>()) {
            (Type::Integer(_), Ok(number)) if number.to_string() == key => Literal::Integer(number),
            (Type::Named(_), _) => Literal::Variant(key.to_owned()),
            _ => Literal::String(key.to_owned()),
        }
    }
}

fn variant(ty: &Type, shape: &Enum, literal: &Literal) -> Fit<Literal> {
    let names = || shape.unit_variants().map(|variant| variant.name.as_str());
    match literal {
        Literal::Default => match names().next() {
            None => wrong(
                format!("`{ty}` has no unit variant to be its default"),
                "add one, or make the field optional",
            ),
            Some(first) if first != "default" && names().any(|name| name == "default") => wrong(
                format!(
                    "`default` means the first unit variant, but `{ty}` also has one of that name"
                ),
                format!("write \"default\" or {first:?}, in quotes"),
            ),
            Some(_) => Ok(Literal::Default),
        },
        Literal::Variant(name) | Literal::String(name) => {
            if names().any(|unit| unit == name) {
                return Ok(Literal::Variant(name.clone()));
            }
            let help = did_you_mean(name, names())
                .unwrap_or_else(|| "a default is a variant that holds nothing".into());
            wrong(format!("`{ty}` has no unit variant `{name}`"), help)
        }
        _ => wrong(
            format!("`{literal}` is not a variant of `{ty}`"),
            "name a unit variant, in quotes if it is a number or a word such as `none`",
        ),
    }
}

fn in_range(integer: Integer, number: i128) -> Fit<()> {
    let range = integer.range();
    if range.contains(&number) {
        return Ok(());
    }
    let help = format!("it holds {} to {}", range.start(), range.end());
    wrong(
        format!("{number} is out of range for `{}`", integer.name()),
        help,
    )
}

fn distinct_keys(entries: &[(String, Literal)]) -> Fit<HashSet<&str>> {
    let mut keys = HashSet::new();
    match entries.iter().find(|(key, _)| !keys.insert(key.as_str())) {
        Some((key, _)) => wrong(
            format!("this default has the key `{key}` twice"),
            "remove one of them",
        ),
        None => Ok(keys),
    }
}

fn mismatch<T>(ty: &Type, literal: &Literal) -> Fit<T> {
    let help: String = match ty {
        _ if *literal == Literal::None => "only an optional type can be `none`: add `?`".into(),
        Type::Unit => "write `none`".into(),
        Type::Bool => "write `true` or `false`".into(),
        Type::Integer(_) => "write a whole number".into(),
        Type::F32 | Type::F64 => "write a number".into(),
        Type::String | Type::Any => "put text in double quotes".into(),
        Type::Bytes => "write a list such as `[1, 2]`, or a string".into(),
        Type::DateTime => "write the milliseconds since 1970".into(),
        Type::Array(_, len) => format!("write a list `[…]` of length {len}"),
        Type::Tuple(items) => format!("write a list `[…]` of length {}", items.len()),
        Type::List(_) => "write a list such as `[]`".into(),
        _ => "write `{ key: value }`".into(),
    };
    wrong(format!("`{literal}` is not a value of `{ty}`"), help)
}

fn parts(literal: &Literal) -> usize {
    1 + match literal {
        Literal::List(items) => items.iter().map(parts).sum(),
        Literal::Dict(entries) => entries.iter().map(|(_, value)| parts(value)).sum(),
        _ => 0,
    }
}
