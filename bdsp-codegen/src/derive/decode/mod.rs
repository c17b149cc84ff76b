//! Emits `Decode`: the impls, and how each kind of enum finds its variant.

mod content;
mod in_place;
mod quick;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;
use syn::spanned::Spanned;

use self::content::Content;
use super::attr::{is_serdes, value_of};
use super::bounds::Header;
use super::discriminant;
use super::model::{Body, Fields, Form, Item, Key, Tagging, Variant};
use super::spelling::static_cows;
use super::tokens::{fresh_lifetime, has_serde, if_implemented, reader, wire_strings};

pub(super) fn impls(item: &Item<'_>) -> TokenStream {
    let de = fresh_lifetime(item, "de");
    let mut missing = None;
    let body = match (item.proxy(), &item.body) {
        (Some(proxy), _) if item.view.adopts() => {
            let (reader, span) = (reader(proxy), proxy.span());
            let convert = quote_spanned!(span=> __bdsp::convert::<#proxy, Self>);
            missing = Some(
                quote_spanned!(span=> #convert(#reader.take(__bdsp::Decode::missing()?)).ok()),
            );
            quote_spanned!(span=> #convert(#reader.take(__input.decode()?)))
        }
        (Some(proxy), _) => {
            missing =
                Some(quote_spanned!(proxy.span()=> __bdsp::try_from_missing::<#proxy, Self>()));
            quote_spanned!(proxy.span()=> __bdsp::try_from::<#proxy, Self>(__input))
        }
        (None, Body::Struct(fields)) => {
            let content = Content::new(item, fields, quote!(Self));
            // For serde a newtype is never missing, unless it is transparent.
            if !item.view.adopts() || item.attrs.transparent.is_some() {
                missing = content.missing(&de);
            }
            guarded(item, fields, content.read())
        }
        (None, Body::Enum(Tagging::Discriminant, variants)) => {
            by_discriminant(item, variants, quote!(Decode::decode))
        }
        (None, Body::Enum(tagging, variants)) => match variants.last() {
            Some(last) if last.is_untagged => by_trial(item, tagging, variants, &de),
            _ => by_name(item, tagging, variants, &de),
        },
    };
    let body = match value_of(&item.attrs.expecting) {
        Some(what) => quote! {
            __bdsp::apart(__input, |__input| -> __bdsp::Result<Self> { #body })
                .map_err(|__error| __bdsp::expecting(__error, #what))
        },
        None => body,
    };
    let missing = missing.or_else(|| has_serde(item).map(|_| quote!(__bdsp::None)));
    let missing = missing.map(|body| missing_method(item, body));
    let header = Header::decode(item, &de);
    let method = method(item, &de, quote!(decode), body);
    let (in_place, quick) = (in_place::method(item, &de), quick::method(item, &de));
    let decode = header.wrap(
        quote!(__bdsp::Decode<#de>),
        quote!(#method #in_place #missing #quick),
    );
    let key = item.as_key().map(|key| key_impl(item, &de, header, &key));
    quote!(#decode #key)
}

/// The impl that goes through the bridge. It applies only if the type has `Deserialize`.
pub(super) fn bridged(item: &Item<'_>) -> TokenStream {
    let de = fresh_lifetime(item, "de");
    let method = method(
        item,
        &de,
        quote!(decode),
        quote!(__bdsp::serde::decode(__input)),
    );
    let missing =
        quote!(<Self as __bdsp::serde::Deserialize<#de>>::deserialize(__bdsp::serde::Absent).ok());
    let missing = missing_method(item, missing);
    Header::bare(item, Some(&de))
        .with([quote!(Self: __bdsp::serde::Deserialize<#de>)])
        .wrap(quote!(__bdsp::Decode<#de>), quote!(#method #missing))
}

pub(super) fn stub(item: &Item<'_>) -> TokenStream {
    let de = fresh_lifetime(item, "de");
    let method = method(item, &de, quote!(decode), quote!(::core::unreachable!()));
    Header::bare(item, Some(&de)).wrap(quote!(__bdsp::Decode<#de>), method)
}

fn method(item: &Item<'_>, de: &Lifetime, name: TokenStream, body: TokenStream) -> TokenStream {
    let reader = reader(quote!(Self));
    let by_serde = if_implemented(item, quote!(#reader.by_serde(__input)));
    quote! {
        #[inline]
        fn #name(__input: __bdsp::Decoder<'_, #de>) -> __bdsp::Result<Self> { #by_serde #body }
    }
}

/// Keeps a newtype that holds itself from recursing without end.
fn guarded(item: &Item<'_>, fields: &Fields<'_>, read: TokenStream) -> TokenStream {
    match fields.content() {
        Some(field) if item.is_held_by(field) => {
            quote!(__bdsp::recursive(__input, |__input| { #read }))
        }
        _ => read,
    }
}

fn missing_method(item: &Item<'_>, body: TokenStream) -> TokenStream {
    let reader = reader(quote!(Self));
    let by_serde = if_implemented(item, quote!(#reader.missing_by_serde()));
    quote! {
        #[inline]
        fn missing() -> __bdsp::Option<Self> { #by_serde #body }
    }
}

fn key_impl(
    item: &Item<'_>,
    de: &Lifetime,
    mut header: Header<'_>,
    key: &Key<'_, '_>,
) -> TokenStream {
    let is_native = item.view.adopts().then(|| quote!(+ __bdsp::serde::Native));
    let body = match key {
        Key::Name => None,
        Key::Discriminant(variants) => Some(by_discriminant(
            item,
            variants,
            quote!(DecodeKey::decode_key),
        )),
        Key::Proxy(proxy) => {
            header = header.with([quote!(for<'__key> #proxy: __bdsp::DecodeKey<#de> #is_native)]);
            Some(quote_spanned!(proxy.span()=> __bdsp::try_from_key::<#proxy, Self>(__input)))
        }
        Key::Newtype(_, field) if field.has_own_codec() && static_cows(field.ty()).is_some() => {
            None
        }
        Key::Newtype(fields, field) => {
            let ty = field.ty();
            header = header.with([quote!(for<'__key> #ty: __bdsp::DecodeKey<#de> #is_native)]);
            let wrap = Content::new(item, fields, quote!(Self)).wrapper();
            Some(quote!(__bdsp::DecodeKey::decode_key(__input).map(#wrap)))
        }
    };
    let method = body.map(|body| method(item, de, quote!(decode_key), body));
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

/// Tries the tagged variants as one, if there are any, and then each untagged one.
fn by_trial(
    item: &Item<'_>,
    tagging: &Tagging,
    variants: &[Variant<'_>],
    de: &Lifetime,
) -> TokenStream {
    let (tagged, untagged) = variants.split_at(Variant::tagged(variants).len());
    let tagged = (!tagged.is_empty()).then(|| {
        let read = by_name(item, tagging, tagged, de);
        let read = quote!(__bdsp::apart(__input, |__input| { #read }));
        (item.input.ident.to_string(), read)
    });
    let untagged = untagged.iter().map(|variant| {
        let read = Content::of_variant(item, variant).read();
        let read = match variant.fields.form {
            Form::Unit | Form::Newtype => read,
            _ => quote!(__bdsp::apart(__input, |__input| { #read })),
        };
        (variant.ident().to_string(), read)
    });
    let (names, reads): (Vec<_>, Vec<_>) = tagged.into_iter().chain(untagged).unzip();
    let patterns = (0..reads.len()).map(|position| position_pattern(position, reads.len()));
    let by_serde = |variant: &Variant<'_>| is_serdes(&variant.attrs.untagged);
    let function = match is_serdes(&item.attrs.untagged) || variants.iter().any(by_serde) {
        true => quote!(serde::untagged),
        false => quote!(untagged),
    };
    quote!(__bdsp::#function(__input, &[#(#names),*], |__variant, __input| match __variant { #(#patterns => #reads,)* }))
}

/// The pattern for one of `count` positions. The last takes all others, so that the match is whole.
fn position_pattern(position: usize, count: usize) -> TokenStream {
    match position + 1 == count {
        true => quote!(_),
        false => Literal::usize_unsuffixed(position).into_token_stream(),
    }
}

fn by_name(
    item: &Item<'_>,
    tagging: &Tagging,
    variants: &[Variant<'_>],
    de: &Lifetime,
) -> TokenStream {
    let read = |variant: &Variant<'_>| {
        let mut content = Content::of_variant(item, variant);
        if let Tagging::Internal(tag) = tagging {
            content.tag = Some(tag);
        }
        let read = match tagging {
            Tagging::Adjacent { tag, content: key } => {
                content.read_adjacent([tag, key], variant.is_other(), de)
            }
            _ if variant.is_other() => content.read_other(),
            Tagging::External if variant.fields.form == Form::Unit => {
                let value = content.literal();
                return quote!(__variant.unit(#value));
            }
            _ => content.read(),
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
    let open = open_variant(variants, tagging);
    quote! {
        #open
        let __name = __variant.name();
        match __name { #(#arms)* _ => #unknown, }
    }
}

/// The statement that reads the name, into `__variant`.
fn open_variant(variants: &[Variant<'_>], tagging: &Tagging) -> TokenStream {
    let names = Variant::known_names(variants);
    let open = match tagging {
        Tagging::Internal(tag) | Tagging::Adjacent { tag, .. } => {
            let tag = wire_strings(&[tag]);
            quote!(tagged(__input, #tag, &[#(#names),*]))
        }
        _ => quote!(open(__input, &[#(#names),*])),
    };
    quote!(let __variant = __bdsp::VariantReader::#open?;)
}
