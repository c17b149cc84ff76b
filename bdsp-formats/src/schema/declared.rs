//! A value beside the types that its schema declares, for the formats that store such types.

use bdsp_schema::resolved::{self, Model};
use bdsp_schema::{Enum, Field, Payload, Role, Schema, Tagging, Type, Variant};

use super::VariantFinder;
use super::entries::Entries;
use super::input::Input;
use crate::Node;

/// A value and its declared type.
pub(crate) struct Declared<'a> {
    pub(crate) node: &'a Node,
    /// Resolved, and never optional. Every binary type is `bytes`; where nothing is declared, `any`.
    pub(crate) ty: &'a Type,
    /// Whether the place may hold null.
    pub(crate) optional: bool,
    /// One for each item of a list, or each value of a dictionary.
    pub(crate) children: Vec<Declared<'a>>,
}

/// Pairs each part of `node` with its type. It changes and checks nothing, so `node` must be
/// within the nesting limit.
pub(crate) fn declare<'a>(node: &'a Node, schema: &'a Schema, ty: &'a Type) -> Declared<'a> {
    let model = &Model::new(schema);
    let finder = VariantFinder::new(model);
    Declarer {
        schema,
        model,
        finder,
    }
    .declare(node, Place::Type(ty))
}

/// What a place holds. The fields of a struct variant have no type of their own.
#[derive(Clone, Copy)]
enum Place<'a> {
    Type(&'a Type),
    Fields(&'a [Field]),
}

const ANY: Place<'_> = Place::Type(&Type::Any);

impl<'a> From<&'a Variant> for Place<'a> {
    fn from(variant: &'a Variant) -> Self {
        match &variant.payload {
            Payload::Type(ty) => Self::Type(ty),
            Payload::Fields(fields) => Self::Fields(fields),
            Payload::Unit => Self::Type(&Type::Unit),
            _ => ANY,
        }
    }
}

struct Declarer<'a, 'm> {
    schema: &'a Schema,
    /// Tells which variant of an untagged enum a value is.
    finder: VariantFinder<'m>,
    model: &'m Model,
}

impl<'a, 'm> Declarer<'a, 'm> {
    fn resolved(&self, ty: &Type) -> Option<&'m resolved::Enum> {
        let Type::Named(name) = self.schema.resolve(ty) else {
            return None;
        };
        match &self.model[self.model.definitions()[self.schema.position(name)?].id] {
            resolved::Type::Enum(shape) => Some(shape),
            _ => None,
        }
    }

    fn declare(&mut self, node: &'a Node, place: Place<'a>) -> Declared<'a> {
        let (place, optional) = self.unwrap(node, place);
        let children = match node {
            Node::List(items) => {
                let places = (0..items.len())
                    .map(|index| self.item(place, index))
                    .collect::<Vec<_>>();
                items
                    .iter()
                    .zip(places)
                    .map(|(item, place)| self.declare(item, place))
                    .collect()
            }
            Node::Dict(entries) => {
                let places = self.entry_places(node, place);
                entries
                    .iter()
                    .zip(places)
                    .map(|((_, value), place)| self.declare(value, place))
                    .collect()
            }
            _ => Vec::new(),
        };
        let ty = match place {
            Place::Type(ty) if self.schema.is_binary(ty) => &Type::Bytes,
            Place::Type(ty) => ty,
            Place::Fields(_) => &Type::Any,
        };
        Declared {
            node,
            ty,
            optional,
            children,
        }
    }

    /// Looks through names, `?` and untagged enums.
    fn unwrap(&mut self, node: &Node, mut place: Place<'a>) -> (Place<'a>, bool) {
        let mut optional = false;
        while let Place::Type(ty) = place {
            let ty = self.schema.resolve(ty);
            place = match (ty, self.schema.as_enum(ty)) {
                (Type::Optional(inner), _) => {
                    optional = true;
                    Place::Type(inner)
                }
                (_, Some(shape))
                    if shape.tagging == Tagging::Untagged && !matches!(node, Node::Null) =>
                {
                    let chosen = self.resolved(ty).and_then(|it| self.finder.alone(node, it));
                    chosen.map_or(ANY, |position| Place::from(&shape.variants[position]))
                }
                _ => return (Place::Type(ty), optional),
            };
        }
        (place, optional)
    }

    fn fields(&self, place: Place<'a>) -> Option<&'a [Field]> {
        match place {
            Place::Type(ty) => self.schema.as_struct(ty).map(|shape| &shape.fields[..]),
            Place::Fields(fields) => Some(fields),
        }
    }

    fn item(&self, place: Place<'a>, index: usize) -> Place<'a> {
        let ty = match place {
            Place::Type(Type::List(item) | Type::Array(item, _)) => Some(&**item),
            Place::Type(Type::Bytes) => Some(&Type::Integer(bdsp_schema::Integer::U8)),
            Place::Type(Type::Tuple(items)) => items.get(index),
            _ => self
                .fields(place)
                .and_then(|fields| fields.get(index))
                .map(|field| &field.ty),
        };
        ty.map_or(ANY, Place::Type)
    }

    /// The place of each entry of the dictionary `node`.
    fn entry_places(&mut self, node: &'a Node, place: Place<'a>) -> Vec<Place<'a>> {
        let Ok(mut entries) = Entries::of(Input::Node(node)) else {
            return vec![ANY; node_len(node)];
        };
        let mut places = vec![ANY; entries.all.len()];
        let mut pending = vec![place];
        // Only an unchecked schema flattens a type into itself, and no sound one comes near this.
        for _ in 0..1 << 16 {
            let Some(part) = pending.pop() else { break };
            let mut assign =
                |entries: &mut Entries<'_>, wanted: &dyn Fn(&str) -> Option<Place<'a>>| {
                    let found: Vec<_> = entries
                        .unclaimed()
                        .filter_map(|(index, key)| Some((index, wanted(key)?)))
                        .collect();
                    for (index, place) in found {
                        (places[index], entries.claims.taken[index]) = (place, true);
                    }
                };
            if let Some(fields) = self.fields(part) {
                let with_role = |role| fields.iter().filter(move |field| field.role == role);
                assign(&mut entries, &|key| {
                    let is_called = |field: &&Field| {
                        field.key == key || field.aliases.iter().any(|alias| alias == key)
                    };
                    with_role(Role::Keyed)
                        .find(is_called)
                        .map(|field| Place::Type(&field.ty))
                });
                let later = with_role(Role::Flatten).chain(with_role(Role::Rest));
                pending.extend(later.rev().map(|field| Place::Type(&field.ty)));
                continue;
            }
            let Place::Type(ty) = part else { continue };
            match (self.schema.resolve(ty), self.schema.as_enum(ty)) {
                (Type::Optional(inner), _) => pending.push(Place::Type(inner)),
                (Type::Map(_, value), _) => assign(&mut entries, &|_| Some(Place::Type(value))),
                (_, Some(shape)) if shape.tagging == Tagging::External => {
                    assign(&mut entries, &|key| {
                        shape
                            .variants
                            .iter()
                            .find(|variant| {
                                variant.name == key || variant.aliases.iter().any(|it| it == key)
                            })
                            .map(Place::from)
                    })
                }
                (_, Some(shape)) => {
                    pending.extend(
                        self.shared_variant(node, &entries, ty, shape)
                            .map(Place::from),
                    );
                    if let Tagging::Internal(tag) = &shape.tagging {
                        assign(&mut entries, &|key| {
                            (key == tag).then_some(Place::Type(&Type::String))
                        });
                    }
                }
                _ => {}
            }
        }
        places
    }

    /// The variant whose entries stand among `entries`.
    fn shared_variant(
        &mut self,
        node: &Node,
        entries: &Entries<'_>,
        ty: &Type,
        shape: &'a Enum,
    ) -> Option<&'a Variant> {
        let resolved = self.resolved(ty)?;
        let position = if let Tagging::Internal(tag) = &shape.tagging {
            let (index, _) = entries.unclaimed().find(|(_, key)| key == tag)?;
            resolved
                .named(entries.all[index].1.text().ok()??)
                .or(resolved.other)?
        } else {
            self.finder.among(node, &entries.claims.taken, resolved)?
        };
        shape.variants.get(position)
    }
}

fn node_len(node: &Node) -> usize {
    if let Node::Dict(entries) = node {
        entries.len()
    } else {
        0
    }
}
