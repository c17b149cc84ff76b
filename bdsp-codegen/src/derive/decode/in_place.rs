//! Emits `Decode::decode_into` for types whose fields may own memory. Others keep the default, which
//! replaces the value.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

use super::content::{Content, Place};
use super::{guarded, open_variant};
use crate::derive::model::{Body, Item, Tagging, Variant};
use crate::derive::tokens::{if_implemented, variant_pattern};

pub(super) fn method(item: &Item<'_>, de: &Lifetime) -> Option<TokenStream> {
    let body = match &item.body {
        // A field of a packed struct cannot be borrowed.
        _ if item.is_packed() => return None,
        _ if item.proxy().is_some() || item.attrs.expecting.is_some() => return None,
        Body::Struct(fields) => {
            let read = Content::new(item, fields, quote!(Self)).read_into(Place::Members)?;
            guarded(item, fields, read)
        }
        // An untagged enum allocates the error of each variant that it tries anyway.
        Body::Enum(_, variants) if variants.iter().any(|variant| variant.is_untagged) => {
            return None;
        }
        Body::Enum(tagging, variants) => same_variant(item, tagging, variants, de)?,
    };
    let by_serde = quote!(__input.decode().map(|__value| *__place = __value));
    let by_serde = if_implemented(item, by_serde);
    Some(quote! {
        #[inline]
        fn decode_into(__input: __bdsp::Decoder<'_, #de>, __place: &mut Self) -> __bdsp::Result<()> { #by_serde #body }
    })
}

/// Reuses the fields if the input has the variant that the place has.
fn same_variant(
    item: &Item<'_>,
    tagging: &Tagging,
    variants: &[Variant<'_>],
    de: &Lifetime,
) -> Option<TokenStream> {
    let arm = |variant: &Variant<'_>| {
        let mut content = Content::of_variant(item, variant);
        if let Tagging::Internal(tag) = tagging {
            content.tag = Some(tag);
        }
        let mut read = content.read_into(Place::Bindings)?;
        if let Tagging::Adjacent { tag, content: key } = tagging {
            read = content.adjacent_into([tag, key], &read, de);
        }
        let (names, pattern) = (variant.names(), variant_pattern(variant, |_| true));
        Some(quote!((#(#names)|*, #pattern) => __variant.payload(|__input| { #read }),))
    };
    // Serde lets two variants have one name, which is read as the first.
    let names = Variant::known_names(variants);
    let is_single = |name: &String| names.iter().filter(|other| *other == name).count() == 1;
    let known = (variants.iter())
        .filter(|variant| !variant.is_other() && variant.names().iter().all(is_single));
    let arms: Vec<_> = known.filter_map(arm).collect();
    let open = open_variant(variants, tagging);
    (!arms.is_empty()).then(|| {
        quote! {
            #open
            match (__variant.name(), __place) { #(#arms)* (_, __place) => __variant.replace(__place), }
        }
    })
}
