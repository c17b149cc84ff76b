//! The where-clauses of the impls.
//!
//! A bound goes on each parameter or projection that a field uses, not on the field's whole type:
//! that would be a cycle for a type that holds itself.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{GenericParam, Generics, Lifetime, Type, TypePath};

use super::attr::{Borrow, DefaultValue, Halves, Predicates, Side, is_serdes, value_of};
use super::defaults::competing_default;
use super::model::{Adoption, Field, Item, Role};
use super::spelling::{borrows_unasked, static_cows, type_arguments};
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
        if let Some(proxy) = item.proxy() {
            needs.visit_type(proxy);
            needs.if_generic(quote!(Self: __bdsp::Clone + __bdsp::Into<#proxy>));
        }
        if needs.reads_fields() {
            needs.each_field(Needs::encode_field);
            if let Some(DefaultValue::Trait) = value_of(&item.attrs.default)
                && item
                    .fields()
                    .any(|field| competing_default(item, field).is_some())
            {
                needs.if_generic(quote!(Self: __bdsp::Default));
            }
        }
        Self::bare(item, None).with(needs.with_given())
    }

    pub(super) fn decode(item: &'a Item<'a>, de: &Lifetime) -> Self {
        let mut needs = Needs::new(item, Some(de));
        if let Some(proxy) = item.proxy() {
            needs.visit_type(proxy);
            // Serde's derive lets only fields borrow.
            if item.view.serde == Adoption::Derived {
                needs.borrowed.clear();
            }
        }
        if needs.reads_fields() {
            needs.each_field(Needs::decode_field);
            if let Some(DefaultValue::Trait) = value_of(&item.attrs.default) {
                needs.if_generic(quote!(Self: __bdsp::Default));
            }
        }
        let outlives: Vec<_> = needs
            .borrowed
            .iter()
            .map(|lifetime| quote!(#de: #lifetime))
            .collect();
        Self::bare(item, Some(de))
            .with(outlives)
            .with(needs.with_given())
    }

    pub(super) fn schema(item: &'a Item<'a>) -> Self {
        let mut needs = Needs::new(item, None);
        needs.wanted = Wanted::Description;
        match item.proxy() {
            Some(_) if item.view.adopts() => {}
            Some(proxy) => needs.visit_type(proxy),
            None => {
                item.fields().for_each(|field| needs.describe_field(field));
                if let Some(DefaultValue::Trait) = value_of(&item.attrs.default) {
                    needs.if_generic(quote!(Self: __bdsp::Default));
                }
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
    field.role != Role::Skipped && field.function().is_none()
}

/// What is asked of each parameter that a visited type uses.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    OwnTrait,
    SerdeTrait,
    Default,
    Description,
}

/// Gathers what the fields' types need of the parameters.
struct Needs<'a> {
    item: &'a Item<'a>,
    generics: &'a Generics,
    /// Set when decoding.
    de: Option<&'a Lifetime>,
    wanted: Wanted,
    predicates: Vec<TokenStream>,
    /// What `bound` says on fields and variants.
    given: Vec<TokenStream>,
    borrowed: Vec<Lifetime>,
}

impl<'a> Needs<'a> {
    fn new(item: &'a Item<'a>, de: Option<&'a Lifetime>) -> Self {
        Self {
            item,
            generics: &item.input.generics,
            de,
            wanted: match item.view.adopts() {
                true => Wanted::SerdeTrait,
                false => Wanted::OwnTrait,
            },
            predicates: Vec::new(),
            given: Vec::new(),
            borrowed: Vec::new(),
        }
    }

    /// Serde's derive infers bounds from the fields even of a type that it converts.
    fn reads_fields(&self) -> bool {
        self.item.proxy().is_none() || self.item.view.serde == Adoption::Derived
    }

    fn given_by(&self, bound: &Halves<Predicates>) -> Option<Vec<TokenStream>> {
        let side = self.de.map_or(Side::Encode, |_| Side::Decode);
        value_of(bound.on(side)).map(|given| given.iter().map(ToTokens::to_token_stream).collect())
    }

    /// The predicates: those of the type's `bound` in place of the inferred ones, and any others given.
    fn with_given(self) -> Vec<TokenStream> {
        let own = self.given_by(&self.item.attrs.bound);
        [own.unwrap_or(self.predicates), self.given].concat()
    }

    /// Runs `infer` on each field. A `bound` on it, or on its variant, replaces what that finds.
    fn each_field(&mut self, infer: fn(&mut Self, &Field<'_>)) {
        let item = self.item;
        for (position, fields) in item.contents().enumerate() {
            let variant = item.variants().get(position);
            let of_variant = variant.and_then(|variant| self.given_by(&variant.attrs.bound));
            for field in &fields.all {
                let (of_field, count) = (self.given_by(&field.attrs.bound), self.predicates.len());
                infer(self, field);
                if of_field.is_some() || of_variant.is_some() {
                    self.predicates.truncate(count);
                }
                self.given.extend(of_field.into_iter().flatten());
            }
            self.given.extend(of_variant.into_iter().flatten());
        }
    }

    fn encode_field(&mut self, field: &Field<'_>) {
        let ty = field.ty();
        if uses_traits(field) {
            self.visit_type(ty);
        }
        if self.item.is_packed() && field.role != Role::Skipped && self.is_generic(ty) {
            self.add(quote!(#ty: __bdsp::Copy));
        }
    }

    fn decode_field(&mut self, field: &Field<'_>) {
        let (ty, predicates, borrowed) = (field.ty(), self.predicates.len(), self.borrowed.len());
        if field.role != Role::Skipped {
            self.visit_type(ty);
        }
        if field.function().is_some() {
            // The function may borrow, but only it knows what it needs of the parameters.
            self.predicates.truncate(predicates);
        }
        let takes_default = match value_of(&field.attrs.default) {
            Some(default) => matches!(default, DefaultValue::Trait),
            None => field.role == Role::Skipped && self.item.attrs.default.is_none(),
        };
        let added = self.borrowed.split_off(borrowed);
        if takes_default && self.is_generic(ty) {
            self.add(quote!(#ty: __bdsp::Default));
            // Serde's derive asks it of the parameters, and other fields may count on that.
            if is_serdes(&field.attrs.default) && self.item.view.serde == Adoption::Derived {
                self.wanted = Wanted::Default;
                self.visit_type(ty);
                self.wanted = Wanted::SerdeTrait;
                self.borrowed.truncate(borrowed);
            }
        }
        let is_copied = field.function().is_some() || static_cows(ty).is_some();
        let follows_serde = self.item.view.serde == Adoption::Derived;
        let borrows = |lifetime: &Lifetime| match value_of(&field.attrs.borrow) {
            _ if !follows_serde => !is_copied || lifetime.ident != "static",
            Some(Borrow::All) => true,
            Some(Borrow::Only(named)) => named.contains(lifetime),
            None => borrows_unasked(ty),
        };
        self.borrowed.extend(added.into_iter().filter(borrows));
    }

    fn describe_field(&mut self, field: &Field<'_>) {
        let (item, ty) = (self.item, field.ty());
        if !self.is_generic(ty) || field.role == Role::Skipped {
            return;
        }
        let is_unread = field.attrs.skip.decode.is_some() && item.attrs.default.is_none();
        match value_of(&field.attrs.default) {
            Some(DefaultValue::Trait) => self.add(quote!(#ty: __bdsp::Default)),
            None if is_unread => self.add(quote!(#ty: __bdsp::Default)),
            _ => {}
        }
        let has_bound = item.attrs.bound.either().is_some() || field.attrs.bound.either().is_some();
        match field.has_own_codec() {
            // `bound` says that the parameters tell nothing, and it speaks of other traits.
            true if has_bound && !item.is_held_by(field) => self.add_traits(ty),
            true if !has_bound => self.visit_type(ty),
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
        self.add(match (self.wanted, self.de) {
            (Wanted::OwnTrait, Some(de)) => quote!(#ty: __bdsp::Decode<#de>),
            (Wanted::OwnTrait, None) => quote!(#ty: __bdsp::Encode),
            (Wanted::SerdeTrait, Some(de)) => quote!(#ty: __bdsp::serde::Deserialize<#de>),
            (Wanted::SerdeTrait, None) => quote!(#ty: __bdsp::serde::Serialize),
            (Wanted::Default, _) => quote!(#ty: __bdsp::Default),
            (Wanted::Description, _) => quote!(#ty: __bdsp::schema::BdspSchema),
        });
    }

    /// Adds what a map or a set of the standard library, or one named alike, needs beyond that.
    /// Gives how many of its type arguments are on the wire; any other is a hasher.
    fn collection(&mut self, name: &str, types: &[&Type]) -> Option<usize> {
        let (written, order) = match name {
            // Serde's derive knows no collection.
            _ if self.item.view.adopts() => return None,
            "BTreeMap" => (2, quote!(__bdsp::Ord)),
            "BTreeSet" | "BinaryHeap" => (1, quote!(__bdsp::Ord)),
            "HashMap" | "IndexMap" => (2, quote!(__bdsp::Eq + __bdsp::Hash)),
            "HashSet" | "IndexSet" => (1, quote!(__bdsp::Eq + __bdsp::Hash)),
            _ => return None,
        };
        let key = types.first().filter(|key| self.is_generic(key));
        let hasher = types.get(written).filter(|hasher| self.is_generic(hasher));
        match (key, self.de, written) {
            (Some(key), None, 2) if self.wanted == Wanted::OwnTrait => {
                self.add(quote!(#key: __bdsp::EncodeKey))
            }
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
