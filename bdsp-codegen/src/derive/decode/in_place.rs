//! Emits `Decode::decode_into` for types whose fields may own memory. Others keep the default, which
//! replaces the value.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

use super::content::{Content, Place};
use super::{guarded, open_variant};
use crate::derive::model::{Body, Item, Tagging, Variant};
use crate::derive::tokens::variant_pattern;

pub(super) fn method(item: &Item<'_>, de: &Lifetime) -> Option<TokenStream> {
    let body = match &item.body {
        // A field of a packed struct cannot be borrowed.
        _ if item.attrs.try_from.is_some() || item.is_packed() => return None,
        Body::Struct(fields) => {
            let read = Content::new(item, fields, quote!(Self)).read_into(Place::Members)?;
            guarded(item, fields, read)
        }
        Body::Enum(Tagging::External, variants) => same_variant(item, variants, None)?,
        Body::Enum(Tagging::Internal(tag), variants) => same_variant(item, variants, Some(tag))?,
        // An untagged enum allocates the error of each variant that it tries anyway.
        Body::Enum(Tagging::Untagged | Tagging::Discriminant, _) => return None,
    };
    Some(quote! {
        #[inline]
        fn decode_into(__input: __bdsp::Decoder<'_, #de>, __place: &mut Self) -> __bdsp::Result<()> { #body }
    })
}

/// Reuses the fields if the input has the variant that the place has.
fn same_variant(
    item: &Item<'_>,
    variants: &[Variant<'_>],
    tag: Option<&str>,
) -> Option<TokenStream> {
    let arm = |variant: &Variant<'_>| {
        let content = Content {
            tag,
            ..Content::of_variant(item, variant)
        };
        let read = content.read_into(Place::Bindings)?;
        let (names, pattern) = (variant.names(), variant_pattern(variant, |_| true));
        Some(quote!((#(#names)|*, #pattern) => __variant.payload(|__input| { #read }),))
    };
    let known = variants.iter().filter(|variant| !variant.is_other());
    let arms: Vec<_> = known.filter_map(arm).collect();
    let open = open_variant(variants, tag);
    (!arms.is_empty()).then(|| {
        quote! {
            #open
            match (__variant.name(), __place) { #(#arms)* (_, __place) => __variant.replace(__place), }
        }
    })
}
