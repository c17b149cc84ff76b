//! `Default` as the schema's `= default`: each field's own default, or else zero, empty or none.

use bdsp_schema::resolved::{Definition, Missing, Type, TypeId, Value};
use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, Place, Shape};
use super::error::Error;
use super::names::ident;

pub(super) struct Defaults<'a> {
    context: &'a Context<'a>,
    /// For each type, whether it needs an enum that has no unit variant.
    lacking: Vec<bool>,
    /// For each type, whether it needs an extern type, which may or may not have `Default`.
    uncertain: Vec<bool>,
}

/// The types that must have `Default` for an impl to apply.
type Bounds = Vec<TokenStream>;

impl<'a> Defaults<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let shape = |id| context.model.definition(id).map(|it| context.shape(it));
        let needs = |id| match (shape(id), &context.model[id]) {
            (Some(Shape::Struct(record)), _) => (record.fields.iter())
                .filter(|field| field.missing == Missing::Required)
                .map(|field| field.ty)
                .collect(),
            (Some(Shape::Alias(_) | Shape::TupleStruct(_)), _)
            | (None, Type::Tuple(_) | Type::Array(_, 1..)) => context.parts(id),
            (Some(Shape::Extern | Shape::Enum(_)) | None, _) => Vec::new(),
        };
        let has_no_unit = |id| {
            matches!(shape(id), Some(Shape::Enum(shape))
                if !shape.variants.iter().any(|it| it.payload.is_unit()))
        };
        Self {
            context,
            lacking: context.holders(has_no_unit, needs),
            uncertain: context.holders(|id| matches!(shape(id), Some(Shape::Extern)), needs),
        }
    }

    /// The impl for a struct or an enum that has a default.
    pub(super) fn implement(
        &self,
        definition: &Definition,
        place: Place,
    ) -> Result<Option<TokenStream>, Error> {
        let (context, id, mut bounds) = (self.context, definition.id, Bounds::new());
        if self.lacking[id.index()]
            || matches!(context.shape(definition), Shape::Extern | Shape::Alias(_))
        {
            return Ok(None);
        }
        let value = self.built(definition, &quote!(Self), place, &mut bounds)?;
        let (name, lifetime) = (context.name(definition, place), context.lifetime(id, place));
        // Without the `for`, a bound that does not hold would be an error, and not a missing impl.
        let bounds = (!bounds.is_empty())
            .then(|| quote!(where #(for<'any> #bounds: ::core::default::Default),*));
        Ok(Some(quote! {
            #[automatically_derived]
            impl #lifetime ::core::default::Default for #name #lifetime #bounds {
                fn default() -> Self { #value }
            }
        }))
    }

    /// The default of a definition that is called `name` here, from its parts.
    fn built(
        &self,
        definition: &Definition,
        name: &TokenStream,
        place: Place,
        bounds: &mut Bounds,
    ) -> Result<TokenStream, Error> {
        Ok(match self.context.shape(definition) {
            Shape::Extern => by_trait(),
            Shape::Alias(target) => self.blank(target, place, bounds)?,
            Shape::TupleStruct(fields) => {
                let fields = self.blanks(&fields, place, bounds)?;
                quote!(#name(#(#fields),*))
            }
            Shape::Struct(record) => {
                let mut fields = Vec::new();
                for field in &record.fields {
                    let value = match field.missing.value() {
                        Some(value) => self.context.value(field.ty, value, place)?,
                        None => self.blank(field.ty, place, bounds)?,
                    };
                    let name = ident(&field.rust_name);
                    fields.push(quote!(#name: #value));
                }
                quote!(#name { #(#fields),* })
            }
            Shape::Enum(shape) => {
                let first = shape.variants.iter().find(|it| it.payload.is_unit());
                let first = first.map(|variant| ident(&variant.rust_name));
                quote!(#name::#first)
            }
        })
    }

    fn blank(&self, id: TypeId, place: Place, bounds: &mut Bounds) -> Result<TokenStream, Error> {
        let context = self.context;
        if let Some(definition) = context.model.definition(id) {
            // An extern schema may have been generated with another `Default`, or with none.
            let is_spelled_out = match context.shape(definition) {
                Shape::Extern => false,
                Shape::Alias(_) => true,
                Shape::TupleStruct(_) | Shape::Struct(_) | Shape::Enum(_) => {
                    context.module(definition).is_some()
                }
            };
            if !is_spelled_out {
                bounds.extend(self.uncertain[id.index()].then(|| context.ty(id, place)));
                return Ok(by_trait());
            }
            let name = context.path(definition, place);
            let value = self.built(definition, &name, place.inside(definition), bounds)?;
            return Ok(match context.is_boxed(definition, place) {
                true => quote!(::bdsp_runtime::v1::Box::new(#value)),
                false => value,
            });
        }
        // Rust has no `Default` for long arrays and tuples.
        Ok(match context.model[id] {
            Type::Array(_, 0) => context.value(id, &Value::List(Vec::new()), place)?,
            Type::Array(item, _) | Type::Bytes { item, len: Some(_) } => {
                let item = self.blank(item, place, bounds)?;
                quote!(::core::array::from_fn(|_| #item))
            }
            Type::Tuple(ref items) => {
                let name = context.long_tuple(items.len(), place);
                let items = self.blanks(items, place, bounds)?;
                quote!(#name(#(#items,)*))
            }
            Type::Unit
            | Type::Bool
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::String
            | Type::DateTime
            | Type::Any
            | Type::Bytes { len: None, .. }
            | Type::Optional(_)
            | Type::List(_)
            | Type::Set(_)
            | Type::Map(..) => by_trait(),
            Type::Struct(_) | Type::Enum(_) => unreachable!("these are always definitions"),
        })
    }

    fn blanks(
        &self,
        ids: &[TypeId],
        place: Place,
        bounds: &mut Bounds,
    ) -> Result<Vec<TokenStream>, Error> {
        ids.iter()
            .map(|&id| self.blank(id, place, bounds))
            .collect()
    }
}

fn by_trait() -> TokenStream {
    quote!(::core::default::Default::default())
}
