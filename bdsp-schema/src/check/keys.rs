//! The keys of each dictionary, including those that `@flatten` and `@tag` bring into it.

use std::collections::{BTreeMap, HashSet};

use super::checker::Checker;
use super::cycles::reads_same_value;
use super::graph::Graph;
use super::walk::{Record, records};
use crate::report::{Problem, Span};
use crate::syntax::Site;
use crate::{Definition, Enum, Layout, Payload, Role, Shape, Tagging, Type};

/// The keys that a type may write or read, each with the place that names it.
type Keys<'a> = BTreeMap<&'a str, Span>;

/// Many types that each flatten a wide one would take memory out of all proportion to their text.
const MOST_SHARED_KEYS: usize = 1_000_000;

struct Dictionaries<'a> {
    /// For each definition that is always a dictionary, its keys.
    keys: Vec<Option<Keys<'a>>>,
    /// How many keys have been copied from one type into another.
    shared: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn keys(&mut self) {
        let graph = Graph::new(self.schema, reads_same_value);
        let mut known = Dictionaries {
            keys: vec![None; self.sites.len()],
            shared: 0,
        };
        for position in graph.bottom_up() {
            let (definition, site) = self.definition(position);
            known.keys[position] = match &definition.shape {
                Shape::Struct(shape) => self.record_keys(
                    Record {
                        fields: &shape.fields,
                        options: shape.options,
                        site,
                    },
                    &mut known,
                ),
                Shape::Enum(shape) => self.enum_keys(shape, site, &mut known),
                Shape::Alias(_) | Shape::Newtype(_) => None,
            };
            self.reserved(definition, site, known.keys[position].as_ref());
        }
        // The fields of a variant under a key have a dictionary of their own, and may flatten
        // anything, so they wait until all the rest is known.
        for (definition, site) in self.definitions() {
            let Shape::Enum(shape) = &definition.shape else {
                continue;
            };
            for (variant, site) in shape.variants.iter().zip(&site.members) {
                if let (Payload::Fields(fields), true) = (&variant.payload, shape.nests(variant)) {
                    let options = shape.options;
                    self.record_keys(
                        Record {
                            fields,
                            options,
                            site,
                        },
                        &mut known,
                    );
                }
            }
        }
    }

    /// Reports the reserved names that are in use. `keys` has those that other types bring in.
    fn reserved(&mut self, definition: &'a Definition, site: &'a Site, keys: Option<&Keys<'a>>) {
        let (reserved, variants) = match &definition.shape {
            Shape::Struct(shape) => (&shape.reserved, &[][..]),
            Shape::Enum(shape) => (&shape.reserved, &shape.variants[..]),
            Shape::Alias(_) | Shape::Newtype(_) => return,
        };
        let fields = records(definition, site)
            .into_iter()
            .flat_map(Record::sited_fields);
        let fields = (fields.filter(|(field, _)| field.role == Role::Keyed))
            .flat_map(|(field, site)| sited_names(&field.key, &field.aliases, site));
        let variants = (variants.iter().zip(&site.members))
            .flat_map(|(variant, site)| sited_names(&variant.name, &variant.aliases, site));
        let own: Keys<'a> = fields.chain(variants).collect();
        for (name, &span) in reserved.iter().zip(&site.reserved) {
            if let Some(&used) = own.get(name.as_str()).or_else(|| keys?.get(name.as_str())) {
                let problem = Problem::new(used, format!("`{name}` is reserved"));
                let help = "old data may hold something else under it: choose another name";
                self.add(problem.related(span, "reserved here").help(help));
            }
        }
    }

    /// The keys that the type written at `span` brings into another's dictionary.
    fn type_keys(
        &mut self,
        ty: &Type,
        span: Span,
        known: &mut Dictionaries<'a>,
    ) -> Option<Keys<'a>> {
        let target = match self.schema.resolve(ty) {
            Type::Map(..) => None,
            Type::Named(name) => self.schema.position(name),
            _ => return None,
        };
        let Some(target) = target.filter(|_| known.shared <= MOST_SHARED_KEYS) else {
            return Some(Keys::new());
        };
        let keys = known.keys[target].clone()?;
        known.shared += keys.len();
        if known.shared > MOST_SHARED_KEYS {
            let message = format!("the types of this schema share over {MOST_SHARED_KEYS} keys");
            self.add(
                Problem::new(span, message).help("put the widest types under a key of their own"),
            );
        }
        Some(keys)
    }

    fn record_keys(
        &mut self,
        record: Record<'a>,
        known: &mut Dictionaries<'a>,
    ) -> Option<Keys<'a>> {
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
            match self.type_keys(ty, site.ty(), known) {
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
        known: &mut Dictionaries<'a>,
    ) -> Option<Keys<'a>> {
        let (mut names, mut seen) = (Keys::new(), HashSet::new());
        let variants = || shape.variants.iter().zip(&site.members);
        for (variant, site) in variants().filter(|(it, _)| !it.untagged && seen.insert(&it.name)) {
            self.claim_names(&mut names, &variant.name, &variant.aliases, site);
        }
        let sited = |key: &'a String, annotation| (key.as_str(), site.annotation(annotation));
        let (own, tag) = match &shape.tagging {
            Tagging::External => (names, None),
            Tagging::Repr => return None,
            Tagging::Untagged => (Keys::new(), None),
            Tagging::Internal(tag) => (Keys::from([sited(tag, "tag")]), Some(sited(tag, "tag"))),
            Tagging::Adjacent { tag, content } => (
                Keys::from([sited(tag, "tag"), sited(content, "content")]),
                None,
            ),
        };
        // Variants exclude each other, so they may share keys.
        let mut keys = Some(own);
        for (variant, site) in variants().filter(|(variant, _)| !shape.nests(variant)) {
            let tag = tag.filter(|_| !variant.untagged);
            let inner = match &variant.payload {
                Payload::Unit | Payload::Other(_) => tag.map(|_| Keys::new()),
                Payload::Type(ty) => self.type_keys(ty, site.ty(), known),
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
        for (key, span) in sited_names(name, aliases, site) {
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

/// A name and its aliases, each with the place where it was written.
fn sited_names<'a>(
    name: &'a str,
    aliases: &'a [String],
    site: &Site,
) -> impl Iterator<Item = (&'a str, Span)> {
    let aliases = aliases
        .iter()
        .map(String::as_str)
        .zip(site.aliases.iter().copied());
    [(name, site.name)].into_iter().chain(aliases)
}
