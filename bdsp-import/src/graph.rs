//! Types before they have names: what the stages hand to each other.

use std::ops::{Index, IndexMut};

use bdsp_schema::{Integer, Literal};
use indexmap::{IndexMap, IndexSet};

use crate::limits::Budget;
use crate::source::ValueId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub(crate) usize);

#[derive(Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// The types to print, besides those that they need.
    pub(crate) entries: Vec<TypeId>,
    /// The root of a JSON Schema. An OpenAPI document has none.
    pub(crate) root: Option<TypeId>,
    pub(crate) warnings: IndexSet<(ValueId, String)>,
    pub(crate) budget: Budget,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) shape: Shape,
    /// Whether null is a value too. Each mention of the type then has a `?`.
    pub(crate) is_nullable: bool,
    pub(crate) label: Label,
    pub(crate) title: Option<String>,
    pub(crate) docs: String,
    /// The schema that warnings point to.
    pub(crate) origin: ValueId,
}

/// What the source calls a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Label {
    /// Nothing: it is named after its place, if it needs a name.
    Anonymous,
    /// A name that is used only if the type needs one.
    Suggested(String),
    /// The name of a definition.
    Part(String),
    /// The name of a type that whole documents have.
    Document(String),
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Any,
    /// No value, or only null if the node is nullable.
    Never,
    Bool,
    Integer(Integer),
    Float,
    /// An integer or a float, of any size.
    Number,
    String,
    /// Whatever a schema with no `type` accepts besides objects.
    NonObject,
    Strings(Strings),
    List(TypeId),
    Array(TypeId, usize),
    Tuple(Vec<TypeId>),
    Map(TypeId),
    Record(Record),
    Union(Union),
    Tagged(Tagged),
    Alias(TypeId),
}

/// Some strings, each with its docs.
#[derive(Clone, Debug)]
pub(crate) struct Strings {
    pub(crate) known: IndexMap<String, String>,
    /// Whether any other string is allowed too.
    pub(crate) is_open: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) fields: IndexMap<String, Field>,
    /// The type of the values under other keys, if those are allowed.
    pub(crate) rest: Option<TypeId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) ty: TypeId,
    pub(crate) presence: Presence,
    pub(crate) docs: String,
    /// The source's default as JSON, for the docs if it is not the field's.
    pub(crate) stated_default: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Presence {
    Required,
    Optional,
    Defaulted(Literal),
    /// Missing, null and present are kept apart, whatever the type.
    Exact,
}

#[derive(Clone, Debug)]
pub(crate) struct Union {
    /// In the order in which they are tried.
    pub(crate) members: Vec<TypeId>,
    pub(crate) discriminator: Option<Discriminator>,
    /// Whether the source rules out all that the members accept besides objects.
    pub(crate) is_objects_only: bool,
}

/// OpenAPI's `discriminator`.
#[derive(Clone, Debug)]
pub(crate) struct Discriminator {
    pub(crate) key: String,
    /// Each value of the key, and the member that it selects.
    pub(crate) mapping: IndexMap<String, TypeId>,
}

/// An enum whose values name their variant.
#[derive(Clone, Debug)]
pub(crate) struct Tagged {
    /// The key of the name. Without one, the name is the only key, or the whole value.
    pub(crate) tag: Option<String>,
    pub(crate) variants: Vec<Variant>,
    /// Whether an object may also lack the name, or not fit the variant that it names.
    pub(crate) is_open: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) docs: String,
    pub(crate) payload: Option<TypeId>,
}

impl Graph {
    pub(crate) fn add(&mut self, shape: Shape, origin: ValueId) -> TypeId {
        self.nodes.push(Node {
            shape,
            is_nullable: false,
            label: Label::Anonymous,
            title: None,
            docs: String::new(),
            origin,
        });
        TypeId(self.nodes.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = TypeId> + use<> {
        (0..self.nodes.len()).map(TypeId)
    }

    pub(crate) fn is_root(&self, id: TypeId) -> bool {
        self.root == Some(id)
    }

    pub(crate) fn warn(&mut self, place: ValueId, message: impl Into<String>) {
        self.warnings.insert((place, message.into()));
    }

    /// The type behind an alias. Not to be asked before `refine` has broken the cycles.
    pub(crate) fn unalias(&self, mut id: TypeId) -> TypeId {
        while let Shape::Alias(target) = self[id].shape {
            id = target;
        }
        id
    }

    pub(crate) fn shape(&self, id: TypeId) -> &Shape {
        &self[self.unalias(id)].shape
    }

    /// The types that a value of `id` may be of: the members of a union, or else the type itself.
    pub(crate) fn members(&self, id: TypeId) -> Vec<TypeId> {
        match self.shape(id) {
            Shape::Union(union) => union
                .members
                .iter()
                .map(|&member| self.unalias(member))
                .collect(),
            _ => vec![self.unalias(id)],
        }
    }

    /// Whether the type reads null without a `?`.
    pub(crate) fn holds_null(&self, id: TypeId) -> bool {
        let holds = |id: &TypeId| matches!(self[*id].shape, Shape::Any | Shape::NonObject);
        matches!(self.shape(id), Shape::Never) || self.members(id).iter().any(holds)
    }

    pub(crate) fn accepts_null(&self, id: TypeId) -> bool {
        self[id].is_nullable || self.holds_null(id)
    }

    /// The entries and all that they need, each before its parts.
    pub(crate) fn reachable(&self) -> Vec<TypeId> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.len()]);
        self.entries.iter().for_each(|entry| seen[entry.0] = true);
        let mut pending: Vec<TypeId> = self.entries.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            order.push(id);
            let mut parts = self[id].shape.parts();
            parts.retain(|part| !std::mem::replace(&mut seen[part.0], true));
            pending.extend(parts.into_iter().rev());
        }
        order
    }

    /// How often each type is mentioned by those that are reachable.
    pub(crate) fn mentions(&self) -> Vec<usize> {
        let mut counts = vec![0; self.len()];
        for id in self.reachable() {
            self[id]
                .shape
                .parts()
                .iter()
                .for_each(|part| counts[part.0] += 1);
        }
        counts
    }

    /// The groups of types that lead to each other through `parts`, each after those that it leads to.
    pub(crate) fn components(&self, parts: impl Fn(TypeId) -> Vec<TypeId>) -> Vec<Vec<TypeId>> {
        let mut edges = petgraph::graph::DiGraph::<(), (), usize>::default();
        let indices: Vec<_> = self.ids().map(|_| edges.add_node(())).collect();
        for id in self.ids() {
            for part in parts(id) {
                edges.add_edge(indices[id.0], indices[part.0], ());
            }
        }
        (petgraph::algo::kosaraju_scc(&edges).into_iter())
            .map(|group| {
                group
                    .into_iter()
                    .map(|index| TypeId(index.index()))
                    .collect()
            })
            .collect()
    }
}

impl Index<TypeId> for Graph {
    type Output = Node;

    fn index(&self, id: TypeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl IndexMut<TypeId> for Graph {
    fn index_mut(&mut self, id: TypeId) -> &mut Node {
        &mut self.nodes[id.0]
    }
}

impl Label {
    /// The name, if the type is defined under it whatever its shape.
    pub(crate) fn definition(&self) -> Option<&str> {
        match self {
            Self::Anonymous | Self::Suggested(_) => None,
            Self::Part(name) | Self::Document(name) => Some(name),
        }
    }
}

impl Shape {
    pub(crate) fn union(members: Vec<TypeId>) -> Self {
        Self::Union(Union {
            members,
            discriminator: None,
            is_objects_only: false,
        })
    }

    /// The types that this one mentions.
    pub(crate) fn parts(&self) -> Vec<TypeId> {
        match self {
            Self::List(part) | Self::Array(part, _) | Self::Map(part) | Self::Alias(part) => {
                vec![*part]
            }
            Self::Tuple(parts) => parts.clone(),
            Self::Record(record) => record
                .fields
                .values()
                .map(|field| field.ty)
                .chain(record.rest)
                .collect(),
            Self::Union(union) => union.members.clone(),
            Self::Tagged(tagged) => tagged
                .variants
                .iter()
                .filter_map(|variant| variant.payload)
                .collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn parts_mut(&mut self) -> Vec<&mut TypeId> {
        match self {
            Self::List(part) | Self::Array(part, _) | Self::Map(part) | Self::Alias(part) => {
                vec![part]
            }
            Self::Tuple(parts) => parts.iter_mut().collect(),
            Self::Record(record) => record
                .fields
                .values_mut()
                .map(|field| &mut field.ty)
                .chain(&mut record.rest)
                .collect(),
            Self::Union(union) => union.members.iter_mut().collect(),
            Self::Tagged(tagged) => tagged
                .variants
                .iter_mut()
                .filter_map(|variant| variant.payload.as_mut())
                .collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn is_object(&self) -> bool {
        matches!(self, Self::Record(_) | Self::Map(_) | Self::Tagged(_))
    }

    pub(crate) fn is_list(&self) -> bool {
        matches!(self, Self::List(_) | Self::Array(..) | Self::Tuple(_))
    }

    /// Whether only a struct or an enum can say it.
    pub(crate) fn needs_definition(&self) -> bool {
        matches!(
            self,
            Self::Strings(_) | Self::Record(_) | Self::Union(_) | Self::Tagged(_)
        )
    }
}

impl Record {
    pub(crate) fn required(&self) -> impl Iterator<Item = (&String, &Field)> {
        self.fields.iter().filter(|(_, field)| field.is_required())
    }
}

impl Field {
    pub(crate) fn is_required(&self) -> bool {
        matches!(self.presence, Presence::Required)
    }
}

/// The smallest type that holds those integers from `least` to `most` that BDSP has.
pub(crate) fn narrowest_integer(least: i128, most: i128) -> Integer {
    use Integer::{I8, I16, I32, I64, I128, U8, U16, U32, U64};
    let (least, most) = (
        least.max(*I128.range().start()),
        most.min(*I128.range().end()),
    );
    let fits = |width: &Integer| *width.range().start() <= least && most <= *width.range().end();
    let widths = if least >= 0 {
        [U8, U16, U32, U64]
    } else {
        [I8, I16, I32, I64]
    };
    widths.into_iter().find(fits).unwrap_or(I128)
}
