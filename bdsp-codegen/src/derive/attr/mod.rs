//! Parses `#[bdsp(...)]` and `#[serde(...)]` alike. Whether the attributes make sense together is
//! for `check`.

mod meta;
mod overrides;
mod place;
mod values;

use syn::{Attribute, ExprPath, Ident, LitStr, Path, Type};

use self::meta::{Meta, for_each};
use self::place::Place;
pub(super) use self::values::*;
use super::case::Case;
use super::errors::Errors;

#[derive(Default)]
pub(super) struct TypeAttrs {
    /// Only a struct with a `tag` writes its name.
    pub(super) rename: Halves<LitStr>,
    pub(super) rename_all: Halves<Case>,
    pub(super) rename_all_fields: Halves<Case>,
    pub(super) layout: Option<Given<Layout>>,
    pub(super) deny_unknown_fields: Option<Given>,
    pub(super) default: Option<Given<DefaultValue>>,
    pub(super) omit_none: Option<Given>,
    pub(super) tag: Option<Given<LitStr>>,
    pub(super) content: Option<Given<LitStr>>,
    pub(super) untagged: Option<Given>,
    pub(super) repr: Option<Given>,
    pub(super) transparent: Option<Given>,
    pub(super) try_from: Option<Given<Type>>,
    pub(super) into: Option<Given<Type>>,
    pub(super) expecting: Option<Given<LitStr>>,
    pub(super) encode_only: Option<Given>,
    pub(super) decode_only: Option<Given>,
    pub(super) bound: Halves<Predicates>,
    pub(super) krate: Option<Given<Path>>,
    pub(super) serde: Option<Given<bool>>,
    /// One that only serde's derive can honour.
    pub(super) serde_only: Option<Ident>,
}

#[derive(Default)]
pub(super) struct FieldAttrs {
    pub(super) rename: Halves<LitStr>,
    /// For the schema generator alone: what errors and `BdspSchema` call a field of a list layout.
    pub(super) label: Option<Given<LitStr>>,
    pub(super) aliases: Vec<Given<LitStr>>,
    pub(super) default: Option<Given<DefaultValue>>,
    pub(super) skip: Halves,
    pub(super) skip_if: Option<Given<ExprPath>>,
    pub(super) with: Halves<Function>,
    pub(super) flatten: Option<Given>,
    pub(super) rest: Option<Given>,
    pub(super) bound: Halves<Predicates>,
    pub(super) borrow: Option<Given<Borrow>>,
}

#[derive(Default)]
pub(super) struct VariantAttrs {
    pub(super) rename: Halves<LitStr>,
    pub(super) rename_all: Halves<Case>,
    pub(super) aliases: Vec<Given<LitStr>>,
    pub(super) other: Option<Given>,
    pub(super) untagged: Option<Given>,
    pub(super) skip: Halves,
    pub(super) with: Halves<Function>,
    pub(super) bound: Halves<Predicates>,
    pub(super) borrow: Option<Given<Borrow>>,
}

/// The attributes of a type, a field or a variant.
pub(super) trait Attrs: Default {
    /// Takes in one attribute.
    fn add(&mut self, meta: &Meta<'_>) -> syn::Result<()>;

    /// These own attributes, with those of `serde` that none of them overrides.
    fn over(self, serde: Self) -> Self;

    /// Parses the own attributes, and serde's as well if it `adopts` them.
    fn parse(attrs: &[Attribute], adopts: bool, errors: &mut Errors) -> Self {
        let mut of = |dialect| {
            let mut this = Self::default();
            for_each(attrs, dialect, errors, |meta| this.add(meta));
            this
        };
        match of(Dialect::Own) {
            own if adopts => own.over(of(Dialect::Serde)),
            own => own,
        }
    }
}

impl Attrs for TypeAttrs {
    fn add(&mut self, meta: &Meta<'_>) -> syn::Result<()> {
        use Dialect::{Own, Serde};

        match (meta.name.to_string().as_str(), meta.dialect) {
            ("rename", _) => meta.set_halves(&mut self.rename, |meta| meta.string("Name")),
            ("rename_all", _) => meta.set_halves(&mut self.rename_all, case),
            ("rename_all_fields", _) => meta.set_halves(&mut self.rename_all_fields, case),
            ("layout", Own) => meta.set(&mut self.layout, |meta| {
                meta.choice(&[("dict", Layout::Dict), ("list", Layout::List)])
            }),
            ("deny_unknown_fields", _) => meta.set(&mut self.deny_unknown_fields, Meta::flag),
            ("default", _) => meta.set(&mut self.default, Meta::default_value),
            ("omit_none", Own) => meta.set(&mut self.omit_none, Meta::flag),
            ("tag", _) => meta.set(&mut self.tag, |meta| meta.string("type")),
            ("content", _) => meta.set(&mut self.content, |meta| meta.string("value")),
            ("untagged", _) => meta.set(&mut self.untagged, Meta::flag),
            ("repr", Own) => meta.set(&mut self.repr, Meta::flag),
            ("transparent", _) => meta.set(&mut self.transparent, Meta::flag),
            ("try_from" | "from", _) => meta.set(&mut self.try_from, |meta| meta.code("Type")),
            ("into", _) => meta.set(&mut self.into, |meta| meta.code("Type")),
            ("expecting", _) => meta.set(&mut self.expecting, |meta| meta.string("a point")),
            ("encode_only", Own) => meta.set(&mut self.encode_only, Meta::flag),
            ("decode_only", Own) => meta.set(&mut self.decode_only, Meta::flag),
            ("bound", _) => meta.set_halves(&mut self.bound, predicates),
            ("crate", Own) => meta.set(&mut self.krate, |meta| meta.code("path::to::bdsp_runtime")),
            // Generated code reaches serde through the runtime.
            ("crate", Serde) => meta.any_value(),
            ("serde", Own) => meta.set(&mut self.serde, Meta::switch),
            ("remote" | "field_identifier" | "variant_identifier", Serde) => {
                self.serde_only = Some(meta.name.clone());
                meta.any_value()
            }
            _ => Err(meta.unknown(Place::Type)),
        }
    }

    fn over(self, serde: Self) -> Self {
        overrides::of_type(self, serde)
    }
}

impl Attrs for FieldAttrs {
    fn add(&mut self, meta: &Meta<'_>) -> syn::Result<()> {
        if let Some(result) =
            set_skip(meta, &mut self.skip).or_else(|| meta.set_functions(&mut self.with))
        {
            return result;
        }
        match (meta.name.to_string().as_str(), meta.dialect) {
            ("rename", _) => meta.set_halves(&mut self.rename, |meta| meta.string("key")),
            ("__label", Dialect::Own) => meta.set(&mut self.label, |meta| meta.string("name")),
            ("alias", _) => meta.add_alias(&mut self.aliases),
            ("default", _) => meta.set(&mut self.default, Meta::default_value),
            ("skip_if", Dialect::Own) | ("skip_serializing_if", _) => {
                meta.set(&mut self.skip_if, |meta| meta.code("Vec::is_empty"))
            }
            ("flatten", _) => meta.set(&mut self.flatten, Meta::flag),
            ("rest", Dialect::Own) => meta.set(&mut self.rest, Meta::flag),
            ("bound", _) => meta.set_halves(&mut self.bound, predicates),
            ("borrow", _) => meta.set(&mut self.borrow, Meta::borrow),
            // It stands only under `remote`, which leaves the type to serde's derive.
            ("getter", Dialect::Serde) => meta.any_value(),
            _ => Err(meta.unknown(Place::Field)),
        }
    }

    fn over(self, serde: Self) -> Self {
        overrides::of_field(self, serde)
    }
}

impl Attrs for VariantAttrs {
    fn add(&mut self, meta: &Meta<'_>) -> syn::Result<()> {
        if let Some(result) =
            set_skip(meta, &mut self.skip).or_else(|| meta.set_functions(&mut self.with))
        {
            return result;
        }
        match meta.name.to_string().as_str() {
            "rename" => meta.set_halves(&mut self.rename, |meta| meta.string("name")),
            "rename_all" => meta.set_halves(&mut self.rename_all, case),
            "alias" => meta.add_alias(&mut self.aliases),
            "other" => meta.set(&mut self.other, Meta::flag),
            "untagged" => meta.set(&mut self.untagged, Meta::flag),
            "bound" => meta.set_halves(&mut self.bound, predicates),
            "borrow" => meta.set(&mut self.borrow, Meta::borrow),
            _ => Err(meta.unknown(Place::Variant)),
        }
    }

    fn over(self, serde: Self) -> Self {
        overrides::of_variant(self, serde)
    }
}

/// The name of the first `#[bdsp]` attribute among `attrs` that bears on the bytes.
pub(super) fn first_override(attrs: &[Attribute]) -> Option<Ident> {
    const NEUTRAL: [&str; 5] = ["serde", "crate", "bound", "encode_only", "decode_only"];

    let mut first = None;
    for_each(attrs, Dialect::Own, &mut Errors::default(), |meta| {
        if !NEUTRAL.iter().any(|name| meta.name == name) {
            first.get_or_insert_with(|| meta.name.clone());
        }
        meta.any_value()
    });
    first
}

fn set_skip(meta: &Meta<'_>, skip: &mut Halves) -> Option<syn::Result<()>> {
    Some(match meta.name.to_string().as_str() {
        "skip" => meta.flag().and_then(|()| meta.set_both(skip, ())),
        "skip_serializing" => meta.set(&mut skip.encode, Meta::flag),
        "skip_deserializing" => meta.set(&mut skip.decode, Meta::flag),
        _ => return None,
    })
}

fn case(meta: &Meta<'_>) -> syn::Result<Case> {
    meta.choice(&Case::NAMES)
}

fn predicates(meta: &Meta<'_>) -> syn::Result<Predicates> {
    meta.predicates()
}
