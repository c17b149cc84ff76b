//! The Rust spelling of a schema's types.

use std::collections::HashSet;

use bdsp_schema::Schema;
use bdsp_schema::resolved::{Definition, DefinitionKind, Model, Type, TypeId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::settings::Settings;

/// The standard library has `Debug` and `PartialEq` for tuples up to this long.
const LONGEST_STD_TUPLE: usize = 12;

/// What has to be known of a whole schema to generate any part.
pub(super) struct Context<'a> {
    pub(super) model: Model,
    pub(super) settings: &'a Settings,
    recursion_groups: Vec<usize>,
    /// For each definition, whether the schema lets it key a map.
    keys: Vec<bool>,
    type_names: HashSet<String>,
}

/// Where a type stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The definition that it is written in.
    owner: TypeId,
    is_on_heap: bool,
}

impl Place {
    pub(super) fn within(owner: TypeId) -> Self {
        Self {
            owner,
            is_on_heap: false,
        }
    }

    /// The place of the items of a list or a map.
    pub(super) fn on_heap(self) -> Self {
        Self {
            is_on_heap: true,
            ..self
        }
    }
}

impl<'a> Context<'a> {
    pub(super) fn new(schema: &Schema, settings: &'a Settings) -> Self {
        let model = Model::new(schema);
        let definitions = || model.definitions().iter();
        let is_key = |it: &Definition| schema.is_key(&bdsp_schema::Type::named(&it.name));
        Self {
            settings,
            recursion_groups: schema.recursion_groups(),
            keys: definitions().map(is_key).collect(),
            type_names: definitions().map(|it| it.rust_name.clone()).collect(),
            model,
        }
    }

    /// Paths are absolute, as a schema may well define its own `String` or `Option`.
    pub(super) fn ty(&self, id: TypeId, place: Place) -> TokenStream {
        if let Some(definition) = self.model.definition(id) {
            let name = ident(&definition.rust_name);
            return match self.is_boxed(definition, place) {
                true => quote!(::bdsp_runtime::v1::Box<#name>),
                false => quote!(#name),
            };
        }
        match &self.model[id] {
            Type::Unit => quote!(()),
            ty @ (Type::Bool | Type::Integer(_) | Type::F32 | Type::F64) => {
                let name = ident(ty.name());
                quote!(#name)
            }
            Type::String => quote!(::bdsp_runtime::v1::String),
            Type::DateTime => quote!(::bdsp_runtime::DateTime),
            Type::Any => quote!(::bdsp_runtime::Value),
            &Type::Optional(inner) => {
                let inner = self.ty(inner, place);
                quote!(::core::option::Option<#inner>)
            }
            &Type::List(item) | &Type::Bytes { item, len: None } => {
                let item = self.ty(item, place.on_heap());
                quote!(::bdsp_runtime::v1::Vec<#item>)
            }
            &Type::Map(key, value) => {
                let [key, value] = [key, value].map(|id| self.ty(id, place.on_heap()));
                quote!(::bdsp_runtime::v1::BTreeMap<#key, #value>)
            }
            &Type::Array(item, len)
            | &Type::Bytes {
                item,
                len: Some(len),
            } => {
                let (item, len) = (self.ty(item, place), Literal::usize_unsuffixed(len));
                quote!([#item; #len])
            }
            Type::Tuple(items) => {
                let types = items.iter().map(|&item| self.ty(item, place));
                match self.long_tuple(items.len(), place) {
                    Some(name) => quote!(#name<#(#types),*>),
                    None => quote!((#(#types,)*)),
                }
            }
            Type::Struct(_) | Type::Enum(_) => unreachable!("these are always definitions"),
        }
    }

    /// Every mention that could lead back to its own definition is boxed, so the order of the
    /// definitions changes nothing. An alias has the box inside it.
    pub(super) fn is_boxed(&self, target: &Definition, place: Place) -> bool {
        let group = |id: TypeId| self.recursion_groups[id.index()];
        !place.is_on_heap
            && group(target.id) == group(place.owner)
            && !matches!(target.kind, DefinitionKind::Alias(_))
    }

    pub(super) fn is_extern(&self, definition: &Definition) -> bool {
        self.settings.is_extern(&definition.name)
    }

    /// Whether the type can key a map, with no extern type in it, whose traits are not known.
    pub(super) fn is_key(&self, definition: &Definition) -> bool {
        self.keys[definition.id.index()]
            && !self.is_extern(definition)
            && match definition.kind {
                DefinitionKind::Alias(id) | DefinitionKind::Newtype(id) => {
                    self.model.definition(id).is_none_or(|it| self.is_key(it))
                }
                DefinitionKind::Own => true,
            }
    }

    /// What Rust sees behind any aliases, unless that is a struct, an enum or an extern type.
    pub(super) fn built_in(&self, id: TypeId) -> Option<&Type> {
        match self.model.definition(id) {
            None => Some(&self.model[id]),
            Some(definition) if self.is_extern(definition) => None,
            Some(definition) => match definition.kind {
                DefinitionKind::Alias(target) => self.built_in(target),
                DefinitionKind::Newtype(_) | DefinitionKind::Own => None,
            },
        }
    }

    /// The fields of a tuple struct or a tuple variant that holds `id`.
    pub(super) fn unnamed_fields(&self, id: TypeId) -> Vec<TypeId> {
        match (self.model.definition(id), &self.model[id]) {
            (None, Type::Tuple(items)) if items.len() > 1 => items.clone(),
            _ => vec![id],
        }
    }

    /// The types that are written inside `id`, if it is spelled out.
    pub(super) fn arguments(&self, id: TypeId) -> Vec<TypeId> {
        match self.model[id] {
            _ if self.model.definition(id).is_some() => Vec::new(),
            Type::Optional(item)
            | Type::List(item)
            | Type::Array(item, _)
            | Type::Bytes { item, .. } => vec![item],
            Type::Map(key, value) => vec![key, value],
            Type::Tuple(ref items) => items.clone(),
            Type::Unit | Type::Bool | Type::Integer(_) | Type::F32 | Type::F64 => Vec::new(),
            Type::String | Type::DateTime | Type::Any | Type::Struct(_) | Type::Enum(_) => {
                Vec::new()
            }
        }
    }

    /// The generic struct that stands in for a tuple of `len` items, if that needs one.
    pub(super) fn long_tuple(&self, len: usize, place: Place) -> Option<Ident> {
        (len > LONGEST_STD_TUPLE).then(|| {
            let owner = &self.model.definitions()[place.owner.index()];
            let mut name = format!("{}Tuple{len}", owner.rust_name);
            while self.type_names.contains(&name) {
                name.push('_');
            }
            ident(&name)
        })
    }
}

/// An identifier that the schema's checks have passed, perhaps starting with `r#`.
pub(super) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}
