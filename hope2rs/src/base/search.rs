//! Breadth-first search of a graph that is given by a function.

use std::hash::Hash;

use super::Set;

/// The roots and all that they lead to, nearest first. `successors` is asked once of each node.
pub(crate) fn reachable<Node: Clone + Eq + Hash, Nodes: IntoIterator<Item = Node>>(
    roots: impl IntoIterator<Item = Node>,
    mut successors: impl FnMut(Node) -> Nodes,
) -> Set<Node> {
    let (mut reached, mut next) = (Set::from_iter(roots), 0);
    while let Some(node) = reached.get_index(next).cloned() {
        reached.extend(successors(node));
        next += 1;
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::reachable;

    #[test]
    fn each_node_comes_once_and_the_nearest_first() {
        let edges: [&[usize]; 5] = [&[2, 1], &[0], &[3], &[3, 1], &[0]];
        let reached = reachable([0, 0], |node| edges[node].iter().copied());
        assert_eq!(Vec::from_iter(reached), [0, 2, 1, 3]);
    }
}
