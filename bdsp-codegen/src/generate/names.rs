//! Names that do not clash with the schemas' own.

use std::collections::{BTreeSet, HashMap};

use bdsp_schema::{Definition, Schema};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The names of the types of all schemas that are generated together, and so may share a module.
pub(super) struct Names {
    defined: BTreeSet<String>,
    /// For each defined name, that of its borrowed type.
    borrowed: HashMap<String, String>,
}

impl Names {
    pub(super) fn new<'s>(schemas: impl IntoIterator<Item = &'s Schema>) -> Self {
        let definitions = schemas.into_iter().flat_map(Schema::definitions);
        let defined: BTreeSet<_> = definitions.map(Definition::rust_ident).collect();
        // In sorted order, so that the order of the definitions changes no name.
        let (mut taken, mut borrowed) = (defined.clone(), HashMap::new());
        for name in &defined {
            let free = unused(format!("{}Ref", stem(name)), &taken);
            taken.insert(free.clone());
            borrowed.insert(name.clone(), free);
        }
        Self { defined, borrowed }
    }

    /// The name of the borrowed type for the type called `name`.
    pub(super) fn borrowed(&self, name: &str) -> &str {
        &self.borrowed[name]
    }

    /// The name of the struct that stands in for a tuple of `len` items in the type called `owner`.
    pub(super) fn long_tuple(&self, owner: &str, len: usize) -> Ident {
        ident(&unused(format!("{owner}Tuple{len}"), &self.defined))
    }

    /// A type of the standard library: its bare name, or its path if a schema uses that name.
    pub(super) fn standard(&self, name: &str) -> TokenStream {
        let bare = ident(name);
        match self.defined.contains(name) {
            true => quote!(::bdsp_runtime::v1::#bare),
            false => quote!(#bare),
        }
    }
}

fn unused(mut name: String, taken: &BTreeSet<String>) -> String {
    while taken.contains(&name) {
        name.push('_');
    }
    name
}

/// A name without the `r#` or the `_` that set it apart from a keyword.
pub(super) fn stem(name: &str) -> &str {
    name.trim_start_matches("r#").trim_end_matches('_')
}

/// An identifier that the schema's checks have passed, perhaps starting with `r#`.
pub(super) fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// The options that give a field or a variant its names on the wire, for `bdsp` and `serde` alike.
pub(super) fn wire_names(rust_name: &str, name: &str, aliases: &[String]) -> Vec<TokenStream> {
    let rename = (rust_name.trim_start_matches("r#") != name).then(|| quote!(rename = #name));
    let aliases = aliases.iter().map(|alias| quote!(alias = #alias));
    rename.into_iter().chain(aliases).collect()
}
