//! Settles the comparisons of a writer's types with a reader's, which may depend on each other.
//!
//! Each pair of types is compared once. A pair holds unless something shows that it fails, which
//! is what makes recursive types work; failure then spreads along a work list, with no recursion.

use std::collections::{HashMap, HashSet, VecDeque};
use std::fmt::Write;

use super::rules::{self, Needs, Step, Verdict};
use super::wire::{WireId, Wires};
use super::{Break, Breaks};

pub(super) struct Graph<'a> {
    writer: &'a Wires<'a>,
    reader: &'a Wires<'a>,
    side: Breaks,
    nodes: Vec<Node<'a>>,
    by_pair: HashMap<(WireId, WireId), usize>,
}

struct Node<'a> {
    verdict: Verdict<'a>,
    /// The node of each of `verdict.parts`.
    children: Vec<usize>,
    parents: Vec<usize>,
    /// How many more children must fail before this does.
    slack: usize,
    failed: bool,
}

/// One step of a path, and the index of the trail that leads up to it.
struct Trail<'a>(Step<'a>, Option<usize>);

impl<'a> Graph<'a> {
    pub(super) fn new(writer: &'a Wires<'a>, reader: &'a Wires<'a>, side: Breaks) -> Self {
        Self {
            writer,
            reader,
            side,
            nodes: Vec::new(),
            by_pair: HashMap::new(),
        }
    }

    /// The breaks under each root: its name, the writer's definition and the reader's.
    pub(super) fn breaks<'n>(
        &mut self,
        roots: impl Iterator<Item = (&'n str, WireId, WireId)>,
    ) -> Vec<Break> {
        let mut seen = HashSet::new();
        let mut breaks = Vec::new();
        for (name, writer, reader) in roots {
            let root = self.settle(writer, reader);
            self.explain(name, root, &mut seen, &mut breaks);
        }
        breaks.sort_by(|a, b| a.path.cmp(&b.path));
        breaks.dedup();
        breaks
    }

    fn node(&mut self, writer: WireId, reader: WireId) -> usize {
        let pair = (self.writer.resolve(writer), self.reader.resolve(reader));
        *self.by_pair.entry(pair).or_insert_with(|| {
            let verdict = rules::compare(self.writer, pair.0, self.reader, pair.1);
            let slack = match &verdict.needs {
                Needs::All => usize::from(verdict.faults.is_empty()),
                Needs::One(_) => verdict.parts.len(),
            };
            let (children, parents) = (Vec::new(), Vec::new());
            self.nodes.push(Node {
                verdict,
                children,
                parents,
                slack,
                failed: false,
            });
            self.nodes.len() - 1
        })
    }

    fn settle(&mut self, writer: WireId, reader: WireId) -> usize {
        let mut next = self.nodes.len();
        let root = self.node(writer, reader);
        let mut failing = Vec::new();
        while next < self.nodes.len() {
            for index in 0..self.nodes[next].verdict.parts.len() {
                let (_, writer, reader) = self.nodes[next].verdict.parts[index];
                let child = self.node(writer, reader);
                self.nodes[next].children.push(child);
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
            for parent in std::mem::take(&mut self.nodes[index].parents) {
                let slack = &mut self.nodes[parent].slack;
                if *slack == 1 {
                    failing.push(parent);
                }
                *slack = slack.saturating_sub(1);
            }
        }
        root
    }

    /// Walks the failed nodes breadth first, so that each fault is told by its shortest path.
    fn explain(&self, name: &str, root: usize, seen: &mut HashSet<usize>, out: &mut Vec<Break>) {
        let mut trails = vec![Trail(Step::Here, None)];
        let mut pending = VecDeque::from([(root, 0)]);
        while let Some((index, trail)) = pending.pop_front() {
            let node = &self.nodes[index];
            // A plain mismatch belongs to each field that has it; a struct's faults, to the struct.
            if !node.failed || !(node.verdict.is_mismatch() || seen.insert(index)) {
                continue;
            }
            let mut report = |step: Step<'_>, reason: &str| {
                let path = path(name, &trails, trail, step);
                out.push(Break {
                    side: self.side,
                    path,
                    reason: reason.to_owned(),
                });
            };
            node.verdict
                .faults
                .iter()
                .for_each(|(step, reason)| report(*step, reason));

            let mut parts: Vec<_> = node.verdict.parts.iter().zip(&node.children).collect();
            if let Needs::One(reason) = &node.verdict.needs {
                // Where a single variant has the right kind, its faults are the story.
                parts.retain(|(_, child)| !self.nodes[**child].verdict.is_mismatch());
                if parts.len() != 1 || seen.contains(parts[0].1) {
                    report(Step::Here, reason);
                    continue;
                }
            }
            for ((step, ..), &child) in parts {
                pending.push_back((child, trails.len()));
                trails.push(Trail(*step, Some(trail)));
            }
        }
    }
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
