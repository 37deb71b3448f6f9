//! The workers that are marked for inlining, which LLVM would pass over because they seem recursive.

use super::conventions::is_wide;
use super::recursion::Recursion;
use crate::base::Set;
use crate::core::{CallGraph, FunctionId, Program};

/// The most nodes in all the inlined copies of one function together.
const MOST_COPIED: usize = 200;

pub(super) fn inlined_workers(program: &Program, recursion: &Recursion) -> Set<FunctionId> {
    let graph = CallGraph::of(program);
    let mentions = graph.mentions();
    let calls =
        |caller: FunctionId, callee: FunctionId| graph.callees[caller.0].contains(&callee.0);
    let is_flat = |&id: &FunctionId| {
        let loops = program[id].body.leaves().iter().any(|leaf| program.loops(id, leaf));
        program.is_optimised && !loops && !recursion.nests(id) && !recursion.steps(id)
    };
    // Its thunks would each get their value through a second frame, only to copy it into the cell.
    let builds_lazily = |id: FunctionId| {
        calls(id, id)
            && is_wide(program, &program[id].result)
            && program[id].body.size() * mentions[id.0] <= MOST_COPIED
    };
    graph.functions().filter(is_flat).filter(|&id| builds_lazily(id)).collect()
}
