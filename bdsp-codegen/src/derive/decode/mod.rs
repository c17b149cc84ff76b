//! Emits `Decode`: the impls, and how each kind of enum finds its variant.

mod content;
mod in_place;
mod quick;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;
use syn::spanned::Spanned;

pub(super) use self::content::default_value;
use self::content::{Content, decoder};
use super::attr::value_of;
use super::bounds::Header;
use super::discriminant;
use super::model::{Body, Fields, Form, Item, Key, Tagging, Variant};
use super::spelling::static_cows;
use super::tokens::{fresh_lifetime, probe, wire_strings};

pub(super) fn impls(item: &Item<'_>) -> TokenStream {
    let de = fresh_lifetime(item, "de");
    let mut missing = None;
    let body = match (value_of(&item.attrs.try_from), &item.body) {
        (Some(proxy), _) => {
            missing = Some(missing_method(
                quote_spanned!(proxy.span()=> __bdsp::try_from_missing::<#proxy, Self>()),
            ));
            quote_spanned!(proxy.span()=> __bdsp::try_from::<#proxy, Self>(__input))
        }
        (None, Body::Struct(fields)) => {
            missing = newtype_missing(fields, &de);
            let read = Content::new(item, fields, quote!(Self)).read();
            guarded(item, fields, read)
        }
        (None, Body::Enum(Tagging::Discriminant, variants)) => {
            by_discriminant(item, variants, quote!(Decode::decode))
        }
        (None, Body::Enum(Tagging::Untagged, variants)) => by_trial(item, variants),
        (None, Body::Enum(Tagging::Internal(tag), variants)) => by_name(item, variants, Some(tag)),
        (None, Body::Enum(_, variants)) => by_name(item, variants, None),
    };
    let header = Header::decode(item, &de);
    let method = method(&de, quote!(decode), body);
    let (in_place, quick) = (in_place::method(item, &de), quick::method(item, &de));
    let decode = header.wrap(
        quote!(__bdsp::Decode<#de>),
        quote!(#method #in_place #missing #quick),
    );
    let key = item
        .as_key(&item.attrs.try_from)
        .map(|key| key_impl(item, &de, header, &key));
    quote!(#decode #key)
}

pub(super) fn stub(item: &Item<'_>) -> TokenStream {
    let de = fresh_lifetime(item, "de");
    let method = method(&de, quote!(decode), quote!(::core::unreachable!()));
    Header::bare(item, Some(&de)).wrap(quote!(__bdsp::Decode<#de>), method)
}

fn method(de: &Lifetime, name: TokenStream, body: TokenStream) -> TokenStream {
    quote! {
        #[inline]
        fn #name(__input: __bdsp::Decoder<'_, #de>) -> __bdsp::Result<Self> { #body }
    }
}

/// Keeps a newtype that holds itself from recursing without end.
fn guarded(item: &Item<'_>, fields: &Fields<'_>, read: TokenStream) -> TokenStream {
    match &fields.all[..] {
        [field] if fields.form == Form::Newtype && item.is_held_by(field) => {
            quote!(__bdsp::recursive(__input, |__input| { #read }))
        }
        _ => read,
    }
}

/// A newtype may be missing if its content may.
fn newtype_missing(fields: &Fields<'_>, de: &Lifetime) -> Option<TokenStream> {
    let field = fields
        .all
        .first()
        .filter(|_| fields.form == Form::Newtype)?;
    let (ty, probe) = (field.ty(), probe(field));
    let content = match decoder(field, fields.form) {
        Some(_) => quote!(#probe.missing()),
        None => quote!(<#ty as __bdsp::Decode<#de>>::missing()),
    };
    Some(missing_method(quote!(#content.map(Self))))
}

fn missing_method(body: TokenStream) -> TokenStream {
    quote! {
        #[inline]
        fn missing() -> __bdsp::Option<Self> { #body }
    }
}

fn key_impl(
    item: &Item<'_>,
    de: &Lifetime,
    mut header: Header<'_>,
    key: &Key<'_, '_>,
) -> TokenStream {
    let body = match key {
        Key::Name => None,
        Key::Discriminant(variants) => Some(by_discriminant(
            item,
            variants,
            quote!(DecodeKey::decode_key),
        )),
        Key::Proxy(proxy) => {
            header = header.with([quote!(for<'__key> #proxy: __bdsp::DecodeKey<#de>)]);
            Some(quote_spanned!(proxy.span()=> __bdsp::try_from_key::<#proxy, Self>(__input)))
        }
        Key::Newtype(field) if static_cows(field.ty()).is_some() => None,
        Key::Newtype(field) => {
            let ty = field.ty();
            header = header.with([quote!(for<'__key> #ty: __bdsp::DecodeKey<#de>)]);
            Some(quote!(__bdsp::DecodeKey::decode_key(__input).map(Self)))
        }
    };
    let method = body.map(|body| method(de, quote!(decode_key), body));
    header.wrap(quote!(__bdsp::DecodeKey<#de>), quote!(#method))
}

fn by_discriminant(item: &Item<'_>, variants: &[Variant<'_>], read: TokenStream) -> TokenStream {
    let (known, numbers): (Vec<_>, Vec<_>) = discriminant::of_each(item, variants)
        .filter(|(variant, _)| !variant.is_other())
        .map(|(variant, number)| (variant.ident(), number))
        .unzip();
    let unknown = match variants
        .iter()
        .find(|variant| variant.is_other())
        .map(Variant::ident)
    {
        Some(other) => quote!(__bdsp::Ok(Self::#other)),
        None => quote!(__bdsp::Err(__bdsp::unknown_discriminant(__number))),
    };
    quote! {
        let __number: __bdsp::i128 = __bdsp::#read(__input)?;
        #(if #numbers.is(__number) { return __bdsp::Ok(Self::#known); })*
        #unknown
    }
}

fn by_trial(item: &Item<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let names = variants.iter().map(|variant| variant.ident().to_string());
    let arms = variants.iter().enumerate().map(|(position, variant)| {
        let read = Content::of_variant(item, variant).read();
        let read = match variant.fields.form {
            Form::Unit | Form::Newtype => read,
            _ => quote!(__bdsp::apart(__input, |__input| { #read })),
        };
        let pattern = position_pattern(position, variants.len());
        quote!(#pattern => #read,)
    });
    quote!(__bdsp::untagged(__input, &[#(#names),*], |__variant, __input| match __variant { #(#arms)* }))
}

/// The pattern for one of `count` positions. The last takes all others, so that the match is whole.
fn position_pattern(position: usize, count: usize) -> TokenStream {
    match position + 1 == count {
        true => quote!(_),
        false => Literal::usize_unsuffixed(position).into_token_stream(),
    }
}

fn by_name(item: &Item<'_>, variants: &[Variant<'_>], tag: Option<&str>) -> TokenStream {
    let read = |variant: &Variant<'_>| {
        let (ident, content) = (
            variant.ident(),
            Content {
                tag,
                ..Content::of_variant(item, variant)
            },
        );
        let read = match variant.is_other() {
            true => content.read_other(),
            false if variant.fields.form == Form::Unit && tag.is_none() => {
                return quote!(__variant.unit(Self::#ident));
            }
            false => content.read(),
        };
        quote!(__variant.payload(|__input| { #read }))
    };
    let (other, known): (Vec<_>, Vec<_>) = variants.iter().partition(|variant| variant.is_other());
    let arms = known.iter().map(|variant| {
        let (names, read) = (variant.names(), read(variant));
        quote!(#(#names)|* => #read,)
    });
    let unknown = other.first().map_or_else(
        || quote!(__bdsp::Err(__variant.unknown())),
        |other| read(other),
    );
    let open = open_variant(variants, tag);
    quote! {
        #open
        let __name = __variant.name();
        match __name { #(#arms)* _ => #unknown, }
    }
}

/// The statement that reads the name, into `__variant`.
fn open_variant(variants: &[Variant<'_>], tag: Option<&str>) -> TokenStream {
    let names = Variant::known_names(variants);
    let open = match tag.map(|tag| wire_strings(&[tag])) {
        Some(tag) => quote!(tagged(__input, #tag, &[#(#names),*])),
        None => quote!(open(__input, &[#(#names),*])),
    };
    quote!(let __variant = __bdsp::VariantReader::#open?;)
}
