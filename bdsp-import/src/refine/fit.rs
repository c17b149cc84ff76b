//! Small changes that the language asks for.

use bdsp_schema::{Integer, Literal};

use crate::graph::{Graph, Presence, Record, Shape, TypeId};

/// The language allows 256 KiB, by an estimate that this one only comes near.
const LARGEST_VALUE: usize = 192 << 10;

/// Removes the optional keys that can hold no value.
pub(super) fn drop_impossible_keys(graph: &mut Graph) {
    let is_empty: Vec<bool> = (graph.ids())
        .map(|id| matches!(graph.shape(id), Shape::Never) && !graph[id].is_nullable)
        .collect();
    for id in graph.ids() {
        match &mut graph[id].shape {
            Shape::Record(record) => {
                record
                    .fields
                    .retain(|_, field| field.is_required() || !is_empty[field.ty.0]);
                record.rest.take_if(|rest| is_empty[rest.0]);
            }
            Shape::Map(values) if is_empty[values.0] => {
                graph[id].shape = Shape::Record(Record {
                    fields: Default::default(),
                    rest: None,
                });
            }
            _ => {}
        }
    }
}

/// A list of `u8` is binary, which JSON shows as text. An array of large items would be large itself.
pub(super) fn adjust_lists(graph: &mut Graph) {
    for id in graph.ids() {
        let (Shape::List(item) | Shape::Array(item, _)) = graph[id].shape else {
            continue;
        };
        match graph.shape(item) {
            Shape::Integer(Integer::U8) if !graph[item].is_nullable => {
                let wider = graph.add(Shape::Integer(Integer::U16), graph[item].origin);
                graph[id]
                    .shape
                    .parts_mut()
                    .into_iter()
                    .for_each(|item| *item = wider);
            }
            shape if !shape.parts().is_empty() => graph[id].shape = Shape::List(item),
            _ => {}
        }
    }
}

/// Turns a record or a tuple that would be too large for the stack into a map or a list.
pub(super) fn limit_sizes(graph: &mut Graph) {
    const WORD: usize = 8;
    let inline_parts = |graph: &Graph, id: TypeId| match &graph[id].shape {
        Shape::List(_) | Shape::Map(_) => Vec::new(),
        Shape::Record(record) => record.fields.values().map(|field| field.ty).collect(),
        shape => shape.parts(),
    };
    let mut sizes = vec![4 * WORD; graph.len()];
    for group in graph.components(|id| inline_parts(graph, id)) {
        // Types that hold each other are boxed, so those of a group count as small for each other.
        let measure = |&id: &TypeId| {
            let parts = inline_parts(graph, id)
                .into_iter()
                .map(|part| sizes[part.0] + 2);
            match graph[id].shape {
                Shape::Record(_) | Shape::Tuple(_) => parts.sum::<usize>() + 3 * WORD,
                Shape::Array(_, len) => parts.sum::<usize>() * len,
                _ => parts.max().unwrap_or(4 * WORD),
            }
        };
        let measured: Vec<usize> = group.iter().map(measure).collect();
        for (id, size) in group.into_iter().zip(measured) {
            let wrap = match graph[id].shape {
                Shape::Record(_) if size > LARGEST_VALUE => Shape::Map,
                Shape::Tuple(_) if size > LARGEST_VALUE => Shape::List,
                _ => {
                    sizes[id.0] = size;
                    continue;
                }
            };
            let origin = graph[id].origin;
            graph[id].shape = wrap(graph.add(Shape::Any, origin));
            graph.warn(
                origin,
                "one value would be too large for the stack, so its parts become `any`",
            );
        }
    }
}

/// Leaves to the docs each default that the language cannot write for its type.
pub(super) fn check_defaults(graph: &mut Graph) {
    for id in graph.ids() {
        let Shape::Record(record) = &graph[id].shape else {
            continue;
        };
        let unwritable: Vec<usize> = (record.fields.values().enumerate())
            .filter(|(_, field)| matches!(&field.presence, Presence::Defaulted(value) if !can_write(graph, value, field.ty)))
            .map(|(index, _)| index)
            .collect();
        if let Shape::Record(record) = &mut graph[id].shape {
            unwritable
                .into_iter()
                .for_each(|index| record.fields[index].presence = Presence::Optional);
        }
    }
}

fn can_write(graph: &Graph, value: &Literal, ty: TypeId) -> bool {
    match (graph.shape(ty), value) {
        (Shape::Any, _)
        | (Shape::Bool, Literal::Bool(_))
        | (Shape::String, Literal::String(_))
        | (Shape::Float, Literal::Float(_))
        | (Shape::Map(_), Literal::Dict(_)) => true,
        (Shape::Float, Literal::Integer(value)) => value.unsigned_abs() < 1 << f64::MANTISSA_DIGITS,
        (Shape::Integer(width), Literal::Integer(value)) => width.range().contains(value),
        (Shape::Strings(strings), Literal::String(text)) => strings.known.contains_key(text),
        (Shape::List(item), Literal::List(items)) => {
            items.iter().all(|value| can_write(graph, value, *item))
        }
        _ => false,
    }
}
