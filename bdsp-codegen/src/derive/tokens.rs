//! Small pieces of generated code that both directions use.

use std::fmt::Write;

use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::attr::Side;
use super::model::{Adoption, Field, Item, Variant};

/// Puts `impls` in a scope of their own, where `__bdsp` names all that they call.
pub(super) fn scoped(runtime: &TokenStream, impls: TokenStream) -> TokenStream {
    as_expansion(quote! {
        const _: () = {
            use #runtime::v1 as __bdsp;
            #impls
        };
    })
}

/// Marks every token as the macro's own, and leaves it at its place in the user's file.
///
/// So errors still point at the user's code, while lints such as `deprecated` pass it by without
/// an `allow`, which `forbid` would refuse. Locals also resolve alike when the type comes out of
/// `macro_rules!`.
fn as_expansion(tokens: TokenStream) -> TokenStream {
    let mark = |mut token: TokenTree| {
        let span = token.span().resolved_at(Span::call_site());
        match &token {
            TokenTree::Group(group) => {
                token = Group::new(group.delimiter(), as_expansion(group.stream())).into()
            }
            // It finds its crate through its own hygiene.
            TokenTree::Ident(ident) if ident == "$crate" => return token,
            // A keyword in the macro's edition, though perhaps not in the user's.
            TokenTree::Ident(ident) if ident == "gen" => token = Ident::new_raw("gen", span).into(),
            _ => {}
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(mark).collect()
}

/// Whether `word` is one of the identifiers in `tokens`.
pub(super) fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Group(group) => mentions(group.stream(), word),
        _ => false,
    })
}

/// A lifetime that the type does not have.
pub(super) fn fresh_lifetime(item: &Item<'_>, name: &str) -> Lifetime {
    let mut name = name.to_owned();
    while item
        .input
        .generics
        .lifetimes()
        .any(|param| param.lifetime.ident == name)
    {
        name.push('_');
    }
    Lifetime::new(&format!("'{name}"), Span::call_site())
}

/// The bytes of these strings as BDSP values, such as `b"\x0C\x02id"`.
pub(super) fn wire_strings(strings: &[&str]) -> Literal {
    wire_literal(strings, 0)
}

/// The bytes of `string` as a BDSP value, with zeros after it as if it were `width` bytes long.
pub(super) fn padded_wire_string(string: &str, width: usize) -> Literal {
    wire_literal(&[string], width - string.len())
}

fn wire_literal(strings: &[&str], zeros: usize) -> Literal {
    let mut literal = String::from("b\"");
    for string in strings {
        let class = u8::from(string.len() > 0xff) + u8::from(string.len() > 0xffff);
        let size = (string.len() as u32).to_le_bytes();
        let header = std::iter::once(0x0c | class).chain(size.into_iter().take(1 << class));
        for byte in header {
            let _ = write!(literal, "\\x{byte:02X}");
        }
        let _ = write!(literal, "{}", string.as_bytes().escape_ascii());
    }
    literal.push_str(&"\\0".repeat(zeros));
    literal.push('"');
    literal.parse().expect("an escaped byte string")
}

/// The local that a `match` binds a variant's field to.
pub(super) fn binding(field: &Field<'_>) -> Ident {
    format_ident!("__v{}", field.position, span = type_span(field).0)
}

/// A pattern for `variant` that gives each field for which `is_bound` holds its [`binding`].
pub(super) fn variant_pattern(
    variant: &Variant<'_>,
    is_bound: impl Fn(&Field<'_>) -> bool,
) -> TokenStream {
    let (ident, fields) = (variant.ident(), &variant.fields.all);
    match variant.fields.source {
        syn::Fields::Unit => quote!(Self::#ident),
        syn::Fields::Unnamed(_) => {
            let bindings = fields.iter().map(|field| match is_bound(field) {
                true => binding(field).into_token_stream(),
                false => quote!(_),
            });
            quote!(Self::#ident(#(#bindings),*))
        }
        syn::Fields::Named(_) => {
            let (members, bindings): (Vec<_>, Vec<_>) = fields
                .iter()
                .filter(|field| is_bound(field))
                .map(|field| (&field.member, binding(field)))
                .unzip();
            let others = (members.len() < fields.len()).then(|| quote!(..));
            quote!(Self::#ident { #(#members: #bindings,)* #others })
        }
    }
}

/// The first and last token of the field's type, where an error about its traits belongs.
pub(super) fn type_span(field: &Field<'_>) -> (Span, Span) {
    let mut spans = field
        .ty()
        .to_token_stream()
        .into_iter()
        .map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// `<T>::NEW`, whose methods tell whether the type of a field that has `with` is an `Option`.
pub(super) fn probe(field: &Field<'_>) -> TokenStream {
    let ty = field.ty();
    quote_spanned!(type_span(field).0=> __bdsp::Probe::<#ty>::NEW)
}

/// The field's type, by way of its check if it has one.
pub(super) fn checked_type(field: &Field<'_>) -> TokenStream {
    let ty = field.ty();
    match &field.check {
        Some(check) => quote!(__bdsp::Checked<#ty, #check>),
        None => quote!(#ty),
    }
}

/// What a call that would infer the field's type says instead, so that its check has effect.
pub(super) fn turbofish(field: &Field<'_>) -> Option<TokenStream> {
    let ty = checked_type(field);
    field.check.as_ref().map(|_| quote!(::<#ty>))
}

/// The path of `the_trait`'s items for the field's type.
pub(super) fn trait_of(field: &Field<'_>, the_trait: TokenStream) -> TokenStream {
    let ty = checked_type(field);
    match field.check {
        Some(_) => quote!(<#ty as __bdsp::#the_trait>),
        None => quote_spanned!(type_span(field).0=> __bdsp::#the_trait),
    }
}

/// The type that finds the traits which write a `ty`.
pub(super) fn writer(ty: impl ToTokens) -> TokenStream {
    quote!(__bdsp::serde::Writer::<#ty>)
}

/// The value that finds the traits which read a `ty`.
pub(super) fn reader(ty: impl ToTokens) -> TokenStream {
    quote!(__bdsp::serde::Reader::<#ty>::NEW)
}

/// `then`, for a type that gives way to serde's trait and turns out to have it.
pub(super) fn if_implemented(item: &Item<'_>, then: TokenStream) -> Option<TokenStream> {
    let has_serde = has_serde(item)?;
    Some(quote!(if #has_serde { return #then; }))
}

/// Whether the type has serde's trait, if it gives way to that.
pub(super) fn has_serde(item: &Item<'_>) -> Option<TokenStream> {
    let finder = match item.view.side {
        Side::Encode | Side::Both => quote!(Writer),
        Side::Decode => quote!(Reader),
    };
    (item.view.serde == Adoption::UnlessImplemented)
        .then(|| quote!(__bdsp::serde::#finder::<Self>::HAS_SERDE))
}
