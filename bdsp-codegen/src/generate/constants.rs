//! From a schema's constants to Rust's.

use bdsp_schema::resolved::{Constant, Type, TypeId, Value};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::{Context, Place, Shape};
use super::docs;
use super::error::Error;
use super::names::ident;

impl Context<'_> {
    pub(super) fn constant(&self, constant: &Constant) -> Result<TokenStream, Error> {
        let (id, place) = (constant.ty, Place::of_constant(constant.ty));
        if let Some(name) = self.extern_type_in(id) {
            return Err(Error::Option(format!(
                "`{name}` is an extern type, so the constant `{}` cannot be built",
                constant.name
            )));
        }
        let (ty, value) = match (&constant.value, &self.model[id]) {
            (Value::String(text), _) => (quote!(&str), quote!(#text)),
            (Value::Bytes(bytes), Type::Bytes { len: None, .. }) => {
                let bytes = Literal::byte_string(bytes);
                (quote!(&[u8]), quote!(#bytes))
            }
            (value, _) => (self.ty(id, place), self.value(id, value, place)?),
        };
        let (docs, name) = (docs::attributes(&constant.docs), ident(&constant.rust_name));
        let conditions = self.conditions_of(id)?;
        Ok(quote!(#docs #conditions pub const #name: #ty = #value;))
    }

    /// The name of the extern type that `id` is, or wraps.
    fn extern_type_in(&self, id: TypeId) -> Option<&str> {
        let definition = self.model.definition(id)?;
        match self.shape(definition) {
            Shape::Extern => Some(&definition.name),
            Shape::Alias(inner) => self.extern_type_in(inner),
            Shape::TupleStruct(fields) => self.extern_type_in(fields[0]),
            Shape::Struct(_) | Shape::Enum(_) => None,
        }
    }
}
