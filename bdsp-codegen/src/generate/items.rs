//! From definitions to Rust items, with the `#[bdsp(…)]` attributes that a person would write.

use std::collections::BTreeSet;

use bdsp_schema::resolved::{
    Definition, Enum, Field, Keep, Layout, Missing, Payload, Record, Role, Tagging, Type, TypeId,
    Unknown, Value, Variant,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, parse_quote};

use super::code::Code;
use super::context::{Context, Ownership, Place, Shape};
use super::defaults::Defaults;
use super::docs;
use super::error::Error;
use super::extras::Extras;
use super::helpers::Helpers;
use super::names::{ident, wire_names};
use super::serde::{Gaps, Serde};
use super::values::integer;
use crate::derive;

/// What the items of one schema share.
pub(super) struct Generator<'a> {
    context: &'a Context<'a>,
    defaults: Option<Defaults<'a>>,
    serde_gaps: Option<Gaps<'a>>,
}

impl<'a> Generator<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            defaults: (context.settings.schema_defaults).then(|| Defaults::new(context)),
            serde_gaps: context.settings.serde.then(|| Gaps::new(context)),
        }
    }

    /// Adds the type for a definition to `code`, and its borrowed type if it has one.
    pub(super) fn generate(&self, definition: &Definition, code: &mut Code) -> Result<(), Error> {
        let context = self.context;
        let owned = Item::new(self, definition, Ownership::Owned)?;
        owned.define(code)?;
        owned.define_long_tuples(code)?;
        if context.borrows(definition.id, Place::new(definition, Ownership::Borrowed)) {
            let borrowed = Item::new(self, definition, Ownership::Borrowed)?;
            borrowed.define(code)?;
            if let Some(conversion) = context.owned_from_borrowed(definition) {
                code.add_impls(&borrowed.on_impls(), conversion)?;
            }
        }
        Ok(())
    }
}

/// One type on its way to Rust.
struct Item<'a> {
    context: &'a Context<'a>,
    definition: &'a Definition,
    place: Place,
    name: Ident,
    extras: Extras,
    omit_none: bool,
    /// The impl of `Default` that follows the schema.
    default: Option<TokenStream>,
    serde: Option<Serde<'a>>,
    /// Set if any type is deprecated, as this one's code may mention it.
    allow_deprecated: Option<TokenStream>,
}

impl<'a> Item<'a> {
    fn new(
        generator: &'a Generator<'a>,
        definition: &'a Definition,
        ownership: Ownership,
    ) -> Result<Self, Error> {
        let context = generator.context;
        let (settings, place) = (context.settings, Place::new(definition, ownership));
        let name = context.name(definition, place);
        let mut given = match ownership {
            Ownership::Owned => settings.extras(&definition.name)?,
            Ownership::Borrowed => settings.borrowed_extras(&definition.name, &name.to_string())?,
        };
        let default = (generator.defaults.as_ref()).map(|it| it.implement(definition, place));
        let default = default.transpose()?.flatten();
        let serde =
            (generator.serde_gaps.as_ref()).map(|it| Serde::new(context, it, definition, place));
        let serde = serde.transpose()?;
        // These have their impls already.
        given.retain(|it| match ownership {
            _ if it.derives("Default") => default.is_none(),
            _ if it.derives("Serialize") || it.derives("serde::Serialize") => serde.is_none(),
            Ownership::Owned if it.derives("Deserialize") || it.derives("serde::Deserialize") => {
                serde.is_none()
            }
            Ownership::Owned | Ownership::Borrowed => true,
        });
        let mut derives = vec!["Debug", "Clone", "PartialEq"];
        if let Shape::Enum(shape) = context.shape(definition)
            && shape.variants.iter().all(|it| it.payload.is_unit())
        {
            derives.insert(2, "Copy");
        }
        if context.is_key(definition) {
            derives.extend(["Eq", "PartialOrd", "Ord", "Hash"]);
        }
        Ok(Self {
            context,
            definition,
            place,
            name,
            extras: Extras::new(&derives, given),
            omit_none: omits_none(context, &context.shape(definition).records()),
            default,
            serde,
            allow_deprecated: settings.deprecates()?.then(|| quote!(#[allow(deprecated)])),
        })
    }

    fn define(&self, code: &mut Code) -> Result<(), Error> {
        let (context, name) = (self.context, &self.name);
        let lifetime = context.lifetime(self.definition.id, self.place);
        let shape = context.shape(self.definition);
        let records = shape.records();
        let mut helpers = Helpers::new(context, name, self.place);
        let mut options = Vec::from_iter(
            records
                .first()
                .into_iter()
                .flat_map(|it| record_options(it)),
        );
        options.extend(self.omit_none.then(|| quote!(omit_none)));
        let item = match shape {
            Shape::Extern => {
                let ty = context.settings.extern_type(&self.definition.name)?;
                return self.define_alias(&quote!(#ty), code);
            }
            Shape::Alias(target) => {
                return self.define_alias(&context.ty(target, self.place), code);
            }
            Shape::TupleStruct(fields) => {
                let fields = self.unnamed_fields(fields, &quote!(pub))?;
                quote!(pub struct #name #lifetime(#(#fields),*);)
            }
            Shape::Struct(record) => {
                let fields = self.fields(record, &quote!(pub), &mut helpers)?;
                quote!(pub struct #name #lifetime { #fields })
            }
            Shape::Enum(shape) => {
                options.extend(tagging_option(&shape.tagging));
                if records.is_empty() && shape.unknown == Unknown::Deny {
                    options.push(quote!(deny_unknown_fields));
                }
                let (repr, variants) = (self.repr(shape), self.variants(shape, &mut helpers)?);
                quote!(#repr pub enum #name #lifetime { #variants })
            }
        };
        let options = bdsp(&options);
        let serde = self.serde.as_ref().map(Serde::on_type);
        self.implement(&self.docs(), serde, &quote!(#options #item), code)?;
        let helpers = helpers.into_items().into_iter();
        let (default, serde) = (&self.default, self.serde.as_ref().map(|it| it.impls(name)));
        let impls = quote!(#(impl #lifetime #name #lifetime { #helpers })* #default #serde);
        code.add_impls(&self.on_impls(), impls)
    }

    fn docs(&self) -> TokenStream {
        let (own, owned_name) = (&self.definition.docs, &self.definition.rust_name);
        docs::attributes(&match self.place.ownership {
            Ownership::Owned => own.clone(),
            Ownership::Borrowed => format!("`{owned_name}`, with its strings and bytes borrowed."),
        })
    }

    fn define_alias(&self, ty: &TokenStream, code: &mut Code) -> Result<(), Error> {
        let (docs, name, id) = (self.docs(), &self.name, self.definition.id);
        let conditions = self.context.conditions_of(id)?;
        let lifetime = self.context.lifetime(id, self.place);
        code.add_type(quote!(#docs #conditions pub type #name #lifetime = #ty;));
        Ok(())
    }

    fn define_long_tuples(&self, code: &mut Code) -> Result<(), Error> {
        let (context, model) = (self.context, &self.context.model);
        let lengths: BTreeSet<_> = (context.written_in(self.definition).into_iter())
            .filter(|&id| model.definition(id).is_none() && matches!(model[id], Type::Tuple(_)))
            .map(|id| context.parts(id).len())
            .collect();
        for len in lengths {
            if let Some(name) = context.long_tuple(len, self.place) {
                let parameters = Vec::from_iter((0..len).map(|index| format_ident!("T{index}")));
                let item = quote!(pub struct #name<#(#parameters),*>(#(pub #parameters),*););
                let serde = self.serde.as_ref().map(|_| Serde::on_long_tuple());
                self.implement(&TokenStream::new(), serde, &item, code)?;
            }
        }
        Ok(())
    }

    /// Adds a struct or an enum without its `#[bdsp(…)]`, and the impls that the derive gives it.
    fn implement(
        &self,
        docs: &TokenStream,
        serde: Option<TokenStream>,
        item: &TokenStream,
        code: &mut Code,
    ) -> Result<(), Error> {
        let (derives, attributes) = self.extras.on_type();
        let allow = &self.allow_deprecated;
        let input: DeriveInput = parse_quote!(#docs #derives #serde #attributes #allow #item);
        // With no derive on the item, the compiler would not know `#[bdsp(…)]`.
        let mut printed = input.clone();
        strip_attributes(&mut printed, "bdsp");
        code.add_type(quote!(#printed));
        let impls =
            derive::try_bdsp(&input).map_err(|error| Error::in_type(&input.ident, error))?;
        let on_impls = self.on_impls();
        code.add_impls(&on_impls, impls)?;
        let always = self.context.settings.bdsp_schema.then(TokenStream::new);
        if let Some(cfgs) = always.or_else(|| self.extras.on_schema_impl()) {
            code.add_impls(
                &quote!(#cfgs #on_impls),
                derive::bdsp_schema(&input, &derive::Invocation::OUTSIDE),
            )?;
        }
        Ok(())
    }

    fn on_impls(&self) -> TokenStream {
        let (extras, allow) = (self.extras.on_impls(), &self.allow_deprecated);
        quote!(#extras #allow)
    }

    fn unnamed_fields(
        &self,
        ids: Vec<TypeId>,
        visibility: &TokenStream,
    ) -> Result<Vec<TokenStream>, Error> {
        let field = |id| {
            let serde = self.serde.as_ref().map(|it| it.on_unnamed_field(id));
            let (serde, ty) = (serde.transpose()?, self.context.ty(id, self.place));
            Ok(quote!(#serde #visibility #ty))
        };
        ids.into_iter().map(field).collect()
    }

    fn fields(
        &self,
        record: &Record,
        visibility: &TokenStream,
        helpers: &mut Helpers<'_>,
    ) -> Result<TokenStream, Error> {
        let field = |field: &Field| {
            let key = &field.key;
            let mut options = match (field.role, record.layout) {
                (Role::Keyed, Layout::Dict) => wire_names(&field.rust_name, key, &field.aliases),
                (Role::Keyed, Layout::List) => vec![quote!(__label = #key)],
                (Role::Flatten, _) => vec![quote!(flatten)],
                (Role::Rest, _) => vec![quote!(rest)],
            };
            options.extend(self.default_option(field)?);
            options.extend(
                self.skip_if(field, helpers)
                    .map(|path| quote!(skip_if = #path)),
            );
            let serde = self.serde.as_ref().map(|it| it.on_field(field, helpers));
            let serde = serde.transpose()?;
            let (docs, options) = (docs::attributes(&field.docs), bdsp(&options));
            let (name, ty) = (
                ident(&field.rust_name),
                self.context.ty(field.ty, self.place),
            );
            Ok(quote!(#docs #options #serde #visibility #name: #ty,))
        };
        record.fields.iter().map(field).collect()
    }

    fn skip_if(&self, field: &Field, helpers: &mut Helpers<'_>) -> Option<String> {
        let none_is_left_out = field.present != field.ty
            || self.omit_none && field.missing.value() == Some(&Value::None);
        let values = field.omitted.iter();
        let values = Vec::from_iter(values.filter(|&it| !(none_is_left_out && *it == Value::None)));
        helpers.is_one_of(field, &values)
    }

    fn default_option(&self, field: &Field) -> Result<Option<TokenStream>, Error> {
        let value = match &field.missing {
            Missing::Required | Missing::None => return Ok(None),
            Missing::Default(value) => value,
        };
        if self.context.is_rust_default(field.ty, value) {
            return Ok(Some(quote!(default)));
        }
        let expression = self.context.value(field.ty, value, self.place)?;
        let is_literal = matches!(
            (value, self.context.built_in(field.ty)),
            (Value::String(_), Some(Type::String))
        );
        Ok(Some(
            match is_literal && self.place.ownership == Ownership::Borrowed {
                // The derive would take a string alone for the name of a function.
                true => quote!(default = ::core::convert::identity(#expression)),
                false => quote!(default = #expression),
            },
        ))
    }

    /// Without a `repr`, discriminants are `isize`, which may be only 32 bits wide.
    fn repr(&self, shape: &Enum) -> Option<TokenStream> {
        let numbers = || shape.variants.iter().map(|variant| variant.number);
        match numbers().all(|number| i32::try_from(number).is_ok()) {
            true => None,
            false if self.extras.has_integer_repr() => None,
            false if numbers().any(|number| number < 0) => Some(quote!(#[repr(i64)])),
            false => Some(quote!(#[repr(u64)])),
        }
    }

    fn variants(&self, shape: &Enum, helpers: &mut Helpers<'_>) -> Result<TokenStream, Error> {
        let mut default = Some(self.extras.on_default_variant());
        let mut variants = TokenStream::new();
        for variant in &shape.variants {
            variants.extend(docs::attributes(&variant.docs));
            variants.extend(default.take_if(|_| variant.payload.is_unit()));
            variants.extend(self.variant(variant, &shape.tagging, helpers)?);
        }
        Ok(variants)
    }

    fn variant(
        &self,
        variant: &Variant,
        tagging: &Tagging,
        helpers: &mut Helpers<'_>,
    ) -> Result<TokenStream, Error> {
        let (name, number) = (&variant.rust_name, integer(variant.number));
        let (mut options, discriminant) = match tagging {
            Tagging::Untagged => (Vec::new(), None),
            _ if variant.is_untagged => (vec![quote!(untagged)], None),
            Tagging::External | Tagging::Internal(_) | Tagging::Adjacent { .. } => {
                (wire_names(name, &variant.name, &variant.aliases), None)
            }
            Tagging::Repr => (Vec::new(), Some(quote!(= #number))),
        };
        options.extend(matches!(variant.payload, Payload::Other(_)).then(|| quote!(other)));
        let string = self.context.string(self.place);
        let payload = match &variant.payload {
            Payload::Unit | Payload::Other(Keep::Nothing) => TokenStream::new(),
            Payload::Other(Keep::Name) => quote!((#string)),
            Payload::Other(Keep::NameAndPayload) => quote!((#string, ::bdsp_runtime::Value)),
            Payload::Type(id) => {
                let fields =
                    self.unnamed_fields(self.context.unnamed_fields(*id), &TokenStream::new())?;
                quote!((#(#fields),*))
            }
            Payload::Fields(record) => {
                let fields = self.fields(record, &TokenStream::new(), helpers)?;
                quote!({ #fields })
            }
        };
        let (name, options) = (ident(name), bdsp(&options));
        let serde = self
            .serde
            .as_ref()
            .map(|it| it.on_variant(variant, tagging));
        Ok(quote!(#options #serde #name #payload #discriminant,))
    }
}

/// Whether one `omit_none` can stand for a `skip_if` on each optional field.
fn omits_none(context: &Context<'_>, records: &[&Record]) -> bool {
    let mut optional = (records.iter().flat_map(|record| &record.fields))
        .filter(|field| field.role == Role::Keyed && field.present == field.ty)
        .filter(|field| field.missing.value() == Some(&Value::None))
        .peekable();
    optional.peek().is_some()
        && optional.all(|it| it.omitted == [Value::None] && context.built_in(it.ty).is_some())
}

fn record_options(record: &Record) -> impl Iterator<Item = TokenStream> {
    let layout = match record.layout {
        Layout::Dict => None,
        Layout::List => Some(quote!(layout = "list")),
    };
    let unknown = match record.unknown {
        Unknown::Skip => None,
        Unknown::Deny => Some(quote!(deny_unknown_fields)),
    };
    layout.into_iter().chain(unknown)
}

fn tagging_option(tagging: &Tagging) -> Option<TokenStream> {
    match tagging {
        Tagging::External => None,
        Tagging::Internal(key) => Some(quote!(tag = #key)),
        Tagging::Adjacent { tag, content } => Some(quote!(tag = #tag, content = #content)),
        Tagging::Untagged => Some(quote!(untagged)),
        Tagging::Repr => Some(quote!(repr)),
    }
}

fn bdsp(options: &[TokenStream]) -> Option<TokenStream> {
    (!options.is_empty()).then(|| quote!(#[bdsp(#(#options),*)]))
}

/// Removes the attributes called `name` from a type, and from its variants and fields.
fn strip_attributes(input: &mut DeriveInput, name: &str) {
    let strip = |attributes: &mut Vec<Attribute>| {
        attributes.retain(|attribute| !attribute.path().is_ident(name))
    };
    strip(&mut input.attrs);
    match &mut input.data {
        Data::Struct(data) => data
            .fields
            .iter_mut()
            .for_each(|field| strip(&mut field.attrs)),
        Data::Enum(data) => {
            for variant in &mut data.variants {
                strip(&mut variant.attrs);
                variant
                    .fields
                    .iter_mut()
                    .for_each(|field| strip(&mut field.attrs));
            }
        }
        Data::Union(_) => {}
    }
}
