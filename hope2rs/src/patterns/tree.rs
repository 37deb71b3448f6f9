//! The decision tree of a table of patterns.
//!
//! A test evaluates its subject, so the tree decides which programs terminate. It starts as a
//! failure, and each row is merged into it in written order: a row's test goes above any test of
//! lower priority, and at a leaf the row with more tests wins. Equal subtrees are one node.

use std::ops::Range;

use super::{Key, Position, Table};
use crate::core::{Map, Set, Types};

#[derive(Default)]
pub(crate) struct Tree {
    /// Each comes after those that it leads to.
    nodes: Set<Node>,
    /// The lowest and highest priority of the positions tested at or under each node.
    reach: Vec<(usize, usize)>,
    /// The memory that the nodes take, in arms.
    bulk: usize,
    pub root: NodeRef,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(crate) struct NodeRef(pub usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Fail,
    Row(usize),
    /// Evaluates the position and takes the first arm that matches. The keys are in order.
    Test {
        position: Position,
        arms: Vec<(Key, NodeRef)>,
        default: Option<NodeRef>,
    },
}

impl Node {
    pub fn children(&self) -> impl Iterator<Item = NodeRef> {
        let (arms, default) = match self {
            Node::Test { arms, default, .. } => (&arms[..], *default),
            Node::Fail | Node::Row(_) => (&[][..], None),
        };
        arms.iter().map(|(_, child)| *child).chain(default)
    }

    fn map_children(mut self, mut replace: impl FnMut(NodeRef) -> NodeRef) -> Node {
        if let Node::Test { arms, default, .. } = &mut self {
            let children = arms.iter_mut().map(|(_, child)| child).chain(default);
            children.for_each(|child| *child = replace(*child));
        }
        self
    }
}

impl Tree {
    /// The tree of some of a table's rows, or `None` if it is out of all proportion to them.
    pub fn new(table: &Table, mut rows: Range<usize>, types: &Types) -> Option<Tree> {
        let budget =
            200 + 4 * table.rows[rows.clone()].iter().map(|row| 1 + row.tests.len()).sum::<usize>();
        let mut builder = Builder { table, types, tree: Tree::default(), budget: 20 * budget };
        builder.tree.root = builder.add(Node::Fail);
        let mut live_bulk = 100;
        while !rows.is_empty() {
            builder.merge_some(&mut rows, 4 * live_bulk);
            if builder.tree.bulk > 4 * live_bulk {
                builder.drop_garbage();
                live_bulk = builder.tree.bulk;
                (builder.tree.len() <= 4 * budget).then_some(())?;
            }
        }
        builder.budget += builder.tree.len();
        builder.tree.root = builder.simplify(builder.tree.root, &mut Map::default())?;
        builder.drop_garbage();
        Some(builder.tree).filter(|tree| tree.len() <= budget)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, node: NodeRef) -> &Node {
        &self.nodes[node.0]
    }
}

struct Builder<'a> {
    table: &'a Table,
    types: &'a Types,
    tree: Tree,
    /// How many nodes `simplify` may reach.
    budget: usize,
}

/// What an enclosing test has found out about a position.
#[derive(Clone, Copy)]
enum Finding<'a> {
    Is(Key),
    NoneOf(&'a [(Key, NodeRef)]),
}

/// Past this many numerals, a test bisects.
const LONGEST_CHAIN: usize = 8;

impl Builder<'_> {
    fn add(&mut self, node: Node) -> NodeRef {
        let mut reach = (usize::MAX, 0);
        if let Node::Test { position, arms, .. } = &node {
            let own = self.table[*position].priority;
            let inner = node.children().map(|child| self.tree.reach[child.0]);
            reach = inner.fold((own, own), |all, one| (all.0.min(one.0), all.1.max(one.1)));
            self.tree.bulk += arms.len();
        }
        let (index, is_new) = self.tree.nodes.insert_full(node);
        self.tree.reach.extend(is_new.then_some(reach));
        NodeRef(index)
    }

    /// Merges the next row. A run of rows that all start at the root's position go in together, so
    /// that a wide root is not copied for each.
    fn merge_some(&mut self, rows: &mut Range<usize>, most_bulk: usize) {
        let table = self.table;
        let key_at = |row: usize, position| {
            table.rows[row].tests.first().filter(|(at, _)| *at == position).map(|it| it.1)
        };
        match self.tree.node(self.tree.root).clone() {
            Node::Test { position, mut arms, default }
                if key_at(rows.start, position).is_some() =>
            {
                while let Some((row, key)) =
                    rows.clone().next().and_then(|row| Some((row, key_at(row, position)?)))
                {
                    let done = &mut Map::default();
                    self.merge_arms(&mut arms, default, key, |this, child| {
                        this.merge(child, row, 1, done)
                    });
                    rows.next();
                    if self.tree.bulk > most_bulk {
                        break;
                    }
                }
                self.tree.root = self.add(Node::Test { position, arms, default });
            }
            _ => {
                self.tree.root = self.merge(self.tree.root, rows.start, 0, &mut Map::default());
                rows.next();
            }
        }
    }

    /// Merges into the branches that a key selects, after giving it an arm of its own.
    fn merge_arms(
        &mut self,
        arms: &mut Vec<(Key, NodeRef)>,
        default: Option<NodeRef>,
        key: Key,
        mut merge: impl FnMut(&mut Self, NodeRef) -> NodeRef,
    ) {
        let index = find(arms, key).unwrap_or_else(|index| {
            arms.insert(index, (key, select(arms, default, key)));
            index
        });
        let first = if matches!(key, Key::Above(_)) { 0 } else { index };
        for (_, child) in
            arms[first..=index].iter_mut().filter(|(narrower, _)| narrower.implies(key))
        {
            *child = merge(self, *child);
        }
    }

    /// Merges a row, of which `passed` tests have passed, into a subtree.
    fn merge(
        &mut self,
        node: NodeRef,
        row: usize,
        passed: usize,
        done: &mut Map<(NodeRef, usize), NodeRef>,
    ) -> NodeRef {
        if let Some(&merged) = done.get(&(node, passed)) {
            return merged;
        }
        let table = self.table;
        let next = table.rows[row].tests.get(passed).copied();
        let merged = match (self.tree.node(node).clone(), next) {
            (Node::Row(other), _) if table.rows[other].weight >= table.rows[row].weight => {
                return node;
            }
            (Node::Row(_) | Node::Fail, None) => Node::Row(row),
            (Node::Test { position, mut arms, default }, Some((at, key))) if position == at => {
                self.merge_arms(&mut arms, default, key, |this, child| {
                    this.merge(child, row, passed + 1, done)
                });
                Node::Test { position, arms, default }
            }
            (test @ Node::Test { position, .. }, _)
                if next.is_none_or(|(at, _)| table[position].priority < table[at].priority) =>
            {
                test.map_children(|child| self.merge(child, row, passed, done))
            }
            (_, next) => {
                let (position, key) = next.expect("a row with no test left is handled above");
                let arms = vec![(key, self.merge(node, row, passed + 1, done))];
                Node::Test { position, arms, default: Some(node) }
            }
        };
        let merged = self.add(merged);
        done.insert((node, passed), merged);
        merged
    }

    /// Drops tests whose outcome is known, and arms that change nothing. Neither alters what is
    /// evaluated, but until the last row is in they guide where its tests go.
    fn simplify(&mut self, node: NodeRef, done: &mut Map<NodeRef, NodeRef>) -> Option<NodeRef> {
        if let Some(&simple) = done.get(&node) {
            return Some(simple);
        }
        let Node::Test { position, arms, default } = self.tree.node(node).clone() else {
            return Some(node);
        };
        (self.tree.len() <= self.budget).then_some(())?;
        let is_complete = matches!(arms[0].0, Key::Constructor(id) if self.types[id.owner].constructors().len() == arms.len());
        let mut child = |child, finding| {
            let child = self.assume(child, position, finding, &mut Map::default());
            self.simplify(child, done)
        };
        let default = match default.filter(|_| !is_complete) {
            Some(default) => Some(child(default, Finding::NoneOf(&arms))?),
            None => None,
        };
        let mut kept = Vec::new();
        for &(key, arm) in &arms {
            kept.push((key, child(arm, Finding::Is(key))?));
        }
        let ranges = kept.split_off(first_range(&kept));
        kept.retain(|&(key, arm)| default.is_none() || arm != select(&ranges, default, key));
        let simple = match (kept.first(), default) {
            (Some((Key::Equal(_), _)), Some(default)) if kept.len() > LONGEST_CHAIN => {
                let rest = if ranges.is_empty() {
                    default
                } else {
                    self.add(Node::Test { position, arms: ranges, default: Some(default) })
                };
                self.bisect(position, &kept, rest)
            }
            _ => self.add(Node::Test { position, arms: [kept, ranges].concat(), default }),
        };
        done.insert(node, simple);
        Some(simple)
    }

    fn bisect(
        &mut self,
        position: Position,
        numerals: &[(Key, NodeRef)],
        rest: NodeRef,
    ) -> NodeRef {
        let (low, high) = numerals.split_at(numerals.len() / 2);
        let (arms, default) = match low.last() {
            Some(&(Key::Equal(middle), _)) if numerals.len() > LONGEST_CHAIN => {
                let above = Key::Above(std::cmp::Reverse(middle));
                (vec![(above, self.bisect(position, high, rest))], self.bisect(position, low, rest))
            }
            _ => (numerals.to_vec(), rest),
        };
        self.add(Node::Test { position, arms, default: Some(default) })
    }

    fn assume(
        &mut self,
        node: NodeRef,
        known: Position,
        finding: Finding,
        done: &mut Map<NodeRef, NodeRef>,
    ) -> NodeRef {
        let (lowest, highest) = self.tree.reach[node.0];
        if !(lowest..=highest).contains(&self.table[known].priority) {
            return node;
        }
        if let Some(&result) = done.get(&node) {
            return result;
        }
        let mut test = self.tree.node(node).clone();
        if let Node::Test { position, arms, default } = &mut test
            && *position == known
        {
            let outcome = match finding {
                Finding::Is(Key::Above(_)) => None,
                Finding::Is(key) => Some(select(arms, *default, key)),
                Finding::NoneOf(excluded) => {
                    arms.retain(|(key, _)| find(excluded, *key).is_err());
                    default.filter(|_| arms.is_empty())
                }
            };
            if let Some(outcome) = outcome {
                return self.assume(outcome, known, finding, done);
            }
        }
        let test = test.map_children(|child| self.assume(child, known, finding, done));
        let result = self.add(test);
        done.insert(node, result);
        result
    }

    fn drop_garbage(&mut self) {
        let old = std::mem::take(&mut self.tree);
        let mut is_live = vec![false; old.root.0 + 1];
        is_live[old.root.0] = true;
        for index in (0..is_live.len()).rev() {
            if is_live[index] {
                old.nodes[index].children().for_each(|child| is_live[child.0] = true);
            }
        }
        let mut moved = vec![NodeRef(0); is_live.len()];
        for (index, (node, _)) in old.nodes.into_iter().zip(is_live).enumerate().filter(|it| it.1.1)
        {
            moved[index] = self.add(node.map_children(|child| moved[child.0]));
        }
        self.tree.root = moved[old.root.0];
    }
}

fn find(arms: &[(Key, NodeRef)], key: Key) -> Result<usize, usize> {
    arms.binary_search_by_key(&key, |(key, _)| *key)
}

/// Where the arms for ranges of numbers start.
fn first_range(arms: &[(Key, NodeRef)]) -> usize {
    arms.partition_point(|(key, _)| !matches!(key, Key::Above(_)))
}

/// Where the values of a key go.
fn select(arms: &[(Key, NodeRef)], default: Option<NodeRef>, key: Key) -> NodeRef {
    let wider = || arms[first_range(arms)..].iter().find(|(range, _)| key.implies(*range));
    let arm = find(arms, key).ok().map(|index| &arms[index]).or_else(wider);
    arm.map(|(_, child)| *child).or(default).expect("only a simplified test lacks a default")
}
