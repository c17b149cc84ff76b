//! Turns a union into a tagged enum where a constant tells its members apart.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::Result;
use crate::graph::{Discriminator, Graph, Label, Record, Shape, Tagged, TypeId, Union, Variant};

/// How the records of one union are told apart.
struct Plan {
    union: TypeId,
    discriminator: Discriminator,
    is_open: bool,
}

/// Forgets each discriminator with a name that does not select a record that may have that name.
pub(super) fn check_discriminators(graph: &mut Graph) {
    for id in graph.ids() {
        let Shape::Union(Union {
            discriminator: Some(Discriminator { key, mapping }),
            ..
        }) = &graph[id].shape
        else {
            continue;
        };
        let may_have = |record: &Record, name: &String| match record
            .fields
            .get(key)
            .map(|tag| graph.shape(tag.ty))
        {
            Some(Shape::Strings(names)) => names.known.contains_key(name),
            Some(shape) => matches!(shape, Shape::String | Shape::Any),
            None => record.rest.is_some(),
        };
        let selected: HashSet<&TypeId> = mapping.values().collect();
        let is_sound = mapping
            .iter()
            .all(|(name, &id)| record(graph, id).is_some_and(|record| may_have(record, name)))
            && graph
                .members(id)
                .iter()
                .all(|member| selected.contains(member) || !graph[*member].shape.is_object());
        if let Shape::Union(union) = &mut graph[id].shape {
            union.discriminator.take_if(|_| !is_sound);
        }
    }
}

pub(super) fn tag_unions(graph: &mut Graph) -> Result {
    let mut plans = Vec::new();
    for id in graph.reachable() {
        let Shape::Union(union) = &graph[id].shape else {
            continue;
        };
        if let Some(discriminator) = by_constant(graph, union)? {
            plans.push(Plan {
                union: id,
                discriminator,
                is_open: false,
            });
        } else if let Some(discriminator) = union.discriminator.clone() {
            plans.push(Plan {
                union: id,
                discriminator,
                is_open: true,
            });
        } else if let Some(variants) = by_sole_key(graph, union) {
            graph[id].shape = Shape::Tagged(Tagged {
                tag: None,
                variants,
                is_open: false,
            });
        }
    }
    let payloads = payloads(graph, &plans);
    for Plan {
        union,
        discriminator: Discriminator { key, mapping },
        is_open,
    } in plans
    {
        let variant = |(name, record): (String, TypeId)| Variant {
            name,
            docs: graph[record]
                .label
                .definition()
                .map_or_else(|| graph[record].docs.clone(), |_| String::new()),
            payload: Some(payloads[&(record, key.clone())]),
        };
        let variants = mapping.into_iter().map(variant).collect();
        let tagged = Shape::Tagged(Tagged {
            tag: Some(key),
            variants,
            is_open,
        });
        let mut others = graph.members(union);
        others.retain(|&member| !graph[member].shape.is_object());
        graph[union].shape = match others.is_empty() {
            true => tagged,
            false => Shape::union([vec![graph.add(tagged, graph[union].origin)], others].concat()),
        };
    }
    Ok(())
}

fn record(graph: &Graph, id: TypeId) -> Option<&Record> {
    match &graph[id].shape {
        Shape::Record(record) => Some(record),
        _ => None,
    }
}

/// A key that every object requires, and under which no two allow the same string.
fn by_constant(graph: &Graph, union: &Union) -> Result<Option<Discriminator>> {
    let objects = union
        .members
        .iter()
        .filter(|&&member| graph[member].shape.is_object());
    let records: Option<Vec<_>> = objects.map(|&id| Some((id, record(graph, id)?))).collect();
    let Some(records @ [(_, first), _, ..]) = records.as_deref() else {
        return Ok(None);
    };
    graph.budget.spend(first.fields.len() * records.len())?;
    Ok(first.required().find_map(|(key, _)| {
        let mut mapping = IndexMap::new();
        for &(id, record) in records {
            let tag = record
                .fields
                .get(key)
                .filter(|tag| tag.is_required() && !graph[tag.ty].is_nullable)?;
            let Shape::Strings(names) = graph.shape(tag.ty) else {
                return None;
            };
            if names.is_open
                || names
                    .known
                    .keys()
                    .any(|name| mapping.insert(name.clone(), id).is_some())
            {
                return None;
            }
        }
        Some(Discriminator {
            key: key.clone(),
            mapping,
        })
    }))
}

/// The variants, if each member is some names, or an object of exactly one key: how serde writes an enum.
fn by_sole_key(graph: &Graph, union: &Union) -> Option<Vec<Variant>> {
    let mut variants = Vec::new();
    for node in union.members.iter().map(|&member| &graph[member]) {
        match &node.shape {
            Shape::Strings(names) if !names.is_open => {
                let unit = |(name, docs): (&String, &String)| Variant {
                    name: name.clone(),
                    docs: docs.clone(),
                    payload: None,
                };
                variants.splice(..0, names.known.iter().map(unit));
            }
            Shape::Record(Record { fields, rest: None }) if fields.len() == 1 => {
                // A payload that may be null could also be given as a bare name.
                let (name, field) = fields
                    .first()
                    .filter(|(_, field)| field.is_required() && !graph.accepts_null(field.ty))?;
                let docs = if node.docs.is_empty() {
                    &field.docs
                } else {
                    &node.docs
                };
                variants.push(Variant {
                    name: name.clone(),
                    docs: docs.clone(),
                    payload: Some(field.ty),
                });
            }
            _ => return None,
        }
    }
    let names: HashSet<_> = variants.iter().map(|variant| &variant.name).collect();
    (names.len() == variants.len()).then_some(variants)
}

/// For each record and tag, the record without that key, which the enum writes.
///
/// It is the record itself, unless that is also needed whole.
fn payloads(graph: &mut Graph, plans: &[Plan]) -> HashMap<(TypeId, String), TypeId> {
    let mentions = graph.mentions();
    let mut tagged_mentions: IndexMap<(TypeId, String), usize> = IndexMap::new();
    for plan in plans {
        for member in graph
            .members(plan.union)
            .into_iter()
            .filter(|&member| graph[member].shape.is_object())
        {
            *tagged_mentions
                .entry((member, plan.discriminator.key.clone()))
                .or_default() += 1;
        }
    }
    let mut payloads = HashMap::new();
    for ((id, key), count) in tagged_mentions {
        let Some(mut part) = record(graph, id).cloned() else {
            continue;
        };
        part.fields.shift_remove(&key);
        let keeps_any_key = part
            .rest
            .is_some_and(|rest| matches!(graph.shape(rest), Shape::Any));
        let is_document = matches!(graph[id].label, Label::Document(_));
        let payload = if count == mentions[id.0] && (keeps_any_key || !is_document) {
            graph[id].shape = Shape::Record(part);
            id
        } else {
            let copy = graph.add(Shape::Record(part), graph[id].origin);
            graph[copy].docs = graph[id].docs.clone();
            copy
        };
        payloads.insert((id, key), payload);
    }
    payloads
}
