//! Makes one type of several that the source spells out alike and would give one name.

use std::collections::{HashMap, HashSet};

use crate::graph::{Graph, Shape, TypeId};

pub(super) fn merge(graph: &mut Graph) {
    let is_anonymous: Vec<bool> = graph
        .ids()
        .map(|id| graph[id].label.definition().is_none())
        .collect();
    let mut is_reachable = vec![false; graph.len()];
    graph
        .reachable()
        .into_iter()
        .for_each(|id| is_reachable[id.0] = true);
    let anonymous_parts = |id: TypeId| {
        graph[id]
            .shape
            .parts()
            .into_iter()
            .filter(|part| is_anonymous[part.0])
            .collect()
    };
    let order: Vec<TypeId> = graph
        .components(anonymous_parts)
        .into_iter()
        .flatten()
        .filter(|id| is_reachable[id.0])
        .collect();
    let mut canonical: Vec<TypeId> = graph.ids().collect();
    let mut known = HashMap::new();
    for &id in order.iter().filter(|id| is_anonymous[id.0]) {
        redirect(graph, id, &canonical);
        let node = &graph[id];
        canonical[id.0] = match node.shape {
            Shape::Alias(target) if graph[target].is_nullable == node.is_nullable => target,
            ref shape => {
                let label = shape.needs_definition().then_some(&node.label);
                // A default may be a float, so shapes have no `Eq`.
                *known
                    .entry(format!("{label:?} {} {shape:?}", node.is_nullable))
                    .or_insert(id)
            }
        };
    }
    order
        .into_iter()
        .for_each(|id| redirect(graph, id, &canonical));
}

fn redirect(graph: &mut Graph, id: TypeId, canonical: &[TypeId]) {
    let shape = &mut graph[id].shape;
    shape
        .parts_mut()
        .into_iter()
        .for_each(|part| *part = canonical[part.0]);
    if let Shape::Union(union) = shape {
        let mut seen = HashSet::new();
        union.members.retain(|&member| seen.insert(member));
        if let [only] = union.members[..] {
            *shape = Shape::Alias(only);
        }
    }
}
