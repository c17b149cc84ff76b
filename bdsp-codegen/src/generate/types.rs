//! The Rust spelling of a schema's types.

use bdsp_schema::resolved::{Type, TypeId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::{Context, Ownership, Place};
use super::names::ident;

impl Context<'_> {
    pub(super) fn ty(&self, id: TypeId, place: Place) -> TokenStream {
        let generic = |name, arguments: TokenStream| {
            let name = self.names.standard(name);
            quote!(#name<#arguments>)
        };
        if let Some(definition) = self.model.definition(id) {
            let (name, lifetime) = (self.path(definition, place), self.lifetime(id, place));
            return match self.is_boxed(definition, place) {
                true => generic("Box", quote!(#name #lifetime)),
                false => quote!(#name #lifetime),
            };
        }
        match self.model[id] {
            Type::Unit => quote!(()),
            Type::Bool | Type::Integer(_) | Type::F32 | Type::F64 => {
                let name = ident(self.model[id].name());
                quote!(#name)
            }
            Type::String => self.string(place),
            Type::DateTime => quote!(::bdsp_runtime::DateTime),
            Type::Any => quote!(::bdsp_runtime::Value),
            Type::Optional(inner) => generic("Option", self.ty(inner, place)),
            Type::Bytes { item, len: None } if self.borrows(id, place) => {
                let item = self.ty(item, place);
                quote!(&'a [#item])
            }
            Type::List(item) | Type::Bytes { item, len: None } => {
                generic("Vec", self.ty(item, place.on_heap()))
            }
            Type::Set(item) => generic("BTreeSet", self.ty(item, place.on_heap())),
            Type::Map(key, value) => {
                let [key, value] = [key, value].map(|id| self.ty(id, place.on_heap()));
                generic("BTreeMap", quote!(#key, #value))
            }
            Type::Array(item, len)
            | Type::Bytes {
                item,
                len: Some(len),
            } => {
                let (item, len) = (self.ty(item, place), Literal::usize_unsuffixed(len));
                quote!([#item; #len])
            }
            Type::Tuple(ref items) => {
                let types = items.iter().map(|&item| self.ty(item, place));
                match self.long_tuple(items.len(), place) {
                    Some(name) => quote!(#name<#(#types),*>),
                    None => quote!((#(#types,)*)),
                }
            }
            Type::Struct(_) | Type::Enum(_) => unreachable!("these are always definitions"),
        }
    }

    pub(super) fn string(&self, place: Place) -> TokenStream {
        match place.ownership {
            Ownership::Owned => self.names.standard("String"),
            Ownership::Borrowed => quote!(&'a str),
        }
    }

    /// What follows the name of a definition.
    pub(super) fn lifetime(&self, id: TypeId, place: Place) -> Option<TokenStream> {
        self.borrows(id, place).then(|| quote!(<'a>))
    }
}
