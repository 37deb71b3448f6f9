//! Finds the nodes of a tree that several branches lead to, and where their code should go.

use crate::base::Map;
use crate::front::hope::patterns::{Node, NodeRef, Position, Step, Table, Tree};

pub(super) struct Sharing {
    /// The shared nodes for which each node is the last that every path to them passes. A shared
    /// node comes after those that it leads to.
    pub hosted: Map<NodeRef, Vec<NodeRef>>,
    /// The positions that each node uses, and does not itself take out of a constructor, in order.
    pub needs: Vec<Vec<Position>>,
}

impl Sharing {
    pub fn of(tree: &Tree, table: &Table) -> Sharing {
        let mut dominators: Vec<Option<NodeRef>> = vec![None; tree.len()];
        let mut shared = Vec::new();
        for parent in (0..tree.len()).rev().map(NodeRef) {
            for child in tree.node(parent).children() {
                let (mut first, mut second) = (dominators[child.0].unwrap_or(parent), parent);
                while first != second {
                    let lower = if first < second { &mut first } else { &mut second };
                    *lower = dominators[lower.0].expect("only the root has no dominator");
                }
                if dominators[child.0].replace(first).is_some() && *tree.node(child) != Node::Fail {
                    shared.push(child);
                }
            }
        }
        shared.sort();
        shared.dedup();
        let needs = shared.last().map_or(Vec::new(), |&last| needs(tree, table, last));
        let mut hosted: Map<NodeRef, Vec<NodeRef>> = Map::default();
        for node in shared {
            hosted.entry(dominators[node.0].expect("it has parents")).or_default().push(node);
        }
        Sharing { hosted, needs }
    }
}

fn needs(tree: &Tree, table: &Table, last: NodeRef) -> Vec<Vec<Position>> {
    // The position whose test brings each one into reach.
    let mut sources: Vec<Option<Position>> = Vec::new();
    for place in &table.places {
        sources.push(match place.parent {
            Some((parent, Step::Argument(..))) => Some(parent),
            Some((parent, Step::Half(_))) => sources[parent.0],
            None => None,
        });
    }
    let mut needs: Vec<Vec<Position>> = Vec::new();
    for node in (0..=last.0).map(|index| tree.node(NodeRef(index))) {
        let mut used = match node {
            Node::Fail => Vec::new(),
            Node::Row(row) => table.rows[*row].variables.iter().map(|(_, at, _)| *at).collect(),
            Node::Test { position, .. } => {
                let inner = node.children().flat_map(|child| needs[child.0].iter().copied());
                inner.filter(|at| sources[at.0] != Some(*position)).chain([*position]).collect()
            }
        };
        used.sort();
        used.dedup();
        needs.push(used);
    }
    needs
}
