//! Serde's traits for generated types.
//!
//! A type gets serde's derives, with attributes that give the schema's keys, tags and defaults.
//! Where no attribute says what the schema does, `gaps` tells, and the value goes through its own
//! `Encode` and `Decode`.

mod gaps;

use bdsp_schema::resolved::{
    Definition, Enum, Field, Layout, Missing, Payload, Record, Role, Tagging, TypeId, Unknown,
    Variant,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::context::{Context, Ownership, Place, Shape};
use super::error::Error;
use super::helpers::Helpers;
use super::names::{ident, wire_names};
use super::values::integer;
pub(super) use gaps::Gaps;

/// How one type comes by serde's traits.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Derived,
    /// A struct that is written as a list. The derived reader takes one already.
    Positional,
    /// A `@repr` enum.
    Numbered,
    /// Through `Encode` and `Decode`.
    Transcoded,
}

/// Serde's side of one type. A borrowed type is only written, since a format may have no string or
/// bytes to lend.
pub(super) struct Serde<'a> {
    context: &'a Context<'a>,
    gaps: &'a Gaps<'a>,
    definition: &'a Definition,
    place: Place,
    way: Way,
}

impl<'a> Serde<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        gaps: &'a Gaps<'a>,
        definition: &'a Definition,
        place: Place,
    ) -> Result<Self, Error> {
        let way = match context.shape(definition) {
            _ if gaps.transcodes(definition)? => Way::Transcoded,
            Shape::Enum(shape) if shape.tagging == Tagging::Repr => Way::Numbered,
            Shape::Struct(record) if record.layout == Layout::List => Way::Positional,
            Shape::Extern
            | Shape::Alias(_)
            | Shape::TupleStruct(_)
            | Shape::Struct(_)
            | Shape::Enum(_) => Way::Derived,
        };
        Ok(Self {
            context,
            gaps,
            definition,
            place,
            way,
        })
    }

    fn reads(&self) -> bool {
        self.place.ownership == Ownership::Owned
    }

    /// `#[serde(…)]`, if the type has a derive to read it.
    fn attribute(&self, options: &[TokenStream]) -> Option<TokenStream> {
        (!options.is_empty() && self.derives().is_some()).then(|| quote!(#[serde(#(#options),*)]))
    }

    fn derives(&self) -> Option<TokenStream> {
        match (self.way, self.reads()) {
            (Way::Derived, true) => Some(quote!(::serde::Serialize, ::serde::Deserialize)),
            (Way::Derived, false) => Some(quote!(::serde::Serialize)),
            (Way::Positional, true) => Some(quote!(::serde::Deserialize)),
            (Way::Positional, false) | (Way::Numbered | Way::Transcoded, _) => None,
        }
    }

    pub(super) fn on_type(&self) -> TokenStream {
        let deny = |unknown| (unknown == Unknown::Deny).then(|| quote!(deny_unknown_fields));
        let options = match self.context.shape(self.definition) {
            Shape::TupleStruct(fields) if fields.len() == 1 => vec![quote!(transparent)],
            Shape::Extern | Shape::Alias(_) | Shape::TupleStruct(_) => Vec::new(),
            Shape::Struct(record) => Vec::from_iter(deny(record.unknown)),
            Shape::Enum(shape) => {
                let tagging = match &shape.tagging {
                    Tagging::External | Tagging::Repr => None,
                    Tagging::Internal(tag) => Some(quote!(tag = #tag)),
                    Tagging::Adjacent { tag, content } => {
                        Some(quote!(tag = #tag, content = #content))
                    }
                    Tagging::Untagged => Some(quote!(untagged)),
                };
                tagging.into_iter().chain(deny(shape.unknown)).collect()
            }
        };
        let (derives, options) = (self.derives().into_iter(), self.attribute(&options));
        quote!(#(#[derive(#derives)])* #options)
    }

    /// The attribute of the struct that stands in for a long tuple in this type.
    pub(super) fn on_long_tuple() -> TokenStream {
        quote!(#[derive(::serde::Serialize, ::serde::Deserialize)])
    }

    pub(super) fn on_variant(&self, variant: &Variant, tagging: &Tagging) -> Option<TokenStream> {
        let mut options = match (variant.is_untagged, tagging) {
            (true, Tagging::Untagged) => Vec::new(),
            (true, _) => vec![quote!(untagged)],
            (false, _) => wire_names(&variant.rust_name, &variant.name, &variant.aliases),
        };
        options.extend(matches!(variant.payload, Payload::Other(_)).then(|| quote!(other)));
        self.attribute(&options)
    }

    pub(super) fn on_unnamed_field(&self, id: TypeId) -> Result<Option<TokenStream>, Error> {
        Ok(self.attribute(self.with(id)?.as_slice()))
    }

    pub(super) fn on_field(
        &self,
        field: &Field,
        helpers: &mut Helpers<'_>,
    ) -> Result<Option<TokenStream>, Error> {
        if self.derives().is_none() {
            return Ok(None);
        }
        if field.role != Role::Keyed {
            return Ok(self.attribute(&[quote!(flatten)]));
        }
        let mut options = wire_names(&field.rust_name, &field.key, &field.aliases);
        let with = self.with(field.ty)?;
        let is_twice_optional = field.present != field.ty;
        if let Some(value) = field.missing.value().filter(|_| self.reads()) {
            // Serde takes a missing `Option` for none, but only by key and with its own reader.
            let goes_without = field.missing == Missing::None
                && self.context.built_in(field.ty).is_some()
                && (self.way, is_twice_optional, with.is_some()) == (Way::Derived, false, false);
            if !self.context.is_rust_default(field.ty, value) {
                let path = helpers.default(field, value)?;
                options.push(quote!(default = #path));
            } else if !goes_without {
                options.push(quote!(default));
            }
        }
        if is_twice_optional && self.reads() {
            let path = helpers.generic("__deserialize_some", &deserialize_some());
            options.push(quote!(deserialize_with = #path));
        }
        if let Some(path) = helpers.is_one_of(field, &Vec::from_iter(&field.omitted)) {
            let path = self.in_string(&path)?;
            options.push(quote!(skip_serializing_if = #path));
        }
        options.extend(with);
        Ok(self.attribute(&options))
    }

    /// The option for a field whose type lacks serde's traits.
    fn with(&self, id: TypeId) -> Result<Option<TokenStream>, Error> {
        let module = self.in_string("::bdsp_runtime::v1::serde")?;
        Ok(self.gaps.has_long_array(id).then(|| quote!(with = #module)))
    }

    /// A path for a string, where the runtime's own path is not put in later.
    fn in_string(&self, path: &str) -> Result<String, Error> {
        let path = path.replace(' ', "");
        let runtime = self
            .context
            .settings
            .runtime()?
            .to_string()
            .replace(' ', "");
        Ok((path.strip_prefix("::bdsp_runtime")).map_or(path.clone(), |rest| runtime + rest))
    }

    /// The impls that are not derived, for the type called `name`.
    pub(super) fn impls(&self, name: &Ident) -> TokenStream {
        let (write, read) = match (self.way, self.context.shape(self.definition)) {
            (Way::Transcoded, _) => (
                quote!(::bdsp_runtime::v1::serde::serialize(self, serializer)),
                Some(quote!(::bdsp_runtime::v1::serde::deserialize(deserializer))),
            ),
            (Way::Positional, Shape::Struct(record)) => (write_positions(record), None),
            (Way::Numbered, Shape::Enum(shape)) => numbered(name, shape),
            (Way::Derived | Way::Positional | Way::Numbered, _) => return TokenStream::new(),
        };
        let lifetime = self.context.lifetime(self.definition.id, self.place);
        let read = read.filter(|_| self.reads()).into_iter();
        quote! {
            #[automatically_derived]
            impl #lifetime ::serde::Serialize for #name #lifetime {
                fn serialize<__S: ::serde::Serializer>(
                    &self,
                    serializer: __S,
                ) -> ::core::result::Result<__S::Ok, __S::Error> { #write }
            }
            #(
                #[automatically_derived]
                impl<'de> ::serde::Deserialize<'de> for #name {
                    fn deserialize<__D: ::serde::Deserializer<'de>>(
                        deserializer: __D,
                    ) -> ::core::result::Result<Self, __D::Error> { #read }
                }
            )*
        }
    }
}

/// What follows the name of the function that reads a `T??` whose key is there.
fn deserialize_some() -> TokenStream {
    quote! {
        <'de, __D: ::serde::Deserializer<'de>, __T: ::serde::Deserialize<'de>>(
            deserializer: __D,
        ) -> ::core::result::Result<::core::option::Option<__T>, __D::Error> {
            __T::deserialize(deserializer).map(::core::option::Option::Some)
        }
    }
}

fn write_positions(record: &Record) -> TokenStream {
    let len = syn::Index::from(record.fields.len());
    let fields = record.fields.iter().map(|field| ident(&field.rust_name));
    let mutable = (!record.fields.is_empty()).then(|| quote!(mut));
    quote! {
        let #mutable items = serializer.serialize_tuple(#len)?;
        #(::serde::ser::SerializeTuple::serialize_element(&mut items, &self.#fields)?;)*
        ::serde::ser::SerializeTuple::end(items)
    }
}

fn numbered(name: &Ident, shape: &Enum) -> (TokenStream, Option<TokenStream>) {
    let is_signed = shape
        .variants
        .iter()
        .all(|it| i64::try_from(it.number).is_ok());
    let ty = ident(if is_signed { "i64" } else { "u64" });
    let variants = Vec::from_iter(shape.variants.iter().map(|it| ident(&it.rust_name)));
    let numbers = Vec::from_iter(shape.variants.iter().map(|it| integer(it.number)));
    let message = format!("`{name}` has no variant numbered {{number}}");
    let unknown = match shape.other.map(|position| &variants[position]) {
        Some(other) => quote!(_ => ::core::result::Result::Ok(Self::#other)),
        None => quote! {
            number => ::core::result::Result::Err(
                ::serde::de::Error::custom(::core::format_args!(#message))
            )
        },
    };
    let write = quote! {
        let number: #ty = match self { #(Self::#variants => #numbers,)* };
        ::serde::Serialize::serialize(&number, serializer)
    };
    let read = quote! {
        match <#ty as ::serde::Deserialize<'de>>::deserialize(deserializer)? {
            #(#numbers => ::core::result::Result::Ok(Self::#variants),)*
            #unknown,
        }
    };
    (write, Some(read))
}
