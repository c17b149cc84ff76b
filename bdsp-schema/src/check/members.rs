//! Annotations that do not suit their field or variant, or each other.

use std::collections::HashMap;

use super::checker::Checker;
use super::walk::{Record, records};
use crate::report::{Problem, Span};
use crate::syntax::Site;
use crate::{
    Enum, Field, Keep, Layout, Literal, Omit, Payload, Role, Shape, Tagging, Type, Variant,
};

impl Checker<'_> {
    pub(super) fn members(&mut self) {
        for (definition, site) in self.definitions() {
            match &definition.shape {
                Shape::Struct(shape)
                    if shape.options.layout == Layout::List && shape.options.omit_none =>
                {
                    self.needs_keys("omit_none", site.annotation("omit_none"));
                }
                Shape::Enum(shape) => self.enumeration(shape, site),
                _ => {}
            }
            for record in records(definition, site) {
                self.record(record);
            }
        }
    }

    fn needs_keys(&mut self, annotation: &str, span: Span) {
        let message = format!("`@{annotation}` needs keys, and `@layout(list)` writes none");
        self.add(Problem::new(span, message).help("remove one of the two"));
    }

    fn record(&mut self, record: Record<'_>) {
        let mut rest = None;
        for (field, site) in record.sited_fields() {
            let role = field
                .role
                .annotation()
                .map(|name| (name, site.annotation(name)));
            let omit = field
                .omit
                .map(Omit::annotation)
                .map(|name| (name, site.annotation(name)));
            let alias = site.aliases.first().map(|&span| ("alias", span));
            if record.options.layout == Layout::List {
                [role, omit, alias]
                    .into_iter()
                    .flatten()
                    .for_each(|(name, span)| self.needs_keys(name, span));
                continue;
            }
            let Some((role, role_span)) = role else {
                self.omission(field, site);
                continue;
            };
            let default = field.default.as_ref().map(|_| site.value);
            for span in [omit, alias]
                .into_iter()
                .flatten()
                .map(|(_, span)| span)
                .chain(default)
            {
                let message =
                    format!("a `@{role}` field has no key of its own, so this has no effect");
                self.add(Problem::new(span, message).help("remove it"));
            }
            if field.role == Role::Rest {
                self.rest(field, site, record, rest.replace(role_span));
            }
        }
    }

    fn rest(&mut self, field: &Field, site: &Site, record: Record<'_>, earlier: Option<Span>) {
        let span = site.annotation("rest");
        if let Some(earlier) = earlier {
            let problem = Problem::new(span, "only one field can be `@rest`");
            self.add(
                problem
                    .related(earlier, "this one takes the unknown keys")
                    .help("remove one of the two"),
            );
        } else if record.options.deny_unknown_fields {
            let message = "`@rest` keeps the keys that `@deny_unknown_fields` refuses";
            self.add(Problem::new(span, message).help("remove one of the two"));
        }
        if !matches!(self.schema.unalias(&field.ty), Type::Map(..)) && !self.is_unknown(&field.ty) {
            let problem = Problem::new(site.ty(), "a `@rest` field must be a map");
            self.add(problem.help("`map<string, any>` keeps whatever comes"));
        }
    }

    /// A field that is left out must read back as it was.
    fn omission(&mut self, field: &Field, site: &Site) {
        let Some(omit) = field.omit.filter(|_| !self.is_unknown(&field.ty)) else {
            return;
        };
        let ty = self.schema.unalias(&field.ty);
        let is_collection = matches!(
            ty,
            Type::String | Type::Bytes | Type::List(_) | Type::Set(_) | Type::Map(..)
        );
        let (needs, help) = match omit {
            Omit::IfNone if !matches!(ty, Type::Optional(_)) => {
                ("an optional type", "add `?` to the type")
            }
            Omit::IfNone
                if !matches!(field.default, None | Some(Literal::None | Literal::Default)) =>
            {
                (
                    "a field that reads as none when it is missing",
                    "remove the default, or use `@omit_default`",
                )
            }
            Omit::IfEmpty if !is_collection => (
                "a string, bytes, a list, a set or a map",
                "`@omit_default` leaves out a value of any type",
            ),
            Omit::IfEmpty | Omit::IfDefault if field.default.is_none() => (
                "a default, for readers to put back",
                "add `= default` after the type",
            ),
            _ => return,
        };
        let name = omit.annotation();
        self.add(
            Problem::new(site.annotation(name), format!("`@{name}` needs {needs}")).help(help),
        );
    }

    fn enumeration(&mut self, shape: &Enum, site: &Site) {
        if shape.options.layout == Layout::List {
            if shape.options.omit_none {
                self.needs_keys("omit_none", site.annotation("omit_none"));
            }
            if matches!(shape.tagging, Tagging::Internal(_)) {
                self.needs_keys("tag", site.annotation("tag"));
            }
        }
        if matches!(&shape.tagging, Tagging::Adjacent { tag, content } if tag == content) {
            let problem = Problem::new(site.annotation("content"), "the tag has this key already");
            self.add(problem.help("give the content a key of its own"));
        }
        let (mut other, mut untagged) = (None, None);
        for (variant, site) in shape.variants.iter().zip(&site.members) {
            if variant.untagged && shape.tagging != Tagging::Repr {
                untagged.get_or_insert(site.annotation("untagged"));
                self.variant(&Tagging::Untagged, variant, site);
                continue;
            }
            self.variant(&shape.tagging, variant, site);
            if let Some(untagged) = untagged.filter(|_| !shape.is_untagged(variant)) {
                let problem = Problem::new(site.name, "a tagged variant follows an untagged one");
                let help = "untagged variants are tried last, so put them last";
                self.add(problem.related(untagged, "the untagged one").help(help));
            }
            if matches!(variant.payload, Payload::Other(_))
                && let Some(earlier) = other.replace(site.annotation("other"))
            {
                let problem =
                    Problem::new(site.annotation("other"), "only one variant can be `@other`");
                self.add(
                    problem
                        .related(earlier, "this one takes the unknown variants")
                        .help("remove one of the two"),
                );
            }
        }
        if shape.tagging == Tagging::Repr {
            self.discriminants(shape, site);
        }
    }

    fn variant(&mut self, tagging: &Tagging, variant: &Variant, site: &Site) {
        if variant.discriminant.is_some() && *tagging != Tagging::Repr {
            let problem = Problem::new(
                site.value,
                "only the variants of a `@repr` enum have numbers",
            );
            self.add(problem.help("put `@repr` on the enum, to write each variant as its number"));
        }
        if let (Tagging::Repr | Tagging::Untagged, Some(&alias)) = (tagging, site.aliases.first()) {
            let problem = Problem::new(
                alias,
                match variant.untagged {
                    true => "this variant writes no name, so `@alias` has no effect",
                    false => "this enum writes no names, so `@alias` has no effect",
                },
            );
            self.add(problem.help("remove it"));
        }
        match (tagging, &variant.payload) {
            (Tagging::Repr, _) if variant.untagged => self.add(
                Problem::new(
                    site.annotation("untagged"),
                    "a variant of a `@repr` enum is a number, and cannot be `@untagged`",
                )
                .help("remove one of the two"),
            ),
            (Tagging::Repr, Payload::Unit | Payload::Other(Keep::Nothing)) => {}
            (Tagging::Repr, _) => self.add(
                Problem::new(
                    site.name,
                    "a variant of a `@repr` enum is only a number, and holds nothing",
                )
                .help("remove its payload, or `@repr`"),
            ),
            (Tagging::Untagged, Payload::Other(_)) if variant.untagged => self.add(
                Problem::new(
                    site.annotation("other"),
                    "`@other` cannot go with `@untagged`",
                )
                .help("an untagged variant that holds `any` takes whatever is left"),
            ),
            (Tagging::Untagged, Payload::Other(_)) => self.add(
                Problem::new(
                    site.annotation("other"),
                    "an `@untagged` enum has no names for `@other` to catch",
                )
                .help("end it with a variant that holds `any`"),
            ),
            _ => {}
        }
    }

    fn discriminants(&mut self, shape: &Enum, site: &Site) {
        if shape.variants.is_empty() {
            let problem = Problem::new(
                site.annotation("repr"),
                "an enum with no variants has no numbers",
            );
            self.add(problem.help("add a variant, or remove `@repr`"));
        }
        let mut taken = HashMap::new();
        let is_signed = shape.discriminants().any(|(_, number)| number < 0);
        for ((variant, number), site) in shape.discriminants().zip(&site.members) {
            let span = if variant.discriminant.is_some() {
                site.value
            } else {
                site.name
            };
            let fits = if is_signed {
                i64::try_from(number).is_ok()
            } else {
                u64::try_from(number).is_ok()
            };
            if !fits {
                let problem =
                    Problem::new(span, format!("the discriminant {number} is out of range"));
                self.add(
                    problem.help("the numbers of an enum must all fit `u64`, or all fit `i64`"),
                );
            } else if let Some(first) = taken.insert(number, site.name) {
                let problem =
                    Problem::new(span, format!("the discriminant {number} is used twice"));
                let help = "a variant with no number has one more than the variant before it";
                self.add(problem.related(first, "first used here").help(help));
            }
        }
    }
}
