//! Refuses attributes that make no sense where they are, or together.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Ident, LitStr};

use super::attr::{Dialect, Given, Layout, Side, name_of, value_of};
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
    exclusive(errors, [name_of(&attrs.transparent), name_of(&attrs.into)]);
    exclusive(
        errors,
        [name_of(&attrs.transparent), name_of(&attrs.try_from)],
    );
    if value_of(&attrs.layout) == Some(&Layout::List) {
        let tag = attrs.tag.as_ref().filter(|_| attrs.content.is_none());
        refuse(
            errors,
            [name_of(&attrs.omit_none), tag.map(|tag| &tag.name)],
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
        name_of(&attrs.content),
        name_of(&attrs.untagged),
        name_of(&attrs.repr),
        name_of(attrs.rename_all_fields.either()),
    ];
    refuse(errors, of_enums, "applies only to an enum: remove it");
    // The reader of a struct takes its tag for an unknown key.
    exclusive(
        errors,
        [name_of(&attrs.tag), name_of(&attrs.deny_unknown_fields)],
    );
    if let Some(transparent) = attrs
        .transparent
        .as_ref()
        .filter(|_| fields.form != Form::Newtype)
    {
        let message = "needs one field to stand for the struct: mark the others `skip`";
        refuse(errors, [Some(&transparent.name)], message);
    }
    if matches!(fields.form, Form::Newtype | Form::Tuple) {
        let of_named = [
            name_of(attrs.rename_all.either()),
            name_of(&attrs.tag),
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
    let tag = item.struct_tag().map(|[key, _]| key);
    all_fields(item, fields, tag.as_deref(), errors);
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
    refuse(
        errors,
        [name_of(&attrs.transparent)],
        "applies only to a struct: remove it",
    );
    match (value_of(&attrs.tag), &attrs.content) {
        (None, Some(content)) => refuse(
            errors,
            [Some(&content.name)],
            "needs a `tag` beside it: add one",
        ),
        (Some(tag), Some(content)) if tag.value() == content.value.value() => {
            errors.at(
                &content.value,
                "the tag has this key already: give the content another",
            );
        }
        _ => {}
    }
    let mut after_untagged = variants.iter().skip(Variant::tagged(variants).len());
    if let Some(tagged) = after_untagged.find(|variant| !variant.is_untagged) {
        let message = "untagged variants are tried last: put this one before them";
        errors.at(tagged.ident(), message);
    }
    let others = variants
        .iter()
        .filter_map(|variant| name_of(&variant.attrs.other));
    refuse(
        errors,
        others.skip(1).map(Some),
        "is on an earlier variant already: remove one",
    );
    let mut names = Names::new("name");
    // Of two variants that serde gives one name, it reads the first.
    let has_own_name = |Variant { attrs, .. }: &Variant<'_>| {
        name_of(attrs.rename.either())
            .or(own_alias(&attrs.aliases))
            .is_some()
    };
    let checks_names = !item.view.adopts() || variants.iter().any(has_own_name);
    for variant in variants {
        let own = tagging.of(variant);
        if !matches!(own, Tagging::Untagged | Tagging::Discriminant) && checks_names {
            let rename = variant.attrs.rename.on(item.view.side);
            names.add_all(
                variant.ident(),
                &variant.name,
                rename,
                &variant.attrs.aliases,
                errors,
            );
        }
        if let (Tagging::Discriminant, Some(untagged)) = (tagging, &variant.attrs.untagged) {
            let message = "cannot be in a `repr` enum, whose variants are numbers: remove it";
            refuse(errors, [Some(&untagged.name)], message);
        }
        self::variant(own, variant, errors);
        let tag = match own {
            Tagging::Internal(tag) => Some(tag.as_str()),
            _ => None,
        };
        all_fields(item, &variant.fields, tag, errors);
    }
}

fn variant(tagging: &Tagging, variant: &Variant<'_>, errors: &mut Errors) {
    let (attrs, fields) = (&variant.attrs, &variant.fields);
    let names = [own_alias(&attrs.aliases), name_of(attrs.rename.either())].into_iter();
    if fields.form != Form::Newtype {
        let message = "needs a variant of one unnamed field: move it to a field";
        refuse(errors, [name_of(attrs.with.either())], message);
    }
    if !matches!(fields.form, Form::Dict | Form::List) {
        let message = "needs named fields: name them, or remove it";
        refuse(errors, [name_of(attrs.rename_all.either())], message);
    }
    match tagging {
        Tagging::Untagged => {
            let names = names.chain([name_of(&attrs.other)]);
            let message = match attrs.untagged {
                Some(_) => {
                    "has no effect on an `untagged` variant, which writes no name: remove it"
                }
                None => "has no effect in an `untagged` enum, which writes no names: remove it",
            };
            refuse(errors, names, message);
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
        Tagging::Internal(_) | Tagging::Adjacent { .. } | Tagging::External => {}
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

fn all_fields(item: &Item<'_>, fields: &Fields<'_>, tag: Option<&str>, errors: &mut Errors) {
    let mut keys = Names::new("key");
    if let Some(tag) = tag {
        keys.owners.insert(tag.to_owned(), "the tag".to_owned());
    }
    for field in &fields.all {
        self::field(field, fields.form, errors);
        if let (Form::Dict, Role::Plain, Some(ident)) =
            (fields.form, field.role, &field.source.ident)
        {
            keys.add_all(
                ident,
                &field.key,
                field.attrs.rename.on(item.view.side),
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
    let (rename, alias) = (name_of(attrs.rename.either()), own_alias(&attrs.aliases));
    let (skip, skip_if, default) = (
        name_of(&attrs.skip.encode).filter(|_| attrs.skip.covers(Side::Both)),
        name_of(&attrs.skip_if),
        name_of(&attrs.default),
    );
    let (flatten, rest) = (name_of(&attrs.flatten), name_of(&attrs.rest));
    if skip.is_some() {
        for other in [
            rename,
            alias,
            skip_if,
            name_of(attrs.with.either()),
            flatten,
            rest,
        ] {
            exclusive(errors, [skip, other]);
        }
    } else if field.role == Role::Skipped {
        // What its attributes say is for the other side.
    } else if form != Form::Dict {
        let message = "needs a key, and this field is written without one: remove it";
        let flatten = attrs.flatten.as_ref().filter(|_| form == Form::List);
        let flatten = flatten.map(|given| &given.name).or(name_of(&attrs.flatten));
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

fn own_alias(aliases: &[Given<LitStr>]) -> Option<&Ident> {
    let own = aliases.iter().find(|alias| alias.dialect == Dialect::Own);
    own.map(|alias| &alias.name)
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
        // Serde lets a field repeat a key of its own.
        for alias in aliases.iter().filter(|alias| alias.dialect == Dialect::Own) {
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
