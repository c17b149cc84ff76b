//! `#[bdsp(serde)]`: which directions of a type are compiled from its attributes, and which are left to
//! serde's impl.

mod siblings;
pub(super) mod warning;

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Ident, WherePredicate};

use self::siblings::Origin;
use super::attr::{Dialect, Side, first_override, is_serdes, value_of};
use super::bounds::Header;
use super::errors::Errors;
use super::invocation::Invocation;
use super::model::{Adoption, Body, Field, Form, Item, Tagging, View};
use super::tokens::mentions;

/// How one direction of a type is implemented.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Compiled(Adoption),
    Bridged,
    /// Through the bridge too, though only the other direction was seen to have serde's trait.
    Unlikely,
}

/// The routes for writing and for reading, of a type that is marked `serde`.
pub(super) fn routes(
    input: &DeriveInput,
    invocation: &Invocation,
    errors: &mut Errors,
) -> [Route; 2] {
    let origins = siblings::origins(input, invocation.site.as_ref());
    let own = overriding(input);
    let mut conflict = None;
    let routes = [(Side::Encode, origins[0]), (Side::Decode, origins[1])].map(|(side, origin)| {
        let serde = Adoption::Alone;
        let item = Item::new(input, View { side, serde }, &mut Errors::default());
        if let Some(reason) = needs_serde(&item) {
            conflict = own.as_ref().map(|own| (own, reason));
            return Route::Bridged;
        }
        match origin {
            Origin::Derive => Route::Compiled(Adoption::Derived),
            _ if own.is_some() => Route::Compiled(Adoption::Alone),
            _ if origins == [Origin::Unseen; 2] => Route::Compiled(Adoption::UnlessImplemented),
            Origin::Elsewhere => Route::Bridged,
            Origin::Unseen => Route::Unlikely,
        }
    });
    if let Some((own, reason)) = conflict {
        let message = format!(
            "`{own}` cannot be honoured: {reason} leaves this type to serde's impl, which does not see `#[bdsp]`"
        );
        errors.at(own, message);
    }
    routes
}

/// The first `#[bdsp]` attribute anywhere in the type that bears on the bytes.
fn overriding(input: &DeriveInput) -> Option<Ident> {
    all_attributes(input).into_iter().find_map(first_override)
}

/// The attributes of the type, of each variant and of each field.
fn all_attributes(input: &DeriveInput) -> Vec<&[Attribute]> {
    fn of_fields(fields: &syn::Fields) -> impl Iterator<Item = &[Attribute]> {
        fields.iter().map(|field| &field.attrs[..])
    }

    let mut all = vec![&input.attrs[..]];
    match &input.data {
        Data::Struct(data) => all.extend(of_fields(&data.fields)),
        Data::Enum(data) => {
            for variant in &data.variants {
                all.push(&variant.attrs);
                all.extend(of_fields(&variant.fields));
            }
        }
        Data::Union(_) => {}
    }
    all
}

/// What in the type only serde's own impl can honour, if anything.
fn needs_serde(item: &Item<'_>) -> Option<String> {
    if let Some(name) = &item.attrs.serde_only {
        return Some(format!("`{name}`"));
    }
    if let Some(name) = item.input.attrs.iter().find_map(later_macro) {
        return Some(format!("`#[{name}]` after the derive"));
    }
    if item.view.side == Side::Decode && hides_borrowing(item) {
        return Some("a `bound` on a type with a lifetime".to_owned());
    }
    if item.proxy().is_some() {
        return None;
    }
    let mut variants = item
        .variants()
        .iter()
        .filter(|it| it.fields.form != Form::Newtype);
    if variants.any(|variant| is_serdes(variant.attrs.with.on(item.view.side))) {
        return Some("a function for a whole variant".to_owned());
    }
    let has_shared_key = item.contents().any(|fields| {
        let mut keys = HashSet::new();
        fields.form == Form::Dict
            && !fields
                .plain()
                .flat_map(Field::keys)
                .all(|key| keys.insert(key))
    });
    has_shared_key.then(|| "a key that two fields have".to_owned())
}

/// Whether serde has a bound such as `Name<'a>: Deserialize<'de>`, which does not tell if `'a` borrows.
fn hides_borrowing(item: &Item<'_>) -> bool {
    let bounds = (item.fields().map(|field| &field.attrs.bound))
        .chain(item.variants().iter().map(|variant| &variant.attrs.bound))
        .chain([&item.attrs.bound]);
    let mut predicates = (bounds.filter(|bound| is_serdes(&bound.decode)))
        .filter_map(|bound| value_of(&bound.decode))
        .flatten();
    predicates.any(|predicate| {
        let WherePredicate::Type(predicate) = predicate else {
            return false;
        };
        let ty = predicate.bounded_ty.to_token_stream();
        let mut lifetimes = item.input.generics.lifetimes();
        lifetimes.any(|param| mentions(ty.clone(), &param.lifetime.ident.to_string()))
    })
}

/// The name of a macro that is yet to add serde's attributes, such as serde_with's `serde_as`.
fn later_macro(attribute: &Attribute) -> Option<&Ident> {
    let segments = &attribute.path().segments;
    let is_of_serde = |name: String| name.starts_with("serde_") || name == "skip_serializing_none";
    let is_macro = segments.iter().any(|it| is_of_serde(it.ident.to_string()));
    segments.last().filter(|_| is_macro).map(|last| &last.ident)
}

/// Marks the type as one that other `serde` types reach by its own traits. `compiled` has its model for
/// each direction, unless one goes through the bridge.
pub(super) fn native_impl(any: &Item<'_>, compiled: Option<&[&Item<'_>]>) -> TokenStream {
    let kinds = compiled.into_iter().flatten().map(|item| Kind::of(item));
    let kind = match kinds.max().unwrap_or(Kind::Other) {
        Kind::Closed => quote!(Closed),
        Kind::Open => quote!(Open),
        // Through the bridge, it would lose what its own attributes say.
        Kind::Other if overriding(any.input).is_some() => quote!(Open),
        Kind::Other => quote!(Other),
    };
    Header::bare(any, None).wrap(
        quote!(__bdsp::serde::Native),
        quote!(type Kind = __bdsp::serde::native::#kind;),
    )
}

/// How serde flattens a type. The runtime's `native` module explains each.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Closed,
    Open,
    Other,
}

impl Kind {
    fn of(item: &Item<'_>) -> Self {
        let is_unknown = item.proxy().is_some() || item.view.serde == Adoption::UnlessImplemented;
        match &item.body {
            _ if is_unknown || item.variants().iter().any(|it| it.is_untagged) => Self::Other,
            Body::Struct(fields) if fields.form != Form::Dict => Self::Other,
            Body::Struct(fields) if fields.all.iter().any(Field::is_part) => Self::Open,
            Body::Struct(_) | Body::Enum(Tagging::External | Tagging::Adjacent { .. }, _) => {
                Self::Closed
            }
            Body::Enum(Tagging::Internal(_), _) => Self::Open,
            Body::Enum(Tagging::Untagged | Tagging::Discriminant, _) => Self::Other,
        }
    }
}

/// The first attribute of the type that needs the runtime's feature `serde`.
pub(super) fn needs_feature<'i>(item: &'i Item<'_>) -> Option<&'i Ident> {
    let adopts = item.attrs.serde.as_ref().filter(|given| given.value);
    let functions = item
        .fields()
        .flat_map(|field| [&field.attrs.with.encode, &field.attrs.with.decode]);
    let mut functions = functions
        .flatten()
        .filter(|given| given.value.signature == Dialect::Serde);
    (adopts.map(|given| &given.name)).or_else(|| functions.next().map(|given| &given.name))
}
