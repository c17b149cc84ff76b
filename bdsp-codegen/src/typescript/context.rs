//! What is known of the whole schema: the names of its types, and how its integers are held.

use std::collections::HashSet;

use bdsp_schema::Integer;
use bdsp_schema::resolved::{Definition, Model, Type, TypeId};

use super::syntax::is_word;

/// The largest integer that no other is rounded to in a `number`.
pub(super) const MAX_SAFE: i128 = (1 << f64::MANTISSA_DIGITS) - 1;

/// What `u64`, `i64` and `i128` are in TypeScript.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Int64 {
    /// `bigint`, which holds them all.
    #[default]
    BigInt,
    /// `number`. Reading or writing one past `Number.MAX_SAFE_INTEGER` is an error.
    Number,
}

pub(super) struct Context<'m> {
    pub(super) model: &'m Model,
    int64: Int64,
    /// For each definition, its name in TypeScript.
    names: Vec<String>,
    taken: HashSet<String>,
}

impl<'m> Context<'m> {
    pub(super) fn new(model: &'m Model, int64: Int64) -> Self {
        // No keyword, primitive type or name of the generated code begins with a capital.
        let is_kept =
            |name: &str| is_word(name) && name.starts_with(|c: char| c.is_ascii_uppercase());
        let written = model.definitions().iter().map(|each| each.name.clone());
        let mut taken: HashSet<_> = written.filter(|name| is_kept(name)).collect();
        let name = |definition: &Definition| {
            if is_kept(&definition.name) {
                return definition.name.clone();
            }
            let mut name = definition.rust_name.clone();
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            name
        };
        let names = model.definitions().iter().map(name).collect();
        Self {
            model,
            int64,
            names,
            taken,
        }
    }

    /// The name of `id`, if it is a definition.
    pub(super) fn name(&self, id: TypeId) -> Option<&str> {
        self.names.get(id.index()).map(String::as_str)
    }

    /// One of JavaScript's own types, which a type of the schema may hide.
    pub(super) fn global(&self, name: &str) -> String {
        match self.taken.contains(name) {
            true => format!("globalThis.{name}"),
            false => name.to_owned(),
        }
    }

    /// What the names of a type's functions end with: `File`, or `$list$File` for `list<File>`.
    pub(super) fn suffix(&self, id: TypeId) -> String {
        match self.name(id) {
            Some(name) => name.to_owned(),
            None => self.spell(id),
        }
    }

    fn spell(&self, id: TypeId) -> String {
        if let Some(name) = self.name(id) {
            return format!("${name}");
        }
        let ty = &self.model[id];
        let (len, parts) = match ty {
            Type::Bytes { len, .. } => (*len, Vec::new()),
            Type::Optional(item) | Type::List(item) | Type::Set(item) => (None, vec![*item]),
            Type::Array(item, len) => (Some(*len), vec![*item]),
            Type::Tuple(items) => (Some(items.len()), items.clone()),
            Type::Map(key, value) => (None, vec![*key, *value]),
            Type::Unit => return "$unit".to_owned(),
            Type::Bool
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::String
            | Type::DateTime
            | Type::Any
            | Type::Struct(_)
            | Type::Enum(_) => (None, Vec::new()),
        };
        let len = len.map(|len| len.to_string()).unwrap_or_default();
        let parts = String::from_iter(parts.into_iter().map(|part| self.spell(part)));
        format!("${}{len}{parts}", ty.name())
    }

    pub(super) fn is_optional(&self, id: TypeId) -> bool {
        matches!(self.model[id], Type::Optional(_))
    }

    pub(super) fn is_bigint(&self, integer: Integer) -> bool {
        self.int64 == Int64::BigInt && *integer.range().end() > MAX_SAFE
    }

    /// The least and the greatest value of an integer type that is a `number`, as two arguments.
    pub(super) fn bounds(integer: Integer) -> String {
        let range = integer.range();
        let (min, max) = (*range.start().max(&-MAX_SAFE), *range.end().min(&MAX_SAFE));
        format!("{min}, {max}")
    }

    /// The bounds of a map's keys. A key is text, so it can hold all of Rust's `i128`.
    pub(super) fn key_bounds(&self, integer: Integer) -> String {
        let range = match integer {
            _ if !self.is_bigint(integer) => return Self::bounds(integer),
            Integer::I128 => i128::MIN..=i128::MAX,
            _ => integer.range(),
        };
        format!("{}n, {}n", range.start(), range.end())
    }
}

/// An integer as a `number` if it is a safe one, else as a `bigint`.
pub(super) fn exact(number: i128) -> String {
    match number.unsigned_abs() <= MAX_SAFE.unsigned_abs() {
        true => number.to_string(),
        false => format!("{number}n"),
    }
}
