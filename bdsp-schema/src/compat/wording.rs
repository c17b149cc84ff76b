//! How paths and reasons name things.

use std::fmt;

use super::mixed::TAGGED;
use super::verdict::Step;
use super::wire::Wire;

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Here | Self::Variant(TAGGED) => Ok(()),
            Self::Key(name) | Self::Variant(name) => {
                let is_plain = name.chars().all(|c| c.is_alphanumeric() || c == '_');
                if is_plain && !name.is_empty() {
                    write!(f, ".{name}")
                } else {
                    write!(f, "[{name:?}]")
                }
            }
            Self::Index(index) => write!(f, "[{index}]"),
            Self::AnyItem => f.write_str("[]"),
            Self::AnyValue => f.write_str(".*"),
        }
    }
}

impl fmt::Display for Wire<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Any => "any value",
            Self::Undefined => "none",
            Self::Bool => "a boolean",
            Self::Integer(integer) => integer.name(),
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::String => "a string",
            Self::DateTime => "a datetime",
            Self::Dict(_) => "a dictionary",
            Self::Optional(_) => "an optional value",
            Self::Name(_) | Self::UnknownName => "a variant's name",
            Self::Number(variant) => return write!(f, "the number {}", variant.number),
            Self::Numbered(_) => "a variant's number",
            Self::OneOf(..)
            | Self::Untagged(_)
            | Self::UnknownVariant
            | Self::Tagged(_, None, _) => "a variant",
            Self::Tagged(_, Some(_), _) => "a tagged dictionary",
            Self::List(list) => {
                f.write_str(if list.is_binary { "bytes" } else { "a list" })?;
                return match (*list.len.start(), *list.len.end()) {
                    (0, usize::MAX) => Ok(()),
                    (least, usize::MAX) => write!(f, " of length {least} or more"),
                    (least, most) if least == most => write!(f, " of length {least}"),
                    (least, most) => write!(f, " of length {least} to {most}"),
                };
            }
        })
    }
}
