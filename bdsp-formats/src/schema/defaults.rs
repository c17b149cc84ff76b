//! Spells out the default of a field.

use std::mem;

use bdsp_runtime::DateTime;
use bdsp_schema::{Enum, Field, Literal, Role, Tagging, Type};

use super::conform::{Conformer, Spelling, mismatch};
use crate::{Error, ErrorKind, Node};

/// Defaults can hold defaults, so a short schema can ask for any number of values.
const MAX_DEFAULT_VALUES: usize = 1 << 20;

impl Conformer<'_> {
    /// What a field of type `ty` writes when it holds `literal`.
    pub(super) fn default(&mut self, literal: &Literal, ty: &Type) -> Result<Node, Error> {
        let is_outermost = self.default_budget.is_none();
        self.default_budget.get_or_insert(MAX_DEFAULT_VALUES);
        // Choices go by address, and a default's nodes are gone before the next is made.
        let choices = mem::take(&mut self.choices);
        let from = mem::replace(&mut self.from, Spelling::Plain);
        let written = self
            .literal(literal, ty)
            .and_then(|node| self.value(&node, ty));
        (self.choices, self.from) = (choices, from);
        if is_outermost {
            self.default_budget = None;
        }
        written
    }

    /// `literal` as a person would give it in JSON. Reading that fills in the defaults of its fields.
    fn literal(&mut self, literal: &Literal, ty: &Type) -> Result<Node, Error> {
        self.spend(1)?;
        let schema = self.schema;
        let ty = schema.resolve(ty);
        if let Some(shape) = schema.as_enum(ty) {
            return variant(literal, shape);
        }
        if let Some(shape) = schema.as_struct(ty) {
            return self.nested(|this| this.record_literal(literal, &shape.fields));
        }
        Ok(match (literal, ty) {
            (Literal::None, _) | (Literal::Default, Type::Optional(_) | Type::Unit | Type::Any) => {
                Node::Null
            }
            (_, Type::Optional(inner)) => self.literal(literal, inner)?,
            (Literal::Default, Type::Bool) => Node::Bool(false),
            (Literal::Default, Type::String) => Node::String(String::new()),
            (Literal::Default, Type::Bytes | Type::List(_)) => Node::List(Vec::new()),
            (Literal::Default, Type::Map(..)) => Node::Dict(Vec::new()),
            (Literal::Default, Type::Array(item, len)) => {
                self.list_literal((0..*len).map(|_| (literal, &**item)))?
            }
            (Literal::Default, Type::Tuple(items)) => {
                self.list_literal(items.iter().map(|item| (literal, item)))?
            }
            (Literal::Default, _) => self.literal(&Literal::Integer(0), ty)?,
            (Literal::Bool(value), _) => Node::Bool(*value),
            (Literal::Integer(millis), Type::DateTime) => {
                let millis = i64::try_from(*millis).map_err(|_| unfit(literal))?;
                Node::DateTime(DateTime::from_millis(millis))
            }
            (Literal::Integer(value), _) => Node::Integer(*value),
            (Literal::Float(value), _) => Node::F64(*value),
            (Literal::String(text), Type::Bytes) => Node::Binary(text.clone().into_bytes()),
            (Literal::String(text), _) => Node::String(text.clone()),
            (Literal::List(items), Type::Tuple(types)) => {
                self.list_literal(items.iter().zip(types))?
            }
            (Literal::List(items), Type::List(ty) | Type::Array(ty, _)) => {
                self.list_literal(items.iter().map(|item| (item, &**ty)))?
            }
            (Literal::List(items), _) => {
                self.list_literal(items.iter().map(|item| (item, &Type::Any)))?
            }
            (Literal::Dict(entries), _) => {
                let values = if let Type::Map(_, values) = ty {
                    values
                } else {
                    &Type::Any
                };
                let entries = entries.iter().map(|(key, value)| {
                    Ok((
                        key.as_str().into(),
                        self.nested(|this| this.literal(value, values))?,
                    ))
                });
                Node::Dict(entries.collect::<Result<_, Error>>()?)
            }
            _ => return Err(unfit(literal)),
        })
    }

    fn list_literal<'l>(
        &mut self,
        items: impl Iterator<Item = (&'l Literal, &'l Type)>,
    ) -> Result<Node, Error> {
        self.nested(|this| items.map(|(item, ty)| this.literal(item, ty)).collect())
            .map(Node::List)
    }

    fn record_literal(&mut self, literal: &Literal, fields: &[Field]) -> Result<Node, Error> {
        let mut entries = Vec::new();
        for field in fields {
            let given = match literal {
                Literal::Dict(given) => given
                    .iter()
                    .find(|(key, _)| *key == field.key)
                    .map(|(_, value)| value),
                _ => None,
            };
            let is_optional = matches!(self.schema.resolve(&field.ty), Type::Optional(_));
            if given.is_none()
                && field.role == Role::Keyed
                && (field.default.is_some() || is_optional)
            {
                continue;
            }
            let literal = given
                .or(field.default.as_ref())
                .unwrap_or(&Literal::Default);
            match (field.role, self.literal(literal, &field.ty)?) {
                (Role::Keyed, value) => entries.push((field.key.as_str().into(), value)),
                (_, Node::Dict(own)) => entries.extend(own),
                (_, name @ Node::String(_)) => entries.push((name, Node::Null)),
                _ => {}
            }
        }
        Ok(Node::Dict(entries))
    }

    fn spend(&mut self, values: usize) -> Result<(), Error> {
        let left = self
            .default_budget
            .and_then(|budget| budget.checked_sub(values))
            .ok_or_else(|| {
                Error::new(
                    ErrorKind::Limit,
                    format!("a default has more than {MAX_DEFAULT_VALUES} values"),
                )
            })?;
        self.default_budget = Some(left);
        Ok(())
    }
}

fn variant(literal: &Literal, shape: &Enum) -> Result<Node, Error> {
    let chosen = shape.discriminants().find(|(variant, _)| match literal {
        Literal::Variant(name) | Literal::String(name) => variant.name == *name,
        _ => shape
            .unit_variants()
            .next()
            .is_some_and(|first| first.name == variant.name),
    });
    let (variant, number) = chosen.ok_or_else(|| unfit(literal))?;
    let name = Node::from(variant.name.as_str());
    Ok(match &shape.tagging {
        Tagging::Repr => Node::Integer(number),
        Tagging::Untagged => Node::Null,
        Tagging::Internal(tag) => Node::Dict(vec![(tag.as_str().into(), name)]),
        _ => name,
    })
}

fn unfit(literal: &Literal) -> Error {
    mismatch(format!("the default `{literal}` does not fit its field"))
}
