//! Which definitions refer to which. Nothing here recurses, however long a chain is.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::walk::{Node, Slot, nodes, slots};
use crate::{Definition, Schema};

/// The references of one kind between the definitions of a schema.
pub(super) struct Graph {
    /// For each definition, those it refers to.
    pub(super) targets: Vec<Vec<usize>>,
    /// The definitions that all reach each other. A group comes after every one it refers to.
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) group_of: Vec<usize>,
}

impl Graph {
    pub(super) fn new(
        schema: &Schema,
        follows: impl Fn(&Definition, Slot<'_>, Node<'_>) -> bool,
    ) -> Self {
        let targets_of = |definition| {
            let all = slots(definition)
                .into_iter()
                .flat_map(|slot| nodes(slot.ty).map(move |node| (slot, node)));
            all.filter(|&(slot, node)| follows(definition, slot, node))
                .filter_map(|(_, node)| node.target(schema))
                .collect()
        };
        let targets: Vec<Vec<usize>> = schema.definitions().iter().map(targets_of).collect();

        let mut graph = DiGraph::<(), ()>::new();
        let indices: Vec<NodeIndex> = targets.iter().map(|_| graph.add_node(())).collect();
        for (&from, targets) in indices.iter().zip(&targets) {
            graph.extend_with_edges(targets.iter().map(|&to| (from, indices[to])));
        }
        let positions = |group: Vec<NodeIndex>| group.into_iter().map(NodeIndex::index).collect();
        let mut groups: Vec<Vec<usize>> = kosaraju_scc(&graph).into_iter().map(positions).collect();

        let mut group_of = vec![0; targets.len()];
        for (number, group) in groups.iter_mut().enumerate() {
            group.sort_unstable();
            group
                .iter()
                .for_each(|&position| group_of[position] = number);
        }
        Self {
            targets,
            groups,
            group_of,
        }
    }

    /// The references that Rust holds by value.
    pub(super) fn inline(schema: &Schema) -> Self {
        Self::new(schema, |_, _, node| node.is_inline)
    }

    /// The groups whose definitions reach themselves.
    pub(super) fn cycles(&self) -> impl Iterator<Item = &[usize]> {
        let is_cycle =
            |group: &&[usize]| group.len() > 1 || self.targets[group[0]].contains(&group[0]);
        self.groups.iter().map(Vec::as_slice).filter(is_cycle)
    }

    /// Every definition, after those it refers to unless they refer back.
    pub(super) fn bottom_up(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flatten().copied()
    }
}

impl Schema {
    /// For each definition, those that it names.
    pub(crate) fn references(&self) -> Vec<Vec<usize>> {
        Graph::new(self, |_, _, _| true).targets
    }

    /// A number for each definition, shared by those that hold each other outside any list or map.
    ///
    /// Rust needs a `Box` wherever a type holds, in that way, another with its own number.
    #[doc(hidden)] // For the other crates of this workspace alone.
    pub fn recursion_groups(&self) -> Vec<usize> {
        Graph::inline(self).group_of
    }
}
