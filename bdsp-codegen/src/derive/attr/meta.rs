//! The syntax of one attribute, and the messages for getting it wrong.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser, discouraged::Speculative};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Ident, LitBool, LitStr, Result, Token};

use super::place::Place;
use super::values::{Borrow, DefaultValue, Dialect, Function, Given, Halves, Predicates};
use crate::derive::errors::Errors;

/// One attribute, read as far as its name.
pub(in crate::derive) struct Meta<'a> {
    pub(super) name: Ident,
    pub(super) dialect: Dialect,
    input: ParseStream<'a>,
}

/// Runs `parse` on each attribute of `dialect`. After a mistake it goes on from the next comma.
pub(super) fn for_each(
    attrs: &[Attribute],
    dialect: Dialect,
    errors: &mut Errors,
    mut parse: impl FnMut(&Meta<'_>) -> Result<()>,
) {
    let word = dialect.attribute();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident(word)) {
        let whole = attr.parse_args_with(|input: ParseStream<'_>| {
            while !input.is_empty() {
                let parsed = input
                    .call(Ident::parse_any)
                    .map_err(|error| {
                        Error::new(
                            error.span(),
                            "expected the name of an attribute, as in `rename = \"key\"`",
                        )
                    })
                    .and_then(|name| {
                        parse(&Meta {
                            name,
                            dialect,
                            input,
                        })
                    });
                let extra = up_to_comma(input)?;
                match parsed {
                    Err(error) => errors.push(error),
                    Ok(()) if extra.is_empty() => {}
                    Ok(()) => errors.at(extra, "expected a comma before this"),
                }
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        });
        if whole.is_err() {
            errors.at(
                &attr.meta,
                format!("attributes stand in parentheses: write `#[{word}(...)]`"),
            );
        }
    }
}

/// The tokens before the next comma, other than one in `::<A, B>`.
fn up_to_comma(input: ParseStream<'_>) -> Result<TokenStream> {
    let (mut tokens, mut open, mut previous) = (TokenStream::new(), 0, None);
    while !input.is_empty() && (open > 0 || !input.peek(Token![,])) {
        let token = input.parse()?;
        let punct = match &token {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        };
        match punct {
            Some('<') if open > 0 || previous == Some(':') => open += 1,
            Some('>') if open > 0 && previous != Some('-') => open -= 1,
            _ => {}
        }
        previous = punct;
        tokens.extend([token]);
    }
    Ok(tokens)
}

impl Meta<'_> {
    pub(super) fn set<T>(
        &self,
        slot: &mut Option<Given<T>>,
        parse: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<()> {
        let (name, value) = (&self.name, parse(self)?);
        match slot {
            Some(first) if first.name == *name => {
                Err(self.error(format!("`{name}` is given twice: remove one")))
            }
            Some(first) => Err(self.error(format!(
                "`{name}` cannot go with `{}`: remove one of the two",
                first.name
            ))),
            None => {
                *slot = Some(self.given(value));
                Ok(())
            }
        }
    }

    pub(super) fn set_both<T: Clone>(&self, slots: &mut Halves<T>, value: T) -> Result<()> {
        self.set(&mut slots.encode, |_| Ok(value.clone()))?;
        self.set(&mut slots.decode, |_| Ok(value))
    }

    /// Reads `name = value`, or `name(encode = value, decode = value)` with either or both.
    pub(super) fn set_halves<T: Clone>(
        &self,
        slots: &mut Halves<T>,
        parse: impl Fn(&Meta<'_>) -> Result<T>,
    ) -> Result<()> {
        if !self.input.peek(syn::token::Paren) {
            return self.set_both(slots, parse(self)?);
        }
        let parse_halves = |input: ParseStream<'_>| {
            while !input.is_empty() {
                let half = Meta {
                    name: input.parse()?,
                    dialect: self.dialect,
                    input,
                };
                let slot = match half.name.to_string().as_str() {
                    "encode" | "serialize" => &mut slots.encode,
                    "decode" | "deserialize" => &mut slots.decode,
                    _ => {
                        return Err(half.error(format!(
                            "`{0}` has two halves: write `{0}(encode = \"...\", decode = \"...\")`",
                            self.name
                        )));
                    }
                };
                self.set(slot, |_| parse(&half))?;
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        };
        parse_halves.parse2(self.input.parse::<proc_macro2::Group>()?.stream())
    }

    /// Reads any of the attributes that name functions for a value, if this is one.
    pub(super) fn set_functions(&self, slots: &mut Halves<Function>) -> Option<Result<()>> {
        let of =
            |signature| move |meta: &Self| Ok(Function::named(meta.code("function")?, signature));
        Some(match (self.name.to_string().as_str(), self.dialect) {
            ("with", _) => self.code("module").and_then(|module| {
                let [encode, decode] = Function::of_module(&module, self.dialect);
                self.set(&mut slots.encode, |_| Ok(encode))?;
                self.set(&mut slots.decode, |_| Ok(decode))
            }),
            ("encode_with", Dialect::Own) => self.set(&mut slots.encode, of(Dialect::Own)),
            ("decode_with", Dialect::Own) => self.set(&mut slots.decode, of(Dialect::Own)),
            ("serialize_with", _) => self.set(&mut slots.encode, of(Dialect::Serde)),
            ("deserialize_with", _) => self.set(&mut slots.decode, of(Dialect::Serde)),
            _ => return None,
        })
    }

    pub(super) fn add_alias(&self, aliases: &mut Vec<Given<LitStr>>) -> Result<()> {
        aliases.push(self.given(self.string("old_name")?));
        Ok(())
    }

    fn given<T>(&self, value: T) -> Given<T> {
        let (name, dialect) = (self.name.clone(), self.dialect);
        Given {
            name,
            dialect,
            value,
        }
    }

    /// Reads `name`, `name = true` or `name = false`.
    pub(super) fn switch(&self) -> Result<bool> {
        if self.input.is_empty() || self.input.peek(Token![,]) {
            return Ok(true);
        }
        let value = (self.input.parse::<Token![=]>()).and_then(|_| self.input.parse::<LitBool>());
        value
            .map(|it| it.value)
            .map_err(|_| self.error(format!("write `{0}` alone, or `{0} = false`", self.name)))
    }

    pub(super) fn borrow(&self) -> Result<Borrow> {
        if !self.input.peek(Token![=]) {
            return Ok(Borrow::All);
        }
        let string = self.string("'a")?;
        let lifetimes = string.parse_with(Punctuated::<_, Token![+]>::parse_terminated);
        let lifetimes = lifetimes.map_err(|_| self.unparsed(&string, "'a + 'b"))?;
        Ok(Borrow::Only(lifetimes.into_iter().collect()))
    }

    /// Steps over the value, if there is one.
    pub(super) fn any_value(&self) -> Result<()> {
        up_to_comma(self.input).map(drop)
    }

    pub(super) fn flag(&self) -> Result<()> {
        if self.input.peek(Token![=]) || self.input.peek(syn::token::Paren) {
            return Err(self.error(format!(
                "`{0}` takes no value: write `{0}` alone",
                self.name
            )));
        }
        Ok(())
    }

    pub(super) fn string(&self, example: &str) -> Result<LitStr> {
        let string = self
            .input
            .parse::<Token![=]>()
            .and_then(|_| self.input.parse());
        string.map_err(|_| {
            self.error(format!(
                "`{0}` takes a string: write `{0} = \"{example}\"`",
                self.name
            ))
        })
    }

    /// A string that holds Rust code.
    pub(super) fn code<T: Parse>(&self, example: &str) -> Result<T> {
        let string = self.string(example)?;
        string.parse().map_err(|_| self.unparsed(&string, example))
    }

    pub(super) fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let string = self.string(choices[0].0)?;
        let found = choices.iter().find(|(name, _)| *name == string.value());
        found.map(|(_, choice)| *choice).ok_or_else(|| {
            let names: Vec<_> = choices
                .iter()
                .map(|(name, _)| format!("{name:?}"))
                .collect();
            Error::new(
                string.span(),
                format!("`{}` is one of {}", self.name, names.join(", ")),
            )
        })
    }

    pub(super) fn default_value(&self) -> Result<DefaultValue> {
        if !self.input.peek(Token![=]) {
            return Ok(DefaultValue::Trait);
        }
        let ahead = self.input.fork();
        ahead.parse::<Token![=]>()?;
        if let Ok(string) = ahead.fork().parse::<LitStr>()
            && !ahead.peek2(Token![.])
        {
            let function = self.code("").map(DefaultValue::Function);
            return function.map_err(|_| {
                let advice = format!("for this text, write `default = {}.into()`", string.token());
                Error::new(
                    string.span(),
                    format!("a string after `default` names a function: {advice}"),
                )
            });
        }
        self.input.advance_to(&ahead);
        // Without syn's `full` feature, which is slow to build, `Expr` lacks arrays and closures.
        let expression = match ahead.parse::<Expr>() {
            Ok(expression) => {
                self.input.advance_to(&ahead);
                expression.into_token_stream()
            }
            Err(_) => up_to_comma(self.input)?,
        };
        if expression.is_empty() {
            return Err(
                self.error("`default =` needs a value or a function: add one, or remove the `=`")
            );
        }
        Ok(DefaultValue::Expression(expression))
    }

    pub(super) fn predicates(&self) -> Result<Predicates> {
        const EXAMPLE: &str = "T: Trait";
        let string = self.string(EXAMPLE)?;
        string
            .parse_with(Predicates::parse_terminated)
            .map_err(|_| self.unparsed(&string, EXAMPLE))
    }

    fn unparsed(&self, string: &LitStr, example: &str) -> Error {
        let message = format!(
            "this is not valid Rust for `{0}`: write it like `{0} = \"{example}\"`",
            self.name
        );
        Error::new(string.span(), message)
    }

    pub(super) fn unknown(&self, here: Place) -> Error {
        self.error(here.refusal(&self.name.to_string(), self.dialect))
    }

    fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.name.span(), message)
    }
}
