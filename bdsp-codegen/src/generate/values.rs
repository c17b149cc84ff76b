//! The Rust expression for a value of the model, such as a default.

use bdsp_schema::resolved::{Definition, DefinitionKind, Type, TypeId, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::error::Error;
use super::types::{Context, Place, ident};

type Expression = Result<TokenStream, Error>;

impl Context<'_> {
    /// Whether `value` is simply `Default::default()` of the Rust type.
    pub(super) fn is_rust_default(&self, id: TypeId, value: &Value) -> bool {
        let may_lack_default = |ty: &Type| {
            matches!(
                ty,
                Type::Array(..) | Type::Tuple(_) | Type::Bytes { len: Some(_), .. }
            )
        };
        self.model.is_default(id, value) && !self.built_in(id).is_none_or(may_lack_default)
    }

    pub(super) fn value(&self, id: TypeId, value: &Value, place: Place) -> Expression {
        if let Some(definition) = self.model.definition(id) {
            let value = self.named(definition, value)?;
            return Ok(match self.is_boxed(definition, place) {
                true => quote!(::bdsp_runtime::v1::Box::new(#value)),
                false => value,
            });
        }
        let (ty, arguments) = (&self.model[id], self.arguments(id));
        Ok(match value {
            _ if matches!(ty, Type::Any) => any(value),
            Value::Some(inner) => {
                let inner = self.value(arguments[0], inner, place)?;
                quote!(::core::option::Option::Some(#inner))
            }
            Value::Bytes(bytes) => match (ty, Literal::byte_string(bytes)) {
                (Type::Bytes { len: None, .. }, text) => quote!(#text.to_vec()),
                _ if bytes.iter().all(|&byte| byte == 0) => quote!(::core::array::from_fn(|_| 0)),
                (_, text) => quote!(*#text),
            },
            Value::List(items) if matches!(ty, Type::Tuple(_)) => {
                let name = self.long_tuple(items.len(), place);
                let items = self.values(arguments, items, place)?;
                quote!(#name(#(#items,)*))
            }
            Value::List(items) if matches!(ty, Type::Array(..)) => {
                let items = self.values(arguments.into_iter().cycle(), items, place)?;
                quote!([#(#items),*])
            }
            Value::List(items) => {
                let items = self.values(arguments.into_iter().cycle(), items, place.on_heap())?;
                quote!(::bdsp_runtime::v1::Vec::from([#(#items),*]))
            }
            Value::Repeat(item, _) => {
                let item = self.value(arguments[0], item, place)?;
                quote!(::core::array::from_fn(|_| #item))
            }
            Value::Map(entries) => {
                let parts = entries.iter().flat_map(|(key, value)| [key, value]);
                let parts = self.values(arguments.into_iter().cycle(), parts, place.on_heap())?;
                let pairs = parts.chunks(2).map(|pair| quote!((#(#pair),*)));
                quote!(::bdsp_runtime::v1::BTreeMap::from([#(#pairs),*]))
            }
            Value::Undefined => quote!(()),
            Value::None => quote!(::core::option::Option::None),
            Value::Bool(value) => quote!(#value),
            Value::Integer(number) => integer(*number),
            Value::F32(number) => float("f32", *number),
            Value::F64(number) => float("f64", *number),
            Value::String(text) => quote!(::bdsp_runtime::v1::String::from(#text)),
            Value::DateTime(millis) => {
                let millis = integer((*millis).into());
                quote!(::bdsp_runtime::DateTime::from_millis(#millis))
            }
            Value::Struct(_) | Value::Variant(_) => unreachable!("these are always definitions"),
        })
    }

    fn named(&self, definition: &Definition, value: &Value) -> Expression {
        let (name, place) = (ident(&definition.rust_name), Place::within(definition.id));
        if self.is_extern(definition) {
            return match self.model.is_default(definition.id, value) {
                true => Ok(quote!(<#name as ::core::default::Default>::default())),
                false => Err(Error::Option(format!(
                    "`{}` is an extern type, so no value of it can be built: its only default is `= default`",
                    definition.name
                ))),
            };
        }
        Ok(match (definition.kind, &self.model[definition.id], value) {
            (DefinitionKind::Alias(target), ..) => self.value(target, value, place)?,
            (DefinitionKind::Newtype(inner), ..) => {
                let fields = self.unnamed_fields(inner);
                let values = unnamed_values(fields.len(), value);
                let values = self.values(fields, values, place)?;
                quote!(#name(#(#values),*))
            }
            (DefinitionKind::Own, Type::Struct(record), Value::Struct(values)) => {
                let fields = record.fields.iter().map(|field| ident(&field.rust_name));
                let values = self.values(record.fields.iter().map(|it| it.ty), values, place)?;
                quote!(#name { #(#fields: #values),* })
            }
            (DefinitionKind::Own, Type::Enum(shape), Value::Variant(position)) => {
                let variant = ident(&shape.variants[*position].rust_name);
                quote!(#name::#variant)
            }
            (DefinitionKind::Own, ..) => unreachable!("a value has the form of its type"),
        })
    }

    fn values<'v>(
        &self,
        types: impl IntoIterator<Item = TypeId>,
        values: impl IntoIterator<Item = &'v Value>,
        place: Place,
    ) -> Result<Vec<TokenStream>, Error> {
        let pairs = types.into_iter().zip(values);
        pairs
            .map(|(id, value)| self.value(id, value, place))
            .collect()
    }
}

/// The values of the `count` fields of a tuple struct.
pub(super) fn unnamed_values(count: usize, whole: &Value) -> &[Value] {
    match whole {
        Value::List(items) if count > 1 => items,
        _ => std::slice::from_ref(whole),
    }
}

/// A `bdsp_runtime::Value`.
fn any(value: &Value) -> TokenStream {
    let (variant, inner) = match value {
        Value::Undefined => return quote!(::bdsp_runtime::Value::Undefined),
        Value::Bool(value) => (quote!(Bool), quote!(#value)),
        Value::Integer(number) => (quote!(Integer), integer(*number)),
        Value::F64(number) => (quote!(F64), float("f64", *number)),
        Value::String(text) => (quote!(String), quote!(#text.into())),
        Value::List(items) => {
            let items = items.iter().map(any);
            (quote!(List), quote!([#(#items),*].into()))
        }
        Value::Map(entries) if entries.is_empty() => {
            (quote!(Dict), quote!(::bdsp_runtime::Dict::new()))
        }
        Value::Map(entries) => {
            let keys = entries.iter().map(|(key, _)| any_key(key));
            let values = entries.iter().map(|(_, value)| any(value));
            (
                quote!(Dict),
                quote!(::bdsp_runtime::Dict::from_iter([#((#keys, #values)),*])),
            )
        }
        Value::None
        | Value::Some(_)
        | Value::F32(_)
        | Value::Bytes(_)
        | Value::DateTime(_)
        | Value::Repeat(..)
        | Value::Struct(_)
        | Value::Variant(_) => {
            unreachable!("no literal gives these in an `any`")
        }
    };
    quote!(::bdsp_runtime::Value::#variant(#inner))
}

/// The text of a key of a dictionary in an `any`.
pub(super) fn any_key(key: &Value) -> &str {
    let Value::String(text) = key else {
        unreachable!("the keys in an `any` are strings")
    };
    text
}

pub(super) fn integer(number: i128) -> TokenStream {
    Literal::i128_unsuffixed(number).into_token_stream()
}

fn float(ty: &str, number: impl Into<f64> + Copy + std::fmt::Debug) -> TokenStream {
    let text = match number.into() {
        f64::INFINITY => format!("{ty}::INFINITY"),
        f64::NEG_INFINITY => format!("{ty}::NEG_INFINITY"),
        wide if wide.is_nan() => format!("{ty}::NAN"),
        _ => format!("{number:?}"),
    };
    text.parse().expect("a number or a path")
}
