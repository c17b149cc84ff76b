//! Emits `Encode::encode_backward`: the same entries as `encode` writes, the last one first.
//!
//! It covers what has no flattened part, conversion or `with`. Any other type has no such method,
//! and any other variant gives up, so that `encode` writes it.

use proc_macro2::TokenStream;
use quote::quote;

use super::content::Content;
use super::{inline_hint, pattern};
use crate::derive::discriminant;
use crate::derive::model::{Body, Codec, Field, Form, Item, Tagging, Variant};
use crate::derive::tokens::{fresh_lifetime, if_implemented, trait_of, turbofish, wire_strings};

pub(super) fn method(item: &Item<'_>) -> Option<TokenStream> {
    let tag = item.struct_tag();
    let body = match &item.body {
        _ if item.proxy().is_some() => return None,
        Body::Struct(fields) => write(&Content::of_struct(item, fields, tag.as_ref()))?,
        Body::Enum(tagging, variants) => enumeration(item, tagging, variants)?,
    };
    let (e, inline) = (fresh_lifetime(item, "e"), inline_hint(item));
    let by_serde = if_implemented(item, quote!(__out.give_up()));
    Some(quote! {
        #inline
        fn encode_backward<#e>(&self, __out: __bdsp::Prepender<#e>) -> __bdsp::Prepended<#e> { #by_serde #body }
    })
}

fn enumeration(
    item: &Item<'_>,
    tagging: &Tagging,
    variants: &[Variant<'_>],
) -> Option<TokenStream> {
    let is_name = |variant: &Variant<'_>| variant.fields.form == Form::Unit && !variant.is_untagged;
    // Choosing a number or a name is a look-up in a table, where choosing an arm would be a jump.
    let (values, are_scalars): (Vec<_>, _) = match tagging {
        Tagging::Discriminant => {
            let numbers = discriminant::of_each(item, variants);
            (numbers.map(|(_, number)| Some(number)).collect(), true)
        }
        Tagging::External if variants.iter().all(is_name) => {
            let names = variants.iter().map(|variant| &variant.name);
            (names.map(|name| Some(quote!(#name))).collect(), true)
        }
        _ => {
            let write = |variant| write_variant(item, tagging.of(variant), variant);
            (variants.iter().map(write).collect(), false)
        }
    };
    let (mut arms, mut others) = (Vec::new(), item.skipped.clone());
    for (variant, value) in variants.iter().zip(values) {
        let pattern = pattern(variant);
        match value {
            Some(value) => arms.push(quote!(#pattern => #value,)),
            None => others.push(variant.source),
        }
    }
    let exit = are_scalars.then(|| quote!(return));
    let others = (!others.is_empty()).then(|| {
        let idents = others.iter().map(|variant| &variant.ident);
        quote!(#(Self::#idents { .. })|* => #exit __out.give_up(),)
    });
    let choice = quote!(match self { #(#arms)* #others });
    (!arms.is_empty()).then(|| match (tagging, are_scalars) {
        (Tagging::Discriminant, _) => {
            quote!(let __number = #choice; __number.encode_backward(__out))
        }
        (_, true) => quote!(let __name = #choice; __bdsp::Encode::encode_backward(__name, __out)),
        (_, false) => choice,
    })
}

fn write_variant(item: &Item<'_>, tagging: &Tagging, variant: &Variant<'_>) -> Option<TokenStream> {
    let (name, form) = (&variant.name, variant.fields.form);
    if variant.is_other() && form != Form::Unit {
        return None;
    }
    let (write, size) = (
        write(&Content::of_variant(item, tagging, variant))?,
        own_size(),
    );
    Some(match (tagging, form) {
        (Tagging::External, Form::Unit) => quote!(__bdsp::Encode::encode_backward(#name, __out)),
        (Tagging::External, _) => {
            let key = wire_strings(&[name]);
            quote!(__out.variant(#size, #key, |__out| #write))
        }
        (Tagging::Adjacent { tag, content }, _) => {
            let (entry, key) = (wire_strings(&[tag, name]), wire_strings(&[content]));
            let payload = (form != Form::Unit).then(|| quote!(.field_with(#key, |__out| #write)));
            quote!(__bdsp::apart(__out, |__out| __out.document(#size) #payload .tag(#entry).dict()))
        }
        (Tagging::Untagged, Form::Unit | Form::Newtype) => write,
        _ => quote!(__bdsp::apart(__out, |__out| #write)),
    })
}

fn write(content: &Content<'_>) -> Option<TokenStream> {
    let mut fields: Vec<_> = content.fields.written().collect();
    let is_plain = |field: &&Field<'_>| {
        let is_written_by_trait = !matches!(field.codec, Codec::Function(_));
        let has_a_place = content.form() == Form::Dict || field.attrs.skip_if.is_none();
        is_written_by_trait && has_a_place && !content.is_part(field)
    };
    if !fields.iter().all(is_plain) {
        return None;
    }
    fields.reverse();
    let size = own_size();
    Some(match content.form() {
        Form::Unit => quote!(__bdsp::Encode::encode_backward(&(), __out)),
        Form::Newtype => {
            let field = fields.first()?;
            let encode = match field.codec {
                Codec::Own => trait_of(field, quote!(Encode)),
                _ => quote!(__bdsp::Encode),
            };
            let value = content.encodable(field);
            quote!(#encode::encode_backward(#value, __out))
        }
        Form::Tuple | Form::List => {
            let items = fields.iter().map(|field| {
                let ty = turbofish(field).filter(|_| field.has_own_codec());
                let value = content.encodable(field);
                quote!(.item #ty(#value))
            });
            quote!(__out.document(#size) #(#items)* .list())
        }
        Form::Dict => {
            let entries = fields.iter().map(|field| content.entry(field, None));
            let tag = content.tag.map(|strings| wire_strings(&strings));
            let tag = tag.map(|entry| quote!(.tag(#entry)));
            quote!(__out.document(#size) #(#entries)* #tag .dict())
        }
    })
}

fn own_size() -> TokenStream {
    quote!(<Self as __bdsp::Encode>::SIZE)
}
