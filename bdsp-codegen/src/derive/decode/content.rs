//! Reading the fields of one struct or variant.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use crate::derive::attr::{DefaultValue, value_of};
use crate::derive::model::{Field, Fields, Form, Item, Role, Variant};
use crate::derive::spelling::{owns_nothing, static_cows};
use crate::derive::tokens::{binding, probe, type_span, wire_strings};

/// The function that reads a field of this `form`, if it is not its type's own.
pub(super) fn decoder(field: &Field<'_>, form: Form) -> Option<TokenStream> {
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

    fn denies_unknown(&self) -> bool {
        self.item.attrs.deny_unknown_fields.is_some()
    }

    /// Statements that read `__input` and end in a `Result<Self>`.
    pub(super) fn read(&self) -> TokenStream {
        let path = &self.path;
        match (self.fields.form, self.tag) {
            (Form::Newtype, Some(_)) => {
                let payload = part(&self.fields.all[0]);
                self.record(
                    self.keys(),
                    Parts::Some,
                    Output::Value(quote!(#path(#payload))),
                )
            }
            (Form::Dict, _) | (_, Some(_)) => {
                self.record(self.keys(), self.parts(), Output::Value(self.literal()))
            }
            (Form::Unit, None) => quote!(__input.decode().map(|()| #path)),
            (Form::Newtype, None) => {
                let field = &self.fields.all[0];
                let span = type_span(field).0;
                let own = || quote_spanned!(span=> __bdsp::Decode::decode);
                let decoder = decoder(field, Form::Newtype).unwrap_or_else(own);
                quote_spanned!(span=> #decoder(__input).map(#path))
            }
            (Form::Tuple | Form::List, None) => self.list(Output::Value(self.literal())),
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
            (Form::Newtype, Some(_)) => {
                let payload = quote_spanned!(span=> __parts.part_into(#content)?;);
                self.record(self.keys(), Parts::Some, Output::InPlace(payload))
            }
            (Form::Newtype, None) => {
                quote_spanned!(span=> __bdsp::Decode::decode_into(__input, #content))
            }
            (Form::Tuple | Form::List, None) => self.list(output),
            _ => self.record(self.keys(), self.parts(), output),
        })
    }

    fn is_reused(&self, field: &Field<'_>) -> bool {
        field.role != Role::Skipped
            && decoder(field, self.fields.form).is_none()
            && !owns_nothing(field.ty())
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
        let tag_alone = |tag| quote!(__bdsp::Keys::new(&[#tag]));
        match (self.fields.all.len(), self.tag) {
            (0, None) => quote!(__input.skip().map(|()| #path)),
            (1, None) => quote!(__input.skip().map(|()| #path(#name))),
            (_, None) => quote!(__bdsp::Ok(#path(#name, __input.decode()?))),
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
                Output::Value(quote!(#path(#name, __parts.part()?))),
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
    fn literal(&self) -> TokenStream {
        let (path, fields) = (&self.path, self.in_reading_order());
        let members = fields.iter().map(|field| &field.member);
        let values = fields.iter().map(|field| self.field(field));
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
        let (span, key, place) = (type_span(field).0, self.key(field), place.reference(field));
        match default(self.item, field) {
            _ if field.is_part() => quote_spanned!(span=> __parts.part_into(#place)?),
            Some(Fallback::Value(value)) => {
                quote_spanned!(span=> __record.field_or_into(#key, #place, || #value)?)
            }
            Some(Fallback::Function(default)) => {
                quote_spanned!(span=> __record.field_or_into(#key, #place, #default)?)
            }
            None if self.fields.form == Form::Tuple => {
                quote_spanned!(span=> __record.required_into(#key, #place)?)
            }
            None => quote_spanned!(span=> __record.field_into(#key, #place)?),
        }
    }

    fn field(&self, field: &Field<'_>) -> TokenStream {
        let (span, default, key) = (
            type_span(field).0,
            default(self.item, field),
            self.key(field),
        );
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
pub(in crate::derive) fn default_value(item: &Item<'_>, field: &Field<'_>) -> Option<TokenStream> {
    default(item, field).map(Fallback::value)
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
