//! What `$id` and `$anchor` name, and where `$ref` and `$dynamicRef` lead.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::PathBuf;

use super::tree::ValueId;
use super::{Dialect, Sources, canonical, uri};

/// Keywords that hold data, in which `$id` and `$ref` mean nothing.
const DATA: [&str; 5] = ["const", "default", "enum", "example", "examples"];

/// Keywords that hold an object whose keys are names, and not keywords.
const NAMED: [&str; 8] = [
    "$defs",
    "definitions",
    "dependencies",
    "dependentSchemas",
    "patternProperties",
    "properties",
    "responses",
    "schemas",
];

/// Keywords that hold a schema, or a list of them.
const APPLICATORS: [&str; 15] = [
    "additionalItems",
    "additionalProperties",
    "allOf",
    "anyOf",
    "contains",
    "else",
    "if",
    "items",
    "not",
    "oneOf",
    "prefixItems",
    "propertyNames",
    "then",
    "unevaluatedItems",
    "unevaluatedProperties",
];

/// A relative `$id` inside another makes a longer URI, and each is kept.
const LONGEST_URI: usize = 2048;

#[derive(Default)]
pub(super) struct Identifiers {
    /// For the root of each file, and each schema with an `$id`.
    scopes: HashMap<ValueId, Scope>,
    resources: HashMap<String, ValueId>,
    /// By the resource that they are in.
    anchors: HashMap<(ValueId, String), ValueId>,
    /// Every `$dynamicAnchor` of a name. `$recursiveAnchor` has the empty name.
    dynamic_anchors: HashMap<String, Vec<ValueId>>,
}

struct Scope {
    base: String,
    dialect: Dialect,
}

/// Why a reference has no target.
pub(crate) enum Unresolved {
    Remote,
    /// The target depends on the way by which the reference is reached.
    Dynamic,
    Broken(String),
}

impl Sources {
    /// Notes the identifiers of the file at `root`, and gives the objects in it that have a reference.
    pub(super) fn index(
        &mut self,
        root: ValueId,
        base: String,
        inherited: Dialect,
    ) -> VecDeque<ValueId> {
        let dialect =
            Dialect::of_openapi(&self.tree, root).or_else(|| Dialect::declared(&self.tree, root));
        let dialect = dialect.unwrap_or(inherited);
        self.identifiers
            .resources
            .entry(base.clone())
            .or_insert(root);
        self.identifiers
            .scopes
            .insert(root, Scope { base, dialect });
        let (mut pending, mut seen, mut references) =
            (VecDeque::from([root]), HashSet::new(), VecDeque::new());
        while let Some(id) = pending.pop_front() {
            if !seen.insert(id) {
                continue;
            }
            self.identify(id);
            if self.reference_in(id).is_some() {
                references.push_back(id);
            }
            for &item in self.tree.items(id).unwrap_or_default() {
                pending.push_front(item);
            }
            for (key, value) in self.tree.entries(id) {
                if NAMED.contains(&key) {
                    self.tree
                        .entries(value)
                        .for_each(|(_, schema)| pending.push_front(schema));
                } else if APPLICATORS.contains(&key) {
                    pending.push_front(value);
                } else if !DATA.contains(&key) {
                    // It may not be a schema, so its identifiers yield to all others.
                    pending.push_back(value);
                }
            }
        }
        references
    }

    fn reference_in(&self, id: ValueId) -> Option<&str> {
        (self.tree.text_at(id, "$ref")).or_else(|| self.tree.text_at(id, "$dynamicRef"))
    }

    fn identify(&mut self, id: ValueId) {
        if let Some((scope, fragment)) = self.own_scope(id) {
            if let Some(scope) = scope {
                self.identifiers
                    .resources
                    .entry(scope.base.clone())
                    .or_insert(id);
                self.identifiers.scopes.insert(id, scope);
            }
            self.add_anchor(id, fragment);
        }
        if let Some(name) = self.tree.text_at(id, "$anchor") {
            self.add_anchor(id, name.to_owned());
        }
        let is_recursive = self.tree.is_true_at(id, "$recursiveAnchor");
        if let Some(name) = self
            .tree
            .text_at(id, "$dynamicAnchor")
            .or(is_recursive.then_some(""))
        {
            let name = name.to_owned();
            self.identifiers
                .dynamic_anchors
                .entry(name.clone())
                .or_default()
                .push(id);
            self.add_anchor(id, name);
        }
    }

    /// The scope that the `$id` of a schema opens, unless it is a mere fragment, and that fragment.
    fn own_scope(&self, id: ValueId) -> Option<(Option<Scope>, String)> {
        let tree = &self.tree;
        let written = |keyword| Some((keyword, tree.text_at(id, keyword)?));
        let (keyword, identifier) = written("$id").or_else(|| written("id"))?;
        let (resource, outer) = self.scope(id);
        let dialect = Dialect::declared(tree, id).unwrap_or(outer.dialect);
        let hides_siblings =
            tree.get(id, "$ref").is_some() && matches!(dialect, Dialect::Draft4 | Dialect::Draft7);
        if resource != id && (hides_siblings || !dialect.has(keyword)) {
            return None;
        }
        let (address, fragment) = uri::split_fragment(identifier);
        let base = uri::resolve(&outer.base, address);
        let opens = base != outer.base && base.len() <= LONGEST_URI;
        Some((opens.then_some(Scope { base, dialect }), fragment))
    }

    fn add_anchor(&mut self, id: ValueId, name: String) {
        let (resource, _) = self.scope(id);
        self.identifiers
            .anchors
            .entry((resource, name))
            .or_insert(id);
    }

    /// The nearest resource around `id`.
    fn scope(&self, id: ValueId) -> (ValueId, &Scope) {
        let scopes = &self.identifiers.scopes;
        let resource = self.tree.ancestors(id).find(|id| scopes.contains_key(id));
        let resource = resource.unwrap_or_else(|| self.file_of(id).root);
        (resource, &scopes[&resource])
    }

    pub(crate) fn dialect(&self, schema: ValueId) -> Dialect {
        self.scope(schema).1.dialect
    }

    /// The URI and the path of the file that the reference in `from` needs, if no resource is known by that URI.
    pub(super) fn file_to_open(&self, from: ValueId) -> Option<(String, PathBuf)> {
        let (address, _) = uri::split_fragment(self.reference_in(from)?);
        let uri = uri::resolve(&self.scope(from).1.base, address);
        if self.identifiers.resources.contains_key(&uri) {
            return None;
        }
        self.local_path(from, address, &uri).map(|path| (uri, path))
    }

    /// Schemas that are published side by side lie side by side on disk, whatever their `$id`.
    fn local_path(&self, from: ValueId, address: &str, uri: &str) -> Option<PathBuf> {
        uri::to_path(uri).or_else(|| {
            let file = self.file_of(from);
            let base = &self.scope(file.root).1.base;
            let relative = match uri::relative_path(base, uri)? {
                path if uri::is_relative_path(address) || !path.starts_with("..") => path,
                _ => return None,
            };
            Some(file.path.with_file_name(relative)).filter(|path| path.is_file())
        })
    }

    /// The target of `reference`, which stands in the schema `from`.
    pub(crate) fn resolve(&self, from: ValueId, reference: &str) -> Result<ValueId, Unresolved> {
        let (address, fragment) = uri::split_fragment(reference);
        let (own, scope) = self.scope(from);
        let uri = uri::resolve(&scope.base, address);
        let resource = match self.identifiers.resources.get(&uri) {
            _ if address.is_empty() => own,
            Some(&resource) => resource,
            None => {
                let path = self.local_path(from, address, &uri);
                let opened = path.and_then(|path| self.opened.get(&canonical(&path)));
                opened
                    .ok_or(Unresolved::Remote)?
                    .clone()
                    .map_err(Unresolved::Broken)?
            }
        };
        let target = match fragment.is_empty() || fragment.starts_with('/') {
            // Bundlers often leave a pointer as it was, under an `$id` that changes its meaning.
            true => (self.tree.follow(resource, &fragment)).or_else(|| {
                self.tree
                    .follow(self.file_of(resource).root, &fragment)
                    .filter(|_| address.is_empty())
            }),
            false => self.identifiers.anchors.get(&(resource, fragment)).copied(),
        };
        target.ok_or_else(|| Unresolved::Broken(format!("`{reference}` leads to nothing")))
    }

    /// The target of a `$dynamicRef` or a `$recursiveRef`, if it is the same for every document.
    pub(crate) fn resolve_dynamic(
        &self,
        from: ValueId,
        reference: &str,
    ) -> Result<ValueId, Unresolved> {
        let target = self.resolve(from, reference)?;
        let (_, name) = uri::split_fragment(reference);
        match self.identifiers.dynamic_anchors.get(&name) {
            // The outermost resource with the anchor wins, and none is further out than the root.
            Some(anchors) if anchors.len() > 1 && anchors.contains(&target) => {
                (anchors.iter().copied())
                    .find(|&anchor| self.scope(anchor).0 == self.root())
                    .ok_or(Unresolved::Dynamic)
            }
            _ => Ok(target),
        }
    }
}
