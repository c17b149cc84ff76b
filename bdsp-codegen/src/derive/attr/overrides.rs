//! A `#[bdsp]` attribute wins over serde's on the same item: over the same one, and over any that
//! decides the same matter another way.

use super::{FieldAttrs, Layout, TypeAttrs, VariantAttrs, value_of};

pub(super) fn of_type(own: TypeAttrs, mut serde: TypeAttrs) -> TypeAttrs {
    if own.untagged.is_some() || own.repr.is_some() || own.transparent.is_some() {
        (serde.tag, serde.content) = (None, None);
    }
    if own.tag.is_some() || own.repr.is_some() {
        serde.untagged = None;
    }
    if own.transparent.is_some() || own.repr.is_some() {
        (serde.into, serde.try_from) = (None, None);
    }
    if own.tag.is_some() || value_of(&own.layout) == Some(&Layout::List) {
        serde.transparent = None;
    }
    TypeAttrs {
        rename: own.rename.or(serde.rename),
        rename_all: own.rename_all.or(serde.rename_all),
        rename_all_fields: own.rename_all_fields.or(serde.rename_all_fields),
        deny_unknown_fields: own.deny_unknown_fields.or(serde.deny_unknown_fields),
        default: own.default.or(serde.default),
        tag: own.tag.or(serde.tag),
        content: own.content.or(serde.content),
        untagged: own.untagged.or(serde.untagged),
        transparent: own.transparent.or(serde.transparent),
        try_from: own.try_from.or(serde.try_from),
        into: own.into.or(serde.into),
        expecting: own.expecting.or(serde.expecting),
        bound: own.bound.or(serde.bound),
        serde_only: serde.serde_only,
        ..own
    }
}

pub(super) fn of_field(mut own: FieldAttrs, mut serde: FieldAttrs) -> FieldAttrs {
    if own.rename.either().is_some() || own.rest.is_some() {
        serde.flatten = None;
    }
    own.aliases.extend(serde.aliases);
    FieldAttrs {
        rename: own.rename.or(serde.rename),
        default: own.default.or(serde.default),
        skip: own.skip.or(serde.skip),
        skip_if: own.skip_if.or(serde.skip_if),
        with: own.with.or(serde.with),
        flatten: own.flatten.or(serde.flatten),
        bound: own.bound.or(serde.bound),
        borrow: own.borrow.or(serde.borrow),
        ..own
    }
}

pub(super) fn of_variant(mut own: VariantAttrs, mut serde: VariantAttrs) -> VariantAttrs {
    if own.rename.either().is_some() || own.other.is_some() {
        serde.untagged = None;
    }
    if own.untagged.is_some() {
        serde.other = None;
    }
    own.aliases.extend(serde.aliases);
    VariantAttrs {
        rename: own.rename.or(serde.rename),
        rename_all: own.rename_all.or(serde.rename_all),
        other: own.other.or(serde.other),
        untagged: own.untagged.or(serde.untagged),
        skip: own.skip.or(serde.skip),
        with: own.with.or(serde.with),
        bound: own.bound.or(serde.bound),
        borrow: own.borrow.or(serde.borrow),
        ..own
    }
}
