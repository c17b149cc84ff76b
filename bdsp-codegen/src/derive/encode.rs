//! Emits `Encode`: a size for the type, and a chain of calls that writes it.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Member, Type};

use super::attr::{Dialect, Function, value_of};
use super::bounds::Header;
use super::claims::{self, Claims};
use super::defaults::competing_default;
use super::discriminant;
use super::model::{Body, Codec, Field, Fields, Form, Item, Key, Role, Tagging, Variant};
use super::tokens::{
    binding, checked_type, fresh_lifetime, has_serde, if_implemented, padded_wire_string, probe,
    trait_of, turbofish, type_span, variant_pattern, wire_strings, writer,
};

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
            let mut content = Content::new(item, fields, Access::of_struct(item));
            content.tag = tag.as_ref().map(|[key, name]| [key.as_str(), name]);
            content.is_transparent = item.attrs.transparent.is_some();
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
    let key_claim = claims::method(item);
    let encode = header.wrap(
        quote!(__bdsp::Encode),
        quote!(const SIZE: __bdsp::Size = #size; #method #key_claim),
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
    quote! {
        #[inline]
        fn #name<#e>(&self, __out: __bdsp::Encoder<#e>) -> __bdsp::Result<__bdsp::Encoded<#e>> { #by_serde #body }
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
    let mut content = Content::new(item, &variant.fields, Access::Binding);
    match tagging {
        Tagging::Internal(tag) => content.tag = Some([tag, name]),
        Tagging::Untagged => content.is_transparent = true,
        Tagging::External | Tagging::Adjacent { .. } | Tagging::Discriminant => {}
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
    fn encodable(&self, field: &Field<'_>) -> TokenStream {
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
    fn entry(&self, field: &Field<'_>, owner: Option<usize>) -> TokenStream {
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
pub(super) fn call_function(function: &Function, reference: &TokenStream) -> TokenStream {
    let (path, span) = (&function.path, function.path.span());
    match function.signature {
        Dialect::Own => quote_spanned!(span=> #path(#reference, __out)),
        Dialect::Serde => {
            quote_spanned!(span=> #path(#reference, __bdsp::serde::Serializer::new(__out)))
        }
    }
}
