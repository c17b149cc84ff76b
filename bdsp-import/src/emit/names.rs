//! Names for types and variants.

use std::collections::{HashMap, HashSet, VecDeque};

use bdsp_schema::importing::item_name;
use bdsp_schema::{Definition, Schema, Type};
use heck::ToPascalCase;

use super::{Form, symbols};
use crate::graph::{Graph, Label, Record, Shape, TypeId};

/// Names that say too little without that of their owner, or that Rust has a use for.
const VAGUE: [&str; 20] = [
    "Box", "Data", "Default", "Entry", "Error", "Extra", "Id", "Item", "Key", "Kind", "List",
    "Map", "Name", "Object", "Option", "Result", "String", "Type", "Value", "Vec",
];

/// Past this length, a name stops growing by those of its owners.
const LONGEST_NAME: usize = 48;

/// Gives each anonymous type a suggestion, from the nearest place that mentions it.
pub(super) fn suggest(graph: &mut Graph) {
    let has_name = |&id: &TypeId| graph[id].label != Label::Anonymous;
    let mut pending: VecDeque<TypeId> = graph.reachable().into_iter().filter(has_name).collect();
    while let Some(id) = pending.pop_front() {
        for (part, name) in suggestions(graph, id) {
            if graph[part].label == Label::Anonymous {
                graph[part].label = Label::Suggested(name);
                pending.push_back(part);
            }
        }
    }
}

fn suggestions(graph: &Graph, id: TypeId) -> Vec<(TypeId, String)> {
    let own = Some(base_name(graph, id))
        .filter(|name| name.len() <= 2 * LONGEST_NAME)
        .unwrap_or_else(|| "Value".to_owned());
    let titled = |part: TypeId, fallback: String| (part, title(graph, part).unwrap_or(fallback));
    match &graph[id].shape {
        Shape::Alias(target) => vec![(*target, own)],
        Shape::List(item) | Shape::Array(item, _) | Shape::Map(item) => {
            vec![titled(*item, item_name(&own))]
        }
        Shape::Tuple(items) => items
            .iter()
            .map(|&item| titled(item, join(&own, "Item")))
            .collect(),
        Shape::Record(record) => (record
            .fields
            .iter()
            .map(|(key, field)| (field.ty, key.clone())))
        .chain(record.rest.map(|rest| titled(rest, join(&own, "Extra"))))
        .collect(),
        Shape::Union(union) => (union
            .members
            .iter()
            .zip(variant_names(graph, &union.members)))
        // The items of a list in a union are named as they would be without the union.
        .map(
            |(&member, name)| match graph[member].shape.needs_definition() {
                true => titled(member, join(&own, &name)),
                false => (member, own.clone()),
            },
        )
        .collect(),
        Shape::Tagged(tagged) => (tagged.variants.iter())
            .filter_map(|variant| {
                Some(titled(
                    variant.payload?,
                    join(&own, &pascal_case(&variant.name)),
                ))
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn join(owner: &str, name: &str) -> String {
    match name.starts_with(owner) || owner.len() + name.len() > LONGEST_NAME {
        true => name.to_owned(),
        false => format!("{owner}{name}"),
    }
}

fn title(graph: &Graph, id: TypeId) -> Option<String> {
    graph[id].title.as_deref().map(pascal_case)
}

/// What Rust would call a type of this name, so that the schema and the code agree.
fn pascal_case(name: &str) -> String {
    let name = match symbols::has_words(name) {
        true => name.to_owned(),
        false => symbols::spelt_out(name),
    };
    let ident = Definition::new(name, bdsp_schema::Shape::Alias(Type::Any)).rust_ident();
    match ident.starts_with(|c: char| c.is_ascii_alphabetic()) && !ident.ends_with('_') {
        true => ident,
        false => format!("Item{}", ident.to_pascal_case()),
    }
}

fn base_name(graph: &Graph, id: TypeId) -> String {
    match &graph[id].label {
        Label::Anonymous => "Value".to_owned(),
        // The caller has chosen the name of the root, or the source has.
        Label::Document(name)
            if Schema::is_type_name(name)
                && (graph.is_root(id) || name.starts_with(char::is_uppercase)) =>
        {
            name.clone()
        }
        Label::Suggested(name) | Label::Part(name) | Label::Document(name) => pascal_case(name),
    }
}

/// A name for each member of an untagged enum.
pub(super) fn variant_names(graph: &Graph, members: &[TypeId]) -> Vec<String> {
    let records: Vec<&Record> = (members.iter())
        .filter_map(|&member| match &graph[member].shape {
            Shape::Record(record) => Some(record),
            _ => None,
        })
        .collect();
    let mut key_counts: HashMap<&str, usize> = HashMap::new();
    records
        .iter()
        .flat_map(|record| record.fields.keys())
        .for_each(|key| *key_counts.entry(key).or_default() += 1);
    let mut names = Names::default();
    let name = |&member: &TypeId| {
        let own = graph[member]
            .label
            .definition()
            .map(pascal_case)
            .or_else(|| title(graph, member));
        let kind = match &graph[member].shape {
            Shape::Any | Shape::NonObject => return names.claim([String::from("Other")]),
            Shape::Record(record) if records.len() > 1 => {
                mark(graph, record, &key_counts).unwrap_or_else(|| "Object".to_owned())
            }
            shape => kind_name(shape).to_owned(),
        };
        names.claim([own.unwrap_or(kind)])
    };
    members.iter().map(name).collect()
}

/// What sets a record apart from the others of its union: a constant, or a key that they lack.
fn mark(graph: &Graph, record: &Record, key_counts: &HashMap<&str, usize>) -> Option<String> {
    let constant = record
        .fields
        .values()
        .find_map(|field| match graph.shape(field.ty) {
            Shape::Strings(strings) if strings.known.len() == 1 => strings.known.keys().next(),
            _ => None,
        });
    let own_key = || {
        record
            .required()
            .chain(&record.fields)
            .map(|(key, _)| key)
            .find(|key| key_counts[key.as_str()] == 1)
    };
    constant.or_else(own_key).map(|name| pascal_case(name))
}

fn kind_name(shape: &Shape) -> &'static str {
    match shape {
        Shape::Bool => "Bool",
        Shape::Integer(_) => "Integer",
        Shape::Float | Shape::Number => "Number",
        Shape::String => "String",
        Shape::Strings(_) => "Name",
        Shape::List(_) | Shape::Array(..) => "List",
        Shape::Tuple(_) => "Tuple",
        Shape::Map(_) => "Map",
        Shape::Record(_) | Shape::Tagged(_) => "Object",
        Shape::Any | Shape::Never | Shape::NonObject | Shape::Union(_) | Shape::Alias(_) => "Other",
    }
}

/// The name of each type that is defined. The source's own names come first, and keep their spelling.
pub(super) fn assign(graph: &Graph, forms: &[Form], names: &mut Names) -> HashMap<TypeId, String> {
    let order = graph.reachable();
    let defined = || {
        order
            .iter()
            .copied()
            .filter(|id| matches!(forms[id.0], Form::Defined | Form::Newtype))
    };
    let mut own: Vec<TypeId> = defined()
        .filter(|&id| graph[id].label.definition().is_some())
        .collect();
    own.sort_by_key(|&id| {
        (
            !graph.is_root(id),
            graph[id].label.definition() != Some(&base_name(graph, id)),
        )
    });
    let mut assigned = HashMap::new();
    for id in own {
        let name = base_name(graph, id);
        assigned.insert(id, names.claim([name.clone(), format!("{name}Type")]));
    }
    let mut counts: HashMap<String, usize> = HashMap::new();
    defined().for_each(|id| *counts.entry(base_name(graph, id)).or_default() += 1);
    // Breadth first, so that the nearest definition is the owner.
    let mut pending: VecDeque<(TypeId, Option<TypeId>)> =
        (order.iter().filter(|id| assigned.contains_key(id)))
            .chain(&graph.entries)
            .map(|&id| (id, None))
            .collect();
    let mut seen = HashSet::new();
    while let Some((id, mut owner)) = pending.pop_front() {
        if !seen.insert(id) {
            continue;
        }
        if matches!(forms[id.0], Form::Defined | Form::Newtype) {
            if !assigned.contains_key(&id) {
                let name = base_name(graph, id);
                let stands_alone = counts[&name] == 1 && !VAGUE.contains(&name.as_str());
                let owners = owner
                    .into_iter()
                    .flat_map(|owner| [assigned[&owner].clone(), base_name(graph, owner)]);
                let qualified = owners
                    .map(|owner: String| join(&owner, &name))
                    .find(|qualified| *qualified != name);
                let is_record = matches!(graph[id].shape, Shape::Record(_));
                let qualified = qualified.or_else(|| is_record.then(|| format!("{name}Object")));
                let name = names.claim(
                    stands_alone
                        .then(|| name.clone())
                        .into_iter()
                        .chain([qualified.unwrap_or(name)]),
                );
                assigned.insert(id, name);
            }
            owner = Some(id);
        }
        pending.extend(
            graph[id]
                .shape
                .parts()
                .into_iter()
                .map(|part| (part, owner)),
        );
    }
    assigned
}

/// The names that are taken in one scope.
#[derive(Default)]
pub(super) struct Names {
    /// Each with the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Names {
    /// Takes the first of `choices` that is free, or else the last with a number.
    pub(super) fn claim(&mut self, choices: impl IntoIterator<Item = String>) -> String {
        let mut name = String::new();
        for choice in choices {
            name = choice;
            if !self.taken.contains_key(&name) {
                break;
            }
        }
        let stem = name.clone();
        while self.taken.contains_key(&name) {
            let number = self
                .taken
                .entry(stem.clone())
                .and_modify(|number| *number += 1)
                .or_default();
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}
