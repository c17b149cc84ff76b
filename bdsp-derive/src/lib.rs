//! The derive macros of `bdsp-runtime`. Use them through that crate.

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Derives `Encode` and `Decode` for a struct or an enum.
///
/// A struct is a dictionary of its fields, and an enum is `"Name"` or `{"Name": payload}`.
/// `#[bdsp(...)]` changes that; `docs/attributes.md` in the repository describes each attribute.
///
/// | On | Attributes |
/// |---|---|
/// | a type | `rename_all`, `rename_all_fields`, `layout`, `deny_unknown_fields`, `default`, `omit_none`, `tag`, `untagged`, `repr`, `try_from`, `into`, `encode_only`, `decode_only`, `bound`, `crate` |
/// | a field | `rename`, `alias`, `default`, `skip`, `skip_if`, `with`, `flatten`, `rest` |
/// | a variant | `rename`, `alias`, `other` |
#[proc_macro_derive(Bdsp, attributes(bdsp))]
pub fn derive_bdsp(input: TokenStream) -> TokenStream {
    bdsp_codegen::derive::bdsp(&parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `BdspSchema`, which gives the schema of a type that derives `Bdsp`.
///
/// It reads the same `#[bdsp(...)]` attributes. `docs/evolution.md` in the repository shows how to
/// print the schema, pin it and check a change against it.
#[proc_macro_derive(BdspSchema, attributes(bdsp))]
pub fn derive_bdsp_schema(input: TokenStream) -> TokenStream {
    bdsp_codegen::derive::bdsp_schema(&parse_macro_input!(input as DeriveInput)).into()
}
