//! The options that shape the generated items.

use bdsp_schema::{Schema, Shape};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Path, Token};

use super::error::Error;

/// Options are kept as text: syn's trees cannot pass between threads.
#[derive(Debug, Clone, Default)]
pub(super) struct Settings {
    pub(super) derives: Vec<Choice>,
    pub(super) attributes: Vec<Choice>,
    pub(super) externs: Vec<Choice>,
    pub(super) bdsp_schema: bool,
}

/// Some Rust, for one type or for all.
#[derive(Debug, Clone)]
pub(super) struct Choice {
    name: Option<String>,
    rust: String,
}

impl Choice {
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

    fn applies_to(&self, name: &str) -> bool {
        self.name.as_deref().is_none_or(|chosen| chosen == name)
    }
}

impl Settings {
    /// A misspelt name would otherwise go unnoticed.
    pub(super) fn check_names(&self, schemas: &[&Schema]) -> Result<(), Error> {
        let names = |choices: &'_ [Choice]| {
            Vec::from_iter(choices.iter().filter_map(|choice| choice.name.clone()))
        };
        let decorated = [names(&self.derives), names(&self.attributes)].concat();
        for name in decorated.iter().chain(&names(&self.externs)) {
            let fault = match schemas.iter().find_map(|schema| schema.get(name)) {
                None => "no schema defines it",
                Some(definition)
                    if decorated.contains(name)
                        && (self.is_extern(name)
                            || matches!(definition.shape, Shape::Alias(_))) =>
                {
                    "it becomes an alias, which takes no derives or attributes"
                }
                Some(_) => continue,
            };
            return Err(Error::Option(format!(
                "an option names the type `{name}`, but {fault}"
            )));
        }
        Ok(())
    }

    pub(super) fn is_extern(&self, name: &str) -> bool {
        self.externs.iter().any(|choice| choice.applies_to(name))
    }

    pub(super) fn extern_type(&self, name: &str) -> Result<Option<syn::Type>, Error> {
        let types = parse(
            &self.externs,
            name,
            "a type, such as `::uuid::Uuid`",
            |input| Ok([input.parse()?]),
        )?;
        Ok(types.into_iter().next_back())
    }

    pub(super) fn derives(&self, name: &str) -> Result<Vec<Path>, Error> {
        parse(
            &self.derives,
            name,
            "a list of derives, such as `Eq, Hash`",
            |input| {
                Punctuated::<Path, Token![,]>::parse_terminated_with(input, Path::parse_mod_style)
            },
        )
    }

    pub(super) fn attributes(&self, name: &str) -> Result<Vec<Attribute>, Error> {
        parse(
            &self.attributes,
            name,
            "an attribute, such as `#[non_exhaustive]`",
            Attribute::parse_outer,
        )
    }
}

/// What `choices` give for the type called `name`.
fn parse<I: IntoIterator>(
    choices: &[Choice],
    name: &str,
    expected: &str,
    parser: fn(ParseStream<'_>) -> syn::Result<I>,
) -> Result<Vec<I::Item>, Error> {
    let mut parsed = Vec::new();
    for Choice { rust, .. } in choices.iter().filter(|choice| choice.applies_to(name)) {
        parsed.extend(
            parser
                .parse_str(rust)
                .map_err(|_| Error::Option(format!("`{rust}` is not {expected}")))?,
        );
    }
    Ok(parsed)
}
