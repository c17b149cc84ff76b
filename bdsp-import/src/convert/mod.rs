//! From schemas to types. Each set of schemas that a value must fit together becomes one type.
//!
//! A type is numbered when it is first mentioned and built later, so recursion needs no care and no stack.

mod arrays;
mod choices;
mod defaults;
mod docs;
mod kinds;
mod objects;
mod scalars;
mod schema;

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use kinds::Kinds;
use schema::{ARRAY_KEYWORDS, AllOf, OBJECT_KEYWORDS, Schema};

use crate::graph::{Graph, Label, Shape, TypeId};
use crate::limits::{MOST_TYPES, TooComplex};
use crate::source::{Role, Sources, Tree, ValueId};
use crate::{Diagnostic, Options};

type Result<T> = std::result::Result<T, Diagnostic>;

struct Converter<'a> {
    sources: &'a Sources,
    tree: &'a Tree,
    keeps_defaults: bool,
    /// Whether a malformed schema is an error. In a definition that the root does not use, it is a warning.
    is_strict: bool,
    graph: Graph,
    schemas: HashMap<ValueId, Rc<Schema<'a>>>,
    types: HashMap<Request, TypeId>,
    unbuilt: VecDeque<(TypeId, Request)>,
}

/// What a type is made from.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request {
    schemas: Vec<ValueId>,
    /// How many types like it the choices so far have made.
    combinations: usize,
}

pub(crate) fn convert(sources: &Sources, options: Options<'_>) -> Result<Graph> {
    let mut converter = Converter {
        sources,
        tree: &sources.tree,
        keeps_defaults: options.keeps_defaults,
        is_strict: true,
        graph: Graph::default(),
        schemas: HashMap::new(),
        types: HashMap::new(),
        unbuilt: VecDeque::new(),
    };
    let entries = sources.entries(options.root_name.unwrap_or("Root"));
    if entries.is_empty() {
        converter
            .graph
            .warn(sources.root(), "the OpenAPI document has no schemas");
    }
    if sources.is_openapi() && options.root_name.is_some() {
        converter.graph.warn(
            sources.root(),
            "`--name` is ignored, since an OpenAPI document has no root type",
        );
    }
    let mut listed = HashSet::new();
    for entry in &entries {
        let mut id = converter.type_of(&[entry.schema]);
        if !listed.insert(id) {
            if entry.role == Role::Body {
                continue;
            }
            // A YAML alias gives one schema a second name.
            id = converter.graph.add(Shape::Alias(id), entry.schema);
        }
        converter.graph[id].label = match entry.role {
            Role::Document => Label::Document(entry.name.clone()),
            Role::Definition => Label::Part(entry.name.clone()),
            Role::Body => Label::Suggested(entry.name.clone()),
        };
        converter.graph.entries.push(id);
        if entry.role == Role::Document && !sources.is_openapi() {
            converter.graph.root = Some(id);
            converter.build_all()?;
            converter.is_strict = false;
        }
    }
    converter.build_all()?;
    Ok(converter.graph)
}

impl<'a> Converter<'a> {
    /// The type of the values that fit all of `schemas`.
    fn type_of(&mut self, schemas: &[ValueId]) -> TypeId {
        self.request(schemas.to_vec(), 1)
    }

    fn request(&mut self, mut schemas: Vec<ValueId>, combinations: usize) -> TypeId {
        let origin = schemas.last().copied().unwrap_or(self.sources.root());
        schemas.sort_unstable();
        schemas.dedup();
        let request = Request {
            schemas,
            combinations,
        };
        if let Some(&id) = self.types.get(&request) {
            return id;
        }
        let id = self.graph.add(Shape::Any, origin);
        if !request.schemas.is_empty() {
            self.graph[id].docs = self.description(origin);
            self.graph[id].title = self
                .tree
                .text_at(origin, "title")
                .filter(|title| is_name(title))
                .map(str::to_owned);
        }
        if let [only] = request.schemas[..] {
            self.graph[id].label = self.label(only);
        }
        self.types.insert(request.clone(), id);
        self.unbuilt.push_back((id, request));
        id
    }

    fn label(&self, schema: ValueId) -> Label {
        let tree = self.tree;
        let key = tree.key(schema).filter(|key| {
            let Some(parent) = tree.parent(schema) else {
                return false;
            };
            let holds_properties = tree
                .parent(parent)
                .is_some_and(|outer| tree.key(outer) == Some("properties"));
            // A file of the form `Pet: {…}` is a set of definitions too, though `items: {…}` is not.
            (matches!(tree.key(parent), Some("$defs" | "definitions" | "schemas"))
                && !holds_properties)
                || (tree.parent(parent).is_none() && key.starts_with(char::is_uppercase))
        });
        (key.or_else(|| self.sources.file_stem(schema)))
            .map_or(Label::Anonymous, |name| Label::Part(name.to_owned()))
    }

    fn build_all(&mut self) -> Result<()> {
        while let Some((id, request)) = self.unbuilt.pop_front() {
            if self.graph.len() > MOST_TYPES {
                return Err(self
                    .sources
                    .diagnostic(self.graph[id].origin, TooComplex.to_string()));
            }
            let all = self.all_of(&request.schemas)?;
            self.graph[id].is_nullable = all.schemas.iter().any(|schema| schema.is_nullable());
            self.graph[id].shape = self.shape(id, &request, &all)?;
        }
        Ok(())
    }

    fn shape(&mut self, id: TypeId, request: &Request, all: &AllOf<'a>) -> Result<Shape> {
        if all.kinds() == Kinds::NONE {
            return Ok(Shape::Never);
        }
        let choices = self.open_choices(all)?;
        if let Some(target) = self.representative(request, all, &choices)? {
            return Ok(Shape::Alias(self.type_of(&[target])));
        }
        match self.distribute(request, all, &choices)? {
            Some(union) => Ok(union),
            None => self.by_kind(id, all),
        }
    }

    /// The shape of schemas with no choice left in them.
    fn by_kind(&mut self, id: TypeId, all: &AllOf<'a>) -> Result<Shape> {
        let (kinds, origin) = (all.kinds(), self.graph[id].origin);
        self.graph[id].is_nullable |= kinds.contains(Kinds::NULL);
        let mut shapes = Vec::new();
        if kinds | Kinds::NULL == Kinds::ALL {
            let (has_object, has_array) =
                (all.has_any(&OBJECT_KEYWORDS), all.has_any(&ARRAY_KEYWORDS));
            if has_object {
                shapes.push(self.object(all)?);
            }
            if has_array {
                shapes.push(self.array(all, origin)?);
            }
            shapes.push(if has_object && !has_array {
                Shape::NonObject
            } else {
                Shape::Any
            });
        } else {
            let values = all
                .schemas
                .iter()
                .flat_map(|schema| schema.values.iter().flatten());
            self.spend(
                values
                    .map(|&value| 1 + self.tree.text(value).map_or(0, str::len) / 32)
                    .sum(),
            )?;
            shapes = self.scalars(all);
            if kinds.contains(Kinds::ARRAY) {
                shapes.push(self.array(all, origin)?);
            }
            if kinds.contains(Kinds::OBJECT) {
                shapes.push(self.object(all)?);
            }
        }
        if shapes.len() < 2 {
            return Ok(shapes.pop().unwrap_or(Shape::Never));
        }
        let members = shapes.into_iter().map(|shape| {
            let name = self.graph[id]
                .label
                .definition()
                .filter(|_| shape.is_object());
            let label = name.map_or(Label::Anonymous, |name| {
                Label::Suggested(format!("{name} object"))
            });
            let member = self.graph.add(shape, origin);
            self.graph[member].label = label;
            member
        });
        Ok(Shape::union(members.collect()))
    }

    fn spend(&self, steps: usize) -> Result<()> {
        (self.graph.budget.spend(steps)).map_err(|limit| {
            self.sources
                .diagnostic(self.sources.root(), limit.to_string())
        })
    }

    /// Reports a schema that no validator would take.
    fn fault(&mut self, place: ValueId, message: String) -> Result<()> {
        if self.is_strict {
            return Err(self.sources.diagnostic(place, message));
        }
        self.graph
            .warn(place, format!("{message}; it is read as `any`"));
        Ok(())
    }
}

/// Whether a title is short enough to name a type.
fn is_name(title: &str) -> bool {
    title.len() <= 48
        && title.split_whitespace().count() <= 4
        && title.starts_with(char::is_alphabetic)
}
