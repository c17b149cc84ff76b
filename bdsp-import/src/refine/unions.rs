//! Makes unions flat: no member is null, a union or an alias, and no two are scalars of one kind.

use std::collections::{HashMap, HashSet};

use bdsp_schema::Integer;
use indexmap::{IndexMap, IndexSet};

use super::Result;
use crate::graph::{Discriminator, Graph, Shape, Strings, TypeId, Union, narrowest_integer};

pub(super) fn flatten(graph: &mut Graph) -> Result {
    for id in graph.ids() {
        unwrap_sole_member(graph, id);
    }
    shorten_aliases(graph);
    let mut flat = Vec::new();
    for id in graph.ids() {
        if let Shape::Union(union) = &graph[id].shape {
            flat.push((
                id,
                Leaves::of(graph, id)?,
                resolve_discriminator(graph, union)?,
            ));
        }
    }
    for (id, leaves, discriminator) in flat {
        graph[id].is_nullable |= leaves.has_null;
        let members = merge_scalars(graph, id, leaves.members);
        graph[id].shape = match members[..] {
            [] => Shape::Never,
            [only] => Shape::Alias(only),
            _ => Shape::Union(Union {
                members,
                discriminator,
                is_objects_only: false,
            }),
        };
    }
    shorten_aliases(graph);
    graph.ids().for_each(|id| adopt_anonymous_target(graph, id));
    Ok(())
}

/// A union of `T` and null is `T?`, which keeps the name of `T` even if that is a union too.
fn unwrap_sole_member(graph: &mut Graph, id: TypeId) {
    let Shape::Union(union) = &graph[id].shape else {
        return;
    };
    let (empty, others): (Vec<TypeId>, Vec<TypeId>) = union
        .members
        .iter()
        .partition(|&&member| matches!(graph[member].shape, Shape::Never));
    if let [only] = others[..] {
        graph[id].is_nullable |= empty.iter().any(|&member| graph[member].is_nullable);
        graph[id].shape = Shape::Alias(only);
    }
}

/// Points each alias at the end of its chain. A chain with no end becomes `any`.
fn shorten_aliases(graph: &mut Graph) {
    for start in graph.ids() {
        let (mut chain, mut end) = (IndexSet::new(), start);
        while let Shape::Alias(next) = graph[end].shape {
            if chain.insert(end) {
                end = next;
            } else {
                graph[end].shape = Shape::Any;
                graph.warn(
                    graph[end].origin,
                    "the schema is defined only by itself, so it becomes `any`",
                );
            }
        }
        let mut is_nullable = graph[end].is_nullable;
        for &alias in chain.iter().rev().filter(|&&alias| alias != end) {
            is_nullable |= graph[alias].is_nullable;
            (graph[alias].shape, graph[alias].is_nullable) = (Shape::Alias(end), is_nullable);
        }
    }
}

/// `type A = B;` is better said by calling `B` by that name, if it has none of its own.
fn adopt_anonymous_target(graph: &mut Graph, id: TypeId) {
    if let Shape::Alias(target) = graph[id].shape
        && graph[id].label.definition().is_some()
        && graph[target].label.definition().is_none()
        && !matches!(graph[target].shape, Shape::Alias(_))
    {
        graph[id].shape = graph[target].shape.clone();
    }
}

/// What a type comes down to, through its unions and aliases.
struct Leaves {
    members: Vec<TypeId>,
    has_null: bool,
}

impl Leaves {
    fn of(graph: &Graph, root: TypeId) -> Result<Self> {
        let (mut members, mut has_null) = (IndexSet::new(), false);
        let (mut pending, mut seen) = (vec![(root, false)], HashSet::new());
        while let Some((id, objects_only)) = pending.pop() {
            graph.budget.spend(1)?;
            if !seen.insert((id, objects_only)) {
                continue;
            }
            let node = &graph[id];
            // A schema with no `type` allows null as it does any value, which is not OpenAPI's `nullable`.
            has_null |= node.is_nullable && !(objects_only && is_typeless(graph, id));
            match &node.shape {
                Shape::Never => {}
                Shape::NonObject if objects_only => {}
                Shape::Alias(target) => pending.push((*target, objects_only)),
                Shape::Union(union) => {
                    let objects_only = objects_only || union.is_objects_only;
                    pending.extend(
                        union
                            .members
                            .iter()
                            .rev()
                            .map(|&member| (member, objects_only)),
                    );
                }
                _ => drop(members.insert(id)),
            }
        }
        let members = members.into_iter().collect();
        Ok(Self { members, has_null })
    }
}

fn is_typeless(graph: &Graph, id: TypeId) -> bool {
    matches!(graph.shape(id), Shape::Union(union) if union.members.iter().any(|&member| matches!(graph[member].shape, Shape::NonObject)))
}

/// The discriminator, if each name selects one type.
fn resolve_discriminator(graph: &Graph, union: &Union) -> Result<Option<Discriminator>> {
    let Some(Discriminator { key, mapping }) = &union.discriminator else {
        return Ok(None);
    };
    let mut records = HashMap::new();
    for &member in &union.members {
        let mut leaves = Leaves::of(graph, member)?.members;
        leaves.retain(|&leaf| !matches!(graph[leaf].shape, Shape::NonObject));
        match leaves[..] {
            [leaf] => drop(records.insert(member, leaf)),
            _ => return Ok(None),
        }
    }
    let mapping = mapping
        .iter()
        .map(|(name, member)| (name.clone(), records[member]))
        .collect();
    Ok(Some(Discriminator {
        key: key.clone(),
        mapping,
    }))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    Bools,
    Numbers,
    Strings,
    /// `any`, or all but objects.
    Others,
    /// A list or an object, which stays a member of its own.
    Alone(TypeId),
}

/// The members in the order in which a reader must try them.
fn merge_scalars(graph: &mut Graph, union: TypeId, leaves: Vec<TypeId>) -> Vec<TypeId> {
    let has_any = leaves
        .iter()
        .any(|&leaf| matches!(graph[leaf].shape, Shape::Any));
    let mut groups: IndexMap<Group, Vec<TypeId>> = IndexMap::new();
    for leaf in leaves {
        let group = match graph[leaf].shape {
            Shape::Any | Shape::NonObject => Group::Others,
            Shape::Bool
            | Shape::Integer(_)
            | Shape::Float
            | Shape::Number
            | Shape::String
            | Shape::Strings(_)
                if has_any =>
            {
                continue;
            }
            Shape::Bool => Group::Bools,
            Shape::Integer(_) | Shape::Float | Shape::Number => Group::Numbers,
            Shape::String | Shape::Strings(_) => Group::Strings,
            _ => Group::Alone(leaf),
        };
        groups.entry(group).or_default().push(leaf);
    }
    let mut members = Vec::new();
    for (group, leaves) in groups {
        let shape = match (group, &leaves[..]) {
            (_, &[only]) | (Group::Alone(only), _) => {
                members.push(only);
                continue;
            }
            (Group::Bools, _) => Shape::Bool,
            (Group::Numbers, _) => merge_numbers(graph, &leaves),
            (Group::Strings, _) => merge_strings(graph, &leaves),
            (Group::Others, _) if has_any => Shape::Any,
            (Group::Others, _) => Shape::NonObject,
        };
        members.push(graph.add(shape, graph[union].origin));
    }
    // An enum also reads `{"name": null}` as its variant, so objects must be tried before it.
    let has_object = members
        .iter()
        .any(|&member| graph[member].shape.is_object());
    members.sort_by_key(|&member| match graph[member].shape {
        Shape::Any | Shape::NonObject => 2,
        Shape::Strings(_) if has_object => 1,
        _ => 0,
    });
    members
}

fn merge_numbers(graph: &Graph, leaves: &[TypeId]) -> Shape {
    let (mut least, mut most, mut has_float) = (0, 0, false);
    for &leaf in leaves {
        match graph[leaf].shape {
            Shape::Integer(width) => {
                (least, most) = (
                    least.min(*width.range().start()),
                    most.max(*width.range().end()),
                )
            }
            Shape::Float => has_float = true,
            _ => return Shape::Number,
        }
    }
    match has_float {
        false => Shape::Integer(narrowest_integer(least, most)),
        true if most <= *Integer::U32.range().end() => Shape::Float,
        true => Shape::Number,
    }
}

fn merge_strings(graph: &Graph, leaves: &[TypeId]) -> Shape {
    let mut merged = Strings {
        known: IndexMap::new(),
        is_open: false,
    };
    for node in leaves.iter().map(|&leaf| &graph[leaf]) {
        let Shape::Strings(Strings { known, .. }) = &node.shape else {
            merged.is_open = true;
            continue;
        };
        // The next step that is checked reports it.
        let _ = graph.budget.spend(known.len());
        let docs = if known.len() == 1 { &node.docs } else { "" };
        for text in known.keys() {
            merged
                .known
                .entry(text.clone())
                .or_insert_with(|| docs.to_owned());
        }
    }
    match merged.known.is_empty() {
        true => Shape::String,
        false => Shape::Strings(merged),
    }
}
