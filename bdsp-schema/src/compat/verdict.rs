//! What the comparison of one writer with one reader finds, and what it leaves to other comparisons.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Display;
use std::mem;

use super::wire::{WireId, Wires};

/// One direction of a change: a version that writes, and another that reads.
pub(super) struct Exchange<'a> {
    pub writer: &'a Wires<'a>,
    /// What the writing version itself reads.
    pub own_reader: &'a Wires<'a>,
    pub reader: &'a Wires<'a>,
    /// `old` or `new`: the writer's, then the reader's.
    pub ages: [&'static str; 2],
    /// Which wires of `own_reader` and `reader` were found to accept the same values.
    pub alike: RefCell<HashMap<(WireId, WireId), bool>>,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(
        writer: &'a Wires<'a>,
        own_reader: &'a Wires<'a>,
        reader: &'a Wires<'a>,
        ages: [&'static str; 2],
    ) -> Self {
        Self {
            writer,
            own_reader,
            reader,
            ages,
            alike: RefCell::default(),
        }
    }
}

/// What is asked of a reader.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Demand {
    /// It reads every value rightly.
    ReadsAll,
    /// It reads rightly the values that it does not refuse. That is enough of a variant of an
    /// untagged enum, when a later one reads the others.
    MisreadsNone,
}

/// The way from a value to a part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step<'a> {
    Here,
    Key(&'a str),
    Variant(&'a str),
    Index(usize),
    AnyItem,
    AnyValue,
}

#[derive(Default)]
pub(super) struct Verdict<'a> {
    pub faults: Vec<(Step<'a>, String)>,
    pub warnings: Vec<(Step<'a>, String)>,
    pub conditions: Vec<(Step<'a>, Condition<'a>)>,
    pub needs: Needs,
}

/// Something else that a verdict depends on.
pub(super) enum Condition<'a> {
    /// That of a writer and a reader, which may lead back to this one.
    Pair(WireId, WireId, Demand),
    Case(Verdict<'a>),
}

#[derive(Default)]
pub(super) enum Needs {
    #[default]
    All,
    /// One of the conditions is enough; this is the reason if none holds.
    One(String),
}

/// A verdict in the making. The rules are its methods, in a file for each kind of type.
pub(super) struct Rules<'a> {
    pub exchange: &'a Exchange<'a>,
    pub writer: &'a Wires<'a>,
    pub reader: &'a Wires<'a>,
    pub demand: Demand,
    pub verdict: Verdict<'a>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(exchange: &'a Exchange<'a>, demand: Demand) -> Self {
        Self {
            exchange,
            writer: exchange.writer,
            reader: exchange.reader,
            demand,
            verdict: Verdict::default(),
        }
    }

    pub(super) fn pair(&mut self, step: Step<'a>, written: WireId, read: WireId) {
        let pair = Condition::Pair(written, read, self.demand);
        self.verdict.conditions.push((step, pair));
    }

    /// Makes all that `rules` finds one condition.
    pub(super) fn case(&mut self, step: Step<'a>, rules: impl FnOnce(&mut Self)) {
        let (outer, demand) = (mem::take(&mut self.verdict), self.demand);
        rules(self);
        let mut inner = mem::replace(&mut self.verdict, outer);
        self.demand = demand;
        let is_one_pair = inner.faults.is_empty()
            && inner.warnings.is_empty()
            && matches!(inner.conditions[..], [(Step::Here, _)])
            && matches!(inner.needs, Needs::All);
        let condition = match inner.conditions.pop_if(|_| is_one_pair) {
            Some((_, only)) => only,
            None => Condition::Case(inner),
        };
        self.verdict.conditions.push((step, condition));
    }

    /// The reader refuses some value.
    pub(super) fn refuses(&mut self, step: Step<'a>, writer: impl Display, reader: impl Display) {
        if self.demand == Demand::ReadsAll {
            self.misreads(step, writer, reader);
        }
    }

    /// The reader takes some value for another.
    pub(super) fn misreads(&mut self, step: Step<'a>, writer: impl Display, reader: impl Display) {
        let [ours, theirs] = self.exchange.ages;
        let reason = format!("the {ours} type {writer}, but the {theirs} one {reader}");
        self.verdict.faults.push((step, reason));
    }
}
