//! Emits `Decode::quick` for small types, where a call would cost as much as reading them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

use super::position_pattern;
use crate::derive::model::{Body, Field, Fields, Form, Item, Role, Tagging, Variant};
use crate::derive::spelling::is_number;
use crate::derive::tokens::{binding, has_serde, if_implemented, wire_strings};

pub(super) fn method(item: &Item<'_>, de: &Lifetime) -> Option<TokenStream> {
    let body = match &item.body {
        _ if item.attrs.try_from.is_some() => return None,
        Body::Struct(fields) if item.attrs.deny_unknown_fields.is_none() => few_numbers(fields)?,
        Body::Enum(Tagging::External, variants) => few_names(variants)?,
        _ => return None,
    };
    let is_quick = has_serde(item).map_or_else(|| quote!(true), |has_serde| quote!(!#has_serde));
    let by_serde = if_implemented(item, quote!(__bdsp::None));
    Some(quote! {
        const QUICK: __bdsp::bool = #is_quick;
        #[inline(always)]
        fn quick(__input: __bdsp::Quick<'_, #de>) -> __bdsp::Option<Self> { #by_serde #body }
    })
}

fn few_numbers(fields: &Fields<'_>) -> Option<TokenStream> {
    const MOST_FIELDS: usize = 4;

    let is_plain_number = |field: &Field<'_>| {
        is_number(field.ty())
            && field.role == Role::Plain
            && field.has_own_codec()
            && field.aliases.is_empty()
    };
    if !(1..=MOST_FIELDS).contains(&fields.all.len()) || !fields.all.iter().all(is_plain_number) {
        return None;
    }
    let keys = fields.all.iter().map(|field| wire_strings(&[&field.key]));
    let read = match fields.form {
        Form::Dict => quote!(dict(|| [#(#keys),*])),
        Form::List | Form::Tuple => quote!(list()),
        Form::Newtype | Form::Unit => return None,
    };
    let (members, values): (Vec<_>, Vec<_>) = fields
        .all
        .iter()
        .map(|field| (&field.member, binding(field)))
        .unzip();
    let value = match fields.source {
        syn::Fields::Named(_) => quote!(Self { #(#members: #values),* }),
        _ => quote!(Self(#(#values),*)),
    };
    Some(quote! {
        let (#(#values,)*) = __input.#read?;
        __bdsp::Some(#value)
    })
}

/// Aliases and unknown names are left to `decode`.
fn few_names(variants: &[Variant<'_>]) -> Option<TokenStream> {
    /// The input is compared with every name.
    const MOST_VARIANTS: usize = 8;

    let known: Vec<_> = variants
        .iter()
        .filter(|variant| !variant.is_other())
        .collect();
    let is_unit = |variant: &&Variant<'_>| {
        matches!(variant.fields.source, syn::Fields::Unit) && !variant.is_untagged
    };
    let names = Variant::known_names(variants);
    let is_repeated = |(position, name)| names[..position].contains(name);
    if !(1..=MOST_VARIANTS).contains(&known.len())
        || !known.iter().all(is_unit)
        || names.iter().enumerate().any(is_repeated)
    {
        return None;
    }
    let names = known.iter().map(|variant| &variant.name);
    let patterns = (0..known.len()).map(|position| position_pattern(position, known.len()));
    let idents = known.iter().map(|variant| variant.ident());
    Some(quote! {
        let __position = __input.variant(&[#(#names),*])?;
        __bdsp::Some(match __position { #(#patterns => Self::#idents,)* })
    })
}
