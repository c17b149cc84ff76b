//! Writing the fields of one struct or variant.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::Member;
use syn::spanned::Spanned;

use crate::derive::attr::{Dialect, Function, value_of};
use crate::derive::claims::Claims;
use crate::derive::defaults::competing_default;
use crate::derive::model::{Codec, Field, Fields, Form, Item, Tagging, Variant};
use crate::derive::tokens::{
    binding, checked_type, probe, trait_of, turbofish, type_span, wire_strings, writer,
};

/// How the code reaches a field.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Member,
    /// A copy of a member that may be unaligned.
    Packed,
    Binding,
}

impl Access {
    pub(super) fn of_struct(item: &Item<'_>) -> Self {
        if item.is_packed() {
            Self::Packed
        } else {
            Self::Member
        }
    }

    /// A reference to the field. It spans the field's type, so a missing impl is reported there.
    pub(super) fn reference(self, field: &Field<'_>) -> TokenStream {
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
pub(super) struct Content<'a> {
    item: &'a Item<'a>,
    pub(super) fields: &'a Fields<'a>,
    access: Access,
    omit_none: bool,
    /// The tag's key and the variant's name.
    pub(super) tag: Option<[&'a str; 2]>,
    /// Whether serde would hand the one field the serializer of the whole.
    is_transparent: bool,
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
            is_transparent: false,
        }
    }

    pub(super) fn of_struct(
        item: &'a Item<'a>,
        fields: &'a Fields<'a>,
        tag: Option<&'a [String; 2]>,
    ) -> Self {
        Self {
            tag: tag.map(|[key, name]| [key.as_str(), name]),
            is_transparent: item.attrs.transparent.is_some(),
            ..Self::new(item, fields, Access::of_struct(item))
        }
    }

    pub(super) fn of_variant(
        item: &'a Item<'a>,
        tagging: &'a Tagging,
        variant: &'a Variant<'a>,
    ) -> Self {
        let mut content = Self::new(item, &variant.fields, Access::Binding);
        match tagging {
            Tagging::Internal(tag) => content.tag = Some([tag, &variant.name]),
            Tagging::Untagged => content.is_transparent = true,
            Tagging::External | Tagging::Adjacent { .. } | Tagging::Discriminant => {}
        }
        content
    }

    /// Under a tag, anything is a dictionary.
    pub(super) fn form(&self) -> Form {
        if self.tag.is_some() {
            Form::Dict
        } else {
            self.fields.form
        }
    }

    pub(super) fn is_part(&self, field: &Field<'_>) -> bool {
        field.is_part() || self.tag.is_some() && self.fields.form == Form::Newtype
    }

    pub(super) fn size(&self) -> TokenStream {
        let tag = self.tag.map(|[key, name]| quote!(.tag(#key, #name)));
        let fields = self.fields.written().map(|field| {
            let (ty, key, size) = (checked_type(field), &field.key, size_of(field));
            let is_optional = self.omit_none || field.attrs.skip_if.is_some();
            match (self.form(), &field.codec) {
                (_, Codec::Function(_)) => quote!(.unbounded()),
                _ if self.is_part(field) => quote!(.unbounded()),
                (Form::Dict, Codec::Own) if is_optional => quote!(.maybe::<#ty>(#key)),
                (Form::Dict, Codec::Own) => quote!(.field::<#ty>(#key)),
                (Form::Dict, Codec::Found) if is_optional => quote!(.maybe_of(#key, #size)),
                (Form::Dict, Codec::Found) => quote!(.field_of(#key, #size)),
                _ if field.attrs.skip_if.is_some() => quote!(.unbounded()),
                (_, Codec::Own) => quote!(.item::<#ty>()),
                (_, Codec::Found) => quote!(.item_of(#size)),
            }
        });
        match (self.form(), self.fields.content()) {
            (Form::Newtype, Some(field)) => size_of(field),
            (Form::Unit, _) => quote!(<() as __bdsp::Encode>::SIZE),
            _ => quote!(__bdsp::Size::EMPTY #tag #(#fields)* .document()),
        }
    }

    /// Like `write`, with braces if that needs them.
    pub(super) fn expression(&self) -> TokenStream {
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
    pub(super) fn write(&self) -> TokenStream {
        let size = quote!(<Self as __bdsp::Encode>::SIZE);
        match self.form() {
            Form::Unit => quote!(__bdsp::Encode::encode(&(), __out)),
            Form::Newtype => self
                .fields
                .written()
                .map(|field| self.value(field))
                .collect(),
            Form::Tuple | Form::List => {
                let items = self.fields.written().map(|field| self.entry(field, None));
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

    /// A reference to what has `Encode` for a field that no function writes.
    pub(super) fn encodable(&self, field: &Field<'_>) -> TokenStream {
        let (reference, writer) = (self.access.reference(field), writer(checked_type(field)));
        match field.codec {
            Codec::Found if self.is_part(field) => quote!(#writer::new(#reference).part()),
            Codec::Found if self.is_transparent && self.form() == Form::Newtype => {
                quote!(#writer::new(#reference).content())
            }
            Codec::Found => quote!(#writer::new(#reference).field()),
            Codec::Own | Codec::Function(_) => reference,
        }
    }

    /// Writes the field's value to `__out`.
    fn value(&self, field: &Field<'_>) -> TokenStream {
        let value = self.encodable(field);
        match &field.codec {
            Codec::Function(function) => call_function(function, &value),
            Codec::Found => quote!(__bdsp::Encode::encode(#value, __out)),
            Codec::Own => {
                let encode = trait_of(field, quote!(Encode));
                quote!(#encode::encode(#value, __out))
            }
        }
    }

    /// The call that writes a field, unless it is to be left out. `owner` is its place in `__claims`.
    pub(super) fn entry(&self, field: &Field<'_>, owner: Option<usize>) -> TokenStream {
        let (key, reference) = (wire_strings(&[&field.key]), self.access.reference(field));
        let has_key = self.form() == Form::Dict && !self.is_part(field);
        let call = self.call(field, has_key.then(|| quote!(#key,)));
        let owner = owner.map(Literal::usize_unsuffixed);
        let check = owner.map(|owner| quote!(?.owned_by(#owner, __claims)));
        let call = quote!(#call #check);
        let omits_none = self.omit_none && self.form() == Form::Dict && !field.has_own_codec();
        let is_none = omits_none.then(|| probe(field));
        let is_none = is_none.map(|probe| match competing_default(self.item, field) {
            Some(default) => quote!(#probe.is_none(#reference) && #probe.is_none(&{ #default })),
            None => quote!(#probe.is_none(#reference)),
        });
        // Serde's derive pays no heed to it on the content of a newtype.
        let skip_if = value_of(&field.attrs.skip_if).filter(|_| self.fields.form != Form::Newtype);
        let skip_if = skip_if.map(|function| quote!(#function(#reference)));
        let tests: Vec<_> = skip_if.into_iter().chain(is_none).collect();
        if tests.is_empty() {
            return call;
        }
        quote!(.unless(#(#tests)||*, |__record| __record #call))
    }

    fn call(&self, field: &Field<'_>, key: Option<TokenStream>) -> TokenStream {
        let (reference, value, ty) = (self.encodable(field), self.value(field), turbofish(field));
        match (self.is_part(field), &field.codec) {
            (true, Codec::Own) => quote!(.part #ty(#reference)),
            (true, _) => quote!(.part_with(|__out| #value)),
            (false, Codec::Function(_)) => quote!(.field_with(#key |__out| #value)),
            (false, Codec::Found) => quote!(.field(#key #reference)),
            (false, Codec::Own) if key.is_none() => quote!(.field #ty(#reference)),
            (false, Codec::Own) => match (self.omit_none, competing_default(self.item, field)) {
                (true, Some(default)) => quote!(.some_or #ty(#key #reference, || #default)),
                (true, None) => quote!(.some #ty(#key #reference)),
                (false, Some(default)) => quote!(.field_or #ty(#key #reference, || #default)),
                (false, None) => quote!(.field #ty(#key #reference)),
            },
        }
    }
}

/// The size of the field's value.
fn size_of(field: &Field<'_>) -> TokenStream {
    let (ty, writer) = (checked_type(field), writer(checked_type(field)));
    match field.codec {
        Codec::Own => quote!(<#ty as __bdsp::Encode>::SIZE),
        Codec::Found => quote!(#writer::SIZE),
        Codec::Function(_) => quote!(__bdsp::Size::ANY),
    }
}

/// Has `function` write what `reference` points to, to `__out`.
pub(in crate::derive) fn call_function(
    function: &Function,
    reference: &TokenStream,
) -> TokenStream {
    let (path, span) = (&function.path, function.path.span());
    match function.signature {
        Dialect::Own => quote_spanned!(span=> #path(#reference, __out)),
        Dialect::Serde => {
            quote_spanned!(span=> #path(#reference, __bdsp::serde::Serializer::new(__out)))
        }
    }
}
