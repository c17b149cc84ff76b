//! The one emitter, which both the derive and the schema generator call.
//!
//! `attr` parses, `model` builds and `check` refuses, gathering every error; after them `encode`
//! and `decode` cannot fail.

mod attr;
mod bounds;
mod case;
mod check;
mod claims;
mod decode;
mod discriminant;
mod encode;
mod errors;
mod model;
mod schema;
mod spelling;
mod tokens;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use self::errors::Errors;
use self::model::Item;

/// The `Encode` and `Decode` impls of a type, or its errors as `compile_error!` calls.
pub fn bdsp(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let item = Item::new(input, &mut errors);
    match errors.finish() {
        Ok(()) => impls(&item),
        Err(error) => {
            // With these, code that uses the type adds no errors of its own.
            let stubs = tokens::scoped(&item, [encode::stub(&item), decode::stub(&item)]);
            let errors = error.into_compile_error();
            quote!(#errors #stubs)
        }
    }
}

/// The `Encode` and `Decode` impls of a type.
///
/// # Errors
///
/// All mistakes in the type's `#[bdsp]` attributes, combined.
#[cfg(feature = "schema")]
pub(crate) fn try_bdsp(input: &DeriveInput) -> syn::Result<TokenStream> {
    let mut errors = Errors::default();
    let item = Item::new(input, &mut errors);
    errors.finish().map(|()| impls(&item))
}

/// The `BdspSchema` impl of a type, or its errors as `compile_error!` calls.
pub fn bdsp_schema(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let item = Item::new(input, &mut errors);
    match errors.finish() {
        Ok(()) => tokens::scoped(&item, [schema::impls(&item)]),
        Err(error) => {
            let stub = tokens::scoped(&item, [schema::stub(&item)]);
            let errors = error.into_compile_error();
            quote!(#errors #stub)
        }
    }
}

fn impls(item: &Item<'_>) -> TokenStream {
    let encode = item.encodes().then(|| encode::impls(item));
    let decode = item.decodes().then(|| decode::impls(item));
    tokens::scoped(item, encode.into_iter().chain(decode))
}
