//! Types as the wire sees them, with their fields and variants.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::value::Value;
use crate::model::Integer;

/// A type of one [`Model`](super::Model): a definition, or a type that is spelled out in one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub(super) usize);

impl TypeId {
    /// A number under [`Model::type_count`](super::Model::type_count), for tables beside the model.
    /// That of a definition is its position in the schema.
    pub fn index(self) -> usize {
        self.0
    }
}

/// What decides the bytes of a value.
#[derive(Debug, Clone)]
pub enum Type {
    /// Undefined.
    Unit,
    /// A boolean.
    Bool,
    /// An integer in a range.
    Integer(Integer),
    /// A float of 32 bits.
    F32,
    /// A float of 64 bits.
    F64,
    /// A string.
    String,
    /// An instant.
    DateTime,
    /// Any value.
    Any,
    /// Binary: `bytes`, or a list or an array of `u8`. A list of such numbers is read too.
    Bytes {
        /// `u8`, or an alias of it.
        item: TypeId,
        /// The length, if it is an array.
        len: Option<usize>,
    },
    /// Undefined, or a value of this type.
    Optional(TypeId),
    /// A list of any length.
    List(TypeId),
    /// A list whose items differ, in the order that they would have as the keys of a map. A reader
    /// takes them in any order, and drops repeats.
    Set(TypeId),
    /// A list of exactly this length.
    Array(TypeId, usize),
    /// A list of exactly these items.
    Tuple(Vec<TypeId>),
    /// A dictionary, in the order of its keys. See [`Model::map_key`](super::Model::map_key).
    Map(TypeId, TypeId),
    /// Named fields. It is always a definition.
    Struct(Record),
    /// One of some variants. It is always a definition.
    Enum(Enum),
}

impl Type {
    /// The type of the item or field at `index`. That of an optional's content, and of a map's
    /// keys, is at 0; that of a map's values at 1.
    pub fn part(&self, index: usize) -> Option<TypeId> {
        match self {
            Self::Optional(item) | Self::List(item) | Self::Array(item, _) => Some(*item),
            Self::Set(item) | Self::Bytes { item, .. } => Some(*item),
            Self::Tuple(items) => items.get(index).copied(),
            Self::Map(key, value) => [*key, *value].get(index).copied(),
            Self::Struct(record) => record.fields.get(index).map(|field| field.ty),
            Self::Unit
            | Self::Bool
            | Self::Integer(_)
            | Self::F32
            | Self::F64
            | Self::String
            | Self::DateTime
            | Self::Any
            | Self::Enum(_) => None,
        }
    }

    /// For messages: the schema's word for a scalar, or else for the kind of type.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Unit => "()",
            Self::Bool => "bool",
            Self::Integer(integer) => integer.name(),
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::String => "string",
            Self::DateTime => "datetime",
            Self::Any => "any",
            Self::Bytes { .. } => "bytes",
            Self::Optional(_) => "optional",
            Self::List(_) => "list",
            Self::Set(_) => "set",
            Self::Array(..) => "array",
            Self::Tuple(_) => "tuple",
            Self::Map(..) => "map",
            Self::Struct(_) => "struct",
            Self::Enum(_) => "enum",
        }
    }
}

/// The named fields of a struct or of a variant.
#[derive(Debug, Clone)]
pub struct Record {
    /// Whether the fields go by key or by position.
    pub layout: Layout,
    /// What a reader does with other keys, or with extra items.
    pub unknown: Unknown,
    /// The fields, in the order they are written.
    pub fields: Vec<Field>,
    /// The keys that were removed on purpose. The variants of an enum share its list.
    pub reserved: Arc<[String]>,
    /// For each key that some field names, the position of that field.
    pub(super) owners: BTreeMap<String, usize>,
}

impl Record {
    /// The position of the field that owns `key`: as its key, as an alias, or through the type that
    /// it flattens. A key has one owner, whether or not it is written.
    pub fn position(&self, key: &str) -> Option<usize> {
        self.owners.get(key).copied()
    }

    /// The field at [`position`](Self::position).
    pub fn owner(&self, key: &str) -> Option<&Field> {
        self.position(key).map(|position| &self.fields[position])
    }

    /// The fields that have no key of their own, with their positions, in the order they are
    /// offered the keys that have no owner.
    pub fn parts(&self) -> impl Iterator<Item = (usize, &Field)> {
        let with =
            |role| (self.fields.iter().enumerate()).filter(move |(_, field)| field.role == role);
        with(Role::Flatten).chain(with(Role::Rest))
    }
}

/// How the fields of a [`Record`] are laid out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A dictionary.
    Dict,
    /// A list. Every field is [`Role::Keyed`] and is always written; trailing ones may be missing.
    List,
}

/// What a reader does with a key or an item that it has no place for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    /// It steps over it.
    Skip,
    /// It fails. In a shared dictionary, one part that denies is enough.
    Deny,
}

/// A named field.
#[derive(Debug, Clone)]
pub struct Field {
    /// The key that is written. Where none is, it only names the field.
    pub key: String,
    /// The other keys that it answers to.
    pub aliases: Vec<String>,
    /// The name in Rust, perhaps starting with `r#`.
    pub rust_name: String,
    /// The doc comment, its lines joined by `\n`.
    pub docs: String,
    /// How it stands in its dictionary.
    pub role: Role,
    /// The type.
    pub ty: TypeId,
    /// The type of what stands under the key. That is `ty`, unless `ty` is `T??`: then it is `T?`,
    /// as the outer none is told by leaving the key out.
    pub present: TypeId,
    /// What a missing key or item stands for.
    pub missing: Missing,
    /// The values for which the key is left out.
    pub omitted: Vec<Value>,
}

impl Field {
    /// Every key that it answers to, starting with the one that is written.
    pub fn keys(&self) -> impl Iterator<Item = &str> + Clone {
        (std::iter::once(&self.key).chain(&self.aliases)).map(String::as_str)
    }
}

/// How a field stands in its dictionary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Under its own key.
    Keyed,
    /// Its entries stand in its place. An optional one is none if the dictionary has none of them.
    Flatten,
    /// A map that keeps the entries that nothing else takes, to write them back.
    Rest,
}

/// What a reader makes of a field that is not there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Missing {
    /// An error.
    Required,
    /// None, since the type is optional and no default is given.
    None,
    /// The default that is given.
    Default(Value),
}

impl Missing {
    /// The value that the field then has.
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Required => None,
            Self::None => Some(&Value::None),
            Self::Default(value) => Some(value),
        }
    }
}

/// An enum.
#[derive(Debug, Clone)]
pub struct Enum {
    /// How a variant is told, unless it [is untagged](Variant::is_untagged).
    pub tagging: Tagging,
    /// What a reader does with other keys beside a tag. A [`Payload::Other`] always skips them.
    pub unknown: Unknown,
    /// The variants, in order.
    pub variants: Vec<Variant>,
    /// The position of the variant that takes unknown names or numbers.
    pub other: Option<usize>,
    /// The names that were removed on purpose.
    pub reserved: Arc<[String]>,
    /// For each name and alias, the position of its variant. It lacks `other` and the variants that
    /// are untagged in a tagged enum.
    pub(super) names: BTreeMap<String, usize>,
}

impl Enum {
    /// An enum of these variants, which skips unknown keys and reserves no names.
    pub(crate) fn new(tagging: Tagging, variants: Vec<Variant>) -> Self {
        let (mut names, mut other) = (BTreeMap::new(), None);
        for (position, variant) in variants.iter().enumerate().rev() {
            if let Payload::Other(_) = variant.payload {
                other = Some(position);
            } else if !variant.is_untagged || tagging == Tagging::Untagged {
                let own = variant.aliases.iter().chain([&variant.name]);
                names.extend(own.map(|name| (name.clone(), position)));
            }
        }
        Self {
            tagging,
            unknown: Unknown::Skip,
            variants,
            other,
            reserved: Arc::default(),
            names,
        }
    }

    /// How many variants are tagged. They come first.
    pub fn tagged_count(&self) -> usize {
        self.variants.partition_point(|it| !it.is_untagged)
    }

    /// Whether some variant is told only by trial.
    pub fn has_untagged(&self) -> bool {
        self.variants.last().is_some_and(|last| last.is_untagged)
    }

    /// How the variant at `position` is told.
    pub fn tagging_of(&self, position: usize) -> &Tagging {
        match self.variants[position].is_untagged {
            true => &Tagging::Untagged,
            false => &self.tagging,
        }
    }

    /// The position of the variant that answers to `name`. It is never [`other`](Self::other).
    pub fn named(&self, name: &str) -> Option<usize> {
        self.names.get(name).copied()
    }

    /// The position of the variant that is written as `number`.
    pub fn numbered(&self, number: i128) -> Option<usize> {
        (self.variants.iter()).position(|variant| variant.number == number)
    }
}

/// How the variant of an enum is told.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Tagging {
    /// By its name: `"Name"` if it holds nothing, else `{"Name": payload}`.
    External,
    /// By its name under this key, beside the payload's entries. The payload never sees the key.
    Internal(String),
    /// By its name under `tag`, with the payload under `content`. That key is not written for a
    /// variant that holds nothing, and may be missing for one that holds an optional value.
    Adjacent {
        /// The key of the name.
        tag: String,
        /// The key of the payload.
        content: String,
    },
    /// By trial: the payload stands alone, and the first variant that reads it is taken.
    Untagged,
    /// By its number. No variant holds anything.
    Repr,
}

/// A variant of an enum.
#[derive(Debug, Clone)]
pub struct Variant {
    /// The name that is written.
    pub name: String,
    /// The other names that it answers to.
    pub aliases: Vec<String>,
    /// The name in Rust.
    pub rust_name: String,
    /// The doc comment, its lines joined by `\n`.
    pub docs: String,
    /// Its discriminant, which is written under [`Tagging::Repr`] and orders the keys of a map.
    pub number: i128,
    /// What it holds.
    pub payload: Payload,
    /// Whether it is written as its payload alone. In a tagged enum such variants come last, and are
    /// tried in order if the value does not read as a tagged one.
    pub is_untagged: bool,
}

/// What a variant holds.
#[derive(Debug, Clone)]
pub enum Payload {
    /// Nothing.
    Unit,
    /// One value, which may be a tuple.
    Type(TypeId),
    /// Named fields.
    Fields(Record),
    /// Whatever variant the enum does not know.
    Other(Keep),
}

impl Payload {
    /// Whether there is only one such payload.
    pub fn is_unit(&self) -> bool {
        matches!(self, Self::Unit | Self::Other(Keep::Nothing))
    }
}

/// What is kept of an unknown variant, and written back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Nothing: it is written under the name of the variant that took it.
    Nothing,
    /// Its name.
    Name,
    /// Its name, and its payload as `any`.
    NameAndPayload,
}
