//! `From<NameRef<'_>> for Name`, which copies what was borrowed.

use bdsp_schema::resolved::{Definition, Enum, Keep, Payload, Record, Type, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::context::{Context, Ownership, Place, Shape};
use super::names::ident;

/// How a borrowed value becomes an owned one.
enum Conversion {
    /// It borrows nothing.
    None,
    Function(TokenStream),
    Expression(TokenStream),
}

impl Context<'_> {
    /// The impl for a struct or an enum that has a borrowed type.
    pub(super) fn owned_from_borrowed(&self, definition: &Definition) -> Option<TokenStream> {
        let place = Place::new(definition, Ownership::Borrowed);
        let (owned, borrowed) = (ident(&definition.rust_name), self.name(definition, place));
        let body = match self.shape(definition) {
            Shape::Extern | Shape::Alias(_) => return None,
            Shape::TupleStruct(fields) => {
                let fields = self.owned_items(&quote!(value), &fields, place);
                quote!(Self(#(#fields),*))
            }
            Shape::Struct(record) => {
                let names = field_names(record);
                let values = (record.fields.iter().zip(&names))
                    .map(|(field, name)| self.owned(&quote!(value.#name), field.ty, place));
                quote!(Self { #(#names: #values),* })
            }
            Shape::Enum(shape) => self.owned_variants(&borrowed, shape, place),
        };
        Some(quote! {
            #[automatically_derived]
            impl ::core::convert::From<#borrowed<'_>> for #owned {
                fn from(value: #borrowed<'_>) -> Self { #body }
            }
        })
    }

    fn owned_variants(&self, borrowed: &Ident, shape: &Enum, place: Place) -> TokenStream {
        let string = self.names.standard("String");
        let bind = |types: Vec<TypeId>| -> (Vec<_>, Vec<_>) {
            let bindings = (0..types.len()).map(|position| format_ident!("v{position}"));
            (bindings.zip(types))
                .map(|(binding, id)| (quote!(#binding), self.owned(&quote!(#binding), id, place)))
                .unzip()
        };
        let arms = shape.variants.iter().map(|variant| {
            let (pattern, value) = match &variant.payload {
                Payload::Unit | Payload::Other(Keep::Nothing) => (quote!(), quote!()),
                Payload::Other(Keep::Name) => (quote!((name)), quote!((#string::from(name)))),
                Payload::Other(Keep::NameAndPayload) => (
                    quote!((name, payload)),
                    quote!((#string::from(name), payload)),
                ),
                Payload::Type(id) => {
                    let (bindings, values) = bind(self.unnamed_fields(*id));
                    (quote!((#(#bindings),*)), quote!((#(#values),*)))
                }
                Payload::Fields(record) => {
                    let names = field_names(record);
                    let (bindings, values) = bind(record.fields.iter().map(|it| it.ty).collect());
                    (
                        quote!({ #(#names: #bindings),* }),
                        quote!({ #(#names: #values),* }),
                    )
                }
            };
            let name = ident(&variant.rust_name);
            quote!(#borrowed::#name #pattern => Self::#name #value,)
        });
        quote!(match value { #(#arms)* })
    }

    /// The owned form of `value`, which is a variable or a field.
    fn owned(&self, value: &TokenStream, id: TypeId, place: Place) -> TokenStream {
        match self.conversion(value, id, place) {
            Conversion::None => value.clone(),
            Conversion::Function(function) => quote!(#function(#value)),
            Conversion::Expression(expression) => expression,
        }
    }

    /// A function or a closure that gives the owned form of its argument.
    fn mapper(&self, id: TypeId, place: Place) -> TokenStream {
        match self.conversion(&quote!(item), id, place) {
            Conversion::None => quote!(|item| item),
            Conversion::Function(function) => function,
            Conversion::Expression(expression) => quote!(|item| #expression),
        }
    }

    fn owned_items(&self, tuple: &TokenStream, types: &[TypeId], place: Place) -> Vec<TokenStream> {
        let positions = (0..types.len()).map(syn::Index::from);
        (positions.zip(types))
            .map(|(position, &id)| self.owned(&quote!(#tuple.#position), id, place))
            .collect()
    }

    fn conversion(&self, value: &TokenStream, id: TypeId, place: Place) -> Conversion {
        let from = |ty: TokenStream| Conversion::Function(quote!(#ty::from));
        if !self.borrows(id, place) {
            return Conversion::None;
        }
        if let Some(definition) = self.model.definition(id) {
            let (name, boxed) = (ident(&definition.rust_name), self.names.standard("Box"));
            return match self.shape(definition) {
                Shape::Alias(target) => self.conversion(value, target, place.inside(definition)),
                _ if self.is_boxed(definition, place) => {
                    Conversion::Expression(quote!(#boxed::new(#name::from(*#value))))
                }
                Shape::Extern | Shape::TupleStruct(_) | Shape::Struct(_) | Shape::Enum(_) => {
                    from(quote!(#name))
                }
            };
        }
        Conversion::Expression(match self.model[id] {
            Type::String => return from(self.names.standard("String")),
            Type::Bytes { .. } => return from(self.names.standard("Vec")),
            Type::Optional(item) | Type::Array(item, _) => {
                let mapper = self.mapper(item, place);
                quote!(#value.map(#mapper))
            }
            Type::List(item) | Type::Set(item) => {
                let mapper = self.mapper(item, place.on_heap());
                quote!(#value.into_iter().map(#mapper).collect())
            }
            Type::Map(key, item) => {
                let key = self.owned(&quote!(key), key, place.on_heap());
                let item = self.owned(&quote!(item), item, place.on_heap());
                quote!(#value.into_iter().map(|(key, item)| (#key, #item)).collect())
            }
            Type::Tuple(ref types) => {
                let name = self.long_tuple(types.len(), place);
                let items = self.owned_items(value, types, place);
                quote!(#name(#(#items,)*))
            }
            Type::Unit
            | Type::Bool
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::DateTime
            | Type::Any => return Conversion::None,
            Type::Struct(_) | Type::Enum(_) => unreachable!("these are always definitions"),
        })
    }
}

fn field_names(record: &Record) -> Vec<Ident> {
    record
        .fields
        .iter()
        .map(|field| ident(&field.rust_name))
        .collect()
}
