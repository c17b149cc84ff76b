//! The functions that attributes name, such as the one that says when to leave out a field.

use bdsp_schema::resolved::{Field, Type, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::comparison::Operand;
use super::context::{Context, Place};
use super::error::Error;
use super::names::{ident, stem};

/// The items of one type's inherent impl. Each method gives the path of a function.
///
/// Most are constants, since lints would object to a function that takes `&u8` or `&String`. Their
/// underscores keep them from being reported as unused.
pub(super) struct Helpers<'a> {
    context: &'a Context<'a>,
    owner: &'a Ident,
    place: Place,
    /// Each item, with its name.
    items: Vec<(Ident, TokenStream)>,
}

impl<'a> Helpers<'a> {
    pub(super) fn new(context: &'a Context<'a>, owner: &'a Ident, place: Place) -> Self {
        Self {
            context,
            owner,
            place,
            items: Vec::new(),
        }
    }

    /// What tells whether `field` holds one of `values`, if there are any.
    pub(super) fn is_one_of(&mut self, field: &Field, values: &[&Value]) -> Option<String> {
        let is_empty = |value| self.context.model.is_default(field.ty, value);
        let standard = |name| self.context.names.standard(name);
        Some(match (values, self.context.built_in(field.ty)) {
            ([], _) => return None,
            ([Value::None], Some(_)) => format!("{}::is_none", standard("Option")),
            ([value], Some(Type::String)) if is_empty(value) => "str::is_empty".to_owned(),
            ([value], Some(Type::List(_) | Type::Bytes { len: None, .. })) if is_empty(value) => {
                "<[_]>::is_empty".to_owned()
            }
            ([value], Some(Type::Set(_))) if is_empty(value) => {
                format!("{}::is_empty", standard("BTreeSet"))
            }
            ([value], Some(Type::Map(..))) if is_empty(value) => {
                format!("{}::is_empty", standard("BTreeMap"))
            }
            _ => self.predicate(field, values),
        })
    }

    fn predicate(&mut self, field: &Field, values: &[&Value]) -> String {
        let is_value = |value: &&Value| {
            self.context
                .is_value(&Operand::parameter(), field.ty, value, self.place)
        };
        let conditions = values.iter().map(is_value);
        let body = quote!(#(#conditions)||*);
        // A type with only one value needs no look at it.
        let parameter = if body.to_string() == "true" {
            quote!(_)
        } else {
            quote!(value)
        };
        let ty = self.context.ty(field.ty, self.place);
        self.constant(
            "IS_DEFAULT",
            field,
            &quote!(fn(&#ty) -> bool = |#parameter| #body),
        )
    }

    /// What gives `value`, for `field`.
    pub(super) fn default(&mut self, field: &Field, value: &Value) -> Result<String, Error> {
        let ty = self.context.ty(field.ty, self.place);
        let value = self.context.value(field.ty, value, self.place)?;
        Ok(self.constant("DEFAULT", field, &quote!(fn() -> #ty = || #value)))
    }

    /// A function that no constant can be. `rest` follows its name.
    pub(super) fn generic(&mut self, name: &str, rest: &TokenStream) -> String {
        self.add(ident(name), |name| quote!(fn #name #rest))
    }

    fn constant(&mut self, purpose: &str, field: &Field, rest: &TokenStream) -> String {
        let name = format_ident!("__{purpose}_{}", stem(&field.rust_name).to_uppercase());
        self.add(name, |name| quote!(const #name: #rest;))
    }

    /// Adds an item, unless it is there. Variants may have fields of the same name.
    fn add(&mut self, mut name: Ident, item: impl Fn(&Ident) -> TokenStream) -> String {
        loop {
            match self.items.iter().find(|(taken, _)| *taken == name) {
                Some((_, earlier)) if earlier.to_string() == item(&name).to_string() => break,
                Some(_) => name = format_ident!("{name}_{}", self.items.len()),
                None => self.items.push((name.clone(), item(&name))),
            }
        }
        format!("{}::{name}", self.owner)
    }

    pub(super) fn into_items(self) -> Option<TokenStream> {
        let items = self.items.into_iter().map(|(_, item)| item);
        items.reduce(|all, next| quote!(#all #next))
    }
}
