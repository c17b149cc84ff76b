//! Settles the comparisons of a writer's types with a reader's, which may depend on each other.
//!
//! Each pair of types is compared once. A pair holds unless something shows that it fails, which
//! is what makes recursive types work; failure then spreads along a work list, with no recursion.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fmt::Write;
use std::mem;

use super::verdict::{Condition, Demand, Exchange, Needs, Rules, Step, Verdict};
use super::wire::WireId;

/// A path, and what is wrong there.
pub(super) type Finding = (String, String);

/// A name to start paths with, the writer's wire and the reader's.
pub(super) type Root<'a> = (&'a str, WireId, WireId);

pub(super) struct Graph<'a> {
    exchange: &'a Exchange<'a>,
    nodes: Vec<Node<'a>>,
    by_pair: HashMap<(WireId, WireId, Demand), usize>,
}

struct Node<'a> {
    /// Its conditions have become `children`.
    verdict: Verdict<'a>,
    children: Vec<(Step<'a>, usize)>,
    parents: Vec<usize>,
    /// How many more children must fail before this does.
    slack: usize,
    failed: bool,
}

impl Node<'_> {
    /// Whether the two types differ outright, and not in some part.
    fn is_mismatch(&self) -> bool {
        self.children.is_empty() && matches!(self.verdict.faults[..], [(Step::Here, _)])
    }
}

/// What to tell of one node, and which of its children to go on to.
type Visit<'g, 'a> = (Vec<(Step<'a>, &'g str)>, Vec<(Step<'a>, usize)>);

/// One step of a path, and the index of the trail that leads up to it.
struct Trail<'a>(Step<'a>, Option<usize>);

impl<'a> Graph<'a> {
    pub(super) fn new(exchange: &'a Exchange<'a>) -> Self {
        Self {
            exchange,
            nodes: Vec::new(),
            by_pair: HashMap::new(),
        }
    }

    pub(super) fn faults(&mut self, roots: &[Root<'_>]) -> Vec<Finding> {
        let starts = self.settle_all(roots);
        let mut seen = HashSet::new();
        walk(&starts, |index| {
            let node = &self.nodes[index];
            // A plain mismatch belongs to each field that has it; a struct's faults, to the struct.
            if !node.failed || !(node.is_mismatch() || seen.insert(index)) {
                return Visit::default();
            }
            let (faults, mut children) = (borrowed(&node.verdict.faults), node.children.clone());
            if let Needs::One(reason) = &node.verdict.needs {
                // Where a single variant has the right kind, its faults are the story.
                children.retain(|&(_, child)| !self.nodes[child].is_mismatch());
                if children.len() != 1 || seen.contains(&children[0].1) {
                    return (vec![(Step::Here, reason.as_str())], Vec::new());
                }
            }
            (faults, children)
        })
    }

    pub(super) fn warnings(&mut self, roots: &[Root<'_>]) -> Vec<Finding> {
        let starts = self.settle_all(roots);
        let mut seen = HashSet::new();
        walk(&starts, |index| {
            let node = &self.nodes[index];
            let children = node.children.iter().copied();
            let children = match node.verdict.needs {
                _ if !seen.insert(index) => return Visit::default(),
                Needs::All => children.collect(),
                Needs::One(_) => children
                    .filter(|it| !self.nodes[it.1].failed)
                    .take(1)
                    .collect(),
            };
            (borrowed(&node.verdict.warnings), children)
        })
    }

    fn settle_all<'n>(&mut self, roots: &[Root<'n>]) -> Vec<(&'n str, usize)> {
        let settle = |&(name, writer, reader): &Root<'n>| (name, self.settle(writer, reader));
        roots.iter().map(settle).collect()
    }

    fn node(&mut self, condition: Condition<'a>) -> usize {
        let verdict = match condition {
            Condition::Case(verdict) => verdict,
            Condition::Pair(writer, reader, demand) => {
                let index =
                    *(self.by_pair.entry((writer, reader, demand))).or_insert(self.nodes.len());
                if index < self.nodes.len() {
                    return index;
                }
                let mut rules = Rules::new(self.exchange, demand);
                rules.compare(writer, reader);
                rules.verdict
            }
        };
        let slack = match &verdict.needs {
            Needs::All => usize::from(verdict.faults.is_empty()),
            Needs::One(_) => verdict.conditions.len(),
        };
        self.nodes.push(Node {
            verdict,
            children: Vec::new(),
            parents: Vec::new(),
            slack,
            failed: false,
        });
        self.nodes.len() - 1
    }

    fn settle(&mut self, writer: WireId, reader: WireId) -> usize {
        let mut next = self.nodes.len();
        let root = self.node(Condition::Pair(writer, reader, Demand::ReadsAll));
        let mut failing = Vec::new();
        while next < self.nodes.len() {
            for (step, condition) in mem::take(&mut self.nodes[next].verdict.conditions) {
                let child = self.node(condition);
                self.nodes[next].children.push((step, child));
                self.nodes[child].parents.push(next);
                if self.nodes[child].failed {
                    self.nodes[next].slack = self.nodes[next].slack.saturating_sub(1);
                }
            }
            if self.nodes[next].slack == 0 {
                failing.push(next);
            }
            next += 1;
        }
        while let Some(index) = failing.pop() {
            self.nodes[index].failed = true;
            for parent in mem::take(&mut self.nodes[index].parents) {
                let slack = &mut self.nodes[parent].slack;
                if *slack == 1 {
                    failing.push(parent);
                }
                *slack = slack.saturating_sub(1);
            }
        }
        root
    }
}

fn borrowed<'g, 'a>(notes: &'g [(Step<'a>, String)]) -> Vec<(Step<'a>, &'g str)> {
    notes
        .iter()
        .map(|(step, text)| (*step, text.as_str()))
        .collect()
}

/// Goes breadth first from each start, so that each finding is told by its shortest path.
fn walk<'g, 'a>(
    starts: &[(&str, usize)],
    mut visit: impl FnMut(usize) -> Visit<'g, 'a>,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    for &(name, start) in starts {
        let mut trails = vec![Trail(Step::Here, None)];
        let mut pending = VecDeque::from([(start, 0)]);
        while let Some((index, trail)) = pending.pop_front() {
            let (notes, children) = visit(index);
            for (step, text) in notes {
                findings.push((path(name, &trails, trail, step), text.to_owned()));
            }
            for (step, child) in children {
                pending.push_back((child, trails.len()));
                trails.push(Trail(step, Some(trail)));
            }
        }
    }
    findings.sort();
    findings.dedup();
    findings
}

fn path(name: &str, trails: &[Trail<'_>], end: usize, last: Step<'_>) -> String {
    let back = std::iter::successors(Some(&trails[end]), |trail| trail.1.map(|at| &trails[at]));
    let mut steps: Vec<Step<'_>> = std::iter::once(last)
        .chain(back.map(|trail| trail.0))
        .collect();
    // An externally tagged variant is also the key of its payload: name it once.
    steps.dedup_by(|earlier, later| match (*earlier, *later) {
        (Step::Variant(variant), Step::Key(key)) => variant == key,
        _ => false,
    });
    steps.iter().rev().fold(name.to_owned(), |mut path, step| {
        // Writing to a string cannot fail.
        let _ = write!(path, "{step}");
        path
    })
}
