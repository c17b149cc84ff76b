//! The value of a field whose key is missing.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::attr::{DefaultValue, value_of};
use super::model::{Field, Item, Role};
use super::spelling::may_be_double_option;
use super::tokens::type_span;

/// The field's own default, or else its part of the struct's.
pub(super) fn default(item: &Item<'_>, field: &Field<'_>) -> Option<Fallback> {
    if let Some(own) = value_of(&field.attrs.default) {
        return Some(Fallback::new(
            own,
            quote_spanned!(type_span(field).0=> __bdsp::Default::default),
        ));
    }
    let (whole, member) = (item.attrs.default.as_ref()?, &field.member);
    let of_trait = quote_spanned!(whole.name.span()=> <Self as __bdsp::Default>::default);
    let whole = match Fallback::new(&whole.value, of_trait) {
        Fallback::Value(value) => quote!((#value)),
        function => function.value(),
    };
    Some(Fallback::Value(quote!(#whole.#member)))
}

/// The expression for the value of a field whose key is missing, if it has a default.
pub(super) fn default_value(item: &Item<'_>, field: &Field<'_>) -> Option<TokenStream> {
    default(item, field).map(Fallback::value)
}

/// If a `None` in this field may be left out, what a reader would put in its place, unless that is
/// sure to be `None`.
pub(super) fn competing_default(item: &Item<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let has_no_key =
        item.attrs.omit_none.is_some() || field.has_own_codec() && may_be_double_option(field.ty());
    let is_own_default = matches!(value_of(&field.attrs.default), Some(DefaultValue::Trait));
    default_value(item, field)
        .filter(|_| has_no_key && field.role == Role::Plain && !is_own_default && item.decodes())
}

/// A default, in the form that it was given.
pub(super) enum Fallback {
    Function(TokenStream),
    Value(TokenStream),
}

impl Fallback {
    fn new(default: &DefaultValue, of_trait: TokenStream) -> Self {
        match default {
            DefaultValue::Trait => Self::Function(of_trait),
            DefaultValue::Function(function) => Self::Function(quote!(#function)),
            DefaultValue::Expression(value) => Self::Value(value.clone()),
        }
    }

    pub(super) fn value(self) -> TokenStream {
        match self {
            Self::Function(function) => quote!(#function()),
            Self::Value(value) => value,
        }
    }
}
