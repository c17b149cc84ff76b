//! The derives and attributes of one type, and what follows from them for the code around it.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Meta, Path, Token};

use super::names::ident;

/// One derive or attribute, with the conditions of any `cfg_attr` around it.
#[derive(Clone)]
pub(super) struct Extra {
    conditions: Vec<TokenStream>,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Derive(Path),
    Attribute(Box<Meta>),
}

impl Extra {
    pub(super) fn derive(path: Path) -> Self {
        Self {
            conditions: Vec::new(),
            kind: Kind::Derive(path),
        }
    }

    /// Takes `derive(…)` and `cfg_attr(…)` apart.
    pub(super) fn parse(meta: Meta) -> syn::Result<Vec<Self>> {
        if meta.path().is_ident("derive") {
            return meta.require_list()?.parse_args_with(Self::parse_derives);
        }
        if meta.path().is_ident("cfg_attr") {
            return meta
                .require_list()?
                .parse_args_with(Self::parse_conditional);
        }
        Ok(vec![Self {
            conditions: Vec::new(),
            kind: Kind::Attribute(Box::new(meta)),
        }])
    }

    pub(super) fn parse_derives(input: ParseStream<'_>) -> syn::Result<Vec<Self>> {
        let paths =
            Punctuated::<Path, Token![,]>::parse_terminated_with(input, Path::parse_mod_style)?;
        Ok(paths.into_iter().map(Self::derive).collect())
    }

    fn parse_conditional(input: ParseStream<'_>) -> syn::Result<Vec<Self>> {
        let mut condition = TokenStream::new();
        while input.parse::<Option<Token![,]>>()?.is_none() {
            condition.extend([input.parse::<TokenTree>()?]);
        }
        let mut extras = Vec::new();
        for meta in Punctuated::<Meta, Token![,]>::parse_terminated(input)? {
            extras.extend(Self::parse(meta)?);
        }
        extras
            .iter_mut()
            .for_each(|extra| extra.conditions.insert(0, condition.clone()));
        Ok(extras)
    }

    /// Whether it is the attribute called `name`.
    pub(super) fn is(&self, name: &str) -> bool {
        matches!(&self.kind, Kind::Attribute(meta) if meta.path().is_ident(name))
    }

    pub(super) fn is_conditional(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// The derive's name, without the path of a crate in which it is the usual one of that name.
    fn derive_name(&self) -> Option<String> {
        const HOMES: [&str; 4] = ["std", "core", "bdsp_runtime", "bdsp_derive"];
        let Kind::Derive(path) = &self.kind else {
            return None;
        };
        let mut names = Vec::from_iter(path.segments.iter().map(|it| it.ident.to_string()));
        if HOMES.contains(&names[0].as_str()) {
            names.drain(..names.len() - 1);
        }
        Some(names.join("::"))
    }

    pub(super) fn derives(&self, name: &str) -> bool {
        self.derive_name().is_some_and(|own| own == name)
    }

    /// Whether it belongs to Rust or to this crate, and so is known to suit a borrowed type too.
    pub(super) fn is_built_in(&self) -> bool {
        const DERIVES: [&str; 10] = [
            "Clone",
            "Copy",
            "Debug",
            "Default",
            "Eq",
            "Hash",
            "Ord",
            "PartialEq",
            "PartialOrd",
            "BdspSchema",
        ];
        const ATTRIBUTES: [&str; 10] = [
            "allow",
            "bdsp",
            "cfg",
            "deny",
            "deprecated",
            "doc",
            "must_use",
            "non_exhaustive",
            "repr",
            "warn",
        ];
        DERIVES.iter().any(|name| self.derives(name)) || ATTRIBUTES.iter().any(|name| self.is(name))
    }

    /// `#[meta]`, under the same conditions as this.
    fn alongside(&self, meta: TokenStream) -> TokenStream {
        match &self.conditions[..] {
            [] => quote!(#[#meta]),
            [condition] => quote!(#[cfg_attr(#condition, #meta)]),
            conditions => quote!(#[cfg_attr(all(#(#conditions),*), #meta)]),
        }
    }

    /// Whether `self` says all that `other` does.
    fn covers(&self, other: &Self) -> bool {
        let text = |extra: &Self| extra.to_token_stream().to_string();
        match self.derive_name() {
            Some(name) if !self.is_conditional() => other.derives(&name),
            _ => text(self) == text(other),
        }
    }
}

impl ToTokens for Extra {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.alongside(match &self.kind {
            Kind::Derive(path) => quote!(derive(#path)),
            Kind::Attribute(meta) => quote!(#meta),
        }));
    }
}

/// All that stands before a type, each thing once.
pub(super) struct Extras(Vec<Extra>);

impl Extras {
    pub(super) fn new(own_derives: &[&str], given: Vec<Extra>) -> Self {
        let own = own_derives
            .iter()
            .map(|name| Extra::derive(ident(name).into()));
        let mut all: Vec<Extra> = Vec::new();
        // The impls of `Bdsp` are generated in any case.
        for extra in own.chain(given).filter(|extra| !extra.derives("Bdsp")) {
            if !all.iter().any(|earlier| earlier.covers(&extra)) {
                all.retain(|earlier| !extra.covers(earlier));
                all.push(extra);
            }
        }
        Self(all)
    }

    /// The first derives of the type itself, and its other attributes. Their order is kept, as
    /// macros may depend on it.
    pub(super) fn on_type(&self) -> (TokenStream, TokenStream) {
        let mut extras = self
            .0
            .iter()
            .filter(|it| !it.derives("BdspSchema"))
            .peekable();
        let mut derives = Vec::new();
        while let Some(Extra {
            kind: Kind::Derive(path),
            ..
        }) = extras.next_if(|it| it.derive_name().is_some() && !it.is_conditional())
        {
            derives.push(path);
        }
        (quote!(#[derive(#(#derives),*)]), quote!(#(#extras)*))
    }

    /// The attributes of its impls, which exist only where the type does.
    pub(super) fn on_impls(&self) -> TokenStream {
        let extras = self.0.iter().filter(|it| it.is("cfg") || it.is("allow"));
        quote!(#(#extras)*)
    }

    /// What marks the default variant, if `Default` is derived.
    pub(super) fn on_default_variant(&self) -> TokenStream {
        let derives = self.0.iter().filter(|it| it.derives("Default"));
        derives.map(|it| it.alongside(quote!(default))).collect()
    }

    /// The `cfg`s for an impl of `BdspSchema`, if that is among the derives. The derive itself
    /// would not see the `#[bdsp(…)]` attributes, which are not printed.
    pub(super) fn on_schema_impl(&self) -> Option<TokenStream> {
        let conditions = &self
            .0
            .iter()
            .find(|it| it.derives("BdspSchema"))?
            .conditions;
        Some(quote!(#(#[cfg(#conditions)])*))
    }

    /// Whether a `repr` gives an enum's discriminants their type.
    pub(super) fn has_integer_repr(&self) -> bool {
        let is_integer = |token: TokenTree| token.to_string().starts_with(['u', 'i']);
        self.0.iter().any(|extra| match &extra.kind {
            Kind::Attribute(meta) if extra.is("repr") => (meta.require_list())
                .is_ok_and(|list| list.tokens.clone().into_iter().any(is_integer)),
            Kind::Attribute(_) | Kind::Derive(_) => false,
        })
    }
}
