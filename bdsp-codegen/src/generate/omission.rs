//! The attributes that leave out a field when the model says so: `omit_none` and `skip_if`.

use bdsp_schema::resolved::{Field, Record, Role, Type, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::comparison::Operand;
use super::context::{Context, Place};
use super::names::stem;

/// How the fields of one type are left out.
pub(super) struct Omission<'a> {
    context: &'a Context<'a>,
    place: Place,
    /// Whether the type needs the attribute `omit_none`.
    pub(super) omit_none: bool,
    /// The associated constants that `skip_if` names.
    predicates: Vec<(Ident, TokenStream)>,
}

impl<'a> Omission<'a> {
    pub(super) fn new(context: &'a Context<'a>, records: &[&Record], place: Place) -> Self {
        // One `omit_none` can stand for a `skip_if` on each of these fields.
        let mut optional = (records.iter().flat_map(|record| &record.fields))
            .filter(|field| field.role == Role::Keyed && field.present == field.ty)
            .filter(|field| field.missing.value() == Some(&Value::None))
            .peekable();
        let omit_none = optional.peek().is_some()
            && optional.all(|it| it.omitted == [Value::None] && context.built_in(it.ty).is_some());
        Self {
            context,
            place,
            omit_none,
            predicates: Vec::new(),
        }
    }

    /// The path of the function that says when to leave out a field of the type called `owner`.
    pub(super) fn skip_if(&mut self, owner: &Ident, field: &Field) -> Option<String> {
        let none_is_left_out = field.present != field.ty
            || self.omit_none && field.missing.value() == Some(&Value::None);
        let values = field.omitted.iter();
        let values = Vec::from_iter(values.filter(|&it| !(none_is_left_out && *it == Value::None)));
        let is_empty = |value| self.context.model.is_default(field.ty, value);
        let standard = |name| self.context.names.standard(name);
        Some(match (&values[..], self.context.built_in(field.ty)) {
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
            _ => format!("{owner}::{}", self.predicate(field, &values)),
        })
    }

    /// Adds a predicate that tells whether `field` holds one of `values`, and gives its name.
    ///
    /// It is a constant, since lints would object to a function that takes `&u8` or `&String`. Its
    /// underscores keep it from being reported as unused.
    fn predicate(&mut self, field: &Field, values: &[&Value]) -> Ident {
        let mut name = format_ident!("__IS_DEFAULT_{}", stem(&field.rust_name).to_uppercase());
        // Variants may have fields of the same name.
        while self.predicates.iter().any(|(taken, _)| *taken == name) {
            name = format_ident!("{name}_{}", self.predicates.len());
        }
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
        let constant = quote!(const #name: fn(&#ty) -> bool = |#parameter| #body;);
        self.predicates.push((name.clone(), constant));
        name
    }

    /// The items for an inherent impl of the type, if it needs any.
    pub(super) fn into_predicates(self) -> Option<TokenStream> {
        let constants = self.predicates.into_iter().map(|(_, constant)| constant);
        constants.reduce(|all, next| quote!(#all #next))
    }
}
