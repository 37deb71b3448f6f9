//! Finds the slots that a waiting frame still needs.
//!
//! The collector looks only at those. So a frame keeps nothing alive that it has finished with,
//! such as the head of a list that its callee is running down, and no slot is ever cleared.

use super::code::{Live, Op, Operand, Slot, slot};
use super::word::Tag;

/// For each instruction of a block whose targets count from its start: what `Code::live` holds.
pub(super) fn analyse(ops: &mut [Op]) -> Vec<Live> {
    let needed = read_later(ops, false);
    let shows = ops.iter().any(|op| matches!(op, Op::Mismatch(..) | Op::Trace(..)));
    let mut all = if shows { read_later(ops, true) } else { Vec::new() }.into_iter();
    let live = needed.into_iter().map(|needed| {
        let all = all.next().unwrap_or_default().into_iter();
        Live { shown: all.filter(|slot| needed.binary_search(slot).is_err()).collect(), needed }
    });
    live.collect()
}

/// For each instruction that waits, the slots that are read after it, in order.
fn read_later(ops: &mut [Op], counts_shown: bool) -> Vec<Box<[Slot]>> {
    let mut waiting: Vec<Box<[Slot]>> = vec![Box::default(); ops.len()];
    if !ops.iter().any(waits) {
        return waiting;
    }
    let mut is_target = vec![false; ops.len()];
    for op in ops.iter_mut() {
        op.targets_mut().iter().for_each(|&target| is_target[target as usize] = true);
    }
    let mut at_target: Vec<Box<[Slot]>> = vec![Box::default(); ops.len()];
    // In order, and without repeats.
    let mut live: Vec<Slot> = Vec::new();
    for (index, op) in ops.iter_mut().enumerate().rev() {
        if !continues(op) {
            live.clear();
        }
        if let targets @ [_, ..] = op.targets_mut() {
            live.extend(targets.iter().flat_map(|&target| &at_target[target as usize]));
            live.sort();
            live.dedup();
        }
        if let Op::Switch { fields, .. } = op {
            live.truncate(live.partition_point(|slot| slot < fields));
        } else if let Some(Ok(at)) = written(op).map(|slot| live.binary_search(&slot)) {
            live.remove(at);
        }
        if waits(op) {
            waiting[index] = live[..].into();
        }
        each_operand(op, counts_shown, |operand| {
            if operand.is(Tag::Slot)
                && let Err(at) = live.binary_search(&operand.payload())
            {
                live.insert(at, operand.payload());
            }
        });
        if is_target[index] {
            at_target[index] = live[..].into();
        }
    }
    waiting
}

fn waits(op: &Op) -> bool {
    matches!(op, Op::Force(_) | Op::Call { .. } | Op::Apply { .. })
}

fn continues(op: &Op) -> bool {
    use Op::*;
    let jumps = matches!(op, Jump(_) | Switch { .. });
    let leaves =
        matches!(op, TailCall { .. } | TailApply { .. } | CompareOutermost | Return(_) | Stop);
    !jumps && !leaves && !matches!(op, Mismatch(..) | Inspect(_))
}

fn written(op: &Op) -> Option<Slot> {
    match *op {
        Op::Force(wait) | Op::Call { wait, .. } | Op::Apply { wait, .. } => Some(wait.to),
        Op::Move { to, .. }
        | Op::Allocate { to, .. }
        | Op::Foresee { to, .. }
        | Op::Shared { to, .. }
        | Op::Field { to, .. }
        | Op::Add { to, .. }
        | Op::Subtract { to, .. }
        | Op::Multiply { to, .. }
        | Op::Divide { to, .. }
        | Op::Int { to, .. }
        | Op::Native { to, .. }
        // Where it does not jump, a call stores the relation.
        | Op::TryCompare { to, .. } => Some(to),
        _ => None,
    }
}

fn each_operand(op: &Op, counts_shown: bool, mut visit: impl FnMut(Operand)) {
    match op {
        Op::Foresee { .. } | Op::Shared { .. } | Op::Jump(_) | Op::Leave(_) => {}
        Op::Mismatch(given, _) | Op::Trace(given, _) => {
            given.arguments.iter().flatten().filter(|_| counts_shown).copied().for_each(visit)
        }
        Op::Move { from: operand, .. } | Op::Return(operand) => visit(*operand),
        Op::Force(wait) => visit(slot(wait.to)),
        Op::Field { of, .. }
        | Op::UnlessReady { slot: of, .. }
        | Op::Switch { subject: of, .. } => visit(slot(*of)),
        Op::Add { left, right, .. }
        | Op::Subtract { left, right, .. }
        | Op::Multiply { left, right, .. }
        | Op::Divide { left, right, .. }
        | Op::Int { left, right, .. }
        | Op::Native { args: [left, right], .. }
        | Op::UnlessNumbers { left, right, .. }
        | Op::UnlessSame { left, right, .. }
        | Op::TryCompare { left, right, .. }
        | Op::Apply { function: left, arg: right, .. }
        | Op::TailApply { function: left, arg: right } => {
            [*left, *right].into_iter().for_each(visit)
        }
        Op::Allocate { fields: args, .. } | Op::Call { args, .. } | Op::TailCall { args, .. } => {
            args.iter().copied().for_each(visit)
        }
        Op::CompareOutermost => [slot(0), slot(1)].into_iter().for_each(visit),
        Op::Stop | Op::Inspect(_) => visit(slot(0)),
    }
}
