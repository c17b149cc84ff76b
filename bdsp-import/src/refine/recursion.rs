//! The language wants every type to have a value that ends, which a source need not.

use super::Result;
use crate::graph::{Graph, Shape, TypeId};

/// Makes each type optional that always holds another of itself.
pub(super) fn make_finite(graph: &mut Graph) -> Result {
    let mut is_finite = vec![false; graph.len()];
    for mut group in graph.components(|id| required_parts(graph, id)) {
        loop {
            let before = group.len();
            let mut steps = 0;
            group.retain(|&id| {
                let parts = required_parts(graph, id);
                steps += 1 + parts.len();
                is_finite[id.0] = match graph[id].shape {
                    Shape::Union(_) => parts.iter().any(|part| is_finite[part.0]),
                    _ => parts.iter().all(|part| is_finite[part.0]),
                };
                !is_finite[id.0]
            });
            graph.budget.spend(steps)?;
            if group.len() == before {
                break;
            }
        }
        for id in group {
            (graph[id].is_nullable, is_finite[id.0]) = (true, true);
        }
    }
    Ok(())
}

/// The types of which a value must hold all, or in a union one.
fn required_parts(graph: &Graph, id: TypeId) -> Vec<TypeId> {
    let mut parts = match &graph[id].shape {
        Shape::List(_) | Shape::Map(_) => return Vec::new(),
        shape @ (Shape::Union(_) | Shape::Alias(_)) => return shape.parts(),
        Shape::Record(record) => record.required().map(|(_, field)| field.ty).collect(),
        shape => shape.parts(),
    };
    parts.retain(|&part| !graph[part].is_nullable);
    parts
}
