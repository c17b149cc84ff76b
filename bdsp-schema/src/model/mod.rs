//! What a schema says, apart from how it was written.

mod definition;
mod types;

use std::collections::BTreeMap;

pub use definition::{
    Definition, Enum, Field, Keep, Layout, Omit, Options, Payload, Role, Shape, Struct, Tagging,
    Variant,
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
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Schema {
    definitions: Vec<Definition>,
    positions: BTreeMap<String, usize>,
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
    pub fn resolve<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        // An unchecked schema may hold a cycle; no honest chain is longer than this.
        for _ in 0..self.definitions.len() {
            match self.shape_named(ty) {
                Some(Shape::Alias(target) | Shape::Newtype(target)) => ty = target,
                _ => break,
            }
        }
        ty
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
