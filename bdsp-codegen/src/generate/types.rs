//! The Rust spelling of a schema's types.

use std::collections::HashSet;

use bdsp_schema::{Definition, Schema, Shape, Type};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::settings::Settings;

/// The standard library has `Debug` and `PartialEq` for tuples up to this long.
pub(super) const LONGEST_STD_TUPLE: usize = 12;

/// A checked schema, with what has to be known of the whole to generate any part.
pub(super) struct Context<'a> {
    pub(super) schema: &'a Schema,
    pub(super) settings: &'a Settings,
    recursion_groups: Vec<usize>,
    type_names: HashSet<String>,
}

/// Where a type stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The position of the definition that it is written in.
    owner: usize,
    is_on_heap: bool,
}

impl Place {
    pub(super) fn within(owner: usize) -> Self {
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
    pub(super) fn new(schema: &'a Schema, settings: &'a Settings) -> Self {
        let type_names = schema
            .definitions()
            .iter()
            .map(Definition::rust_ident)
            .collect();
        Self {
            schema,
            settings,
            recursion_groups: schema.recursion_groups(),
            type_names,
        }
    }

    pub(super) fn lookup(&self, name: &str) -> (usize, &'a Definition) {
        let position = self
            .schema
            .position(name)
            .expect("a checked schema defines every name it uses");
        (position, &self.schema.definitions()[position])
    }

    /// Paths are absolute, as a schema may well define its own `String` or `Option`.
    pub(super) fn ty(&self, ty: &Type, place: Place) -> TokenStream {
        match ty {
            Type::String => quote!(::bdsp_runtime::v1::String),
            Type::Bytes => quote!(::bdsp_runtime::v1::Vec<u8>),
            Type::DateTime => quote!(::bdsp_runtime::DateTime),
            Type::Any => quote!(::bdsp_runtime::Value),
            Type::Optional(inner) => {
                let inner = self.ty(inner, place);
                quote!(::core::option::Option<#inner>)
            }
            Type::List(item) => {
                let item = self.ty(item, place.on_heap());
                quote!(::bdsp_runtime::v1::Vec<#item>)
            }
            Type::Map(key, value) => {
                let (key, value) = (
                    self.ty(key, place.on_heap()),
                    self.ty(value, place.on_heap()),
                );
                quote!(::bdsp_runtime::v1::BTreeMap<#key, #value>)
            }
            Type::Array(item, len) => {
                let (item, len) = (self.ty(item, place), Literal::usize_unsuffixed(*len));
                quote!([#item; #len])
            }
            Type::Tuple(items) => {
                let types = items.iter().map(|item| self.ty(item, place));
                match self.long_tuple(items.len(), place) {
                    Some(name) => quote!(#name<#(#types),*>),
                    None => quote!((#(#types,)*)),
                }
            }
            Type::Named(name) => {
                let (target, definition) = self.lookup(name);
                let name = ident(&definition.rust_ident());
                if self.is_boxed(target, place) {
                    quote!(::bdsp_runtime::v1::Box<#name>)
                } else {
                    quote!(#name)
                }
            }
            Type::Unit => quote!(()),
            // `bool` and the numbers are spelled as in Rust.
            _ => {
                let name = ident(&ty.to_string());
                quote!(#name)
            }
        }
    }

    /// Every mention that could lead back to its own definition is boxed, so the order of the
    /// definitions changes nothing. An alias has the box inside it.
    pub(super) fn is_boxed(&self, target: usize, place: Place) -> bool {
        !place.is_on_heap
            && self.recursion_groups[target] == self.recursion_groups[place.owner]
            && !matches!(self.schema.definitions()[target].shape, Shape::Alias(_))
    }

    /// The generic struct that stands in for a tuple of `len` items, if that needs one.
    pub(super) fn long_tuple(&self, len: usize, place: Place) -> Option<Ident> {
        (len > LONGEST_STD_TUPLE).then(|| {
            let mut name = format!(
                "{}Tuple{len}",
                self.schema.definitions()[place.owner].rust_ident()
            );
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

/// The fields of a tuple struct or a tuple variant that holds `ty`.
pub(super) fn unnamed_fields(ty: &Type) -> &[Type] {
    match ty {
        Type::Tuple(items) if items.len() > 1 => items,
        _ => std::slice::from_ref(ty),
    }
}
