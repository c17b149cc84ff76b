//! The options that shape the generated items.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use syn::Attribute;
use syn::parse::{ParseStream, Parser};

use super::error::Error;
use super::extras::Extra;
use crate::typescript::Int64;

/// What a [`Builder`](crate::Builder) generates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Rust, which needs only the crate `bdsp-runtime`.
    #[default]
    Rust,
    /// TypeScript, which needs only the npm package `bdsp`.
    TypeScript,
}

impl Language {
    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Rust => "rs",
            Self::TypeScript => "ts",
        }
    }
}

/// Options are kept as text: syn's trees cannot pass between threads.
#[derive(Debug, Clone, Default)]
pub(super) struct Settings {
    pub(super) language: Language,
    pub(super) int64: Option<Int64>,
    pub(super) derives: Vec<Snippet>,
    pub(super) attributes: Vec<Snippet>,
    pub(super) externs: Vec<Snippet>,
    /// Schema files whose code is elsewhere, each with the path of its module.
    pub(super) extern_schemas: Vec<(PathBuf, String)>,
    pub(super) runtime: Option<String>,
    pub(super) schema_defaults: bool,
    pub(super) serde: bool,
    pub(super) bdsp_schema: bool,
    pub(super) borrowed: bool,
}

/// Some Rust, for one type or for all.
#[derive(Debug, Clone)]
pub(super) struct Snippet {
    name: Option<String>,
    rust: String,
}

/// A type that an option names.
pub(super) struct Target {
    /// Why it takes no derives or attributes.
    pub(super) refusal: Option<&'static str>,
    /// False for a borrowed type.
    pub(super) is_in_schema: bool,
}

impl Snippet {
    pub(super) fn for_all(rust: &str) -> Self {
        Self {
            name: None,
            rust: rust.to_owned(),
        }
    }

    pub(super) fn for_one(name: &str, rust: &str) -> Self {
        Self {
            name: Some(name.to_owned()),
            rust: rust.to_owned(),
        }
    }

    fn names(&self, name: &str) -> bool {
        self.name.as_deref() == Some(name)
    }

    fn parse<T>(
        &self,
        expected: &str,
        parser: fn(ParseStream<'_>) -> syn::Result<T>,
    ) -> Result<T, Error> {
        let rust = &self.rust;
        parser
            .parse_str(rust)
            .map_err(|_| Error::Option(format!("`{rust}` is not {expected}")))
    }
}

impl Settings {
    /// An option of the other language would otherwise be ignored without a word.
    pub(super) fn check_language(&self) -> Result<(), Error> {
        let Self {
            language,
            int64,
            derives,
            attributes,
            externs,
            extern_schemas,
            runtime,
            schema_defaults,
            serde,
            bdsp_schema,
            borrowed,
        } = self;
        let (other, options): (_, &[_]) = match language {
            Language::Rust => ("TypeScript", &[("int64", int64.is_some())]),
            Language::TypeScript => (
                "Rust",
                &[
                    ("derive", !derives.is_empty()),
                    ("attribute", !attributes.is_empty()),
                    ("extern_type", !externs.is_empty()),
                    ("extern_schema", !extern_schemas.is_empty()),
                    ("runtime", runtime.is_some()),
                    ("schema_defaults", *schema_defaults),
                    ("serde", *serde),
                    ("bdsp_schema", *bdsp_schema),
                    ("borrowed", *borrowed),
                ],
            ),
        };
        match options.iter().find(|(_, is_given)| *is_given) {
            Some((option, _)) => Err(Error::Option(format!(
                "the option `{option}` is only for {other}, and the language is {language:?}"
            ))),
            None => Ok(()),
        }
    }

    /// A misspelt name would otherwise go unnoticed.
    pub(super) fn check_names(&self, find: impl Fn(&str) -> Option<Target>) -> Result<(), Error> {
        let refuse = |name, fault| {
            Err(Error::Option(format!(
                "an option names the type `{name}`, but {fault}"
            )))
        };
        for name in self
            .derives
            .iter()
            .chain(&self.attributes)
            .flat_map(|it| &it.name)
        {
            match find(name) {
                None => return refuse(name, "no schema defines it"),
                Some(target) => target.refusal.map_or(Ok(()), |fault| refuse(name, fault))?,
            }
        }
        let mut externs = self.externs.iter().flat_map(|it| &it.name);
        let unknown = externs.find(|name| !find(name).is_some_and(|it| it.is_in_schema));
        unknown.map_or(Ok(()), |name| refuse(name, "no schema defines it"))
    }

    /// The path of `bdsp_runtime`.
    pub(super) fn runtime(&self) -> Result<TokenStream, Error> {
        module_path(self.runtime.as_deref().unwrap_or("::bdsp_runtime"))
    }

    pub(super) fn is_extern(&self, name: &str) -> bool {
        self.externs.iter().any(|snippet| snippet.names(name))
    }

    /// The type that an extern definition stands for.
    pub(super) fn extern_type(&self, name: &str) -> Result<Option<syn::Type>, Error> {
        let last = self.externs.iter().rfind(|snippet| snippet.names(name));
        last.map(|it| it.parse("a type, such as `::uuid::Uuid`", |input| input.parse()))
            .transpose()
    }

    /// The derives and attributes for all types, and for the one called `name`.
    pub(super) fn extras(&self, name: &str) -> Result<Vec<Extra>, Error> {
        self.extras_where(|snippet| snippet.name.is_none() || snippet.names(name))
    }

    /// The derives and attributes for the type `borrowed`, whose owned type is called `name`.
    pub(super) fn borrowed_extras(&self, name: &str, borrowed: &str) -> Result<Vec<Extra>, Error> {
        let inherited = self.extras(name)?.into_iter().filter(Extra::is_built_in);
        let own = self.extras_where(|snippet| snippet.names(borrowed))?;
        Ok(inherited.chain(own).collect())
    }

    /// Whether an attribute deprecates any type.
    pub(super) fn deprecates(&self) -> Result<bool, Error> {
        Ok(self
            .extras_where(|_| true)?
            .iter()
            .any(|extra| extra.is("deprecated")))
    }

    fn extras_where(&self, applies: impl Fn(&Snippet) -> bool) -> Result<Vec<Extra>, Error> {
        let mut extras = Vec::new();
        for snippet in self.derives.iter().filter(|it| applies(it)) {
            extras.extend(snippet.parse(
                "a list of derives, such as `Eq, Hash`",
                Extra::parse_derives,
            )?);
        }
        for snippet in self.attributes.iter().filter(|it| applies(it)) {
            extras.extend(snippet.parse(
                "an attribute, such as `#[non_exhaustive]`",
                parse_attributes,
            )?);
        }
        if extras.iter().any(|it| it.is("bdsp") && it.is_conditional()) {
            let message = "`bdsp(…)` cannot stand in `cfg_attr`, since the impls are generated before that is evaluated";
            return Err(Error::Option(message.into()));
        }
        Ok(extras)
    }
}

pub(super) fn module_path(text: &str) -> Result<TokenStream, Error> {
    let path = syn::Path::parse_mod_style.parse_str(text);
    path.map(|path| quote::quote!(#path))
        .map_err(|_| Error::Option(format!("`{text}` is not a path, such as `::common::types`")))
}

fn parse_attributes(input: ParseStream<'_>) -> syn::Result<Vec<Extra>> {
    let mut extras = Vec::new();
    for attribute in Attribute::parse_outer(input)? {
        extras.extend(Extra::parse(attribute.meta)?);
    }
    Ok(extras)
}
