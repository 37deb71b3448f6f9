//! Compiles a table of patterns to a decision tree.
//!
//! A test evaluates its subject, so the tree decides which programs terminate. It starts as a
//! failure, and each row is merged into it in written order: a row's test goes above any test of
//! lower priority, and at a leaf the row with more tests wins. Equal subtrees are one node
//! (hash-consing).
//!
//! ```text
//! --- zip(x :: xs, y :: ys) <= ...;    case left of
//! --- zip(_, _) <= [];                   `::` -> case right of `::` -> row 0, else -> row 1
//!                                        else -> row 1
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Key, Position, Table};
use crate::base::{Map, Set};
use crate::core::Types;

#[derive(Default)]
pub(crate) struct Tree {
    /// Each comes after those that it leads to.
    nodes: Set<Node>,
    /// The lowest and highest priority of the positions tested at or under each node.
    priorities: Vec<(usize, usize)>,
    /// The memory that the nodes take, in arms.
    size: usize,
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
        let (tree, most_size) = (Tree::default(), usize::MAX);
        let mut builder = Builder { table, types, tree, most_size, budget: 20 * budget };
        builder.tree.root = builder.add(Node::Fail);
        // Rows go in by batches, so that a wide test is not copied for each. A batch that makes
        // too much at once is given up, and tried again in halves.
        let (mut live_size, mut batch) = (100, 1);
        while !rows.is_empty() {
            let some: Vec<usize> = rows.clone().take(batch).collect();
            builder.most_size = if some.len() == 1 { usize::MAX } else { 8 * live_size };
            let root = builder.merge(builder.tree.root, &some, 0, &mut Map::default());
            if builder.tree.size <= builder.most_size {
                (builder.tree.root, batch) = (root, 2 * some.len());
                rows.start += some.len();
            } else {
                batch = some.len() / 2;
            }
            if builder.tree.size > 4 * live_size {
                builder.drop_garbage();
                live_size = builder.tree.size;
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
    /// Past this, `merge` gives up, and its result means nothing.
    most_size: usize,
    /// How many nodes `simplify` may make.
    budget: usize,
}

/// The results of merging, by subtree, first row, number of rows and tests passed.
type Merged = Map<(NodeRef, usize, usize, usize), NodeRef>;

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
        let mut priorities = (usize::MAX, 0);
        if let Node::Test { position, arms, .. } = &node {
            let own = self.table[*position].priority;
            let inner = node.children().map(|child| self.tree.priorities[child.0]);
            priorities = inner.fold((own, own), |all, one| (all.0.min(one.0), all.1.max(one.1)));
            self.tree.size += arms.len();
        }
        let (index, is_new) = self.tree.nodes.insert_full(node);
        self.tree.priorities.extend(is_new.then_some(priorities));
        NodeRef(index)
    }

    /// Merges rows in order into a subtree. They agree on the first tests, which have `passed`.
    fn merge(
        &mut self,
        node: NodeRef,
        rows: &[usize],
        passed: usize,
        done: &mut Merged,
    ) -> NodeRef {
        let task = (node, rows[0], rows.len(), passed);
        if let Some(&merged) = done.get(&task) {
            return merged;
        }
        let (mut merged, mut rest) = (node, rows);
        while !rest.is_empty() && self.tree.size <= self.most_size {
            let (node, count) = self.merge_run(merged, rest, passed, done);
            (merged, rest) = (self.add(node), &rest[count..]);
        }
        done.insert(task, merged);
        merged
    }

    /// Merges the first row into a subtree, together with the rows after it that need the same step
    /// at the subtree's root. Returns how many rows that was.
    fn merge_run(
        &mut self,
        node: NodeRef,
        rows: &[usize],
        passed: usize,
        done: &mut Merged,
    ) -> (Node, usize) {
        let table = self.table;
        let next = |row: usize| table.rows[row].tests.get(passed).copied();
        let mut top = self.tree.node(node).clone();
        if let Node::Test { position, arms, default } = &mut top {
            let key_here = |&row: &usize| Some((next(row).filter(|it| it.0 == *position)?.1, row));
            let here: Vec<(Key, usize)> = rows.iter().map_while(key_here).collect();
            for (key, group) in by_key(&here) {
                merge_arms(arms, *default, key, |arm| self.merge(arm, &group, passed + 1, done));
            }
            if !here.is_empty() {
                return (top, here.len());
            }
            let priority = table[*position].priority;
            let goes_below =
                |row: &&usize| next(**row).is_none_or(|it| priority < table[it.0].priority);
            let below = &rows[..rows.iter().take_while(goes_below).count()];
            if !below.is_empty() {
                return (top.map_children(|it| self.merge(it, below, passed, done)), below.len());
            }
        }
        let merged = match (top, next(rows[0])) {
            (Node::Row(other), _) if table.rows[other].weight >= table.rows[rows[0]].weight => {
                Node::Row(other)
            }
            (_, None) => Node::Row(rows[0]),
            (_, Some((position, key))) => {
                let arms = vec![(key, self.merge(node, &rows[..1], passed + 1, done))];
                Node::Test { position, arms, default: Some(node) }
            }
        };
        (merged, 1)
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
        let (lowest, highest) = self.tree.priorities[node.0];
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

/// Groups rows by key. A row with a range keeps its place in the order, since it overlaps others.
fn by_key(rows: &[(Key, usize)]) -> Vec<(Key, Vec<usize>)> {
    let is_exact = |key: Key| !matches!(key, Key::Above(_));
    let gather = |run: &[(Key, usize)]| {
        let mut groups = BTreeMap::<Key, Vec<usize>>::new();
        run.iter().for_each(|&(key, row)| groups.entry(key).or_default().push(row));
        groups
    };
    rows.chunk_by(|left, right| is_exact(left.0) && is_exact(right.0)).flat_map(gather).collect()
}

/// Merges into the branches that a key selects, after giving it an arm of its own.
fn merge_arms(
    arms: &mut Vec<(Key, NodeRef)>,
    default: Option<NodeRef>,
    key: Key,
    mut merge: impl FnMut(NodeRef) -> NodeRef,
) {
    let index = find(arms, key).unwrap_or_else(|index| {
        arms.insert(index, (key, select(arms, default, key)));
        index
    });
    let first = if matches!(key, Key::Above(_)) { 0 } else { index };
    for (_, child) in arms[first..=index].iter_mut().filter(|(narrower, _)| narrower.implies(key)) {
        *child = merge(*child);
    }
}

fn find(arms: &[(Key, NodeRef)], key: Key) -> Result<usize, usize> {
    arms.binary_search_by_key(&key, |(key, _)| *key)
}

/// Where the arms for ranges of numbers start.
fn first_range(arms: &[(Key, NodeRef)]) -> usize {
    arms.partition_point(|(key, _)| !matches!(key, Key::Above(_)))
}

/// The branch that values with this key take.
fn select(arms: &[(Key, NodeRef)], default: Option<NodeRef>, key: Key) -> NodeRef {
    let wider = || arms[first_range(arms)..].iter().find(|(range, _)| key.implies(*range));
    let arm = find(arms, key).ok().map(|index| &arms[index]).or_else(wider);
    arm.map(|(_, child)| *child).or(default).expect("only a simplified test lacks a default")
}
