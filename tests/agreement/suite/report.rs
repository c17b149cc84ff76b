//! Counts what a test checked, and gathers its failures so that one run shows them all.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use bdsp_agreement::Data;
use bdsp_formats::{bdsp, json};
use bdsp_runtime::Limits;
use data_encoding::HEXLOWER;

use crate::versions::{Family, Version};

#[derive(Default)]
pub(crate) struct Report {
    counts: BTreeMap<&'static str, usize>,
    /// For each family and kind of failure, the shortest input's length and its description.
    failures: BTreeMap<(&'static str, &'static str), (usize, String)>,
}

pub(crate) struct Failure {
    pub kind: &'static str,
    pub details: String,
}

type Written<E> = (&'static str, Result<Vec<u8>, E>);

impl Failure {
    pub(crate) fn new(kind: &'static str, details: String) -> Self {
        Self { kind, details }
    }

    pub(crate) fn with_note(mut self, note: impl Display) -> Self {
        write!(self.details, "\n{note}").unwrap();
        self
    }

    pub(crate) fn misread(expected: &Data, read: &Data) -> Self {
        let details = format!("expected: {expected:?}\nread: {read:?}");
        Self::new("it reads as another value", details)
    }

    /// Each of the two writers comes with its name.
    pub(crate) fn other_bytes(first: Written<impl Display>, second: Written<impl Display>) -> Self {
        fn line((writer, written): Written<impl Display>) -> String {
            let text = written.map_or_else(|error| error.to_string(), |bytes| show(&bytes));
            format!("{writer}: {text}\n")
        }
        Self::new("they write different bytes", line(first) + &line(second))
    }
}

impl Report {
    pub(crate) fn count(&mut self, what: &'static str) {
        *self.counts.entry(what).or_default() += 1;
    }

    /// Counts how one version did on one input, or notes its failure.
    pub(crate) fn record(
        &mut self,
        family: &Family,
        version: &Version,
        input: &[u8],
        outcome: Result<&'static str, Failure>,
    ) {
        match outcome {
            Ok(what) => self.count(what),
            Err(failure) => self.fail(family, &[("schema", version)], Some(input), failure),
        }
    }

    pub(crate) fn fail(
        &mut self,
        family: &Family,
        versions: &[(&str, &Version)],
        input: Option<&[u8]>,
        Failure { kind, details }: Failure,
    ) {
        self.count("failures");
        let (key, len) = ((kind, family.title), input.map_or(0, <[u8]>::len));
        if (self.failures.get(&key)).is_some_and(|(shortest, _)| *shortest <= len) {
            return;
        }
        let mut text = format!("== {kind}\n{}\n", family.title);
        for (role, version) in versions {
            let schema = version.schema.to_string();
            let lines: Vec<&str> = schema.lines().map(str::trim).collect();
            writeln!(text, "{role}: {}", lines.join(" ")).unwrap();
        }
        if let Some(input) = input {
            writeln!(text, "input: {} {}", HEXLOWER.encode(input), show(input)).unwrap();
        }
        self.failures.insert(key, (len, text + &details + "\n"));
    }

    /// Fails if a check failed, or if nothing was counted under one of `expected`.
    pub(crate) fn finish(self, expected: &[&str]) {
        println!("{:#?}", self.counts);
        let texts: Vec<&str> = self.failures.values().map(|(_, text)| &**text).collect();
        assert!(texts.is_empty(), "\n{}", texts.join("\n"));
        for what in expected {
            assert!(self.counts.contains_key(what), "there were no {what}");
        }
    }
}

/// The JSON form of `bytes`.
pub(crate) fn show(bytes: &[u8]) -> String {
    bdsp::to_node(bytes, Limits::DEFAULT)
        .and_then(|node| json::to_string(&node))
        .unwrap_or_else(|error| format!("({error})"))
}
