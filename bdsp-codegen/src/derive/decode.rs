//! Emits `Decode`: one struct literal for each record, whose fields ask a reader for their keys.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;
use syn::spanned::Spanned;

use super::attr::{DefaultValue, value_of};
use super::bounds::Header;
use super::model::{Body, Field, Fields, Form, Item, Key, Role, Tagging, Variant};
use super::spelling::{is_number, static_cows};
use super::tokens::{binding, fresh_lifetime, probe, type_span, wire_strings};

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
            match &fields.all[..] {
                [field] if fields.form == Form::Newtype && item.is_held_by(field) => {
                    quote!(__bdsp::recursive(__input, |__input| { #read }))
                }
                _ => read,
            }
        }
        (None, Body::Enum(Tagging::Discriminant, variants)) => {
            by_discriminant(variants, quote!(Decode::decode))
        }
        (None, Body::Enum(Tagging::Untagged, variants)) => by_trial(item, variants),
        (None, Body::Enum(Tagging::Internal(tag), variants)) => by_name(item, variants, Some(tag)),
        (None, Body::Enum(_, variants)) => by_name(item, variants, None),
    };
    let header = Header::decode(item, &de);
    let method = method(&de, quote!(decode), body);
    let quick = quick(item, &de);
    let decode = header.wrap(quote!(__bdsp::Decode<#de>), quote!(#method #missing #quick));
    let key = item
        .as_key(&item.attrs.try_from)
        .map(|key| key_impl(&de, header, &key));
    quote!(#decode #key)
}

pub(super) fn stub(item: &Item<'_>) -> TokenStream {
    let de = fresh_lifetime(item, "de");
    let method = method(&de, quote!(decode), quote!(::core::unreachable!()));
    Header::bare(item, Some(&de)).wrap(quote!(__bdsp::Decode<#de>), method)
}

/// `Decode::quick` for a struct of a few numbers, which a call would cost as much as reading it.
fn quick(item: &Item<'_>, de: &Lifetime) -> Option<TokenStream> {
    const MOST_FIELDS: usize = 4;

    let Body::Struct(fields) = &item.body else {
        return None;
    };
    let is_plain_number = |field: &Field<'_>| {
        is_number(field.ty())
            && field.role == Role::Plain
            && field.attrs.with.is_none()
            && field.attrs.aliases.is_empty()
    };
    let is_small =
        (1..=MOST_FIELDS).contains(&fields.all.len()) && fields.all.iter().all(is_plain_number);
    if !is_small || item.attrs.try_from.is_some() || item.attrs.deny_unknown_fields.is_some() {
        return None;
    }
    let keys = fields.all.iter().map(|field| wire_strings(&[&field.key]));
    let read = match fields.form {
        Form::Dict => quote!(dict(|| [#(#keys),*])),
        Form::List | Form::Tuple => quote!(list()),
        Form::Newtype | Form::Unit => return None,
    };
    let (members, values): (Vec<_>, Vec<_>) = fields
        .all
        .iter()
        .map(|field| (&field.member, binding(field)))
        .unzip();
    let value = match fields.source {
        syn::Fields::Named(_) => quote!(Self { #(#members: #values),* }),
        _ => quote!(Self(#(#values),*)),
    };
    Some(quote! {
        const QUICK: __bdsp::bool = true;
        #[inline(always)]
        fn quick(__input: __bdsp::Quick<'_, #de>) -> __bdsp::Option<Self> {
            let (#(#values,)*) = __input.#read?;
            __bdsp::Some(#value)
        }
    })
}

fn method(de: &Lifetime, name: TokenStream, body: TokenStream) -> TokenStream {
    quote! {
        #[inline]
        fn #name(__input: __bdsp::Decoder<'_, #de>) -> __bdsp::Result<Self> { #body }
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

fn key_impl(de: &Lifetime, mut header: Header<'_>, key: &Key<'_, '_>) -> TokenStream {
    let body = match key {
        Key::Name => None,
        Key::Discriminant(variants) => {
            Some(by_discriminant(variants, quote!(DecodeKey::decode_key)))
        }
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

fn by_discriminant(variants: &[Variant<'_>], read: TokenStream) -> TokenStream {
    let known = variants
        .iter()
        .filter(|variant| !variant.is_other())
        .map(Variant::ident);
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
        #(if __number == Self::#known as __bdsp::i128 { return __bdsp::Ok(Self::#known); })*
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
        let pattern = match position + 1 == variants.len() {
            true => quote!(_),
            false => Literal::usize_unsuffixed(position).into_token_stream(),
        };
        quote!(#pattern => #read,)
    });
    quote!(__bdsp::untagged(__input, &[#(#names),*], |__variant, __input| match __variant { #(#arms)* }))
}

fn by_name(item: &Item<'_>, variants: &[Variant<'_>], tag: Option<&str>) -> TokenStream {
    let names_of = |variant: &Variant<'_>| {
        let aliases = variant
            .attrs
            .aliases
            .iter()
            .map(|alias| alias.value.value());
        std::iter::once(variant.name.clone())
            .chain(aliases)
            .collect::<Vec<_>>()
    };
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
        let (names, read) = (names_of(variant), read(variant));
        quote!(#(#names)|* => #read,)
    });
    let unknown = other.first().map_or_else(
        || quote!(__bdsp::Err(__variant.unknown())),
        |other| read(other),
    );
    let names = known.iter().flat_map(|variant| names_of(variant));
    let open = match tag.map(|tag| wire_strings(&[tag])) {
        Some(tag) => quote!(tagged(__input, #tag, &[#(#names),*])),
        None => quote!(open(__input, &[#(#names),*])),
    };
    quote! {
        let __variant = __bdsp::VariantReader::#open?;
        let __name = __variant.name();
        match __name { #(#arms)* _ => #unknown, }
    }
}

/// The function that reads a field of this `form`, if it is not its type's own.
fn decoder(field: &Field<'_>, form: Form) -> Option<TokenStream> {
    if let Some(module) = value_of(&field.attrs.with) {
        return Some(quote_spanned!(module.span()=> #module::decode));
    }
    let shape = static_cows(field.ty())?;
    Some(match (form, field.role) {
        (Form::Dict, Role::Plain) => quote!(__bdsp::owned_field::<#shape, _>),
        _ => quote!(__bdsp::owned::<#shape, _>),
    })
}

/// The fields of a struct or a variant, and the tag that stands among them.
struct Content<'a> {
    item: &'a Item<'a>,
    fields: &'a Fields<'a>,
    /// `Self`, or the path of the variant.
    path: TokenStream,
    tag: Option<&'a str>,
}

impl<'a> Content<'a> {
    fn new(item: &'a Item<'a>, fields: &'a Fields<'a>, path: TokenStream) -> Self {
        Self {
            item,
            fields,
            path,
            tag: None,
        }
    }

    fn of_variant(item: &'a Item<'a>, variant: &'a Variant<'a>) -> Self {
        let ident = variant.ident();
        Self::new(item, &variant.fields, quote!(Self::#ident))
    }

    fn denies_unknown(&self) -> bool {
        self.item.attrs.deny_unknown_fields.is_some()
    }

    /// Statements that read `__input` and end in a `Result<Self>`.
    fn read(&self) -> TokenStream {
        let path = &self.path;
        match (self.fields.form, self.tag) {
            (Form::Newtype, Some(_)) => {
                let payload = part(&self.fields.all[0]);
                self.record(self.keys(), Parts::Some, quote!(#path(#payload)))
            }
            (Form::Dict, _) | (_, Some(_)) => {
                let parts = if self.fields.all.iter().any(Field::is_part) {
                    Parts::Some
                } else {
                    Parts::None
                };
                self.record(self.keys(), parts, self.literal())
            }
            (Form::Unit, None) => quote!(__input.decode().map(|()| #path)),
            (Form::Newtype, None) => {
                let field = &self.fields.all[0];
                let span = type_span(field).0;
                let own = || quote_spanned!(span=> __bdsp::Decode::decode);
                let decoder = decoder(field, Form::Newtype).unwrap_or_else(own);
                quote_spanned!(span=> #decoder(__input).map(#path))
            }
            (Form::Tuple | Form::List, None) => self.list(),
        }
    }

    /// Like `read`, for the variant that takes any unknown `__name`.
    fn read_other(&self) -> TokenStream {
        let path = &self.path;
        let name = self
            .fields
            .all
            .first()
            .map(|name| quote_spanned!(type_span(name).0=> __bdsp::From::from(__name)));
        let tag_alone = |tag| quote!(__bdsp::Keys::new(&[#tag]));
        match (self.fields.all.len(), self.tag) {
            (0, None) => quote!(__input.skip().map(|()| #path)),
            (1, None) => quote!(__input.skip().map(|()| #path(#name))),
            (_, None) => quote!(__bdsp::Ok(#path(#name, __input.decode()?))),
            (0, Some(tag)) => self.record(tag_alone(tag), Parts::None, quote!(#path)),
            (1, Some(tag)) => self.record(tag_alone(tag), Parts::None, quote!(#path(#name))),
            (_, Some(tag)) => self.record(
                tag_alone(tag),
                Parts::Some,
                quote!(#path(#name, __parts.part()?)),
            ),
        }
    }

    fn record(&self, keys: TokenStream, parts: Parts, value: TokenStream) -> TokenStream {
        let tag = self
            .tag
            .map(|tag| wire_strings(&[tag]))
            .map(|tag| quote!(__record.tag(#tag)?;));
        let (open_parts, end_parts) = match parts {
            Parts::Some => (
                quote!(let __parts = __record.parts();),
                quote!(__parts.end()?;),
            ),
            Parts::None => Default::default(),
        };
        let mutable =
            (tag.is_some() || self.fields.written().next().is_some()).then(|| quote!(mut));
        quote! {
            let mut __index = __bdsp::Index::new(const { &#keys });
            let #mutable __record = __bdsp::RecordReader::open(__input, &mut __index)?;
            #open_parts
            #tag
            let __value = #value;
            #end_parts
            __record.end()?;
            __bdsp::Ok(__value)
        }
    }

    /// The table of the tag, the fields' keys and their aliases.
    fn keys(&self) -> TokenStream {
        let keyed = || {
            self.fields
                .plain()
                .filter(|_| self.fields.form == Form::Dict)
        };
        let mut keys: Vec<_> = self.tag.map(str::to_owned).into_iter().collect();
        let first = keys.len();
        keys.extend(keyed().map(|field| field.key.clone()));
        let mut aliases = Vec::new();
        for (position, field) in keyed().enumerate() {
            for alias in &field.attrs.aliases {
                let [alias_at, field_at] =
                    [keys.len(), first + position].map(Literal::usize_unsuffixed);
                aliases.push(quote!(.alias(#alias_at, #field_at)));
                keys.push(alias.value.value());
            }
        }
        let deny = self.denies_unknown().then(|| quote!(.deny_unknown()));
        quote!(__bdsp::Keys::new(&[#(#keys),*]) #(#aliases)* #deny)
    }

    fn list(&self) -> TokenStream {
        let value = self.literal();
        let mutable = self.fields.written().next().map(|_| quote!(mut));
        let count = Literal::usize_unsuffixed(self.fields.written().count());
        let open = quote!(let #mutable __record = __bdsp::TupleReader::open(__input, #count)?;);
        if self.fields.form == Form::List && !self.denies_unknown() {
            return quote!(#open __bdsp::Ok(#value));
        }
        quote! {
            #open
            let __value = #value;
            __record.end()?;
            __bdsp::Ok(__value)
        }
    }

    /// The struct or variant, built from its fields. They are read in the order they stand in.
    fn literal(&self) -> TokenStream {
        let path = &self.path;
        let mut fields: Vec<_> = self.fields.all.iter().collect();
        fields.sort_by_key(|field| field.role == Role::Rest);
        let members = fields.iter().map(|field| &field.member);
        let values = fields.iter().map(|field| self.field(field));
        match self.fields.source {
            syn::Fields::Named(_) => quote!(#path { #(#members: #values),* }),
            syn::Fields::Unnamed(_) => quote!(#path(#(#values),*)),
            syn::Fields::Unit => quote!(#path),
        }
    }

    fn field(&self, field: &Field<'_>) -> TokenStream {
        let (span, default, name) = (type_span(field).0, default(self.item, field), &field.key);
        let key = match self.fields.form {
            Form::Dict => wire_strings(&[name]).into_token_stream(),
            _ => quote!(#name),
        };
        let is_exact = self.fields.form == Form::Tuple;
        match (field.role, decoder(field, self.fields.form), default) {
            (Role::Skipped, _, Some(default)) => default.value(),
            (Role::Skipped, _, None) => quote_spanned!(span=> __bdsp::Default::default()),
            (Role::Flattened | Role::Rest, ..) => part(field),
            // Naming the type puts the error for a value of another on the value.
            (_, None, Some(Fallback::Value(value))) => {
                let ty = field.ty();
                quote_spanned!(span=> __record.field_or::<#ty>(#key, || #value)?)
            }
            (_, None, Some(Fallback::Function(default))) => {
                quote_spanned!(span=> __record.field_or(#key, #default)?)
            }
            (_, None, None) if is_exact => quote_spanned!(span=> __record.required(#key)?),
            (_, None, None) => quote_spanned!(span=> __record.field(#key)?),
            (_, Some(decoder), default) => {
                let missing = match (default.map(Fallback::value), probe(field)) {
                    (Some(default), _) => quote!(__bdsp::Some(#default)),
                    (None, _) if is_exact => quote!(__bdsp::None),
                    (None, probe) => quote_spanned!(span=> #probe.missing()),
                };
                quote_spanned!(span=> __record.field_with(#key, #decoder, || #missing)?)
            }
        }
    }
}

/// The field's own default, or else its part of the struct's.
fn default(item: &Item<'_>, field: &Field<'_>) -> Option<Fallback> {
    if let Some(own) = value_of(&field.attrs.default) {
        return Some(Fallback::new(
            own,
            quote_spanned!(type_span(field).0=> __bdsp::Default::default),
        ));
    }
    let (whole, member) = (item.attrs.default.as_ref()?, &field.member);
    let of_trait = quote_spanned!(whole.name.span()=> <Self as __bdsp::Default>::default);
    let whole = match Fallback::new(&whole.value, of_trait) {
        Fallback::Value(value) => quote!((#value)),
        function => function.value(),
    };
    Some(Fallback::Value(quote!(#whole.#member)))
}

/// The expression for the value of a field whose key is missing, if it has a default.
pub(super) fn default_value(item: &Item<'_>, field: &Field<'_>) -> Option<TokenStream> {
    default(item, field).map(Fallback::value)
}

/// Whether a record has flattened fields.
enum Parts {
    None,
    Some,
}

fn part(field: &Field<'_>) -> TokenStream {
    match (decoder(field, Form::Newtype), probe(field)) {
        (Some(decoder), probe) => quote!(__parts.part_with(#decoder, || #probe.missing())?),
        (None, _) => quote_spanned!(type_span(field).0=> __parts.part()?),
    }
}

/// A default, in the form that it was given.
enum Fallback {
    Function(TokenStream),
    Value(TokenStream),
}

impl Fallback {
    fn new(default: &DefaultValue, of_trait: TokenStream) -> Self {
        match default {
            DefaultValue::Trait => Self::Function(of_trait),
            DefaultValue::Function(function) => Self::Function(quote!(#function)),
            DefaultValue::Expression(value) => Self::Value(value.clone()),
        }
    }

    fn value(self) -> TokenStream {
        match self {
            Self::Function(function) => quote!(#function()),
            Self::Value(value) => value,
        }
    }
}
