//! Emits `Encode::key_claim`: which keys a type's reader takes when it is flattened.
//!
//! A record with flattened parts asks each of them, so that it never writes a key that would be read
//! back into another field.

use proc_macro2::TokenStream;
use quote::quote;

use super::model::{Adoption, Body, Field, Fields, Form, Item, Role, Tagging, Variant};
use super::spelling::is_number;
use super::tokens::{binding, checked_type, trait_of, variant_pattern};

/// The method, unless the type cannot be a part or has nothing to say.
pub(super) fn method(item: &Item<'_>) -> Option<TokenStream> {
    let body = match (item.proxy(), &item.body) {
        _ if !item.decodes() || item.view.serde == Adoption::UnlessImplemented => return None,
        (Some(_), _) if item.view.adopts() => return None,
        (Some(proxy), _) => quote!(<#proxy as __bdsp::Encode>::key_claim(__bdsp::None, __key)),
        (None, Body::Struct(fields)) => Claims::new(fields, None).joined(|field| {
            let member = &field.member;
            // A field of a packed struct cannot be borrowed.
            (!item.is_packed()).then(|| quote!(__value.map(|__value| &__value.#member)))
        })?,
        (None, Body::Enum(tagging, variants)) => {
            let (tagged, untagged) = variants.split_at(Variant::tagged(variants).len());
            let of_tagged = match tagging {
                Tagging::External => Some(by_name(tagged)),
                Tagging::Internal(tag) => Some(by_content(item, tagged, Some(tag))),
                Tagging::Adjacent { tag, content } => {
                    Some(quote!(__bdsp::KeyClaim::of_record(&[#tag, #content], __key)))
                }
                Tagging::Untagged => None,
                Tagging::Discriminant => return None,
            };
            match (of_tagged, untagged) {
                (Some(of_tagged), []) => of_tagged,
                (None, _) => by_content(item, untagged, None),
                // The tagged variants are tried first, whichever the value is.
                (Some(of_tagged), _) => {
                    let of_untagged = by_content(item, untagged, None);
                    quote!(#of_tagged.or(#of_untagged))
                }
            }
        }
    };
    Some(quote! {
        #[inline]
        fn key_claim(__value: __bdsp::Option<&Self>, __key: __bdsp::Key<'_>) -> __bdsp::KeyClaim { #body }
    })
}

fn by_name(variants: &[Variant<'_>]) -> TokenStream {
    let names = Variant::known_names(variants);
    match variants
        .iter()
        .find(|variant| variant.is_other())
        .map(Variant::ident)
    {
        Some(other) => quote! {
            let __is_other = __value.map(|__value| ::core::matches!(__value, Self::#other { .. }));
            __bdsp::KeyClaim::of_open_enum(&[#(#names),*], __is_other, __key)
        },
        None => quote!(__bdsp::KeyClaim::of_enum(&[#(#names),*], __value.is_some(), __key)),
    }
}

/// The claim of the variant's content, and of the tag if there is one.
fn by_content(item: &Item<'_>, variants: &[Variant<'_>], tag: Option<&str>) -> TokenStream {
    let nothing = || quote!(__bdsp::KeyClaim::Leaves);
    let arms = variants.iter().map(|variant| {
        let claims = Claims::of_variant(variant, tag);
        let pattern = variant_pattern(variant, |field| claims.is_asked(field));
        let claim = claims.joined(|field| {
            let binding = binding(field);
            Some(quote!(__bdsp::Some(#binding)))
        });
        let claim = claim.unwrap_or_else(nothing);
        quote!(__bdsp::Some(#pattern) => #claim,)
    });
    // With no value, a reader looks for the tag, or tries every variant.
    let absent = match tag {
        Some(tag) => quote!(__bdsp::KeyClaim::of_record(&[#tag], __key)),
        None => {
            let each = variants
                .iter()
                .filter_map(|variant| Claims::of_variant(variant, None).joined(|_| None));
            quote!(__bdsp::KeyClaim::Leaves #(.or(#each))*)
        }
    };
    let has_more = variants.len() < item.variants().len() + item.skipped.len();
    let more = has_more.then(|| match tag {
        Some(_) => quote!(__bdsp::Some(_) => #absent,),
        None => quote!(__bdsp::Some(_) => __bdsp::KeyClaim::Leaves,),
    });
    quote!(match __value { #(#arms)* #more __bdsp::None => #absent, })
}

/// The owners of the keys in one struct or variant.
pub(super) struct Claims<'a> {
    /// The tag, the keys and the aliases, if this is a dictionary.
    own: Option<Vec<String>>,
    /// In the order of reading.
    parts: Vec<&'a Field<'a>>,
}

impl<'a> Claims<'a> {
    pub(super) fn new(fields: &'a Fields<'a>, tag: Option<&str>) -> Self {
        let is_dict = fields.form == Form::Dict;
        let keys = fields.plain().filter(|_| is_dict).flat_map(Field::keys);
        let own = tag.map(str::to_owned).into_iter().chain(keys).collect();
        let is_content = |field: &Field<'_>| fields.form == Form::Newtype && !is_number(field.ty());
        let mut parts: Vec<_> = fields
            .written()
            .filter(|field| field.is_part() || is_content(field))
            .collect();
        parts.sort_by_key(|field| field.role == Role::Rest);
        Self {
            own: (is_dict || tag.is_some()).then_some(own),
            parts,
        }
    }

    fn of_variant(variant: &'a Variant<'a>, tag: Option<&str>) -> Self {
        let mut claims = Self::new(&variant.fields, tag);
        if variant.is_other() {
            // Its first field is the name, and a second holds all other keys.
            claims.parts = variant.fields.all.iter().skip(1).collect();
        }
        claims
    }

    /// Where a part stands among the answers of [`each`](Self::each).
    pub(super) fn position(&self, field: &Field<'_>) -> Option<usize> {
        let is_same = |part: &&Field<'_>| part.position == field.position;
        Some(1 + self.parts.iter().position(is_same)?)
    }

    /// Whether two owners could differ over a key in a way that writing it twice would not show.
    pub(super) fn may_clash(&self, fields: &Fields<'_>) -> bool {
        let is_shared = self.parts.iter().any(|part| part.is_shared_part());
        !self.parts.is_empty() && fields.written().count() > 1 && !is_shared
    }

    /// The claim on `__key` of the own keys, then of each part. `value` gives an `Option` of a
    /// reference to the part, where it can.
    pub(super) fn each(
        &self,
        value: impl Fn(&Field<'_>) -> Option<TokenStream>,
    ) -> Vec<TokenStream> {
        let own = self.own.iter();
        let own = own.map(|keys| quote!(__bdsp::KeyClaim::of_record(&[#(#keys),*], __key)));
        let parts = self.parts.iter().map(|field| match value(field) {
            _ if !self.is_asked(field) => quote!(__bdsp::KeyClaim::Unknown),
            Some(value) => {
                let encode = trait_of(field, quote!(Encode));
                quote!(#encode::key_claim(#value, __key))
            }
            None => {
                let ty = checked_type(field);
                quote!(<#ty as __bdsp::Encode>::key_claim(__bdsp::None, __key))
            }
        });
        own.chain(parts).collect()
    }

    fn joined(&self, value: impl Fn(&Field<'_>) -> Option<TokenStream>) -> Option<TokenStream> {
        if self.own.is_none() && !self.parts.iter().any(|field| self.is_asked(field)) {
            return None;
        }
        let each = self.each(value);
        let (first, others) = each.split_first()?;
        Some(quote!(#first #(.or(#others))*))
    }

    /// A part that a function or the bridge writes may lack the trait.
    fn is_asked(&self, field: &Field<'_>) -> bool {
        self.position(field).is_some() && field.has_own_codec()
    }
}
