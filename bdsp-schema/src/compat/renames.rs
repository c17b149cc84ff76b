//! Warnings: a name that went while another came was likely renamed, and its values are then lost.

use std::collections::BTreeSet;

use super::keys::Keys;
use super::verdict::{Rules, Step};
use super::wire::{Dict, Wire};
use crate::resolved::{Enum, Payload};

impl<'a> Rules<'a> {
    /// `owned` has every key that the writer names.
    pub(super) fn renamed_keys(
        &mut self,
        written: &Dict<'a>,
        read: &Dict<'a>,
        owned: &BTreeSet<&str>,
    ) {
        let (ours, theirs) = (
            Keys::of_dict(self.writer, written),
            Keys::of_dict(self.reader, read),
        );
        let is_new = |key: &&str| !owned.contains(key);
        self.reused(theirs.named.iter().copied(), |key| {
            ours.reserved.contains(key)
        });
        // A key that is new and required is a break already.
        let mut came = (theirs.entries.iter())
            .filter(|entry| entry.keys().all(|key| is_new(&key)))
            .filter(|entry| {
                entry.may_be_missing || !read.entries.iter().any(|it| it.key == entry.key)
            });
        let Some(came) = came.next().filter(|_| !read.denies_unknown) else {
            return;
        };
        for went in ours.entries.iter().map(|entry| entry.key) {
            if !theirs.named.contains(went) && !theirs.reserved.contains(went) {
                self.went("key", went, came.key);
            }
        }
    }

    /// Only an enum with an `@other` loses a variant without an error.
    pub(super) fn renamed_variants(&mut self, ours: &'a Enum, read: &'a Wire<'a>) {
        let read = match read {
            Wire::Optional(some) => &self.reader[*some],
            _ => read,
        };
        let (Wire::Tagged(theirs, ..) | Wire::Numbered(theirs)) = read else {
            return;
        };
        let is_numbered = matches!(read, Wire::Numbered(_));
        let lacking = |from: &'a Enum, other: &'a Enum| {
            (from.variants.iter())
                .filter(|it| {
                    !matches!(it.payload, Payload::Other(_)) && other.named(&it.name).is_none()
                })
                .filter(move |it| !is_numbered || other.numbered(it.number).is_none())
        };
        let names = theirs.variants.iter().map(|variant| variant.name.as_str());
        self.reused(names, |name| ours.reserved.iter().any(|it| it == name));
        let mut came =
            lacking(theirs, ours).filter(|it| it.aliases.iter().all(|it| ours.named(it).is_none()));
        if let Some(came) = came.next().filter(|_| theirs.other.is_some()) {
            for went in lacking(ours, theirs).filter(|it| !theirs.reserved.contains(&it.name)) {
                self.went("variant", &went.name, &came.name);
            }
        }
    }

    fn went(&mut self, what: &str, went: &'a str, came: &str) {
        let reason = format!(
            "this {what} went while {came:?} came, and its values are lost; \
             keep them with `@alias({went:?})`, or write `@reserved({went:?})`"
        );
        self.verdict.warnings.push((Step::Key(went), reason));
    }

    fn reused(
        &mut self,
        names: impl Iterator<Item = &'a str>,
        was_reserved: impl Fn(&str) -> bool,
    ) {
        const REASON: &str =
            "the old type reserves this name, so older data may use it for something else";
        let reused = names.filter(|name| was_reserved(name));
        (self.verdict.warnings).extend(reused.map(|name| (Step::Key(name), REASON.to_owned())));
    }
}
