//! Emits `BdspSchema`: a chain of calls that describes the type, run when its schema is asked for.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{Attribute, ExprPath, Meta};

use super::attr::{DefaultValue, Dialect, Side, value_of};
use super::bounds::Header;
use super::defaults::default_value;
use super::discriminant;
use super::encode::call_function;
use super::model::{Body, Codec, Field, Fields, Form, Item, Role, Tagging, Variant};
use super::tokens::{has_serde, probe, writer};

pub(super) fn impls(item: &Item<'_>) -> TokenStream {
    let (define, description) = match (item.proxy(), &item.body, item.struct_tag()) {
        (Some(proxy), ..) => {
            let ty = match item.view.adopts() {
                true => quote!(__bdsp::serde::Describer::<#proxy>::NEW.describe(__types)),
                false => quote!(__types.add::<#proxy>()),
            };
            (
                quote!(structure),
                quote!(__bdsp::schema::Content::newtype(#ty)),
            )
        }
        (None, Body::Struct(fields), None) => (quote!(structure), content(item, fields)),
        // It writes what an enum of this one variant would.
        (None, Body::Struct(fields), Some([tag, name])) => {
            let content = content(item, fields);
            let case = quote!(__bdsp::schema::Case::new(#name, #content));
            (
                quote!(enumeration),
                quote!(__bdsp::schema::Cases::internal(#tag).case(#case)),
            )
        }
        (None, Body::Enum(tagging, variants), _) => {
            (quote!(enumeration), cases(item, tagging, variants))
        }
    };
    let (body, opaque) = (definition(item, &define, &description), opaque(item));
    let body = match has_serde(item) {
        Some(has_serde) => quote!(if #has_serde { #opaque } else { #body }),
        None => body,
    };
    wrap(&Header::schema(item), &body)
}

/// The impl for a type that goes through the bridge.
pub(super) fn bridged(item: &Item<'_>) -> TokenStream {
    wrap(&Header::bare(item, None), &opaque(item))
}

/// Defines the type as `any`.
fn opaque(item: &Item<'_>) -> TokenStream {
    let any = quote!(__bdsp::schema::Content::newtype(__bdsp::schema::Type::Any));
    definition(item, &quote!(structure), &any)
}

fn definition(item: &Item<'_>, define: &TokenStream, description: &TokenStream) -> TokenStream {
    let docs = docs(&item.input.attrs);
    quote!(__bdsp::schema::#define::<Self>(__types, &[#(#docs),*], |__types| #description))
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
        Tagging::Adjacent { tag, content } => {
            let deny = item.attrs.deny_unknown_fields.as_ref();
            let deny = deny.map(|_| quote!(.deny_unknown_fields()));
            quote!(adjacent(#tag, #content) #deny)
        }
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
        let has_name = !matches!(tagging.of(variant), Tagging::Untagged | Tagging::Discriminant);
        let aliases = variant.aliases.iter().filter(|_| has_name);
        let is_alone = variant.is_untagged && !matches!(tagging, Tagging::Untagged);
        let untagged = is_alone.then(|| quote!(.untagged()));
        let number =
            matches!(tagging, Tagging::Discriminant).then(|| quote!(.number(#number.saturated())));
        quote!(__bdsp::schema::Case::new(#name, #content) #docs #(.alias(#aliases))* #untagged #number)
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
    let members = fields
        .written()
        .map(|field| member(item, field, fields.form));
    quote!(__bdsp::schema::Content::#start #omit_none #deny #(.member(#members))*)
}

fn type_of(field: &Field<'_>) -> TokenStream {
    let (ty, probe) = (field.ty(), probe(field));
    let function = match &field.codec {
        Codec::Own => return quote!(__types.add::<#ty>()),
        Codec::Found => {
            let ty = quote!(__bdsp::serde::Describer::<#ty>::NEW.describe(__types));
            return quote!(__bdsp::schema::optional_if(#ty, &#probe.missing()));
        }
        Codec::Function(function) => function,
    };
    // The module's own `describe`, if it has one, shadows the one that says `any`.
    let module = function.module.as_ref().filter(|module| is_module(module));
    let own = module.filter(|_| function.signature == Dialect::Own);
    let own = own.map(|module| quote!(use #module::*;));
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

fn member(item: &Item<'_>, field: &Field<'_>, form: Form) -> TokenStream {
    let (key, ty) = (&field.key, field.ty());
    let start = if !field.has_own_codec() {
        let ty = type_of(field);
        quote!(__bdsp::schema::Member::with(#key, #ty))
    } else {
        quote!(__bdsp::schema::Member::new::<#ty>(__types, #key))
    };
    let docs = docs_call(&field.source.attrs);
    let aliases = field
        .aliases
        .iter()
        .filter(|_| form == Form::Dict && field.role == Role::Plain);
    // A field that is written and never read has its default whatever the input holds.
    let unread = || (field.attrs.skip.decode.as_ref()).map(|_| quote!(__bdsp::Default::default()));
    let default =
        (default_value(item, field).or_else(unread)).filter(|_| field.role == Role::Plain);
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
    let skip_if = match field.attrs.skip.encode {
        Some(_) => Some(quote!(.skip_if("", false))),
        None => skip_if,
    };
    let member = quote!(#start #docs #(.alias(#aliases))* #role #skip_if);
    match default {
        Some(default) => quote!({ let __default: #ty = #default; #member }),
        None => member,
    }
}

/// The call that tells what `__default` writes.
fn default_call(item: &Item<'_>, field: &Field<'_>) -> TokenStream {
    let writer = writer(field.ty());
    let value = match field.codec {
        Codec::Found => quote!(__bdsp::schema::Sample(#writer::new(&__default).field()).value()),
        _ => quote!(__bdsp::schema::Sample(&__default).value()),
    };
    match (field.function(), value_of(&field.attrs.default)) {
        // Only the function knows what it needs of the type's parameters.
        (Some(function), _)
            if item.view.side != Side::Decode
                && item.input.generics.type_params().next().is_none() =>
        {
            let encode = call_function(function, &quote!(&__default));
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
