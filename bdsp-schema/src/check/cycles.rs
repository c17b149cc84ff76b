//! Definitions that lead back to themselves, or on for too long.

use super::checker::Checker;
use super::graph::Graph;
use super::walk::{Node, Slot, nodes, sited_nodes, slots};
use crate::limits::{DEEPEST, MOST_PARTS};
use crate::report::Problem;
use crate::{Definition, Role, Shape};

/// What something amounts to with its names written out.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: usize,
    parts: usize,
}

impl Extent {
    fn is_too_large(self) -> bool {
        self.depth > DEEPEST || self.parts > MOST_PARTS
    }
}

/// Whether a reader of `definition` hands the very value before it on to the type at `node`.
pub(super) fn reads_same_value(definition: &Definition, slot: Slot<'_>, node: Node<'_>) -> bool {
    let is_nested = matches!(&definition.shape, Shape::Enum(shape) if shape.nests(&shape.variants[slot.variant]));
    node.depth == 0 && !is_nested && slot.field.is_none_or(|field| field.role != Role::Keyed)
}

impl Checker<'_> {
    /// Rust writes aliases out, so they must come to an end, and to a modest one.
    pub(super) fn aliases(&mut self) {
        let graph = Graph::new(self.schema, |definition, _, _| {
            matches!(definition.shape, Shape::Alias(_))
        });
        let help = "make it a type of its own, as in `struct Tree(list<Tree>);`";
        if self.report_cycles(&graph, "is an alias of itself", help) {
            return;
        }
        let mut extents = vec![Extent::default(); self.sites.len()];
        let (aliases, others): (Vec<usize>, Vec<usize>) = graph
            .bottom_up()
            .partition(|&position| matches!(self.definition(position).0.shape, Shape::Alias(_)));
        for position in aliases {
            let (definition, _) = self.definition(position);
            extents[position] = self.extent(position, slots(definition)[0], &extents);
        }
        for position in others {
            for slot in slots(self.definition(position).0) {
                self.extent(position, slot, &extents);
            }
        }
    }

    /// Measures a type, and reports it if it is the first to be too large.
    fn extent(&mut self, position: usize, slot: Slot<'_>, aliases: &[Extent]) -> Extent {
        let mut extent = Extent::default();
        for node in nodes(slot.ty) {
            let inner = node
                .target(self.schema)
                .map_or_else(Extent::default, |target| aliases[target]);
            if inner.is_too_large() {
                return inner;
            }
            extent.depth = extent.depth.max(node.depth + inner.depth);
            extent.parts += 1 + inner.parts;
        }
        if extent.is_too_large() {
            let (definition, site) = self.definition(position);
            let message = format!(
                "this type, written out, is over {DEEPEST} deep or has over {MOST_PARTS} parts"
            );
            self.add(
                Problem::new(slot.site(definition, site).ty(), message)
                    .help("make a struct of some part of it"),
            );
        }
        extent
    }

    /// A reader must get on with the input, not pass one value from type to type without end.
    pub(super) fn same_value_chains(&mut self) {
        let graph = Graph::new(self.schema, reads_same_value);
        let help =
            "put the inner value under a key or in a list, so that each step reads something";
        if self.report_cycles(
            &graph,
            "comes back to itself without reading any input",
            help,
        ) {
            return;
        }
        let mut extents = vec![Extent::default(); self.sites.len()];
        for position in graph.bottom_up() {
            let inner: Vec<Extent> = graph.targets[position]
                .iter()
                .map(|&target| extents[target])
                .collect();
            if let Some(&reported) = inner.iter().find(|extent| extent.is_too_large()) {
                extents[position] = reported;
                continue;
            }
            extents[position] = Extent {
                depth: 1 + inner.iter().map(|extent| extent.depth).max().unwrap_or(0),
                parts: inner
                    .iter()
                    .fold(1, |parts, extent| extent.parts.saturating_add(parts)),
            };
            if extents[position].is_too_large() {
                let (definition, site) = self.definition(position);
                let message = format!(
                    "one `{}` is read through too many other types",
                    definition.name
                );
                self.add(Problem::new(site.name, message).help(format!(
                    "aliases, newtypes, `@flatten`, `@tag` and `@untagged` may chain {DEEPEST} deep, through {MOST_PARTS} types in all"
                )));
            }
        }
    }

    /// Every type needs one value that ends.
    pub(super) fn finite_values(&mut self) {
        let is_finite = self.finite_definitions();
        let graph = Graph::new(self.schema, |_, _, node| {
            node.is_required
                && node
                    .target(self.schema)
                    .is_some_and(|target| !is_finite[target])
        });
        let help = "let it end: make a field optional with `?`, use a `list`, or add a variant that holds none";
        self.report_cycles(
            &graph,
            "always holds another of itself, so no value is finite",
            help,
        );
    }

    fn finite_definitions(&self) -> Vec<bool> {
        // For each definition and each of its variants, how many required types are still in doubt.
        let mut doubts = Vec::new();
        let mut waiting = vec![Vec::new(); self.sites.len()];
        let mut proven = Vec::new();
        for (position, (definition, site)) in self.definitions().enumerate() {
            let variants = if let Shape::Enum(shape) = &definition.shape {
                shape.variants.len()
            } else {
                1
            };
            let mut counts = vec![0_usize; variants];
            for (slot, node, _) in
                sited_nodes(definition, site).filter(|(_, node, _)| node.is_required)
            {
                if let Some(target) = node.target(self.schema) {
                    counts[slot.variant] += 1;
                    waiting[target].push((position, slot.variant));
                }
            }
            if counts.is_empty() || counts.contains(&0) {
                proven.push(position);
            }
            doubts.push(counts);
        }
        let mut is_finite = vec![false; self.sites.len()];
        while let Some(finite) = proven.pop() {
            is_finite[finite] = true;
            for (position, variant) in std::mem::take(&mut waiting[finite]) {
                doubts[position][variant] -= 1;
                if doubts[position][variant] == 0 {
                    proven.push(position);
                }
            }
        }
        is_finite
    }

    /// Reports each cycle once, and says whether there was one.
    fn report_cycles(&mut self, graph: &Graph, fault: &str, help: &str) -> bool {
        for group in graph.cycles() {
            let first = group[0];
            let (definition, site) = self.definition(first);
            let mut problem =
                Problem::new(site.name, format!("`{}` {fault}", definition.name)).help(help);
            let closing = group
                .iter()
                .rev()
                .find(|&&other| graph.targets[other].contains(&first));
            let mention = closing.and_then(|&other| {
                let (definition, site) = self.definition(other);
                sited_nodes(definition, site)
                    .find(|(_, node, _)| node.target(self.schema) == Some(first))
            });
            if let Some((_, _, span)) = mention {
                problem = problem.related(span, "it comes back here");
            }
            self.add(problem);
        }
        graph.cycles().next().is_some()
    }
}
