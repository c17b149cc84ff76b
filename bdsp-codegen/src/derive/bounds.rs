//! The where-clauses of the impls.
//!
//! A bound goes on each parameter or projection that a field uses, not on the field's whole type:
//! that would be a cycle for a type that holds itself.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{GenericParam, Generics, Lifetime, Type, TypePath};

use super::attr::{DefaultValue, Predicates, value_of};
use super::encode::competing_default;
use super::model::{Field, Item, Role};
use super::spelling::{static_cows, type_arguments};
use super::tokens::mentions;

/// The parts of an impl's first line.
#[derive(Clone)]
pub(super) struct Header<'a> {
    item: &'a Item<'a>,
    generics: Generics,
    predicates: Vec<TokenStream>,
}

impl<'a> Header<'a> {
    /// With only the type's own bounds.
    pub(super) fn bare(item: &'a Item<'a>, de: Option<&Lifetime>) -> Self {
        let mut generics = item.input.generics.clone();
        if let Some(de) = de {
            generics.params.insert(
                0,
                GenericParam::Lifetime(syn::LifetimeParam::new(de.clone())),
            );
        }
        let own = generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates);
        let predicates = own.map(ToTokens::to_token_stream).collect();
        Self {
            item,
            generics,
            predicates,
        }
    }

    pub(super) fn encode(item: &'a Item<'a>) -> Self {
        let mut needs = Needs::new(item, None);
        match value_of(&item.attrs.into) {
            Some(proxy) => {
                needs.visit_type(proxy);
                needs.if_generic(quote!(Self: __bdsp::Clone + __bdsp::Into<#proxy>));
            }
            None => {
                item.fields()
                    .for_each(|field| needs.encode_field(item, field));
                if let Some(DefaultValue::Trait) = value_of(&item.attrs.default)
                    && item
                        .fields()
                        .any(|field| competing_default(item, field).is_some())
                {
                    needs.if_generic(quote!(Self: __bdsp::Default));
                }
            }
        }
        let given = value_of(&item.attrs.bound).and_then(|bound| bound.encode.as_ref());
        Self::bare(item, None).with(needs.or(given))
    }

    pub(super) fn decode(item: &'a Item<'a>, de: &Lifetime) -> Self {
        let mut needs = Needs::new(item, Some(de));
        if let Some(proxy) = value_of(&item.attrs.try_from) {
            needs.visit_type(proxy);
        } else {
            item.fields()
                .for_each(|field| needs.decode_field(item, field));
            if let Some(DefaultValue::Trait) = value_of(&item.attrs.default) {
                needs.if_generic(quote!(Self: __bdsp::Default));
            }
        }
        let outlives: Vec<_> = needs
            .borrowed
            .iter()
            .map(|lifetime| quote!(#de: #lifetime))
            .collect();
        let given = value_of(&item.attrs.bound).and_then(|bound| bound.decode.as_ref());
        Self::bare(item, Some(de))
            .with(outlives)
            .with(needs.or(given))
    }

    pub(super) fn schema(item: &'a Item<'a>) -> Self {
        let mut needs = Needs {
            describes: true,
            ..Needs::new(item, None)
        };
        if let Some(proxy) = item.proxy() {
            needs.visit_type(proxy);
        } else {
            item.fields()
                .for_each(|field| needs.describe_field(item, field));
            if let Some(DefaultValue::Trait) = value_of(&item.attrs.default) {
                needs.if_generic(quote!(Self: __bdsp::Default));
            }
        }
        Self::bare(item, None).with(needs.predicates)
    }

    pub(super) fn with(mut self, predicates: impl IntoIterator<Item = TokenStream>) -> Self {
        self.predicates.extend(predicates);
        self
    }

    /// The impl of `the_trait` that holds `items`.
    pub(super) fn wrap(&self, the_trait: TokenStream, items: TokenStream) -> TokenStream {
        let (ident, predicates) = (&self.item.input.ident, &self.predicates);
        let (parameters, ..) = self.generics.split_for_impl();
        let (_, arguments, _) = self.item.input.generics.split_for_impl();
        let clause = (!predicates.is_empty()).then(|| quote!(where #(#predicates),*));
        quote! {
            #[automatically_derived]
            impl #parameters #the_trait for #ident #arguments #clause { #items }
        }
    }
}

fn uses_traits(field: &Field<'_>) -> bool {
    field.role != Role::Skipped && field.attrs.with.is_none()
}

/// Gathers what the fields' types need of the parameters.
struct Needs<'a> {
    generics: &'a Generics,
    /// Set when decoding.
    de: Option<&'a Lifetime>,
    /// Set for `BdspSchema`.
    describes: bool,
    predicates: Vec<TokenStream>,
    borrowed: Vec<Lifetime>,
}

impl<'a> Needs<'a> {
    fn new(item: &'a Item<'_>, de: Option<&'a Lifetime>) -> Self {
        Self {
            generics: &item.input.generics,
            de,
            describes: false,
            predicates: Vec::new(),
            borrowed: Vec::new(),
        }
    }

    fn or(self, given: Option<&Predicates>) -> Vec<TokenStream> {
        given.map_or(self.predicates, |given| {
            given.iter().map(ToTokens::to_token_stream).collect()
        })
    }

    fn encode_field(&mut self, item: &Item<'_>, field: &Field<'_>) {
        let ty = field.ty();
        if uses_traits(field) {
            self.visit_type(ty);
        }
        if item.is_packed() && field.role != Role::Skipped && self.is_generic(ty) {
            self.add(quote!(#ty: __bdsp::Copy));
        }
    }

    fn decode_field(&mut self, item: &Item<'_>, field: &Field<'_>) {
        let (ty, predicates, borrowed) = (field.ty(), self.predicates.len(), self.borrowed.len());
        if field.role != Role::Skipped {
            self.visit_type(ty);
        }
        if field.attrs.with.is_some() {
            // The module may borrow, but only it knows what it needs of the parameters.
            self.predicates.truncate(predicates);
        }
        if field.attrs.with.is_some() || static_cows(ty).is_some() {
            let added = self.borrowed.split_off(borrowed);
            self.borrowed.extend(
                added
                    .into_iter()
                    .filter(|lifetime| lifetime.ident != "static"),
            );
        }
        let takes_default = match value_of(&field.attrs.default) {
            Some(default) => matches!(default, DefaultValue::Trait),
            None => field.role == Role::Skipped && item.attrs.default.is_none(),
        };
        if takes_default && self.is_generic(ty) {
            self.add(quote!(#ty: __bdsp::Default));
        }
    }

    fn describe_field(&mut self, item: &Item<'_>, field: &Field<'_>) {
        let ty = field.ty();
        if !self.is_generic(ty) || field.role == Role::Skipped {
            return;
        }
        if let Some(DefaultValue::Trait) = value_of(&field.attrs.default) {
            self.add(quote!(#ty: __bdsp::Default));
        }
        match uses_traits(field) {
            // `bound` says that the parameters tell nothing, and it speaks of other traits.
            true if item.attrs.bound.is_some() && !item.is_held_by(field) => self.add_traits(ty),
            true if item.attrs.bound.is_none() => self.visit_type(ty),
            _ => {}
        }
    }

    fn is_generic(&self, tokens: impl ToTokens) -> bool {
        let types = self.generics.type_params().map(|param| &param.ident);
        let mut names = types.chain(self.generics.const_params().map(|param| &param.ident));
        names.any(|name| mentions(tokens.to_token_stream(), &name.to_string()))
    }

    fn if_generic(&mut self, predicate: TokenStream) {
        if !self.generics.params.is_empty() {
            self.add(predicate);
        }
    }

    fn add(&mut self, predicate: TokenStream) {
        let text = predicate.to_string();
        if !self
            .predicates
            .iter()
            .any(|known| known.to_string() == text)
        {
            self.predicates.push(predicate);
        }
    }

    fn add_traits(&mut self, ty: impl ToTokens) {
        self.add(match self.de {
            Some(de) => quote!(#ty: __bdsp::Decode<#de>),
            None if self.describes => quote!(#ty: __bdsp::schema::BdspSchema),
            None => quote!(#ty: __bdsp::Encode),
        });
    }

    /// Adds what a map or a set of the standard library, or one named alike, needs beyond that.
    /// Gives how many of its type arguments are on the wire; any other is a hasher.
    fn collection(&mut self, name: &str, types: &[&Type]) -> Option<usize> {
        let (written, order) = match name {
            "BTreeMap" => (2, quote!(__bdsp::Ord)),
            "BTreeSet" | "BinaryHeap" => (1, quote!(__bdsp::Ord)),
            "HashMap" | "IndexMap" => (2, quote!(__bdsp::Eq + __bdsp::Hash)),
            "HashSet" | "IndexSet" => (1, quote!(__bdsp::Eq + __bdsp::Hash)),
            _ => return None,
        };
        let key = types.first().filter(|key| self.is_generic(key));
        let hasher = types.get(written).filter(|hasher| self.is_generic(hasher));
        match (key, self.de, written) {
            (Some(key), None, 2) if !self.describes => self.add(quote!(#key: __bdsp::EncodeKey)),
            (Some(key), Some(de), 2) => self.add(quote!(#key: __bdsp::DecodeKey<#de> + #order)),
            (Some(item), Some(_), _) => self.add(quote!(#item: #order)),
            _ => {}
        }
        if let (Some(hasher), Some(_)) = (hasher, self.de) {
            self.add(quote!(#hasher: __bdsp::BuildHasher + __bdsp::Default));
        }
        Some(written)
    }
}

impl<'ast> Visit<'ast> for Needs<'_> {
    fn visit_type_path(&mut self, ty: &'ast TypePath) {
        let (Some(first), Some(last)) = (ty.path.segments.first(), ty.path.segments.last()) else {
            return;
        };
        let is_parameter = || {
            self.generics
                .type_params()
                .any(|param| param.ident == first.ident)
        };
        let is_open = match &ty.qself {
            Some(_) => self.is_generic(ty),
            None => ty.path.leading_colon.is_none() && is_parameter(),
        };
        if is_open {
            return self.add_traits(ty);
        }
        let types = type_arguments(last);
        match self.collection(&last.ident.to_string(), &types) {
            Some(written) => types
                .iter()
                .take(written)
                .for_each(|ty| self.visit_type(ty)),
            None if last.ident == "PhantomData" => {}
            None => visit::visit_type_path(self, ty),
        }
    }

    /// What a macro makes of its tokens is unknown, so its whole type gets the bound.
    fn visit_type_macro(&mut self, ty: &'ast syn::TypeMacro) {
        let mut lifetimes = self
            .generics
            .lifetimes()
            .map(|param| param.lifetime.ident.to_string());
        if self.is_generic(ty) || lifetimes.any(|name| mentions(ty.mac.tokens.clone(), &name)) {
            self.add_traits(ty);
        }
    }

    fn visit_lifetime(&mut self, lifetime: &'ast Lifetime) {
        let is_declared = self
            .generics
            .lifetimes()
            .any(|param| param.lifetime == *lifetime);
        if (is_declared || lifetime.ident == "static") && !self.borrowed.contains(lifetime) {
            self.borrowed.push(lifetime.clone());
        }
    }

    /// A length or a const argument puts nothing on the wire.
    fn visit_expr(&mut self, _: &'ast syn::Expr) {}
}
