//! What attributes hold once they are parsed.

use proc_macro2::TokenStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{ExprPath, Ident, Lifetime, Token, WherePredicate};

/// Whose attribute, or whose signature, something is.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::derive) enum Dialect {
    Own,
    Serde,
}

impl Dialect {
    pub(in crate::derive) fn attribute(self) -> &'static str {
        match self {
            Self::Own => "bdsp",
            Self::Serde => "serde",
        }
    }
}

/// A value, with the attribute's name for errors to point at.
#[derive(Clone)]
pub(in crate::derive) struct Given<T = ()> {
    pub(in crate::derive) name: Ident,
    pub(in crate::derive) dialect: Dialect,
    pub(in crate::derive) value: T,
}

/// The name of an attribute, if `#[bdsp]` gave it. Serde's derive checks its own, by its own rules.
pub(in crate::derive) fn name_of<T>(given: &Option<Given<T>>) -> Option<&Ident> {
    let own = given.as_ref().filter(|given| given.dialect == Dialect::Own);
    own.map(|given| &given.name)
}

/// The value of an attribute, if it was given.
pub(in crate::derive) fn value_of<T>(given: &Option<Given<T>>) -> Option<&T> {
    given.as_ref().map(|given| &given.value)
}

/// Whether `#[serde]` gave the attribute.
pub(in crate::derive) fn is_serdes<T>(given: &Option<Given<T>>) -> bool {
    given.is_some() && name_of(given).is_none()
}

/// The direction that a type is looked at from. Attributes may say one thing for each.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::derive) enum Side {
    Encode,
    Decode,
    /// For a schema: all that is written or read, under the names that are written.
    Both,
}

/// An attribute that may be given for each direction.
#[derive(Clone)]
pub(in crate::derive) struct Halves<T = ()> {
    pub(in crate::derive) encode: Option<Given<T>>,
    pub(in crate::derive) decode: Option<Given<T>>,
}

impl<T> Default for Halves<T> {
    fn default() -> Self {
        let (encode, decode) = (None, None);
        Self { encode, decode }
    }
}

impl<T> Halves<T> {
    pub(in crate::derive) fn on(&self, side: Side) -> &Option<Given<T>> {
        match side {
            Side::Encode | Side::Both => &self.encode,
            Side::Decode => &self.decode,
        }
    }

    /// The half for writing if it was given, and else the other.
    pub(in crate::derive) fn either(&self) -> &Option<Given<T>> {
        match self.encode {
            Some(_) => &self.encode,
            None => &self.decode,
        }
    }

    /// Whether it was given for all of `side`.
    pub(in crate::derive) fn covers(&self, side: Side) -> bool {
        self.on(side).is_some() && (side != Side::Both || self.decode.is_some())
    }

    /// Takes each half from `other` that this lacks.
    pub(in crate::derive) fn or(self, other: Self) -> Self {
        Self {
            encode: self.encode.or(other.encode),
            decode: self.decode.or(other.decode),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::derive) enum Layout {
    Dict,
    List,
}

/// Where a default comes from.
pub(in crate::derive) enum DefaultValue {
    Trait,
    Function(ExprPath),
    Expression(TokenStream),
}

pub(in crate::derive) type Predicates = Punctuated<WherePredicate, Token![,]>;

/// The lifetimes of a field's type that serde lets borrow from the input.
#[derive(Clone)]
pub(in crate::derive) enum Borrow {
    All,
    Only(Vec<Lifetime>),
}

/// A function that writes or reads a value in place of its type's traits.
#[derive(Clone)]
pub(in crate::derive) struct Function {
    pub(in crate::derive) path: ExprPath,
    /// Whether it takes an `Encoder` or a `Decoder`, or what serde has for them.
    pub(in crate::derive) signature: Dialect,
    /// What `with` named.
    pub(in crate::derive) module: Option<Box<ExprPath>>,
}

impl Function {
    pub(super) fn named(path: ExprPath, signature: Dialect) -> Self {
        Self {
            path,
            signature,
            module: None,
        }
    }

    /// The functions of `module` that write and read.
    pub(super) fn of_module(module: &ExprPath, signature: Dialect) -> [Self; 2] {
        let names = match signature {
            Dialect::Own => ["encode", "decode"],
            Dialect::Serde => ["serialize", "deserialize"],
        };
        names.map(|name| {
            let mut path = module.clone();
            path.path
                .segments
                .push(Ident::new(name, module.span()).into());
            Self {
                path,
                signature,
                module: Some(Box::new(module.clone())),
            }
        })
    }
}
