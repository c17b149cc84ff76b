//! The derive's output as text.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, DeriveInput, Item, Path, Token};

use super::error::Error;
use super::print;
use crate::derive;

/// The formatted impls that `#[derive(Bdsp)]` gives the types in some Rust source, for a snapshot.
///
/// It looks into inline modules, but neither expands macros nor evaluates `cfg`.
///
/// ```
/// let impls = bdsp_codegen::expand("#[derive(Bdsp)] struct Point { x: f32, y: f32 }")?;
/// assert!(impls.contains("Encode for Point"));
/// # Ok::<(), bdsp_codegen::Error>(())
/// ```
pub fn expand(source: &str) -> Result<String, Error> {
    print::with_deep_stack(|| {
        let file = syn::parse_file(source)
            .map_err(|error| Error::rust("the source is not Rust", error))?;
        let impls = impls(&file.items)?;
        if impls.is_empty() {
            return Err(Error::Rust(
                "no type in the source has `#[derive(Bdsp)]`".into(),
            ));
        }
        print::format(impls)
    })
}

fn impls(items: &[Item]) -> Result<TokenStream, Error> {
    let of_item = |item: &Item| match item {
        Item::Mod(module) => module
            .content
            .iter()
            .map(|(_, items)| impls(items))
            .collect(),
        _ => match syn::parse2::<DeriveInput>(item.to_token_stream()) {
            Ok(input) if input.attrs.iter().any(derives_bdsp) => {
                derive::try_bdsp(&input).map_err(|error| Error::in_type(&input.ident, error))
            }
            _ => Ok(TokenStream::new()),
        },
    };
    items.iter().map(of_item).collect()
}

fn derives_bdsp(attribute: &Attribute) -> bool {
    let is_bdsp = |path: &Path| {
        path.segments
            .last()
            .is_some_and(|last| last.ident == "Bdsp")
    };
    let paths = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
    attribute.path().is_ident("derive") && paths.is_ok_and(|paths| paths.iter().any(is_bdsp))
}
