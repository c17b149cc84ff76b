//! Warns of a serde attribute that is ignored, where taking it would change the bytes or add a check.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{DeriveInput, Ident};

use crate::derive::attr::{Attrs, Dialect, Given, Side, VariantAttrs, value_of};
use crate::derive::errors::Errors;
use crate::derive::model::{Adoption, Body, Field, Fields, Form, Item, Role, Tagging, View};

/// The warning for a type that says nothing of serde, if it needs one for any of `sides`.
pub(in crate::derive) fn for_ignored(input: &DeriveInput, sides: &[Side]) -> Option<TokenStream> {
    let mut attributes = super::all_attributes(input).into_iter().flatten();
    let first = attributes.find(|attribute| attribute.path().is_ident("serde"))?;
    let cause = sides.iter().find_map(|&side| {
        let [ignored, adopted] = [Adoption::Ignored, Adoption::Alone].map(|serde| {
            Outline::of(&Item::new(
                input,
                View { side, serde },
                &mut Errors::default(),
            ))
            .0
        });
        let mut pairs = ignored.iter().zip(adopted);
        pairs
            .find(|(own, serde)| own.text != serde.text)
            .map(|(_, serde)| serde.cause)
    })?;
    let span = (cause.as_ref()).map_or_else(|| first.pound_token.span, Ident::span);
    let what = cause.map_or_else(|| "attributes".to_owned(), |name| format!("`{name}`"));
    Some(warning(
        span,
        &format!(
            "`Bdsp` ignores serde's {what} on `{}`: add `#[bdsp(serde)]` to the type to follow serde's \
             attributes, or `#[bdsp(serde = false)]` to ignore them",
            input.ident
        ),
    ))
}

/// A macro can warn only by using something that is deprecated.
fn warning(span: Span, note: &str) -> TokenStream {
    quote_spanned! {span=>
        const _: () = {
            #[deprecated(note = #note)]
            const IGNORED_SERDE_ATTRIBUTE: () = ();
            IGNORED_SERDE_ATTRIBUTE
        };
    }
}

/// What decides the bytes of a type, and the checks on reading it. Where two outlines of one type
/// differ in length, they differ in an earlier fact.
struct Outline(Vec<Fact>);

struct Fact {
    text: String,
    /// The serde attribute that it comes from.
    cause: Option<Ident>,
}

fn cause<T>(given: &Option<Given<T>>) -> Option<Ident> {
    let serdes = given
        .as_ref()
        .filter(|given| given.dialect == Dialect::Serde);
    serdes.map(|given| given.name.clone())
}

impl Outline {
    fn of(item: &Item<'_>) -> Self {
        let (mut this, attrs, side) = (Self(Vec::new()), &item.attrs, item.view.side);
        this.add(attrs.serde_only.is_some(), attrs.serde_only.clone());
        // An own conversion wins, so the two differ only in whether there is one.
        this.add(item.proxy().is_some(), cause(item.conversion()));
        if item.proxy().is_some() {
            return this;
        }
        if side == Side::Decode {
            this.add(
                attrs.deny_unknown_fields.is_some(),
                cause(&attrs.deny_unknown_fields),
            );
        }
        let (tagging, variants) = match &item.body {
            Body::Struct(fields) => {
                this.add(item.struct_tag(), cause(&attrs.tag));
                this.add(fields.form, cause(&attrs.transparent));
                this.add_fields(item, fields, cause(attrs.rename_all.on(side)));
                return this;
            }
            Body::Enum(tagging, variants) => (tagging, variants),
        };
        let skip = item.skipped.iter().find_map(|variant| {
            let attrs = VariantAttrs::parse(&variant.attrs, true, &mut Errors::default());
            cause(attrs.skip.on(side))
        });
        this.add(item.skipped.len(), skip);
        this.add(attrs.tag.is_some(), cause(&attrs.tag));
        this.add(attrs.content.is_some(), cause(&attrs.content));
        for variant in variants {
            let own = &variant.attrs;
            this.add(
                variant.is_untagged,
                cause(&own.untagged).or(cause(&attrs.untagged)),
            );
            if !matches!(
                tagging.of(variant),
                Tagging::Untagged | Tagging::Discriminant
            ) {
                let renamed = cause(own.rename.on(side)).or(cause(attrs.rename_all.on(side)));
                this.add(&variant.name, renamed);
            }
            this.add(own.with.on(side).is_some(), cause(own.with.on(side)));
            let case = cause(own.rename_all.on(side)).or(cause(attrs.rename_all_fields.on(side)));
            this.add_fields(item, &variant.fields, case);
        }
        this
    }

    fn add_fields(&mut self, item: &Item<'_>, fields: &Fields<'_>, case: Option<Ident>) {
        let side = item.view.side;
        for field in &fields.all {
            let attrs = &field.attrs;
            // Either way its entries stand in its place.
            let role = Some(field.role).filter(|_| !field.is_part());
            self.add(role, cause(attrs.skip.on(side)).or(cause(&attrs.flatten)));
            if field.role == Role::Skipped {
                continue;
            }
            if (fields.form, field.role) == (Form::Dict, Role::Plain) {
                self.add(&field.key, cause(attrs.rename.on(side)).or(case.clone()));
            }
            self.add(has_function(field), cause(attrs.with.on(side)));
            if side == Side::Encode {
                self.add(may_be_left_out(item, field), cause(&attrs.skip_if));
            }
        }
    }

    fn add(&mut self, fact: impl std::fmt::Debug, cause: Option<Ident>) {
        let text = format!("{fact:?}");
        self.0.push(Fact { text, cause });
    }
}

/// Bytes are binary without `serde_bytes`.
fn has_function(field: &Field<'_>) -> bool {
    field.function().is_some_and(|function| {
        let first = function.path.path.segments.first();
        first.is_none_or(|first| first.ident != "serde_bytes")
    })
}

/// Whether `skip_if` leaves out more than `omit_none` does.
fn may_be_left_out(item: &Item<'_>, field: &Field<'_>) -> bool {
    value_of(&field.attrs.skip_if).is_some_and(|function| {
        let is_none = function.to_token_stream().to_string().ends_with("is_none");
        !is_none || item.attrs.omit_none.is_none()
    })
}
