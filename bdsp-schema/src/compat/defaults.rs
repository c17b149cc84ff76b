//! Whether the value that a writer leaves out is the one that a reader puts back.

use std::fmt;

use crate::Literal;
use crate::resolved::{Layout, Model, Record, Role, Tagging, Type, TypeId, Value};

/// A default apart from its type: what would be written for it if no field were left out.
pub(super) enum Constant {
    Scalar(Literal),
    /// A string or a name, then the aliases that are read as it.
    Text(Vec<String>),
    List(Vec<Self>, Extent),
    Repeat(Box<Self>, usize),
    Dict(Vec<(Vec<String>, Self)>, Extent),
}

/// Which items or entries a reader has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// Those that were written, as in a list or a map.
    AsWritten,
    /// Those that were written, in an order of its own and each once, as in a set.
    Unordered,
    /// Its own fields, which may be more or fewer.
    Fields,
}

impl Constant {
    pub(super) fn new(model: &Model, id: TypeId, value: &Value) -> Self {
        let ty = &model[id];
        // The parts of an `any` are `any`.
        let part = |index, value: &Value| Self::new(model, ty.part(index).unwrap_or(id), value);
        let all = |values: &[Value]| (0..).zip(values).map(|(at, it)| part(at, it)).collect();
        let integer = |number: i128| Self::Scalar(Literal::Integer(number));
        match (value, ty) {
            (Value::Some(inner), _) => part(0, inner),
            (Value::Bool(value), _) => Self::Scalar(Literal::Bool(*value)),
            (Value::Integer(number), _) => integer(*number),
            (Value::DateTime(millis), _) => integer((*millis).into()),
            (Value::F32(number), _) => Self::Scalar(Literal::Float((*number).into())),
            (Value::F64(number), _) => Self::Scalar(Literal::Float(*number)),
            (Value::String(text), _) => Self::Text(vec![text.clone()]),
            (Value::Bytes(bytes), _) => {
                let items = bytes.iter().map(|&byte| integer(byte.into()));
                Self::List(items.collect(), Extent::AsWritten)
            }
            (Value::List(items), Type::Set(_)) => Self::List(all(items), Extent::Unordered),
            (Value::List(items), _) => Self::List(all(items), Extent::AsWritten),
            (Value::Repeat(item, len), _) => Self::Repeat(Box::new(part(0, item)), *len),
            (Value::Map(entries), _) => {
                let entry = |(key, value): &(_, _)| (part(0, key).into_keys(), part(1, value));
                Self::Dict(entries.iter().map(entry).collect(), Extent::AsWritten)
            }
            (Value::Struct(values), Type::Struct(record)) => Self::of_record(record, all(values)),
            (Value::Variant(position), Type::Enum(shape)) => {
                let variant = &shape.variants[*position];
                let name =
                    Self::Text([std::slice::from_ref(&variant.name), &variant.aliases].concat());
                match shape.tagging_of(*position) {
                    Tagging::External => name,
                    Tagging::Internal(tag) | Tagging::Adjacent { tag, .. } => {
                        Self::Dict(vec![(vec![tag.clone()], name)], Extent::Fields)
                    }
                    Tagging::Untagged => Self::Scalar(Literal::None),
                    Tagging::Repr => integer(variant.number),
                }
            }
            (Value::Undefined | Value::None | Value::Struct(_) | Value::Variant(_), _) => {
                Self::Scalar(Literal::None)
            }
        }
    }

    fn of_record(record: &Record, values: Vec<Self>) -> Self {
        if record.layout == Layout::List {
            return Self::List(values, Extent::Fields);
        }
        let mut entries = Vec::new();
        for (field, mut value) in record.fields.iter().zip(values) {
            // A flattened struct leaves its name behind, to tell it from one that is none.
            if let (Role::Flatten, Self::Dict(inner, Extent::Fields)) = (field.role, &mut value) {
                entries.append(inner);
            }
            entries.push((field.keys().map(str::to_owned).collect(), value));
        }
        Self::Dict(entries, Extent::Fields)
    }

    fn into_keys(self) -> Vec<String> {
        match self {
            Self::Text(names) => names,
            number => vec![number.to_string()],
        }
    }

    /// Whether a reader that was given this would have `taken`.
    pub(super) fn is_read_as(&self, taken: &Self) -> bool {
        match (self, taken) {
            (Self::Scalar(Literal::Integer(a)), Self::Scalar(Literal::Float(b))) => {
                [*a as f64, (*a as f32).into()]
                    .map(f64::to_bits)
                    .contains(&b.to_bits())
            }
            // Texts are compared, since a NaN is not equal to itself and -0.0 is equal to 0.0.
            (Self::Scalar(a), Self::Scalar(b)) => a.to_string() == b.to_string(),
            (Self::Text(ours), Self::Text(theirs)) => theirs.contains(&ours[0]),
            (Self::Repeat(a, m), Self::Repeat(b, n)) => m == n && a.is_read_as(b),
            (Self::Dict(ours, _), Self::Dict(theirs, extent)) => {
                let is_kept = |(keys, value): &(Vec<String>, Self)| {
                    let mut found = theirs
                        .iter()
                        .filter(|it| it.0.contains(&keys[0]))
                        .peekable();
                    found.peek().is_none() && *extent == Extent::Fields
                        || found.any(|(_, taken)| value.is_read_as(taken))
                };
                (*extent == Extent::Fields || ours.len() == theirs.len())
                    && ours.iter().all(is_kept)
            }
            (Self::List(ours, _), Self::List(theirs, Extent::Unordered)) => {
                (ours.iter()).all(|a| theirs.iter().any(|b| a.is_read_as(b)))
                    && (theirs.iter()).all(|b| ours.iter().any(|a| a.is_read_as(b)))
            }
            (Self::List(..) | Self::Repeat(..), Self::List(..) | Self::Repeat(..)) => {
                (matches!(taken, Self::List(_, Extent::Fields))
                    || self.items().count() == taken.items().count())
                    && self
                        .items()
                        .zip(taken.items())
                        .all(|(a, b)| a.is_read_as(b))
            }
            _ => false,
        }
    }

    fn items(&self) -> impl Iterator<Item = &Self> {
        let (items, times) = match self {
            Self::List(items, _) => (&items[..], 1),
            Self::Repeat(item, len) => (std::slice::from_ref(&**item), *len),
            Self::Scalar(_) | Self::Text(_) | Self::Dict(..) => (&[][..], 0),
        };
        std::iter::repeat_n(items, times).flatten()
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: Vec<String>| parts.join(", ");
        match self {
            Self::Scalar(literal) => literal.fmt(f),
            Self::Text(names) => write!(f, "{:?}", names[0]),
            Self::Repeat(item, len) => write!(f, "[{item}; {len}]"),
            Self::List(items, _) => write!(
                f,
                "[{}]",
                joined(items.iter().map(Self::to_string).collect())
            ),
            Self::Dict(entries, _) => {
                let entries = entries
                    .iter()
                    .map(|(keys, value)| format!("{:?}: {value}", keys[0]));
                write!(f, "{{{}}}", joined(entries.collect()))
            }
        }
    }
}
