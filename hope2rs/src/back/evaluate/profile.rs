//! Counts what each of the user's functions costs.
//!
//! A lazy value is often evaluated far from where it was made, so a cost goes to the function whose
//! text it comes from. Each of the user's functions gets its own copy of the library's that it
//! reaches, and so pays for those too.

use std::rc::Rc;

use super::code::{Code, Op};
use super::failure::is_in_users_function;
use super::machine::Machine;
use crate::base::Map;
use crate::core::{Expr, FunctionId, Program, Site};

/// What an evaluation has cost.
pub(crate) struct Profile {
    /// The cost of the expression itself, and then of each of the user's functions.
    pub costs: Vec<Cost>,
    /// The most data that a collection found in use, in bytes.
    pub peak_bytes: usize,
    /// The most calls that were waiting at once.
    pub peak_depth: usize,
}

pub(crate) struct Cost {
    pub site: Rc<Site>,
    pub calls: u64,
    /// The machine's instructions.
    pub steps: u64,
    /// The constructors, closures and thunks made.
    pub cells: u64,
}

pub(super) struct Profiler {
    pub profile: Profile,
    /// For each instruction, the cost that it adds to, and whether a call of that function starts there.
    owners: Vec<Option<(usize, bool)>>,
    /// The cost that the last instruction added to. The machine's own routines add to it too.
    current: usize,
    /// The end of the heap before the last instruction, if that one may have made cells.
    heap_end: Option<u32>,
}

/// A program in which each function serves just one of the user's.
pub(super) struct Attributed {
    pub program: Program,
    /// The functions that bear costs: the command's, and then the user's.
    bearers: Vec<FunctionId>,
    /// The bearer of each function that can be called.
    owners: Map<FunctionId, usize>,
}

impl Attributed {
    pub fn of(original: &Program) -> Attributed {
        let is_users = |id: FunctionId| is_in_users_function(&original[id].site);
        let (mut program, mut owners) = (original.clone(), Map::default());
        let root = original.commands[0].function;
        let bearers: Vec<FunctionId> =
            [root].into_iter().chain(original.ids().filter(|&id| is_users(id))).collect();
        for (owner, &bearer) in bearers.iter().enumerate() {
            let (mut copies, mut pending) = (Map::default(), vec![bearer]);
            while let Some(id) = pending.pop() {
                owners.insert(id, owner);
                let mut body = program[id].body.take();
                body.rewrite(&mut |expr| match expr {
                    Expr::Call { function, .. } if !is_users(*function) => {
                        *function = *copies.entry(*function).or_insert_with(|| {
                            let copy = program.add(original[*function].clone());
                            pending.push(copy);
                            copy
                        })
                    }
                    _ => {}
                });
                program[id].body = body;
            }
        }
        Attributed { program, bearers, owners }
    }

    /// A profiler for the translation of this program.
    pub fn profiler(&self, code: &Code) -> Profiler {
        let mut owners = vec![None; code.ops.len()];
        for (id, &owner) in &self.owners {
            owners[code.extents[id.0].clone()].fill(Some((owner, false)));
        }
        let mut costs = Vec::new();
        for (owner, &id) in self.bearers.iter().enumerate() {
            owners[code.blocks[id.0].start as usize] = Some((owner, true));
            costs.push(Cost { site: self.program[id].site.clone(), calls: 0, steps: 0, cells: 0 });
        }
        let profile = Profile { costs, peak_bytes: 0, peak_depth: 0 };
        Profiler { profile, owners, current: 0, heap_end: None }
    }
}

impl Machine {
    /// Counts the instruction that is about to run, and the cells of the last.
    pub(super) fn count(&mut self, code: &Code, next: usize) {
        let Some(Profiler { profile, owners, current, heap_end }) = &mut self.profiler else {
            return;
        };
        // An instruction that makes cells never collects.
        profile.costs[*current].cells += heap_end.map_or(0, |end| self.heap.objects_from(end));
        *heap_end = matches!(code.ops[next], Op::Allocate { .. } | Op::Native { .. })
            .then(|| self.heap.end());
        let (owner, is_call) = owners[next].unwrap_or((*current, false));
        *current = owner;
        profile.costs[owner].calls += u64::from(is_call);
        profile.costs[owner].steps += 1;
        profile.peak_depth = profile.peak_depth.max(self.waiting.len());
    }
}
