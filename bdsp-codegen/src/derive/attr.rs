//! Parses `#[bdsp(...)]`. Whether the attributes make sense together is for `check`.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, discouraged::Speculative};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprPath, Ident, LitStr, Path, Result, Token, Type, WherePredicate,
};

use super::case::Case;
use super::errors::Errors;

/// A value, with the attribute's name for errors to point at.
pub(super) struct Given<T = ()> {
    pub(super) name: Ident,
    pub(super) value: T,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Dict,
    List,
}

/// Where a default comes from.
pub(super) enum DefaultValue {
    Trait,
    Function(ExprPath),
    Expression(TokenStream),
}

/// Where-clauses that replace the inferred ones.
#[derive(Default)]
pub(super) struct Bound {
    pub(super) encode: Option<Predicates>,
    pub(super) decode: Option<Predicates>,
}

pub(super) type Predicates = Punctuated<WherePredicate, Token![,]>;

#[derive(Default)]
pub(super) struct TypeAttrs {
    pub(super) rename_all: Option<Given<Case>>,
    pub(super) rename_all_fields: Option<Given<Case>>,
    pub(super) layout: Option<Given<Layout>>,
    pub(super) deny_unknown_fields: Option<Given>,
    pub(super) default: Option<Given<DefaultValue>>,
    pub(super) omit_none: Option<Given>,
    pub(super) tag: Option<Given<LitStr>>,
    pub(super) untagged: Option<Given>,
    pub(super) repr: Option<Given>,
    pub(super) try_from: Option<Given<Type>>,
    pub(super) into: Option<Given<Type>>,
    pub(super) encode_only: Option<Given>,
    pub(super) decode_only: Option<Given>,
    pub(super) bound: Option<Given<Bound>>,
    pub(super) krate: Option<Given<Path>>,
}

#[derive(Default)]
pub(super) struct FieldAttrs {
    pub(super) rename: Option<Given<LitStr>>,
    /// For the schema generator alone: what errors and `BdspSchema` call a field of a list layout.
    pub(super) label: Option<Given<LitStr>>,
    pub(super) aliases: Vec<Given<LitStr>>,
    pub(super) default: Option<Given<DefaultValue>>,
    pub(super) skip: Option<Given>,
    pub(super) skip_if: Option<Given<ExprPath>>,
    pub(super) with: Option<Given<ExprPath>>,
    pub(super) flatten: Option<Given>,
    pub(super) rest: Option<Given>,
}

#[derive(Default)]
pub(super) struct VariantAttrs {
    pub(super) rename: Option<Given<LitStr>>,
    pub(super) aliases: Vec<Given<LitStr>>,
    pub(super) other: Option<Given>,
}

impl TypeAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for_each(attrs, errors, |meta| match meta.name.to_string().as_str() {
            "rename_all" => meta.set(&mut this.rename_all, |meta| meta.choice(&Case::NAMES)),
            "rename_all_fields" => meta.set(&mut this.rename_all_fields, |meta| {
                meta.choice(&Case::NAMES)
            }),
            "layout" => meta.set(&mut this.layout, |meta| {
                meta.choice(&[("dict", Layout::Dict), ("list", Layout::List)])
            }),
            "deny_unknown_fields" => meta.set(&mut this.deny_unknown_fields, Meta::flag),
            "default" => meta.set(&mut this.default, Meta::default_value),
            "omit_none" => meta.set(&mut this.omit_none, Meta::flag),
            "tag" => meta.set(&mut this.tag, |meta| meta.string("type")),
            "untagged" => meta.set(&mut this.untagged, Meta::flag),
            "repr" => meta.set(&mut this.repr, Meta::flag),
            "try_from" => meta.set(&mut this.try_from, |meta| meta.code("Type")),
            "into" => meta.set(&mut this.into, |meta| meta.code("Type")),
            "encode_only" => meta.set(&mut this.encode_only, Meta::flag),
            "decode_only" => meta.set(&mut this.decode_only, Meta::flag),
            "bound" => meta.set(&mut this.bound, Meta::bound),
            "crate" => meta.set(&mut this.krate, |meta| meta.code("path::to::bdsp_runtime")),
            _ => Err(meta.unknown(Place::Type)),
        });
        this
    }
}

impl FieldAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for_each(attrs, errors, |meta| match meta.name.to_string().as_str() {
            "rename" => meta.set(&mut this.rename, |meta| meta.string("key")),
            "__label" => meta.set(&mut this.label, |meta| meta.string("name")),
            "alias" => meta.add_alias(&mut this.aliases),
            "default" => meta.set(&mut this.default, Meta::default_value),
            "skip" => meta.set(&mut this.skip, Meta::flag),
            "skip_if" => meta.set(&mut this.skip_if, |meta| meta.code("Vec::is_empty")),
            "with" => meta.set(&mut this.with, |meta| meta.code("module")),
            "flatten" => meta.set(&mut this.flatten, Meta::flag),
            "rest" => meta.set(&mut this.rest, Meta::flag),
            _ => Err(meta.unknown(Place::Field)),
        });
        this
    }
}

impl VariantAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for_each(attrs, errors, |meta| match meta.name.to_string().as_str() {
            "rename" => meta.set(&mut this.rename, |meta| meta.string("name")),
            "alias" => meta.add_alias(&mut this.aliases),
            "other" => meta.set(&mut this.other, Meta::flag),
            _ => Err(meta.unknown(Place::Variant)),
        });
        this
    }
}

/// The name of an attribute, if it was given.
pub(super) fn name_of<T>(given: &Option<Given<T>>) -> Option<&Ident> {
    given.as_ref().map(|given| &given.name)
}

/// The value of an attribute, if it was given.
pub(super) fn value_of<T>(given: &Option<Given<T>>) -> Option<&T> {
    given.as_ref().map(|given| &given.value)
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Type,
    Field,
    Variant,
}

impl Place {
    fn noun(self) -> &'static str {
        match self {
            Self::Type => "a struct or an enum",
            Self::Field => "a field",
            Self::Variant => "a variant",
        }
    }

    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Type => &[
                "rename_all",
                "rename_all_fields",
                "layout",
                "deny_unknown_fields",
                "default",
                "omit_none",
                "tag",
                "untagged",
                "repr",
                "try_from",
                "into",
                "encode_only",
                "decode_only",
                "bound",
                "crate",
            ],
            Self::Field => &[
                "rename", "alias", "default", "skip", "skip_if", "with", "flatten", "rest",
            ],
            Self::Variant => &["rename", "alias", "other"],
        }
    }
}

/// What to write in place of an attribute that serde takes `here` and this derive does not.
fn advice_for_serde(name: &str, here: Place) -> Option<&'static str> {
    Some(match (name, here) {
        ("skip_serializing_if", _) => "write `skip_if`",
        ("skip" | "skip_serializing" | "skip_deserializing", Place::Variant) => {
            "every variant is written and read, so remove it, or convert to another enum with `into` and `try_from`"
        }
        ("skip_serializing" | "skip_deserializing", _) => {
            "write `skip`, or `skip_if` with `default`"
        }
        ("serialize_with" | "deserialize_with", _) => {
            "write `with`, naming a module with `encode` and `decode`"
        }
        ("from", _) => "write `try_from`, which also takes a `From` impl",
        ("borrow", _) => "remove it, as `&str`, `&[u8]` and `Cow` always borrow",
        ("transparent", _) => {
            "a newtype is always written as its content, and other structs can use `into` and `try_from`"
        }
        ("content", _) => "remove it, and give each variant a field of that name",
        ("remote", _) => "mark each field of the remote type `with = \"module\"`",
        ("rename" | "expecting", Place::Type) => "remove it, as a type's name is never written",
        ("rename_all", Place::Variant) => {
            "put `rename_all_fields` on the enum, or `rename` on each field"
        }
        ("untagged", Place::Variant) => {
            "mark the variant `other`, or put this enum inside an `untagged` one"
        }
        _ => return None,
    })
}

/// One attribute, read as far as its name.
struct Meta<'a> {
    name: Ident,
    input: ParseStream<'a>,
}

/// Runs `parse` on each attribute. After a mistake it goes on from the next comma.
fn for_each(
    attrs: &[Attribute],
    errors: &mut Errors,
    mut parse: impl FnMut(&Meta<'_>) -> Result<()>,
) {
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("bdsp")) {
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
                    .and_then(|name| parse(&Meta { name, input }));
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
                "attributes stand in parentheses: write `#[bdsp(...)]`",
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
    fn set<T>(
        &self,
        slot: &mut Option<Given<T>>,
        parse: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<()> {
        let (name, value) = (self.name.clone(), parse(self)?);
        if slot.is_some() {
            return Err(self.error(format!("`{name}` is given twice: remove one")));
        }
        *slot = Some(Given { name, value });
        Ok(())
    }

    fn add_alias(&self, aliases: &mut Vec<Given<LitStr>>) -> Result<()> {
        let (name, value) = (self.name.clone(), self.string("old_name")?);
        aliases.push(Given { name, value });
        Ok(())
    }

    fn flag(&self) -> Result<()> {
        if self.input.peek(Token![=]) || self.input.peek(syn::token::Paren) {
            return Err(self.error(format!(
                "`{0}` takes no value: write `{0}` alone",
                self.name
            )));
        }
        Ok(())
    }

    fn string(&self, example: &str) -> Result<LitStr> {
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
    fn code<T: Parse>(&self, example: &str) -> Result<T> {
        let string = self.string(example)?;
        string.parse().map_err(|_| self.unparsed(&string, example))
    }

    fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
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

    fn default_value(&self) -> Result<DefaultValue> {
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

    fn bound(&self) -> Result<Bound> {
        if !self.input.peek(syn::token::Paren) {
            let encode = Some(self.predicates()?);
            let decode = encode.clone();
            return Ok(Bound { encode, decode });
        }
        let (content, mut bound) = (self.input.parse::<proc_macro2::Group>()?, Bound::default());
        let parse_halves = |input: ParseStream<'_>| {
            while !input.is_empty() {
                let half = Meta {
                    name: input.parse()?,
                    input,
                };
                match half.name.to_string().as_str() {
                    "encode" => bound.encode = Some(half.predicates()?),
                    "decode" => bound.decode = Some(half.predicates()?),
                    _ => {
                        return Err(half.error("`bound` has two halves: write `bound(encode = \"...\", decode = \"...\")`"));
                    }
                }
                input.parse::<Option<Token![,]>>()?;
            }
            Ok(())
        };
        syn::parse::Parser::parse2(parse_halves, content.stream())?;
        Ok(bound)
    }

    fn predicates(&self) -> Result<Predicates> {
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

    fn unknown(&self, here: Place) -> Error {
        let name = self.name.to_string();
        let places = [Place::Type, Place::Field, Place::Variant];
        let belongs = places
            .into_iter()
            .filter(|place| place.names().contains(&name.as_str()));
        let belongs: Vec<_> = belongs.map(Place::noun).collect();
        self.error(match advice_for_serde(&name, here) {
            Some(advice) => format!(
                "unlike serde, this derive has no `{name}` for {}: {advice}",
                here.noun()
            ),
            None if belongs.is_empty() => {
                let names = here.names().join("`, `");
                format!(
                    "unknown attribute `{name}`: {} takes `{names}`",
                    here.noun()
                )
            }
            None => format!(
                "`{name}` does not apply to {}: move it to {}",
                here.noun(),
                belongs.join(" or ")
            ),
        })
    }

    fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.name.span(), message)
    }
}
