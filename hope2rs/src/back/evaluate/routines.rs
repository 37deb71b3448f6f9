//! The built-in operations that evaluate as they go. They are blocks like any other, so that their
//! recursion is on the machine's stack too.

use super::assemble::Assembler;
use super::code::{BlockId, Code, NO_SITE, Native, Op, Routines, slot};
use super::word::constructors::{EQUAL, NIL};
use super::word::{Tag, Word};
use crate::base::Set;

/// `widths` holds the number of fields of each constructor.
pub(super) fn add(code: &mut Code, widths: Set<usize>) {
    let evaluate = routine(code, 1, |block, _| {
        block.force(0);
        block.push(Op::Stop);
    });
    let compare = routine(code, 2, |block, _| {
        block.force(0);
        block.force(1);
        block.push(Op::CompareOutermost);
    });
    let mut compare_fields = vec![0; widths.iter().max().map_or(0, |widest| widest + 1)];
    for width in widths.into_iter().filter(|&width| width > 0) {
        compare_fields[width] =
            routine(code, 2 * width, |block, _| compare_in_turn(block, compare, width as u32));
    }
    let evaluate_text = routine(code, 1, evaluate_text);
    let [more_text, more_characters] = [Native::Text, Native::Characters].map(|native| {
        routine(code, 2, |block, _| {
            let args = [slot(0), slot(1)];
            let list = block.compute(|to| Op::Native { to, native, args, site: NO_SITE });
            block.push(Op::Return(list));
        })
    });
    code.routines =
        Routines { evaluate, compare, compare_fields, evaluate_text, more_text, more_characters };
}

fn routine(code: &mut Code, inputs: usize, write: impl FnOnce(&mut Assembler, BlockId)) -> BlockId {
    let (id, mut block) = (code.new_block(), Assembler::new(inputs, NO_SITE));
    write(&mut block, id);
    block.finish(code, id);
    id
}

/// The last comparison is a tail call, so comparing lists takes no stack.
fn compare_in_turn(block: &mut Assembler, compare: BlockId, width: u32) {
    let (relation, target) = (block.slots(1), block.label());
    let fields = |index| vec![slot(index), slot(width + index)];
    for index in 0..width - 1 {
        block.call(relation, compare, fields(index));
        let (left, right) = (slot(relation), Word::new(Tag::Constant, EQUAL));
        block.push(Op::UnlessSame { left, right, target });
    }
    block.tail_call(compare, fields(width - 1));
    block.place(target);
    block.push(Op::Return(slot(relation)));
}

fn evaluate_text(block: &mut Assembler, itself: BlockId) {
    let (nil, cons) = (block.label(), block.label());
    block.force(0);
    let fields = block.slots(2);
    block.push(Op::Switch { subject: 0, first: NIL, fields, targets: [nil, cons].into() });
    block.place(nil);
    block.push(Op::Return(Word::NIL));
    block.place(cons);
    block.force(fields);
    block.tail_call(itself, vec![slot(fields + 1)]);
}
