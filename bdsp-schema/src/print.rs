//! From the model back to text, which reads as the same model.

use std::fmt::{self, Display, Formatter, Write};

use crate::syntax::{is_identifier, is_literal_word};
use crate::{
    Constant, Definition, Field, Keep, Layout, Literal, Omit, Options, Payload, Role, Schema,
    Shape, Tagging, Type, Variant, text,
};

const INDENT: &str = "    ";

/// Prints every constant and definition, imported ones too, as one file.
impl Display for Schema {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (self.constants().iter()).try_for_each(|constant| writeln!(f, "{constant}"))?;
        if !self.constants().is_empty() && !self.definitions().is_empty() {
            writeln!(f)?;
        }
        separated(f, "\n", self.definitions(), |f, definition| {
            writeln!(f, "{definition}")
        })
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        docs(f, &self.docs, "")?;
        if let Some(name) = &self.rust_name {
            writeln!(f, "@rust_name({name:?})")?;
        }
        write!(f, "const {}: {} = {};", self.name, self.ty, self.value)
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        docs(f, &self.docs, "")?;
        if let Some(name) = &self.rust_name {
            writeln!(f, "@rust_name({name:?})")?;
        }
        let name = Name(&self.name);
        match &self.shape {
            Shape::Alias(ty) => write!(f, "type {name} = {ty};"),
            Shape::Newtype(ty) => write!(f, "struct {name}{};", Bracketed(ty)),
            Shape::Struct(shape) => {
                options(f, shape.options, &shape.reserved)?;
                write!(f, "struct {name} ")?;
                body(f, &shape.fields, "", field)
            }
            Shape::Enum(shape) => {
                match &shape.tagging {
                    Tagging::External => {}
                    Tagging::Internal(key) => writeln!(f, "@tag({key:?})")?,
                    Tagging::Adjacent { tag, content } => {
                        writeln!(f, "@tag({tag:?})\n@content({content:?})")?;
                    }
                    Tagging::Untagged => writeln!(f, "@untagged")?,
                    Tagging::Repr => writeln!(f, "@repr")?,
                }
                options(f, shape.options, &shape.reserved)?;
                write!(f, "enum {name} ")?;
                body(f, &shape.variants, "", variant)
            }
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => f.write_str("()"),
            Self::Bool => f.write_str("bool"),
            Self::Integer(integer) => f.write_str(integer.name()),
            Self::F32 => f.write_str("f32"),
            Self::F64 => f.write_str("f64"),
            Self::String => f.write_str("string"),
            Self::Bytes => f.write_str("bytes"),
            Self::DateTime => f.write_str("datetime"),
            Self::Any => f.write_str("any"),
            Self::Optional(inner) => write!(f, "{inner}?"),
            Self::List(item) => write!(f, "list<{item}>"),
            Self::Set(item) => write!(f, "set<{item}>"),
            Self::Map(key, value) => write!(f, "map<{key}, {value}>"),
            Self::Array(item, len) => write!(f, "[{item}; {len}]"),
            Self::Tuple(items) => match &items[..] {
                // `()` would be undefined, not an empty list.
                [] => f.write_str("[any; 0]"),
                [only] => write!(f, "({only},)"),
                _ => {
                    f.write_char('(')?;
                    separated(f, ", ", items, |f, item| item.fmt(f))?;
                    f.write_char(')')
                }
            },
            Self::Named(name) => Name(name).fmt(f),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Default => f.write_str("default"),
            Self::None => f.write_str("none"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Float(value) if value.is_nan() => f.write_str("nan"),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Variant(name) if !is_literal_word(name) => Name(name).fmt(f),
            Self::String(text) | Self::Variant(text) => write!(f, "{text:?}"),
            Self::List(items) => {
                f.write_char('[')?;
                separated(f, ", ", items, |f, item| item.fmt(f))?;
                f.write_char(']')
            }
            Self::Dict(entries) if entries.is_empty() => f.write_str("{}"),
            Self::Dict(entries) => {
                f.write_str("{ ")?;
                separated(f, ", ", entries, |f, (key, value)| {
                    write!(f, "{}: {value}", Name(key))
                })?;
                f.write_str(" }")
            }
        }
    }
}

/// A name, in quotes if it needs them.
struct Name<'a>(&'a str);

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if is_identifier(self.0) {
            f.write_str(self.0)
        } else {
            write!(f, "{:?}", self.0)
        }
    }
}

/// The type of a newtype or a variant, whose brackets also serve a tuple.
struct Bracketed<'a>(&'a Type);

impl Display for Bracketed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Type::Tuple(items) if items.len() > 1 => self.0.fmt(f),
            ty => write!(f, "({ty})"),
        }
    }
}

fn separated<T>(
    f: &mut Formatter<'_>,
    separator: &str,
    items: &[T],
    print: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    items.iter().enumerate().try_for_each(|(index, item)| {
        f.write_str(if index == 0 { "" } else { separator })?;
        print(f, item)
    })
}

fn body<T>(
    f: &mut Formatter<'_>,
    members: &[T],
    indent: &str,
    print: fn(&mut Formatter<'_>, &T, &str) -> fmt::Result,
) -> fmt::Result {
    if members.is_empty() {
        return f.write_str("{}");
    }
    let inner = format!("{indent}{INDENT}");
    f.write_str("{\n")?;
    separated(f, ",\n", members, |f, member| print(f, member, &inner))?;
    write!(f, ",\n{indent}}}")
}

fn docs(f: &mut Formatter<'_>, docs: &str, indent: &str) -> fmt::Result {
    if docs.is_empty() {
        return Ok(());
    }
    text::normalize(docs)
        .split('\n')
        .try_for_each(|line| match line {
            "" => writeln!(f, "{indent}///"),
            _ => writeln!(f, "{indent}/// {line}"),
        })
}

fn options(f: &mut Formatter<'_>, options: Options, reserved: &[String]) -> fmt::Result {
    let annotations = [
        (options.layout == Layout::List, "@layout(list)"),
        (options.omit_none, "@omit_none"),
        (options.deny_unknown_fields, "@deny_unknown_fields"),
    ];
    annotations
        .iter()
        .filter(|(is_set, _)| *is_set)
        .try_for_each(|(_, text)| writeln!(f, "{text}"))?;
    (reserved.iter()).try_for_each(|name| writeln!(f, "@reserved({name:?})"))
}

fn other_names(f: &mut Formatter<'_>, rust_name: Option<&str>, aliases: &[String]) -> fmt::Result {
    rust_name
        .iter()
        .try_for_each(|name| write!(f, "@rust_name({name:?}) "))?;
    aliases
        .iter()
        .try_for_each(|alias| write!(f, "@alias({alias:?}) "))
}

fn field(f: &mut Formatter<'_>, field: &Field, indent: &str) -> fmt::Result {
    docs(f, &field.docs, indent)?;
    f.write_str(indent)?;
    other_names(f, field.rust_name.as_deref(), &field.aliases)?;
    for annotation in field
        .role
        .annotation()
        .into_iter()
        .chain(field.omit.map(Omit::annotation))
    {
        write!(f, "@{annotation} ")?;
    }
    write!(f, "{}: {}", Name(&field.key), field.ty)?;
    field
        .default
        .iter()
        .try_for_each(|default| write!(f, " = {default}"))
}

fn variant(f: &mut Formatter<'_>, variant: &Variant, indent: &str) -> fmt::Result {
    docs(f, &variant.docs, indent)?;
    f.write_str(indent)?;
    other_names(f, variant.rust_name.as_deref(), &variant.aliases)?;
    if variant.untagged {
        f.write_str("@untagged ")?;
    }
    let name = Name(&variant.name);
    match &variant.payload {
        Payload::Unit => write!(f, "{name}")?,
        Payload::Type(ty) => write!(f, "{name}{}", Bracketed(ty))?,
        Payload::Fields(fields) => {
            write!(f, "{name} ")?;
            body(f, fields, indent, field)?;
        }
        Payload::Other(Keep::Nothing) => write!(f, "@other {name}")?,
        Payload::Other(Keep::Name) => write!(f, "@other {name}(string)")?,
        Payload::Other(Keep::NameAndPayload) => write!(f, "@other {name}(string, any)")?,
    }
    variant
        .discriminant
        .iter()
        .try_for_each(|number| write!(f, " = {number}"))
}

impl Role {
    pub(crate) fn annotation(self) -> Option<&'static str> {
        match self {
            Self::Keyed => None,
            Self::Flatten => Some("flatten"),
            Self::Rest => Some("rest"),
        }
    }
}

impl Omit {
    pub(crate) fn annotation(self) -> &'static str {
        match self {
            Self::IfNone => "omit_none",
            Self::IfEmpty => "omit_empty",
            Self::IfDefault => "omit_default",
        }
    }
}
