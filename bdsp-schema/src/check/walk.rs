//! The parts of a definition, each with the place where it was written.

use crate::report::Span;
use crate::syntax::Site;
use crate::{Definition, Field, Options, Payload, Schema, Shape, Type};

/// The named fields of a struct or of a variant.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) fields: &'a [Field],
    pub(super) options: Options,
    pub(super) site: &'a Site,
}

impl<'a> Record<'a> {
    pub(super) fn sited_fields(self) -> impl Iterator<Item = (&'a Field, &'a Site)> {
        self.fields.iter().zip(&self.site.members)
    }
}

pub(super) fn records<'a>(definition: &'a Definition, site: &'a Site) -> Vec<Record<'a>> {
    match &definition.shape {
        Shape::Struct(shape) => vec![Record {
            fields: &shape.fields,
            options: shape.options,
            site,
        }],
        Shape::Enum(shape) => (shape.variants.iter().zip(&site.members))
            .filter_map(|(variant, site)| match &variant.payload {
                Payload::Fields(fields) => Some(Record {
                    fields,
                    options: shape.options,
                    site,
                }),
                _ => None,
            })
            .collect(),
        Shape::Alias(_) | Shape::Newtype(_) => Vec::new(),
    }
}

/// A whole type, as written in a definition.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub(super) ty: &'a Type,
    /// The field that has this type, unless it is that of an alias, a newtype or a payload.
    pub(super) field: Option<&'a Field>,
    /// The variant that holds it, or zero.
    pub(super) variant: usize,
    /// Its position among named fields, or zero.
    member: usize,
}

pub(super) fn slots(definition: &Definition) -> Vec<Slot<'_>> {
    fn of_fields(fields: &[Field], variant: usize) -> Vec<Slot<'_>> {
        let slot = |(member, field)| Slot {
            field: Some(field),
            ty: &field.ty,
            variant,
            member,
        };
        fields.iter().enumerate().map(slot).collect()
    }
    let bare = |ty, variant| {
        vec![Slot {
            ty,
            field: None,
            variant,
            member: 0,
        }]
    };
    match &definition.shape {
        Shape::Alias(ty) | Shape::Newtype(ty) => bare(ty, 0),
        Shape::Struct(shape) => of_fields(&shape.fields, 0),
        Shape::Enum(shape) => (shape.variants.iter().enumerate())
            .flat_map(|(index, variant)| match &variant.payload {
                Payload::Type(ty) => bare(ty, index),
                Payload::Fields(fields) => of_fields(fields, index),
                Payload::Unit | Payload::Other(_) => Vec::new(),
            })
            .collect(),
    }
}

impl Slot<'_> {
    /// Where the slot was written, given its definition and where that was.
    pub(super) fn site<'s>(&self, definition: &Definition, mut site: &'s Site) -> &'s Site {
        if matches!(definition.shape, Shape::Enum(_)) {
            site = &site.members[self.variant];
        }
        if self.field.is_some() {
            &site.members[self.member]
        } else {
            site
        }
    }
}

/// One type within a larger one, and how the larger one holds it.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub(super) ty: &'a Type,
    pub(super) parent: Option<&'a Type>,
    /// How many documents lie between the two.
    pub(super) depth: usize,
    /// Every value of the larger type has one.
    pub(super) is_required: bool,
    /// Rust keeps it in the larger type's own memory.
    pub(super) is_inline: bool,
}

/// The nodes of `ty`, in the order of [`Site::types`].
pub(super) fn nodes(ty: &Type) -> impl Iterator<Item = Node<'_>> {
    let mut pending = vec![Node {
        ty,
        parent: None,
        depth: 0,
        is_required: true,
        is_inline: true,
    }];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        let item = |ty| Node {
            ty,
            parent: Some(node.ty),
            depth: node.depth + 1,
            ..node
        };
        let on_heap = |ty| Node {
            is_required: false,
            is_inline: false,
            ..item(ty)
        };
        match node.ty {
            Type::Optional(inner) => pending.push(Node {
                is_required: false,
                depth: node.depth,
                ..item(inner)
            }),
            Type::List(inner) | Type::Set(inner) => pending.push(on_heap(inner)),
            Type::Map(key, value) => pending.extend([on_heap(value), on_heap(key)]),
            Type::Array(inner, len) => pending.push(Node {
                is_required: node.is_required && *len > 0,
                ..item(inner)
            }),
            Type::Tuple(items) => pending.extend(items.iter().rev().map(item)),
            _ => {}
        }
        Some(node)
    })
}

/// Every node of every type in a definition.
pub(super) fn sited_nodes<'a>(
    definition: &'a Definition,
    site: &'a Site,
) -> impl Iterator<Item = (Slot<'a>, Node<'a>, Span)> {
    slots(definition).into_iter().flat_map(move |slot| {
        nodes(slot.ty)
            .zip(&slot.site(definition, site).types)
            .map(move |(node, &span)| (slot, node, span))
    })
}

impl Node<'_> {
    /// The definition that the node names.
    pub(super) fn target(&self, schema: &Schema) -> Option<usize> {
        match self.ty {
            Type::Named(name) => schema.position(name),
            _ => None,
        }
    }
}
