//! Refuses attributes that make no sense where they are, or together.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Ident, LitStr};

use super::attr::{Given, Layout, name_of, value_of};
use super::errors::Errors;
use super::model::{Body, Field, Fields, Form, Item, Role, Tagging, Variant};

pub(super) fn item(item: &Item<'_>, errors: &mut Errors) {
    let attrs = &item.attrs;
    exclusive(
        errors,
        [name_of(&attrs.encode_only), name_of(&attrs.decode_only)],
    );
    exclusive(
        errors,
        [name_of(&attrs.encode_only), name_of(&attrs.try_from)],
    );
    exclusive(errors, [name_of(&attrs.decode_only), name_of(&attrs.into)]);
    if value_of(&attrs.layout) == Some(&Layout::List) {
        let keyed = [name_of(&attrs.omit_none), name_of(&attrs.tag)];
        refuse(
            errors,
            keyed,
            "needs keys, which `layout = \"list\"` drops: remove one of the two",
        );
    }
    match &item.body {
        Body::Struct(fields) => structure(item, fields, errors),
        Body::Enum(tagging, variants) => enumeration(item, tagging, variants, errors),
    }
}

fn structure(item: &Item<'_>, fields: &Fields<'_>, errors: &mut Errors) {
    let attrs = &item.attrs;
    let of_enums = [
        name_of(&attrs.tag),
        name_of(&attrs.untagged),
        name_of(&attrs.repr),
        name_of(&attrs.rename_all_fields),
    ];
    refuse(errors, of_enums, "applies only to an enum: remove it");
    if matches!(fields.form, Form::Newtype | Form::Tuple) {
        let of_named = [
            name_of(&attrs.rename_all),
            name_of(&attrs.omit_none),
            name_of(&attrs.layout),
        ];
        refuse(
            errors,
            of_named,
            "needs named fields: name them, or remove it",
        );
    }
    if fields.form == Form::Newtype {
        let of_records = [name_of(&attrs.default), name_of(&attrs.deny_unknown_fields)];
        refuse(
            errors,
            of_records,
            "has no effect on a newtype, which is written as its content: remove it",
        );
    }
    all_fields(item, fields, None, errors);
}

fn enumeration(item: &Item<'_>, tagging: &Tagging, variants: &[Variant<'_>], errors: &mut Errors) {
    let attrs = &item.attrs;
    exclusive(
        errors,
        [
            name_of(&attrs.tag),
            name_of(&attrs.untagged),
            name_of(&attrs.repr),
        ],
    );
    let message = "applies to a struct or a field: to take unknown variants, mark one `other`";
    refuse(errors, [name_of(&attrs.default)], message);
    let others = variants
        .iter()
        .filter_map(|variant| name_of(&variant.attrs.other));
    refuse(
        errors,
        others.skip(1).map(Some),
        "is on an earlier variant already: remove one",
    );
    let mut names = Names::new("name");
    for variant in variants {
        if matches!(tagging, Tagging::External | Tagging::Internal(_)) {
            names.add_all(
                variant.ident(),
                &variant.name,
                &variant.attrs.rename,
                &variant.attrs.aliases,
                errors,
            );
        }
        self::variant(tagging, variant, errors);
        all_fields(item, &variant.fields, value_of(&attrs.tag), errors);
    }
}

fn variant(tagging: &Tagging, variant: &Variant<'_>, errors: &mut Errors) {
    let (attrs, fields) = (&variant.attrs, &variant.fields);
    let names = attrs
        .aliases
        .iter()
        .map(|alias| Some(&alias.name))
        .chain([name_of(&attrs.rename)]);
    match tagging {
        Tagging::Untagged => {
            let names = names.chain([name_of(&attrs.other)]);
            refuse(
                errors,
                names,
                "has no effect in an `untagged` enum, which writes no names: remove it",
            );
            return;
        }
        Tagging::Discriminant => {
            refuse(
                errors,
                names,
                "has no effect in a `repr` enum, which writes no names: remove it",
            );
            if fields.form != Form::Unit {
                errors.at(
                    fields.source,
                    "a `repr` enum has only unit variants: remove these fields, or `repr`",
                );
            }
            return;
        }
        Tagging::Internal(_) if fields.form == Form::Tuple && !variant.is_other() => {
            errors.at(
                fields.source,
                "a `tag` needs a dictionary to stand in: name these fields",
            );
        }
        Tagging::Internal(_) | Tagging::External => {}
    }
    let is_bare = |field: &Field<'_>| {
        !field
            .source
            .attrs
            .iter()
            .any(|attr| attr.path().is_ident("bdsp"))
    };
    let keeps =
        matches!(fields.source, syn::Fields::Unnamed(_)) && matches!(fields.all.len(), 1 | 2);
    if variant.is_other() && fields.form != Form::Unit && !(keeps && fields.all.iter().all(is_bare))
    {
        let message = "an `other` variant holds nothing, `(String)` for the name, or `(String, Value)` \
                       for the name and the payload, with no attributes";
        errors.at(fields.source, message);
    }
}

fn all_fields(item: &Item<'_>, fields: &Fields<'_>, tag: Option<&LitStr>, errors: &mut Errors) {
    let mut keys = Names::new("key");
    if let Some(tag) = tag {
        keys.owners.insert(tag.value(), "the tag".to_owned());
    }
    for field in &fields.all {
        self::field(field, fields.form, errors);
        if let (Form::Dict, Role::Plain, Some(ident)) =
            (fields.form, field.role, &field.source.ident)
        {
            keys.add_all(
                ident,
                &field.key,
                &field.attrs.rename,
                &field.attrs.aliases,
                errors,
            );
        }
    }
    let mut rests = fields
        .all
        .iter()
        .map(|field| name_of(&field.attrs.rest))
        .filter(Option::is_some);
    exclusive(
        errors,
        [
            name_of(&item.attrs.deny_unknown_fields),
            rests.next().flatten(),
        ],
    );
    refuse(errors, rests, "is on an earlier field already: remove one");
}

fn field(field: &Field<'_>, form: Form, errors: &mut Errors) {
    let attrs = &field.attrs;
    let (rename, alias) = (
        name_of(&attrs.rename),
        attrs.aliases.first().map(|alias| &alias.name),
    );
    let (skip, skip_if, default) = (
        name_of(&attrs.skip),
        name_of(&attrs.skip_if),
        name_of(&attrs.default),
    );
    let (flatten, rest) = (name_of(&attrs.flatten), name_of(&attrs.rest));
    if skip.is_some() {
        for other in [rename, alias, skip_if, name_of(&attrs.with), flatten, rest] {
            exclusive(errors, [skip, other]);
        }
    } else if form != Form::Dict {
        let message = "needs a key, and this field is written without one: remove it";
        refuse(errors, [rename, alias, skip_if, flatten, rest], message);
        if form == Form::Newtype {
            refuse(
                errors,
                [default],
                "has no effect on the content of a newtype: move it to the field that holds the newtype",
            );
        }
    } else {
        exclusive(errors, [flatten, rest]);
        for other in [rename, alias, default] {
            exclusive(errors, [flatten.or(rest), other]);
        }
    }
}

/// Refuses each of the attributes that was given.
fn refuse<'a>(
    errors: &mut Errors,
    names: impl IntoIterator<Item = Option<&'a Ident>>,
    reason: &str,
) {
    for name in names.into_iter().flatten() {
        errors.at(name, format!("`{name}` {reason}"));
    }
}

/// Refuses all but the first of the attributes that were given.
fn exclusive<const N: usize>(errors: &mut Errors, names: [Option<&Ident>; N]) {
    let mut given = names.into_iter().flatten();
    if let Some(first) = given.next() {
        refuse(
            errors,
            given.map(Some),
            &format!("cannot go with `{first}`: remove one of the two"),
        );
    }
}

/// The keys of a record or the names of an enum, and who has each.
struct Names {
    noun: &'static str,
    owners: HashMap<String, String>,
}

impl Names {
    fn new(noun: &'static str) -> Self {
        let owners = HashMap::new();
        Self { noun, owners }
    }

    fn add_all(
        &mut self,
        owner: &Ident,
        name: &str,
        rename: &Option<Given<LitStr>>,
        aliases: &[Given<LitStr>],
        errors: &mut Errors,
    ) {
        let written =
            value_of(rename).map_or_else(|| owner.to_token_stream(), LitStr::to_token_stream);
        self.add(owner, name.to_owned(), written, errors);
        for alias in aliases {
            self.add(
                owner,
                alias.value.value(),
                alias.value.to_token_stream(),
                errors,
            );
        }
    }

    fn add(&mut self, owner: &Ident, name: String, written: TokenStream, errors: &mut Errors) {
        match self.owners.get(&name) {
            Some(first) => {
                let noun = self.noun;
                errors.at(
                    written,
                    format!("the {noun} {name:?} belongs to {first} already: give one of the two another"),
                );
            }
            None => drop(self.owners.insert(name, format!("`{owner}`"))),
        }
    }
}
