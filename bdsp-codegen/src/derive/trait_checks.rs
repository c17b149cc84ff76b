//! Emits the constants by which a field whose type lacks a trait gives one error. See `v1::Checked`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::attr::Side;
use super::model::{Codec, Field, Item, Role};
use super::spelling::{is_common, static_cows};
use super::tokens::{mentions, type_span};

/// The constants of one type.
#[derive(Default)]
pub(super) struct TraitChecks<'a> {
    /// Each field that has been checked, with its last constant.
    checked: Vec<(&'a syn::Field, Ident)>,
    constants: TokenStream,
}

impl<'a> TraitChecks<'a> {
    /// Gives each field of `item` a check, if it can have one and may need it.
    pub(super) fn add(&mut self, item: &mut Item<'a>) {
        // A bound may supply the trait, and a converted type uses no field's.
        if item.attrs.bound.either().is_some() || item.proxy().is_some() {
            return;
        }
        let (generics, side) = (&item.input.generics, item.view.side);
        let parameters = (generics.type_params().map(|param| param.ident.to_string()))
            .chain(generics.const_params().map(|param| param.ident.to_string()));
        let outer_names: Vec<_> = parameters.chain(["Self".to_owned()]).collect();
        let lifetimes: Vec<_> = generics.lifetimes().map(|it| &it.lifetime.ident).collect();
        let names: Vec<*const syn::Field> = (item.variants().iter())
            .filter(|variant| variant.is_other())
            .filter_map(|variant| Some(std::ptr::from_ref(variant.fields.all.first()?.source)))
            .collect();
        for field in item.fields_mut() {
            let ty = field.ty().to_token_stream();
            // What a macro expands to may name a parameter too.
            let is_closed = !outer_names.iter().any(|name| mentions(ty.clone(), name))
                && (generics.params.is_empty() || !ty.to_string().contains('!'));
            let is_name = names.contains(&std::ptr::from_ref(field.source));
            if is_closed && !is_name && may_lack_trait(field, side) {
                self.check(field, with_static(ty, &lifetimes), side);
            }
        }
    }

    fn check(&mut self, field: &mut Field<'a>, ty: TokenStream, side: Side) {
        // After the check for writing has failed, the one for reading says nothing.
        let is_same = |(source, _): &&(&syn::Field, _)| std::ptr::eq(*source, field.source);
        let ty = match self.checked.iter().find(is_same) {
            Some((_, earlier)) => after(&ty, earlier, field),
            None => ty,
        };
        let span = type_span(field).0;
        let check = match (&field.codec, side) {
            (Codec::Found, Side::Decode) => quote_spanned! {span=>
                __bdsp::compiles::<()>(|_| __bdsp::reads(|__read| __bdsp::serde::Reader::<#ty>::NEW.take(__read)))
            },
            (Codec::Found, _) => quote_spanned! {span=>
                __bdsp::compiles::<#ty>(|__value| __bdsp::writes(__bdsp::serde::Writer::<#ty>::new(__value).field()))
            },
            (_, Side::Decode) => quote_spanned!(span=> __bdsp::has_decode::<#ty>()),
            _ => quote_spanned!(span=> __bdsp::has_encode::<#ty>()),
        };
        let name = format_ident!("__BDSP_CHECK_{}", self.checked.len());
        self.constants
            .extend(quote!(const #name: __bdsp::bool = #check;));
        self.checked.push((field.source, name.clone()));
        field.check = Some(name);
    }

    pub(super) fn into_constants(self) -> TokenStream {
        self.constants
    }
}

fn may_lack_trait(field: &Field<'_>, side: Side) -> bool {
    let is_copied =
        side == Side::Decode && field.has_own_codec() && static_cows(field.ty()).is_some();
    field.role != Role::Skipped
        && field.function().is_none()
        && field.attrs.bound.either().is_none()
        && !is_common(field.ty())
        && !is_copied
}

/// `ty` by way of the `earlier` check, at the place of the field's type.
fn after(ty: &TokenStream, earlier: &Ident, field: &Field<'_>) -> TokenStream {
    let (first, last) = type_span(field);
    let close = quote_spanned!(last=> >);
    quote_spanned!(first=> __bdsp::Checked<#ty, #earlier #close)
}

/// `tokens` with `'static` for each of `lifetimes`, which a constant cannot name.
fn with_static(tokens: TokenStream, lifetimes: &[&Ident]) -> TokenStream {
    let mut is_lifetime = false;
    let replace = |token: TokenTree| {
        let follows_tick = is_lifetime;
        is_lifetime = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match token {
            TokenTree::Ident(name) if follows_tick && lifetimes.contains(&&name) => {
                Ident::new("static", name.span()).into()
            }
            TokenTree::Group(group) => {
                let mut new = Group::new(group.delimiter(), with_static(group.stream(), lifetimes));
                new.set_span(group.span());
                TokenTree::from(new)
            }
            token => token,
        }
    };
    tokens.into_iter().map(replace).collect()
}
