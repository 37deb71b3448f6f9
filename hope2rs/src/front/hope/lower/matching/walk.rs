//! Writes the code of a decision tree. A node that several branches share becomes a `Join`.

use super::sharing::Sharing;
use super::{Matcher, RowBody};
use crate::base::Map;
use crate::core::{Arm, Comparison, ConstructorId, Expr, Param, Pattern, Var};
use crate::front::hope::lower::numbers::reduction;
use crate::front::hope::lower::prim;
use crate::front::hope::lower::tuples::{Lets, Unboxed};
use crate::front::hope::patterns::{Key, Node, NodeRef, Position, Step, Tree};

/// What becomes of a row that has matched.
pub(super) enum Success<'w, 'b> {
    Body(&'w mut RowBody<'b>),
    /// Just this number.
    Rank(f64),
}

pub(super) struct Walk<'w, 'b> {
    matcher: &'w Matcher<'w>,
    tree: &'w Tree,
    sharing: Sharing,
    success: Success<'w, 'b>,
    failure: &'w Expr,
    /// The positions that have variables here, in order of binding.
    bound: Map<Position, Unboxed>,
    /// The label of each shared node, and the positions that a jump passes.
    labels: Map<NodeRef, (Var, Vec<Position>)>,
}

impl<'w, 'b> Walk<'w, 'b> {
    pub fn run(
        matcher: &'w Matcher<'w>,
        tree: &'w Tree,
        arguments: &[Unboxed],
        success: Success<'w, 'b>,
        failure: &'w Expr,
    ) -> Expr {
        let bound = (0..).map(Position).zip(arguments.iter().cloned()).collect();
        let sharing = Sharing::of(tree, matcher.table);
        Walk { matcher, tree, sharing, success, failure, bound, labels: Map::default() }
            .code(tree.root)
    }

    /// The code of a node, or a jump to it.
    fn branch(&mut self, node: NodeRef) -> Expr {
        let Some((label, positions)) = self.labels.get(&node).cloned() else {
            return self.code(node);
        };
        self.scoped(|walk| {
            let mut lets = Lets::default();
            let args = positions.iter().map(|&at| walk.select(at, &mut lets).expr()).collect();
            lets.around(Expr::Jump { label, args })
        })
    }

    fn code(&mut self, node: NodeRef) -> Expr {
        self.scoped(|walk| match walk.tree.node(node) {
            Node::Fail => walk.failure.clone(),
            Node::Row(row) => walk.row(*row),
            Node::Test { position, arms, default } => {
                let mut pairs = Vec::new();
                let subject = walk.open(*position, &mut pairs).vars()[0].clone();
                let hosted = walk.sharing.hosted.swap_remove(&node).unwrap_or_default();
                let joins: Vec<_> = hosted.into_iter().map(|shared| walk.join(shared)).collect();
                let test = walk.test(&subject, *position, arms, *default);
                let test = joins.into_iter().rfold(test, |body, (label, params, shared)| {
                    Expr::Join { label, params, shared: Box::new(shared), body: Box::new(body) }
                });
                pairs.into_iter().rfold(test, |body, (pair, pattern)| {
                    Expr::case(pair, vec![Arm { pattern, body }])
                })
            }
        })
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.bound.len();
        let result = inside(self);
        self.bound.truncate(outer);
        result
    }

    fn row(&mut self, row: usize) -> Expr {
        let (matcher, mut lets) = (self.matcher, Lets::default());
        if let Success::Rank(rank) = self.success {
            return Expr::Num(rank);
        }
        let bindings = matcher.table.rows[row].variables.iter().map(|&(local, at, offset)| {
            let value = self.select(at, &mut lets);
            if offset.as_num() == 0.0 {
                return (local, value);
            }
            let ty = matcher.types.expose(matcher.ty(at));
            let (subtract, offset) = reduction(offset, &ty);
            let less = prim(subtract, vec![value.expr(), offset], &matcher.site);
            (local, Unboxed::one(lets.name(matcher.names(Some(at), 1).remove(0), &ty, less)))
        });
        let bindings = bindings.collect();
        let Success::Body(body) = &mut self.success else { unreachable!("a rank has returned") };
        lets.around(body(row, bindings))
    }

    fn join(&mut self, node: NodeRef) -> (Var, Vec<Param>, Expr) {
        let needs = self.sharing.needs[node.0].iter().copied();
        let positions: Vec<Position> = needs.filter(|&at| !self.is_within_reach(at)).collect();
        let (params, code) = self.scoped(|walk| {
            let mut param = |&at: &Position| {
                let value = walk.matcher.variables(Some(at), vec![walk.matcher.ty(at).clone()]);
                walk.bound.insert(at, value.clone());
                Param::lazy(value.vars()[0].clone())
            };
            (positions.iter().map(&mut param).collect(), walk.code(node))
        });
        let label = Var::new("", self.matcher.result.clone());
        self.labels.insert(node, (label.clone(), positions));
        (label, params, code)
    }

    fn test(
        &mut self,
        subject: &Var,
        position: Position,
        arms: &[(Key, NodeRef)],
        default: Option<NodeRef>,
    ) -> Expr {
        let (mut cases, mut comparisons) = (Vec::new(), Vec::new());
        for &(key, child) in arms {
            match key {
                Key::Constructor(id) => {
                    cases.push(self.scoped(|walk| walk.arm(position, id, child)))
                }
                Key::Char(character) => {
                    cases.push(Arm { pattern: Pattern::Char(character), body: self.branch(child) })
                }
                Key::Equal(number) => {
                    comparisons.push((Comparison::Equal, number, self.branch(child)))
                }
                Key::Above(bound) => {
                    comparisons.push((Comparison::Greater, bound.0, self.branch(child)))
                }
            }
        }
        match default.map(|default| self.branch(default)) {
            Some(body) if arms.is_empty() => {
                Expr::strict_let(Var::new("", subject.ty().clone()), subject.into(), body)
            }
            Some(body) if cases.is_empty() => {
                comparisons.into_iter().rfold(body, |otherwise, (comparison, number, then)| {
                    Expr::if_else(
                        self.matcher.compare(comparison, subject, number),
                        then,
                        otherwise,
                    )
                })
            }
            default => {
                cases.extend(default.map(|body| Arm { pattern: Pattern::Any, body }));
                Expr::case(subject.into(), cases)
            }
        }
    }

    fn arm(&mut self, position: Position, id: ConstructorId, child: NodeRef) -> Arm {
        let steps = (0..self.matcher.types.constructor(id).arguments.len())
            .map(|index| Step::Argument(id, index));
        let vars = self.bind(position, steps);
        for (var, label) in vars.iter().zip(&self.matcher.types.constructor(id).labels) {
            var.suggest_name(&label.name);
        }
        Arm { pattern: Pattern::Constructor(id, vars), body: self.branch(child) }
    }

    /// New variables for what lies one step inside a position.
    fn bind(&mut self, position: Position, steps: impl Iterator<Item = Step>) -> Vec<Var> {
        let mut vars = Vec::new();
        for step in steps {
            let child = self.matcher.table.child(position, step);
            let value = self.matcher.variables(child, self.matcher.components(position, step));
            vars.extend_from_slice(value.vars());
            if let Some(child) = child {
                self.bound.entry(child).or_insert(value);
            }
        }
        vars
    }

    fn half_of(&self, position: Position) -> Option<(Position, usize)> {
        match self.matcher.table[position].parent? {
            (pair, Step::Half(side)) => Some((pair, side)),
            (_, Step::Argument(..)) => None,
        }
    }

    /// Whether the position has a variable here, or lies in pairs of which one has.
    fn is_within_reach(&self, position: Position) -> bool {
        self.bound.contains_key(&position)
            || self.half_of(position).is_some_and(|(pair, _)| self.is_within_reach(pair))
    }

    /// Reaches a position that is about to be tested, by evaluating the pairs around it.
    fn open(&mut self, position: Position, pairs: &mut Vec<(Expr, Pattern)>) -> Unboxed {
        self.reach(position, &mut |walk, pair, whole, _| {
            let halves = walk.bind(pair, (0..2).map(Step::Half));
            pairs.push((whole.expr(), Pattern::Constructor(ConstructorId::PAIR, halves)));
        })
    }

    /// Reaches a position without evaluating anything.
    fn select(&mut self, position: Position, lets: &mut Lets) -> Unboxed {
        self.reach(position, &mut |walk, pair, whole, side| {
            let types = walk.matcher.types.expose(walk.matcher.ty(pair));
            let half = walk.bind(pair, [Step::Half(side)].into_iter()).remove(0);
            lets.0.push((half, Expr::half(whole.expr(), types.arguments(), side)));
        })
    }

    /// `enter` binds one side of a pair that is in one variable.
    fn reach(
        &mut self,
        position: Position,
        enter: &mut dyn FnMut(&mut Self, Position, Unboxed, usize),
    ) -> Unboxed {
        if let Some(value) = self.bound.get(&position) {
            return value.clone();
        }
        let (pair, side) =
            self.half_of(position).expect("a test has bound its constructor's fields");
        let whole = self.reach(pair, enter);
        whole.half(side).unwrap_or_else(|| {
            enter(self, pair, whole, side);
            self.bound[&position].clone()
        })
    }
}
