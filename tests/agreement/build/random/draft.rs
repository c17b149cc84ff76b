//! A schema that is being made or edited, and may not be valid.

use bdsp_schema::{
    Definition, Enum, Field, Options, Payload, Schema, Shape, Tagging, Type, Variant,
};
use fastrand::Rng;

/// Larger schemas take longer to compile, and their failures longer to read.
const MOST_DEFINITIONS: usize = 6;

pub(super) struct Draft {
    pub rng: Rng,
    /// The first is `Root`.
    pub definitions: Vec<Definition>,
    names_given: usize,
}

impl Draft {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            definitions: Vec::new(),
            names_given: 0,
        }
    }

    /// The schema without its unused types, if it is valid and each `Root` is a whole document.
    pub(super) fn finish(&mut self) -> Option<Schema> {
        self.drop_unused();
        let text = Schema::from_iter(self.definitions.iter().cloned()).to_string();
        Schema::parse(&text).ok().filter(|schema| {
            schema.definitions().len() <= MOST_DEFINITIONS
                && is_document(schema, &Type::named("Root"))
        })
    }

    fn drop_unused(&mut self) {
        let mut used = vec![Type::named("Root")];
        for _ in 0..self.definitions.len() {
            for definition in &mut self.definitions {
                if used.contains(&Type::named(&definition.name)) {
                    for ty in slots(&mut definition.shape) {
                        visit(ty, &mut |part| used.push(part.clone()));
                    }
                }
            }
        }
        self.definitions
            .retain(|definition| used.contains(&Type::named(&definition.name)));
    }

    pub(super) fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// A name that nothing else has, in any version.
    pub(super) fn unique_name(&mut self, stem: &str) -> String {
        self.names_given += 1;
        format!("{stem}{}", self.names_given)
    }

    pub(super) fn define(&mut self, shape: Shape) -> Type {
        let name = self.unique_name("T");
        self.definitions.push(Definition::new(&name, shape));
        Type::Named(name)
    }

    pub(super) fn shape_of(&self, ty: &Type) -> Option<Shape> {
        let is_named = |definition: &&Definition| *ty == Type::named(&definition.name);
        Some(self.definitions.iter().find(is_named)?.shape.clone())
    }

    /// Changes one of the parts that `parts` finds in the definitions.
    ///
    /// `change` works on a copy, so it can use the draft and add definitions to it.
    fn change<T: Clone>(
        &mut self,
        parts: impl Fn(&mut Shape) -> Vec<&mut T>,
        change: impl FnOnce(&mut Self, &mut T) -> Option<()>,
    ) -> Option<()> {
        let mut places = Vec::new();
        for (position, definition) in self.definitions.iter_mut().enumerate() {
            places.extend((0..parts(&mut definition.shape).len()).map(|index| (position, index)));
        }
        let (position, index) = self.rng.choice(places)?;
        let mut part = parts(&mut self.definitions[position].shape)[index].clone();
        change(self, &mut part)?;
        *parts(&mut self.definitions[position].shape)[index] = part;
        Some(())
    }

    pub(super) fn change_options(&mut self, change: impl FnOnce(&mut Options)) -> Option<()> {
        self.change(options, |_, options| {
            change(options);
            Some(())
        })
    }

    /// Changes the fields of a struct or of a variant.
    pub(super) fn change_record(
        &mut self,
        change: impl FnOnce(&mut Self, &mut Vec<Field>) -> Option<()>,
    ) -> Option<()> {
        self.change(records, change)
    }

    pub(super) fn change_field(
        &mut self,
        change: impl FnOnce(&mut Self, &mut Field) -> Option<()>,
    ) -> Option<()> {
        self.change(
            |shape| records(shape).into_iter().flatten().collect(),
            change,
        )
    }

    pub(super) fn change_enum(
        &mut self,
        change: impl FnOnce(&mut Self, &mut Enum) -> Option<()>,
    ) -> Option<()> {
        self.change(enums, change)
    }

    pub(super) fn change_variant(
        &mut self,
        change: impl FnOnce(&mut Self, &mut Variant) -> Option<()>,
    ) -> Option<()> {
        self.change(variants, change)
    }

    /// Replaces the type of a field, a payload or a definition, or a part of that type.
    pub(super) fn change_type(
        &mut self,
        change: impl FnOnce(&mut Self, Type) -> Type,
    ) -> Option<()> {
        self.change(slots, |draft, mut ty| {
            while !children(ty).is_empty() && draft.rng.bool() {
                ty = draft.rng.choice(children(ty))?;
            }
            *ty = change(draft, ty.clone());
            Some(())
        })
    }

    pub(super) fn visit_types(&mut self, mut visitor: impl FnMut(&mut Type)) {
        for definition in &mut self.definitions {
            for ty in slots(&mut definition.shape) {
                visit(ty, &mut visitor);
            }
        }
    }

    pub(super) fn fields(&mut self) -> impl Iterator<Item = &mut Field> {
        (self.definitions.iter_mut())
            .flat_map(|definition| records(&mut definition.shape))
            .flatten()
    }
}

fn is_document(schema: &Schema, ty: &Type) -> bool {
    let Some(shape) = schema.as_enum(ty) else {
        return !schema.is_binary(ty)
            && matches!(
                schema.resolve(ty),
                Type::Named(_)
                    | Type::List(_)
                    | Type::Set(_)
                    | Type::Array(..)
                    | Type::Tuple(_)
                    | Type::Map(..)
            );
    };
    let is_untagged = |variant: &&Variant| variant.untagged || shape.tagging == Tagging::Untagged;
    let mut untagged = shape.variants.iter().filter(is_untagged);
    shape.tagging != Tagging::Repr
        && untagged.all(|variant| match &variant.payload {
            Payload::Type(ty) => is_document(schema, ty),
            payload => matches!(payload, Payload::Fields(_)),
        })
}

fn enums(shape: &mut Shape) -> Vec<&mut Enum> {
    match shape {
        Shape::Enum(shape) => vec![shape],
        _ => Vec::new(),
    }
}

fn variants(shape: &mut Shape) -> Vec<&mut Variant> {
    (enums(shape).into_iter())
        .flat_map(|shape| &mut shape.variants)
        .collect()
}

/// The options that govern some record.
fn options(shape: &mut Shape) -> Vec<&mut Options> {
    let has_records = !records(shape).is_empty();
    match shape {
        Shape::Struct(shape) => vec![&mut shape.options],
        Shape::Enum(shape) if has_records => vec![&mut shape.options],
        _ => Vec::new(),
    }
}

/// The fields of a struct, or of each variant that has some.
pub(crate) fn records(shape: &mut Shape) -> Vec<&mut Vec<Field>> {
    if let Shape::Struct(shape) = shape {
        return vec![&mut shape.fields];
    }
    (variants(shape).into_iter())
        .filter_map(|variant| match &mut variant.payload {
            Payload::Fields(fields) => Some(fields),
            _ => None,
        })
        .collect()
}

/// The whole types that are written in a definition.
fn slots(shape: &mut Shape) -> Vec<&mut Type> {
    fn of_fields(fields: &mut [Field]) -> Vec<&mut Type> {
        fields.iter_mut().map(|field| &mut field.ty).collect()
    }
    match shape {
        Shape::Alias(ty) | Shape::Newtype(ty) => vec![ty],
        Shape::Struct(shape) => of_fields(&mut shape.fields),
        shape => (variants(shape).into_iter())
            .flat_map(|variant| match &mut variant.payload {
                Payload::Type(ty) => vec![ty],
                Payload::Fields(fields) => of_fields(fields),
                _ => Vec::new(),
            })
            .collect(),
    }
}

fn children(ty: &mut Type) -> Vec<&mut Type> {
    match ty {
        Type::Optional(item) | Type::List(item) | Type::Set(item) | Type::Array(item, _) => {
            vec![item]
        }
        Type::Map(key, value) => vec![key, value],
        Type::Tuple(items) => items.iter_mut().collect(),
        _ => Vec::new(),
    }
}

fn visit(ty: &mut Type, visitor: &mut impl FnMut(&mut Type)) {
    visitor(ty);
    for child in children(ty) {
        visit(child, visitor);
    }
}
