//! Which functions call which.

use super::{Expr, FunctionId, Program};
use crate::base::{Set, reachable};

/// The strongly connected components of the part of a graph that `roots` reach, each after all
/// that it leads to. This is Tarjan's algorithm, with a stack of its own.
pub(crate) fn components(
    edges: &[Vec<usize>],
    roots: impl IntoIterator<Item = usize>,
) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;
    // The earliest place on `open`, counted from 1, that each node is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in roots {
        let mut path = Vec::new();
        let mut entering = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, place, next_edge)) = path.last_mut() else { break };
            match edges[*node].get(*next_edge) {
                Some(&target) if lowest[target] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    *next_edge += 1;
                }
                None => {
                    if lowest[*node] == *place {
                        let component = open.split_off(*place - 1);
                        component.iter().for_each(|&member| lowest[member] = FINISHED);
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// For each node that lies on a cycle, a number that it shares with the rest of its component.
pub(crate) fn cycles(edges: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut cycle_of = vec![None; edges.len()];
    for (number, component) in components(edges, 0..edges.len()).into_iter().enumerate() {
        if component.len() > 1 || edges[component[0]].contains(&component[0]) {
            component.into_iter().for_each(|node| cycle_of[node] = Some(number));
        }
    }
    cycle_of
}

/// The functions that the roots reach.
pub(crate) struct CallGraph {
    /// The callees of each function, with an entry for each mention.
    pub callees: Vec<Vec<usize>>,
    /// The groups of mutually recursive functions, callees first.
    pub groups: Vec<Vec<FunctionId>>,
}

impl CallGraph {
    pub fn of(program: &Program) -> CallGraph {
        let mut callees = vec![Vec::new(); program.functions.len()];
        reachable(program.roots().map(|root| root.0), |caller| {
            let body = &program.functions[caller].body;
            body.walk(&mut |expr| callees[caller].extend(expr.callee().map(|(id, _)| id.0)));
            callees[caller].clone()
        });
        let groups = components(&callees, program.roots().map(|root| root.0));
        let groups = groups.into_iter().map(|group| group.into_iter().map(FunctionId).collect());
        CallGraph { groups: groups.collect(), callees }
    }

    /// The functions, callees first.
    pub fn functions(&self) -> impl DoubleEndedIterator<Item = FunctionId> {
        self.groups.iter().flat_map(|group| group.iter().rev().copied())
    }

    /// For each function, the position of its group.
    pub fn group_numbers(&self) -> Vec<usize> {
        let mut numbers = vec![usize::MAX; self.callees.len()];
        for (number, group) in self.groups.iter().enumerate() {
            group.iter().for_each(|id| numbers[id.0] = number);
        }
        numbers
    }

    /// How often each function is mentioned.
    pub fn mentions(&self) -> Vec<usize> {
        let mut mentions = vec![0; self.callees.len()];
        self.callees.iter().flatten().for_each(|&callee| mentions[callee] += 1);
        mentions
    }

    /// Runs `update` on each function, and again on the callers of one for which it returns true.
    pub fn fixpoint(&self, mut update: impl FnMut(FunctionId) -> bool) {
        let mut callers = vec![Vec::new(); self.callees.len()];
        for (caller, callees) in self.callees.iter().enumerate() {
            callees.iter().for_each(|&callee| callers[callee].push(FunctionId(caller)));
        }
        for group in &self.groups {
            let members: Set<FunctionId> = group.iter().copied().collect();
            let mut pending = members.clone();
            while let Some(function) = pending.pop() {
                if update(function) {
                    pending.extend(callers[function.0].iter().filter(|&id| members.contains(id)));
                }
            }
        }
    }
}

impl Program {
    /// Drops the functions that nothing reaches, and renumbers the rest.
    pub fn prune(&mut self) {
        let mut kept: Set<FunctionId> = CallGraph::of(self).functions().collect();
        kept.sort();
        let renumber = |id: &mut FunctionId| id.0 = kept.get_index_of(id).expect("it is reached");
        let mut ids = self.ids();
        self.functions.retain(|_| ids.next().is_some_and(|id| kept.contains(&id)));
        for function in &mut self.functions {
            function.body.rewrite(&mut |expr| {
                if let Expr::Call { function, .. } | Expr::Partial { function, .. } = expr {
                    renumber(function);
                }
            });
        }
        self.exports.iter_mut().for_each(|export| renumber(&mut export.function));
        self.commands.iter_mut().for_each(|command| renumber(&mut command.function));
        for set in [&mut self.shared, &mut self.conversions] {
            *set = set.iter().filter_map(|id| kept.get_index_of(id)).map(FunctionId).collect();
        }
    }
}
