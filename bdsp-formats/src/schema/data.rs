//! A value between reading and writing, as the generated Rust type would hold it.

use std::ptr;

use bdsp_runtime::DateTime;
use bdsp_schema::resolved::{
    Enum, Keep, MapKey, Model, Payload, Record, Tagging, Type, TypeId, Value,
};

use super::messages::mismatch;
use crate::{Error, ErrorKind, Node};

/// A short schema can ask for an array of any length as a default.
const MAX_DEFAULT_VALUES: usize = 1 << 20;

/// Floats are compared by their bits, as a [`Node`]'s are.
#[derive(Clone, PartialEq)]
pub(super) enum Data<'m> {
    /// A scalar that is always shown as it is stored.
    Scalar(Node),
    /// Bytes or a datetime that the schema declares, and that can therefore be shown as a string.
    Textual(Node),
    None,
    Some(Box<Self>),
    List(Vec<Self>),
    /// A map or a dictionary in an `any`, in the order it is written.
    Dict(Vec<(String, Self)>),
    Record(Box<Fields<'m>>),
    Variant(Box<Variant<'m>>),
}

pub(super) const UNIT: Data<'_> = Data::Scalar(Node::Null);

#[derive(Clone)]
pub(super) struct Fields<'m> {
    pub(super) record: &'m Record,
    /// One for each field.
    pub(super) values: Vec<Data<'m>>,
}

#[derive(Clone)]
pub(super) struct Variant<'m> {
    pub(super) shape: &'m Enum,
    pub(super) position: usize,
    /// The name that an `@other` variant keeps.
    pub(super) kept_name: Option<String>,
    pub(super) payload: Data<'m>,
}

impl PartialEq for Fields<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.record, other.record) && self.values == other.values
    }
}

impl PartialEq for Variant<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.position, &self.kept_name, &self.payload)
            == (other.position, &other.kept_name, &other.payload)
    }
}

impl<'m> Variant<'m> {
    pub(super) fn new(shape: &'m Enum, position: usize, payload: Data<'m>) -> Self {
        Self {
            shape,
            position,
            kept_name: None,
            payload,
        }
    }

    /// The name that is written.
    pub(super) fn name(&self) -> &str {
        (self.kept_name.as_ref()).unwrap_or(&self.shape.variants[self.position].name)
    }

    pub(super) fn tagging(&self) -> &'m Tagging {
        self.shape.tagging_of(self.position)
    }

    /// Whether its name says all there is to say.
    pub(super) fn is_bare(&self) -> bool {
        match self.shape.variants[self.position].payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => true,
            Payload::Other(Keep::NameAndPayload) => self.payload == UNIT,
            Payload::Type(_) | Payload::Fields(_) => false,
        }
    }

    pub(super) fn number(&self) -> i128 {
        self.shape.variants[self.position].number
    }
}

impl<'m> From<Variant<'m>> for Data<'m> {
    fn from(variant: Variant<'m>) -> Self {
        Self::Variant(Box::new(variant))
    }
}

impl<'m> Data<'m> {
    pub(super) fn record(record: &'m Record, values: Vec<Self>) -> Self {
        Self::Record(Box::new(Fields { record, values }))
    }

    /// What orders it among the items of a set.
    pub(super) fn rank(&self) -> (i128, String) {
        match self {
            Self::Scalar(Node::Integer(number)) => (*number, String::new()),
            Self::Scalar(node) => (0, node.as_str().unwrap_or_default().to_owned()),
            Self::Variant(variant) => (variant.number(), variant.name().to_owned()),
            // No set holds these.
            _ => (0, String::new()),
        }
    }

    /// A value that the schema gives for the type `ty`.
    pub(super) fn of_default(model: &'m Model, ty: TypeId, value: &Value) -> Result<Self, Error> {
        let budget = MAX_DEFAULT_VALUES;
        Expander { model, budget }.data(ty, value)
    }
}

struct Expander<'m> {
    model: &'m Model,
    budget: usize,
}

impl<'m> Expander<'m> {
    fn data(&mut self, id: TypeId, value: &Value) -> Result<Data<'m>, Error> {
        self.budget = self.budget.checked_sub(1).ok_or_else(|| {
            let message = format!("a default has more than {MAX_DEFAULT_VALUES} values");
            Error::new(ErrorKind::Limit, message)
        })?;
        let ty = &self.model[id];
        // The parts of an `any` are `any`.
        let part = |index| ty.part(index).unwrap_or(id);
        Ok(match value {
            Value::Undefined => UNIT,
            Value::None => Data::None,
            Value::Some(inner) => Data::Some(Box::new(self.data(part(0), inner)?)),
            Value::Bool(value) => Data::Scalar(Node::Bool(*value)),
            Value::Integer(value) => Data::Scalar(Node::Integer(*value)),
            Value::F32(value) => Data::Scalar(Node::F32(*value)),
            Value::F64(value) => Data::Scalar(Node::F64(*value)),
            Value::String(text) => Data::Scalar(text.as_str().into()),
            Value::Bytes(bytes) => Data::Textual(Node::Binary(bytes.clone())),
            Value::DateTime(millis) => {
                Data::Textual(Node::DateTime(DateTime::from_millis(*millis)))
            }
            Value::List(items) => Data::List(self.all(items.iter(), part)?),
            Value::Repeat(item, len) => Data::List(self.all((0..*len).map(|_| &**item), part)?),
            Value::Map(entries) => {
                let keys = entries.iter().map(|(key, _)| self.key(part(0), key));
                let keys = keys.collect::<Result<Vec<_>, _>>()?;
                let values = self.all(entries.iter().map(|(_, value)| value), |_| part(1))?;
                Data::Dict(keys.into_iter().zip(values).collect())
            }
            Value::Struct(values) => {
                let Type::Struct(record) = ty else {
                    return Err(unfit());
                };
                Data::record(record, self.all(values.iter(), part)?)
            }
            Value::Variant(position) => {
                let Type::Enum(shape) = ty else {
                    return Err(unfit());
                };
                Variant::new(shape, *position, UNIT).into()
            }
        })
    }

    fn all<'v>(
        &mut self,
        values: impl Iterator<Item = &'v Value>,
        type_at: impl Fn(usize) -> TypeId,
    ) -> Result<Vec<Data<'m>>, Error> {
        (values.enumerate())
            .map(|(index, value)| self.data(type_at(index), value))
            .collect()
    }

    fn key(&self, ty: TypeId, key: &Value) -> Result<String, Error> {
        Ok(match (self.model.map_key(ty), key) {
            (MapKey::String, Value::String(text)) => text.clone(),
            (MapKey::Integer(_), Value::Integer(number)) => number.to_string(),
            (MapKey::Name(shape), Value::Variant(at)) => shape.variants[*at].name.clone(),
            (MapKey::Number(shape), Value::Variant(at)) => shape.variants[*at].number.to_string(),
            (MapKey::String | MapKey::Integer(_) | MapKey::Name(_) | MapKey::Number(_), _) => {
                return Err(unfit());
            }
        })
    }
}

fn unfit() -> Error {
    mismatch("the default does not fit its field")
}
