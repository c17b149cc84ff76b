//! The Rust expression for a default. The schema's checks have made sure that it fits, and ends.

use bdsp_schema::{Definition, Field, Integer, Literal, Shape, Type};
use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;

use super::Error;
use super::types::{Context, Place, ident, unnamed_fields};

type Expression = Result<TokenStream, Error>;

impl Context<'_> {
    /// Whether `literal` is simply `Default::default()` of the Rust type.
    pub(super) fn is_rust_default(&self, ty: &Type, literal: &Literal) -> bool {
        *literal == Literal::Default
            && !matches!(
                self.schema.unalias(ty),
                Type::Named(_) | Type::Array(..) | Type::Tuple(_)
            )
    }

    pub(super) fn value(&self, ty: &Type, literal: &Literal, place: Place) -> Expression {
        Ok(match (ty, literal) {
            (Type::Named(name), _) => {
                let (target, definition) = self.lookup(name);
                let value = self.named(definition, literal, Place::within(target))?;
                if self.is_boxed(target, place) {
                    quote!(::bdsp_runtime::v1::Box::new(#value))
                } else {
                    value
                }
            }
            (Type::Optional(_), Literal::None | Literal::Default) => {
                quote!(::core::option::Option::None)
            }
            (Type::Optional(inner), _) => {
                let inner = self.value(inner, literal, place)?;
                quote!(::core::option::Option::Some(#inner))
            }
            (Type::Tuple(types), _) => {
                let (name, items) = (
                    self.long_tuple(types.len(), place),
                    self.items(types, literal, place)?,
                );
                quote!(#name(#(#items,)*))
            }
            (Type::Array(item, _), Literal::Default) => {
                let item = self.value(item, literal, place)?;
                quote!(::core::array::from_fn(|_| #item))
            }
            (Type::Array(item, _), Literal::List(items)) => self.array(item, items, place)?,
            (Type::List(item), Literal::List(items)) => {
                vec(&self.array(item, items, place.on_heap())?)
            }
            (Type::Bytes, Literal::List(items)) => {
                vec(&self.array(&Type::Integer(Integer::U8), items, place)?)
            }
            (Type::Map(key, value), Literal::Dict(entries)) => {
                let entries = self.entries(key, value, entries, place.on_heap())?;
                quote!(::bdsp_runtime::v1::BTreeMap::from(#entries))
            }
            (Type::Any, _) => self.any(literal, place)?,
            _ => scalar(ty, literal),
        })
    }

    fn named(&self, definition: &Definition, literal: &Literal, place: Place) -> Expression {
        let name = ident(&definition.rust_ident());
        if self.settings.is_extern(&definition.name) {
            return match literal {
                Literal::Default => Ok(quote!(::core::default::Default::default())),
                _ => Err(Error::Option(format!(
                    "`{}` is an extern type, so `{literal}` cannot be built: its only default is `= default`",
                    definition.name
                ))),
            };
        }
        Ok(match &definition.shape {
            Shape::Newtype(ty) => {
                let items = match unnamed_fields(ty) {
                    [only] => vec![self.value(only, literal, place)?],
                    types => self.items(types, literal, place)?,
                };
                quote!(#name(#(#items),*))
            }
            Shape::Struct(shape) => {
                let fields = shape
                    .fields
                    .iter()
                    .map(|field| self.field(field, literal, place));
                let fields = fields.collect::<Result<Vec<_>, _>>()?;
                quote!(#name { #(#fields),* })
            }
            Shape::Enum(shape) => {
                let mut variants = shape.unit_variants();
                let variant = match literal {
                    Literal::Variant(chosen) => variants.find(|variant| variant.name == *chosen),
                    _ => variants.next(),
                };
                let variant = ident(
                    &variant
                        .expect("a checked default names a unit variant")
                        .rust_ident(),
                );
                quote!(#name::#variant)
            }
            Shape::Alias(ty) => self.value(ty, literal, place)?,
            _ => unreachable!("the generator knows every shape"),
        })
    }

    /// `name: value`, for one field of the struct that `whole` describes.
    fn field(&self, field: &Field, whole: &Literal, place: Place) -> Expression {
        let given = match whole {
            Literal::Dict(entries) => entries
                .iter()
                .find(|(key, _)| *key == field.key)
                .map(|(_, value)| value),
            _ => None,
        };
        let literal = given
            .or(field.default.as_ref())
            .unwrap_or(&Literal::Default);
        let (name, value) = (
            ident(&field.rust_ident()),
            self.value(&field.ty, literal, place)?,
        );
        Ok(quote!(#name: #value))
    }

    /// The items of the tuple that `whole` describes.
    fn items(
        &self,
        types: &[Type],
        whole: &Literal,
        place: Place,
    ) -> Result<Vec<TokenStream>, Error> {
        let item = |(index, ty)| match whole {
            Literal::List(items) => self.value(ty, &items[index], place),
            _ => self.value(ty, whole, place),
        };
        types.iter().enumerate().map(item).collect()
    }

    fn array(&self, ty: &Type, items: &[Literal], place: Place) -> Expression {
        let items = items
            .iter()
            .map(|item| self.value(ty, item, place))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(quote!([#(#items),*]))
    }

    /// An array of pairs.
    fn entries(
        &self,
        key_type: &Type,
        value_type: &Type,
        entries: &[(String, Literal)],
        place: Place,
    ) -> Expression {
        let pair = |(key, value): &(String, Literal)| {
            let key = self.value(key_type, &self.schema.key_literal(key_type, key), place)?;
            self.value(value_type, value, place)
                .map(|value| quote!((#key, #value)))
        };
        let pairs = entries.iter().map(pair).collect::<Result<Vec<_>, _>>()?;
        Ok(quote!([#(#pairs),*]))
    }

    fn any(&self, literal: &Literal, place: Place) -> Expression {
        let (variant, inner) = match literal {
            Literal::Bool(_) => (quote!(Bool), scalar(&Type::Bool, literal)),
            Literal::Integer(_) => (
                quote!(Integer),
                scalar(&Type::Integer(Integer::I128), literal),
            ),
            Literal::Float(_) => (quote!(F64), scalar(&Type::F64, literal)),
            Literal::String(_) => (quote!(String), scalar(&Type::String, literal)),
            Literal::List(items) => (quote!(List), vec(&self.array(&Type::Any, items, place)?)),
            Literal::Dict(entries) if entries.is_empty() => {
                (quote!(Dict), quote!(::bdsp_runtime::Dict::new()))
            }
            Literal::Dict(entries) => {
                let entries = self.entries(&Type::String, &Type::Any, entries, place)?;
                (
                    quote!(Dict),
                    quote!(::core::iter::FromIterator::from_iter(#entries)),
                )
            }
            _ => return Ok(quote!(::bdsp_runtime::Value::Undefined)),
        };
        Ok(quote!(::bdsp_runtime::Value::#variant(#inner)))
    }
}

fn vec(array: &TokenStream) -> TokenStream {
    quote!(::bdsp_runtime::v1::Vec::from(#array))
}

fn scalar(ty: &Type, literal: &Literal) -> TokenStream {
    match (ty, literal) {
        (Type::F32 | Type::F64, &Literal::Integer(number)) => float(ty, number as f64),
        (_, &Literal::Float(number)) => float(ty, number),
        (Type::DateTime, Literal::Integer(_)) => {
            let millis = scalar(&Type::Integer(Integer::I64), literal);
            quote!(::bdsp_runtime::DateTime::from_millis(#millis))
        }
        (_, &Literal::Integer(number)) => {
            let number = Token::i128_unsuffixed(number);
            quote!(#number)
        }
        (_, Literal::Bool(value)) => quote!(#value),
        (Type::Bytes, Literal::String(text)) => {
            let bytes = Token::byte_string(text.as_bytes());
            quote!(#bytes.to_vec())
        }
        (_, Literal::String(text)) => quote!(::bdsp_runtime::v1::String::from(#text)),
        _ => quote!(::core::default::Default::default()),
    }
}

fn float(ty: &Type, number: f64) -> TokenStream {
    if number.is_finite() {
        let number = if *ty == Type::F32 {
            Token::f32_unsuffixed(number as f32)
        } else {
            Token::f64_unsuffixed(number)
        };
        return quote!(#number);
    }
    let ty = ident(&ty.to_string());
    match number {
        f64::INFINITY => quote!(#ty::INFINITY),
        f64::NEG_INFINITY => quote!(#ty::NEG_INFINITY),
        _ => quote!(#ty::NAN),
    }
}
