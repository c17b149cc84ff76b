//! Reading the fields of one struct or variant.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;
use syn::spanned::Spanned;

use crate::derive::attr::{Dialect, Function, is_serdes};
use crate::derive::defaults::{Fallback, default};
use crate::derive::model::{Codec, Field, Fields, Form, Item, Role, Variant};
use crate::derive::spelling::{owns_nothing, static_cows};
use crate::derive::tokens::{
    binding, checked_type, probe, reader, trait_of, turbofish, type_span, wire_strings,
};

/// The function that reads a field of this `form`, if no trait of its type does.
fn decoder(field: &Field<'_>, form: Form) -> Option<TokenStream> {
    match &field.codec {
        Codec::Function(Function {
            path, signature, ..
        }) => Some(match signature {
            Dialect::Own => quote!(#path),
            Dialect::Serde => {
                quote_spanned!(path.span()=> (|__input| #path(__bdsp::serde::Deserializer::new(__input))))
            }
        }),
        Codec::Found => None,
        Codec::Own => static_cows(field.ty()).map(|shape| match (form, field.role) {
            (Form::Dict, Role::Plain) => quote!(__bdsp::owned_field::<#shape, _>),
            _ => quote!(__bdsp::owned::<#shape, _>),
        }),
    }
}

/// The value of a field that has a [`decoder`] and no default, if its key may be missing.
fn missing_with(field: &Field<'_>) -> TokenStream {
    let (probe, span) = (probe(field), type_span(field).0);
    match field.function() {
        Some(function) if function.signature == Dialect::Serde => quote!(__bdsp::None),
        _ => quote_spanned!(span=> #probe.missing()),
    }
}

/// An `Option` of the content of a newtype whose key is missing.
fn missing_content(field: &Field<'_>, de: &Lifetime) -> TokenStream {
    let ty = checked_type(field);
    match &field.codec {
        Codec::Function(Function {
            path,
            signature: Dialect::Serde,
            ..
        }) => {
            quote!(#path(__bdsp::serde::Absent).ok())
        }
        Codec::Found => {
            let reader = reader(ty);
            quote!(__bdsp::Decode::<#de>::missing().map(|__read| #reader.take(__read)))
        }
        _ if decoder(field, Form::Newtype).is_some() => missing_with(field),
        _ => quote!(<#ty as __bdsp::Decode<#de>>::missing()),
    }
}

/// The fields of a struct or a variant, and the tag that stands among them.
pub(super) struct Content<'a> {
    pub(super) item: &'a Item<'a>,
    pub(super) fields: &'a Fields<'a>,
    /// `Self`, or the path of the variant.
    pub(super) path: TokenStream,
    pub(super) tag: Option<&'a str>,
}

impl<'a> Content<'a> {
    pub(super) fn new(item: &'a Item<'a>, fields: &'a Fields<'a>, path: TokenStream) -> Self {
        Self {
            item,
            fields,
            path,
            tag: None,
        }
    }

    pub(super) fn of_variant(item: &'a Item<'a>, variant: &'a Variant<'a>) -> Self {
        let ident = variant.ident();
        Self::new(item, &variant.fields, quote!(Self::#ident))
    }

    /// For serde it speaks only of named fields, of which a unit or a newtype variant has none.
    fn denies_unknown(&self) -> bool {
        let deny = &self.item.attrs.deny_unknown_fields;
        deny.is_some() && (!is_serdes(deny) || matches!(self.fields.source, syn::Fields::Named(_)))
    }

    /// Statements that read `__input` and end in a `Result<Self>`.
    pub(super) fn read(&self) -> TokenStream {
        let literal = || Output::Value(self.literal());
        match (self.fields.form, self.fields.content(), self.tag) {
            (_, Some(field), Some(_)) => {
                let (path, payload) = (&self.path, part(field));
                let value = Output::Value(quote!(#path(#payload)));
                self.record(self.keys(), Parts::Some, value)
            }
            (_, Some(field), None) => {
                let (span, wrap) = (type_span(field).0, self.wrapper());
                if let Codec::Found = field.codec {
                    let reader = reader(checked_type(field));
                    return quote_spanned!(span=> __input.decode().map(|__read| #reader.take(__read)).map(#wrap));
                }
                let decode = trait_of(field, quote!(Decode));
                let own = || quote_spanned!(span=> #decode::decode);
                let decoder = decoder(field, Form::Newtype).unwrap_or_else(own);
                quote_spanned!(span=> #decoder(__input).map(#wrap))
            }
            (Form::Dict, ..) | (.., Some(_)) => self.record(self.keys(), self.parts(), literal()),
            (Form::Unit, ..) => {
                let value = self.literal();
                quote!(__input.decode().map(|()| #value))
            }
            _ => self.list(literal()),
        }
    }

    /// The function that makes a newtype of its content.
    pub(super) fn wrapper(&self) -> TokenStream {
        if let (syn::Fields::Unnamed(_), 1) = (self.fields.source, self.fields.all.len()) {
            return self.path.clone();
        }
        let value = self.literal_with(|field| match field.role {
            Role::Skipped => self.field(field),
            _ => quote!(__content),
        });
        quote!(|__content| #value)
    }

    /// For a newtype, an `Option` of its value if its key is missing.
    pub(super) fn missing(&self, de: &Lifetime) -> Option<TokenStream> {
        let (content, wrap) = (missing_content(self.fields.content()?, de), self.wrapper());
        Some(quote!(#content.map(#wrap)))
    }

    /// Like `read`, for a dictionary with these keys for the tag and for the payload.
    pub(super) fn read_adjacent(
        &self,
        keys: [&str; 2],
        is_other: bool,
        de: &Lifetime,
    ) -> TokenStream {
        let (read, missing) = match is_other {
            true => {
                let read = self.read_other();
                let missing = quote!(__bdsp::from_undefined(|__input| { #read }));
                (read, missing)
            }
            false if self.fields.form == Form::Unit => {
                let value = self.literal();
                (self.read(), quote!(__bdsp::Some(#value)))
            }
            false => (
                self.read(),
                self.missing(de).unwrap_or_else(|| quote!(__bdsp::None)),
            ),
        };
        self.adjacent(keys, is_other, &read, &missing)
    }

    /// Like `read_adjacent`, given the statements that `read` the payload in place.
    pub(super) fn adjacent_into(
        &self,
        keys: [&str; 2],
        read: &TokenStream,
        de: &Lifetime,
    ) -> TokenStream {
        let Some(field) = self.fields.content() else {
            return self.adjacent(keys, false, read, &quote!(__bdsp::None));
        };
        // Only one of the two closures can borrow the place, so the other hands its value out.
        let (place, missing) = (
            Place::Bindings.expression(field),
            missing_content(field, de),
        );
        let read = quote!(__bdsp::apart(__input, |__input| { #read }).map(|()| __bdsp::None));
        let outcome = self.adjacent(keys, false, &read, &quote!(#missing.map(__bdsp::Some)));
        quote! {
            if let __bdsp::Some(__missing) = { #outcome }? { #place = __missing; }
            __bdsp::Ok(())
        }
    }

    fn adjacent(
        &self,
        keys: [&str; 2],
        is_other: bool,
        read: &TokenStream,
        missing: &TokenStream,
    ) -> TokenStream {
        let [tag, content] = keys.map(|key| wire_strings(&[key]));
        let denies = self.item.attrs.deny_unknown_fields.is_some() && !is_other;
        let deny = denies.then(|| quote!(.deny_unknown()));
        quote! {
            let __index = __bdsp::Index::new(|| const { &__bdsp::Keys::new(&[#(#keys),*]) #deny });
            let mut __record = __bdsp::RecordReader::open(__input, &__index)?;
            __record.tag(#tag)?;
            let __value = __record.field_with(#content, |__input| { #read }, || #missing)?;
            __record.finish(__value)
        }
    }

    /// Statements that read `__input` into the fields of a value and end in a `Result<()>`, if one of
    /// them may have memory to reuse.
    pub(super) fn read_into(&self, place: Place) -> Option<TokenStream> {
        let reused = self.fields.all.iter().find(|field| self.is_reused(field))?;
        let each = self.in_reading_order();
        let each = each.iter().map(|field| self.field_into(field, place));
        let output = Output::InPlace(quote!(#(#each;)*));
        let (span, content) = (type_span(reused).0, place.reference(reused));
        Some(match (self.fields.form, self.tag) {
            // Its other fields would have to be reset.
            (Form::Newtype, _) if self.fields.all.len() > 1 => return None,
            (Form::Newtype, Some(_)) if !reused.has_own_codec() => return None,
            (Form::Newtype, Some(_)) => {
                let ty = turbofish(reused);
                let payload = quote_spanned!(span=> __parts.part_into #ty(#content)?;);
                self.record(self.keys(), Parts::Some, Output::InPlace(payload))
            }
            (Form::Newtype, None) if reused.has_own_codec() => {
                let decode = trait_of(reused, quote!(Decode));
                quote_spanned!(span=> #decode::decode_into(__input, #content))
            }
            (Form::Newtype, None) => {
                let (reader, place) = (reader(checked_type(reused)), place.expression(reused));
                quote_spanned! {span=>
                    match #reader.reusable(#content) {
                        __bdsp::Some(__content) => __bdsp::Decode::decode_into(__input, __content),
                        __bdsp::None => __input.decode().map(|__read| #place = #reader.take(__read)),
                    }
                }
            }
            (Form::Tuple | Form::List, None) => self.list(output),
            _ => self.record(self.keys(), self.parts(), output),
        })
    }

    fn is_reused(&self, field: &Field<'_>) -> bool {
        field.role != Role::Skipped
            && decoder(field, self.fields.form).is_none()
            && !owns_nothing(field.ty())
            && (field.has_own_codec() || !field.is_part())
    }

    fn parts(&self) -> Parts {
        match self.fields.all.iter().any(Field::is_part) {
            true => Parts::Some,
            false => Parts::None,
        }
    }

    /// Like `read`, for the variant that takes any unknown `__name`.
    pub(super) fn read_other(&self) -> TokenStream {
        let path = &self.path;
        let name = self
            .fields
            .all
            .first()
            .map(|name| quote_spanned!(type_span(name).0=> __bdsp::From::from(__name)));
        let payload = self.fields.all.get(1).and_then(turbofish);
        let tag_alone = |tag| quote!(__bdsp::Keys::new(&[#tag]));
        match (self.fields.all.len(), self.tag) {
            (0, None) => quote!(__input.skip().map(|()| #path)),
            (1, None) => quote!(__input.skip().map(|()| #path(#name))),
            (_, None) => quote!(__bdsp::Ok(#path(#name, __input.decode #payload()?))),
            (0, Some(tag)) => {
                self.record(tag_alone(tag), Parts::None, Output::Value(quote!(#path)))
            }
            (1, Some(tag)) => self.record(
                tag_alone(tag),
                Parts::None,
                Output::Value(quote!(#path(#name))),
            ),
            (_, Some(tag)) => self.record(
                tag_alone(tag),
                Parts::Some,
                Output::Value(quote!(#path(#name, __parts.part #payload()?))),
            ),
        }
    }

    fn record(&self, keys: TokenStream, parts: Parts, output: Output) -> TokenStream {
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
        let (read, finish) = output.statements();
        quote! {
            let __index = __bdsp::Index::new(|| const { &#keys });
            let #mutable __record = __bdsp::RecordReader::open(__input, &__index)?;
            #open_parts
            #tag
            #read
            #end_parts
            #finish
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
            for alias in &field.aliases {
                let [alias_at, field_at] =
                    [keys.len(), first + position].map(Literal::usize_unsuffixed);
                aliases.push(quote!(.alias(#alias_at, #field_at)));
                keys.push(alias.clone());
            }
        }
        let deny = self.denies_unknown().then(|| quote!(.deny_unknown()));
        quote!(__bdsp::Keys::new(&[#(#keys),*]) #(#aliases)* #deny)
    }

    fn list(&self, output: Output) -> TokenStream {
        let mutable = self.fields.written().next().map(|_| quote!(mut));
        let count = Literal::usize_unsuffixed(self.fields.written().count());
        let open = quote!(let #mutable __record = __bdsp::TupleReader::open(__input, #count)?;);
        let skips_extra_items = self.fields.form == Form::List && !self.denies_unknown();
        match output {
            Output::Value(value) if skips_extra_items => quote!(#open __bdsp::Ok(#value)),
            Output::InPlace(read) if skips_extra_items => quote!(#open #read __bdsp::Ok(())),
            _ => {
                let (read, finish) = output.statements();
                quote!(#open #read #finish)
            }
        }
    }

    fn in_reading_order(&self) -> Vec<&'a Field<'a>> {
        let mut fields: Vec<_> = self.fields.all.iter().collect();
        fields.sort_by_key(|field| field.role == Role::Rest);
        fields
    }

    /// The struct or variant, built from its fields. They are read in the order they stand in.
    pub(super) fn literal(&self) -> TokenStream {
        self.literal_with(|field| self.field(field))
    }

    fn literal_with(&self, value: impl Fn(&Field<'_>) -> TokenStream) -> TokenStream {
        let (path, fields) = (&self.path, self.in_reading_order());
        let members = fields.iter().map(|field| &field.member);
        let values = fields.iter().map(|field| value(field));
        match self.fields.source {
            syn::Fields::Named(_) => quote!(#path { #(#members: #values),* }),
            syn::Fields::Unnamed(_) => quote!(#path(#(#values),*)),
            syn::Fields::Unit => quote!(#path),
        }
    }

    /// What a reader takes for the field: its key, or in a list its name, which is for errors.
    fn key(&self, field: &Field<'_>) -> TokenStream {
        match self.fields.form {
            Form::Dict => wire_strings(&[&field.key]).into_token_stream(),
            _ => field.key.to_token_stream(),
        }
    }

    /// Like `field`, as an expression that leaves the value in `place`.
    fn field_into(&self, field: &Field<'_>, place: Place) -> TokenStream {
        if !self.is_reused(field) {
            let (place, value) = (place.expression(field), self.field(field));
            return quote!(#place = #value);
        }
        if field.has_own_codec() {
            return self.reuse(field, &place.reference(field));
        }
        let (reader, reference) = (reader(checked_type(field)), place.reference(field));
        let (reuse, value) = (self.reuse(field, &quote!(__reused)), self.field(field));
        let place = place.expression(field);
        quote! {
            match #reader.reusable(#reference) {
                __bdsp::Some(__reused) => #reuse,
                __bdsp::None => #place = #value,
            }
        }
    }

    /// Reads the field into what `place` points to.
    fn reuse(&self, field: &Field<'_>, place: &TokenStream) -> TokenStream {
        let (span, key) = (type_span(field).0, self.key(field));
        let ty = turbofish(field).filter(|_| field.has_own_codec());
        match self.default_to_read(field) {
            _ if field.is_part() => quote_spanned!(span=> __parts.part_into #ty(#place)?),
            Some(Fallback::Value(value)) => {
                quote_spanned!(span=> __record.field_or_into #ty(#key, #place, || #value)?)
            }
            Some(Fallback::Function(default)) => {
                quote_spanned!(span=> __record.field_or_into #ty(#key, #place, #default)?)
            }
            None if self.fields.form == Form::Tuple => {
                quote_spanned!(span=> __record.required_into #ty(#key, #place)?)
            }
            None => quote_spanned!(span=> __record.field_into #ty(#key, #place)?),
        }
    }

    /// The field's default, as the type that is read for the field.
    fn default_to_read(&self, field: &Field<'_>) -> Option<Fallback> {
        let default = default(self.item, field)?;
        if field.has_own_codec() {
            return Some(default);
        }
        let (reader, value) = (reader(checked_type(field)), default.value());
        Some(Fallback::Function(quote!(|| #reader.put(#value))))
    }

    fn field(&self, field: &Field<'_>) -> TokenStream {
        let (span, key) = (type_span(field).0, self.key(field));
        let default = default(self.item, field).map(Fallback::value);
        let is_exact = self.fields.form == Form::Tuple;
        match (field.role, decoder(field, self.fields.form), default) {
            (Role::Skipped, _, Some(default)) => default,
            (Role::Skipped, _, None) => quote_spanned!(span=> __bdsp::Default::default()),
            (Role::Flattened | Role::Rest, ..) => part(field),
            (Role::Plain, Some(decoder), default) => {
                let missing = match default {
                    Some(default) => quote!(__bdsp::Some(#default)),
                    None if is_exact => quote!(__bdsp::None),
                    None => missing_with(field),
                };
                quote_spanned!(span=> __record.field_with(#key, #decoder, || #missing)?)
            }
            (Role::Plain, None, _) if field.has_own_codec() => self.by_trait(field),
            (Role::Plain, None, _) => {
                let (reader, read) = (reader(checked_type(field)), self.by_trait(field));
                quote!(#reader.take(#read))
            }
        }
    }

    /// Reads a field with `Decode`.
    fn by_trait(&self, field: &Field<'_>) -> TokenStream {
        let (span, key) = (type_span(field).0, self.key(field));
        let ty = turbofish(field).filter(|_| field.has_own_codec());
        match self.default_to_read(field) {
            // Naming the type puts the error for a value of another on the value.
            Some(Fallback::Value(value)) => {
                let ty = checked_type(field);
                quote_spanned!(span=> __record.field_or::<#ty>(#key, || #value)?)
            }
            Some(Fallback::Function(default)) => {
                quote_spanned!(span=> __record.field_or #ty(#key, #default)?)
            }
            None if self.fields.form == Form::Tuple => {
                quote_spanned!(span=> __record.required #ty(#key)?)
            }
            None => quote_spanned!(span=> __record.field #ty(#key)?),
        }
    }
}

/// Where the fields of a value are, when it is read in place.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// In the struct behind `__place`.
    Members,
    /// Behind the references that a variant's pattern has bound.
    Bindings,
}

impl Place {
    fn expression(self, field: &Field<'_>) -> TokenStream {
        let (member, binding) = (&field.member, binding(field));
        match self {
            Self::Members => quote!(__place.#member),
            Self::Bindings => quote!(*#binding),
        }
    }

    fn reference(self, field: &Field<'_>) -> TokenStream {
        match self {
            Self::Members => {
                let member = self.expression(field);
                quote!(&mut #member)
            }
            Self::Bindings => binding(field).into_token_stream(),
        }
    }
}

/// What reading the fields makes.
enum Output {
    /// This expression.
    Value(TokenStream),
    /// Nothing: these statements leave them in their places.
    InPlace(TokenStream),
}

impl Output {
    /// The statements that read the fields, and the call that ends `__record` with the result.
    fn statements(self) -> (TokenStream, TokenStream) {
        match self {
            Self::Value(value) => (
                quote!(let __value = #value;),
                quote!(__record.finish(__value)),
            ),
            Self::InPlace(read) => (read, quote!(__record.end())),
        }
    }
}

/// Whether a record has flattened fields.
enum Parts {
    None,
    Some,
}

fn part(field: &Field<'_>) -> TokenStream {
    let (reader, ty) = (reader(checked_type(field)), turbofish(field));
    match (&field.codec, decoder(field, Form::Newtype)) {
        (Codec::Found, _) if field.is_shared_part() => quote!(#reader.flattened(&__parts)?),
        (Codec::Found, _) => quote!(#reader.part(&__parts)?),
        (
            Codec::Function(Function {
                path,
                signature: Dialect::Serde,
                ..
            }),
            _,
        ) if field.is_part() => {
            quote!(__bdsp::serde::flattened(&__parts, |__part| #path(__part), |__none| #path(__none))?)
        }
        (_, Some(decoder)) => {
            let missing = missing_with(field);
            quote!(__parts.part_with(#decoder, || #missing)?)
        }
        (_, None) => quote_spanned!(type_span(field).0=> __parts.part #ty()?),
    }
}
