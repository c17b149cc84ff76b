//! Named types and their parts. Build each with `new`, then set the fields that differ.

use super::types::{Literal, Type};

/// A named type.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Definition {
    /// The name, an identifier. It never reaches the wire.
    pub name: String,
    /// The doc comment, its lines joined by `\n`; empty if there is none.
    pub docs: String,
    /// `@rust_name("…")`.
    pub rust_name: Option<String>,
    /// What the name stands for.
    pub shape: Shape,
}

impl Definition {
    /// A definition with no docs.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self {
            name: name.into(),
            docs: String::new(),
            rust_name: None,
            shape,
        }
    }
}

/// A named value: `const LIMIT: u32 = 20;`.
///
/// In a schema that was parsed, the defaults and array lengths that name it hold its value instead.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    /// The name, an identifier. It never reaches the wire.
    pub name: String,
    /// The doc comment, its lines joined by `\n`; empty if there is none.
    pub docs: String,
    /// `@rust_name("…")`.
    pub rust_name: Option<String>,
    /// The type.
    pub ty: Type,
    /// The value.
    pub value: Literal,
}

/// What a [`Definition`] defines.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// `struct Name { … }`.
    Struct(Struct),
    /// `enum Name { … }`.
    Enum(Enum),
    /// `type Name = T;`. It cannot refer to itself.
    Alias(Type),
    /// `struct Name(T);`, or `struct Name(A, B);` for a tuple. It has the bytes of its type, but is
    /// a Rust type of its own, and may refer to itself.
    Newtype(Type),
}

impl Shape {
    /// The named fields of a struct, or of each variant that has some.
    pub(crate) fn records_mut(&mut self) -> Vec<&mut [Field]> {
        match self {
            Self::Struct(shape) => vec![&mut shape.fields],
            Self::Enum(shape) => (shape.variants.iter_mut())
                .filter_map(|variant| match &mut variant.payload {
                    Payload::Fields(fields) => Some(&mut fields[..]),
                    _ => None,
                })
                .collect(),
            Self::Alias(_) | Self::Newtype(_) => Vec::new(),
        }
    }
}

/// A struct with named fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Struct {
    /// How the fields are written and read.
    pub options: Options,
    /// The fields, in the order they are written.
    pub fields: Vec<Field>,
    /// `@reserved("…")`: keys that were removed on purpose, and that no field may use again.
    pub reserved: Vec<String>,
}

impl Struct {
    /// A struct with no annotations.
    pub fn new(fields: Vec<Field>) -> Self {
        Self {
            fields,
            ..Self::default()
        }
    }
}

/// The annotations that govern named fields, in a struct or in all the variants of an enum.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// `@layout(…)`.
    pub layout: Layout,
    /// `@omit_none`: a field that is none is left out, not written as undefined.
    pub omit_none: bool,
    /// `@deny_unknown_fields`: an unknown key, or an extra item, is an error.
    pub deny_unknown_fields: bool,
}

/// How named fields are laid out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A dictionary, by key.
    #[default]
    Dict,
    /// A list, by position.
    List,
}

/// A named field.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The key on the wire. Where no key is written, it only names the field.
    pub key: String,
    /// The doc comment, its lines joined by `\n`; empty if there is none.
    pub docs: String,
    /// `@rust_name("…")`.
    pub rust_name: Option<String>,
    /// `@alias("…")`: other keys that are read as this field.
    pub aliases: Vec<String>,
    /// The type.
    pub ty: Type,
    /// `= …`: the value when the key is missing.
    pub default: Option<Literal>,
    /// When the field is left out, besides under [`Options::omit_none`].
    pub omit: Option<Omit>,
    /// Whether the field has a key of its own.
    pub role: Role,
}

impl Field {
    /// A field with no docs, default or annotations.
    pub fn new(key: impl Into<String>, ty: Type) -> Self {
        Self {
            key: key.into(),
            docs: String::new(),
            rust_name: None,
            aliases: Vec::new(),
            ty,
            default: None,
            omit: None,
            role: Role::Keyed,
        }
    }
}

/// When a writer leaves a field out: the derive's `skip_if`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Omit {
    /// `@omit_none`, on an optional field.
    IfNone,
    /// `@omit_empty`, on a string, bytes, list or map.
    IfEmpty,
    /// `@omit_default`: when the field equals its default.
    IfDefault,
}

/// How a field stands in its dictionary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Under its own key.
    Keyed,
    /// `@flatten`: the field's entries stand in its place.
    Flatten,
    /// `@rest`: a map that takes every key no other field claims.
    Rest,
}

/// An enum.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Enum {
    /// How a reader tells the variants apart.
    pub tagging: Tagging,
    /// How the fields of its struct variants are written and read.
    pub options: Options,
    /// The variants, in order.
    pub variants: Vec<Variant>,
    /// `@reserved("…")`: names of variants, or keys of their fields, that were removed on purpose
    /// and may not be used again.
    pub reserved: Vec<String>,
}

impl Enum {
    /// An enum with no annotations.
    pub fn new(variants: Vec<Variant>) -> Self {
        Self {
            variants,
            ..Self::default()
        }
    }

    /// Whether `variant` is written as its payload alone, by its own annotation or by the enum's.
    pub(crate) fn is_untagged(&self, variant: &Variant) -> bool {
        variant.untagged || self.tagging == Tagging::Untagged
    }

    /// Whether the payload of `variant` stands under a key, and so is a value of its own.
    pub(crate) fn nests(&self, variant: &Variant) -> bool {
        !variant.untagged && matches!(self.tagging, Tagging::External | Tagging::Adjacent { .. })
    }

    /// The variants that hold nothing, and so can be a default.
    pub fn unit_variants(&self) -> impl Iterator<Item = &Variant> {
        self.variants.iter().filter(|variant| {
            matches!(
                variant.payload,
                Payload::Unit | Payload::Other(Keep::Nothing)
            )
        })
    }

    /// Each variant with its number under [`Tagging::Repr`]: the one given, or else one more than
    /// the variant before, starting from zero.
    pub fn discriminants(&self) -> impl Iterator<Item = (&Variant, i128)> {
        self.variants.iter().scan(0, |next: &mut i128, variant| {
            let discriminant = variant.discriminant.unwrap_or(*next);
            *next = discriminant.saturating_add(1);
            Some((variant, discriminant))
        })
    }
}

/// How the variant of an enum is written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tagging {
    /// `"Name"` for a unit variant, else `{"Name": payload}`.
    #[default]
    External,
    /// `@tag("key")`: a dictionary that holds the name under this key, beside the payload's entries.
    Internal(String),
    /// `@tag("t") @content("c")`: `{"t": "Name", "c": payload}`, with no `c` for a unit variant.
    Adjacent {
        /// The key of the name.
        tag: String,
        /// The key of the payload.
        content: String,
    },
    /// `@untagged`: the payload alone. A reader takes the first variant that fits.
    Untagged,
    /// `@repr`: unit variants, as their discriminants.
    Repr,
}

/// A variant of an enum.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Variant {
    /// The name on the wire.
    pub name: String,
    /// The doc comment, its lines joined by `\n`; empty if there is none.
    pub docs: String,
    /// `@rust_name("…")`.
    pub rust_name: Option<String>,
    /// `@alias("…")`: other names that are read as this variant.
    pub aliases: Vec<String>,
    /// `= 7`, under [`Tagging::Repr`]. See [`Enum::discriminants`].
    pub discriminant: Option<i128>,
    /// What the variant holds.
    pub payload: Payload,
    /// `@untagged`: the payload stands alone, and is tried when no tagged variant fits.
    pub untagged: bool,
}

impl Variant {
    /// A variant with no docs or annotations.
    pub fn new(name: impl Into<String>, payload: Payload) -> Self {
        Self {
            name: name.into(),
            docs: String::new(),
            rust_name: None,
            aliases: Vec::new(),
            discriminant: None,
            payload,
            untagged: false,
        }
    }
}

/// What a variant holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Payload {
    /// `Name`.
    Unit,
    /// `Name(T)`, or `Name(A, B)` for a tuple.
    Type(Type),
    /// `Name { … }`, under the enum's [`Options`].
    Fields(Vec<Field>),
    /// `@other Name`: takes every variant that the enum does not know.
    Other(Keep),
}

/// What an `@other` variant keeps of an unknown variant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// `@other Unknown`, which is written under its own name.
    Nothing,
    /// `@other Unknown(string)`.
    Name,
    /// `@other Unknown(string, any)`.
    NameAndPayload,
}
