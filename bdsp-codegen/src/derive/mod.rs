//! The one emitter, which both the derive and the schema generator call.
//!
//! `attr` parses, `model` builds and `check` refuses, gathering every error; after them `encode`
//! and `decode` cannot fail. Each direction has a model of its own, as attributes may differ by it.

mod attr;
mod bounds;
mod case;
mod check;
mod claims;
mod decode;
mod defaults;
mod discriminant;
mod encode;
mod errors;
mod invocation;
mod model;
mod runtime_name;
mod schema;
mod serde;
mod spelling;
mod tokens;
mod trait_checks;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{DeriveInput, Ident};

use self::attr::{Attrs, Side, TypeAttrs, value_of};
use self::errors::Errors;
pub use self::invocation::{Invocation, Site};
use self::model::{Adoption, Item, View};
use self::serde::Route;
use self::trait_checks::TraitChecks;

/// The `Encode` and `Decode` impls of a type, or its errors as `compile_error!` calls.
pub fn bdsp(input: &DeriveInput, invocation: &Invocation) -> TokenStream {
    let derive = Derive::new(input, invocation);
    match derive.impls() {
        Ok(impls) => {
            let warning = derive.warning();
            quote!(#impls #warning)
        }
        Err(error) => derive.refuse(error, &[encode::stub, decode::stub]),
    }
}

/// The `Encode` and `Decode` impls of a type, without what only serves the compiler's messages.
///
/// # Errors
///
/// All mistakes in the type's attributes, combined.
#[cfg(feature = "schema")]
pub(crate) fn try_bdsp(input: &DeriveInput) -> syn::Result<TokenStream> {
    Derive::new(input, &Invocation::OUTSIDE).impls()
}

/// The `BdspSchema` impl of a type, or its errors as `compile_error!` calls.
pub fn bdsp_schema(input: &DeriveInput, invocation: &Invocation) -> TokenStream {
    let derive = Derive::new(input, invocation);
    (derive.schema_impl()).unwrap_or_else(|error| derive.refuse(error, &[schema::stub]))
}

/// One run of a derive.
struct Derive<'a> {
    input: &'a DeriveInput,
    invocation: &'a Invocation,
    /// The type's own attributes. Mistakes in them are reported when a model is built.
    attrs: TypeAttrs,
}

/// One direction of a type.
struct Direction<'a> {
    item: Item<'a>,
    is_bridged: bool,
}

impl<'a> Derive<'a> {
    fn new(input: &'a DeriveInput, invocation: &'a Invocation) -> Self {
        let attrs = TypeAttrs::parse(&input.attrs, false, &mut Errors::default());
        Self {
            input,
            invocation,
            attrs,
        }
    }

    fn adopts(&self) -> bool {
        value_of(&self.attrs.serde) == Some(&true)
    }

    fn sides(&self) -> &'static [Side] {
        match (&self.attrs.encode_only, &self.attrs.decode_only) {
            (Some(_), _) => &[Side::Encode],
            (_, Some(_)) => &[Side::Decode],
            _ => &[Side::Encode, Side::Decode],
        }
    }

    /// Builds and checks a model for each of `sides`. Most mistakes show on all, so the first that has
    /// any is the last.
    fn directions(&self, sides: &[Side]) -> syn::Result<Vec<Direction<'a>>> {
        let mut errors = Errors::default();
        let [encode, decode] = match self.adopts() {
            true => serde::routes(self.input, self.invocation, &mut errors),
            false => [Route::Compiled(Adoption::Ignored); 2],
        };
        let mut directions = Vec::new();
        for &side in sides {
            let (side, route) = match (side, encode) {
                (Side::Decode, _) | (Side::Both, Route::Unlikely) => (Side::Decode, decode),
                _ => (side, encode),
            };
            let serde = match route {
                Route::Compiled(adoption) => adoption,
                Route::Bridged | Route::Unlikely => Adoption::Derived,
            };
            let item = Item::new(self.input, View { side, serde }, &mut errors);
            let is_bridged = !matches!(route, Route::Compiled(_));
            if !is_bridged {
                check::item(&item, &mut errors);
            }
            if let Some(name) = serde::needs_feature(&item).filter(|_| !self.invocation.has_serde) {
                errors.at(
                    name,
                    format!("`{name}` needs the feature `serde` of bdsp-runtime: turn it on"),
                );
            }
            if !errors.is_empty() {
                break;
            }
            directions.push(Direction { item, is_bridged });
        }
        errors.finish().map(|()| directions)
    }

    fn impls(&self) -> syn::Result<TokenStream> {
        let mut directions = self.directions(self.sides())?;
        let (mut checks, mut impls) = (TraitChecks::default(), TokenStream::new());
        for Direction { item, is_bridged } in &mut directions {
            if self.invocation.is_macro && !*is_bridged {
                checks.add(item);
            }
            impls.extend(match (item.view.side, *is_bridged) {
                (Side::Decode, true) => decode::bridged(item),
                (Side::Decode, false) => decode::impls(item),
                (_, true) => encode::bridged(item),
                (_, false) => encode::impls(item),
            });
        }
        let compiled = directions
            .iter()
            .map(|it| (!it.is_bridged).then_some(&it.item));
        let compiled: Option<Vec<_>> = compiled.collect();
        let native =
            (self.adopts()).then(|| serde::native_impl(&directions[0].item, compiled.as_deref()));
        let checks = checks.into_constants();
        Ok(self.scoped(quote!(#native #checks #impls)))
    }

    fn schema_impl(&self) -> syn::Result<TokenStream> {
        let side = match self.sides() {
            [side] => *side,
            _ => Side::Both,
        };
        let directions = self.directions(&[side])?;
        let Direction { item, is_bridged } = &directions[0];
        Ok(self.scoped(match is_bridged {
            true => schema::bridged(item),
            false => schema::impls(item),
        }))
    }

    fn warning(&self) -> Option<TokenStream> {
        match self.attrs.serde {
            Some(_) => None,
            None => serde::warning::for_ignored(self.input, self.sides()),
        }
    }

    /// The errors, and `stubs` with which code that uses the type adds no errors of its own.
    fn refuse(&self, error: syn::Error, stubs: &[fn(&Item<'_>) -> TokenStream]) -> TokenStream {
        let (side, serde) = (Side::Both, Adoption::Ignored);
        let item = Item::new(self.input, View { side, serde }, &mut Errors::default());
        let stubs = self.scoped(stubs.iter().map(|stub| stub(&item)).collect());
        let errors = error.into_compile_error();
        quote!(#errors #stubs)
    }

    fn scoped(&self, impls: TokenStream) -> TokenStream {
        let runtime = match self.runtime() {
            Ok(runtime) => runtime,
            Err(error) => return error.into_compile_error(),
        };
        let defaults = (self.adopts() && self.invocation.has_serde).then(|| {
            quote!(
                use __bdsp::serde::{ReaderDefaults as _, WriterDefaults as _};
            )
        });
        tokens::scoped(&runtime, quote!(#defaults #impls))
    }

    fn runtime(&self) -> syn::Result<TokenStream> {
        if let Some(given) = value_of(&self.attrs.krate) {
            return Ok(given.to_token_stream());
        }
        let name = match self.invocation.is_macro {
            true => runtime_name::find(),
            false => Some(runtime_name::USUAL.to_owned()),
        };
        let message = "`bdsp_runtime` is no dependency of this crate: add it, or say where it is \
                       re-exported with `#[bdsp(crate = \"...\")]`";
        let name = name.ok_or_else(|| syn::Error::new(self.input.ident.span(), message))?;
        let name: Ident = syn::parse_str(&name)?;
        Ok(quote!(::#name))
    }
}

#[cfg(test)]
mod tests {
    use syn::parse_quote;

    use super::*;

    /// The compile-fail cases have the feature on.
    #[test]
    fn what_needs_serde_names_the_feature() {
        let invocation = Invocation {
            has_serde: false,
            ..Invocation::OUTSIDE
        };
        for (name, input) in [
            (
                "serde",
                parse_quote!(
                    #[bdsp(serde)]
                    struct A;
                ),
            ),
            (
                "serialize_with",
                parse_quote!(
                    struct A(#[bdsp(serialize_with = "f")] u8);
                ),
            ),
        ] {
            let error = Derive::new(&input, &invocation).impls().unwrap_err();
            let expected =
                format!("`{name}` needs the feature `serde` of bdsp-runtime: turn it on");
            assert_eq!(error.to_string(), expected);
        }
    }
}
