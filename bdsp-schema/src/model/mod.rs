//! What a schema says, apart from how it was written.

mod definition;
mod types;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

pub use definition::{
    Constant, Definition, Enum, Field, Keep, Layout, Omit, Options, Payload, Role, Shape, Struct,
    Tagging, Variant,
};
pub use types::{Integer, Literal, Type};

/// A set of named types, in the order they were defined.
///
/// ```
/// use bdsp_schema::{Definition, Field, Integer, Schema, Shape, Struct, Type};
///
/// let id = Type::named("Id");
/// let schema = Schema::from_iter([
///     Definition::new("Id", Shape::Alias(Type::Integer(Integer::U64))),
///     Definition::new("File", Shape::Struct(Struct::new(vec![Field::new("id", id.clone())]))),
/// ]);
/// assert_eq!(schema.resolve(&id), &Type::Integer(Integer::U64));
/// ```
#[derive(Debug, Clone, Default)]
pub struct Schema {
    definitions: Vec<Definition>,
    positions: BTreeMap<String, usize>,
    pub(crate) constants: Vec<Constant>,
    constant_positions: BTreeMap<String, usize>,
    pub(crate) files: Vec<SchemaFile>,
}

/// A file that a [`Schema`] was loaded from.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SchemaFile {
    /// The path that was opened.
    pub path: PathBuf,
    /// Which of [`Schema::definitions`] it holds.
    pub definitions: Range<usize>,
    /// Which of [`Schema::constants`] it holds.
    pub constants: Range<usize>,
    /// Which of [`Schema::files`] it imports.
    pub imports: Vec<usize>,
}

/// Schemas are equal when their types and constants are, whatever files those came from.
impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        self.definitions == other.definitions && self.constants == other.constants
    }
}

impl Schema {
    /// A schema with no types.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a type. If its name is taken, lookups keep finding the earlier one.
    pub fn push(&mut self, definition: Definition) {
        let position = self.definitions.len();
        self.positions
            .entry(definition.name.clone())
            .or_insert(position);
        self.definitions.push(definition);
    }

    /// Every type, in order.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// Every constant, in order.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    pub(crate) fn push_constant(&mut self, constant: Constant) {
        let position = self.constants.len();
        (self.constant_positions.entry(constant.name.clone())).or_insert(position);
        self.constants.push(constant);
    }

    /// Where the constant called `name` stands in [`constants`](Self::constants).
    pub(crate) fn constant_position(&self, name: &str) -> Option<usize> {
        self.constant_positions.get(name).copied()
    }

    /// For changes that leave the names alone.
    pub(crate) fn definitions_mut(&mut self) -> &mut [Definition] {
        &mut self.definitions
    }

    /// Every file that was read, starting with those that were asked for.
    pub fn files(&self) -> &[SchemaFile] {
        &self.files
    }

    /// The type called `name`.
    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.position(name)
            .map(|position| &self.definitions[position])
    }

    /// Where the type called `name` stands in [`definitions`](Self::definitions).
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// Follows aliases and newtypes to the type that decides the bytes.
    ///
    /// In a checked schema, a [`Type::Named`] that comes back names a struct or an enum.
    pub fn resolve<'a>(&'a self, ty: &'a Type) -> &'a Type {
        self.follow(ty, |shape| match shape {
            Shape::Alias(target) | Shape::Newtype(target) => Some(target),
            _ => None,
        })
    }

    /// Follows aliases alone, to the type that Rust sees.
    pub fn unalias<'a>(&'a self, ty: &'a Type) -> &'a Type {
        self.follow(ty, |shape| match shape {
            Shape::Alias(target) => Some(target),
            _ => None,
        })
    }

    fn follow<'a>(&'a self, ty: &'a Type, step: fn(&Shape) -> Option<&Type>) -> &'a Type {
        // An unchecked schema may hold a cycle; no honest chain is longer than this.
        let chain = std::iter::successors(Some(ty), |ty| step(self.shape_named(ty)?));
        chain.take(self.definitions.len() + 1).last().unwrap_or(ty)
    }

    /// Whether `ty` is written as binary: `bytes`, or a list or an array of `u8`. A newtype of `u8`
    /// is a type of its own, so a list of those is a list.
    pub fn is_binary(&self, ty: &Type) -> bool {
        match self.resolve(ty) {
            Type::List(item) | Type::Array(item, _) => {
                *self.unalias(item) == Type::Integer(Integer::U8)
            }
            ty => *ty == Type::Bytes,
        }
    }

    /// The struct that `ty` resolves to, if it resolves to one.
    pub fn as_struct<'a>(&'a self, ty: &'a Type) -> Option<&'a Struct> {
        match self.shape_named(self.resolve(ty))? {
            Shape::Struct(shape) => Some(shape),
            _ => None,
        }
    }

    /// The enum that `ty` resolves to, if it resolves to one.
    pub fn as_enum<'a>(&'a self, ty: &'a Type) -> Option<&'a Enum> {
        match self.shape_named(self.resolve(ty))? {
            Shape::Enum(shape) => Some(shape),
            _ => None,
        }
    }

    fn shape_named(&self, ty: &Type) -> Option<&Shape> {
        match ty {
            Type::Named(name) => self.get(name).map(|definition| &definition.shape),
            _ => None,
        }
    }
}

impl FromIterator<Definition> for Schema {
    fn from_iter<I: IntoIterator<Item = Definition>>(definitions: I) -> Self {
        let mut schema = Self::new();
        definitions
            .into_iter()
            .for_each(|definition| schema.push(definition));
        schema
    }
}
