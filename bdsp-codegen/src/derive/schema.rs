//! Emits `BdspSchema`: a chain of calls that describes the type, run when its schema is asked for.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, ExprPath, Meta};

use super::attr::{DefaultValue, value_of};
use super::bounds::Header;
use super::decode::default_value;
use super::discriminant;
use super::model::{Body, Field, Fields, Form, Item, Role, Tagging, Variant};
use super::tokens::probe;

pub(super) fn impls(item: &Item<'_>) -> TokenStream {
    let docs = docs(&item.input.attrs);
    let (define, description) = match (item.proxy(), &item.body) {
        (Some(proxy), _) => (
            quote!(structure),
            quote!(__bdsp::schema::Content::newtype(__types.add::<#proxy>())),
        ),
        (None, Body::Struct(fields)) => (quote!(structure), content(item, fields)),
        (None, Body::Enum(tagging, variants)) => {
            (quote!(enumeration), cases(item, tagging, variants))
        }
    };
    let body =
        quote!(__bdsp::schema::#define::<Self>(__types, &[#(#docs),*], |__types| #description));
    wrap(&Header::schema(item), &body)
}

pub(super) fn stub(item: &Item<'_>) -> TokenStream {
    wrap(&Header::bare(item, None), &quote!(::core::unreachable!()))
}

fn wrap(header: &Header<'_>, body: &TokenStream) -> TokenStream {
    let method =
        quote!(fn describe(__types: &mut __bdsp::schema::Types) -> __bdsp::schema::Type { #body });
    header.wrap(quote!(__bdsp::schema::BdspSchema), method)
}

fn cases(item: &Item<'_>, tagging: &Tagging, variants: &[Variant<'_>]) -> TokenStream {
    let start = match tagging {
        Tagging::External => quote!(external()),
        Tagging::Internal(tag) => quote!(internal(#tag)),
        Tagging::Untagged => quote!(untagged()),
        Tagging::Discriminant => quote!(repr()),
    };
    let cases = discriminant::of_each(item, variants).map(|(variant, number)| {
        let name = &variant.name;
        let content = if variant.is_other() {
            let kept = Literal::usize_unsuffixed(variant.fields.all.len());
            quote!(__bdsp::schema::Content::other(#kept))
        } else {
            content(item, &variant.fields)
        };
        let docs = docs_call(&variant.source.attrs);
        let aliases = variant.attrs.aliases.iter().map(|alias| &alias.value);
        let number =
            matches!(tagging, Tagging::Discriminant).then(|| quote!(.number(#number.saturated())));
        quote!(__bdsp::schema::Case::new(#name, #content) #docs #(.alias(#aliases))* #number)
    });
    quote!(__bdsp::schema::Cases::#start #(.case(#cases))*)
}

fn content(item: &Item<'_>, fields: &Fields<'_>) -> TokenStream {
    let types = fields.written().map(type_of);
    let start = match fields.form {
        Form::Unit => return quote!(__bdsp::schema::Content::unit()),
        Form::Newtype => return quote!(__bdsp::schema::Content::newtype(#(#types)*)),
        Form::Tuple => return quote!(__bdsp::schema::Content::tuple([#(#types),*])),
        Form::List => quote!(list()),
        Form::Dict => quote!(dict()),
    };
    let omit_none = item.attrs.omit_none.as_ref().map(|_| quote!(.omit_none()));
    let deny = item
        .attrs
        .deny_unknown_fields
        .as_ref()
        .map(|_| quote!(.deny_unknown_fields()));
    let members = fields.written().map(|field| member(item, field));
    quote!(__bdsp::schema::Content::#start #omit_none #deny #(.member(#members))*)
}

fn type_of(field: &Field<'_>) -> TokenStream {
    let (ty, probe) = (field.ty(), probe(field));
    let Some(module) = value_of(&field.attrs.with) else {
        return quote!(__types.add::<#ty>());
    };
    // The module's own `describe`, if it has one, shadows the one that says `any`.
    let own = is_module(module).then(|| quote!(use #module::*;));
    quote! {{
        use __bdsp::schema::describe;
        __bdsp::schema::optional_if({ #own describe(__types) }, &#probe.missing())
    }}
}

/// `with` may also name a type, from which nothing can be imported.
fn is_module(path: &ExprPath) -> bool {
    let is_lower =
        |segment: &syn::PathSegment| !segment.ident.to_string().starts_with(char::is_uppercase);
    path.qself.is_none()
        && path
            .path
            .segments
            .iter()
            .all(|segment| segment.arguments.is_none() && is_lower(segment))
}

fn member(item: &Item<'_>, field: &Field<'_>) -> TokenStream {
    let (key, ty) = (&field.key, field.ty());
    let start = if field.attrs.with.is_some() {
        let ty = type_of(field);
        quote!(__bdsp::schema::Member::with(#key, #ty))
    } else {
        quote!(__bdsp::schema::Member::new::<#ty>(__types, #key))
    };
    let docs = docs_call(&field.source.attrs);
    let aliases = field.attrs.aliases.iter().map(|alias| &alias.value);
    let default = default_value(item, field).filter(|_| field.role == Role::Plain);
    let role = match field.role {
        Role::Flattened => Some(quote!(.flatten())),
        Role::Rest => Some(quote!(.rest())),
        Role::Plain | Role::Skipped => default.as_ref().map(|_| default_call(item, field)),
    };
    let skip_if = value_of(&field.attrs.skip_if).map(|function| {
        let name = function
            .path
            .segments
            .last()
            .map(|segment| segment.ident.to_string());
        let skips_default = default
            .as_ref()
            .map_or_else(|| quote!(false), |_| quote!(#function(&__default)));
        quote!(.skip_if(#name, #skips_default))
    });
    let member = quote!(#start #docs #(.alias(#aliases))* #role #skip_if);
    match default {
        Some(default) => quote!({ let __default: #ty = #default; #member }),
        None => member,
    }
}

/// The call that tells what `__default` writes.
fn default_call(item: &Item<'_>, field: &Field<'_>) -> TokenStream {
    let value = quote!(__bdsp::schema::Sample(&__default).value());
    match (value_of(&field.attrs.with), value_of(&field.attrs.default)) {
        // Only the module knows what it needs of the type's parameters.
        (Some(module), _)
            if item.encodes() && item.input.generics.type_params().next().is_none() =>
        {
            let encode = quote_spanned!(module.span()=> #module::encode(&__default, __out));
            quote!(.default(__bdsp::schema::written(|__out| #encode)))
        }
        (Some(_), _) => quote!(.default(__bdsp::None)),
        (None, Some(DefaultValue::Trait)) => quote!(.trait_default(#value)),
        (None, _) => quote!(.default(#value)),
    }
}

fn docs(attrs: &[Attribute]) -> Vec<&syn::Expr> {
    let values = attrs.iter().filter_map(|attr| match &attr.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => Some(&doc.value),
        _ => None,
    });
    values.collect()
}

fn docs_call(attrs: &[Attribute]) -> Option<TokenStream> {
    let docs = docs(attrs);
    (!docs.is_empty()).then(|| quote!(.docs(&[#(#docs),*])))
}
