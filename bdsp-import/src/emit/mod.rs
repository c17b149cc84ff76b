//! From the graph to the text of a schema.

mod definitions;
mod docs;
mod duplicates;
mod names;
mod symbols;

use bdsp_schema::Schema;

use crate::graph::{Graph, Label, Shape, TypeId};

/// How deep a type may be, and how many parts it may have, before some part gets a name.
const DEEPEST_INLINE: usize = 16;
const MOST_INLINE_PARTS: usize = 200;

/// How a type appears in the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// Written out wherever it is mentioned.
    Inline,
    /// As the fields of the one variant that holds it.
    Fields,
    Defined,
    /// Defined as `struct Name(T);`, since an alias cannot hold itself or nest without limit.
    Newtype,
}

/// The schema, or why there is none.
pub(crate) fn emit(graph: &mut Graph) -> Result<String, String> {
    names::suggest(graph);
    duplicates::merge(graph);
    // The body of a request that is just another type needs no name of its own.
    let entries = std::mem::take(&mut graph.entries);
    graph.entries = (entries.into_iter())
        .map(|id| {
            if graph[id].label.definition().is_some() {
                id
            } else {
                graph.unalias(id)
            }
        })
        .filter(|&id| {
            graph[id].label.definition().is_some()
                || graph[id].shape.needs_definition()
                || !graph[id].shape.parts().is_empty()
        })
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .collect();
    warn_of_missing_types(graph);
    let forms = forms(graph);
    let mut schema: Schema = definitions::define_all(graph, &forms).into_iter().collect();
    schema.settle_rust_names();
    let text = schema.to_string();
    match Schema::parse(&text) {
        Ok(_) => Ok(text),
        Err(error) => {
            let cause = error.diagnostics().first().map(|first| first.message());
            Err(format!(
                "the result is past a limit of the schema language: {}",
                cause.unwrap_or_default()
            ))
        }
    }
}

fn warn_of_missing_types(graph: &mut Graph) {
    for id in graph.reachable() {
        let has_no_type = |&member: &TypeId| match graph[member].shape {
            Shape::NonObject => true,
            Shape::Any => {
                graph[member].origin == graph[id].origin
                    && graph
                        .members(id)
                        .iter()
                        .all(|&other| graph[other].origin == graph[id].origin)
            }
            _ => false,
        };
        if matches!(graph[id].shape, Shape::Union(_)) && graph.members(id).iter().any(has_no_type) {
            let message = "with no `type`, the schema accepts values of other kinds too, so it becomes an `@untagged` enum";
            graph.warn(graph[id].origin, message);
        }
    }
}

fn forms(graph: &Graph) -> Vec<Form> {
    let is_defined =
        |id: TypeId| graph[id].label.definition().is_some() || graph[id].shape.needs_definition();
    let mut forms: Vec<Form> = graph
        .ids()
        .map(|id| {
            if is_defined(id) {
                Form::Defined
            } else {
                Form::Inline
            }
        })
        .collect();
    let mut mentions = graph.mentions();
    for &entry in &graph.entries {
        forms[entry.0] = Form::Defined;
        mentions[entry.0] += 1;
    }
    for id in graph.reachable() {
        for record in definitions::inlinable_records(graph, id) {
            if mentions[record.0] == 1
                && !matches!(graph[record].label, Label::Part(_) | Label::Document(_))
            {
                forms[record.0] = Form::Fields;
            }
        }
    }
    mark_newtypes(graph, &mut forms);
    forms
}

fn mark_newtypes(graph: &Graph, forms: &mut [Form]) {
    let parts = |id: TypeId| match &graph[id].shape {
        shape if shape.needs_definition() => Vec::new(),
        shape => shape.parts(),
    };
    // The depth and the number of parts of each type, once aliases are written out.
    let mut extents = vec![(1, 1); graph.len()];
    for mut group in graph.components(parts) {
        let is_cycle = group.len() > 1 || parts(group[0]).contains(&group[0]);
        group.retain(|&id| !is_cycle || !matches!(graph[id].shape, Shape::Alias(_)));
        for id in group {
            let inner = parts(id).into_iter().map(|part| extents[part.0]);
            let extent = inner.fold((1, 1), |(depth, count), part| {
                (usize::max(depth, part.0 + 1), count + part.1)
            });
            let is_large = extent.0 > DEEPEST_INLINE || extent.1 > MOST_INLINE_PARTS;
            match is_cycle || (is_large && !matches!(graph[id].shape, Shape::Alias(_))) {
                true => forms[id.0] = Form::Newtype,
                false => extents[id.0] = extent,
            }
        }
    }
}
