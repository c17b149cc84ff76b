//! The Rust expression for a value of the model, such as a default.

use std::fmt::Debug;

use bdsp_schema::resolved::{Definition, Type, TypeId, Value};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::{Context, Place, Shape};
use super::error::Error;
use super::names::ident;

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
        let call = |ty, function, argument: TokenStream| {
            let (ty, function) = (self.names.standard(ty), ident(function));
            quote!(#ty::#function(#argument))
        };
        if let Some(definition) = self.model.definition(id) {
            let value = self.named(definition, value, place.inside(definition))?;
            return Ok(match self.is_boxed(definition, place) {
                true => call("Box", "new", value),
                false => value,
            });
        }
        let (ty, parts) = (&self.model[id], self.parts(id));
        Ok(match value {
            _ if matches!(ty, Type::Any) => any(value),
            Value::Undefined => quote!(()),
            Value::None => quote!(::core::option::Option::None),
            Value::Some(inner) => {
                let inner = self.value(parts[0], inner, place)?;
                quote!(::core::option::Option::Some(#inner))
            }
            Value::Bool(value) => quote!(#value),
            Value::Integer(number) => integer(*number),
            Value::F32(number) => float("f32", *number),
            Value::F64(number) => float("f64", *number),
            Value::DateTime(millis) => datetime(*millis),
            Value::String(text) if self.borrows(id, place) => quote!(#text),
            Value::String(text) if text.is_empty() => call("String", "new", quote!()),
            Value::String(text) => call("String", "from", quote!(#text)),
            Value::Bytes(bytes) => match (ty, Literal::byte_string(bytes)) {
                (_, text) if self.borrows(id, place) => quote!(#text.as_slice()),
                (Type::Bytes { len: None, .. }, text) => quote!(#text.to_vec()),
                _ if bytes.iter().all(|&byte| byte == 0) => {
                    let len = Literal::usize_unsuffixed(bytes.len());
                    quote!([0; #len])
                }
                (_, text) => quote!(*#text),
            },
            Value::List(items) if matches!(ty, Type::Tuple(_)) => {
                let name = self.long_tuple(items.len(), place);
                let items = self.values(parts, items, place)?;
                quote!(#name(#(#items,)*))
            }
            Value::List(items) if matches!(ty, Type::Array(..)) => {
                let items = self.values(parts.into_iter().cycle(), items, place)?;
                quote!([#(#items),*])
            }
            Value::List(items) => {
                let items = self.values(parts.into_iter().cycle(), items, place.on_heap())?;
                let collection = match ty {
                    Type::Set(_) => "BTreeSet",
                    _ => "Vec",
                };
                call(collection, "from", quote!([#(#items),*]))
            }
            Value::Repeat(item, _) => {
                let item = self.value(parts[0], item, place)?;
                quote!(::core::array::from_fn(|_| #item))
            }
            Value::Map(entries) => {
                let values = entries.iter().flat_map(|(key, value)| [key, value]);
                let values = self.values(parts.into_iter().cycle(), values, place.on_heap())?;
                let pairs = values.chunks(2).map(|pair| quote!((#(#pair),*)));
                call("BTreeMap", "from", quote!([#(#pairs),*]))
            }
            Value::Struct(_) | Value::Variant(_) => unreachable!("these are always definitions"),
        })
    }

    fn named(&self, definition: &Definition, value: &Value, place: Place) -> Expression {
        let name = self.path(definition, place);
        Ok(match (self.shape(definition), value) {
            (Shape::Extern, _) if self.model.is_default(definition.id, value) => {
                quote!(<#name as ::core::default::Default>::default())
            }
            (Shape::Extern, _) => {
                return Err(Error::Option(format!(
                    "`{}` is an extern type, so no value of it can be built: its only default is `= default`",
                    definition.name
                )));
            }
            (Shape::Alias(target), _) => self.value(target, value, place)?,
            (Shape::TupleStruct(fields), _) => {
                let values = unnamed_values(fields.len(), value);
                let values = self.values(fields, values, place)?;
                quote!(#name(#(#values),*))
            }
            (Shape::Struct(record), Value::Struct(values)) => {
                let fields = record.fields.iter().map(|field| ident(&field.rust_name));
                let values = self.values(self.parts(definition.id), values, place)?;
                quote!(#name { #(#fields: #values),* })
            }
            (Shape::Enum(shape), Value::Variant(position)) => {
                let variant = ident(&shape.variants[*position].rust_name);
                quote!(#name::#variant)
            }
            (Shape::Struct(_) | Shape::Enum(_), _) => {
                unreachable!("a value has the form of its type")
            }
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

pub(super) fn datetime(millis: i64) -> TokenStream {
    let millis = integer(millis.into());
    quote!(::bdsp_runtime::DateTime::from_millis(#millis))
}

/// A literal, with its digits in groups of three if it has over four.
pub(super) fn integer(number: i128) -> TokenStream {
    let mut text = number.unsigned_abs().to_string();
    if text.len() > 4 {
        (1..text.len() - 2)
            .rev()
            .step_by(3)
            .for_each(|index| text.insert(index, '_'));
    }
    let sign = if number < 0 { "-" } else { "" };
    format!("{sign}{text}").parse().expect("a number")
}

pub(super) fn float(ty: &str, number: impl Into<f64> + Copy + Debug) -> TokenStream {
    let text = match number.into() {
        f64::INFINITY => format!("{ty}::INFINITY"),
        f64::NEG_INFINITY => format!("{ty}::NEG_INFINITY"),
        wide if wide.is_nan() => format!("{ty}::NAN"),
        _ => format!("{number:?}"),
    };
    text.parse().expect("a number or a path")
}
