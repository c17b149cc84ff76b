//! From a default as it is written to its [`Value`], or to the reason why it does not fit its type.

use std::collections::{HashMap, HashSet};
use std::iter;

use super::value::Value;
use crate::limits::{DEEPEST, MOST_PARTS};
use crate::model::{Enum, Field, Integer, Literal, Role, Schema, Shape, Type};
use crate::report::did_you_mean;

/// How many values the defaults of one schema may leave unsaid, between them.
const MOST_IMPLIED_IN_ALL: usize = 1 << 22;

/// The bytes of text or binary that count as one part. It is the same on every target.
const BYTES_IN_A_PART: usize = 32;

/// Why a default has no value.
pub(crate) enum Misfit {
    Wrong {
        message: String,
        help: String,
    },
    /// The defaults that this one leaves unsaid go on too long, or for ever.
    Endless,
    /// It relies on the default of another field, which is wrong.
    Inherited,
}

type Fit<T> = Result<T, Misfit>;

/// Walks a literal beside its type, and on into whatever the literal leaves unsaid.
pub(crate) struct Evaluator<'a> {
    schema: &'a Schema,
    depth: usize,
    /// How many unsaid values the current default has.
    implied: usize,
    /// How much memory the unsaid values of all defaults take, counted in values.
    implied_in_all: usize,
    /// The positions of the constants that the last literal named.
    pub(crate) named_constants: Vec<usize>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        Self {
            schema,
            depth: 0,
            implied: 0,
            implied_in_all: 0,
            named_constants: Vec::new(),
        }
    }

    /// The value of one default. Each string in `literal` that names a variant is marked as such,
    /// and each name of a constant is replaced by its value.
    pub(crate) fn evaluate(&mut self, ty: &Type, literal: &mut Literal) -> Fit<Value> {
        self.implied = 0;
        self.named_constants.clear();
        self.value(ty, literal)
    }

    fn value(&mut self, ty: &Type, literal: &mut Literal) -> Fit<Value> {
        if self.depth == DEEPEST {
            return Err(Misfit::Endless);
        }
        self.depth += 1;
        let ty = self.schema.resolve(ty);
        let value = match self.constant_named(ty, literal) {
            Some(position) => self.constant(ty, position, literal),
            None => self.written(ty, literal),
        };
        self.depth -= 1;
        value
    }

    fn written(&mut self, ty: &Type, literal: &mut Literal) -> Fit<Value> {
        match (ty, literal) {
            (ty @ Type::Named(name), literal) => match self.schema.get(name).map(|it| &it.shape) {
                Some(Shape::Struct(shape)) => self.structure(ty, &shape.fields, literal),
                Some(Shape::Enum(shape)) => variant(ty, shape, literal),
                // The checks report the name.
                Some(Shape::Alias(_) | Shape::Newtype(_)) | None => Err(Misfit::Inherited),
            },
            (ty, Literal::Default) => self.blank(ty),
            (ty, literal) => self.given(ty, literal),
        }
    }

    /// The position of the constant that `literal` names. A variant of `ty` comes first.
    fn constant_named(&self, ty: &Type, literal: &Literal) -> Option<usize> {
        let Literal::Variant(name) = literal else {
            return None;
        };
        let position = self.schema.constant_position(name)?;
        let mut variants = (self.schema.as_enum(ty).into_iter()).flat_map(Enum::unit_variants);
        let is_other = matches!(ty, Type::Optional(_)) || variants.any(|it| it.name == *name);
        (!is_other).then_some(position)
    }

    /// A constant serves wherever its value would, written out. But a variant or a datetime serves
    /// only its own type.
    fn constant(&mut self, ty: &Type, position: usize, literal: &mut Literal) -> Fit<Value> {
        let constant = &self.schema.constants()[position];
        let own_type = self.schema.resolve(&constant.ty);
        let value = self.borrowed(own_type, &constant.value)?;
        self.named_constants.push(position);
        let written = match (value, self.schema.as_enum(own_type)) {
            (Value::Bool(value), _) => Literal::Bool(value),
            (Value::Integer(number), _) => Literal::Integer(number),
            (Value::F32(number), _) => Literal::Float(number.into()),
            (Value::F64(number), _) => Literal::Float(number),
            (Value::String(text), _) if !matches!(ty, Type::Named(_)) => {
                self.allocate(text.len() / BYTES_IN_A_PART)?;
                Literal::String(text)
            }
            (Value::Bytes(bytes), _) if self.schema.is_binary(ty) => {
                let items = bytes.iter().map(|&byte| Literal::Integer(byte.into()));
                let list = Literal::List(items.collect());
                self.count(&list).map(|()| list)?
            }
            (Value::DateTime(millis), _) if ty == own_type => Literal::Integer(millis.into()),
            (Value::Variant(at), Some(shape)) if ty == own_type => {
                Literal::String(shape.variants[at].name.clone())
            }
            _ => {
                let (name, own_type) = (&constant.name, &constant.ty);
                let message = format!("`{name}` has the type `{own_type}`, not `{ty}`");
                return wrong(message, "use a constant of that type");
            }
        };
        *literal = written;
        self.written(ty, literal)
    }

    /// The value of a literal that stands elsewhere, and whose mistakes are reported there.
    fn borrowed(&mut self, ty: &Type, literal: &Literal) -> Fit<Value> {
        let named = self.named_constants.len();
        let value = self.value(ty, &mut literal.clone());
        self.named_constants.truncate(named);
        value.map_err(|misfit| match misfit {
            Misfit::Wrong { .. } => Misfit::Inherited,
            Misfit::Endless | Misfit::Inherited => misfit,
        })
    }

    /// A value that is not written in this default.
    fn implied(&mut self, ty: &Type, literal: &Literal) -> Fit<Value> {
        self.count(literal)?;
        self.value(ty, &mut literal.clone())
    }

    fn count(&mut self, literal: &Literal) -> Fit<()> {
        self.implied += parts(literal);
        if self.implied > MOST_PARTS {
            return Err(Misfit::Endless);
        }
        self.allocate(parts(literal))
    }

    fn allocate(&mut self, values: usize) -> Fit<()> {
        self.implied_in_all = self.implied_in_all.saturating_add(values);
        match self.implied_in_all {
            0..=MOST_IMPLIED_IN_ALL => Ok(()),
            _ => Err(Misfit::Endless),
        }
    }

    /// What `default` stands for.
    fn blank(&mut self, ty: &Type) -> Fit<Value> {
        Ok(match ty {
            Type::Unit | Type::Any | Type::Named(_) => Value::Undefined,
            Type::Optional(_) => Value::None,
            Type::Bool => Value::Bool(false),
            Type::Integer(_) => Value::Integer(0),
            Type::F32 => Value::F32(0.0),
            Type::F64 => Value::F64(0.0),
            Type::String => Value::String(String::new()),
            Type::DateTime => Value::DateTime(0),
            Type::Map(..) => Value::Map(Vec::new()),
            Type::Bytes | Type::List(_) | Type::Set(_) => self.sequence(ty, Vec::new()),
            Type::Array(_, len) if self.schema.is_binary(ty) => {
                self.allocate(len / BYTES_IN_A_PART)?;
                Value::Bytes(vec![0; *len])
            }
            Type::Array(item, len) => match (self.implied(item, &Literal::Default)?, *len) {
                (_, 0) => Value::List(Vec::new()),
                (item, len) => Value::Repeat(Box::new(item), len),
            },
            Type::Tuple(items) => {
                let items = items.iter().map(|ty| self.implied(ty, &Literal::Default));
                Value::List(items.collect::<Fit<_>>()?)
            }
        })
    }

    fn given(&mut self, ty: &Type, literal: &mut Literal) -> Fit<Value> {
        let items = match (ty, &mut *literal) {
            (Type::Optional(_), Literal::None) => return Ok(Value::None),
            (Type::Optional(inner), _) => {
                return Ok(Value::Some(Box::new(self.value(inner, literal)?)));
            }
            (Type::Map(key, value), Literal::Dict(entries)) => {
                let mut entries = self.entries(key, value, entries)?;
                entries.sort_by_cached_key(self.order(key, |entry: &(Value, Value)| &entry.0));
                return Ok(Value::Map(entries));
            }
            (Type::Set(item), Literal::List(items)) => {
                let mut items = self.items(iter::repeat(&**item), items)?;
                items.sort_by_cached_key(self.order(item, |item: &Value| item));
                return match items.windows(2).any(|pair| pair[0] == pair[1]) {
                    true => wrong("this set has an item twice".into(), "remove one of them"),
                    false => Ok(Value::List(items)),
                };
            }
            (Type::Any, Literal::Dict(entries)) => {
                return self.entries(&Type::String, ty, entries).map(Value::Map);
            }
            (Type::Any, Literal::List(items)) => self.items(iter::repeat(ty), items),
            (Type::Bytes, Literal::List(items)) => {
                self.items(iter::repeat(&Type::Integer(Integer::U8)), items)
            }
            (Type::List(item), Literal::List(items)) => self.items(iter::repeat(&**item), items),
            (Type::Array(item, len), Literal::List(items)) if items.len() == *len => {
                self.items(iter::repeat(&**item), items)
            }
            (Type::Tuple(types), Literal::List(items)) if items.len() == types.len() => {
                self.items(types.iter(), items)
            }
            (_, Literal::Variant(name)) => {
                let names = self.schema.constants().iter().map(|it| it.name.as_str());
                return match did_you_mean(name, names) {
                    Some(help) => wrong(format!("unknown constant `{name}`"), help),
                    None => mismatch(ty, literal),
                };
            }
            _ => return scalar(ty, literal),
        };
        Ok(self.sequence(ty, items?))
    }

    fn items<'t>(
        &mut self,
        types: impl Iterator<Item = &'t Type>,
        items: &mut [Literal],
    ) -> Fit<Vec<Value>> {
        (types.zip(items))
            .map(|(ty, item)| self.value(ty, item))
            .collect()
    }

    /// The one form that a value of `ty` with these items has.
    fn sequence(&self, ty: &Type, items: Vec<Value>) -> Value {
        if self.schema.is_binary(ty) {
            let byte = |item: &Value| match item {
                Value::Integer(number) => u8::try_from(*number).ok(),
                _ => None,
            };
            return Value::Bytes(items.iter().filter_map(byte).collect());
        }
        match (ty, &items[..]) {
            (Type::Array(..), [first, rest @ ..]) if rest.iter().all(|item| item == first) => {
                Value::Repeat(Box::new(first.clone()), items.len())
            }
            _ => Value::List(items),
        }
    }

    fn entries(
        &mut self,
        key_type: &Type,
        value_type: &Type,
        entries: &mut [(String, Literal)],
    ) -> Fit<Vec<(Value, Value)>> {
        distinct_keys(entries)?;
        let entry = |(key, value): &mut (String, Literal)| {
            let key = self.value(
                key_type,
                &mut key_literal(self.schema.resolve(key_type), key),
            )?;
            Ok((key, self.value(value_type, value)?))
        };
        entries.iter_mut().map(entry).collect()
    }

    /// What to sort the entries of a map or the items of a set by.
    fn order<T>(
        &self,
        key_type: &Type,
        key: fn(&T) -> &Value,
    ) -> impl Fn(&T) -> (i128, String) + use<T> {
        let variants = self.schema.as_enum(key_type).into_iter();
        let numbers: Vec<i128> = (variants.flat_map(Enum::discriminants))
            .map(|(_, number)| number)
            .collect();
        move |each| match key(each) {
            Value::Integer(number) => (*number, String::new()),
            Value::Variant(position) => (numbers[*position], String::new()),
            Value::String(text) => (0, text.clone()),
            _ => (0, String::new()),
        }
    }

    fn structure(&mut self, ty: &Type, fields: &[Field], literal: &mut Literal) -> Fit<Value> {
        let (entries, is_blank) = match literal {
            Literal::Default => (&mut [][..], true),
            Literal::Dict(entries) => (&mut entries[..], false),
            _ => return mismatch(ty, literal),
        };
        distinct_keys(entries)?;
        let keys = || fields.iter().map(|field| field.key.as_str());
        let positions: HashMap<&str, usize> = keys().zip(0..).collect();
        let mut given = vec![None; fields.len()];
        for (key, value) in entries {
            let Some(&position) = positions.get(key.as_str()) else {
                let help = did_you_mean(key, keys()).unwrap_or_else(|| "remove it".into());
                return wrong(format!("`{ty}` has no field `{key}`"), help);
            };
            given[position] = Some(self.value(&fields[position].ty, value)?);
        }
        let value = |(field, given): (&Field, Option<Value>)| match (given, &field.default) {
            (Some(value), _) => Ok(value),
            (None, Some(own)) => self.count(own).and_then(|()| self.borrowed(&field.ty, own)),
            (None, None)
                if is_blank
                    || field.role == Role::Rest
                    || matches!(self.schema.resolve(&field.ty), Type::Optional(_)) =>
            {
                self.implied(&field.ty, &Literal::Default)
            }
            (None, None) => wrong(
                format!("this `{ty}` lacks `{}`", field.key),
                "add it, or give that field a default",
            ),
        };
        let values = fields.iter().zip(given).map(value);
        values.collect::<Fit<_>>().map(Value::Struct)
    }
}

/// What a key of a [`Literal::Dict`] stands for in a map whose keys have the resolved type `ty`: an
/// integer in plain decimal, a string, or the name of a variant.
fn key_literal(ty: &Type, key: &str) -> Literal {
    match (ty, key.parse::<i128>()) {
        (Type::Integer(_), Ok(number)) if number.to_string() == key => Literal::Integer(number),
        _ => Literal::String(key.to_owned()),
    }
}

fn scalar(ty: &Type, literal: &Literal) -> Fit<Value> {
    Ok(match (ty, literal) {
        (Type::Unit | Type::Any, Literal::None) => Value::Undefined,
        (Type::Bool | Type::Any, Literal::Bool(value)) => Value::Bool(*value),
        (Type::String | Type::Any, Literal::String(text)) => Value::String(text.clone()),
        (Type::Bytes, Literal::String(text)) => Value::Bytes(text.clone().into_bytes()),
        (Type::Integer(width), &Literal::Integer(n)) => Value::Integer(in_range(*width, n)?),
        (Type::Any, &Literal::Integer(n)) => Value::Integer(in_range(Integer::I128, n)?),
        (Type::DateTime, &Literal::Integer(n)) => {
            Value::DateTime(in_range(Integer::I64, n)? as i64)
        }
        (Type::F32 | Type::F64, &Literal::Integer(n)) => scalar(ty, &Literal::Float(n as f64))?,
        // The bits of a NaN would otherwise depend on how it was computed.
        (Type::F32, Literal::Float(number)) if number.is_nan() => Value::F32(f32::NAN),
        (Type::F64 | Type::Any, Literal::Float(number)) if number.is_nan() => Value::F64(f64::NAN),
        (Type::F32, &Literal::Float(n)) if n.is_finite() && (n as f32).is_infinite() => {
            let message = format!("{literal} is out of range for `f32`");
            return wrong(message, "use `f64`, or write `inf`");
        }
        (Type::F32, &Literal::Float(number)) => Value::F32(number as f32),
        (Type::F64 | Type::Any, &Literal::Float(number)) => Value::F64(number),
        _ => return mismatch(ty, literal),
    })
}

fn variant(ty: &Type, shape: &Enum, literal: &mut Literal) -> Fit<Value> {
    let names = || shape.unit_variants().map(|variant| variant.name.as_str());
    let name = match &*literal {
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
            Some(first) => Ok(first),
        },
        Literal::Variant(name) | Literal::String(name) => match names().find(|unit| unit == name) {
            Some(unit) => {
                *literal = Literal::Variant(unit.to_owned());
                Ok(unit)
            }
            None => wrong(
                format!("`{ty}` has no unit variant `{name}`"),
                did_you_mean(name, names())
                    .unwrap_or_else(|| "a default is a variant that holds nothing".into()),
            ),
        },
        _ => wrong(
            format!("`{literal}` is not a variant of `{ty}`"),
            "name a unit variant, in quotes if it is a number or a word such as `none`",
        ),
    }?;
    let before = shape.variants.iter().take_while(|each| each.name != name);
    Ok(Value::Variant(before.count()))
}

fn wrong<T>(message: String, help: impl Into<String>) -> Fit<T> {
    Err(Misfit::Wrong {
        message,
        help: help.into(),
    })
}

fn in_range(integer: Integer, number: i128) -> Fit<i128> {
    let range = integer.range();
    if range.contains(&number) {
        return Ok(number);
    }
    let help = format!("it holds {} to {}", range.start(), range.end());
    wrong(
        format!("{number} is out of range for `{}`", integer.name()),
        help,
    )
}

fn distinct_keys(entries: &[(String, Literal)]) -> Fit<()> {
    let mut keys = HashSet::new();
    match entries.iter().find(|(key, _)| !keys.insert(key.as_str())) {
        Some((key, _)) => wrong(
            format!("this default has the key `{key}` twice"),
            "remove one of them",
        ),
        None => Ok(()),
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
        Type::List(_) | Type::Set(_) => "write a list such as `[]`".into(),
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
