//! Emits `Encode`: a size for the type, and a chain of calls that writes it.

mod backward;
mod content;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

pub(super) use self::content::call_function;
use self::content::{Access, Content};
use super::bounds::Header;
use super::model::{Body, Form, Item, Key, Role, Tagging, Variant};
use super::spelling::is_number_or_text;
use super::tokens::{
    binding, fresh_lifetime, has_serde, if_implemented, padded_wire_string, turbofish,
    variant_pattern, wire_strings, writer,
};
use super::{claims, discriminant};

pub(super) fn impls(item: &Item<'_>) -> TokenStream {
    let tag = item.struct_tag();
    let (size, body) = match (item.proxy(), &item.body) {
        (Some(proxy), _) => {
            let (value, writer) = (converted(proxy), writer(proxy));
            let write = match item.view.adopts() {
                true => quote!(__bdsp::Encode::encode(#writer::new(&#value).content(), __out)),
                false => quote!(<#proxy as __bdsp::Encode>::encode(&#value, __out)),
            };
            (quote!(__bdsp::Size::ANY), write)
        }
        (None, Body::Struct(fields)) => {
            let content = Content::of_struct(item, fields, tag.as_ref());
            (content.size(), content.write())
        }
        (None, Body::Enum(Tagging::Discriminant, variants)) => {
            let number = number(item, variants);
            (
                quote!(<__bdsp::i128 as __bdsp::Encode>::SIZE),
                quote!(__bdsp::Encode::encode(&#number, __out)),
            )
        }
        (None, Body::Enum(tagging, variants)) => enumeration(item, tagging, variants),
    };
    let size = match has_serde(item) {
        Some(has_serde) => quote!(if #has_serde { __bdsp::Size::ANY } else { #size }),
        None => size,
    };
    let header = Header::encode(item);
    let method = method(item, quote!(encode), body);
    let (backward, key_claim) = (backward::method(item), claims::method(item));
    let encode = header.wrap(
        quote!(__bdsp::Encode),
        quote!(const SIZE: __bdsp::Size = #size; #method #backward #key_claim),
    );
    let key = item.as_key().map(|key| key_impl(item, header, &key));
    quote!(#encode #key)
}

/// The impl that goes through the bridge. It applies only if the type has `Serialize`.
pub(super) fn bridged(item: &Item<'_>) -> TokenStream {
    let method = method(
        item,
        quote!(encode),
        quote!(__bdsp::serde::encode(self, __out)),
    );
    Header::bare(item, None)
        .with([quote!(for<'__serde> Self: __bdsp::serde::Serialize)])
        .wrap(quote!(__bdsp::Encode), method)
}

pub(super) fn stub(item: &Item<'_>) -> TokenStream {
    let method = method(item, quote!(encode), quote!(::core::unreachable!()));
    Header::bare(item, None).wrap(quote!(__bdsp::Encode), method)
}

fn method(item: &Item<'_>, name: TokenStream, body: TokenStream) -> TokenStream {
    let (e, writer) = (fresh_lifetime(item, "e"), writer(quote!(Self)));
    let by_serde = if_implemented(item, quote!(#writer::new(self).by_serde(__out)));
    let inline = inline_hint(item);
    quote! {
        #inline
        fn #name<#e>(&self, __out: __bdsp::Encoder<#e>) -> __bdsp::Result<__bdsp::Encoded<#e>> { #by_serde #body }
    }
}

/// A call costs as much as writing a few numbers and strings, but the code for their rare cases
/// keeps the compiler from seeing that. An unoptimised build would only spend stack on it.
fn inline_hint(item: &Item<'_>) -> TokenStream {
    const MOST_FIELDS: usize = 4;

    let mut fields = item.fields();
    let is_small = matches!(item.body, Body::Struct(_))
        && item.fields().count() <= MOST_FIELDS
        && fields.all(|field| is_number_or_text(field.ty()));
    match is_small {
        true => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        false => quote!(#[inline]),
    }
}

fn key_impl(item: &Item<'_>, mut header: Header<'_>, key: &Key<'_, '_>) -> TokenStream {
    let is_native = item.view.adopts().then(|| quote!(+ __bdsp::serde::Native));
    let inner = match key {
        Key::Name => None,
        Key::Discriminant(variants) => {
            let number = number(item, variants);
            Some(quote!(&#number))
        }
        Key::Newtype(_, field) => {
            // `for` keeps a false bound from being an error: the impl then just never applies.
            let ty = field.ty();
            header = header.with([quote!(for<'__key> #ty: __bdsp::EncodeKey #is_native)]);
            Some(Access::of_struct(item).reference(field))
        }
        Key::Proxy(proxy) => {
            header = header.with([quote!(for<'__key> #proxy: __bdsp::EncodeKey #is_native)]);
            let value = converted(proxy);
            Some(quote!(&#value))
        }
    };
    let body = inner.map(|inner| quote!(__bdsp::EncodeKey::encode_key(#inner, __out)));
    let method = body.map(|body| method(item, quote!(encode_key), body));
    header.wrap(quote!(__bdsp::EncodeKey), quote!(#method))
}

/// A copy of the value, as the type that `into` names.
fn converted(proxy: &Type) -> TokenStream {
    quote_spanned!(proxy.span()=> <Self as __bdsp::Into<#proxy>>::into(__bdsp::Clone::clone(self)))
}

/// The discriminant of `self`, as an `i128`.
fn number(item: &Item<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let arms = discriminant::of_each(item, variants).map(|(variant, number)| {
        let ident = variant.ident();
        quote!(Self::#ident => #number,)
    });
    let skipped = skipped_arms(item);
    quote!(match *self { #(#arms)* #skipped }.get()?)
}

/// The arms of a `match` on `self` that refuse the skipped variants.
fn skipped_arms(item: &Item<'_>) -> TokenStream {
    let arms = item.skipped.iter().map(|variant| {
        let (ident, name) = (&variant.ident, variant.ident.to_string());
        quote!(Self::#ident { .. } => return __bdsp::Err(__bdsp::skipped_variant(#name)),)
    });
    arms.collect()
}

fn enumeration(
    item: &Item<'_>,
    tagging: &Tagging,
    variants: &[Variant<'_>],
) -> (TokenStream, TokenStream) {
    const LONGEST_PADDED: usize = 32;

    let (mut sizes, mut arms) = (Vec::new(), Vec::new());
    for variant in variants {
        let (size, write) = match variant.is_other() && variant.fields.form != Form::Unit {
            true => (
                quote!(.or(__bdsp::Size::EMPTY.unbounded())),
                other(item, tagging, variant, &Variant::known_names(variants)),
            ),
            false => known(item, tagging.of(variant), variant),
        };
        let pattern = pattern(variant);
        sizes.push(size);
        arms.push(quote!(#pattern => #write,));
    }
    let longest = variants
        .iter()
        .map(|variant| variant.name.len())
        .max()
        .unwrap_or(0);
    let is_padded = longest <= LONGEST_PADDED
        && variants
            .iter()
            .all(|variant| variant.fields.form == Form::Unit && !variant.is_untagged);
    let skipped = skipped_arms(item);
    let body = match tagging {
        _ if variants.is_empty() => quote!(match *self { #skipped }),
        // Choosing a name is a look-up in a table, where choosing an arm would be a jump.
        Tagging::External if is_padded => {
            // In steps, so that a new variant seldom changes the lines of the others.
            let width = longest.next_multiple_of(8);
            let patterns = variants.iter().map(pattern);
            let names = variants
                .iter()
                .map(|variant| padded_wire_string(&variant.name, width));
            quote! {
                let __name = match self { #(#patterns => #names,)* #skipped };
                __bdsp::padded_variant(__out, __name)
            }
        }
        _ => quote!(match self { #(#arms)* #skipped }),
    };
    (quote!(__bdsp::Size::ENUM #(#sizes)*), body)
}

fn pattern(variant: &Variant<'_>) -> TokenStream {
    variant_pattern(variant, |field| field.role != Role::Skipped)
}

/// The call that adds a variant to the enum's size, and the code that writes it.
fn known(item: &Item<'_>, tagging: &Tagging, variant: &Variant<'_>) -> (TokenStream, TokenStream) {
    let (name, key) = (&variant.name, wire_strings(&[&variant.name]));
    let content = Content::of_variant(item, tagging, variant);
    let (size, write) = (content.size(), content.expression());
    match (tagging, variant.fields.form) {
        (Tagging::External, Form::Unit) => (
            quote!(.unit(#name)),
            quote!(__bdsp::unit_variant(__out, #key)),
        ),
        (Tagging::External, _) => (
            quote!(.variant(#name, #size)),
            quote!(__bdsp::variant(__out, <Self as __bdsp::Encode>::SIZE, #key, |__out| #write)),
        ),
        (Tagging::Adjacent { tag, content }, form) => {
            let (entry, key) = (wire_strings(&[tag, name]), wire_strings(&[content]));
            let (size, payload) = match form {
                Form::Unit => Default::default(),
                _ => (
                    quote!(.field_of(#content, #size)),
                    quote!(.field_with(#key, |__out| #write)?),
                ),
            };
            let open = quote!(__bdsp::RecordWriter::open(
                __out,
                <Self as __bdsp::Encode>::SIZE
            )?);
            (
                quote!(.or(__bdsp::Size::EMPTY.tag(#tag, #name) #size .document())),
                quote!(__bdsp::apart(__out, |__out| #open.tag(#entry)? #payload .end())),
            )
        }
        (Tagging::Untagged, Form::Unit | Form::Newtype) => (quote!(.or(#size)), write),
        _ => (
            quote!(.or(#size)),
            quote!(__bdsp::apart(__out, |__out| #write)),
        ),
    }
}

/// Writes back the name, and perhaps the payload, that an `other` variant kept.
fn other(
    item: &Item<'_>,
    tagging: &Tagging,
    variant: &Variant<'_>,
    known: &[String],
) -> TokenStream {
    let (name, payload) = (binding(&variant.fields.all[0]), variant.fields.all.get(1));
    let (turbofish, payload) = (payload.and_then(turbofish), payload.map(binding));
    let (check, write) = match tagging {
        Tagging::Internal(tag) | Tagging::Adjacent { tag, .. } => {
            let key = wire_strings(&[tag]);
            let payload = payload.map(|payload| match tagging {
                Tagging::Adjacent { content, .. } => {
                    let key = wire_strings(&[content]);
                    quote!(.defined #turbofish(#key, #payload)?)
                }
                _ => quote!(.part #turbofish(#payload)?),
            });
            let open = quote!(__bdsp::RecordWriter::open(__out, __bdsp::Size::ANY)?);
            (
                quote!(check_other_tag),
                quote!(#open.field(#key, #name)? #payload .end()),
            )
        }
        _ => {
            let payload = payload.map_or_else(|| quote!(&()), |payload| quote!(#payload));
            (
                quote!(check_other_name),
                quote!(__bdsp::other_variant(__out, #name, #payload)),
            )
        }
    };
    match item.decodes() {
        true => quote!({ __bdsp::#check(#name, &[#(#known),*])?; #write }),
        false => write,
    }
}
