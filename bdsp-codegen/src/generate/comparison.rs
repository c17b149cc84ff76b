//! The Rust condition that a field holds a given value, bit for bit.
//!
//! `==` would take `-0.0` for `0.0`, and no NaN for itself. Comparing part by part also builds no
//! value, so it allocates nothing.

use bdsp_schema::resolved::{Definition, Type, TypeId, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::context::{Context, Place, Shape};
use super::names::ident;
use super::values::{any_key, datetime, float, integer, unnamed_values};

/// An expression that reaches a value, perhaps through a reference and a box.
#[derive(Clone)]
pub(super) struct Operand {
    path: TokenStream,
    is_reference: bool,
    is_boxed: bool,
}

impl Operand {
    fn reference(path: TokenStream) -> Self {
        Self {
            path,
            is_reference: true,
            is_boxed: false,
        }
    }

    /// The parameter `value` of the closure that the condition stands in.
    pub(super) fn parameter() -> Self {
        Self::reference(quote!(value))
    }

    /// The field or the item that `access` selects.
    fn part(&self, access: TokenStream) -> Self {
        let path = &self.path;
        Self {
            path: quote!(#path #access),
            is_reference: false,
            is_boxed: false,
        }
    }

    fn position(&self, position: usize) -> Self {
        let position = syn::Index::from(position);
        self.part(quote!(.#position))
    }

    fn dereferenced(&self) -> TokenStream {
        let pointers = usize::from(self.is_reference) + usize::from(self.is_boxed);
        let (stars, path) = (vec![quote!(*); pointers], &self.path);
        quote!(#(#stars)* #path)
    }

    fn has_len(&self, len: usize) -> TokenStream {
        match (&self.path, Literal::usize_unsuffixed(len)) {
            (path, _) if len == 0 => quote!(#path.is_empty()),
            (path, len) => quote!(#path.len() == #len),
        }
    }
}

impl Context<'_> {
    /// The condition that `operand`, whose type is `id`, is `value`.
    pub(super) fn is_value(
        &self,
        operand: &Operand,
        id: TypeId,
        value: &Value,
        place: Place,
    ) -> TokenStream {
        all(self.conditions(operand, id, value, place))
    }

    fn conditions(
        &self,
        operand: &Operand,
        id: TypeId,
        value: &Value,
        place: Place,
    ) -> Vec<TokenStream> {
        if let Some(definition) = self.model.definition(id) {
            let mut operand = operand.clone();
            operand.is_boxed = self.is_boxed(definition, place);
            return self.named_conditions(&operand, definition, value, place.inside(definition));
        }
        let (ty, parts) = (&self.model[id], self.parts(id));
        let (path, whole, parameter) =
            (&operand.path, operand.dereferenced(), Operand::parameter());
        vec![match value {
            _ if matches!(ty, Type::Any) => is_any(operand, value),
            Value::Undefined => return Vec::new(),
            Value::None => quote!(#path.is_none()),
            Value::Some(inner) => match self.conditions(&parameter, parts[0], inner, place) {
                inner if inner.is_empty() => quote!(#path.is_some()),
                inner => {
                    let inner = all(inner);
                    quote!(#path.as_ref().is_some_and(|value| #inner))
                }
            },
            Value::Bool(true) => whole,
            Value::Bool(false) => quote!(!#whole),
            Value::Integer(number) => equals(whole, integer(*number)),
            Value::F32(number) => has_bits(path, "f32", float("f32", *number)),
            Value::F64(number) => has_bits(path, "f64", float("f64", *number)),
            Value::DateTime(millis) => equals(whole, datetime(*millis)),
            Value::String(text) if text.is_empty() => operand.has_len(0),
            Value::String(text) => equals(whole, text),
            Value::Bytes(bytes) if bytes.is_empty() => operand.has_len(0),
            Value::Bytes(bytes) => {
                let bytes = Literal::byte_string(bytes);
                quote!(#whole == *#bytes)
            }
            Value::List(items) if matches!(ty, Type::Tuple(_)) => {
                return self.tuple_conditions(operand, &parts, items, place);
            }
            Value::List(items) if matches!(ty, Type::Set(_)) => {
                return in_order(operand, items, |value| {
                    let item = Operand::reference(quote!(entry));
                    self.conditions(&item, parts[0], value, place.on_heap())
                });
            }
            Value::List(items) => {
                let place = if matches!(ty, Type::List(_)) {
                    place.on_heap()
                } else {
                    place
                };
                return list(operand, items, |item, value| {
                    self.conditions(item, parts[0], value, place)
                });
            }
            Value::Repeat(item, _) => match self.conditions(&parameter, parts[0], item, place) {
                item if item.is_empty() => return item,
                item => {
                    let item = all(item);
                    quote!(#path.iter().all(|value| #item))
                }
            },
            Value::Map(entries) => {
                return dictionary(operand, entries, |key_operand, key, value| {
                    let key = self.conditions(key_operand, parts[0], key, place.on_heap());
                    [
                        key,
                        self.conditions(&entry_value(), parts[1], value, place.on_heap()),
                    ]
                    .concat()
                });
            }
            Value::Struct(_) | Value::Variant(_) => unreachable!("these are always definitions"),
        }]
    }

    fn named_conditions(
        &self,
        operand: &Operand,
        definition: &Definition,
        value: &Value,
        place: Place,
    ) -> Vec<TokenStream> {
        let (name, whole) = (self.path(definition, place), operand.dereferenced());
        match (self.shape(definition), value) {
            (Shape::Extern, _) => {
                let (path, borrow) = (&operand.path, (!operand.is_reference).then(|| quote!(&)));
                vec![quote!(::bdsp_runtime::v1::is_default::<#name>(#borrow #path))]
            }
            (Shape::Alias(target), _) => self.conditions(operand, target, value, place),
            (Shape::TupleStruct(fields), _) => {
                self.tuple_conditions(operand, &fields, unnamed_values(fields.len(), value), place)
            }
            (Shape::Struct(record), Value::Struct(values)) => (record.fields.iter().zip(values))
                .flat_map(|(field, value)| {
                    let name = ident(&field.rust_name);
                    self.conditions(&operand.part(quote!(.#name)), field.ty, value, place)
                })
                .collect(),
            (Shape::Enum(shape), Value::Variant(position)) => {
                let variant = ident(&shape.variants[*position].rust_name);
                vec![equals(whole, quote!(#name::#variant))]
            }
            (Shape::Struct(_) | Shape::Enum(_), _) => {
                unreachable!("a value has the form of its type")
            }
        }
    }

    fn tuple_conditions(
        &self,
        operand: &Operand,
        types: &[TypeId],
        values: &[Value],
        place: Place,
    ) -> Vec<TokenStream> {
        (types.iter().zip(values).enumerate())
            .flat_map(|(position, (&id, value))| {
                self.conditions(&operand.position(position), id, value, place)
            })
            .collect()
    }
}

/// The condition that a `bdsp_runtime::Value` is `value`.
fn is_any(operand: &Operand, value: &Value) -> TokenStream {
    let (whole, inner) = (operand.dereferenced(), Operand::parameter());
    let (variant, condition) = match value {
        Value::Undefined => {
            return quote!(::core::matches!(#whole, ::bdsp_runtime::Value::Undefined));
        }
        Value::Bool(true) => (quote!(Bool), quote!(*value)),
        Value::Bool(false) => (quote!(Bool), quote!(!*value)),
        Value::Integer(number) => (quote!(Integer), equals(quote!(*value), integer(*number))),
        Value::F64(number) => (
            quote!(F64),
            has_bits(&inner.path, "f64", float("f64", *number)),
        ),
        Value::String(text) => (quote!(String), equals(quote!(value), text)),
        Value::List(items) => (
            quote!(List),
            all(list(&inner, items, |item, value| vec![is_any(item, value)])),
        ),
        Value::Map(entries) => {
            let entry = |key_operand: &Operand, key: &Value, value: &Value| {
                vec![
                    equals(&key_operand.path, any_key(key)),
                    is_any(&entry_value(), value),
                ]
            };
            (quote!(Dict), all(dictionary(&inner, entries, entry)))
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
    quote!(::core::matches!(#whole, ::bdsp_runtime::Value::#variant(ref value) if #condition))
}

fn list(
    operand: &Operand,
    items: &[Value],
    item: impl Fn(&Operand, &Value) -> Vec<TokenStream>,
) -> Vec<TokenStream> {
    let each = items.iter().enumerate().flat_map(|(index, value)| {
        let index = Literal::usize_unsuffixed(index);
        item(&operand.part(quote!([#index])), value)
    });
    [operand.has_len(items.len())]
        .into_iter()
        .chain(each)
        .collect()
}

/// The entries are in the order that the map keeps them in. `entry` is given the key's operand, and
/// finds the value at [`entry_value`].
fn dictionary(
    operand: &Operand,
    entries: &[(Value, Value)],
    entry: impl Fn(&Operand, &Value, &Value) -> Vec<TokenStream>,
) -> Vec<TokenStream> {
    let key_operand = Operand::reference(quote!(entry.0));
    in_order(operand, entries, |(key, value)| {
        entry(&key_operand, key, value)
    })
}

/// For a collection with no index. The conditions on each item call it `entry`.
fn in_order<T>(
    operand: &Operand,
    entries: &[T],
    conditions: impl Fn(&T) -> Vec<TokenStream>,
) -> Vec<TokenStream> {
    let path = &operand.path;
    let each = entries.iter().enumerate().map(|(index, entry)| {
        let condition = all(conditions(entry));
        let step = match Literal::usize_unsuffixed(index) {
            _ if index == 0 => quote!(next()),
            index => quote!(nth(#index)),
        };
        quote!(#path.iter().#step.is_some_and(|entry| #condition))
    });
    [operand.has_len(entries.len())]
        .into_iter()
        .chain(each)
        .collect()
}

fn entry_value() -> Operand {
    Operand::reference(quote!(entry.1))
}

fn equals(left: impl ToTokens, right: impl ToTokens) -> TokenStream {
    quote!(#left == #right)
}

fn has_bits(path: &TokenStream, ty: &str, number: TokenStream) -> TokenStream {
    let ty = ident(ty);
    quote!(#path.to_bits() == #ty::to_bits(#number))
}

/// The conditions joined by `&&`. Many are grouped, since a compiler recurses along a chain.
fn all(conditions: Vec<TokenStream>) -> TokenStream {
    const LONGEST_CHAIN: usize = 32;
    match conditions.len() {
        0 => quote!(true),
        1..=LONGEST_CHAIN => quote!(#(#conditions)&&*),
        _ => all(conditions
            .chunks(LONGEST_CHAIN)
            .map(|chunk| quote!((#(#chunk)&&*)))
            .collect()),
    }
}
