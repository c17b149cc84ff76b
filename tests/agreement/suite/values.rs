//! Random values of a schema's types, which favour defaults and the edges of each range.

use bdsp_agreement::Data;
use bdsp_runtime::{DateTime, Dict, Value};
use bdsp_schema::{Enum, Field, Integer, Keep, Literal, Payload, Schema, Shape, Tagging, Type};
use fastrand::Rng;

/// Names that no schema has.
const NEW_WORDS: [&str; 3] = ["future", "Later", "7"];

const BYTE: Type = Type::Integer(Integer::U8);

/// How often a recursive type may stand inside itself.
const MOST_RECURSION: usize = 2;

pub(crate) struct Values<'a> {
    schema: &'a Schema,
    words: &'a [String],
    rng: Rng,
    enclosing: Vec<&'a str>,
}

impl<'a> Values<'a> {
    pub(crate) fn new(schema: &'a Schema, words: &'a [String], rng: Rng) -> Self {
        Self {
            schema,
            words,
            rng,
            enclosing: Vec::new(),
        }
    }

    /// A value of `ty`, unless it has none that is shallow enough.
    pub(crate) fn of(&mut self, ty: &Type) -> Option<Data> {
        let rng = &mut self.rng;
        Some(match ty {
            Type::Unit => Data::Plain(Value::Undefined),
            Type::Bool => Data::Plain(Value::Bool(rng.bool())),
            Type::Integer(width) => Data::Plain(Value::Integer(integer(rng, *width))),
            Type::F32 => Data::Plain(Value::F32(float(rng) as f32)),
            Type::F64 => Data::Plain(Value::F64(float(rng))),
            Type::String => Data::Plain(Value::String(string(rng, self.words))),
            Type::DateTime => Data::Plain(instant(rng)),
            Type::Any => Data::Plain(any(rng, self.words)),
            Type::Bytes => self.of(&Type::list(BYTE))?,
            Type::Optional(_) if rng.u8(..3) == 0 => Data::Optional(None),
            Type::Optional(inner) => Data::Optional(self.of(inner).map(Box::new)),
            Type::List(item) | Type::Set(item) => {
                Data::Items((0..rng.u8(..4)).filter_map(|_| self.of(item)).collect())
            }
            Type::Array(item, len) => {
                Data::Items((0..*len).map(|_| self.of(item)).collect::<Option<_>>()?)
            }
            Type::Tuple(items) => {
                Data::Items(items.iter().map(|ty| self.of(ty)).collect::<Option<_>>()?)
            }
            Type::Map(key, value) => Data::Map(
                (0..rng.u8(..4))
                    .filter_map(|_| Some((self.of(key)?, self.of(value)?)))
                    .collect(),
            ),
            Type::Named(name) => self.named(name)?,
            other => panic!("no values of `{other}`"),
        })
    }

    fn named(&mut self, name: &str) -> Option<Data> {
        if self
            .enclosing
            .iter()
            .filter(|&&outer| outer == name)
            .count()
            > MOST_RECURSION
        {
            return None;
        }
        let definition = self.schema.get(name)?;
        self.enclosing.push(&definition.name);
        let data = match &definition.shape {
            Shape::Alias(ty) => self.of(ty),
            Shape::Newtype(ty) => self.of(ty).map(|data| Data::Items(to_members(ty, data))),
            Shape::Struct(shape) => self.fields(&shape.fields).map(Data::Items),
            Shape::Enum(shape) => {
                let mut order: Vec<usize> = (0..shape.variants.len()).collect();
                self.rng.shuffle(&mut order);
                order.into_iter().find_map(|at| self.variant(shape, at))
            }
            other => panic!("no values of {other:?}"),
        };
        self.enclosing.pop();
        data
    }

    fn fields(&mut self, fields: &[Field]) -> Option<Vec<Data>> {
        let field = |field: &Field| match &field.default {
            Some(literal) if self.rng.u8(..3) == 0 => {
                let mut data = evaluate(self.schema, &field.ty, literal);
                if self.rng.u8(..4) == 0 {
                    negate_floats(&mut data);
                }
                Some(data)
            }
            _ => self.of(&field.ty),
        };
        fields.iter().map(field).collect()
    }

    fn variant(&mut self, shape: &Enum, index: usize) -> Option<Data> {
        let members = match &shape.variants[index].payload {
            Payload::Unit | Payload::Other(Keep::Nothing) => Vec::new(),
            Payload::Type(ty) => to_members(ty, self.of(ty)?),
            Payload::Fields(fields) => self.fields(fields)?,
            Payload::Other(Keep::Name) => vec![self.of(&Type::String)?],
            Payload::Other(Keep::NameAndPayload) => {
                let payload = match shape.tagging {
                    Tagging::Internal(_) if self.rng.bool() => dict(&mut self.rng, self.words),
                    _ => any(&mut self.rng, self.words),
                };
                vec![self.of(&Type::String)?, Data::Plain(payload)]
            }
            other => panic!("no values of {other:?}"),
        };
        Some(Data::Variant(index, members))
    }
}

/// The fields of a newtype or a variant that holds `data`. A tuple is spread over several.
fn to_members(ty: &Type, data: Data) -> Vec<Data> {
    match ty {
        Type::Tuple(items) if items.len() > 1 => data.items().to_vec(),
        _ => vec![data],
    }
}

/// The reverse of [`to_members`].
pub(crate) fn from_members(members: &[Data]) -> Data {
    match members {
        [only] => only.clone(),
        _ => Data::Items(members.to_vec()),
    }
}

/// The value that `docs/schema.md` gives a default.
pub(crate) fn evaluate(schema: &Schema, ty: &Type, literal: &Literal) -> Data {
    let all = |types: &mut dyn Iterator<Item = &Type>| match literal {
        Literal::List(items) => (items.iter().zip(types))
            .map(|(item, ty)| evaluate(schema, ty, item))
            .collect(),
        _ => types.map(|ty| evaluate(schema, ty, literal)).collect(),
    };
    match (ty, literal) {
        (Type::Named(name), _) => evaluate_named(schema, &schema.get(name).unwrap().shape, literal),
        (Type::Optional(_), Literal::None | Literal::Default) => Data::Optional(None),
        (Type::Optional(inner), _) => Data::Optional(Some(evaluate(schema, inner, literal).into())),
        (Type::Bytes | Type::List(_) | Type::Set(_), Literal::Default) => Data::Items(Vec::new()),
        (Type::Bytes | Type::List(_) | Type::Array(..), Literal::String(text)) => {
            let byte = |byte: u8| Data::Plain(Value::Integer(byte.into()));
            Data::Items(text.bytes().map(byte).collect())
        }
        (Type::Bytes, _) => evaluate(schema, &Type::list(BYTE), literal),
        (Type::List(item) | Type::Set(item), _) => {
            Data::Items(all(&mut std::iter::repeat(&**item)))
        }
        (Type::Array(item, len), _) => Data::Items(all(&mut std::iter::repeat_n(&**item, *len))),
        (Type::Tuple(items), _) => Data::Items(all(&mut items.iter())),
        (Type::Map(key_type, value_type), Literal::Dict(entries)) => {
            let entry = |(key, value): &(String, Literal)| {
                let key = match schema.resolve(key_type) {
                    Type::Integer(_) => Literal::Integer(key.parse().unwrap()),
                    Type::String => Literal::String(key.clone()),
                    _ => Literal::Variant(key.clone()),
                };
                (
                    evaluate(schema, key_type, &key),
                    evaluate(schema, value_type, value),
                )
            };
            Data::Map(entries.iter().map(entry).collect())
        }
        (Type::Map(..), _) => Data::Map(Vec::new()),
        _ => Data::Plain(evaluate_plain(ty, literal)),
    }
}

fn evaluate_named(schema: &Schema, shape: &Shape, literal: &Literal) -> Data {
    match shape {
        Shape::Alias(ty) => evaluate(schema, ty, literal),
        Shape::Newtype(ty) => Data::Items(to_members(ty, evaluate(schema, ty, literal))),
        Shape::Struct(shape) => {
            let field = |field: &Field| {
                let given = match literal {
                    Literal::Dict(entries) => entries.iter().find(|(key, _)| *key == field.key),
                    _ => None,
                };
                let literal = given.map(|(_, literal)| literal).or(field.default.as_ref());
                evaluate(schema, &field.ty, literal.unwrap_or(&Literal::Default))
            };
            Data::Items(shape.fields.iter().map(field).collect())
        }
        Shape::Enum(shape) => {
            let name = match literal {
                Literal::Variant(name) | Literal::String(name) => name,
                _ => &shape.unit_variants().next().unwrap().name,
            };
            let index = shape
                .variants
                .iter()
                .position(|variant| variant.name == *name);
            Data::Variant(index.unwrap(), Vec::new())
        }
        other => panic!("no defaults of {other:?}"),
    }
}

fn evaluate_plain(ty: &Type, literal: &Literal) -> Value {
    let untyped = |literal| evaluate_plain(&Type::Any, literal);
    match (ty, literal) {
        (Type::Unit | Type::Any, Literal::Default) | (_, Literal::None) => Value::Undefined,
        (Type::Bool, Literal::Default) => Value::Bool(false),
        (Type::String, Literal::Default) => Value::String(String::new()),
        (_, Literal::Default) => evaluate_plain(ty, &Literal::Integer(0)),
        (Type::F32, Literal::Integer(value)) => Value::F32(*value as f32),
        (Type::F64, Literal::Integer(value)) => Value::F64(*value as f64),
        (Type::F32, Literal::Float(value)) => Value::F32(*value as f32),
        (Type::DateTime, Literal::Integer(millis)) => {
            Value::DateTime(DateTime::from_millis(*millis as i64))
        }
        (_, Literal::Bool(value)) => Value::Bool(*value),
        (_, Literal::Integer(value)) => Value::Integer(*value),
        (_, Literal::Float(value)) => Value::F64(*value),
        (_, Literal::String(text)) => Value::String(text.clone()),
        (_, Literal::List(items)) => Value::List(items.iter().map(untyped).collect()),
        (_, Literal::Dict(entries)) => {
            Value::Dict((entries.iter().map(|(key, value)| (key, untyped(value)))).collect())
        }
        _ => panic!("`{literal}` is no default of `{ty}`"),
    }
}

/// Makes a value that `==` may take for the same, as it does `0.0` and `-0.0`.
fn negate_floats(data: &mut Data) {
    match data {
        Data::Plain(Value::F32(value)) => *value = -*value,
        Data::Plain(Value::F64(value)) => *value = -*value,
        Data::Plain(_) | Data::Optional(None) => {}
        Data::Optional(Some(inner)) => negate_floats(inner),
        Data::Items(items) | Data::Variant(_, items) => items.iter_mut().for_each(negate_floats),
        Data::Map(entries) => entries.iter_mut().for_each(|(_, data)| negate_floats(data)),
    }
}

pub(crate) fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn integer(rng: &mut Rng, width: Integer) -> i128 {
    let (least, most) = width.range().into_inner();
    let power = 1 << pick(rng, &[7, 8, 15, 16, 24, 31, 32, 53, 63]);
    let edge = pick(rng, &[power - 1, power, power + 1, -power, -power - 1]);
    pick(rng, &[0, 1, 2, 3, -1, edge, least, most]).clamp(least, most)
}

fn float(rng: &mut Rng) -> f64 {
    let edges = [f64::MAX, 1e-300, f64::INFINITY, f64::NAN, 2f64.powi(64)];
    let edge = pick(rng, &edges);
    pick(rng, &[0.0, -0.0, 1.0, -1.0, 0.1, 16_777_217.0, edge, -edge])
}

fn instant(rng: &mut Rng) -> Value {
    Value::DateTime(DateTime::from_millis(integer(rng, Integer::I64) as i64))
}

/// Often one of `words`, since those mean something to some reader.
pub(crate) fn string(rng: &mut Rng, words: &[String]) -> String {
    match rng.u8(..24) {
        0..8 if !words.is_empty() => pick(rng, words),
        0..16 => pick(rng, &NEW_WORDS).into(),
        // Its size takes two bytes, as do those of the documents around it.
        16 => "long ".repeat(52),
        _ => pick(
            rng,
            &["", "x", "é\n", "0", "1", "AAE=", "1970-01-01T00:00:00Z"],
        )
        .into(),
    }
}

/// A value of any kind.
pub(crate) fn any(rng: &mut Rng, words: &[String]) -> Value {
    match rng.u8(..12) {
        0..2 => Value::Undefined,
        2 => Value::Bool(rng.bool()),
        3..5 => Value::Integer(integer(rng, Integer::I128)),
        5 => Value::F32(float(rng) as f32),
        6 => Value::F64(float(rng)),
        7 => Value::String(string(rng, words)),
        8 => Value::Binary(vec![1; rng.usize(..3)]),
        9 => instant(rng),
        10 => Value::List((0..rng.u8(..4)).map(|_| any(rng, words)).collect()),
        _ => dict(rng, words),
    }
}

fn dict(rng: &mut Rng, words: &[String]) -> Value {
    let mut dict = Dict::new();
    for _ in 0..rng.u8(..3) {
        dict.insert(string(rng, words), any(rng, words));
    }
    Value::Dict(dict)
}
