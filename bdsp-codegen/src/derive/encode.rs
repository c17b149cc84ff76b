//! Emits `Encode`: a size for the type, and a chain of calls that writes it.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Type};

use super::attr::{DefaultValue, value_of};
use super::bounds::Header;
use super::claims::{self, Claims};
use super::decode::default_value;
use super::discriminant;
use super::model::{Body, Field, Fields, Form, Item, Key, Role, Tagging, Variant};
use super::spelling::may_be_double_option;
use super::tokens::{
    binding, fresh_lifetime, padded_wire_string, probe, type_span, variant_pattern, wire_strings,
};

pub(super) fn impls(item: &Item<'_>) -> TokenStream {
    let (size, body) = match (value_of(&item.attrs.into), &item.body) {
        (Some(proxy), _) => {
            let value = converted(proxy);
            (
                quote!(__bdsp::Size::ANY),
                quote!(<#proxy as __bdsp::Encode>::encode(&#value, __out)),
            )
        }
        (None, Body::Struct(fields)) => {
            let content = Content::new(item, fields, Access::of_struct(item));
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
    let header = Header::encode(item);
    let method = method(item, quote!(encode), body);
    let key_claim = claims::method(item);
    let encode = header.wrap(
        quote!(__bdsp::Encode),
        quote!(const SIZE: __bdsp::Size = #size; #method #key_claim),
    );
    let key = item
        .as_key(&item.attrs.into)
        .map(|key| key_impl(item, header, &key));
    quote!(#encode #key)
}

pub(super) fn stub(item: &Item<'_>) -> TokenStream {
    let method = method(item, quote!(encode), quote!(::core::unreachable!()));
    Header::bare(item, None).wrap(quote!(__bdsp::Encode), method)
}

fn method(item: &Item<'_>, name: TokenStream, body: TokenStream) -> TokenStream {
    let e = fresh_lifetime(item, "e");
    quote! {
        #[inline]
        fn #name<#e>(&self, __out: __bdsp::Encoder<#e>) -> __bdsp::Result<__bdsp::Encoded<#e>> { #body }
    }
}

fn key_impl(item: &Item<'_>, mut header: Header<'_>, key: &Key<'_, '_>) -> TokenStream {
    let inner = match key {
        Key::Name => None,
        Key::Discriminant(variants) => {
            let number = number(item, variants);
            Some(quote!(&#number))
        }
        Key::Newtype(field) => {
            // `for` keeps a false bound from being an error: the impl then just never applies.
            let ty = field.ty();
            header = header.with([quote!(for<'__key> #ty: __bdsp::EncodeKey)]);
            Some(Access::of_struct(item).reference(field))
        }
        Key::Proxy(proxy) => {
            header = header.with([quote!(for<'__key> #proxy: __bdsp::EncodeKey)]);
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
    quote!(match *self { #(#arms)* }.get()?)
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
            false => known(item, tagging, variant),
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
            .all(|variant| variant.fields.form == Form::Unit);
    let body = match tagging {
        _ if variants.is_empty() => quote!(match *self {}),
        // Choosing a name is a look-up in a table, where choosing an arm would be a jump.
        Tagging::External if is_padded => {
            // In steps, so that a new variant seldom changes the lines of the others.
            let width = longest.next_multiple_of(8);
            let patterns = variants.iter().map(pattern);
            let names = variants
                .iter()
                .map(|variant| padded_wire_string(&variant.name, width));
            quote! {
                let __name = match self { #(#patterns => #names,)* };
                __bdsp::padded_variant(__out, __name)
            }
        }
        _ => quote!(match self { #(#arms)* }),
    };
    (quote!(__bdsp::Size::ENUM #(#sizes)*), body)
}

fn pattern(variant: &Variant<'_>) -> TokenStream {
    variant_pattern(variant, |field| field.role != Role::Skipped)
}

/// The call that adds a variant to the enum's size, and the code that writes it.
fn known(item: &Item<'_>, tagging: &Tagging, variant: &Variant<'_>) -> (TokenStream, TokenStream) {
    let (name, key) = (&variant.name, wire_strings(&[&variant.name]));
    let mut content = Content::new(item, &variant.fields, Access::Binding);
    if let Tagging::Internal(tag) = tagging {
        content.tag = Some([tag, name]);
    }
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
    let (name, payload) = (
        binding(&variant.fields.all[0]),
        variant.fields.all.get(1).map(binding),
    );
    let (check, write) = match tagging {
        Tagging::Internal(tag) => {
            let key = wire_strings(&[tag]);
            let payload = payload.map(|payload| quote!(.part(#payload)?));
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

/// If a `None` in this field may be left out, what a reader would put in its place, unless that is
/// sure to be `None`.
pub(super) fn competing_default(item: &Item<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let has_no_key = item.attrs.omit_none.is_some()
        || field.attrs.with.is_none() && may_be_double_option(field.ty());
    let is_own_default = matches!(value_of(&field.attrs.default), Some(DefaultValue::Trait));
    default_value(item, field)
        .filter(|_| has_no_key && field.role == Role::Plain && !is_own_default && item.decodes())
}

/// How the code reaches a field.
#[derive(Clone, Copy)]
enum Access {
    Member,
    /// A copy of a member that may be unaligned.
    Packed,
    Binding,
}

impl Access {
    fn of_struct(item: &Item<'_>) -> Self {
        if item.is_packed() {
            Self::Packed
        } else {
            Self::Member
        }
    }

    /// A reference to the field. It spans the field's type, so a missing impl is reported there.
    fn reference(self, field: &Field<'_>) -> TokenStream {
        let ((first, last), mut member) = (type_span(field), field.member.clone());
        match &mut member {
            Member::Named(ident) => ident.set_span(last),
            Member::Unnamed(index) => index.span = last,
        }
        match self {
            Self::Member => quote_spanned!(first=> &self.#member),
            Self::Packed => quote_spanned!(first=> &{ self.#member }),
            Self::Binding => quote::ToTokens::into_token_stream(binding(field)),
        }
    }
}

/// The fields of a struct or a variant, and the tag that stands before them.
struct Content<'a> {
    item: &'a Item<'a>,
    fields: &'a Fields<'a>,
    access: Access,
    omit_none: bool,
    /// The tag's key and the variant's name.
    tag: Option<[&'a str; 2]>,
}

impl<'a> Content<'a> {
    fn new(item: &'a Item<'a>, fields: &'a Fields<'a>, access: Access) -> Self {
        let omit_none = item.attrs.omit_none.is_some();
        Self {
            item,
            fields,
            access,
            omit_none,
            tag: None,
        }
    }

    /// Under a tag, anything is a dictionary.
    fn form(&self) -> Form {
        if self.tag.is_some() {
            Form::Dict
        } else {
            self.fields.form
        }
    }

    fn is_part(&self, field: &Field<'_>) -> bool {
        field.is_part() || self.tag.is_some() && self.fields.form == Form::Newtype
    }

    fn size(&self) -> TokenStream {
        let tag = self.tag.map(|[key, name]| quote!(.tag(#key, #name)));
        let fields = self.fields.written().map(|field| {
            let (ty, key) = (field.ty(), &field.key);
            match self.form() {
                _ if field.attrs.with.is_some() || self.is_part(field) => quote!(.unbounded()),
                Form::Dict if self.omit_none || field.attrs.skip_if.is_some() => {
                    quote!(.maybe::<#ty>(#key))
                }
                Form::Dict => quote!(.field::<#ty>(#key)),
                _ => quote!(.item::<#ty>()),
            }
        });
        match (self.form(), self.fields.all.first()) {
            (Form::Newtype, Some(field)) if field.attrs.with.is_none() => {
                let ty = field.ty();
                quote!(<#ty as __bdsp::Encode>::SIZE)
            }
            (Form::Newtype, _) => quote!(__bdsp::Size::ANY),
            (Form::Unit, _) => quote!(<() as __bdsp::Encode>::SIZE),
            _ => quote!(__bdsp::Size::EMPTY #tag #(#fields)* .document()),
        }
    }

    /// Like `write`, with braces if that needs them.
    fn expression(&self) -> TokenStream {
        let write = self.write();
        match self.checked_claims() {
            Some(_) => quote!({ #write }),
            None => write,
        }
    }

    /// The owners of the keys, if what each part writes must be checked against them.
    fn checked_claims(&self) -> Option<Claims<'a>> {
        let claims = Claims::new(self.fields, self.tag.map(|[key, _]| key));
        (self.item.decodes() && claims.may_clash(self.fields)).then_some(claims)
    }

    /// Statements that write to `__out`.
    fn write(&self) -> TokenStream {
        let size = quote!(<Self as __bdsp::Encode>::SIZE);
        match self.form() {
            Form::Unit => quote!(__bdsp::Encode::encode(&(), __out)),
            Form::Newtype => self.value(&self.fields.all[0]),
            Form::Tuple | Form::List => {
                let items = self.fields.written().map(|field| self.call(field, None));
                quote!(__bdsp::TupleWriter::open(__out, #size)? #(#items?)* .end())
            }
            Form::Dict => {
                let tag = self
                    .tag
                    .map(|strings| wire_strings(&strings))
                    .map(|entry| quote!(.tag(#entry)?));
                let open = quote!(__bdsp::RecordWriter::open(__out, #size)? #tag);
                let Some(claims) = self.checked_claims() else {
                    let entries = self.fields.written().map(|field| self.entry(field, None));
                    return quote!(#open #(#entries?)* .end());
                };
                let each = claims.each(|field| {
                    let reference = self.access.reference(field);
                    Some(quote!(__bdsp::Some(#reference)))
                });
                let entries = self.fields.written();
                let entries = entries.map(|field| self.entry(field, claims.position(field)));
                quote! {
                    let __claims = |__key: __bdsp::Key<'_>| [#(#each),*];
                    #open #(#entries?)* .end()
                }
            }
        }
    }

    /// Writes the field's value to `__out`.
    fn value(&self, field: &Field<'_>) -> TokenStream {
        let reference = self.access.reference(field);
        match value_of(&field.attrs.with) {
            Some(module) => {
                quote_spanned!(module.span()=> #module::encode(#reference, __out))
            }
            None => quote!(__bdsp::Encode::encode(#reference, __out)),
        }
    }

    /// The call that writes a field, unless it is to be left out. `owner` is its place in `__claims`.
    fn entry(&self, field: &Field<'_>, owner: Option<usize>) -> TokenStream {
        let (key, reference) = (wire_strings(&[&field.key]), self.access.reference(field));
        let call = self.call(field, (!self.is_part(field)).then(|| quote!(#key,)));
        let owner = owner.map(Literal::usize_unsuffixed);
        let check = owner.map(|owner| quote!(?.owned_by(#owner, __claims)));
        let call = quote!(#call #check);
        let is_none = (self.omit_none && field.attrs.with.is_some()).then(|| probe(field));
        let is_none = is_none.map(|probe| match competing_default(self.item, field) {
            Some(default) => quote!(#probe.is_none(#reference) && #probe.is_none(&{ #default })),
            None => quote!(#probe.is_none(#reference)),
        });
        let skip_if = value_of(&field.attrs.skip_if).map(|function| quote!(#function(#reference)));
        let tests: Vec<_> = skip_if.into_iter().chain(is_none).collect();
        if tests.is_empty() {
            return call;
        }
        quote!(.unless(#(#tests)||*, |__record| __record #call))
    }

    fn call(&self, field: &Field<'_>, key: Option<TokenStream>) -> TokenStream {
        let (reference, value) = (self.access.reference(field), self.value(field));
        match (self.is_part(field), field.attrs.with.is_some()) {
            (true, true) => quote!(.part_with(|__out| #value)),
            (true, false) => quote!(.part(#reference)),
            (false, true) => quote!(.field_with(#key |__out| #value)),
            (false, false) if key.is_none() => quote!(.field(#reference)),
            (false, false) => match (self.omit_none, competing_default(self.item, field)) {
                (true, Some(default)) => quote!(.some_or(#key #reference, || #default)),
                (true, None) => quote!(.some(#key #reference)),
                (false, Some(default)) => quote!(.field_or(#key #reference, || #default)),
                (false, None) => quote!(.field(#key #reference)),
            },
        }
    }
}
