//! What the functions of a module share: keys, other constants and helpers.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use bdsp_schema::resolved::{Enum, Record, Role, TypeId, Unknown};

use super::context::Context;
use super::enums::{known, labels};
use super::merged::Merged;
use super::syntax::{self, identifier_part, pure, string};

/// Functions that a module has only if some other function calls them.
pub(super) enum Helper {
    /// Those that read and write a list, a set, an array or a tuple.
    List(TypeId),
    /// The one that tells which keys a flattened enum takes.
    Claim(TypeId),
}

/// Gathers these as the functions that need them are generated.
pub(super) struct Shared<'m> {
    pub(super) cx: &'m Context<'m>,
    keys: BTreeSet<String>,
    /// By name, the constants that list keys and variants.
    constants: BTreeMap<String, String>,
    /// The suffixes of the lists that have functions.
    lists: HashSet<String>,
    claimants: HashSet<TypeId>,
    /// What has been called and not generated yet.
    pending: Vec<Helper>,
}

impl<'m> Shared<'m> {
    pub(super) fn new(cx: &'m Context<'m>) -> Self {
        Self {
            cx,
            keys: BTreeSet::new(),
            constants: BTreeMap::new(),
            lists: HashSet::new(),
            claimants: HashSet::new(),
            pending: Vec::new(),
        }
    }

    /// The constant that holds `key`.
    pub(super) fn key(&mut self, key: &str) -> String {
        self.keys.insert(key.to_owned());
        key_name(key)
    }

    /// The constant `name`, which holds `value`.
    pub(super) fn constant(&mut self, name: String, value: String) -> String {
        self.constants.insert(name.clone(), value);
        name
    }

    /// The constant that lists the keys of a dictionary: `tags`, and then those of `record`.
    pub(super) fn fields(
        &mut self,
        owner: &str,
        tags: &[&str],
        record: Option<&Record>,
        unknown: Unknown,
    ) -> String {
        let merged = record.and_then(|record| Merged::of(self.cx.model, record));
        let (keyed, unknown) = match merged {
            Some(merged) if unknown == Unknown::Deny => (merged.keyed, unknown),
            Some(merged) => (merged.keyed, merged.unknown),
            None => {
                let fields = record.iter().flat_map(|record| &record.fields);
                (
                    fields.filter(|it| it.role == Role::Keyed).collect(),
                    unknown,
                )
            }
        };
        let keyed = keyed.iter().map(|field| match field.aliases[..] {
            [] => string(&field.key),
            _ => syntax::array(field.keys().map(string)),
        });
        let keys = syntax::array(tags.iter().map(|tag| string(tag)).chain(keyed));
        let options = match unknown {
            Unknown::Skip => "",
            Unknown::Deny => ", { deniesUnknown: true }",
        };
        let call = pure(&format!("v1.fields({keys}{options})"));
        self.constant(format!("fields{owner}"), call)
    }

    /// The constant that lists the names and aliases of an enum's variants.
    pub(super) fn names(&mut self, name: &str, shape: &Enum) -> String {
        let names = syntax::array(known(shape).flat_map(labels));
        // Only an empty list needs its type spelled out.
        let names = if names == "[]" {
            "[] as string[]".to_owned()
        } else {
            names
        };
        self.constant(format!("names{name}"), names)
    }

    /// The function that tells what an enum claims of the keys beside it.
    pub(super) fn claim(&mut self, id: TypeId) -> String {
        if self.claimants.insert(id) {
            self.pending.push(Helper::Claim(id));
        }
        format!("claim{}", self.cx.suffix(id))
    }

    /// The suffix of the functions for `id`: a definition, or a list of some kind.
    pub(super) fn functions(&mut self, id: TypeId) -> String {
        let suffix = self.cx.suffix(id);
        if self.cx.name(id).is_none() && self.lists.insert(suffix.clone()) {
            self.pending.push(Helper::List(id));
        }
        suffix
    }

    pub(super) fn next_helper(&mut self) -> Option<Helper> {
        self.pending.pop()
    }

    /// The declarations of the keys and of the constants, each in the order of their names.
    pub(super) fn declarations(&self) -> [String; 2] {
        let key = |key: &String| (key_name(key), pure(&format!("v1.key({})", string(key))));
        let declare = |(name, value)| format!("const {name} = {value};");
        [
            Vec::from_iter(self.keys.iter().map(key).map(declare)).join("\n"),
            Vec::from_iter(self.constants.clone().into_iter().map(declare)).join("\n"),
        ]
    }
}

fn key_name(key: &str) -> String {
    format!("${}", identifier_part(key))
}
