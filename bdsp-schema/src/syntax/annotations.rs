//! The doc comments and annotations before an item.

use super::known::{KNOWN, Known, Takes};
use super::lexer::Kind;
use super::parsed::{Site, Slot};
use super::parser::{Parse, Parser};
use crate::report::{Problem, Span, did_you_mean};
use crate::{Layout, Options};

pub(super) struct Annotation {
    pub(super) name: &'static str,
    pub(super) argument: String,
    span: Span,
    known: &'static Known,
}

/// What stands before an item. The item takes the annotations it knows; the rest are misplaced.
pub(super) struct Preamble {
    pub(super) docs: String,
    pub(super) site: Site,
    annotations: Vec<Annotation>,
    conflicts: Vec<Problem>,
}

impl Preamble {
    fn take_all(&mut self, names: &[&str]) -> Vec<Annotation> {
        self.annotations
            .extract_if(.., |annotation| names.contains(&annotation.name))
            .collect()
    }

    /// The annotation with one of these names, which exclude each other.
    pub(super) fn take(&mut self, names: &[&str]) -> Option<Annotation> {
        let mut found = self.take_all(names).into_iter();
        let first = found.next()?;
        self.conflicts.extend(found.map(|second| {
            let message = if first.name == second.name {
                format!("`@{}` is given twice", first.name)
            } else {
                format!("`@{}` cannot go with `@{}`", second.name, first.name)
            };
            Problem::new(second.span, message).help("keep one of them")
        }));
        self.site.annotations.push((first.name, first.span));
        Some(first)
    }

    pub(super) fn rust_name(&mut self) -> Option<String> {
        self.take(&["rust_name"])
            .map(|annotation| annotation.argument)
    }

    /// The arguments of an annotation that may be repeated, and where each stands.
    fn repeated(&mut self, name: &str) -> (Vec<String>, Vec<Span>) {
        let all = self.take_all(&[name]).into_iter();
        all.map(|each| (each.argument, each.span)).unzip()
    }

    pub(super) fn aliases(&mut self) -> Vec<String> {
        let aliases;
        (aliases, self.site.aliases) = self.repeated("alias");
        aliases
    }

    pub(super) fn reserved(&mut self) -> Vec<String> {
        let names;
        (names, self.site.reserved) = self.repeated("reserved");
        names
    }

    pub(super) fn options(&mut self) -> Options {
        Options {
            layout: match self.take(&["layout"]) {
                Some(layout) if layout.argument == "list" => Layout::List,
                _ => Layout::Dict,
            },
            omit_none: self.take(&["omit_none"]).is_some(),
            deny_unknown_fields: self.take(&["deny_unknown_fields"]).is_some(),
        }
    }
}

impl Parser<'_> {
    pub(super) fn preamble(&mut self) -> Parse<Preamble> {
        let mut docs: Vec<&str> = self.token.docs().collect();
        let mut annotations = Vec::new();
        while self.eat('@') {
            annotations.extend(self.annotation()?);
            docs.extend(self.token.docs());
        }
        let site = Site {
            name: self.token.span,
            ..Site::default()
        };
        Ok(Preamble {
            docs: docs.join("\n"),
            site,
            annotations,
            conflicts: Vec::new(),
        })
    }

    /// Reports the annotations that `item` did not take. Gives its docs and its site.
    pub(super) fn finish(&mut self, preamble: Preamble, item: &str) -> (String, Site) {
        let misplaced = preamble.annotations.into_iter().map(|annotation| {
            let message = format!("`@{}` does not apply to {item}", annotation.name);
            Problem::new(annotation.span, message)
                .help(format!("it goes on {}", annotation.known.goes_on()))
        });
        misplaced
            .chain(preamble.conflicts)
            .for_each(|problem| self.report.add(problem));
        (preamble.docs, preamble.site)
    }

    /// What follows an `@`. A mistake that leaves the syntax whole gives `None`.
    fn annotation(&mut self) -> Parse<Option<Annotation>> {
        let start = self.previous;
        self.mark(Slot::Annotation);
        if self.token.kind != Kind::Word {
            return Err(self.expected("the name of an annotation", "for example `@layout(list)`"));
        }
        let word = self.advance().text;
        let mut argument = None;
        if self.eat('(') {
            self.mark(Slot::Argument);
            argument = Some((self.token.kind, self.name("an argument")?));
            self.expect(
                ')',
                "an annotation takes one argument; repeat `@alias` for each key",
            )?;
        }
        let span = start.to(self.previous);
        let Some(known @ &Known { name, takes, .. }) = Known::find(word) else {
            self.fail(
                Problem::new(span, format!("unknown annotation `@{word}`")).help(advice(word)),
            );
            return Ok(None);
        };
        let usage = match (takes, argument) {
            (Takes::Nothing, None) => Ok(String::new()),
            (Takes::Text, Some((Kind::String, text))) => Ok(text),
            (Takes::Layout, Some((_, layout))) if layout == "dict" || layout == "list" => {
                Ok(layout)
            }
            (Takes::Nothing, _) => Err(("no argument", format!("write `@{name}`"))),
            (Takes::Text, _) => Err(("a string", format!("write `@{name}(\"…\")`"))),
            (Takes::Layout, _) => Err((
                "`dict` or `list`",
                "write `@layout(list)` for fields by position".into(),
            )),
        };
        Ok(match usage {
            Ok(argument) => Some(Annotation {
                name,
                argument,
                span,
                known,
            }),
            Err((takes, help)) => {
                self.fail(Problem::new(span, format!("`@{name}` takes {takes}")).help(help));
                None
            }
        })
    }
}

/// What to write in place of an unknown annotation, which may be an attribute of the derive.
fn advice(word: &str) -> String {
    let names = KNOWN.iter().map(|known| known.name).collect::<Vec<_>>();
    match word {
        "rename" | "rename_all" => {
            "write each key as it is on the wire; `@rust_name(\"…\")` names it in Rust".into()
        }
        "default" => "a default follows the type: `count: u32 = 0`, or `= default`".into(),
        "skip_if" => "use `@omit_none`, `@omit_empty` or `@omit_default`".into(),
        _ => did_you_mean(word, names.iter().copied())
            .unwrap_or_else(|| format!("the annotations are {}", names.join(", "))),
    }
}
