//! What a value means apart from its type, so that the values of two versions can be compared.
//!
//! A [`Meaning`] is the document that the value would be with no field left out, and with the names
//! that the wire lacks: those of positions, of numbered and untagged variants, and of flattened parts.

use bdsp_agreement::Data;
use bdsp_runtime::Value;
use bdsp_schema::{Enum, Field, Keep, Layout, Payload, Role, Schema, Shape, Tagging, Type};

use crate::values::from_members;

#[derive(Debug)]
pub(crate) struct Meaning {
    content: Content,
    labels: Vec<Label>,
    reads: Reads,
}

/// How much of the input a value keeps.
#[derive(Debug, PartialEq)]
enum Reads {
    All,
    /// A record skips the keys or positions that it lacks, and fills in those that are missing.
    OwnFields,
    /// A set sorts its items, and keeps each once.
    Distinct,
    /// An `@other` variant stands for any variant but those with these names.
    AnyBut(Vec<String>),
}

#[derive(Debug)]
enum Content {
    Scalar(Value),
    /// A string, then the aliases that are read as it.
    Text(Vec<String>),
    List(Vec<Meaning>),
    Dict(Vec<Entry>),
}

type Entry = (Meaning, Meaning);

/// A name that the wire does not show, and the names that its type could have had in its place.
#[derive(Debug)]
struct Label {
    kind: LabelKind,
    name: String,
    choices: Vec<String>,
}

#[derive(Debug, PartialEq)]
enum LabelKind {
    Position,
    Number,
    Untagged,
    Flattened,
}

impl From<Content> for Meaning {
    fn from(content: Content) -> Self {
        Self {
            content,
            labels: Vec::new(),
            reads: Reads::All,
        }
    }
}

impl From<&Value> for Meaning {
    fn from(value: &Value) -> Self {
        Self::from(match value {
            Value::String(text) => Content::Text(vec![text.clone()]),
            Value::Binary(bytes) => Content::List(
                bytes
                    .iter()
                    .map(|&byte| Self::from(&Value::from(byte)))
                    .collect(),
            ),
            Value::List(items) => Content::List(items.iter().map(Self::from).collect()),
            Value::Dict(dict) => {
                let entry = |(key, value): (&str, &Value)| (text(key, &[]), value.into());
                Content::Dict(dict.iter().map(entry).collect())
            }
            scalar => Content::Scalar(scalar.clone()),
        })
    }
}

fn text(name: &str, aliases: &[String]) -> Meaning {
    Content::Text([&[name.to_owned()], aliases].concat()).into()
}

fn record(content: Content, labels: Vec<Label>) -> Meaning {
    let reads = Reads::OwnFields;
    Meaning {
        content,
        labels,
        reads,
    }
}

fn undefined() -> Meaning {
    Content::Scalar(Value::Undefined).into()
}

impl Meaning {
    /// Whether a reader that gives `read` has understood this. It may skip keys and trailing
    /// positions that it does not have, and round an integer to a float.
    pub(crate) fn survives_as(&self, read: &Self) -> bool {
        if self.labels.iter().any(|label| label.is_mistaken_in(read)) {
            return false;
        }
        let has_record = self.reads == Reads::OwnFields || read.reads == Reads::OwnFields;
        let is_set = read.reads == Reads::Distinct;
        match (&self.content, &read.content) {
            _ if read.stands_for(self) => true,
            (Content::List(written), Content::List(read)) if is_set => {
                read.len() <= written.len()
                    && (written.iter()).all(|item| read.iter().any(|read| item.survives_as(read)))
            }
            (Content::Scalar(written), Content::Scalar(read)) => is_same_scalar(written, read),
            (Content::Text(written), Content::Text(read)) => read.contains(&written[0]),
            (Content::List(written), Content::List(read)) => {
                (has_record || written.len() == read.len())
                    && (written.iter().zip(read)).all(|(written, read)| written.survives_as(read))
            }
            (Content::Dict(written), Content::Dict(read)) => {
                (has_record || written.len() == read.len())
                    && (written.iter()).all(|entry| {
                        entry_survives(entry, read, has_record && entry.0.labels.is_empty())
                            .unwrap_or(has_record)
                    })
            }
            // A unit variant has two forms: `"Name"` and `{"Name": undefined}`.
            (Content::Text(_), Content::Dict(read)) => {
                matches!(&read[..], [(name, payload)] if self.is_named(name) && undefined().survives_as(payload))
            }
            (Content::Dict(written), Content::Text(_)) => {
                matches!(&written[..], [(name, payload)] if name.is_named(read) && payload.survives_as(&undefined()))
            }
            _ => false,
        }
    }

    /// Whether this is an `@other` variant, and its enum has no better one for `written`.
    fn stands_for(&self, written: &Self) -> bool {
        let Reads::AnyBut(known) = &self.reads else {
            return false;
        };
        match &written.content {
            Content::Text(names) => !known.contains(&names[0]),
            Content::Dict(entries) if entries.len() == 1 => self.stands_for(&entries[0].0),
            _ => true,
        }
    }

    /// Whether this key is written as a text that `read` answers to.
    fn is_named(&self, read: &Self) -> bool {
        read.spellings().contains(&self.spellings()[0])
    }

    fn spellings(&self) -> Vec<String> {
        match &self.content {
            Content::Text(names) => names.clone(),
            Content::Scalar(Value::Integer(number)) => vec![number.to_string()],
            other => panic!("{other:?} is not a key"),
        }
    }

    fn labelled(mut self, kind: LabelKind, name: &str, choices: Vec<String>) -> Self {
        let name = name.to_owned();
        self.labels.push(Label {
            kind,
            name,
            choices,
        });
        self
    }

    /// The entries that this adds to a dictionary that it is flattened into.
    fn into_entries(self) -> Vec<Entry> {
        match self.content {
            Content::Dict(entries) => entries,
            name @ Content::Text(_) => {
                let mut payload = undefined();
                if matches!(self.reads, Reads::AnyBut(_)) {
                    payload.reads = Reads::AnyBut(Vec::new());
                }
                vec![(name.into(), payload)]
            }
            _ => Vec::new(),
        }
    }
}

impl Label {
    /// Whether `read` has another name, and not because this one was renamed or removed.
    fn is_mistaken_in(&self, read: &Meaning) -> bool {
        let theirs = || read.labels.iter().filter(|label| label.kind == self.kind);
        theirs().all(|label| label.name != self.name)
            && theirs().any(|label| {
                label.choices.contains(&self.name)
                    || (self.choices.contains(&label.name)
                        && !matches!(read.reads, Reads::AnyBut(_)))
            })
    }
}

/// `None` if the reader has no entry for the key.
fn entry_survives((key, value): &Entry, read: &[Entry], is_field: bool) -> Option<bool> {
    let found = (read.iter().find(|(theirs, _)| key.is_named(theirs))).or_else(|| {
        read.iter()
            .find(|(theirs, _)| theirs.stands_for(key) && !is_field)
    });
    found.map(|(their_key, their_value)| {
        !key.labels
            .iter()
            .any(|label| label.is_mistaken_in(their_key))
            && value.survives_as(their_value)
    })
}

fn is_same_scalar(written: &Value, read: &Value) -> bool {
    let is_same = |a: f64, b: f64| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
    match (written, read, written.as_f64().zip(read.as_f64())) {
        (Value::Integer(_), Value::Integer(_), _) | (_, _, None) => written == read,
        (Value::Integer(written), Value::F32(read), _) => {
            is_same((*written as f32).into(), (*read).into())
        }
        (_, _, Some((written, read))) => is_same(written, read),
    }
}

/// Finds the meanings of one schema's values.
pub(crate) struct Meanings<'a> {
    schema: &'a Schema,
    /// The keys and names that were met in `@rest` fields and `@other` variants.
    pub relayed: Vec<String>,
}

impl<'a> Meanings<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        let relayed = Vec::new();
        Self { schema, relayed }
    }

    pub(crate) fn of(&mut self, ty: &Type, data: &Data) -> Meaning {
        match (ty, data) {
            (Type::Named(name), _) => match &self.schema.get(name).unwrap().shape {
                Shape::Alias(ty) => self.of(ty, data),
                Shape::Newtype(ty) => self.of(ty, &from_members(data.items())),
                Shape::Struct(shape) => self.record(&shape.fields, shape.options.layout, data),
                Shape::Enum(shape) => self.variant(shape, data),
                other => panic!("no meaning for {other:?}"),
            },
            (_, Data::Plain(value)) => value.into(),
            (_, Data::Optional(None)) => undefined(),
            (Type::Optional(inner), Data::Optional(Some(data))) => self.of(inner, data),
            (Type::Bytes, _) => self.list(std::iter::repeat(&Type::Any), data),
            (Type::List(item) | Type::Array(item, _), _) => {
                self.list(std::iter::repeat(&**item), data)
            }
            (Type::Set(item), _) => Meaning {
                reads: Reads::Distinct,
                ..self.list(std::iter::repeat(&**item), data)
            },
            (Type::Tuple(items), _) => self.list(items.iter(), data),
            (Type::Map(key, value), Data::Map(entries)) => {
                let entry =
                    |entry: &(Data, Data)| (self.of(key, &entry.0), self.of(value, &entry.1));
                Content::Dict(entries.iter().map(entry).collect()).into()
            }
            _ => panic!("no meaning for {data:?} as `{ty}`"),
        }
    }

    fn list<'t>(&mut self, types: impl Iterator<Item = &'t Type>, data: &Data) -> Meaning {
        let items = types.zip(data.items()).map(|(ty, item)| self.of(ty, item));
        Content::List(items.collect()).into()
    }

    fn record(&mut self, fields: &[Field], layout: Layout, data: &Data) -> Meaning {
        let members = fields.iter().zip(data.items());
        if layout == Layout::List {
            let keys = || fields.iter().map(|field| field.key.clone()).collect();
            let item = |(field, data): (&Field, _)| {
                (self.of(&field.ty, data)).labelled(LabelKind::Position, &field.key, keys())
            };
            return record(Content::List(members.map(item).collect()), Vec::new());
        }
        let (mut entries, mut labels) = (Vec::new(), Vec::new());
        for (field, data) in members {
            let mut value = self.of(&field.ty, data);
            if field.role == Role::Keyed {
                entries.push((text(&field.key, &field.aliases), value));
                continue;
            }
            let states = ["present", "absent"].map(|state| format!("{} {state}", field.key));
            let state = &states[usize::from(matches!(data, Data::Optional(None)))];
            value = value.labelled(LabelKind::Flattened, state, states.to_vec());
            labels.append(&mut value.labels);
            let own = value.into_entries();
            if field.role == Role::Rest {
                self.relay(&own);
            }
            entries.extend(own);
        }
        record(Content::Dict(entries), labels)
    }

    fn relay(&mut self, entries: &[Entry]) {
        (self.relayed).extend(entries.iter().flat_map(|(key, _)| key.spellings()));
    }

    fn variant(&mut self, shape: &Enum, data: &Data) -> Meaning {
        let Data::Variant(index, members) = data else {
            panic!("{data:?} is no variant")
        };
        let (variant, number) = shape.discriminants().nth(*index).unwrap();
        let mut name = text(&variant.name, &variant.aliases);
        if let (Payload::Other(_), [kept, ..]) = (&variant.payload, &members[..]) {
            name = self.of(&Type::String, kept);
            self.relayed.extend(name.spellings());
        }
        let payload = match &variant.payload {
            Payload::Type(ty) => Some(self.of(ty, &from_members(members))),
            Payload::Fields(fields) => Some(self.record(fields, shape.options.layout, data)),
            Payload::Other(Keep::NameAndPayload) => Some(self.of(&Type::Any, &members[1])),
            _ => None,
        };
        let known = (shape.variants.iter())
            .filter(|variant| !matches!(variant.payload, Payload::Other(_)) && !variant.untagged)
            .flat_map(|variant| text(&variant.name, &variant.aliases).spellings());
        if matches!(variant.payload, Payload::Other(_)) {
            name.reads = Reads::AnyBut(known.collect());
        }
        let tagging = match variant.untagged {
            true => &Tagging::Untagged,
            false => &shape.tagging,
        };
        let names = || shape.variants.iter().map(|it| it.name.clone()).collect();
        let mut meaning = match (tagging, payload) {
            (Tagging::Repr, _) => Meaning {
                content: Content::Scalar(Value::Integer(number)),
                ..name.labelled(LabelKind::Number, &variant.name, names())
            },
            (Tagging::Untagged, payload) => payload.unwrap_or_else(undefined),
            (Tagging::External, None) => name,
            (Tagging::External, Some(payload)) => {
                name.reads = Reads::All;
                Content::Dict(vec![(name, payload)]).into()
            }
            (Tagging::Internal(tag), payload) => {
                let mut payload = payload.unwrap_or_else(undefined);
                let labels = std::mem::take(&mut payload.labels);
                let mut entries = payload.into_entries();
                if matches!(variant.payload, Payload::Other(_)) {
                    self.relay(&entries);
                }
                entries.insert(0, (text(tag, &[]), name));
                record(Content::Dict(entries), labels)
            }
            (Tagging::Adjacent { tag, content }, payload) => {
                let mut entries = vec![(text(tag, &[]), name)];
                entries.extend(payload.map(|payload| (text(content, &[]), payload)));
                record(Content::Dict(entries), Vec::new())
            }
            (tagging, _) => panic!("no meaning for {tagging:?}"),
        };
        if *tagging == Tagging::Untagged || shape.variants.iter().any(|it| it.untagged) {
            // A tagged variant that the reader lacks rightly becomes its `@other`.
            let rivals = (shape.variants.iter())
                .filter(|it| variant.untagged || !matches!(it.payload, Payload::Other(_)))
                .map(|it| it.name.clone());
            meaning = meaning.labelled(LabelKind::Untagged, &variant.name, rivals.collect());
        }
        meaning
    }
}
