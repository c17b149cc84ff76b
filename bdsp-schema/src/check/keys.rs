//! The keys of each dictionary, including those that `@flatten` and `@tag` bring into it.

use std::collections::{BTreeMap, HashSet};

use super::Checker;
use super::cycles::reads_same_value;
use super::graph::Graph;
use super::walk::{Record, records};
use crate::report::{Problem, Span};
use crate::syntax::Site;
use crate::{Enum, Layout, Payload, Role, Shape, Tagging, Type};

/// The keys that a type may write or read, each with the place that names it.
type Keys<'a> = BTreeMap<&'a str, Span>;

/// For each definition that is always a dictionary, its keys.
type Dictionaries<'a> = Vec<Option<Keys<'a>>>;

impl<'a> Checker<'a> {
    pub(super) fn keys(&mut self) {
        let graph = Graph::new(self.schema, reads_same_value);
        let mut known: Dictionaries<'a> = vec![None; self.sites.len()];
        for position in graph.bottom_up() {
            let (definition, site) = self.definition(position);
            known[position] = match &definition.shape {
                Shape::Struct(shape) => self.record_keys(
                    Record {
                        fields: &shape.fields,
                        options: shape.options,
                        site,
                    },
                    &known,
                ),
                Shape::Enum(shape) => self.enum_keys(shape, site, &known),
                Shape::Alias(_) | Shape::Newtype(_) => None,
            };
        }
        // The fields of an externally tagged variant have a dictionary of their own, and may
        // flatten anything, so they wait until all the rest is known.
        for (definition, site) in self.definitions() {
            if matches!(&definition.shape, Shape::Enum(shape) if shape.tagging == Tagging::External)
            {
                for record in records(definition, site) {
                    self.record_keys(record, &known);
                }
            }
        }
    }

    fn type_keys(&self, ty: &Type, known: &Dictionaries<'a>) -> Option<Keys<'a>> {
        match self.schema.resolve(ty) {
            Type::Map(..) => Some(Keys::new()),
            Type::Named(name) => self
                .schema
                .position(name)
                .map_or(Some(Keys::new()), |target| known[target].clone()),
            _ => None,
        }
    }

    fn record_keys(&mut self, record: Record<'a>, known: &Dictionaries<'a>) -> Option<Keys<'a>> {
        if record.options.layout == Layout::List {
            return None;
        }
        let (mut keys, mut names) = (Keys::new(), HashSet::new());
        for (field, site) in record.sited_fields() {
            // A name that is given twice has been reported as such.
            if !names.insert(&field.key) || field.role == Role::Rest {
                continue;
            }
            if field.role == Role::Keyed {
                self.claim_names(&mut keys, &field.key, &field.aliases, site);
                continue;
            }
            let ty = match self.schema.unalias(&field.ty) {
                Type::Optional(inner) => inner,
                ty => ty,
            };
            match self.type_keys(ty, known) {
                Some(inner) => self.merge(&mut keys, inner, site.ty()),
                None => self.add(
                    Problem::new(
                        site.ty(),
                        format!(
                            "`{}` is not always a dictionary, so it cannot be flattened",
                            field.ty
                        ),
                    )
                    .help("flatten a struct, a map, or an enum that is written as a dictionary"),
                ),
            }
        }
        Some(keys)
    }

    fn enum_keys(
        &mut self,
        shape: &'a Enum,
        site: &'a Site,
        known: &Dictionaries<'a>,
    ) -> Option<Keys<'a>> {
        let (mut names, mut seen) = (Keys::new(), HashSet::new());
        let variants = || shape.variants.iter().zip(&site.members);
        for (variant, site) in variants().filter(|(variant, _)| seen.insert(&variant.name)) {
            self.claim_names(&mut names, &variant.name, &variant.aliases, site);
        }
        let tag = match &shape.tagging {
            Tagging::External => return Some(names),
            Tagging::Repr => return None,
            Tagging::Untagged => None,
            Tagging::Internal(tag) => Some((tag.as_str(), site.annotation("tag"))),
        };
        // Variants exclude each other, so they may share keys.
        let mut keys = Some(Keys::from_iter(tag));
        for (variant, site) in variants() {
            let inner = match &variant.payload {
                Payload::Unit | Payload::Other(_) => tag.map(|_| Keys::new()),
                Payload::Type(ty) => self.type_keys(ty, known),
                Payload::Fields(fields) => self.record_keys(
                    Record {
                        fields,
                        options: shape.options,
                        site,
                    },
                    known,
                ),
            };
            match (inner, tag) {
                (Some(inner), _) => {
                    if let Some((tag, span)) = tag
                        && let Some(&clash) = inner.get(tag)
                    {
                        let problem = Problem::new(clash, format!("the key `{tag}` is also the tag of an enum that holds it"));
                        self.add(problem.related(span, "the tag").help("rename the key or the tag"));
                    }
                    if let Some(keys) = &mut keys {
                        keys.extend(inner);
                    }
                }
                (None, None) => keys = None,
                (None, Some(_)) if matches!(variant.payload, Payload::Fields(_)) => {}
                (None, Some(_)) => self.add(
                    Problem::new(site.ty(), "under `@tag` a variant shares a dictionary with the tag, and this is not one")
                        .help(format!("give it a key: `{} {{ value: … }}`", variant.name)),
                ),
            }
        }
        keys
    }

    fn claim_names(
        &mut self,
        keys: &mut Keys<'a>,
        name: &'a str,
        aliases: &'a [String],
        site: &Site,
    ) {
        let aliases = aliases
            .iter()
            .map(String::as_str)
            .zip(site.aliases.iter().copied());
        for (key, span) in [(name, site.name)].into_iter().chain(aliases) {
            self.merge(keys, Keys::from([(key, span)]), span);
        }
    }

    /// Adds the keys that something written at `span` brings in.
    fn merge(&mut self, keys: &mut Keys<'a>, more: Keys<'a>, span: Span) {
        if let Some((key, &first)) = more.keys().find_map(|key| keys.get_key_value(key)) {
            let problem = Problem::new(span, format!("`{key}` would stand for two things"));
            self.add(
                problem
                    .related(first, "the other one")
                    .help("a reader could not tell them apart: rename one"),
            );
        }
        keys.extend(more);
    }
}
